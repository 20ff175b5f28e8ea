//! The likelihood of a power law whose shape β may change at one time, given each system's number
//! of failures.
//!
//! Taking those numbers as given leaves each system a scale of its own. So systems that merely
//! fail more often than others cannot pass for a change, or for a different shape.
//!
//! Times are held as logarithms, y = ln t. With the change at τ, the mean function is proportional
//! to exp(β₁(y − ln τ)) before it and to exp(β₂(y − ln τ)) after it.

use nhpp_math::special::ln_gamma;
use nhpp_math::{Jet, Real, smooth};
use nhpp_mle::engine::{Known, maximise_in_box};
use nhpp_models::System;
use nhpp_models::engine::Intervals;

/// The range of ln β. At its ends the likelihood equals its limit, or has none.
pub const LN_SHAPES: (f64, f64) = (-35.0, 25.0);

/// A period, with the logarithms of its ends. One that begins at age 0 has −∞.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Period {
    pub from: f64,
    pub to: f64,
}

impl Period {
    pub fn new(start: f64, end: f64) -> Self {
        Self {
            from: start.ln(),
            to: end.ln(),
        }
    }

    /// ln(m(to) − m(from)), where m is 1 at the `change`.
    pub fn ln_mean<R: Real>(self, change: f64, [before, after]: [R; 2]) -> R {
        let ln_end = if self.to > change { after } else { before } * (self.to - change);
        if self.from == f64::NEG_INFINITY {
            return ln_end;
        }
        let middle = change.clamp(self.from, self.to);
        ln_end + smooth::ln_1m_exp(before * (middle - self.from) + after * (self.to - middle))
    }
}

/// The failures of all systems together.
#[derive(Debug, Clone, Default)]
pub struct Pooled {
    /// In order.
    pub exact: Vec<f64>,
    /// The sum of the first i exact times, less i times the last.
    sums: Vec<f64>,
    /// The intervals that hold failures, with their counts, in the order of their ends.
    pub counted: Vec<(Period, f64)>,
}

impl Pooled {
    pub fn new(mut exact: Vec<f64>, mut counted: Vec<(Period, f64)>) -> Self {
        exact.sort_by(f64::total_cmp);
        counted.retain(|(period, count)| *count > 0.0 && period.from < period.to);
        counted.sort_by(|a, b| {
            a.0.to
                .total_cmp(&b.0.to)
                .then(a.0.from.total_cmp(&b.0.from))
        });
        join_equal(&mut counted);
        // Measuring from the last time keeps the sums after a late change free of cancellation.
        let (last, mut sum) = (exact.last().copied().unwrap_or(0.0), 0.0);
        let running = exact.iter().map(|y| {
            sum += y - last;
            sum
        });
        let sums = [0.0].into_iter().chain(running).collect();
        Self {
            exact,
            sums,
            counted,
        }
    }

    pub fn of(systems: &[System]) -> Self {
        let exact = systems.iter().flat_map(System::times).map(|time| time.ln());
        let counted = (systems.iter()).flat_map(|system| Intervals::of(system).with_failures());
        let counted = counted.map(|c| (Period::new(c.start, c.end), c.count as f64));
        Self::new(exact.collect(), counted.collect())
    }
}

/// Adds up the counts of neighbours that are otherwise equal.
fn join_equal<T: PartialEq>(items: &mut Vec<(T, f64)>) {
    items.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
        next.0 == kept.0
    });
}

/// When the systems that failed were watched, with their failures. Equal ones are joined, in the
/// order of their ends.
#[derive(Debug, Clone)]
pub struct Watch(pub Vec<(Vec<Period>, f64)>);

impl Watch {
    pub fn new(systems: &[System], count: impl Fn(&System) -> u64) -> Self {
        let mut failed: Vec<&System> = systems.iter().filter(|system| count(system) > 0).collect();
        failed.sort_by(|a, b| a.end().total_cmp(&b.end()));
        let mut all = failed
            .iter()
            .map(|own| (windows(own), count(own) as f64))
            .collect();
        join_equal(&mut all);
        Self(all)
    }

