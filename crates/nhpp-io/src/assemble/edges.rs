//! A few rows far from the others, or a long silence at either end, may not be part of the record.

use super::Context;
use crate::infer::watch;
use crate::telling::*;
use crate::{Accept, Alternative, Assumption, Reading};

impl Context<'_> {
    pub(super) fn doubt_edges(&self, end: f64, reading: &mut Reading) {
        let (records, options) = (self.records, self.options);
        let times = self.times_recorded();
        if times.is_empty() || records.restarts_groups {
            return;
        }
        let accepts = |doubt| options.accept.contains(&doubt);
        let is_settled = accepts(Accept::Silence) || accepts(Accept::FarDates);
        let is_list = records.is_dated && records.counts.is_empty() && records.totals.is_empty();
        if is_list && records.births.is_empty() && !(is_settled && options.start.is_some()) {
            self.doubt_start(&times, reading);
        }
        if !is_settled {
            self.doubt_end(
                &times,
                end.min(self.through.unwrap_or(end)),
                is_list,
                reading,
            );
        }
    }

    /// The times, in order, at which the record is known to have gone on: those of failures, whether or not a
    /// filter leaves them out, and of tests that passed. An end or a count of 0 may have been typed ahead.
    fn times_recorded(&self) -> Vec<f64> {
        let (records, mut times) = (self.records, Vec::with_capacity(self.records.len()));
        let most = (200_000 / records.len().max(1) as u64).clamp(1, 1000);
        for (before, row) in records.pairs() {
            let edge = self.edge(records, row);
            let failures = records.exact(row) + records.counted(row);
            // Counted failures are spread evenly over their interval.
            let own = records
                .froms
                .get(row)
                .copied()
                .filter(|from| !from.is_nan());
            let from = own.unwrap_or(before.map_or(0.0, |before| records.times[before]));
            let is_spread = records.marks[row].counted && !records.by_day;
            let step = f64::from(is_spread) * (edge - from) / failures.max(1) as f64;
            let rows = failures.clamp(records.marks[row].quiet.into(), most);
            times.extend((0..rows).map(|back| edge - back as f64 * step));
        }
        times.sort_unstable_by(f64::total_cmp);
        times
    }

    fn doubt_start(&self, times: &[f64], reading: &mut Reading) {
        let Some(clock) = self.clock() else { return };
        // A whole day's failures stand at its end.
        let within = f64::from(self.records.by_day) * clock.day() / 2.0;
        let from = |time: f64| [give(START, clock.day_of(time - within), "")];
        let (first, last) = (times[0], times[times.len() - 1]);
        let backwards = || Vec::from_iter(times.iter().rev().map(|time| -time));
        if self.options.start.is_none() {
            let Some(strays) = watch::stray_first(times) else {
                return;
            };
            let rows = counted(strays as u64, "row");
            let usual = format!(
                "The record is taken to begin with {rows} that came long before the others"
            );
            let other = Alternative::new("it begins after the early rows", from(times[strays]));
            reading.assume(Assumption::new(
                usual,
                give(START, clock.day_of(0.0), ""),
                [other],
            ));
        } else if first > last - first && watch::is_cut_off(&backwards(), -last, 0.0) {
            let other = Alternative::new(
                "the export was cut short, or the start is mistyped",
                from(first),
            );
            reading.assume(self.silence(0.0, first, other));
        }
    }

    fn doubt_end(&self, all: &[f64], end: f64, is_list: bool, reading: &mut Reading) {
        let start = self.records.floor.unwrap_or(0.0);
        let times = &all[..all.partition_point(|&time| time <= end)];
        let until = |last: f64| [give(THROUGH, [self.timeline.spell(last)], "")];
        if let Some((last, next)) = watch::stray_last(times, start, is_list) {
            let other = Alternative::new("the time that follows it is mistyped", until(last));
            reading.assume(self.silence(last, next, other));
        }
        let Some(&last) = times.last().filter(|_| times.len() == all.len()) else {
            return;
        };
        // An end that the file gives is doubted less than one that was typed. A fleet's failures thin out as
        // its systems end.
        let has_left = self.records.names.len() > 1 && end - last < 2.0 * (last - start);
        let is_in_doubt = self.end.is_some() || (watch::is_steady(times, start) && !has_left);
        if is_in_doubt && watch::is_cut_off(times, start, end) {
            let when = "the export was cut short, or the end is wrong";
            reading.assume(self.silence(last, end, Alternative::new(when, until(last))));
        }
    }

    fn silence(&self, from: f64, to: f64, other: Alternative) -> Assumption {
        let is_given = self.end == Some(to);
        let (from, to) = (self.show(from), self.show(to));
        let to = if is_given { format!("{END} {to}") } else { to };
        let usual =
            format!("The long silence from {from} to {to} is taken as watched, without a failure");
        Assumption::new(usual, give(ACCEPT, ["silence"], ""), [other])
    }
}
