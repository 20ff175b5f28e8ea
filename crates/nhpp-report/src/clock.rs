//! Times in words and on axes, with the log's unit and its dates where it has them.

use jiff::civil::DateTime;
use jiff::{Span, ToSpan};

use crate::Options;
use crate::plot::Axis;
use crate::text::{capitalised, number, significant};

const DAY: f64 = 86_400.0;

pub(crate) struct Clock<'a> {
    options: &'a Options,
    /// Whether the log is so short that its dates need a time of day.
    brief: bool,
    /// The digits that tell the log's times apart, which are more if it starts late.
    digits: usize,
}

impl<'a> Clock<'a> {
    pub fn new(options: &'a Options, start: f64, end: f64) -> Self {
        let (brief, digits) = (false, 4 + (end / (end - start)).log10() as usize);
        let mut clock = Self {
            options,
            brief,
            digits,
        };
        clock.brief = clock.seconds(start, end).is_some_and(|s| s < 5.0 * DAY);
        clock
    }

    /// The unit in the singular.
    pub fn unit(&self) -> &str {
        self.options.unit.as_ref().map_or("time unit", |u| &u.0)
    }

    pub fn units(&self) -> &str {
        self.options.unit.as_ref().map_or("time units", |u| &u.1)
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

    /// A time as its date, if it has one.
    pub fn date(&self, time: f64) -> Option<String> {
        let pattern = if self.brief {
            "%-d %b %Y, %H:%M"
        } else {
            "%-d %b %Y"
        };
        Some(self.civil(time)?.strftime(pattern).to_string())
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
        let axis = match (self.date_ticks(start, end), &self.options.unit) {
            (Some(ticks), _) => Axis::linear("").ticks(ticks),
            (None, Some(_)) => Axis::linear(capitalised(self.units())),
            (None, None) => Axis::linear("Time"),
        };
        axis.min(start).max(end)
    }

    fn civil(&self, time: f64) -> Option<DateTime> {
        (self.options.calendar.as_ref()?.0)(time)?.parse().ok()
    }

    fn seconds(&self, from: f64, to: f64) -> Option<f64> {
        Some(seconds_between(self.civil(from)?, self.civil(to)?))
    }

    /// Ticks at round dates, which the axis thins to fit.
    fn date_ticks(&self, start: f64, end: f64) -> Option<Vec<(f64, String)>> {
        let (first, last) = (self.civil(start)?, self.civil(end)?);
        let seconds = seconds_between(first, last);
        let midnight = first.start_of_day();
        let (origin, step, pattern): (DateTime, Span, _) = match seconds / DAY {
            ..0.01 => return None,
            ..0.15 => (midnight, 5.minutes(), "%H:%M"),
            ..0.7 => (midnight, 1.hour(), "%H:%M"),
            ..4.0 => (midnight, 6.hours(), "%-d %b %H:%M"),
            ..30.0 => (midnight, 1.day(), "%-d %b"),
            ..120.0 => (midnight, 1.week(), "%-d %b"),
            ..1800.0 => (midnight.first_of_month(), 1.month(), "%b %Y"),
            _ => (midnight.first_of_year(), 1.year(), "%Y"),
        };
        let per_second = (end - start) / seconds;
        let tick = |date: DateTime| {
            // The second step makes up for a change of the clocks.
            let guess = start + seconds_between(first, date) * per_second;
            let time = guess + seconds_between(self.civil(guess)?, date) * per_second;
            Some((time, date.strftime(pattern).to_string()))
        };
        let dates = origin.series(step).skip_while(|date| *date < first);
        dates.take_while(|date| *date <= last).map(tick).collect()
    }
}

fn seconds_between(from: DateTime, to: DateTime) -> f64 {
    to.duration_since(from).as_secs_f64()
}
