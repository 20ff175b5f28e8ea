use crate::engine::Definition;
use crate::laws::{Logarithmic, Smallest};

/// `weibull`: m(t) = total × (1 − exp(−(t/scale)^shape)), with the parameters `total`, `shape` and
/// `scale`.
///
/// Also called the generalised Goel model. As the scale grows it tends to the power law.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Weibull;

pub fn definition() -> Definition {
    let (name, formula) = ("weibull", "m(t) = total × (1 − exp(−(t/scale)^shape))");
    Logarithmic::ShapeAndScale(Smallest {}).define(name, formula, &Smallest::AXES)
}
