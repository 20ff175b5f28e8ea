//! What a file leaves open: the reading that was taken, and the others that it allows.

use serde::Serialize;

use crate::message::Message;
use crate::options::key::ACCEPT;
use crate::remedy::{Remedy, give};

/// A point on which the usual reading was taken, though the file allows others.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Assumption {
    /// What was taken to be so.
    pub usual: Message,
    /// The option that says so, and closes the point. There is none if the point is not
    /// [open](Self::is_open).
    pub confirm: Option<Remedy>,
    /// The other readings.
    pub alternatives: Vec<Alternative>,
}

/// Another reading of a file. [`Log::under`](crate::Log::under) gives its log.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// When it is the right one, to follow "if": `each system stopped at its own last row`.
    pub when: String,
    /// The options that choose it, each with one value. There are none if it needs rows that the file lacks.
    pub options: Vec<Remedy>,
}

/// What another reading does to an answer.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Effect {
    /// Nothing that matters.
    Same,
    /// The figures that differ, in words, and how much: of several, the largest is told.
    Differs(String, f64),
    /// It cannot be told.
    Unknown,
}

impl Alternative {
    pub(crate) fn new(when: impl Into<String>, options: impl IntoIterator<Item = Remedy>) -> Self {
        let (when, options) = (when.into(), options.into_iter().collect());
        Self { when, options }
    }

    /// Its options, one after another.
    pub fn how(&self) -> Message {
        let options: Vec<String> = self.options.iter().map(Remedy::template).collect();
        Message::new(&options.join(" "))
    }
}

impl Assumption {
    pub(crate) fn new(
        usual: impl AsRef<str>,
        confirm: impl Into<Option<Remedy>>,
        alternatives: impl IntoIterator<Item = Alternative>,
    ) -> Self {
        Self {
            usual: Message::new(usual.as_ref()),
            confirm: confirm.into(),
            alternatives: alternatives.into_iter().collect(),
        }
    }

    /// That an export is whole, though it has as many rows as a tracker gives at one time.
    pub(crate) fn of_whole_export(rows: usize) -> Self {
        let usual = format!(
            "The export is taken to be whole, though its {rows} rows are just what its tracker gives at one time"
        );
        Self::new(
            usual,
            give(ACCEPT, ["partial-export"], ""),
            [Alternative::new("the export stopped at that cap", [])],
        )
    }

    /// Whether the usual reading may be wrong. If not, it is true either way, and the others are only offered.
    pub fn is_open(&self) -> bool {
        self.confirm.is_some()
    }

    /// It as a line of the account, given the effect of each alternative, and whether that is a doubt.
    pub(crate) fn told(&self, effects: impl IntoIterator<Item = Effect>) -> (String, bool) {
        let size = |effect: &Effect| match effect {
            Effect::Same => -1.0,
            Effect::Unknown => 0.0,
            Effect::Differs(_, size) => *size,
        };
        let usual = self.usual.template();
        let all = self.alternatives.iter().zip(effects);
        let Some((other, effect)) = all.min_by(|a, b| size(&b.1).total_cmp(&size(&a.1))) else {
            return (format!("{usual}."), false);
        };
        let (when, how) = (&other.when, other.how().template());
        let other = match &effect {
            Effect::Same => {
                return (
                    format!("{usual}; the answer is much the same if {when}."),
                    false,
                );
            }
            Effect::Differs(figures, _) => format!("If {when} ({how}), {figures}"),
            Effect::Unknown if how.is_empty() => format!("If {when}, failures may be missing"),
            Effect::Unknown => format!("If {when}, give {how}"),
        };
        let confirm = self.confirm.as_ref().map(Remedy::template);
        let confirm = confirm.map(|how| format!(" To confirm the first reading, give {how}."));
        (
            format!("{usual}. {other}.{}", confirm.unwrap_or_default()),
            self.is_open(),
        )
    }
}
