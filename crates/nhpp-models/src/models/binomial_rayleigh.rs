use super::rayleigh;
use crate::Parameter;
use crate::engine::{Definition, Family};

/// `binomial-rayleigh`: η₀ faults, each found at a time with the distribution function
/// 1 − exp(−t²/2η₁²), with the parameters `eta0` and `eta1`.
///
/// It is not a Poisson process. It takes one system that was watched from 0 without a gap.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct BinomialRayleigh;

pub fn definition() -> Definition {
    Definition {
        name: "binomial-rayleigh".into(),
        description: "η₀ faults, each found at a Rayleigh(η₁) time".into(),
        parameters: vec![Parameter::number("eta0"), Parameter::time("eta1")],
        family: Family::Binomial,
        ..rayleigh::definition()
    }
}
