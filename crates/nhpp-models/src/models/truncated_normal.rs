use crate::engine::Definition;
use crate::laws::{Normal, Truncated};

/// `truncated-normal`: a total times the normal distribution function truncated to t > 0, with the
/// parameters `total`, `location` and `scale`.
///
/// As the scale grows it tends to Goel–Okumoto's model if the intensity falls, and to Cox–Lewis's
/// if it rises.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct TruncatedNormal;

pub fn definition() -> Definition {
    let (name, formula) = (
        "truncated-normal",
        "total × the normal distribution(location, scale), truncated to t > 0",
    );
    Definition {
        log_linear: true,
        ..Truncated(Normal).define(name, formula, &Normal::AXES)
    }
}
