//! Validated failure data.

mod intervals;
mod record;
mod rounding;
mod stored;
mod system;

use std::sync::Arc;

pub use intervals::{IntervalIter, Intervals};
pub use record::Record;
pub use rounding::Rounding;
pub use system::{Counted, System, Window};

use crate::check::{at_least, positive};
use crate::error::{Error, show};

/// A failure log: exact times, counted intervals and the periods that were watched, for one
/// system or a fleet.
///
/// Times are ages in any unit, counted from 0. Every constructor and method validates, so a value
/// of this type is always consistent. Cloning is cheap.
///
/// ```
/// use nhpp_models::Failures;
///
/// // Four failures came before anyone kept times, and the test ran on after the last one.
/// let data = Failures::from_times([590.0, 1100.0, 1650.0])?.missing_first(4)?.ended_at(6500.0)?;
/// assert_eq!((data.count(), data.end()), (7, 6500.0));
///
/// let weekly = Failures::from_counts([(1.0, 9), (2.0, 6), (3.0, 4)])?;
/// let fleet = Failures::fleet([("A", weekly), ("B", Failures::none_until(2.0)?)])?;
/// assert_eq!(fleet.systems().len(), 2);
/// # Ok::<(), nhpp_models::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Failures {
    systems: Arc<Vec<System>>,
}

impl From<System> for Failures {
    /// The log of one system alone.
    fn from(system: System) -> Self {
        let systems = Arc::new(vec![system]);
        Self { systems }
    }
}

impl Failures {
    /// One system's cumulative failure times. Observation ends at the last of them, unless
    /// [`ended_at`](Self::ended_at) says otherwise.
    ///
    /// # Errors
    ///
    /// When there are no times, a time is not finite and above 0, or the times decrease.
    pub fn from_times(times: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        let times: Vec<f64> = times.into_iter().collect();
        let &end = times.last().ok_or(Error::Empty {
            what: "failure times",
        })?;
        Self::checked(vec![System {
            times,
            failure_ended: true,
            ..System::watched_until(end)
        }])
    }

    /// One system's times between failures. A gap of 0 is a tie.
    ///
    /// # Errors
    ///
    /// When there are no gaps, a gap is negative or not finite, or the first is 0.
    pub fn from_gaps(gaps: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        let mut time = 0.0;
        let times = gaps.into_iter().enumerate().map(|(index, gap)| {
            time += gap;
            if gap >= 0.0 && gap.is_finite() {
                Ok(time)
            } else {
                Err(Error::out_of_range(
                    format!("gap {}", index + 1),
                    gap,
                    "a finite number, 0 or more",
                ))
            }
        });
        Self::from_times(times.collect::<Result<Vec<_>, _>>()?)
    }

    /// One system's counts, as pairs of an interval's end and the failures in it. The first
    /// interval starts at 0, and each other one where the one before it ends.
    ///
    /// # Errors
    ///
    /// When there are no intervals, or their ends are not finite, above 0 and increasing.
    pub fn from_counts(counts: impl IntoIterator<Item = (f64, u64)>) -> Result<Self, Error> {
        let mut previous = 0.0;
        let interval = |(end, count)| Counted {
            start: std::mem::replace(&mut previous, end),
            end,
            count,
        };
        let counts: Vec<Counted> = counts.into_iter().map(interval).collect();
        let end = counts
            .last()
            .ok_or(Error::Empty {
                what: "counted intervals",
            })?
            .end;
        let end = positive("the end of the last interval", end)?;
        Self::checked(vec![System {
            counts: counts.into(),
            ..System::watched_until(end)
        }])
    }

    /// One system that ran until `end` without a failure.
    ///
    /// # Errors
    ///
    /// When `end` is not finite and above 0.
    pub fn none_until(end: f64) -> Result<Self, Error> {
        Self::checked(vec![System::watched_until(positive(
            "the end of observation",
            end,
        )?)])
    }

    /// Several systems that follow the same curve, each on the clock of its own age. A member that
    /// is itself a fleet keeps its systems' names.
    ///
    /// # Errors
    ///
    /// When there are no members.
    pub fn fleet<N: Into<String>>(
        members: impl IntoIterator<Item = (N, Self)>,
    ) -> Result<Self, Error> {
        let mut systems = Vec::new();
        for (name, member) in members {
            let mut own = Arc::unwrap_or_clone(member.systems);
            if let [only] = &mut own[..] {
                only.name = Some(name.into());
            }
            systems.append(&mut own);
        }
        Self::checked(systems)
    }

