//! Times that were rounded too coarsely to be fitted as exact.

use nhpp_mle::engine::as_counts;
use nhpp_models::engine::Rounding;
use nhpp_models::{Failures, Model};

use crate::Data;
use crate::number::long;

/// The log as `models` are fitted to it, with the step of its times if that makes it one of counts.
pub(crate) fn for_fitting(data: &Failures, models: &[Model]) -> (Failures, Option<f64>) {
    match as_counts(data, models) {
        Some(counts) => (counts, Rounding::of(data).map(|rounding| rounding.step)),
        None => (data.clone(), None),
    }
}

pub(crate) fn sentence(data: &Data, step: f64) -> String {
    format!(
        "The times are rounded to steps of {}, which is too coarse to take them as exact. They are taken as counts in those steps.",
        data.with_unit(long(step))
    )
}
