//! What the rules ask of a table: which row belongs to which system, and in what order they come.
//!
//! The times are read here only well enough to compare them. A cell that cannot be read is NaN,
//! and is refused by its line later.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::{Choice, Table};
use crate::profile::{Column, Role};
use crate::value::date::{Order, day_number};
use crate::value::event::Event;
use crate::value::period::Label;
use crate::value::{folded, is_missing, number};
use crate::{Decimal, Options};

pub(super) struct Survey<'t> {
    pub table: &'t Table,
    pub options: &'t Options,
    periodic: OnceCell<bool>,
    last: OnceCell<Vec<bool>>,
    ends: OnceCell<Vec<bool>>,
}

impl<'t> Survey<'t> {
    pub fn new(table: &'t Table, options: &'t Options) -> Self {
        Self {
            table,
            options,
            periodic: OnceCell::new(),
            last: OnceCell::new(),
            ends: OnceCell::new(),
        }
    }

    pub fn rows(&self) -> std::ops::Range<usize> {
        0..self.table.len()
    }

    /// The rows that no filter leaves out.
    pub fn kept(&self) -> impl Iterator<Item = usize> + Clone {
        self.rows()
            .filter(|&row| self.table.choice(row) == Choice::Kept)
    }

    pub fn clock(&self) -> &'t Column {
        self.table.clock()
    }

    pub fn systems(&self) -> usize {
        self.table
            .get(Role::System)
            .map_or(1, |names| names.labels().len())
    }

    pub fn system(&self, row: usize) -> usize {
        self.table
            .get(Role::System)
            .map_or(0, |names| names.labels().ids[row] as usize)
    }

    /// Whether each row ends observation.
    pub fn ends(&self) -> &[bool] {
        self.ends
            .get_or_init(|| self.table.rows_with(Event::End, self.options))
    }

    /// Each row's time, in days if it is a date. Gaps come in the order of the file.
    pub fn times(&self) -> &[f64] {
        let (table, clock) = (self.table, self.clock());
        let ordinal = |row: usize| {
            let label = Label::read(clock.text(row), clock.name.period())?;
            let year = label
                .year
                .or_else(|| table.get(Role::Year)?.text(row).parse().ok());
            Some((year.unwrap_or(0) * 100 + label.number) as f64)
        };
        table.times.get_or_init(|| match () {
            _ if table.holds_gaps => self.rows().map(|row| row as f64).collect(),
            _ if self.holds_labels() => self
                .rows()
                .map(|row| ordinal(row).unwrap_or(f64::NAN))
                .collect(),
            _ => self.moments(clock),
        })
    }

    /// Whether the clock names periods in words, or by their year and number.
    pub fn holds_labels(&self) -> bool {
        let (clock, kind) = (self.clock(), self.clock().name.period());
        let has_year = |text: &str| {
            !number::is_number(text)
                && Label::read(text, kind).is_some_and(|label| label.year.is_some())
        };
        self.table.has(Role::Year)
            || self.table.is_ranged
            || clock.holds().periods
            || clock.mostly(has_year)
    }

    /// A column's numbers or dates, on the scale of [`times`](Self::times).
    pub fn moments(&self, column: &Column) -> Vec<f64> {
        moments(column, self.clock(), self.options.decimal)
    }

    /// Whether each row has its system's latest time.
    pub fn last(&self) -> &[bool] {
        self.last.get_or_init(|| {
            let (times, mut latest) = (self.times(), vec![f64::NEG_INFINITY; self.systems()]);
            for row in self.rows() {
                latest[self.system(row)] = latest[self.system(row)].max(times[row]);
            }
            self.rows()
                .map(|row| times[row] == latest[self.system(row)])
                .collect()
        })
    }

    /// Each row that follows another of its system in the file, with that other row first.
    pub fn steps(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut before = vec![None; self.systems()];
        self.rows()
            .filter_map(move |row| Some((before[self.system(row)].replace(row)?, row)))
    }

    /// Whether, within each system, the rows of each label stand together.
    pub fn is_in_blocks(&self, ids: &[u32]) -> bool {
        let mut closed = HashSet::new();
        self.steps()
            .filter(|&(before, row)| ids[before] != ids[row])
            .all(|(before, row)| {
                closed.insert((self.system(row), ids[before]));
                !closed.contains(&(self.system(row), ids[row]))
            })
    }

    /// Whether the times are in order within each block of a label, and start again with a new one.
    pub fn restarts_with(&self, ids: &[u32]) -> bool {
        let restarts = |direction: f64| {
            let times = self.times();
            let (mut advances, mut restarts) = (0, 0);
            for (before, row) in self.steps() {
                let step = direction * (times[row] - times[before]);
                match ids[before] == ids[row] {
                    true if step < 0.0 => return false,
                    true => advances += usize::from(step > 0.0),
                    false => restarts += usize::from(step < 0.0),
                }
            }
            advances > 1 && restarts > 0
        };
        self.is_in_blocks(ids) && (restarts(1.0) || restarts(-1.0))
    }

    /// Whether a system has two rows at one time, with the same label if there are labels.
    pub fn repeats_times(&self, ids: Option<&[u32]>) -> bool {
        let (times, mut seen) = (self.times(), HashSet::new());
        let identity = |row: usize| {
            (
                self.system(row),
                ids.map(|ids| ids[row]),
                times[row].to_bits(),
            )
        };
        !self.rows().all(|row| seen.insert(identity(row)))
    }

    /// Whether the rows are periods: named so, or mostly the same step apart, as failures are not.
    pub fn is_periodic(&self) -> bool {
        *self.periodic.get_or_init(|| {
            if self.table.holds_gaps || self.holds_labels() {
                return !self.table.holds_gaps;
            }
            let mut rows: Vec<(usize, f64)> = self
                .rows()
                .map(|row| (self.system(row), self.times()[row]))
                .collect();
            rows.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            rows.dedup();
            let mut steps: Vec<f64> = rows
                .windows(2)
                .filter(|own| own[0].0 == own[1].0)
                .map(|own| own[1].1 - own[0].1)
                .collect();
            steps.sort_by(f64::total_cmp);
            let Some(&usual) = steps
                .get(steps.len() / 2)
                .filter(|_| steps.len() >= 2 * self.systems().min(3))
            else {
                return false;
            };
            // Months differ by up to three days, and so do working days.
            let is_usual = |step: f64| match usual {
                28.0..=31.0 | 89.0..=92.0 | 365.0..=366.0 => (step - usual).abs() <= 3.0,
                _ => (step - usual).abs() <= 1e-6 * usual,
            };
            4 * steps.iter().filter(|&&step| is_usual(step)).count() >= 3 * steps.len()
                && (self.clock().name.period().is_some() || self.has_a_row_to_a_period())
        })
    }

    /// Whether no system has two rows at one time, except for different values of some column of labels.
    pub fn has_a_row_to_a_period(&self) -> bool {
        let parts_rows = |column: &Column| {
            let labels = column
                .repeating_labels()
                .filter(|own| 2 * own.len() <= self.table.len() && !column.holds().numbers);
            labels.is_some_and(|labels| !self.repeats_times(Some(&labels.ids)))
        };
        !self.repeats_times(None) || self.table.spare.iter().any(parts_rows)
    }

    /// Whether periods come in several rows, one for each label.
    pub fn is_long_by(&self, ids: &[u32]) -> bool {
        (self.table.has_counts() || self.is_periodic())
            && self.repeats_times(None)
            && !self.repeats_times(Some(ids))
    }

    /// How many rows have another time than the first row with their label.
    pub fn moved(&self, column: &Column) -> usize {
        let (times, labels) = (self.times(), column.labels());
        self.rows()
            .filter(|&row| times[row] != times[labels.firsts[labels.ids[row] as usize] as usize])
            .count()
    }

    /// Whether some columns sort the rows in the same way, as a code and its name do.
    pub fn are_alike(&self, columns: &[&Column]) -> bool {
        columns
            .windows(2)
            .all(|pair| !pair[1].holds().numbers && pair[0].labels().ids == pair[1].labels().ids)
    }

    /// If no system has two values in a column: the row that holds each system's, if any does.
    pub fn one_to_a_system(&self, column: &Column) -> Option<Vec<Option<usize>>> {
        let mut own = vec![None; self.systems()];
        for row in self.rows().filter(|&row| !is_missing(column.text(row))) {
            let first = *own[self.system(row)].get_or_insert(row);
            let (first, text) = (column.text(first), column.text(row));
            (first == text || folded(first) == folded(text)).then_some(())?;
        }
        Some(own)
    }

    /// Whether a column has one mark on some of a system's rows. A system's own value, if it is not on
    /// all its rows, is on the first.
    pub fn ticks_rows(&self, column: &Column) -> bool {
        let is_blank = |row: usize| is_missing(column.text(row));
        column.values().filter(|text| !is_missing(text)).count() == 1
            && self
                .steps()
                .any(|(before, row)| is_blank(before) && !is_blank(row))
    }

    /// How many kept rows have each of a column's values, for those that any has, the commonest first.
    pub fn tally<'c>(&self, column: &'c Column) -> Vec<(&'c str, usize)> {
        let Some(labels) = column.repeating_labels() else {
            return Vec::new();
        };
        let mut tally: Vec<_> = column.values().map(|text| (text, 0)).collect();
        self.kept()
            .for_each(|row| tally[labels.ids[row] as usize].1 += 1);
        tally.retain(|own| own.1 > 0);
        tally.sort_by_key(|own| std::cmp::Reverse(own.1));
        tally
    }
}

