//! What the planning curves share: their stored form, and their milestones.

use std::io::Read;

use nhpp_models::engine::Version;
use nhpp_planning::{Idealised, Plan, Pm2, Strategy};
use serde::{Deserialize, Serialize};

use crate::Document;
use crate::chart::evenly;
use crate::document::Column::Number;
use crate::number::short;
use crate::options::{self, Item, Kind};
use crate::refusal::{Result, refuse};
use crate::text::option;
use crate::values;

/// A growth plan, which a report can [track](crate::report::Programme::plan). Its serialised form has a
/// version, and opens in every later release.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Saved {
    version: Version<1>,
    #[serde(flatten)]
    curve: Curve,
    initial_mtbf: f64,
    pub(crate) test_time: f64,
    pub(crate) goal_mtbf: f64,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(tag = "curve", rename_all = "kebab-case")]
pub(super) enum Curve {
    Idealised { initial_time: f64, growth_rate: f64 },
    Pm2 { strategy: f64, effectiveness: f64 },
}

/// No plan's file comes near this many bytes.
const LONGEST: u64 = 1 << 20;

impl Item for Saved {
    fn kind() -> Kind {
        Kind::Saved
    }

    fn read(value: serde_json::Value) -> Result<Self> {
        options::saved(value, |json, name| Self::read(json, name))
    }
}

impl Saved {
    pub(super) fn new(curve: Curve, initial_mtbf: f64, test_time: f64, goal_mtbf: f64) -> Self {
        Self {
            version: Version,
            curve,
            initial_mtbf,
            test_time,
            goal_mtbf,
        }
    }

    /// Reads the JSON of a planning curve's answer, which holds it as `plan`. A refusal calls it `name`.
    ///
    /// # Errors
    ///
    /// If that holds no plan, or one of a later version.
    pub fn read(json: impl Read, name: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Answer {
            plan: Option<Saved>,
        }

        let mut text = String::new();
        let read = json
            .take(LONGEST)
            .read_to_string(&mut text)
            .map_err(serde_json::Error::io);
        let cause =
            match read.and_then(|_| serde_json::from_str(text.trim_start_matches('\u{feff}'))) {
                Ok(Answer { plan: Some(plan) }) => return Ok(plan),
                Ok(_) => "it holds no growth curve".to_owned(),
                Err(cause) => cause.to_string(),
            };
        refuse!(
            format!("cannot use {name:?} as a plan: {cause}; give a file that "),
            option("save_plan"),
            " wrote"
        )
    }

    /// The curve. A file may have been edited, so its values are checked again.
    pub(crate) fn curve(&self) -> Result<Box<dyn Plan>> {
        values::positive("test_time", self.test_time)?;
        values::positive("goal_mtbf", self.goal_mtbf)?;
        Ok(match self.curve {
            Curve::Idealised {
                initial_time,
                growth_rate,
            } => Box::new(Idealised::new(
                self.initial_mtbf,
                initial_time,
                growth_rate,
            )?),
            Curve::Pm2 {
                strategy,
                effectiveness,
            } => {
                let strategy = Strategy::new(self.initial_mtbf, strategy, effectiveness)?;
                Box::new(Pm2::new(strategy, self.goal_mtbf, self.test_time)?)
            }
        })
    }

    pub(crate) fn name(&self) -> &'static str {
        match self.curve {
            Curve::Idealised { .. } => "an idealised curve",
            Curve::Pm2 { .. } => "a PM2 curve",
        }
    }
}

/// Where a plan stands after some testing.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Milestone {
    /// The time on test.
    pub time: f64,
    /// The planned instantaneous MTBF.
    pub mtbf: f64,
    /// The expected failures so far.
    pub failures: f64,
    /// The expected fixable modes seen so far, in a PM2 plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modes: Option<f64>,
}

impl Milestone {
    /// The times of a plan's milestones: each fifth of the test, and any `others`.
    pub(super) fn times(test_time: f64, others: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut times: Vec<f64> = evenly(0.0, test_time, 5).chain(others).collect();
        times.sort_by(f64::total_cmp);
        times.dedup_by(|a, b| (*a - *b).abs() <= 1e-12 * *b);
        times
    }

    pub(super) fn write_all(milestones: &[Self], page: &mut Document) {
        let rows = milestones.iter().map(|point| {
            let cells = [point.time, point.mtbf, point.failures]
                .into_iter()
                .chain(point.modes);
            cells.map(short).collect::<Vec<_>>()
        });
        let columns = [
            "time on test",
            "planned MTBF",
            "failures so far",
            "fixable modes seen",
        ];
        page.gap()
            .table(&columns.map(|title| (title, Number)), rows);
    }
}
