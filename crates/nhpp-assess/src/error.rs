//! Why an assessment gave no answer.

use std::ops::RangeInclusive;

use crate::Test;

/// Why an assessment gave no answer.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A test cannot be made on these data. This is a finding, and not a mistake in the call.
    #[error("the {test} test does not apply: {reason}")]
    #[non_exhaustive]
    NotApplicable {
        /// The test.
        test: Test,
        /// Why not, as a clause.
        reason: String,
    },
    /// A value was out of range, or a model cannot take the data.
    #[error(transparent)]
    Input(#[from] nhpp_models::Error),
    /// A fit gave no answer.
    #[error(transparent)]
    Fit(#[from] nhpp_mle::Error),
    /// A simulation was refused.
    #[error(transparent)]
    Simulation(#[from] nhpp_sim::Error),
}

/// Accepts a number of replicates in `range`.
pub(crate) fn replicates(count: usize, range: RangeInclusive<usize>) -> Result<(), Error> {
    if range.contains(&count) {
        return Ok(());
    }
    let expected = format!("from {} to {}", range.start(), range.end());
    Err(nhpp_models::Error::out_of_range("the number of replicates", count as f64, expected).into())
}
