//! Decides which column is the clock.

use super::columns::{LEAST_STAMP, day_number};
use super::names::{LAST_RESORT, Role};
use super::roles::Chooser;
use crate::error::{Result, ask, quoted};
use crate::options::key::*;
use crate::remedy::give;
use crate::value::date::{self, Order};
use crate::value::{is_value, number, period};
use crate::vocabulary::Term;
use crate::{Decimal, Reading};

impl Chooser<'_, '_, '_> {
    pub fn times(&mut self, reading: &mut Reading) -> Result<()> {
        let columns = self.columns;
        let has_dates = self
            .free()
            .any(|column| columns.mostly(column, date::is_date));
        let is_small = |text: &str| number::either(text).is_some_and(|number| number < LEAST_STAMP);
        let is_period = |column: usize| {
            let name = &columns.names[column];
            let is_numbered = |text: &str| period::Label::read(text, name.period()).is_some();
            columns.mostly(column, period::is_label)
                || (name.period().is_some() && columns.mostly(column, is_numbered))
        };
        // A stage that lasts for several rows is not what the rows count by.
        let is_fine_enough = |column: usize| {
            columns.names[column].rank(Role::Time) < Some(LAST_RESORT)
                || columns
                    .cells(column)
                    .zip(columns.cells(column).skip(1))
                    .all(|(before, text)| before != text)
        };
        let periods: Vec<usize> = self
            .free()
            .filter(|&column| {
                self.name(column).names_times() && is_period(column) && is_fine_enough(column)
            })
            .collect();
        let has_periods = !periods.is_empty();
        let has_counts =
            self.roles.has_counts() || self.free().any(|column| self.names_counts(column));
        let holds_times = |_: &Self, column: usize, rank| {
            let name = &columns.names[column];
            // Beside dates or periods, "Opened" is a count, "Time" may be the time of day, and
            // "Hours" beside a count is how much was tested in the period.
            let is_count = (has_dates || has_periods)
                && name.names_dates()
                && columns.mostly(column, is_small);
            let is_use = has_periods && has_counts && name.names_use() && !is_period(column);
            let yields = has_dates
                && (columns.mostly(column, date::is_time_of_day)
                    || (rank == LAST_RESORT && !columns.holds_dates(column)));
            (columns.mostly(column, is_value) || is_period(column))
                && !(is_count || is_use || yields || name.names_later_dates())
        };
        // The year beside a week or a month is part of its label.
        let is_year = |column: usize| columns.names[column].period() == Some(period::Kind::Year);
        let has_shorter = periods.iter().any(|&column| !is_year(column));
        self.pick(Role::Time, TIME_COLUMN, |this, column, rank| {
            holds_times(this, column, rank) && !(has_shorter && is_year(column))
        })?;
        self.pick(Role::Gap, TIME_COLUMN, holds_times)?;
        if let Some(time) = self.roles.get(Role::Time) {
            // Gaps beside dates or beside a row's week are on another clock, and cannot be
            // compared.
            if self.roles.has(Role::Gap) && columns.mostly(time, date::is_date) {
                self.roles.set(Role::Gap, None);
            }
            let others: Vec<usize> = self
                .free()
                .filter(|&other| {
                    self.name(other)
                        .rank(Role::Time)
                        .or(self.name(other).rank(Role::Gap))
                        .is_some_and(|rank| rank < LAST_RESORT)
                        && holds_times(self, other, 0)
                })
                .collect();
            if !others.is_empty() {
                let (chosen, others) = (quoted(&columns.label(time)), columns.list(others));
                reading.note(format!(
                    "Times come from {chosen}; give {TIME_COLUMN} to use {others} instead."
                ));
            }
        }
        if self.roles.has(Role::Time) || self.roles.has(Role::Gap) {
            return Ok(());
        }
        // A column with the right name and bad values is read, so that the refusal names the line.
        self.pick(Role::Time, TIME_COLUMN, |this, column, rank| {
            rank < 6 && !this.name(column).names_later_dates() && !this.holds_only_words(column)
        })?;
        self.pick(Role::Gap, TIME_COLUMN, |_, _, _| true)?;
        if !self.roles.has(Role::Time) && !self.roles.has(Role::Gap) {
            self.roles
                .set(Role::Time, Some(self.unnamed_time(reading)?));
        }
        Ok(())
    }

    /// Beside dates, numbers called "Time" may be the time of day or the time that a repair took.
    pub fn refuse_rival_dates(&self) -> Result<()> {
        let columns = self.columns;
        let Some(time) = self.roles.get(Role::Time) else {
            return Ok(());
        };
        if self.is_on_calendar() || !columns.mostly(time, number::is_number) {
            return Ok(());
        }
        let is_rival = |&column: &usize| {
            let name = self.name(column);
            columns.holds_dates(column)
                && !name.names_later_dates()
                && name.rank(Role::Start).is_none()
        };
        let rivals: Vec<usize> = self.free().filter(is_rival).collect();
        let is_evident = |&dates: &usize| self.rises_with(time, dates);
        if rivals.is_empty() || (!self.may_rise_by_chance(time) && rivals.iter().any(is_evident)) {
            return Ok(());
        }
        ask!(
            None,
            [
                give(
                    TIME_COLUMN,
                    columns.addresses(rivals.clone()),
                    "for the dates"
                ),
                give(
                    TIME_COLUMN,
                    [columns.address(time)],
                    "if those are cumulative times"
                )
            ],
            "the numbers in {} or the dates in {} could tell when the failures came",
            quoted(&columns.label(time)),
            columns.list(rivals)
        )
    }

    /// Under a vague name, a rise says little if the numbers are few, or all read as 0930 does.
    fn may_rise_by_chance(&self, time: usize) -> bool {
        let is_hhmm = |text: &str| {
            let fits = |clock: u32| clock < 2400 && clock % 100 < 60;
            (3..=4).contains(&text.len()) && text.parse().is_ok_and(fits)
        };
        let (name, cells) = (self.name(time), || self.columns.cells(time));
        name.is(Term::VagueTime)
            && (cells().count() < 4 || (name.unit.is_none() && cells().all(is_hhmm)))
    }

    /// Whether, in some way of reading both columns, no system's time falls as the dates go on.
    fn rises_with(&self, time: usize, dates: usize) -> bool {
        let system = self.roles.get(Role::System);
        let rises = |order, mark| {
            let rows = self.columns.body.iter().filter_map(|row| {
                let (date, text) = (row.text(dates), row.text(time));
                if !is_value(date) || !number::is_number(text) {
                    return None;
                }
                let name = system.map_or("", |column| row.text(column));
                let day = day_number(date, order).or_else(|| number::either(date));
                let time = number::parse(text, mark).or_else(|| number::hours(text));
                Some(day.zip(time).map(|(day, time)| (name, day, time)))
            });
            let mut rows: Vec<_> = rows.collect::<Option<_>>().unwrap_or_default();
            rows.sort_by(|a, b| {
                a.0.cmp(b.0)
                    .then(a.1.total_cmp(&b.1))
                    .then(a.2.total_cmp(&b.2))
            });
            let is_constant = rows.len() > 1 && rows.iter().all(|row| row.2 == rows[0].2);
            !rows.is_empty() && !is_constant && rows.is_sorted_by(|a, b| a.0 != b.0 || a.2 <= b.2)
        };
        Order::ALL
            .into_iter()
            .any(|order| rises(order, Decimal::Point) || rises(order, Decimal::Comma))
    }
}
