//! The risk of the binomial Rayleigh model's estimators.

use nhpp_models::engine::positive;
use nhpp_models::{BinomialRayleigh, Process, System};
use nhpp_sim::Simulator;
use rayon::prelude::*;

use super::{MonteCarlo, Replication};
use crate::Error;

/// Singh, Kale and Singh's study: does a rival estimator of the binomial Rayleigh model's η₀ and η₁
/// have less squared error than maximum likelihood?
///
/// The logs are drawn and fitted once, and any number of rivals can then be compared on them.
///
/// ```
/// use nhpp_assess::{PosteriorMeans, RiskStudy};
///
/// let sample = RiskStudy::new(35, 5.0, 6.0)?.replicates(200).run(|_| ())?;
/// assert!(sample.no_estimate() > 0);
///
/// let bayes = PosteriorMeans::new(10.0, 5.0)?;
/// let [faults, _] = sample.compare(|log| bayes.of(log))?;
/// assert!(faults.efficiency.is_some_and(|ratio| ratio.value > 1.0));
/// # Ok::<(), nhpp_assess::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RiskStudy {
    simulator: Simulator,
    truth: [f64; 2],
    end: f64,
    replication: Replication,
}

/// All that a log of exact times says about the binomial Rayleigh model's parameters.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct RayleighLog {
    /// The number of failures.
    pub failures: u64,
    /// The sum of the squares of their times.
    pub sum_of_squares: f64,
    /// The end of observation.
    pub end: f64,
}

impl RayleighLog {
    /// The summary of one system's exact times, watched from 0. Counted failures are not in it.
    pub fn of(system: &System) -> Self {
        Self {
            failures: system.times().len() as u64,
            sum_of_squares: system.times().iter().map(|t| t * t).sum(),
            end: system.end(),
        }
    }
}

/// The logs of a [`RiskStudy`], with their maximum-likelihood estimates.
#[derive(Debug, Clone)]
pub struct RiskSample {
    truth: [f64; 2],
    replicates: usize,
    no_failures: usize,
    estimated: Vec<(RayleighLog, [f64; 2])>,
}

/// A rival beside maximum likelihood, for one parameter, on the logs that have an estimate.
///
/// A figure is `None` if fewer than two logs have one. A rival that is not finite on some log has no
/// risk, and so no efficiency.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct RiskComparison {
    /// How many logs have a maximum-likelihood estimate.
    pub compared: usize,
    /// On how many of them the rival was not finite.
    pub no_rival: usize,
    /// The risk of maximum likelihood.
    pub maximum_likelihood: Option<Risk>,
    /// The rival's risk.
    pub rival: Option<Risk>,
    /// The first mean squared error over the second: above 1, the rival is better. Its standard error
    /// allows for the pairing of the logs.
    pub efficiency: Option<MonteCarlo>,
    /// The share of logs on which the rival was nearer the truth, which heavy tails do not upset.
    pub rival_closer: Option<MonteCarlo>,
}

/// The errors of one estimator.
///
/// The maximum-likelihood estimates grow without bound as a log nears those that have none. Where
/// such logs are common, a few make up most of the mean squared error, which then grows with the
/// replicates and is less certain than its standard error says. `largest_share` shows when.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Risk {
    /// The mean squared error.
    pub mean_squared_error: MonteCarlo,
    /// The median of the absolute errors.
    pub median_error: f64,
    /// The share of all squared error that comes from the worst log.
    pub largest_share: f64,
}

impl RiskStudy {
    /// A study of `eta0` faults with the scale `eta1`, watched until `end`.
    ///
    /// # Errors
    ///
    /// When one of them is not finite and above 0.
    pub fn new(eta0: u64, eta1: f64, end: f64) -> Result<Self, Error> {
        let truth = [eta0 as f64, eta1];
        Ok(Self {
            simulator: Simulator::new(&Process::new(
                BinomialRayleigh,
                ["eta0", "eta1"].into_iter().zip(truth),
            )?),
            truth,
            end: positive("the end of observation", end)?,
            replication: Replication::DEFAULT,
        })
    }

    /// How many logs to draw, from 2 to 10 million. The default is 1,000.
    #[must_use]
    pub fn replicates(mut self, count: usize) -> Self {
        self.replication.count = count;
        self
    }

