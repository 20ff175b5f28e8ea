//! From rows of cells to a sheet: finds the header, and passes over the rows that are not data.

mod clutter;
mod header;
mod preview;
mod sheet;
mod sieve;

use std::ops::ControlFlow;

pub(crate) use header::holds_a_log;
pub use preview::Preview;
pub(crate) use sheet::Sheet;

use crate::error::{Result, refuse};
use crate::profile::{Column, Role};
use crate::source::{Row, Source};
use crate::value::is_value;
use crate::vocabulary::Term;
use crate::{Options, Reading};
use header::Top;
use sieve::Sieve;

pub(crate) fn extract(
    source: &Source<'_>,
    options: &Options,
    reading: &mut Reading,
) -> Result<Sheet> {
    let top = Top::of(source, options, reading)?;
    let (rows, body) = (top.rows, &top.body);
    if body.is_empty() || (top.known == 0 && body.len() > 1 && !body.iter().any(has_digit)) {
        rows.visit(|_| Ok(ControlFlow::Continue(())))?;
        let (problem, remedy) = match (&top.header, top.known) {
            (None, _) if body.is_empty() => ("the file is empty", "it needs"),
            (_, 0) => (
                "the file holds only words, and no times, dates or counts",
                "a log needs",
            ),
            _ => ("there is a header and no data", "add"),
        };
        refuse!("{problem}; {remedy} a row for each failure, or for each interval");
    }
    let mut sheet = Sheet::headed(top.names(options, reading.format));
    // The first rows show which columns are worth keeping, and where a row of data has a value.
    let glance = |(position, column): (usize, &Column)| {
        column.with_texts(body.iter().map(|row| row.text(position)))
    };
    let glances: Vec<Column> = sheet.columns.iter().enumerate().map(glance).collect();
    let is_filled = |own: &Column| own.texts().any(|text| !text.is_empty());
    sheet.is_filled = glances.iter().map(is_filled).collect();
    if let Source::Grid(grid) = source {
        (sheet.from_1904, sheet.flaws) = (grid.from_1904, grid.flaws.clone());
    }
    let (kept, anchor) = (
        kept(&sheet, &glances, options),
        anchor(&sheet, &glances, options),
    );
    let mut sieve = Sieve::new(&top, sheet, kept, anchor, options, reading);
    rows.visit(|row| sieve.take(row).map(ControlFlow::Continue))?;
    sieve.finish()
}

fn has_digit(row: &Row<'_>) -> bool {
    row.texts()
        .any(|text| text.contains(char::is_numeric) || crate::value::period::is_label(text))
}

/// The column in which each row of data should have a value, to tell it from totals and notes.
fn anchor(sheet: &Sheet, glances: &[Column], options: &Options) -> usize {
    let told = options.time_column.iter().flat_map(|own| sheet.find(own));
    let merit = |&at: &usize| {
        let (name, holds) = (&glances[at].name, glances[at].holds());
        let rank = name.rank(Role::Time).or(name.rank(Role::Gap));
        (
            !(holds.values || holds.periods),
            !(holds.dates || holds.periods),
            rank.is_none(),
            rank,
        )
    };
    let best = (0..glances.len()).min_by_key(merit);
    told.chain(best).next().unwrap_or_default()
}

/// The columns to keep, each with the most bytes of a cell that matter. A wide export would take many
/// times the memory if it kept its descriptions and its hundreds of custom fields.
fn kept(sheet: &Sheet, glances: &[Column], options: &Options) -> Vec<(usize, usize)> {
    const TELLING: [Term; 7] = [
        Term::Result,
        Term::Kind,
        Term::List,
        Term::Quantity,
        Term::MaybeTicket,
        Term::EndFlag,
        Term::MaybeStart,
    ];
    let mut longest = vec![0; glances.len()];
    let is_export = glances.iter().any(|own| own.name.is(Term::Tracker));
    for (at, column) in glances.iter().enumerate() {
        let (name, holds) = (&column.name, column.holds());
        let is_telling = name.names_systems()
            || Term::PullRequest.begins(&name.text)
            || Role::ALL.iter().any(|&role| name.rank(role).is_some())
            || name.has_any(&TELLING);
        let is_prose =
            column.labels().len() > 100 && column.mostly(|text| text.len() > 30 && !is_value(text));
        if is_telling || holds.dates || (!is_prose && (at < 64 || (holds.values && !is_export))) {
            // Longer text is no number, date or code, and this much is enough to name a system.
            longest[at] = 400;
        }
    }
    for wanted in options.columns() {
        let found = sheet.find_all(&wanted).unwrap_or_default();
        found.into_iter().for_each(|at| longest[at] = usize::MAX);
    }
    longest
        .into_iter()
        .enumerate()
        .filter(|own| own.1 > 0)
        .collect()
}
