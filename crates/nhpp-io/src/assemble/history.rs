//! The rows of one system, gathered into its periods of observation and its counted intervals.
//!
//! The failures are left out here. Which of them count depends on the filters and the groups, and
//! the time watched does not.

use std::ops::Range;

use super::Context;
use crate::interpret::Records;
use crate::telling::*;
use crate::{EndSource, Reading};

#[derive(Clone)]
pub(super) struct History {
    /// "system X" or "the log", for messages.
    pub subject: String,
    /// The system's index among the records' names, and its rows.
    pub system: usize,
    pub rows: Range<usize>,
    /// The start and end of each counted interval.
    pub intervals: Vec<(f64, f64)>,
    pub start: f64,
    pub end: f64,
    pub end_source: EndSource,
    pub unobserved: Vec<(f64, f64)>,
}

impl History {
    /// `rows` are in order of time.
    pub fn gather(
        records: &Records,
        rows: Range<usize>,
        context: &Context<'_>,
        reading: &Reading,
    ) -> Result<Self> {
        let floor = records.floor.unwrap_or(0.0);
        // Without a column for the periods of observation, the counted intervals are those periods.
        let starts = if records.starts.is_empty() && records.edges.is_none() {
            &records.froms
        } else {
            &records.starts
        };
        let given = |column: &[f64], row: usize| {
            column
                .get(row)
                .filter(|time| !time.is_nan())
                .map(|time| time.max(floor))
        };
        let first_start = rows
            .clone()
            .filter_map(|row| given(starts, row))
            .reduce(f64::min);
        // In a fleet, each system is watched from its own first period, unless `--start` says more.
        let enters_late =
            records.edges.is_none() || (records.names.len() > 1 && records.floor.is_none());
        let start = match records.starts.is_empty() {
            true => given(&records.froms, rows.start).filter(|_| enters_late),
            false => first_start,
        };
        let start = start.unwrap_or(floor);
        let mut history = Self {
            subject: match records.names.get(records.system(rows.start)) {
                Some(name) => format!("system {}", quoted(name)),
                None => "the log".to_owned(),
            },
            system: records.system(rows.start),
            rows: rows.clone(),
            intervals: Vec::new(),
            start,
            end: start,
            end_source: EndSource::LastFailure,
            unobserved: Vec::new(),
        };
        // The start of the current watch, the last time before this row's, and the row that ended
        // the watch.
        let (mut watch, mut earlier, mut ended) = (start, start, None::<usize>);
        for row in rows {
            let (time, mark) = (records.times[row], records.marks[row]);
            let place = reading.place(records.lines[row]);
            let (subject, show) = (&history.subject, |time| context.show(time));
            let begins = given(starts, row).unwrap_or(watch);
            if time < begins || (time == begins && time > history.end && !mark.failure) {
                refuse!(
                    place,
                    "the time {} is not after the start of {subject} at {}; correct one of them",
                    show(time),
                    show(begins)
                );
            }
            if time > history.end {
                earlier = history.end;
            }
            match ended {
                Some(_) if mark.end && time == history.end && records.names.is_empty() => ask!(
                    place,
                    [state(SYSTEM_COLUMN, "if it holds several systems")],
                    "the log ends twice at {}; remove a row",
                    show(time)
                ),
                _ if begins >= history.end && time > history.end => {
                    if begins > history.end {
                        history.unobserved.push((history.end, begins));
                        earlier = begins;
                    }
                    watch = begins;
                }
                Some(end_row) if time > history.end => {
                    let mut remedies = vec![state(START_COLUMN, "for a gap in observation")];
                    remedies.extend(
                        records
                            .names
                            .is_empty()
                            .then(|| state(SYSTEM_COLUMN, "if it holds several systems")),
                    );
                    remedies.extend(records.without_ends.iter().map(|filter| {
                        give(
                            WHERE,
                            [filter],
                            "if that code only means that nothing failed",
                        )
                    }));
                    refuse!(
                        place,
                        remedies,
                        "{subject} has a row at {}, after its end at {} on {}; correct the end",
                        show(time),
                        show(history.end),
                        reading.place(records.lines[end_row])
                    )
                }
                _ if begins != watch
                    && begins != start
                    && begins != history.end
                    && records.starts.len() > row =>
                {
                    refuse!(
                        place,
                        "this row of {subject} starts at {}, within a period that was observed \
                         from {} to {}; correct it, or give {IGNORE_COLUMN}",
                        show(begins),
                        show(watch),
                        show(history.end)
                    )
                }
                _ => {}
            }
            if mark.counted && !records.by_day {
                let mut from = given(&records.froms, row).unwrap_or(earlier);
                if let Some(edges) = &records.edges {
                    from = from.max(watch);
                    history.add_quiet_periods(earlier, from, edges);
                }
                if let Err(problem) = history.add_interval(from, time) {
                    refuse!(
                        place,
                        "the interval from {} to {} {problem}; correct it",
                        show(from),
                        show(time)
                    );
                }
            }
            ended = mark.end.then_some(row);
            history.end = time;
            history.end_source = match (mark.end, mark.failure, mark.counted) {
                _ if mark.quiet => EndSource::LastRow,
                (false, true, _) => EndSource::LastFailure,
                (false, false, true) => EndSource::LastInterval,
                _ => EndSource::EndRow,
            };
        }
        Ok(history)
    }

