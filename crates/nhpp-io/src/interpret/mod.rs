//! From columns of text to rows with a time and a meaning, in order.

mod checks;
mod dated;
mod instants;
mod marks;
mod numbers;
mod plain;
mod records;
mod stamps;

use std::hash::{BuildHasher, RandomState};

pub(crate) use records::{Mark, Records};

use crate::error::{Result, refuse};
use crate::table::{Column, Role, Table};
use crate::value::{date, is_missing};
use crate::{Clock, Options, Reading, Unit};
use numbers::Numbers;
use plain::Plain;
use stamps::Style;

pub(crate) fn records(
    mut table: Table,
    options: &Options,
    reading: &mut Reading,
) -> Result<(Records, Option<Clock>)> {
    let zone = date::zone(options.time_zone.as_deref())?;
    let mut records = Records {
        lines: table.lines.clone(),
        ..Records::default()
    };
    let style = Style::of(&table, options, &zone, reading)?;
    if let Some(column) = table.take(Role::System) {
        marks::systems(&column, &mut records, reading)?;
        let by_header = options.system_column.is_none() && table.get(Role::Event).is_none();
        if by_header && style.is_some() && records.names.len() > 1 {
            reading.note(format!(
                "Each value of {} is taken as a system of its own; if all rows are of one \
                 product, give --ignore-column {0}.",
                column.label
            ));
        }
    }
    let mark = numbers::decimal_mark(&table, style.is_some(), options, reading)?;
    let numbers = Numbers {
        lines: &table.lines,
        mark,
    };
    marks::read(&table, numbers, &mut records, options, reading)?;
    reading.layout = marks::layout(&records);

    let clock = match style {
        Some(style) => Some(dated::read(
            &table,
            &style,
            zone,
            &mut records,
            options,
            reading,
        )?),
        None => Plain {
            table: &table,
            numbers,
            options,
        }
        .read(zone, &mut records, reading)?,
    };
    reading.unit = clock.as_ref().map(Clock::unit).or(reading.unit);
    table.take(Role::Time);
    if let Some(tickets) = table.take(Role::Ticket) {
        drop_repeats(&tickets, &mut records, reading);
    }

    records.sort();
    if !records.counts.is_empty() || !records.totals.is_empty() {
        marks::settle_counts(&table, &mut records, options, reading)?;
    }
    drop_early(&mut records, reading)?;
    if let Some(clock) = &clock {
        note_stray_date(&records, clock, reading);
    }
    reading.rows_used = records.len() as u64;
    Ok((records, clock))
}

/// A mistyped year is a valid date, far from all the others.
fn note_stray_date(records: &Records, clock: &Clock, reading: &mut Reading) {
    let [first, second, _, .., before, last] = records.times[..] else {
        return;
    };
    let half_year = Unit::Years.microseconds() / clock.unit().microseconds() / 2.0;
    let far = half_year.max(2.0 * (before - second));
    for (row, step) in [(0, second - first), (records.len() - 1, last - before)] {
        if step > far && records.names.len() < 2 && records.marks[row].failure {
            let place = reading.place(records.lines[row]);
            reading.note(format!(
                "The date at {place} lies far from all the others; check its year."
            ));
        }
    }
}

/// Overlapping exports list a ticket twice, with the same key and time.
fn drop_repeats(tickets: &Column, records: &mut Records, reading: &mut Reading) {
    let hasher = RandomState::new();
    let identity = |row: u32| {
        (
            tickets.text(row as usize),
            records.times[row as usize].to_bits(),
        )
    };
    let rows = 0..records.len() as u32;
    let named = rows.clone().filter(|&row| !is_missing(identity(row).0));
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
}

/// Drops the rows that come before observation began, and those that only mark time 0.
fn drop_early(records: &mut Records, reading: &mut Reading) -> Result<()> {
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
        } else if records.floor.is_some() {
            reading.drop_row(line, "before --start");
        } else if has_count {
            refuse!(
                reading.place(line),
                "failures are counted in an interval that ends at time 0; each time must be the \
                 end of its interval, so number the first period 1, or leave it out with --start 0"
            );
        } else {
            reading.drop_row(line, "it only marks time 0");
        }
    }
    if kept.is_empty() {
        let remedy = if records.floor.is_some() {
            "give an earlier --start"
        } else {
            "times must be above 0"
        };
        refuse!(
            None,
            "no row comes after the start of observation; {remedy}"
        );
    }
    records.select(&kept);
    Ok(())
}
