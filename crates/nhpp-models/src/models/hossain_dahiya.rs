use super::goel_okumoto;
use crate::Parameter;
use crate::engine::{Definition, Family};
use crate::parameter::Kind;

/// `hossain-dahiya`: m(t) = ln[(eᵃ − c)/(exp(a·e^(−bt)) − c)], with the parameters `a`, `b` and
/// `c`, where 0 ≤ c < 1.
///
/// With c = 0 it is Goel–Okumoto's model. A larger c keeps the intensity up when few faults remain.
/// Some tools give this name to [`InflectionS`](crate::InflectionS), which is another model.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct HossainDahiya;

pub fn definition() -> Definition {
    Definition {
        name: "hossain-dahiya".into(),
        description: "m(t) = ln[(exp(a) − c)/(exp(a·exp(−bt)) − c)]".into(),
        parameters: vec![
            Parameter::number("a"),
            Parameter::rate("b"),
            Parameter::new("c", Kind::Fraction),
        ],
        family: Family::HossainDahiya,
        ..goel_okumoto::definition()
    }
}
