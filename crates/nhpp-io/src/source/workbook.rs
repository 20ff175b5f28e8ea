//! Chooses a sheet of a workbook, and loads its cells.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{
    Data, Dimensions, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Xls, Xlsb, Xlsx,
};
use jiff::SignedDuration;

use super::package::{Notes, damaged, inspect};
use super::unwind::catch_quietly;
use super::{Flaw, Grid, LogTest, Rows};
use crate::quote::exact;
use crate::telling::*;
use crate::{Format, Options, Reading};

/// Enough rows to tell a sheet of data from a sheet of notes.
const GLANCE: usize = 200;

/// Stands for a formula that was saved without its value, as scripts save them. As a blank, its row
/// could vanish.
pub(crate) const UNCOMPUTED: &str = "#FORMULA: recalculate and save!";

/// How the container of an xls workbook begins. A workbook with a password has the same one.
pub(super) const XLS: &[u8] = b"\xd0\xcf\x11\xe0";

enum Book<'a> {
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>),
    Xlsb(Box<Xlsb<Cursor<&'a [u8]>>>),
    Xls(Box<Xls<Cursor<&'a [u8]>>>),
    Ods(Box<Ods<Cursor<&'a [u8]>>>),
}

pub(super) fn open(
    bytes: &[u8],
    options: &Options,
    holds_a_log: LogTest,
    reading: &mut Reading,
) -> Result<Grid> {
    // The readers of the binary formats trust some lengths in the file, and panic if they are wrong.
    let attempt = catch_quietly(|| read(bytes, options, holds_a_log, reading));
    attempt.unwrap_or_else(|| Err(damaged("its records do not fit together")))
}

fn read(
    bytes: &[u8],
    options: &Options,
    holds_a_log: LogTest,
    reading: &mut Reading,
) -> Result<Grid> {
    let mut notes = Notes::default();
    reading.format = match bytes.starts_with(XLS) {
        true => Format::Xls,
        false => inspect(bytes, &mut notes)?,
    };
    let file = Cursor::new(bytes);
    let mut book = match reading.format {
        Format::Ods => Book::Ods(Ods::new(file).map_err(damaged)?.into()),
        Format::Xlsb => Book::Xlsb(Xlsb::new(file).map_err(damaged)?.into()),
        Format::Xls => match Xls::new(file) {
            Ok(book) => Book::Xls(book.into()),
            Err(_) => refuse!(
                "the file is a damaged .xls workbook, a workbook with a password, or another kind of \
                 document; save it as xlsx without a password"
            ),
        },
        _ => Book::Xlsx(Xlsx::new(file).map_err(damaged)?.into()),
    };
    let name = book.choose(options, holds_a_log, reading)?;
    let mut grid = book.load(&name, usize::MAX, &notes)?;
    grid.from_1904 = match &book {
        Book::Xlsx(book) => book.has_1904_epoch(),
        Book::Xlsb(book) => book.has_1904_epoch(),
        Book::Xls(book) => book.has_1904_epoch(),
        Book::Ods(_) => false,
    };
    reading.sheet = Some(name);
    Ok(grid)
}

impl Book<'_> {
    fn names(&self, hidden_too: bool) -> Vec<String> {
        let sheets = match self {
            Self::Xlsx(book) => book.sheets_metadata(),
            Self::Xlsb(book) => book.sheets_metadata(),
            Self::Xls(book) => book.sheets_metadata(),
            Self::Ods(book) => book.sheets_metadata(),
        };
        sheets
            .iter()
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
            .filter(|sheet| hidden_too || sheet.visible == SheetVisible::Visible)
            .map(|sheet| sheet.name.clone())
            .collect()
    }

    fn choose(
        &mut self,
        options: &Options,
        holds_a_log: LogTest,
        reading: &mut Reading,
    ) -> Result<String> {
        let all = self.names(true);
        if let Some(wanted) = &options.sheet {
            let loosely =
                |name: &&String| name.trim().to_lowercase() == wanted.trim().to_lowercase();
            let found = all.iter().find(|name| *name == wanted);
            return match found.or_else(|| all.iter().find(loosely)) {
                Some(name) => Ok(name.clone()),
                None => refuse!(
                    [give(SHEET, &all, "")],
                    "there is no sheet {}",
                    quoted(wanted)
                ),
            };
        }
        if let [only] = &all[..] {
            return Ok(only.clone());
        }
        let mut with_data = Vec::new();
        for name in self.names(false) {
            // Two are enough to refuse; the rest are offered unseen.
            if with_data.len() > 1
                || holds_a_log(
                    &Rows::Grid(&self.load(&name, GLANCE, &Notes::default())?).sample(),
                    options,
                )
            {
                with_data.push(name);
            }
        }
        match &with_data[..] {
            [only] => {
                let others = listed(all.iter().filter(|name| *name != only), 6);
                reading.note(format!(
                    "The other sheets are hidden or show no log: {others}."
                ));
                Ok(only.clone())
            }
            [] => ask!(
                [give(SHEET, &all, "")],
                "no visible sheet looks like a failure log"
            ),
            several => ask!([give(SHEET, several, "")], "several sheets hold data"),
        }
    }

    fn load(&mut self, name: &str, most_rows: usize, notes: &Notes) -> Result<Grid> {
        let mut grid = Grid::default();
        // For each column with formulas, whether any has a value that a script would not have put there.
        let mut formulas = BTreeMap::<usize, bool>::new();
        let mut merged = Vec::new();
        match self {
            Self::Xlsx(book) => {
                if most_rows > GLANCE {
                    merged = book.merge_cells_by_sheet_name(name).map_err(damaged)?;
                }
                let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
                while grid.rows() <= most_rows
                    && let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)?
                {
                    let value = match cell.value.into() {
                        Data::Empty if cell.formula.is_some() => Data::String(UNCOMPUTED.into()),
                        value => value,
                    };
                    if cell.formula.is_some() && notes.is_stale {
                        *formulas.entry(cell.pos.1 as usize).or_default() |= !is_zero(&value);
                    }
                    add(&mut grid, cell.pos.0, cell.pos.1 as usize, &value)?;
                }
            }
            Self::Xlsb(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
                while grid.rows() <= most_rows
                    && let Some(cell) = cells.next_cell().map_err(damaged)?
                {
                    let ((row, column), value) = (cell.get_position(), cell.get_value().clone());
                    add(&mut grid, row, column as usize, &value.into())?;
                }
            }
            Self::Xls(book) => {
                add_sheet(&mut grid, &mut formulas, &mut **book, name, most_rows)?;
                merged = book.merge_cells_by_sheet_name(name).map_err(damaged)?;
            }
            Self::Ods(book) => {
                add_sheet(&mut grid, &mut formulas, &mut **book, name, most_rows)?;
                merged.extend(
                    notes
                        .spans
                        .iter()
                        .filter(|span| span.0 == name)
                        .map(|span| span.1),
                );
            }
        }
        formulas.retain(|_, is_calculated| !*is_calculated);
        grid.flaws = formulas
            .into_keys()
            .map(|column| (column, Flaw::Uncalculated))
            .collect();
        let lines = |own: &Dimensions| {
            (
                own.start.1 as usize,
                own.start.0.saturating_add(1),
                own.end.0.saturating_add(1),
            )
        };
        grid.fill_merged(merged.iter().map(lines))
    }
}

