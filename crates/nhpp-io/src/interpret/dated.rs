//! Puts a dated log on a clock.

use jiff::tz::TimeZone;

use super::calendar::Dates;
use super::instants::Instants;
use super::stamps::Style;
use super::{Mark, Records, marks, strays, watches};
use crate::clock::midnight;
use crate::infer::Table;
use crate::profile::Role;
use crate::telling::*;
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
        refuse!("the log holds dates, which cannot be times between failures; leave out {GAPS}");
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
    let given = |text: &Option<String>| Some(date::given(text.as_ref()?, style.order(), &zone));
    let start = given(&options.start)
        .transpose()
        .map_err(|cause| cause.about(START))?;
    let through = given(&options.through).and_then(|through| through.ok());
    let used = start.unwrap_or(Instants::BLANK + 1)..=through.unwrap_or(i64::MAX);
    let times = &mut dates.times.values;
    strays::check(times, &ends.values, used, &zone, records, options, reading)?;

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
    let born = births.iter().filter(|&&birth| birth != Instants::BLANK);
    let first = born.copied().fold(dates.earliest(), i64::min);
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
        let time = |&instant: &i64| match instant {
            Instants::BLANK => f64::NAN,
            _ => clock.elapsed(instant),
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
    let mut closes = ends.values;
    for end in closes.iter_mut().filter(|end| **end != Instants::BLANK) {
        *end = if ends.are_days {
            midnight(*end, 1, &zone)
        } else {
            *end
        };
    }
    records.add_ends(&elapsed(&closes));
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
