//! The JSON of `nhpp predict`.

use nhpp_bayes::Value;
use serde::Serialize;

use super::Quantity;
use crate::data::Data;
use crate::forecaster::Basis;
use crate::target::TargetArgs;

#[derive(Debug, Serialize)]
pub struct Prediction<'a> {
    pub data: Data<'a>,
    pub question: Question<'a>,
    pub probabilities: Vec<Probability>,
    pub limits: Vec<Limit>,
    #[serde(flatten)]
    pub mean: Option<Mean>,
    #[serde(flatten)]
    pub chance: Option<Chance>,
    pub forecast: &'a Basis,
    /// Whether the limits are the median and the ends of an interval, as nothing else was asked.
    #[serde(skip)]
    pub is_summary: bool,
}

/// What was asked, with defaults filled in and dates turned into times.
#[derive(Debug, Serialize)]
pub struct Question<'a> {
    pub quantity: Quantity,
    pub new_system: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub next: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub k: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub given: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mission: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<TargetArgs>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parameter: Option<&'a str>,
}

impl Question<'_> {
    /// Whether the quantity is a time on the log's clock, which may have a date.
    pub fn is_moment(&self) -> bool {
        matches!(
            self.quantity,
            Quantity::FailureTime | Quantity::TimeToTarget
        ) && !self.new_system
    }
}

#[derive(Debug, Serialize)]
pub struct Probability {
    pub at_most: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    pub probability: f64,
}

#[derive(Debug, Serialize)]
pub struct Limit {
    pub level: f64,
    pub value: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<&'static str>,
}

#[derive(Debug, Serialize)]
pub struct Mean {
    pub mean: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_note: Option<&'static str>,
}

/// A probability that only one kind of question has.
#[derive(Debug, Clone, Copy, Serialize)]
pub enum Chance {
    #[serde(rename = "reliability")]
    NoFailure(f64),
    #[serde(rename = "probability_now")]
    TargetMetNow(f64),
    #[serde(rename = "probability_ever")]
    FailureComes(f64),
}

/// A value of the quantity. A count is written without a decimal point.
#[derive(Debug, Clone, Copy)]
pub struct Number {
    pub value: f64,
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
pub fn note(value: Value) -> Option<&'static str> {
    match value {
        Value::Finite(_) => None,
        Value::Never => Some("never"),
        _ => Some("infinite"),
    }
}
