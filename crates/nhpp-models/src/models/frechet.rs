use crate::engine::Definition;
use crate::laws::{Largest, Logarithmic};

/// `frechet`: m(t) = total × exp(−(t/scale)^(−shape)), with the parameters `total`, `shape` and
/// `scale`.
///
/// As the shape goes to 0 it tends to the power law, with a total that grows very fast.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Frechet;

pub fn definition() -> Definition {
    let (name, formula) = ("frechet", "m(t) = total × exp(−(t/scale)^−shape)");
    Logarithmic::ShapeAndScale(Largest {}).define(name, formula, &Largest::AXES)
}
