//! What happened on each row: its system, its event and its count.

use std::collections::HashMap;

use super::numbers::Numbers;
use super::{Mark, Records};
use crate::infer::{Choice, Table};
use crate::profile::{Column, Role};
use crate::telling::*;
use crate::value::event::{self, Event};
use crate::value::guard::unguarded;
use crate::value::{is_missing, is_spreadsheet_error};
use crate::{Counts, Format, Layout, Options, Place, Reading, limits};

pub(super) fn systems(column: &Column, records: &mut Records, reading: &mut Reading) -> Result<()> {
    let labels = column.labels();
    limits::SYSTEM.check(labels.len() as u64)?;
    let is_blank =
        |text: &str| text.is_empty() || (text == "null" && reading.format == Format::Json);
    if let Some(&row) = labels
        .firsts
        .iter()
        .find(|&&row| is_blank(column.text(row as usize)))
    {
        refuse!(
            reading.place(records.lines[row as usize]),
            [give(
                WHERE,
                [format!("{}!=", column.address)],
                "to leave such rows out"
            )],
            "{} is empty; name the system on every row",
            column.label
        );
    }
    records.names = column
        .values()
        .map(|text| unguarded(text).to_owned())
        .collect();
    records.systems = labels.ids.clone();
    if let Some(row) = labels.respelt {
        let twins = listed([column.value(labels.ids[row]), column.text(row)], 2);
        reading.note(format!(
            "Names that differ only in letter case or spaces, as {twins} do, are one system's."
        ));
    }
    // NA may be North America, so it is no reason to refuse.
    let is_no_name = |name: &&String| is_missing(name) || is_spreadsheet_error(name);
    if let Some(name) = records.names.iter().find(is_no_name) {
        reading.doubt(format!(
            "{} in {} is taken as the name of a system; if the name is missing there, fill it in.",
            quoted(name),
            column.label
        ));
    }
    Ok(())
}

/// Reads what each row says happened.
struct Marker<'t> {
    table: &'t Table,
    options: &'t Options,
    numbers: Numbers<'t>,
    events: Option<&'t Column>,
    counts: Option<&'t Column>,
    quantities: Option<&'t Column>,
    is_rsrat: bool,
    /// The meaning of each code that has been met.
    codes: HashMap<&'t str, Event>,
}

pub(super) fn read(
    table: &Table,
    numbers: Numbers<'_>,
    records: &mut Records,
    options: &Options,
    reading: &mut Reading,
) -> Result<()> {
    let (events, totals) = (table.get(Role::Event), table.get(Role::Total));
    let codes = [
        &options.failure_event,
        &options.end_event,
        &options.start_event,
    ];
    if events.is_none() && codes.iter().any(|codes| !codes.is_empty()) {
        refuse!(
            [state(EVENT_COLUMN, "")],
            "event codes were given, but no column is called event"
        );
    }
    if !table.has_counts() && options.counts.is_some() {
        refuse!(
            [state(COUNT_COLUMN, "")],
            "{COUNTS} was given, but no column is called count"
        );
    }
    let mut marker = Marker {
        table,
        options,
        numbers,
        events,
        counts: table.get(Role::Count),
        quantities: table.get(Role::Quantity),
        is_rsrat: table.is_rsrat() && options.gaps != Some(false),
        codes: HashMap::new(),
    };
    if marker.counts_at_failures(reading) {
        marker.quantities = marker.counts.take();
    }
    if events
        .or(marker.counts)
        .or(totals)
        .or(marker.quantities)
        .is_none()
        && records.choices.is_empty()
    {
        records.marks = vec![Mark::FAILURE; records.len()];
        return Ok(());
    }
    records.marks.reserve_exact(records.len());
    records
        .counts
        .reserve_exact(marker.counts.map_or(0, Column::len));
    let mut failures = 0;
    for row in 0..records.len() {
        let nothing = if marker.counts.or(totals).is_some() {
            Mark::COUNTED
        } else {
            Mark::QUIET
        };
        let (mark, [total, count, quantity]) = match (records.choice(row), marker.row(row, reading))
        {
            (Choice::Placeholder, _) => (Mark::QUIET, [0; 3]),
            // A filter may be there to leave out the rows that cannot be read.
            (choice, Err(_)) if choice.is_filtered() => {
                (nothing, [records.totals.last().copied().unwrap_or(0), 0, 0])
            }
            (_, read) => read?,
        };
        records.marks.push(mark);
        records.totals.extend(totals.map(|_| total));
        records.counts.extend(marker.counts.map(|_| count));
        records
            .quantities
            .extend(marker.quantities.map(|_| quantity));
        failures += quantity;
        limits::ROW.check(failures)?;
    }
    if marker.is_rsrat
        && records.counts.iter().all(|&count| count == 0)
        && records.marks.contains(&Mark::FAILURE)
    {
        records
            .marks
            .iter_mut()
            .for_each(|mark| mark.counted = false);
    }
    records.without_ends = marker.filter_of_ends(records);
    match options.counts {
        Some(Counts::Cumulative) if totals.is_none() => {
            std::mem::swap(&mut records.counts, &mut records.totals)
        }
        Some(Counts::PerInterval) if marker.counts.is_none() => {
            std::mem::swap(&mut records.counts, &mut records.totals)
        }
        _ => {}
    }
    reading.layout = layout(records);
    Ok(())
}