    /// Observation of every system went on until the set time `end`.
    ///
    /// # Errors
    ///
    /// When `end` is not finite, or is before a failure or the end of a counted interval.
    pub fn ended_at(self, end: f64) -> Result<Self, Error> {
        positive("the end of observation", end)?;
        self.change(|system| {
            let recorded = [
                (system.times.last().copied(), "the last failure"),
                (
                    system.counts.cover().last().map(|(_, end)| end),
                    "the end of the last interval",
                ),
            ];
            for (time, what) in recorded {
                if let Some(time) = time.filter(|&time| time > end) {
                    at_least(&system.own("the end of observation"), end, time, what)?;
                }
            }
            system.failure_ended = false;
            match system.windows.last_mut() {
                Some(last) if last.start < end => last.end = end,
                _ => system.unwatch(&[(end, f64::INFINITY)]),
            }
            Ok(())
        })
    }

    /// Late entry: no system was watched before the age `start`. The first counted interval, if it
    /// began earlier, now begins there.
    ///
    /// # Errors
    ///
    /// When `start` is negative, or is not before the first failure, the end of the first counted
    /// interval and the end of observation.
    pub fn started_at(self, start: f64) -> Result<Self, Error> {
        at_least("the start of observation", start, 0.0, "the origin")?;
        self.change(|system| {
            if start >= system.end() {
                let expected = format!("before the end at {}", show(system.end()));
                return Err(Error::out_of_range(
                    system.own("the start of observation"),
                    start,
                    expected,
                ));
            }
            if let Some(first) = system
                .counts
                .to_mut()
                .first_mut()
                .filter(|first| first.end > start)
            {
                first.start = first.start.max(start);
            }
            system.unwatch(&[(0.0, start)]);
            Ok(())
        })
    }

    /// A gap in observation: failures in (`start`, `end`], if any came, went unrecorded.
    ///
    /// # Errors
    ///
    /// When the period is empty, or holds a failure or part of a counted interval.
    pub fn unobserved(self, start: f64, end: f64) -> Result<Self, Error> {
        self.unobserved_in([(start, end)])
    }

