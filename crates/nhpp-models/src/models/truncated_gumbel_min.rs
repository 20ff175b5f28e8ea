use crate::Parameter;
use crate::engine::{Definition, Limit};
use crate::laws::{Smallest, Truncated};
use crate::parameter::Kind;

/// `truncated-gumbel-min`: a total times 1 − exp(−exp((t − location)/scale)) truncated to t > 0,
/// with the parameters `total`, `location` and `scale`.
///
/// It tends to Goel–Okumoto's model as the scale grows, and to Cox–Lewis's as the location does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct TruncatedGumbelMin;

pub fn definition() -> Definition {
    let (name, formula) = (
        "truncated-gumbel-min",
        "total × (1 − exp(−exp((t − location)/scale))), truncated to t > 0",
    );
    let parameters = [
        Parameter::number("total"),
        Parameter::new("location", Kind::Location),
        Parameter::time("scale"),
    ];
    let definition = Definition::new(
        name,
        formula,
        &parameters,
        &Smallest::AXES,
        Truncated(Smallest {}),
    );
    Definition {
        can_spike: true,
        limits: vec![Limit::HOMOGENEOUS, Limit::GOEL_OKUMOTO, Limit::COX_LEWIS],
        ..definition
    }
}
