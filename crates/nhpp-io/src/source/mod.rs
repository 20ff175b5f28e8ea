//! From bytes to rows of cells. Nothing here knows what a column means.

mod decode;
pub(crate) mod delimited;
mod grid;
mod json;
mod package;
mod unwind;
mod workbook;

use std::borrow::Cow;
use std::ops::ControlFlow;

use crate::telling::*;
use crate::{Format, Options, Reading};
pub(crate) use grid::{Flaw, Grid};
pub(crate) use workbook::UNCOMPUTED;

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

/// Tells whether the first rows of a sheet show a log, and not only notes.
pub(crate) type LogTest = fn(&[Row<'_>], &Options) -> bool;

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

pub(crate) enum Source<'a> {
    Text(Cow<'a, str>),
    Grid(Grid),
}

/// A way to go through the rows of a source.
#[derive(Clone, Copy)]
pub(crate) enum Rows<'a> {
    Text(&'a str, delimited::Split),
    Grid(&'a Grid),
}

impl<'a> Rows<'a> {
    pub fn visit(self, each: impl FnMut(&Row<'a>) -> Result<ControlFlow<()>>) -> Result<()> {
        match self {
            Self::Text(text, split) => delimited::visit(text, split, each),
            Self::Grid(grid) => grid.visit(each),
        }
    }

    /// The first rows that are not comments, as far as they can be read.
    pub fn sample(self) -> Vec<Row<'a>> {
        const ROWS: usize = 200;
        let mut sample = Vec::new();
        // A fault is reported by the full pass, if this way of splitting is chosen.
        let _ = self.visit(|row| {
            if !row.comment {
                sample.push(row.clone());
            }
            Ok(match sample.len() {
                ROWS => ControlFlow::Break(()),
                _ => ControlFlow::Continue(()),
            })
        });
        sample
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

/// Tells the format from the content, and opens it.
pub(crate) fn open<'a>(
    bytes: &'a [u8],
    options: &Options,
    holds_a_log: LogTest,
    reading: &mut Reading,
) -> Result<Source<'a>> {
    const UNREAD: [(&[u8], &str); 5] = [
        (b"\x1f\x8b", "compressed with gzip; unpack it first"),
        (b"%PDF-", "a PDF; export the table as CSV or xlsx"),
        (b"PAR1", "a Parquet table; export it as CSV"),
        (b"SQLite format", "a database; export the table as CSV"),
        (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
    ];
    if let Some((_, kind)) = UNREAD.iter().find(|(mark, _)| bytes.starts_with(mark)) {
        refuse!("the file is {kind}");
    }
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(workbook::XLS) {
        return workbook::open(bytes, options, holds_a_log, reading).map(Source::Grid);
    }
    let text = decode::text(bytes, options.encoding.as_deref(), reading)?;
    if let Some(json) = json::body(&text) {
        reading.format = Format::Json;
        return json::open(json, options, reading).map(Source::Grid);
    }
    let head = trimmed(&text)
        .get(..5)
        .unwrap_or_default()
        .to_ascii_lowercase();
    if ["<?xml", "<!doc", "<html", "<tabl"].contains(&head.as_str()) {
        refuse!("the file is HTML or XML; export the table as CSV, xlsx or JSON");
    }
    if let Some(sheet) = &options.sheet {
        refuse!(
            "the file is plain text and has no sheet {}; leave out {SHEET}",
            quoted(sheet)
        );
    }
    Ok(Source::Text(text))
}
