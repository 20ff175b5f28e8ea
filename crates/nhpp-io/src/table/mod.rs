//! From rows of cells to the columns that matter, still as text.

mod clutter;
mod filter;
mod header;
mod names;
mod roles;

use std::ops::ControlFlow;

pub(crate) use header::holds_a_log;
pub(crate) use names::{Name, Role, folded};

use crate::error::{Result, quoted, refuse};
use crate::source::delimited::Split;
use crate::source::{Row, Rows, Source};
use crate::value::is_value;
use crate::{ColumnUse, Format, Options, Reading, limits};
use filter::Filters;
use roles::{Columns, Roles};

/// The cells of one column, packed into one string.
#[derive(Default)]
pub(crate) struct Column {
    pub name: Name,
    /// Its name for messages, quoted.
    pub label: String,
    text: String,
    ends: Vec<u32>,
    typed: Vec<bool>,
}

impl Column {
    pub fn push(&mut self, text: &str, typed: bool) {
        // Longer text is no number, date or code, and what is kept is enough to name a system.
        self.text.push_str(&text[..text.floor_char_boundary(400)]);
        self.ends.push(self.text.len() as u32);
        self.typed.push(typed);
    }

    pub fn text(&self, row: usize) -> &str {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[row] as usize]
    }

    pub fn is_typed(&self, row: usize) -> bool {
        self.typed[row]
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.ends.len()).map(|row| self.text(row))
    }
}

/// The rows of data.
#[derive(Default)]
pub(crate) struct Table {
    pub lines: Vec<u32>,
    columns: [Option<Column>; Role::ALL.len()],
    /// The first row that `--where` dropped between two that it kept.
    pub hole: Option<u32>,
    /// `--where` dropped a row before the first that it kept.
    pub cut_short: bool,
}

impl Table {
    pub fn get(&self, role: Role) -> Option<&Column> {
        self.columns[role as usize].as_ref()
    }

    pub fn take(&mut self, role: Role) -> Option<Column> {
        self.columns[role as usize].take()
    }

    fn push(&mut self, row: &Row<'_>, roles: &Roles) -> Result<()> {
        limits::ROW.check(self.lines.len() as u64 + 1)?;
        self.lines.push(row.line);
        for role in Role::ALL {
            if let (Some(column), Some(index)) = (&mut self.columns[role as usize], roles.get(role))
            {
                let cell = row.cell(index);
                column.push(
                    cell.map_or("", |cell| &cell.text),
                    cell.is_some_and(|cell| cell.typed),
                );
            }
        }
        Ok(())
    }
}

pub(crate) fn extract(
    source: &Source<'_>,
    options: &Options,
    reading: &mut Reading,
) -> Result<Table> {
    let rows = match source {
        Source::Grid(grid) => Rows::Grid(grid),
        Source::Text(text) => {
            let split = header::split(text, options)?;
            if let Split::At(mark) = split {
                reading.delimiter = Some(mark.into());
            }
            Rows::Text(text, split)
        }
    };
    let sample = rows.sample();
    let found = header::find(&sample, options).map(|(index, _)| index);
    let (header, body) = match found {
        Some(index) => (Some(&sample[index]), &sample[index + 1..]),
        None => (None, &sample[..]),
    };
    let units = body
        .first()
        .filter(|row| header.is_some() && reading.format != Format::Json && clutter::is_units(row));
    let body = &body[usize::from(units.is_some())..];
    if body.is_empty() {
        rows.visit(|_| Ok(ControlFlow::Continue(())))?;
        match header {
            Some(_) => refuse!(
                None,
                "there is a header and no data; add a row for each failure"
            ),
            None => refuse!(
                None,
                "the file is empty; it needs a row for each failure, or for each interval"
            ),
        }
    }
    let columns = Columns {
        names: names(header, units, body, reading.format),
        body,
    };
    let roles = columns.assign(options, reading)?;
    let filters = Filters::new(options, &columns)?;
    let table = describe(&columns, &roles, &filters, reading);
    let mut sieve = Sieve {
        header,
        units: units.map(|row| row.line),
        width: columns.names.len(),
        roles,
        filters,
        table,
        last_filtered: None,
        tail: Vec::new(),
        reading,
    };
    rows.visit(|row| sieve.take(row).map(ControlFlow::Continue))?;
    sieve.finish()
}

