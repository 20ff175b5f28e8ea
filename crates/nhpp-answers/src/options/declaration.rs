//! What is known of an option: its key, the values that it takes, and its help.

use nhpp_models::engine::show;
use serde_json::{Value, json};

use crate::refusal::{Result, refuse};
use crate::text::option;
use crate::{Mention, Text, values};

/// Stands for the log among what an option needs.
pub const LOG: &str = "file";

/// One option of a question, or of reading a log.
#[derive(Debug, Clone)]
pub struct Declaration {
    /// Its key in JSON and in Python. The command's flag has `-` for `_`.
    pub key: &'static str,
    /// The kind of one value.
    pub kind: Kind,
    /// Whether it takes several values.
    pub repeats: bool,
    /// Whether each value has a name, as in `beta=0.003`.
    pub is_named: bool,
    /// Whether its texts may also be given as an object, where `{"a": "b"}` is `a=b`.
    pub takes_pairs: bool,
    /// What stands for a value in the help, such as `T`.
    pub placeholder: &'static str,
    /// A value to show in the help, as it is typed after a flag.
    pub example: Option<&'static str>,
    /// The group that the help lists it under.
    pub heading: Option<&'static str>,
    /// Whether the question has no answer without it.
    pub is_required: bool,
    /// Whether the command takes it without a flag.
    pub is_positional: bool,
    /// The options that cannot be given with it.
    pub excludes: &'static [&'static str],
    /// An option, or the [`LOG`], without which it has no effect. The command then refuses it.
    pub needs: Option<&'static str>,
    pub(crate) doc: &'static str,
    pub(crate) default: Option<String>,
    /// Refuses one value that the option's type cannot hold.
    pub(crate) admit: fn(Value) -> Result<()>,
}

/// What one value of an option is.
#[derive(Debug, Clone, PartialEq)]
pub enum Kind {
    /// On or off.
    Switch,
    /// A finite number.
    Number(Range),
    /// A whole number.
    Whole(Range),
    /// A time on the log's clock, or a date.
    Moment,
    /// Any text.
    Text,
    /// A number or text.
    Label,
    /// A column of the log.
    Column,
    /// The name of a model.
    Model,
    /// One of these words, each with its help.
    Choice(Vec<(String, Text)>),
    /// What an earlier answer saved: the stored object, or its file as `{"name": …, "text": …}`.
    Saved,
}

/// The numbers that an option takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Range {
    /// Any that its question's logic admits.
    Any,
    /// Those above 0.
    Positive,
    /// Those strictly between 0 and 1.
    Probability,
}

/// In a doc comment, this begins the words that say what leaving the option out means.
const DEFAULT: &str = "Default: ";

/// The help in a doc comment, where backticks hold an option's key or `nhpp` and a question.
pub(crate) fn help(doc: &'static str) -> Text {
    let piece = |(index, piece): (usize, &'static str)| match index % 2 {
        0 => Text::from(piece.replace('\n', "")),
        _ => (piece.strip_prefix("nhpp "))
            .map_or_else(|| option(piece), Mention::Question)
            .into(),
    };
    let pieces = doc.trim().trim_end_matches('.').split('`').enumerate();
    pieces.map(piece).fold(Text::default(), Text::and)
}

impl Declaration {
    pub(crate) fn new(key: &'static str, doc: &'static str, kind: Kind) -> Self {
        let placeholder = match kind {
            Kind::Moment => "T",
            Kind::Whole(_) => "N",
            Kind::Model => "NAME",
            Kind::Saved => "FILE",
            _ => "VALUE",
        };
        Self {
            key,
            kind,
            repeats: false,
            is_named: false,
            takes_pairs: false,
            placeholder,
            example: None,
            heading: None,
            is_required: false,
            is_positional: false,
            excludes: &[],
            needs: None,
            doc,
            default: None,
            admit: |_| Ok(()),
        }
    }

    /// What it does, in a line without a full stop: its doc comment's first paragraph.
    pub fn help(&self) -> Text {
        help(self.paragraphs().next().unwrap_or_default())
    }

    /// What the references add to that: any further paragraphs, each without a full stop.
    pub fn details(&self) -> Vec<Text> {
        self.paragraphs().skip(1).map(help).collect()
    }

    /// What leaving it out means, if that needs saying.
    pub fn default(&self) -> Option<Text> {
        match self.doc.split_once(DEFAULT) {
            Some((_, words)) => Some(help(words)),
            None => self.default.clone().map(Text::from),
        }
    }

    /// Whether a person types its several values between commas.
    pub fn is_comma_separated(&self) -> bool {
        self.repeats && !self.is_named && matches!(self.kind, Kind::Number(_) | Kind::Moment)
    }

