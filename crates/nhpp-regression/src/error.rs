//! Why there is no answer.

use std::fmt;

use nhpp_mle::{Cause, NoFiniteEstimate};
use nhpp_models::Model;

/// Why a fit or a test gave no answer.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A covariate cannot be used.
    #[error("the covariate {name:?} {fault}")]
    #[non_exhaustive]
    Covariate {
        /// Its name.
        name: String,
        /// What is wrong with it.
        fault: Fault,
    },
    /// The curve's likelihood has no peak. This is a finding about the data, and not a mistake in
    /// the call.
    #[error("{model} has no finite estimate: {reason}")]
    #[non_exhaustive]
    NoFiniteEstimate {
        /// The model that was fitted.
        model: Model,
        /// What kind of case this is.
        cause: Cause,
        /// The same in words, as a clause.
        reason: String,
        /// The simpler model that the fit tends to, if there is one.
        tends_to: Option<Model>,
        /// The least upper bound of the log-likelihood, if it is known.
        supremum: Option<f64>,
    },
    /// The data cannot answer the question. This too is a finding.
    #[error("{method} does not apply: {reason}")]
    #[non_exhaustive]
    NotApplicable {
        /// What was asked for.
        method: &'static str,
        /// Why not, as a clause.
        reason: String,
    },
    /// A value was out of range, or the model cannot take the data.
    #[error(transparent)]
    Input(#[from] nhpp_models::Error),
    /// A mean cumulative function gave no answer.
    #[error(transparent)]
    Assess(#[from] nhpp_assess::Error),
    /// A simulation was refused.
    #[error(transparent)]
    Simulation(#[from] nhpp_sim::Error),
}

impl Error {
    pub(crate) fn covariate(name: &str, fault: Fault) -> Self {
        let name = name.to_owned();
        Self::Covariate { name, fault }
    }

    pub(crate) fn no_finite_estimate(
        model: &Model,
        cause: Cause,
        tends_to: Option<&Model>,
        supremum: f64,
    ) -> Self {
        Self::NoFiniteEstimate {
            model: model.clone(),
            cause,
            reason: no_peak(cause, tends_to),
            tends_to: tends_to.cloned(),
            // A curve that becomes a step may raise the likelihood without bound.
            supremum: (cause != Cause::Concentrated).then_some(supremum),
        }
    }

    pub(crate) fn not_applicable(method: &'static str, reason: impl Into<String>) -> Self {
        let reason = reason.into();
        Self::NotApplicable { method, reason }
    }
}

fn no_peak(cause: Cause, tends_to: Option<&Model>) -> String {
    let reason = match cause {
        Cause::Limit => "the likelihood keeps rising towards the edge of the parameters".to_owned(),
        Cause::Concentrated => "all failures could have come at one instant".to_owned(),
        Cause::Runaway => format!(
            "the likelihood peaks only at a total of over {} times the failures seen",
            NoFiniteEstimate::RUNAWAY
        ),
        _ => "the likelihood is level, or still rising, in some direction".to_owned(),
    };
    match tends_to {
        Some(model) => format!("{reason}; the fit tends to {model}"),
        None => reason,
    }
}

/// What is wrong with a covariate. Its `Display` ends a sentence that begins with the covariate.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// A system or an interval has no value.
    #[non_exhaustive]
    Missing {
        /// Which one, in words.
        place: String,
    },
    /// It has the same value throughout.
    Constant,
    /// It is a linear function of other covariates.
    #[non_exhaustive]
    Collinear {
        /// Their names.
        with: Vec<String>,
    },
    /// It separates the failures from the periods without any, so its rate ratio is 0 or infinite.
    #[non_exhaustive]
    Separating {
        /// The level that has no failure, if that is the cause.
        level: Option<String>,
    },
    /// Its effect cannot be told from the curve's, as when it only measures time.
    Confounded,
    /// Its values are so far from 0 that the curve at 0 cannot be computed.
    #[deprecated = "such a covariate is now fitted: see `Coefficient::origin`"]
    FarFromZero,
    /// It does not have one value for each system, or for each interval.
    #[non_exhaustive]
    Length {
        /// How many it should have.
        expected: usize,
        /// How many it has.
        found: usize,
    },
    /// It has a value for each interval, and the log is not made of counted intervals alone.
    NotCounted,
    /// It brings the coefficients to more than [`Options::MOST_COEFFICIENTS`](crate::Options::MOST_COEFFICIENTS).
    TooManyLevels,
    /// It is given twice.
    Repeated,
    /// The fit has no covariate or coefficient of this name.
    #[non_exhaustive]
    Unknown {
        /// The names that it has.
        known: Vec<String>,
    },
    /// A scenario gives it no value, or a scenario or its reference level is one that it cannot take.
    #[non_exhaustive]
    NeedsValue {
        /// Its levels, or none if it takes a number.
        levels: Vec<String>,
    },
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |names: &[String]| {
            let quoted: Vec<String> = names.iter().map(|name| format!("{name:?}")).collect();
            quoted.join(", ")
        };
        match self {
            Self::Missing { place } => {
                write!(
                    f,
                    "has no value for {place}; fill it in, or leave the covariate out"
                )
            }
            Self::Constant => {
                f.write_str("has the same value throughout, so it explains nothing; leave it out")
            }
            Self::Collinear { with } => write!(
                f,
                "is collinear with {}, so their effects cannot be told apart; leave one out",
                listed(with)
            ),
            Self::Separating { level: Some(level) } => write!(
                f,
                "has no failure at its level {level:?}, so the rate ratio is 0 or infinite; merge \
                 that level with another, or compare the groups without a model"
            ),
            Self::Separating { level: None } => f.write_str(
                "separates the failures from the periods without any, so its rate ratio is 0 or \
                 infinite; leave it out, or collect more data",
            ),
            Self::Confounded => f.write_str(
                "has an effect that cannot be told from the curve's own; leave it out, or use a \
                 simpler model",
            ),
            #[expect(deprecated)]
            Self::FarFromZero => f.write_str("has values too far from 0"),
            Self::Length { expected, found } => {
                write!(f, "has {found} values where the log needs {expected}")
            }
            Self::NotCounted => f.write_str(
                "has a value for each interval, but the log is not counts alone; give one value \
                 for each system, or count the failures in intervals",
            ),
            Self::TooManyLevels => write!(
                f,
                "brings the coefficients to more than {}; merge levels, or compare them as groups",
                crate::Options::MOST_COEFFICIENTS
            ),
            Self::Repeated => f.write_str("is given twice; give it once"),
            Self::Unknown { known } if known.is_empty() => {
                f.write_str("is not in the fit, which has none")
            }
            Self::Unknown { known } => write!(f, "is not in the fit, which has {}", listed(known)),
            Self::NeedsValue { levels } if levels.is_empty() => {
                f.write_str("needs a finite number as its value")
            }
            Self::NeedsValue { levels } => write!(f, "needs one of the values {}", listed(levels)),
        }
    }
}
