//! Reads columns of numbers, with one decimal mark for the whole file.

use super::Records;
use crate::error::{Result, ask, quoted, refuse};
use crate::options::key::*;
use crate::remedy::give;
use crate::table::{Column, Role, Table};
use crate::value::number::{either, hours, parse};
use crate::value::{date, is_missing};
use crate::{Decimal, Error, Options, Place, Reading, Unit};

/// The roles whose columns hold whole numbers.
const WHOLE: [Role; 4] = [Role::Count, Role::Total, Role::Quantity, Role::Number];

pub(super) fn decimal_mark(
    table: &Table,
    records: &Records,
    dated: bool,
    options: &Options,
    reading: &mut Reading,
) -> Result<Decimal> {
    if let Some(mark) = options.decimal {
        return Ok(mark);
    }
    let timed: &[Role] = if dated {
        &[Role::Effort]
    } else {
        &[
            Role::Time,
            Role::Gap,
            Role::Start,
            Role::From,
            Role::End,
            Role::InService,
            Role::Effort,
        ]
    };
    let mut doubtful: Option<(usize, &str)> = None;
    let mut has_commas = false;
    for role in timed.iter().chain(&WHOLE) {
        let Some(column) = table.get(*role) else {
            continue;
        };
        for (row, text) in column.texts().enumerate() {
            if column.is_typed(row) || text.bytes().all(|byte| byte.is_ascii_digit()) {
                continue;
            }
            let fits = |mark| {
                parse(text, mark).filter(|number| !WHOLE.contains(role) || number.fract() == 0.0)
            };
            match (fits(Decimal::Point), fits(Decimal::Comma)) {
                // A count of 1.5 is a fault, and so is one of 1.234 where commas separate fields.
                (None, Some(_)) if reading.delimiter == Some(',') && !text.contains(',') => {}
                (Some(_), None) => return Ok(Decimal::Point),
                (None, Some(_)) => return Ok(with_note(Decimal::Comma, text, reading)),
                (Some(a), Some(b)) if a != b => {
                    doubtful.get_or_insert((row, text));
                    has_commas |= text.contains(',');
                }
                _ => {}
            }
        }
    }
    let Some((row, text)) = doubtful else {
        return Ok(Decimal::Point);
    };
    if !has_commas && (reading.delimiter == Some(',') || reading.format.is_records()) {
        return Ok(Decimal::Point);
    }
    // Every mark is followed by three digits. Under the right reading the times rise, in the whole
    // file or at least in each system.
    if let Some(times) = table
        .get(Role::Time)
        .filter(|_| !dated && options.gaps != Some(true))
    {
        let rises = |mark, by_system: bool| {
            let time = |row| parse(times.text(row), mark);
            let mut latest = vec![f64::NEG_INFINITY; records.names.len().max(1)];
            (0..times.len()).all(|row| {
                let own = &mut latest[if by_system { records.system(row) } else { 0 }];
                time(row).is_none_or(|time| std::mem::replace(own, time) <= time)
            })
        };
        for by_system in [false, true] {
            match (
                rises(Decimal::Point, by_system),
                rises(Decimal::Comma, by_system),
            ) {
                (true, false) => return Ok(with_note(Decimal::Point, text, reading)),
                (false, true) => return Ok(with_note(Decimal::Comma, text, reading)),
                _ => {}
            }
        }
    }
    if !has_commas && reading.delimiter != Some(';') {
        return Ok(with_note(Decimal::Point, text, reading));
    }
    ask!(
        reading.place(table.lines[row]),
        [give(DECIMAL, ["point", "comma"], "")],
        "in {} the mark could separate thousands or decimals",
        quoted(text)
    )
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
        parse(
            column.text(row),
            if column.is_typed(row) {
                Decimal::Point
            } else {
                self.mark
            },
        )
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
