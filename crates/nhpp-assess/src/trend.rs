//! Tests of a constant rate against a changing one.
//!
//! Each system's failures are compared with its own periods of observation, given their number. So
//! a fleet whose systems have different constant rates shows no trend. Coarsely rounded times are
//! taken as counts.

use std::borrow::Cow;
use std::iter::Peekable;

use nhpp_mle::engine::as_counts;
use nhpp_models::engine::{IntervalIter, Intervals};
use nhpp_models::{Counted, Failures, Homogeneous, System};

use crate::p_value::{chi_squared_tails, normal_two_sided};
use crate::{Check, Error, Test, Verdict};

/// The running statistic is given at no more times than this.
const MOST_POINTS: usize = 1000;

/// The log as a test of a constant rate takes it: as counts, if its times are coarsely rounded.
pub(crate) fn unrounded(data: &Failures) -> Cow<'_, Failures> {
    as_counts(data, &[Homogeneous.into()]).map_or(Cow::Borrowed(data), Cow::Owned)
}

/// The Laplace test: do the failures lie earlier or later, on average, than at a constant rate?
///
/// For n times in (0, T] the statistic is (Σtᵢ − nT/2)/(T√(n/12)). A failure that ended observation
/// is left out. A counted failure stands at the middle of its interval, with the variance reduced
/// to match. Late entry, gaps and fleets are allowed for.
///
/// ```
/// use nhpp_assess::{laplace_trend, models::Failures};
///
/// let times = [5.0, 40.0, 43.0, 175.0, 389.0, 712.0, 747.0, 795.0, 1299.0, 1478.0];
/// let check = laplace_trend(&Failures::from_times(times)?.ended_at(1500.0)?)?;
/// assert!((check.statistic + 1.327).abs() < 1e-3);
/// assert!(check.to_string().starts_with("There is no clear trend"));
/// # Ok::<(), nhpp_assess::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::NotApplicable`] when there is no failure but one that ended observation, or each system
/// has only one counted interval.
pub fn laplace_trend(data: &Failures) -> Result<Check, Error> {
    let data = &*unrounded(data);
    let statistic = laplace_at(data, &[data.end()])[0].ok_or_else(|| {
        let counted = data
            .systems()
            .iter()
            .any(|system| Intervals::of(system).with_failures().next().is_some());
        Test::Laplace.not_applicable(if counted {
            "it needs two or more intervals"
        } else {
            NO_FAILURES
        })
    })?;
    Ok(Check::new(
        Test::Laplace,
        statistic,
        normal_two_sided(statistic),
        direction(statistic < 0.0),
    ))
}

/// The Laplace statistic as it stood through the log, as pairs of a time and the statistic.
///
/// The times are those of the failures, the ends of the counted intervals and the end of
/// observation, thinned evenly to 1,000 at most. Each value is the test of the log as if observation
/// had ended there, so the last is [`laplace_trend`]'s. Times at which it did not apply are left out.
pub fn running_laplace(data: &Failures) -> Vec<(f64, f64)> {
    let data = &*unrounded(data);
    let systems = data.systems().iter();
    let intervals = Intervals::distinct(systems.clone().map(Intervals::of));
    let mut times: Vec<f64> = (systems.flat_map(System::times).copied())
        .chain(intervals.into_iter().map(|(_, end)| end))
        .chain([data.end()])
        .collect();
    times.sort_by(f64::total_cmp);
    times.dedup();
    let step = times.len().div_ceil(MOST_POINTS);
    let kept: Vec<f64> = (times
        .iter()
        .copied()
        .skip((times.len() - 1) % step)
        .step_by(step))
    .collect();
    (kept.iter().zip(laplace_at(data, &kept)))
        .filter_map(|(&time, statistic)| Some((time, statistic?)))
        .collect()
}

