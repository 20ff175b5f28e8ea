//! The ends of a profile-likelihood interval.

use std::f64::consts::TAU;

use nalgebra::Vector2;
use nhpp_math::roots::crossing;
use nhpp_models::engine::{Fixed, Quantity, Scale, Space};

use crate::newton::{Known, Summit, climb};
use crate::quantity::Resolved;
use crate::search::summits;
use crate::{Fit, NoFiniteEstimate};

/// How far the logarithm of a positive quantity is followed before its end counts as open.
const REACH: f64 = 40.0;
/// An intensity or a count with a smaller logarithm is 0 in floating point, or nearly.
const LEAST_LOGARITHM: f64 = -650.0;

/// The transformed value above which a number of faults is a runaway.
pub fn ceiling(fit: &Fit, resolved: &Resolved) -> f64 {
    let definition = fit.model().definition();
    match resolved.inner() {
        Quantity::Scale if definition.finite && definition.built_in => {}
        Quantity::Expected([.., last]) if last.to.t.is_infinite() => {}
        _ => return f64::INFINITY,
    }
    (NoFiniteEstimate::RUNAWAY * fit.sample.count).ln()
}

/// The transformed values at which the signed root of the deviance is ∓`z`; infinite if open.
pub fn bounds(
    fit: &Fit,
    resolved: &Resolved,
    estimate: f64,
    deviation: Option<f64>,
    z: f64,
) -> [f64; 2] {
    let (quantity, fixed) = (resolved.inner(), fit.solution.fixed);
    if fixed.scale.is_some() && !matches!(quantity, Quantity::Shape(_)) {
        return over_region(fit, quantity, z);
    }
    // An estimate of 0 has no logarithm: start from a value that stands for it.
    let vanishes = resolved.can_be_zero() && (estimate < LEAST_LOGARITHM || estimate.is_nan());
    let estimate = match vanishes {
        true if fit.solution.at_bound => -REACH,
        true => LEAST_LOGARITHM,
        false => estimate,
    };
    let wald = z * deviation.unwrap_or(1.0);
    let (reach, step) = match (resolved.can_be_zero(), resolved.parameter.is_positive()) {
        (true, _) => (REACH + estimate.abs(), wald.min(1.0 + 0.1 * estimate.abs())),
        (false, true) => (REACH, wald.min(1.0)),
        (false, false) => (1e4 * (1.0 + estimate.abs()), wald.min(1.0 + estimate.abs())),
    };
    [-1.0, 1.0].map(|side: f64| {
        if vanishes && side < 0.0 {
            return f64::NEG_INFINITY;
        }
        let (space, at) = (fit.space(), fit.solution.summit.at);
        let mut inside = (
            0.0,
            space.shape(at).working,
            (space.dimension == 2).then_some(at[1]),
        );
        let excess = |distance: f64| {
            let space = constrained(fit, quantity, estimate + side * distance);
            let mut start = space.coordinates(inside.1);
            if let (Scale::Free, Some(level)) = (space.scale, inside.2) {
                start[space.shape_dimension] = level;
            }
            let root =
                |summit: &Summit| (2.0 * (fit.log_likelihood() - summit.height()).max(0.0)).sqrt();
            let mut summit = climb(&space, start, Known::default());
            // The climb from the last point inside can stall on a plateau that has since been overtaken.
            let stalled = summit.least_curvature(space.dimension) < 1e-4;
            if root(&summit) > z && stalled {
                let fresh = summits(&space, &[]).first().copied();
                summit = fresh
                    .filter(|fresh| fresh.height() > summit.height())
                    .unwrap_or(summit);
            }
            if root(&summit) <= z && distance > inside.0 {
                inside = (distance, space.shape(summit.at).working, inside.2);
            }
            root(&summit) - z
        };
        let reach = if side > 0.0 {
            reach.min(ceiling(fit, resolved) - estimate).max(0.0)
        } else {
            reach
        };
        estimate
            + side
                * crossing(excess, step, 0.25 * step, (0.0, reach), 1e-7 * step)
                    .extended()
                    .max(0.0)
    })
}

/// The space in which `quantity` has the transformed `value`.
fn constrained<'a>(fit: &'a Fit, quantity: Quantity<'a>, value: f64) -> Space<'a> {
    let (definition, mut fixed): (_, Fixed) = (fit.model().definition(), fit.solution.fixed);
    if let Quantity::Shape(index) = quantity {
        fixed.shape[index] = Some(value);
        Space::new(definition, &fit.sample, fixed)
    } else {
        Space::with_scale(definition, &fit.sample, fixed, Scale::Tied(quantity, value))
    }
}

/// With the scale fixed there is nothing to solve a constraint for, so this takes the extremes of
/// the quantity along rays from the maximum to the edge of the likelihood region.
fn over_region(fit: &Fit, quantity: Quantity<'_>, z: f64) -> [f64; 2] {
    const STOPS: u32 = 24;
    let (space, summit) = (fit.space(), fit.solution.summit);
    let whitening = summit
        .curvature(space.dimension)
        .try_inverse()
        .and_then(|inverse| inverse.cholesky());
    let Some(whitening) = whitening else {
        return [f64::NEG_INFINITY, f64::INFINITY];
    };
    let rays = if space.dimension == 2 { 180 } else { 2 };
    let mut extremes = [f64::INFINITY, f64::NEG_INFINITY];
    for angle in (0..rays).map(|ray| TAU * f64::from(ray) / f64::from(rays)) {
        let direction = whitening.l() * Vector2::new(angle.cos(), angle.sin());
        let at = |distance: f64| {
            [0, 1].map(|i| space.axes[i].clamp(summit.at[i] + distance * direction[i]))
        };
        let excess = |distance: f64| {
            (2.0 * (summit.height() - space.ln_likelihood(at(distance))).max(0.0)).sqrt() - z
        };
        let length = crossing(excess, z, 0.25 * z, (0.0, 1e4), 1e-8)
            .extended()
            .clamp(0.0, 1e4);
        for stop in 0..=STOPS {
            let (point, _) = space.point(at(length * f64::from(stop) / f64::from(STOPS)));
            let value = space.definition.quantity(quantity, &point);
            extremes = [extremes[0].min(value), extremes[1].max(value)];
        }
    }
    extremes
}
