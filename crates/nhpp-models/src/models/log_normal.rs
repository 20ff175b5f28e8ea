use crate::engine::Definition;
use crate::laws::{Logarithmic, Normal};

/// `log-normal`: m(t) = total × Φ((ln t − meanlog)/sdlog), with the parameters `total`, `meanlog`
/// and `sdlog`.
///
/// As both `meanlog` and `sdlog` grow it tends to the power law.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct LogNormal;

pub fn definition() -> Definition {
    let (name, formula) = ("log-normal", "m(t) = total × Φ((ln t − meanlog)/sdlog)");
    Definition {
        log_linear: true,
        ..Logarithmic::LocationAndScale(Normal).define(name, formula, &Normal::AXES)
    }
}
