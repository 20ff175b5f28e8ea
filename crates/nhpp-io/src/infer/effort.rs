//! A column that looks like use. Failures that rise by the month can fall by the hour of use.

use super::survey::rise_together;
use super::{Odds, Survey};
use crate::profile::{Column, Role};
use crate::vocabulary::Term;

fn is_open(survey: &Survey<'_>, column: &Column) -> bool {
    column.claim.is_none() && !survey.table.is_tracker() && column.holds().numbers
}

/// Whoever names the clock, or writes the documented `time,count`, has chosen it.
fn is_chosen(survey: &Survey<'_>) -> bool {
    survey.options.time_column.is_some()
        || survey.clock().name.is(Term::Time)
        || !survey.table.carried.is_empty()
}

/// Each period's use, beside its count.
pub(super) fn sign(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let (table, name) = (survey.table, &column.name);
    (is_open(survey, column) && table.has_counts()).then_some(())?;
    let amounts = survey.moments(column);
    let least = amounts.iter().copied().fold(f64::INFINITY, f64::min);
    let most = amounts.iter().copied().fold(0.0, f64::max);
    // Even use gives the same answer by either clock.
    (least >= 0.0 && most > least).then_some(())?;
    let sum = |amounts: &[f64]| {
        amounts
            .iter()
            .filter(|amount| !amount.is_nan())
            .sum::<f64>()
    };
    if name.names_use() {
        // If use doubles or halves, the calendar is no more the usual clock than use is.
        let half = amounts.len() / 2;
        let growth = sum(&amounts[amounts.len() - half..]) / sum(&amounts[..half]);
        let is_uneven = !(0.5..=2.0).contains(&growth) && !name.has(Term::Cumulative);
        let is_even = !is_chosen(survey) && (is_uneven || name.has(Term::Trials));
        return Some(if is_even { Odds::Even } else { Odds::Unlikely });
    }
    // Under an unknown name, use varies widely and outnumbers the failures, which their parts do not.
    let is_known = name.is_harmless()
        || name.names_times()
        || name.names_dates()
        || name.key.is_empty()
        || name.has_any(&[Term::Countable, Term::Identifier, Term::SuccessFlag]);
    let counts = survey.moments(
        table
            .get(Role::Count)
            .filter(|_| !is_known && !is_chosen(survey))?,
    );
    let is_running_total = survey
        .steps()
        .all(|(before, row)| amounts[row] - amounts[before] == counts[row]);
    let is_use = most >= 1.5 * least && sum(&amounts) > 2.0 * sum(&counts);
    (is_use && !is_running_total && survey.one_to_a_system(column).is_none())
        .then_some(Odds::Unlikely)
}

/// An hour meter beside dated failures, which never falls within a system.
pub(super) fn meter(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let table = survey.table;
    let rises = || {
        rise_together(survey.times(), &survey.moments(column), |row| {
            survey.system(row) as u32
        })
    };
    let is_meter = column.name.names_use()
        && !column.name.has(Term::Identifier)
        && table.on_calendar
        && !table.has_counts()
        && !table.has(Role::Effort);
    (is_meter && is_open(survey, column) && !is_chosen(survey) && rises() > Some(2))
        .then_some(Odds::Unlikely)
}
