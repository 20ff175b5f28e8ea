//! Maximum-likelihood estimates and their confidence intervals, as every question gives them.

use nhpp_models::Interval;
use nhpp_models::engine::Extended;
use serde::Serialize;

use crate::options::choices;

choices! {
    /// How a confidence interval is found.
    pub enum Method {
        /// From the profile likelihood.
        Profile,
        /// From the standard error.
        Wald,
    }
}

/// What kind of intervals the fits have.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Intervals {
    /// How they were found.
    pub method: Method,
    /// Their confidence level.
    pub level: f64,
    /// Always 2. It is stated so that nobody has to guess.
    pub sides: u8,
}

/// A maximum-likelihood estimate.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// `None` if it is infinite.
    pub estimate: Option<f64>,
    /// Its standard error, if it has one.
    pub standard_error: Option<f64>,
    /// The lower end of its interval, unless the data leave that open.
    pub lower: Option<f64>,
    /// The upper end, likewise.
    pub upper: Option<f64>,
}

impl Estimate {
    pub(crate) fn new(estimate: f64, interval: Interval) -> Self {
        Self {
            estimate: Some(estimate).filter(|estimate| estimate.is_finite()),
            standard_error: None,
            lower: interval.lower,
            upper: interval.upper,
        }
    }

    pub(crate) fn of(estimate: nhpp_models::Estimate<impl Extended>) -> Self {
        Self {
            standard_error: estimate.standard_error,
            ..Self::new(estimate.estimate.extended(), estimate.interval())
        }
    }
}
