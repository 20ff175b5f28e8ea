//! Running totals of failures, and counts that may be such totals.

use super::Records;
use crate::infer::Table;
use crate::profile::Role;
use crate::telling::*;
use crate::value::period::Kind;
use crate::vocabulary::Term;
use crate::{Alternative, Assumption, Counts, Options, Reading};

/// With the rows in order of time: counts from running totals, or a check of one against the other.
pub(super) fn settle(
    table: &Table,
    records: &mut Records,
    options: &Options,
    reading: &mut Reading,
) -> Result<()> {
    let label = |role| {
        table
            .get(role)
            .or(table.get(Role::Count))
            .map_or("", |column| &column.label)
    };
    if records.totals.is_empty() {
        return suspect_totals(table, records, options, reading);
    }
    let has_counts = !records.counts.is_empty();
    if has_counts && (table.is_cut || !records.series.is_empty()) {
        return Ok(());
    }
    let mut counts = Vec::with_capacity(records.len());
    for (before, row) in records.pairs() {
        let place = reading.place(records.lines[row]);
        let (earlier, total) = (
            before.map_or(0, |before| records.totals[before]),
            records.totals[row],
        );
        if has_counts && earlier + records.counts[row] != total {
            ask!(
                place,
                [give(
                    COUNT_COLUMN,
                    [Role::Count, Role::Total]
                        .into_iter()
                        .filter_map(|role| Some(&table.get(role)?.address)),
                    ""
                )],
                "the columns {} and {} disagree: {earlier} and {} more do not make {total}; \
 correct them",
                label(Role::Count),
                label(Role::Total),
                records.counts[row]
            );
        }
        if total < earlier {
            refuse!(
                place,
                [give(COUNTS, ["per-interval"], "")],
                "the running total in {} falls from {earlier} to {total}; correct it",
                label(Role::Total)
            );
        }
        counts.push(total - earlier);
    }
    if table.is_cut && records.names.is_empty() {
        reading.note(format!(
            "The first running total that {WHERE} keeps counts in full: {}.",
            counted(counts[0], "failure")
        ));
    }
    // A running total takes in the periods without a row.
    if records.edges.is_some() && records.series.is_empty() && !has_counts {
        let later: Vec<usize> = records
            .pairs()
            .filter_map(|(before, row)| before.and(Some(row)))
            .collect();
        later
            .into_iter()
            .for_each(|row| records.froms[row] = f64::NAN);
    }
    records.counts = counts;
    Ok(())
}

/// Counts that never fall may be running totals under a name that does not say so.
fn suspect_totals(
    table: &Table,
    records: &Records,
    options: &Options,
    reading: &mut Reading,
) -> Result<()> {
    let Some(column) = table
        .get(Role::Count)
        .filter(|_| options.counts.is_none() && !records.counts.is_empty())
    else {
        return Ok(());
    };
    let counts = &records.counts;
    let steps = || {
        records
            .steps()
            .map(|(before, row)| (counts[before], counts[row]))
    };
    if steps().any(|(before, count)| count < before)
        || steps().filter(|(before, count)| count > before).count() < 3
    {
        return Ok(());
    }
    if column.name.is(Term::PerInterval) {
        reading.doubt(format!(
            "The counts in {} never fall; if they are running totals, give {COUNTS} cumulative.",
            column.label
        ));
        return Ok(());
    }
    ask!(
        [give(COUNTS, ["cumulative", "per-interval"], "")],
        "the counts in {} never fall on their way to {}, so they may be running totals",
        column.label,
        shown(counts[counts.len() - 1] as f64)
    )
}

/// With the rows in order of time: each period's effort from running totals of it.
pub(super) fn settle_efforts(
    table: &Table,
    records: &mut Records,
    options: &Options,
    reading: &mut Reading,
) -> Result<()> {
    let Some(column) = table.get(Role::Effort) else {
        return Ok(());
    };
    let (label, efforts) = (&column.label, &records.efforts);
    let rows: Vec<usize> = (0..records.len())
        .filter(|&row| !efforts[row].is_nan())
        .collect();
    let is_step = |pair: &&[usize]| {
        records.system(pair[0]) == records.system(pair[1])
            && records.times[pair[0]] < records.times[pair[1]]
    };
    let steps = || {
        rows.windows(2)
            .filter(is_step)
            .map(|pair| (efforts[pair[1]] - efforts[pair[0]], pair[1]))
    };
    let (all, rises) = (steps().count(), steps().filter(|step| step.0 > 0.0).count());
    let fall = steps().find(|step| step.0 < 0.0);
    let may_be_running = fall.is_none() && rises > 0;
    let is_named = column.name.has(Term::Cumulative);
    let is_running = options
        .efforts
        .map_or(is_named && may_be_running, |own| own == Counts::Cumulative);
    let lists_failures = records.is_dated && !table.has(Role::Event) && !table.has_counts();
    let is_coarser = records.by_day && column.name.per().is_some_and(|kind| kind != Kind::Day);
    let repeats =
        2 * steps().filter(|step| step.0 == 0.0).count() > all && options.efforts.is_none();
    let has_periods = !records.by_day && records.marks.iter().any(|mark| mark.counted);
    if repeats && !is_running && (is_coarser || (lists_failures && !has_periods)) {
        refuse!(
            "the effort in {label} repeats from row to row, so it is a whole period's; list each period once, \
             with its failures and its effort"
        );
    }
    // "Total" is said of a period's sum as well, which "cumulative" never is.
    let is_open = if is_named {
        column.name.key.contains("total")
    } else {
        rises > 3
    };
    if options.efforts.is_none() && may_be_running && is_open {
        let (running, own) = (
            ("cumulative", "running totals"),
            ("per-interval", "each period's own"),
        );
        let (usual, other) = if is_running {
            (running, own)
        } else {
            (own, running)
        };
        reading.assume(Assumption::new(
            format!(
                "The efforts in {label} never fall, and are taken as {}",
                usual.1
            ),
            give(EFFORTS, [usual.0], ""),
            [Alternative::new(
                format!("the efforts are {}", other.1),
                [give(EFFORTS, [other.0], "")],
            )],
        ));
    }
    if !is_running {
        return Ok(());
    }
    if let Some((_, row)) = fall {
        refuse!(
            reading.place(records.lines[row]),
            "the running total in {label} falls; correct it"
        );
    }
    reading.note(format!(
        "{label} is a running total, so each period has the rise since the one before."
    ));
    let totals = records.efforts.clone();
    for pair in rows
        .windows(2)
        .filter(|pair| records.systems.get(pair[0]) == records.systems.get(pair[1]))
    {
        let is_repeat =
            records.times[pair[0]] == records.times[pair[1]] && totals[pair[0]] == totals[pair[1]];
        records.efforts[pair[1]] = if is_repeat {
            records.efforts[pair[0]]
        } else {
            totals[pair[1]] - totals[pair[0]]
        };
    }
    Ok(())
}
