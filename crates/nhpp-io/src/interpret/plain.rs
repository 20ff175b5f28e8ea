//! Puts a log of plain numbers on its clock: cumulative times, gaps, or both.

use jiff::tz::TimeZone;

use super::marks::is_rsrat;
use super::numbers::{Numbers, has_durations};
use super::{Mark, Records};
use crate::error::{Result, ask, refuse, shown};
use crate::table::{Column, Role, Table};
use crate::value::date;
use crate::{Clock, Layout, Options, Reading, Unit};

pub(super) struct Plain<'t> {
    pub table: &'t Table,
    pub numbers: Numbers<'t>,
    pub options: &'t Options,
}

fn unit_of(column: &Column) -> Option<Unit> {
    if has_durations(column) {
        Some(Unit::Hours)
    } else {
        column.name.unit
    }
}

impl Plain<'_> {
    pub fn read(
        &self,
        zone: TimeZone,
        records: &mut Records,
        reading: &mut Reading,
    ) -> Result<Option<Clock>> {
        let (table, options) = (self.table, self.options);
        let (times, gaps) = (table.get(Role::Time), table.get(Role::Gap));
        let chosen = if options.gaps == Some(true) {
            gaps.or(times)
        } else {
            times.or(gaps)
        };
        let Some(column) = chosen else {
            refuse!(None, "no column holds times; name one in --time-column");
        };
        reading.unit = options.unit.or(unit_of(column));
        if has_durations(column) {
            reading.note(format!(
                "Values such as {} are read as hours and minutes elapsed.",
                crate::error::quoted(column.text(0))
            ));
        }
        records.times = self.converted(column, column, false, reading)?;
        for (role, values) in [
            (Role::Start, &mut records.starts),
            (Role::From, &mut records.froms),
        ] {
            if let Some(other) = table.get(role) {
                *values = self.converted(other, column, true, reading)?;
                if let Some(row) = values.iter().position(|&time| time < 0.0) {
                    refuse!(
                        reading.place(table.lines[row]),
                        "{} in {} is negative; times count from 0",
                        shown(values[row]),
                        other.label
                    );
                }
            }
        }
        if options.gaps.unwrap_or(times.is_none() || is_rsrat(table)) {
            self.add_up(records, reading)?;
        } else {
            let numbered = self.numbering(records, reading)?;
            if let Some(gaps) = gaps.filter(|_| times.is_some() && table.hole.is_none()) {
                self.compare(column, gaps, records, reading)?;
            }
            self.check_order(column, numbered, records, reading)?;
        }
        self.start(zone, records, reading)
    }

    /// A column in the log's unit.
    fn converted(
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
        if let Some(line) = self.table.hole.filter(|_| records.names.is_empty()) {
            refuse!(
                reading.place(line),
                "--where leaves out this row, and the gaps around it would then add up to the wrong times; \
                 use a column of cumulative times, or name the column in --system-column if each value has its own gaps"
            );
        }
        let only_by_name = self.options.gaps.is_none() && is_rsrat(self.table);
        if only_by_name
            && records.len() > 2
            && records.first_step(|time, before| time <= before).is_none()
        {
            ask!(
                place(1),
                "--gaps",
                "under these headers \"time\" is the length of an interval, as in Rsrat, yet it rises like a cumulative time; \
                 give --gaps for lengths, or --no-gaps for cumulative times"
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
                    "a gap is negative; only the last may be, to give the time that passed without a failure"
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
        if self.table.cut_short && records.names.is_empty() {
            reading.note("The gaps add up from the first row that --where keeps.");
        }
        if only_by_name {
            reading.note("As in Rsrat and pysrat, \"time\" is the length of each row's interval; if it is cumulative, give --no-gaps.");
        }
        if reading.layout == Layout::Times {
            reading.layout = Layout::Gaps;
        }
        Ok(())
    }

    /// Whether the rows are numbered failures, whose times must then rise.
    fn numbering(&self, records: &mut Records, reading: &mut Reading) -> Result<bool> {
        let (table, options) = (self.table, self.options);
        let is_sfrat = !records.totals.is_empty()
            || table
                .get(Role::Count)
                .is_some_and(|column| column.name.is_in("fc"));
        let ones = records.counts.iter().all(|&count| count == 1)
            && records.totals.iter().zip(1..).all(|(&total, n)| total == n);
        let is_even =
            |time: &f64, n: u32| (time - records.times[0] * f64::from(n)).abs() <= 1e-9 * time;
        if is_sfrat
            && ones
            && options.counts.is_none()
            && records.len() > 2
            && records.marks.iter().all(|&mark| mark == Mark::COUNTED)
            && !records
                .times
                .iter()
                .zip(1..)
                .all(|(time, n)| is_even(time, n))
        {
            let choice = if records.counts.is_empty() {
                "cumulative"
            } else {
                "per-interval"
            };
            reading.note(format!("Each row adds one failure, so its time is taken as that failure's; for intervals, give --counts {choice}."));
            (records.counts, records.totals, reading.layout) =
                (Vec::new(), Vec::new(), Layout::Times);
            records.marks.fill(Mark::FAILURE);
            return Ok(true);
        }
        let Some(column) = table
            .get(Role::Number)
            .filter(|_| records.names.len() < 2 && options.filters.is_empty())
        else {
            return Ok(false);
        };
        let failures = (0..records.len()).filter(|&row| records.marks[row].failure);
        let numbers: Vec<(usize, f64)> = failures
            .filter_map(|row| Some((row, self.numbers.cell(column, row)?)))
            .collect();
        if !numbers.is_sorted_by(|a, b| a.1 < b.1) {
            return Ok(false);
        }
        if let Some(&(row, first)) = numbers.first().filter(|first| {
            first.1 > 1.0 && options.missing_first.is_none() && options.start.is_none()
        }) {
            ask!(
                reading.place(records.lines[row]),
                "--missing-first",
                "the failures in {} are numbered from {first}; give --missing-first {} if the earlier ones happened at unknown times, or --missing-first 0",
                column.label,
                first - 1.0
            );
        }
        if let Some(pair) = numbers.windows(2).find(|pair| pair[1].1 != pair[0].1 + 1.0) {
            let place = reading.place(records.lines[pair[1].0]);
            reading.note(format!(
                "{} jumps from {} to {} at {place}; only the failures listed are counted.",
                column.label, pair[0].1, pair[1].1
            ));
        }
        Ok(true)
    }

    /// Refuses gaps that do not add up to the cumulative times beside them.
    fn compare(
        &self,
        times: &Column,
        gaps: &Column,
        records: &mut Records,
        reading: &mut Reading,
    ) -> Result<()> {
        let values = self.converted(gaps, times, true, reading)?;
        // Columns that were rounded for print may differ by their last digits.
        let rounding = |column: &Column| {
            let decimals = |text: &str| {
                text.rsplit_once(['.', ','])
                    .map_or(0, |(_, digits)| digits.len().min(20))
            };
            column
                .texts()
                .map(decimals)
                .max()
                .filter(|&digits| digits > 0)
                .map_or(0.0, |digits| 10_f64.powi(-(digits as i32)))
        };
        let slack = rounding(times) + rounding(gaps) / 2.0;
        let falling = records.first_step(|time, before| time > before).is_none()
            && records.times.first() > records.times.last();
        let may_start_late = self.table.cut_short
            || self.options.missing_first.is_some()
            || !records.starts.is_empty()
            || falling;
        for (before, row) in records
            .pairs()
            .filter(|(before, _)| before.is_some() || !may_start_late)
        {
            let (before, row) = before
                .filter(|_| falling)
                .map_or((before, row), |later| (Some(row), later));
            let (from, to) = (
                before.map_or(0.0, |before| records.times[before]),
                records.times[row],
            );
            if (to - from - values[row].abs()).abs() > slack + 1e-9 * to.abs() {
                ask!(
                    reading.place(records.lines[row]),
                    "--time-column",
                    "the columns {} and {} disagree: the gap is {}, and the time goes from {} to {}; correct them, or choose one with --time-column",
                    gaps.label,
                    times.label,
                    shown(values[row]),
                    shown(from),
                    shown(to)
                );
            }
        }
        for (mark, _) in records
            .marks
            .iter_mut()
            .zip(values)
            .filter(|(mark, gap)| *gap < 0.0 && mark.failure)
        {
            *mark = Mark::END;
        }
        Ok(())
    }

    /// Numbers that do not rise may be gaps.
    fn check_order(
        &self,
        column: &Column,
        numbered: bool,
        records: &Records,
        reading: &mut Reading,
    ) -> Result<()> {
        let place = |row: usize| reading.place(records.lines[row]);
        if let Some(row) = records
            .times
            .iter()
            .position(|time| *time < 0.0 || time.is_infinite())
        {
            let hint = if row + 1 == records.len() {
                ", or give --gaps if these are times between failures"
            } else {
                ""
            };
            refuse!(
                place(row),
                "the time {} is negative or too large; times count from 0, so correct it{hint}",
                shown(records.times[row])
            );
        }
        if self.options.gaps.is_some() {
            return Ok(());
        }
        let is_named = column.name.rank(Role::Time).is_some_and(|rank| rank < 2);
        let only_counts = records.marks.iter().all(|&mark| mark == Mark::COUNTED);
        let disorder =
            records.first_step(|time, before| time < before || (only_counts && time == before));
        let Some((before, row)) = disorder else {
            if !is_named
                && !numbered
                && !only_counts
                && records.len() > 1
                && column.name.rank(Role::Time).is_none()
            {
                reading.note("The numbers rise, so they are taken as cumulative; if they are times between failures, give --gaps.");
            }
            return Ok(());
        };
        let (time, earlier) = (shown(records.times[row]), shown(records.times[before]));
        let newest_first =
            records.len() > 3 && records.first_step(|time, before| time >= before).is_none();
        let has_ends = records.marks.iter().any(|mark| mark.end);
        if numbered {
            ask!(
                place(row),
                "--no-gaps",
                "the time {time} follows {earlier}, so the times disagree with the numbering of the failures; correct it, \
                 or give --no-gaps to sort the times, or --gaps if they are times between failures"
            );
        }
        if !(is_named && !only_counts) && !(newest_first && column.name.names_times()) {
            ask!(
                place(row),
                "--gaps",
                "{time} follows {earlier}, so the numbers may not be cumulative times; give --gaps if they are \
                 times between failures or lengths of intervals, or --no-gaps if they are cumulative and out of order"
            );
        }
        if !has_ends {
            let place = place(row);
            reading.note(format!("The times were sorted, as {time} follows {earlier} at {place}; if they are times between failures, give --gaps."));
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
                refuse!(
                    None,
                    "--start is {time}; it must be a date, or a finite time, 0 or more"
                );
            }
            records.floor = Some(time);
            return Ok(None);
        }
        let origin = date::given(start, None, &zone)?;
        let Some(unit) = reading.unit else {
            ask!(
                None,
                "--unit",
                "--start is a date, but the log's numbers have no unit to count from it; give one, such as --unit days"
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
