//! Table T-1: the regions in which Bayes has less risk than maximum likelihood.

use super::efficiency::{Efficiency, Record};
use super::grid::{Outcome, Setting};
use super::{Claim, PARAMETERS, TABLE};
use crate::number::significant;
use crate::published::{Cell, Published};
use crate::row::Row;
use crate::section::Section;
use crate::verdict::Verdict;

const EVERYWHERE: &str = "∀ η₀ and η₁";
const ABOVE_ONE: &str = "∀ η₀ and η₁ > 1.0";
const NO_MEAN: &str = "no finite mean";

/// Picks one comparison out of a cell's outcome.
type Pick<'a> = &'a dyn Fn(&Outcome) -> Option<Efficiency>;

fn record(grid: &[Outcome], above_one: bool, pick: Pick<'_>) -> Option<Record> {
    let cells = grid.iter().filter(|cell| !above_one || cell.eta1 > 1.0);
    Record::of(cells.map(pick))
}

/// Where Bayes is better, in the table's own words if they fit.
fn region(grid: &[Outcome], pick: Pick<'_>) -> String {
    match (record(grid, false, pick), record(grid, true, pick)) {
        (Some(all), _) if all.is_always_better() => EVERYWHERE.into(),
        (_, Some(most)) if most.is_always_better() => ABOVE_ONE.into(),
        (Some(all), _) => format!("{} of {} cells", all.better, all.cells),
        (None, _) => NO_MEAN.into(),
    }
}

/// A claim that Bayes is better for parameter `i` in all of `cells`.
///
/// The paper never defines T, so its own estimator bears a claim out only if it does under both readings.
pub fn judge(place: &str, quantity: &str, claimed: &str, cells: &[&Outcome], i: usize) -> Row {
    let record = |pick: Pick<'_>| Record::of(cells.iter().map(|cell| pick(cell)));
    let corrected = record(&|cell| cell.root[i]);
    let own = [0, 1].map(|reading| record(&|cell| cell.printed[reading][i]));
    let under_both = |holds: fn(Record) -> bool| own.iter().all(|record| record.is_some_and(holds));
    let ours = corrected.map_or(
        NO_MEAN.into(),
        |Record {
             cells,
             better,
             worse,
             least,
         }| {
            format!(
                "{better} of {cells} better, {worse} worse; least RE {}",
                significant(least, 3)
            )
        },
    );
    let row = Row::claim(
        place,
        quantity,
        claimed,
        ours,
        under_both(Record::is_always_better),
    );
    Row {
        tolerance: "simulated".into(),
        ..row
    }
    .or(Verdict::WithinTolerance.when(under_both(Record::is_never_worse)))
    .or(Verdict::HoldsOnceCorrected.when(corrected.is_some_and(Record::is_never_worse)))
    .not_given("T")
}

/// The claim for parameter `i` in one row of the table.
fn entry(claim: &Claim, grid: &[Outcome], i: usize) -> Row {
    let above_one = claim.only_above_one && i == 1;
    let cells: Vec<_> = grid
        .iter()
        .filter(|cell| !above_one || cell.eta1 > 1.0)
        .collect();
    let quantity = format!("{}; {}", PARAMETERS[i], claim.setting);
    let claimed = if above_one { ABOVE_ONE } else { EVERYWHERE };
    Row {
        rounded: region(grid, &|cell| cell.root[i]),
        ..judge("Table T-1", &quantity, claimed, &cells, i)
    }
}

