//! Sentences that leave the spelling of options to the front end.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::Remedy;

/// How a front end spells what a sentence mentions: as a flag, a keyword or a field of a form.
pub type Wording<'a> = &'a dyn Fn(&Mention) -> String;

/// A sentence or two, which may mention options and other questions.
///
/// It displays and serialises with those names in backticks. [`worded`](Self::worded) spells them in a
/// front end's own way.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Text(Vec<Piece>);

#[derive(Debug, Clone, PartialEq)]
enum Piece {
    Words(String),
    Mention(Mention),
}

/// Something in a sentence that each front end has its own name for.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Mention {
    /// An option, by its key in a question, such as `target_mtbf`.
    Option(String),
    /// An option that the reader is advised to give.
    Remedy(Remedy),
    /// Another question, such as `predict`.
    Question(&'static str),
    /// The serialised answer, which holds more than a table shows.
    Json,
}

impl Text {
    /// The sentence, with each mention spelt by `wording`.
    pub fn worded(&self, wording: Wording) -> String {
        let spell = |piece: &Piece| match piece {
            Piece::Words(words) => words.clone(),
            Piece::Mention(mention) => wording(mention),
        };
        self.0.iter().map(spell).collect()
    }

    pub(crate) fn and(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    pub(crate) fn mentions(&self, mention: &Mention) -> bool {
        self.0.contains(&Piece::Mention(mention.clone()))
    }

    pub(crate) fn remedies(&self) -> impl Iterator<Item = &Remedy> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Mention(Mention::Remedy(remedy)) => Some(remedy),
            _ => None,
        })
    }
}

impl From<nhpp_io::Message> for Text {
    fn from(message: nhpp_io::Message) -> Self {
        let piece = |part: &nhpp_io::Part| match part {
            nhpp_io::Part::Option(key) => Some(Piece::Mention(option(key))),
            nhpp_io::Part::Words(words) => Some(Piece::Words(words.clone())),
            _ => None,
        };
        Self(message.parts().iter().filter_map(piece).collect())
    }
}

/// Mentions an option by its key.
pub(crate) fn option(key: &str) -> Mention {
    Mention::Option(key.to_owned())
}

/// Joins strings, mentions and remedies into a [`Text`].
macro_rules! text {
    ($($piece:expr),+ $(,)?) => {
        $crate::Text::default()$(.and($piece))+
    };
}

pub(crate) use text;

impl From<String> for Text {
    fn from(words: String) -> Self {
        Self(vec![Piece::Words(words)])
    }
}

impl From<&str> for Text {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl From<Mention> for Text {
    fn from(mention: Mention) -> Self {
        Self(vec![Piece::Mention(mention)])
    }
}

impl From<Remedy> for Text {
    fn from(remedy: Remedy) -> Self {
        Mention::Remedy(remedy).into()
    }
}

impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Option(key) => write!(f, "`{key}`"),
            Self::Remedy(remedy) => match &remedy.example {
                Some(example) => write!(f, "`{}: {example}`", remedy.option),
                None => write!(f, "`{}`", remedy.option),
            },
            Self::Question(name) => write!(f, "`{name}`"),
            Self::Json => f.write_str("the JSON"),
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(&Mention::to_string))
    }
}

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
