//! The ends of a profile-likelihood interval.

use std::f64::consts::TAU;

use nalgebra::Vector2;
use nhpp_math::roots::crossing;
use nhpp_models::engine::{Fixed, Quantity, Scale, Space};

use crate::newton::{Known, Summit, climb};
use crate::quantity::Resolved;
use crate::ridge::ridges;
use crate::search::summits;
use crate::{Fit, NoFiniteEstimate};

/// How far the logarithm of a positive quantity is followed before its end counts as open.
const REACH: f64 = 40.0;
/// An intensity or a count with a smaller logarithm is 0 in floating point, or nearly.
const LEAST_LOGARITHM: f64 = -650.0;
/// The scale's coordinate at which a binomial model has next to no faults left, yet can climb away.
const NEARLY_NONE: f64 = -12.0;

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

/// A point of the likelihood region, and the transformed quantity there.
#[derive(Clone, Copy)]
struct Foothold {
    value: f64,
    working: [f64; 2],
    /// The last coordinate, for where it is the scale's.
    level: f64,
}

/// The transformed values at which the signed root of the deviance is ∓`z`; infinite if open.
pub fn bounds(
    fit: &Fit,
    resolved: &Resolved,
    estimate: f64,
    deviation: Option<f64>,
    z: f64,
) -> [f64; 2] {
    let quantity = resolved.inner();
    let is_tied = fit.solution.fixed.scale.is_some() && !matches!(quantity, Quantity::Shape(_));
    let rays = is_tied.then(|| over_region(fit, quantity, z));
    let wald = z * deviation.unwrap_or(1.0);
    [-1.0, 1.0].map(|side: f64| {
        let Some(mut inside) = foothold(fit, quantity, side, z) else {
            return side * f64::INFINITY;
        };
        if let Some(rays) = rays {
            return side * (side * rays[usize::from(side > 0.0)]).max(side * inside.value);
        }
        let vanishes = resolved.can_be_zero() && inside.value < LEAST_LOGARITHM;
        let on_bound = fit.solution.at_bound && !matches!(quantity, Quantity::Shape(_));
        if side < 0.0 && (vanishes || on_bound) {
            return f64::NEG_INFINITY;
        }
        let from = if resolved.can_be_zero() {
            inside.value.max(LEAST_LOGARITHM)
        } else {
            inside.value
        };
        let (last, step) = match (resolved.can_be_zero(), resolved.parameter.is_positive()) {
            (true, _) => (
                if side > 0.0 {
                    from.max(0.0) + REACH
                } else {
                    LEAST_LOGARITHM
                },
                wald.min(1.0 + 0.1 * from.abs()),
            ),
            (false, true) => (estimate + side * REACH, wald.min(1.0)),
            (false, false) => (
                estimate + side * 1e4 * (1.0 + estimate.abs()),
                wald.min(1.0 + estimate.abs()),
            ),
        };
        let reach = side * (last.min(ceiling(fit, resolved)) - from);
        if reach <= 0.0 {
            return side * f64::INFINITY;
        }
        let excess = |distance: f64| {
            let value = from + side * distance;
            let space = constrained(fit, quantity, value);
            let summit = best_from(&space, inside, fit.log_likelihood() - 0.5 * z * z);
            let root = (2.0 * (fit.log_likelihood() - summit.height()).max(0.0)).sqrt();
            if root <= z && side * (value - inside.value) > 0.0 {
                inside = Foothold {
                    value,
                    working: space.shape(summit.at).working,
                    ..inside
                };
            }
            root - z
        };
        from + side
            * crossing(excess, 0.5 * step, 0.25 * step, (0.0, reach), 1e-7 * step)
                .extended()
                .max(0.0)
    })
}

/// The stop on the ridges that promises the most extreme value on one `side`, or `None` if the
/// quantity runs on without end along a ridge that stays inside the region.
fn foothold(fit: &Fit, quantity: Quantity<'_>, side: f64, z: f64) -> Option<Foothold> {
    let space = Space::new(fit.model().definition(), &fit.sample, fit.solution.fixed);
    let mut best = fit.solution.summit.at;
    if fit.solution.at_bound {
        best[space.shape_dimension] = NEARLY_NONE;
    }
    let slack = |stop: &Summit| stop.height() - fit.log_likelihood() + 0.5 * z * z;
    let at = |coordinates: [f64; 2], slack: f64| {
        let (point, _) = space.point(coordinates);
        let value = space.definition.quantity(quantity, &point);
        // The slack can be spent on moving the scale.
        let power = space.definition.linear_form(quantity, &point).0
            * f64::from(space.scale == Scale::Profiled);
        let promise = side * value + power.abs() * (2.0 * slack / space.sample.count).sqrt();
        (
            promise,
            Foothold {
                value,
                working: point.shape.working,
                level: coordinates[space.dimension.max(1) - 1],
            },
        )
    };
    let mut chosen = at(best, 0.5 * z * z);
    for ridge in fit.ridges.get_or_init(|| ridges(&space, best)) {
        if let (Some(step), [.., before, last]) = (ridge.levels_off, &ridge.stops[..])
            && slack(last) >= 0.0
            && at(last.at, 0.0).0 - at(before.at, 0.0).0 > 1e-3 * step
        {
            return None;
        }
        for stop in ridge.stops.iter().filter(|stop| slack(stop) >= 0.0) {
            let candidate = at(stop.at, slack(stop));
            chosen = if candidate.0 > chosen.0 + 1e-6 {
                candidate
            } else {
                chosen
            };
        }
    }
    Some(chosen.1)
}

/// The climb from a foothold, or a fresh search if that stalls below `wanted`.
fn best_from(space: &Space<'_>, foothold: Foothold, wanted: f64) -> Summit {
    let mut start = space.coordinates(foothold.working);
    if space.scale == Scale::Free {
        start[space.shape_dimension] = foothold.level.max(NEARLY_NONE);
    }
    let summit = climb(space, start, Known::default());
    if summit.height() >= wanted || summit.least_curvature(space.dimension) > 1e-4 {
        return summit;
    }
    let fresh = summits(space, &[]).first().copied();
    fresh
        .filter(|fresh| fresh.height() > summit.height())
        .unwrap_or(summit)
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
