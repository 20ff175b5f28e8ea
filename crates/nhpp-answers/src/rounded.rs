//! Times that were rounded too coarsely to be fitted as exact.

use nhpp_mle::engine::as_counts;
use nhpp_models::engine::Rounding;
use nhpp_models::{Failures, Model};

use crate::clock::Clock;
use crate::number::long;

/// The log as `models` are fitted to it, with the step of its times if that makes it one of counts.
pub(crate) fn for_fitting(data: &Failures, models: &[Model]) -> (Failures, Option<f64>) {
    match as_counts(data, models) {
        Some(counts) => (counts, step(data)),
        None => (data.clone(), None),
    }
}

pub(crate) fn step(data: &Failures) -> Option<f64> {
    Rounding::of(data).map(|rounding| rounding.step)
}

pub(crate) fn sentence(clock: &Clock, step: f64) -> String {
    let step = match clock.has_unit() {
        true => clock.with_unit(&long(step)),
        false => long(step),
    };
    format!(
        "The times are rounded to steps of {step}, which is too coarse to take them as exact. They are taken as counts in those steps."
    )
}
