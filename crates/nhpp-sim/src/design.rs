//! Observing a path in the way that a recorded system was observed.

use nhpp_models::{Counted, System, engine::Record};
use rand::RngExt;

use crate::path::Path;
use crate::{Error, MAX_FAILURES};

/// A new record of `system`. One that ended at a failure is drawn again until it gets that far.
pub(crate) fn observe(system: &System, path: &mut Path) -> Result<Record, Error> {
    let failures = system.count();
    let tries = (10 * MAX_FAILURES / (system.times().len() as u64 + 1)).clamp(20, 10_000);
    let drawn = path.drawn;
    for _ in 0..tries {
        path.restart();
        path.drawn = drawn;
        if let Some(record) = attempt(system, path)? {
            return Ok(record);
        }
    }
    Err(Error::RanOut { failures, tries })
}

/// `None` if the faults ran out before the failure that ends the record.
fn attempt(system: &System, path: &mut Path) -> Result<Option<Record>, Error> {
    let mut record = Record::default();
    let mut counts = system.counts().iter().peekable();
    let mut missing = counts.next_if(|first| {
        first.start == system.start() && system.times().first() == Some(&first.end)
    });
    for window in system.windows() {
        path.pass(window.start)?;
        while let Some(counted) = counts.next_if(|counted| counted.end <= window.end) {
            path.record(counted.start, u64::MAX, &mut record.times)?;
            hide_first(missing.take(), counted.start, &mut record);
            count(
                counted,
                exact_in(system, counted.start, counted.end),
                path,
                &mut record,
            )?;
        }
        let exact = exact_in(system, path.now, window.end);
        if system.is_failure_ended() && window.end == system.end() && exact > 0 {
            let wanted = exact + missing.map_or(0, |missing| missing.count);
            if path.record(f64::INFINITY, wanted, &mut record.times)? < wanted {
                return Ok(None);
            }
            record.failure_ended = true;
        } else {
            path.record(window.end, u64::MAX, &mut record.times)?;
        }
        hide_first(missing.take(), window.end, &mut record);
    }
    Ok(Some(record))
}

/// How many exact times `system` has in (`start`, `end`].
fn exact_in(system: &System, start: f64, end: f64) -> u64 {
    let through = |time| system.times().partition_point(|&t| t <= time);
    (through(end) - through(start)) as u64
}

/// Turns the first times of a record that has reached `now` into a count, as in `missing`.
fn hide_first(missing: Option<&Counted>, now: f64, record: &mut Record) {
    let Some(mut counted) = missing.copied() else {
        return;
    };
    counted.count = counted.count.min(record.times.len() as u64);
    record.times.drain(..counted.count as usize);
    counted.end = record.times.first().copied().unwrap_or(now);
    record.counts.push(counted);
}

/// Draws the interval `like`, which held `exact` times besides its count.
fn count(like: &Counted, exact: u64, path: &mut Path, record: &mut Record) -> Result<(), Error> {
    let mut counted = *like;
    if exact == 0 {
        counted.count = path.count(like.end)?;
    } else {
        let share = exact as f64 / (exact + like.count) as f64;
        let mut times = Vec::new();
        let all = path.record(like.end, u64::MAX, &mut times)?;
        times.retain(|_| path.rng.random_bool(share));
        counted.count = all - times.len() as u64;
        record.times.append(&mut times);
    }
    record.counts.push(counted);
    Ok(())
}
