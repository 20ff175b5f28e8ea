//! §7: where the estimate of η₀ does well in a long test.

use statrs::statistics::{Data, OrderStatistics};

use super::TABLE;
use super::grid::Outcome;
use super::table::judge;
use crate::number::significant;
use crate::section::Section;

/// The longest test of the study.
const LONG: u32 = 8;

pub fn section(grids: &[Vec<Outcome>]) -> Section {
    let mut section = Section::new(
        "The claim of §7",
        "“For the large execution time tₑ, the proposed estimator η̂_B0 performs well for larger values of η₁ and smaller \
         values of η₀.” We take the longest test, tₑ = 8, and the upper half of the values of η₁ with the lower half of \
         those of η₀. We read “well” as better than the MLE in each of those 25 cells, and judge it as we do Table T-1. \
         The second table has the median RE for η₀ in each quarter of the grid. The paper's (5.4) does far better for \
         the larger η₁, as it says, but no estimator does markedly better for the smaller η₀.",
    );
    let long = TABLE
        .iter()
        .zip(grids)
        .filter(|(claim, _)| claim.setting.end == LONG);
    let grid: Vec<&Outcome> = long.flat_map(|(_, grid)| grid).collect();
    let quarter = |few_faults: bool, late: bool| -> Vec<&Outcome> {
        let is_inside =
            |cell: &&Outcome| (cell.eta0 < 35) == few_faults && (cell.eta1 > 3.0) == late;
        grid.iter().copied().filter(is_inside).collect()
    };
    let quantity = "η₀; tₑ = 8, η₁ ≥ 3.5, η₀ ≤ 34";
    section.add(judge(
        "§7",
        quantity,
        "performs well",
        &quarter(true, true),
        0,
    ));

    let mut lines = Vec::new();
    for (late, eta1) in [(true, "3.5 to 5.5"), (false, "1 to 3")] {
        for (few_faults, eta0) in [(true, "30 to 34"), (false, "35 to 39")] {
            let cells = quarter(few_faults, late);
            let median = |estimator: usize| {
                let pick =
                    |cell: &&Outcome| [cell.root, cell.printed[0], cell.printed[1]][estimator][0];
                let ratios: Vec<f64> = cells
                    .iter()
                    .filter_map(pick)
                    .map(|ratio| ratio.value)
                    .collect();
                significant(Data::new(ratios).median(), 3)
            };
            lines.push(vec![
                eta1.into(),
                eta0.into(),
                median(0),
                median(1),
                median(2),
            ]);
        }
    }
    let heading = [
        "η₁",
        "η₀",
        "corrected posterior",
        "(5.4), T = Σtᵢ²",
        "(5.4), T = Σtᵢ",
    ];
    section.table(&heading, lines);
    section
}