impl<'t> Marker<'t> {
    /// Whether `--count-column` names a count beside failure events, which is that many failures at
    /// the row's time.
    fn counts_at_failures(&self, reading: &Reading) -> bool {
        let Some(counts) = self.counts.filter(|_| {
            self.options.count_column.is_some() && self.events.is_some() && !self.is_rsrat
        }) else {
            return false;
        };
        let failures = self.table.rows_with(Event::Failure, self.options);
        (0..failures.len()).any(|row| {
            failures[row] && matches!(self.numbers.whole(counts, row, reading), Ok(Some(1..)))
        })
    }

    /// A row's mark, and its running total, count and quantity.
    fn row(&mut self, row: usize, reading: &Reading) -> Result<(Mark, [u64; 3])> {
        let place = reading.place(self.table.lines[row]);
        let totals = self.table.get(Role::Total);
        let needs_count = self.events.is_none() || totals.is_some() || self.is_rsrat;
        let whole = |column: Option<&Column>| -> Result<Option<u64>> {
            let Some(column) = column else {
                return Ok(None);
            };
            let count = self.numbers.whole(column, row, reading)?;
            if count.is_none() && needs_count {
                let (text, label) = (quoted(column.text(row)), &column.label);
                refuse!(
                    place,
                    "the count in {label} is missing ({text}); fill it in, with 0 if there was no \
                     failure"
                );
            }
            Ok(count)
        };
        let (total, count, quantity) =
            (whole(totals)?, whole(self.counts)?, whole(self.quantities)?);
        let counted = count.or(total);
        let event = self.event(row, place, counted.is_some())?;
        let mark = match (event, counted) {
            (None, Some(_)) | (Some(Event::Quiet), Some(_)) => Mark::COUNTED,
            (None | Some(Event::Failure), None) if quantity == Some(0) => Mark::QUIET,
            (None | Some(Event::Failure), None) | (Some(Event::Failure), Some(0)) => Mark::FAILURE,
            (Some(event), _) if self.is_rsrat => Mark {
                failure: event == Event::Failure,
                counted: counted.is_some(),
                ..Mark::NOTHING
            },
            (Some(Event::Quiet), None) => Mark::QUIET,
            (Some(Event::Start), None | Some(0)) => Mark::START,
            (Some(Event::End), _) if quantity > Some(1) => refuse!(
                place,
                "this end row stands for {} systems; give each system a name and rows of its own",
                quantity.unwrap_or_default()
            ),
            (Some(Event::End), None | Some(0)) => Mark::END,
            (Some(Event::End), Some(_)) => Mark {
                counted: true,
                ..Mark::END
            },
            (Some(Event::Failure | Event::Start), Some(count)) => {
                let addresses = |columns: &[Option<&Column>]| -> Vec<String> {
                    columns
                        .iter()
                        .flatten()
                        .map(|column| column.address.clone())
                        .collect()
                };
                let mut remedies = vec![give(
                    IGNORE_COLUMN,
                    addresses(&[self.counts.or(totals), self.events]),
                    "",
                )];
                remedies.extend(self.counts.map(|counts| {
                    give(
                        QUANTITY_COLUMN,
                        [&counts.address],
                        "if that many failed at the row's time",
                    )
                }));
                ask!(
                    place,
                    remedies,
                    "the row has both an event and a count of {count}; leave one of them blank"
                )
            }
        };
        let quantity = if mark.failure && self.quantities.is_some() {
            quantity.unwrap_or(1)
        } else {
            0
        };
        Ok((mark, [total.unwrap_or(0), count.unwrap_or(0), quantity]))
    }

    fn event(&mut self, row: usize, place: Place, has_count: bool) -> Result<Option<Event>> {
        let Some(column) = self.events else {
            return Ok(None);
        };
        let (text, address) = (column.text(row), [&column.address]);
        let is_blank = ["", "*", "null"].contains(&text);
        if is_blank && has_count && !self.is_rsrat {
            return Ok(None);
        }
        let Some(event) = self
            .codes
            .get(text)
            .copied()
            .or_else(|| self.table.meaning(text, self.options))
        else {
            let ignore = give(IGNORE_COLUMN, address, "if every row is a failure");
            if is_blank {
                refuse!(
                    place,
                    [ignore],
                    "{} is empty; write 1 for a failure and 0 for none",
                    column.label
                );
            }
            ask!(
                place,
                [
                    give(FAILURE_EVENT, [text], "if it is a failure"),
                    give(END_EVENT, [text], "if it is an end"),
                    give(
                        WHERE,
                        [format!("{}!={text}", column.address)],
                        "if it is neither"
                    ),
                    ignore
                ],
                "the code {} in {} has no known meaning (1 is a failure, 0 the end of observation)",
                quoted(text),
                column.label
            );
        };
        Ok(Some(*self.codes.entry(text).or_insert(event)))
    }

    /// The filter that leaves out the end rows, if a flag marks them. A 0 may stand on each row on
    /// which nothing failed.
    fn filter_of_ends(&self, records: &Records) -> Option<String> {
        let events = self
            .events
            .filter(|_| !self.table.has(Role::Start) && !records.marks.contains(&Mark::START))?;
        let code = events.text(records.marks.iter().position(|&mark| mark == Mark::END)?);
        event::flag(code).map(|_| format!("{}!={code}", events.address))
    }
}

pub(super) fn layout(records: &Records) -> Layout {
    let any = |test: fn(&Mark) -> bool| records.marks.iter().any(test);
    match (any(|mark| mark.counted), any(|mark| mark.failure)) {
        (true, true) => Layout::Mixed,
        (true, false) if records.counts.is_empty() => Layout::CumulativeCounts,
        (true, false) => Layout::Counts,
        (false, _) => Layout::Times,
    }
}
