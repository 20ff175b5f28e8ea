use crate::Parameter;
use crate::engine::{Definition, Limit};
use crate::laws::{Logarithmic, Smallest};

/// `weibull`: m(t) = total × (1 − exp(−(t/scale)^shape)), with the parameters `total`, `shape` and
/// `scale`.
///
/// Also called the generalised Goel model. As the scale grows it tends to the power law.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Weibull;

pub fn definition() -> Definition {
    let (name, formula) = ("weibull", "m(t) = total × (1 − exp(−(t/scale)^shape))");
    let parameters = [
        Parameter::number("total"),
        Parameter::number("shape"),
        Parameter::time("scale"),
    ];
    let definition = Definition::new(
        name,
        formula,
        &parameters,
        &Smallest::AXES,
        Logarithmic::ShapeAndScale(Smallest {}),
    );
    Definition {
        can_spike: true,
        limits: vec![Limit::POWER_LAW],
        ..definition
    }
}
