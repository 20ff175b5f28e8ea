//! What every answer says about the log that it rests on.

use nhpp_io::{Log, Reading};
use serde::Serialize;

use crate::clock::Clock;
use crate::number::{counted, long};
use crate::observed::Stretch;
use crate::refusal::{Result, refuse};
use crate::text::{option, text};
use crate::{Answer, Document, Effort, Text};

/// The log that an answer rests on: the `data` of its JSON.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Data {
    /// The number of failures, with the missing first ones.
    pub failures: u64,
    /// The end of observation; a fleet's latest.
    pub end: f64,
    /// The number of systems.
    pub systems: usize,
    /// The effort that is the clock, if it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub effort: Option<Effort>,
    /// How the file was read.
    pub reading: Reading,
    #[serde(skip)]
    pub(crate) clock: Clock,
    #[serde(skip)]
    pub(crate) all: Stretch,
}

impl Data {
    pub(crate) fn new(log: &Log) -> Self {
        Self::doubting(log, None)
    }

    /// The same beside a verdict, which may rest on one of the other readings.
    pub(crate) fn doubting(log: &Log, unmet_under: Option<usize>) -> Self {
        let failures = log.failures();
        Self {
            failures: failures.count(),
            end: failures.end(),
            systems: failures.systems().len(),
            effort: Effort::of(log),
            reading: crate::readings::weighed(log, unmet_under),
            clock: Clock::of(log),
            all: Stretch::of(failures),
        }
    }

    /// A number that is a length of time, with the log's unit if it has one.
    pub(crate) fn with_unit(&self, number: String) -> String {
        match self.clock.has_unit() {
            true => self.clock.with_unit(&number),
            false => number,
        }
    }

    /// A length of time, as it stands in "the next 30 days".
    pub(crate) fn length(&self, length: f64) -> String {
        match self.clock.has_unit() {
            true => self.with_unit(long(length)),
            false if length == 1.0 => "unit of time".to_owned(),
            false => format!("{} units of time", long(length)),
        }
    }

    /// A time on the log's clock, with its unit and date if it has them.
    pub(crate) fn moment(&self, time: f64) -> String {
        let number = self.with_unit(long(time));
        let on_calendar = || self.effort.as_ref()?.on_calendar(time);
        match self.clock.iso_date(time).or_else(on_calendar) {
            Some(date) => format!("{number} ({date})"),
            None => number,
        }
    }

    /// Refuses a time before the end of observation. `or` is any further remedy.
    pub(crate) fn not_past(&self, key: &str, time: f64, or: impl Into<Text>) -> Result<f64> {
        if time < self.end {
            let (time, end) = (self.moment(time), self.moment(self.end));
            refuse!(
                option(key),
                format!(" is {time}, which is before the end of observation at {end}; "),
                "give a later time on the log's clock",
                or
            );
        }
        Ok(time)
    }

    /// A time for a table: its date if it has one, or else the bare number.
    pub(crate) fn stamp(&self, time: f64) -> String {
        self.clock.iso_date(time).unwrap_or_else(|| long(time))
    }

    /// What about the reading of the file could overturn the answer.
    pub fn doubts(&self) -> impl Iterator<Item = Text> {
        self.reading.doubt_messages().into_iter().map(Text::from)
    }

    /// Says what the dates of times ahead rest on, if the clock is effort.
    pub(crate) fn write_calendar(&self, page: &mut Document) {
        if let Some(effort) = &self.effort {
            page.gap().say(effort.assumption(self.systems > 1));
        }
    }

    /// The unit of an intensity.
    pub(crate) fn rate_unit(&self) -> String {
        let unit = self.clock.has_unit().then(|| self.clock.unit());
        format!("per {}", unit.unwrap_or("unit of time"))
    }

    /// The words that a figure for one system needs when the log is a fleet's.
    pub(crate) fn of_one_system(&self) -> &'static str {
        if self.systems > 1 {
            " of one system"
        } else {
            ""
        }
    }
}

impl Answer for Data {
    /// Says how the file was read, and puts any doubt about that above the answer.
    fn write(&self, page: &mut Document) {
        let fleet = match self.systems {
            1 => String::new(),
            systems => format!(" in {systems} systems"),
        };
        let failures = counted(self.failures, "failure");
        let reading = self.reading.account().into_iter().map(Text::from);
        let reading = reading
            .reduce(|all, line| text![all, "\n", line])
            .unwrap_or_default();
        page.open_with(self.doubts().map(|doubt| text!["Check first: ", doubt]));
        page.gap()
            .say(text![format!("Data: {failures}{fleet}. "), reading]);
    }
}
