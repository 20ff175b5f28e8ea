//! The options that take one of a few words.

use std::str::FromStr;

use super::declaration::{Kind, Value};
use crate::error::{Error, refuse};
use crate::quote::quoted;

/// Declares an enum that parses from the words of its flag.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)+
        }

        impl Value for $name {
            const KIND: Kind = Kind::Choice(&[$($word),+]);

            fn read(text: &str) -> Option<Self> {
                text.parse().ok()
            }

            fn written(&self) -> String {
                [$($word),+][*self as usize].to_owned()
            }
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                match text.trim().to_lowercase().as_str() {
                    $($word => Ok(Self::$variant),)+
                    _ => refuse!("{} is not a choice; use {}", quoted(text), [$($word),+].join(" or ")),
                }
            }
        }
    };
}

choice! {
    /// The mark between a number's whole part and its fraction.
    Decimal {
        /// `point`: 1,234.5
        Point = "point",
        /// `comma`: 1.234,5
        Comma = "comma",
    }
}

choice! {
    /// What a column of counts holds.
    Counts {
        /// `per-interval`: the failures since the row before.
        PerInterval = "per-interval",
        /// `cumulative`: all failures so far.
        Cumulative = "cumulative",
    }
}

choice! {
    /// Which day of a week, a month or another period stands beside its count.
    CountDates {
        /// `first`: the period runs from this date to the next row's.
        First = "first",
        /// `last`: the period runs from the row before through this date.
        Last = "last",
    }
}

choice! {
    /// What a column describes, which decides what choosing by it does to the time watched.
    #[derive(serde::Serialize)]
    #[serde(rename_all = "kebab-case")]
    Scope {
        /// `failures`: a mode or a severity. Every system and all the time watched are kept.
        Failures = "failures",
        /// `systems`: a site or a product. The other rows go, and their time watched with them.
        Systems = "systems",
        /// `periods`: a phase of the test. The other periods were not observed, and the clock runs
        /// on through them.
        Periods = "periods",
    }
}

choice! {
    /// What a period without a row stands for, in a table of counts.
    MissingPeriods {
        /// `zero`: it was watched, and nothing failed. This is the default.
        Zero = "zero",
        /// `unobserved`: nobody watched.
        Unobserved = "unobserved",
    }
}

choice! {
    /// A doubt that only the user can lift.
    Accept {
        /// `far-dates`: a few dates lie many years from the rest.
        FarDates = "far-dates",
        /// `partial-export`: the export says that it has more pages, or is as long as a tracker allows.
        PartialExport = "partial-export",
        /// `silence`: the log opens or closes with far longer without a failure than the others suggest.
        Silence = "silence",
        /// `changes`: the file differs from the one that a study was saved from.
        Changes = "changes",
    }
}

choice! {
    /// When observation of a fleet's systems stopped, if neither a row nor an option says.
    SystemEnds {
        /// `log`: at the last row of the whole log.
        Log = "log",
        /// `own`: each at its own last row.
        Own = "own",
    }
}

choice! {
    /// When observation of a fleet's systems began, if no row or column says.
    SystemStarts {
        /// `log`: at the start of the whole log.
        Log = "log",
        /// `own`: each at its own first row, which then only marks the start.
        Own = "own",
    }
}
