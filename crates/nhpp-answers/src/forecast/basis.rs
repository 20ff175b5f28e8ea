//! What an answer says of the forecast that it rests on.

use nhpp_assess::Combined;
use nhpp_models::Model;
use serde::Serialize;

use crate::number::{chance, significant};
use crate::text::{option, text};
use crate::{Document, Mention};

/// What a forecast rests on: the `forecast` of an answer's JSON.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Basis {
    /// Which kind it is.
    #[serde(flatten)]
    pub kind: Kind,
    /// Its models, heaviest first.
    pub models: Vec<Weighted>,
    /// What a reader should be told.
    pub warnings: Vec<Warning>,
}

/// Which kind of forecast it is.
#[derive(Debug, Clone, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// The default forecast.
    #[non_exhaustive]
    Default {
        /// The log's variance about its closest curve, over a Poisson process's.
        dispersion: f64,
        /// How many failures count as one.
        burstiness: f64,
        /// The standard deviation of the rate's logarithm about its curve, as the age grows by a factor of e.
        wander: f64,
        /// The share by which the rate may differ from its estimate, however regular the log.
        rate_shift: f64,
    },
    /// One model, which is taken to be right.
    #[non_exhaustive]
    OneModel {
        /// The terms of its prior, in words.
        prior: Vec<String>,
    },
    /// One model with a history, which is taken to be right and is simulated.
    #[non_exhaustive]
    Simulated {
        /// How many futures were drawn.
        draws: usize,
        /// The seed that gave them.
        seed: u64,
    },
}

/// A model in a forecast.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Weighted {
    /// The model's name.
    pub model: String,
    /// Its share of the forecast.
    pub weight: f64,
}

/// A caution that goes with a forecast.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// A name for programs, such as `no-growth`.
    pub name: &'static str,
    /// A sentence or two for people.
    pub message: String,
    #[serde(skip)]
    source: Option<nhpp_assess::Warning>,
}

/// What an answer is about, which decides the warnings that people are shown. JSON has them all.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Topic {
    /// When a target is met, or when to release.
    Release,
    RemainingFaults,
    Other,
}

impl Topic {
    /// The curves disagree on whether faults run out for most logs, and intervals already allow for it.
    /// Said of every forecast, it would teach people to skip warnings.
    pub(crate) fn shows(self, warning: &nhpp_assess::Warning) -> bool {
        self == Self::RemainingFaults
            || !matches!(warning, nhpp_assess::Warning::FaultsMayNotRunOut { .. })
    }
}

impl Warning {
    pub(super) fn new(warning: &nhpp_assess::Warning) -> Self {
        Self {
            name: warning.name(),
            message: warning.to_string(),
            source: Some(*warning),
        }
    }
}

/// What the default forecast allows for on this log, as a sentence.
pub(crate) fn allowances(wander: f64, burstiness: f64) -> String {
    let factor = (wander * std::f64::consts::LN_2.sqrt()).exp();
    let bursts = match burstiness >= 1.5 {
        true => format!(", and for failures that come in bursts, about {burstiness:.1} at a time"),
        false => String::new(),
    };
    format!(
        "It allows for a rate that wanders from its curve, typically by a factor of {} while the log's length doubles{bursts}.",
        significant(factor, 2)
    )
}

impl Basis {
    pub(super) fn of_one(model: &Model, prior: Vec<String>) -> Self {
        Self {
            kind: Kind::OneModel { prior },
            models: vec![Weighted {
                model: model.to_string(),
                weight: 1.0,
            }],
            warnings: Vec::new(),
        }
    }

    /// `runaway` is the share of the futures that passed a limit on their failures, and that limit.
    pub(crate) fn of_simulation(
        model: nhpp_renewal::Model,
        draws: usize,
        seed: u64,
        (runaway, limit): (f64, u64),
    ) -> Self {
        let warning = (runaway >= 0.001).then(|| Warning {
            name: "runaway",
            message: format!(
                "In {} of the futures the gaps shrink without end, or the count passes {limit}. Those counts are taken as infinite.",
                chance(runaway)
            ),
            source: None,
        });
        Self {
            kind: Kind::Simulated { draws, seed },
            models: vec![Weighted {
                model: model.to_string(),
                weight: 1.0,
            }],
            warnings: warning.into_iter().collect(),
        }
    }

    pub(super) fn of_default(combined: &Combined) -> Self {
        let members = combined.members().iter();
        let warnings = combined.warnings().iter();
        Self {
            kind: Kind::Default {
                dispersion: combined.dispersion(),
                burstiness: combined.burstiness(),
                wander: combined.wander(),
                rate_shift: combined.rate_shift(),
            },
            models: members
                .map(|member| Weighted {
                    model: member.model().name().to_owned(),
                    weight: member.weight(),
                })
                .collect(),
            warnings: warnings.map(Warning::new).collect(),
        }
    }

    /// Writes an answer, and what it rests on. A log with no growth undoes any plan to release, so
    /// that warning then comes first.
    pub(crate) fn write(
        &self,
        page: &mut Document,
        topic: Topic,
        answer: impl FnOnce(&mut Document),
    ) {
        let shown = (self.warnings.iter())
            .filter(|warning| warning.source.is_none_or(|source| topic.shows(&source)));
        let leads = |warning: &Warning| {
            topic == Topic::Release
                && matches!(warning.source, Some(nhpp_assess::Warning::NoGrowth { .. }))
        };
        let warn = |page: &mut Document, first: bool| {
            for warning in shown.clone().filter(|warning| leads(warning) == first) {
                page.say(format!("Warning: {}", warning.message));
            }
        };
        warn(page, true);
        answer(page.gap());
        warn(page.gap(), false);
        page.gap();
        match &self.kind {
            Kind::Default {
                wander, burstiness, ..
            } => {
                let share =
                    |member: &Weighted| format!("{} {}", member.model, chance(member.weight));
                let shares: Vec<_> = self.models.iter().map(share).collect();
                page.say(format!(
                    "This is the default forecast. Its curves' weights are {}. {}",
                    shares.join(", "),
                    allowances(*wander, *burstiness)
                ));
            }
            Kind::Simulated { draws, seed } => {
                page.say(text![
                    format!(
                        "This takes {} to be right. It rests on {draws} simulated futures (seed {seed}), each with its own draw of the parameters. ",
                        self.models[0].model
                    ),
                    Mention::Question("backtest"),
                    " compares it with the default forecast on this log.",
                ]);
            }
            Kind::OneModel { prior } => {
                let (model, prior) = (&self.models[0].model, prior.join("; "));
                page.say(text![
                    format!("This takes {model} to be right (prior: {prior}). "),
                    "On real logs the default forecast, without ",
                    option("model"),
                    ", holds more often.",
                ]);
            }
        }
    }
}
