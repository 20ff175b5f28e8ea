//! Fits of the models whose intensity depends on the history.

use nhpp_models::{Failures, System};
use nhpp_renewal::{Error, Fit, Model, Quantity, Status};

use super::{Entry, Estimate, Estimates, Outcome, Parameter};
use crate::Document;
use crate::catalogue::Family;

const LOCAL: &str = "Some failures share a time, which makes this likelihood infinite at one edge. These \
                     estimates are its highest peak elsewhere.";
const AFTER_REPAIR: &str = "The log ends at a failure, so that MTBF holds only just after a repair. This \
                            model's rate changes between failures, and the mean time to the next one may be far from it.";

impl Entry {
    /// The entry for `model`, not yet ranked, unless it cannot take the data.
    pub(super) fn with_history(model: Model, data: &Failures, level: f64) -> Result<Self, Error> {
        let outcome = match nhpp_renewal::fit(model, data) {
            Ok(fit) if fit.status() == Status::AtBound => {
                Outcome::AtBound(estimates(&fit, data, level)?)
            }
            Ok(fit) => Outcome::Converged(estimates(&fit, data, level)?),
            Err(Error::NoFiniteEstimate {
                cause, supremum, ..
            }) => Outcome::NoFiniteEstimate {
                reason: cause.to_string(),
                tends_to: None,
                log_likelihood: supremum,
            },
            Err(error) => return Err(error),
        };
        Ok(Self {
            model: model.into(),
            family: Family::History,
            outcome,
            delta_aic: None,
            rank: usize::MAX,
        })
    }
}

fn estimates(fit: &Fit, data: &Failures, level: f64) -> Result<Estimates, Error> {
    let of = |quantity| -> Result<_, Error> {
        Ok(Estimate {
            standard_error: fit.standard_error(quantity)?,
            ..Estimate::new(fit.estimate(quantity)?, fit.interval(quantity, level)?)
        })
    };
    let parameter = |(name, _)| {
        Ok((
            name,
            Parameter {
                value: of(Quantity::Parameter(name))?,
                fixed: false,
            },
        ))
    };
    // Only the geometric model's rate is constant between failures.
    let is_after_repair =
        fit.model() != Model::Geometric && data.systems().iter().any(System::is_failure_ended);
    Ok(Estimates {
        log_likelihood: fit.log_likelihood(),
        aic: fit.aic(),
        aicc: fit.aicc(),
        bic: fit.bic(),
        parameters: fit
            .process()
            .parameters()
            .map(parameter)
            .collect::<Result<_, Error>>()?,
        intensity: of(Quantity::Intensity)?,
        instantaneous_mtbf: of(Quantity::Mtbf)?,
        remaining_faults: None,
        exact: None,
        exact_mtbf: None,
        caution: match (fit.is_local(), is_after_repair) {
            (true, _) => Some(LOCAL),
            (false, true) => Some(AFTER_REPAIR),
            (false, false) => None,
        },
        one_shot: None,
        effects: None,
    })
}

/// Ranks the fits with a history among the Poisson models', as their likelihoods are comparable.
pub(super) fn rank_together(fits: &mut [Entry]) {
    let aic = |entry: &Entry| entry.estimates().map(|estimates| estimates.aic);
    let mut comparable: Vec<&mut Entry> = (fits.iter_mut())
        .filter(|entry| entry.family.is_comparable(Family::History))
        .collect();
    comparable.sort_by(|a, b| {
        aic(a)
            .unwrap_or(f64::INFINITY)
            .total_cmp(&aic(b).unwrap_or(f64::INFINITY))
    });
    let least = comparable.first().and_then(|entry| aic(entry));
    for (rank, entry) in comparable.into_iter().enumerate() {
        entry.delta_aic = aic(entry).zip(least).map(|(own, least)| own - least);
        entry.rank = rank;
    }
}

/// What a maximum on a bound means.
pub(super) fn on_the_edge(model: Model, estimates: &Estimates) -> &'static str {
    let q = estimates.parameters.get("q").and_then(|q| q.value.estimate);
    match (model, q) {
        (_, Some(0.0)) => "each repair leaves the system as good as new",
        (Model::Kijima1 | Model::Kijima2, _) => {
            "each repair leaves the system as it was, which is the power law"
        }
        _ => "the gaps do not lengthen",
    }
}

pub(super) fn write_comparability(page: &mut Document) {
    page.gap().say(
        "A model with a history has a likelihood and an AIC that can be compared with a Poisson model's \
         on this log, but not with a binomial model's. The time after the last failure counts.",
    );
}
