use crate::engine::Definition;
use crate::laws::{Largest, Truncated};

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
    Truncated(Largest {}).define(name, formula, &Largest::AXES)
}
