//! The planning model based on projection methodology.

use serde::Serialize;

use crate::error::{Range, out_of_range, representable};
use crate::{Error, Plan};

/// Where a programme starts, and how much of the failure rate it means to remove.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Strategy {
    initial_mtbf: f64,
    share: f64,
    effectiveness: f64,
}

impl Strategy {
    /// A design of MTBF M₁. The *management strategy* `share` s is the part of its failure rate that
    /// comes from modes which will be fixed once seen. The mean *fix effectiveness* d is the part of
    /// a mode's rate that its fix removes.
    ///
    /// # Errors
    ///
    /// When M₁ is not finite and above 0, or s or d is not from 0 to 1.
    pub fn new(initial_mtbf: f64, share: f64, effectiveness: f64) -> Result<Self, Error> {
        Ok(Self {
            initial_mtbf: Range::Positive.check("the initial MTBF", initial_mtbf)?,
            share: Range::Share.check("the management strategy", share)?,
            effectiveness: Range::Share.check("the fix effectiveness", effectiveness)?,
        })
    }

    /// The growth potential M₁/(1 − sd): the MTBF once every such mode is found and fixed. It is
    /// `None` if no failure rate would be left.
    pub fn potential_mtbf(&self) -> Option<f64> {
        Some(self.initial_mtbf / (1.0 - self.removable())).filter(|mtbf| mtbf.is_finite())
    }

    fn removable(&self) -> f64 {
        self.share * self.effectiveness
    }
}

/// Ellner and Hall's (2006) planning model based on projection methodology, PM2.
///
/// By the time t, the modes behind the share βt/(1 + βt) of the fixable failure rate have been seen
/// and fixed. So the MTBF is M₁/[1 − sd·βt/(1 + βt)]. Unlike the [`Idealised`](crate::Idealised)
/// curve it levels off, at the growth potential. The crate's first example shows its use.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Pm2 {
    strategy: Strategy,
    beta: f64,
}

impl Pm2 {
    /// The curve that reaches the MTBF `goal` at `test_time`.
    ///
    /// # Errors
    ///
    /// [`Error::Unreachable`] when the goal is not below the growth potential. Otherwise when it is
    /// not above the initial MTBF, or `test_time` is not finite and above 0.
    pub fn new(strategy: Strategy, goal: f64, test_time: f64) -> Result<Self, Error> {
        Range::Positive.check("the test time", test_time)?;
        let initial = strategy.initial_mtbf;
        if Range::Positive.check("the goal MTBF", goal)? <= initial {
            let expected =
                format!("above the initial MTBF of {initial}, or there is no growth to plan");
            return Err(out_of_range("the goal MTBF", goal, expected));
        }
        let (removed, removable) = (1.0 - initial / goal, strategy.removable());
        // A goal that is the potential but for rounding is not reached either.
        if removable - removed <= 4.0 * f64::EPSILON {
            let potential = strategy.potential_mtbf().unwrap_or(goal);
            return Err(Error::Unreachable { goal, potential });
        }
        let beta = removed / (removable - removed) / test_time;
        Ok(Self {
            strategy,
            beta: representable("the plan's beta", beta)?,
        })
    }

    /// β, the pace at which modes must come to light. Half of the fixable rate is seen by 1/β.
    pub fn beta(&self) -> f64 {
        self.beta
    }

    /// The expected number of fixable modes seen by `time`: s ln(1 + βt)/(M₁β).
    ///
    /// # Errors
    ///
    /// When `time` is negative or not finite.
    pub fn modes_by(&self, time: f64) -> Result<f64, Error> {
        let seen =
            (self.beta * Range::NotNegative.check("the test time", time)?).ln_1p() / self.beta;
        representable(
            "the expected number of modes",
            self.strategy.share * seen / self.strategy.initial_mtbf,
        )
    }

    /// The expected number of failures by `time`, which is the integral of 1/MTBF.
    ///
    /// # Errors
    ///
    /// When `time` is negative or not finite.
    pub fn failures_by(&self, time: f64) -> Result<f64, Error> {
        let lasting = (1.0 - self.strategy.removable()) * time / self.strategy.initial_mtbf;
        let removed = self.strategy.effectiveness * self.modes_by(time)?;
        representable("the expected number of failures", lasting + removed)
    }
}

impl Plan for Pm2 {
    fn mtbf_at(&self, time: f64) -> Result<f64, Error> {
        let unseen = 1.0 / (1.0 + self.beta * Range::NotNegative.check("the test time", time)?);
        let removable = self.strategy.removable();
        representable(
            "the planned MTBF",
            self.strategy.initial_mtbf / (1.0 - removable + removable * unseen),
        )
    }
}
