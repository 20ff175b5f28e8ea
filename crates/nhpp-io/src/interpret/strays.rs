//! Dates that lie far from all the others. A mistyped year is a valid date.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::Records;
use super::instants::Instants;
use crate::clock::midnight;
use crate::error::{Result, ask};
use crate::options::key::*;
use crate::remedy::give;
use crate::value::date::{self, Order};
use crate::{Accept, Options, Reading, Unit};

/// What is needed to tell which rows the options leave out anyway.
pub(super) struct Bounds<'z> {
    pub start: Option<i64>,
    pub zone: &'z TimeZone,
    pub order: Option<Order>,
}

/// The years by which a failure must stand apart to be refused. A start or an end can lie further
/// from the failures.
const FAR: f64 = 8.0;
const FAR_BOUND: f64 = 30.0;

/// A few dates at one end of a log, cut off from the rest by more than twice the rest's span.
struct Strays {
    /// The nearest of the other dates, and the nearest of the strays.
    edge: i64,
    nearest: i64,
}

impl Strays {
    fn years(&self) -> f64 {
        self.nearest.abs_diff(self.edge) as f64 / Unit::Years.microseconds()
    }

    fn holds(&self, instant: i64) -> bool {
        if self.nearest > self.edge {
            instant >= self.nearest
        } else {
            instant <= self.nearest
        }
    }
}

/// The strays at each end of some different instants, in order.
fn find(sorted: &[i64]) -> Vec<Strays> {
    let (n, most) = (sorted.len(), (sorted.len() / 10).max(1));
    let bulk = match sorted {
        [] | [_] | [_, _] => return Vec::new(),
        [first, second, third] => (second - first).min(third - second),
        _ => sorted[n - 1 - most] - sorted[most],
    };
    let early = (1..=most).map(|count| Strays {
        edge: sorted[count],
        nearest: sorted[count - 1],
    });
    let late = (1..=most).map(|count| Strays {
        edge: sorted[n - 1 - count],
        nearest: sorted[n - count],
    });
    let gap = |strays: &Strays| strays.nearest.abs_diff(strays.edge);
    let widest = [early.max_by_key(gap), late.max_by_key(gap)];
    widest
        .into_iter()
        .flatten()
        .filter(|strays| gap(strays) / 2 > bulk as u64)
        .collect()
}

pub(super) fn check(
    times: &mut [i64],
    ends: &[i64],
    records: &Records,
    bounds: &Bounds<'_>,
    options: &Options,
    reading: &mut Reading,
) -> Result<()> {
    let through = options
        .through
        .as_deref()
        .map(|through| date::given(through, bounds.order, bounds.zone).ok());
    let used = bounds.start.unwrap_or(Instants::BLANK + 1)..=through.flatten().unwrap_or(i64::MAX);
    let mut sorted: Vec<i64> = times
        .iter()
        .chain(ends)
        .copied()
        .filter(|instant| used.contains(instant))
        .collect();
    sorted.sort_unstable();
    sorted.dedup();
    for strays in find(&sorted)
        .into_iter()
        .filter(|strays| strays.years() > FAR)
    {
        let is_stray = |instant: i64| used.contains(&instant) && strays.holds(instant);
        // A filter may be there to leave a wrong date out, which must not then stretch the log.
        for (row, time) in times.iter_mut().enumerate() {
            if is_stray(*time) && records.choice(row).is_filtered() {
                *time = strays.edge;
            }
        }
        let in_times = (0..times.len()).find(|&row| is_stray(times[row]));
        let Some((row, instant)) = in_times.map(|row| (row, times[row])).or_else(|| {
            ends.iter()
                .copied()
                .enumerate()
                .find(|&(_, end)| is_stray(end))
        }) else {
            continue;
        };
        let is_failure =
            in_times.is_some() && (records.marks[row].failure || records.marks[row].counted);
        let is_late = strays.nearest > strays.edge;
        let day = |instant| {
            Timestamp::from_microsecond(instant).map_or(String::new(), |stamp| {
                bounds.zone.to_datetime(stamp).date().to_string()
            })
        };
        let (place, is_far) = (
            reading.place(records.lines[row]),
            strays.years() > if is_failure { FAR } else { FAR_BOUND },
        );
        // A number in `--through` cannot be placed before there is a clock, and may well cut them off.
        if is_far
            && !options.accept.contains(&Accept::FarDates)
            && !(is_late && through == Some(None))
        {
            let mut remedies = vec![give(ACCEPT, ["far-dates"], "if it is right")];
            match is_late {
                true if options.end.is_some() => {}
                true => remedies.push(give(
                    THROUGH,
                    [day(midnight(strays.edge, 1, bounds.zone))],
                    "to leave it out",
                )),
                false => remedies.push(give(START, [day(strays.edge)], "to leave it out")),
            }
            ask!(
                place,
                remedies,
                "{} lies {:.0} years {} the rest of the log; correct it",
                day(instant),
                strays.years(),
                if is_late { "after" } else { "before" }
            );
        }
        if is_far {
            reading.doubt(format!(
                "The date at {place} lies far from all the others; check its year."
            ));
        }
    }
    Ok(())
}
