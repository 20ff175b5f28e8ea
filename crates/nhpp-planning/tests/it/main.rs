//! Each method of the crate, against a second route. The coverage tests print the figures that the
//! docs quote, with `--nocapture`.

mod demonstration;
mod one_shot;
mod overhaul;
mod plans;
mod projection;

#[path = "../../../../tests/studies.rs"]
mod studies;

use nhpp_planning::Estimate;

#[track_caller]
fn near(got: impl Into<Option<f64>>, want: f64, relative: f64) {
    let got = got.into().expect("a finite value");
    assert!(
        (got / want - 1.0).abs() <= relative,
        "got {got}, want {want}"
    );
}

fn holds(estimate: Estimate, truth: f64) -> bool {
    let [lower, upper] = [estimate.lower, estimate.upper].map(|end| end.unwrap_or(f64::INFINITY));
    lower <= truth && truth <= upper
}

/// The share of `outcomes` that are true.
fn share(outcomes: impl IntoIterator<Item = bool>) -> f64 {
    let outcomes: Vec<bool> = outcomes.into_iter().collect();
    outcomes.iter().filter(|&&outcome| outcome).count() as f64 / outcomes.len() as f64
}