    /// Whether every system was watched from age 0, without a gap.
    pub fn is_whole(&self) -> bool {
        let is_whole = |windows: &[Period]| matches!(windows, [w] if w.from == f64::NEG_INFINITY);
        self.0.iter().all(|(windows, _)| is_whole(windows))
    }
}

pub fn windows(system: &System) -> Vec<Period> {
    (system.windows().iter())
        .map(|w| Period::new(w.start, w.end))
        .collect()
}

/// ln Σ (m(to) − m(from)).
pub fn ln_exposure<R: Real>(windows: &[Period], change: f64, shapes: [R; 2]) -> R {
    let means = windows.iter().map(|window| window.ln_mean(change, shapes));
    means
        .reduce(smooth::ln_add)
        .unwrap_or(R::from(f64::NEG_INFINITY))
}

/// What turns the likelihood here into the full one, with each system's scale at its estimate.
pub fn constant(systems: &[System]) -> f64 {
    let own = |system: &System| {
        let n = system.count() as f64;
        let ln_times: f64 = system.times().iter().map(|time| time.ln()).sum();
        let factorials: f64 = Intervals::of(system)
            .with_failures()
            .map(|c| ln_gamma(c.count as f64 + 1.0))
            .sum();
        n * (n.max(1.0).ln() - 1.0) - ln_times - factorials
    };
    systems.iter().map(own).sum()
}

/// A place for the change. Exact times that equal it can lie on either side.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Split {
    pub at: f64,
    /// How many exact times come before it.
    pub exact_before: usize,
}

/// The highest point of a likelihood.
#[derive(Debug, Clone, Copy)]
pub struct Peak {
    /// ln β₁ and ln β₂.
    pub ln_shapes: [f64; 2],
    pub value: f64,
}

#[derive(Clone, Copy)]
pub struct Likelihood<'a> {
    pub failures: &'a Pooled,
    pub watch: &'a Watch,
}

impl Likelihood<'_> {
    pub fn evaluate<R: Real>(&self, split: Split, ln_shapes: [R; 2]) -> R {
        let Pooled {
            exact,
            sums,
            counted,
        } = self.failures;
        let shapes = ln_shapes.map(R::exp);
        let (before, all) = (split.exact_before, exact.len());
        let from_last = exact.last().map_or(0.0, |last| split.at - last);
        let sides = [
            (before, sums[before]),
            (all - before, sums[all] - sums[before]),
        ];
        let mut total = R::from(0.0);
        for (side, (count, sum)) in sides.into_iter().enumerate() {
            let count = count as f64;
            total = total + ln_shapes[side] * count + shapes[side] * (sum - count * from_last);
        }
        for (period, count) in counted {
            total = total + period.ln_mean(split.at, shapes) * *count;
        }
        for (windows, count) in &self.watch.0 {
            total = total - ln_exposure(windows, split.at, shapes) * *count;
        }
        total
    }

    /// The peak without a change.
    pub fn common(&self) -> Peak {
        let last = self.watch.0.last().and_then(|(windows, _)| windows.last());
        let split = Split {
            at: last.map_or(0.0, |window| window.to),
            exact_before: self.failures.exact.len(),
        };
        self.along(split, 0.0, |free| [free, free])
    }

    /// The peak with a change at `split`.
    pub fn changed(&self, split: Split, start: [f64; 2]) -> Peak {
        self.maximise(split, start, LN_SHAPES, |free| free)
    }

    /// The peak on a line through the two ln β, which has one free coordinate.
    pub fn along(&self, split: Split, start: f64, line: impl Fn(Jet) -> [Jet; 2]) -> Peak {
        self.maximise(split, [start, 0.0], (0.0, 0.0), |free| line(free[0]))
    }

    fn maximise(
        &self,
        split: Split,
        start: [f64; 2],
        second_range: (f64, f64),
        ln_shapes: impl Fn([Jet; 2]) -> [Jet; 2],
    ) -> Peak {
        let function = |free| self.evaluate(split, ln_shapes(free));
        let bounds = [LN_SHAPES, second_range];
        let found = maximise_in_box(&function, bounds, start, Known::default());
        Peak {
            ln_shapes: ln_shapes(Jet::variables(found.at)).map(Real::value),
            value: found.ln_likelihood(),
        }
    }
}
