//! The study of §6: maximum likelihood against two Bayes estimators, over a grid of true values.

use nhpp_assess::{PosteriorMeans, RayleighLog, RiskComparison, RiskSample, RiskStudy};

use crate::Result;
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

/// The true values of one simulation, and what came of it.
pub struct Cell {
    pub eta0: u32,
    pub eta1: f64,
    /// The share of logs that have no maximum-likelihood estimate.
    pub no_estimate: f64,
    /// The means of the true posterior against maximum likelihood, for η₀ and for η₁.
    pub ours: [RiskComparison; 2],
    /// The same for the means of (5.1).
    pub misprinted: [RiskComparison; 2],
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

/// Each setting's cells, by η₁ and then by η₀. Settings with the same end share their logs.
pub fn run(settings: &[Setting], effort: Effort, progress: Progress<'_>) -> Result<Vec<Vec<Cell>>> {
    let (truths, logs) = design(effort);
    let means = |setting: &Setting| PosteriorMeans::new(setting.alpha.into(), setting.beta.into());
    let means = settings
        .iter()
        .map(means)
        .collect::<std::result::Result<Vec<_>, _>>()?;
    let mut grids: Vec<Vec<Cell>> = settings.iter().map(|_| Vec::new()).collect();
    for (eta0, eta1) in truths {
        let mut drawn: Vec<(u32, RiskSample)> = Vec::new();
        for ((setting, means), grid) in settings.iter().zip(&means).zip(&mut grids) {
            let known = drawn.iter().position(|(end, _)| *end == setting.end);
            if known.is_none() {
                // It spells out the cell, so that no two cells share their random numbers.
                let seed = u64::from(10_000 * setting.end + 100 * eta0) + (10.0 * eta1) as u64;
                let study = RiskStudy::new(eta0.into(), eta1, setting.end.into())?;
                drawn.push((setting.end, study.replicates(logs).seed(seed).run(|_| ())?));
            }
            let (_, sample) = &drawn[known.unwrap_or(drawn.len() - 1)];
            grid.push(Cell {
                eta0,
                eta1,
                no_estimate: sample.no_estimate() as f64 / logs as f64,
                ours: sample.compare(|log| means.of(log))?,
                misprinted: sample.compare(|log| Ok(misprinted_means(setting, log)))?,
            });
            progress(logs);
        }
    }
    Ok(grids)
}

fn misprinted_means(setting: &Setting, log: RayleighLog) -> [f64; 2] {
    let log = Singh {
        m: log.failures as usize,
        squares: log.sum_of_squares,
        end: log.end,
    };
    log.posterior_means_as_misprinted(setting.alpha.into(), setting.beta.into())
}
