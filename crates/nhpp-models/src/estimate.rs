//! Estimates and confidence intervals, as every estimator returns them.
//!
//! `None` stands for infinity: an end that the data do not bound, or a time that never comes. Every
//! kind of infinity is stored as `null`.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A two-sided confidence interval. Each end alone is a one-sided bound at the level (1 + `level`)/2.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Interval {
    /// The lower end, or `None` where the data set no bound.
    pub lower: Option<f64>,
    /// The upper end, or `None` where the data set no bound.
    pub upper: Option<f64>,
    /// The confidence level of the two ends together.
    pub level: f64,
}

impl Interval {
    /// An end that is not finite is open.
    #[doc(hidden)]
    pub fn new(ends: [f64; 2], level: f64) -> Self {
        let [lower, upper] = ends.map(Option::from_extended);
        Self {
            lower,
            upper,
            level,
        }
    }
}

/// An estimate with its standard error and a two-sided confidence interval.
///
/// `T` is `Option<f64>`, with `None` for an estimate that is infinite or never comes, or plain `f64`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(bound = "T: Extended")]
#[non_exhaustive]
pub struct Estimate<T> {
    /// The estimate.
    #[serde(serialize_with = "write", deserialize_with = "read")]
    pub estimate: T,
    /// Its standard error, or `None` where it has none, as at the edge of its range.
    pub standard_error: Option<f64>,
    /// The interval's lower end, or `None` where the data set no bound.
    pub lower: Option<f64>,
    /// Its upper end, or `None` where the data set no bound.
    pub upper: Option<f64>,
    /// The confidence level of the two ends together.
    pub level: f64,
}

impl<T: Extended> Estimate<T> {
    #[doc(hidden)]
    pub fn new(estimate: f64, standard_error: Option<f64>, ends: [f64; 2], level: f64) -> Self {
        let Interval { lower, upper, .. } = Interval::new(ends, level);
        Self {
            estimate: T::from_extended(estimate),
            standard_error: standard_error.filter(|error| error.is_finite()),
            lower,
            upper,
            level,
        }
    }

    /// The interval alone.
    pub fn interval(&self) -> Interval {
        Interval::new([self.lower, self.upper].map(Option::extended), self.level)
    }

    /// The estimate of 1/x, where this is that of a positive x. It turns an intensity into an MTBF.
    #[must_use]
    pub fn recip(&self) -> Self {
        let estimate = self.estimate.extended().recip();
        let ends = [self.upper, self.lower].map(|end| end.map_or(f64::NAN, f64::recip));
        let error = self.standard_error.map(|e| e * estimate * estimate);
        Self::new(estimate, error, ends, self.level)
    }

    /// The estimate of eˣ, where this is that of x. It turns a coefficient into a rate ratio.
    #[must_use]
    pub fn exp(&self) -> Self {
        let estimate = self.estimate.extended().exp();
        let ends = [self.lower, self.upper].map(|end| end.map_or(f64::NAN, f64::exp));
        let error = self.standard_error.map(|e| e * estimate);
        Self::new(estimate, error, ends, self.level)
    }
}

/// A number that may be +∞.
pub trait Extended: Copy {
    /// From an `f64` that may be infinite.
    fn from_extended(number: f64) -> Self;
    /// As one.
    fn extended(self) -> f64;
}

impl Extended for f64 {
    fn from_extended(number: f64) -> Self {
        number
    }

    fn extended(self) -> f64 {
        self
    }
}

impl Extended for Option<f64> {
    fn from_extended(number: f64) -> Self {
        number.is_finite().then_some(number)
    }

    fn extended(self) -> f64 {
        self.unwrap_or(f64::INFINITY)
    }
}

fn write<S: Serializer>(value: &impl Extended, serializer: S) -> Result<S::Ok, S::Error> {
    Option::from_extended(value.extended()).serialize(serializer)
}

fn read<'de, T: Extended, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    Option::<f64>::deserialize(deserializer).map(|value| T::from_extended(value.extended()))
}
