//! The map between effort and the periods in which it was spent.

use std::sync::Arc;

use nhpp_models::Failures;

use crate::clock::Timeline;
use crate::telling::*;
use crate::{Clock, Unit};

/// How a clock of effort relates to the file's own clock: its calendar, or its numbered periods.
///
/// [`Log::effort`](crate::Log::effort) gives it. Effort is taken to be spent evenly within each
/// period.
///
/// ```
/// let file = b"Week,Test hours,Failures\n1,40,9\n2,0,0\n3,60,4";
/// let options = nhpp_io::Options::default().effort_column("Test hours");
/// let log = nhpp_io::read_bytes(file, &options)?;
/// let effort = log.effort().unwrap();
///
/// assert_eq!(log.failures().end(), 100.0);
/// assert_eq!(effort.knots(0), [(0.0, 0.0), (1.0, 40.0), (2.0, 40.0), (3.0, 100.0)]);
/// assert_eq!(effort.time_at(70.0), Some(2.5));
///
/// // The three weeks had 100 hours, and the next three are taken to have as many.
/// assert_eq!(log.time_of("week 6")?, 200.0);
/// # Ok::<(), nhpp_io::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Effort {
    pub(crate) name: String,
    pub(crate) by_period: Failures,
    pub(crate) timeline: Timeline,
    pub(crate) unit: Option<Unit>,
    pub(crate) knots: Vec<Knots>,
    pub(crate) stated_rate: Option<f64>,
}

/// Times on the file's clock in rising order, each with the effort spent until then.
pub(crate) type Knots = Arc<[(f64, f64)]>;

/// The effort spent until a time, which stands still outside the knots.
pub(crate) fn spent(knots: &[(f64, f64)], time: f64) -> f64 {
    let next = knots.partition_point(|knot| knot.0 <= time);
    match (knots[..next].last(), knots.get(next)) {
        (Some(&(from, low)), Some(&(to, high))) => {
            (low + (high - low) * ((time - from) / (to - from))).min(high)
        }
        (Some(&(_, effort)), None) => effort,
        (None, _) => 0.0,
    }
}

impl Effort {
    /// The header of the column of effort.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The same log on the file's own clock. It also has the systems that were never used.
    pub fn by_period(&self) -> &Failures {
        &self.by_period
    }

    /// The calendar of the file's own clock, if it has one.
    pub fn calendar(&self) -> Option<&Clock> {
        self.timeline.clock.as_ref()
    }

    /// The unit of the file's own clock, if known.
    pub fn period_unit(&self) -> Option<Unit> {
        self.unit
    }

    /// The bounds of a system's periods on the file's clock, each with the effort spent until then.
    /// Periods without effort are among them.
    ///
    /// The system is given by its index in the log's [`Failures::systems`]. One that is out of range
    /// has none.
    pub fn knots(&self, system: usize) -> &[(f64, f64)] {
        self.knots.get(system).map_or(&[], |knots| knots)
    }

    /// The effort spent until a time on the file's clock. `None` outside the first system's periods.
    fn effort_at(&self, time: f64) -> Option<f64> {
        let knots = self.knots(0);
        (knots.first()?.0..=knots.last()?.0)
            .contains(&time)
            .then(|| spent(knots, time))
    }

    /// The first time on the file's clock by which this effort was spent. `None` if it never was.
    fn time_within(&self, effort: f64) -> Option<f64> {
        let knots = self.knots(0);
        let next = knots.partition_point(|knot| knot.1 < effort);
        let &(to, high) = knots.get(next).filter(|_| effort >= 0.0)?;
        Some(match knots[..next].last() {
            Some(&(from, low)) => to - (to - from) * ((high - effort) / (high - low)),
            None => to,
        })
    }

    /// The effort in each coming period: as [stated](crate::Options::effort_rate), or else the mean of
    /// the [recent periods](Self::recent_periods). `None` for a fleet, and if that mean is 0.
    pub fn rate(&self) -> Option<f64> {
        Some(self.pace()?.effort)
    }

