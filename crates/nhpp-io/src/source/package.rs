//! Tells which workbook a zip file is, and measures it before it is loaded.

use std::io::{BufRead, BufReader, Cursor, Read};

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::error::{Error, Result, refuse};
use crate::quote::printable;
use crate::{Format, limits};

pub(super) fn damaged(cause: impl ToString) -> Error {
    let cause = printable(&cause.to_string(), 200);
    Error::invalid(
        None,
        format!("the workbook cannot be read ({cause}); save it again as xlsx or CSV"),
    )
}

/// What a workbook says that its reader does not pass on.
#[derive(Default)]
pub(super) struct Notes {
    /// It asks to be calculated when it is opened, so the values of its formulas may never have been.
    pub is_stale: bool,
    /// The merged cells of an ods file, each with the name of its sheet.
    pub spans: Vec<(String, Dimensions)>,
}

pub(super) fn inspect(bytes: &[u8], notes: &mut Notes) -> Result<Format> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let declared = archive.decompressed_size().unwrap_or(0);
    limits::UNPACKED.check(declared.try_into().unwrap_or(u64::MAX))?;
    // A part can take more memory than its declared size, so each is unpacked once to measure it.
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let per_tag = bytes_per_tag(&part.name().map_err(damaged)?.to_ascii_lowercase());
        let mut part = BufReader::new(part);
        while let chunk @ [_, ..] = part.fill_buf().map_err(damaged)? {
            let (length, tags) = (
                chunk.len(),
                chunk.iter().filter(|&&byte| byte == b'<').count(),
            );
            unpacked += length.max(tags * per_tag) as u64;
            limits::UNPACKED.check(unpacked)?;
            part.consume(length);
        }
    }
    if let Ok(content) = archive.by_name("content.xml") {
        measure_ods(content, notes)?;
        return Ok(Format::Ods);
    }
    if let Ok(book) = archive.by_name("xl/workbook.xml") {
        let book = std::io::read_to_string(book).unwrap_or_default();
        notes.is_stale = ["1", "true"]
            .iter()
            .any(|yes| book.contains(&format!("fullCalcOnLoad=\"{yes}\"")));
    }
    let has = |name| archive.index_for_name(name).is_some();
    if !has("[Content_Types].xml") && !has("xl/workbook.xml") {
        refuse!(
            "the file is a zip archive, but not a workbook; unpack it, or save it as \
             xlsx"
        );
    }
    Ok(if has("xl/workbook.bin") {
        Format::Xlsb
    } else {
        Format::Xlsx
    })
}

/// Roughly what a tag takes in memory, in the parts of an xlsx file that are held whole.
fn bytes_per_tag(part: &str) -> usize {
    match part {
        _ if part.ends_with("sharedstrings.xml") => 24,
        _ if ["styles.xml", "workbook.xml", ".rels"]
            .iter()
            .any(|name| part.ends_with(name)) =>
        {
            400
        }
        _ => 0,
    }
}

/// An ods file can repeat a cell a million times in a few bytes, and its reader holds the whole
/// rectangle of every sheet. This adds up what that will take.
fn measure_ods(content: impl Read, notes: &mut Notes) -> Result<()> {
    const BYTES_PER_CELL: u64 = 64;
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(content));
    xml.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    let (mut earlier_cells, mut text) = (0_u64, 0_u64);
    // The far corner of the current row and cell, and of all that is filled in this sheet.
    let (mut row, mut column, mut height, mut width) = (0_u64, 0_u64, 0_u64, 0_u64);
    let (mut rows, mut columns, mut sheet) = (1, 1, String::new());
    loop {
        buffer.clear();
        let bytes = match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Start(tag) => match tag.name().as_ref() {
                "table:table" => {
                    let name = tag.try_get_attribute("table:name").ok().flatten();
                    sheet = name.map(|name| name.value.into_owned()).unwrap_or_default();
                    earlier_cells += height * width;
                    (row, column, height, width) = (0, 0, 0, 0);
                    0
                }
                "table:table-row" => {
                    rows = repeats(&tag, "table:number-rows-repeated");
                    (row, column) = (row + rows, 0);
                    0
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    columns = repeats(&tag, "table:number-columns-repeated");
                    if let span @ 2.. = repeats(&tag, "table:number-rows-spanned") {
                        let (top, left) = (row.saturating_sub(1) as u32, column as u32);
                        let last = top.saturating_add(span as u32 - 1);
                        notes
                            .spans
                            .push((sheet.clone(), Dimensions::new((top, left), (last, left))));
                    }
                    column += columns;
                    let mut attributes = tag.attributes().flatten();
                    let filled = attributes.any(|a| {
                        a.key.as_ref().contains("value") || a.key.as_ref().contains("formula")
                    });
                    if filled { tag.len() as u64 / 4 } else { 0 }
                }
                "text:s" => repeats(&tag, "text:c"),
                _ => 0,
            },
            Event::Text(words) => words.trim().len() as u64,
            _ => 0,
        };
        if bytes > 0 && column > 0 {
            (height, width) = (row, width.max(column));
            limits::ROW.check(height)?;
            limits::COLUMN.check(width)?;
            text = text.saturating_add(bytes.saturating_mul(rows * columns));
            limits::UNPACKED.check(text.max((earlier_cells + height * width) * BYTES_PER_CELL))?;
        }
    }
}

fn repeats(tag: &BytesStart<'_>, name: &str) -> u64 {
    let attribute = tag.try_get_attribute(name).ok().flatten();
    let count = attribute.and_then(|attribute| attribute.value.trim().parse::<u64>().ok());
    count.unwrap_or(1).min(1 << 30)
}
