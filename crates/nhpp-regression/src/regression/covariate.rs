//! Covariates as they are given, and the options of a fit.

use serde::{Deserialize, Serialize};

/// What a covariate has one value for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Per {
    /// Each system, in the order of [`Failures::systems`](nhpp_models::Failures::systems).
    System,
    /// Each counted interval, the empty ones too, system after system.
    Interval,
}

/// A named column of values that may explain the failure rate.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Covariate {
    pub(super) name: String,
    pub(super) per: Per,
    pub(super) values: Values,
    pub(super) reference: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Values {
    Numbers(Vec<f64>),
    Labels(Vec<String>),
}

impl Covariate {
    /// A number, such as a load. Its one coefficient has the covariate's name, and is the logarithm
    /// of the rate ratio for one unit more. A value that is not finite counts as missing.
    pub fn numeric(
        name: impl Into<String>,
        per: Per,
        values: impl IntoIterator<Item = f64>,
    ) -> Self {
        Self {
            name: name.into(),
            per,
            values: Values::Numbers(values.into_iter().collect()),
            reference: None,
        }
    }

    /// A label, such as a supplier. The first label is the reference level. Each other level has a
    /// coefficient called `name=level`, the logarithm of its rate ratio to the reference. An empty
    /// label counts as missing.
    pub fn categorical(
        name: impl Into<String>,
        per: Per,
        labels: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            name: name.into(),
            per,
            values: Values::Labels(labels.into_iter().map(Into::into).collect()),
            reference: None,
        }
    }

    /// Makes `level` the reference level of a categorical covariate. It has no effect on a numeric one.
    #[must_use]
    pub fn reference(self, level: impl Into<String>) -> Self {
        Self {
            reference: Some(level.into()),
            ..self
        }
    }
}

/// What the covariates' factor g = exp(γ·x) multiplies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Scale {
    /// The intensity, which becomes g·λ(t). This is the proportional intensity model.
    #[default]
    Rate,
    /// The speed of the clock, so that harder use also uses faults up, or wears a system out,
    /// sooner. This is the accelerated time model. While a system is not watched, its clock runs
    /// as in the next interval that is.
    Clock,
}

/// What to add to a curve in [`fit`](super::fit).
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
pub struct Options {
    pub(super) covariates: Vec<Covariate>,
    pub(super) scale: Scale,
    pub(super) frailty: bool,
    pub(super) fixed: Vec<(String, f64)>,
}

impl Options {
    /// The most coefficients in a fit. Its time grows with their square.
    pub const MOST_COEFFICIENTS: usize = 50;

    /// Adds a covariate.
    #[must_use]
    pub fn covariate(mut self, covariate: Covariate) -> Self {
        self.covariates.push(covariate);
        self
    }

    /// Says what the covariates act on. The default is the rate.
    #[must_use]
    pub fn scale(self, scale: Scale) -> Self {
        Self { scale, ..self }
    }

    /// Gives each system's intensity a factor of its own, its *frailty*, from a gamma distribution
    /// with mean 1 and an unknown variance (Lawless, 1987).
    #[must_use]
    pub fn frailty(self) -> Self {
        Self {
            frailty: true,
            ..self
        }
    }

    /// Holds the curve's parameter `name` at `value`.
    #[must_use]
    pub fn fix(mut self, name: impl Into<String>, value: f64) -> Self {
        self.fixed.push((name.into(), value));
        self
    }
}
