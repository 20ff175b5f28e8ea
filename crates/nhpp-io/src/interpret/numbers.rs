//! Reads columns of numbers, with one decimal mark for the whole file.

use super::Records;
use crate::infer::Table;
use crate::profile::{Column, Role};
use crate::telling::*;
use crate::value::number::{bare, either, hours, parse};
use crate::value::{date, is_missing};
use crate::{Decimal, Error, Options, Place, Reading, Unit};

/// The roles whose columns hold whole numbers.
const WHOLE: [Role; 4] = [Role::Count, Role::Total, Role::Quantity, Role::Number];

/// What the cells of some columns show of the decimal mark.
#[derive(Default)]
struct Marks<'t> {
    /// The first cell that only one mark suits.
    sure: Option<(Decimal, &'t str)>,
    /// The first cell that each mark reads in its own way, with its row.
    doubtful: Option<(usize, &'t str)>,
    has_commas: bool,
}

impl<'t> Marks<'t> {
    /// Each column comes with whether it holds whole numbers.
    fn of(columns: impl IntoIterator<Item = (&'t Column, bool)>, reading: &Reading) -> Self {
        let mut marks = Self::default();
        for (column, is_whole) in columns {
            let is_marked = |&row: &usize| {
                !column.is_typed(row) && !column.text(row).bytes().all(|byte| byte.is_ascii_digit())
            };
            for (row, text) in (0..column.len())
                .filter(is_marked)
                .map(|row| (row, bare(column.text(row))))
            {
                let fits =
                    |mark| parse(text, mark).filter(|number| !is_whole || number.fract() == 0.0);
                marks.sure = match (fits(Decimal::Point), fits(Decimal::Comma)) {
                    // A count of 1.5 is a fault, and so is one of 1.234 where commas separate fields.
                    (None, Some(_)) if reading.delimiter == Some(',') && !text.contains(',') => {
                        continue;
                    }
                    (Some(_), None) => Some((Decimal::Point, text)),
                    (None, Some(_)) => Some((Decimal::Comma, text)),
                    (point, comma) => {
                        marks.doubtful = marks.doubtful.or((point != comma).then_some((row, text)));
                        marks.has_commas |= point != comma && text.contains(',');
                        continue;
                    }
                };
                return marks;
            }
        }
        marks
    }
}

fn ask_for_mark<T>(table: &Table, (row, text): (usize, &str), reading: &Reading) -> Result<T> {
    let remedy = give(DECIMAL, ["point", "comma"], "");
    ask!(
        reading.place(table.lines[row]),
        [remedy],
        "in {} the mark could separate thousands or decimals",
        quoted(text)
    )
}

/// The file's decimal mark, if the columns with a role need one.
pub(super) fn decimal_mark(
    table: &Table,
    records: &Records,
    dated: bool,
    options: &Options,
    reading: &mut Reading,
) -> Result<Option<Decimal>> {
    const TIMED: [Role; 6] = [
        Role::Time,
        Role::Gap,
        Role::Start,
        Role::From,
        Role::End,
        Role::InService,
    ];
    let roles = TIMED
        .iter()
        .filter(|_| !dated)
        .chain(&[Role::Effort])
        .chain(&WHOLE);
    let columns = roles.filter_map(|role| Some((table.get(*role)?, WHOLE.contains(role))));
    let marks = Marks::of(columns.filter(|_| options.decimal.is_none()), reading);
    let (row, text) = match (marks.sure, marks.doubtful) {
        (Some((Decimal::Comma, text)), _) => {
            return Ok(Some(with_note(Decimal::Comma, text, reading)));
        }
        (None, Some(doubtful)) => doubtful,
        (sure, _) => return Ok(options.decimal.or(sure.map(|own| own.0))),
    };
    if !marks.has_commas && (reading.delimiter == Some(',') || reading.format.is_records()) {
        return Ok(Some(Decimal::Point));
    }
    // Every mark is followed by three digits. Under the right reading the times rise, in the whole
    // file or at least in each system.
    let times = table
        .get(Role::Time)
        .filter(|_| !dated && options.gaps != Some(true));
    let rises = |times: &Column, mark, by_system: bool| {
        let mut latest = vec![f64::NEG_INFINITY; records.names.len().max(1)];
        (0..times.len()).all(|row| {
            let own = &mut latest[if by_system { records.system(row) } else { 0 }];
            parse(times.text(row), mark).is_none_or(|time| std::mem::replace(own, time) <= time)
        })
    };
    let by_order = |by_system| match [Decimal::Point, Decimal::Comma]
        .map(|mark| Some(rises(times?, mark, by_system)))
    {
        [Some(true), Some(false)] => Some(Decimal::Point),
        [Some(false), Some(true)] => Some(Decimal::Comma),
        _ => None,
    };
    let usual = (!marks.has_commas && reading.delimiter != Some(';')).then_some(Decimal::Point);
    match by_order(false).or_else(|| by_order(true)).or(usual) {
        Some(mark) => Ok(Some(with_note(mark, text, reading))),
        None => ask_for_mark(table, (row, text), reading),
    }
}

/// The mark of a carried column: its own if a cell shows it, or else the file's.
pub(super) fn carried_mark(
    column: &Column,
    table: &Table,
    of_file: Option<Decimal>,
    reading: &mut Reading,
) -> Result<Decimal> {
    let is_amount = |own: &&Column| own.mostly(|text| either(bare(text)).is_some());
    let own = Marks::of(
        [column]
            .into_iter()
            .filter(is_amount)
            .map(|own| (own, false)),
        reading,
    );
    let all = table
        .carried
        .iter()
        .map(|own| &own.1)
        .filter(is_amount)
        .map(|own| (own, false));
    let Some((row, text)) = own.doubtful.filter(|_| own.sure.is_none()) else {
        return Ok(own.sure.map_or(Decimal::Point, |sure| sure.0));
    };
    match (
        of_file.or(Marks::of(all, reading).sure.map(|sure| sure.0)),
        reading.delimiter,
    ) {
        (Some(mark), _) => Ok(mark),
        // Semicolons separate the fields where the comma is taken.
        (None, Some(';')) if own.has_commas => Ok(with_note(Decimal::Comma, text, reading)),
        (None, Some(';')) => ask_for_mark(table, (row, text), reading),
        (None, _) => Ok(Decimal::Point),
    }
}

fn with_note(mark: Decimal, text: &str, reading: &mut Reading) -> Decimal {
    let (own, other) = if mark == Decimal::Point {
        ("point", "comma")
    } else {
        ("comma", "point")
    };
    let number = parse(text, mark).unwrap_or_default();
    reading.note(format!(
        "The decimal mark is taken to be a {own}, so {} is {number}; if not, give {DECIMAL} \
         {other}.",
        quoted(text)
    ));
    mark
}

/// Reads the columns of one table.
#[derive(Clone, Copy)]
pub(super) struct Numbers<'t> {
    pub lines: &'t [u32],
    pub mark: Decimal,
}

impl Numbers<'_> {
    pub fn cell(self, column: &Column, row: usize) -> Option<f64> {
        column.number(row, self.mark)
    }

    /// Times, with NaN for a blank where one is allowed. Durations such as 12:30 are in the unit
    /// that [`unit_of`] gives.
    pub fn times(self, column: &Column, may_be_blank: bool, reading: &Reading) -> Result<Vec<f64>> {
        let as_durations = has_durations(column);
        let in_minutes = unit_of(column) == Some(Unit::Minutes);
        let mut times = Vec::with_capacity(self.lines.len());
        for (row, text) in column.texts().enumerate() {
            let time = if as_durations {
                // 1:18 under a header in minutes reads as 1.3, and 0:01:18 must agree with it.
                let has_hours = in_minutes && text.matches(':').count() != 1;
                let scaled = |hours: f64| {
                    if has_hours {
                        (hours * 3.6e6).round() / 6e4
                    } else {
                        hours
                    }
                };
                hours(text).map(scaled).or((text == "0").then_some(0.0))
            } else {
                self.cell(column, row)
            };
            times.push(match time {
                // Adding 0 turns -0 into 0.
                Some(time) => time + 0.0,
                None if may_be_blank && is_missing(text) => f64::NAN,
                None if as_durations => {
                    return Err(bad_cell(
                        reading.place(self.lines[row]),
                        column,
                        text,
                        "a duration like the others",
                    ));
                }
                None => return Err(self.bad_number(column, row, reading)),
            });
        }
        Ok(times)
    }

    /// Reads the effort of each row, and returns its column's header and unit.
    pub fn efforts(
        self,
        table: &Table,
        records: &mut Records,
        reading: &Reading,
    ) -> Result<Option<(String, Option<Unit>)>> {
        let Some(column) = table.get(Role::Effort) else {
            return Ok(None);
        };
        records.efforts = self.times(column, true, reading)?;
        if let Some(row) = records.efforts.iter().position(|&effort| effort < 0.0) {
            return Err(bad_cell(
                reading.place(self.lines[row]),
                column,
                column.text(row),
                "an effort of 0 or more",
            ));
        }
        Ok(Some((column.title.clone(), unit_of(column))))
    }

    /// Counts, with `None` for a blank.
    pub fn whole(self, column: &Column, row: usize, reading: &Reading) -> Result<Option<u64>> {
        match self.cell(column, row) {
            Some(count) if count.fract() == 0.0 && (0.0..1e15).contains(&count) => {
                Ok(Some(count as u64))
            }
            Some(_) => refuse!(
                reading.place(self.lines[row]),
                "{} in {} is not a count; it must be a whole number, 0 or more and below 1e15",
                quoted(column.text(row)),
                column.label
            ),
            None if is_missing(column.text(row)) => Ok(None),
            None => Err(self.bad_number(column, row, reading)),
        }
    }

    fn bad_number(self, column: &Column, row: usize, reading: &Reading) -> Error {
        let text = column.text(row);
        let expected = match (self.mark, either(text)) {
            (Decimal::Point, Some(_)) => {
                format!(
                    "a number with a decimal point, which this file is taken to use (see {DECIMAL})"
                )
            }
            (Decimal::Comma, Some(_)) => {
                format!(
                    "a number with a decimal comma, which this file is taken to use (see {DECIMAL})"
                )
            }
            _ if date::is_date(text) => "a number like the others".into(),
            _ if date::Written::scan(text).is_some() => "a number or a day of the calendar".into(),
            _ if column.name.names_dates()
                || (text.starts_with(|c: char| c.is_ascii_digit())
                    && text.matches(['-', '/', ':']).count() > 1) =>
            {
                format!("a number, or a date in a known form (see {DATE_FORMAT})")
            }
            _ => "a finite number".into(),
        };
        bad_cell(reading.place(self.lines[row]), column, text, &expected)
    }
}

