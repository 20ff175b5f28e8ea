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
use crate::published::{Cell, Published};
use crate::row::{Number, Row, Slip};
use crate::section::Section;
use crate::verdict::Kind;

pub const ABOUT: About = About {
    name: "cheruiyot",
    short_title: "Cheruiyot 2019",
    title: "Cheruiyot 2019: Musa–Okumoto",
    citation: "N. Cheruiyot (2019), *Bayesian predictive analyses for non-homogeneous Poisson process in software \
               reliability with Musa-Okumoto intensity function*, MSc thesis, Egerton University.",
    finding: "Its estimates and its method for a known β hold. Its examples differ from ours because they count failures that \
              come after the time of prediction, and take the 10% point of χ² for the 90% one. For an unknown β, the \
              posterior under 1/(αβ) is improper, and the numbers rest on draws that are not given. Its coverage of 94% \
              does not follow if β is estimated in each log, as it says, and then taken as known: we get 82%.",
};

const MISTYPED_SUM: Slip = Slip::new(
    "mistyped in our copy",
    "In our copy the 23rd sum is one digit off, and the 24th goes on from the right value. The thesis computes with \
     that time, so `fixtures/xie.csv` and the rest of this page keep it.",
);

/// The printed estimate of α.
const ALPHA: f64 = 15.285_550_499;
/// The printed estimate of β, which every prediction takes as known.
const BETA: f64 = 0.008_282_448;
/// The shape and the rate of the gamma priors, for α and for β alike.
const GAMMA: (f64, f64) = (2.0, 0.5);

pub fn sections(effort: Effort, progress: Progress<'_>) -> Result<Vec<Section>> {
    let data = xie()?;
    let mut sections = vec![fit::estimates(&data)?, fit::tests(&data)?];
    sections.extend(predictions::sections(&data)?);
    sections.extend([
        coverage::section(effort, progress)?,
        formulas(&data)?,
        sums()?,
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
        "The running sums of Table 4.1",
        "The printed gaps, added up.",
    );
    let added = Failures::from_gaps(printed::TABLE_4_1.map(|(gap, _)| gap))?;
    let mut entries = Vec::new();
    for (number, ((gap, printed), &ours)) in (1..).zip(printed::TABLE_4_1.iter().zip(times(&added)))
    {
        let row = Row::from(Number::new(
            "Table 4.1",
            &format!("time of failure {number}"),
            printed,
            ours,
        ));
        let sum = section.tabulate(
            row.mistyped(&MISTYPED_SUM, &format!("{ours:.2}"))
                .of_kind(Kind::Sum),
        );
        entries.push([Cell::plain(number), Cell::plain(gap), sum]);
    }
    // The thesis sets the second half of the log beside the first.
    let (left, right) = entries.split_at(entries.len() / 2);
    let heading = ["Failure No.", "Time between", "Cumulative time"].repeat(2);
    section.published.push(Published {
        name: "cheruiyot-table-4-1".into(),
        title: "Table 4.1: time between failures",
        note: "The times between failures are the input.".into(),
        heading: heading.into_iter().map(Cell::plain).collect(),
        lines: left
            .iter()
            .zip(right)
            .map(|(left, right)| [&left[..], right].concat())
            .collect(),
    });
    Ok(section)
}

fn formulas(data: &Failures) -> Result<Section> {
    let mut section = Section::new(
        "Formulas",
        "These take the 17 failures up to T = 180, and give γ₅ for (180, 250]. In our copy, the coefficient of (33) and (41) should be \
         C(j − 1, n − 1). The second case of (72), and (81), lack the factor ln((1 + βτ)/(1 + βT))^(j − n). The faults \
         in (88), (95) and (122) are in the rows above.",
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