    /// [`unobserved`](Self::unobserved) for many gaps at once, each as (start, end).
    ///
    /// # Errors
    ///
    /// When a gap is empty, or holds a failure or part of a counted interval.
    pub fn unobserved_in(self, gaps: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, Error> {
        let mut gaps: Vec<(f64, f64)> = gaps.into_iter().collect();
        for &(start, end) in &gaps {
            at_least("the start of the gap", start, 0.0, "the origin")?;
            if !(end > start && end.is_finite()) {
                let expected = format!("a finite number after its start at {}", show(start));
                return Err(Error::out_of_range("the end of the gap", end, expected));
            }
        }
        gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.change(|system| {
            system.unwatch(&gaps);
            Ok(())
        })
    }

    /// `count` more failures happened at unknown times before the first one listed. With counted
    /// data they join the first interval.
    ///
    /// # Errors
    ///
    /// For a fleet, and when the record lists neither a failure nor an interval.
    pub fn missing_first(self, count: u64) -> Result<Self, Error> {
        if count == 0 {
            return Ok(self);
        }
        self.one_system("missing the first failures")?
            .change(|system| {
                let (start, first) = (system.start(), system.times.first().copied());
                let counts = system.counts.to_mut();
                match (counts.first_mut(), first) {
                    (Some(counted), _) if first.is_none_or(|time| counted.start < time) => {
                        counted.start = start;
                        counted.count = counted.count.saturating_add(count);
                    }
                    (_, Some(end)) => counts.insert(0, Counted { start, end, count }),
                    _ => {
                        return Err(Error::Empty {
                            what: "failures for the missing ones to precede",
                        });
                    }
                }
                Ok(())
            })
    }

    /// Adds `count` failures at unknown times in (`start`, `end`], besides any exact ones there.
    /// Observation is extended to `end` if it stopped earlier.
    ///
    /// # Errors
    ///
    /// As [`with_counts`](Self::with_counts).
    pub fn with_count(self, start: f64, end: f64, count: u64) -> Result<Self, Error> {
        self.with_counts([(start, end, count)])
    }

    /// [`with_count`](Self::with_count) for many intervals at once, each as (start, end, count).
    ///
    /// # Errors
    ///
    /// For a fleet, and when an interval is empty, overlaps another, or reaches into a period that
    /// was not watched.
    pub fn with_counts(
        self,
        counts: impl IntoIterator<Item = (f64, f64, u64)>,
    ) -> Result<Self, Error> {
        let mut added = counts
            .into_iter()
            .map(|(start, end, count)| Counted { start, end, count });
        self.one_system("adding a counted interval")?
            .change(|system| {
                let counts = system.counts.to_mut();
                counts.extend(&mut added);
                counts.sort_by(|a, b| a.start.total_cmp(&b.start));
                if let (Some(counted), Some(window)) = (counts.last(), system.windows.last_mut())
                    && counted.end > window.end
                {
                    window.end = counted.end;
                    system.failure_ended = false;
                }
                Ok(())
            })
    }

    /// Only what was known at `time`, as if observation had ended there.
    ///
    /// A counted interval that `time` falls inside was not known yet, so that system's record ends
    /// where the interval starts. Systems that had not been watched yet are left out.
    ///
    /// # Errors
    ///
    /// When `time` is after the end of observation, or nothing was known by then.
    pub fn through(&self, time: f64) -> Result<Self, Error> {
        let expected = "late enough to keep part of the log, and not after the end of observation";
        self.cut(time, expected, |system| {
            system.forget(system.snap_back(time), f64::INFINITY)
        })
    }

    /// Only what happened after `time`, on the same clock, as if observation had begun there.
    ///
    /// A counted interval that `time` falls inside is kept whole. Systems whose observation had
    /// ended by then are left out.
    ///
    /// # Errors
    ///
    /// When `time` is negative, or not before the end of observation.
    pub fn since(&self, time: f64) -> Result<Self, Error> {
        let expected = "0 or more, and before the end of observation";
        self.cut(time, expected, |system| {
            system.forget(0.0, system.snap_back(time))
        })
    }

    /// The number of failures in all systems, exact and counted, with the missing first ones.
    pub fn count(&self) -> u64 {
        self.systems
            .iter()
            .fold(0, |sum, system| sum.saturating_add(system.count()))
    }

    /// The end of observation; for a fleet, the latest.
    pub fn end(&self) -> f64 {
        self.systems.iter().map(System::end).fold(0.0, f64::max)
    }

    /// The systems. There is at least one.
    pub fn systems(&self) -> &[System] {
        &self.systems
    }

    /// The same log with its systems in the order of their names. Whatever is simulated system by
    /// system starts from this, so that the order of a file's rows changes no p-value.
    #[doc(hidden)]
    pub fn sorted_by_name(&self) -> Self {
        let mut sorted = self.clone();
        if !self.systems.is_sorted_by_key(|system| system.name()) {
            Arc::make_mut(&mut sorted.systems).sort_by(|a, b| a.name.cmp(&b.name));
        }
        sorted
    }

    fn checked(systems: Vec<System>) -> Result<Self, Error> {
        if systems.is_empty() {
            return Err(Error::Empty { what: "systems" });
        }
        systems.iter().try_for_each(System::validate)?;
        Ok(Self {
            systems: Arc::new(systems),
        })
    }

    fn change(
        mut self,
        mut edit: impl FnMut(&mut System) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        for system in Arc::make_mut(&mut self.systems) {
            edit(system)?;
            system.validate()?;
        }
        Ok(self)
    }

    fn cut(&self, time: f64, expected: &str, edit: impl Fn(&mut System)) -> Result<Self, Error> {
        let mut systems = self.systems.to_vec();
        systems.iter_mut().for_each(edit);
        systems.retain(|system| !system.windows.is_empty());
        if systems.is_empty() || !(0.0..=self.end()).contains(&time) {
            let expected = format!("{expected} at {}", show(self.end()));
            return Err(Error::out_of_range(
                "the time at which to cut the log",
                time,
                expected,
            ));
        }
        Self::checked(systems)
    }

    fn one_system(self, operation: &'static str) -> Result<Self, Error> {
        match self.systems.len() {
            1 => Ok(self),
            systems => Err(Error::NotOneSystem { operation, systems }),
        }
    }
}
