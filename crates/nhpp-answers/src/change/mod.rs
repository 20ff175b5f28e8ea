//! Did the failure rate change at some time, and when?

mod text;

use nhpp_assess::Ranking;
use nhpp_io::Log;
use nhpp_models::{Failures, Model, PowerLaw};
use serde::Serialize;

use crate::catalogue::CLOSE_AIC;
use crate::chart::Chart;
use crate::confidence::Estimate;
use crate::options::{Field, options};
use crate::refusal::Result;
use crate::{Data, Moment, Progress, Significance, rounded, values};

options! {
    /// Asks for the log before and after a change.
    pub struct Question {
        /// The time or date of the change.
        ///
        /// Default: search for the likeliest.
        at: Option<Moment>,
        /// The confidence level of the two-sided intervals.
        level: f64 = values::LEVEL => probability(),
    }
}

/// What was found about a change.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The log.
    pub data: Data,
    /// The level of the two-sided intervals.
    pub level: f64,
    /// The change.
    pub change: Change,
    #[serde(skip)]
    chart: Chart,
}

/// A power law whose shape changes at one time.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// When it changes.
    pub time: f64,
    /// The date of that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// The interval for that time, if it was searched for.
    pub time_interval: Option<TimeInterval>,
    /// The log up to then.
    pub before: Side,
    /// The log since.
    pub after: Side,
    /// The failure rate just after the change, over the rate just before it.
    pub rate_ratio: Estimate,
    /// The maximum of the log-likelihood.
    pub log_likelihood: f64,
    /// The likelihood-ratio test against one power law throughout. It allows for any search.
    #[serde(flatten)]
    pub test: Significance,
    /// The counts' variance over that of Poisson counts, if it is clearly above 1, and else 1. The
    /// p-value and the intervals allow for it.
    pub dispersion: f64,
    /// A curve without a sudden change that fits one system's log about as well, or better.
    pub smooth_rival: Option<Model>,
    /// The step to which the times are rounded, if that is so coarse that they were tested as counts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounded_to: Option<f64>,
}

/// The times at which the change may have come. An end is `None` if the log sets it no bound.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct TimeInterval {
    /// The earliest.
    pub lower: Option<f64>,
    /// The latest.
    pub upper: Option<f64>,
    /// The date of the earliest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_date: Option<String>,
    /// The date of the latest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper_date: Option<String>,
}

/// The log on one side of a change.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Side {
    /// Its failures, without those of a counted interval that holds the change.
    pub failures: u64,
    /// The power law's shape. Below 1 is growth.
    pub beta: f64,
    /// The lower end of its interval, which takes the time of the change as known.
    pub beta_lower: Option<f64>,
    /// The upper end.
    pub beta_upper: Option<f64>,
    /// One system's fitted MTBF at the end of this side, unless that is infinite.
    pub instantaneous_mtbf: Option<f64>,
}

impl Question {
    /// Fits the change and tests it.
    ///
    /// # Errors
    ///
    /// If the time is outside the log, or the log has too few failures on a side.
    pub fn answer(&self, log: &Log, progress: Progress) -> Result<Finding> {
        self.check()?;
        let (level, data) = (self.level, log.failures());
        progress.begin("Testing for a change")?;
        let found = match &self.at {
            Some(at) => nhpp_regression::change_at(data, at.number("at", Some(log))?, level)?,
            None => nhpp_regression::find_change(data, level)?,
        };
        // The rival's likelihood must be of the same counts as the change's.
        let (tested, rounded_to) = rounded::for_fitting(data, &[PowerLaw.into()]);
        let (time, is_searched) = (found.time, self.at.is_none());
        let side = |index: usize, beta: nhpp_regression::Estimate, end: f64| -> Result<Side> {
            Ok(Side {
                failures: found.failures[index],
                beta: beta.estimate,
                beta_lower: beta.lower,
                beta_upper: beta.upper,
                instantaneous_mtbf: Some(found.intensity(end)?.recip())
                    .filter(|mtbf| mtbf.is_finite()),
            })
        };
        let change = Change {
            time: time.estimate,
            date: log.date_of(time.estimate),
            time_interval: is_searched.then(|| TimeInterval {
                lower: time.lower,
                upper: time.upper,
                lower_date: time.lower.and_then(|time| log.date_of(time)),
                upper_date: time.upper.and_then(|time| log.date_of(time)),
            }),
            before: side(0, found.before, time.estimate)?,
            after: side(1, found.after, data.end())?,
            rate_ratio: Estimate::of(found.rate_ratio),
            log_likelihood: found.log_likelihood,
            test: Significance::new(found.test),
            dispersion: found.dispersion,
            smooth_rival: smooth_rival(&tested, &found, is_searched),
            rounded_to,
        };
        let summary = Data::new(log);
        Ok(Finding {
            chart: text::chart(data, &summary, &found, &change, level)?,
            data: summary,
            level,
            change,
        })
    }
}

impl Finding {
    /// The failures so far, with the fitted curve and the time of the change.
    pub fn chart(&self) -> Chart {
        self.chart.clone()
    }
}

/// The test rejects one power law throughout, which any other smooth curve can also make it do.
/// A fleet has no rival, as its likelihood here gives each system a scale, and a curve's does not.
fn smooth_rival(
    data: &Failures,
    change: &nhpp_regression::Change,
    is_searched: bool,
) -> Option<Model> {
    // The best of all times gains about as much by chance as two more parameters would.
    let parameters = if is_searched { 5.0 } else { 3.0 };
    let ranking = (data.systems().len() == 1).then(|| Ranking::new(data).ok())??;
    let best = ranking
        .best()
        .filter(|best| *best.model() != PowerLaw.into())?;
    let deviance = 2.0 * (change.log_likelihood - best.log_likelihood()) / change.dispersion;
    let delta_aic = deviance + 2.0 * (best.free_parameters() as f64 - parameters);
    (delta_aic < CLOSE_AIC).then(|| best.model().clone())
}
