//! Settles when each system's observation ended, and notes what the file leaves open about it.

use super::{Context, History};
use crate::assumption::{Alternative, Assumption};
use crate::error::{Result, refuse};
use crate::infer::{Choice, watch};
use crate::options::key::*;
use crate::quote::counted;
use crate::remedy::{give, state};
use crate::{Accept, EndSource, Reading, SystemEnds, SystemStarts};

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
                None,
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
        self.doubt_edges(latest, reading);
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

    /// A few rows far from the others, or a long last silence, may not be part of the record.
    fn doubt_edges(&self, latest: f64, reading: &mut Reading) {
        let (records, options) = (self.records, self.options);
        let accepts = |doubt| options.accept.contains(&doubt);
        let is_dated = records.is_dated && records.births.is_empty() && !records.restarts_groups;
        if !is_dated && self.end.is_none() {
            return;
        }
        // A row that a filter leaves out still shows that the record goes on.
        let rows = |row: usize| (records.exact(row) + records.counted(row)).min(10) as usize;
        let each = |row: usize| std::iter::repeat_n(self.edge(records, row), rows(row));
        let mut times: Vec<f64> = (0..records.len()).flat_map(each).collect();
        times.sort_unstable_by(f64::total_cmp);
        let (start, through) = (
            records.floor.unwrap_or(0.0),
            self.through.unwrap_or(f64::INFINITY),
        );
        let is_list = is_dated && records.counts.is_empty() && records.totals.is_empty();
        let clock = self.clock();
        let day = |time: f64| {
            clock.and_then(|clock| {
                clock.day_of(time - f64::from(records.by_day) * clock.day() / 2.0)
            })
        };
        if is_list
            && options.start.is_none()
            && let Some(strays) = watch::stray_first(&times)
        {
            let usual = format!(
                "The record is taken to begin with {} that came long before the others",
                counted(strays as u64, "row")
            );
            let other = Alternative::new(
                "the record begins after the early rows",
                [give(START, day(times[strays]), "")],
            );
            reading.assume(Assumption::new(
                usual,
                give(START, clock.and_then(|clock| clock.day_of(0.0)), ""),
                [other],
            ));
        }
        if accepts(Accept::Silence) || accepts(Accept::FarDates) {
            return;
        }
        let backwards: Vec<f64> = times
            .iter()
            .rev()
            .filter(|_| is_list && options.start.is_some())
            .map(|time| -time)
            .collect();
        if let [last, .., first] = backwards[..]
            && -first > first - last
            && watch::is_cut_off(&backwards, last, first, 0.0)
        {
            let usual = format!(
                "No row comes between {START} and {}, which is taken as watched without a failure",
                self.show(-first)
            );
            let other = Alternative::new(
                "the export was cut short, or the start is mistyped",
                [give(START, day(-first), "")],
            );
            reading.assume(Assumption::new(
                usual,
                give(ACCEPT, ["silence"], ""),
                [other],
            ));
        }
        let mut assume = |usual: String, when: &str, last: f64| {
            let other = Alternative::new(when, [give(THROUGH, [self.timeline.spell(last)], "")]);
            reading.assume(Assumption::new(
                usual,
                give(ACCEPT, ["silence"], ""),
                [other],
            ));
        };
        if let Some(strays) = watch::stray_last(&times, start).filter(|_| is_list) {
            let (last, first) = (times[times.len() - strays - 1], times[times.len() - strays]);
            if through > first {
                let (rows, first) = (counted(strays as u64, "row"), self.show(first));
                assume(
                    format!(
                        "The log ends in {rows} from {first} on, and the long silence before that is taken as watched"
                    ),
                    "the last dates are wrong",
                    last,
                );
            }
        }
        if let Some(end) = self
            .end
            .map(|end| end.min(through))
            .filter(|&end| watch::is_cut_off(&times, start, latest, end))
        {
            let (last, end) = (self.show(latest), self.show(end));
            let usual = format!(
                "No row comes between {last} and {END} {end}, which is taken as watched without a failure"
            );
            assume(
                usual,
                "the export was cut short, or the end is mistyped",
                latest,
            );
        }
    }
}
