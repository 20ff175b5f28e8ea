//! What every answer says about the log that it rests on.

use nhpp_io::{Log, Reading};
use serde::Serialize;

use crate::number::{counted, long};
use crate::page::Page;
use crate::refusal::{Result, refuse};

/// The `data` of the JSON.
#[derive(Debug, Serialize)]
pub struct Data<'a> {
    pub failures: u64,
    pub end: f64,
    pub systems: usize,
    reading: &'a Reading,
    #[serde(skip)]
    log: &'a Log,
}

impl<'a> Data<'a> {
    pub fn new(log: &'a Log) -> Self {
        let failures = log.failures();
        Self {
            failures: failures.count(),
            end: failures.end(),
            systems: failures.systems().len(),
            reading: log.reading(),
            log,
        }
    }

    /// Says how the file was read.
    pub fn write(&self, page: &mut Page) {
        let fleet = match self.systems {
            1 => String::new(),
            systems => format!(" in {systems} systems"),
        };
        let failures = counted(self.failures, "failure");
        page.gap();
        page.say(format!("Data: {failures}{fleet}. {}", self.reading));
    }

    /// A number that is a length of time, with the log's unit if it has one.
    pub fn with_unit(&self, number: String) -> String {
        match self.reading.unit {
            Some(unit) if number == "1" => format!("1 {}", unit.singular()),
            Some(unit) => format!("{number} {unit}"),
            None => number,
        }
    }

    /// A length of time, as it stands in "the next 30 days".
    pub fn length(&self, length: f64) -> String {
        match self.reading.unit {
            Some(_) => self.with_unit(long(length)),
            None if length == 1.0 => "unit of time".to_owned(),
            None => format!("{} units of time", long(length)),
        }
    }

    /// A time on the log's clock, with its unit and date if it has them.
    pub fn moment(&self, time: f64) -> String {
        let number = self.with_unit(long(time));
        match self.date(time) {
            Some(date) => format!("{number} ({date})"),
            None => number,
        }
    }

    /// Refuses a time before the end of observation. `or` is any further remedy.
    pub fn not_past(&self, option: &str, time: f64, or: &str) -> Result<f64> {
        if time < self.end {
            refuse!(
                "{option} is {}, which is before the end of observation at {}; give a later time on the \
                 log's clock{or}",
                self.moment(time),
                self.moment(self.end)
            );
        }
        Ok(time)
    }

    /// A time for a table: its date if it has one, or else the bare number.
    pub fn stamp(&self, time: f64) -> String {
        self.date(time).unwrap_or_else(|| long(time))
    }

    /// The date of a time. Beside a log of weeks, the time of day would be false precision.
    fn date(&self, time: f64) -> Option<String> {
        let clock = self.log.clock()?;
        let fortnight = clock.time_of("2000-01-15").ok()? - clock.time_of("2000-01-01").ok()?;
        match self.end - self.reading.start < fortnight {
            true => clock.date_of(time),
            false => clock.day_of(time),
        }
    }

    /// The unit of an intensity.
    pub fn rate_unit(&self) -> String {
        let unit = self.reading.unit.map(|unit| unit.singular());
        format!("per {}", unit.unwrap_or("unit of time"))
    }

    /// The words that a figure for one system needs when the log is a fleet's.
    pub fn of_one_system(&self) -> &'static str {
        if self.systems > 1 {
            " of one system"
        } else {
            ""
        }
    }
}
