//! What a reader of the combined forecast should be told.

use std::fmt;

use nhpp_models::{Failures, PowerLaw};

use super::{Member, Periods};
use crate::backtest::FEWEST_FAILURES;
use crate::{cut, laplace_trend};

/// A Laplace statistic beyond this is a trend. Two are looked at, so a constant rate passes for
/// growth less than 5% of the time.
const CLEAR_TREND: f64 = 1.96;
/// A view with less weight than this does not reach into a 90% interval.
const MINORITY: f64 = 0.05;

/// A caution that goes with a [`Combined`](crate::Combined) forecast. It displays as a sentence or two.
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
}

impl Warning {
    /// A name for programs: `no-growth`, `faults-may-not-run-out`, `few-failures` or `one-interval`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::NoGrowth { .. } => "no-growth",
            Self::FaultsMayNotRunOut { .. } => "faults-may-not-run-out",
            Self::FewFailures { .. } => "few-failures",
            Self::OneInterval => "one-interval",
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoGrowth { rising } => write!(
                f,
                "The log shows no reliability growth: {}. Any improvement in the forecast is an \
                 assumption of the models, so do not plan a release on it.",
                if *rising {
                    "the failure rate is rising"
                } else {
                    "no fall in the failure rate stands out from its scatter"
                }
            ),
            Self::FaultsMayNotRunOut { finite_weight } => write!(
                f,
                "The models disagree on whether faults run out: those that say so carry {:.0}% of \
                 the weight. The log cannot settle how many faults remain, and distant forecasts \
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
        }
    }
}

pub(super) fn all(
    data: &Failures,
    members: &[Member],
    dispersion: f64,
    shapeless: bool,
) -> Vec<Warning> {
    let finite = members.iter().filter(|member| member.model.is_finite());
    let finite_weight: f64 = finite.map(|member| member.weight).sum();
    let count = data.count();
    [
        no_growth(data, dispersion),
        (finite_weight.min(1.0 - finite_weight) > MINORITY)
            .then_some(Warning::FaultsMayNotRunOut { finite_weight }),
        (count < FEWEST_FAILURES).then_some(Warning::FewFailures { count }),
        shapeless.then_some(Warning::OneInterval),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// The later half is tested too: an S-shaped log has no trend as a whole, and a bathtub's falls.
fn no_growth(data: &Failures, dispersion: f64) -> Option<Warning> {
    let trend = |data: &Failures| laplace_trend(data).map_or(0.0, |check| check.statistic);
    let (whole, clear) = (trend(data), CLEAR_TREND * dispersion.sqrt());
    if let Ok(later) = data.since(cut::share_of(data, 0.5)) {
        let late = trend(&later);
        if late < -clear {
            return None;
        }
        // No curve follows a bathtub, so the whole log's dispersion would hide its rise.
        let own = nhpp_mle::fit(PowerLaw, &later).map_or(dispersion, |fit| {
            Periods::of(&later).dispersion(fit.process())
        });
        if late > CLEAR_TREND * own.min(dispersion).max(1.0).sqrt() {
            return Some(Warning::NoGrowth { rising: true });
        }
    }
    (whole > -clear).then_some(Warning::NoGrowth {
        rising: whole > clear,
    })
}
