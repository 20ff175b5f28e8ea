//! Times in words, with the log's unit and its dates where it has them.

use jiff::SignedDuration;
use nhpp_io::Log;

use crate::chart::Axis;
use crate::prose::{capitalised, number, significant};
use crate::{Calendar, Effort};

/// Beside a log this long, the time of day would be false precision.
const FORTNIGHT: SignedDuration = SignedDuration::from_hours(14 * 24);

#[derive(Debug, Clone)]
pub(crate) struct Clock {
    /// In the singular and the plural.
    unit: Option<(String, String)>,
    calendar: Option<Calendar>,
    shows_time_of_day: bool,
    /// The digits that tell the log's times apart, which are more if it starts late.
    digits: usize,
}

impl Clock {
    /// The clock of a log that was watched from `start` to `end`.
    pub fn new(
        unit: Option<(String, String)>,
        calendar: Option<Calendar>,
        start: f64,
        end: f64,
    ) -> Self {
        let length =
            |calendar: &Calendar| Some(calendar.civil(end)?.duration_since(calendar.civil(start)?));
        let length = calendar.as_ref().and_then(length);
        Self {
            unit,
            calendar,
            shows_time_of_day: length.is_some_and(|length| length < FORTNIGHT),
            digits: 4 + (end / (end - start)).log10().min(13.0) as usize,
        }
    }

    pub fn of(log: &Log) -> Self {
        let (start, end) = (log.reading().start, log.failures().end());
        Self::new(unit_of(log), Calendar::of(log), start, end)
    }

    pub fn is_dated(&self) -> bool {
        self.calendar.is_some()
    }

    pub fn has_unit(&self) -> bool {
        self.unit.is_some()
    }

    /// The unit in the singular.
    pub fn unit(&self) -> &str {
        self.unit.as_ref().map_or("time unit", |unit| &unit.0)
    }

    pub fn units(&self) -> &str {
        self.unit.as_ref().map_or("time units", |unit| &unit.1)
    }

    /// A number with its unit.
    pub fn with_unit(&self, number: &str) -> String {
        let unit = if number == "1" {
            self.unit()
        } else {
            self.units()
        };
        format!("{number} {unit}")
    }

    /// An estimated length of time.
    pub fn length(&self, length: f64) -> String {
        self.with_unit(&number(length))
    }

    /// A time's date for JSON, to the second.
    pub fn exact_date(&self, time: f64) -> Option<String> {
        self.calendar.as_ref()?.date_of(time)
    }

    /// A time's date in the form that options take: "2024-03-03".
    pub fn iso_date(&self, time: f64) -> Option<String> {
        let calendar = self.calendar.as_ref()?;
        match self.shows_time_of_day {
            true => calendar.date_of(time),
            false => Some(calendar.civil(time)?.date().to_string()),
        }
    }

    /// A time's date for prose: "3 Mar 2024".
    pub fn date(&self, time: f64) -> Option<String> {
        let pattern = match self.shows_time_of_day {
            true => "%-d %b %Y, %H:%M",
            false => "%-d %b %Y",
        };
        Some(
            self.calendar
                .as_ref()?
                .civil(time)?
                .strftime(pattern)
                .to_string(),
        )
    }

    /// A time for a table: a date that keeps to one line, or a bare number.
    pub fn stamp(&self, time: f64) -> String {
        match self.date(time) {
            Some(date) => date.replace(' ', "\u{a0}").replace(",\u{a0}", ", "),
            None => significant(time, self.digits),
        }
    }

    /// A given time for a sentence: "3 Mar 2024", or "time 1,250".
    pub fn moment(&self, time: f64) -> String {
        let number = || format!("time {}", significant(time, self.digits + 2));
        self.date(time).unwrap_or_else(number)
    }

    /// The axis of time from `start` to `end`.
    pub fn axis(&self, start: f64, end: f64) -> Axis {
        let label = self.unit.as_ref().map_or("time", |unit| &unit.1);
        Axis {
            min: Some(start),
            max: Some(end),
            calendar: self.calendar.clone(),
            ..Axis::linear(capitalised(label))
        }
    }
}

/// The log's unit, in the singular and the plural.
pub(crate) fn unit_of(log: &Log) -> Option<(String, String)> {
    if let Some(effort) = Effort::of(log) {
        return Some(effort.unit());
    }
    let unit = log.reading().unit?;
    Some((unit.singular().into(), unit.name().into()))
}
