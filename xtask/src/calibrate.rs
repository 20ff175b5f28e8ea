//! `cargo xtask calibrate`: how often the 90% limits hold when the model is right.

use std::ops::RangeInclusive;

use nhpp_assess::bayes::Prior;
use nhpp_assess::{Coverage, CoverageStudy, Limits};
use nhpp_models::Model;

use crate::Result;
use crate::truths::{self, END};

#[derive(clap::Args)]
pub struct Arguments {
    /// Only these models [default: all]
    models: Vec<String>,
    /// The numbers of failures that a log is expected to have
    #[arg(long, value_delimiter = ',', default_values_t = [15, 30, 100])]
    failures: Vec<u32>,
    /// When the logs end: three quarters of the faults are found by 100, and most by 200
    #[arg(long, default_value_t = END)]
    end: f64,
    /// Logs for each row; a model with three parameters gets a quarter as many
    #[arg(long, default_value_t = 2000)]
    replicates: usize,
    /// The seed
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

pub fn run(arguments: &Arguments) -> Result {
    let models: Vec<Model> = match &arguments.models[..] {
        [] => truths::names()
            .map(Model::named)
            .collect::<std::result::Result<_, _>>()?,
        names => names
            .iter()
            .map(|name| name.parse())
            .collect::<std::result::Result<_, _>>()?,
    };
    println!(
        "Per cent of logs in which the one-sided 90% lower / upper limit held; bold is not close to 90%.\n"
    );
    println!(
        "| model | failures | ± | intensity | count | next failure | refused | Wald: intensity | count | next failure | refused | β known: intensity | count | next failure | refused |"
    );
    println!("|---|{}", "--:|".repeat(14));
    let mut rows = Vec::new();
    for model in &models {
        let replicates = arguments.replicates / if model.parameters().len() > 2 { 4 } else { 1 };
        for &failures in &arguments.failures {
            let study =
                study(model, failures, arguments.end, arguments.seed)?.replicates(replicates);
            let run = |limits| study.run(&limits, |_| ());
            let row = Row {
                band: band(model),
                methods: [
                    run(Limits::Bayes(Prior::default()))?,
                    run(Limits::Wald)?,
                    run(Limits::ShapeAtEstimate)?,
                ],
            };
            println!("| {model} | {failures} | {} |", row.cells());
            rows.push(row);
        }
    }
    summarise(&rows);
    Ok(())
}

/// Each row has logs of its own, which do not depend on what other rows were asked for.
fn study(model: &Model, failures: u32, end: f64, seed: u64) -> Result<CoverageStudy> {
    let index = truths::names()
        .position(|name| name == model.name())
        .unwrap_or(0) as u64;
    let truth = truths::until(model.name(), failures.into(), end)?;
    Ok(CoverageStudy::new(&truth, end)?
        .seed(seed.rotate_left(40) ^ (index << 32) ^ u64::from(failures)))
}

/// The percentages that count as close to 90: a wider band for the models with three parameters.
fn band(model: &Model) -> RangeInclusive<f64> {
    if model.parameters().len() <= 2 {
        87.0..=93.0
    } else {
        85.0..=95.0
    }
}

/// The percentages in which the lower and the upper limit held, for each quantity.
fn percentages(coverage: &Coverage) -> [[f64; 2]; 3] {
    [coverage.intensity, coverage.count, coverage.next_failure]
        .map(|held| [held.lower, held.upper].map(|share| (1000.0 * share.value).round() / 10.0))
}

struct Row {
    band: RangeInclusive<f64>,
    /// In the order of [`METHODS`].
    methods: [Coverage; 3],
}

const METHODS: [&str; 3] = ["default prior", "Wald", "β known"];

impl Row {
    fn cells(&self) -> String {
        let mut cells = vec![format!(
            "{:.1}",
            100.0 * (0.9 * 0.1 / self.methods[0].replicates as f64).sqrt()
        )];
        for (method, coverage) in self.methods.iter().enumerate() {
            let show = |held: f64| match method {
                0 if self.band.contains(&held) => format!("{held:.1}"),
                0 => format!("**{held:.1}**"),
                _ => format!("{held:.0}"),
            };
            cells.extend(percentages(coverage).map(|sides| sides.map(show).join(" / ")));
            cells.push(refusals(coverage.refused, coverage.replicates));
        }
        cells.join(" | ")
    }
}

fn refusals(refused: usize, logs: usize) -> String {
    match 100.0 * refused as f64 / logs as f64 {
        0.0 => "0".to_owned(),
        ..0.1 => "<0.1%".to_owned(),
        share => format!("{share:.1}%"),
    }
}

fn summarise(rows: &[Row]) {
    println!(
        "\n| limits | figures close to 90% | lowest | highest | two-sided 90% intervals held | logs refused |"
    );
    println!("|---|{}", "--:|".repeat(5));
    for (method, name) in METHODS.iter().enumerate() {
        let (mut sides, mut intervals, mut close, mut refused, mut logs) =
            (Vec::new(), Vec::new(), 0, 0, 0);
        for row in rows {
            let coverage = &row.methods[method];
            let own = percentages(coverage).concat();
            close += own.iter().filter(|held| row.band.contains(held)).count();
            sides.extend(own);
            intervals.extend(
                [coverage.intensity, coverage.count, coverage.next_failure]
                    .map(|held| 100.0 * held.interval.value),
            );
            refused += coverage.refused;
            logs += coverage.replicates;
        }
        let range = |values: &[f64]| {
            values.iter().fold((100.0_f64, 0.0_f64), |(low, high), &x| {
                (low.min(x), high.max(x))
            })
        };
        let ((low, high), (least, most)) = (range(&sides), range(&intervals));
        println!(
            "| {name} | {close} of {} | {low:.1} | {high:.1} | {least:.1} to {most:.1} | {refused} of {logs} |",
            sides.len()
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each figure may be outside the band by three standard errors, so a sound prior fails this test
    /// on far fewer than one seed in a hundred.
    #[test]
    fn the_default_limits_hold_for_each_family() -> Result {
        let cases = [
            ("goel-okumoto", 400),
            ("musa-okumoto", 400),
            ("power-law", 400),
            ("binomial-rayleigh", 400),
            ("weibull", 150),
        ];
        for (name, replicates) in cases {
            let (model, replicates) = (Model::named(name)?, crate::studies::size(replicates));
            let coverage = study(&model, 100, END, 1)?
                .replicates(replicates)
                .run(&Limits::Bayes(Prior::default()), |_| ())?;
            let (band, slack) = (band(&model), 300.0 * (0.09 / replicates as f64).sqrt());
            let allowed = band.start() - slack..=band.end() + slack;
            assert_eq!(coverage.refused, 0, "{name}");
            assert!(
                percentages(&coverage)
                    .concat()
                    .iter()
                    .all(|held| allowed.contains(held)),
                "{name}: {coverage:?}"
            );
        }
        Ok(())
    }
}