pub fn section(grids: &[Vec<Outcome>]) -> Section {
    let mut section = Section::new(
        "The claims of Table T-1",
        "Each setting has 100 cells, η₀ = 30, 31, …, 39 by η₁ = 1, 1.5, …, 5.5, of 1,000 logs each (our copy's “103” is \
         10³). The risk efficiency RE is the mean squared error of the paper's maximum-likelihood estimate, the root of \
         (3.2) and (3.3), over that of Bayes. That root exists just when 1 < Σtᵢ²/tₑ² < (mₑ + 1)/2. \
         The paper does not say what it did with the other logs, and we leave them out. A cell is better if RE > 1, and \
         worse if RE is below 1 by more than three standard errors.\n\n\
         The paper's estimators depend on T, which it does not define: (3.1) needs Σtᵢ², the linear exponent of (5.1) \
         suggests Σtᵢ, and neither meets its condition T < tₑ. A claim is reproduced if they make all its cells better \
         under both readings. It holds once corrected if, instead, no cell is worse with the mean of the true posterior, \
         which is (3.1) times (4.1). Ours below are with that mean.\n\n\
         The true posterior of η₀ falls as η₀^(−1 − α/2), so η₀ has a mean only for α > 2, and η₁ only for α > 1. The \
         paper's (5.1) has finite means at α = 1 too, and there the claim for η₁ follows under one reading of T and not \
         the other. Neither reading gives the claim for η₀ at α = 1, or that for η₁ at α = 20, so we cannot tell what the \
         paper computed. At α = 20 ours is worse in some cells, as that prior's mean of 5/19 is far below every true η₁.",
    );
    let (mut by_root, mut by_bounded) = (Vec::new(), Vec::new());
    for (claim, grid) in TABLE.iter().zip(grids) {
        let judged = [0, 1].map(|i| section.tabulate(entry(claim, grid, i)));
        by_root.push(line(claim.setting, judged));
        let bounded = [0, 1].map(|i| Cell::plain(region(grid, &|cell| cell.bounded[i])));
        by_bounded.push(line(claim.setting, bounded));
    }
    let heading = [
        "tₑ",
        "α",
        "β",
        "Region for efficient η̂_B0",
        "Region for efficient η̂_B1",
    ]
    .map(Cell::plain);
    section.published = vec![
        Published {
            name: "singh-table-t-1".into(),
            title: "Table T-1: where Bayes is better than the paper's MLE",
            note: "The MLE is the root of (3.2) and (3.3). Bayes is the mean of the corrected posterior, (3.1) times (4.1), and \
                   not the paper's (5.4) and (5.5). Each setting has 100 cells, or pairs of true values. For α = 1 and for \
                   β = 15, the paper claims η̂_B1 only where η₁ > 1.0."
                .into(),
            heading: heading.to_vec(),
            lines: by_root,
        },
        own_estimators(grids),
        Published {
            name: "singh-table-t-1-bounded".into(),
            title: "The corrected posterior against the library's bounded MLE",
            note: "This is not the paper's comparison. The root can put η₀ below the number of failures seen, and the \
                   library stops at that number. Its η₀ is then exact whenever every fault was found, which no estimator \
                   can beat.".into(),
            heading: heading.to_vec(),
            lines: by_bounded,
        },
    ];
    section
}

fn line<const N: usize>(Setting { end, alpha, beta }: Setting, regions: [Cell; N]) -> Vec<Cell> {
    let setting = [format!("{end}.0"), alpha.to_string(), beta.to_string()];
    setting
        .map(Cell::plain)
        .into_iter()
        .chain(regions)
        .collect()
}

/// The better cells under each reading of the paper's own estimators.
fn own_estimators(grids: &[Vec<Outcome>]) -> Published {
    let columns: [(&str, Pick<'_>); 6] = [
        ("η₀ by (5.4), T = Σtᵢ²", &|cell| cell.printed[0][0]),
        ("η₀ by (5.4), T = Σtᵢ", &|cell| cell.printed[1][0]),
        ("η₁ by (5.5), T = Σtᵢ²", &|cell| cell.printed[0][1]),
        ("η₁ by (5.5), T = Σtᵢ", &|cell| cell.printed[1][1]),
        ("η₀ by (5.1), T = Σtᵢ²", &|cell| cell.whole_sum[0]),
        ("η₀ by (5.1), T = Σtᵢ", &|cell| cell.whole_sum[1]),
    ];
    let lines = TABLE.iter().zip(grids).map(|(claim, grid)| {
        let better = |(_, pick)| {
            let record = record(grid, false, pick);
            Cell::plain(record.map_or(NO_MEAN.into(), |record| record.better.to_string()))
        };
        line(claim.setting, columns.map(better))
    });
    let heading = ["tₑ", "α", "β"]
        .into_iter()
        .chain(columns.map(|(name, _)| name));
    Published {
        name: "singh-table-t-1-own-estimators".into(),
        title: "The same with the paper's own estimators: better cells, of 100",
        note: "The paper claims all 100, or the 90 with η₁ > 1.0. It does not define T, so we try both readings. In our \
               copy the inner sum of (5.4) stops one term short of the mean under its posterior (5.1). The last two \
               columns have that mean."
            .into(),
        heading: heading.map(Cell::plain).collect(),
        lines: lines.collect(),
    }
}
