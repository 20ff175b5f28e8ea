//! The values that several questions take, and the checks on them.

use std::fmt;
use std::marker::PhantomData;

use nhpp_io::Log;
use nhpp_models::engine::show;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::refusal::{Result, give, refuse};
use crate::text::{option, text};
use crate::{Refusal, Text};

/// The seed of whatever is random, unless one is given.
pub const SEED: u64 = 1;

/// The level of an interval, unless one is given.
pub const LEVEL: f64 = 0.9;

/// A number, or text that stands for one. For a time on a dated log's clock, the text may be a date.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a number, or a date such as \"2024-03-31\"")]
#[non_exhaustive]
pub enum Moment {
    /// The number itself.
    Number(f64),
    /// A number or a date, as it was typed.
    Text(String),
}

impl From<f64> for Moment {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Moment {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl Moment {
    /// The number that it stands for as the value of the option `key`. A date needs a `calendar`.
    pub(crate) fn number(&self, key: &str, calendar: Option<&Log>) -> Result<f64> {
        let text = match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text.clone(),
        };
        let number = match calendar {
            Some(log) => log.time_of(&text).map_err(Refusal::from),
            None => finite(&text),
        };
        number.map_err(|cause| Refusal {
            message: text![option(key), ": ", cause.message],
            ..cause
        })
    }
}

pub(crate) fn finite(text: &str) -> Result<f64> {
    match text.trim().parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ => refuse!(format!(
            "{text:?} is not a finite number; write it like 0.25 or 1.5e3"
        )),
    }
}

/// The value of the option `key`, without which there is no answer to `what`.
pub(crate) fn needed(what: &str, key: &str, value: Option<f64>) -> Result<f64> {
    match value {
        Some(value) => Ok(value),
        None => refuse!(format!("{what} needs "), give(key)),
    }
}

/// Refuses the value of the option `key` unless it is finite and above 0.
pub(crate) fn positive(key: &str, value: f64) -> Result<f64> {
    if !(value > 0.0 && value.is_finite()) {
        refuse!(
            option(key),
            format!(" is {}; it must be a finite number above 0", show(value))
        );
    }
    Ok(value)
}

/// Refuses if more than one of these options is given.
pub(crate) fn at_most_one(options: &[(&str, bool)]) -> Result<()> {
    let mut given = options.iter().filter(|(_, is_given)| *is_given);
    if let (Some((first, _)), Some((second, _))) = (given.next(), given.next()) {
        refuse!(
            option(first),
            " cannot be used with ",
            option(second),
            "; give one of them"
        );
    }
    Ok(())
}

/// The texts with `joint` between them.
pub(crate) fn joined(texts: impl IntoIterator<Item = impl Into<Text>>, joint: &str) -> Text {
    let texts = texts.into_iter().map(Into::into);
    texts
        .reduce(|all: Text, next| all.and(joint).and(next))
        .unwrap_or_default()
}

/// Values by name, in order. It serialises as a JSON object.
///
/// ```
/// let fixed = nhpp_answers::Named::from([("beta", 0.003)]);
/// assert_eq!((fixed.len(), fixed.get("beta")), (1, Some(&0.003)));
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Named<T>(Vec<(String, T)>);

impl<T> Named<T> {
    /// The value with this name.
    pub fn get(&self, name: &str) -> Option<&T> {
        self.iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
    }

    /// The names and their values.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// How many values it holds.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it holds nothing.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<T> Default for Named<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<N: Into<String>, T> FromIterator<(N, T)> for Named<T> {
    fn from_iter<I: IntoIterator<Item = (N, T)>>(entries: I) -> Self {
        let entries = entries.into_iter();
        Self(entries.map(|(name, value)| (name.into(), value)).collect())
    }
}

impl<N: Into<String>, T, const LENGTH: usize> From<[(N, T); LENGTH]> for Named<T> {
    fn from(entries: [(N, T); LENGTH]) -> Self {
        entries.into_iter().collect()
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        struct Entries<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
            type Value = Named<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("values by name, such as {\"beta\": 0.003}")
            }

            fn visit_map<M: MapAccess<'de>>(
                self,
                mut map: M,
            ) -> std::result::Result<Named<T>, M::Error> {
                std::iter::from_fn(|| map.next_entry::<String, T>().transpose()).collect()
            }
        }

        deserializer.deserialize_map(Entries(PhantomData))
    }
}
