//! The names and units of a model's parameters.

use crate::Error;
use crate::engine::positive;

/// How a parameter changes with the unit of time, and which values it can take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Number,
    Rate,
    Time,
    /// A time of either sign.
    Location,
    /// A rate of either sign.
    Slope,
    LogTime,
    LogRate,
    /// From 0 up to 1, without 1.
    Fraction,
}

/// A parameter of a model.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Parameter {
    name: &'static str,
    pub(crate) kind: Kind,
}

impl Parameter {
    /// A positive number that does not depend on the unit of time.
    pub const fn number(name: &'static str) -> Self {
        Self::new(name, Kind::Number)
    }

    /// A positive rate: a number per unit of time.
    pub const fn rate(name: &'static str) -> Self {
        Self::new(name, Kind::Rate)
    }

    /// A positive length of time.
    pub const fn time(name: &'static str) -> Self {
        Self::new(name, Kind::Time)
    }

    pub(crate) const fn new(name: &'static str, kind: Kind) -> Self {
        Self { name, kind }
    }

    /// Its name, such as `beta`.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Whether it must be above 0.
    pub const fn is_positive(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Rate | Kind::Time)
    }

    /// The power of time that it is measured in, or that it is the logarithm of.
    pub(crate) const fn time_power(&self) -> f64 {
        match self.kind {
            Kind::Number | Kind::Fraction => 0.0,
            Kind::Time | Kind::Location | Kind::LogTime => 1.0,
            Kind::Rate | Kind::Slope | Kind::LogRate => -1.0,
        }
    }

    /// Accepts a value that the parameter can take.
    #[doc(hidden)]
    pub fn check(&self, value: f64) -> Result<f64, Error> {
        match self.kind {
            _ if self.is_positive() => positive(self.name, value),
            Kind::Fraction if !(0.0..1.0).contains(&value) => Err(Error::out_of_range(
                self.name,
                value,
                "0 or more, and below 1",
            )),
            _ if !value.is_finite() => {
                Err(Error::out_of_range(self.name, value, "a finite number"))
            }
            _ => Ok(value),
        }
    }

    /// A value in the user's time, as the engine holds it.
    #[doc(hidden)]
    pub fn transform(&self, value: f64, unit: f64) -> f64 {
        match self.kind {
            Kind::Location | Kind::Slope => value / unit.powf(self.time_power()),
            _ if self.is_positive() => value.ln() - self.time_power() * unit.ln(),
            _ => value - self.time_power() * unit.ln(),
        }
    }

    /// The inverse of `transform`.
    #[doc(hidden)]
    pub fn restore(&self, transformed: f64, unit: f64) -> f64 {
        match self.kind {
            Kind::Number => transformed.exp(),
            Kind::Location | Kind::Slope => transformed * unit.powf(self.time_power()),
            _ if self.is_positive() => (transformed + self.time_power() * unit.ln()).exp(),
            _ => transformed + self.time_power() * unit.ln(),
        }
    }
}
