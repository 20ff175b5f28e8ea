//! Estimates and tests, as every method here gives them.

use nhpp_math::special::{gamma_q, normal_quantile};
use nhpp_models::engine::level;
use nhpp_sim::replicate;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use crate::Error;

/// An estimate with a two-sided confidence interval. The estimate itself may be infinite.
pub type Estimate = nhpp_models::Estimate<f64>;

/// The result of a test.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Test {
    /// The statistic. It is large when the null hypothesis fails.
    pub statistic: f64,
    /// Its degrees of freedom, or `None` if its null distribution was simulated.
    pub degrees_of_freedom: Option<usize>,
    /// The chance of a statistic this large under the null hypothesis.
    pub p_value: f64,
    /// How many simulated logs or permutations the p-value rests on, if it rests on any.
    pub replicates: Option<usize>,
}

impl Test {
    pub(crate) fn chi_squared(statistic: f64, degrees_of_freedom: usize) -> Self {
        // A likelihood ratio can fall a rounding error below 0.
        let statistic = statistic.max(0.0);
        Self {
            statistic,
            degrees_of_freedom: Some(degrees_of_freedom),
            p_value: gamma_q(0.5 * degrees_of_freedom as f64, 0.5 * statistic),
            replicates: None,
        }
    }

    /// Pearson's statistic, given Σ 1/expected over its cells. Small expected counts widen its
    /// distribution by about that sum (Haldane), so the χ² is scaled to have the wider variance.
    pub(crate) fn pearson(statistic: f64, degrees_of_freedom: usize, excess_variance: f64) -> Self {
        let mean = degrees_of_freedom as f64;
        let scale = 1.0 + excess_variance.max(0.0) / (2.0 * mean);
        Self {
            p_value: gamma_q(0.5 * mean / scale, 0.5 * statistic.max(0.0) / scale),
            ..Self::chi_squared(statistic, degrees_of_freedom)
        }
    }

    /// Pearson's test of counts, from each one's residual and variance. A variance is taken as at
    /// least a tenth, so that one failure where a curve has all but run out does not decide it.
    pub(crate) fn dispersion(cells: impl Iterator<Item = (f64, f64)>, degrees: usize) -> Self {
        let (mut statistic, mut excess) = (0.0, 0.0);
        for (residual, variance) in cells {
            let floored = variance.max(0.1);
            statistic += residual * residual / floored;
            excess += variance / (floored * floored);
        }
        Self::pearson(statistic, degrees, excess)
    }

    /// A Monte Carlo test. `reaches` draws from the null hypothesis, at a cost of about `size`
    /// terms, and says whether the statistic of that draw reaches the threshold that it is given.
    ///
    /// Counting the data as one more draw keeps the test's size with any number of replicates, so
    /// large logs get fewer. The seed is fixed, so that a log always has the same p-value.
    pub(crate) fn monte_carlo(
        statistic: f64,
        size: usize,
        reaches: impl Fn(f64, &mut ChaCha8Rng) -> bool + Sync,
    ) -> Result<Self, Error> {
        const SEED: u64 = 1;
        let replicates = if size <= 20_000 { 999 } else { 199 };
        let statistic = statistic.max(0.0);
        // Counts can tie, and rounding must not break the tie.
        let threshold = statistic - 1e-8 * (1.0 + statistic);
        let reached = replicate(SEED, replicates, |_, stream| {
            reaches(threshold, &mut ChaCha8Rng::seed_from_u64(stream.next_u64()))
        })?;
        let count = reached.into_iter().filter(|&reached| reached).count();
        Ok(Self {
            statistic,
            degrees_of_freedom: None,
            p_value: (count + 1) as f64 / (replicates + 1) as f64,
            replicates: Some(replicates),
        })
    }
}

/// The normal quantile that bounds a two-sided interval.
pub(crate) fn critical_value(confidence: f64) -> Result<f64, Error> {
    Ok(-normal_quantile(0.5 * (1.0 - level(confidence)?)))
}
