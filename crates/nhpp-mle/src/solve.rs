//! Decides whether a likelihood has a peak, and finds it.

use nhpp_models::Model;
use nhpp_models::engine::{Definition, Family, Fixed, Limit, Quantity, Sample, Scale, Space};

use crate::existence::condition;
use crate::newton::{Known, Summit, climb};
use crate::search::summits;
use crate::{Cause, Error, NoFiniteEstimate};

/// A peak that is less curved than this, in the engine's coordinates, is a level stretch.
const LEAST_CURVATURE: f64 = 1e-7;

/// A finite maximum.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Solution {
    pub fixed: Fixed,
    pub summit: Summit,
    /// Whether a binomial model's faults have all been found.
    pub at_bound: bool,
}

impl Solution {
    /// The space that the summit's coordinates belong to.
    pub fn space<'a>(&self, definition: &'a Definition, sample: &'a Sample) -> Space<'a> {
        if self.at_bound {
            all_found(definition, sample, self.fixed)
        } else {
            Space::new(definition, sample, self.fixed)
        }
    }
}

fn all_found<'a>(definition: &'a Definition, sample: &'a Sample, fixed: Fixed) -> Space<'a> {
    Space::with_scale(
        definition,
        sample,
        fixed,
        Scale::Tied(Quantity::Scale, sample.count.ln()),
    )
}

/// The highest log-likelihood of each simpler model that `space` has at its edges.
fn limits(space: &Space<'_>) -> Result<Vec<(Limit, f64)>, Error> {
    let usable = space.is_working() && space.fixed.scale.is_none();
    let height = |limit: &Limit| {
        let model = Model::named(limit.model)?;
        let fixed = Fixed::new(model.definition(), limit.fixed, space.sample.unit)?;
        let best = summits(&Space::new(model.definition(), space.sample, fixed), &[]);
        Ok((
            *limit,
            best.first().map_or(f64::NEG_INFINITY, Summit::height),
        ))
    };
    space
        .definition
        .limits
        .iter()
        .filter(|_| usable)
        .map(height)
        .collect()
}

pub fn solve(model: &Model, sample: &Sample, fixed: Fixed) -> Result<Solution, Error> {
    let definition = model.definition();
    let space = Space::new(definition, sample, fixed);
    let condition = if fixed.scale.is_none() {
        condition(&space)
    } else {
        None
    };
    let rises = condition.as_ref().map(|condition| condition.holds());
    let none = |cause, limit: Option<Limit>, supremum: f64| {
        Err(Error::NoFiniteEstimate(Box::new(NoFiniteEstimate {
            model: model.clone(),
            cause,
            tends_to: limit.map(|limit| Model::named(limit.model)).transpose()?,
            limit_fixed: limit.and_then(|limit| limit.fixed),
            condition: condition
                .clone()
                .filter(|_| cause == Cause::Limit && rises == Some(false)),
            supremum: Some(supremum).filter(|supremum| supremum.is_finite()),
            free_parameters: space.dimension + usize::from(space.scale == Scale::Profiled),
        })))
    };
    let spikes =
        definition.can_spike && space.shape_dimension == 2 && sample.could_be_one_instant();
    if spikes && sample.exact.count > 0.0 {
        return none(Cause::Concentrated, None, f64::INFINITY);
    }

    // Where the likelihood rises away from the only limit, that limit cannot be the supremum.
    let limits = if rises == Some(true) {
        Vec::new()
    } else {
        limits(&space)?
    };
    let mut plateaus: Vec<f64> = limits.iter().map(|limit| limit.1).collect();
    let edge = plateaus.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let rounding = 1e-9 + 1e-13 * sample.count;
    let nearest = limits
        .iter()
        .find(|limit| limit.1 >= edge - rounding)
        .map(|limit| limit.0);
    let one_peak = space.is_unimodal() && definition.family != Family::HossainDahiya;
    if rises == Some(false) && one_peak {
        return none(Cause::Limit, nearest, edge);
    }

    let bound = (definition.family == Family::Binomial && space.scale == Scale::Free).then(|| {
        let space = all_found(definition, sample, fixed);
        climb(&space, space.start(0.0, 1.0), Known::default())
    });
    plateaus.extend(bound.as_ref().map(Summit::height));
    let best = summits(&space, &plateaus)
        .first()
        .copied()
        .filter(|best| best.height().is_finite());
    let Some(best) = best else {
        return Err(definition
            .unsupported(
                "gives these data no likelihood that can be computed; check any fixed values",
            )
            .into());
    };
    let solution = match bound.filter(|bound| bound.height() >= best.height() - rounding) {
        Some(summit) => Solution {
            fixed,
            summit,
            at_bound: true,
        },
        None => Solution {
            fixed,
            summit: best,
            at_bound: false,
        },
    };
    let (space, height) = (solution.space(definition, sample), solution.summit.height());
    // A step inside the only interval with failures explains them all, however slowly it is neared.
    let is_one_count =
        sample.exact.count == 0.0 && sample.counted.len() == 1 && sample.is_one_whole_system();
    let saturated = match is_one_count && space.scale == Scale::Profiled && space.is_working() {
        true => sample.count * (sample.count.ln() - 1.0) + sample.constant,
        false => height,
    };

    if spikes {
        return none(Cause::Concentrated, None, saturated.max(edge));
    }
    if height <= edge + rounding {
        return none(Cause::Limit, nearest, height.max(edge));
    }
    let (point, ln_exposure) = space.point(solution.summit.at);
    let ln_most = (NoFiniteEstimate::RUNAWAY * sample.count).ln();
    let is_runaway = definition.finite
        && definition.built_in
        && fixed.scale.is_none()
        && space.shape_dimension > 0
        && definition.quantity(Quantity::Scale, &point) > ln_most;
    if is_runaway && (rises == Some(true) || !is_level(&space, &solution.summit)) {
        return none(
            Cause::Runaway,
            nearest.or(definition.limits.first().copied()),
            height,
        );
    }
    if is_runaway || is_level(&space, &solution.summit) || !ln_exposure.is_finite() {
        let steep = solution.summit.jet.gradient[..space.dimension]
            .iter()
            .any(|slope| slope.abs() > 0.1);
        return match sample.could_be_one_instant() && !is_runaway {
            true => none(
                Cause::Concentrated,
                None,
                if steep && sample.exact.count > 0.0 {
                    f64::INFINITY
                } else {
                    saturated
                },
            ),
            false => none(Cause::Undetermined, None, height),
        };
    }
    Ok(solution)
}

/// Whether the climb ended on a level stretch or a slope, and not on a peak.
fn is_level(space: &Space<'_>, summit: &Summit) -> bool {
    let curvature = summit.curvature(space.dimension);
    let slope = nalgebra::Vector2::from([0, 1].map(|i| {
        if i < space.dimension {
            summit.jet.gradient[i]
        } else {
            0.0
        }
    }));
    let settled = curvature
        .try_inverse()
        .is_some_and(|inverse| (inverse * slope).amax() < 0.01);
    let rounding = if space.dimension == 2 {
        1e-13 * curvature.trace().abs()
    } else {
        0.0
    };
    !(summit.least_curvature(space.dimension) > LEAST_CURVATURE + rounding && settled)
}
