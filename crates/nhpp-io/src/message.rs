//! Sentences in which each option is data, for a front end to spell in its own way.

use std::fmt;

use serde::{Serialize, Serializer};

/// A sentence or two. It displays and serialises with each option as the `nhpp` command's flag.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Message(Vec<Part>);

/// A piece of a [`Message`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// Words, in which any text from the file is quoted and safe to print.
    Words(String),
    /// An option, by its name in [`Options::with`](crate::Options::with), or `no_gaps`.
    Option(String),
}

/// An option, as the template of a message names it: `format!("give {END}")`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Key {
    pub name: &'static str,
    pub flag: &'static str,
}

/// Sets a key off from the words in a template. Quoting escapes it, so no file can supply one.
const MARK: char = '\u{1}';

impl Key {
    pub const fn new(name: &'static str, flag: &'static str) -> Self {
        Self { name, flag }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{MARK}{}{MARK}", self.name)
    }
}

impl Message {
    /// From a template that has been filled in.
    pub(crate) fn new(template: &str) -> Self {
        let part = |(index, piece): (usize, &str)| match index % 2 {
            0 => Part::Words(piece.to_owned()),
            _ => Part::Option(piece.to_owned()),
        };
        Self(template.split(MARK).enumerate().map(part).collect())
    }

    /// Its words and options, in order.
    pub fn parts(&self) -> &[Part] {
        &self.0
    }

    /// The sentence with each option as `spell` writes its name.
    pub fn worded(&self, spell: impl Fn(&str) -> String) -> String {
        let words = |part: &Part| match part {
            Part::Words(words) => words.clone(),
            Part::Option(name) => spell(name),
        };
        self.0.iter().map(words).collect()
    }

    /// The sentence as a template, to be built into a longer one.
    pub(crate) fn template(&self) -> String {
        self.worded(|name| format!("{MARK}{name}{MARK}"))
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(|name| format!("--{}", name.replace('_', "-"))))
    }
}

impl Serialize for Message {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A finished sentence with each `--flag` replaced by what `spell` makes of the option's name. What is
/// quoted from the user's file stays as it is.
#[deprecated(note = "use `Message::worded`, which needs no finished sentence")]
pub fn respell(text: &str, spell: impl Fn(&str) -> String) -> String {
    let mut out = String::new();
    let (mut rest, mut is_quoted) = (text, false);
    while let Some(first) = rest.chars().next() {
        is_quoted ^= first == '"';
        let flag = rest.split(|c: char| c != '-' && !c.is_ascii_lowercase());
        let flag = flag.take(1).find(|flag| flag.starts_with("--"));
        match flag.filter(|flag| !is_quoted && flag.contains(char::is_alphabetic)) {
            Some(flag) => {
                out += &spell(&flag.trim_start_matches('-').replace('-', "_"));
                rest = &rest[flag.len()..];
            }
            None => {
                out.push(first);
                rest = &rest[first.len_utf8()..];
            }
        }
    }
    out
}
