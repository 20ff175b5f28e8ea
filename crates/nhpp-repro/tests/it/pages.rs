//! What is published: every table and row.
//!
//! Cheruiyot's and Singh's simulations take half a minute, so they run whole only as [`studies`] says.
//! The tests that need their figures are ignored otherwise.
//!
//! The counts of verdicts are written out here as well, so that accepting a snapshot cannot change one.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use nhpp_repro::{Effort, File, Page, Paper, Tally, index, summary, total};
use textwrap::core::display_width;

use crate::studies;

/// The studies are the slow part, so all tests share one run.
static PAGES: LazyLock<[Page; 5]> = LazyLock::new(|| {
    let effort = if studies::are_whole() {
        Effort::Whole
    } else {
        Effort::Quick
    };
    Paper::ALL.map(|paper| reproduce(paper, effort))
});

fn whole_pages() -> &'static [Page] {
    assert!(studies::are_whole(), "set NHPP_STUDIES=whole");
    &*PAGES
}

/// Whether a file has figures from a simulation study.
fn is_simulated(file: &File) -> bool {
    let names = ["singh", "cheruiyot.md", "cheruiyot-table-4-2", "README"];
    names.iter().any(|name| file.name.starts_with(name))
}

fn assert_snapshots(pages: &[Page], simulated: bool) {
    for file in pages.iter().flat_map(Page::files).chain([index(pages)]) {
        if !file.name.ends_with(".svg") && is_simulated(&file) == simulated {
            insta::assert_snapshot!(file.name.replace('.', "-"), file.text);
        }
    }
}

/// Also checks that the progress reported adds up to the number of logs announced.
fn reproduce(paper: Paper, effort: Effort) -> Page {
    let logs = AtomicUsize::new(0);
    let page = paper.reproduce(effort, &|done| _ = logs.fetch_add(done, Ordering::Relaxed));
    assert_eq!(logs.into_inner(), paper.simulated_logs(effort));
    page.unwrap()
}

#[test]
fn the_pages_and_their_csv_files() {
    assert_snapshots(&*PAGES, false);
}

#[test]
#[ignore = "needs the whole studies; .ci/run runs it"]
fn the_pages_and_csv_files_of_the_simulations() {
    assert_snapshots(whole_pages(), true);
}

#[test]
#[ignore = "needs the whole studies; .ci/run runs it"]
fn the_terminal() {
    let tables: String = whole_pages().iter().map(Page::published).collect();
    insta::assert_snapshot!("terminal", tables + &summary(&*PAGES));
}

#[test]
fn the_terminal_needs_only_100_columns_even_for_the_audit() {
    let audits: String = PAGES.iter().map(Page::tables).collect();
    for line in (audits + &summary(&*PAGES)).lines() {
        assert!(display_width(line) <= 100, "{line}");
    }
}

#[test]
#[ignore = "needs the whole studies; .ci/run runs it"]
fn the_counts_of_verdicts() {
    let summary = summary(whole_pages());
    let counts = |name: &str| -> Vec<usize> {
        let line = summary
            .lines()
            .find(|line| line.starts_with(&format!("| {name}")));
        let cells = line.unwrap().split('|');
        cells.filter_map(|cell| cell.trim().parse().ok()).collect()
    };
    // Tian, Akuno, Cheruiyot, Chapter IV and Singh; all their results; running sums; our own examples.
    assert_eq!(counts("reproduced"), [34, 1, 1, 8, 0, 44, 44, 8]);
    assert_eq!(counts("within tolerance"), [9, 0, 4, 9, 0, 22, 0, 0]);
    assert_eq!(counts("holds once"), [0, 0, 0, 0, 12, 12, 0, 0]);
    assert_eq!(counts("named slip"), [0, 3, 44, 3, 0, 50, 2, 0]);
    assert_eq!(counts("misprinted"), [0, 0, 2, 0, 0, 2, 0, 13]);
    assert_eq!(counts("cannot be"), [0, 0, 20, 0, 3, 23, 0, 0]);
    assert_eq!(counts("unexplained"), [1, 2, 9, 1, 0, 13, 0, 0]);
    assert_eq!(counts("all rows"), [44, 6, 80, 21, 15, 166, 46, 21]);
    assert_eq!(total(&*PAGES), Tally([96, 22, 52, 63]));
}

#[test]
fn the_first_tables_have_every_printed_value_that_differs() {
    for page in &*PAGES {
        let markdown = &page.files()[0].text;
        let (front, audit) = markdown.split_once("\n## Audit\n").unwrap();
        let (mut is_printed, mut differing) = (false, 0);
        for line in audit.lines().filter(|line| line.starts_with("| ")) {
            let cells: Vec<&str> = line.trim_matches('|').split('|').map(str::trim).collect();
            if cells.last() == Some(&"verdict") {
                is_printed = cells[2] == "printed";
            } else if is_printed
                && ["§", "Table"]
                    .iter()
                    .any(|place| cells[0].starts_with(place))
            {
                let differs = !cells[cells.len() - 1].starts_with("reproduced");
                assert!(!differs || front.contains(cells[2]), "{line}");
                differing += usize::from(differs);
            }
        }
        assert!(differing > 0, "{:?}", page.paper());
    }
}

#[test]
fn a_misprint_is_only_ever_laid_to_our_copy() {
    for file in PAGES.iter().flat_map(Page::files).chain([index(&*PAGES)]) {
        for line in file.text.lines() {
            let blames = line.contains("misprint") || line.contains("mistyped");
            assert!(
                !blames || line.contains("our copy"),
                "{}: {line}",
                file.name
            );
        }
    }
}

#[test]
fn the_readme_repeats_the_headline() {
    let index = include_str!("../../../../docs/reproduction/README.md");
    let headline = index
        .lines()
        .find(|line| line.starts_with("Of their"))
        .unwrap();
    let readme: Vec<&str> = include_str!("../../../../README.md")
        .split_whitespace()
        .collect();
    assert!(
        readme.join(" ").contains(headline),
        "README.md should say: {headline}"
    );
}

#[test]
fn a_study_of_any_size_has_every_row() {
    assert_eq!(
        PAGES.each_ref().map(|page| page.tally().rows()),
        [46, 9, 112, 45, 21]
    );
}
