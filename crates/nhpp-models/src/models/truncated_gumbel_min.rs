use crate::engine::Definition;
use crate::laws::{Smallest, Truncated};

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
    Truncated(Smallest {}).define(name, formula, &Smallest::AXES)
}
