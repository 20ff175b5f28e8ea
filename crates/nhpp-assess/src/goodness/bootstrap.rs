//! P-values from logs that are simulated from the fit.

use nhpp_mle::{Fit, fit_with};
use nhpp_models::Failures;
use nhpp_models::engine::Intervals;
use nhpp_sim::{Simulator, replicate};

use super::{Outcome, control};
use crate::{Check, Error, Test, Verdict};

/// With fewer replicates no p-value could be significant.
const FEWEST: usize = 19;
const MOST: usize = 10_000_000;
/// A log with more terms in its likelihood is not refitted.
const MOST_TERMS: usize = 300;
/// Nor is one with more counted intervals, empty or not.
const MOST_INTERVALS: usize = 3000;

/// Settings for [`check_fit`](crate::check_fit).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CheckOptions {
    pub(super) replicates: usize,
    pub(super) seed: u64,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            replicates: 999,
            seed: 1,
        }
    }
}

impl CheckOptions {
    /// How many logs to simulate, from 19 to 10 million. The default is 999, with which a p-value
    /// near 0.05 has a standard error of 0.007.
    #[must_use]
    pub fn replicates(self, replicates: usize) -> Self {
        Self { replicates, ..self }
    }

    /// The seed, which decides the p-values on any number of threads. The default is 1.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        crate::error::replicates(self.replicates, FEWEST..=MOST)
    }
}

/// Whether logs like `data` can be refitted a thousand times in well under a second.
pub fn is_small_enough(data: &Failures) -> bool {
    let (mut terms, mut intervals) = (0, 0);
    for system in data.systems() {
        let filled = Intervals::of(system).with_failures();
        terms += system.times().len() + system.windows().len() + filled.count();
        intervals += Intervals::of(system).len();
    }
    terms <= MOST_TERMS && intervals <= MOST_INTERVALS
}

/// `measure` of the fits to simulated logs. Logs with no estimate are left out, as the real log is
/// tested only because it has one.
pub fn refit<T: Send>(
    fit: &Fit,
    options: &CheckOptions,
    measure: impl Fn(&Fit) -> Option<T> + Sync,
) -> Vec<T> {
    let mut fixed = fit.options().clone();
    if let Some(name) = control(fit.model()).filter(|name| !fit.is_fixed(name))
        && let Ok(value) = fit.parameter(name)
    {
        fixed = fixed.fix(name, value);
    }
    let (simulator, design) = (Simulator::new(fit.process()), fit.data().sorted_by_name());
    let measures = replicate(options.seed, options.replicates, |_, rng| {
        measure(&fit_with(fit.model(), &simulator.like(&design, rng).ok()?, &fixed).ok()?)
    })
    .unwrap_or_default();
    measures.into_iter().flatten().collect()
}

/// The test whose p-value is the rank of the log's `measure` among the simulated logs', which are
/// `null`. Those that have none are NaN. `statistic` is the form of the measure that is shown.
pub fn monte_carlo_test(
    test: Test,
    statistic: f64,
    measure: f64,
    null: impl Iterator<Item = f64> + Clone,
) -> Outcome {
    let replicates = null.clone().filter(|value| !value.is_nan()).count();
    if replicates < FEWEST {
        let reason = format!(
            "only {replicates} of the simulated logs could be fitted and tested, and it needs {FEWEST}"
        );
        return Err(test.not_applicable(reason));
    }
    // Counts can tie, and rounding must not break a tie.
    let as_extreme = null
        .filter(|&value| value >= measure - 1e-7 * measure.abs())
        .count();
    let check = Check::new(
        test,
        statistic,
        (as_extreme + 1) as f64 / (replicates + 1) as f64,
        verdict_if_significant(test),
    );
    Ok(Check {
        replicates: Some(replicates),
        ..check
    })
}

/// The verdict of a fit test whose p-value is significant.
pub fn verdict_if_significant(test: Test) -> Verdict {
    if test == Test::OverDispersion {
        Verdict::OverDispersed
    } else {
        Verdict::Rejected
    }
}
