//! Which models are there? Their list, their names, and what the questions that take several share.

mod any;

use nhpp_models::{Model, Parameter};
use serde::Serialize;
use serde_json::Value;

pub use self::any::{AnyModel, Family};
use crate::document::Column::Words;
use crate::options::{Item, Kind};
use crate::refusal::{Result, give};
use crate::{Answer, Document, Refusal, Remedy};

/// The built-in model with this name, or a refusal that offers the nearest.
fn named(name: &str) -> Result<AnyModel> {
    if let Ok(model) = name.parse() {
        return Ok(AnyModel::History(model));
    }
    let curve = Model::named(name).map(AnyModel::Curve);
    curve.map_err(|_| match nearest_model(name) {
        Some(near) => Refusal::new(format!("there is no model {name:?}; did you mean {near}?"))
            .with(give("model").value(near)),
        None => {
            let known: Vec<_> = names().collect();
            Refusal::new(format!(
                "there is no model {name:?}; the models are {}",
                known.join(", ")
            ))
            .with(give("model").among(known))
        }
    })
}

/// The names of all built-in models.
pub fn names() -> impl Iterator<Item = &'static str> {
    let history = nhpp_renewal::Model::all().iter().map(|model| model.name());
    Model::all().iter().map(Model::name).chain(history)
}

/// Advises naming a model.
pub(crate) fn give_one() -> Remedy {
    give("model").among(Model::all())
}

/// What the literature and other tools call some of the models.
const ALSO_KNOWN_AS: [(&str, &[&str]); 12] = [
    ("binomial-rayleigh", &["schick-wolverton"]),
    ("cox-lewis", &["log-linear"]),
    ("delayed-s-shaped", &["yamada", "dss"]),
    ("geometric", &["moranda", "gm"]),
    ("goel-okumoto", &["go", "exp", "exponential", "musa-basic"]),
    ("homogeneous", &["hpp", "constant", "poisson"]),
    ("jelinski-moranda", &["jm"]),
    ("kijima-1", &["kijima-i", "grp", "general-renewal"]),
    ("littlewood-verrall", &["lv"]),
    ("musa-okumoto", &["mo", "logarithmic"]),
    ("pareto", &["lomax"]),
    (
        "power-law",
        &["crow-amsaa", "crow", "amsaa", "duane", "plp"],
    ),
];

fn nearest_model(text: &str) -> Option<&'static str> {
    let text = text.to_lowercase().replace(['_', ' ', '–'], "-");
    let own = names().map(|name| (name, name));
    let others = ALSO_KNOWN_AS
        .iter()
        .flat_map(|&(name, others)| others.iter().map(move |&other| (name, other)));
    own.chain(others)
        .map(|(name, spelling)| (name, strsim::jaro_winkler(&text, spelling)))
        .filter(|&(_, likeness)| likeness > 0.82)
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(name, _)| name)
}

impl Item for AnyModel {
    fn kind() -> Kind {
        Kind::Model
    }

    fn read(value: Value) -> Result<Self> {
        named(&String::read(value)?)
    }
}

impl Item for Model {
    fn kind() -> Kind {
        Kind::Model
    }

    fn read(value: Value) -> Result<Self> {
        AnyModel::read(value)?.try_into()
    }
}

/// The models in the order given, each once.
pub(crate) fn distinct<T: Clone + PartialEq>(models: &[T]) -> Vec<T> {
    let mut distinct = Vec::new();
    for model in models {
        if !distinct.contains(model) {
            distinct.push(model.clone());
        }
    }
    distinct
}

/// The usual difference in AIC below which a log does not choose between two models.
pub(crate) const CLOSE_AIC: f64 = 2.0;

/// How many models come close to the first, given each one's ΔAIC, best first.
pub(crate) fn rivals(delta_aics: impl Iterator<Item = Option<f64>>) -> usize {
    // A model whose one extra parameter gains nothing has a ΔAIC of exactly 2. Rounding, which
    // differs by platform, must not make it a rival.
    const ROUNDING: f64 = 1e-6;
    delta_aics
        .skip(1)
        .flatten()
        .filter(|&delta| delta < CLOSE_AIC - ROUNDING)
        .count()
}

/// A model that gave no answer, beside others that did.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Refused {
    /// The model.
    pub model: AnyModel,
    /// Why it gave none.
    pub reason: String,
}

impl Refused {
    pub(crate) fn new(model: impl Into<AnyModel>, reason: impl ToString) -> Self {
        Self {
            model: model.into(),
            reason: reason.to_string(),
        }
    }
}

/// The built-in models. It needs no question: its `default()` is the answer.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Catalogue {
    /// The growth curves, which a question that names no model takes.
    pub models: Vec<Entry>,
    /// The models with a history, which are taken only when named.
    pub history_models: Vec<Entry>,
}

/// A model in the [`Catalogue`].
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Entry {
    /// The name that questions take.
    pub name: &'static str,
    /// Its family.
    pub family: Family,
    /// Whether its faults always run out.
    pub finite: bool,
    /// Its mean function or intensity.
    pub formula: &'static str,
    /// The names of its parameters.
    pub parameters: Vec<&'static str>,
}

impl Default for Catalogue {
    fn default() -> Self {
        let entry = |model: &'static Model| Entry {
            name: model.name(),
            family: Family::of(model),
            finite: model.is_finite(),
            formula: model.description(),
            parameters: model.parameters().iter().map(Parameter::name).collect(),
        };
        let with_history = nhpp_renewal::Model::all().iter().map(|model| Entry {
            name: model.name(),
            family: Family::History,
            finite: false,
            formula: model.formula(),
            parameters: model.parameters().to_vec(),
        });
        Self {
            models: Model::all().iter().map(entry).collect(),
            history_models: with_history.collect(),
        }
    }
}

impl Answer for Catalogue {
    fn write(&self, page: &mut Document) {
        page.say("m(t) is the expected number of failures by time t, and λ(t) is the intensity.");
        for (title, family, finite) in [
            (
                "Poisson processes whose faults run out:",
                Family::POISSON,
                true,
            ),
            (
                "Poisson processes whose failures can go on for ever:",
                Family::POISSON,
                false,
            ),
            (
                "Binomial models, with a fixed number of faults:",
                Family::BINOMIAL,
                true,
            ),
            (
                "Models with a history, for exact times and only when named. Gap i ends in failure i, and x is the time since the last:",
                Family::History,
                false,
            ),
        ] {
            let rows = (self.models.iter().chain(&self.history_models))
                .filter(|entry| (entry.family, entry.finite) == (family, finite))
                .map(|entry| {
                    vec![
                        entry.name.into(),
                        entry.parameters.join(", "),
                        entry.formula.into(),
                    ]
                });
            page.gap().say(title).table(
                &[("model", Words), ("parameters", Words), ("formula", Words)],
                rows,
            );
        }
    }
}
