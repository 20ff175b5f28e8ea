//! Each paper's tables, with a small part of its simulation study.
//!
//! The counts of verdicts are written out here as well, so that accepting a snapshot cannot change one.
//! A small study has wide errors, so its verdicts are kinder than those of the whole study, which
//! `cargo xtask reproduce --check` pins.

use std::sync::atomic::{AtomicUsize, Ordering};

use nhpp_repro::{Effort, Paper, Result, Tally};

fn check(paper: Paper, verdicts: [usize; 4]) -> Result<()> {
    let logs = AtomicUsize::new(0);
    let page = paper.reproduce(Effort::Quick, &|done| {
        _ = logs.fetch_add(done, Ordering::Relaxed)
    })?;
    insta::assert_snapshot!(paper.name(), page.tables());
    assert_eq!(page.tally(), Tally(verdicts));
    assert_eq!(logs.into_inner(), paper.simulated_logs(Effort::Quick));
    Ok(())
}

#[test]
fn tian() -> Result<()> {
    check(Paper::Tian, [34, 8, 3, 1])
}

#[test]
fn akuno() -> Result<()> {
    check(Paper::Akuno, [2, 0, 0, 7])
}

#[test]
fn cheruiyot() -> Result<()> {
    check(Paper::Cheruiyot, [30, 6, 48, 27])
}

#[test]
fn chapter_4() -> Result<()> {
    check(Paper::Chapter4, [27, 0, 2, 14])
}

#[test]
fn singh() -> Result<()> {
    check(Paper::Singh, [1, 5, 0, 10])
}
