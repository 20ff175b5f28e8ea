//! The constants of the default forecast that can be changed.

use nhpp_models::Error as Input;

use crate::Error;

/// The settings of a [`Combined`](crate::Combined) forecast. The defaults were chosen on real logs.
///
/// ```
/// use nhpp_assess::{Combined, CombinedOptions, models::Failures};
///
/// let data = Failures::from_counts((1..).map(f64::from).zip([21, 17, 19, 11, 12, 7, 8, 4]))?;
/// let usual = Combined::new(&data)?;
/// let wary = Combined::with_options(&data, &CombinedOptions::default().rate_shift(0.8))?;
/// assert!(wary.count_within(4.0)?.cdf(40)? < usual.count_within(4.0)?.cdf(40)?);
/// # Ok::<(), nhpp_assess::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CombinedOptions {
    pub(super) wander: f64,
    pub(super) persistence: f64,
    pub(super) rate_shift: f64,
    pub(super) finite_weight: f64,
}

impl Default for CombinedOptions {
    fn default() -> Self {
        Self {
            wander: 1.0,
            persistence: 0.9,
            rate_shift: 0.1,
            finite_weight: 0.3,
        }
    }
}

impl CombinedOptions {
    /// How far a typical log's rate wanders: the standard deviation of its logarithm while the age
    /// grows by a factor of e. Values from ¼ to 6 times this are weighted by their posterior
    /// probabilities. It may be from 0.01 to 10, and the default is 1.
    #[must_use]
    pub fn wander(self, wander: f64) -> Self {
        Self { wander, ..self }
    }

    /// The variance of the future wander, as a share of that in the log. It may be from 0 to 10, and
    /// the default is 0.9.
    #[must_use]
    pub fn persistence(self, persistence: f64) -> Self {
        Self {
            persistence,
            ..self
        }
    }

    /// The standard deviation of a factor, of mean 1, by which the rate is uncertain however long and
    /// regular the log is. It may be from 0 to 100, and the default is 0.1.
    #[must_use]
    pub fn rate_shift(self, rate_shift: f64) -> Self {
        Self { rate_shift, ..self }
    }

    /// The prior probability of the curves whose faults run out. Give 0 for a system that is repaired
    /// and not improved. It may be from 0 to 1, and the default is 0.3.
    #[must_use]
    pub fn finite_weight(self, finite_weight: f64) -> Self {
        Self {
            finite_weight,
            ..self
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        for (what, value, least, most) in [
            ("the wander", self.wander, 0.01, 10.0),
            ("the persistence", self.persistence, 0.0, 10.0),
            ("the rate shift", self.rate_shift, 0.0, 100.0),
            (
                "the weight of the curves whose faults run out",
                self.finite_weight,
                0.0,
                1.0,
            ),
        ] {
            if !(least..=most).contains(&value) {
                return Err(
                    Input::out_of_range(what, value, format!("from {least} to {most}")).into(),
                );
            }
        }
        Ok(())
    }
}
