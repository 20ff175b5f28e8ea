//! The third step begins here, and ends in `assemble`: from columns of text to rows with a time and a meaning, in order.

mod calendar;
mod checks;
mod dated;
mod instants;
mod length;
mod marks;
mod numbered;
mod numbers;
mod period_column;
mod periods;
mod plain;
mod records;
mod stamps;
mod strays;
mod totals;
mod watches;

use std::hash::{BuildHasher, RandomState};

pub(crate) use checks::note_rising;
pub(crate) use records::{Mark, Records};

use crate::carried::{Store, Stored};
use crate::clock::Timeline;
use crate::infer::{Choice, Table};
use crate::options::FILTERED;
use crate::profile::{Column, Role};
use crate::telling::*;
use crate::value::{date, is_missing};
use crate::{Alternative, Assumption, Clock, Decimal, Options, Reading, Unit};
use numbers::Numbers;
use period_column::Periods;
use plain::Plain;
use stamps::Style;

/// The rows of a file in order, and what else the log needs of the table.
pub(crate) struct Rows {
    pub records: Records,
    pub timeline: Timeline,
    pub store: Store,
    pub group: Option<Column>,
    /// The header and the unit of the column of effort.
    pub effort: Option<(String, Option<Unit>)>,
}

pub(crate) fn rows(mut table: Table, options: &Options, reading: &mut Reading) -> Result<Rows> {
    let zone = date::zone(options.time_zone.as_deref())?;
    let has_extras = table.group.is_some() || !table.carried.is_empty();
    let mut records = Records {
        lines: table.lines.to_vec(),
        choices: std::mem::take(&mut table.choices),
        series: table.series.ids.clone(),
        usual_ends: table.ends,
        sources: (0..if has_extras { table.len() as u32 } else { 0 }).collect(),
        ..Records::default()
    };
    let (style, numbered) = match periods::read(&table, options, reading)? {
        Some(Periods::Dated(firsts, length)) => (Some(Style::Periods(firsts, length)), None),
        Some(Periods::Numbered(numbered)) => (None, Some(numbered)),
        None => (Style::of(&table, options, &zone, reading)?, None),
    };
    if let Some(column) = table.take(Role::System) {
        marks::systems(&column, &mut records, reading)?;
        let by_header = options.system_column.is_none()
            && !column.positions.is_empty()
            && !table.has(Role::Event)
            && !table.groups_are_systems;
        if by_header && style.is_some() && records.names.len() > 1 {
            let ignore = give(IGNORE_COLUMN, [&column.address], "").template();
            reading.note(format!(
                "Each value of {} is taken as a system of its own; if all rows are of one \
                 product, give {ignore}.",
                column.label
            ));
        }
    }
    let mark = numbers::decimal_mark(
        &table,
        &records,
        style.is_some() || numbered.is_some(),
        options,
        reading,
    )?;
    records.is_dated = style.is_some();
    let numbers = Numbers {
        lines: &table.lines,
        mark: mark.unwrap_or(Decimal::Point),
    };
    marks::read(&table, numbers, &mut records, options, reading)?;
    let effort = numbers.efforts(&table, &mut records, reading)?;

    let timeline = match style {
        Some(style) => Timeline {
            clock: Some(dated::read(
                &table,
                &style,
                zone,
                &mut records,
                options,
                reading,
            )?),
            first_period: None,
        },
        None => Plain {
            table: &table,
            numbers,
            options,
        }
        .read(numbered, zone, &mut records, reading)?,
    };
    reading.unit = timeline.clock.as_ref().map(Clock::unit).or(reading.unit);
    table.take(Role::Time);
    if let Some(tickets) = table.take(Role::Ticket) {
        drop_repeats(&tickets, &mut records, options, reading);
    }

    watches::settle_exact_intervals(&mut records, reading);
    records.sort();
    totals::settle(&table, &mut records, options, reading)?;
    totals::settle_efforts(&table, &mut records, options, reading)?;
    watches::start_at_first_rows(&mut records, options);
    watches::settle_false_ends(&table, &mut records, reading);
    let start_rows = watches::settle_starts(&mut records, &timeline, reading)?;
    drop_early(&mut records, options, reading)?;
    reading.rows_used = start_rows;
    for row in 0..records.len() {
        match records.choice(row) {
            choice if choice.is_filtered() && !records.marks[row].end => {
                reading.drop_row(records.lines[row], FILTERED)
            }
            Choice::Implied => {}
            _ => reading.rows_used += 1,
        }
    }
    let store = store(&mut table, &records, mark, options, reading)?;
    Ok(Rows {
        records,
        timeline,
        store,
        group: table.group,
        effort,
    })
}

