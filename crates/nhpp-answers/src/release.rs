//! Which release time costs least?

use nhpp_assess::Costs;
use nhpp_io::Log;
use serde::Serialize;

use crate::document::Column::{Number, Words};
use crate::forecast::{Basis, Choice, Forecaster, Topic};
use crate::foresight::{self, FAR_FUTURE};
use crate::number::{expected, short};
use crate::options::{Field, options};
use crate::refusal::Result;
use crate::{Answer, Data, Document, Moment, Progress, values};

options! {
    /// Asks for the release time with the least expected cost. It needs all four prices.
    pub struct Question {
        /// The cost of testing for one unit of the log's time.
        testing_cost: Option<f64> => shown("COST").required(),
        /// The cost of fixing a failure that is found in test.
        repair_cost: Option<f64> => shown("COST").required(),
        /// The cost of a failure in the field.
        field_cost: Option<f64> => shown("COST").required(),
        /// How long the release serves, as the test time that would give the same use.
        field_period: Option<f64> => shown("D").required(),
        /// Also give the cost of a release at each of these times or dates.
        at: Vec<Moment>,
        /// What the forecast rests on.
        #[serde(flatten)]
        choice: Choice,
    }
}

impl Question {
    /// Makes the forecast, and costs the release times.
    ///
    /// # Errors
    ///
    /// As [`Forecaster::new`] and [`answer_from`](Self::answer_from).
    pub fn answer(&self, log: &Log, progress: Progress) -> Result<Plan> {
        self.answer_from(
            &Forecaster::new(log.clone(), &self.choice, progress)?,
            progress,
        )
    }

    /// Answers from a forecast that is already made, in place of the question's own `choice`.
    ///
    /// # Errors
    ///
    /// If a price is missing or out of range, a time is past, or the expected cost is infinite.
    pub fn answer_from(&self, forecaster: &Forecaster, progress: Progress) -> Result<Plan> {
        self.check()?;
        let needed = |key, price| values::needed("the cost of a release", key, price);
        let prices = Prices {
            testing_cost: needed("testing_cost", self.testing_cost)?,
            repair_cost: needed("repair_cost", self.repair_cost)?,
            field_cost: needed("field_cost", self.field_cost)?,
            field_period: needed("field_period", self.field_period)?,
        };
        let costs = Costs::new(
            prices.testing_cost,
            prices.repair_cost,
            prices.field_cost,
            prices.field_period,
        )?;
        let (log, forecast) = (&forecaster.log, &forecaster.forecast);
        let data = Data::new(log);
        let at = |time| -> Result<_> { Ok(Release::new(costs.release_at(forecast, time)?, log)) };
        let asked = |time: &Moment| at(data.not_past("at", time.number("at", Some(log))?, "")?);
        progress.begin("Comparing release times")?;
        let best = Release::new(costs.best_release(forecast)?, log);
        let others: Vec<Release> = self.at.iter().map(asked).collect::<Result<_>>()?;
        let field_ends = (others.iter().chain([&best]))
            .map(|release| (release.time + prices.field_period).min(f64::MAX));
        Ok(Plan {
            costs: prices,
            forecast: forecaster.basis_to(field_ends),
            best,
            now: at(forecast.end())?,
            at: others,
            data,
        })
    }
}

/// The prices that were given.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Prices {
    /// Of testing for one unit of time.
    pub testing_cost: f64,
    /// Of a failure in test.
    pub repair_cost: f64,
    /// Of a failure in the field.
    pub field_cost: f64,
    /// How long the release serves.
    pub field_period: f64,
}

/// The release times and their costs.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Plan {
    /// The log.
    pub data: Data,
    /// The prices.
    pub costs: Prices,
    /// The release with the least expected cost.
    pub best: Release,
    /// A release at the end of observation.
    pub now: Release,
    /// A release at each time asked.
    pub at: Vec<Release>,
    /// What the forecast rests on.
    pub forecast: Basis,
}

/// A release at one time. The figures are one system's means.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Release {
    /// When it is.
    pub time: f64,
    /// The date of that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// The period in which it falls, if it is a time on a clock of effort whose periods have no dates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<f64>,
    /// The cost from now to the end of the field period.
    pub cost: f64,
    /// The failures from now until the release.
    pub failures_in_test: f64,
    /// The failures in the field period.
    pub failures_in_field: f64,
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
            period: log.effort().and_then(|effort| effort.period_at(time)),
            cost,
            failures_in_test,
            failures_in_field,
        }
    }
}

impl Answer for Plan {
    fn write(&self, page: &mut Document) {
        self.forecast
            .write(page, Topic::Release, |page| self.costs(page));
        self.data.write_calendar(page);
        self.data.write(page);
    }
}

impl Plan {
    fn costs(&self, page: &mut Document) {
        let (data, wait) = (&self.data, self.best.time - self.now.time);
        let is_far = !data.all.is_in_sight(self.best.time);
        page.say(match wait > 0.0 {
            true if is_far => format!(
                "At these prices more testing pays for as long as the log can foresee: the expected cost is least for a release in {FAR_FUTURE}."
            ),
            true => format!(
                "The expected cost is least for a release at {}, after {} more of testing. That is {} less than for a release now.",
                data.moment(self.best.time),
                data.with_unit(short(wait)),
                short(self.now.cost - self.best.cost)
            ),
            false => "The expected cost is least for a release now: more testing would cost more than it saves.".to_owned(),
        });
        if is_far {
            foresight::explain(page);
        }
        let best = (wait > 0.0 && !is_far).then_some(("best", &self.best));
        let asked = self.at.iter().map(|release| ("asked", release));
        let rows = [("now", &self.now)]
            .into_iter()
            .chain(best)
            .chain(asked)
            .map(|(name, release)| {
                [
                    name.into(),
                    data.stamp(release.time),
                    short(release.cost),
                    expected(release.failures_in_test),
                    expected(release.failures_in_field),
                ]
            });
        page.gap().table(
            &[
                ("", Words),
                ("release", Number),
                ("cost", Number),
                ("failures in test", Number),
                ("failures in the field", Number),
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
