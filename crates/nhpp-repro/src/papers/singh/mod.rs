//! Singh, Kale and Singh: Bayes estimators for the binomial Rayleigh model.

mod grid;

use nhpp_assess::{Estimate, RiskComparison};
use nhpp_bayes::{Posterior, Prior};
use nhpp_models::{BinomialRayleigh, Process};
use nhpp_report::plot::{Axis, Plot, Series};
use nhpp_sim::{Simulator, Stream};
use statrs::statistics::{Data, OrderStatistics};

use self::grid::{Cell, Setting};
use super::{About, Effort, Progress, finite};
use crate::Result;
use crate::formulas::singh::Singh;
use crate::number::{show, significant};
use crate::page::Section;
use crate::row::{Row, STANDARD_ERRORS, Slip, Verdict};

pub const ABOUT: About = About {
    name: "singh",
    title: "Singh, Kale and Singh 2024: binomial Rayleigh",
    citation: "R. Singh, K. R. Kale and P. Singh (2024), “Bayes estimators for the parameters of binomial type Rayleigh \
               class software reliability model using non-informative and inverted gamma prior”.",
    finding: "Its posterior does not follow from its likelihood, and Bayes is not better everywhere under either that \
              posterior or the true one.",
};

const POSTERIOR: Slip = Slip {
    name: "its posterior",
    account: "The exponent of the posterior (5.1) is linear in 1/η₁, where the likelihood's is quadratic. We take the \
              means of (5.1), with T = Σtᵢ² as in (3.1).",
};

/// Each row of Table T-1, whether it claims η̂₁ only for η₁ > 1, and the number of its graph.
const TABLE: [(Setting, bool, Option<u32>); 7] = [
    (
        Setting {
            end: 4,
            alpha: 10,
            beta: 5,
        },
        false,
        Some(1),
    ),
    (
        Setting {
            end: 6,
            alpha: 10,
            beta: 5,
        },
        false,
        Some(2),
    ),
    (
        Setting {
            end: 8,
            alpha: 10,
            beta: 5,
        },
        false,
        Some(3),
    ),
    (
        Setting {
            end: 6,
            alpha: 1,
            beta: 5,
        },
        true,
        None,
    ),
    (
        Setting {
            end: 6,
            alpha: 20,
            beta: 5,
        },
        false,
        Some(4),
    ),
    (
        Setting {
            end: 6,
            alpha: 10,
            beta: 10,
        },
        false,
        Some(5),
    ),
    (
        Setting {
            end: 6,
            alpha: 10,
            beta: 15,
        },
        true,
        Some(6),
    ),
];
const PARAMETERS: [&str; 2] = ["η₀", "η₁"];

impl std::fmt::Display for Setting {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "tₑ = {}, α = {}, β = {}",
            self.end, self.alpha, self.beta
        )
    }
}

pub fn simulated_logs(effort: Effort) -> usize {
    TABLE.len() * grid::logs_per_setting(effort)
}

pub fn sections(effort: Effort, progress: Progress<'_>) -> Result<Vec<Section>> {
    let grids = grid::run(&TABLE.map(|(setting, ..)| setting), effort, progress)?;
    Ok(vec![
        formulas()?,
        claims(&grids),
        efficiencies(&grids),
        graphs(&grids),
    ])
}

