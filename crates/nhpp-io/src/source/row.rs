//! A row of cells, whatever the format of its file.

use std::borrow::Cow;

/// Stands between the values of a cell that holds a JSON list.
pub(crate) const LIST_SEPARATOR: char = '\u{1f}';

/// A cell that is not blank, with its text trimmed.
#[derive(Debug, Clone)]
pub(crate) struct Cell<'a> {
    pub column: usize,
    pub text: Cow<'a, str>,
    /// The file stores it as a number, so that its point is a decimal point in any locale.
    pub typed: bool,
}

/// A row with at least one filled cell.
#[derive(Debug, Clone, Default)]
pub(crate) struct Row<'a> {
    pub line: u32,
    /// The filled cells, by column.
    pub cells: Vec<Cell<'a>>,
    /// The number of fields, blank ones included.
    pub width: usize,
    /// It is a line of text that begins with `# `.
    pub comment: bool,
    /// It is a line of text whose first field is in quotes.
    pub quoted: bool,
}

impl<'a> Row<'a> {
    pub fn cell(&self, column: usize) -> Option<&Cell<'a>> {
        let found = self.cells.binary_search_by_key(&column, |cell| cell.column);
        found.ok().map(|index| &self.cells[index])
    }

    pub fn text(&self, column: usize) -> &str {
        self.cell(column).map_or("", |cell| &cell.text)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| &*cell.text)
    }
}

/// Text without the blanks, NULs and invisible marks that exports leave around it.
pub(crate) fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
        _ => text.trim_matches(|c: char| {
            c.is_whitespace()
                || matches!(
                    c,
                    '\0' | '\u{1a}' | '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}'
                )
        }),
    }
}
