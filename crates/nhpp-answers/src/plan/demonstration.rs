//! How long a test shows an MTBF, and how likely is the design to pass it?

use nhpp_io::Log;
use nhpp_planning::Demonstration;
use serde::Serialize;

use crate::document::Column::{Number, Words};
use crate::forecast::{Basis, Choice, Forecaster, Topic};
use crate::number::{chance, counted, percent, short};
use crate::options::{Field, LOG, options};
use crate::refusal::{Result, give, refuse};
use crate::text::{option, text};
use crate::{Answer, Data, Document, Estimate, Progress, values};

/// The failures allowed by the tests that are shown for comparison.
const OTHERS: [u64; 7] = [0, 1, 2, 3, 5, 10, 20];
/// The chance of passing for which each test's MTBF is given, unless a power is.
const USUAL_POWER: f64 = 0.8;

options! {
    /// Asks for a fixed-length demonstration test. It needs `mtbf`.
    pub struct Question {
        /// The MTBF to be shown.
        mtbf: Option<f64> => positive("M").required(),
        /// The confidence with which to show it; the consumer's risk is 1 less this.
        level: f64 = values::LEVEL => probability(),
        /// The most failures with which the test is passed.
        ///
        /// Default: as `power` needs, or else 0.
        failures: Option<u64> => shown("R"),
        /// The MTBF that the design is thought to have, if there is no log to tell.
        true_mtbf: Option<f64> => positive("M"),
        /// Find the shortest test that is passed with this probability; the producer's risk is 1 less this.
        power: Option<f64> => probability(),
        /// What the forecast rests on, if there is a log.
        #[serde(flatten)]
        choice: Choice => needs(LOG),
    }
}

/// A demonstration test, with its risks.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Planned {
    /// The log, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<Data>,
    /// The MTBF to be shown.
    pub mtbf: f64,
    /// The confidence with which it is shown.
    pub level: f64,
    /// The MTBF that the design was said to have.
    pub true_mtbf: Option<f64>,
    /// The chance of passing that was asked for.
    pub power: Option<f64>,
    /// The test.
    #[serde(flatten)]
    pub test: Test,
    /// The probability that a design of only `mtbf` passes.
    pub consumer_risk: f64,
    /// The probability that this design fails.
    pub producer_risk: Option<f64>,
    /// The failures allowed by the shortest test with the power asked, if there is one.
    pub plan_failures: Option<u64>,
    /// Its length.
    pub plan_length: Option<f64>,
    /// These tests and some others, shortest first.
    pub tests: Vec<Test>,
    /// What the log says, if there is one.
    #[serde(flatten)]
    pub evidence: Option<Evidence>,
}

/// One test that shows the MTBF.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Test {
    /// The most failures with which it is passed.
    pub failures: u64,
    /// The time on test, of all units together.
    pub length: f64,
    /// The probability of passing: at the true MTBF, or under the forecast with the design frozen.
    pub pass_chance: Option<f64>,
    /// The true MTBF that passes with the power asked, or else with 0.8.
    pub mtbf_needed: f64,
}

/// What a log says of the design that is to be tested.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Evidence {
    /// One system's MTBF at the end of the log, with a 90% interval.
    pub mtbf_now: Estimate,
    /// The probability that it is the MTBF to be shown or more, to which a long test's chance tends.
    pub probability_now: f64,
    /// The probability of passing if growth goes on through the test, on one system.
    pub pass_chance_with_growth: f64,
    /// What the forecast rests on.
    pub forecast: Basis,
}

impl Question {
    /// Plans the test. With a `log`, the chance of passing is under its forecast.
    ///
    /// # Errors
    ///
    /// As [`Forecaster::new`] and [`answer_from`](Self::answer_from).
    pub fn answer(&self, log: Option<&Log>, progress: Progress) -> Result<Planned> {
        if log.is_none() && (self.choice.model.is_some() || self.choice.prior_from.is_some()) {
            refuse!(
                "a forecast needs a log; give one, or leave out ",
                option("model"),
                " and its prior"
            );
        }
        let forecaster = log.map(|log| Forecaster::new(log.clone(), &self.choice, progress));
        self.answer_from(forecaster.transpose()?.as_ref(), progress)
    }

    /// Answers from a forecast that is already made, in place of the question's own `choice`.
    ///
    /// # Errors
    ///
    /// If a value is missing or out of range, or no test tells `true_mtbf` from `mtbf`.
    pub fn answer_from(
        &self,
        forecaster: Option<&Forecaster>,
        progress: Progress,
    ) -> Result<Planned> {
        self.check()?;
        let (mtbf, level) = (
            values::needed("a demonstration", "mtbf", self.mtbf)?,
            self.level,
        );
        if forecaster.is_some() && self.true_mtbf.is_some() {
            refuse!(
                "the log's forecast takes the place of ",
                option("true_mtbf"),
                "; give one of them"
            );
        }
        progress.begin("Planning")?;
        let forecast = forecaster.map(|forecaster| &forecaster.forecast);
        let plan = match (self.power, self.true_mtbf, forecast) {
            (None, ..) => None,
            (Some(power), Some(true_mtbf), _) => {
                Some(Demonstration::with_power(mtbf, level, true_mtbf, power)?)
            }
            (Some(power), _, Some(forecast)) => {
                Demonstration::with_assurance(mtbf, level, forecast, power)?
            }
            _ => refuse!(
                option("power"),
                " needs the design's MTBF; give ",
                give("true_mtbf").like("M"),
                " or a log"
            ),
        };
        let test = |failures| -> Result<_> {
            let test = Demonstration::new(mtbf, level, failures)?;
            let stated = self.true_mtbf.map(|mtbf| test.pass_chance(mtbf));
            Ok(Test {
                failures,
                length: test.length(),
                pass_chance: stated
                    .or(forecast.map(|forecast| test.pass_chance_under(forecast)))
                    .transpose()?,
                mtbf_needed: test.mtbf_needed(self.power.unwrap_or(USUAL_POWER))?,
            })
        };
        let plan_failures = plan.map(|plan| plan.failures());
        let chosen = test(self.failures.or(plan_failures).unwrap_or(0))?;
        let mut allowed: Vec<u64> = OTHERS
            .into_iter()
            .chain(self.failures)
            .chain(plan_failures)
            .collect();
        allowed.sort_unstable();
        allowed.dedup();
        Ok(Planned {
            data: forecaster.map(|forecaster| Data::new(&forecaster.log)),
            mtbf,
            level,
            true_mtbf: self.true_mtbf,
            power: self.power,
            test: chosen,
            consumer_risk: 1.0 - level,
            producer_risk: chosen.pass_chance.map(|chance| 1.0 - chance),
            plan_failures,
            plan_length: plan.map(|plan| plan.length()),
            tests: allowed.into_iter().map(test).collect::<Result<_>>()?,
            evidence: forecaster
                .map(|forecaster| Evidence::new(forecaster, mtbf, chosen))
                .transpose()?,
        })
    }
}

