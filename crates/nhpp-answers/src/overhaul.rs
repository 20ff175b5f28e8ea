//! At what age should a system that wears out be overhauled?

use nhpp_io::Log;
use nhpp_mle::Quantity;
use nhpp_models::Failures;
use nhpp_planning::Overhaul;
use serde::Serialize;

use crate::chart::{Axis, Chart, Role, Shape, evenly};
use crate::confidence::Estimate;
use crate::document::Column::{Number, Words};
use crate::number::{self, Format, percent, range_in};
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
}

/// Whether the failure rate rises with age.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WearOut {
    /// The interval for β is above 1.
    Yes,
    /// It holds 1.
    Unclear,
    /// It is below 1.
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
        Ok(Policy {
            data: Data::new(log),
            level: self.level,
            wear_out: match (age.lower, age.upper) {
                (_, Some(_)) => WearOut::Yes,
                (Some(_), None) => WearOut::Unclear,
                (None, None) => WearOut::No,
            },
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
    /// The answer in a sentence.
    fn headline(&self, format: Format) -> String {
        let (time, level) = (|age| self.data.with_unit(format(age)), percent(self.level));
        match (self.age.estimate, self.age.lower, self.age.upper) {
            (Some(age), Some(lower), upper) => format!(
                "Overhaul at the age of {} ({level} two-sided interval: {} to {}).",
                time(age),
                format(lower),
                upper.map_or("never".into(), format)
            ),
            (_, Some(lower), _) => format!(
                "Never overhaul, as the log shows no wear-out. It does not rule out a cheapest age of {} or more ({level} two-sided interval).",
                time(lower)
            ),
            _ => "Never overhaul: the system does not wear out.".into(),
        }
    }

    pub(crate) fn write_policy(&self, page: &mut Document, format: Format) {
        page.say(self.headline(format));
        let beta = format!(
            "The power law's β is {} ({})",
            self.beta.estimate.map_or("infinite".into(), format),
            range_in(format, self.beta.lower, self.beta.upper)
        );
        page.item(match self.wear_out {
            WearOut::Yes => format!("{beta}, so the system wears out."),
            WearOut::Unclear => format!(
                "{beta}. Wear-out is a β above 1, so the log leaves it open whether overhauls pay."
            ),
            WearOut::No => format!(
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
        if best > self.data.end {
            page.item(format!(
                "No system was watched beyond {}, so that age rests on the power law's shape.",
                self.data.with_unit(format(self.data.end))
            ));
        }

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
