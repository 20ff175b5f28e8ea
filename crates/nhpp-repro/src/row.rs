//! One printed result beside ours, and the rule that gives its verdict.

use std::fmt;

use crate::number::{Printed, show, significant};

/// A Monte Carlo figure may be off by this many standard errors.
pub const STANDARD_ERRORS: f64 = 3.0;
/// A formula has to agree with the libraries to this share of their value.
const FORMULA_TOLERANCE: f64 = 1e-6;

/// How a printed result compares with ours. A row gets the first that applies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// Ours rounds to the printed digits, or the claim holds.
    Reproduced,
    /// The two differ by no more than a simulation's error.
    WithinMonteCarloError,
    /// Ours differs, and repeating a named mistake gives the printed result.
    ReproducedBySlip,
    /// None of those.
    NotReproduced,
}

impl Verdict {
    /// Every verdict, best first.
    pub const ALL: [Self; 4] = [
        Self::Reproduced,
        Self::WithinMonteCarloError,
        Self::ReproducedBySlip,
        Self::NotReproduced,
    ];

    /// The first verdict whose condition holds.
    pub(crate) fn first(exactly: bool, within_error: bool, by_slip: bool) -> Self {
        let holds = [exactly, within_error, by_slip];
        Self::ALL[holds.iter().position(|&holds| holds).unwrap_or(3)]
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Reproduced => "reproduced",
            Self::WithinMonteCarloError => "within Monte Carlo error",
            Self::ReproducedBySlip => "reproduced by a slip",
            Self::NotReproduced => "not reproduced",
        })
    }
}

/// A mistake that can be repeated.
#[derive(Debug, PartialEq)]
pub struct Slip {
    /// What the tables call it.
    pub name: &'static str,
    /// What was done, and what is right.
    pub account: &'static str,
}

/// What the libraries answer.
pub enum Answer {
    Number(f64),
    /// A finding that no number exists, such as an infinite mean.
    Words(String),
}

impl From<f64> for Answer {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

impl From<String> for Answer {
    fn from(words: String) -> Self {
        Self::Words(words)
    }
}

/// A line of a table, with its verdict decided.
#[derive(Debug)]
pub struct Row {
    pub place: String,
    pub quantity: String,
    pub printed: String,
    pub ours: String,
    /// The slip that was tried, and what it gave.
    pub slip: Option<(&'static Slip, String)>,
    pub tolerance: String,
    pub verdict: Verdict,
}

impl Row {
    /// A statement in words, which `holds` of our result or does not.
    pub fn claim(place: &str, quantity: &str, printed: &str, ours: String, holds: bool) -> Self {
        Self {
            place: place.into(),
            quantity: quantity.into(),
            printed: printed.into(),
            ours,
            slip: None,
            tolerance: "as worded".into(),
            verdict: Verdict::first(holds, false, false),
        }
    }

    /// A formula evaluated as it is printed, on an example of ours.
    pub fn formula(place: &str, quantity: &str, as_printed: f64, ours: f64) -> Self {
        let agrees = (as_printed - ours).abs() <= FORMULA_TOLERANCE * ours.abs();
        Self {
            tolerance: format!("{FORMULA_TOLERANCE:e} of ours"),
            ..Self::claim(place, quantity, &show(as_printed), show(ours), agrees)
        }
    }
}

/// A printed number, with all that bears on its verdict.
pub struct Number {
    place: String,
    quantity: String,
    printed: Printed<'static>,
    ours: Answer,
    standard_error: Option<f64>,
    slip: Option<(&'static Slip, f64)>,
}

impl Number {
    /// `printed` has the paper's own digits, since they set the tolerance.
    pub fn new(
        place: &str,
        quantity: &str,
        printed: &'static str,
        ours: impl Into<Answer>,
    ) -> Self {
        Self {
            place: place.into(),
            quantity: quantity.into(),
            printed: Printed::new(printed),
            ours: ours.into(),
            standard_error: None,
            slip: None,
        }
    }

    /// The difference from the printed number has this Monte Carlo standard error.
    pub fn simulated(mut self, standard_error: f64) -> Self {
        self.standard_error = Some(standard_error);
        self
    }

    /// Repeating `slip` gives `value`.
    pub fn slip(mut self, slip: &'static Slip, value: f64) -> Self {
        self.slip = Some((slip, value));
        self
    }
}

impl From<Number> for Row {
    fn from(number: Number) -> Self {
        let printed = number.printed;
        let allowance = STANDARD_ERRORS * number.standard_error.unwrap_or(0.0);
        let within = |value: f64, allowance: f64| {
            (value - printed.value).abs() <= printed.rounding() + allowance
        };
        let (value, ours) = match number.ours {
            Answer::Number(value) => (Some(value), printed.show_beside(value)),
            Answer::Words(words) => (None, words),
        };
        Self {
            place: number.place,
            quantity: number.quantity,
            printed: printed.text.into(),
            ours,
            slip: (number.slip).map(|(slip, value)| (slip, printed.show_beside(value))),
            tolerance: match number.standard_error {
                Some(_) => format!(
                    "{} (simulated)",
                    significant(printed.rounding() + allowance, 2)
                ),
                None => significant(printed.rounding(), 1),
            },
            verdict: Verdict::first(
                value.is_some_and(|value| within(value, 0.0)),
                value.is_some_and(|value| within(value, allowance)),
                (number.slip).is_some_and(|(_, value)| within(value, allowance)),
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SLIP: Slip = Slip {
        name: "a slip",
        account: "",
    };

    fn verdict(number: Number) -> Verdict {
        Row::from(number).verdict
    }

    #[test]
    fn the_printed_digits_set_the_tolerance() {
        let of = |printed, ours: f64| verdict(Number::new("", "", printed, ours));
        assert_eq!(of("0.25", 0.2549), Verdict::Reproduced);
        assert_eq!(of("0.250", 0.2549), Verdict::NotReproduced);
        assert_eq!(of("1.69e-06", 1.6851e-6), Verdict::Reproduced);
        assert_eq!(of("1.69e-06", 1.6849e-6), Verdict::NotReproduced);
        assert_eq!(of("414", f64::NAN), Verdict::NotReproduced);
    }

    #[test]
    fn a_simulation_may_be_three_standard_errors_off() {
        let of = |error| verdict(Number::new("", "", "1.000", 1.03).simulated(error));
        assert_eq!(of(0.01), Verdict::WithinMonteCarloError);
        assert_eq!(of(0.009), Verdict::NotReproduced);
    }

    #[test]
    fn a_slip_counts_only_if_it_is_needed_and_gives_the_printed_digits() {
        let of = |ours: f64, slip| verdict(Number::new("", "", "7.0", ours).slip(&SLIP, slip));
        assert_eq!(of(7.0, 7.0), Verdict::Reproduced);
        assert_eq!(of(9.0, 7.04), Verdict::ReproducedBySlip);
        assert_eq!(of(9.0, 7.06), Verdict::NotReproduced);
    }
}
