//! `nhpp release`.

use nhpp_assess::Costs;
use nhpp_io::Log;
use serde::Serialize;

use crate::data::Data;
use crate::forecaster::{Basis, Choice};
use crate::input::Input;
use crate::number::short;
use crate::output::{Answer, Output};
use crate::page::Page;
use crate::refusal::Result;
use crate::{progress, values};

/// Find the release time with the least expected cost
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    #[command(flatten)]
    costs: Prices,

    /// Also give the cost of a release at each of these times or dates
    #[arg(long, value_name = "T,...", value_delimiter = ',')]
    at: Vec<String>,

    #[command(flatten)]
    choice: Choice,

    #[command(flatten)]
    input: Input,
}

const EXAMPLES: &str = "\
Example, for a log in weeks:
  nhpp release failures.csv --testing-cost 20 --repair-cost 5 --field-cost 80 --field-period 52

To release on a target and not on cost, use `nhpp predict FILE time-to-target`.";

/// The options, which are also the `costs` of the JSON.
#[derive(Debug, Clone, Copy, clap::Args, Serialize)]
struct Prices {
    /// The cost of testing for one unit of the log's time
    #[arg(long, value_name = "COST", value_parser = values::finite)]
    testing_cost: f64,

    /// The cost of fixing a failure that is found in test
    #[arg(long, value_name = "COST", value_parser = values::finite)]
    repair_cost: f64,

    /// The cost of a failure in the field
    #[arg(long, value_name = "COST", value_parser = values::finite)]
    field_cost: f64,

    /// How long the release serves, as the test time that would give the same use
    #[arg(long, value_name = "D", value_parser = values::positive)]
    field_period: f64,
}

impl Args {
    pub fn run(self, output: Output) -> Result<()> {
        let Prices {
            testing_cost,
            repair_cost,
            field_cost,
            field_period,
        } = self.costs;
        let costs = Costs::new(testing_cost, repair_cost, field_cost, field_period)?;
        let (log, forecaster) = self.choice.load(&self.input)?;
        let forecast = &forecaster.forecast;
        let at = |time| -> Result<_> { Ok(Release::new(costs.release_at(forecast, time)?, &log)) };
        let asked = self.at.iter().map(|text| {
            let time = values::moment("--at", text, Some(&log))?;
            at(Data::new(&log).not_past("--at", time, "")?)
        });
        let best = progress::during("Comparing release times", || costs.best_release(forecast))?;
        let plan = Plan {
            data: Data::new(&log),
            costs: self.costs,
            best: Release::new(best, &log),
            now: at(forecast.end())?,
            at: asked.collect::<Result<_>>()?,
            forecast: &forecaster.basis,
        };
        self.choice.save(&forecaster, &log)?;
        output.show(&plan)
    }
}

#[derive(Debug, Serialize)]
struct Plan<'a> {
    data: Data<'a>,
    costs: Prices,
    best: Release,
    now: Release,
    at: Vec<Release>,
    forecast: &'a Basis,
}

#[derive(Debug, Serialize)]
struct Release {
    time: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    date: Option<String>,
    cost: f64,
    failures_in_test: f64,
    failures_in_field: f64,
}

impl Release {
    fn new(release: nhpp_assess::Release, log: &Log) -> Self {
        let nhpp_assess::Release {
            time,
            cost,
            failures_in_test,
            failures_in_field,
            ..
        } = release;
        Self {
            time,
            date: log.date_of(time),
            cost,
            failures_in_test,
            failures_in_field,
        }
    }
}

impl Answer for Plan<'_> {
    fn write(&self, page: &mut Page) {
        self.forecast.write(page, true, |page| self.costs(page));
        self.data.write(page);
    }
}

impl Plan<'_> {
    fn costs(&self, page: &mut Page) {
        let (data, wait) = (&self.data, self.best.time - self.now.time);
        page.say(match wait > 0.0 {
            true => format!(
                "The expected cost is least for a release at {}, after {} more of testing. That is {} less than for a release now.",
                data.moment(self.best.time),
                data.with_unit(short(wait)),
                short(self.now.cost - self.best.cost)
            ),
            false => "The expected cost is least for a release now: more testing would cost more than it saves.".to_owned(),
        });
        let best = (wait > 0.0).then_some(("best", &self.best));
        let asked = self.at.iter().map(|release| ("asked", release));
        let rows = [("now", &self.now)]
            .into_iter()
            .chain(best)
            .chain(asked)
            .map(|(name, release)| {
                let numbers = [
                    release.cost,
                    release.failures_in_test,
                    release.failures_in_field,
                ];
                [name.into(), data.stamp(release.time)]
                    .into_iter()
                    .chain(numbers.map(short))
                    .collect()
            });
        page.gap().table(
            &[
                "<",
                "release",
                "cost",
                "failures in test",
                "failures in the field",
            ],
            rows,
        );
        page.say(format!(
            "These are means{}, from now to the end of the field period. The field is taken to continue \
             the test, with faults still being fixed.",
            data.of_one_system()
        ));
    }
}
