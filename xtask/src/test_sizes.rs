//! `cargo xtask test-sizes`: how often each trend and fit test rejects, wrongly and rightly.

use nhpp_assess::mle::fit;
use nhpp_assess::{Check, CheckOptions, check_fit, laplace_trend, mil_hdbk_189};
use nhpp_models::{Failures, Process};
use nhpp_sim::{Simulator, Stream, replicate};

use crate::Result;
use crate::truths::{END, shaped, usual};

#[derive(clap::Args)]
pub struct Arguments {
    /// Logs for each row of the fit tests; the trend tests get ten times as many
    #[arg(long, default_value_t = 1000)]
    replicates: usize,
    /// The seed
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

/// Each fit test's bootstrap is this large.
const BOOTSTRAP: usize = 99;

/// How a log is observed.
#[derive(Clone, Copy)]
enum Design {
    TimeEnded,
    FailureEnded,
    MissingFirst,
    Counts(u32),
    /// Counts whose rate is multiplied by 0.4 or 1.6 at random in each interval.
    Bursts(u32),
    Mixed,
    Fleet,
}

use Design::{Bursts, Counts, FailureEnded, Fleet, MissingFirst, Mixed, TimeEnded};

impl Design {
    fn title(self) -> String {
        match self {
            TimeEnded => "time-ended".into(),
            FailureEnded => "failure-ended".into(),
            MissingFirst => "first 4 missing".into(),
            Counts(intervals) => format!("{intervals} counts"),
            Bursts(intervals) => format!("{intervals} bursty counts"),
            Mixed => "8 unequal counts, then times".into(),
            Fleet => "fleet, late entry, gap".into(),
        }
    }

    /// A log of this design, whose own failures do not matter, but for how many end it.
    fn pattern(self, failures: u32) -> Result<Failures> {
        let evenly = |count: u32| (1..=count).map(move |i| END * f64::from(i) / f64::from(count));
        let whole = || Failures::none_until(END);
        Ok(match self {
            TimeEnded => whole()?,
            FailureEnded => Failures::from_times(evenly(failures))?,
            MissingFirst => Failures::from_times([1.0])?
                .missing_first(4)?
                .ended_at(END)?,
            Counts(intervals) | Bursts(intervals) => {
                Failures::from_counts(evenly(intervals).map(|end| (end, 0)))?
            }
            Mixed => Failures::from_counts(
                [2.0, 4.0, 7.0, 10.0, 14.0, 18.0, 23.0, 30.0].map(|end| (end, 0)),
            )?
            .ended_at(END)?,
            // Each age is watched once, on average.
            Fleet => Failures::fleet([
                ("early", Failures::none_until(30.0)?),
                ("late", whole()?.started_at(60.0)?),
                (
                    "interrupted",
                    Failures::none_until(70.0)?
                        .started_at(20.0)?
                        .unobserved(35.0, 55.0)?,
                ),
            ])?,
        })
    }

