//! Moves a log from the file's clock to another: each system's age, or the effort spent on it.

use nhpp_models::engine::Intervals;
use nhpp_models::{Failures, System};

use super::parts::{Parts, fleet};
use super::{Context, History, account};
use crate::clock::Timeline;
use crate::effort::{Knots, spent};
use crate::telling::*;
use crate::{EndSource, Reading};

/// What a time on the file's clock becomes. It never falls as time goes on.
pub(super) enum Scale<'k> {
    Same,
    /// The time since this one.
    From(f64),
    Effort(&'k [(f64, f64)]),
}

impl Scale<'_> {
    pub fn of(&self, time: f64) -> f64 {
        match self {
            Self::Same => time,
            Self::From(start) => time - start,
            Self::Effort(knots) => spent(knots, time),
        }
    }
}

impl Context<'_> {
    pub(super) fn scale(&self, history: &History, restarts: bool) -> Scale<'_> {
        match (
            self.knots.get(history.system),
            self.records.births.get(history.system),
        ) {
            (Some(knots), _) => Scale::Effort(knots),
            (_, Some(&birth)) => Scale::From(birth),
            _ if restarts => Scale::From(history.start),
            _ => Scale::Same,
        }
    }

    /// The knots of each system by its index, or none if the clock is not effort.
    pub(super) fn all_knots(
        &self,
        histories: &[History],
        reading: &mut Reading,
    ) -> Result<Vec<Knots>> {
        let Some((name, _)) = &self.effort else {
            return Ok(Vec::new());
        };
        let records = self.records;
        let is_tied = |row: usize| {
            records.system(row) == records.system(row - 1)
                && records.times[row] == records.times[row - 1]
        };
        let ties = || {
            (1..records.len()).filter(|&row| {
                is_tied(row) && !(records.efforts[row] + records.efforts[row - 1]).is_nan()
            })
        };
        // With a row for each severity, the period's effort stands on all of them.
        let is_repeated = ties().all(|row| records.efforts[row] == records.efforts[row - 1]);
        if ties().next().is_some() {
            reading.doubt(match is_repeated {
                true => "The rows of one period all give the same effort, which counts once.",
                false => "The rows of one period give different efforts, which are added up.",
            });
        }
        reading.note(format!(
            "The clock is the running total of {}.",
            quoted(name)
        ));
        let mut all = vec![Knots::from([]); records.names.len().max(1)];
        for history in histories {
            let (mut knots, mut first) = (vec![(history.start, 0.0)], history.rows.start);
            while first < history.rows.end {
                let rows = first
                    ..(first + 1..history.rows.end)
                        .find(|&row| !is_tied(row))
                        .unwrap_or(history.rows.end);
                let efforts = rows
                    .clone()
                    .map(|row| records.efforts[row])
                    .filter(|effort| !effort.is_nan());
                let needs_one = |&row: &usize| {
                    (records.marks[row].counted || records.marks[row].failure)
                        && !records.choice(row).is_filtered()
                };
                let effort = match (
                    efforts.reduce(|sum, effort| if is_repeated { sum } else { sum + effort }),
                    rows.clone().find(needs_one),
                ) {
                    (None, Some(row)) => refuse!(
                        reading.place(records.lines[row]),
                        "{} is empty; fill it in, with 0 if there was no effort",
                        quoted(name)
                    ),
                    (effort, _) => effort.unwrap_or(0.0),
                };
                let (latest, total) = knots[knots.len() - 1];
                let to = self.edge(records, first).min(history.end);
                let own = history.intervals.get(
                    history
                        .intervals
                        .partition_point(|interval| interval.1 < to),
                );
                let from = match own.filter(|own| own.1 == to) {
                    Some(own) => own.0,
                    None if records.by_day && !records.marks[first].end => {
                        records.times[first].next_down()
                    }
                    None => latest,
                };
                knots.extend((from > latest).then_some((from, total)));
                knots.extend((to > latest).then_some((to, total + effort)));
                first = rows.end;
            }
            all[history.system] = knots.into();
        }
        Ok(all)
    }

    /// Each system on its own scale, with the options that are given on that scale.
    pub(super) fn rescaled(
        &self,
        failures: &Failures,
        scales: &[Scale<'_>],
        reading: &mut Reading,
    ) -> Result<Failures> {
        let (mut systems, mut idle) = (Vec::new(), 0);
        for (system, scale) in failures.systems().iter().zip(scales) {
            let name = system.name().map(str::to_owned);
            let subject = name.as_deref().map_or("the log".to_owned(), |name| {
                format!("system {}", quoted(name))
            });
            let moved = moved(system, scale, &mut idle).map_err(|error| error.about(&subject))?;
            systems.extend(moved.map(|moved| (name, moved)));
        }
        let unused = failures.systems().len() - systems.len();
        if systems.is_empty() {
            refuse!("no effort was spent in any period; check {EFFORT_COLUMN}");
        } else if unused > 0 {
            reading.note(format!(
                "Left out for having no effort: {}.",
                counted(unused as u64, "system")
            ));
        }
        if idle > 0 {
            reading.note(format!("Failures in periods without effort ({idle}) count with the nearest earlier period that \
                 had some, or else with the next."));
        }
        if !self.records.births.is_empty() && self.effort.is_none() {
            reading.note("Times are ages, from each system's start of service.");
        }
        let mut failures = fleet(systems)?;
        if let Some(end) = self.rescaled_end {
            failures = failures
                .ended_at(end)
                .map_err(|cause| crate::Error::from(cause).about(END))?;
            reading.end_source = EndSource::Given;
        }
        match self.rescaled_through {
            Some(through) => account::cut(&failures, through, &Timeline::default(), reading),
            None => Ok(failures),
        }
    }
}

/// `None` if the system has no length on the scale. `idle` adds up the failures of intervals that
/// have none.
fn moved(system: &System, scale: &Scale<'_>, idle: &mut u64) -> Result<Option<Failures>> {
    let windows = system
        .windows()
        .iter()
        .map(|window| (scale.of(window.start), scale.of(window.end)));
    let windows: Vec<(f64, f64)> = windows.filter(|window| window.0 < window.1).collect();
    let (mut counts, mut waiting) = (Vec::<(f64, f64, u64)>::new(), 0);
    // Days stay on their calendar when the clock only starts later.
    let intervals = Intervals::of(system);
    let days = match *scale {
        Scale::From(start) => intervals.counted_from(start),
        _ => None,
    };
    for counted in intervals.iter().take_while(|_| days.is_none()) {
        let (from, to) = (scale.of(counted.start), scale.of(counted.end));
        if from < to {
            counts.push((from, to, counted.count + std::mem::take(&mut waiting)));
            continue;
        }
        *idle += counted.count;
        *counts.last_mut().map_or(&mut waiting, |last| &mut last.2) += counted.count;
    }
    let (Some(first), Some(last), 0) = (windows.first(), windows.last(), waiting) else {
        if system.count() > 0 {
            refuse!("there are failures, but no effort to count them with; correct the effort");
        }
        return Ok(None);
    };
    let gaps = windows.windows(2).map(|pair| (pair[0].1, pair[1].0));
    let parts = Parts {
        times: system.times().iter().map(|&time| scale.of(time)).collect(),
        is_failure_ended: system.is_failure_ended(),
        start: first.0,
        end: last.1,
        unobserved: gaps.filter(|gap| gap.0 < gap.1).collect(),
    };
    let failures = parts.into_failures()?;
    Ok(Some(match days {
        Some(days) => days.put_in(failures)?,
        None => failures.with_counts(counts)?,
    }))
}
