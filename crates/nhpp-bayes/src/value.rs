//! Answers that may not be numbers.

use std::fmt;

use serde::{Serialize, Serializer};

/// A limit, a median or a mean.
///
/// It displays as the number, `never` or `infinite`. The other estimators write both of those as
/// `None`, which [`finite`](Self::finite) gives, and it is serialised as that.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A number.
    Finite(f64),
    /// The failure does not come, or the target is not reached, at any time.
    Never,
    /// The quantity is infinite, or too large for floating point.
    Infinite,
}

impl Value {
    pub(crate) fn of(number: f64) -> Self {
        if number.is_finite() {
            Self::Finite(number)
        } else {
            Self::Infinite
        }
    }

    /// The number, if there is one.
    pub fn finite(self) -> Option<f64> {
        match self {
            Self::Finite(number) => Some(number),
            Self::Never | Self::Infinite => None,
        }
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.finite().serialize(serializer)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(number) => number.fmt(f),
            Self::Never => pad(f, "never"),
            Self::Infinite => pad(f, "infinite"),
        }
    }
}

/// Aligns a word as a number would be. `Formatter::pad` would cut it to the precision.
fn pad(f: &mut fmt::Formatter<'_>, word: &str) -> fmt::Result {
    let width = f.width().unwrap_or(0);
    match f.align() {
        Some(fmt::Alignment::Left) => write!(f, "{word:<width$}"),
        Some(fmt::Alignment::Center) => write!(f, "{word:^width$}"),
        _ => write!(f, "{word:>width$}"),
    }
}
