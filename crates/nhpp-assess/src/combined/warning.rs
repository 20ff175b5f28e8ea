//! What a reader of the combined forecast should be told.

use std::fmt;

use nhpp_models::Failures;

use crate::cut::FEWEST_FAILURES;
use crate::{Combined, Growth, Trend, cut, quiet_start};

/// A part of the mixture with less weight than this hardly moves a 90% interval.
const NEGLIGIBLE_WEIGHT: f64 = 0.05;

/// A caution that goes with a [`Combined`] forecast. It displays as a sentence or two.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// Allowing for its dispersion, the Laplace test finds no clear fall in the failure rate over the
    /// log or over its later half, or finds a clear rise over the later half.
    #[non_exhaustive]
    NoGrowth {
        /// Whether the rate clearly rises.
        rising: bool,
    },
    /// The last quarter of the log has far more failures than the curves expect.
    #[deprecated = "never given, as the forecast starts from the rate at the end of the log"]
    #[non_exhaustive]
    LongTail {
        /// How many it has.
        observed: u64,
        /// How many the curves expect.
        expected: f64,
    },
    /// Curves whose faults run out and curves whose faults do not each carry over 5% of the weight.
    #[non_exhaustive]
    FaultsMayNotRunOut {
        /// The weight of the curves whose faults run out.
        finite_weight: f64,
    },
    /// The log has fewer than five failures, the least from which the forecast has been tested.
    #[non_exhaustive]
    FewFailures {
        /// How many it has.
        count: u64,
    },
    /// The log gives no curve a shape, as all its failures are in its first interval.
    OneInterval,
    /// The log is quiet for so long before its first failure that the forecast and the verdict on growth
    /// leave that time out.
    #[non_exhaustive]
    QuietStart {
        /// The share of the log that is left out.
        share: f64,
    },
    /// An answer is about a time further ahead than the forecast has been scored on real logs.
    #[non_exhaustive]
    FarAhead {
        /// How far past the end of the log, in lengths of the log.
        lengths: f64,
    },
}

impl Warning {
    /// A name for programs: `no-growth`, `faults-may-not-run-out`, `few-failures`,
    /// `one-interval`, `quiet-start` or `far-ahead`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::NoGrowth { .. } => "no-growth",
            #[expect(deprecated)]
            Self::LongTail { .. } => "long-tail",
            Self::FaultsMayNotRunOut { .. } => "faults-may-not-run-out",
            Self::FewFailures { .. } => "few-failures",
            Self::OneInterval => "one-interval",
            Self::QuietStart { .. } => "quiet-start",
            Self::FarAhead { .. } => "far-ahead",
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoGrowth { rising } => write!(
                f,
                "{}. Any improvement in the forecast is an assumption of the models, so do not count on one.",
                if *rising {
                    "The failure rate is rising, and the forecast does not carry that rise on"
                } else {
                    "The log shows no clear growth in reliability"
                }
            ),
            #[expect(deprecated)]
            Self::LongTail { .. } => f.write_str("The rate may have stopped falling."),
            Self::FaultsMayNotRunOut { finite_weight } => write!(
                f,
                "The models disagree on whether faults run out: those in which they do carry \
                 {:.0}% of the weight. The log cannot settle how many faults remain, and distant forecasts \
                 are wide.",
                100.0 * finite_weight
            ),
            Self::FewFailures { count } => write!(
                f,
                "The log has only {count} failure{}, so the forecast rests mostly on the models' \
                 assumptions.",
                if *count == 1 { "" } else { "s" }
            ),
            Self::OneInterval => f.write_str(
                "All failures lie in the first interval, so the log cannot show how fast the rate \
                 changes. Give shorter intervals or exact times.",
            ),
            Self::QuietStart { share } => write!(
                f,
                "The first {:.0}% of the log has no failure. Testing is taken to have begun after \
                 that, so the forecast and the verdict on growth leave that time out.",
                (100.0 * share).floor()
            ),
            Self::FarAhead { .. } => write!(
                f,
                "The furthest time here is more than {} times the log's length ahead, which is further than the \
                 forecast has been scored on real logs. It rests on the curves more than on the log.",
                Combined::SCORED_LENGTHS
            ),
        }
    }
}

pub(super) fn all(data: &Failures, growth: &Growth, finite_weight: f64) -> Vec<Warning> {
    let (count, trend, start) = (data.count(), growth.trend, cut::start(data));
    [
        (!trend.is_growing()).then_some(Warning::NoGrowth {
            rising: trend != Trend::Unclear,
        }),
        quiet_start::long(data).map(|first| Warning::QuietStart {
            share: (first - start) / (data.end() - start),
        }),
        (finite_weight.min(1.0 - finite_weight) > NEGLIGIBLE_WEIGHT)
            .then_some(Warning::FaultsMayNotRunOut { finite_weight }),
        (count < FEWEST_FAILURES).then_some(Warning::FewFailures { count }),
        cut::is_all_in_first_interval(data).then_some(Warning::OneInterval),
    ]
    .into_iter()
    .flatten()
    .collect()
}
