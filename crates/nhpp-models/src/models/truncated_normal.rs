use crate::Parameter;
use crate::engine::{Definition, Limit};
use crate::laws::{Normal, Truncated};
use crate::parameter::Kind;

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
    let parameters = [
        Parameter::number("total"),
        Parameter::new("location", Kind::Location),
        Parameter::time("scale"),
    ];
    let definition = Definition::new(name, formula, &parameters, &Normal::AXES, Truncated(Normal));
    Definition {
        log_linear: true,
        can_spike: true,
        limits: vec![Limit::HOMOGENEOUS, Limit::GOEL_OKUMOTO, Limit::COX_LEWIS],
        ..definition
    }
}
