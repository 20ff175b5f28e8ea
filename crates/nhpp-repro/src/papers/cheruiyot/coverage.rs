//! §4.4.5: how often the 95% upper limit on a future intensity holds.

use nhpp_assess::{CoverageStudy, Limits};
use nhpp_bayes::Prior;
use nhpp_models::{Failures, MusaOkumoto, Process};
use nhpp_report::plot::{Axis, Plot, Series};
use nhpp_sim::{Method, Simulator, replicate};
use statrs::statistics::{Data, OrderStatistics, Statistics};

use super::BETA;
use crate::Result;
use crate::number::{show, significant};
use crate::page::Section;
use crate::papers::{Effort, Progress, limit, with_known_beta};
use crate::row::Number;

const ALPHA: f64 = 15.285_550_499;
const HORIZON: f64 = 900.0;
const LEVEL: f64 = 0.95;
const SEED: u64 = 2019;
/// Each coverage is a share of this many logs, and the table sums up as many coverages.
const LOGS: usize = 1000;

/// How many coverages to take, and on how many logs to try each way of setting limits.
fn sizes(effort: Effort) -> (usize, usize) {
    match effort {
        Effort::Whole => (LOGS, 10_000),
        Effort::Quick => (10, 200),
    }
}

pub fn simulated_logs(effort: Effort) -> usize {
    let (coverages, logs) = sizes(effort);
    coverages * LOGS + logs * methods().len()
}

fn methods() -> [(&'static str, Limits); 3] {
    [
        ("β known", Limits::ShapeKnown),
        ("β taken as known at its estimate", Limits::ShapeAtEstimate),
        (
            "β unknown, reference prior",
            Limits::Bayes(Prior::default()),
        ),
    ]
}

pub fn section(data: &Failures, effort: Effort, progress: Progress<'_>) -> Result<Section> {
    let mut section = Section::new(
        "Coverage",
        "The thesis gives no settings for Table 4.2. Its quartiles are as far apart as those of shares of 1,000 logs, so we \
         take 1,000 such shares. We chose the thesis's own example: logs to 738.68 from the printed α̂ and β̂, by thinning, \
         and the 95% limit on λ(900) with the true β known. The coverage depends on the expected number of failures, so \
         a difference here may be one of settings alone. The second table shows what happens when β is not known.",
    );
    let truth = Process::new(MusaOkumoto, [("alpha", ALPHA), ("beta", BETA)])?;
    let (count, logs) = sizes(effort);
    let coverages = coverages(&truth, data.end(), count, progress)?;

    // Each statistic's standard error, in standard deviations of one coverage, for 1,000 normal values.
    let mut sorted = Data::new(coverages.clone());
    let statistics = [
        ("least coverage", "0.9150", sorted.order_statistic(1), 0.351),
        ("first quartile", "0.9360", sorted.lower_quartile(), 0.0431),
        ("median", "0.9410", sorted.median(), 0.0396),
        ("mean", "0.9414", coverages.iter().mean(), 0.0316),
        ("third quartile", "0.9460", sorted.upper_quartile(), 0.0431),
        (
            "greatest coverage",
            "0.9630",
            sorted.order_statistic(count),
            0.351,
        ),
    ];
    // The thesis's simulation errs too.
    let both = (1.0 + LOGS as f64 / count as f64).sqrt() * coverages.iter().std_dev();
    for (quantity, printed, ours, error) in statistics {
        section.add(Number::new("Table 4.2", quantity, printed, ours).simulated(error * both));
    }

    let study = CoverageStudy::new(&truth, data.end())?
        .horizon(HORIZON)
        .level(LEVEL)
        .replicates(logs)
        .seed(SEED);
    let line = |(name, limits): (&str, Limits)| {
        let coverage = study.run(&limits, progress)?;
        let (answered, held) = (
            coverage.replicates - coverage.refused,
            coverage.intensity.upper,
        );
        Ok(vec![
            name.into(),
            format!("{answered} of {logs}"),
            show(held.value),
            significant(held.standard_error, 2),
        ])
    };
    let lines = methods().into_iter().map(line).collect::<Result<_>>()?;
    section.table(
        &[
            "95% limit on λ(900)",
            "logs with a limit",
            "held",
            "standard error",
        ],
        lines,
    );

    let title = "Figure 4.3: coverage of the 95% upper limit, β known";
    let plot = Plot::new(title)
        .x(Axis::linear("iteration, each of 1,000 logs"))
        .y(Axis::linear("coverage"))
        .series(Series::line((1..).map(f64::from).zip(coverages)))
        .series(Series::horizontal(LEVEL).label("95%"));
    section.figure("cheruiyot-4-3", title, plot.svg());
    Ok(section)
}

/// `count` shares of logs in which the limit holds. With β known the limit depends only on the
/// number of failures and rises with it, so it holds just when a log has enough of them.
fn coverages(truth: &Process, end: f64, count: usize, progress: Progress<'_>) -> Result<Vec<f64>> {
    let intensity = truth.intensity(HORIZON)?;
    let mut enough = 1;
    loop {
        let posterior =
            with_known_beta(MusaOkumoto, &Failures::from_counts([(end, enough)])?, BETA)?;
        if limit(&posterior.intensity_at(HORIZON)?, LEVEL)? >= intensity {
            break;
        }
        enough += 1;
    }
    let simulator = Simulator::new(truth).method(Method::Thinning);
    let coverages = replicate(SEED, count, |_, rng| {
        let held = (0..LOGS).map(|_| Ok(f64::from(simulator.until(end, rng)?.count() >= enough)));
        let held: f64 = held.sum::<Result<_>>()?;
        progress(LOGS);
        Ok(held / LOGS as f64)
    })?;
    coverages.into_iter().collect()
}
