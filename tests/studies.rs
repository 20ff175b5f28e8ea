//! The size of a seeded study in the tests: a tenth of it by default, and all of it with `NHPP_STUDIES=whole`,
//! which `.ci/run` sets. The figures in the docs are those of the whole studies.
//!
//! Each test executable that has a study includes this file as a module.

#![allow(dead_code, reason = "no executable uses all of it")]

use std::ops::RangeInclusive;

/// Fewer replicates than this could not show even a gross fault.
const FEWEST: usize = 30;

pub fn are_whole() -> bool {
    match std::env::var("NHPP_STUDIES").as_deref() {
        Ok("whole") => true,
        Ok("quick") | Err(_) => false,
        Ok(other) => panic!("NHPP_STUDIES is {other:?}, and can be \"quick\" or \"whole\""),
    }
}

/// How many random cases to try, of `whole`, where each case is checked on its own.
pub fn cases(whole: usize) -> usize {
    if are_whole() {
        whole
    } else {
        whole.div_ceil(10)
    }
}

/// How many replicates to run, of `whole`, where a share of them is checked.
pub fn size(whole: usize) -> usize {
    cases(whole).max(FEWEST).min(whole)
}

/// The `band` in which a share of `whole` replicates must lie, for the replicates that are run.
/// Each end moves out by three times the standard error that a smaller study adds.
pub fn band(band: RangeInclusive<f64>, whole: usize) -> RangeInclusive<f64> {
    let added = (size(whole) as f64).sqrt().recip() - (whole as f64).sqrt().recip();
    let (least, most) = band.into_inner();
    let middle = 0.5 * (least + most);
    let slack = 3.0 * (middle * (1.0 - middle)).sqrt() * added;
    least - slack..=most + slack
}
