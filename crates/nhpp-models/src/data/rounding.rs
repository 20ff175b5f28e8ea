//! Failure times that were rounded so coarsely that they are really counts, such as day numbers.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Failures, Intervals, System};

/// Rounding is coarse if it moves the power law's shape by this many standard errors.
const COARSE: f64 = 0.25;
/// A time within this share of a step of the grid lies on it.
const TOLERANCE: f64 = 1e-3;
/// An interval is one step long, or this share of the time since the start if that is longer. So a
/// fine grid gives a few thousand intervals at most.
const LEAST_WIDTH: f64 = 1.0 / 500.0;

/// The grid to which a log's times were rounded: `origin` + k·`step` for k = 1, 2, ….
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rounding {
    /// The distance between neighbouring values.
    pub step: f64,
    /// 0, or minus half a step if the times are the middles of periods.
    origin: f64,
}

impl Rounding {
    /// The rounding of a log of exact times, if some tie, all lie on one grid, and that is coarse.
    pub fn of(data: &Failures) -> Option<Self> {
        let systems = data.systems();
        let is_timed = |own: &System| own.counts.len() == usize::from(missing_first(own) > 0);
        if !systems.iter().all(is_timed) {
            return None;
        }
        let mut times = Cow::Borrowed(systems[0].times());
        if systems.len() > 1 {
            times
                .to_mut()
                .extend(systems[1..].iter().flat_map(System::times));
            times.to_mut().sort_unstable_by(f64::total_cmp);
        }
        let rounding = Self::grid(&times)?;

        // The estimate of β is n/Σ ln(T/t), and has the relative standard error 1/√n.
        let start = systems.iter().map(System::start).fold(f64::MAX, f64::min);
        let (mut sum, mut shift) = (0.0, 0.0);
        for system in systems {
            for age in system.times().iter().map(|time| time - start) {
                sum += ((system.end() - start) / age).ln();
                shift -= (-0.5 * (rounding.step / age).min(1.0)).ln_1p();
            }
        }
        // A time in the first step may be any number of orders smaller, which moves ln t by 1/β on average.
        let in_first_step = times.partition_point(|time| time - start < 1.5 * rounding.step);
        let (count, tied) = (times.len() as f64, in_first_step.saturating_sub(1) as f64);
        ((shift * count / sum).max(tied) > COARSE * count.sqrt()).then_some(rounding)
    }

    /// The grid of the sorted `times`, if they have one and some of them tie.
    fn grid(times: &[f64]) -> Option<Self> {
        let ties = |times: &[f64]| times.windows(2).any(|pair| pair[0] == pair[1]);
        // The least value may be a stand-in for times that rounded to 0.
        let later = &times[times.partition_point(|&time| time == times[0])..];
        let times = [later, times].into_iter().find(|times| ties(times))?;
        let gaps = times.windows(2).map(|pair| pair[1] - pair[0]);
        let least = gaps.filter(|&gap| gap > 0.0).reduce(f64::min)?;
        let last = *times.last()?;
        [0.0, 0.5].into_iter().find_map(|phase: f64| {
            // Dividing the last time keeps the error of one subtraction from being multiplied.
            let step = last / ((last / least + phase).round() - phase);
            let is_on_grid = |time: &f64| {
                let steps = time / step + phase;
                (steps - steps.round()).abs() < TOLERANCE
            };
            let origin = -phase * step;
            (times.iter().all(is_on_grid)).then_some(Self { step, origin })
        })
    }

    /// The log as counts, under each way of rounding that could have given it: up, to the nearest
    /// step, and down. A failure that ended observation keeps its time.
    pub fn readings(self, data: &Failures) -> impl Iterator<Item = Failures> {
        let reaches_end = |own: &System| own.times().last() == Some(&own.end());
        let could_be_down = !data.systems().iter().any(reaches_end);
        [0.0, 0.5, 1.0]
            .into_iter()
            .filter(move |&offset| offset < 1.0 || could_be_down)
            .filter_map(move |offset| self.counted(data, offset))
    }

    /// Each time stands for the step that ends `offset` steps after it.
    fn counted(self, data: &Failures, offset: f64) -> Option<Failures> {
        let steps = |time: f64| (time - self.origin) / self.step;
        let start = data.systems().iter().map(System::start);
        let first = steps(start.fold(f64::MAX, f64::min)).floor();
        let next = |&k: &f64| Some(k + ((k - first) * LEAST_WIDTH).floor().max(1.0));
        let edges: Arc<[f64]> = std::iter::successors(Some(first), next)
            .map(|k| self.time(k + offset))
            .take_while(|&edge| edge < data.end())
            .collect();
        let counted = |system: &System| {
            let (exact, missing) = (usize::from(system.failure_ended), missing_first(system));
            let (rounded, times) = system.times.split_at(system.times.len() - exact);
            // The first interval also holds all that rounded to less than its own time.
            let opening = match missing {
                0 => self.origin + self.step,
                _ => system.times[0] - system.start(),
            };
            let slack = (opening + (offset - 0.5) * self.step).max(0.0);
            let inside = |&time: &f64| {
                let window = system.windows[system.windows.partition_point(|w| w.end < time)];
                let time = self.time(steps(time).round() + offset - 0.25);
                (time.clamp(window.start.next_up(), window.end), 1)
            };
            let failures = [(system.start(), missing)]
                .into_iter()
                .chain(rounded.iter().map(inside));
            let periods = system.windows.iter().map(|w| (w.start, w.end));
            System {
                counts: Intervals::on_calendar(periods, (edges.clone(), slack), failures),
                times: times.to_vec(),
                ..system.clone()
            }
        };
        Failures::checked(data.systems().iter().map(counted).collect()).ok()
    }

    /// The time `steps` after the origin. Dividing keeps three tenths at 0.3, where multiplying would not.
    fn time(self, steps: f64) -> f64 {
        let (steps, parts) = (steps + self.origin / self.step, self.step.recip().round());
        match (parts * self.step - 1.0).abs() < 1e-9 {
            true => steps / parts,
            false => steps * self.step,
        }
    }
}

/// How many failures came at unknown times before the first one listed.
fn missing_first(system: &System) -> u64 {
    let opening = (system.counts.with_failures().next())
        .filter(|c| c.start == system.start() && system.times.first() == Some(&c.end));
    opening.map_or(0, |counted| counted.count)
}
