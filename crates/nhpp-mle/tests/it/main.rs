//! Tests of the public API.

mod edges;
mod intervals;
mod known;
mod maximum;

use nhpp_mle::models::Failures;

#[track_caller]
fn close(got: f64, want: f64, tolerance: f64, what: &str) {
    assert!(
        (got - want).abs() <= tolerance * want.abs(),
        "{what}: {got} against {want}"
    );
}

/// The 30 failures of Xie, Goh and Ranjan (2002).
fn xie() -> Failures {
    let times = [
        30.02, 31.46, 53.93, 55.29, 58.72, 71.92, 77.07, 80.9, 101.9, 114.87, 115.34, 121.57,
        124.96, 134.07, 136.25, 151.78, 177.5, 180.29, 182.21, 186.34, 256.81, 273.88, 277.83,
        453.93, 535.0, 537.27, 552.9, 673.68, 704.49, 738.68,
    ];
    Failures::from_times(times).unwrap()
}

fn counts(counts: &[u64]) -> Failures {
    Failures::from_counts((1..).map(f64::from).zip(counts.iter().copied())).unwrap()
}
