use crate::Parameter;
use crate::engine::{Definition, Limit};
use crate::laws::{Logarithmic, Logistic};

/// `log-logistic`: m(t) = total / (1 + (t/scale)^(−shape)), with the parameters `total`, `shape` and
/// `scale`.
///
/// Half of the faults are found by the time `scale`. As that grows it tends to the power law.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct LogLogistic;

pub fn definition() -> Definition {
    let (name, formula) = ("log-logistic", "m(t) = total / (1 + (t/scale)^−shape)");
    let parameters = [
        Parameter::number("total"),
        Parameter::number("shape"),
        Parameter::time("scale"),
    ];
    let definition = Definition::new(
        name,
        formula,
        &parameters,
        &Logistic::AXES,
        Logarithmic::ShapeAndScale(Logistic),
    );
    Definition {
        can_spike: true,
        limits: vec![Limit::POWER_LAW],
        ..definition
    }
}
