//! The number of faults that remain, for known parameters.

use nhpp_math::special::{beta_i, gamma_q};

/// The distribution of the faults that remain: Poisson, or binomial for a binomial model.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RemainingFaults {
    pub(crate) mean: f64,
    pub(crate) faults: Option<f64>,
}

impl RemainingFaults {
    /// The expected number.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The probability that at most `count` remain.
    pub fn cdf(&self, count: u64) -> f64 {
        let count = count as f64;
        match self.faults {
            None => gamma_q(count + 1.0, self.mean),
            Some(faults) if count >= faults => 1.0,
            Some(faults) => beta_i(
                faults - count,
                count + 1.0,
                (1.0 - self.mean / faults).max(0.0),
            ),
        }
    }

    /// The probability that exactly `count` remain.
    pub fn probability(&self, count: u64) -> f64 {
        (self.cdf(count) - count.checked_sub(1).map_or(0.0, |fewer| self.cdf(fewer))).max(0.0)
    }
}
