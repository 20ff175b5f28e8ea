use crate::Parameter;
use crate::engine::{Definition, Limit};
use crate::laws::{Logarithmic, Normal};
use crate::parameter::Kind;

/// `log-normal`: m(t) = total × Φ((ln t − meanlog)/sdlog), with the parameters `total`, `meanlog`
/// and `sdlog`.
///
/// As both `meanlog` and `sdlog` grow it tends to the power law.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct LogNormal;

pub fn definition() -> Definition {
    let (name, formula) = ("log-normal", "m(t) = total × Φ((ln t − meanlog)/sdlog)");
    let parameters = [
        Parameter::number("total"),
        Parameter::new("meanlog", Kind::LogTime),
        Parameter::number("sdlog"),
    ];
    let definition = Definition::new(
        name,
        formula,
        &parameters,
        &Normal::AXES,
        Logarithmic::LocationAndScale(Normal),
    );
    Definition {
        log_linear: true,
        can_spike: true,
        limits: vec![Limit::POWER_LAW],
        ..definition
    }
}
