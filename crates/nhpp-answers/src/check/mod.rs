//! Is reliability changing, and does a model fit?

mod text;

use nhpp_assess::{Check, CheckOptions, Error, Ranked, Ranking, Test};
use nhpp_io::Log;
use nhpp_models::{Failures, Model};
use serde::Serialize;

use crate::catalogue::{self, Refused};
use crate::growth::Growth;
use crate::options::{Field, options};
use crate::quiet;

use crate::refusal::Result;

use crate::{Data, Named, Progress, Refusal, Significance, values};

options! {
    /// Asks for the tests of trend and of fit.
    pub struct Question {
        /// A model whose fit to test.
        ///
        /// Default: the best by AIC.
        model: Vec<Model>,
        /// The confidence level of the growth ratio, and of a fleet's mean cumulative function.
        level: f64 = values::LEVEL => probability(),
        /// How many logs to simulate for the p-values of the fit tests (a parametric bootstrap).
        replicates: Option<usize>,
        /// The same seed gives the same p-values.
        seed: u64 = values::SEED => shown("S"),
    }
}

impl Question {
    /// Makes the tests. One that does not apply says so in the answer.
    ///
    /// # Errors
    ///
    /// If the level or the number of replicates is out of range, or no model is named and the log has no failures.
    pub fn answer(&self, log: &Log, progress: Progress) -> Result<Checks> {
        self.check()?;
        let level = self.level;
        progress.begin("Testing the trend")?;
        let data = log.failures();
        let trend = [
            (Test::Laplace, nhpp_assess::laplace_trend(data)),
            (Test::MilHdbk189, nhpp_assess::mil_hdbk_189(data)),
        ];
        let running = nhpp_assess::running_laplace(data).into_iter();
        let mut checks = Checks {
            data: Data::new(log),
            significance: Check::SIGNIFICANCE,
            growth: nhpp_assess::Growth::new(data)
                .ok()
                .map(|growth| Growth::new(data, &growth, level)),
            trend: Finding::all(trend)?,
            running_laplace: running
                .map(|(time, statistic)| Running { time, statistic })
                .collect(),
            mean_cumulative: MeanCumulative::new(data, level)?,
            equal_shapes: nhpp_regression::equal_shapes(data)
                .ok()
                .map(Significance::new),
            rounded_to: crate::rounded::step(data),
            seed: self.seed,
            fits: Vec::new(),
            refused: Vec::new(),
            named: !self.model.is_empty(),
        };
        quiet::with_bound(log, self.test_fits(data, &mut checks, progress))?;
        Ok(checks)
    }

    fn test_fits(&self, data: &Failures, checks: &mut Checks, progress: Progress) -> Result<()> {
        let options = CheckOptions::default().seed(self.seed);
        let options = self
            .replicates
            .into_iter()
            .fold(options, CheckOptions::replicates);
        let named = catalogue::distinct(&self.model);
        progress.begin("Fitting")?;
        let ranking = match named.is_empty() {
            true => Ranking::new(&crate::rounded::for_fitting(data, Model::all()).0)?,
            false => Ranking::of(&named, data, &Default::default()),
        };
        let mut chosen: Vec<&Ranked> = ranking.iter().take(named.len().max(1)).collect();
        chosen.sort_by_key(|ranked| named.iter().position(|model| model == ranked.model()));
        for ranked in chosen {
            progress.begin("Testing the fit")?;
            match ranked.fit() {
                Ok(fit) => checks.fits.push(Goodness {
                    model: ranked.model().clone(),
                    tests: Finding::all(nhpp_assess::check_fit(fit, &options)?)?,
                }),
                Err(error) => checks.refused.push(Refused::new(ranked.model(), error)),
            }
        }
        Ok(())
    }
}

