//! Where a log really begins, if its clock ran for a long time before testing did.

use nhpp_models::engine::Intervals;
use nhpp_models::{Failures, System};

use crate::cut;

/// Of the quiet time before the first failure, this share of the time after it is kept, since a
/// slow start is part of an S-shaped curve.
const KEPT_SHARE: f64 = 0.25;
/// And so are this many mean gaps between failures, which chance alone can give.
const KEPT_GAPS: f64 = 3.0;
/// A quiet start is long if it is over this share of the log.
const LONG: f64 = 0.25;

/// The age from which the default forecast counts: the start of observation,
/// or a later one if the log was quiet for much longer than chance or a slow start would explain.
pub(crate) fn origin(data: &Failures) -> f64 {
    let (start, end) = (cut::start(data), data.end());
    let first = first_failure(data);
    let (active, distinct_failures) = (end - first, distinct_failures(data).max(1.0));
    let kept = active * KEPT_SHARE.max(KEPT_GAPS / distinct_failures);
    // A few failures that come together are a burst, and say little of how long a log is.
    let shortest = (end - start) / distinct_failures.min(1e3).powi(2);
    match (first - kept).min(end - shortest) {
        origin if origin > cut::with_rounding(start + 1e-9 * (end - start)) && origin < first => {
            origin
        }
        _ => start,
    }
}

/// When the failures began, if the [`origin`] leaves out enough of the log to sway the verdict on growth.
pub(crate) fn long(data: &Failures) -> Option<f64> {
    let start = cut::start(data);
    (origin(data) - start > LONG * (data.end() - start)).then(|| first_failure(data))
}

/// The earliest time at which a failure may have come, or the end of a log that has none.
fn first_failure(data: &Failures) -> f64 {
    let of = |system: &System| {
        let counted = Intervals::of(system).with_failures().next();
        let exact = system.times().first().copied().unwrap_or(f64::INFINITY);
        counted.map_or(exact, |counted| counted.start.min(exact))
    };
    data.systems().iter().map(of).fold(data.end(), f64::min)
}

/// The number of failures, with a system's failures at one instant counted once.
fn distinct_failures(data: &Failures) -> f64 {
    let ties = |system: &System| system.times().windows(2).filter(|t| t[0] == t[1]).count();
    data.count() as f64 - data.systems().iter().map(ties).sum::<usize>() as f64
}
