//! The calendar of a dated log.

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use crate::Unit;
use crate::quote::exact;
use crate::telling::*;
use crate::value::date::{self, Order};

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

    /// The length of a day on this clock.
    pub(crate) fn day(&self) -> f64 {
        Unit::Days.microseconds() / self.unit.microseconds()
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

    /// What the user would write for a time, or for one less than a second after it.
    pub fn spell(&self, time: f64) -> String {
        let date = self.clock.as_ref().and_then(|clock| {
            let is_exact = |date: &String| clock.time_of(date).is_ok_and(|own| own >= time);
            let date = clock
                .date_of(time)
                .filter(is_exact)
                .or_else(|| clock.date_of(time + clock.day() / 86_400.0))?;
            Some(date.trim_end_matches(" 00:00").replace(' ', "T"))
        });
        date.unwrap_or_else(|| exact(time + self.first_period.map_or(0.0, |first| first - 1.0)))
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
                "{} is a date, but the log's times are plain numbers; give a number, or tie the log \
             to the calendar with {START} DATE and {UNIT}",
                quoted(text)
            ),
            _ => refuse!(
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
