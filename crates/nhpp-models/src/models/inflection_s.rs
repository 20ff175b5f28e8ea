use crate::engine::Definition;
use crate::laws::{Logistic, Truncated};

/// `inflection-s`: a total times the logistic distribution function truncated to t > 0, with the
/// parameters `total`, `location` and `scale`.
///
/// This is Ohba's m(t) = total × (1 − e^(−bt))/(1 + ψe^(−bt)), with b = 1/scale and
/// ψ = exp(location/scale). It tends to Goel–Okumoto's model as the location falls, and to
/// Cox–Lewis's as it grows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct InflectionS;

pub fn definition() -> Definition {
    let (name, formula) = (
        "inflection-s",
        "total × the logistic distribution(location, scale), truncated to t > 0",
    );
    Truncated(Logistic).define(name, formula, &Logistic::AXES)
}
