//! Profile-likelihood intervals.
//!
//! The *profile* log-likelihood of a quantity at a value v is the greatest log-likelihood among the
//! parameters that give it that value. The interval holds each v whose profile is within z²/2 of the
//! overall maximum, where z is a normal quantile. The parameters that are that close form the
//! *likelihood region*, so the interval is the range of the quantity over that region.
//!
//! Each end is found in four steps, which are those of [`Profile::end`]:
//!
//! 1. Choose a point of the region to start from, as far out as is known ([`start`]). A profile can
//!    have several branches, so the estimate will not always do.
//! 2. See whether the end is plainly open.
//! 3. Decide how far to look before calling it open.
//! 4. Move v outwards, maximising the likelihood at each v, until the root of the deviance is z.
//!
//! A fit whose first parameter was fixed needs another method in place of the last three ([`rays`]).
//! All values here are transformed: in scaled time, and logarithms if the quantity is positive.

mod rays;
mod side;
mod start;

use nhpp_math::roots::crossing;
use nhpp_models::engine::{Quantity, Scale, Space};

use self::side::{Side, root_deviance};
use self::start::{NEARLY_NO_FAULTS, Start};
use crate::maximum::{Known, LocalMaximum, maximise};
use crate::quantity::Resolved;
use crate::search::local_maxima;
use crate::{Fit, NoFiniteEstimate};

/// How far the logarithm of a positive quantity is followed before its end counts as open. It is a
/// factor of about 10¹⁷.
const LOG_REACH: f64 = 40.0;
/// The same for a parameter of either sign, as a multiple of its size.
const SIGNED_REACH: f64 = 1e4;
/// An intensity or a count with a smaller logarithm is 0 in floating point, or nearly.
const LEAST_LOGARITHM: f64 = -650.0;
/// A search that ends with less information than this in some direction may have stalled on a
/// plateau, and not found a maximum.
const STALLED: f64 = 1e-4;

/// The profile likelihood of one quantity.
pub struct Profile<'a> {
    pub fit: &'a Fit,
    pub resolved: &'a Resolved,
    pub estimate: f64,
    /// It sets only the size of the first step.
    pub standard_error: Option<f64>,
    /// The normal quantile of the confidence level.
    pub z: f64,
}

/// Where to look for one end: outwards from the value `from`, and no further than `reach`.
struct Bracket {
    from: f64,
    reach: f64,
    /// About how far away the end should be.
    step: f64,
}

