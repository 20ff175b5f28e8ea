//! Cheruiyot: Musa–Okumoto on the log of Xie, Goh and Ranjan.

mod coverage;
mod fit;
mod predictions;
mod printed;

use nhpp_bayes::{Posterior, Prior};
use nhpp_models::{Failures, MusaOkumoto};

pub use coverage::simulated_logs;

use super::{About, Effort, Progress, with_known_beta};
use crate::Result;
use crate::fixtures::{times, xie};
use crate::formulas::cheruiyot::Cheruiyot;
use crate::page::Section;
use crate::row::{Number, Row};

pub const ABOUT: About = About {
    name: "cheruiyot",
    title: "Cheruiyot 2019: Musa–Okumoto",
    citation: "N. Cheruiyot (2019), *Bayesian predictive analyses for non-homogeneous Poisson process in software \
               reliability with Musa-Okumoto intensity function*, MSc thesis, Egerton University.",
    finding: "Its predictions count failures that had not yet happened, its 90% limits are 10% limits, and its posterior \
              under 1/(αβ) is improper.",
};

/// The printed estimate of β, which every prediction takes as known.
const BETA: f64 = 0.008_282_448;
/// The shape and the rate of the gamma priors, for α and for β alike.
const GAMMA: (f64, f64) = (2.0, 0.5);

pub fn sections(effort: Effort, progress: Progress<'_>) -> Result<Vec<Section>> {
    let data = xie()?;
    let mut sections = vec![sums()?, fit::estimates(&data)?, fit::tests(&data)?];
    sections.extend(predictions::sections(&data)?);
    sections.extend([
        coverage::section(&data, effort, progress)?,
        formulas(&data)?,
    ]);
    Ok(sections)
}

/// The gamma prior for α, and the reference prior for β.
fn gamma_for_alpha() -> Prior {
    Prior::default().gamma("alpha", GAMMA.0, GAMMA.1)
}

fn with_gamma_priors(data: &Failures) -> Result<Posterior> {
    Ok(Posterior::new(
        MusaOkumoto,
        data,
        gamma_for_alpha().gamma("beta", GAMMA.0, GAMMA.1),
    )?)
}

fn sums() -> Result<Section> {
    let mut section = Section::new(
        "Table 4.1",
        "The printed gaps, added up. The 23rd sum is mistyped, and the later ones are right. The thesis computes with the \
         mistyped time, so `fixtures/xie.csv` and the rest of this page keep it.",
    );
    let added = Failures::from_gaps(printed::TABLE_4_1.map(|(gap, _)| gap))?;
    for (number, ((_, printed), &ours)) in (1..).zip(printed::TABLE_4_1.iter().zip(times(&added))) {
        section.add(Number::new(
            "Table 4.1",
            &format!("time of failure {number}"),
            printed,
            ours,
        ));
    }
    Ok(section)
}

fn formulas(data: &Failures) -> Result<Section> {
    let mut section = Section::new(
        "Formulas",
        "These take the 17 failures up to T = 180, and give γ₅ for (180, 250]. The coefficient of (33) and (41) should be \
         C(j − 1, n − 1). The second case of (72), and (81), lack the factor ln((1 + βτ)/(1 + βT))^(j − n). The mistakes \
         in (88), (95) and (122) are among the slips above.",
    );
    let early = data.through(180.0)?;
    let paper = Cheruiyot {
        t: times(&early),
        end: early.end(),
        alpha_prior: (0.0, 0.0),
    };
    section.add(Row::formula(
        "(33), (41)",
        "γ₅, β known",
        paper.count_with_misprinted_coefficient(BETA, 250.0, 5),
        with_known_beta(MusaOkumoto, &early, BETA)?
            .count_until(250.0)?
            .cdf(5)?,
    ));
    let paper = Cheruiyot {
        alpha_prior: GAMMA,
        ..paper
    };
    section.add(Row::formula(
        "(72), (81)",
        "γ₅, gamma priors",
        paper.over_beta(GAMMA, |beta| {
            paper.count_with_missing_factor(beta, 250.0, 5)
        }),
        with_gamma_priors(&early)?.count_until(250.0)?.cdf(5)?,
    ));
    Ok(section)
}