fn names(
    header: Option<&Row<'_>>,
    units: Option<&Row<'_>>,
    body: &[Row<'_>],
    format: Format,
) -> Vec<Name> {
    let widest = body.iter().map(|row| row.width).max().unwrap_or_default();
    let width = match header {
        Some(header) if format == Format::Text => header.width,
        _ => widest.max(header.map_or(0, |header| header.width)),
    };
    let name = |column| {
        let mut name = Name::new(header.map_or("", |header| header.text(column)));
        name.unit = units
            .and_then(|units| clutter::unit(units, column))
            .or(name.unit);
        name
    };
    (0..width.min(limits::COLUMNS as usize)).map(name).collect()
}

/// Records the use of each column, and returns a table with those that have a role.
fn describe(
    columns: &Columns<'_, '_>,
    roles: &Roles,
    filters: &Filters,
    reading: &mut Reading,
) -> Table {
    let mut table = Table::default();
    for (role, index) in Role::ALL
        .into_iter()
        .filter_map(|role| Some((role, roles.get(role)?)))
    {
        let (name, label) = (columns.names[index].clone(), columns.label(index));
        table.columns[role as usize] = Some(Column {
            name,
            label: quoted(&label),
            ..Column::default()
        });
        reading.columns.push(ColumnUse {
            name: label,
            role: role.label(),
        });
    }
    for index in (0..columns.names.len()).filter(|&index| !roles.uses(index)) {
        let name = columns.label(index);
        if filters.uses(index) {
            reading.columns.push(ColumnUse {
                name,
                role: "filter",
            });
        } else if columns.body.iter().any(|row| row.cell(index).is_some()) {
            reading.unused_columns.push(name);
        }
    }
    table
}

/// Sorts rows into data and the rest.
struct Sieve<'s, 'a> {
    header: Option<&'s Row<'a>>,
    units: Option<u32>,
    width: usize,
    roles: Roles,
    filters: Filters,
    table: Table,
    last_filtered: Option<u32>,
    /// Rows that are totals or footnotes if no data follow them, and data otherwise.
    tail: Vec<(Row<'a>, &'static str)>,
    reading: &'s mut Reading,
}

impl<'a> Sieve<'_, 'a> {
    fn take(&mut self, row: &Row<'a>) -> Result<()> {
        let time = row.text(self.roles.clock());
        let is_json = self.reading.format == Format::Json;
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
                        "this row looks like data, but the header comes later; move the header above it, or remove the row"
                    );
                }
                Some("above the header")
            }
            _ if self.units == Some(row.line) => Some("units"),
            _ if is_json || time.starts_with(|c: char| c.is_ascii_digit()) => None,
            header => clutter::reason(row, header).filter(|_| !is_value(time)),
        };
        if let Some(reason) = reason {
            self.reading.drop_row(row.line, reason);
            return Ok(());
        }
        if !is_json && self.tail.len() < 20 && !self.table.lines.is_empty() {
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
                if self.filters.pass(&held) {
                    refuse!(
                        place,
                        "this row is labelled {} but stands among the data; remove it, or leave it out with --where COLUMN!=VALUE",
                        quoted(&held.cells[0].text)
                    );
                }
            }
            self.data(&held)?;
        }
        self.data(row)
    }

    /// Whether the label of a row is the name of a system whose observation it ends.
    fn is_system(&self, row: &Row<'_>) -> bool {
        let is_flag = |column| ["0", "1"].contains(&row.text(column));
        self.roles.get(Role::System) == Some(row.cells[0].column)
            && self.roles.get(Role::Event).is_some_and(is_flag)
            && self.table.get(Role::System).is_some_and(|systems| {
                systems.text(self.table.lines.len() - 1) == row.cells[0].text
            })
    }

    fn data(&mut self, row: &Row<'_>) -> Result<()> {
        let filled = row.cells.last().map_or(0, |cell| cell.column + 1);
        if self.reading.format == Format::Text && filled > self.width {
            refuse!(
                self.reading.place(row.line),
                "this row has {filled} fields and the table has {}; put quotes around a value that holds the delimiter, or give --delimiter",
                self.width
            );
        }
        if !self.filters.pass(row) {
            self.reading.drop_row(row.line, "left out by --where");
            self.table.cut_short |= self.table.lines.is_empty();
            self.last_filtered = self
                .last_filtered
                .or(Some(row.line))
                .filter(|_| !self.table.lines.is_empty());
            return Ok(());
        }
        self.table.hole = self.last_filtered;
        self.table.push(row, &self.roles)
    }

    fn finish(self) -> Result<Table> {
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
                "no row of data is left; check the file, and any --where"
            );
        }
        Ok(self.table)
    }
}
