//! A column that bounds the window in which a system was watched.

use super::Survey;
use crate::error::{Result, ask};
use crate::options::key::*;
use crate::remedy::give;
use crate::table::{Column, Role};
use crate::value::{date, is_value};
use crate::vocabulary::Term;

/// A column on the same scale as the clock.
struct Bound<'s, 't> {
    survey: &'s Survey<'t>,
    column: &'t Column,
    values: Vec<f64>,
}

fn bounds<'s, 't>(survey: &'s Survey<'t>) -> impl Iterator<Item = (usize, Bound<'s, 't>)> {
    let table = survey.table;
    let is_dated = |column: &Column| column.mostly(date::is_date);
    // A ticket's dates tell of the work on it.
    let fits = move |column: &Column| {
        (!table.is_tracker || (table.has(Role::System) && column.name.has(Term::MaybeStart)))
            && !column.name.names_later_dates()
            && (!column.name.has(Term::Upkeep) || column.name.has(Term::Span))
            && column.mostly(is_value)
            && survey.clock().map(is_dated) == Some(is_dated(column))
            && !survey.holds_labels()
    };
    let columns = table.unclaimed().filter(move |(_, column)| fits(column));
    columns.map(move |(index, column)| {
        (
            index,
            Bound {
                survey,
                column,
                values: survey.moments(column),
            },
        )
    })
}

impl Bound<'_, '_> {
    /// Whether no row's time lies on the wrong side of its value.
    fn holds(&self, is_wrong: fn(f64, f64) -> bool) -> bool {
        self.survey.table.holds_gaps
            || !self
                .values
                .iter()
                .zip(self.survey.times())
                .any(|(&value, &time)| is_wrong(value, time))
    }

    fn is_constant(&self) -> bool {
        self.survey.one_to_a_system(self.column).is_some()
    }

    /// The rows that could have shown a second value for a system, and did not.
    fn repeats(&self) -> usize {
        self.survey.table.len() - self.survey.systems()
    }

    fn is_late(&self) -> bool {
        self.holds(|value, time| value < time) && !self.survey.ends().contains(&true)
    }

    fn is_early(&self) -> bool {
        self.holds(|value, time| value > time) && self.values.iter().any(|&value| value > 0.0)
    }

    /// Whether rows begin where the one before ended, as in the counting-process form of survival
    /// software.
    fn follows_on(&self) -> bool {
        let times = self.survey.times();
        let (all, meeting) = self
            .survey
            .steps()
            .fold((0, 0), |(all, meeting), (before, row)| {
                (
                    all + 1,
                    meeting + usize::from(self.values[row] == times[before]),
                )
            });
        !self.survey.table.holds_gaps && self.is_early() && meeting > 1 && 4 * meeting >= 3 * all
    }

    /// Whether a column with an unknown name is too like a bound to pass over.
    fn is_striking(&self) -> bool {
        let survey = self.survey;
        let is_fleet = survey.systems() > 1
            && self
                .column
                .filled()
                .any(|text| Some(text) != self.column.filled().next());
        !(self.column.name.is_harmless() || survey.table.holds_gaps || survey.table.has_counts())
            && self.repeats() > usize::from(!survey.table.on_calendar)
            && (is_fleet || !survey.table.on_calendar)
    }

    fn may_end(&self) -> bool {
        let name = &self.column.name;
        let is_named = name.has(Term::MaybeEnd) || name.is(Term::End) || name.is(Term::To);
        let latest = self.survey.times().iter().copied().fold(0.0, f64::max);
        // A price or a year of manufacture can lie above all the times, but seldom just above.
        let is_near = self
            .values
            .iter()
            .all(|&value| value.is_nan() || value <= 3.0 * latest);
        let is_window =
            is_named && self.survey.table.has(Role::Start) && !self.survey.table.has_counts();
        // The hours of one repair or of one period do not repeat on a system's rows, above all its times.
        let is_total_use = (name.has(Term::Span) || name.names_use())
            && self.repeats() > 1
            && !(self.survey.table.holds_gaps || self.survey.table.has_counts());
        let is_likely = is_named || is_total_use || (self.is_striking() && is_near);
        self.is_late() && (is_window || (self.is_constant() && is_likely))
    }

    fn may_start(&self) -> bool {
        let table = self.survey.table;
        let is_named = self.column.name.has(Term::MaybeStart) || self.column.name.is(Term::Start);
        // Any small number lies below the times, so only dates speak for themselves.
        let is_constant =
            self.is_constant() && (is_named || (table.on_calendar && self.is_striking()));
        self.is_early() && (is_constant || (is_named && !table.on_calendar))
    }
}

pub(super) fn sure_start(survey: &Survey<'_>) -> Option<usize> {
    let has_intervals = survey.table.has(Role::Event) && !survey.table.has(Role::From);
    bounds(survey)
        .take_while(|_| has_intervals)
        .find(|(_, bound)| bound.follows_on())
        .map(|(index, _)| index)
}

pub(super) fn sure_end(survey: &Survey<'_>) -> Option<usize> {
    survey
        .table
        .unclaimed()
        .find(|(_, column)| column.name.is(Term::End))?;
    let is_sure = |bound: &Bound<'_, '_>| {
        bound.column.name.is(Term::End)
            && bound.repeats() > 0
            && bound.is_constant()
            && !survey.ends().contains(&true)
    };
    bounds(survey)
        .find(|(_, bound)| is_sure(bound))
        .map(|(index, _)| index)
}

pub(super) fn ask(survey: &Survey<'_>) -> Result<()> {
    let table = survey.table;
    let has_start = [Role::Start, Role::From, Role::InService]
        .iter()
        .any(|&role| table.has(role));
    for (_, bound) in bounds(survey) {
        let (address, label) = ([&bound.column.address], &bound.column.label);
        let ignore = give(IGNORE_COLUMN, address, "if it does not");
        if !table.has(Role::End) && bound.may_end() {
            ask!(
                None,
                [give(END_COLUMN, address, "if it does"), ignore],
                "the column {label} may tell when observation ended"
            );
        }
        if !has_start && bound.may_start() {
            let mut remedies = vec![give(START_COLUMN, address, "if it does"), ignore];
            if bound.is_constant() {
                remedies.insert(
                    1,
                    give(
                        IN_SERVICE_COLUMN,
                        address,
                        "to count each system's age from it too",
                    ),
                );
            }
            ask!(
                None,
                remedies,
                "the column {label} may tell when observation began"
            );
        }
    }
    Ok(())
}
