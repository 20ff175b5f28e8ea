//! The filled cells of a sheet or of JSON records, packed into one string.

use std::borrow::Cow;
use std::ops::ControlFlow;

use super::{Cell, LIST_SEPARATOR, Row, trimmed};
use crate::error::Result;
use crate::limits;

#[derive(Default)]
pub(crate) struct Grid {
    text: String,
    cells: Vec<Packed>,
    /// Each row's number and its first cell.
    rows: Vec<(u32, u32)>,
    /// The keys of JSON records, which come as a row 0.
    pub keys: Vec<String>,
    /// It is of a workbook that numbers its days from 1904.
    pub from_1904: bool,
    pub flaws: Vec<(usize, Flaw)>,
}

/// Why the cells of a workbook's column are not what a spreadsheet would show.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Flaw {
    /// A script wrote its formulas, with 0 or nothing for their values.
    Uncalculated,
    /// Some of its cells repeat the one above, with which they are merged.
    Merged,
}

struct Packed {
    end: u32,
    column: u16,
    typed: bool,
}

impl Grid {
    /// Adds a cell to the last row, or to a new one if `line` differs from the last row's.
    pub fn push(&mut self, line: u32, column: usize, text: &str, typed: bool) -> Result<()> {
        let text = trimmed(text);
        if text.is_empty() {
            return Ok(());
        }
        limits::COLUMN.check(column as u64 + 1)?;
        limits::FIELD.check(text.len() as u64)?;
        limits::CELL.check(self.cells.len() as u64 + 1)?;
        limits::UNPACKED.check((self.text.len() + text.len()) as u64)?;
        if self.rows.last().is_none_or(|row| row.0 != line) {
            limits::ROW.check(self.rows.len() as u64)?;
            self.rows.push((line, self.cells.len() as u32));
        }
        self.text.push_str(text);
        self.cells.push(Packed {
            end: self.text.len() as u32,
            column: column as u16,
            typed,
        });
        Ok(())
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The same cells row by row, when they were added column by column.
    pub fn sorted(self) -> Result<Self> {
        let mut order: Vec<u32> = (0..self.rows.len() as u32).collect();
        order.sort_by_key(|&index| self.rows[index as usize].0);
        let mut sorted = Self::default();
        for index in order.into_iter().map(|index| index as usize) {
            for cell in self.cells_of(index) {
                sorted.push(self.rows[index].0, cell.column, &cell.text, cell.typed)?;
            }
        }
        Ok(Self {
            keys: self.keys,
            ..sorted
        })
    }

    /// Copies the first cell of each range of merged rows in a column to those below that hold anything else.
    pub fn fill_merged(mut self, ranges: impl Iterator<Item = (usize, u32, u32)>) -> Result<Self> {
        let lines: Vec<u32> = self.rows.iter().map(|row| row.0).collect();
        let mut flaws = std::mem::take(&mut self.flaws);
        // No copy may join the last row, whose cells would then seem to go on.
        self.rows.push((u32::MAX, self.cells.len() as u32));
        for (column, first, last) in ranges.filter(|range| range.1 < range.2) {
            let own = |grid: &Self, row| {
                grid.cells_of(row)
                    .find(|cell| cell.column == column)
                    .map(|cell| (cell.text.into_owned(), cell.typed))
            };
            let Some((top, (text, typed))) = lines
                .binary_search(&first)
                .ok()
                .and_then(|top| Some((top, own(&self, top)?)))
            else {
                continue;
            };
            for (row, &line) in lines
                .iter()
                .enumerate()
                .skip(top + 1)
                .take_while(|own| *own.1 <= last)
            {
                if own(&self, row).is_none() {
                    self.push(line, column, &text, typed)?;
                    flaws.extend(Some((column, Flaw::Merged)).filter(|flaw| !flaws.contains(flaw)));
                }
            }
        }
        if self.rows.len() == lines.len() + 1 {
            self.rows.pop();
            return Ok(Self { flaws, ..self });
        }
        Ok(Self {
            flaws,
            ..self.sorted()?
        })
    }

    fn cells_of(&self, row: usize) -> impl Iterator<Item = Cell<'_>> {
        let next = self
            .rows
            .get(row + 1)
            .map_or(self.cells.len(), |next| next.1 as usize);
        (self.rows[row].1 as usize..next).map(|index| {
            let start = index
                .checked_sub(1)
                .map_or(0, |before| self.cells[before].end);
            let Packed { end, column, typed } = self.cells[index];
            let text = Cow::Borrowed(&self.text[start as usize..end as usize]);
            Cell {
                column: column.into(),
                text,
                typed,
            }
        })
    }

    pub(super) fn visit<'a>(
        &'a self,
        mut each: impl FnMut(&Row<'a>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let mut row = Row::default();
        let keys = self
            .keys
            .iter()
            .enumerate()
            .filter(|(_, key)| !key.is_empty());
        row.cells.extend(keys.map(|(column, key)| Cell {
            column,
            text: key.into(),
            typed: false,
        }));
        row.width = self.keys.len();
        if !row.cells.is_empty() && each(&row)?.is_break() {
            return Ok(());
        }
        for index in 0..self.rows.len() {
            row.line = self.rows[index].0;
            row.cells.clear();
            row.cells.extend(self.cells_of(index));
            row.cells.sort_by_key(|cell| cell.column);
            row.cells.dedup_by(|next, kept| {
                let same = next.column == kept.column;
                if same {
                    kept.typed = false;
                    kept.text.to_mut().push(LIST_SEPARATOR);
                    kept.text.to_mut().push_str(&next.text);
                }
                same
            });
            row.width = row.cells.last().map_or(0, |cell| cell.column + 1);
            if each(&row)?.is_break() {
                break;
            }
        }
        Ok(())
    }
}
