//! `nhpp check`.

use nhpp_assess::{Check, CheckOptions, Combined, Error, Ranked, Ranking, Test, Trend, Verdict};
use nhpp_models::{Failures, Model};
use serde::Serialize;

use crate::data::Data;
use crate::input::Input;
use crate::models::{Chosen, Refused};
use crate::number::{long, p_value, percent, range, short};
use crate::output::{Answer, Named, Output};
use crate::page::Page;
use crate::progress;
use crate::refusal::{Refusal, Result};
use crate::values;

/// Test whether reliability is changing, and whether a model fits
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
#[command(mut_arg("model", |model| model.help(MODEL_HELP)))]
pub struct Args {
    #[command(flatten)]
    models: Chosen,

    /// The confidence level of a fleet's mean cumulative function
    #[arg(long, value_name = "P", default_value_t = values::LEVEL, value_parser = values::level)]
    level: f64,

    /// How many logs to simulate for the p-values of the fit tests
    #[arg(long, value_name = "N")]
    replicates: Option<usize>,

    /// The same seed gives the same p-values
    #[arg(long, value_name = "S", default_value_t = values::SEED)]
    seed: u64,

    #[command(flatten)]
    input: Input,
}

const MODEL_HELP: &str = "A model whose fit to test (repeatable) [default: the best by AIC]";

const EXAMPLES: &str = "\
Examples:
  nhpp check failures.csv --end 1500
  nhpp check failures.csv --model goel-okumoto --model power-law";

/// The most rows that a function of time gets in the table for people.
const ROWS: usize = 8;

impl Args {
    pub fn run(self, output: Output) -> Result<()> {
        let log = self.input.load()?;
        let data = log.failures();
        let trend = [
            (Test::Laplace, nhpp_assess::laplace_trend(data)),
            (Test::MilHdbk189, nhpp_assess::mil_hdbk_189(data)),
        ];
        let running = nhpp_assess::running_laplace(data).into_iter();
        let mut checks = Checks {
            data: Data::new(&log),
            significance: Check::SIGNIFICANCE,
            growth: Combined::new(data).ok().as_ref().map(Growth::new),
            trend: Finding::all(trend)?,
            running_laplace: running
                .map(|(time, statistic)| Running { time, statistic })
                .collect(),
            mean_cumulative: MeanCumulative::new(data, self.level)?,
            seed: self.seed,
            fits: Vec::new(),
            refused: Vec::new(),
            named: self.models.distinct().is_some(),
        };
        progress::during("Testing the fit", || self.test_fits(data, &mut checks))?;
        output.show(&checks)
    }

