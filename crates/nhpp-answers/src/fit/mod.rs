//! Which model fits best, and with what parameters?

mod exact;
mod fits;
mod history;
mod one_shot;
mod regression;
mod text;

use nhpp_assess::Ranking;
use nhpp_io::Log;
use nhpp_mle::Options;
use nhpp_models::Model;
use rayon::prelude::*;

pub use self::exact::{Bounded, Exact};
pub use self::fits::{Entry, Estimates, Fits, OneShot, Outcome, Parameter, Stage};
use crate::catalogue::{self, AnyModel, Refused};
pub use crate::confidence::{Estimate, Intervals, Method};
use crate::effects::{self, Terms};
use crate::options::{Field, options};
use crate::refusal::{Result, refuse};
use crate::text::option;
use crate::{Data, Named, Progress, rounded, values};

options! {
    /// Asks for maximum-likelihood fits.
    pub struct Question {
        /// A model from `nhpp models`.
        ///
        /// Default: all growth curves, best first.
        model: Vec<AnyModel>,
        /// Hold a parameter of the `model` at a value.
        fix: Named<f64> => like("beta=0.003"),
        /// The confidence level of the two-sided intervals.
        ///
        /// Each end alone is a one-sided bound at (1 + level)/2.
        level: f64 = values::LEVEL => probability(),
        /// How the intervals are found.
        intervals: Method = Method::Profile => shown("METHOD"),
        /// Fit one-shot items: the column with each stage's trials, beside its count of failures.
        ///
        /// The model is the power law.
        trials_column: Option<String> => column(),
        /// Covariates and frailty.
        #[serde(flatten)]
        terms: Terms,
        /// With covariates or frailty, forecast this much longer.
        ///
        /// Default: about a quarter of the log.
        next: Option<f64> => positive("D").under(effects::HEADING),
    }
}

impl Question {
    /// Adds the columns that it needs to the options with which the log is to be read.
    pub fn reading(&self, options: nhpp_io::Options) -> nhpp_io::Options {
        self.trials_column
            .iter()
            .fold(self.terms.carry(options), nhpp_io::Options::carry)
    }

    /// Checks what can be checked without a log, which spares the user a wait for a refusal.
    ///
    /// # Errors
    ///
    /// If the level is out of range, or a parameter is fixed without a model.
    pub fn validate(&self) -> Result<()> {
        if let Some((name, _)) = self.fix.iter().next().filter(|_| self.model.is_empty()) {
            refuse!(
                option("fix"),
                format!(" {name}=… needs "),
                catalogue::give_one(),
                ", as each model has parameters of its own"
            );
        }
        if let Some(model) = self.model.iter().find_map(AnyModel::history) {
            if !self.fix.is_empty() {
                refuse!(
                    option("fix"),
                    format!(" does not apply to {model}; leave it out")
                );
            }
            if self.intervals != Method::Profile {
                refuse!(
                    format!("{model} has only profile intervals; leave out "),
                    option("intervals")
                );
            }
        }
        self.check()?;
        self.validate_terms()
    }

    fn options(&self) -> Options {
        let fix = |options: Options, (name, value): (&str, &f64)| options.fix(name, *value);
        self.fix.iter().fold(Options::default(), fix)
    }

    /// See [`Request::estimates`](crate::Request::estimates).
    pub(crate) fn plain_estimates(&self, log: &Log) -> Option<Named<f64>> {
        // Every field is named, so that a new option must say here whether the fit is still plain.
        let Self {
            model,
            fix: _,
            level: _,
            intervals: _,
            trials_column: None,
            terms,
            next: None,
        } = self
        else {
            return None;
        };
        let ([model], false) = (&model[..], terms.is_given()) else {
            return None;
        };
        let curve = model.curve()?;
        let (data, _) = rounded::for_fitting(log.failures(), std::slice::from_ref(curve));
        let fit = nhpp_mle::fit_with(curve, &data, &self.options()).ok()?;
        Some(fit.parameters().collect())
    }

    /// Fits and ranks the models. "No finite estimate" is an answer, and so is the lower bound on
    /// the MTBF of a log without failures.
    ///
    /// # Errors
    ///
    /// As [`validate`](Self::validate), and if no model can take the data.
    pub fn answer(&self, log: &Log, progress: Progress) -> Result<Fits> {
        self.validate()?;
        let chosen = catalogue::distinct(&self.model);
        let named = !chosen.is_empty();

        let curves: Vec<Model> = chosen.iter().filter_map(AnyModel::curve).cloned().collect();
        let models = if named { &curves } else { Model::all() };
        let options = self.options();
        let intervals = Intervals {
            method: self.intervals,
            level: self.level,
            sides: 2,
        };

        progress.begin("Fitting")?;
        if let Some(column) = &self.trials_column {
            return self.one_shot(column, log, intervals);
        }
        if self.terms.is_given() {
            return self.regressions(log, intervals, progress);
        }
        // A model with a history needs exact times, and the others' likelihoods must compare with its.
        let (data, rounded_to) = match curves.len() == chosen.len() {
            true => rounded::for_fitting(log.failures(), models),
            false => (log.failures().clone(), None),
        };
        let ranking = Ranking::of(models, &data, &options);
        let ranked: Vec<_> = ranking.iter().collect();
        let entries = ranked.par_iter().enumerate().map(|(rank, ranked)| {
            progress.begin("Finding intervals")?;
            Ok(Entry::new(ranked, rank, intervals))
        });
        let (mut fits, mut refused) = (Vec::new(), Vec::new());
        for (ranked, entry) in ranked.iter().zip(entries.collect::<Result<Vec<_>>>()?) {
            match entry {
                Ok(entry) => fits.push(entry),
                Err(error) => refused.push(Refused::new(ranked.model(), error)),
            }
        }
        for model in chosen.iter().filter_map(AnyModel::history) {
            progress.begin("Fitting")?;
            match Entry::with_history(model, log.failures(), self.level) {
                Ok(entry) => {
                    fits.push(entry);
                    history::rank_together(&mut fits);
                }
                Err(error) => refused.push(Refused::new(model, error)),
            }
        }
        let is_quiet = log.failures().count() == 0;
        let bound = is_quiet.then(|| nhpp_mle::mtbf_lower_bound(log.failures(), self.level));
        if let (None, Some(first), false) = (fits.first(), refused.first(), is_quiet) {
            refuse!(first.reason.as_str());
        }
        if named {
            // A script finds each model where it put it.
            fits.sort_by_key(|entry| chosen.iter().position(|model| *model == entry.model));
        }
        Ok(Fits {
            data: Data::new(log),
            intervals,
            fits,
            refused,
            mtbf_lower_bound: bound.transpose()?,
            rounded_to,
            named,
        })
    }
}
