//! From bytes to rows of cells. Nothing here knows what a column means.

mod decode;
pub(crate) mod delimited;
mod grid;
mod json;
mod package;
mod row;
mod rows;
mod unwind;
mod workbook;

use std::borrow::Cow;

use crate::telling::*;
use crate::{Format, Options, Reading};
pub(crate) use grid::{Flaw, Grid};
pub(crate) use row::{Cell, LIST_SEPARATOR, Row, trimmed};
pub(crate) use rows::{LogTest, Rows};
pub(crate) use workbook::UNCOMPUTED;

pub(crate) enum Source<'a> {
    Text(Cow<'a, str>),
    Grid(Grid),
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
