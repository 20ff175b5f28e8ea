//! Tells rows of data from the other rows.

use std::sync::Arc;

use super::{Sheet, Top, clutter};
use crate::profile::Cells;
use crate::source::{Row, UNCOMPUTED};
use crate::telling::*;
use crate::value::guard::is_total_label;
use crate::value::{is_value, period};
use crate::{Format, Options, Reading, limits};

/// Sorts rows into data and the rest.
pub(super) struct Sieve<'s, 'a> {
    top: &'s Top<'a>,
    sheet: Sheet,
    /// The columns to keep: each one's position, the most bytes of a cell, and its cells.
    kept: Vec<(usize, usize, Cells)>,
    /// The column in which each row of data should have a value.
    anchor: usize,
    ignored: Vec<usize>,
    lines: Vec<u32>,
    /// Rows that are totals or footnotes if no data follow them, and data otherwise.
    tail: Vec<(Row<'a>, &'static str)>,
    reading: &'s mut Reading,
}

impl<'s, 'a> Sieve<'s, 'a> {
    pub fn new(
        top: &'s Top<'a>,
        sheet: Sheet,
        kept: Vec<(usize, usize)>,
        anchor: usize,
        options: &Options,
        reading: &'s mut Reading,
    ) -> Self {
        let empty = |(at, longest)| (at, longest, Cells::default());
        Self {
            top,
            kept: kept.into_iter().map(empty).collect(),
            anchor,
            ignored: Vec::from_iter(options.ignore_column.iter().flat_map(|own| sheet.find(own))),
            sheet,
            lines: Vec::new(),
            tail: Vec::new(),
            reading,
        }
    }

    pub fn take(&mut self, row: &Row<'a>) -> Result<()> {
        let (time, width) = (row.text(self.anchor), self.sheet.columns.len());
        let is_digit_led = time.starts_with(|c: char| c.is_ascii_digit());
        let reason = match self.top.header.as_ref() {
            Some(header) if row.line == header.line => return Ok(()),
            _ if self.reading.format.is_records() => return self.data(row),
            _ if row.comment => Some(clutter::COMMENT),
            _ if row.line <= self.top.title => Some("a title"),
            Some(header) if row.line < header.line => {
                if (row.width, row.cells.len()) == (header.width, header.cells.len())
                    && row.texts().all(is_value)
                {
                    refuse!(
                        self.reading.place(row.line),
                        "this row looks like data, but the header comes later; move the header \
                         above it, or remove the row"
                    );
                }
                Some("above the header")
            }
            _ if self
                .top
                .units
                .as_ref()
                .is_some_and(|own| own.line == row.line) =>
            {
                Some("the units")
            }
            Some(_)
                if time == "null" && self.lines.is_empty() && width == 1 && self.top.known == 0 =>
            {
                Some("an empty value under the title")
            }
            _ if time.ends_with(|c: char| c.is_alphabetic() || !is_digit_led)
                && (period::is_subtotal(time) || is_total_label(time)) =>
            {
                Some(clutter::TOTALS)
            }
            _ if is_digit_led && !(time.contains(' ') && clutter::is_frame(row)) => None,
            header => clutter::reason(row, header).filter(|_| !is_value(time)),
        };
        let may_close = self.tail.len() < 20 && !self.lines.is_empty();
        match reason {
            Some(reason) => self.pass_over(row, reason),
            // With an event beside it, "Total" is the name of a system.
            None if may_close && clutter::is_total(row) && !self.has_event(row) => {
                self.tail.push((row.clone(), clutter::TOTALS))
            }
            None if may_close && width > 1 && clutter::is_footnote(row) => {
                self.tail.push((row.clone(), "a footnote"))
            }
            None => {
                for (held, reason) in std::mem::take(&mut self.tail) {
                    let stray = (self.lines.len(), held.cells[0].column);
                    (self.sheet.stray_totals).extend((reason == clutter::TOTALS).then_some(stray));
                    self.data(&held)?;
                }
                self.data(row)?;
            }
        }
        Ok(())
    }

    fn pass_over(&mut self, row: &Row<'_>, reason: &'static str) {
        self.reading.drop_row(row.line, reason);
        self.sheet
            .shown
            .extend(row.texts().find_map(clutter::shown_of_more));
    }

    fn has_event(&self, row: &Row<'_>) -> bool {
        let name = |at: usize| self.sheet.columns.get(at).map(|own| &own.name);
        let is_event =
            |at| name(at).is_some_and(|own| own.rank(crate::profile::Role::Event).is_some());
        name(row.cells[0].column).is_some_and(|own| own.names_systems())
            && (row.cells.iter())
                .any(|cell| is_event(cell.column) && ["0", "1"].contains(&&*cell.text))
    }

    fn data(&mut self, row: &Row<'a>) -> Result<()> {
        let (place, width) = (self.reading.place(row.line), self.sheet.columns.len());
        let filled = row.cells.last().map_or(0, |cell| cell.column + 1);
        if self.reading.format == Format::Text && filled > width {
            refuse!(
                place,
                [state(DELIMITER, "if it is another")],
                "this row has {filled} fields and the table has {width}; put quotes around a value \
                 that holds the delimiter"
            );
        }
        // Nothing tells what such a column holds, so it cannot be passed over as unused.
        let mut uncomputed = row.cells.iter().filter(|cell| cell.text == UNCOMPUTED);
        if let Some(cell) = uncomputed.find(|cell| !self.ignored.contains(&cell.column)) {
            let column = cell.column + 1;
            refuse!(
                place,
                [give(IGNORE_COLUMN, [column], "")],
                "the formula in column {column} was saved without its value; recalculate and save \
                 the workbook in a spreadsheet"
            );
        }
        self.lines.push(row.line);
        limits::ROW.check(self.lines.len() as u64)?;
        limits::CELL.check((self.lines.len() * self.kept.len().saturating_sub(100)) as u64)?;
        for (at, longest, cells) in &mut self.kept {
            let cell = row.cell(*at);
            let (text, typed) = cell.map_or(("", false), |cell| (&cell.text, cell.typed));
            cells.push(&text[..text.floor_char_boundary(*longest)], typed);
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Sheet> {
        for (row, reason) in std::mem::take(&mut self.tail) {
            self.pass_over(&row, reason);
        }
        if self.lines.is_empty() {
            refuse!("the file holds only totals or notes; add a row for each failure");
        }
        for (at, _, cells) in self.kept {
            self.sheet.columns[at].cells = Arc::new(cells);
        }
        self.sheet.lines = Arc::new(self.lines);
        Ok(self.sheet)
    }
}
