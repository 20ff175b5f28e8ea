//! The period of the calendar that the date beside a count stands for.

use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

use super::Records;
use super::instants::Instants;
use super::length::{Length, note_missing};
use crate::clock::midnight;
use crate::infer::Table;
use crate::profile::Role;
use crate::telling::*;
use crate::value::period::Kind;
use crate::vocabulary::Term;
use crate::{Alternative, Assumption, CountDates, Layout, Options, Reading};

/// A day that lost an hour to daylight saving is still a day, and so is one that gained one.
const LONGEST_DAY: i64 = 25 * 3_600_000_000;

pub(super) struct Dates<'z> {
    pub times: Instants,
    pub starts: Vec<i64>,
    pub froms: Vec<i64>,
    /// The bounds of all periods, those without a row included, if they are regular.
    pub edges: Option<Vec<i64>>,
    pub zone: &'z TimeZone,
}

impl Dates<'_> {
    pub fn earliest(&self) -> i64 {
        let all = self
            .times
            .values
            .iter()
            .chain(&self.starts)
            .chain(&self.froms);
        all.copied()
            .filter(|&instant| instant != Instants::BLANK)
            .min()
            .unwrap_or_default()
    }

    fn through_the_day(&mut self) {
        if self.times.are_days {
            self.times
                .values
                .iter_mut()
                .for_each(|day| *day = midnight(*day, 1, self.zone));
        }
    }

    /// Turns the dates beside counts into the ends of their periods, and returns the start of the
    /// first.
    pub fn periods(
        &mut self,
        table: &Table,
        records: &mut Records,
        has_start: bool,
        options: &Options,
        reading: &mut Reading,
    ) -> Result<Option<i64>> {
        let mut days = self.times.values.clone();
        days.sort_unstable();
        days.dedup();
        let first = days[0];
        if let Some(length) = self.times.length {
            return Ok(Some(self.regular(
                &days,
                length,
                CountDates::First,
                options,
                reading,
            )));
        }
        let beginnings = if self.froms.is_empty() {
            &self.starts
        } else {
            &self.froms
        };
        let moves = |(before, row): (Option<usize>, usize)| {
            beginnings[row] != Instants::BLANK
                && before.map_or(days.len() == 1, |before| {
                    beginnings[before] != beginnings[row]
                })
        };
        if !beginnings.is_empty() && records.pairs().any(moves) {
            // Periods that meet on a date end as that day begins.
            let meets =
                |(start, end): (&i64, &i64)| start != end && days.binary_search(start).is_ok();
            if !beginnings.iter().zip(&self.times.values).any(meets) {
                self.through_the_day();
            }
            return Ok(Some(self.earliest()));
        }
        let only_totals = records.counts.is_empty();
        let name = table
            .get(Role::Time)
            .map(|column| column.name.clone())
            .unwrap_or_default();
        let is_long = |length| !matches!(length, Length::Days(..7));
        let is_daily = self.times.are_days
            && (days.len() == 1 || days.windows(2).any(|pair| pair[1] - pair[0] <= LONGEST_DAY))
            && !self.usual_length(&days).is_some_and(is_long);
        // A spreadsheet stores "Jan-24" as the first of the month.
        let are_months = !matches!(name.period(), Some(Kind::Day | Kind::Week))
            && (name.period().is_some() || !(only_totals || Term::Closes.is_within(&name.key)))
            && days
                .iter()
                .all(|&day| self.civil(day).is_some_and(|civil| civil.day() == 1));
        let which = match options.count_dates {
            Some(which) => which,
            None if is_daily && !only_totals => {
                (records.by_day, reading.layout) = (true, Layout::Days);
                return Ok(None);
            }
            None if Term::Opens.is_within(&name.key) || are_months => CountDates::First,
            None if Term::Closes.is_within(&name.key) || only_totals || !self.times.are_days => {
                CountDates::Last
            }
            None => {
                let other = Alternative::new(
                    "each date is the last day of its period",
                    [give(COUNT_DATES, ["last"], "")],
                );
                let usual = "The date beside each count is taken as the first day of its period";
                reading.assume(Assumption::new(
                    usual,
                    give(COUNT_DATES, ["first"], ""),
                    [other],
                ));
                CountDates::First
            }
        };
        if days.len() == 1 && (which == CountDates::First || !has_start) {
            refuse!(
                reading.place(records.lines[0]),
                "one date does not tell how long its period is; add the columns start and end"
            );
        }
        let opens_with_failures = (0..records.totals.len())
            .any(|row| self.times.values[row] == first && records.totals[row] > 0);
        if which == CountDates::Last
            && only_totals
            && opens_with_failures
            && !has_start
            && !is_daily
        {
            ask!(
                [state(START, "")],
                "the first running total has no date at which its count began"
            );
        }
        let bounds: Vec<i64> = days
            .iter()
            .map(|&day| midnight(day, i64::from(which == CountDates::Last), self.zone))
            .collect();
        if let Some(length) = self
            .usual_length(&bounds)
            .filter(|_| !is_daily && !only_totals)
        {
            reading.note(format!(
                "Each count is that of the {} that {} with its date.",
                length.noun(),
                if which == CountDates::First {
                    "begins"
                } else {
                    "ends"
                }
            ));
            if which == CountDates::Last {
                self.through_the_day();
            }
            return Ok(Some(self.regular(&bounds, length, which, options, reading)));
        }
        match which {
            CountDates::First => {
                reading.note(
                    "Each count runs from its date to the next, and the last period is as long as \
                     the one before it.",
                );
                let beyond = self.step(days[days.len() - 2], days[days.len() - 1]);
                self.froms = self.times.values.clone();
                for day in &mut self.times.values {
                    *day = days
                        .get(days.partition_point(|other| other <= day))
                        .copied()
                        .unwrap_or(beyond);
                }
                Ok(Some(first))
            }
            CountDates::Last => {
                reading.note("Each count runs from the date before it through its own.");
                let shift = |day| {
                    if self.times.are_days {
                        midnight(day, 1, self.zone)
                    } else {
                        day
                    }
                };
                let start = days
                    .get(1)
                    .map(|&second| self.step(shift(second), shift(first)));
                self.through_the_day();
                Ok(start)
            }
        }
    }

    fn civil(&self, instant: i64) -> Option<DateTime> {
        Some(
            self.zone
                .to_datetime(Timestamp::from_microsecond(instant).ok()?),
        )
    }

    /// The instant that lies a number of periods after another.
    fn after(&self, instant: i64, length: Length, periods: i64) -> Option<i64> {
        let civil = self
            .civil(instant)?
            .checked_add(length.times(periods)?)
            .ok()?;
        Some(self.zone.to_timestamp(civil).ok()?.as_microsecond())
    }

    /// The length of which the steps between some days are whole multiples, if that is a length
    /// that reports are written at. The first and the last step may be cut short.
    fn usual_length(&self, days: &[i64]) -> Option<Length> {
        let dates: Vec<Date> = days
            .iter()
            .map(|&day| Some(self.civil(day)?.date()))
            .collect::<Option<_>>()
            .filter(|_| self.times.are_days)?;
        let usual = |steps: Vec<Option<i64>>| {
            let inner = if steps.len() > 2 {
                &steps[1..steps.len() - 1]
            } else {
                &steps[..]
            };
            let usual = (*inner.iter().min()?)?;
            let whole = steps
                .iter()
                .flatten()
                .filter(|&step| step % usual.max(1) == 0)
                .count();
            let is_short = |step: &Option<i64>| step.is_none_or(|step| step < usual);
            let short = [steps.first(), steps.last()]
                .into_iter()
                .flatten()
                .filter(|step| is_short(step))
                .count();
            (usual > 0 && whole + short == steps.len() && whole > short).then_some(usual)
        };
        let months = |pair: &[Date]| {
            (pair[0].day() == pair[1].day()).then(|| {
                12 * i64::from(pair[1].year() - pair[0].year())
                    + i64::from(pair[1].month() - pair[0].month())
            })
        };
        let days = |pair: &[Date]| Some(pair[1].duration_since(pair[0]).as_hours() / 24);
        let by_days = || {
            usual(dates.windows(2).map(days).collect())
                .filter(|&days| days > 1)
                .map(Length::Days)
        };
        usual(dates.windows(2).map(months).collect())
            .map(Length::Months)
            .or_else(by_days)
    }

    /// Gives each row the one period that its bound opens or closes, and returns the first's start.
    fn regular(
        &mut self,
        bounds: &[i64],
        length: Length,
        which: CountDates,
        options: &Options,
        reading: &mut Reading,
    ) -> i64 {
        let mut edges = Vec::new();
        for pair in bounds.windows(2) {
            let within = (0..).map_while(|periods| self.after(pair[0], length, periods));
            edges.extend(within.take_while(|&edge| edge < pair[1]));
        }
        let (first, last) = (bounds[0], bounds[bounds.len() - 1]);
        edges.push(last);
        note_missing(
            edges.len().saturating_sub(bounds.len()),
            bounds.len(),
            length.noun(),
            options,
            reading,
        );
        let index = |edges: &[i64], bound: i64| edges.partition_point(|&edge| edge < bound);
        if which == CountDates::First {
            edges.push(self.after(last, length, 1).unwrap_or(last + 1));
            self.froms = self.times.values.clone();
            self.times
                .values
                .iter_mut()
                .for_each(|time| *time = edges[index(&edges, *time) + 1]);
        } else {
            edges.insert(0, self.after(first, length, -1).unwrap_or(first - 1));
            self.froms = self
                .times
                .values
                .iter()
                .map(|&time| edges[index(&edges, time) - 1])
                .collect();
        }
        self.edges.insert(edges)[0]
    }

    /// The instant that lies as far beyond `to` as `to` does beyond `from`, in months or days where
    /// those are whole.
    fn step(&self, from: i64, to: i64) -> i64 {
        let by_calendar = || {
            let (from, to) = (self.civil(from)?, self.civil(to)?);
            let months =
                12 * i64::from(to.year() - from.year()) + i64::from(to.month() - from.month());
            let next = if from.day() == to.day() && from.time() == to.time() {
                to.checked_add(months.months())
            } else {
                to.checked_add(to.duration_since(from))
            };
            Some(self.zone.to_timestamp(next.ok()?).ok()?.as_microsecond())
        };
        by_calendar().unwrap_or(to + (to - from))
    }
}
