//! The curves about which the rate may wander.

use nhpp_models::{Gamma, GoelOkumoto, LogNormal, Model, PowerLaw};

use super::clock::Clock;

/// A growth curve whose log-rate is linear in two coefficients, so that it can be fitted together
/// with a random walk. With u the log-age and h the lengths past the end, the log-rate is a level plus:
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Curve {
    /// b·u. It is a steady rate at b = 0, Duane's growth near −½, and Musa–Okumoto's at −1.
    PowerLaw,
    /// c·h. Faults run out, from the start.
    GoelOkumoto,
    /// b·u + c·h, which is the delayed S at b = 1. Faults run out after a peak.
    Gamma,
    /// b·u + c·u². Faults run out after a peak, with a long tail.
    LogNormal,
}

/// A coefficient's normal prior.
#[derive(Debug, Clone, Copy)]
pub(super) struct Normal {
    pub mean: f64,
    pub deviation: f64,
}

impl Curve {
    pub const ALL: [Self; 4] = [
        Self::PowerLaw,
        Self::GoelOkumoto,
        Self::Gamma,
        Self::LogNormal,
    ];

    pub fn model(self) -> Model {
        match self {
            Self::PowerLaw => PowerLaw.into(),
            Self::GoelOkumoto => GoelOkumoto.into(),
            Self::Gamma => Gamma.into(),
            Self::LogNormal => LogNormal.into(),
        }
    }

    /// Whether its faults run out, if it falls at all.
    pub fn is_finite(self) -> bool {
        self != Self::PowerLaw
    }

    /// What b and c multiply. Both terms are 0 at the end of the log.
    pub fn terms(self, log_age: f64) -> [f64; 2] {
        match self {
            Self::PowerLaw => [log_age, 0.0],
            Self::GoelOkumoto => [0.0, Clock::lengths_ahead(log_age)],
            Self::Gamma => [log_age, Clock::lengths_ahead(log_age)],
            Self::LogNormal => [log_age, log_age * log_age],
        }
    }

    /// The priors of b and c, which were tuned on real logs. The power law falls gently, and the two humps
    /// peak about a quarter of the way through the log.
    pub fn prior(self) -> [Normal; 2] {
        /// For a coefficient whose term is 0, any prior will do.
        const UNUSED: (f64, f64) = (0.0, 1.0);
        let pairs = match self {
            Self::PowerLaw => [(-0.25, 0.3), UNUSED],
            Self::GoelOkumoto => [UNUSED, (-3.0, 1.0)],
            Self::Gamma => [(1.3, 0.3), (-5.5, 1.5)],
            Self::LogNormal => [(-2.1, 1.5), (-1.0, 0.4)],
        };
        pairs.map(|(mean, deviation)| Normal { mean, deviation })
    }

    /// Its prior probability, if the curves whose faults run out have `finite` in all.
    pub fn prior_weight(self, finite: f64) -> f64 {
        match self {
            Self::PowerLaw => 1.0 - finite,
            Self::GoelOkumoto => 0.15 * finite,
            Self::Gamma => 0.25 * finite,
            Self::LogNormal => 0.6 * finite,
        }
    }

    /// A factor on the walk's volatility. The humped curves fall steeply in their tails, so a rate that
    /// levels off needs larger steps to depart from them.
    pub fn relative_wander(self) -> f64 {
        match self {
            Self::PowerLaw | Self::GoelOkumoto => 1.0,
            Self::Gamma | Self::LogNormal => 1.3,
        }
    }
}