    /// The seed, which decides the logs on any number of threads. The default is 1.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.replication.seed = seed;
        self
    }

    /// Draws and fits the logs.
    ///
    /// `progress` is called from any thread with numbers of logs, which add up to the replicates.
    ///
    /// # Errors
    ///
    /// When the number of replicates is out of range, or the logs are too large to simulate.
    pub fn run(&self, progress: impl Fn(usize) + Sync) -> Result<RiskSample, Error> {
        let logs = self.replication.run(progress, |rng| {
            let data = self.simulator.until(self.end, rng)?;
            let log = RayleighLog::of(&data.systems()[0]);
            match nhpp_mle::fit(BinomialRayleigh, &data) {
                Ok(fit) => Ok((log, Some([fit.parameter("eta0")?, fit.parameter("eta1")?]))),
                Err(
                    nhpp_mle::Error::NoFiniteEstimate(_) | nhpp_mle::Error::TooFewFailures { .. },
                ) => Ok((log, None)),
                Err(error) => Err(error.into()),
            }
        })?;
        Ok(RiskSample {
            truth: self.truth,
            replicates: logs.len(),
            no_failures: logs.iter().filter(|(log, _)| log.failures == 0).count(),
            estimated: logs
                .into_iter()
                .filter_map(|(log, estimates)| Some((log, estimates?)))
                .collect(),
        })
    }
}

impl RiskSample {
    /// How many logs were drawn.
    pub fn replicates(&self) -> usize {
        self.replicates
    }

    /// How many of them have no failures.
    pub fn no_failures(&self) -> usize {
        self.no_failures
    }

    /// How many have no maximum-likelihood estimate, with those that have no failures.
    pub fn no_estimate(&self) -> usize {
        self.replicates - self.estimated.len()
    }

    /// The comparisons for η₀ and for η₁. `rival` gives its estimates of them from a log, with infinity
    /// for one that does not exist.
    ///
    /// # Errors
    ///
    /// The first of `rival`'s.
    pub fn compare(
        &self,
        rival: impl Fn(RayleighLog) -> Result<[f64; 2], Error> + Sync,
    ) -> Result<[RiskComparison; 2], Error> {
        let rivals: Vec<_> = self
            .estimated
            .par_iter()
            .map(|(log, _)| rival(*log))
            .collect();
        let rivals = rivals.into_iter().collect::<Result<Vec<_>, _>>()?;
        Ok([0, 1].map(|index| {
            let loss = |estimates: &[f64; 2]| (estimates[index] - self.truth[index]).powi(2);
            let ours: Vec<f64> = self
                .estimated
                .iter()
                .map(|(_, estimates)| loss(estimates))
                .collect();
            RiskComparison::of(&ours, &rivals.iter().map(loss).collect::<Vec<_>>())
        }))
    }
}

impl RiskComparison {
    /// From the squared errors of maximum likelihood and of the rival.
    fn of(ours: &[f64], theirs: &[f64]) -> Self {
        let (maximum_likelihood, rival) = (Risk::of(ours), Risk::of(theirs));
        let pairs = ours.iter().zip(theirs);
        let efficiency = maximum_likelihood.zip(rival).and_then(|(ours, theirs)| {
            let below = theirs.mean_squared_error.value;
            let value = ours.mean_squared_error.value / below;
            // The delta method: the ratio errs as the mean of these residuals does.
            let residuals = MonteCarlo::mean(
                pairs
                    .clone()
                    .map(|(ours, theirs)| (ours - value * theirs) / below),
            )?;
            Some(MonteCarlo { value, ..residuals })
        });
        Self {
            compared: ours.len(),
            no_rival: theirs.iter().filter(|loss| !loss.is_finite()).count(),
            maximum_likelihood,
            rival,
            efficiency,
            rival_closer: MonteCarlo::mean(pairs.map(|(ours, theirs)| f64::from(theirs < ours))),
        }
    }
}

impl Risk {
    fn of(losses: &[f64]) -> Option<Self> {
        let mean_squared_error = MonteCarlo::mean(losses.iter().copied())?;
        let sum = mean_squared_error.value * losses.len() as f64;
        Some(Self {
            mean_squared_error,
            median_error: losses
                .to_vec()
                .select_nth_unstable_by(losses.len() / 2, f64::total_cmp)
                .1
                .sqrt(),
            largest_share: losses.iter().copied().fold(0.0, f64::max) / sum.max(f64::MIN_POSITIVE),
        })
    }
}