/// The unit of a column's values. `1:18` is hours and minutes, unless the header names minutes or
/// seconds.
pub(super) fn unit_of(column: &Column) -> Option<Unit> {
    match column.name.unit {
        unit if !has_durations(column) => unit,
        Some(Unit::Minutes | Unit::Seconds) => Some(Unit::Minutes),
        _ if column.name.text.to_lowercase().contains("mm:ss")
            && !column.name.text.contains("h:") =>
        {
            Some(Unit::Minutes)
        }
        _ => Some(Unit::Hours),
    }
}

pub(super) fn has_durations(column: &Column) -> bool {
    column
        .texts()
        .find(|text| !is_missing(text) && *text != "0")
        .and_then(hours)
        .is_some()
}

pub(super) fn bad_cell(place: Place, column: &Column, text: &str, expected: &str) -> Error {
    let label = &column.label;
    if !is_missing(text) || text.eq_ignore_ascii_case("nan") {
        let text = quoted(text);
        let problem = format!("{text} in {label} is not {expected}; correct it, or remove the row");
        return Error::invalid(place, problem);
    }
    let what = if text.is_empty() {
        "empty".to_owned()
    } else {
        quoted(text)
    };
    let condition = format!("{}!={text}", column.address);
    let remedy = give(WHERE, [condition], "to leave such rows out");
    Error::curable(
        place,
        vec![remedy],
        format!("{label} is {what}; fill it in"),
    )
}