    /// Adds the periods without a row that lie between two times.
    fn add_quiet_periods(&mut self, from: f64, to: f64, edges: &[f64]) {
        let mut from = self.intervals.last().map_or(from, |last| from.max(last.1));
        let later = &edges[edges.partition_point(|&edge| edge <= from)..];
        for &edge in later.iter().take_while(|&&edge| edge < to).chain([&to]) {
            if edge > from {
                self.intervals
                    .push((std::mem::replace(&mut from, edge), edge));
            }
        }
    }

    fn add_interval(&mut self, from: f64, to: f64) -> std::result::Result<(), &'static str> {
        match self.intervals.last() {
            // Several rows for one interval, such as one for each severity, add up.
            Some(&last) if last == (from, to) => {}
            Some(last) if from < last.1 => return Err("overlaps the one before it"),
            _ if from >= to => return Err("is empty"),
            _ => self.intervals.push((from, to)),
        }
        Ok(())
    }

    /// The history of only the periods that these rows close, in order. `None` if they have no
    /// length.
    pub fn within(&self, rows: &[u32], records: &Records, context: &Context<'_>) -> Option<Self> {
        let times = &records.times[self.rows.clone()];
        let mut spans: Vec<(f64, f64)> = Vec::new();
        for row in rows.iter().map(|&row| row as usize) {
            let earlier = times.partition_point(|&time| time < records.times[row]);
            let from = earlier.checked_sub(1).map_or(self.start, |before| {
                context.edge(records, self.rows.start + before)
            });
            let is_last = times.last() == Some(&records.times[row]);
            let to = if is_last {
                self.end
            } else {
                context.edge(records, row)
            };
            match spans.last_mut() {
                Some(last) if from <= last.1 => last.1 = to,
                _ if from < to => spans.push((from, to)),
                _ => {}
            }
        }
        let (start, end) = (spans.first()?.0, spans.last()?.1);
        let is_within = |interval: &(f64, f64)| {
            spans
                .get(spans.partition_point(|span| span.1 < interval.1))
                .is_some_and(|span| span.0 <= interval.0)
        };
        let gaps = spans.windows(2).map(|pair| (pair[0].1, pair[1].0));
        Some(Self {
            subject: self.subject.clone(),
            rows: self.rows.clone(),
            intervals: self.intervals.iter().copied().filter(is_within).collect(),
            start: start.max(self.start),
            end: end.min(self.end),
            end_source: if end < self.end {
                EndSource::LastRow
            } else {
                self.end_source
            },
            unobserved: self.unobserved.iter().copied().chain(gaps).collect(),
            ..*self
        })
    }
}
