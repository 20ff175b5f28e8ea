//! The record of one system.

use nhpp_math::kernels::is_ordered;

use super::Intervals;
use crate::check::{at_least, positive};
use crate::error::{Error, show};

/// Counts beyond this would lose whole failures in floating point.
const MOST_FAILURES: u64 = 1 << 50;

/// The number of failures in the interval (`start`, `end`], whose times are not known.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Counted {
    /// The interval begins after this time.
    pub start: f64,
    /// The interval's last instant.
    pub end: f64,
    /// How many failures it holds, besides any whose exact times are listed.
    pub count: u64,
}

/// A period (`start`, `end`] in which every failure was recorded.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Window {
    /// The period begins after this time.
    pub start: f64,
    /// The period's last instant.
    pub end: f64,
}

/// What was seen of one system, on the clock of its own age.
#[derive(Debug, Clone, PartialEq)]
pub struct System {
    pub(super) name: Option<String>,
    pub(super) times: Vec<f64>,
    pub(super) counts: Intervals,
    pub(super) windows: Vec<Window>,
    pub(super) failure_ended: bool,
}

impl System {
    /// Its name in the fleet, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The exact failure times, in order. Ties are allowed.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The counted intervals, in order, with the empty ones. For a log read from dates there is one for
    /// each day, and the first call lists them.
    pub fn counts(&self) -> &[Counted] {
        self.counts.as_slice()
    }

    /// The periods that were watched, in order. There is at least one.
    pub fn windows(&self) -> &[Window] {
        &self.windows
    }

    /// When observation began: 0 unless the system entered late.
    pub fn start(&self) -> f64 {
        self.windows.first().map_or(0.0, |window| window.start)
    }

    /// When observation ended.
    pub fn end(&self) -> f64 {
        self.windows.last().map_or(0.0, |window| window.end)
    }

    /// The time under watch: the sum of the windows' lengths.
    pub fn time_watched(&self) -> f64 {
        self.windows.iter().map(|w| w.end - w.start).sum()
    }

    /// The number of failures, exact and counted.
    pub fn count(&self) -> u64 {
        let exact = self.times.len() as u64;
        self.counts
            .with_failures()
            .fold(exact, |sum, counted| sum.saturating_add(counted.count))
    }

    /// Whether observation stopped because of the last failure, and not at a set time.
    pub fn is_failure_ended(&self) -> bool {
        self.failure_ended
    }

    /// An unnamed system that was watched from 0 to `end` without a failure.
    pub(super) fn watched_until(end: f64) -> Self {
        let windows = vec![Window { start: 0.0, end }];
        Self {
            name: None,
            times: Vec::new(),
            counts: Intervals::default(),
            windows,
            failure_ended: false,
        }
    }

    /// `what`, with the system's name if it has one.
    pub(super) fn own(&self, what: &str) -> String {
        match &self.name {
            Some(name) => format!("{what} of system {name:?}"),
            None => what.to_owned(),
        }
    }

    /// Stops watching the `gaps`, which are in order of their starts. What was recorded in them
    /// stays, for `validate` to find.
    pub(super) fn unwatch(&mut self, gaps: &[(f64, f64)]) {
        let mut gaps = gaps.iter().peekable();
        for mut rest in std::mem::take(&mut self.windows) {
            while let Some(&(from, to)) = gaps.next_if(|gap| gap.1 < rest.end) {
                self.windows.push(Window { end: from, ..rest });
                rest.start = rest.start.max(to);
            }
            let end = gaps.peek().map_or(rest.end, |gap| gap.0.min(rest.end));
            self.windows.push(Window { end, ..rest });
        }
        self.windows.retain(|window| window.start < window.end);
    }

    /// Forgets (`from`, `to`] and all that was recorded in it.
    pub(super) fn forget(&mut self, from: f64, to: f64) {
        self.failure_ended &= to < self.end() || self.end() < from;
        self.times.retain(|&time| time <= from || time > to);
        self.counts.forget(from, to);
        self.unwatch(&[(from, to)]);
    }

    /// `time`, or the start of the counted interval that it would cut in two.
    pub(super) fn snap_back(&self, time: f64) -> f64 {
        match self.counts.ending_from(time) {
            Some((start, end)) if start < time && time < end => start,
            _ => time,
        }
    }

    /// Checks everything that the rest of the code relies on.
    pub(super) fn validate(&self) -> Result<(), Error> {
        self.validate_times()?;
        if self.windows.is_empty() {
            return Err(Error::Empty {
                what: "periods of observation",
            });
        }
        self.validate_periods("a period", self.windows.iter().map(|w| (w.start, w.end)))?;
        self.validate_periods("an interval", self.counts.cover())?;
        if self.count() > MOST_FAILURES {
            let what = self.own("the number of failures");
            return Err(Error::out_of_range(
                what,
                self.count() as f64,
                "at most 2^50",
            ));
        }
        if self.failure_ended && self.times.last() != Some(&self.end()) {
            let expected = "the time of the last failure, as the record ends at a failure";
            return Err(Error::out_of_range(
                self.own("the end"),
                self.end(),
                expected,
            ));
        }
        self.validate_watched()
    }

    fn validate_times(&self) -> Result<(), Error> {
        let times = &self.times;
        if is_ordered(times)
            && times.first().is_none_or(|&t| t > 0.0)
            && times.last().is_none_or(|t| t.is_finite())
        {
            return Ok(());
        }
        let mut previous = 0.0;
        for (index, &value) in times.iter().enumerate() {
            if !(value > 0.0 && value.is_finite()) {
                positive(
                    &self.own(&format!("the time of failure {}", index + 1)),
                    value,
                )?;
            }
            if value < previous {
                return Err(Error::OutOfOrder { value, previous });
            }
            previous = value;
        }
        Ok(())
    }

    fn validate_periods(
        &self,
        kind: &str,
        periods: impl Iterator<Item = (f64, f64)>,
    ) -> Result<(), Error> {
        let mut previous = 0.0;
        for (start, end) in periods {
            if !(start >= previous && end > start && end.is_finite()) {
                let floor = if previous > 0.0 {
                    "the end of the one before"
                } else {
                    "the origin"
                };
                at_least(
                    &self.own(&format!("the start of {kind}")),
                    start,
                    previous,
                    floor,
                )?;
                let expected = format!("a finite number after its start at {}", show(start));
                return Err(Error::out_of_range(
                    self.own(&format!("the end of {kind}")),
                    end,
                    expected,
                ));
            }
            previous = end;
        }
        Ok(())
    }

    fn validate_watched(&self) -> Result<(), Error> {
        let unwatched = |what: String| {
            Err(Error::Unwatched {
                what: self.own(&what),
            })
        };
        let mut rest = &self.times[..];
        for window in &self.windows {
            if rest.first().is_some_and(|&time| time <= window.start) {
                break;
            }
            rest = &rest[rest.partition_point(|&time| time <= window.end)..];
        }
        if let Some(&time) = rest.first() {
            return unwatched(format!("the failure at {}", show(time)));
        }
        for (start, end) in self.counts.cover() {
            let index = self.windows.partition_point(|window| window.end < end);
            if self
                .windows
                .get(index)
                .is_none_or(|window| window.start > start)
            {
                return unwatched(format!(
                    "the interval from {} to {}",
                    show(start),
                    show(end)
                ));
            }
        }
        Ok(())
    }
}
