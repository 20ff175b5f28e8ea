//! How to read a log, stated by keyword.

use nhpp_io::Options;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::options::{Declaration, reading};
use crate::refusal::{Result, refuse};
use crate::text::option;

/// How to read a log, as an object whose keys are the `nhpp` command's options with `_` for `-`.
///
/// A value is text, a number, `true` or `false`, or a list of them for an option that can be repeated.
/// `null` is the same as leaving the key out. `unobserved` also takes a pair or a list of pairs, and
/// `where` an object from each column to the values to keep.
///
/// ```
/// use nhpp_answers::{ReadOptions, io};
///
/// let keywords: ReadOptions = serde_json::from_str(r#"{"end": 50, "where": {"type": "bug"}}"#)?;
/// let log = io::read_bytes(b"time,type\n3,bug\n9,story\n20,bug", &keywords.options()?)?;
/// assert_eq!((log.failures().count(), log.failures().end()), (2, 50.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct ReadOptions(pub(crate) Map<String, Value>);

impl ReadOptions {
    /// The reader's options.
    ///
    /// # Errors
    ///
    /// If there is no such option, or a value is not of its kind.
    pub fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        for (key, value) in &self.0 {
            let settings = settings(key, value)?;
            for (name, value) in &settings {
                options = options.with(name, value)?;
            }
            let is_single = |own: &Declaration| own.key == key && !own.repeats;
            if settings.len() > 1 && reading().iter().any(is_single) {
                refuse!(
                    option(key),
                    format!(" takes one value, and has {}", settings.len())
                );
            }
        }
        Ok(options)
    }
}

/// The calls of [`Options::with`] that one key stands for.
fn settings<'a>(key: &'a str, value: &Value) -> Result<Vec<(&'a str, String)>> {
    let is_pair = |items: &[Value]| {
        let is_time = |item: &Value| {
            item.is_number() || item.as_str().is_some_and(|text| !text.contains(','))
        };
        items.len() == 2 && items.iter().all(is_time)
    };
    Ok(match (key, value) {
        (_, Value::Null) | ("no_gaps", Value::Bool(false)) => Vec::new(),
        ("no_gaps", Value::Bool(true)) => vec![("gaps", "false".into())],
        ("unobserved", Value::Array(items)) if is_pair(items) => {
            let (from, to) = (word(key, &items[0])?, word(key, &items[1])?);
            vec![(key, format!("{from},{to}"))]
        }
        ("where", Value::Object(columns)) => {
            let mut conditions = Vec::new();
            for (column, kept) in columns {
                let kept = kept
                    .as_array()
                    .map_or(std::slice::from_ref(kept), Vec::as_slice);
                if kept.is_empty() {
                    refuse!(
                        option(key),
                        format!(
                            " lists no value of {column:?}, so it would keep no row; give one or more"
                        )
                    );
                }
                for value in kept {
                    conditions.push((key, format!("{column}={}", word(key, value)?)));
                }
            }
            conditions
        }
        (_, Value::Array(items)) => {
            let each = items.iter().map(|item| settings(key, item));
            each.collect::<Result<Vec<_>>>()?.concat()
        }
        _ => vec![(key, word(key, value)?)],
    })
}

/// One value as the reader takes it. A number is written so that it reads back to the same bits.
fn word(key: &str, value: &Value) -> Result<String> {
    Ok(match value {
        Value::String(text) => text.clone(),
        Value::Bool(switch) => switch.to_string(),
        // A float's own form has no ".0", so 3.0 serves as a count and matches the code 3.
        Value::Number(number) => match number.as_f64().filter(|_| number.is_f64()) {
            Some(float) => float.to_string(),
            None => number.to_string(),
        },
        other => refuse!(
            option(key),
            format!(" cannot be {other}; give text or a number")
        ),
    })
}
