//! A prediction, as data.

use nhpp_bayes::{Target, Value};
use serde::Serialize;

use super::{Quantity, Unbounded};
use crate::Data;
use crate::forecast::Basis;
use crate::target::{Goal, Verdict};

/// The forecast of one quantity.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Prediction {
    /// The log.
    pub data: Data,
    /// What was asked.
    pub question: Asked,
    /// One for each value asked, in order.
    pub probabilities: Vec<Probability>,
    /// One for each level asked, in order.
    pub limits: Vec<Limit>,
    /// The mean, if the quantity has one.
    #[serde(flatten)]
    pub mean: Option<Mean>,
    /// The probability that this kind of question has besides.
    #[serde(flatten)]
    pub chance: Option<Chance>,
    /// Whether the target is met now, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<Verdict>,
    /// What the log can tell, if it cannot bound the faults that remain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unbounded: Option<Unbounded>,
    /// What the forecast rests on.
    pub forecast: Basis,
    /// Whether the limits are the median and the ends of an interval, as nothing else was asked.
    #[serde(skip)]
    pub(super) is_summary: bool,
    /// For a summary of a target, the limit at the level that the verdict needs.
    #[serde(skip)]
    pub(super) required_limit: Option<Limit>,
}

/// What was asked, with defaults filled in and dates turned into times.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Asked {
    /// What was forecast.
    pub quantity: Quantity,
    /// Whether it is of a second system.
    pub new_system: bool,
    /// The start of the count, if it is not the end of observation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<f64>,
    /// The end of the count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until: Option<f64>,
    /// The length of the count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub next: Option<f64>,
    /// Which failure from now.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub k: Option<u64>,
    /// The failures supposed by `until`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub given: Option<u64>,
    /// The time of the intensity or the MTBF.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<f64>,
    /// The length of the mission.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mission: Option<f64>,
    /// The target.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<AskedTarget>,
    /// The name of the parameter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parameter: Option<String>,
}

/// The target that was asked about, in the way that it was stated.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct AskedTarget {
    /// The greatest intensity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub intensity: Option<f64>,
    /// The least MTBF.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mtbf: Option<f64>,
    /// The least probability of no failure in a mission.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reliability: Option<f64>,
    /// The length of that mission.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mission: Option<f64>,
    #[serde(skip)]
    pub(super) target: Target,
}

impl AskedTarget {
    pub(super) fn new(goal: Goal, target: Target) -> Self {
        let Goal {
            intensity,
            mtbf,
            reliability,
            mission,
        } = goal;
        Self {
            intensity,
            mtbf,
            reliability,
            mission,
            target,
        }
    }
}

impl Asked {
    /// The times that it asks about, if the forecast looks ahead from `end`.
    pub(super) fn times(&self, end: f64) -> impl Iterator<Item = f64> {
        let after = |length: f64| self.from.unwrap_or(end) + length;
        [
            self.until,
            self.at,
            self.next.map(after),
            self.mission.map(after),
        ]
        .into_iter()
        .flatten()
    }

    /// Whether the quantity is a time on the log's clock, which may have a date.
    pub(crate) fn is_moment(&self) -> bool {
        matches!(
            self.quantity,
            Quantity::FailureTime | Quantity::TimeToTarget
        ) && !self.new_system
    }
}

/// The probability that the quantity is at most a value.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Probability {
    /// The value.
    pub at_most: Number,
    /// Its date, if it is a time on a dated log's clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// The period in which it falls, if it is a time on a clock of effort whose periods have no dates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<f64>,
    /// The probability.
    pub probability: f64,
}

/// A one-sided upper limit.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Limit {
    /// Its level.
    pub level: f64,
    /// The limit, unless it is infinite or never comes.
    pub value: Option<Number>,
    /// Its date, if it is a time on a dated log's clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// The period in which it falls, if it is a time on a clock of effort whose periods have no dates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<f64>,
    /// `never` or `infinite`, if there is no value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<&'static str>,
}

/// The mean of the quantity.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Mean {
    /// The mean, if it is finite.
    pub mean: Option<f64>,
    /// `never` or `infinite`, if it is not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_note: Option<&'static str>,
}

/// A probability that only one kind of question has.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub enum Chance {
    /// That of no failure in the mission.
    #[serde(rename = "reliability")]
    NoFailure(f64),
    /// That the target is met now.
    #[serde(rename = "probability_now")]
    TargetMetNow(f64),
    /// That the failure ever comes.
    #[serde(rename = "probability_ever")]
    FailureComes(f64),
}

/// A value of the quantity. A count is written without a decimal point.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Number {
    /// The value.
    pub value: f64,
    /// Whether the quantity is a count.
    pub is_count: bool,
}

impl Serialize for Number {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.is_count && self.value.fract() == 0.0 && self.value.abs() < 1e15 {
            serializer.serialize_i64(self.value as i64)
        } else {
            serializer.serialize_f64(self.value)
        }
    }
}

/// Why a value is not a number.
pub(crate) fn note(value: Value) -> Option<&'static str> {
    match value {
        Value::Finite(_) => None,
        Value::Never => Some("never"),
        _ => Some("infinite"),
    }
}
