//! The first page of `docs/reproduction/`.

use crate::page::{GENERATED, table};
use crate::row::STANDARD_ERRORS;
use crate::{File, Page, Tally, Verdict};

/// A Markdown table of how many rows of each page have each verdict, and the sums.
fn counts(pages: &[Page]) -> String {
    let line = |name: String, tally: Tally| {
        let counts = [tally.rows()].into_iter().chain(tally.0);
        [name]
            .into_iter()
            .chain(counts.map(|count| count.to_string()))
            .collect()
    };
    let mut heading = vec!["paper".into(), "rows".into()];
    heading.extend(Verdict::ALL.map(|verdict| verdict.to_string()));
    let mut lines = vec![heading];
    lines.extend(pages.iter().map(|page| {
        let link = format!("[{}]({})", page.paper.title(), page.paper.file_name());
        line(link, page.tally())
    }));
    lines.push(line("all".into(), total(pages)));
    table(&lines)
}

/// The verdicts of all `pages` together.
pub fn total(pages: &[Page]) -> Tally {
    Tally(std::array::from_fn(|verdict| {
        pages.iter().map(|page| page.tally().0[verdict]).sum()
    }))
}

/// The page that counts the verdicts of `pages` and says how they are decided.
pub fn index(pages: &[Page]) -> File {
    let findings: String = pages
        .iter()
        .map(|page| format!("- **{}.** {}\n", page.paper.title(), page.paper.finding()))
        .collect();
    let text = format!(
        "{GENERATED}

# The five papers, recomputed

Every numeric example and table of the papers that nhpp implements, beside what the libraries compute from the logs in
[fixtures/](../../fixtures/README.md). Many printed numbers are wrong. The libraries give the right ones, and where the
mistake is known, `nhpp-repro` repeats it to show that it gives the printed digits.

{}
{findings}
## Verdicts

A row gets the first verdict that applies.

| verdict | rule |
|---|---|
| reproduced | Ours is within half a unit of the last printed digit. A claim in words holds as worded. A formula, evaluated as printed on an example of ours, agrees with the libraries to six digits. |
| within Monte Carlo error | The printed number comes from a simulation, and ours is within {STANDARD_ERRORS} standard errors of it, plus that half unit. |
| reproduced by a slip | Ours differs, and repeating a named mistake gives the printed number within the same tolerance. **Ours is the right value.** |
| not reproduced | None of those. A slip that was tried and fell short is still shown. |

Only the formulas that are wrong or have a limit have rows. The tests in `crates/nhpp-repro/tests/it/oracles/` hold the
libraries to the rest. We worked from machine-read copies of the papers, so a flaw in a formula may be the copy's. Those
copies lack the figures, which are drawn here from their captions and our values.

## Commands

```sh
cargo xtask reproduce            # print every table and rewrite this folder
cargo xtask reproduce tian       # one paper: tian, akuno, cheruiyot, chapter-4 or singh
cargo xtask reproduce --check    # write nothing, and fail if this folder is out of date
cargo test -p nhpp-repro         # the verdicts and the oracles, with a small part of each simulation study
```

Simulations are seeded, and give the same result on any number of threads. `--check` lets a decimal differ by one in its
last digit, since platforms differ in the last bits of exp and ln. Counts and verdicts have to be equal.
",
        counts(pages)
    );
    File {
        name: "README.md".into(),
        text,
    }
}
