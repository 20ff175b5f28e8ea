//! The quasi-Poisson dispersion of a log, estimated from second differences of its binned rates.
//!
//! Differencing removes slow changes of the rate, which the random walk models. What is left is bursts,
//! as when a test run's failures are all filed on one day.

use nhpp_models::Failures;

use super::PERIODS;
use crate::periods::{self, Period};

/// The estimate is shrunk towards 1 as if this many more comparisons had shown no bursts.
const PRIOR_COMPARISONS: f64 = 0.5;

/// The variance of a period's count over its mean, and 1 at least.
///
/// Each period is compared with the line between its two neighbours. That is done again with the
/// periods moved on by half of one, so that little depends on where they were cut.
pub(super) fn of(data: &Failures, origin: f64) -> f64 {
    let halves = periods::equal(data, origin, 2 * PERIODS);
    // A log of few counted intervals has no halves.
    let step = if 2 * halves.len() >= 3 * PERIODS {
        2
    } else {
        1
    };
    let triples = halves.windows(3 * step).map(|run| {
        [0, 1, 2].map(|index| {
            run[index * step + 1..(index + 1) * step]
                .iter()
                .fold(run[index * step], |whole, &half| whole.joined(half))
        })
    });
    let statistics = triples
        .enumerate()
        .filter_map(|(index, three)| chi_squared(three, index < step));
    let (sum, count) = statistics.fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
    let prior = PRIOR_COMPARISONS * step as f64;
    ((sum + prior) / (count + prior)).max(1.0)
}

/// The squared distance of the middle rate from the line between the outer two, over its Poisson
/// variance. `None` if all three are empty, which says nothing of bursts.
fn chi_squared(three: [Period; 3], is_first: bool) -> Option<f64> {
    let whole = three[0].joined(three[1]).joined(three[2]);
    let [early, middle, late] = three.map(|period| period.middle());
    let share = (late - middle) / (late - early);
    let contrast = [share, -1.0, 1.0 - share];
    let sum = |term: &dyn Fn(f64, usize) -> f64| (0..3).map(|i| term(contrast[i], i)).sum::<f64>();

    // Exposures are shares of the whole, which keeps the unit of time out of the arithmetic.
    let exposures = three.map(|period| period.exposure / whole.exposure);
    let rates = [0, 1, 2].map(|i| three[i].failures / exposures[i]);
    let linear =
        sum(&|c, i| c * rates[i]).powi(2) / sum(&|c, i| c * c * whole.failures / exposures[i]);

    // A steep, smooth fall or rise is far from a line, but close to one on the log scale.
    let exceeds = |i: usize, j: usize| rates[i] > rates[j] * (1.0 + 1e-9);
    let is_steep = (exceeds(0, 1) && exceeds(1, 2) && rates[2] > 0.0)
        || (exceeds(2, 1) && exceeds(1, 0) && rates[0] > 0.0);
    // Nor is it a burst if the log opens with failures and then has none: they may have run out.
    let runs_out = is_first && exceeds(0, 1) && rates[2] == 0.0;
    let counts = three.map(|period| period.failures.max(0.5));
    let logarithmic = match is_steep || runs_out {
        true => {
            sum(&|c, i| c * (counts[i] / exposures[i]).ln()).powi(2)
                / sum(&|c, i| c * c / counts[i])
        }
        false => f64::INFINITY,
    };
    (whole.failures > 0.0 && linear.is_finite()).then(|| linear.min(logarithmic))
}
