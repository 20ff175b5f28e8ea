//! From ordered rows to validated failure data.
//!
//! Each system's time watched is gathered once, from all its rows. A log is then any choice of
//! systems, each with the rows whose failures count: the whole file after its filters, or a group.

mod account;
mod build;
mod context;
mod days;
mod edges;
mod groups;
mod history;
mod member;
mod parts;
mod rescale;
mod watch;

use std::cell::Cell;
use std::sync::Arc;

use crate::clock::Timeline;
use crate::effort;
use crate::interpret::{Mark, Records, Rows};
use crate::telling::*;
use crate::{Log, Options, Reading};
use context::Context;
use history::History;
use member::Member;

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
