//! What a forecast rests on: the default combination of models, or one model and a prior.

mod basis;
mod prior;
mod saved;

use nhpp_assess::{Combined, Growth};
use nhpp_bayes::{Distribution, Forecast, Posterior, Prior, Target};
use nhpp_io::Log;
use nhpp_models::Model;

pub use self::basis::{Basis, Kind, Warning, Weighted};
pub(crate) use self::basis::{Topic, allowances};
use self::prior::Spec;
pub use self::prior::Statement;
pub use self::saved::Saved;
use crate::catalogue::AnyModel;
use crate::observed::Stretch;
use crate::options::{FORECAST, Field, options};
use crate::quiet;
use crate::refusal::{Result, give, refuse};
use crate::target::Verdict;
use crate::text::option;
use crate::{Named, Progress, Text, catalogue};

options! {
    /// Which forecast to make. With nothing set, it is the default forecast.
    pub struct Choice under(FORECAST) {
        /// Take this model from `nhpp models` to be right.
        ///
        /// Default: several combined, which holds better on real logs.
        model: Option<AnyModel>,
        /// Take a parameter as known.
        ///
        /// Fixing a shape at its estimate hides most of the uncertainty.
        fix: Named<f64> => like("beta=0.003"),
        /// reference, log-uniform, NAME=gamma:SHAPE,RATE, NAME=inverse-gamma:SHAPE,SCALE, or
        /// "about 120 faults, surely 60 to 250".
        ///
        /// Default: reference.
        prior: Vec<Statement> => shown("SPEC"),
        /// Start from the posterior of an earlier phase, whose failures this log must not repeat.
        ///
        /// `save_posterior` writes one, and its model is taken too.
        prior_from: Option<Saved> => excludes(&["fix", "prior"]),
        /// This log is of another system than that of `prior_from`, whatever its dates and times.
        ///
        /// Without it, a dated log or one with late entry must continue the saved one.
        another_system: bool,
    }
}

/// A log with its forecast, which can take many questions.
#[derive(Debug, Clone)]
pub struct Forecaster {
    pub(crate) log: Log,
    pub(crate) forecast: Forecast,
    pub(crate) basis: Basis,
    source: Source,
}

#[derive(Debug, Clone)]
enum Source {
    Default(Box<Combined>),
    OneModel(Posterior),
}

impl Forecaster {
    /// Makes the forecast.
    ///
    /// # Errors
    ///
    /// If the choice contradicts itself or the log, the posterior is improper, or the default forecast
    /// is asked of a log without failures.
    pub fn new(log: Log, choice: &Choice, progress: Progress) -> Result<Self> {
        let one_model = choice.one_model(&log)?;
        progress.begin("Forecasting")?;
        let (forecast, basis, source) = match one_model {
            Some((model, prior, described)) => {
                let (data, _) =
                    crate::rounded::for_fitting(log.failures(), std::slice::from_ref(&model));
                let posterior = quiet::with_bound(&log, Posterior::new(&model, &data, prior))?;
                let basis = Basis::of_one(&model, described);
                (
                    posterior.forecast().clone(),
                    basis,
                    Source::OneModel(posterior),
                )
            }
            None => {
                let combined = quiet::with_bound(&log, Combined::new(log.failures()))?;
                let basis = Basis::of_default(&combined);
                (
                    Forecast::clone(&combined),
                    basis,
                    Source::Default(Box::new(combined)),
                )
            }
        };
        Ok(Self {
            log,
            forecast,
            basis,
            source,
        })
    }

    /// The posterior, to be kept for a later phase's [`Choice::prior_from`].
    ///
    /// # Errors
    ///
    /// For the default forecast, which has no parameters of its own.
    pub fn saved(&self) -> Result<Saved> {
        Ok(Saved::new(
            self.posterior(option("save_posterior"))?,
            &self.log,
        ))
    }

    /// The default forecast, if that is what this is.
    pub(crate) fn combined(&self) -> Option<&Combined> {
        match &self.source {
            Source::Default(combined) => Some(combined),
            _ => None,
        }
    }

    /// What an answer that reaches to `times` rests on. It warns if one of them is further ahead than the
    /// default forecast has been scored.
    pub(crate) fn basis_to(&self, times: impl IntoIterator<Item = f64>) -> Basis {
        let furthest = times
            .into_iter()
            .filter(|time| time.is_finite())
            .fold(0.0, f64::max);
        let far = self
            .combined()
            .and_then(|combined| combined.warning_at(furthest));
        let mut basis = self.basis.clone();
        basis.warnings.extend(far.as_ref().map(Warning::new));
        basis
    }

    /// The one model's posterior, which `what` needs.
    pub(crate) fn posterior(&self, what: impl Into<Text>) -> Result<&Posterior> {
        match &self.source {
            Source::OneModel(posterior) => Ok(posterior),
            Source::Default(_) => needs_model(what),
        }
    }

