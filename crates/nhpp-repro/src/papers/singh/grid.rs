//! The study of §6: maximum likelihood against Bayes, over a grid of true values.

use nhpp_assess::{PosteriorMeans, RayleighLog, RiskSample, RiskStudy};
use nhpp_models::{BinomialRayleigh, Process};
use nhpp_sim::{Simulator, replicate};

use super::efficiency::Efficiency;
use crate::Result;
use crate::fixtures::times;
use crate::formulas::singh::Singh;
use crate::papers::{Effort, Progress};

/// A row of Table T-1.
#[derive(Debug, Clone, Copy)]
pub struct Setting {
    /// The end of observation, tₑ.
    pub end: u32,
    /// The shape α of η₁'s inverse gamma prior.
    pub alpha: u32,
    /// Its scale β.
    pub beta: u32,
}

impl std::fmt::Display for Setting {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "tₑ = {}, α = {}, β = {}",
            self.end, self.alpha, self.beta
        )
    }
}

/// The efficiencies for η₀ and for η₁. One is `None` where Bayes has no finite estimate.
pub type Pair = [Option<Efficiency>; 2];

/// The true values of one simulation, and what came of it.
pub struct Outcome {
    pub eta0: u32,
    pub eta1: f64,
    /// The share of logs for which (3.2) and (3.3) have no root.
    pub no_root: f64,
    /// The means of the true posterior, against that root.
    pub root: Pair,
    /// The same means, against the library's bounded estimate.
    pub bounded: Pair,
    /// The paper's estimators (5.4) and (5.5) against the root, with T = Σtᵢ² and with T = Σtᵢ.
    pub printed: [Pair; 2],
    /// The mean of η₀ under (5.1), which (5.4) is meant to be, in the same two ways.
    pub whole_sum: [Option<Efficiency>; 2],
}

/// The true values of η₀ and η₁, and the number of logs for each pair.
fn design(effort: Effort) -> (Vec<(u32, f64)>, usize) {
    let (eta0_step, eta1_step, logs) = match effort {
        Effort::Whole => (1, 1, 1000),
        Effort::Quick => (10, 9, 40),
    };
    let eta1s = (2..=11)
        .step_by(eta1_step)
        .map(|halves| f64::from(halves) / 2.0);
    let truths = eta1s.flat_map(|eta1| (30..=39).step_by(eta0_step).map(move |eta0| (eta0, eta1)));
    (truths.collect(), logs)
}

/// How many logs [`run`] reports for one setting.
pub fn logs_per_setting(effort: Effort) -> usize {
    let (truths, logs) = design(effort);
    truths.len() * logs
}

/// Each setting's outcomes, by η₁ and then by η₀. Settings with the same end share their logs.
pub fn run(
    settings: &[Setting],
    effort: Effort,
    progress: Progress<'_>,
) -> Result<Vec<Vec<Outcome>>> {
    let (truths, logs) = design(effort);
    let means = |setting: &Setting| {
        Ok(PosteriorMeans::new(
            setting.alpha.into(),
            setting.beta.into(),
        )?)
    };
    let means: Vec<_> = settings.iter().map(means).collect::<Result<_>>()?;
    let mut grids: Vec<Vec<Outcome>> = settings.iter().map(|_| Vec::new()).collect();
    for (eta0, eta1) in truths {
        let mut drawn: Vec<Sample> = Vec::new();
        for ((setting, means), grid) in settings.iter().zip(&means).zip(&mut grids) {
            let known = drawn.iter().position(|sample| sample.end == setting.end);
            if known.is_none() {
                drawn.push(Sample::draw(eta0, eta1, setting.end, logs)?);
            }
            grid.push(drawn[known.unwrap_or(drawn.len() - 1)].compare(setting, means)?);
            progress(logs);
        }
    }
    Ok(grids)
}

/// A simulated log for which (3.2) and (3.3) have a root.
struct Log {
    summary: RayleighLog,
    sum_of_times: f64,
    root: [f64; 2],
}

