//! Why there is no report, or no part of one.

/// Why there is no report.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option was out of range.
    #[error(transparent)]
    Input(#[from] nhpp_models::Error),
}

/// Why a part of the page cannot be computed, as a clause. The page shows it in that part's place.
#[derive(Debug, Clone)]
pub(crate) struct Why(pub String);

pub(crate) type Part<T> = Result<T, Why>;

impl Why {
    pub(crate) fn new(clause: &str) -> Self {
        Self(clause.into())
    }

    pub(crate) fn sentence(&self) -> String {
        crate::text::capitalised(self.0.trim_end_matches('.')) + "."
    }
}

impl<E: std::error::Error> From<E> for Why {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}
