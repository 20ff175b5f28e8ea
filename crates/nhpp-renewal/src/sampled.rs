//! A distribution that is known by simulation.

use serde::Serialize;

use crate::Error;
use crate::error::{level, require};

/// The simulated values of a count or a time.
///
/// A quantile is `None` where it lies beyond what can be simulated: a count above the forecast's
/// [`limit`](crate::Forecast::limit), which may be infinite, or a time too large for floating point.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Sampled {
    /// In order, and not empty.
    values: Vec<f64>,
}

impl Sampled {
    pub(crate) fn new(mut values: Vec<f64>) -> Self {
        values.sort_unstable_by(f64::total_cmp);
        Self { values }
    }

    /// How many futures were simulated. A probability p has the standard error √(p(1 − p)/draws).
    pub fn draws(&self) -> usize {
        self.values.len()
    }

    /// The probability of `x` or less.
    ///
    /// # Errors
    ///
    /// When `x` is not finite.
    pub fn cdf(&self, x: impl Into<f64>) -> Result<f64, Error> {
        let x = require("the value", x.into(), true, "a finite number")?;
        Ok(self.values.partition_point(|&value| value <= x) as f64 / self.draws() as f64)
    }

    /// The least value whose [`cdf`](Self::cdf) is `level` or more.
    ///
    /// # Errors
    ///
    /// When `level` is not between 0 and 1.
    pub fn quantile(&self, level: f64) -> Result<Option<f64>, Error> {
        Ok(self.at(self::level(level)?))
    }

    /// The quantile at ½.
    pub fn median(&self) -> Option<f64> {
        self.at(0.5)
    }

    /// The central interval that holds the probability `level`.
    ///
    /// # Errors
    ///
    /// When `level` is not between 0 and 1.
    pub fn interval(&self, level: f64) -> Result<(Option<f64>, Option<f64>), Error> {
        let tail = 0.5 * (1.0 - self::level(level)?);
        Ok((self.at(tail), self.at(1.0 - tail)))
    }

    fn at(&self, level: f64) -> Option<f64> {
        let rank = (level * self.draws() as f64).ceil() as usize;
        let value = self.values.get(rank.saturating_sub(1));
        value.copied().filter(|value| value.is_finite())
    }
}
