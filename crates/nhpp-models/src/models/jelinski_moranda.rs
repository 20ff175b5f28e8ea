use super::goel_okumoto;
use crate::Parameter;
use crate::engine::{Definition, Family};

/// `jelinski-moranda`: a fixed number of faults, each found at an exponential time, with the
/// parameters `faults` and `rate`.
///
/// It is not a Poisson process. It takes one system that was watched from 0 without a gap.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct JelinskiMoranda;

pub fn definition() -> Definition {
    Definition {
        name: "jelinski-moranda".into(),
        description: "a fixed number of faults, each found at an exponential(rate) time".into(),
        parameters: vec![Parameter::number("faults"), Parameter::rate("rate")],
        family: Family::Binomial,
        ..goel_okumoto::definition()
    }
}
