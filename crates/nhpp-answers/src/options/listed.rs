//! A question, as a front end lists it.

use super::declaration::Declaration;
use super::reading::{reading, study};

/// A question with its options.
#[derive(Debug, Clone, Copy)]
pub struct Listed {
    /// One of [`Request::NAMES`](crate::Request::NAMES).
    pub name: &'static str,
    /// What it does, in a line.
    pub about: &'static str,
    /// Whether it is asked of a log.
    pub log: Takes,
    /// The options that are its own.
    pub own: &'static [Declaration],
}

/// Whether a question is asked of a log.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    /// It needs one.
    Log,
    /// It can do without. The words say what a log adds.
    OptionalLog(&'static str),
    /// It takes none.
    NoLog,
}

impl Listed {
    /// Its options of reading a log.
    pub fn reading(&self) -> &'static [Declaration] {
        match self.log {
            Takes::NoLog => &[],
            _ => reading(),
        }
    }

    /// All that it takes: its own options, a study unless there is nothing for one to set, and those of reading.
    pub fn options(&self) -> impl Iterator<Item = &'static Declaration> + use<> {
        let has_any = self.own.len() + self.reading().len() > 0;
        (self.own.iter().chain(has_any.then(study))).chain(self.reading())
    }

    /// The option with this key, if it takes one.
    pub fn option(&self, key: &str) -> Option<&'static Declaration> {
        self.options().find(|own| own.key == key)
    }
}
