//! Simulation studies, whose figures come with their Monte Carlo error.

mod coverage;
mod future;
mod limits;
mod posterior_means;
mod risk;

use nhpp_sim::{Stream, replicate};

pub use coverage::{Coverage, CoverageStudy, Held};
pub use limits::Limits;
pub use posterior_means::PosteriorMeans;
pub use risk::{RayleighLog, Risk, RiskComparison, RiskSample, RiskStudy};

use crate::Error;

/// A figure from a simulation, with its Monte Carlo error.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct MonteCarlo {
    /// The figure.
    pub value: f64,
    /// Its Monte Carlo standard error.
    pub standard_error: f64,
}

impl MonteCarlo {
    /// The mean of independent values, if there are two or more and nothing overflows.
    fn mean(values: impl Iterator<Item = f64> + Clone) -> Option<Self> {
        let count = values.clone().count() as f64;
        let value = values.clone().sum::<f64>() / count;
        let squares: f64 = values.map(|each| (each - value).powi(2)).sum();
        let standard_error = (squares / (count * (count - 1.0))).sqrt();
        (count > 1.0 && standard_error.is_finite()).then_some(Self {
            value,
            standard_error,
        })
    }
}

/// How many logs a study draws, and from which seed.
#[derive(Debug, Clone, Copy)]
struct Replication {
    count: usize,
    seed: u64,
}

impl Replication {
    const DEFAULT: Self = Self {
        count: 1000,
        seed: 1,
    };
    /// Progress is reported this many replicates at a time.
    const BATCH: usize = 16;

    fn run<T: Send>(
        self,
        progress: impl Fn(usize) + Sync,
        job: impl Fn(&mut Stream) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        crate::error::replicates(self.count, 2..=10_000_000)?;
        let results = replicate(self.seed, self.count, |index, rng| {
            let result = job(rng);
            if index % Self::BATCH == 0 {
                progress(Self::BATCH.min(self.count - index));
            }
            result
        })?;
        results.into_iter().collect()
    }
}
