//! Says why the point that a search reached is no estimate, if it is none.

use nhpp_models::Model;
use nhpp_models::engine::{Limit, Quantity, Scale, Space};

use super::limits::{Limits, rounding};
use crate::maximum::LocalMaximum;
use crate::{Cause, Condition, Error, NoFiniteEstimate};

/// With less observed information than this in some direction, the likelihood is level there.
const LEAST_INFORMATION: f64 = 1e-7;
/// A search has converged if one more Newton step would be shorter than this.
const CONVERGED: f64 = 0.01;
/// A log-likelihood that is steeper than this where the search gave up is rising without bound.
const STEEP: f64 = 0.1;

/// Why there is no finite estimate.
pub struct Diagnosis {
    cause: Cause,
    tends_to: Option<Limit>,
    /// Of the log-likelihood. It may be infinite.
    supremum: f64,
}

impl Diagnosis {
    pub fn at_limit(limits: &Limits, supremum: f64) -> Self {
        Self {
            cause: Cause::Limit,
            tends_to: limits.best(),
            supremum,
        }
    }

    pub fn concentrated(supremum: f64) -> Self {
        Self {
            cause: Cause::Concentrated,
            tends_to: None,
            supremum,
        }
    }

    pub fn into_error(
        self,
        model: &Model,
        space: &Space<'_>,
        condition: Option<Condition>,
    ) -> Error {
        let tends_to = match self
            .tends_to
            .map(|limit| Model::named(limit.model))
            .transpose()
        {
            Ok(tends_to) => tends_to,
            Err(unknown) => return unknown.into(),
        };
        Error::NoFiniteEstimate(Box::new(NoFiniteEstimate {
            model: model.clone(),
            cause: self.cause,
            tends_to,
            limit_fixed: self.tends_to.and_then(|limit| limit.fixed),
            // The condition is quoted only where its failure is the reason.
            condition: condition
                .filter(|condition| self.cause == Cause::Limit && !condition.holds()),
            supremum: Some(self.supremum).filter(|supremum| supremum.is_finite()),
            free_parameters: space.dimension + usize::from(space.scale == Scale::Profiled),
        }))
    }
}

/// Whether all failures could have come at one instant, and the curve is free to become a step there.
pub fn can_become_a_step(space: &Space<'_>) -> bool {
    space.definition.can_concentrate
        && space.shape_dimension == 2
        && space.sample.could_be_one_instant()
}

/// What is known once the search has ended.
pub struct Evidence<'a> {
    /// The space that `maximum` lies in.
    pub space: Space<'a>,
    pub maximum: LocalMaximum,
    pub limits: &'a Limits,
    /// Whether the model has an existence condition, and the data meet it.
    pub condition_holds: bool,
}

impl Evidence<'_> {
    /// `None` if the point is a finite maximum. The causes are tried from the surest down.
    pub fn diagnose(&self) -> Option<Diagnosis> {
        let (space, limits) = (&self.space, self.limits);
        let (reached, edge) = (self.maximum.ln_likelihood(), limits.highest());
        if can_become_a_step(space) {
            return Some(Diagnosis::concentrated(self.saturated().max(edge)));
        }
        if reached <= edge + rounding(space.sample) {
            return Some(Diagnosis::at_limit(limits, reached.max(edge)));
        }

        let (point, ln_exposure) = space.point(self.maximum.at);
        let total_is_estimated = space.definition.first_is_total()
            && space.fixed.scale.is_none()
            && space.shape_dimension > 0;
        let is_runaway = total_is_estimated
            && space.definition.quantity(Quantity::Scale, &point)
                > NoFiniteEstimate::ln_runaway(space.sample.count);
        let is_maximum = self.is_strict_maximum();
        // So far out the likelihood can be too flat to show its maximum, which the condition proves.
        if is_runaway && (is_maximum || self.condition_holds) {
            return Some(Diagnosis {
                cause: Cause::Runaway,
                tends_to: limits.best().or(space.definition.limits.first().copied()),
                supremum: reached,
            });
        }
        if is_maximum && ln_exposure.is_finite() {
            return None;
        }

        // A curve with one shape parameter can become a step too, at an end of the observation.
        if space.sample.could_be_one_instant() && !is_runaway {
            let gradient = self.maximum.gradient(space.dimension);
            let is_unbounded = space.sample.exact.count > 0.0 && gradient.amax() > STEEP;
            return Some(Diagnosis::concentrated(if is_unbounded {
                f64::INFINITY
            } else {
                self.saturated()
            }));
        }
        Some(Diagnosis {
            cause: Cause::Undetermined,
            tends_to: None,
            supremum: reached,
        })
    }

    /// Whether the search converged to a point that is curved downwards in every direction, and did
    /// not end on a plateau or a slope.
    fn is_strict_maximum(&self) -> bool {
        let dimension = self.space.dimension;
        let (information, gradient) = (
            self.maximum.information(dimension),
            self.maximum.gradient(dimension),
        );
        let has_converged = information
            .try_inverse()
            .is_some_and(|inverse| (inverse * gradient).amax() < CONVERGED);
        // The smaller eigenvalue is known only to a rounding error of the larger.
        let noise = if dimension == 2 {
            1e-13 * information.trace().abs()
        } else {
            0.0
        };
        has_converged && self.maximum.least_information(dimension) > LEAST_INFORMATION + noise
    }

    /// The supremum as the curve becomes a step. If one interval holds all the failures, a step inside
    /// it gives the saturated likelihood, which is known exactly however slowly a search nears it.
    fn saturated(&self) -> f64 {
        let Space { sample, scale, .. } = self.space;
        let is_one_count =
            sample.exact.count == 0.0 && sample.counted.len() == 1 && sample.is_one_whole_system();
        if is_one_count && scale == Scale::Profiled && self.space.is_working() {
            sample.count * (sample.count.ln() - 1.0) + sample.constant
        } else {
            self.maximum.ln_likelihood()
        }
    }
}
