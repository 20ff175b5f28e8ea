//! Running totals of failures, and counts that may be such totals.

use super::Records;
use crate::error::{Result, ask, counted, refuse, shown};
use crate::options::key::*;
use crate::remedy::give;
use crate::table::{Role, Table};
use crate::vocabulary::Term;
use crate::{Options, Reading};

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
        None,
        [give(COUNTS, ["cumulative", "per-interval"], "")],
        "the counts in {} never fall on their way to {}, so they may be running totals",
        column.label,
        shown(counts[counts.len() - 1] as f64)
    )
}
