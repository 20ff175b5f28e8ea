//! Refusals, and the safe quoting of users' text in them.

use std::fmt;

use crate::Message;
use crate::remedy::{self, Remedy};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why a file was not read or written. Each message gives the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused.
    #[error("cannot {action}: {cause}")]
    #[non_exhaustive]
    Io {
        /// What was tried, such as `read "log.csv"`.
        action: String,
        /// The system's error.
        #[source]
        cause: std::io::Error,
    },
    /// The file or an option is wrong, or they do not fit each other.
    #[error("{}{message}", prefix(*place))]
    #[non_exhaustive]
    Invalid {
        /// Where, if one row is at fault.
        place: Option<Place>,
        /// The cause and the remedy.
        message: String,
        /// The cause alone.
        cause: Message,
        /// The options that get past it.
        remedies: Vec<Remedy>,
    },
    /// The file can be read in more than one way.
    #[error("{}{message}", prefix(*place))]
    #[non_exhaustive]
    Ambiguous {
        /// The first row that shows it.
        place: Option<Place>,
        /// The flag of the option that settles it, such as `--date-format`.
        option: &'static str,
        /// The readings, and how to choose one.
        message: String,
        /// The cause alone.
        cause: Message,
        /// The options that get past it.
        remedies: Vec<Remedy>,
    },
    /// The file is past one of the [`limits`](crate::limits).
    #[error(
        "the file has more than {limit} {what}, which is the limit; export only the rows and \
         columns that matter, or counts per interval"
    )]
    #[non_exhaustive]
    TooLarge {
        /// What there is too much of.
        what: &'static str,
        /// The most that is read.
        limit: u64,
    },
    /// The values were read, but are not valid failure data.
    #[error(transparent)]
    Input(#[from] nhpp_models::Error),
}

impl Error {
    /// Whether the reader at the other end of a pipe went away, which a command need not report.
    pub fn is_broken_pipe(&self) -> bool {
        matches!(self, Self::Io { cause, .. } if cause.kind() == std::io::ErrorKind::BrokenPipe)
    }

    pub(crate) fn io(action: impl Into<String>, cause: std::io::Error) -> Self {
        let action = action.into();
        Self::Io { action, cause }
    }

    /// The options that get past it, the likeliest first. There are none if only a change to the
    /// file, or to a value that was given, will do.
    pub fn remedies(&self) -> &[Remedy] {
        match self {
            Self::Invalid { remedies, .. } | Self::Ambiguous { remedies, .. } => remedies,
            _ => &[],
        }
    }

    /// The message without its [`remedies`](Self::remedies), and with no flag of the command in it.
    /// An option that is itself at fault is named as in [`Options::with`](crate::Options::with),
    /// between backticks.
    pub fn problem(&self) -> String {
        self.cause().worded(|name| format!("`{name}`"))
    }

    /// The message without its remedies, with each option as data.
    pub fn cause(&self) -> Message {
        Message::new(&match self {
            Self::Invalid { place, cause, .. } | Self::Ambiguous { place, cause, .. } => {
                prefix(*place) + &cause.template()
            }
            other => other.to_string(),
        })
    }

    /// The whole message, with each option as data.
    pub fn message(&self) -> Message {
        remedy::sentence(&self.cause().template(), self.remedies())
    }

    /// The same refusal, with what it is about in front.
    pub(crate) fn about(self, subject: impl fmt::Display) -> Self {
        match self {
            Self::Invalid {
                place,
                cause,
                remedies,
                ..
            } => Self::curable(place, remedies, format!("{subject}: {}", cause.template())),
            Self::Input(cause) => Self::invalid(None, format!("{subject}: {cause}")),
            other => other,
        }
    }

    pub(crate) fn invalid(place: impl Into<Option<Place>>, problem: impl Into<String>) -> Self {
        Self::curable(place, Vec::new(), problem.into())
    }

    pub(crate) fn curable(
        place: impl Into<Option<Place>>,
        remedies: Vec<Remedy>,
        problem: String,
    ) -> Self {
        Self::Invalid {
            place: place.into(),
            message: remedy::sentence(&problem, &remedies).to_string(),
            cause: Message::new(&problem),
            remedies,
        }
    }

    pub(crate) fn ambiguous(
        place: impl Into<Option<Place>>,
        remedies: Vec<Remedy>,
        problem: String,
    ) -> Self {
        Self::Ambiguous {
            place: place.into(),
            option: remedies.first().map_or("", |remedy| remedy.key.flag),
            message: remedy::sentence(&problem, &remedies).to_string(),
            cause: Message::new(&problem),
            remedies,
        }
    }
}

/// Returns an [`Error::Invalid`] with a formatted problem, after any place and any list of remedies.
macro_rules! refuse {
    ($($all:tt)+) => { return Err($crate::error::refusal!(curable, $($all)+)) };
}

/// The same for an [`Error::Ambiguous`].
macro_rules! ask {
    ($($all:tt)+) => { return Err($crate::error::refusal!(ambiguous, $($all)+)) };
}

macro_rules! refusal {
    ($kind:ident, $problem:literal $($values:tt)*) => {
        $crate::Error::$kind(None, Vec::new(), format!($problem $($values)*))
    };
    ($kind:ident, [$($remedies:tt)*], $($problem:tt)+) => {
        $crate::Error::$kind(None, vec![$($remedies)*], format!($($problem)+))
    };
    ($kind:ident, $place:expr, $problem:literal $($values:tt)*) => {
        $crate::Error::$kind($place, Vec::new(), format!($problem $($values)*))
    };
    ($kind:ident, $place:expr, $remedies:expr, $($problem:tt)+) => {
        $crate::Error::$kind($place, $remedies.into(), format!($($problem)+))
    };
}

pub(crate) use {ask, refusal, refuse};

/// A position in a file, counted from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Place {
    /// A line of text.
    Line(u32),
    /// A row of a sheet.
    Row(u32),
    /// A JSON record.
    Record(u32),
}

impl Place {
    pub(crate) fn number(self) -> u32 {
        let (Self::Line(number) | Self::Row(number) | Self::Record(number)) = self;
        number
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(n) => write!(f, "line {n}"),
            Self::Row(n) => write!(f, "row {n}"),
            Self::Record(n) => write!(f, "record {n}"),
        }
    }
}

fn prefix(place: Option<Place>) -> String {
    place.map(|place| format!("{place}: ")).unwrap_or_default()
}
