//! Columns that bound the window in which a system was watched.

use super::{Odds, Survey};
use crate::profile::{Column, Role};
use crate::vocabulary::Term;

/// In a list of tickets, "Start date" describes the ticket and not the observation.
pub(super) fn named(survey: &Survey<'_>, column: &Column, role: Role) -> Option<Odds> {
    let (table, dated) = (survey.table, survey.clock().holds().dates);
    let has_use = match role {
        Role::From => table.has_counts(),
        _ => !dated || table.has_counts() || table.has(Role::Event) || table.has(Role::System),
    };
    let fits = has_use && (column.holds().dates == dated || column.holds().is_empty);
    column
        .name
        .rank(role)
        .filter(|_| fits && !(dated && column.holds().times_of_day))
        .map(Odds::Named)
}

/// A column on the same scale as the clock.
struct Bound<'s> {
    survey: &'s Survey<'s>,
    column: &'s Column,
    values: Vec<f64>,
}

impl<'s> Bound<'s> {
    fn new(survey: &'s Survey<'s>, column: &'s Column) -> Option<Self> {
        let (table, name) = (survey.table, &column.name);
        // A ticket's dates tell of the work on it.
        let fits = column.claim.is_none()
            && (!table.is_tracker() || (table.has(Role::System) && name.has(Term::MaybeStart)))
            && !name.names_later_dates()
            && (!name.has(Term::Upkeep) || name.has(Term::Span))
            && column.holds().values
            && survey.clock().holds().dates == column.holds().dates
            && !survey.holds_labels();
        let values = fits.then(|| survey.moments(column))?;
        Some(Self {
            survey,
            column,
            values,
        })
    }

    /// Whether no row's time lies on the wrong side of its value.
    fn holds(&self, is_wrong: fn(&f64, &f64) -> bool) -> bool {
        let mut rows = self.values.iter().zip(self.survey.times());
        self.survey.table.holds_gaps || !rows.any(|(value, time)| is_wrong(value, time))
    }

    fn is_constant(&self) -> bool {
        self.survey.one_to_a_system(self.column).is_some()
    }

    /// The rows that could have shown a second value for a system, and did not.
    fn repeats(&self) -> usize {
        self.survey.table.len() - self.survey.systems()
    }

    fn is_early(&self) -> bool {
        self.holds(f64::gt) && self.values.iter().any(|&value| value > 0.0)
    }

    /// Whether a column with an unknown name is too like a bound to pass over.
    fn is_striking(&self) -> bool {
        let table = self.survey.table;
        let differs = self.survey.systems() > 1 && self.column.labels().len() > 1;
        !(self.column.name.is_harmless() || table.holds_gaps || table.has_counts())
            && self.repeats() > usize::from(!table.on_calendar)
            && (differs || !table.on_calendar)
    }
}

/// Rows that begin where the one before ended, as in the counting-process form of survival software.
pub(super) fn of_intervals(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let table = survey.table;
    (table.has(Role::Event) && !table.has(Role::From) && !table.holds_gaps).then_some(())?;
    let bound = Bound::new(survey, column)?;
    let meets = |&(before, row): &(usize, usize)| bound.values[row] == survey.times()[before];
    let meeting = survey.steps().filter(meets).count();
    (bound.is_early() && meeting > 1 && 4 * meeting >= 3 * bound.repeats()).then_some(Odds::Sure)
}

pub(super) fn named_end(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let bound = column
        .name
        .is(Term::End)
        .then(|| Bound::new(survey, column))??;
    (bound.repeats() > 0 && bound.is_constant() && !survey.ends().contains(&true))
        .then_some(Odds::Sure)
}

pub(super) fn end(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let (bound, table, name) = (Bound::new(survey, column)?, survey.table, &column.name);
    (bound.holds(f64::lt) && !survey.ends().contains(&true)).then_some(())?;
    let is_named = name.has(Term::MaybeEnd) || name.is(Term::End) || name.is(Term::To);
    let latest = survey.times().iter().copied().fold(0.0, f64::max);
    // A price or a year of manufacture can lie above all the times, but seldom just above.
    let is_near = bound
        .values
        .iter()
        .all(|&value| value.is_nan() || value <= 3.0 * latest);
    // The hours of one repair or of one period do not repeat on a system's rows, above all its times.
    let is_total_use = (name.has(Term::Span) || name.names_use())
        && bound.repeats() > 1
        && !(table.holds_gaps || table.has_counts());
    match bound.is_constant() {
        true if is_named && (bound.repeats() > 0 || !table.on_calendar) => Some(Odds::Even),
        true if is_total_use || (bound.is_striking() && is_near) => Some(Odds::Unlikely),
        _ => (is_named && table.has(Role::Start) && !table.has_counts()).then_some(Odds::Unlikely),
    }
}

pub(super) fn start(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let table = survey.table;
    (!table.has(Role::From) && !table.has(Role::InService)).then_some(())?;
    let bound = Bound::new(survey, column).filter(Bound::is_early)?;
    let is_named = column.name.has(Term::MaybeStart) || column.name.is(Term::Start);
    // Any small number lies below the times, so only dates speak for themselves.
    match bound.is_constant() {
        true if is_named && survey.systems() > 1 => Some(Odds::Even),
        true if is_named || (table.on_calendar && bound.is_striking()) => Some(Odds::Unlikely),
        _ => (is_named && !table.on_calendar).then_some(Odds::Unlikely),
    }
}
