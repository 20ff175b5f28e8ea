//! The idealised growth curve.

use nhpp_math::roots::crossing;
use serde::Serialize;

use crate::error::{Range, out_of_range, representable};
use crate::{Error, Plan};

/// The idealised growth curve, which is Duane's (1964) power law used as a plan.
///
/// The MTBF is M₁ through a first phase of length t₁, in which nothing is fixed. After it the MTBF is
/// M₁(t/t₁)^a/(1 − a), for the growth rate a. The jump at t₁ is the first phase's fixes going in.
///
/// ```
/// use nhpp_planning::{Idealised, Plan};
///
/// let plan = Idealised::new(68.0, 500.0, 0.23)?;
/// assert!((plan.mtbf_at(2800.0)? - 131.25).abs() < 0.01);
/// assert!((plan.time_to(130.0)? - 2685.8).abs() < 0.1);
///
/// // To get there by 2,000 hours, growth must be faster.
/// assert!(Idealised::rate_needed(68.0, 500.0, 130.0, 2000.0)? > 0.25);
/// # Ok::<(), nhpp_planning::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Idealised {
    initial_mtbf: f64,
    initial_time: f64,
    growth_rate: f64,
}

impl Idealised {
    /// The curve with M₁, t₁ and a. The growth rate is one less the power law's β.
    ///
    /// # Errors
    ///
    /// When M₁ or t₁ is not finite and above 0, or a is negative or not below 1.
    pub fn new(initial_mtbf: f64, initial_time: f64, growth_rate: f64) -> Result<Self, Error> {
        if !(0.0..1.0).contains(&growth_rate) {
            return Err(out_of_range(
                "the growth rate",
                growth_rate,
                "0 or more and below 1, such as 0.3",
            ));
        }
        Ok(Self {
            initial_mtbf: Range::Positive.check("the initial MTBF", initial_mtbf)?,
            initial_time: Range::Positive.check("the initial time", initial_time)?,
            growth_rate,
        })
    }

    /// The expected number of failures by `time`: (t₁/M₁)(t/t₁)^(1−a) after the first phase.
    ///
    /// # Errors
    ///
    /// When `time` is negative or not finite.
    pub fn failures_by(&self, time: f64) -> Result<f64, Error> {
        let phases = Range::NotNegative.check("the test time", time)? / self.initial_time;
        let cumulative_mtbf = self.initial_mtbf * phases.max(1.0).powf(self.growth_rate);
        representable("the expected number of failures", time / cumulative_mtbf)
    }

    /// The test time from which the MTBF is `goal` or more.
    ///
    /// # Errors
    ///
    /// When `goal` is not finite and above 0, or the time would pass 10³⁰⁸.
    /// [`Error::Unreachable`] when the goal is above M₁ and the growth rate is 0.
    pub fn time_to(&self, goal: f64) -> Result<f64, Error> {
        let ratio = Range::Positive.check("the goal MTBF", goal)? / self.initial_mtbf;
        if ratio <= 1.0 {
            return Ok(0.0);
        }
        if self.growth_rate == 0.0 {
            return Err(Error::Unreachable {
                goal,
                potential: self.initial_mtbf,
            });
        }
        let phases = (ratio * (1.0 - self.growth_rate)).powf(self.growth_rate.recip());
        representable("the time to the goal", self.initial_time * phases.max(1.0))
    }

    /// The growth rate that takes a first phase with M₁ and t₁ to `goal` at `time`, for
    /// [`new`](Self::new). It is the exact root, and 0 if the goal is M₁ or less.
    ///
    /// # Errors
    ///
    /// When M₁, t₁ or `goal` is not finite and above 0, or `time` is not after the first phase.
    pub fn rate_needed(
        initial_mtbf: f64,
        initial_time: f64,
        goal: f64,
        time: f64,
    ) -> Result<f64, Error> {
        Self::new(initial_mtbf, initial_time, 0.0)?;
        let gain = Range::Positive.check("the goal MTBF", goal)?.ln() - initial_mtbf.ln();
        if !(time > initial_time && time.is_finite()) {
            let expected = format!("a finite number after the initial time of {initial_time}");
            return Err(out_of_range("the test time", time, expected));
        }
        let span = time.ln() - initial_time.ln();
        let excess = |rate: f64| rate * span - (-rate).ln_1p() - gain;
        let root = crossing(excess, 0.3, 0.1, (0.0, 1.0), 1e-14);
        Ok(root.extended().clamp(0.0, 1.0))
    }
}

impl Plan for Idealised {
    fn mtbf_at(&self, time: f64) -> Result<f64, Error> {
        let phases = Range::NotNegative.check("the test time", time)? / self.initial_time;
        let growth = match phases > 1.0 {
            true => phases.powf(self.growth_rate) / (1.0 - self.growth_rate),
            false => 1.0,
        };
        representable("the planned MTBF", self.initial_mtbf * growth)
    }
}
