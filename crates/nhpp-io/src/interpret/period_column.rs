//! A column of periods' labels, and what it is read as.

use jiff::ToSpan;
use jiff::civil::{Date, ISOWeekDate, Weekday};

use super::length::Length;
use crate::infer::Table;
use crate::profile::Column;
use crate::value::period::{Kind, Label};
use crate::{Options, Unit};

pub(super) enum Periods {
    /// The first day of each row's period.
    Dated(Vec<Date>, Length),
    Numbered(Numbered),
}

/// Periods of equal length.
pub(super) struct Numbered {
    /// The end of each row's period, counted in periods.
    pub ends: Vec<f64>,
    /// Each row is one period. Otherwise it reaches back to the row before.
    pub is_single: bool,
    pub unit: Option<Unit>,
    /// The number that the file gives to the clock's first period, if that is above 1.
    pub first: Option<f64>,
    /// The clock starts with the first period listed.
    pub restarts: bool,
}

/// A column in which every cell could be a period's label.
pub(super) struct Reader<'t> {
    pub table: &'t Table,
    pub column: &'t Column,
    pub options: &'t Options,
    pub labels: Vec<Label>,
    /// The labels have words, so they cannot be plain numbers.
    pub is_worded: bool,
    /// The user says that the numbers are times since the start.
    pub are_plain: bool,
}

pub(super) fn distinct(numbers: impl Iterator<Item = i64>) -> Vec<i64> {
    let mut numbers: Vec<i64> = numbers.collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

/// Whether at least a third of some different numbers, in order, follow on from the one before.
pub(super) fn is_run(numbers: &[i64]) -> bool {
    3 * numbers
        .windows(2)
        .filter(|pair| pair[1] - pair[0] == 1)
        .count()
        + 1
        >= numbers.len()
}

pub(super) fn first_day(kind: Kind, year: i64, number: i64) -> Option<Date> {
    let year = i16::try_from(year).ok()?;
    if kind == Kind::Week {
        // Some programs have a week 0, and a week 53 where the ISO year has none.
        let monday = ISOWeekDate::new(year, 1, Weekday::Monday).ok()?.date();
        return (0..=53)
            .contains(&number)
            .then(|| monday.checked_add((number - 1).weeks()).ok())?;
    }
    let month = (number - 1).checked_mul(12 / kind.per_year().unwrap_or(1))? + 1;
    Date::new(year, month.try_into().ok()?, 1).ok()
}
