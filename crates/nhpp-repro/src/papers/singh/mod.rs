//! Singh, Kale and Singh: Bayes estimators for the binomial Rayleigh model.

mod conclusion;
mod efficiency;
mod graphs;
mod grid;
mod table;

use nhpp_bayes::{Posterior, Prior};
use nhpp_models::{BinomialRayleigh, Process};
use nhpp_sim::{Simulator, Stream};

use self::grid::Setting;
use super::{About, Effort, Progress, finite};
use crate::Result;
use crate::formulas::singh::Singh;
use crate::row::Row;
use crate::section::Section;

pub const ABOUT: About = About {
    name: "singh",
    short_title: "Singh 2024",
    title: "Singh, Kale and Singh 2024: binomial Rayleigh",
    citation: "R. Singh, K. R. Kale and P. Singh (2024), “Bayes estimators for the parameters of binomial type Rayleigh \
               class software reliability model using non-informative and inverted gamma prior”.",
    finding: "Its main conclusion holds once its posterior is corrected. With the posterior that follows from its likelihood \
              and prior, Bayes beats its own maximum-likelihood estimate as claimed, within Monte Carlo error, in 11 of the 12 \
              entries of Table T-1 that have a finite mean. With its estimator (5.4) as it stands in our copy, none of the \
              claims for η₀ in that table holds.",
};

/// A row of Table T-1.
struct Claim {
    setting: Setting,
    /// Whether the estimate of η₁ is said to be better only where η₁ > 1.
    only_above_one: bool,
    graph: Option<u32>,
}

const fn claim([end, alpha, beta]: [u32; 3], only_above_one: bool, graph: Option<u32>) -> Claim {
    Claim {
        setting: Setting { end, alpha, beta },
        only_above_one,
        graph,
    }
}

const TABLE: [Claim; 7] = [
    claim([4, 10, 5], false, Some(1)),
    claim([6, 10, 5], false, Some(2)),
    claim([8, 10, 5], false, Some(3)),
    claim([6, 1, 5], true, None),
    claim([6, 20, 5], false, Some(4)),
    claim([6, 10, 10], false, Some(5)),
    claim([6, 10, 15], true, Some(6)),
];
const PARAMETERS: [&str; 2] = ["η₀", "η₁"];

pub fn simulated_logs(effort: Effort) -> usize {
    TABLE.len() * grid::logs_per_setting(effort)
}

pub fn sections(effort: Effort, progress: Progress<'_>) -> Result<Vec<Section>> {
    let grids = grid::run(&TABLE.map(|claim| claim.setting), effort, progress)?;
    Ok(vec![
        table::section(&grids),
        conclusion::section(&grids),
        graphs::section(&grids),
        formulas()?,
    ])
}

fn formulas() -> Result<Section> {
    let mut section = Section::new(
        "Formulas",
        "The paper prints no log, so these are two of ours, from η₀ = 35 to tₑ = 6, with α = 10, β = 5 and T = Σtᵢ². In our copy, the \
         exponent of the posterior (5.1) is linear in 1/η₁, where that of (3.1) times (4.1) is quadratic, and (5.2) to \
         (5.5) inherit that. Ours are the means of that product. Besides, the inner sum of (5.4) should run to k = m. \
         As it stops at m − 1, it is less than the mean of (5.2), and can give fewer faults than the failures seen.",
    );
    let (alpha, beta) = (10.0, 5.0);
    for eta1 in [4.0, 1.0] {
        let truth = Process::new(BinomialRayleigh, [("eta0", 35.0), ("eta1", eta1)])?;
        let data = Simulator::new(&truth).until(6.0, &mut Stream::new(2024, 0))?;
        let prior = Prior::default().inverse_gamma("eta1", alpha, beta);
        let posterior = Posterior::new(BinomialRayleigh, &data, prior)?;
        let paper = Singh::new(&data);
        let [faults, scale] = paper.posterior_means_as_misprinted(alpha, beta);
        for (place, i, theirs) in [
            ("mean of (5.2)", 0, faults),
            ("(5.4)", 0, paper.faults_as_misprinted(alpha, beta)),
            ("(5.5)", 1, scale),
        ] {
            let quantity = format!(
                "posterior mean of {}, from {} failures at η₁ = {eta1}",
                PARAMETERS[i],
                data.count()
            );
            let ours = finite(posterior.parameter(["eta0", "eta1"][i])?.mean())?;
            section.add(Row::formula(place, &quantity, theirs, ours));
        }
    }
    Ok(section)
}
