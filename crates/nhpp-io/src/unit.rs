//! Units of time.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::error::{Error, Result};
use crate::quote::quoted;

/// A unit of time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Unit {
    /// Thousandths of a second.
    Milliseconds,
    /// Seconds.
    Seconds,
    /// Minutes.
    Minutes,
    /// Hours.
    Hours,
    /// Days of 24 hours.
    Days,
    /// Weeks.
    Weeks,
    /// Twelfths of a year.
    Months,
    /// Years of 365.25 days.
    Years,
}

/// Each unit in the order declared, with its microseconds and its names.
const UNITS: [(Unit, f64, &[&str]); 8] = [
    (
        Unit::Milliseconds,
        1e3,
        &["milliseconds", "millisecond", "ms"],
    ),
    (
        Unit::Seconds,
        1e6,
        &["seconds", "second", "secs", "sec", "s"],
    ),
    (Unit::Minutes, 60e6, &["minutes", "minute", "mins", "min"]),
    (Unit::Hours, 3_600e6, &["hours", "hour", "hrs", "hr", "h"]),
    (Unit::Days, 86_400e6, &["days", "day", "d"]),
    (Unit::Weeks, 604_800e6, &["weeks", "week", "wk", "w"]),
    (Unit::Months, 2_629_800e6, &["months", "month"]),
    (Unit::Years, 31_557_600e6, &["years", "year", "yr", "y"]),
];

impl Unit {
    /// Its name in the plural, such as `hours`.
    pub fn name(self) -> &'static str {
        UNITS[self as usize].2[0]
    }

    /// Its name in the singular, as in "failures per hour".
    pub fn singular(self) -> &'static str {
        UNITS[self as usize].2[1]
    }

    pub(crate) fn microseconds(self) -> f64 {
        UNITS[self as usize].1
    }

    pub(crate) fn names() -> String {
        UNITS.map(|unit| unit.2[0]).join(", ")
    }

    pub(crate) fn named(word: &str) -> Option<Self> {
        let is_word = |name: &&str| name.eq_ignore_ascii_case(word);
        let found = UNITS.iter().find(|unit| unit.2.iter().any(is_word));
        found.map(|unit| unit.0)
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::named(text.trim()).ok_or_else(|| {
            let names = Self::names();
            let message = format!("{} is not a unit; use one of {names}", quoted(text));
            Error::invalid(None, message)
        })
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
