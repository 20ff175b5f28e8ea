//! The result of a test of a difference.

use nhpp_assess::Check;
use serde::Serialize;

use crate::number::{p_equals, p_value};

/// A test of the hypothesis that there is no difference.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Significance {
    /// The test statistic.
    pub statistic: f64,
    /// Its degrees of freedom, unless its distribution was simulated.
    pub degrees_of_freedom: Option<usize>,
    /// Its p-value.
    pub p_value: f64,
    /// How many simulated logs or permutations gave the p-value.
    pub replicates: Option<usize>,
    /// Whether the p-value is below 0.05.
    pub significant: bool,
}

impl Significance {
    pub(crate) fn new(test: nhpp_regression::Test) -> Self {
        Self {
            statistic: test.statistic,
            degrees_of_freedom: test.degrees_of_freedom,
            p_value: test.p_value,
            replicates: test.replicates,
            significant: test.p_value < Check::SIGNIFICANCE,
        }
    }

    /// "p = 0.031". A simulation can only bound a p-value that none of its draws reached.
    pub(crate) fn in_words(&self) -> String {
        let is_least = |count: usize| self.p_value * (count + 1) as f64 <= 1.5;
        match self.p_value >= 0.001 && self.replicates.is_some_and(is_least) {
            true => format!("p ≤ {}", p_value(self.p_value)),
            false => p_equals(self.p_value),
        }
    }
}
