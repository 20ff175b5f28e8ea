//! Rows that start observation, and intervals without length, which are exact times.

use super::{Mark, Records, marks};
use crate::clock::Timeline;
use crate::error::{Result, refuse};
use crate::infer::{Choice, Table};
use crate::profile::{Column, Role};
use crate::{Options, Reading, SystemStarts};

/// In JMP and surpyval, an interval with equal ends is an exact time.
pub(super) fn settle_exact_intervals(records: &mut Records, reading: &mut Reading) {
    let has_froms = !records.froms.is_empty();
    let is_exact = |&row: &usize| {
        let beginnings = if has_froms {
            &records.froms
        } else {
            &records.starts
        };
        records.marks[row] == Mark::COUNTED
            && beginnings.get(row) == Some(&records.times[row])
            && records.count(row) > 0
    };
    let rows: Vec<usize> = (0..records.len()).filter(is_exact).collect();
    let failures = rows
        .iter()
        .fold(0, |sum, &row| records.count(row).saturating_add(sum));
    if rows.is_empty() || !records.totals.is_empty() || failures > crate::limits::ROWS {
        return;
    }
    records.quantities.resize(records.len(), 1);
    for row in rows {
        (records.marks[row], records.quantities[row]) =
            (Mark::FAILURE, std::mem::take(&mut records.counts[row]));
        (if has_froms {
            &mut records.froms
        } else {
            &mut records.starts
        })[row] = f64::NAN;
    }
    reading.note("An interval with equal ends is taken as the exact time of its failures.");
    reading.layout = marks::layout(records);
}

/// Makes each system's first row its start, if the options say that it joined then. The rows are in order.
pub(super) fn start_at_first_rows(records: &mut Records, options: &Options) {
    if options.system_starts != Some(SystemStarts::Own) || !records.starts.is_empty() {
        return;
    }
    for row in 0..records.len() {
        if records.marks[row] == Mark::FAILURE
            && (row == 0 || records.system(row - 1) != records.system(row))
        {
            records.marks[row] = Mark::START;
            if records.by_day {
                records.times[row] = records.times[row].next_down();
            }
        }
    }
}

/// Hands the time of each start row to the rows that it opens, and drops it. The rows are in order.
/// Returns the number dropped.
pub(super) fn settle_starts(
    records: &mut Records,
    timeline: &Timeline,
    reading: &Reading,
) -> Result<u64> {
    if !records.marks.contains(&Mark::START) {
        return Ok(0);
    }
    records.starts.resize(records.len(), f64::NAN);
    records.choices.resize(records.len(), Choice::Kept);
    let mut order: Vec<u32> = Vec::with_capacity(records.len());
    let (mut first, mut is_open) = (0, false);
    while first < records.len() {
        let is_tied = |&row: &usize| {
            records.system(row) == records.system(first)
                && records.times[row] == records.times[first]
        };
        let tied = first..first + (first..records.len()).take_while(is_tied).count().max(1);
        is_open &= first > 0 && records.system(first - 1) == records.system(first);
        // At one time, a start comes after the end of an open watch, and before anything else.
        let (starts, others): (Vec<usize>, Vec<usize>) =
            tied.clone().partition(|&row| records.marks[row].start);
        let closes_first = is_open && others.iter().any(|&row| records.marks[row].end);
        for row in if closes_first {
            [others, starts]
        } else {
            [starts, others]
        }
        .concat()
        {
            if records.marks[row].start && is_open {
                refuse!(
                    reading.place(records.lines[row]),
                    "observation starts at {}, but earlier rows of the same system have no end; add \
                     the end row, or correct the time",
                    timeline.show(records.times[row])
                );
            }
            is_open = !records.marks[row].end;
            order.push(row as u32);
        }
        first = tied.end;
    }
    records.select(&order);

    let (mut kept, mut watch) = (Vec::with_capacity(records.len()), None);
    for row in 0..records.len() {
        let is_first = row == 0 || records.system(row - 1) != records.system(row);
        let is_last = row + 1 == records.len() || records.system(row + 1) != records.system(row);
        let is_start = records.marks[row].start;
        watch = is_start
            .then_some(records.times[row])
            .or(watch.filter(|_| !is_first));
        records.starts[row] = watch.unwrap_or(records.starts[row]);
        if is_start && is_last {
            // Only `--end` can give this watch a length.
            (records.marks[row], records.choices[row]) = (Mark::QUIET, Choice::Placeholder);
            records.times[row] = if is_first {
                records.times[row]
            } else {
                records.times[row].next_up()
            };
        }
        if !is_start || is_last {
            kept.push(row as u32);
        }
    }
    let dropped = records.len() - kept.len();
    records.select(&kept);
    Ok(dropped as u64)
}

/// Each system's start of service, from a column that repeats it on any of the system's rows. It
/// is also the start of observation, where no other column gives that.
pub(super) fn settle_births(
    records: &mut Records,
    births: &[f64],
    label: &str,
    reading: &Reading,
) -> Result<()> {
    let mut own = vec![f64::NAN; records.names.len().max(1)];
    for (row, &birth) in births
        .iter()
        .enumerate()
        .filter(|(_, birth)| !birth.is_nan())
    {
        let known = std::mem::replace(&mut own[records.system(row)], birth);
        if !known.is_nan() && known != birth {
            refuse!(
                reading.place(records.lines[row]),
                "{label} differs from that of an earlier row of the same system; correct one of them"
            );
        }
    }
    records.starts.resize(records.len(), f64::NAN);
    for row in 0..records.len() {
        let birth = own[records.system(row)];
        if birth.is_nan() {
            refuse!(
                reading.place(records.lines[row]),
                "{label} is empty on all rows of this system; fill it in"
            );
        }
        // The larger of a number and NaN is the number.
        records.starts[row] = records.starts[row].max(birth);
    }
    records.births = own;
    Ok(())
}

/// Where a filter on the event column leaves out the rows with a 0, one that other rows follow was
/// no end. The rows are in order.
pub(super) fn settle_false_ends(table: &Table, records: &mut Records, reading: &Reading) {
    let is_filtered = |events: &Column| reading.filters.iter().any(|by| by.column == events.title);
    if records.without_ends.is_none() || !table.get(Role::Event).is_some_and(is_filtered) {
        return;
    }
    for row in 1..records.len() {
        let is_followed = records.system(row) == records.system(row - 1);
        if is_followed
            && records.marks[row - 1] == Mark::END
            && records.choice(row - 1).is_filtered()
        {
            records.marks[row - 1] = Mark::QUIET;
        }
    }
}
