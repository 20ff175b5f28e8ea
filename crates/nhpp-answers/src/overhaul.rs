//! At what age should a system that wears out be overhauled?

use nhpp_io::Log;
use nhpp_mle::Quantity;
use nhpp_models::Failures;
use nhpp_planning::Overhaul;
use serde::Serialize;

use crate::chart::{Axis, Chart, Role, Shape, evenly};
use crate::confidence::Estimate;
use crate::document::Column::{Number, Words};
use crate::growth::{Growth, is_falling};
use crate::number::{self, Format, percent, range_in, significant};
use crate::options::{Field, options};
use crate::refusal::Result;
use crate::{Answer, Data, Document, Progress, values};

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
            age: Estimate::of_planning(age),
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

impl Answer for Policy {
    fn write(&self, page: &mut Document) {
        self.write_policy(page, number::short);
        self.data.write(page);
    }
}

impl Policy {
    /// Whether the cheapest age is beyond every age that was watched.
    pub(crate) fn is_extrapolated(&self) -> bool {
        self.age.estimate.is_some_and(|age| age > self.data.end)
    }

    /// The answer, with any caution that would change how it is read.
    pub(crate) fn headline(&self, format: Format) -> String {
        let (time, level) = (|age| self.data.with_unit(format(age)), percent(self.level));
        let Some(best) = self.age.estimate else {
            return match (self.wear_out, self.age.lower) {
                (WearOut::No, _) => "Never overhaul: the system does not wear out.".into(),
                _ if self.is_rising => "No age for an overhaul can be given. The failure rate is rising, but the power law that prices an overhaul does not follow that rise.".into(),
                (_, Some(lower)) if self.data.all.is_in_sight(lower) => format!(
                    "The log does not show that overhauls pay. It does not rule out a cheapest age of {} or more ({level} two-sided interval).",
                    time(lower)
                ),
                _ => "The log does not show that overhauls pay.".into(),
            };
        };
        let age = format!(
            "{} ({level} two-sided interval: {} to {})",
            time(best),
            self.age.lower.map_or("0".into(), format),
            self.age.upper.map_or("never".into(), format)
        );
        let mut headline = match (self.wear_out, self.is_extrapolated()) {
            (WearOut::Yes, false) => format!("Overhaul at the age of {age}."),
            (WearOut::Yes, true) => format!(
                "No overhaul pays at the ages that the log covers. If wear goes on as it has, the cheapest age is {age}."
            ),
            _ => format!(
                "The log does not show that overhauls pay. If the system wears as the power law has it, the cheapest age is {age}."
            ),
        };
        if self.is_extrapolated() {
            let beyond = match best / self.data.end {
                ..2.0 => "beyond".to_owned(),
                times => format!("{} times", significant(times, 2)),
            };
            headline += &format!(
                " That is {beyond} the oldest age watched, {}, so it rests on the curve's shape.",
                time(self.data.end)
            );
        }
        headline
    }

    pub(crate) fn write_policy(&self, page: &mut Document, format: Format) {
        page.say(self.headline(format));
        let beta = format!(
            "The power law's β is {} ({})",
            self.beta.estimate.map_or("infinite".into(), format),
            range_in(format, self.beta.lower, self.beta.upper)
        );
        page.item(match (self.wear_out, &self.dissent) {
            (_, Some(dissent)) => format!(
                "{beta}, and wear-out is a β above 1. But that takes one curve to fit all ages. With no curve, {dissent}."
            ),
            (WearOut::Yes, _) => format!("{beta}, so the system wears out."),
            (WearOut::Unclear, _) => {
                format!("{beta}. Wear-out is a β above 1, so the log leaves that open.")
            }
            (WearOut::No, _) => format!(
                "{beta}, so failures come more slowly with age, and an overhaul would do harm."
            ),
        });
        let (Some(best), Some(least)) = (self.age.estimate, self.cost_rate) else {
            return;
        };
        page.item(format!(
            "Repairs and overhauls then cost {} {}.",
            format(least),
            self.data.rate_unit()
        ));

        let x = Axis::linear(format!("Age at overhaul, in {}", self.data.clock.units()));
        let y = Axis::linear(format!("Cost per {}", self.data.clock.unit()));
        let mut chart = Chart::new("The cost rate against the age at overhaul", x, y);
        chart.add(Role::Fitted, "cost", Shape::Line(self.curve.clone()));
        chart.add(Role::Target, "cheapest age", Shape::Vertical(best));
        let rows = self.costs.iter().map(|cost| {
            let extra = match cost.age == best {
                true => "the least".to_owned(),
                false => format!("{:.1}% more", 100.0 * (cost.cost_rate / least - 1.0)),
            };
            [
                format(cost.age),
                format(cost.repairs),
                format(cost.cost_rate),
                extra,
            ]
        });
        let columns = [
            ("age", Number),
            ("repairs by then", Number),
            ("cost rate", Number),
            ("", Words),
        ];
        page.gap().chart(chart).table(&columns, rows);
        page.gap().note(
            "This takes a repair to leave the system as it was, and an overhaul to leave it as good as new. \
             The log's times must be ages since new, or since the last overhaul.",
        );
    }
}
