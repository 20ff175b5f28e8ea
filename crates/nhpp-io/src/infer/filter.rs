//! Which rows pass the filters.

use crate::options::Filter;
use crate::profile::Column;
use crate::source::LIST_SEPARATOR;
use crate::table::Sheet;
use crate::telling::*;
use crate::value::{folded, number};
use crate::{Options, Reading};

/// Each column that is filtered, whether each row passes, and whether the filter names the rows to keep.
pub(super) fn tests(
    sheet: &Sheet,
    options: &Options,
    reading: &mut Reading,
) -> Result<Vec<(Column, Vec<bool>, bool)>> {
    let mut tests: Vec<(Column, Vec<bool>, bool)> = Vec::new();
    for filter in &options.filters {
        let (positions, keep) = (sheet.find(&filter.column), filter.keep);
        if tests
            .iter()
            .any(|test| test.0.positions == positions && test.2 == keep)
        {
            continue;
        }
        let (column, name) = (
            sheet.named(&filter.column, Some(WHERE))?,
            quoted(&filter.column),
        );
        let is_alike = |own: &&Filter| own.keep == keep && sheet.find(&own.column) == positions;
        let (mut found, mut absent, mut wanted) =
            (vec![false; column.labels().len()], Vec::new(), 0);
        for own in options.filters.iter().filter(is_alike) {
            let (value, mut occurs) = (folded(&own.value), false);
            for (found, _) in found
                .iter_mut()
                .zip(column.values())
                .filter(|cell| matches(cell.1, &value))
            {
                (*found, occurs) = (true, true);
            }
            absent.extend((!occurs).then_some(&own.value));
            wanted += 1;
        }
        if keep && absent.len() == wanted {
            let mut seen = std::collections::HashSet::new();
            let values = column
                .values()
                .flat_map(items)
                .filter(|&item| seen.insert(item));
            let (absent, values) = (listed(absent, 5), listed(values.take(12), 12));
            refuse!("{WHERE}: no row has {absent} in {name}; its values include {values}");
        }
        for value in absent {
            reading.note(format!(
                "No row has {} in {name}, which {WHERE} asks about.",
                quoted(value)
            ));
        }
        let passed = column
            .labels()
            .ids
            .iter()
            .map(|&id| found[id as usize] == keep)
            .collect();
        tests.push((column, passed, keep));
    }
    Ok(tests)
}

/// The items of a list in a cell, each followed by its labels if it has several.
fn items(cell: &str) -> impl Iterator<Item = &str> {
    let with_parts =
        |item| std::iter::once(item).chain(parts(item).filter(move |&part| part != item));
    cell.split(LIST_SEPARATOR).flat_map(with_parts)
}

/// Whether a cell has a value, which is folded.
fn matches(cell: &str, value: &str) -> bool {
    items(cell).map(folded).any(|own| {
        // A whole number may have been saved as 1.0; the versions 1.1 and 1.10 differ.
        let whole = value.parse::<i64>().ok().map(|whole| whole as f64);
        let is_same_whole =
            whole.is_some_and(|whole| whole.abs() < 1e15 && own.parse() == Ok(whole));
        own == value || is_same_whole || (value.is_empty() && own == "null")
    })
}

/// The labels in a cell such as `bug, ui`. The comma of `1,5` separates nothing.
pub(crate) fn parts(text: &str) -> impl Iterator<Item = &str> {
    const MARKS: [char; 4] = [',', ';', '|', LIST_SEPARATOR];
    let is_list = text.contains(MARKS) && !number::is_number(text);
    // pandas writes a list as ['bug', 'ui'], and psql as {bug,ui}.
    let parts = text.split(move |c| is_list && MARKS.contains(&c));
    parts
        .map(|part| part.trim_matches([' ', '[', ']', '{', '}', '\'', '"']))
        .filter(|part| !part.is_empty())
}
