//! A stand-in for a costly log-density of one variable.
//!
//! A density takes about a hundred nodes to integrate, but its logarithm is nearly a parabola, and a dozen
//! values give that everywhere. So the logarithm is interpolated between the values at hand, by Newton's
//! divided differences, and a gap is halved wherever their series has not died away.

use super::Mode;

/// The most values that one gap's polynomial passes through.
const MOST_POINTS: usize = 9;
/// With fewer, two small terms in a row could be chance.
const FEWEST_POINTS: usize = 6;
/// Values are kept at least this many of the mode's widths apart, as closer ones would magnify rounding.
const CLOSEST: f64 = 0.2;
/// A log-density this far below the mode's holds nothing, and a straight line serves for it.
const NEGLIGIBLE: f64 = 25.0;

/// A log-density `F`, with the values of it that are known so far.
pub struct Interpolant<F> {
    f: F,
    mode: Mode,
    range: (f64, f64),
    tolerance: f64,
    /// In order. There is at least one.
    known: Vec<Known>,
    /// The gap that was last asked about, by the index of its lower end. The next question is seldom far off.
    latest: usize,
}

#[derive(Clone, Copy)]
struct Known {
    x: f64,
    value: f64,
    /// The polynomial that serves from here to the next, once it has been found.
    onwards: Option<Newton>,
}

/// A polynomial in Newton's form.
#[derive(Clone, Copy, Default)]
struct Newton {
    points: [f64; MOST_POINTS],
    coefficients: [f64; MOST_POINTS],
    len: usize,
}

impl<F: Fn(f64) -> f64> Interpolant<F> {
    /// Stands in for `f` over `range`, with an error near `mode` of `tolerance`. The error may grow as the root
    /// of the density falls. The `values` of `f`, each after its argument, save computing some.
    pub fn new(f: F, mode: Mode, range: (f64, f64), tolerance: f64, values: &[(f64, f64)]) -> Self {
        let known = Vec::with_capacity(24);
        let mut own = Self {
            f,
            mode,
            range,
            tolerance,
            known,
            latest: 0,
        };
        for &(x, value) in values.iter().rev() {
            if (own.known.iter()).all(|known| (known.x - x).abs() >= CLOSEST * mode.width) {
                own.insert(x, value);
            }
        }
        if own.known.is_empty() {
            own.compute(mode.at);
        }
        // The gaps beside the mode need neighbours on both sides.
        for reach in [-4.0, 4.0] {
            own.cover((mode.at + reach * mode.width).clamp(range.0, range.1));
        }
        own
    }

    /// The log-density at `x`, which lies in the range.
    pub fn at(&mut self, x: f64) -> f64 {
        if let [low, high, ..] = &self.known[self.latest..]
            && (low.x..=high.x).contains(&x)
            && let Some(polynomial) = &low.onwards
        {
            return polynomial.at(x);
        }
        self.cover(x);
        loop {
            let after = self.known.partition_point(|known| known.x < x);
            if after == 0 || after == self.known.len() {
                return (self.f)(x);
            }
            let gap = after - 1;
            self.latest = gap;
            if self.known[gap].onwards.is_none() {
                self.known[gap].onwards = self.polynomial(gap);
            }
            let (low, high) = (&self.known[gap], &self.known[after]);
            match &low.onwards {
                Some(polynomial) => return polynomial.at(x),
                // Here the function has a kink, or ends.
                None if high.x - low.x < 2.0 * CLOSEST * self.mode.width
                    || !(low.value.is_finite() || high.value.is_finite()) =>
                {
                    return (self.f)(x);
                }
                None => self.compute(0.5 * (low.x + high.x)),
            }
        }
    }

    /// Steps outwards until `x` lies among the known values, doubling the distance from the mode.
    fn cover(&mut self, x: f64) {
        let (Mode { at, width, .. }, (bottom, top)) = (self.mode, self.range);
        let further = |distance: f64| (2.15 * distance).max(distance + 1.3 * width);
        loop {
            let (first, last) = (self.known[0].x, self.known[self.known.len() - 1].x);
            let next = match x {
                _ if x < first => (at - further(at - first)).max(bottom),
                _ if x > last => (at + further(last - at)).min(top),
                _ => return,
            };
            if (first..=last).contains(&next) || next.is_nan() {
                return;
            }
            self.compute(next);
        }
    }

    fn compute(&mut self, x: f64) {
        self.insert(x, (self.f)(x));
    }

    fn insert(&mut self, x: f64, value: f64) {
        let (index, onwards) = (self.known.partition_point(|known| known.x < x), None);
        self.known.insert(index, Known { x, value, onwards });
    }

    /// The polynomial for the gap after `known[gap]`, if the values around it give one that is accurate.
    fn polynomial(&self, gap: usize) -> Option<Newton> {
        let (low, high) = (&self.known[gap], &self.known[gap + 1]);
        let (middle, depth) = (
            0.5 * (low.x + high.x),
            self.mode.ln_density - low.value.max(high.value),
        );
        if depth > NEGLIGIBLE {
            return Some(Newton::line(low, high));
        }
        let allowed = (self.tolerance * (0.5 * depth.max(0.0)).exp()).min(0.3);
        let (mut below, mut above) = (
            self.known[..=gap].iter().rev().peekable(),
            self.known[gap + 1..].iter().peekable(),
        );
        let (mut polynomial, mut differences) = (Newton::default(), [0.0; MOST_POINTS]);
        let (mut product, mut previous) = (1.0, f64::INFINITY);
        while polynomial.len < MOST_POINTS {
            let nearest = match (below.peek(), above.peek()) {
                (Some(a), Some(b)) if middle - a.x > b.x - middle => above.next(),
                (Some(_), _) => below.next(),
                _ => above.next(),
            }?;
            // Each point adds a term, whose size in the middle of the gap shows how far the series has to go.
            let term = (polynomial.add(nearest, &mut differences) * product).abs();
            if polynomial.len >= FEWEST_POINTS && term + 0.1 * previous <= allowed {
                return Some(polynomial);
            }
            (product, previous) = (product * (middle - nearest.x), term);
        }
        None
    }
}

impl Newton {
    /// The straight line between two log-densities, which is −∞ if either is.
    fn line(low: &Known, high: &Known) -> Self {
        let (mut line, mut differences) = (Self::default(), [0.0; MOST_POINTS]);
        line.add(low, &mut differences);
        if !line.add(high, &mut differences).is_finite() {
            (line.coefficients[0], line.len) = (f64::NEG_INFINITY, 1);
        }
        line
    }

    /// Makes it pass through one more point, and returns the new coefficient. `differences` is the latest
    /// diagonal of the table of divided differences.
    fn add(&mut self, known: &Known, differences: &mut [f64; MOST_POINTS]) -> f64 {
        let mut difference = known.value;
        for (kept, point) in differences
            .iter_mut()
            .zip(self.points[..self.len].iter().rev())
        {
            let lower = std::mem::replace(kept, difference);
            difference = (difference - lower) / (known.x - point);
        }
        differences[self.len] = difference;
        (self.points[self.len], self.coefficients[self.len]) = (known.x, difference);
        self.len += 1;
        difference
    }

    fn at(&self, x: f64) -> f64 {
        let terms = self.coefficients[..self.len].iter().zip(&self.points);
        (terms.rev()).fold(0.0, |sum, (coefficient, point)| {
            sum * (x - point) + coefficient
        })
    }
}
