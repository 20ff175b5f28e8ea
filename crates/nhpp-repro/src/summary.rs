//! The verdicts of several pages, counted.

use crate::Page;
use crate::document::Document;
use crate::verdict::{Counts, Kind, Verdict};

fn count(pages: &[Page], kind: Kind) -> Counts {
    let rows = pages.iter().flat_map(Page::rows);
    rows.filter(|row| row.kind == kind)
        .map(|row| row.verdict)
        .collect()
}

/// Writes a table with a line for each verdict. It has a column for each paper's results, and
/// columns apart for the running sums and for our own examples.
pub fn write_counts(document: &mut Document, pages: &[Page]) {
    let mut counts = Vec::new();
    if pages.len() > 1 {
        let results = |page| count(std::slice::from_ref(page), Kind::Result);
        counts.extend(
            pages
                .iter()
                .map(|page| (page.paper.short_title(), results(page))),
        );
    }
    counts.extend([
        ("**all results**", count(pages, Kind::Result)),
        ("running sums", count(pages, Kind::Sum)),
        ("our own examples", count(pages, Kind::Example)),
    ]);
    counts.retain(|(_, counts)| counts.rows() > 0);
    let line = |name: String, cell: &dyn Fn(&str, &Counts) -> String| {
        let cells = counts.iter().map(|(column, counts)| cell(column, counts));
        [name].into_iter().chain(cells).collect()
    };
    let mut lines = vec![line("verdict".into(), &|column, _| column.into())];
    lines.extend(Verdict::ALL.map(|verdict| {
        line(verdict.to_string(), &|_, counts| {
            counts.0[verdict as usize].to_string()
        })
    }));
    lines.push(line("all rows".into(), &|_, counts| {
        counts.rows().to_string()
    }));
    document.table(lines);
}

/// What the columns of that table are.
pub const KINDS: &str = "Results are the numbers that the papers compute, and their claims about them. Counted apart are the \
    running sums of their input, and the formulas and general claims that we tried on examples of our own.";

/// The verdicts on the results, in a sentence. The project's README repeats it.
pub fn headline(pages: &[Page]) -> String {
    let counts = count(pages, Kind::Result);
    let [
        exact,
        near,
        corrected,
        slip,
        formula,
        unchecked,
        unexplained,
    ] = counts.0;
    format!(
        "Of their {} results, {exact} are reproduced, and {near} more are within the paper's solver tolerance or Monte \
         Carlo error. Another {corrected} hold only once the paper's formulas are corrected. We trace {slip} to a named slip \
         and {formula} to a formula misprinted in our copy; {unchecked} cannot be checked from what is published, and we \
         leave {unexplained} unexplained.",
        counts.rows()
    )
}

/// For a terminal: how many rows of `pages` have each verdict.
pub fn summary(pages: &[Page]) -> String {
    let mut document = Document::default();
    document.heading(1, "Summary");
    write_counts(&mut document, pages);
    document.paragraph(KINDS);
    document.terminal()
}