    fn test_fits(&self, data: &Failures, checks: &mut Checks) -> Result<()> {
        let options = CheckOptions::default().seed(self.seed);
        let options = self
            .replicates
            .into_iter()
            .fold(options, CheckOptions::replicates);
        let named = self.models.distinct().unwrap_or_default();
        let ranking = match named.is_empty() {
            true => Ranking::new(data)?,
            false => Ranking::of(&named, data, &Default::default()),
        };
        let mut chosen: Vec<&Ranked> = ranking.iter().take(named.len().max(1)).collect();
        chosen.sort_by_key(|ranked| named.iter().position(|model| model == ranked.model()));
        for ranked in chosen {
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

#[derive(Debug, Serialize)]
struct Checks<'a> {
    data: Data<'a>,
    significance: f64,
    growth: Option<Growth>,
    trend: Named<Finding>,
    running_laplace: Vec<Running>,
    mean_cumulative: Option<MeanCumulative>,
    seed: u64,
    fits: Vec<Goodness>,
    refused: Vec<Refused>,
    /// Whether the user chose the models.
    #[serde(skip)]
    named: bool,
}

/// The verdict that the default forecast and the report go by.
#[derive(Debug, Serialize)]
struct Growth {
    verdict: &'static str,
    dispersion: f64,
    #[serde(skip)]
    trend: Trend,
}

impl Growth {
    fn new(forecast: &Combined) -> Self {
        let trend = forecast.trend();
        Self {
            verdict: trend.name(),
            dispersion: forecast.dispersion(),
            trend,
        }
    }

    /// The verdict and its grounds, if the plain Laplace test has another.
    fn overruling(&self, laplace: Verdict) -> Option<String> {
        let grounds = match (self.trend, laplace) {
            (Trend::Growing, Verdict::Improving)
            | (Trend::Falling, Verdict::Worsening)
            | (Trend::Unclear, Verdict::NoTrend) => return None,
            (Trend::Unclear, _) => format!(
                "allowing for its {:.1} times the variance of a Poisson process",
                self.dispersion
            ),
            _ => "judging by the later half of the log".to_owned(),
        };
        Some(format!(
            "{}, {grounds}. The plain Laplace test of the whole log says: {laplace}.",
            self.trend
        ))
    }
}

#[derive(Debug, Serialize)]
struct Goodness {
    model: Model,
    tests: Named<Finding>,
}

#[derive(Debug, Serialize)]
struct Finding {
    statistic: Option<f64>,
    p_value: Option<f64>,
    degrees_of_freedom: Option<u64>,
    replicates: Option<usize>,
    verdict: &'static str,
    /// The verdict in words, or why there is none.
    summary: String,
    #[serde(skip)]
    check: Option<Check>,
}

#[derive(Debug, Serialize)]
struct Running {
    time: f64,
    statistic: f64,
}

#[derive(Debug, Serialize)]
struct MeanCumulative {
    level: f64,
    steps: Vec<Step>,
}

#[derive(Debug, Serialize)]
struct Step {
    time: f64,
    mean: f64,
    lower: f64,
    upper: f64,
    systems: usize,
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
        let step = |nhpp_assess::MeanCount {
                        time,
                        mean,
                        lower,
                        upper,
                        systems,
                        ..
                    }| Step {
            time,
            mean,
            lower,
            upper,
            systems,
        };
        let steps = nhpp_assess::mean_cumulative(data, level)?
            .into_iter()
            .map(step)
            .collect();
        Ok(Some(Self { level, steps }))
    }

    fn write(&self, page: &mut Page) {
        let rows = some_of(&self.steps).map(|step| {
            let bounds = range(Some(step.lower), Some(step.upper));
            vec![
                long(step.time),
                short(step.mean),
                bounds,
                step.systems.to_string(),
            ]
        });
        let interval = format!("<{} two-sided", percent(self.level));
        page.gap()
            .say("Mean failures of a system by age, with no model (--json has every step):");
        page.table(&["age", "failures", &interval, "systems watched"], rows);
    }
}

impl Answer for Checks<'_> {
    fn write(&self, page: &mut Page) {
        page.say(match made(&self.trend).next() {
            Some(first) => (self.growth.as_ref())
                .and_then(|growth| growth.overruling(first.verdict))
                .unwrap_or_else(|| first.to_string()),
            None => "The log is too short to test for a trend.".to_owned(),
        });
        let mut verdicts = made(&self.trend).map(|check| check.verdict);
        if let (Some(first), Some(second)) = (verdicts.next(), verdicts.next())
            && first != second
        {
            page.say(format!("MIL-HDBK-189, which weighs early failures more than the Laplace test does, says: {second}."));
        }
        for fit in &self.fits {
            let model = match self.named {
                true => fit.model.to_string(),
                false => format!("{} (the best model by AIC)", fit.model),
            };
            let worst = made(&fit.tests).min_by(|a, b| a.p_value.total_cmp(&b.p_value));
            page.say(match worst {
                Some(worst) if worst.is_significant() => {
                    format!("The {} test rejects {model}. {worst}", worst.test)
                }
                Some(_) => format!("No test of fit rejects {model}."),
                None => format!("No test of fit applies to {model}."),
            });
        }
        for refused in &self.refused {
            page.say(format!("{}.", refused.reason));
        }

        tests(
            page.gap().say("Trend, with two-sided p-values:"),
            &self.trend,
        );
        if self.running_laplace.len() > 1 {
            let rows = some_of(&self.running_laplace)
                .map(|at| vec![self.data.stamp(at.time), short(at.statistic)]);
            page.gap().say(
                "The Laplace statistic over time (below -1.96 is growth, and above 1.96 is decay):",
            );
            page.table(&["time", "statistic"], rows);
        }
        self.mean_cumulative
            .iter()
            .for_each(|function| function.write(page));
        for fit in &self.fits {
            tests(page.gap().say(format!("Fit of {}:", fit.model)), &fit.tests);
        }
        page.gap().say(format!(
            "Verdicts are at the {} level.",
            percent(self.significance)
        ));
        self.data.write(page);
    }
}

/// The tests that applied.
fn made(findings: &Named<Finding>) -> impl Iterator<Item = Check> {
    findings.0.iter().filter_map(|(_, finding)| finding.check)
}

fn tests(page: &mut Page, findings: &Named<Finding>) {
    let rows = made(findings).map(|check| {
        let basis = match (check.replicates, check.degrees_of_freedom) {
            (Some(replicates), _) => format!("{replicates} simulated logs"),
            (None, Some(freedom)) => format!("χ² with {freedom} degrees of freedom"),
            (None, None) => "the normal distribution".to_owned(),
        };
        vec![
            check.test.to_string(),
            short(check.statistic),
            p_value(check.p_value),
            check.verdict.to_string(),
            basis,
        ]
    });
    page.table(
        &["<test", "statistic", "p-value", "<verdict", "<p-value from"],
        rows,
    );
    // Most tests are for one kind of data, so the reasons matter only when none is left.
    if made(findings).next().is_none() {
        for (_, finding) in &findings.0 {
            page.item(&finding.summary);
        }
    }
}

/// Evenly spaced entries, with the last among them.
fn some_of<T>(entries: &[T]) -> impl Iterator<Item = &T> {
    entries
        .iter()
        .rev()
        .step_by(entries.len().div_ceil(ROWS).max(1))
        .rev()
}
