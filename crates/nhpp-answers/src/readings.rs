//! Weighs the other readings of a file by what they change.

use nhpp_assess::{Growth, Trend};
use nhpp_io::{Alternative, Effect, Log, Reading};
use serde::Serialize;

use crate::clock::Clock;
use crate::observed::{Stretch, stretches};
use crate::prose::{self, counted};

/// Figures that differ by a smaller factor than this agree.
const AGREEMENT: f64 = 1.1;

/// A few cheap figures of a log, by which two readings of its file are compared.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Figures {
    /// The number of failures.
    pub failures: u64,
    /// The time watched, added up over the systems.
    pub watched: f64,
    /// The verdict on growth, as [`Growth::verdict`](crate::growth::Growth::verdict) names it.
    pub growth: &'static str,
    /// One system's failures per unit of time in the last quarter of the log, with half a failure added.
    pub recent_rate: f64,
    #[serde(skip)]
    trend: Trend,
}

impl Figures {
    pub(crate) fn of(log: &Log) -> Self {
        let (data, all) = (log.failures(), Stretch::of(log.failures()));
        let recent = stretches(data, 4).pop().unwrap_or(all);
        let trend = Growth::new(data).map_or(Trend::Unclear, |growth| growth.trend);
        Self {
            failures: data.count(),
            watched: all.watched,
            growth: trend.name(),
            recent_rate: (recent.failures + 0.5) / recent.watched,
            trend,
        }
    }
}

/// Each reading that is still open, with its log if the file can give that.
pub(crate) fn open(log: &Log) -> impl Iterator<Item = (&Alternative, Option<&Log>)> {
    let open = log.reading().assumptions.iter().filter(|own| own.is_open());
    open.flat_map(|own| &own.alternatives)
        .map(|own| (own, log.under(own)))
}

/// What one unit of the usual clock is on the other's. That is 1 unless one counts use and the other time.
pub(crate) fn exchange(usual: &Log, other: &Log) -> f64 {
    let kind = |log: &Log| (log.effort().is_some(), log.clock().is_some());
    match kind(usual) == kind(other) {
        true => 1.0,
        false => Stretch::of(other.failures()).watched / Stretch::of(usual.failures()).watched,
    }
}

/// The log's account, with each open point told by what it changes. `unmet` is the position among the
/// [`open`] readings of one under which a target is not met.
pub(crate) fn weighed(log: &Log, unmet: Option<usize>) -> Reading {
    let (mut reading, usual) = (
        log.reading().clone(),
        std::cell::LazyCell::new(|| Figures::of(log)),
    );
    let unmet = unmet
        .and_then(|position| open(log).nth(position))
        .map(|own| own.0);
    reading.weigh(|alternative| {
        let Some(other) = log.under(alternative) else {
            return Effect::Unknown;
        };
        let (mut words, mut size) = differences((log, &usual), (other, &Figures::of(other)));
        if unmet == Some(alternative) {
            words.push("the target is not shown to be met".to_owned());
            size = f64::INFINITY;
        }
        match words.is_empty() {
            true => Effect::Same,
            false => Effect::Differs(prose::listed(words), size),
        }
    });
    reading
}

/// The figures that differ under another reading, in words, and how much they do.
fn differences(
    (log, usual): (&Log, &Figures),
    (other_log, other): (&Log, &Figures),
) -> (Vec<String>, f64) {
    let exchange = exchange(log, other_log);
    let lengths = |usual: f64, other: f64| {
        let length = |log, length| Clock::of(log).length(length);
        format!(
            "{} rather than {}",
            length(other_log, other),
            length(log, usual)
        )
    };
    let (mut words, mut size) = (Vec::new(), 0.0);
    let mut compare = |ratio: f64, sentence: String| {
        if ratio.max(ratio.recip()) > AGREEMENT {
            words.push(sentence);
            size += ratio.ln().abs().min(3.0);
        }
    };
    let [failures, others] = [usual, other].map(|own| own.failures as f64);
    let verb = if others == 1.0 { "is" } else { "are" };
    compare(
        others / failures,
        format!(
            "there {verb} {} rather than {}",
            counted(others, "failure"),
            prose::whole(failures)
        ),
    );
    compare(
        other.watched / usual.watched / exchange,
        format!(
            "the time watched is {}",
            lengths(usual.watched, other.watched)
        ),
    );
    let mtbfs = lengths(usual.recent_rate.recip(), other.recent_rate.recip());
    compare(
        other.recent_rate * exchange / usual.recent_rate,
        format!("the last quarter has a failure every {mtbfs}"),
    );
    if other.trend != usual.trend {
        let verdict = other.trend.to_string().to_lowercase();
        words.insert(0, verdict);
        size += 10.0;
    }
    (words, size)
}
