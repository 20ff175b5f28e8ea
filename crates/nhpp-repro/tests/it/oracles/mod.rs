//! The libraries answer every question by one general method. Here each paper's own formula for it
//! has to give the same number.

mod akuno;
mod chapter_4;
mod cheruiyot;
mod singh;
mod tian;

use nhpp_bayes::{Distribution, Value};

const LEVELS: [f64; 3] = [0.05, 0.5, 0.95];

/// For closed forms.
const EXACT: f64 = 1e-9;
/// Where the libraries integrate over one parameter, or solve for a limit.
const INTEGRATED: f64 = 1e-6;

/// Asserts that `ours` is within the relative `tolerance` of the paper's `formula`.
#[track_caller]
fn agree(formula: &str, ours: f64, theirs: f64, tolerance: f64) {
    let error = (ours / theirs - 1.0).abs();
    assert!(
        error <= tolerance,
        "{formula} gives {theirs}, and the library {ours}: off by {error:.1e}"
    );
}

#[track_caller]
fn finite(value: Value) -> f64 {
    value.finite().expect("a number")
}

#[track_caller]
fn limit(distribution: &Distribution, level: f64) -> f64 {
    finite(distribution.quantile(level).expect("a level"))
}
