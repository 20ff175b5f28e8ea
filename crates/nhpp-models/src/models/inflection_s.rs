use crate::Parameter;
use crate::engine::{Definition, Limit};
use crate::laws::{Logistic, Truncated};
use crate::parameter::Kind;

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
    let parameters = [
        Parameter::number("total"),
        Parameter::new("location", Kind::Location),
        Parameter::time("scale"),
    ];
    let definition = Definition::new(
        name,
        formula,
        &parameters,
        &Logistic::AXES,
        Truncated(Logistic),
    );
    Definition {
        can_spike: true,
        limits: vec![Limit::HOMOGENEOUS, Limit::GOEL_OKUMOTO, Limit::COX_LEWIS],
        ..definition
    }
}