/// The MIL-HDBK-189 test, which is the most powerful against a power law.
///
/// For n times in (0, T] the statistic is 2Σ ln(T/tᵢ), which is exactly χ² with 2n degrees of
/// freedom at a constant rate. A failure that ended observation is left out. With late entry or
/// gaps, time is the time under watch. Missing first failures stand at the first known time, and
/// add no degrees of freedom. A fleet's statistics and degrees of freedom add up. A coarsely rounded
/// time adds the mean of ln(T/t) over its step, which leaves the test a little conservative.
///
/// # Errors
///
/// [`Error::NotApplicable`] for counts, and when there is no failure but one that ended observation.
pub fn mil_hdbk_189(data: &Failures) -> Result<Check, Error> {
    let (mut half, mut terms) = (0.0, 0_u64);
    let counts = as_counts(data, &[Homogeneous.into()]);
    for system in counts.as_ref().unwrap_or(data).systems() {
        let (mut intervals, mut steps) = (Intervals::of(system).iter(), Vec::new());
        let mut missing = match (intervals.next(), intervals.next(), system.times().first()) {
            _ if counts.is_some() => {
                steps.extend(Intervals::of(system).with_failures());
                0.0
            }
            (Some(only), None, Some(&first))
                if (only.start, only.end) == (system.start(), first) =>
            {
                only.count as f64
            }
            (None, ..) => 0.0,
            _ => {
                return Err(Test::MilHdbk189
                    .not_applicable("it needs exact failure times, and the log has counts"));
            }
        };
        let total = system.time_watched();
        let times =
            &system.times()[..system.times().len() - usize::from(system.is_failure_ended())];
        let (mut times, mut steps) = (times.iter().peekable(), steps.into_iter().peekable());
        let mut watched = 0.0;
        for window in system.windows() {
            let elapsed = |time: f64| time - window.start + watched;
            while let Some(&time) = times.next_if(|&&time| time <= window.end) {
                half += (1.0 + std::mem::take(&mut missing)) * (total.ln() - elapsed(time).ln());
                terms += 1;
            }
            while let Some(step) = steps.next_if(|step: &&Counted| step.end <= window.end) {
                // The integral of −ln u is u(1 − ln u).
                let [from, to] = [step.start, step.end].map(|time| elapsed(time) / total);
                let integral = |u: f64| u * (1.0 - u.max(f64::MIN_POSITIVE).ln());
                half += step.count as f64 * (integral(to) - integral(from)) / (to - from);
                terms += step.count;
            }
            watched += window.end - window.start;
        }
    }
    if terms == 0 {
        return Err(Test::MilHdbk189.not_applicable(NO_FAILURES));
    }
    let half = half.max(0.0);
    let (below, above) = chi_squared_tails(2.0 * half, 2.0 * terms as f64);
    let check = Check::new(
        Test::MilHdbk189,
        2.0 * half,
        (2.0 * below.min(above)).min(1.0),
        direction(above < below),
    );
    Ok(Check {
        degrees_of_freedom: Some(2 * terms),
        ..check
    })
}

const NO_FAILURES: &str = "it needs a failure besides any that ended observation";

fn direction(improving: bool) -> Verdict {
    if improving {
        Verdict::Improving
    } else {
        Verdict::Worsening
    }
}

/// The statistic of what was known at each of the rising `times`.
fn laplace_at(data: &Failures, times: &[f64]) -> Vec<Option<f64>> {
    let lengths = data
        .systems()
        .iter()
        .map(|system| system.end() - system.start());
    let unit = lengths.fold(0.0, f64::max);
    let mut sums = vec![(0.0, 0.0); times.len()];
    // One system at a time, since a large fleet's tallies would not all fit in the processor's cache.
    for system in data.systems() {
        let mut tally = Tally::new(system, unit);
        for (sum, &time) in sums.iter_mut().zip(times) {
            let (excess, variance) = tally.through(time);
            *sum = (sum.0 + excess, sum.1 + variance);
        }
    }
    let statistic =
        |(excess, variance): (f64, f64)| (variance > 0.0).then(|| excess / variance.sqrt());
    sums.into_iter().map(statistic).collect()
}

