//! The fits, as data.

use nhpp_assess::Ranked;
use nhpp_mle::{Error, Fit, NoFiniteEstimate, Quantity};
use nhpp_models::{Homogeneous, Model, PowerLaw};
use serde::Serialize;

use super::exact::Exact;
use crate::catalogue::{AnyModel, Family, Refused};
use crate::confidence::{Estimate, Intervals, Method};
use crate::effects::Effects;
use crate::{Data, Named};

/// The fits of a log.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Fits {
    /// The log.
    pub data: Data,
    /// How the intervals were found.
    pub intervals: Intervals,
    /// Best first by AIC within each family, or in the order asked.
    pub fits: Vec<Entry>,
    /// The models that cannot take the data.
    pub refused: Vec<Refused>,
    /// For a log without failures: the one-sided bound on one system's MTBF, if the rate is constant.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mtbf_lower_bound: Option<f64>,
    /// The step to which the times are rounded, if that is so coarse that they were fitted as counts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounded_to: Option<f64>,
    /// Whether the user chose the models, and so wants the details of each.
    #[serde(skip)]
    pub(super) named: bool,
}

/// One model's fit.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Entry {
    /// The model.
    pub model: AnyModel,
    /// Its family, which decides whose likelihoods are [comparable](Family::is_comparable).
    pub family: Family,
    /// What the fit came to.
    #[serde(flatten)]
    pub outcome: Outcome,
    /// How far the AIC is above the least of the comparable models.
    pub delta_aic: Option<f64>,
    /// Its place in the ranking.
    #[serde(skip)]
    pub(super) rank: usize,
}

/// What a fit came to.
#[derive(Debug, Clone, Serialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// The likelihood has a peak.
    Converged(Estimates),
    /// Its maximum is finite, and on the edge of the parameters' range.
    AtBound(Estimates),
    /// It has no maximum.
    #[non_exhaustive]
    NoFiniteEstimate {
        /// Why not.
        reason: String,
        /// The simpler model that the fit tends to.
        tends_to: Option<Model>,
        /// The supremum, if there is one.
        log_likelihood: Option<f64>,
    },
}

/// A model at its maximum likelihood.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Estimates {
    /// The maximum.
    pub log_likelihood: f64,
    /// Akaike's criterion.
    pub aic: f64,
    /// The same corrected for small samples, if there are enough failures.
    pub aicc: Option<f64>,
    /// Schwarz's criterion.
    pub bic: f64,
    /// The parameters, by name.
    pub parameters: Named<Parameter>,
    /// One system's failure rate at the end of observation.
    pub intensity: Estimate,
    /// Its reciprocal.
    pub instantaneous_mtbf: Estimate,
    /// Their expected number in all systems, if faults run out.
    pub remaining_faults: Option<Estimate>,
    /// The power law's exact results.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<Box<Exact>>,
    /// For a constant rate, the MTBF with its exact χ² interval.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact_mtbf: Option<Estimate>,
    /// What a reader must know about this maximum.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caution: Option<&'static str>,
    /// The reliability of one-shot items. Their `intensity` is for each trial.
    #[serde(flatten)]
    pub one_shot: Option<Box<OneShot>>,
    /// The effects of covariates and frailty. The parameters are then those for covariates of 0, and
    /// the intensity is the mean over the systems, each at its end and with its last covariates.
    #[serde(flatten)]
    pub effects: Option<Box<Effects>>,
}

/// What a fit of one-shot items has besides.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct OneShot {
    /// The probability of success in the last stage.
    pub reliability: Estimate,
    /// The stages that had a trial.
    pub stages: Vec<Stage>,
}

/// One stage of a test of one-shot items.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Stage {
    /// Its place among the log's intervals, from 1.
    pub stage: usize,
    /// Its trials.
    pub trials: u64,
    /// How many of them failed.
    pub failures: u64,
    /// Its fitted probability of success.
    pub reliability: f64,
}

/// A parameter of a fit.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Parameter {
    /// Its estimate.
    #[serde(flatten)]
    pub value: Estimate,
    /// Whether it was held at a given value.
    pub fixed: bool,
}

impl Entry {
    /// The entry for what a fit came to, unless that is a refusal.
    pub(crate) fn new(ranked: &Ranked, rank: usize, intervals: Intervals) -> Result<Self, Error> {
        let outcome = match ranked.fit() {
            Ok(fit) => Outcome::fitted(fit, intervals)?,
            Err(Error::NoFiniteEstimate(why)) => Outcome::without_estimate(why),
            Err(error) => return Err(error.clone()),
        };
        Ok(Self {
            model: ranked.model().into(),
            family: Family::of(ranked.model()),
            outcome,
            delta_aic: ranked.delta_aic(),
            rank,
        })
    }

    /// The estimates, if the model has finite ones.
    pub fn estimates(&self) -> Option<&Estimates> {
        match &self.outcome {
            Outcome::Converged(estimates) | Outcome::AtBound(estimates) => Some(estimates),
            Outcome::NoFiniteEstimate { .. } => None,
        }
    }
}

impl Outcome {
    fn fitted(fit: &Fit, intervals: Intervals) -> Result<Self, Error> {
        let estimates = Estimates::new(fit, intervals)?;
        Ok(match fit.status() {
            nhpp_mle::Status::AtBound => Self::AtBound(estimates),
            _ => Self::Converged(estimates),
        })
    }

    fn without_estimate(why: &NoFiniteEstimate) -> Self {
        Self::NoFiniteEstimate {
            reason: why.to_string(),
            tends_to: why.tends_to().cloned(),
            log_likelihood: why.supremum(),
        }
    }
}

impl Estimates {
    fn new(fit: &Fit, intervals: Intervals) -> Result<Self, Error> {
        let of = |quantity| {
            let interval = match intervals.method {
                Method::Profile => fit.interval(quantity, intervals.level)?,
                Method::Wald => fit.wald_interval(quantity, intervals.level)?,
            };
            let standard_error = fit.standard_error(quantity)?;
            Ok::<_, Error>(Estimate {
                standard_error,
                ..Estimate::new(fit.estimate(quantity)?, interval)
            })
        };
        let parameter = |(name, _)| {
            let (value, fixed) = (of(Quantity::Parameter(name))?, fit.is_fixed(name));
            Ok((name, Parameter { value, fixed }))
        };
        let is_plain = |model: Model| *fit.model() == model && *fit.options() == Default::default();
        let exact_mtbf = || {
            let interval = nhpp_mle::mtbf_interval(fit.data(), intervals.level)?;
            Ok::<_, Error>(Estimate::new(fit.estimate(Quantity::Mtbf)?, interval))
        };
        let runs_out = fit.process().total().is_some();
        Ok(Self {
            log_likelihood: fit.log_likelihood(),
            aic: fit.aic(),
            aicc: fit.aicc(),
            bic: fit.bic(),
            parameters: fit
                .parameters()
                .map(parameter)
                .collect::<Result<_, Error>>()?,
            intensity: of(Quantity::Intensity)?,
            instantaneous_mtbf: of(Quantity::Mtbf)?,
            remaining_faults: runs_out
                .then(|| of(Quantity::RemainingFaults))
                .transpose()?,
            exact_mtbf: is_plain(Homogeneous.into()).then(exact_mtbf).transpose()?,
            exact: is_plain(PowerLaw.into())
                .then(|| Exact::new(fit.data(), intervals.level))
                .flatten()
                .map(Box::new),
            caution: None,
            one_shot: None,
            effects: None,
        })
    }
}