    /// Whether `target` is met now. Growth is the log's own, so a named model does not change it.
    pub(crate) fn verdict(&self, target: Target, level: f64) -> Result<Verdict> {
        let data = self.log.failures();
        let is_growing = |data: &nhpp_models::Failures| {
            Growth::new(data).is_ok_and(|growth| growth.trend.is_growing())
        };
        let verdict = Verdict::new(
            target,
            level,
            &self.forecast,
            Stretch::of(data),
            || match &self.source {
                Source::Default(combined) => combined.trend().is_growing(),
                Source::OneModel(_) => is_growing(data),
            },
        )?;
        Ok(
            verdict.under_every_reading(&self.log, target, |data, target| match &self.source {
                Source::Default(_) => Verdict::by_default(data, target, level),
                Source::OneModel(own) => {
                    let posterior = Posterior::new(own.model(), data, own.prior().clone()).ok()?;
                    Verdict::new(
                        target,
                        level,
                        posterior.forecast(),
                        Stretch::of(data),
                        || is_growing(data),
                    )
                    .ok()
                }
            }),
        )
    }
}

/// The failures to come by `time`.
///
/// Without dates, each system of a fleet runs on to that age. On a calendar, the time since a system
/// was last watched is past and not still to come, so they all run on from the latest end.
pub(crate) fn count_until(
    forecast: &Forecast,
    time: f64,
    is_dated: bool,
) -> std::result::Result<Distribution, nhpp_bayes::Error> {
    match time - forecast.end() {
        wait if is_dated && wait >= 0.0 => forecast.count_within(wait),
        _ => forecast.count_until(time),
    }
}

/// The failures in the later period from `from` to `until`. A fleet runs on as in [`count_until`].
pub(crate) fn count_from(
    forecast: &Forecast,
    (from, until): (f64, f64),
    is_dated: bool,
) -> std::result::Result<Distribution, nhpp_bayes::Error> {
    match from - forecast.end() {
        wait if is_dated && wait >= 0.0 => forecast.count_after(wait, until - from),
        _ => forecast.count_over(from, until),
    }
}

impl Choice {
    /// The model, its prior, and the prior's terms in words; or `None` for the default forecast.
    fn one_model(&self, log: &Log) -> Result<Option<(Model, Prior, Vec<String>)>> {
        self.check()?;
        match (&self.prior_from, &self.model) {
            (Some(saved), _) => self.following(saved, log).map(Some),
            (None, _) if self.another_system => {
                refuse!(option("another_system"), " needs ", give("prior_from"))
            }
            (None, Some(model)) => {
                let (prior, described) = self.stated_prior()?;
                Ok(Some((model.clone().try_into()?, prior, described)))
            }
            (None, None) if !self.fix.is_empty() => needs_model(option("fix")),
            (None, None)
                if self
                    .prior
                    .iter()
                    .any(|statement| statement.0 != Spec::Reference) =>
            {
                needs_model(option("prior"))
            }
            (None, None) => Ok(None),
        }
    }

    fn following(&self, saved: &Saved, log: &Log) -> Result<(Model, Prior, Vec<String>)> {
        saved.admit(log, self.another_system)?;
        let (name, earlier) = (saved.name(), saved.posterior.model());
        if let Some(model) = self
            .model
            .as_ref()
            .filter(|model| model.curve() != Some(earlier))
        {
            refuse!(
                format!("the posterior in {name} is of {earlier}, not of {model}; leave out "),
                option("model")
            );
        }
        let systems = log.failures().systems();
        let relation =
            match self.another_system || systems.iter().all(|system| system.start() == 0.0) {
                true => "taking this log as another system's",
                false => "on the same clock",
            };
        let described = vec![format!("the posterior in {name}, {relation}")];
        Ok((earlier.clone(), saved.posterior.to_prior(), described))
    }

    fn stated_prior(&self) -> Result<(Prior, Vec<String>)> {
        let bases = [Spec::Reference, Spec::LogUniform].map(Statement);
        let (mut prior, base) = match bases.each_ref().map(|base| self.prior.contains(base)) {
            [true, true] => refuse!(
                option("prior"),
                " is both reference and log-uniform; give one of them"
            ),
            [_, true] => (Prior::log_uniform(), "log-uniform"),
            [_, false] => (Prior::reference(), "reference"),
        };
        let mut described = vec![base.to_owned()];
        for statement in self
            .prior
            .iter()
            .filter(|statement| !bases.contains(statement))
        {
            prior = statement.0.add_to(prior);
            described.push(statement.to_string());
        }
        for (name, value) in self.fix.iter() {
            prior = prior.fix(name, *value);
            described.push(format!("{name}={value}"));
        }
        Ok((prior, described))
    }
}

fn needs_model<T>(what: impl Into<Text>) -> Result<T> {
    refuse!(
        what,
        " is about one model's parameters, and the default forecast combines several models; name one, as in ",
        catalogue::give_one().like("goel-okumoto")
    )
}
