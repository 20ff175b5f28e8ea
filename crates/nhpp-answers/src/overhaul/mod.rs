//! At what age should a system that wears out be overhauled?

mod text;

use nhpp_io::Log;
use nhpp_mle::Quantity;
use nhpp_models::Failures;
use nhpp_planning::Overhaul;
use serde::Serialize;

use crate::chart::evenly;
use crate::confidence::Estimate;
use crate::growth::{Growth, is_falling};
use crate::options::{Field, options};
use crate::refusal::Result;
use crate::{Data, Progress, values};

options! {
    /// Asks for the overhaul age with the least cost. It needs both costs.
    pub struct Question {
        /// The cost of one repair, which leaves the system as it was.
        repair_cost: Option<f64> => positive("COST").required(),
        /// The cost of one overhaul, which leaves it as good as new.
        overhaul_cost: Option<f64> => positive("COST").required(),
        /// The confidence level of the two-sided intervals.
        level: f64 = values::LEVEL => probability(),
    }
}

/// When to overhaul.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Policy {
    /// The log.
    pub data: Data,
    /// The confidence level of the intervals.
    pub level: f64,
    /// Whether the log shows wear-out.
    pub wear_out: WearOut,
    /// The cheapest age. `None` is never.
    pub age: Estimate,
    /// `never`, if there is no such age.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub age_note: Option<&'static str>,
    /// The cost for each unit of time at that age.
    pub cost_rate: Option<f64>,
    /// The power law's shape, which is above 1 for wear-out.
    pub beta: Estimate,
    /// The costs at that age and some others.
    pub costs: Vec<Cost>,
    #[serde(skip)]
    curve: Vec<(f64, f64)>,
    /// What the trend test finds, as a clause, if it and the interval for β disagree.
    #[serde(skip)]
    dissent: Option<String>,
    /// Whether the trend test finds the failure rate rising.
    #[serde(skip)]
    is_rising: bool,
}

/// Whether the failure rate rises with age.
///
/// The interval for β takes one power law to fit all ages and all systems, and failures to be independent. So
/// it decides only where the [verdict on growth](crate::growth::Growth) bears it out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WearOut {
    /// The interval for β is above 1, and the trend test finds the rate rising.
    Yes,
    /// The interval holds 1, or the trend test does not agree with it.
    Unclear,
    /// The interval is below 1, and the trend test finds growth.
    No,
}

/// The cost of overhauling at one age.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Cost {
    /// The age.
    pub age: f64,
    /// The expected repairs between two overhauls.
    pub repairs: f64,
    /// The cost for each unit of time.
    pub cost_rate: f64,
}

impl Question {
    /// Fits the power law, and finds the age. "Never" is an answer.
    ///
    /// # Errors
    ///
    /// If a value is missing or out of range, or the power law has no estimate.
    pub fn answer(&self, log: &Log, progress: Progress) -> Result<Policy> {
        let overhaul = self.fit(log.failures(), progress)?;
        let (fit, age) = (overhaul.fit(), overhaul.age(self.level)?);
        let cost = |age| -> Result<_> {
            Ok(Cost {
                age,
                repairs: fit.process().mean(age)?,
                cost_rate: overhaul.cost_rate(age)?,
            })
        };
        let around = |factors: Vec<f64>| -> Result<Vec<Cost>> {
            age.estimate
                .iter()
                .flat_map(|best| factors.iter().map(move |factor| cost(factor * best)))
                .collect()
        };
        let shape = Quantity::Parameter("beta");
        let data = Data::new(log);
        let growth = nhpp_assess::Growth::new(log.failures())?;
        let growth = Growth::new(log.failures(), &growth, self.level);
        let by_shape = match (age.lower, age.upper) {
            (_, Some(_)) => WearOut::Yes,
            (Some(_), None) => WearOut::Unclear,
            (None, None) => WearOut::No,
        };
        let by_trend = match growth.trend {
            trend if is_falling(trend) => WearOut::Yes,
            trend if trend.is_growing() => WearOut::No,
            _ => WearOut::Unclear,
        };
        let dissent = (by_shape != by_trend).then(|| {
            growth
                .grounds()
                .unwrap_or_else(|_| "the log is too short to test for a trend".into())
        });
        Ok(Policy {
            data,
            level: self.level,
            wear_out: match dissent {
                Some(_) => WearOut::Unclear,
                None => by_shape,
            },
            dissent,
            is_rising: by_trend == WearOut::Yes,
            age: Estimate::of(age),
            age_note: age.estimate.is_none().then_some("never"),
            cost_rate: age
                .estimate
                .map(|age| overhaul.cost_rate(age))
                .transpose()?,
            beta: Estimate {
                standard_error: fit.standard_error(shape)?,
                ..Estimate::new(fit.estimate(shape)?, fit.interval(shape, self.level)?)
            },
            costs: around(vec![0.5, 0.75, 1.0, 1.5, 2.0])?,
            curve: around(evenly(0.25, 2.5, 90).collect())?
                .iter()
                .map(|c| (c.age, c.cost_rate))
                .collect(),
        })
    }

    fn fit(&self, data: &Failures, progress: Progress) -> Result<Overhaul> {
        let repair = values::needed("an overhaul's age", "repair_cost", self.repair_cost)?;
        let overhaul = values::needed("an overhaul's age", "overhaul_cost", self.overhaul_cost)?;
        self.check()?;
        progress.begin("Fitting")?;
        Ok(Overhaul::new(data, repair, overhaul)?)
    }
}
