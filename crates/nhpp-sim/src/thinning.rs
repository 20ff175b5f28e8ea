//! Thinning: candidates at a constant rate, each kept with the intensity's share of that rate.

use nhpp_models::{Failures, engine::positive};
use rand::{Rng, RngExt};
use rand_distr::Exp1;

use crate::path::Path;
use crate::{Error, MAX_FAILURES, Stream};

/// A piece is flat enough when the intensity's samples in it are within this ratio.
const FLAT: f64 = 1.5;
/// The bound's allowance for a peak between two samples.
const HEADROOM: f64 = 1.25;
/// A piece without a bound is drawn by inverse transform once it expects this few failures.
const NEGLIGIBLE: f64 = 1e-3;
/// A power law takes under 50,000 tries to cross the whole range of an `f64`.
const MAX_TRIES: u32 = 1_000_000;

/// Simulates the Poisson process with this `intensity` until `end`, by thinning. The intensity
/// must stay between 0 and `bound`; the closer the bound, the less work.
///
/// ```
/// use nhpp_sim::{Stream, thin};
///
/// // Failures follow a daily cycle of load.
/// let intensity = |hour: f64| 1.0 + (hour * std::f64::consts::TAU / 24.0).sin();
/// let week = thin(intensity, 2.0, 168.0, &mut Stream::new(1, 0))?;
/// assert!((120..220).contains(&week.count()));
/// # Ok::<(), nhpp_sim::Error>(())
/// ```
///
/// # Errors
///
/// When `bound` or `end` is not finite and above 0, when their product is above [`MAX_FAILURES`],
/// and when the intensity at a candidate time is negative, NaN or above the bound. A bound that is
/// passed only between candidates goes unnoticed.
pub fn thin(
    mut intensity: impl FnMut(f64) -> f64,
    bound: f64,
    end: f64,
    rng: &mut Stream,
) -> Result<Failures, Error> {
    positive("the bound on the intensity", bound)?;
    let none = Failures::none_until(end)?;
    let remedy = "choose a closer bound or an earlier end";
    Error::check_size("candidate times", bound * end, MAX_FAILURES as f64, remedy)?;
    let (mut times, mut now) = (Vec::new(), 0.0);
    while let Some(time) = next_kept(&mut intensity, bound, now, end, rng.generator())? {
        times.push(time);
        now = time;
    }
    Ok(if times.is_empty() {
        none
    } else {
        Failures::from_times(times)?.ended_at(end)?
    })
}

/// The first failure in (`start`, `end`], if there is one.
fn next_kept(
    mut intensity: impl FnMut(f64) -> f64,
    bound: f64,
    start: f64,
    end: f64,
    rng: &mut impl Rng,
) -> Result<Option<f64>, Error> {
    let mut wait = 0.0;
    loop {
        wait += rng.sample::<f64, _>(Exp1) / bound;
        if wait > end - start || start == end {
            return Ok(None);
        }
        let time = (start + wait).clamp(start.next_up(), end);
        let intensity = intensity(time);
        if !(0.0..=bound).contains(&intensity) {
            return Err(Error::Intensity {
                time,
                intensity,
                bound,
            });
        }
        if rng.random::<f64>() * bound < intensity {
            return Ok(Some(time));
        }
    }
}

impl Path<'_> {
    /// Moves on to `end` by thinning, or stops when `times` has the length `full`.
    ///
    /// Each piece is tried at twice the width of the last, and halved until it has a bound.
    pub(crate) fn thin(
        &mut self,
        end: f64,
        full: usize,
        times: &mut Vec<f64>,
    ) -> Result<(), Error> {
        let last_mean = self.mean_at(end)?;
        let first_step = (0.5 * (last_mean - self.mean)).min(1.0);
        let first_stop = self.process.inverse_mean(self.mean + first_step)?;
        let mut width = first_stop.unwrap_or(f64::MAX) - self.now;
        for _ in 0..MAX_TRIES {
            if self.now >= end || times.len() >= full {
                return Ok(());
            }
            if last_mean - self.mean <= NEGLIGIBLE || self.now == f64::MAX {
                return self.invert(end, full, times);
            }
            let stop = (self.now + width)
                .max(self.now.next_up())
                .min(end)
                .min(f64::MAX);
            let mean = self.mean_at(stop)?;
            width = stop - self.now;
            if let Some(bound) = self.bound(stop, mean) {
                self.thin_piece(stop, mean, bound, full, times)?;
            } else if mean - self.mean <= NEGLIGIBLE || self.now + 0.5 * width <= self.now.next_up()
            {
                self.invert(stop, full, times)?;
            } else {
                width *= 0.5;
                continue;
            }
            width *= 2.0;
        }
        Err(Error::NoBound { time: self.now })
    }

    /// A bound on the intensity, or on one fault's hazard, up to `stop`, where the mean function is `mean`. It is given
    /// only if five samples of the intensity are nearly level and agree with the mean's slope.
    fn bound(&self, stop: f64, mean: f64) -> Option<f64> {
        let width = stop - self.now;
        let slope = (mean - self.mean) / width;
        let (mut low, mut high) = (slope, slope);
        for share in [0.0, 1.0, 0.5, 0.25, 0.75] {
            let intensity = self.process.intensity(self.now + share * width).ok()?;
            (low, high) = (low.min(intensity), high.max(intensity));
            if high > FLAT * low {
                return None;
            }
        }
        let left = self.total - mean;
        let bound = match self.faults {
            None => HEADROOM * high,
            Some(_) if self.total - self.mean > FLAT * left => return None,
            Some(_) => HEADROOM * high / left,
        };
        (bound * self.faults.unwrap_or(1.0).max(1.0))
            .is_finite()
            .then_some(bound)
    }

    fn thin_piece(
        &mut self,
        stop: f64,
        mean: f64,
        bound: f64,
        full: usize,
        times: &mut Vec<f64>,
    ) -> Result<(), Error> {
        let (process, total, binomial) = (self.process, self.total, self.faults.is_some());
        // In a binomial process this is the hazard of one fault, and each one left adds as much.
        let rate = |time| {
            let left = if binomial {
                total - process.mean(time).ok()?
            } else {
                1.0
            };
            Some(process.intensity(time).ok()? / left)
        };
        while times.len() < full {
            let sources = self.faults.unwrap_or(1.0);
            if sources * bound <= 0.0 {
                break;
            }
            let intensity = |time| sources * rate(time).unwrap_or(f64::NAN);
            let Some(time) = next_kept(intensity, sources * bound, self.now, stop, self.rng)?
            else {
                break;
            };
            times.push(time);
            self.now = time;
            self.faults = self.faults.map(|faults| faults - 1.0);
        }
        (self.now, self.mean) = (stop, mean);
        Ok(())
    }
}
