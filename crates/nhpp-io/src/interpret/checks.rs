//! Checks that a column of numbers really holds cumulative times.

use super::plain::Plain;
use super::{Mark, Records};
use crate::profile::{Column, Role};
use crate::telling::*;
use crate::vocabulary::Term;
use crate::{Layout, Reading};

/// The note for numbers that nothing but their order shows to be cumulative.
pub(crate) fn note_rising(reading: &mut Reading) {
    reading.note(format!(
        "The numbers rise, so they are taken as cumulative; if they are times between failures, give {GAPS}."
    ));
}

impl Plain<'_> {
    /// Whether the rows are numbered failures, whose times must then rise.
    pub fn numbering(&self, records: &mut Records, reading: &mut Reading) -> Result<bool> {
        let (table, options) = (self.table, self.options);
        let is_sfrat = !records.totals.is_empty()
            || table
                .get(Role::Count)
                .is_some_and(|column| column.name.is(Term::Sfrat));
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
            reading.note(format!(
                "Each row adds one failure, so its time is taken as that failure's; for \
                 intervals, give {COUNTS} {choice}."
            ));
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
            first.0 == 0
                && first.1 > 1.0
                && options.missing_first.is_none()
                && options.start.is_none()
        }) {
            ask!(
                reading.place(records.lines[row]),
                [
                    give(
                        MISSING_FIRST,
                        [first - 1.0],
                        "if the earlier ones happened at unknown times"
                    ),
                    give(MISSING_FIRST, [0], "if there were none")
                ],
                "the failures in {} are numbered from {first}",
                column.label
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
    pub fn compare(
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
        let may_start_late =
            self.options.missing_first.is_some() || self.table.has(Role::Start) || falling;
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
                    [give(TIME_COLUMN, [&times.address, &gaps.address], "")],
                    "the columns {} and {} disagree: the gap is {}, and the time goes from {} to {}; \
 correct them",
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
    pub fn check_order(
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
            let as_gaps = (row + 1 == records.len())
                .then(|| state(GAPS, "if these are times between failures"));
            refuse!(
                place(row),
                Vec::from_iter(as_gaps),
                "the time {} is negative or too large; times count from 0, so correct it",
                shown(records.times[row])
            );
        }
        if self.options.gaps.is_some() {
            return Ok(());
        }
        let is_named = column.name.rank(Role::Time).is_some_and(|rank| rank < 2);
        let has_bounds = self.table.has(Role::From) || self.table.has(Role::Start);
        let only_counts = !has_bounds && records.marks.iter().all(|&mark| mark == Mark::COUNTED);
        let disorder =
            records.first_step(|time, before| time < before || (only_counts && time == before));
        let Some((before, row)) = disorder else {
            if !is_named
                && !numbered
                && !only_counts
                && records.len() > 1
                && column.name.rank(Role::Time).is_none()
            {
                note_rising(reading);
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
                [
                    state(NO_GAPS, "to sort the times"),
                    state(GAPS, "if they are times between failures")
                ],
                "the time {time} follows {earlier}, so the times disagree with the numbering of \
 the failures; correct it"
            );
        }
        let may_sort = (has_bounds && !records.counts.is_empty())
            || (is_named && !only_counts && !falls_in_most_systems(records))
            || (newest_first && column.name.names_times());
        if !may_sort {
            let mut remedies = vec![
                state(
                    GAPS,
                    "if they are times between failures or lengths of intervals",
                ),
                state(NO_GAPS, "if they are cumulative and out of order"),
            ];
            if reading.columns.len() == 1
                && reading.unused_columns.is_empty()
                && column.holds().counts
            {
                remedies.push(give(
                    COUNT_COLUMN,
                    [&column.address],
                    "if each is the count of a period",
                ));
            }
            if records.names.is_empty() && !reading.unused_columns.is_empty() {
                remedies.push(state(SYSTEM_COLUMN, "if they are of several systems"));
            }
            ask!(
                place(row),
                remedies,
                "{time} follows {earlier}, so the numbers may not be cumulative times"
            );
        }
        if !has_ends {
            let place = place(row);
            let remark = format!(
                "The times were sorted, as {time} follows {earlier} at {place}; if they are times \
                 between failures, give {GAPS}, and if they are of several systems, \
                 {SYSTEM_COLUMN}."
            );
            let is_reversed = records.first_step(|time, before| time > before).is_none();
            if is_reversed {
                reading.note(remark)
            } else {
                reading.doubt(remark)
            }
        }
        Ok(())
    }
}

/// Whether a fleet's rows stand system by system, and yet go back in time in most systems. Whoever
/// sorts by system sorts by time too, so these are likely to be gaps.
fn falls_in_most_systems(records: &Records) -> bool {
    let blocks = records.systems.chunk_by(|a, b| a == b).count();
    let (mut steps, mut falls) = (
        vec![false; records.names.len()],
        vec![false; records.names.len()],
    );
    if records.names.len() < 2 || blocks > records.names.len() {
        return false;
    }
    let mut rises = false;
    // An end row may stand first, and is out of place only if it is not the latest.
    for (before, row) in records
        .steps()
        .filter(|&(before, _)| !records.marks[before].end)
    {
        steps[records.system(row)] = true;
        falls[records.system(row)] |= records.times[row] < records.times[before];
        rises |= records.times[row] > records.times[before];
    }
    let mut latest = vec![0.0_f64; records.names.len()];
    (0..records.len()).for_each(|row| {
        latest[records.system(row)] = latest[records.system(row)].max(records.times[row])
    });
    let mut ends = (0..records.len())
        .filter(|&row| records.marks[row].end)
        .peekable();
    let ends_are_last =
        ends.peek().is_some() && ends.all(|row| records.times[row] == latest[records.system(row)]);
    let count = |flags: &[bool]| flags.iter().filter(|&&flag| flag).count();
    rises && !ends_are_last && 2 * count(&falls) > count(&steps)
}
