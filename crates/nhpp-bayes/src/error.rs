//! Why there is no posterior, or no answer from it.

/// Why there is no posterior, or no answer from it.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The posterior has infinite mass, so no probability can be drawn from it. This is a finding
    /// about the prior and the data together, and not a mistake in the call.
    #[error("the posterior of {model} is improper: {reason}")]
    #[non_exhaustive]
    Improper {
        /// The model's name.
        model: String,
        /// Where the mass is infinite, and the remedy.
        reason: String,
    },
    /// A value was out of range, or the model cannot take the data or the prior.
    #[error(transparent)]
    Input(#[from] nhpp_models::Error),
}

impl Error {
    pub(crate) fn out_of_range(
        what: impl Into<String>,
        value: f64,
        expected: impl Into<String>,
    ) -> Self {
        nhpp_models::Error::out_of_range(what, value, expected).into()
    }
}
