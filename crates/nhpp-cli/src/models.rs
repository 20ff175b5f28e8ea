//! `nhpp models`, and what the commands that take several models share.

use nhpp_models::{Model, Parameter};
use serde::Serialize;

use crate::output::Answer;
use crate::page::Page;
use crate::values::ModelName;

/// A repeatable `--model`, to which each command gives its own help.
#[derive(Debug, clap::Args)]
pub struct Chosen {
    #[arg(long, value_name = "NAME", value_parser = ModelName, value_delimiter = ',', hide_possible_values = true)]
    model: Vec<Model>,
}

impl Chosen {
    /// The models in the order given, each once, or `None` if none was named.
    pub fn distinct(&self) -> Option<Vec<Model>> {
        let mut distinct = Vec::new();
        for model in &self.model {
            if !distinct.contains(model) {
                distinct.push(model.clone());
            }
        }
        Some(distinct).filter(|models| !models.is_empty())
    }
}

/// Whether a model's likelihood is of a Poisson process, or of a fixed number of faults.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Family {
    Poisson,
    Binomial,
}

impl Family {
    pub fn of(model: &Model) -> Self {
        if model.is_poisson() {
            Self::Poisson
        } else {
            Self::Binomial
        }
    }
}

/// A model that gave no answer, beside others that did.
#[derive(Debug, Serialize)]
pub struct Refused {
    pub model: Model,
    pub reason: String,
}

impl Refused {
    pub fn new(model: &Model, reason: impl ToString) -> Self {
        Self {
            model: model.clone(),
            reason: reason.to_string(),
        }
    }
}

#[derive(Debug, Serialize)]
pub struct Catalogue {
    models: Vec<Entry>,
}

#[derive(Debug, Serialize)]
struct Entry {
    name: &'static str,
    family: Family,
    finite: bool,
    formula: &'static str,
    parameters: Vec<&'static str>,
}

impl Catalogue {
    pub fn new() -> Self {
        let entry = |model: &'static Model| Entry {
            name: model.name(),
            family: Family::of(model),
            finite: model.is_finite(),
            formula: model.description(),
            parameters: model.parameters().iter().map(Parameter::name).collect(),
        };
        Self {
            models: Model::all().iter().map(entry).collect(),
        }
    }
}

impl Answer for Catalogue {
    fn write(&self, page: &mut Page) {
        page.say("m(t) is the expected number of failures by time t, and λ(t) is the intensity.");
        for (title, family, finite) in [
            (
                "Poisson processes whose faults run out:",
                Family::Poisson,
                true,
            ),
            (
                "Poisson processes whose failures can go on for ever:",
                Family::Poisson,
                false,
            ),
            (
                "Binomial models, with a fixed number of faults:",
                Family::Binomial,
                true,
            ),
        ] {
            let rows = (self.models.iter())
                .filter(|entry| (entry.family, entry.finite) == (family, finite))
                .map(|entry| {
                    vec![
                        entry.name.into(),
                        entry.parameters.join(", "),
                        entry.formula.into(),
                    ]
                });
            page.gap()
                .say(title)
                .table(&["<model", "<parameters", "<formula"], rows);
        }
    }
}
