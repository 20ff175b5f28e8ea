//! Conditions for an estimate that can be checked before solving.

use std::fmt;

use nhpp_math::Jet;
use nhpp_models::engine::{Family, Scalar, Shape, Space, show};

/// An inequality that must hold for an estimate to exist: `left` must be above `right`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Condition {
    /// What the left side is, in words.
    pub left_name: &'static str,
    /// The left side.
    pub left: f64,
    /// What the right side is, in words.
    pub right_name: &'static str,
    /// The right side.
    pub right: f64,
}

impl Condition {
    pub(crate) fn holds(&self) -> bool {
        self.left > self.right * (1.0 + 1e-14)
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = |value: f64| show(format!("{value:.5e}").parse().unwrap_or(value));
        let verb = if self.holds() { "is" } else { "is not" };
        write!(
            f,
            "{} ({}) {verb} above {} ({})",
            self.left_name,
            short(self.left),
            self.right_name,
            short(self.right)
        )
    }
}

/// Whether the likelihood rises as the shape leaves 0, for curves with one shape parameter and a
/// limit there. That is sufficient for a peak, and also necessary if there is one peak at most.
///
/// For each of them ln g has the slope −t or −t² in its parameter at 0. So the slope of the profile
/// likelihood compares the failures' mean of that power with the mean that the limit expects.
pub fn condition(space: &Space<'_>) -> Option<Condition> {
    let (definition, sample) = (space.definition, space.sample);
    let (&[limit], true) = (
        &definition.limits[..],
        definition.axes.len() == 1 && space.is_working(),
    ) else {
        return None;
    };
    let shape = Shape {
        working: Jet::variables([1e-100, 1.0]),
        unit: sample.unit,
    };
    let observed = -Jet::curve(definition).ln_failures(sample, shape).gradient[0] / sample.count;
    let mut expected = -definition.ln_exposure(sample, shape).gradient[0];
    let squared = f64::curve(definition).natural([4.0, 1.0])[0] < 0.0;
    let (left_name, right_name, factor) = match (definition.family, squared, limit.fixed) {
        (Family::Binomial, ..) => {
            // Finding a fault uses it up, which shifts the balance by one failure in n.
            expected *= 1.0 + 1.0 / sample.count;
            match squared {
                true => (
                    "(1 + 1/n) times the squared end of observation",
                    "twice the mean squared failure time",
                    2.0,
                ),
                false => (
                    "(1 + 1/n) times the end of observation",
                    "twice the mean failure time",
                    2.0,
                ),
            }
        }
        _ if !sample.is_one_whole_system() => match squared {
            true => (
                "the mean squared time expected without growth",
                "the mean squared failure time",
                1.0,
            ),
            false => (
                "the mean time expected without growth",
                "the mean failure time",
                1.0,
            ),
        },
        (_, true, _) => (
            "the squared end of observation",
            "twice the mean squared failure time",
            2.0,
        ),
        (_, false, Some(_)) => (
            "the end of observation",
            "1.5 times the mean failure time",
            1.5,
        ),
        (_, false, None) => ("the end of observation", "twice the mean failure time", 2.0),
    };
    let factor = factor
        * if squared {
            sample.unit * sample.unit
        } else {
            sample.unit
        };
    let condition = Condition {
        left_name,
        left: factor * expected,
        right_name,
        right: factor * observed,
    };
    (condition.left.is_normal() && condition.right.is_finite()).then_some(condition)
}
