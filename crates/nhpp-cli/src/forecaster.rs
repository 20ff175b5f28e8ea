//! What a forecast rests on: the default combination of models, or one model and a prior.

use std::path::PathBuf;

use nhpp_assess::Combined;
use nhpp_bayes::{Forecast, Posterior, Prior};
use nhpp_io::Log;
use nhpp_models::Model;
use serde::Serialize;

use crate::input::Input;
use crate::number::chance;
use crate::page::Page;
use crate::prior::Spec;
use crate::refusal::{Result, refuse};
use crate::values::{self, ModelName};
use crate::{progress, saved};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Model and prior")]
pub struct Choice {
    /// Take this model to be right [default: several combined, which holds better on real logs]
    #[arg(long, value_name = "NAME", value_parser = ModelName, hide_possible_values = true)]
    model: Option<Model>,

    /// Take a parameter as known (repeatable)
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::assignment)]
    fix: Vec<(String, f64)>,

    /// reference, log-uniform, NAME=gamma:SHAPE,RATE, NAME=inverse-gamma:SHAPE,SCALE, or
    /// "about 120 faults, surely 60 to 250" (repeatable) [default: reference]
    #[arg(long, value_name = "SPEC", value_parser = Spec::parse)]
    prior: Vec<Spec>,

    /// Start from the posterior of an earlier phase, whose failures this log must not repeat
    #[arg(long, value_name = "FILE", conflicts_with_all = ["fix", "prior"])]
    prior_from: Option<PathBuf>,

    /// This log is of another system than --prior-from's, whatever its dates and times
    #[arg(long, requires = "prior_from")]
    another_system: bool,

    /// Save the posterior, for --prior-from
    #[arg(long, value_name = "FILE")]
    save_posterior: Option<PathBuf>,
}

#[derive(Debug)]
pub struct Forecaster {
    pub forecast: Forecast,
    /// `None` for the default forecast.
    posterior: Option<Posterior>,
    pub basis: Basis,
}

/// The `forecast` of the JSON.
#[derive(Debug, Serialize)]
pub struct Basis {
    #[serde(flatten)]
    kind: Kind,
    models: Vec<Weighted>,
    warnings: Vec<Warning>,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum Kind {
    Default { dispersion: f64, rate_shift: f64 },
    OneModel { prior: Vec<String> },
}

#[derive(Debug, Serialize)]
struct Weighted {
    /// A model's name, or [`TAIL`].
    model: String,
    weight: f64,
}

const TAIL: &str = "tail";

#[derive(Debug, Serialize)]
struct Warning {
    name: &'static str,
    message: String,
    #[serde(skip)]
    undoes_plans: bool,
}

impl Choice {
    /// Reads the log and makes the forecast.
    pub fn load(&self, input: &Input) -> Result<(Log, Forecaster)> {
        self.save_posterior
            .iter()
            .try_for_each(|path| input.protect_from(path))?;
        let log = input.load()?;
        let forecaster = progress::during("Forecasting", || self.forecaster(&log))?;
        Ok((log, forecaster))
    }

    /// Writes the posterior if that was asked for. It comes last, so that a refusal changes no file.
    pub fn save(&self, forecaster: &Forecaster, log: &Log) -> Result<()> {
        match &self.save_posterior {
            Some(path) => saved::save(path, forecaster.posterior("--save-posterior")?, log),
            None => Ok(()),
        }
    }

    fn forecaster(&self, log: &Log) -> Result<Forecaster> {
        let (model, prior, described) = match (&self.prior_from, &self.model) {
            (Some(path), model) => {
                let earlier = saved::load(path, log, self.another_system)?;
                if let Some(model) = model.as_ref().filter(|model| *model != earlier.model()) {
                    refuse!(
                        "the posterior in {path:?} is of {}, not of {model}; leave out --model",
                        earlier.model()
                    );
                }
                let systems = log.failures().systems();
                let relation = match self.another_system
                    || systems.iter().all(|system| system.start() == 0.0)
                {
                    true => "taking this log as another system's",
                    false => "on the same clock",
                };
                (
                    earlier.model().clone(),
                    earlier.to_prior(),
                    vec![format!("the posterior in {path:?}, {relation}")],
                )
            }
            (None, Some(model)) => {
                let (prior, described) = self.prior()?;
                (model.clone(), prior, described)
            }
            (None, None) if !self.fix.is_empty() => return needs_model("--fix"),
            (None, None) if self.prior.iter().any(|spec| *spec != Spec::Reference) => {
                return needs_model("--prior");
            }
            (None, None) => return Ok(Forecaster::combined(&Combined::new(log.failures())?)),
        };
        let posterior = Posterior::new(&model, log.failures(), prior)?;
        Ok(Forecaster {
            forecast: posterior.forecast().clone(),
            posterior: Some(posterior),
            basis: Basis {
                kind: Kind::OneModel { prior: described },
                models: vec![Weighted {
                    model: model.to_string(),
                    weight: 1.0,
                }],
                warnings: Vec::new(),
            },
        })
    }

