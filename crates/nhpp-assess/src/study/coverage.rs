//! How often prediction limits hold.

use nhpp_models::Process;
use nhpp_models::engine::{level, positive, show};
use nhpp_sim::Simulator;

use super::future::Future;
use super::{Limits, MonteCarlo, Replication};
use crate::Error;

/// Simulates logs from known parameters, predicts from each, and counts how often the limits hold.
///
/// Three things are predicted: the intensity at the horizon, the number of failures until then, and
/// the time of the next failure. For a binomial model the intensity is the one expected of the
/// faults that the log leaves unfound.
///
/// A limit on a discrete quantity cannot hold with just the stated probability, so it is randomised:
/// a truth that equals the limit is within it with the chance that makes up the level. This applies
/// to the count, to a failure that never comes, and to a binomial model's intensity.
///
/// ```
/// use nhpp_assess::models::{MusaOkumoto, Process};
/// use nhpp_assess::{CoverageStudy, Limits};
///
/// let truth = Process::new(MusaOkumoto, [("alpha", 15.0), ("beta", 0.008)])?;
/// let study = CoverageStudy::new(&truth, 740.0)?.level(0.95).seed(1);
/// let held = study.run(&Limits::ShapeKnown, |_| ())?.intensity.upper;
/// assert!((held.value - 0.95).abs() < 4.0 * held.standard_error);
/// # Ok::<(), nhpp_assess::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct CoverageStudy {
    truth: Process,
    end: f64,
    horizon: f64,
    level: f64,
    replication: Replication,
}

/// The result of a [`CoverageStudy`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Coverage {
    /// How many logs were drawn.
    pub replicates: usize,
    /// For how many of them the method gave no limits. The shares below are of the others.
    pub refused: usize,
    /// The limits on the intensity at the horizon.
    pub intensity: Held,
    /// The limits on the number of failures from the end of the log to the horizon.
    pub count: Held,
    /// The limits on the time of the next failure.
    pub next_failure: Held,
}

/// The shares of logs in which limits held. Each should be the study's level.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Held {
    /// The truth was at or above the one-sided lower limit.
    pub lower: MonteCarlo,
    /// The truth was at or below the one-sided upper limit.
    pub upper: MonteCarlo,
    /// The truth was inside the central, two-sided interval.
    pub interval: MonteCarlo,
}

impl Held {
    /// From each log's probability integral transform, if there are two or more.
    fn of(transforms: impl Iterator<Item = f64> + Clone, level: f64) -> Option<Self> {
        let share = |from: f64, to: f64| {
            MonteCarlo::mean(
                transforms
                    .clone()
                    .map(move |u| f64::from(from <= u && u <= to)),
            )
        };
        Some(Self {
            lower: share(1.0 - level, f64::INFINITY)?,
            upper: share(f64::NEG_INFINITY, level)?,
            interval: share(0.5 * (1.0 - level), 0.5 * (1.0 + level))?,
        })
    }
}

impl CoverageStudy {
    /// A study of one system that follows `truth` and is watched until `end`.
    ///
    /// # Errors
    ///
    /// When `end` is not finite and above 0.
    pub fn new(truth: &Process, end: f64) -> Result<Self, Error> {
        let end = positive("the end of observation", end)?;
        Ok(Self {
            truth: truth.clone(),
            end,
            horizon: 2.0 * end,
            level: 0.9,
            replication: Replication::DEFAULT,
        })
    }

    /// The time to which the limits look ahead. The default is twice the end.
    #[must_use]
    pub fn horizon(self, horizon: f64) -> Self {
        Self { horizon, ..self }
    }

    /// The level of the limits. The default is 0.9.
    #[must_use]
    pub fn level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// How many logs to draw, from 2 to 10 million. The default is 1,000.
    #[must_use]
    pub fn replicates(mut self, count: usize) -> Self {
        self.replication.count = count;
        self
    }

    /// The seed, which decides the logs on any number of threads. The default is 1.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.replication.seed = seed;
        self
    }

    /// Tries one way of setting limits. Every way is tried on the same logs.
    ///
    /// `progress` is called from any thread with numbers of logs, which add up to the replicates.
    ///
    /// # Errors
    ///
    /// When a setting is out of range, or `truth` cannot be simulated. If the method gives limits for
    /// fewer than two logs, the error is its first refusal.
    pub fn run(&self, limits: &Limits, progress: impl Fn(usize) + Sync) -> Result<Coverage, Error> {
        let level = level(self.level)?;
        if !(self.horizon > self.end && self.horizon.is_finite()) {
            let expected = format!(
                "a finite number after the end of observation at {}",
                show(self.end)
            );
            return Err(
                nhpp_models::Error::out_of_range("the horizon", self.horizon, expected).into(),
            );
        }
        let simulator = Simulator::new(&self.truth);
        // The probability integral transform of a true value is the forecast's distribution function
        // there. It is uniform on (0, 1) if the limits hold at every level. Where the distribution
        // function jumps, the transform is drawn from within the jump.
        let outcomes = self.replication.run(progress, |rng| {
            let log = simulator.until(self.end, rng)?;
            let future = Future::draw(&self.truth, &log, self.horizon, rng)?;
            let jumps = limits
                .probabilities(&self.truth, &log, &future)
                .map_err(Box::new);
            Ok(jumps.map(|jumps| {
                jumps.map(|(below, at_most)| below + rng.uniform() * (at_most - below))
            }))
        })?;
        let mut refusals = outcomes.iter().filter_map(|outcome| outcome.as_ref().err());
        let held = |index: usize| Held::of(outcomes.iter().flatten().map(move |u| u[index]), level);
        match [0, 1, 2].map(held) {
            [Some(intensity), Some(count), Some(next_failure)] => Ok(Coverage {
                replicates: outcomes.len(),
                refused: refusals.count(),
                intensity,
                count,
                next_failure,
            }),
            _ => {
                Err(Error::clone(refusals.next().expect(
                    "of two or more logs, fewer than two were answered",
                )))
            }
        }
    }
}
