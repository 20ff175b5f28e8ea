//! A log against its plan.

use std::fmt;

use nhpp_bayes::{Forecast, Target};
use nhpp_models::Failures;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::clock::TimeOnTest;
use crate::error::{Range, out_of_range, representable};

/// A planning curve: the MTBF that a programme should have after each amount of testing.
///
/// Implement it to [track](Tracking) a curve of your own.
pub trait Plan: Send + Sync {
    /// The planned instantaneous MTBF after `time` on test.
    ///
    /// # Errors
    ///
    /// When `time` is negative or not finite.
    fn mtbf_at(&self, time: f64) -> Result<f64, Error>;
}

/// Where a programme stands against its plan.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Progress {
    /// The planned MTBF is below the interval for the present one.
    Ahead,
    /// It is inside the interval: the log shows no departure from the plan.
    OnTrack,
    /// It is above the interval.
    Behind,
}

/// A log beside a plan.
///
/// A plan's clock is the time on test of all systems together. Several systems are taken to run side
/// by side, and to get each fix at the same age.
///
/// ```
/// use nhpp_planning::bayes::{Posterior, Prior};
/// use nhpp_planning::models::{Failures, PowerLaw};
/// use nhpp_planning::{Idealised, Progress, Tracking};
///
/// // One failure every 50 hours, where the plan has the MTBF at 131 hours by now.
/// let data = Failures::from_gaps([50.0; 56])?;
/// let forecast = Posterior::new(PowerLaw, &data, Prior::default())?;
/// let plan = Idealised::new(68.0, 500.0, 0.23)?;
/// assert_eq!(Tracking::new(&plan, &data, &forecast)?.progress(0.9)?, Progress::Behind);
/// # Ok::<(), nhpp_planning::Error>(())
/// ```
#[derive(Clone)]
pub struct Tracking<'a> {
    plan: &'a dyn Plan,
    forecast: &'a Forecast,
    clock: TimeOnTest,
}

impl fmt::Debug for Tracking<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tracking")
            .field("time_on_test", &self.time_on_test())
            .finish_non_exhaustive()
    }
}

impl<'a> Tracking<'a> {
    /// `plan` beside `data`, from which `forecast` was made.
    ///
    /// # Errors
    ///
    /// When the forecast does not start at the log's end of observation.
    pub fn new(plan: &'a dyn Plan, data: &Failures, forecast: &'a Forecast) -> Result<Self, Error> {
        if forecast.end() != data.end() {
            let expected = format!(
                "the log's end at {}; make the forecast from this log",
                data.end()
            );
            return Err(out_of_range(
                "the forecast's start",
                forecast.end(),
                expected,
            ));
        }
        Ok(Self {
            plan,
            forecast,
            clock: TimeOnTest::new(data),
        })
    }

    /// The time on test so far.
    pub fn time_on_test(&self) -> f64 {
        self.clock.total()
    }

    /// The time on the log's clock at which the time on test will be `test_time`, if all systems run
    /// on. It is the end of observation if that is later.
    ///
    /// # Errors
    ///
    /// When `test_time` is negative or not finite.
    pub fn time_at(&self, test_time: f64) -> Result<f64, Error> {
        let test_time = Range::NotNegative.check("the test time", test_time)?;
        representable(
            "the time on the log's clock",
            self.clock.age_after(test_time),
        )
    }

    /// The planned MTBF at `time` on the log's clock.
    ///
    /// # Errors
    ///
    /// When `time` is negative or not finite.
    pub fn planned_mtbf(&self, time: f64) -> Result<f64, Error> {
        self.plan
            .mtbf_at(self.clock.at(Range::NotNegative.check("the time", time)?))
    }

    /// The probability that the MTBF at `time` on the log's clock is as planned or better.
    ///
    /// # Errors
    ///
    /// When `time` is not finite and above 0.
    pub fn probability(&self, time: f64) -> Result<f64, Error> {
        let planned = Target::Mtbf(self.planned_mtbf(time)?);
        Ok(self.forecast.probability_of_target(planned, time)?)
    }

    /// The plan against the central interval at `level` for the MTBF at the end of observation.
    ///
    /// # Errors
    ///
    /// When `level` is not between 0 and 1.
    pub fn progress(&self, level: f64) -> Result<Progress, Error> {
        let tail = 0.5 * (1.0 - Range::Probability.check("the level", level)?);
        Ok(match self.probability(self.forecast.end())? {
            met if met < tail => Progress::Behind,
            met if met > 1.0 - tail => Progress::Ahead,
            _ => Progress::OnTrack,
        })
    }
}
