//! The options that a refusal or another reading offers, as data and in words.

use std::fmt;

use serde::Serialize;

use crate::message::{Key, Message};
use crate::quote::{QUOTED_CHARS, listed, printable, quoted};

/// An option that gets past a refusal, or chooses a reading. `Display` words it for the `nhpp` command.
///
/// ```
/// use nhpp_io::{Options, read_bytes};
///
/// let file = b"week,north,south\n1,9,4\n2,6,5\n3,4,1";
/// let error = read_bytes(file, &Options::default()).unwrap_err();
/// assert_eq!(error.problem(), "the column \"north\" may hold counts of failures");
///
/// let remedy = &error.remedies()[0];
/// assert_eq!((&*remedy.option, &*remedy.values[0]), ("count_column", "north"));
/// let options = Options::default().with(&remedy.option, &remedy.values[0])?;
/// assert_eq!(read_bytes(file, &options)?.failures().count(), 19);
/// # Ok::<(), nhpp_io::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Remedy {
    /// The option's name in [`Options::with`](crate::Options::with), such as `count_column`.
    pub option: String,
    /// Values of which to choose one. It is empty if only the user can know the value.
    pub values: Vec<String>,
    /// When to choose it, or what it does: `if each row is one failure`. It may be empty.
    pub when: String,
    #[serde(skip)]
    pub(crate) key: Key,
    /// `when`, with any option in it as data.
    #[serde(skip)]
    pub(crate) hint: Message,
}

/// The remedy of giving an option one of some values.
pub(crate) fn give(
    key: Key,
    values: impl IntoIterator<Item = impl ToString>,
    when: impl Into<String>,
) -> Remedy {
    let values = values.into_iter().map(|value| value.to_string());
    let when = Message::new(&when.into());
    let (option, values) = match key.name {
        "gaps" | "no_gaps" => ("gaps", vec![(key.name == "gaps").to_string()]),
        _ => (key.name, values.collect()),
    };
    Remedy {
        option: option.to_owned(),
        values,
        when: when.to_string(),
        hint: when,
        key,
    }
}

/// The remedy of giving an option that takes no value, or one that only the user knows.
pub(crate) fn state(key: Key, when: impl Into<String>) -> Remedy {
    give(key, [""; 0], when)
}

impl Remedy {
    /// It in words, with the option as data.
    pub fn message(&self) -> Message {
        Message::new(&self.template())
    }

    pub(crate) fn template(&self) -> String {
        let key = self.key;
        let is_users_text = ["_column", "_event", "sheet"]
            .iter()
            .any(|kind| key.name.contains(kind));
        let values = match &self.values[..] {
            _ if self.option == "gaps" => String::new(),
            [] => String::new(),
            // In double quotes, a shell would expand the `!` of `!=`.
            [only] if key.name == "where" => format!(" '{}'", printable(only, QUOTED_CHARS)),
            [only] if is_users_text && only.parse::<i64>().is_err() => format!(" {}", quoted(only)),
            several @ [_, _, ..] if is_users_text || key.name == "where" => {
                format!(" one of {}", listed(several, 30))
            }
            keywords => format!(" {}", keywords.join(" or ")),
        };
        let space = if self.when.is_empty() { "" } else { " " };
        format!("{key}{values}{space}{}", self.hint.template())
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

/// A problem followed by its remedies.
pub(crate) fn sentence(problem: &str, remedies: &[Remedy]) -> Message {
    let advice: Vec<String> = remedies.iter().map(Remedy::template).collect();
    // A problem that ends in advice of its own, such as "; correct it", is the first alternative.
    let joint = match problem.split('"').step_by(2).any(|own| own.contains("; ")) {
        _ if advice.is_empty() => "",
        true => ", or give ",
        false => "; give ",
    };
    Message::new(&format!("{problem}{joint}{}", advice.join(", or ")))
}
