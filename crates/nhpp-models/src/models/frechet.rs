use crate::Parameter;
use crate::engine::{Definition, Limit};
use crate::laws::{Largest, Logarithmic};

/// `frechet`: m(t) = total × exp(−(t/scale)^(−shape)), with the parameters `total`, `shape` and
/// `scale`.
///
/// As the shape goes to 0 it tends to the power law, with a total that grows very fast.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Frechet;

pub fn definition() -> Definition {
    let (name, formula) = ("frechet", "m(t) = total × exp(−(t/scale)^−shape)");
    let parameters = [
        Parameter::number("total"),
        Parameter::number("shape"),
        Parameter::time("scale"),
    ];
    let definition = Definition::new(
        name,
        formula,
        &parameters,
        &Largest::AXES,
        Logarithmic::ShapeAndScale(Largest {}),
    );
    Definition {
        can_spike: true,
        limits: vec![Limit::POWER_LAW],
        ..definition
    }
}