    /// How many of the last periods give the [`rate`](Self::rate): a quarter of them, and three at
    /// least. `None` if it was stated, or there is none.
    pub fn recent_periods(&self) -> Option<usize> {
        Some(self.pace()?.periods).filter(|_| self.stated_rate.is_none())
    }

    /// The first time on the file's clock by which this effort is spent. Beyond the end of the log,
    /// effort goes on at the [`rate`](Self::rate).
    ///
    /// `None` for a fleet, whose systems each have their own [`knots`](Self::knots), and for an effort
    /// that is never reached.
    pub fn time_at(&self, effort: f64) -> Option<f64> {
        let (end, spent) = self.end()?;
        if effort <= spent {
            return self.time_within(effort);
        }
        let pace = self.pace()?;
        Some(end + (effort - spent) / pace.effort * pace.length).filter(|time| time.is_finite())
    }

    /// [`time_at`](Self::time_at) as the file numbers its periods, so that 30.5 is halfway through
    /// week 31 even if that is the log's first. `None` if the periods have dates.
    pub fn period_at(&self, effort: f64) -> Option<f64> {
        let first = self.timeline.first_period.unwrap_or(1.0);
        Some(self.time_at(effort)? + first - 1.0).filter(|_| self.calendar().is_none())
    }

    /// The time and the effort at which a log of one system ends, which `--through` can bring forward.
    fn end(&self) -> Option<(f64, f64)> {
        let end = self.by_period.end();
        (self.knots.len() == 1).then(|| (end, spent(self.knots(0), end)))
    }

    fn pace(&self) -> Option<Pace> {
        let ((end, effort), knots) = (self.end()?, self.knots(0));
        let starts = &knots[..knots.partition_point(|knot| knot.0 < end)];
        let periods = starts.len().div_ceil(4).max(3).min(starts.len());
        let &(since, before) = starts.get(starts.len() - periods)?;
        let pace = Pace {
            periods,
            length: (end - since) / periods as f64,
            effort: (self.stated_rate).unwrap_or((effort - before) / periods as f64),
        };
        (pace.effort > 0.0).then_some(pace)
    }

    pub(crate) fn moment(&self, text: &str) -> Result<f64> {
        if text.trim().parse::<f64>().is_ok() {
            return Timeline::default().moment(text);
        }
        // A bare number is effort, so a numbered period needs a word before it.
        let is_period = |word: &str| {
            word.eq_ignore_ascii_case("period")
                || Unit::named(word).is_some_and(|unit| self.unit.is_none_or(|own| own == unit))
        };
        let period = (text.trim().split_once(' '))
            .filter(|own| is_period(own.0) && self.calendar().is_none());
        let time = self.timeline.moment(period.map_or(text, |own| own.1))?;
        let effort = self.end().and_then(|(end, spent)| match time > end {
            true => self
                .pace()
                .map(|pace| spent + (time - end) / pace.length * pace.effort),
            false => self.effort_at(time),
        });
        let or = match self.end().is_some_and(|(end, _)| time > end) {
            true => format!(", or state the effort in each coming period with {EFFORT_RATE}"),
            false => String::new(),
        };
        match effort {
            Some(effort) => Ok(effort),
            None => refuse!(
                "the log does not tell the effort at {}; give a number, on the clock of {}{or}",
                quoted(text),
                quoted(&self.name)
            ),
        }
    }

    pub(crate) fn date_of(&self, effort: f64) -> Option<String> {
        self.calendar()?.date_of(self.time_at(effort)?)
    }
}

/// The periods to come, as the recent ones were or as stated.
struct Pace {
    /// How many recent periods there are.
    periods: usize,
    /// The length of each on the file's clock, and its effort.
    length: f64,
    effort: f64,
}

pub(crate) fn check_rate(rate: Option<f64>, has_effort: bool) -> Result<()> {
    match rate {
        Some(rate) if !(rate > 0.0 && rate.is_finite()) => {
            refuse!("{EFFORT_RATE} is {rate}; it must be a finite number above 0")
        }
        Some(_) if !has_effort => refuse!("{EFFORT_RATE} needs {EFFORT_COLUMN}"),
        _ => Ok(()),
    }
}
