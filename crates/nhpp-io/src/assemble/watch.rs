//! Settles when each system's observation ended, and notes what the file leaves open about it.

use super::{Context, History};
use crate::assumption::{Alternative, Assumption};
use crate::infer::{Choice, watch};
use crate::telling::*;
use crate::{EndSource, Reading, SystemEnds, SystemStarts};

fn is_closed(history: &History) -> bool {
    history.end_source == EndSource::EndRow
}

impl Context<'_> {
    /// The end of a system's last row: its time, or the end of its day.
    fn last_edge(&self, history: &History) -> f64 {
        match self
            .clock()
            .filter(|_| self.records.by_day && !is_closed(history))
        {
            Some(clock) => clock.next_midnight(history.end),
            None => history.end,
        }
    }

    /// Gives an end to each system that has none.
    pub(super) fn settle_ends(
        &self,
        histories: &mut Vec<History>,
        reading: &mut Reading,
    ) -> Result<()> {
        let (records, options, systems) = (self.records, self.options, histories.len());
        let latest = histories
            .iter()
            .map(|own| self.last_edge(own))
            .fold(0.0, f64::max);
        let is_short = |own: &&History| !is_closed(own) && self.last_edge(own) < latest;
        let short = histories.iter().filter(is_short).count();
        if self.end.is_some_and(|end| end > latest)
            && systems > 1
            && histories.iter().all(is_closed)
        {
            refuse!(
                "{END} has no system to apply to, as each has an end row; leave it out, or correct the rows"
            );
        }
        let usual = records.usual_ends.filter(|_| options.end.is_none());
        let are_shared = options.system_ends.or(usual) == Some(SystemEnds::Log);
        for history in histories.iter_mut() {
            let own = self.last_edge(history);
            let never_failed = history
                .rows
                .clone()
                .all(|row| records.choice(row) == Choice::Placeholder);
            (history.end, history.end_source) = match self.end {
                Some(end) if end < history.end => return Err(self.ends_too_soon(end, history)),
                Some(end) if systems == 1 || !is_closed(history) => {
                    if is_closed(history) && end > history.end {
                        let own = self.show(history.end);
                        reading.note(format!("{END} overrides the file's own end at {own}."));
                    }
                    (end, EndSource::Given)
                }
                None if !is_closed(history) && own < latest && (are_shared || never_failed) => {
                    (latest, EndSource::LastRow)
                }
                _ => (own, history.end_source),
            };
        }
        if options.system_starts == Some(SystemStarts::Own) {
            histories.retain(|own| own.end > own.start);
        }
        if let Some(usual) = usual.filter(|_| short > 0 && options.system_ends.is_none()) {
            let (log, own) = (
                ("log", "watched to the end of the log"),
                ("own", "watched only to its own last row"),
            );
            let (usual, other) = if usual == SystemEnds::Log {
                (log, own)
            } else {
                (own, log)
            };
            reading.assume(Assumption::new(
                format!("No row gives an end for {short} of the {systems} systems, so each is taken as {}", usual.1),
                give(SYSTEM_ENDS, [usual.0], format!("(or {END}, if all went on to one time)")),
                [Alternative::new(format!("each system was {}", other.1), [give(SYSTEM_ENDS, [other.0], "")])],
            ));
        }
        self.doubt_starts(histories, reading);
        let end = histories.iter().map(|own| own.end).fold(0.0, f64::max);
        self.doubt_edges(end, reading);
        Ok(())
    }

    fn ends_too_soon(&self, end: f64, history: &History) -> crate::Error {
        let what = if history.end_source == EndSource::LastFailure {
            "failure"
        } else {
            "row"
        };
        let at = if self.records.by_day && !is_closed(history) {
            "during the day that begins"
        } else {
            "at"
        };
        let (end, subject, last) = (self.show(end), &history.subject, self.show(history.end));
        let problem = format!(
            "{END} {end} is before the last {what} of {subject}, {at} {last}; choose a later end"
        );
        crate::Error::curable(
            None,
            vec![state(THROUGH, "in its place to cut the log")],
            problem,
        )
    }

    /// Systems on one calendar are watched from its start, though they may have joined later.
    fn doubt_starts(&self, histories: &[History], reading: &mut Reading) {
        let records = self.records;
        let is_open = records.usual_ends == Some(SystemEnds::Log)
            && records.starts.is_empty()
            && self.options.system_starts.is_none();
        let wait = |own: &History| {
            let waited = records.times[own.rows.start] - own.start;
            (waited / (own.end - own.start), own.rows.len())
        };
        let has_failed = |own: &&History| records.marks[own.rows.start].failure;
        if is_open && watch::joined_later(histories.iter().filter(has_failed).map(wait)) {
            reading.assume(Assumption::new(
                "Every system is taken as watched from the start of the log, though some have no row for long",
                give(SYSTEM_STARTS, ["log"], format!("(or {START_COLUMN}, if a column tells when each began)")),
                [Alternative::new("each system joined at its own first row", [give(SYSTEM_STARTS, ["own"], "")])],
            ));
        }
    }
}
