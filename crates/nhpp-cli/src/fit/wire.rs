//! The JSON of `nhpp fit`.

use nhpp_assess::Ranked;
use nhpp_mle::{Error, Fit, Interval, NoFiniteEstimate, Quantity};
use nhpp_models::{Model, PowerLaw};
use serde::Serialize;

use super::exact::Exact;
use super::{Intervals, Method};
use crate::data::Data;
use crate::models::{Family, Refused};
use crate::output::Named;

#[derive(Debug, Serialize)]
pub struct Fits<'a> {
    pub data: Data<'a>,
    pub intervals: Intervals,
    pub fits: Vec<Entry>,
    pub refused: Vec<Refused>,
    /// Whether the user chose the models, and so wants the details of each.
    #[serde(skip)]
    pub named: bool,
}

#[derive(Debug, Serialize)]
pub struct Entry {
    pub model: Model,
    pub family: Family,
    #[serde(flatten)]
    pub outcome: Outcome,
    /// How far the AIC is above the least in its family.
    pub delta_aic: Option<f64>,
}

#[derive(Debug, Serialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
pub enum Outcome {
    Converged(Estimates),
    AtBound(Estimates),
    NoFiniteEstimate {
        reason: String,
        tends_to: Option<Model>,
        log_likelihood: Option<f64>,
    },
}

#[derive(Debug, Serialize)]
pub struct Estimates {
    pub log_likelihood: f64,
    pub aic: f64,
    pub aicc: Option<f64>,
    pub bic: f64,
    pub parameters: Named<Parameter>,
    pub intensity: Estimate,
    pub instantaneous_mtbf: Estimate,
    pub remaining_faults: Option<Estimate>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<Box<Exact>>,
}

#[derive(Debug, Serialize)]
pub struct Parameter {
    #[serde(flatten)]
    pub value: Estimate,
    pub fixed: bool,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Estimate {
    /// `None` if it is infinite.
    pub estimate: Option<f64>,
    pub standard_error: Option<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}

impl Entry {
    /// The entry for what a fit came to, unless that is a refusal.
    pub fn new(ranked: &Ranked, intervals: Intervals) -> Result<Self, Error> {
        let outcome = match ranked.fit() {
            Ok(fit) => Outcome::fitted(fit, intervals)?,
            Err(Error::NoFiniteEstimate(why)) => Outcome::without_estimate(why),
            Err(error) => return Err(error.clone()),
        };
        Ok(Self {
            model: ranked.model().clone(),
            family: Family::of(ranked.model()),
            outcome,
            delta_aic: ranked.delta_aic(),
        })
    }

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
        let is_plain_power_law =
            *fit.model() == PowerLaw.into() && *fit.options() == Default::default();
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
            exact: is_plain_power_law
                .then(|| Exact::new(fit.data(), intervals.level))
                .flatten()
                .map(Box::new),
        })
    }
}

impl Estimate {
    pub fn new(estimate: f64, interval: Interval) -> Self {
        Self {
            estimate: Some(estimate).filter(|estimate| estimate.is_finite()),
            standard_error: None,
            lower: interval.lower,
            upper: interval.upper,
        }
    }
}
