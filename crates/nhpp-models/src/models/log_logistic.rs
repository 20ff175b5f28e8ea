use crate::engine::Definition;
use crate::laws::{Logarithmic, Logistic};

/// `log-logistic`: m(t) = total / (1 + (t/scale)^(−shape)), with the parameters `total`, `shape` and
/// `scale`.
///
/// Half of the faults are found by the time `scale`. As that grows it tends to the power law.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct LogLogistic;

pub fn definition() -> Definition {
    let (name, formula) = ("log-logistic", "m(t) = total / (1 + (t/scale)^−shape)");
    Logarithmic::ShapeAndScale(Logistic).define(name, formula, &Logistic::AXES)
}
