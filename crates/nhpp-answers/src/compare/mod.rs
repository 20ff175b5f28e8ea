//! Do versions, components, failure modes or suppliers differ?

mod text;

use nhpp_assess::{Growth, MeanCount, Ranking, Trend};
use nhpp_io::Log;
use nhpp_math::special::gamma_q;
use nhpp_models::{Model, PowerLaw};
use nhpp_regression::{CompareOptions, GroupTest};
use rayon::prelude::*;
use serde::Serialize;

use crate::chart::{Chart, Shape};
use crate::check::Step;
use crate::confidence::{Estimate, Intervals, Method};
use crate::fit::Entry;
use crate::options::{Field, options};
use crate::refusal::{Result, give, refuse};
use crate::{Data, Moment, Progress, Refusal, Significance, columns, observed, rounded, values};

options! {
    /// Asks for a log's groups side by side.
    pub struct Question {
        /// The column whose values name the groups.
        ///
        /// It may be left out if there is a `cost_column`.
        by: Option<String> => column(),
        /// Compare the means at this age or date.
        ///
        /// Default: the latest that every group reached.
        at: Option<Moment>,
        /// The column of each failure's cost or downtime, for the mean cumulative cost.
        ///
        /// A row of counts has their total.
        cost_column: Option<String> => column(),
        /// The model to fit to each group.
        ///
        /// Default: power-law.
        model: Option<Model>,
        /// The confidence level of the two-sided intervals.
        level: f64 = values::LEVEL => probability(),
    }
}

/// The groups of a log, side by side.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The whole log.
    pub data: Data,
    /// The column that names the groups.
    pub by: Option<String>,
    /// The column of costs.
    pub cost_column: Option<String>,
    /// The age at which the means are given.
    pub at: f64,
    /// The level of the two-sided intervals.
    pub level: f64,
    /// The groups, in the order of their names.
    pub groups: Vec<Group>,
    /// For two groups, the first's mean failures less the second's.
    pub difference: Option<Estimate>,
    /// The same for their mean costs.
    pub cost_difference: Option<Estimate>,
    /// The test that all have the same mean function, unless no failure came while two were watched.
    pub test: Option<Test>,
    /// The test that they have the same trend: the same shape β of the power law.
    pub equal_shapes: Option<Significance>,
}

/// The test of a difference between groups.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Test {
    /// `cook-lawless-nadeau`, `permutation` or `log-rank`, or `rates` for groups that follow each other in time.
    pub method: &'static str,
    /// Its result.
    #[serde(flatten)]
    pub result: Significance,
    /// For Cook, Lawless and Nadeau's test, the plain χ²₁ tail that other tools give. It is too small
    /// for groups of few systems.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub large_sample_p_value: Option<f64>,
    #[serde(skip)]
    kind: GroupTest,
}

/// One group.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Group {
    /// Its value in the column.
    pub name: String,
    /// Its number of systems.
    pub systems: usize,
    /// Its number of failures.
    pub failures: u64,
    /// The number that it would have had at the rate of all groups together: at the same ages, unless
    /// the groups are compared by their rates.
    pub expected: f64,
    /// Its end of observation.
    pub end: f64,
    /// One system's mean failures by the age of the comparison, if the group was watched then.
    pub mean: Option<Estimate>,
    /// Its time under watch for each failure, if the groups are compared by their rates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cumulative_mtbf: Option<Estimate>,
    /// One system's mean cost by then.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_cost: Option<Estimate>,
    /// The verdict on its growth, as in [`Growth`](crate::growth::Growth), unless it is too short for one.
    pub growth: Option<&'static str>,
    /// The model's fit to it, unless it has no failures or the model cannot take it.
    pub fit: Option<Entry>,
    /// Its mean cumulative function.
    pub mean_cumulative: Vec<Step>,
    /// Its mean cumulative cost.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub mean_cumulative_cost: Vec<Step>,
    #[serde(skip)]
    trend: Option<Trend>,
    /// When it was first watched.
    #[serde(skip)]
    start: f64,
    /// How its curve is drawn.
    #[serde(skip)]
    shape: fn(Vec<(f64, f64)>) -> Shape,
}

impl Question {
    /// Adds the columns that it needs to the options with which the log will be read.
    pub fn reading(&self, options: nhpp_io::Options) -> nhpp_io::Options {
        let options = self
            .cost_column
            .iter()
            .fold(options, nhpp_io::Options::carry);
        self.by.iter().fold(options, nhpp_io::Options::group_by)
    }

