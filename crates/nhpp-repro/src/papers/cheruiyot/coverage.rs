//! §4.4.5: how often the 95% upper limit on a future intensity holds.

use nhpp_assess::{Coverage, CoverageStudy, Limits};
use nhpp_bayes::Prior;
use nhpp_models::{Failures, MusaOkumoto, Process};
use nhpp_plot::{Axis, Plot, Series};
use nhpp_sim::{Method, Simulator, replicate};
use statrs::distribution::{Binomial, DiscreteCDF};
use statrs::statistics::{Data, OrderStatistics, Statistics};

use super::{ALPHA, BETA};
use crate::Result;
use crate::formulas::poisson;
use crate::number::{show, significant};
use crate::papers::{Effort, Progress, limit, with_known_beta};
use crate::published::{Cell, Published};
use crate::row::Number;
use crate::section::Section;

/// The end of the thesis's log.
const END: f64 = 738.68;
const HORIZON: f64 = 900.0;
const LEVEL: f64 = 0.95;
const SEED: u64 = 2019;
/// Each coverage is a share of this many logs, and the table sums up as many coverages.
const LOGS: usize = 1000;

/// How many coverages to take, and on how many logs to try each way of setting limits.
fn sizes(effort: Effort) -> (usize, usize) {
    match effort {
        Effort::Whole => (LOGS, 2000),
        Effort::Quick => (10, 200),
    }
}

pub fn simulated_logs(effort: Effort) -> usize {
    let (coverages, logs) = sizes(effort);
    coverages * LOGS + logs * trials().len()
}

/// A way of setting limits, tried on logs up to `end`, for the intensity at `horizon`.
struct Trial {
    name: &'static str,
    limits: Limits,
    end: f64,
    horizon: f64,
}

/// The first is what the thesis says it did, at the settings of its example.
fn trials() -> [Trial; 5] {
    let trial = |name, limits, end, horizon| Trial {
        name,
        limits,
        end,
        horizon,
    };
    let estimated = |end, horizon| {
        trial(
            "β estimated, then taken as known",
            Limits::ShapeAtEstimate,
            end,
            horizon,
        )
    };
    [
        estimated(END, HORIZON),
        estimated(300.0, HORIZON),
        estimated(10.0 * END, 10.0 * HORIZON),
        trial("the true β known", Limits::ShapeKnown, END, HORIZON),
        trial(
            "β unknown, reference prior",
            Limits::Bayes(Prior::default()),
            END,
            HORIZON,
        ),
    ]
}

impl Trial {
    fn run(&self, truth: &Process, logs: usize, progress: Progress<'_>) -> Result<Coverage> {
        let study = CoverageStudy::new(truth, self.end)?
            .horizon(self.horizon)
            .level(LEVEL);
        Ok(study
            .replicates(logs)
            .seed(SEED)
            .run(&self.limits, progress)?)
    }

    fn line(&self, coverage: &Coverage) -> Vec<String> {
        let (logs, held) = (coverage.replicates, coverage.intensity.upper);
        vec![
            self.name.into(),
            format!("{:.2}", self.end),
            self.horizon.to_string(),
            format!("{} of {logs}", logs - coverage.refused),
            show(held.value),
            significant(held.standard_error, 2),
        ]
    }
}

/// Table 4.2's columns, and the printed values.
const TABLE: [(&str, &str); 6] = [
    ("Min.", "0.9150"),
    ("1st Quartile", "0.9360"),
    ("Median", "0.9410"),
    ("Mean", "0.9414"),
    ("3rd Quartile", "0.9460"),
    ("Max.", "0.9630"),
];

/// Those columns for [`LOGS`] shares of as many logs, if each log's limit holds with the chance `held`.
/// A share is then binomial. Of n draws, the least has a share 1/(n + 1) of their law below it, on average.
fn binomial_summary(held: f64) -> Result<[f64; 6]> {
    let (count, logs) = (Binomial::new(held, LOGS as u64)?, LOGS as f64);
    let point = |level: f64| count.inverse_cdf(level) as f64 / logs;
    let tail = 1.0 / (logs + 1.0);
    Ok([
        point(tail),
        point(0.25),
        point(0.5),
        held,
        point(0.75),
        point(1.0 - tail),
    ])
}

/// The same columns of simulated `shares`.
fn summary(shares: &[f64]) -> [f64; 6] {
    let mut sorted = Data::new(shares.to_vec());
    [
        sorted.order_statistic(1),
        sorted.lower_quartile(),
        sorted.median(),
        shares.mean(),
        sorted.upper_quartile(),
        sorted.order_statistic(shares.len()),
    ]
}