    /// The prior, and its terms in words.
    fn prior(&self) -> Result<(Prior, Vec<String>)> {
        let (mut prior, base) = match [Spec::Reference, Spec::LogUniform]
            .map(|base| self.prior.contains(&base))
        {
            [true, true] => refuse!("--prior is both reference and log-uniform; give one of them"),
            [_, true] => (Prior::log_uniform(), "log-uniform"),
            [_, false] => (Prior::reference(), "reference"),
        };
        let mut described = vec![base.to_owned()];
        for spec in &self.prior {
            prior = spec.add_to(prior);
            described.extend(spec.statement());
        }
        for (name, value) in &self.fix {
            prior = prior.fix(name, *value);
            described.push(format!("{name}={value}"));
        }
        Ok((prior, described))
    }
}

fn needs_model<T>(what: &str) -> Result<T> {
    refuse!(
        "{what} is about one model's parameters, and the default forecast combines several models; \
         name one, as in --model goel-okumoto"
    )
}

impl Forecaster {
    fn combined(combined: &Combined) -> Self {
        let members = combined.members().iter();
        let warnings = combined.warnings().iter();
        Self {
            forecast: Forecast::clone(combined),
            posterior: None,
            basis: Basis {
                kind: Kind::Default {
                    dispersion: combined.dispersion(),
                    rate_shift: combined.rate_shift(),
                },
                models: members
                    .map(|member| Weighted {
                        model: if member.is_tail() {
                            TAIL
                        } else {
                            member.model().name()
                        }
                        .to_owned(),
                        weight: member.weight(),
                    })
                    .collect(),
                warnings: warnings
                    .map(|warning| Warning {
                        name: warning.name(),
                        message: warning.to_string(),
                        undoes_plans: matches!(warning, nhpp_assess::Warning::NoGrowth { .. }),
                    })
                    .collect(),
            },
        }
    }

    /// The one model's posterior, which `what` needs.
    pub fn posterior(&self, what: &str) -> Result<&Posterior> {
        self.posterior
            .as_ref()
            .map_or_else(|| needs_model(what), Ok)
    }
}

impl Basis {
    /// Writes an answer, and what it rests on. A log with no growth undoes any plan to release, so
    /// that warning then comes first.
    pub fn write(&self, page: &mut Page, is_plan: bool, answer: impl FnOnce(&mut Page)) {
        let warn = |page: &mut Page, first: bool| {
            for warning in self
                .warnings
                .iter()
                .filter(|warning| (is_plan && warning.undoes_plans) == first)
            {
                page.say(format!("Warning: {}", warning.message));
            }
        };
        warn(page, true);
        answer(page.gap());
        warn(page.gap(), false);
        page.gap();
        match &self.kind {
            Kind::Default {
                dispersion,
                rate_shift,
            } => {
                let share = |member: &Weighted| match member.model == TAIL {
                    true => format!(
                        "a slow fall fitted to the last quarter {}",
                        chance(member.weight)
                    ),
                    false => format!("{} {}", member.model, chance(member.weight)),
                };
                let shares: Vec<_> = self.models.iter().map(share).collect();
                let scatter = match *dispersion > 1.05 {
                    true => format!(
                        ", and for a log with {dispersion:.1} times the variance of a Poisson process"
                    ),
                    false => String::new(),
                };
                page.say(format!(
                    "This is the default forecast. Its weights are {}. It allows for a future rate that \
                     differs from these models' by about {:.0}%{scatter}.",
                    shares.join(", "),
                    100.0 * rate_shift
                ));
            }
            Kind::OneModel { prior } => {
                page.say(format!(
                    "This takes {} to be right (prior: {}). On real logs the default forecast, without \
                     --model, holds more often.",
                    self.models[0].model,
                    prior.join("; ")
                ));
            }
        }
    }
}
