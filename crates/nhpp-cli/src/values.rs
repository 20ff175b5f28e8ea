//! Parsers for the values of options that several commands share.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, TypedValueParser};
use nhpp_io::Log;
use nhpp_models::Model;

use crate::refusal::Refusal;

/// The seed of whatever is random, unless one is given.
pub const SEED: u64 = 1;

/// The level of an interval, unless one is given.
pub const LEVEL: f64 = 0.9;

/// A finite number.
pub fn finite(text: &str) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|x: &f64| x.is_finite());
    number.ok_or_else(|| format!("{text:?} is not a finite number; write it like 0.25 or 1.5e3"))
}

/// A finite number above 0.
pub fn positive(text: &str) -> Result<f64, String> {
    let number = Some(finite(text)?).filter(|&number| number > 0.0);
    number.ok_or_else(|| "it must be above 0".to_owned())
}

/// A whole number from 1.
pub fn count(text: &str) -> Result<u64, String> {
    let count = text.trim().parse().ok().filter(|&count| count > 0);
    count.ok_or_else(|| "it must be a whole number, 1 or more".to_owned())
}

/// A probability strictly between 0 and 1.
pub fn level(text: &str) -> Result<f64, String> {
    let level = finite(text).ok().filter(|&p| p > 0.0 && p < 1.0);
    level.ok_or_else(|| "it must lie between 0 and 1, such as 0.9 for 90%".to_owned())
}

/// The number that the text of an `option` stands for. With a `calendar`, it may be a date.
pub fn moment(option: &str, text: &str, calendar: Option<&Log>) -> Result<f64, Refusal> {
    let value = match calendar {
        Some(log) => log.time_of(text).map_err(|error| error.to_string()),
        None => finite(text),
    };
    value.map_err(|cause| Refusal::new(format!("{option}: {cause}")))
}

/// `NAME=VALUE`.
pub fn assignment(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text
        .split_once('=')
        .ok_or("it has no '='; write NAME=VALUE, such as beta=0.003")?;
    Ok((name.trim().to_owned(), finite(value)?))
}

/// A model's name. Shells complete it, and a wrong one is answered with the nearest.
#[derive(Debug, Clone, Copy)]
pub struct ModelName;

impl TypedValueParser for ModelName {
    type Value = Model;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Model, clap::Error> {
        model.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let names = Model::all().iter().map(Model::name);
        Some(Box::new(names.map(PossibleValue::new)))
    }
}

/// What the literature and other tools call some of the models.
const ALSO_KNOWN_AS: [(&str, &[&str]); 9] = [
    ("binomial-rayleigh", &["schick-wolverton"]),
    ("cox-lewis", &["log-linear"]),
    ("delayed-s-shaped", &["yamada", "dss"]),
    ("goel-okumoto", &["go", "exp", "exponential", "musa-basic"]),
    ("homogeneous", &["hpp", "constant", "poisson"]),
    ("jelinski-moranda", &["jm"]),
    ("musa-okumoto", &["mo", "logarithmic"]),
    ("pareto", &["lomax"]),
    (
        "power-law",
        &["crow-amsaa", "crow", "amsaa", "duane", "plp"],
    ),
];

fn model(text: &str) -> Result<Model, String> {
    Model::named(text).map_err(|unknown| match nearest_model(text) {
        Some(name) => format!("there is no such model; did you mean {name}?"),
        None => unknown.to_string(),
    })
}

fn nearest_model(text: &str) -> Option<&'static str> {
    let text = text.to_lowercase().replace(['_', ' ', '–'], "-");
    let own = Model::all()
        .iter()
        .map(|model| (model.name(), model.name()));
    let others = ALSO_KNOWN_AS
        .iter()
        .flat_map(|&(name, others)| others.iter().map(move |&other| (name, other)));
    own.chain(others)
        .map(|(name, spelling)| (name, strsim::jaro_winkler(&text, spelling)))
        .filter(|&(_, likeness)| likeness > 0.82)
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(name, _)| name)
}
