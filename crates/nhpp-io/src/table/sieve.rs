//! Tells rows of data from the other rows.

use std::collections::HashSet;

use super::filter::Filters;
use super::roles::Plan;
use super::{FILTERED, Name, Role, Table, clutter};
use crate::error::{Result, quoted, refuse};
use crate::options::key::*;
use crate::remedy::{give, state};
use crate::source::{Row, UNCOMPUTED};
use crate::value::guard::is_total_label;
use crate::value::{event, is_missing, is_value, period};
use crate::{Format, Options, Reading};

/// Sorts rows into data and the rest.
pub(super) struct Sieve<'s, 'a> {
    pub header: Option<&'s Row<'a>>,
    pub units: Option<u32>,
    pub width: usize,
    pub ignored: Vec<bool>,
    /// The columns that GitHub fills only for a pull request.
    pub pull_requests: Vec<usize>,
    pub plan: Plan,
    pub filters: Filters,
    pub table: Table,
    /// The columns of systems whose last cell was a missing value.
    pub ended: HashSet<usize>,
    /// The first row of data.
    pub first: Option<Row<'a>>,
    /// Rows that are totals or footnotes if no data follow them, and data otherwise.
    pub tail: Vec<(Row<'a>, &'static str)>,
    pub reading: &'s mut Reading,
}

impl<'a> Sieve<'_, 'a> {
    pub fn take(&mut self, row: &Row<'a>) -> Result<()> {
        let time = match &self.plan.wide {
            Some(wide) if wide.role == Role::Time => wide
                .systems
                .iter()
                .map(|system| row.text(system.0))
                .find(|text| !text.is_empty())
                .unwrap_or_default(),
            _ => row.text(self.plan.roles.clock()),
        };
        let is_records = self.reading.format.is_records();
        let is_digit_led = time.starts_with(|c: char| c.is_ascii_digit());
        let reason = match self.header {
            _ if row.comment => Some(clutter::COMMENT),
            Some(header) if row.line == header.line => return Ok(()),
            Some(header) if row.line < header.line => {
                if row.width == header.width
                    && row.texts().all(is_value)
                    && is_value(time)
                    && header.cells.len() == row.cells.len()
                {
                    let place = self.reading.place(row.line);
                    refuse!(
                        place,
                        "this row looks like data, but the header comes later; move the header \
                         above it, or remove the row"
                    );
                }
                Some("above the header")
            }
            _ if self.units == Some(row.line) => Some("the units"),
            Some(header)
                if !is_records
                    && time == "null"
                    && self.table.lines.is_empty()
                    && self.width == 1
                    && !Name::new(header.text(0)).names_times() =>
            {
                Some("an empty value under the title")
            }
            _ if !is_records
                && time.ends_with(|c: char| c.is_alphabetic() || !is_digit_led)
                && period::is_subtotal(time) =>
            {
                Some(clutter::TOTALS)
            }
            _ if is_records
                || (is_digit_led && !(time.contains(' ') && clutter::is_frame(row))) =>
            {
                None
            }
            _ if is_total_label(time) => Some(clutter::TOTALS),
            header => clutter::reason(row, header).filter(|_| !is_value(time)),
        };
        if let Some(reason) = reason {
            self.reading.drop_row(row.line, reason);
            return Ok(());
        }
        if !is_records && self.tail.len() < 20 && !self.table.lines.is_empty() {
            let is_total = clutter::is_total(row) && !self.is_system(row);
            if is_total || (self.width > 1 && clutter::is_footnote(row)) {
                self.tail.push((
                    row.clone(),
                    if is_total {
                        clutter::TOTALS
                    } else {
                        "a footnote"
                    },
                ));
                return Ok(());
            }
        }
        for (held, reason) in std::mem::take(&mut self.tail) {
            if reason == clutter::TOTALS {
                let place = self.reading.place(held.line);
                if self.filters.pass(&held).contains(&false) {
                    self.reading.drop_row(held.line, FILTERED);
                    continue;
                }
                refuse!(
                    place,
                    [give(
                        WHERE,
                        [format!(
                            "{}!={}",
                            held.cells[0].column + 1,
                            held.cells[0].text
                        )],
                        "to leave it out"
                    )],
                    "this row is labelled {} but stands among the data; remove it",
                    quoted(&held.cells[0].text)
                );
            }
            self.data(&held)?;
        }
        self.data(row)
    }

    /// Whether a label such as "Total" is the name of a system, as it has an event beside it.
    fn is_system(&self, row: &Row<'_>) -> bool {
        let is_flag = |column| ["0", "1"].contains(&row.text(column));
        self.plan.roles.get(Role::System) == Some(row.cells[0].column)
            && self.plan.roles.get(Role::Event).is_some_and(is_flag)
    }

    fn data(&mut self, row: &Row<'a>) -> Result<()> {
        let filled = row.cells.last().map_or(0, |cell| cell.column + 1);
        if self.reading.format == Format::Text && filled > self.width {
            refuse!(
                self.reading.place(row.line),
                [state(DELIMITER, "")],
                "this row has {filled} fields and the table has {}; put quotes around a value \
 that holds the delimiter",
                self.width
            );
        }
        // Nothing tells what such a column holds, so it cannot be passed over as unused.
        let is_heeded = |column: usize| self.ignored.get(column) != Some(&true);
        if self.reading.format == Format::Xlsx
            && let Some(cell) = row
                .cells
                .iter()
                .find(|cell| cell.text == UNCOMPUTED && is_heeded(cell.column))
        {
            refuse!(
                self.reading.place(row.line),
                [give(IGNORE_COLUMN, [cell.column + 1], "")],
                "the formula in column {} was saved without its value; recalculate and save the \
 workbook in a spreadsheet",
                cell.column + 1
            );
        }
        let is_set = |text: &str| !is_missing(text) && event::flag(text) != Some(false);
        if self
            .pull_requests
            .iter()
            .any(|&column| is_set(row.text(column)))
        {
            self.reading
                .drop_row(row.line, crate::message::PULL_REQUEST);
            return Ok(());
        }
        let passed = self.filters.pass(row);
        match &self.plan.wide {
            Some(wide) => {
                wide.doubt_holes(row, &mut self.ended, self.reading);
                wide.push(row, &passed, &mut self.table)?
            }
            None => self.table.push(row, &passed)?,
        }
        if self.first.is_none() && !self.table.lines.is_empty() {
            self.first = Some(row.clone());
        }
        Ok(())
    }

    pub fn finish(mut self, options: &Options) -> Result<Table> {
        if let Some((wide, first)) = self.plan.wide.as_ref().zip(self.first.as_ref()) {
            wide.finish(first, options, &mut self.table, self.reading)?;
        }
        for (row, reason) in &self.tail {
            self.reading.drop_row(row.line, reason);
        }
        self.filters
            .review()?
            .into_iter()
            .for_each(|note| self.reading.note(note));
        if self.table.lines.is_empty() {
            refuse!(
                None,
                "no row of data is left; check the file, and any {WHERE}"
            );
        }
        Ok(self.table)
    }
}