/// The tests of a log.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Checks {
    /// The log.
    pub data: Data,
    /// The level of the verdicts.
    pub significance: f64,
    /// The verdict on growth, unless the log has no failures.
    pub growth: Option<Growth>,
    /// The trend tests, by name.
    pub trend: Named<Finding>,
    /// The Laplace statistic as the log stood at each time.
    pub running_laplace: Vec<Running>,
    /// A fleet's mean cumulative function.
    pub mean_cumulative: Option<MeanCumulative>,
    /// Crow's test that a fleet's systems have the same shape β, if two have enough failures.
    pub equal_shapes: Option<Significance>,
    /// The step to which the times are rounded, if that is so coarse that they were tested as counts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounded_to: Option<f64>,
    /// The seed of the simulated p-values.
    pub seed: u64,
    /// The tests of each model's fit.
    pub fits: Vec<Goodness>,
    /// The models that have no fit to test.
    pub refused: Vec<Refused>,
    /// Whether the user chose the models.
    #[serde(skip)]
    named: bool,
}

/// The tests of one model's fit.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Goodness {
    /// The model.
    pub model: Model,
    /// The tests, by name.
    pub tests: Named<Finding>,
}

/// One test. It has no numbers if it does not apply.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The test statistic.
    pub statistic: Option<f64>,
    /// Its p-value.
    pub p_value: Option<f64>,
    /// Those of a χ² statistic.
    pub degrees_of_freedom: Option<u64>,
    /// How many simulated logs gave the p-value.
    pub replicates: Option<usize>,
    /// The verdict's name, or `not-applicable`.
    pub verdict: &'static str,
    /// The verdict in words, or why there is none.
    pub summary: String,
    #[serde(skip)]
    check: Option<Check>,
}

/// The Laplace statistic at one time.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Running {
    /// The time.
    pub time: f64,
    /// The statistic of the log up to then.
    pub statistic: f64,
}

/// The mean number of failures of a system by each age, with no model.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct MeanCumulative {
    /// The level of the two-sided bounds.
    pub level: f64,
    /// One for each age at which it changes.
    pub steps: Vec<Step>,
}

/// The mean cumulative function at one age.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The age.
    pub time: f64,
    /// The mean failures of a system by then.
    pub mean: f64,
    /// Its lower bound.
    pub lower: f64,
    /// Its upper bound.
    pub upper: f64,
    /// How many systems were watched at that age.
    pub systems: usize,
}

impl Finding {
    fn all(
        results: impl IntoIterator<Item = (Test, std::result::Result<Check, Error>)>,
    ) -> Result<Named<Self>> {
        let finding = |(test, result): (Test, std::result::Result<Check, Error>)| {
            let (check, summary) = match result {
                Ok(check) => (Some(check), check.to_string()),
                Err(Error::NotApplicable { reason, .. }) => {
                    (None, format!("The {test} test does not apply: {reason}."))
                }
                Err(error) => return Err(Refusal::from(error)),
            };
            let finding = Self {
                statistic: check.map(|check| check.statistic),
                p_value: check.map(|check| check.p_value),
                degrees_of_freedom: check.and_then(|check| check.degrees_of_freedom),
                replicates: check.and_then(|check| check.replicates),
                verdict: check.map_or("not-applicable", |check| check.verdict.name()),
                summary,
                check,
            };
            Ok((test.name(), finding))
        };
        results.into_iter().map(finding).collect()
    }
}

impl MeanCumulative {
    /// `None` for one system, whose function is its own count.
    fn new(data: &Failures, level: f64) -> Result<Option<Self>> {
        if data.systems().len() == 1 {
            return Ok(None);
        }
        let steps = nhpp_assess::mean_cumulative(data, level)?
            .into_iter()
            .map(Step::new)
            .collect();
        Ok(Some(Self { level, steps }))
    }
}

impl Step {
    pub(crate) fn new(step: nhpp_assess::MeanCount) -> Self {
        Self {
            time: step.time,
            mean: step.mean,
            lower: step.lower,
            upper: step.upper,
            systems: step.systems,
        }
    }
}