    /// What follows its flag in the help, such as `T` or `P,...`.
    pub fn form(&self) -> String {
        let more = self.is_comma_separated().then_some(",...");
        self.placeholder.to_owned() + more.unwrap_or_default()
    }

    fn paragraphs(&self) -> impl Iterator<Item = &'static str> {
        let (doc, _) = self.doc.split_once(DEFAULT).unwrap_or((self.doc, ""));
        doc.trim().split("\n\n")
    }

    /// One value as [`Request::new`](crate::Request::new) takes it, from what a person typed.
    ///
    /// # Errors
    ///
    /// If it is not of the option's kind, or is out of range. The refusal does not name the option.
    pub fn parse(&self, text: &str) -> Result<Value> {
        // A placeholder such as FROM,TO or NAME=VALUE shows what joins the two parts of a value.
        let is_lacking = |&joint: &char| self.placeholder.contains(joint) && !text.contains(joint);
        if let Some(joint) = ['=', ','].into_iter().find(is_lacking) {
            let example = self.example.map(|example| format!(", such as {example}"));
            let (form, example) = (self.placeholder, example.unwrap_or_default());
            refuse!(format!("it has no '{joint}'; write {form}{example}"));
        }
        let (name, text) = match text.split_once('=').filter(|_| self.is_named) {
            Some((name, text)) => (Some(name.trim()), text),
            None => (None, text),
        };
        let value = match self.kind {
            Kind::Number(Range::Probability) => json!(text.trim().parse().unwrap_or(f64::NAN)),
            Kind::Number(_) => json!(values::finite(text)?),
            Kind::Whole(_) => json!(text.trim().parse::<u64>().ok()),
            _ => json!(text),
        };
        if let Some(rule) = self.broken_rule(value.as_f64().unwrap_or(f64::NAN)) {
            refuse!(rule);
        }
        (self.admit)(value.clone())?;
        Ok(match name {
            Some(name) => json!({ name: value }),
            None => value,
        })
    }

    /// Refuses a number that is out of range.
    pub(crate) fn check(&self, number: f64) -> Result<()> {
        match self.broken_rule(number) {
            Some(rule) => refuse!(option(self.key), format!(" is {}; {rule}", show(number))),
            None => Ok(()),
        }
    }

    fn broken_rule(&self, number: f64) -> Option<&'static str> {
        let (holds, rule) = match self.kind {
            Kind::Number(Range::Positive) => (
                number > 0.0 && number.is_finite(),
                "it must be a finite number above 0",
            ),
            Kind::Number(Range::Probability) => (
                number > 0.0 && number < 1.0,
                "it must lie between 0 and 1, such as 0.9 for 90%",
            ),
            Kind::Whole(Range::Positive) => (number >= 1.0, "it must be a whole number, 1 or more"),
            Kind::Whole(_) => (number >= 0.0, "it must be a whole number, 0 or more"),
            _ => return None,
        };
        (!holds).then_some(rule)
    }
}

/// What a field of [`options!`](super::options) can add to what its type and its doc comment say.
impl Declaration {
    pub(crate) fn shown(self, placeholder: &'static str) -> Self {
        Self {
            placeholder,
            ..self
        }
    }

    pub(crate) fn positive(mut self, placeholder: &'static str) -> Self {
        if let Kind::Number(range) | Kind::Whole(range) = &mut self.kind {
            *range = Range::Positive;
        }
        self.shown(placeholder)
    }

    pub(crate) fn probability(mut self) -> Self {
        self.kind = Kind::Number(Range::Probability);
        self.shown("P")
    }

    pub(crate) fn column(mut self) -> Self {
        self.kind = Kind::Column;
        self.shown("COLUMN")
    }

    pub(crate) fn like(mut self, example: &'static str) -> Self {
        self.example = Some(example);
        self
    }

    pub(crate) fn or_pairs(mut self) -> Self {
        self.takes_pairs = true;
        self
    }

    pub(crate) fn under(mut self, heading: &'static str) -> Self {
        self.heading = Some(heading);
        self
    }

    pub(crate) fn required(mut self) -> Self {
        (self.is_required, self.default) = (true, None);
        self
    }

    pub(crate) fn positional(mut self) -> Self {
        self.is_positional = true;
        self
    }

    pub(crate) fn excludes(self, excludes: &'static [&'static str]) -> Self {
        Self { excludes, ..self }
    }

    pub(crate) fn needs(mut self, key: &'static str) -> Self {
        self.needs = Some(key);
        self
    }
}
