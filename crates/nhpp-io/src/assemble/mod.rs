//! From ordered rows to validated failure data.
//!
//! Each system's time watched is gathered once, from all its rows. A log is then any choice of
//! systems, each with the rows whose failures count: the whole file after its filters, or a group.

mod account;
mod build;
mod days;
mod edges;
mod groups;
mod history;
mod rescale;
mod watch;

use std::borrow::Cow;
use std::cell::Cell;
use std::sync::Arc;

use crate::carried::Store;
use crate::clock::Timeline;
use crate::effort::{self, Knots};
use crate::infer::Choice;
use crate::interpret::{Mark, Records, Rows};
use crate::telling::*;
use crate::{Clock, Log, Options, Reading, Unit, limits};
use history::History;

/// What all the logs of one file share.
struct Context<'c> {
    records: &'c Records,
    timeline: &'c Timeline,
    options: &'c Options,
    end: Option<f64>,
    through: Option<f64>,
    /// `--end` and `--through` where they are numbers on a clock of effort or of ages.
    rescaled_end: Option<f64>,
    rescaled_through: Option<f64>,
    unobserved: Vec<(f64, f64)>,
    store: Arc<Store>,
    /// The header and the unit of the column of effort, and the knots of each system.
    effort: Option<(String, Option<Unit>)>,
    knots: Vec<Knots>,
    /// The days and periods that have been made so far, which a small file can make many of.
    days: Cell<u64>,
    periods: Cell<u64>,
}

/// A system of a log, and the rows whose failures count.
struct Member<'h> {
    history: Cow<'h, History>,
    rows: Vec<u32>,
}

pub(crate) fn log(
    rows: Rows,
    options: &Options,
    with_groups: bool,
    mut reading: Reading,
) -> Result<Log> {
    let Rows {
        mut records,
        timeline,
        store,
        group,
        effort,
    } = rows;
    effort::check_rate(options.effort_rate, effort.is_some())?;
    let is_rescaled = effort.is_some() || (!records.births.is_empty() && timeline.clock.is_some());
    let moment = |flag: crate::message::Key, text: &str, timeline: &Timeline| {
        timeline.moment(text).map_err(|cause| cause.about(flag))
    };
    // The time of an option on the file's clock, or else on the rescaled one.
    let time = |flag: crate::message::Key, text: &Option<String>| -> Result<_> {
        Ok(match text {
            Some(text) if is_rescaled && text.trim().parse::<f64>().is_ok() => {
                (None, Some(moment(flag, text, &Timeline::default())?))
            }
            Some(text) => (Some(moment(flag, text, &timeline)?), None),
            None => (None, None),
        })
    };
    let period = |(from, to): &(String, String)| {
        let (from, to) = (
            moment(UNOBSERVED, from, &timeline)?,
            moment(UNOBSERVED, to, &timeline)?,
        );
        if from >= to {
            refuse!(
                "{UNOBSERVED} runs from {} to {}; give the earlier time first",
                timeline.show(from),
                timeline.show(to)
            );
        }
        Ok((from, to))
    };
    let ((end, rescaled_end), (through, rescaled_through)) =
        (time(END, &options.end)?, time(THROUGH, &options.through)?);
    if let Some(end) = end {
        forget_filtered_after(end, &mut records);
    }
    let mut context = Context {
        records: &records,
        timeline: &timeline,
        options,
        end,
        through,
        rescaled_end,
        rescaled_through,
        unobserved: options
            .unobserved
            .iter()
            .map(period)
            .collect::<Result<_>>()?,
        store: Arc::new(store),
        effort,
        knots: Vec::new(),
        days: Cell::new(0),
        periods: Cell::new(0),
    };
    let mut histories = context.histories(&reading)?;
    context.settle_ends(&mut histories, &mut reading)?;
    context.knots = context.all_knots(&histories, &mut reading)?;

    let members: Vec<Member<'_>> = histories
        .iter()
        .filter_map(|history| context.member(history))
        .collect();
    let groups = match &group.filter(|_| with_groups) {
        Some(column) => context.groups(column, &members, &reading)?,
        None => Vec::new(),
    };
    Ok(Log {
        groups,
        ..context.log(&members, false, reading)?
    })
}

/// A row that a filter leaves out can show that a system was watched until `--end`, and no longer.
fn forget_filtered_after(end: f64, records: &mut Records) {
    if !records.choices.iter().any(|choice| choice.is_filtered()) {
        return;
    }
    let mut kept = Vec::with_capacity(records.len());
    for row in 0..records.len() {
        let is_first = row == 0 || records.system(row - 1) != records.system(row);
        let is_own_end = records.marks[row].end && !records.names.is_empty();
        if !records.choice(row).is_filtered() || records.times[row] <= end || is_own_end {
            kept.push(row as u32);
        } else if is_first {
            (records.times[row], records.marks[row]) = (end, Mark::QUIET);
            kept.push(row as u32);
        }
    }
    records.select(&kept);
    records.sort();
}

impl Context<'_> {
    fn clock(&self) -> Option<&Clock> {
        self.timeline.clock.as_ref()
    }

    fn show(&self, time: f64) -> String {
        self.timeline.show(time)
    }

    /// The end of what a row covers: its time, or the end of its day.
    fn edge(&self, records: &Records, row: usize) -> f64 {
        match self
            .clock()
            .filter(|_| records.by_day && !records.marks[row].end)
        {
            Some(clock) => clock.next_midnight(records.times[row]),
            None => records.times[row],
        }
    }

    fn count_periods(&self, more: usize) -> Result<()> {
        self.periods.set(self.periods.get() + more as u64);
        limits::PERIOD.check(self.periods.get())
    }

    fn histories(&self, reading: &Reading) -> Result<Vec<History>> {
        let (records, mut histories, mut first) = (self.records, Vec::new(), 0);
        for row in 1..=records.len() {
            if row == records.len() || records.system(row) != records.system(first) {
                let history = History::gather(records, first..row, self, reading)?;
                self.count_periods(history.intervals.len().saturating_sub(row - first))?;
                histories.push(history);
                first = row;
            }
        }
        Ok(histories)
    }

    /// A system after the filters. `None` if they leave it no time watched.
    fn member<'h>(&self, history: &'h History) -> Option<Member<'h>> {
        let rows_that = |test: fn(Choice) -> bool| -> Vec<u32> {
            let rows = history
                .rows
                .clone()
                .filter(|&row| test(self.records.choice(row)));
            rows.map(|row| row as u32).collect()
        };
        let rows = rows_that(|choice| !choice.is_filtered());
        if !history
            .rows
            .clone()
            .any(|row| self.records.choice(row) == Choice::Unwatched)
        {
            return Some(Member {
                history: Cow::Borrowed(history),
                rows,
            });
        }
        let watched = history.within(
            &rows_that(|choice| choice != Choice::Unwatched),
            self.records,
            self,
        )?;
        Some(Member {
            history: Cow::Owned(watched),
            rows,
        })
    }
}
