//! Tests of `nhpp-regression`: each method by a second route, and each test's size by simulation.

mod change;
mod covariates;
mod frailty;
mod groups;
mod refusals;
mod rounded;
mod stored;

#[path = "../../../../tests/studies.rs"]
mod studies;

use nhpp_regression::Estimate;
use nhpp_regression::models::{Failures, PowerLaw, Process};
use nhpp_sim::{Simulator, Stream, replicate};

#[track_caller]
fn assert_close(got: f64, want: f64, tolerance: f64) {
    let error = (got - want).abs();
    assert!(
        error <= tolerance * want.abs().max(1.0),
        "got {got}, want {want}"
    );
}

/// The share of seeded replicates for which `holds` is true, which must lie in `range` in the whole study.
#[track_caller]
fn assert_share(
    what: &str,
    replicates: usize,
    range: std::ops::RangeInclusive<f64>,
    holds: impl Fn(&mut Stream) -> Option<bool> + Sync,
) {
    let (replicates, range) = (studies::size(replicates), studies::band(range, replicates));
    let results = replicate(2024, replicates, |_, rng| holds(rng)).unwrap();
    let answered: Vec<bool> = results.into_iter().flatten().collect();
    assert!(
        answered.len() * 10 >= replicates * 9,
        "{what}: {} answers",
        answered.len()
    );
    let share = answered.iter().filter(|&&held| held).count() as f64 / answered.len() as f64;
    println!("{what}: {share:.3} of {}", answered.len());
    assert!(range.contains(&share), "{what}: {share}");
}

fn covers(estimate: Estimate, truth: f64) -> bool {
    estimate.lower.is_none_or(|end| end <= truth) && estimate.upper.is_none_or(|end| truth <= end)
}

/// A power law that expects `count` failures by time 100.
fn power_law(count: f64, beta: f64) -> Simulator {
    let lambda = count / 100_f64.powf(beta);
    Simulator::new(&Process::new(PowerLaw, [("lambda", lambda), ("beta", beta)]).unwrap())
}

/// A gamma variable with mean 1 and the variance 1/`shape`.
fn frailty(shape: u32, rng: &mut Stream) -> f64 {
    (0..shape).map(|_| -(1.0 - rng.uniform()).ln()).sum::<f64>() / f64::from(shape)
}

fn fleet(systems: impl IntoIterator<Item = Failures>) -> Failures {
    Failures::fleet(
        systems
            .into_iter()
            .enumerate()
            .map(|(i, own)| (i.to_string(), own)),
    )
    .unwrap()
}

/// One system's exact times as counts in intervals of this length.
fn counted(log: &Failures, length: f64) -> Failures {
    let times = log.systems()[0].times();
    let by = |end: f64| times.partition_point(|&time| time <= end) as u64;
    let ends = (1..=(log.end() / length).round() as u32).map(|i| f64::from(i) * length);
    Failures::from_counts(ends.map(|end| (end, by(end) - by(end - length)))).unwrap()
}

fn poisson(mean: f64, rng: &mut Stream) -> u64 {
    power_law(mean.max(1e-12), 1.0)
        .counts([100.0], rng)
        .unwrap()
        .count()
}

fn ln_factorial(count: u64) -> f64 {
    (1..=count).map(|k| (k as f64).ln()).sum()
}
