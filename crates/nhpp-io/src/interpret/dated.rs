//! Puts a dated log on a clock.

use jiff::tz::TimeZone;

use super::calendar::Dates;
use super::instants::Instants;
use super::stamps::Style;
use super::{Mark, Records, marks, strays, watches};
use crate::clock::midnight;
use crate::error::{Result, refuse};
use crate::infer::Table;
use crate::options::key::*;
use crate::profile::Role;
use crate::value::date;
use crate::{Clock, Layout, MissingPeriods, Options, Reading, Unit};

pub(super) fn read(
    table: &Table,
    style: &Style,
    zone: TimeZone,
    records: &mut Records,
    options: &Options,
    reading: &mut Reading,
) -> Result<Clock> {
    if options.gaps == Some(true) {
        refuse!(
            None,
            "the log holds dates, which cannot be times between failures; leave out {GAPS}"
        );
    }
    let mut column = |role| Instants::read(table, role, style, options, &zone, reading);
    let mut dates = Dates {
        times: column(Role::Time)?,
        starts: column(Role::Start)?.values,
        froms: column(Role::From)?.values,
        edges: table.is_ranged.then(Vec::new),
        zone: &zone,
    };
    let (ends, births) = (column(Role::End)?, column(Role::InService)?.values);
    let start = options
        .start
        .as_deref()
        .map(|start| date::given(start, style.order(), &zone));
    let start = start.transpose().map_err(|cause| cause.about(START))?;
    let bounds = strays::Bounds {
        start,
        zone: &zone,
        order: style.order(),
    };
    strays::check(
        &mut dates.times.values,
        &ends.values,
        records,
        &bounds,
        options,
        reading,
    )?;

    if dates.times.length.is_some() {
        records.count_rows();
        reading.layout = marks::layout(records);
    }
    let mut earliest = None;
    if records.marks.iter().any(|mark| mark.counted) {
        earliest = dates.periods(table, records, start.is_some(), options, reading)?;
    } else {
        records.by_day = dates.times.are_days;
        reading.layout = if records.by_day {
            Layout::Days
        } else {
            Layout::Dates
        };
    }
    let first_birth = births
        .iter()
        .copied()
        .filter(|&birth| birth != Instants::BLANK)
        .min();
    let first = dates.earliest().min(first_birth.unwrap_or(i64::MAX));
    let origin = start
        .or(earliest.map(|earliest| earliest.min(first)))
        .unwrap_or_else(|| midnight(first, 0, &zone));
    if start.is_none() && births.is_empty() {
        reading.note(format!(
            "No {START} was given, so the clock starts with the log's first day. If testing began \
             earlier, give that date: it changes the fit."
        ));
    }
    let clock = Clock {
        origin,
        unit: options.unit.unwrap_or(Unit::Days),
        zone: zone.clone(),
        order: style.order(),
    };
    let elapsed = |instants: &[i64]| -> Vec<f64> {
        let time = |&instant: &i64| {
            if instant == Instants::BLANK {
                f64::NAN
            } else {
                clock.elapsed(instant)
            }
        };
        instants.iter().map(time).collect()
    };
    records.restarts_groups =
        table.groups_are_systems && start.is_none() && dates.starts.is_empty();
    if records.restarts_groups && earliest.is_none() {
        dates.starts = first_days(&dates.times.values, records, &zone);
    }
    records.starts = elapsed(&dates.starts);
    records.froms = elapsed(&dates.froms);
    records.times = elapsed(&dates.times.values);
    records.floor = start.map(|_| 0.0);
    records.edges = dates
        .edges
        .as_deref()
        .filter(|_| options.missing_periods != Some(MissingPeriods::Unobserved))
        .map(elapsed);
    if records.by_day {
        reading
            .note("The dates have no time of day, so each failure counts for its day as a whole.");
        let first_day = midnight(origin, 0, &zone);
        let days = dates.times.values.iter().enumerate();
        for (row, &day) in days.filter(|&(_, &day)| day >= first_day) {
            records.times[row] = match records.marks[row] {
                Mark::END => clock.elapsed(midnight(day, 1, &zone)),
                Mark::START => records.times[row],
                _ => records.times[row].max(0.0).next_up(),
            };
        }
    }
    if let Some(column) = table.get(Role::InService) {
        watches::settle_births(records, &elapsed(&births), &column.label, reading)?;
    }
    // The day of an end counts in full, as that of an end row does.
    let through_the_day = |&end: &i64| {
        if ends.are_days && end != Instants::BLANK {
            midnight(end, 1, &zone)
        } else {
            end
        }
    };
    records.add_ends(&elapsed(
        &ends.values.iter().map(through_the_day).collect::<Vec<_>>(),
    ));
    if records.names.len() > 1 && births.is_empty() && !table.groups_are_systems {
        reading.note(
            "The systems share one calendar: their ages count from its start, not from each one's \
             own.",
        );
    }
    Ok(clock)
}

/// For each row, the start of the first day on which its system has a row.
fn first_days(instants: &[i64], records: &Records, zone: &TimeZone) -> Vec<i64> {
    let mut firsts = vec![i64::MAX; records.names.len().max(1)];
    for (row, &instant) in instants.iter().enumerate() {
        firsts[records.system(row)] = firsts[records.system(row)].min(instant);
    }
    firsts
        .iter_mut()
        .for_each(|first| *first = midnight(*first, 0, zone));
    (0..instants.len())
        .map(|row| firsts[records.system(row)])
        .collect()
}
