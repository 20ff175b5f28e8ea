//! The JSON of `nhpp fit`.

use nhpp_mle::{Error, Fit, Interval, NoFiniteEstimate, Quantity};
use nhpp_models::{Model, PowerLaw};
use serde::{Serialize, Serializer};

use super::exact::Exact;
use super::{Intervals, Method};
use crate::data::Data;
use crate::models::Family;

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

/// A model that cannot take these data.
#[derive(Debug, Serialize)]
pub struct Refused {
    pub model: Model,
    pub reason: String,
}

#[derive(Debug, Serialize)]
pub struct Entry {
    pub model: Model,
    pub family: Family,
    #[serde(flatten)]
    pub outcome: Outcome,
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
    #[serde(serialize_with = "as_map")]
    pub parameters: Vec<(&'static str, Parameter)>,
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

fn as_map<S: Serializer>(pairs: &[(&str, Parameter)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, parameter)| (name, parameter)))
}

impl Entry {
    /// The entry for what a fit came to, unless that is a refusal.
    pub fn new(fit: Result<Fit, Error>, intervals: Intervals) -> Result<Self, Error> {
        let (model, outcome) = match &fit {
            Ok(fit) => (fit.model(), Outcome::fitted(fit, intervals)?),
            Err(Error::NoFiniteEstimate(why)) => (why.model(), Outcome::without_estimate(why)),
            Err(error) => return Err(error.clone()),
        };
        Ok(Self {
            model: model.clone(),
            family: Family::of(model),
            outcome,
        })
    }

    pub fn estimates(&self) -> Option<&Estimates> {
        match &self.outcome {
            Outcome::Converged(estimates) | Outcome::AtBound(estimates) => Some(estimates),
            Outcome::NoFiniteEstimate { .. } => None,
        }
    }

    pub fn rank(&self) -> (bool, f64) {
        (
            self.family == Family::Binomial,
            self.estimates().map_or(f64::INFINITY, |e| e.aic),
        )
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
