//! Decides whether a likelihood has a finite maximum, and finds it.
//!
//! A search alone cannot decide. Many models tend to a simpler one at the edge of their parameters,
//! and a likelihood that rises towards that edge levels off, so that a search stops there as if it had
//! converged. [`solve`] therefore fits the limiting models too, and accepts only a maximum that is
//! higher than all of them and is curved in every direction.

mod diagnosis;
mod limits;

use nhpp_models::engine::{Definition, Fixed, Quantity, Sample, Scale, Space};
use nhpp_models::{Family, Model};

use self::diagnosis::{Diagnosis, Evidence};
use self::limits::{Limits, rounding};
use crate::existence::condition;
use crate::maximum::{Known, LocalMaximum, maximise};
use crate::search::local_maxima;
use crate::{Condition, Error};

/// A finite maximum.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Solution {
    pub fixed: Fixed,
    pub maximum: LocalMaximum,
    /// Whether a binomial model's faults have all been found.
    pub at_bound: bool,
}

impl Solution {
    /// The space that the maximum's coordinates belong to.
    pub fn space<'a>(&self, definition: &'a Definition, sample: &'a Sample) -> Space<'a> {
        let space = Space::new(definition, sample, self.fixed);
        if self.at_bound {
            all_found(&space)
        } else {
            space
        }
    }
}

/// The maximum of the likelihood, or [`Error::NoFiniteEstimate`] with the reason that there is none.
pub fn solve(model: &Model, sample: &Sample, fixed: Fixed) -> Result<Solution, Error> {
    let space = Space::new(Definition::of(model), sample, fixed);
    let condition = condition(&space);
    let condition_holds = condition.as_ref().map(Condition::holds);
    let refuse = |diagnosis: Diagnosis| Err(diagnosis.into_error(model, &space, condition.clone()));

    // 1. A curve that can close in on one exact time has an unbounded likelihood.
    if diagnosis::can_become_a_step(&space) && sample.exact.count > 0.0 {
        return refuse(Diagnosis::concentrated(f64::INFINITY));
    }

    // 2. Fit the limiting models. If the existence condition holds, the likelihood rises away from the
    //    model's only limit, which then cannot be the supremum and need not be fitted.
    let limits = match condition_holds {
        Some(true) => Limits::default(),
        _ => Limits::fit(&space)?,
    };

    // 3. If the condition fails, and is necessary for these data, no search could succeed.
    let is_necessary = (space.definition.existence).is_some_and(|existence| existence.is_necessary);
    if condition_holds == Some(false) && is_necessary && space.is_unimodal() {
        return refuse(Diagnosis::at_limit(&limits, limits.highest()));
    }

    // 4. Search, and check that what was reached is a maximum.
    let solution = search(&space, &limits)?;
    let evidence = Evidence {
        space: solution.space(space.definition, sample),
        maximum: solution.maximum,
        limits: &limits,
        condition_holds: condition_holds == Some(true),
    };
    evidence.diagnose().map_or(Ok(solution), refuse)
}

/// The highest point that Newton's method reaches, inside the space or on a binomial model's bound.
fn search(space: &Space<'_>, limits: &Limits) -> Result<Solution, Error> {
    // The coordinate is the logarithm of the unfound faults, so no search can reach "none" itself.
    let has_bound =
        space.definition.form.family() == Family::Binomial && space.scale == Scale::Free;
    let on_bound = has_bound.then(|| {
        let space = all_found(space);
        maximise(&space, space.start(0.0, 1.0), Known::default())
    });
    let mut edges: Vec<f64> = limits.ln_likelihoods().collect();
    edges.extend(on_bound.as_ref().map(LocalMaximum::ln_likelihood));

    let inside = local_maxima(space, &edges).first().copied();
    let Some(inside) = inside.filter(|inside| inside.ln_likelihood().is_finite()) else {
        let reason = "gives these data no likelihood that can be computed; check any fixed values";
        return Err(space.definition.unsupported(reason).into());
    };
    let on_bound = on_bound
        .filter(|bound| bound.ln_likelihood() >= inside.ln_likelihood() - rounding(space.sample));
    Ok(Solution {
        fixed: space.fixed,
        maximum: on_bound.unwrap_or(inside),
        at_bound: on_bound.is_some(),
    })
}

/// The part of a binomial model's `space` in which it has no faults but those that were found.
fn all_found<'a>(space: &Space<'a>) -> Space<'a> {
    let scale = Scale::Constrained(Quantity::Scale, space.sample.count.ln());
    Space::with_scale(space.definition, space.sample, space.fixed, scale)
}