impl Profile<'_> {
    /// The lower and the upper end. An open end is infinite.
    pub fn interval(&self) -> [f64; 2] {
        // Step 4 holds the quantity at v by solving for the scale, which must be free for that.
        let scale_is_fixed = self.fit.solution.fixed.scale.is_some();
        let by_rays = (scale_is_fixed && !self.is_shape())
            .then(|| rays::extremes(self.fit, self.resolved.inner(), self.z));
        Side::BOTH.map(|side| self.end(side, by_rays).unwrap_or(side.infinity()))
    }

    /// One end, or `None` if it is open.
    fn end(&self, side: Side, by_rays: Option<[f64; 2]>) -> Option<f64> {
        let start = start::choose(self.fit, self.resolved.inner(), side, self.z)?;
        if let Some(extremes) = by_rays {
            return Some(side.further(side.of(extremes), start.value));
        }
        if side == Side::Lower && self.reaches_zero(&start) {
            return None;
        }
        let bracket = self.bracket(side, start.value)?;
        Some(self.solve_for_end(side, start, &bracket))
    }

    /// Whether the region holds a point at which the quantity is already as low as it can be: an
    /// intensity or a count that underflows, or a binomial model with no faults left.
    fn reaches_zero(&self, start: &Start) -> bool {
        let underflows = self.resolved.can_be_zero() && start.value < LEAST_LOGARITHM;
        underflows || (self.fit.solution.at_bound && !self.is_shape())
    }

    /// The range to search beyond the value `inside`, or `None` if that is already past its end.
    fn bracket(&self, side: Side, inside: f64) -> Option<Bracket> {
        let (estimate, sign) = (self.estimate, side.sign());
        let (from, last, longest_step) = if self.resolved.can_be_zero() {
            // A late intensity can be astronomically small, so it is followed down to underflow.
            let from = inside.max(LEAST_LOGARITHM);
            let last = side.of([LEAST_LOGARITHM, from.max(0.0) + LOG_REACH]);
            (from, last, 1.0 + 0.1 * from.abs())
        } else if self.resolved.parameter.is_positive() {
            (inside, estimate + sign * LOG_REACH, 1.0)
        } else {
            let size = 1.0 + estimate.abs();
            (inside, estimate + sign * SIGNED_REACH * size, size)
        };
        let reach = sign * (last.min(runaway_above(self.fit, self.resolved)) - from);
        if reach <= 0.0 {
            return None;
        }
        // The Wald interval's half-width is a good guess, unless the likelihood is nearly flat.
        let wald = self.z * self.standard_error.unwrap_or(1.0);
        Some(Bracket {
            from,
            reach,
            step: wald.min(longest_step),
        })
    }

    /// The value at which the root of the deviance is z, or an infinite one if it stays below z
    /// throughout the bracket. That root is nearly linear in the value, so few steps are needed.
    fn solve_for_end(&self, side: Side, mut start: Start, bracket: &Bracket) -> f64 {
        let (&Bracket { from, reach, step }, sign) = (bracket, side.sign());
        let excess = |distance: f64| {
            let value = from + sign * distance;
            let space = self.constrained(value);
            let best = self.constrained_maximum(&space, &start);
            let root = root_deviance(self.fit.log_likelihood(), best.ln_likelihood());
            // The outermost point inside the region starts the next search, which keeps to its branch.
            if root <= self.z && sign * (value - start.value) > 0.0 {
                start.value = value;
                start.working = space.shape(best.at).working;
            }
            root - self.z
        };
        let distance = crossing(excess, 0.5 * step, 0.25 * step, (0.0, reach), 1e-7 * step);
        from + sign * distance.extended().max(0.0)
    }

    /// The parameters at which the quantity has `value`. A shape parameter is simply fixed. Any other
    /// quantity is monotonic in the scale θ, which is solved for at each shape.
    fn constrained(&self, value: f64) -> Space<'_> {
        let (definition, sample) = (self.fit.definition(), &self.fit.sample);
        let mut fixed = self.fit.solution.fixed;
        match self.resolved.inner() {
            Quantity::Shape(index) => {
                fixed.shape[index] = Some(value);
                Space::new(definition, sample, fixed)
            }
            other => Space::with_scale(definition, sample, fixed, Scale::Constrained(other, value)),
        }
    }

    /// The maximum over `space`, by Newton's method from `start`.
    ///
    /// A search that stalled outside the region would close the interval too early, so in that case
    /// the whole space is searched afresh.
    fn constrained_maximum(&self, space: &Space<'_>, start: &Start) -> LocalMaximum {
        let mut coordinates = space.coordinates(start.working);
        if space.scale == Scale::Free {
            coordinates[space.shape_dimension] = start.scale_coordinate.max(NEARLY_NO_FAULTS);
        }
        let near = maximise(space, coordinates, Known::default());
        let is_inside = near.ln_likelihood() >= self.fit.log_likelihood() - 0.5 * self.z * self.z;
        if is_inside || near.least_information(space.dimension) > STALLED {
            return near;
        }
        let fresh = local_maxima(space, &[]).first().copied();
        fresh
            .filter(|fresh| fresh.ln_likelihood() > near.ln_likelihood())
            .unwrap_or(near)
    }

    fn is_shape(&self) -> bool {
        matches!(self.resolved.inner(), Quantity::Shape(_))
    }
}

/// The value above which a total or a remaining number of faults is a runaway, and so no bound at
/// all. It is infinite for any other quantity.
pub fn runaway_above(fit: &Fit, resolved: &Resolved) -> f64 {
    let counts_faults = match resolved.inner() {
        Quantity::Scale => fit.definition().first_is_total(),
        Quantity::Expected(periods) => periods.last().is_some_and(|last| last.to.t.is_infinite()),
        _ => false,
    };
    if counts_faults {
        NoFiniteEstimate::ln_runaway(fit.sample.count)
    } else {
        f64::INFINITY
    }
}