fn is_zero(value: &Data) -> bool {
    match value {
        Data::DateTime(serial) => serial.as_f64() == 0.0,
        _ => matches!(value, Data::Int(0) | Data::Float(0.0)),
    }
}

/// Adds a sheet of a workbook that is held whole, in which a formula without a value is a blank.
fn add_sheet<'a, B: Reader<Cursor<&'a [u8]>, Error: ToString>>(
    grid: &mut Grid,
    formulas: &mut BTreeMap<usize, bool>,
    book: &mut B,
    name: &str,
    most_rows: usize,
) -> Result<()> {
    let (range, written) = (
        book.worksheet_range(name).map_err(damaged)?,
        book.worksheet_formula(name).map_err(damaged)?,
    );
    let (top, left) = written.start().unwrap_or_default();
    for (row, column, _) in written.used_cells() {
        let value = range.get_value((top + row as u32, left + column as u32));
        *formulas.entry(left as usize + column).or_default() |=
            value.is_some_and(|own| !own.to_string().is_empty());
    }
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        if grid.rows() > most_rows {
            break;
        }
        add(grid, top + row as u32, left as usize + column, value)?;
    }
    Ok(())
}

fn add(grid: &mut Grid, row: u32, column: usize, value: &Data) -> Result<()> {
    let mut push = |text: &str, typed| grid.push(row.saturating_add(1), column, text, typed);
    match value {
        Data::Empty => Ok(()),
        Data::Int(number) => push(&number.to_string(), true),
        Data::Float(number) => push(&exact(*number), true),
        Data::String(text) | Data::DateTimeIso(text) => push(text, false),
        Data::DateTime(serial) => push(&date_text(serial), false),
        Data::DurationIso(text) => match text.parse::<SignedDuration>() {
            Ok(duration) => push(&duration_text(duration.as_secs_f64()), false),
            Err(_) => push(text, false),
        },
        Data::Bool(_) | Data::Error(_) => push(&value.to_string(), false),
    }
}

fn date_text(serial: &ExcelDateTime) -> String {
    /// The serial number of the year 10000.
    const LAST: f64 = 2_958_466.0;
    /// A smaller serial number would be a date before 1928. It is a duration in the format `h:mm`,
    /// which shows 26:00 as 2:00 and is stored as a date is.
    const FIRST: f64 = 10_000.0;
    let days = serial.as_f64();
    if serial.is_duration() || (0.0..FIRST).contains(&days) {
        return duration_text(days * 86_400.0);
    }
    if !(FIRST..LAST).contains(&days) {
        return "#DATE!".to_owned();
    }
    let (year, month, day, hour, minute, second, milli) = serial.to_ymd_hms_milli();
    format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
}

fn duration_text(seconds: f64) -> String {
    let sign = if seconds < 0.0 { "-" } else { "" };
    let millis = (seconds.abs() * 1e3).round() as u64;
    let (hours, minutes, seconds) = (millis / 3_600_000, millis / 60_000 % 60, millis / 1000 % 60);
    format!(
        "{sign}{hours}:{minutes:02}:{seconds:02}.{:03}",
        millis % 1000
    )
}
