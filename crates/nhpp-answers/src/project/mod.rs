//! What will the MTBF be once the delayed fixes are in?

mod labels;
mod text;

use nhpp_io::{Log, Options};
use nhpp_planning::{Class, Projection};
use serde::Serialize;

pub use self::labels::Columns;
use crate::confidence::Estimate;
use crate::options::{Field, choices, options};
use crate::refusal::{Result, refuse};
use crate::text::option;
use crate::{Data, Progress, values};

options! {
    /// Asks for a projection. Read the log with the options that [`reading`](Self::reading) gives.
    pub struct Question {
        /// The projection model; crow is Crow Extended if the log has BC modes.
        method: Method = Method::Crow => shown("METHOD"),
        /// How Crow's model estimates its shapes.
        ///
        /// Default: unbiased.
        estimator: Option<Estimator> => shown("ESTIMATOR"),
        /// The confidence level of the MTBFs' two-sided intervals.
        level: f64 = values::LEVEL => probability(),
        /// Where each failure's mode is found.
        #[serde(flatten)]
        columns: Columns,
    }
}

choices! {
    /// A projection model.
    pub enum Method {
        /// Crow's, which is Crow Extended if some modes were fixed during the test.
        Crow,
        /// The AMSAA maturity projection model.
        Ampm,
    }
}

choices! {
    /// How a power law's shape is estimated.
    pub enum Estimator {
        /// With the correction for bias.
        Unbiased,
        /// By maximum likelihood.
        Mle,
    }
}

/// The MTBF before and after the delayed fixes.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Projected {
    /// The log.
    pub data: Data,
    /// The projection model.
    pub method: Method,
    /// Whether some modes were fixed during the test, which makes Crow's model the extended one.
    pub extended: bool,
    /// How its shapes were estimated.
    pub estimator: Estimator,
    /// The confidence level of the intervals.
    pub level: f64,
    /// The time on test, of all systems together.
    pub time_on_test: f64,
    /// The MTBF at the end of the test, before the delayed fixes.
    pub demonstrated_mtbf: Estimate,
    /// The MTBF after them.
    pub projected_mtbf: Estimate,
    /// The growth potential: the MTBF if the BD modes not yet seen were fixed too.
    pub potential_mtbf: Estimate,
    /// The rate at which new BD modes were appearing at the end.
    pub new_mode_rate: f64,
    /// The BD modes' mean effectiveness.
    pub mean_effectiveness: Option<f64>,
    /// The modes, by the failure rate that they will leave, greatest first.
    pub modes: Vec<Mode>,
    /// What was taken for granted in reading the modes.
    pub notes: Vec<String>,
}

/// One failure mode's part in a projection.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Mode {
    /// Its name, which is empty for a class's unnamed failures.
    pub name: String,
    /// `A`, `BC` or `BD`.
    pub class: String,
    /// How often it failed.
    pub failures: u64,
    /// The time on test of its first failure.
    pub first: f64,
    /// The effectiveness of its delayed fix.
    pub effectiveness: Option<f64>,
    /// Its failure rate in the test.
    pub rate: f64,
    /// Its rate after the delayed fixes, unless it is a BC mode.
    pub remaining_rate: Option<f64>,
    /// That as a share of the projected failure rate.
    pub share: Option<f64>,
}

impl Question {
    /// Adds the columns that it needs to the options with which the log is to be read.
    pub fn reading(&self, options: Options) -> Options {
        self.columns.carry(options)
    }

    /// Makes the projection.
    ///
    /// # Errors
    ///
    /// If a failure's mode is not fully described, the log has counts or gaps, or the model has no
    /// estimate.
    pub fn answer(&self, log: &Log, progress: Progress) -> Result<Projected> {
        use nhpp_planning::Method as Library;
        self.check()?;
        let (method, estimator) = match (self.method, self.estimator) {
            (Method::Crow, Some(Estimator::Mle)) => (Library::CrowMle, Estimator::Mle),
            (Method::Crow, _) => (Library::Crow, Estimator::Unbiased),
            (Method::Ampm, Some(Estimator::Unbiased)) => {
                refuse!(
                    "AMPM is estimated only by maximum likelihood; leave out ",
                    option("estimator")
                )
            }
            (Method::Ampm, _) => (Library::Ampm, Estimator::Mle),
        };
        progress.begin("Projecting")?;
        let (modes, notes) = self.columns.read(log)?;
        let projection = Projection::new(&modes, method, self.level)?;
        let mtbf = projection.projected_mtbf.estimate;
        let mode = |mode: &nhpp_planning::Mode| Mode {
            name: mode.name.clone(),
            class: mode.class.to_string(),
            failures: mode.failures,
            first: mode.first,
            effectiveness: mode.effectiveness,
            rate: mode.rate,
            remaining_rate: mode.remaining_rate(),
            share: mode
                .remaining_rate()
                .zip(mtbf)
                .map(|(rate, mtbf)| rate * mtbf),
        };
        Ok(Projected {
            data: Data::new(log),
            method: self.method,
            extended: modes.modes().iter().any(|mode| mode.class == Class::Bc),
            estimator,
            level: self.level,
            time_on_test: modes.time_on_test(),
            demonstrated_mtbf: Estimate::of(projection.demonstrated_mtbf),
            projected_mtbf: Estimate::of(projection.projected_mtbf),
            potential_mtbf: Estimate::of(projection.potential_mtbf),
            new_mode_rate: projection.new_mode_rate,
            mean_effectiveness: projection.mean_effectiveness,
            modes: projection.modes.iter().map(mode).collect(),
            notes,
        })
    }
}
