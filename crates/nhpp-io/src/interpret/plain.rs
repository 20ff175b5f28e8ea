//! Puts a log of plain numbers on its clock: cumulative times, gaps, or both.

use jiff::tz::TimeZone;

use super::numbers::{Numbers, has_durations, unit_of};
use super::period_column::Numbered;
use super::{Mark, Records, marks, watches};
use crate::clock::Timeline;
use crate::infer::Table;
use crate::profile::{Column, Role};
use crate::telling::*;
use crate::value::date;
use crate::{Clock, CountDates, Layout, MissingPeriods, Options, Reading};

pub(super) struct Plain<'t> {
    pub table: &'t Table,
    pub numbers: Numbers<'t>,
    pub options: &'t Options,
}

impl Plain<'_> {
    pub fn read(
        &self,
        periods: Option<Numbered>,
        zone: TimeZone,
        records: &mut Records,
        reading: &mut Reading,
    ) -> Result<Timeline> {
        let (table, options) = (self.table, self.options);
        let (times, gaps) = (table.get(Role::Time), table.get(Role::Gap));
        let chosen = if options.gaps == Some(true) {
            gaps.or(times)
        } else {
            times.or(gaps)
        };
        let Some(column) = chosen else {
            refuse!([state(TIME_COLUMN, "")], "no column holds times");
        };
        let mut first_period = None;
        match periods {
            Some(periods) => first_period = self.periods(periods, column, records, reading),
            None => self.times(column, records, reading)?,
        }
        let mut bound = |role| -> Result<Vec<f64>> {
            let Some(other) = table.get(role) else {
                return Ok(Vec::new());
            };
            let values = self.converted(other, column, true, reading)?;
            match values.iter().position(|&time| time < 0.0) {
                Some(row) => refuse!(
                    reading.place(table.lines[row]),
                    "{} in {} is negative; times count from 0",
                    shown(values[row]),
                    other.label
                ),
                None => Ok(values),
            }
        };
        records.starts = bound(Role::Start)?;
        let (ends, births) = (bound(Role::End)?, bound(Role::InService)?);
        if table.has(Role::From) {
            records.froms = bound(Role::From)?;
        }
        self.settle_intervals(records, reading);
        if let Some(column) = table.get(Role::InService) {
            watches::settle_births(records, &births, &column.label, reading)?;
        }
        records.add_ends(&ends);
        let clock = self.start(zone, records, reading)?;
        Ok(Timeline {
            clock,
            first_period,
        })
    }

    /// Reads a column of cumulative times or of gaps.
    fn times(&self, column: &Column, records: &mut Records, reading: &mut Reading) -> Result<()> {
        let table = self.table;
        reading.unit = self.options.unit.or(unit_of(column));
        if has_durations(column) {
            let parts = if unit_of(column) == Some(crate::Unit::Minutes) {
                "minutes and seconds"
            } else {
                "hours and minutes"
            };
            reading.note(format!(
                "Values such as {} are read as {parts} elapsed.",
                crate::quote::quoted(column.text(0))
            ));
        }
        records.times = self.converted(column, column, false, reading)?;
        if table.holds_gaps {
            return self.add_up(records, reading);
        }
        let numbered = self.numbering(records, reading)?;
        if let Some(gaps) = table
            .get(Role::Gap)
            .filter(|_| table.has(Role::Time) && !table.is_cut && records.series.is_empty())
        {
            self.compare(column, gaps, records, reading)?;
        }
        self.check_order(column, numbered, records, reading)
    }

    /// Puts numbered periods on the clock, and returns the number by which the user may name the first.
    fn periods(
        &self,
        periods: Numbered,
        column: &Column,
        records: &mut Records,
        reading: &mut Reading,
    ) -> Option<f64> {
        reading.unit = self.options.unit.or(periods.unit);
        let converted = periods
            .unit
            .zip(reading.unit)
            .filter(|(own, unit)| own != unit);
        if let Some((own, unit)) = converted {
            reading.note(format!(
                "{} is converted from {own} to {unit}.",
                column.label
            ));
        }
        let scaled = |periods: f64| {
            converted.map_or(periods, |(own, unit)| {
                periods * own.microseconds() / unit.microseconds()
            })
        };
        records.times = periods.ends.iter().map(|&end| scaled(end)).collect();
        records.count_rows();
        reading.layout = marks::layout(records);
        records.restarts_groups = self.table.groups_are_systems && periods.restarts;
        if periods.is_single {
            records.froms = periods.ends.iter().map(|end| scaled(end - 1.0)).collect();
            let last = periods.ends.iter().copied().fold(0.0, f64::max) as u32;
            records.edges = self
                .fills_gaps()
                .then(|| (0..=last).map(|edge| scaled(edge.into())).collect());
        }
        periods.first.filter(|_| converted.is_none())
    }

    fn fills_gaps(&self) -> bool {
        self.options.missing_periods != Some(MissingPeriods::Unobserved)
    }

    /// Settles where each counted interval begins and ends.
    fn settle_intervals(&self, records: &mut Records, reading: &mut Reading) {
        if records.marks.iter().any(|&mark| mark != Mark::COUNTED) {
            return;
        }
        if records.froms.is_empty()
            && records.starts.is_empty()
            && self.options.count_dates == Some(CountDates::First)
        {
            let mut bounds = records.times.clone();
            bounds.sort_by(f64::total_cmp);
            bounds.dedup();
            let [.., before, last] = bounds[..] else {
                return;
            };
            let next = |time: f64| {
                bounds
                    .get(bounds.partition_point(|&bound| bound <= time))
                    .copied()
            };
            let ends = records
                .times
                .iter()
                .map(|&time| next(time).unwrap_or(last + (last - before)))
                .collect();
            records.froms = std::mem::replace(&mut records.times, ends);
            reading.note("Each count runs from its number to the next, and the last as far as the one before it.");
            return;
        }
        // Days 1-7 and 8-14 leave nothing out between them.
        let is_one_column =
            records.froms.is_empty() != records.starts.is_empty() && records.edges.is_none();
        let beginnings = if records.froms.is_empty() {
            &records.starts
        } else {
            &records.froms
        };
        let steps: Vec<f64> = records
            .steps()
            .filter(|_| is_one_column)
            .map(|(before, row)| beginnings[row] - records.times[before])
            .collect();
        let has_own = self.table.has(Role::From) || self.table.has(Role::Start);
        if has_own
            && !steps.is_empty()
            && steps.iter().all(|&step| step >= 1.0)
            && 2 * steps.iter().filter(|&&step| step == 1.0).count() > steps.len()
        {
            reading
                .note("Each interval is taken to hold both its first and its last unit of time.");
            for beginning in records.froms.iter_mut().chain(&mut records.starts) {
                *beginning = (*beginning - 1.0).max(0.0);
            }
        }
        if self.table.is_ranged && self.fills_gaps() {
            records.edges = Some(Vec::new());
            reading.note(format!(
                "What lies between two ranges had no failures; if nobody watched then, give \
                 {MISSING_PERIODS} unobserved."
            ));
        }
    }

    /// A column in the log's unit.
    pub fn converted(
        &self,
        column: &Column,
        main: &Column,
        may_be_blank: bool,
        reading: &mut Reading,
    ) -> Result<Vec<f64>> {
        let mut values = self.numbers.times(column, may_be_blank, reading)?;
        if let Some((own, unit)) = unit_of(column)
            .or(unit_of(main))
            .zip(reading.unit)
            .filter(|(own, unit)| own != unit)
        {
            reading.note(format!(
                "{} is converted from {own} to {unit}.",
                column.label
            ));
            values
                .iter_mut()
                .for_each(|value| *value = *value * own.microseconds() / unit.microseconds());
        }
        Ok(values)
    }

    fn add_up(&self, records: &mut Records, reading: &mut Reading) -> Result<()> {
        let place = |row: usize| reading.place(records.lines[row]);
        let only_by_name = self.options.gaps.is_none() && self.table.is_rsrat();
        if only_by_name
            && records.len() > 2
            && records.first_step(|time, before| time <= before).is_none()
        {
            ask!(
                place(1),
                [
                    state(GAPS, "for lengths"),
                    state(NO_GAPS, "for cumulative times")
                ],
                "under these headers \"time\" is the length of an interval, as in Rsrat, yet it \
 rises like a cumulative time"
            );
        }
        // The time so far of each system, and the row that ended it with a negative gap.
        let mut clocks = vec![(0.0, None); records.names.len().max(1)];
        for row in 0..records.len() {
            let (time, ended) = &mut clocks[records.system(row)];
            let gap = records.times[row];
            if let Some(negative) =
                ended.or((gap < 0.0 && records.marks[row].counted).then_some(row))
            {
                refuse!(
                    place(negative),
                    "a gap is negative; only the last may be, to give the time that passed \
                     without a failure"
                );
            }
            if gap < 0.0 {
                (*ended, records.marks[row]) = (Some(row), Mark::END);
            }
            *time += gap.abs();
            records.times[row] = *time;
            if time.is_infinite() {
                refuse!(
                    place(row),
                    "the gaps add up to more than a number can hold; use a larger unit"
                );
            }
        }
        if self.table.is_cut && records.names.is_empty() {
            reading.note(format!(
                "Only the gaps of the rows that {WHERE} keeps are added up."
            ));
        }
        if only_by_name {
            reading.note(format!(
                "As in Rsrat and pysrat, \"time\" is the length of each row's interval; if it is \
                 cumulative, give {NO_GAPS}."
            ));
        }
        if reading.layout == Layout::Times {
            reading.layout = Layout::Gaps;
        }
        Ok(())
    }

    fn start(
        &self,
        zone: TimeZone,
        records: &mut Records,
        reading: &Reading,
    ) -> Result<Option<Clock>> {
        let Some(start) = &self.options.start else {
            return Ok(None);
        };
        if let Ok(time) = start.trim().parse::<f64>() {
            if !(time >= 0.0 && time.is_finite()) {
                refuse!("{START} is {time}; it must be a date, or a finite time, 0 or more");
            }
            records.floor = Some(time);
            return Ok(None);
        }
        let origin = date::given(start, None, &zone).map_err(|cause| cause.about(START))?;
        let Some(unit) = reading.unit else {
            ask!(
                [give(UNIT, ["hours", "days", "weeks"], "or another unit")],
                "{START} is a date, but the log's numbers have no unit to count from it"
            );
        };
        Ok(Some(Clock {
            origin,
            unit,
            zone,
            order: None,
        }))
    }
}