/// A column's numbers, or its dates in days. Dates are read in the order of day and month under which most
/// of those in `guide` exist, and then under which they lie closest together.
pub(super) fn moments(column: &Column, guide: &Column, mark: Option<Decimal>) -> Vec<f64> {
    if column.holds().dates {
        let merit = |&order: &Order| {
            let days: Vec<f64> = guide
                .glance()
                .filter_map(|text| day_number(text, order))
                .collect();
            let path: f64 = days.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum();
            (usize::MAX - days.len(), path as u64)
        };
        let order = Order::ALL
            .into_iter()
            .min_by_key(merit)
            .unwrap_or(Order::Ymd);
        return column
            .texts()
            .map(|text| day_number(text, order).unwrap_or(f64::NAN))
            .collect();
    }
    let mark = mark.unwrap_or_else(|| number::likely_mark(column.glance()));
    let value = |row| {
        column
            .number(row, mark)
            .or_else(|| number::hours(column.text(row)))
    };
    (0..column.len())
        .map(|row| value(row).unwrap_or(f64::NAN))
        .collect()
}

/// How often amounts rise as time goes on, or `None` if they ever fall within a system.
pub(super) fn rise_together(
    times: &[f64],
    amounts: &[f64],
    system: impl Fn(usize) -> u32,
) -> Option<usize> {
    let rows = (0..times.len()).map(|row| (system(row), times[row], amounts[row]));
    let mut rows: Vec<_> = rows.filter(|row| !(row.1 + row.2).is_nan()).collect();
    rows.sort_by(|a, b| {
        a.0.cmp(&b.0)
            .then(a.1.total_cmp(&b.1))
            .then(a.2.total_cmp(&b.2))
    });
    let steps = || {
        rows.windows(2)
            .filter(|own| own[0].0 == own[1].0)
            .map(|own| own[1].2 - own[0].2)
    };
    steps()
        .all(|step| step >= 0.0)
        .then(|| steps().filter(|&step| step > 0.0).count())
}