    /// Compares the groups of a log that was read with the options of [`reading`](Self::reading).
    ///
    /// # Errors
    ///
    /// If the log has fewer than two groups and no costs, a cost is missing, or a value is out of range.
    pub fn answer(&self, log: &Log, progress: Progress) -> Result<Comparison> {
        self.check()?;
        let level = self.level;
        let logs = self.groups(log)?;
        let mut options = CompareOptions::default().level(level);
        if let Some(at) = &self.at {
            options = options.at(values::positive("at", at.number("at", Some(log))?)?);
        }
        if let Some(name) = &self.cost_column {
            let costs = logs.iter().map(|own| columns::costs(own.1, name));
            options = options.costs(costs.collect::<Result<Vec<_>>>()?);
        }
        progress.begin("Comparing the groups")?;
        let found = nhpp_regression::compare(logs.iter().map(|own| own.1.failures()), &options)?;
        let model = self.model.clone().unwrap_or_else(|| PowerLaw.into());
        let groups = logs
            .par_iter()
            .zip(&found.groups)
            .map(|(&(name, log), group)| {
                progress.begin("Fitting each group")?;
                Ok(Group::new(name, log, group, &model, level))
            });
        Ok(Comparison {
            data: Data::new(log),
            by: self.by.clone(),
            cost_column: self.cost_column.clone(),
            at: found.at,
            level,
            groups: groups.collect::<Result<_>>()?,
            difference: found.difference.map(Estimate::of),
            cost_difference: found.cost_difference.map(Estimate::of),
            test: found.test.map(Test::new),
            equal_shapes: found.equal_shapes.map(Significance::new),
        })
    }

    fn groups<'l>(&self, log: &'l Log) -> Result<Vec<(&'l str, &'l Log)>> {
        match (&self.by, log.groups(), &self.cost_column) {
            (None, _, Some(_)) => Ok(vec![("all", log)]),
            (None, _, None) => {
                let unused = &log.reading().unused_columns;
                let by = give("by").like("COLUMN").among(unused);
                let known = match unused.is_empty() {
                    true => String::new(),
                    false => format!(", such as {:?}", unused[0]),
                };
                refuse!(
                    "a comparison needs the column that names the groups; give ",
                    by,
                    known
                )
            }
            (Some(by), [], _) => Err(Refusal::new(format!(
                "the log was not split by {by:?} when it was read"
            ))
            .with(give("group_by").value(by))),
            (Some(by), [(only, _)], None) => refuse!(format!(
                "{by:?} is {only:?} throughout, so there is nothing to compare; choose another column"
            )),
            (Some(_), groups, _) => Ok(groups
                .iter()
                .map(|(name, log)| (name.as_str(), log))
                .collect()),
        }
    }
}

impl Comparison {
    /// The groups' mean cumulative functions in one chart, or their costs if those were asked for.
    pub fn chart(&self) -> Chart {
        self.curves(self.cost_column.as_deref())
    }
}

impl Test {
    fn new((kind, test): (GroupTest, nhpp_regression::Test)) -> Self {
        let is_robust = kind == GroupTest::CookLawlessNadeau;
        Self {
            method: match kind {
                GroupTest::CookLawlessNadeau => "cook-lawless-nadeau",
                GroupTest::Permutation => "permutation",
                GroupTest::Rates => "rates",
                _ => "log-rank",
            },
            result: Significance::new(test),
            large_sample_p_value: is_robust.then(|| gamma_q(0.5, 0.5 * test.statistic)),
            kind,
        }
    }
}

impl Group {
    fn new(
        name: &str,
        log: &Log,
        found: &nhpp_regression::Group,
        model: &Model,
        level: f64,
    ) -> Self {
        let data = log.failures();
        let intervals = Intervals {
            method: Method::Profile,
            level,
            sides: 2,
        };
        let (fitted, _) = rounded::for_fitting(data, std::slice::from_ref(model));
        let ranking = Ranking::of([model], &fitted, &Default::default());
        let trend = Growth::new(data)
            .ok()
            .filter(|own| own.whole.is_some())
            .map(|own| own.trend);
        let steps = |curve: &[MeanCount]| curve.iter().copied().map(Step::new).collect();
        Self {
            name: name.to_owned(),
            systems: data.systems().len(),
            failures: data.count(),
            expected: found.expected,
            end: data.end(),
            mean: found.mean.map(Estimate::of),
            cumulative_mtbf: found.cumulative_mtbf.map(Estimate::of),
            mean_cost: found.mean_cost.map(Estimate::of),
            growth: trend.map(Trend::name),
            fit: ranking
                .iter()
                .find_map(|ranked| Entry::new(ranked, 0, intervals).ok()),
            mean_cumulative: steps(&found.curve),
            mean_cumulative_cost: steps(&found.cost_curve),
            trend,
            start: observed::Stretch::of(data).start,
            shape: observed::shape(data),
        }
    }
}
