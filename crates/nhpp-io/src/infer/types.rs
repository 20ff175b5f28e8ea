//! Columns that sort the rows into a few types, of which only some may be failures.
//!
//! Every row counts, as the file does not say otherwise. The readings in which fewer do stay open.

use super::{Survey, parts};
use crate::assumption::{Alternative, Assumption};
use crate::options::key::*;
use crate::profile::{Claim, Column, Name, Role};
use crate::quote::{listed, quoted};
use crate::remedy::give;
use crate::value::{event, is_missing};
use crate::vocabulary::Term;
use crate::{Reading, RowType, RowTypes};

/// Each of these costs a further reading of the table.
const MOST_COLUMNS: usize = 2;
const MOST_VALUES: usize = 4;

pub(super) fn assume(survey: &Survey<'_>, reading: &mut Reading) {
    let table = survey.table;
    for (column, _) in &table.filters {
        count_rows(survey, column, reading);
    }
    let is_open = |own: &&Column| {
        let is_spoken_for = reading
            .assumptions
            .iter()
            .flat_map(|own| &own.confirm)
            .any(|how| how.values == [&*own.address]);
        matches!(own.claim, None | Some(Claim::Filtered)) && !own.holds().dates && !is_spoken_for
    };
    let readings = |column| {
        by_words(survey, column)
            .map(|own| (0, column, vec![own]))
            .or_else(|| by_each_value(survey, column))
    };
    let mut found: Vec<_> = table
        .spare
        .iter()
        .filter(is_open)
        .filter_map(readings)
        .collect();
    found.sort_by_key(|own| own.0);
    // Once words have told the types, a column of unknown ones is more likely a field.
    let best = found.first().map_or(0, |own| own.0.max(1));
    for (_, column, alternatives) in found
        .into_iter()
        .filter(|own| own.0 <= best)
        .take(MOST_COLUMNS)
    {
        let tally = survey.tally(column);
        let counts = tally
            .iter()
            .take(6)
            .map(|(value, rows)| format!("{} {rows}", quoted(value)));
        let more = if tally.len() > 6 { ", and others" } else { "" };
        let counts = counts.collect::<Vec<_>>().join(", ");
        let usual = format!(
            "Every row counts, whatever its {} ({counts}{more})",
            column.label
        );
        reading.assume(Assumption::new(
            usual,
            give(IGNORE_COLUMN, [&column.address], ""),
            alternatives,
        ));
        count_rows(survey, column, reading);
    }
}

/// Adds a column's values to the account, if they are few enough to list.
fn count_rows(survey: &Survey<'_>, column: &Column, reading: &mut Reading) {
    let labels = column
        .repeating_labels()
        .filter(|labels| labels.len() <= 50);
    let Some(labels) = labels.filter(|_| {
        reading
            .row_types
            .iter()
            .all(|own| own.column != column.title)
    }) else {
        return;
    };
    let mut values: Vec<RowType> = column.values().map(RowType::new).collect();
    labels
        .ids
        .iter()
        .for_each(|&id| values[id as usize].rows += 1);
    survey
        .kept()
        .for_each(|row| values[labels.ids[row] as usize].kept += 1);
    values.sort_by_key(|own| std::cmp::Reverse(own.rows));
    let column = column.title.clone();
    reading.row_types.push(RowTypes { column, values });
}

fn alternative(column: &Column, values: &[&str], keep: bool) -> Alternative {
    let (relation, when) = match keep {
        true => (
            "=",
            format!("only the rows with {} are failures", listed(values, 3)),
        ),
        false => (
            "!=",
            format!("the rows with {} are no failures", listed(values, 3)),
        ),
    };
    let filter = |value| give(WHERE, [format!("{}{relation}{value}", column.address)], "");
    Alternative::new(when, values.iter().map(filter))
}

/// Whether its header says that it holds the type or the result of each row.
fn is_type(name: &Name) -> bool {
    let is_of_other = [Term::Fault, Term::MaybeSystem, Term::Product, Term::Upkeep]
        .iter()
        .any(|&term| name.has(term));
    let is_named = [Term::Kind, Term::Result, Term::Verdict, Term::State]
        .iter()
        .any(|&term| name.has(term));
    (is_named && !is_of_other) || name.is(Term::Event)
}