    fn draw(self, truth: &Process, pattern: &Failures, rng: &mut Stream) -> Result<Failures> {
        let simulator = Simulator::new(truth);
        if !matches!(self, Bursts(_)) {
            return Ok(simulator.like(pattern, rng)?);
        }
        // The sum of 2 or of 8 logs, each of a fifth of the rate.
        let shape: Vec<f64> = truth.parameters().skip(1).map(|(_, value)| value).collect();
        let fifth = Simulator::new(&shaped(
            truth.model().name(),
            &shape,
            truth.mean(END)? / 5.0,
            END,
        )?);
        let logs = (0..8)
            .map(|_| fifth.like(pattern, rng))
            .collect::<std::result::Result<Vec<_>, _>>()?;
        let counts = pattern.systems()[0]
            .counts()
            .iter()
            .enumerate()
            .map(|(index, counted)| {
                let added = &logs[..if rng.uniform() < 0.5 { 2 } else { 8 }];
                (
                    counted.end,
                    added
                        .iter()
                        .map(|log| log.systems()[0].counts()[index].count)
                        .sum(),
                )
            });
        Ok(Failures::from_counts(counts)?)
    }
}

/// A model to fit, the design, and the failures expected.
type Case = (&'static str, Design, u32);

const RIGHT_MODEL: [Case; 21] = [
    ("homogeneous", TimeEnded, 8),
    ("goel-okumoto", TimeEnded, 15),
    ("goel-okumoto", FailureEnded, 30),
    ("musa-okumoto", FailureEnded, 30),
    ("power-law", TimeEnded, 30),
    ("power-law", MissingFirst, 30),
    ("power-law", Fleet, 60),
    ("hossain-dahiya", TimeEnded, 30),
    ("jelinski-moranda", TimeEnded, 30),
    ("weibull", TimeEnded, 40),
    ("inflection-s", TimeEnded, 40),
    ("goel-okumoto", Mixed, 100),
    ("goel-okumoto", Counts(10), 60),
    ("goel-okumoto", Counts(60), 40),
    ("weibull", Counts(15), 100),
    ("goel-okumoto", FailureEnded, 400),
    ("power-law", Fleet, 400),
    ("jelinski-moranda", TimeEnded, 400),
    ("weibull", TimeEnded, 400),
    ("truncated-normal", TimeEnded, 400),
    ("goel-okumoto", Counts(500), 1500),
];

/// The logs come from an S-shaped curve or, if they are bursty, from the fitted model's own.
const WRONG_MODEL: [Case; 7] = [
    ("goel-okumoto", TimeEnded, 30),
    ("goel-okumoto", TimeEnded, 100),
    ("power-law", TimeEnded, 30),
    ("goel-okumoto", TimeEnded, 400),
    ("goel-okumoto", Counts(15), 100),
    ("goel-okumoto", Bursts(20), 100),
    ("goel-okumoto", Bursts(500), 1500),
];

pub fn run(arguments: &Arguments) -> Result {
    println!(
        "Per cent of logs rejected at the 5% level ± its standard error, among those to which the test applies.\n"
    );
    println!(
        "| log | failures | constant rate: Laplace | MIL-HDBK-189 | power law of shape 0.6: Laplace | MIL-HDBK-189 |"
    );
    println!("|---|{}", "--:|".repeat(5));
    let designs = [
        TimeEnded,
        FailureEnded,
        MissingFirst,
        Counts(10),
        Mixed,
        Fleet,
    ];
    for (design, failures) in [(TimeEnded, 5)]
        .into_iter()
        .chain(designs.map(|design| (design, 30)))
    {
        let rates = |name| {
            trend_rates(
                (name, design, failures),
                10 * arguments.replicates,
                arguments.seed,
            )
        };
        println!(
            "| {} | {failures} | {} | {} |",
            design.title(),
            cells(&rates("homogeneous")?),
            cells(&rates("power-law")?)
        );
    }
    for (heading, cases, wrong) in [
        ("right model", &RIGHT_MODEL[..], false),
        ("wrong model", &WRONG_MODEL[..], true),
    ] {
        println!(
            "\n| {heading} | log | failures | Laplace fit | Cramér–von Mises | Kolmogorov–Smirnov | χ² | over-dispersion |"
        );
        println!("|---|---|{}", "--:|".repeat(6));
        for (index, &case) in (0..).zip(cases) {
            let rates = fit_rates(
                case,
                wrong,
                arguments.replicates,
                arguments.seed.rotate_left(32) ^ index,
            )?;
            println!(
                "| {} | {} | {} | {} |",
                case.0,
                case.1.title(),
                case.2,
                cells(&rates)
            );
        }
    }
    Ok(())
}

/// In how many logs a test applied, and in how many it rejected.
#[derive(Debug, Clone, Copy, Default)]
struct Rate {
    applied: u32,
    rejected: u32,
}

impl Rate {
    fn share(self) -> f64 {
        f64::from(self.rejected) / f64::from(self.applied)
    }
}

fn cells(rates: &[Rate]) -> String {
    let cell = |rate: &Rate| match (rate.applied, rate.share()) {
        (0..100, _) => "–".to_owned(),
        (applied, share) => format!(
            "{:.1} ± {:.1}",
            100.0 * share,
            100.0 * (share * (1.0 - share) / f64::from(applied)).sqrt()
        ),
    };
    rates.iter().map(cell).collect::<Vec<_>>().join(" | ")
}

/// Tallies the `checks` of logs that are drawn from `truth`. A check is `None` if it did not apply.
fn rates<const N: usize>(
    truth: &Process,
    (_, design, failures): Case,
    (replicates, seed): (usize, u64),
    checks: impl Fn(&Failures, &mut Stream) -> Result<[Option<Check>; N]> + Sync,
) -> Result<[Rate; N]> {
    let pattern = design.pattern(failures)?;
    let mut rates = [Rate::default(); N];
    for checks in replicate(seed, replicates, |_, rng| {
        checks(&design.draw(truth, &pattern, rng)?, rng)
    })? {
        for (rate, check) in rates.iter_mut().zip(checks?) {
            rate.applied += u32::from(check.is_some());
            rate.rejected += u32::from(check.is_some_and(|check| check.is_significant()));
        }
    }
    Ok(rates)
}

fn trend_rates(case: Case, replicates: usize, seed: u64) -> Result<[Rate; 2]> {
    let checks =
        |log: &Failures, _: &mut Stream| Ok([laplace_trend(log).ok(), mil_hdbk_189(log).ok()]);
    rates(
        &usual(case.0, case.2.into())?,
        case,
        (replicates, seed),
        checks,
    )
}

fn fit_rates(case: Case, wrong: bool, replicates: usize, seed: u64) -> Result<[Rate; 5]> {
    let truth = match case {
        (_, design, failures) if wrong && !matches!(design, Bursts(_)) => {
            shaped("weibull", &[1.6, 45.0], failures.into(), END)?
        }
        (name, _, failures) => usual(name, failures.into())?,
    };
    let model = nhpp_models::Model::named(case.0)?;
    rates(&truth, case, (replicates, seed), |log, rng| {
        let Ok(fit) = fit(&model, log) else {
            return Ok([None; 5]);
        };
        let checks = check_fit(
            &fit,
            &CheckOptions::default()
                .replicates(BOOTSTRAP)
                .seed(rng.next_u64()),
        )?;
        Ok(std::array::from_fn(|index| {
            checks[index].1.as_ref().ok().copied()
        }))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Allows 3.5 standard errors, so that each test that keeps its size fails once in 2,000 seeds.
    #[track_caller]
    fn assert_sizes(rates: &[Rate], tests: usize, fewest: usize) {
        let applied: Vec<_> = rates
            .iter()
            .filter(|rate| rate.applied as usize >= fewest)
            .collect();
        assert_eq!(applied.len(), tests, "{rates:?}");
        for rate in applied {
            let error = (0.05 * 0.95 / f64::from(rate.applied)).sqrt();
            assert!((rate.share() - 0.05).abs() < 3.5 * error, "{rates:?}");
        }
    }

    #[test]
    fn the_trend_tests_keep_their_size_and_find_growth() -> Result {
        for (design, tests) in [
            (TimeEnded, 2),
            (FailureEnded, 2),
            (MissingFirst, 2),
            (Counts(10), 1),
            (Mixed, 1),
            (Fleet, 2),
        ] {
            assert_sizes(
                &trend_rates(("homogeneous", design, 30), 4000, 1)?,
                tests,
                100,
            );
        }
        assert!(
            trend_rates(("power-law", TimeEnded, 30), 400, 1)?
                .iter()
                .all(|rate| rate.share() > 0.5)
        );
        Ok(())
    }

    #[test]
    fn the_fit_tests_keep_their_size() -> Result {
        for (case, tests) in [
            (("power-law", TimeEnded, 12), 3),
            (("goel-okumoto", Counts(10), 60), 2),
            (("goel-okumoto", TimeEnded, 400), 3),
        ] {
            let logs = crate::studies::size(300);
            assert_sizes(&fit_rates(case, false, logs, 1)?, tests, logs / 3);
        }
        Ok(())
    }

    #[test]
    fn the_fit_tests_find_a_wrong_curve_and_bursts() -> Result {
        let curve = fit_rates(("goel-okumoto", TimeEnded, 100), true, 20, 1)?;
        let bursts = fit_rates(("goel-okumoto", Bursts(20), 100), true, 20, 1)?;
        assert!(
            curve[..3]
                .iter()
                .chain(&bursts[3..])
                .all(|rate| rate.share() > 0.5),
            "{curve:?} {bursts:?}"
        );
        Ok(())
    }
}