/// The logs of one cell of the grid.
struct Sample {
    eta0: u32,
    eta1: f64,
    end: u32,
    logs: Vec<Log>,
    /// The library's study, from the same seed and so of the same logs.
    bounded: RiskSample,
}

impl Sample {
    fn draw(eta0: u32, eta1: f64, end: u32, count: usize) -> Result<Self> {
        // It spells out the cell, so that no two cells share their random numbers.
        let seed = u64::from(10_000 * end + 100 * eta0) + (10.0 * eta1) as u64;
        let truth = Process::new(BinomialRayleigh, [("eta0", eta0.into()), ("eta1", eta1)])?;
        let simulator = Simulator::new(&truth);
        let logs = replicate(seed, count, |_, rng| {
            let data = simulator.until(end.into(), rng)?;
            Ok(Singh::new(&data).root().map(|root| Log {
                summary: RayleighLog::of(&data.systems()[0]),
                sum_of_times: times(&data).iter().sum(),
                root,
            }))
        })?;
        let study = RiskStudy::new(eta0.into(), eta1, end.into())?;
        Ok(Self {
            eta0,
            eta1,
            end,
            logs: logs
                .into_iter()
                .filter_map(Result::transpose)
                .collect::<Result<_>>()?,
            bounded: study.replicates(count).seed(seed).run(|_| ())?,
        })
    }

    fn compare(&self, setting: &Setting, means: &PosteriorMeans) -> Result<Outcome> {
        let (mut root, mut bounded) = ([None; 2], [None; 2]);
        // Whether the means are finite depends on the prior alone, so one log settles it.
        let first = self.logs.first().ok_or("no simulated log has a root")?;
        if means.of(first.summary)?.iter().any(|mean| mean.is_finite()) {
            // The library's study goes first, as it fills the table of means on all threads.
            bounded = self
                .bounded
                .compare(|log| means.of(log))?
                .map(Efficiency::from_library);
            root = self.against_root([0, 1], |log| Ok(means.of(log.summary)?))?;
        }
        let (alpha, beta) = (setting.alpha.into(), setting.beta.into());
        let totals: [fn(&Log) -> f64; 2] =
            [|log| log.summary.sum_of_squares, |log| log.sum_of_times];
        let (mut printed, mut whole_sum) = ([[None; 2]; 2], [None; 2]);
        for (reading, total) in totals.into_iter().enumerate() {
            let paper = |log: &Log| Singh {
                m: log.summary.failures as usize,
                squares: total(log),
                end: log.summary.end,
            };
            let [short, whole, scale] = self.against_root([0, 0, 1], |log| {
                Ok(paper(log).estimates_as_misprinted(alpha, beta))
            })?;
            (printed[reading], whole_sum[reading]) = ([short, scale], whole);
        }
        Ok(Outcome {
            eta0: self.eta0,
            eta1: self.eta1,
            no_root: 1.0 - self.logs.len() as f64 / self.bounded.replicates() as f64,
            root,
            bounded,
            printed,
            whole_sum,
        })
    }

    /// The efficiency of each of the estimates from `bayes`. `parameters` says which each estimates.
    fn against_root<const N: usize>(
        &self,
        parameters: [usize; N],
        bayes: impl Fn(&Log) -> Result<[f64; N]>,
    ) -> Result<[Option<Efficiency>; N]> {
        let estimates: Vec<_> = self.logs.iter().map(bayes).collect::<Result<_>>()?;
        let truth = [self.eta0.into(), self.eta1];
        Ok(std::array::from_fn(|column| {
            let i = parameters[column];
            let loss = |estimate: f64| (estimate - truth[i]).powi(2);
            let pairs = self.logs.iter().zip(&estimates);
            let losses: Vec<_> = pairs
                .map(|(log, bayes)| (loss(log.root[i]), loss(bayes[column])))
                .collect();
            Efficiency::of(&losses)
        }))
    }
}
