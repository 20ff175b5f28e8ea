//! The peaks of a function of one variable that may have several, and the likelihood-ratio limits
//! that follow from them.

use crate::roots::{between, crossing};
use crate::special::normal_quantile;

/// A point (x, f(x)).
pub type Point = (f64, f64);

/// The smaller part of a golden section.
const GOLDEN: f64 = 0.381_966_011_250_105;
/// Values this close, relative to their size, differ only by rounding.
const ROUNDING: f64 = 1e-13;

/// A function's values at some knots and at the peaks between them, in order. NaN counts as −∞.
#[derive(Debug, Clone)]
pub struct Scan {
    points: Vec<Point>,
    peaks: Vec<Point>,
}

impl Scan {
    /// Evaluates `f` at the increasing `knots`, and refines each one that is no lower than its
    /// neighbours, to `tolerance` times the distance between them. The knots must be close enough
    /// to tell the peaks apart.
    pub fn new(mut f: impl FnMut(f64) -> f64, knots: &[f64], tolerance: f64) -> Self {
        let mut f = |x| f(x).max(f64::NEG_INFINITY);
        let mut points: Vec<Point> = knots.iter().map(|&x| (x, f(x))).collect();
        let mut peaks = Vec::new();
        for (index, &here) in points.iter().enumerate() {
            let left = points[index.saturating_sub(1)];
            let right = points[(index + 1).min(points.len() - 1)];
            if here.1 > f64::NEG_INFINITY && here.1 >= left.1.max(right.1) {
                peaks.push(refine(&mut f, [left, here, right], tolerance));
            }
        }
        points.extend(&peaks);
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points.dedup();
        peaks.sort_by(|a, b| b.1.total_cmp(&a.1));
        Self { points, peaks }
    }

    /// The knots and the peaks, in order.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The local maxima, highest first. One on an end of the range is exactly that end.
    pub fn peaks(&self) -> &[Point] {
        &self.peaks
    }

    /// The stretches (from, to) on which `f`, the function that was scanned, is `floor` or more.
    pub fn above(&self, mut f: impl FnMut(f64) -> f64, floor: f64) -> Vec<(f64, f64)> {
        let mut edge = |inside: usize, outside: Option<usize>| {
            let (x, value) = self.points[inside];
            let Some(&(beyond, lower)) = outside.and_then(|index| self.points.get(index)) else {
                return x;
            };
            let ends = [(x, value - floor), (beyond, lower - floor)];
            between(|x| f(x) - floor, ends[0], ends[1], 1e-10)
        };
        let (mut stretches, mut first) = (Vec::new(), 0);
        for run in self
            .points
            .chunk_by(|a, b| (a.1 >= floor) == (b.1 >= floor))
        {
            let next = first + run.len();
            if run[0].1 >= floor {
                stretches.push((
                    edge(first, first.checked_sub(1)),
                    edge(next - 1, Some(next)),
                ));
            }
            first = next;
        }
        stretches
    }
}

/// The greatest value of `f` that a [`Scan`] finds, or −∞ if it has none.
pub fn maximum(f: impl FnMut(f64) -> f64, knots: &[f64], tolerance: f64) -> f64 {
    let scan = Scan::new(f, knots, tolerance);
    scan.peaks.first().map_or(f64::NEG_INFINITY, |peak| peak.1)
}

/// Evenly spaced knots from `from` to exactly `to`, with `cells` gaps between them.
pub fn knots(from: f64, to: f64, cells: usize) -> Vec<f64> {
    let inner = (0..cells).map(|cell| from + (to - from) * cell as f64 / cells as f64);
    let mut knots: Vec<f64> = inner.chain([to]).collect();
    knots.dedup();
    knots
}

/// How far a profile log-likelihood falls at the ends of a two-sided interval: χ²₁(`level`)/2.
pub fn likelihood_drop(level: f64) -> f64 {
    0.5 * normal_quantile(0.5 * (1.0 - level)).powi(2)
}

/// The two values of ln(θ/θ̂) at which `count`·ln θ − θB is `drop` below its maximum. That is how a
/// likelihood depends on any factor θ of the whole intensity.
pub fn scale_limits(count: f64, drop: f64) -> [f64; 2] {
    let drop = drop.max(0.0) / count;
    let guess = (2.0 * drop).sqrt();
    [-1.0, 1.0].map(|side: f64| {
        let excess = |u: f64| (side * u).exp_m1() - side * u - drop;
        let root = crossing(excess, guess, 0.3 * guess, (0.0, 700.0), 1e-12);
        side * root.extended().clamp(0.0, 700.0)
    })
}

/// The peak between `left` and `right`, from `best`, which may be one of them.
fn refine(
    f: &mut impl FnMut(f64) -> f64,
    [left, best, right]: [Point; 3],
    tolerance: f64,
) -> Point {
    let noise = ROUNDING * best.1.abs();
    if best.1.is_infinite() || best.1 - left.1.min(right.1) <= noise {
        return best;
    }
    let width = right.0 - left.0;
    if best != left && best != right {
        return brent(f, [left, best, right], tolerance * width);
    }
    // Brent's method would only creep towards an end, so first ask whether the function falls
    // away from it.
    let x = best.0 + 1e-4 * if best == left { width } else { -width };
    let probe = (x, f(x));
    if probe.1 <= best.1 + noise {
        return best;
    }
    brent(f, [left, probe, right], tolerance * width)
}

/// Brent's method (1973): the vertex of the parabola through the three best points where that is
/// safe, and a golden section where it is not. argmin has it too, but this crate lies under
/// `nhpp-models`, which must stay light.
fn brent(
    f: &mut impl FnMut(f64) -> f64,
    [left, start, right]: [Point; 3],
    tolerance: f64,
) -> Point {
    let (mut low, mut high) = (left.0, right.0);
    let mut top = [start, left, right];
    top.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (mut last_step, mut step_before) = (high - low, high - low);
    for _ in 0..200 {
        let [(x, fx), (w, fw), (v, fv)] = top;
        let least = tolerance + 4.0 * f64::EPSILON * x.abs();
        let far = if x - low > high - x {
            low - x
        } else {
            high - x
        };
        if far.abs() <= 2.0 * least || fx.is_infinite() {
            break;
        }
        let (r, q) = ((x - w) * (fx - fv), (x - v) * (fx - fw));
        let vertex = ((x - v) * q - (x - w) * r) / (2.0 * (r - q));
        // A parabola is trusted only while its steps halve. A NaN fails this test too.
        let step = if vertex.abs() < 0.5 * step_before.abs() && (low..high).contains(&(x + vertex))
        {
            step_before = last_step;
            vertex
        } else {
            step_before = far;
            GOLDEN * far
        };
        last_step = if step.abs() < least {
            least.copysign(far)
        } else {
            step
        };
        let new = (x + last_step, f(x + last_step));
        let (kept, dropped) = if new.1 > fx { (new.0, x) } else { (x, new.0) };
        *(if dropped < kept { &mut low } else { &mut high }) = dropped;
        if let Some(rank) = top.iter().position(|point| new.1 > point.1) {
            top[rank..].rotate_right(1);
            top[rank] = new;
        }
    }
    top[0]
}
