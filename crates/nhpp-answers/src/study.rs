//! A study: options kept in a TOML file, with the outline of the export that they were settled on.

use std::collections::BTreeMap;

use nhpp_io::{Options, Outline};
use serde::Serialize;
use serde_json::{Map, Value};
use toml::Table;

use crate::options::{self, Declaration, Kind, Listed};
use crate::refusal::{Result, refuse};
use crate::text::{option, text};
use crate::{Refusal, Text};

const VERSION: u32 = 1;

const PREAMBLE: &str = "# A study for nhpp. The keys are its options, with _ for -.\n\
    # [options] is for every question that has them, and a table such as [report] is for that one alone.\n\n";

#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct Study {
    version: u32,
    /// For every question that has them.
    options: Table,
    /// For one question each, by its name.
    #[serde(flatten)]
    questions: BTreeMap<String, Table>,
    /// What the log's file looked like.
    pub file: Option<Outline>,
}

impl Study {
    /// Reads the value of the option `study`, and checks its keys against the `questions` that there are.
    pub fn read(value: &Value, questions: &[Listed]) -> Result<Self> {
        let Some((text, name)) = options::file(value) else {
            refuse!(
                option("study"),
                " needs the \"name\" and the \"text\" of a file"
            );
        };
        let read = Self::parse(text).and_then(|study| study.check(questions).map(|()| study));
        read.map_err(|cause| {
            Refusal::new(text![format!("cannot use {name:?} as a study: "), cause])
        })
    }

    fn parse(text: &str) -> std::result::Result<Self, Text> {
        let text = text.trim_start_matches('\u{feff}');
        let refused = |cause: toml::de::Error| {
            let before = cause.span().and_then(|span| text.get(..span.start));
            let line = before.map(|before| format!("line {}: ", before.split('\n').count()));
            let cause = format!("{}{}", line.unwrap_or_default(), cause.message());
            text![
                cause,
                "; correct it, or give a file that ",
                option("save_study"),
                " wrote"
            ]
        };
        // The version comes first, as a later one may have any form.
        let mut table: Table = text.parse().map_err(refused)?;
        match table.remove("version").and_then(|own| own.as_integer()) {
            Some(1) => {}
            Some(later @ 2..) => {
                return Err(format!(
                    "it is of version {later}, from a later release; upgrade nhpp"
                )
                .into());
            }
            _ => return Err(format!("it must begin with the line \"version = {VERSION}\"").into()),
        }
        let mut study = Self::default();
        for (name, value) in table {
            match (name.as_str(), value) {
                ("file", value) => study.file = Some(value.try_into().map_err(refused)?),
                ("options", toml::Value::Table(options)) => study.options = options,
                (_, toml::Value::Table(options)) => drop(study.questions.insert(name, options)),
                _ => return Err(format!("{name:?} is in no table; put it below [options]").into()),
            }
        }
        Ok(study)
    }

    /// A misspelt key would otherwise be passed over as another question's.
    fn check(&self, questions: &[Listed]) -> std::result::Result<(), Text> {
        let mut tables = vec![("options", &self.options, questions)];
        for (name, table) in &self.questions {
            let Some(question) = questions.iter().find(|own| own.name == name) else {
                return Err(
                    format!("there is no question {name:?}; correct the table's name").into(),
                );
            };
            tables.push((name, table, std::slice::from_ref(question)));
        }
        for (name, table, questions) in tables {
            for key in table.keys() {
                match questions.iter().find_map(|own| own.option(key)) {
                    None => {
                        return Err(
                            format!("there is no option {key:?} for [{name}]; correct it").into(),
                        );
                    }
                    Some(own) if own.kind == Kind::Saved => {
                        return Err(text![
                            "a study names no other file; give ",
                            option(key),
                            " beside it"
                        ]);
                    }
                    Some(_) => {}
                }
            }
        }
        Ok(())
    }

    /// Its options for `question`, less those that are `given` and those that the given ones exclude.
    pub fn options(&self, question: &Listed, given: &Map<String, Value>) -> Map<String, Value> {
        let is_reading = |key: &str| options::reading().iter().any(|own| own.key == key);
        // The end of a simulation, say, is not that of the study's log.
        let is_taken = |key: &str| match is_reading(key) {
            true => !question.reading().is_empty(),
            false => question.option(key).is_some(),
        };
        let excludes = |one: &str, other: &str| {
            question
                .option(one)
                .is_some_and(|own| own.excludes.contains(&other))
        };
        let clash =
            |one: &str, other: &str| one == other || excludes(one, other) || excludes(other, one);
        let own = || self.questions.get(question.name).into_iter().flatten();
        let common = (self.options.iter())
            .filter(|(key, _)| is_taken(key) && !own().any(|(other, _)| clash(key, other)));
        (own().chain(common))
            .filter(|(key, _)| !given.keys().any(|other| clash(key, other)))
            .map(|(key, value)| (key.clone(), json(value)))
            .collect()
    }

    /// The text of this study, with `reading` as its options of reading and with this outline.
    pub fn written(mut self, reading: &Options, file: Outline) -> Result<String> {
        for option in options::reading() {
            self.options.remove(option.key);
            let settings = reading
                .settings()
                .into_iter()
                .filter(|own| own.0 == option.key);
            let mut values: Vec<_> = settings.map(|(_, text)| typed(option, text)).collect();
            let value = match option.repeats {
                true => (!values.is_empty()).then_some(values.into()),
                false => values.pop(),
            };
            self.options
                .extend(value.map(|value| (option.key.to_owned(), value)));
        }
        (self.version, self.file) = (VERSION, Some(file));
        let text = toml::to_string(&self).map_err(|cause| Refusal::new(cause.to_string()))?;
        Ok(PREAMBLE.to_owned() + &text)
    }
}

/// A value as a person would write it in TOML, if the reader would take that for the same text.
fn typed(option: &Declaration, text: String) -> toml::Value {
    let bare = match option.kind {
        Kind::Switch | Kind::Number(_) | Kind::Whole(_) | Kind::Moment => {
            text.parse::<toml::Value>().ok()
        }
        _ => None,
    };
    let is_plain = |own: &toml::Value| own.is_bool() || own.is_integer() || own.is_float();
    let bare = bare.filter(|own| is_plain(own) && json(own).to_string().eq(&text));
    bare.unwrap_or_else(|| text.into())
}

fn json(value: &toml::Value) -> Value {
    use toml::Value::*;
    match value {
        String(text) => text.as_str().into(),
        Integer(number) => (*number).into(),
        Float(number) if number.is_finite() => (*number).into(),
        Boolean(switch) => (*switch).into(),
        // JSON has no NaN, which would become `null` and so be left out in silence.
        Float(number) => number.to_string().into(),
        Datetime(date) => date.to_string().into(),
        Array(items) => items.iter().map(json).collect(),
        Table(entries) => (entries.iter().map(|(key, own)| (key.clone(), json(own)))).collect(),
    }
}
