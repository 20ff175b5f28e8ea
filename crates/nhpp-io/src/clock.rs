//! The calendar of a dated log.

use std::fmt;
use std::str::FromStr;

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use serde::Serialize;

use crate::error::{Error, Result, quoted, refuse, shown};
use crate::options::key::*;
use crate::value::date::{self, Order};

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

/// Converts between dates and times on a log's clock, which counts the time elapsed since a start.
#[derive(Debug, Clone)]
pub struct Clock {
    /// Time 0, in microseconds from 1970.
    pub(crate) origin: i64,
    pub(crate) unit: Unit,
    pub(crate) zone: TimeZone,
    /// How the log writes its dates, so that the user may write others the same way.
    pub(crate) order: Option<Order>,
}

impl Clock {
    /// The unit of the clock.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// The time of a date such as `2024-03-31` (its 00:00) or `2024-03-31T17:30+02:00`.
    /// It is negative before the start.
    ///
    /// # Errors
    ///
    /// If the text is not a date, or leaves open which number is the day.
    pub fn time_of(&self, date: &str) -> Result<f64> {
        Ok(self.elapsed(date::given(date, self.order, &self.zone)?))
    }

    /// The date and time of day in the log's time zone, to the nearest second: `2024-03-31
    /// 17:30:05`, or without the seconds when they are 0. `None` if the time is not finite or lies
    /// outside the years 1 to 9999.
    pub fn date_of(&self, time: f64) -> Option<String> {
        let text = self.formatted(time, "%Y-%m-%d %H:%M:%S")?;
        Some(text.strip_suffix(":00").unwrap_or(&text).to_owned())
    }

    /// The date alone, such as `2024-03-31`. `None` as for [`date_of`](Self::date_of).
    pub fn day_of(&self, time: f64) -> Option<String> {
        self.formatted(time, "%Y-%m-%d")
    }

    fn formatted(&self, time: f64, pattern: &str) -> Option<String> {
        let seconds = (self.origin as f64 + time * self.unit.microseconds()) / 1e6;
        let seconds = seconds.is_finite().then(|| seconds.round() as i64)?;
        let civil = self.zone.to_datetime(Timestamp::from_second(seconds).ok()?);
        (civil.year() >= 1).then(|| civil.strftime(pattern).to_string())
    }

    /// The end of the day that holds the instant just after `time`.
    pub(crate) fn next_midnight(&self, time: f64) -> f64 {
        // A millisecond more makes up for the rounding of a time that is itself a midnight.
        let instant = self.origin as f64 + time * self.unit.microseconds() + 1e3;
        self.elapsed(midnight(instant as i64, 1, &self.zone))
    }

    pub(crate) fn elapsed(&self, instant: i64) -> f64 {
        instant.saturating_sub(self.origin) as f64 / self.unit.microseconds()
    }
}

/// What a user's numbers and dates mean on a log's clock.
#[derive(Debug, Clone, Default)]
pub(crate) struct Timeline {
    pub clock: Option<Clock>,
    /// The number of the first period, if the clock starts with it and not with period 1.
    pub first_period: Option<f64>,
}

impl Timeline {
    /// The same line with its 0 at a later time.
    pub fn starting_at(mut self, start: f64) -> Self {
        if let Some(clock) = &mut self.clock {
            clock.origin += (start * clock.unit.microseconds()).round() as i64;
        } else if start > 0.0 {
            self.first_period = Some(self.first_period.unwrap_or(1.0) + start);
        }
        self
    }

    /// A time in a message: its date if it has one.
    pub fn show(&self, time: f64) -> String {
        let date = self.clock.as_ref().and_then(|clock| clock.date_of(time));
        date.unwrap_or_else(|| shown(time))
    }

    /// The time that a user's number or date stands for.
    pub fn moment(&self, text: &str) -> Result<f64> {
        match (text.trim().parse::<f64>(), &self.clock) {
            (Ok(time), _) if time.is_finite() => Ok(match self.first_period {
                Some(first) if time >= first => time - first + 1.0,
                _ => time,
            }),
            (Err(_), Some(clock)) => clock.time_of(text),
            (Err(_), None) if date::is_date(text.trim()) => refuse!(
                None,
                "{} is a date, but the log's times are plain numbers; give a number, or tie the log \
             to the calendar with {START} DATE and {UNIT}",
                quoted(text)
            ),
            _ => refuse!(
                None,
                "{} is not a time; give a finite number such as 1500.5",
                quoted(text)
            ),
        }
    }
}

/// The start of the day that comes `days` after the one holding an instant. At the ends of the
/// calendar, days are taken to have 24 hours.
pub(crate) fn midnight(instant: i64, days: i64, zone: &TimeZone) -> i64 {
    let by_calendar = || {
        let date = zone
            .to_datetime(Timestamp::from_microsecond(instant).ok()?)
            .date();
        let date = date
            .checked_add(SignedDuration::from_hours(24 * days))
            .ok()?;
        Some(zone.to_timestamp(date.into()).ok()?.as_microsecond())
    };
    by_calendar().unwrap_or(instant.saturating_add(days * 86_400_000_000))
}
