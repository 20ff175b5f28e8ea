//! Tests of the public API.

mod calendar;
mod condensed;
mod curves;
mod data;
mod known;
mod rounding;

#[track_caller]
fn close(got: f64, want: f64, tolerance: f64, what: &str) {
    assert!(
        (got - want).abs() <= tolerance * want.abs(),
        "{what}: {got} against {want}"
    );
}