fn formulas() -> Result<Section> {
    let mut section = Section::new(
        "The estimators",
        "The paper prints no log, so this is one of ours, from η₀ = 35 and η₁ = 4 to tₑ = 6, with α = 10 and β = 5. \
         (5.1) to (5.5) do not follow from (3.1) and (4.1). The printed column has the means of (5.2) and (5.3), \
         which (5.4) and (5.5) are meant to be. The library integrates the true posterior.",
    );
    let truth = Process::new(BinomialRayleigh, [("eta0", 35.0), ("eta1", 4.0)])?;
    let data = Simulator::new(&truth).until(6.0, &mut Stream::new(2024, 0))?;
    let posterior = Posterior::new(
        BinomialRayleigh,
        &data,
        Prior::default().inverse_gamma("eta1", 10.0, 5.0),
    )?;
    let misprinted = Singh::new(&data).posterior_means_as_misprinted(10.0, 5.0);
    for (i, (place, name)) in [("(5.2), (5.4)", "eta0"), ("(5.3), (5.5)", "eta1")]
        .into_iter()
        .enumerate()
    {
        let quantity = format!(
            "posterior mean of {}, from {} failures",
            PARAMETERS[i],
            data.count()
        );
        section.add(Row::formula(
            place,
            &quantity,
            misprinted[i],
            finite(posterior.parameter(name)?.mean())?,
        ));
    }
    Ok(section)
}

/// How an estimator fared in the cells of a claim.
struct Record {
    cells: usize,
    better: usize,
    /// Cells where it is worse by more than the Monte Carlo error.
    worse: usize,
    least: f64,
}

impl Record {
    /// `None` if the estimator does not exist.
    fn of<'a>(comparisons: impl Iterator<Item = &'a RiskComparison>) -> Option<Self> {
        let ratios: Vec<Estimate> = comparisons
            .map(|each| each.efficiency)
            .collect::<Option<_>>()?;
        let is_worse =
            |ratio: &&Estimate| ratio.value + STANDARD_ERRORS * ratio.standard_error < 1.0;
        Some(Self {
            cells: ratios.len(),
            better: ratios.iter().filter(|ratio| ratio.value > 1.0).count(),
            worse: ratios.iter().filter(is_worse).count(),
            least: ratios
                .iter()
                .map(|ratio| ratio.value)
                .fold(f64::INFINITY, f64::min),
        })
    }
}

fn claims(grids: &[Vec<Cell>]) -> Section {
    let mut section = Section::new(
        "Table T-1",
        "For each setting there are 100 cells, η₀ = 30, 31, …, 39 by η₁ = 1, 1.5, …, 5.5, of 1,000 logs each (our copy's \
         “103” is 10³). The risk efficiency RE is the mean squared error of maximum likelihood over that of Bayes, on the \
         logs that have a maximum-likelihood estimate. A cell is *better* if RE > 1, and *worse* if RE is below 1 by more \
         than three standard errors. A claim is reproduced if all its cells are better, and within Monte Carlo error if \
         none is worse. The true posterior of η₀ falls as η₀^(−1 − α/2), so η₀ has a mean only for α > 2, and η₁ only for α > 1.",
    );
    let words = |record: &Option<Record>| match record {
        Some(Record {
            better,
            worse,
            least,
            ..
        }) => format!("{better} better, {worse} worse; least RE {}", show(*least)),
        None => "the mean is infinite".into(),
    };
    let holds = |record: &Option<Record>| record.as_ref().is_some_and(|record| record.worse == 0);
    for ((setting, above_one, _), grid) in TABLE.iter().zip(grids) {
        for (i, parameter) in PARAMETERS.into_iter().enumerate() {
            let is_limited = *above_one && i == 1;
            let cells = || grid.iter().filter(|cell| !is_limited || cell.eta1 > 1.0);
            let ours = Record::of(cells().map(|cell| &cell.ours[i]));
            let slipped = Record::of(cells().map(|cell| &cell.misprinted[i]));
            let always = ours
                .as_ref()
                .is_some_and(|record| record.better == record.cells);
            section.add(Row {
                place: "Table T-1".into(),
                quantity: format!("{parameter}; {setting}"),
                printed: format!(
                    "all {} better{}",
                    cells().count(),
                    if is_limited { " (η₁ > 1)" } else { "" }
                ),
                ours: words(&ours),
                slip: Some((&POSTERIOR, words(&slipped))),
                tolerance: "simulated".into(),
                verdict: Verdict::first(always, holds(&ours), holds(&slipped)),
            });
        }
    }
    section
}

