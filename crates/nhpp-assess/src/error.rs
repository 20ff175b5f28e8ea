//! Why an assessment gave no answer.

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
}