pub fn section(effort: Effort, progress: Progress<'_>) -> Result<Section> {
    let truth = Process::new(MusaOkumoto, [("alpha", ALPHA), ("beta", BETA)])?;
    let (count, logs) = sizes(effort);
    let text = format!(
        "§4.4.5 says that “in each data set, parameters were estimated” and the limit computed. Its examples take the \
         estimate of β as known, and so do we. It gives no true values or times, so we take those of its example: logs to \
         738.68 from the printed α̂ and β̂, and the 95% limit on λ(900). The printed quartiles are as far apart as those of \
         shares of 1,000 logs. Such a share is binomial, so ours are that law's points, at the coverage of {logs} logs.\n\n\
         The next table tries shorter and longer logs too. Of the thesis's methods only a known true β comes near the printed \
         mean. Its exact coverage is {:.4}, and {:.4} for logs to 300. The thesis's posterior for an unknown β is improper, so \
         the last line has the library's prior in its place.",
        exact_coverage(&truth, END)?,
        exact_coverage(&truth, 300.0)?,
    );
    let mut section = Section::new("Coverage", &text);
    let trials = trials();
    let run = |trial: &Trial| trial.run(&truth, logs, progress);
    let results: Vec<Coverage> = trials.iter().map(run).collect::<Result<_>>()?;
    let lines = trials
        .iter()
        .zip(&results)
        .map(|(trial, coverage)| trial.line(coverage));
    let heading = [
        "95% limit on λ(τ)",
        "T",
        "τ",
        "logs with a limit",
        "held",
        "standard error",
    ];
    section.table(&heading, lines.collect());

    let held = results[0].intensity.upper;
    let mut estimated = Vec::new();
    for ((quantity, printed), ours) in TABLE.into_iter().zip(binomial_summary(held.value)?) {
        let number = Number::new("Table 4.2", quantity, printed, ours);
        estimated.push(section.tabulate(number.simulated(held.standard_error)));
    }
    let coverages = coverages(&truth, END, count, progress)?;
    let known = summary(&coverages).map(|share| Cell::plain(format!("{share:.4}")));
    // A line for each column of the thesis's table, so that the printed values fit beside ours.
    let lines = TABLE.iter().zip(estimated).zip(known);
    section.published.push(Published {
        name: "cheruiyot-table-4-2".into(),
        title: "Table 4.2: coverage of the 95% Bayesian upper prediction limit",
        note: "§4.4.5 says that the parameters were estimated in each data set. Done so, with the estimate of β taken as \
               known, the limit holds far less often than printed. It comes near only if the true β is known. The thesis \
               gives no true values or times, so ours are those of its example."
            .into(),
        heading: ["coverage", "β estimated, as §4.4.5 says", "the true β known"].map(Cell::plain).into(),
        lines: lines.map(|(((name, _), estimated), known)| vec![Cell::plain(name), estimated, known]).collect(),
    });

    let title = "Figure 4.3: coverage of the 95% upper limit, the true β known";
    let plot = Plot::new(title)
        .x(Axis::linear("iteration, each of 1,000 logs"))
        .y(Axis::linear("coverage"))
        .series(Series::line((1..).map(f64::from).zip(coverages)))
        .series(Series::horizontal(LEVEL).label("95%"));
    section.figure("cheruiyot-4-3", title, plot.svg());
    Ok(section)
}

/// With β known the limit depends only on the number of failures and rises with it. So it holds just
/// when a log to `end` has at least this many.
fn enough_failures(truth: &Process, end: f64) -> Result<u64> {
    let intensity = truth.intensity(HORIZON)?;
    let mut enough = 1;
    loop {
        let posterior =
            with_known_beta(MusaOkumoto, &Failures::from_counts([(end, enough)])?, BETA)?;
        if limit(&posterior.intensity_at(HORIZON)?, LEVEL)? >= intensity {
            return Ok(enough);
        }
        enough += 1;
    }
}

fn exact_coverage(truth: &Process, end: f64) -> Result<f64> {
    let mean = truth.mean(end)?;
    let too_few = (0..enough_failures(truth, end)?).map(|count| poisson(count as f64, mean));
    Ok(1.0 - too_few.sum::<f64>())
}

/// `count` shares of simulated logs in which the limit holds.
fn coverages(truth: &Process, end: f64, count: usize, progress: Progress<'_>) -> Result<Vec<f64>> {
    let enough = enough_failures(truth, end)?;
    let simulator = Simulator::new(truth).method(Method::Thinning);
    let coverages = replicate(SEED, count, |_, rng| {
        let held = (0..LOGS).map(|_| Ok(f64::from(simulator.until(end, rng)?.count() >= enough)));
        let held: f64 = held.sum::<Result<_>>()?;
        progress(LOGS);
        Ok(held / LOGS as f64)
    })?;
    coverages.into_iter().collect()
}
