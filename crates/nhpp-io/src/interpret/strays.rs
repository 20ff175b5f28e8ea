//! Dates that lie far from all the others. A mistyped year is a valid date.

use std::ops::RangeInclusive;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::Records;
use crate::clock::midnight;
use crate::telling::*;
use crate::{Accept, Options, Reading, Unit};

/// The years by which a failure must stand apart to be refused. An end can lie further from the failures.
const FAR: f64 = 8.0;
const FAR_END: f64 = 30.0;

/// For each end of some different instants, in order: the nearest of a few strays that are cut off from the
/// rest by more than twice the rest's span, and the nearest of the rest.
fn find(sorted: &[i64]) -> Vec<(i64, i64)> {
    let (n, most) = (sorted.len(), (sorted.len() / 10).max(1));
    let bulk = match sorted {
        [] | [_] | [_, _] => return Vec::new(),
        [first, second, third] => (second - first).min(third - second),
        _ => sorted[n - 1 - most] - sorted[most],
    };
    let early = (1..=most).map(|at| (sorted[at - 1], sorted[at]));
    let late = (1..=most).map(|at| (sorted[n - at], sorted[n - at - 1]));
    let gap = |(stray, edge): &(i64, i64)| stray.abs_diff(*edge);
    let widest = [early.max_by_key(gap), late.max_by_key(gap)];
    let is_cut_off = |pair: &(i64, i64)| gap(pair) / 2 > bulk as u64;
    widest.into_iter().flatten().filter(is_cut_off).collect()
}

/// `used` holds the instants that the options do not leave out anyway.
pub(super) fn check(
    times: &mut [i64],
    ends: &[i64],
    used: RangeInclusive<i64>,
    zone: &TimeZone,
    records: &Records,
    options: &Options,
    reading: &mut Reading,
) -> Result<()> {
    let mut sorted = [times, ends].concat();
    sorted.retain(|instant| used.contains(instant));
    sorted.sort_unstable();
    sorted.dedup();
    for (nearest, edge) in find(&sorted) {
        let (years, is_late) = (
            nearest.abs_diff(edge) as f64 / Unit::Years.microseconds(),
            nearest > edge,
        );
        let is_stray = |own: &i64| {
            years > FAR && used.contains(own) && *own != edge && (*own > edge) == is_late
        };
        // A filter may be there to leave a wrong date out, which must not then stretch the log.
        for (row, time) in times.iter_mut().enumerate() {
            if is_stray(time) && records.choice(row).is_filtered() {
                *time = edge;
            }
        }
        let (row, instant) = match (
            times.iter().position(is_stray),
            ends.iter().position(is_stray),
        ) {
            (Some(row), _)
                if years > FAR_END || records.exact(row) > 0 || records.marks[row].counted =>
            {
                (row, times[row])
            }
            (None, Some(row)) if years > FAR_END => (row, ends[row]),
            _ => continue,
        };
        let place = reading.place(records.lines[row]);
        // A number in `--through` cannot be placed before there is a clock, and may well cut them off.
        let may_be_cut = is_late && options.through.is_some() && *used.end() == i64::MAX;
        if may_be_cut || options.accept.contains(&Accept::FarDates) {
            reading.doubt(format!(
                "The date at {place} lies far from all the others; check its year."
            ));
            continue;
        }
        let day =
            |instant| Timestamp::from_microsecond(instant).map(|own| zone.to_datetime(own).date());
        let (side, key, bound) = match is_late {
            true => ("after", THROUGH, midnight(edge, 1, zone)),
            false => ("before", START, edge),
        };
        let mut remedies = vec![give(ACCEPT, ["far-dates"], "if it is right")];
        if !is_late || options.end.is_none() {
            remedies.push(give(key, day(bound), "to leave it out"));
        }
        let day = day(instant).unwrap_or_default();
        ask!(
            place,
            remedies,
            "{day} lies {years:.0} years {side} the rest of the log; correct it"
        );
    }
    Ok(())
}