/// One system's running sums for the Laplace statistic, over the part of its record that has been
/// read. Times are from the system's start, and divided by `unit`.
struct Tally<'a> {
    system: &'a System,
    unit: f64,
    times_read: usize,
    unread_counts: Peekable<IntervalIter<'a>>,
    windows_read: usize,
    failures: f64,
    /// Of the failure times.
    sum: f64,
    /// The integrals of 1, t and t² over the windows that have ended.
    moments: [f64; 3],
    /// Grouping removes a variance of w²/12 for each failure in an interval of width w, as in
    /// Sheppard's correction. This is Σw³/12 over the intervals that were set beforehand, for which the
    /// number of failures expected in each is used.
    grouping_by_design: f64,
    /// The variance removed in intervals that an exact time bounds, as with missing first failures.
    grouping_observed: f64,
}

impl<'a> Tally<'a> {
    fn new(system: &'a System, unit: f64) -> Self {
        Self {
            system,
            unit,
            times_read: 0,
            unread_counts: Intervals::of(system).iter().peekable(),
            windows_read: 0,
            failures: 0.0,
            sum: 0.0,
            moments: [0.0; 3],
            grouping_by_design: 0.0,
            grouping_observed: 0.0,
        }
    }

    /// How far the sum of the failure times up to `time` is above its mean at a constant rate, and its
    /// variance. At that rate each failure is uniform over the time that was watched.
    fn through(&mut self, time: f64) -> (f64, f64) {
        let system = self.system;
        let time = self.read_counts(time.min(system.end()));
        self.read_times(time);
        let [length, first, second] = self.read_windows(time);

        // A failure that ends the observation is not uniform within it, and is left out.
        let stops_at_failure = system.times()[..self.times_read].last() == Some(&time)
            && (time < system.end() || system.is_failure_ended());
        let last = f64::from(stops_at_failure);
        let (count, sum) = (self.failures - last, self.sum - last * self.scaled(time));

        let ungrouped = count * (second / length - (first / length).powi(2));
        let variance =
            ungrouped - count * self.grouping_by_design / length - self.grouping_observed;
        // With one interval, grouping removes all of the variance, and only rounding error is left.
        if variance > 1e-12 * ungrouped {
            (sum - count * first / length, variance)
        } else {
            (0.0, 0.0)
        }
    }

    /// Adds the intervals that have ended by `time`. It returns how far the record is then known,
    /// which is the start of any interval that is still open.
    fn read_counts(&mut self, time: f64) -> f64 {
        while let Some(counted) = self.unread_counts.next_if(|counted| counted.end <= time) {
            self.add_interval(&counted);
        }
        (self.unread_counts.peek()).map_or(time, |open| time.min(open.start))
    }

    fn add_interval(&mut self, counted: &Counted) {
        let (count, width) = (
            counted.count as f64,
            (counted.end - counted.start) / self.unit,
        );
        self.failures += count;
        self.sum += count * (self.scaled(counted.start) + 0.5 * width);
        let times = self.system.times();
        let next = times.get(times.partition_point(|&exact| exact <= counted.start));
        if next.is_some_and(|&exact| exact <= counted.end) {
            self.grouping_observed += count * width * width / 12.0;
        } else {
            self.grouping_by_design += width.powi(3) / 12.0;
        }
    }

    fn read_times(&mut self, time: f64) {
        let unread = &self.system.times()[self.times_read..];
        for &exact in unread.iter().take_while(|&&exact| exact <= time) {
            self.times_read += 1;
            self.failures += 1.0;
            self.sum += self.scaled(exact);
        }
    }

    /// The integrals of 1, t and t² over all that was watched by `time`.
    fn read_windows(&mut self, time: f64) -> [f64; 3] {
        let mut moments = self.moments;
        let unread = &self.system.windows()[self.windows_read..];
        for window in unread.iter().take_while(|window| window.start < time) {
            let (from, to) = (self.scaled(window.start), self.scaled(window.end.min(time)));
            let means = [
                1.0,
                0.5 * (from + to),
                (from * from + from * to + to * to) / 3.0,
            ];
            moments = [0, 1, 2].map(|power| moments[power] + (to - from) * means[power]);
            if window.end <= time {
                self.windows_read += 1;
                self.moments = moments;
            }
        }
        moments
    }

    fn scaled(&self, time: f64) -> f64 {
        (time - self.system.start()) / self.unit
    }
}
