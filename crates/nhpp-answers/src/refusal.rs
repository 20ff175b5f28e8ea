//! Why a question has no answer, and what to do about it.

use std::fmt;

use serde::Serialize;

pub(crate) use crate::remedy::give;
use crate::{Remedy, Text};

pub(crate) type Result<T> = std::result::Result<T, Refusal>;

/// Why a question has no answer. An error in reading a log converts to one too.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Refusal {
    /// The cause and the remedy.
    pub message: Text,
    /// The options that would settle it, for a front end to offer. There may be none.
    pub remedies: Vec<Remedy>,
}

impl Refusal {
    /// Its remedies are those that the message mentions.
    pub(crate) fn new(message: impl Into<Text>) -> Self {
        let message = message.into();
        Self {
            remedies: message.remedies().cloned().collect(),
            message,
        }
    }

    /// Adds a remedy that the message puts in other words.
    pub(crate) fn with(mut self, remedy: Remedy) -> Self {
        self.remedies.push(remedy);
        self
    }
}

/// Returns a refusal, whose message is joined as by [`text!`](crate::text::text).
macro_rules! refuse {
    ($($piece:expr),+ $(,)?) => {
        return Err($crate::Refusal::new($crate::text::text![$($piece),+]))
    };
}

pub(crate) use refuse;

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}

impl std::error::Error for Refusal {}

impl From<nhpp_io::Error> for Refusal {
    fn from(error: nhpp_io::Error) -> Self {
        let remedy = |remedy: &nhpp_io::Remedy| Remedy {
            when: remedy.when.clone(),
            ..give(&remedy.option).among(&remedy.values)
        };
        Self {
            message: error.message().into(),
            remedies: error.remedies().iter().map(remedy).collect(),
        }
    }
}

/// The libraries' errors give their own cause and remedy, and name no option.
macro_rules! from {
    ($library:ident) => {
        impl From<$library::Error> for Refusal {
            fn from(error: $library::Error) -> Self {
                Self::new(error.to_string())
            }
        }
    };
}

from!(nhpp_assess);
from!(nhpp_bayes);
from!(nhpp_mle);
from!(nhpp_models);
from!(nhpp_planning);
from!(nhpp_renewal);
from!(nhpp_regression);
from!(nhpp_sim);
