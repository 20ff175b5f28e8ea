//! Fits with covariates or frailty.

use nhpp_io::Log;
use nhpp_models::Model;
use nhpp_regression::{Error, Fault, Quantity, Regression, Scenario};
use rayon::prelude::*;

use super::{Entry, Estimate, Estimates, Fits, Intervals, Outcome, Parameter, Question};
use crate::catalogue::{self, AnyModel, Family, Refused};
use crate::effects::{self, Asked, Effects};
use crate::observed::Stretch;
use crate::refusal::{Result, give, refuse};
use crate::text::option;
use crate::{Data, Mention, Progress, foresight, rounded, values};

impl Question {
    pub(super) fn validate_terms(&self) -> Result<()> {
        self.terms.validate()?;
        let key = if self.terms.frailty {
            "frailty"
        } else {
            "covariate"
        };
        values::at_most_one(&[
            (key, self.terms.is_given()),
            ("trials_column", self.trials_column.is_some()),
        ])?;
        if let Some(model) = self
            .model
            .iter()
            .find_map(AnyModel::history)
            .filter(|_| self.terms.is_given())
        {
            refuse!(
                option(key),
                format!(" needs a Poisson curve, which {model} is not; give "),
                give("model").value("power-law")
            );
        }
        if self.next.is_some() && !self.terms.is_given() {
            refuse!(
                option("next"),
                " is for a fit with ",
                give("covariate").like("COLUMN"),
                " or ",
                give("frailty"),
                "; for any other forecast use ",
                Mention::Question("predict")
            );
        }
        Ok(())
    }

    pub(super) fn regressions(
        &self,
        log: &Log,
        intervals: Intervals,
        progress: Progress,
    ) -> Result<Fits> {
        let named = !self.model.is_empty();
        let chosen = catalogue::distinct(&self.model);
        let models: Vec<Model> = match named {
            true => chosen.iter().filter_map(AnyModel::curve).cloned().collect(),
            false => effects::poisson_models(),
        };
        let (data, rounded_to) = &rounded::for_fitting(log.failures(), &models);
        let options = self.terms.options(log)?;
        let options = self
            .fix
            .iter()
            .fold(options, |all, (name, value)| all.fix(name, *value));
        let ranking = effects::ranking(&models, data, &options, progress)?;
        let best_aic = ranking
            .first()
            .and_then(|best| best.1.as_ref().ok())
            .map(Regression::aic);
        let next = self
            .next
            .unwrap_or_else(|| foresight::horizon(data, Stretch::of(data)) - data.end());

        let outcomes = ranking.par_iter().enumerate().map(|(rank, (_, fit))| {
            progress.begin("Finding intervals")?;
            let asked = Asked {
                terms: &self.terms,
                data,
                intervals,
                next: (named || rank == 0).then_some(next),
            };
            Ok(match fit {
                Ok(fit) => self.estimates(fit, asked).map(Outcome::Converged),
                Err(error) => without_estimate(error),
            })
        });
        let (mut fits, mut refused) = (Vec::new(), Vec::new());
        for (rank, outcome) in outcomes
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .enumerate()
        {
            let (model, fit) = &ranking[rank];
            match outcome {
                Ok(outcome) => fits.push(Entry {
                    model: model.into(),
                    family: Family::of(model),
                    outcome,
                    delta_aic: fit
                        .as_ref()
                        .ok()
                        .zip(best_aic)
                        .map(|(fit, best)| (fit.aic() - best).max(0.0)),
                    rank,
                }),
                // The best fit's refusal is of the question, such as a value that cannot be stated.
                Err(error) if rank == 0 && fit.is_ok() => return Err(error.into()),
                Err(error) => refused.push((model, error)),
            }
        }
        // Without any estimate, a fault in a covariate is the answer, and not one model's mishap.
        let is_covariate = |error: &Error| matches!(error, Error::Covariate { fault, .. } if *fault != Fault::Confounded);
        if let Some((_, error)) = refused
            .iter()
            .find(|own| fits.is_empty() || (best_aic.is_none() && is_covariate(&own.1)))
        {
            refuse!(error.to_string());
        }
        if named {
            fits.sort_by_key(|entry| chosen.iter().position(|model| *model == entry.model));
        }
        Ok(Fits {
            mtbf_lower_bound: None,
            rounded_to: *rounded_to,
            data: Data::new(log),
            intervals,
            fits,
            refused: refused
                .iter()
                .map(|(model, error)| refusal(model, error))
                .collect(),
            named,
        })
    }

    fn estimates(
        &self,
        fit: &Regression,
        asked: Asked<'_>,
    ) -> std::result::Result<Estimates, Error> {
        let parameter = |(name, _)| {
            let value = Estimate::of(effects::interval(
                fit,
                Quantity::Parameter(name),
                asked.intervals,
            )?);
            let fixed = self.fix.get(name).is_some();
            Ok((name, Parameter { value, fixed }))
        };
        let (now, level) = (Scenario::fleet(), asked.intervals.level);
        let intensity = fit.intensity(&now, level)?;
        Ok(Estimates {
            log_likelihood: fit.log_likelihood(),
            aic: fit.aic(),
            aicc: fit.aicc(),
            bic: fit.bic(),
            parameters: fit
                .baseline()
                .parameters()
                .map(parameter)
                .collect::<std::result::Result<_, Error>>()?,
            intensity: Estimate::of(intensity),
            instantaneous_mtbf: Estimate::of(intensity.recip()),
            remaining_faults: fit.remaining_faults(&now, level)?.map(Estimate::of),
            exact: None,
            exact_mtbf: None,
            caution: None,
            one_shot: None,
            effects: Some(Box::new(Effects::new(fit, asked)?)),
        })
    }
}

/// "No finite estimate" is an outcome. Any other error is a refusal.
fn without_estimate(error: &Error) -> std::result::Result<Outcome, Error> {
    let Error::NoFiniteEstimate {
        reason,
        tends_to,
        supremum,
        ..
    } = error
    else {
        return Err(error.clone());
    };
    Ok(Outcome::NoFiniteEstimate {
        reason: reason.clone(),
        tends_to: tends_to.clone(),
        log_likelihood: *supremum,
    })
}

/// The reason names the model, as a covariate's does not by itself.
fn refusal(model: &Model, error: &Error) -> Refused {
    match error {
        Error::Covariate { .. } => Refused::new(model, format!("under {model}, {error}")),
        _ => Refused::new(model, error),
    }
}
