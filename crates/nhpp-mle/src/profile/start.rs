//! Chooses the point from which one end of a profile-likelihood interval is sought.
//!
//! The candidates are the estimate and each point of the [ridges](crate::ridge) that is inside the
//! likelihood region. The one from which the quantity can go furthest is taken.

use nhpp_models::engine::{Quantity, Scale, Space};

use super::side::Side;
use crate::Fit;
use crate::maximum::LocalMaximum;
use crate::ridge::{Ridge, ridges};

/// The scale's coordinate at which a binomial model has next to no faults left, yet enough for the
/// likelihood to have a slope that a search can follow.
pub const NEARLY_NO_FAULTS: f64 = -12.0;
/// A candidate must reach this much further than an earlier one, so that rounding does not choose.
const LEAST_GAIN: f64 = 1e-6;
/// A quantity that moves outwards by more than this for each unit along a ridge has not settled.
const UNSETTLED: f64 = 1e-3;

/// A point of the likelihood region.
#[derive(Clone, Copy)]
pub struct Start {
    /// The quantity there.
    pub value: f64,
    /// Its shape, in working parameters, which mean the same in a space with other constraints.
    pub working: [f64; 2],
    /// Its last coordinate, for a space in which that is the scale's.
    pub scale_coordinate: f64,
}

/// The best start for the end on `side`, or `None` if the ridges show that the end is open.
pub fn choose(fit: &Fit, quantity: Quantity<'_>, side: Side, z: f64) -> Option<Start> {
    // A binomial fit at its bound has no coordinate for the faults, so this space is not its own.
    let space = Space::new(fit.definition(), &fit.sample, fit.solution.fixed);
    let mut estimate = fit.solution.maximum.at;
    if fit.solution.at_bound {
        estimate[space.shape_dimension] = NEARLY_NO_FAULTS;
    }
    let region = Region {
        space,
        quantity,
        side,
        maximum: fit.log_likelihood(),
        depth: 0.5 * z * z,
    };
    let mut best = region.candidate(estimate, region.depth);
    for ridge in fit.ridges.get_or_init(|| ridges(&space, estimate)) {
        if region.is_unbounded_along(ridge) {
            return None;
        }
        for point in ridge
            .points
            .iter()
            .filter(|point| region.slack(point) >= 0.0)
        {
            let candidate = region.candidate(point.at, region.slack(point));
            if candidate.reach > best.reach + LEAST_GAIN {
                best = candidate;
            }
        }
    }
    Some(best.start)
}

struct Candidate {
    start: Start,
    /// About how far outwards the quantity can go from there without leaving the region.
    reach: f64,
}

/// The likelihood region, seen through one quantity from one side.
struct Region<'a> {
    space: Space<'a>,
    quantity: Quantity<'a>,
    side: Side,
    maximum: f64,
    /// How far below the maximum the region's edge is: z²/2.
    depth: f64,
}

impl Region<'_> {
    /// How much log-likelihood `point` can lose and stay inside. It is negative outside.
    fn slack(&self, point: &LocalMaximum) -> f64 {
        point.ln_likelihood() - self.maximum + self.depth
    }

    fn candidate(&self, coordinates: [f64; 2], slack: f64) -> Candidate {
        let Self {
            space, quantity, ..
        } = *self;
        let (point, _) = space.point(coordinates);
        let value = space.definition.quantity(quantity, &point);
        // A scale that is profiled out is not among the ridges' coordinates, and can still move.
        // Changing ln θ by d costs about n·d²/2, and changes the quantity by `power`·d.
        let power = space.definition.linear_form(quantity, &point).0
            * f64::from(space.scale == Scale::Profiled);
        let by_scale = power.abs() * (2.0 * slack / space.sample.count).sqrt();
        Candidate {
            reach: self.side.sign() * value + by_scale,
            start: Start {
                value,
                working: point.shape.working,
                scale_coordinate: coordinates[space.dimension.max(1) - 1],
            },
        }
    }

    /// Whether the ridge levels off inside the region while the quantity still moves outwards. The
    /// likelihood then allows any value, as it does for a total when the curve tends to a power law.
    fn is_unbounded_along(&self, ridge: &Ridge) -> bool {
        let (Some(step), [.., before, last]) = (ridge.final_level_step, &ridge.points[..]) else {
            return false;
        };
        let outwards = |point: &LocalMaximum| self.candidate(point.at, 0.0).reach;
        self.slack(last) >= 0.0 && outwards(last) - outwards(before) > UNSETTLED * step
    }
}
