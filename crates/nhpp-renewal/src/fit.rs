//! Fitting, and the fit.

use nhpp_math::Criteria;
use nhpp_models::Failures;
use serde::{Deserialize, Serialize};

use crate::surface::{Maximum, Surface};
use crate::{Cause, Error, Model, Process};

/// Fits `model` to `data` by maximum likelihood. It needs no starting value.
///
/// These likelihoods can have several peaks, so the whole range of Kijima's q, or of
/// Littlewood–Verrall's growth, is scanned, and every peak is climbed.
///
/// Failures that share a time make both of those likelihoods infinite at one edge, where a gap of
/// exactly 0 is all but certain. That comes from the rounding of the times, so the fit is the highest
/// peak elsewhere, and [`Fit::is_local`] says so.
///
/// # Errors
///
/// [`Error::NoFiniteEstimate`] when the likelihood has no peak. Otherwise when a history is not
/// [whole](crate#data), or there are fewer failures than parameters.
pub fn fit(model: Model, data: &Failures) -> Result<Fit, Error> {
    let surface = Surface::new(model, data)?;
    let maximum = surface.maximum()?;
    if let Some(cause) = maximum.flaw {
        let is_bounded = cause == Cause::ExponentialGaps && !surface.is_unbounded();
        return Err(surface.refusal(cause, is_bounded.then_some(maximum.ln_likelihood)));
    }
    let values = surface.section(maximum.outer).values(maximum.inner, 0.0);
    // A peak so far out that a parameter leaves floating point is no estimate.
    let process = Process::checked(model, values);
    let process = process.map_err(|_| surface.refusal(Cause::Undetermined, None))?;
    Ok(Fit {
        data: data.clone(),
        surface,
        maximum,
        process,
    })
}

/// Where the maximum lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// Inside the parameters' range.
    Converged,
    /// On its edge: Kijima's q is 0 or 1, or Littlewood–Verrall's β₁ is 0.
    AtBound,
}

/// A model at the maximum of its likelihood, with what it needs to give intervals.
#[derive(Debug, Clone)]
pub struct Fit {
    pub(crate) data: Failures,
    pub(crate) surface: Surface,
    pub(crate) maximum: Maximum,
    process: Process,
}

impl Fit {
    /// The model.
    pub fn model(&self) -> Model {
        self.process.model()
    }

    /// The model with the estimates as its parameters.
    pub fn process(&self) -> &Process {
        &self.process
    }

    /// Each parameter's name and estimate, in the model's order.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, f64)> + '_ {
        self.process.parameters()
    }

    /// The estimate of one parameter.
    ///
    /// # Errors
    ///
    /// When the model has none of that name.
    pub fn parameter(&self, name: &str) -> Result<f64, Error> {
        self.process.parameter(name)
    }

    /// Where the maximum lies.
    pub fn status(&self) -> Status {
        match self.maximum.at_bound {
            true => Status::AtBound,
            false => Status::Converged,
        }
    }

    /// Whether tied failures make the likelihood infinite elsewhere, so that this is only its
    /// highest finite peak.
    pub fn is_local(&self) -> bool {
        self.surface.is_unbounded()
    }

    /// The maximum of the log-likelihood, with every constant. It is
    /// [comparable](crate#comparing-likelihoods) with a Poisson model's on the same log.
    pub fn log_likelihood(&self) -> f64 {
        self.maximum.ln_likelihood
    }

    /// The number k of parameters that were estimated.
    pub fn free_parameters(&self) -> usize {
        self.model().parameters().len()
    }

    /// Akaike's criterion, 2k − 2 ln L. Lower is better.
    pub fn aic(&self) -> f64 {
        self.criteria().aic()
    }

    /// AIC + 2k(k + 1)/(n − k − 1) for n failures, or `None` if n is k + 1 or less.
    pub fn aicc(&self) -> Option<f64> {
        self.criteria().aicc()
    }

    /// Schwarz's criterion, k ln n − 2 ln L.
    pub fn bic(&self) -> f64 {
        self.criteria().bic()
    }

    fn criteria(&self) -> Criteria {
        Criteria {
            ln_likelihood: self.log_likelihood(),
            parameters: self.free_parameters(),
            failures: self.surface.history.failures,
        }
    }
}