impl Evidence {
    fn new(forecaster: &Forecaster, mtbf: f64, test: Test) -> Result<Self> {
        let (forecast, end) = (&forecaster.forecast, forecaster.forecast.end());
        Ok(Self {
            mtbf_now: Estimate::of(&forecast.mtbf_at(end)?, values::LEVEL)?,
            probability_now: forecast.probability_of_target(nhpp_bayes::Target::Mtbf(mtbf), end)?,
            pass_chance_with_growth: forecast
                .count_between(end, end + test.length)?
                .cdf(test.failures as f64)?,
            forecast: forecaster.basis.clone(),
        })
    }
}

impl Answer for Planned {
    fn write(&self, page: &mut Document) {
        match &self.evidence {
            Some(evidence) => evidence
                .forecast
                .write(page, Topic::Other, |page| self.tests(page)),
            None => self.tests(page),
        }
        self.data.iter().for_each(|data| data.write(page));
    }
}

impl Planned {
    fn time(&self, length: f64) -> String {
        self.data
            .as_ref()
            .map_or_else(|| short(length), |data| data.with_unit(short(length)))
    }

    fn terms(&self, failures: u64, length: f64) -> String {
        let allowed = match failures {
            0 => "no failure".to_owned(),
            _ => format!("at most {}", counted(failures, "failure")),
        };
        format!("{} on test with {allowed}", self.time(length))
    }

    fn tests(&self, page: &mut Document) {
        let (mtbf, power) = (
            self.time(self.mtbf),
            percent(self.power.unwrap_or(USUAL_POWER)),
        );
        page.say(format!(
            "Showing an MTBF of {mtbf} with {} confidence takes {}.",
            percent(self.level),
            self.terms(self.test.failures, self.test.length)
        ));
        page.item(format!(
            "A design of only {mtbf} passes with probability {}: the consumer's risk.",
            chance(self.consumer_risk)
        ));
        if let Some(passes) = self.test.pass_chance {
            let design = match self.true_mtbf {
                Some(mtbf) => format!("A design of {}", self.time(mtbf)),
                None => "This design, frozen as it is at the end of the log,".to_owned(),
            };
            page.item(format!(
                "{design} passes with probability {}, so the producer's risk is {}.",
                chance(passes),
                chance(1.0 - passes)
            ));
        }
        match self.plan_failures.zip(self.plan_length) {
            Some((failures, _)) if failures == self.test.failures => {
                page.item(format!(
                    "No shorter test is passed with probability {power}."
                ));
            }
            Some((failures, length)) => {
                let terms = self.terms(failures, length);
                page.item(format!(
                    "The shortest test that it passes with probability {power} is {terms}."
                ));
            }
            None if self.power.is_some() => {
                page.item(format!("No practical test is passed with probability {power}. The design needs more growth first."));
            }
            None => {}
        }

        let rows = self.tests.iter().map(|test| {
            let mark = match test.failures {
                failures if failures == self.test.failures => "this test",
                failures if Some(failures) == self.plan_failures => "the plan",
                _ => "",
            };
            let passes = test.pass_chance.map(chance).unwrap_or_default();
            [
                test.failures.to_string(),
                short(test.length),
                short(test.mtbf_needed),
                passes,
                mark.into(),
            ]
        });
        let needed = format!("MTBF that passes {power}");
        let columns = [
            ("failures allowed", Number),
            ("length", Number),
            (&needed, Number),
            ("chance of passing", Number),
            ("", Words),
        ];
        page.gap().table(&columns, rows);

        page.gap().say(match &self.evidence {
            Some(Evidence { mtbf_now: now, probability_now, pass_chance_with_growth, .. }) => text![format!(
                "The chance averages over every MTBF that the log leaves possible: the median is {} (90% interval: \
                 {}), and the probability of {mtbf} or more is {}. If fixes went on through this test, the chance \
                 would be {}.",
                self.time(now.median),
                crate::number::range(Some(now.lower), Some(now.upper).filter(|upper| upper.is_finite())),
                chance(*probability_now),
                chance(*pass_chance_with_growth),
            )],
            None if self.true_mtbf.is_none() => text![
                "For the chance of passing, give ", give("true_mtbf").like("M"), " or the log of the growth test.",
            ],
            None => text!["The length is the time on test of all units together, with the design frozen."],
        });
    }
}
