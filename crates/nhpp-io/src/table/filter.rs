//! `--where`.

use super::columns::Columns;
use super::{Claim, folded};
use crate::Options;
use crate::error::{Result, listed, quoted, refuse};
use crate::options::key::*;
use crate::source::{LIST_SEPARATOR, Row};
use crate::value::number;

/// The values that are wanted, or not wanted, in the columns of one name.
struct Test {
    name: String,
    columns: Vec<usize>,
    keep: bool,
    /// Each value, folded, and whether a row has had it.
    values: Vec<(String, bool)>,
    /// Some other values that rows have had.
    seen: Vec<String>,
}

pub(super) struct Filters(Vec<Test>);

impl Filters {
    pub fn new(options: &Options, columns: &Columns<'_, '_>) -> Result<Self> {
        let mut tests: Vec<Test> = Vec::new();
        for filter in &options.filters {
            let columns = columns.named(&filter.column, Some(WHERE))?;
            let value = (folded(&filter.value), false);
            match tests
                .iter_mut()
                .find(|test| test.columns == columns && test.keep == filter.keep)
            {
                Some(test) => test.values.push(value),
                None => tests.push(Test {
                    name: filter.column.clone(),
                    columns,
                    keep: filter.keep,
                    values: vec![value],
                    seen: Vec::new(),
                }),
            }
        }
        Ok(Self(tests))
    }

    pub fn uses(&self, column: usize) -> bool {
        self.0.iter().any(|test| test.columns.contains(&column))
    }

    pub fn claim(&self, column: usize) -> Option<Claim> {
        let own = self.0.iter().filter(|test| test.columns.contains(&column));
        let keeps = own.map(|test| test.keep).max()?;
        Some(if keeps { Claim::Kept } else { Claim::Filtered })
    }

    /// The columns of each test.
    pub fn columns(&self) -> impl Iterator<Item = &[usize]> {
        self.0.iter().map(|test| &test.columns[..])
    }

    /// Whether a row passes each test.
    pub fn pass(&mut self, row: &Row<'_>) -> Vec<bool> {
        self.0
            .iter_mut()
            .map(|test| test.matches(row) == test.keep)
            .collect()
    }

    /// Refuses a filter that matched nothing, and returns a note for each value that never
    /// occurred.
    pub fn review(&self) -> Result<Vec<String>> {
        let mut notes = Vec::new();
        for test in &self.0 {
            let name = quoted(&test.name);
            let absent: Vec<&str> = test
                .values
                .iter()
                .filter(|value| !value.1)
                .map(|value| &*value.0)
                .collect();
            if test.keep && absent.len() == test.values.len() {
                refuse!(
                    None,
                    "{WHERE}: no row has {} in {name}; its values include {}",
                    listed(absent, 5),
                    listed(&test.seen, 12)
                );
            }
            notes.extend(absent.iter().map(|value| {
                format!(
                    "No row has {} in {name}, which {WHERE} asks about.",
                    quoted(value)
                )
            }));
        }
        Ok(notes)
    }
}

impl Test {
    fn matches(&mut self, row: &Row<'_>) -> bool {
        let cells = self.columns.iter().filter_map(|&column| row.cell(column));
        let mut items = cells
            .flat_map(|cell| cell.text.split(LIST_SEPARATOR))
            .peekable();
        let blank = items.peek().is_none().then_some("");
        let mut found = false;
        let with_parts =
            |item| std::iter::once(item).chain(parts(item).filter(move |&part| part != item));
        for item in items.chain(blank).flat_map(with_parts) {
            let own = folded(item);
            let number = own.parse::<f64>().ok().filter(|number| number.abs() < 1e15);
            for (value, occurred) in &mut self.values {
                // A whole number may have been saved as 1.0; the versions 1.1 and 1.10 differ.
                let same_whole = number.is_some_and(|number| {
                    value
                        .parse::<i64>()
                        .is_ok_and(|whole| whole as f64 == number)
                });
                if *value == own || same_whole || (value.is_empty() && own == "null") {
                    (found, *occurred) = (true, true);
                }
            }
            if self.seen.len() < 12 && !self.seen.iter().any(|seen| seen == item) {
                self.seen.push(item.to_owned());
            }
        }
        found
    }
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