/// The carried columns, with the rows of each system.
fn store(
    table: &mut Table,
    records: &Records,
    mark: Option<Decimal>,
    options: &Options,
    reading: &mut Reading,
) -> Result<Store> {
    if table.carried.is_empty() {
        return Ok(Store::default());
    }
    let mut rows = vec![Vec::new(); records.names.len().max(1)];
    for (row, &source) in records.sources.iter().enumerate() {
        rows[records.system(row)].push(source);
    }
    let mut columns = Vec::new();
    for (wanted, cells) in &table.carried {
        let mark = options
            .decimal
            .map_or_else(|| numbers::carried_mark(cells, table, mark, reading), Ok)?;
        // A label is spelt as it first was, so that every user of the column takes "old" and "OLD" for one.
        let first = |&id: &u32| cells.labels().firsts[id as usize] as usize;
        let labels = cells
            .repeating_labels()
            .filter(|labels| labels.respelt.is_some());
        let cells = labels.map_or(cells.clone(), |labels| {
            cells.select(labels.ids.iter().map(first))
        });
        columns.push(Stored {
            wanted: wanted.clone(),
            cells,
            mark,
        });
    }
    let places = table
        .lines
        .iter()
        .map(|&line| reading.place(line))
        .collect();
    Ok(Store {
        columns,
        places,
        rows,
        repeats_periods: table.series.of_failures,
    })
}

/// Overlapping exports list a ticket twice, with the same key and time.
fn drop_repeats(tickets: &Column, records: &mut Records, options: &Options, reading: &mut Reading) {
    let hasher = RandomState::new();
    let identity = |row: u32| {
        (
            tickets.text(row as usize),
            records.times[row as usize].to_bits(),
            records.system(row as usize),
        )
    };
    let rows = 0..records.len() as u32;
    let is_named =
        |row: u32| records.choice(row as usize) == Choice::Kept && !is_missing(identity(row).0);
    let named = rows.clone().filter(|&row| is_named(row));
    let mut hashed: Vec<(u64, u32)> = named
        .map(|row| (hasher.hash_one(identity(row)), row))
        .collect();
    hashed.sort_unstable();
    let mut repeated = vec![false; records.len()];
    for pair in hashed.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        repeated[pair[1].1 as usize] = identity(pair[0].1) == identity(pair[1].1);
    }
    drop(hashed);
    let (repeats, kept): (Vec<u32>, Vec<u32>) = rows.partition(|&row| repeated[row as usize]);
    for &row in &repeats {
        reading.drop_row(records.lines[row as usize], "the same ticket again");
    }
    if !repeats.is_empty() {
        records.select(&kept);
    }
    // Two projects may well use one number on one day, though hardly at one minute.
    if !repeats.is_empty() && records.by_day && options.ticket_column.is_none() {
        let (label, address) = (&tickets.label, [&tickets.address]);
        let usual = format!("Rows with the same {label} on the same day are taken as one ticket");
        let other = Alternative::new(
            "they are different tickets",
            [give(IGNORE_COLUMN, address, "")],
        );
        reading.assume(Assumption::new(
            usual,
            give(TICKET_COLUMN, address, ""),
            [other],
        ));
    }
}

/// Drops the rows that come before observation began, and those that only mark time 0.
fn drop_early(records: &mut Records, options: &Options, reading: &mut Reading) -> Result<()> {
    let floor = records.floor.unwrap_or(0.0);
    if records.times.iter().all(|&time| time > floor) {
        return Ok(());
    }
    let mut kept = Vec::with_capacity(records.len());
    for row in 0..records.len() {
        let (time, mark, line) = (records.times[row], records.marks[row], records.lines[row]);
        let has_count = mark.counted && records.count(row) > 0;
        if time > floor || (time == 0.0 && floor == 0.0 && mark.failure && !has_count) {
            kept.push(row as u32);
            continue;
        }
        if has_count && records.floor.is_none() {
            refuse!(
                reading.place(line),
                [give(
                    COUNT_DATES,
                    ["first"],
                    "if each number is where its interval begins"
                )],
                "failures are counted in an interval that ends at time 0; make each time the end of \
                 its interval"
            );
        }
        // A system whose rows all come earlier was still at risk until the end.
        let is_last = row + 1 == records.len() || records.system(row + 1) != records.system(row);
        let is_shared = options.system_ends.or(records.usual_ends) == Some(crate::SystemEnds::Log);
        let has_end =
            options.end.is_some() || is_shared || records.choice(row) == Choice::Placeholder;
        let goes_on = is_last && !mark.end && has_end && !records.names.is_empty();
        if records.choice(row) != Choice::Implied && !(goes_on && mark.quiet) {
            let reason = if records.floor.is_some() {
                crate::options::TOO_EARLY
            } else {
                "it only marks time 0"
            };
            reading.drop_row(line, reason);
        }
        if goes_on {
            records.choices.resize(records.lines.len(), Choice::Kept);
            (records.times[row], records.marks[row]) = (floor, Mark::QUIET);
            records.choices[row] = if mark.quiet {
                Choice::Placeholder
            } else {
                Choice::Implied
            };
            kept.push(row as u32);
        }
    }
    if kept.iter().all(|&row| {
        options.end.is_none()
            && records.marks[row as usize] == Mark::QUIET
            && records.times[row as usize] == floor
    }) {
        let remedy = if records.floor.is_some() {
            format!("give an earlier {START}")
        } else {
            "times must be above 0".to_owned()
        };
        refuse!("no row comes after the start of observation; {remedy}");
    }
    records.select(&kept);
    Ok(())
}