fn efficiencies(grids: &[Vec<Cell>]) -> Section {
    let mut section = Section::new(
        "Where Bayes wins",
        "The true posterior's means. Each line sums up ten values of η₀ by the cell with the median RE, with its standard \
         error. Where logs with no maximum-likelihood estimate are common, so are huge estimates: one log then makes up \
         most of that risk, and RE says little more than that it is large. The share of logs on which Bayes is nearer \
         the truth does not suffer from that, and is often below a half even where RE is large. Where every fault is \
         found, maximum likelihood has η₀ exactly and RE is 0.",
    );
    let percent = |shares: Vec<f64>| format!("{:.1}%", 100.0 * Data::new(shares).median());
    let mut lines = Vec::new();
    for ((setting, ..), grid) in TABLE
        .iter()
        .zip(grids)
        .filter(|((.., graph), _)| graph.is_some())
    {
        // Every third value of η₁: the graphs have the rest.
        let rows = grid
            .chunk_by(|a, b| a.eta1 == b.eta1)
            .filter(|cells| (cells[0].eta1 - 1.0) % 1.5 == 0.0);
        for cells in rows {
            let no_estimate = percent(cells.iter().map(|cell| cell.no_estimate).collect());
            let mut line = vec![setting.to_string(), cells[0].eta1.to_string(), no_estimate];
            for i in 0..PARAMETERS.len() {
                let mut ratios: Vec<Estimate> = cells
                    .iter()
                    .filter_map(|cell| cell.ours[i].efficiency)
                    .collect();
                ratios.sort_by(|a, b| a.value.total_cmp(&b.value));
                line.push(
                    ratios
                        .get(ratios.len() / 2)
                        .map_or("none".into(), with_error),
                );
                line.push(percent(
                    cells
                        .iter()
                        .filter_map(|cell| Some(cell.ours[i].rival_closer?.value))
                        .collect(),
                ));
            }
            lines.push(line);
        }
    }
    section.table(
        &[
            "setting",
            "η₁",
            "no MLE",
            "RE for η₀",
            "Bayes nearer",
            "RE for η₁",
            "Bayes nearer",
        ],
        lines,
    );
    section
}

fn with_error(ratio: &Estimate) -> String {
    let short = |value: f64, digits: usize| match value {
        ..100.0 => significant(value, digits),
        _ => format!("{value:.1e}"),
    };
    format!(
        "{} ± {}",
        short(ratio.value, 3),
        short(ratio.standard_error, 2)
    )
}

fn graphs(grids: &[Vec<Cell>]) -> Section {
    let mut section = Section::new(
        "Graphs",
        "RE against η₁ under the true posterior, with η₀ rising from 30 to 39 across each cluster of dots. Above the \
         dashed line Bayes is better. An RE below 0.01, such as 0, is drawn at 0.01. Our copy has the \
         captions of G-1 to G-3 only. For G-4 to G-6 we take the other settings of Table T-1 that have means, in its order.",
    );
    let across = |cell: &Cell| cell.eta1 + 0.025 * (f64::from(cell.eta0) - 34.5);
    for ((setting, _, graph), grid) in TABLE.iter().zip(grids) {
        let Some(graph) = graph else { continue };
        let title = format!("Graph G-{graph}: {setting}");
        let mut plot = Plot::new(&title)
            .x(Axis::linear("η₁"))
            .y(Axis::log("risk efficiency"));
        for (i, parameter) in PARAMETERS.into_iter().enumerate() {
            let points = grid
                .iter()
                .filter_map(|cell| Some((across(cell), cell.ours[i].efficiency?.value.max(0.01))));
            plot = plot.series(Series::points(points).label(format!("estimates of {parameter}")));
        }
        section.figure(
            &format!("singh-g-{graph}"),
            &title,
            plot.series(Series::horizontal(1.0)).svg(),
        );
    }
    section
}
