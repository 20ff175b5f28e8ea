use crate::Parameter;
use crate::engine::{Definition, Limit};
use crate::laws::{Largest, Truncated};
use crate::parameter::Kind;

/// `truncated-gumbel-max`: a total times exp(−exp(−(t − location)/scale)) truncated to t > 0, with
/// the parameters `total`, `location` and `scale`.
///
/// This is the Gompertz curve. It tends to Goel–Okumoto's model as the location falls, and to
/// Cox–Lewis's as the scale grows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct TruncatedGumbelMax;

pub fn definition() -> Definition {
    let (name, formula) = (
        "truncated-gumbel-max",
        "total × exp(−exp(−(t − location)/scale)), truncated to t > 0",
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
        &Largest::AXES,
        Truncated(Largest {}),
    );
    Definition {
        can_spike: true,
        limits: vec![Limit::HOMOGENEOUS, Limit::GOEL_OKUMOTO, Limit::COX_LEWIS],
        ..definition
    }
}
