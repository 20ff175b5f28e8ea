//! Makes a log of some systems and the rows whose failures count.

use std::collections::HashMap;
use std::sync::Arc;

use nhpp_models::Failures;

use super::parts::{Parts, fleet};
use super::rescale::Scale;
use super::{Context, Member, account};
use crate::carried::{Cargo, Entry, Kind};
use crate::clock::Timeline;
use crate::telling::*;
use crate::{Effort, EndSource, Log, Options, Reading};

impl Context<'_> {
    /// With `restarts`, the clock starts where the one member's observation does.
    pub(super) fn log(
        &self,
        members: &[Member<'_>],
        restarts: bool,
        mut reading: Reading,
    ) -> Result<Log> {
        let by_period = self.failures(members, &mut reading)?;
        let by_name: HashMap<Option<&str>, &Member<'_>> = members
            .iter()
            .map(|member| (self.name(member), member))
            .collect();
        let members_of = |failures: &Failures| -> Vec<&Member<'_>> {
            failures
                .systems()
                .iter()
                .filter_map(|system| by_name.get(&system.name()).copied())
                .collect()
        };
        let scale = |member: &Member<'_>| self.scale(&member.history, restarts);
        let mut timeline = self.timeline.clone();
        let mut failures = by_period.clone();
        if let Some(first) = members
            .first()
            .map(scale)
            .filter(|scale| !matches!(scale, Scale::Same))
        {
            let scales: Vec<Scale<'_>> = members_of(&by_period).into_iter().map(scale).collect();
            failures = self.rescaled(&by_period, &scales, &mut reading)?;
            timeline = match first {
                Scale::From(start) if restarts && self.records.births.is_empty() => {
                    timeline.starting_at(start)
                }
                _ => Timeline::default(),
            };
        }
        let members = members_of(&failures);
        let effort = self.effort.as_ref().map(|(name, unit)| Effort {
            name: name.clone(),
            timeline: self.timeline.clone(),
            unit: std::mem::replace(&mut reading.unit, *unit),
            knots: members
                .iter()
                .map(|member| self.knots[member.history.system].clone())
                .collect(),
            by_period: by_period.clone(),
            stated_rate: self.options.effort_rate,
        });
        let mut cargo = Cargo {
            store: self.store.clone(),
            systems: Vec::new(),
        };
        if !self.store.columns.is_empty() {
            let watched: HashMap<_, _> = by_period
                .systems()
                .iter()
                .map(|system| (system.name(), system.end()))
                .collect();
            for (member, system) in members.iter().zip(failures.systems()) {
                let mut entries = self.entries(member, watched[&system.name()], &scale(member));
                entries.retain(|entry| entry.time <= system.end());
                cargo.systems.push((member.history.system, entries));
            }
        }
        account::describe(&failures, &timeline, &mut reading);
        Ok(Log {
            failures,
            reading,
            timeline,
            effort,
            cargo,
            groups: Vec::new(),
            others: Default::default(),
            settled: Options::default(),
        })
    }

    fn name(&self, member: &Member<'_>) -> Option<&str> {
        self.records
            .names
            .get(member.history.system)
            .map(String::as_str)
    }

    /// The data on the file's own clock.
    fn failures(&self, members: &[Member<'_>], reading: &mut Reading) -> Result<Failures> {
        let Some(latest) = members
            .iter()
            .max_by(|a, b| a.history.end.total_cmp(&b.history.end))
        else {
            refuse!("no time watched is left; check any {WHERE}");
        };
        reading.end_source = self.end_source(latest);
        let midnights = self.midnights(members)?;
        let mut systems = Vec::with_capacity(members.len());
        for member in members {
            let name = self.name(member);
            let system = self
                .system(member, &midnights, reading)
                .map_err(|error| match error {
                    crate::Error::Input(_) if name.is_some() => {
                        error.about(&member.history.subject)
                    }
                    _ => error,
                })?;
            systems.push((name.map(str::to_owned), system));
        }
        let mut failures = fleet(systems)?;
        if let Some(count) = self.options.missing_first.filter(|&count| count > 0) {
            if failures.systems().len() > 1 {
                refuse!(
                    "{MISSING_FIRST} is for one system, and the log is a fleet; give each system a \
                     row with a count"
                );
            }
            failures = failures.missing_first(count)?;
            reading.note(format!(
                "By {MISSING_FIRST}, {} came at unknown times before the first listed.",
                counted(count, "more failure")
            ));
        }
        match self.through {
            Some(through) => account::cut(&failures, through, self.timeline, reading),
            None => Ok(failures),
        }
    }

    /// A log that ends at a failure which does not count was simply watched until then.
    fn end_source(&self, member: &Member<'_>) -> EndSource {
        let (records, history) = (self.records, &member.history);
        let last = records.times[history.rows.end - 1];
        let mut at_the_end = member
            .rows
            .iter()
            .rev()
            .map(|&row| row as usize)
            .take_while(|&row| records.times[row] == last);
        match history.end_source {
            EndSource::LastFailure if !at_the_end.any(|row| records.marks[row].failure) => {
                EndSource::LastRow
            }
            source => source,
        }
    }

    fn system(
        &self,
        member: &Member<'_>,
        midnights: &Arc<[f64]>,
        reading: &mut Reading,
    ) -> Result<Failures> {
        let (records, history) = (self.records, &*member.history);
        if history.end <= history.start {
            refuse!(
                [
                    state(END, "with a later time"),
                    state(START, "with an earlier one")
                ],
                "{} ends where it starts, at {}",
                history.subject,
                self.show(history.end)
            );
        }
        // No interval (start, end] can hold a failure at the very start.
        let (mut times, mut days, mut at_start) = (Vec::new(), Vec::new(), 0);
        for row in member.rows.iter().map(|&row| row as usize) {
            let (time, exact) = (records.times[row], records.exact(row));
            let count = records.counted(row);
            if records.by_day {
                days.extend((exact + count > 0).then_some((time, exact + count)));
                continue;
            }
            if time == history.start {
                at_start += exact;
            } else {
                times.extend(std::iter::repeat_n(time, exact as usize));
            }
        }
        self.refuse_unwatched(&times, &history.subject)?;
        let is_failure_ended = self.end_source(member) == EndSource::LastFailure;
        let unobserved = [&history.unobserved[..], &self.unobserved].concat();
        let failures = Parts {
            times,
            is_failure_ended,
            start: history.start,
            end: history.end,
            unobserved,
        }
        .into_failures()?;
        let system = &failures.systems()[0];
        if let Some(clock) = self.clock().filter(|_| records.by_day) {
            return Ok(self
                .daily(system, &days, clock, midnights)?
                .put_in(failures)?);
        }
        // The intervals are not collected, as this is where memory peaks.
        let mut rows = member.rows.iter().map(|&row| row as usize).peekable();
        let counts = history.intervals.iter().map(move |&(from, to)| {
            let within = std::iter::from_fn(|| rows.next_if(|&row| records.times[row] <= to));
            let counts = within.map(|row| records.counted(row));
            (from, to, counts.fold(0, u64::saturating_add))
        });
        // An interval without failures that lies in an unobserved period says nothing.
        let counts = counts.filter(|&(from, to, count)| {
            count > 0
                || !self
                    .unobserved
                    .iter()
                    .any(|gap| gap.0 <= from && to <= gap.1)
        });
        let first: Vec<_> = counts.clone().take(3).collect();
        if let [(0.0, end, _), (_, next, _), (_, third, _)] = first[..]
            && end > 2.5 * (next - end).max(third - next)
            && self.options.date_format.is_none()
            && self.effort.is_none()
        {
            reading.doubt(format!(
                "The first interval runs from 0 to {}, far longer than the next; if it began \
                 later, count the times from its start.",
                shown(end)
            ));
        }
        if at_start > 0 {
            reading.note(
                "A failure at the very start cannot have an exact time, so it counts as one at an \
                 unknown time before the next. If its row only marks the start, remove it.",
            );
        }
        let whole = (at_start > 0 && system.times().is_empty() && first.is_empty())
            .then(|| (system.start(), system.windows()[0].end, 0));
        Ok(failures
            .with_counts(counts.chain(whole))?
            .missing_first(at_start)?)
    }

    fn refuse_unwatched(&self, times: &[f64], subject: &str) -> Result<()> {
        for &(from, to) in &self.unobserved {
            let next = times.partition_point(|&time| time <= from);
            if let Some(&time) = times.get(next).filter(|&&time| time <= to) {
                refuse!(
                    "{subject} has a failure at {}, within {UNOBSERVED} {},{}; shorten the period, or \
                     remove the failure",
                    self.show(time),
                    self.show(from),
                    self.show(to)
                );
            }
        }
        Ok(())
    }

    /// Where a member's rows stand on the log's clock, as far as `end` on the file's.
    fn entries(&self, member: &Member<'_>, end: f64, scale: &Scale<'_>) -> Vec<Entry> {
        let (records, mut entries) = (self.records, Vec::new());
        for row in member.rows.iter().map(|&row| row as usize) {
            let (mark, edge) = (
                records.marks[row],
                self.edge(records, row).min(member.history.end),
            );
            let mut add = |failures, kind| {
                entries.push(Entry {
                    row: records.sources[row],
                    time: scale.of(edge),
                    failures,
                    kind,
                })
            };
            if edge > end {
                break;
            }
            if mark.counted {
                let is_idle = records.efforts.get(row) == Some(&0.0);
                add(
                    records.count(row),
                    if is_idle { Kind::Joined } else { Kind::Counted },
                );
            }
            match () {
                _ if !mark.failure => {}
                _ if records.by_day => add(records.exact(row), Kind::Counted),
                _ if edge == member.history.start => add(records.exact(row), Kind::Joined),
                _ => add(records.exact(row), Kind::Exact),
            }
        }
        entries
    }
}