/// The reading without the rows whose words say that they are stories, planned work or tests that passed.
fn by_words(survey: &Survey<'_>, column: &Column) -> Option<Alternative> {
    let (name, is_tracker) = (&column.name, survey.table.is_tracker());
    let tally = (!column.holds().values)
        .then(|| survey.tally(column))
        .filter(|own| (2..=1000).contains(&own.len()))?;
    let is_kind = name.has(Term::Kind) || name.has(Term::List);
    let is_telling = if is_tracker {
        is_kind
    } else {
        is_kind || is_type(name) || !name.is_harmless()
    };
    let mut labels: Vec<&str> = tally.iter().flat_map(|own| parts(own.0)).collect();
    labels.sort_unstable();
    labels.dedup();
    let is_none = |text: &str| {
        let words = Name::new(text);
        let is_planned = words.has(Term::Planned) && !words.has(Term::Negation) && text.len() < 60;
        let is_other = Term::NoFailure.fits(text) || (Term::Passed.fits(text) && !is_tracker);
        (is_planned && (is_kind || !is_tracker)) || (is_other && is_telling)
    };
    let is_failure = |text: &str| {
        !is_none(text)
            && [Term::Fault, Term::Corrective]
                .iter()
                .any(|&term| Name::new(text).has(term))
    };
    let those = |test: &dyn Fn(&str) -> bool| -> Vec<&str> {
        labels.iter().copied().filter(|own| test(own)).collect()
    };
    let (others, failures) = (those(&is_none), those(&is_failure));
    let has_more = tally.iter().any(|own| !parts(own.0).any(is_failure));
    let names_types = is_type(name)
        && !name.has(Term::Category)
        && column.claim.is_none()
        && (is_kind || !is_tracker);
    if (1..=MOST_VALUES).contains(&failures.len())
        && has_more
        && (names_types || (is_kind && !others.is_empty()))
    {
        return Some(alternative(column, &failures, true));
    }
    let leaves_some = tally.iter().any(|own| !parts(own.0).any(is_none));
    (leaves_some && (1..=20).contains(&others.len())).then(|| alternative(column, &others, false))
}

/// A reading for each of a few values that mean nothing to the reader, with how likely they are to be types.
fn by_each_value<'c>(
    survey: &Survey<'_>,
    column: &'c Column,
) -> Option<(usize, &'c Column, Vec<Alternative>)> {
    let (table, name, holds) = (survey.table, &column.name, column.holds());
    let is_named =
        is_type(name) && !name.has(Term::Category) && (!table.is_tracker() || name.has(Term::Kind));
    let is_known = name.is_harmless()
        || name.names_systems()
        || name.names_times()
        || name.names_use()
        || name.has(Term::Product);
    let is_bare =
        !is_known && !table.has_counts() && !table.has(Role::Event) && !lists_only_failures(survey);
    let is_flagged = name.has(Term::Fault)
        && !table.is_tracker()
        && column.mostly(|text| event::flag(text).is_some());
    (column.claim.is_none() && !holds.periods && (is_named || is_bare || is_flagged))
        .then_some(())?;
    let (tally, most) = (
        survey.tally(column),
        if is_named { 12 } else { MOST_VALUES },
    );
    let values = || {
        tally
            .iter()
            .map(|own| own.0)
            .filter(|text| !is_missing(text))
    };
    let is_field = |text: &str| {
        let is_amount =
            text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(' ') && !is_named;
        is_amount
            || [Term::Workflow, Term::Descriptive, Term::Repaired]
                .iter()
                .any(|term| term.fits(text))
    };
    let is_code = |text: &str| text.parse::<i8>().is_ok_and(|code| is_named || code < 2);
    // One value to a system is a covariate, and values that follow one another in time are phases.
    let is_fixed = || {
        survey.systems() > 1
            && survey.one_to_a_system(column).is_some()
            && !survey.ticks_rows(column)
            && table.len() > survey.systems()
    };
    let is_phase = || {
        !is_named
            && table.len() > 5
            && survey.is_in_blocks(&column.labels().ids)
            && survey.times().is_sorted()
    };
    let fits = (2..=most.min(table.len() - 1)).contains(&tally.len())
        && (!holds.values || values().all(is_code))
        && !values().any(is_field)
        && (values().count() > 1 || !is_named);
    (fits && !is_fixed() && !is_phase()).then_some(())?;
    let each = tally
        .iter()
        .take(MOST_VALUES)
        .map(|own| alternative(column, &[own.0], true));
    Some((if is_named { 1 } else { 2 }, column, each.collect()))
}

/// Whether the headers say that each row is a failure or a ticket.
fn lists_only_failures(survey: &Survey<'_>) -> bool {
    let (table, clock) = (survey.table, &survey.clock().name);
    let is_cause = |own: &Column| own.name.has(Term::Cause) && !own.texts().any(is_missing);
    clock.has(Term::Fault)
        || table.is_tracker()
        || [Role::Gap, Role::Number, Role::Quantity]
            .iter()
            .any(|&role| table.has(role))
        || table
            .headers
            .iter()
            .any(|own| own.is(Term::Tracker) || own.is(Term::TicketField))
        || table.spare.iter().any(is_cause)
}
