//! The first page of `docs/reproduction/`.

use crate::document::{Document, headed};
use crate::summary::{KINDS, headline, write_counts};
use crate::verdict::Verdict;
use crate::{File, Page};

const COMMANDS: &str = "```sh
cargo xtask reproduce            # print the papers' tables and a summary, and rewrite this folder
cargo xtask reproduce tian       # one paper: tian, akuno, cheruiyot, chapter-4 or singh
cargo xtask reproduce --audit    # also print every row, with its tolerance and the slip repeated
cargo xtask reproduce --check    # write nothing, and fail if this folder is out of date
cargo test -p nhpp-repro         # snapshots, and the papers' formulas as oracles
NHPP_STUDIES=whole cargo test -p nhpp-repro -- --include-ignored    # with the simulations' snapshots too
```";

/// The page that counts the verdicts of `pages`, says how they are decided, and shows how to use each
/// paper's methods.
pub fn index(pages: &[Page]) -> File {
    let mut document = Document::default();
    write_findings(&mut document, pages);
    write_rules(&mut document);

    document.heading(2, "Using a paper's method on your own data");
    document.paragraph(
        "Each line gives the library call and the `nhpp` command for one method, and the value that both give on the \
         log named. Put your own log in its place. The [command's reference](../command-line.md) explains the options.",
    );
    for page in pages {
        document.heading(3, page.paper.short_title());
        page.methods.write(&mut document);
    }

    document.heading(2, "Regenerating these pages");
    document.markdown_only(COMMANDS);
    document.paragraph(
        "Simulations are seeded, and give the same result on any number of threads. `--check` lets a decimal differ by \
         one in its last digit, since platforms differ in the last bits of exp and ln. Counts and verdicts have to be equal.",
    );
    File {
        name: "README.md".into(),
        text: document.markdown(),
    }
}

fn write_findings(document: &mut Document, pages: &[Page]) {
    document.heading(1, "The five papers, recomputed");
    document.paragraph(
        "nhpp implements the methods of five papers. Each paper's page begins with its results and tables, computed by the \
         libraries from the logs in [fixtures/](../../fixtures/README.md), with the printed value beside ours wherever \
         they differ. An audit of every row follows. Where we can show why a number differs, `nhpp-repro` repeats that step.",
    );
    let finding = |Page { paper, .. }: &Page| {
        format!(
            "- **[{}]({}).** {}",
            paper.title(),
            paper.file_name(),
            paper.finding()
        )
    };
    document.markdown_only(pages.iter().map(finding).collect::<Vec<_>>().join("\n"));
    document.paragraph(headline(pages));
    write_counts(document, pages);
    document.paragraph(format!(
        "{KINDS} One cause can account for many results: a list of 16 probabilities is 16 rows."
    ));
}

fn write_rules(document: &mut Document) {
    document.heading(2, "Verdicts");
    document.paragraph("A row gets the first verdict that applies. In the papers' tables, a cell that is not reproduced has its mark.");
    let line = |verdict: Verdict| {
        vec![
            verdict.to_string(),
            verdict.mark().unwrap_or("").into(),
            verdict.rule(),
        ]
    };
    document.table(headed(&["verdict", "mark", "rule"], Verdict::ALL.map(line)));
    document.paragraph(
        "Most of the papers' formulas are right and have no row: the tests in `crates/nhpp-repro/tests/it/oracles/` hold \
         the libraries to them. Our copies of the papers are machine-read, and that of Chapter IV is badly garbled, so \
         what is misprinted or mistyped in our copy may be right in the original. Those copies lack the figures, which are drawn here from their captions and our values.",
    );
}
