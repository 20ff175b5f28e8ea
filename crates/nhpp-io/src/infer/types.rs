//! Columns that sort the rows into a few types, of which only some may be failures.
//!
//! Every row counts, as the file does not say otherwise. The readings in which fewer do stay open.

use std::collections::BTreeSet;

use super::{Survey, parts};
use crate::assumption::{Alternative, Assumption};
use crate::profile::{Claim, Column, Name, Role};
use crate::telling::*;
use crate::value::guard::is_total_label;
use crate::value::{event, is_missing};
use crate::vocabulary::Term;
use crate::{Reading, RowType, RowTypes};

/// Each of these costs a further reading of the table.
const MOST_COLUMNS: usize = 2;
const MOST_VALUES: usize = 4;

/// Why a column may hold types of row, from the strongest sign down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    Words,
    Header,
    FewValues,
}

pub(super) fn assume(survey: &Survey<'_>, reading: &mut Reading) {
    for (column, _) in &survey.table.filters {
        count_rows(survey, column, reading);
    }
    let mut found = Vec::new();
    for column in survey.table.spare.iter().filter(|own| !own.holds().dates) {
        let is_open = matches!(column.claim, None | Some(Claim::Filtered));
        if is_open && !reading.is_open_about(&column.address) {
            let by_words = by_words(survey, column, reading).map(|own| (Sign::Words, vec![own]));
            let readings = by_words.or_else(|| by_each_value(survey, column));
            found.extend(readings.map(|(sign, others)| (sign, column, others)));
        }
    }
    // Once the types are told or chosen, a column with nothing but its few values is more likely a field.
    if !survey.table.filters.is_empty() || found.iter().any(|own| own.0 < Sign::FewValues) {
        found.retain(|own| own.0 < Sign::FewValues);
    }
    found.sort_by_key(|own| own.0);
    for (_, column, others) in found.into_iter().take(MOST_COLUMNS) {
        let (tally, label) = (survey.tally(column), &column.label);
        let count = |(value, rows): &(&str, usize)| format!("{} {rows}", quoted(value));
        let counts = Vec::from_iter(tally.iter().take(6).map(count)).join(", ");
        let more = if tally.len() > 6 { ", and others" } else { "" };
        let usual = format!("Every row counts, whatever its {label} ({counts}{more})");
        let confirm = give(IGNORE_COLUMN, [&column.address], "");
        reading.assume(Assumption::new(usual, confirm, others));
        count_rows(survey, column, reading);
    }
}

/// Adds a column's values to the account, if they are few enough to list.
fn count_rows(survey: &Survey<'_>, column: &Column, reading: &mut Reading) {
    let is_new = (reading.row_types.iter()).all(|own| own.column != column.title);
    let labels = column.repeating_labels();
    let Some(labels) = labels.filter(|own| is_new && own.len() <= 50) else {
        return;
    };
    let mut values: Vec<RowType> = column.values().map(RowType::new).collect();
    for (row, &id) in labels.ids.iter().enumerate() {
        values[id as usize].rows += 1;
        values[id as usize].kept += u64::from(!survey.table.choice(row).is_filtered());
    }
    values.sort_by_key(|own| std::cmp::Reverse(own.rows));
    let column = column.title.clone();
    reading.row_types.push(RowTypes { column, values });
}

fn alternative(column: &Column, values: &[&str], keep: bool) -> Alternative {
    let (relation, those) = (if keep { "=" } else { "!=" }, listed(values, 3));
    let when = match keep {
        true => format!("only the rows with {those} are failures"),
        false => format!("the rows with {those} are no failures"),
    };
    let filter = |value| give(WHERE, [format!("{}{relation}{value}", column.address)], "");
    Alternative::new(when, values.iter().map(filter))
}

/// Whether its header says that it holds the type or the result of each row.
fn is_type(name: &Name) -> bool {
    let is_of_other = name.has_any(&[Term::Fault, Term::MaybeSystem, Term::Product, Term::Upkeep]);
    let is_named = name.has_any(&[Term::Kind, Term::Result, Term::Verdict, Term::State]);
    (is_named && !is_of_other) || name.is(Term::Event)
}

/// The reading without the rows whose words say that they are stories, planned work or tests that passed.
fn by_words(survey: &Survey<'_>, column: &Column, reading: &mut Reading) -> Option<Alternative> {
    let (name, is_tracker) = (&column.name, survey.table.is_tracker());
    let tally = (!column.holds().values).then(|| survey.tally(column))?;
    (2..=1000).contains(&tally.len()).then_some(())?;
    let is_kind = name.has_any(&[Term::Kind, Term::List]);
    // A ticket's other fields tell of the work on it.
    let may_tell = is_kind || !is_tracker;
    let is_telling = is_kind || (may_tell && (is_type(name) || !name.is_harmless()));
    let is_none = |text: &&str| {
        let words = Name::new(text);
        let is_planned = words.has(Term::Planned) && !words.has(Term::Negation) && text.len() < 60;
        let is_other = Term::NoFailure.fits(text) || (Term::Passed.fits(text) && !is_tracker);
        let is_void = Term::Void.fits(text) || is_total_label(text);
        is_void || (is_planned && may_tell) || (is_other && is_telling)
    };
    let is_failure =
        |text: &&str| !is_none(text) && Name::new(text).has_any(&[Term::Fault, Term::Corrective]);
    let labels: BTreeSet<&str> = tally.iter().flat_map(|own| parts(own.0)).collect();
    let others: Vec<&str> = labels.iter().copied().filter(is_none).collect();
    let failures: Vec<&str> = labels.iter().copied().filter(is_failure).collect();
    let lacks = |wanted: &[&str]| {
        tally
            .iter()
            .any(|own| !parts(own.0).any(|part| wanted.contains(&part)))
    };
    let names_types = is_type(name) && !name.has(Term::Category) && column.claim.is_none();
    let is_sorted = (names_types && may_tell) || (is_kind && !others.is_empty());
    if is_sorted && (1..=MOST_VALUES).contains(&failures.len()) && lacks(&failures) {
        return Some(alternative(column, &failures, true));
    }
    if others.len() > 20 {
        let (label, some) = (&column.label, listed(&others, 2));
        reading.doubt(format!("Rows with {some} in {label} count as failures; add a column of types to leave them out."));
    }
    (lacks(&others) && (1..=20).contains(&others.len()))
        .then(|| alternative(column, &others, false))
}

/// A reading for each of a few values that mean nothing to the reader.
fn by_each_value(survey: &Survey<'_>, column: &Column) -> Option<(Sign, Vec<Alternative>)> {
    let (table, name, holds) = (survey.table, &column.name, column.holds());
    let is_flag = name.has_any(&[Term::Fault, Term::Planned])
        && column.mostly(|text| event::flag(text).is_some());
    let is_named = match table.is_tracker() {
        true => is_type(name) && name.has(Term::Kind),
        false => is_type(name) || is_flag,
    };
    let is_known = name.is_known() || name.has_any(&[Term::Product, Term::Fault]);
    let (sign, most) = match is_named && !name.has(Term::Category) {
        _ if column.claim.is_some() || holds.periods => return None,
        true => (Sign::Header, 12),
        false if is_known || lists_only_failures(survey) => return None,
        false => (Sign::FewValues, MOST_VALUES),
    };
    let tally = survey.tally(column);
    let values = Vec::from_iter(tally.iter().map(|own| own.0).filter(|own| !is_missing(own)));
    let is_field = |text: &&str| {
        let is_amount = text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(' ');
        let is_code = text.parse::<i8>().is_ok_and(|code| is_named || code < 2);
        let is_word =
            [Term::Workflow, Term::Descriptive, Term::Repaired].map(|term| term.fits(text));
        is_word.contains(&true) || (is_amount && !is_named) || (holds.values && !is_code)
    };
    let is_few = (2..=most.min(table.len() - 1)).contains(&tally.len());
    if !is_few || values.iter().any(is_field) || (values.len() < 2 && is_named && !is_flag) {
        return None;
    }
    // One value to a system is a covariate, and values that follow one another in time are phases.
    let is_fleet = (2..table.len()).contains(&survey.systems());
    let is_fixed =
        is_fleet && survey.one_to_a_system(column).is_some() && !survey.ticks_rows(column);
    let is_blocked = !is_named && table.len() > 5 && survey.is_in_blocks(&column.labels().ids);
    if is_fixed || (is_blocked && survey.times().is_sorted()) {
        return None;
    }
    let only = |own: &(&str, usize)| alternative(column, &[own.0], true);
    let is_planned =
        |own: &&(&str, usize)| name.has(Term::Planned) && event::flag(own.0) == Some(true);
    Some((
        sign,
        tally
            .iter()
            .filter(|own| !is_planned(own))
            .take(MOST_VALUES)
            .map(only)
            .collect(),
    ))
}

/// Whether other columns already say that each row is a failure or a ticket, or what it is if not.
fn lists_only_failures(survey: &Survey<'_>) -> bool {
    const ROLES: [Role; 6] = [
        Role::Gap,
        Role::Number,
        Role::Quantity,
        Role::Event,
        Role::Count,
        Role::Total,
    ];
    let table = survey.table;
    let is_cause = |own: &Column| own.name.has(Term::Cause) && !own.texts().any(is_missing);
    survey.clock().name.has(Term::Fault)
        || table.has_tracker_fields()
        || ROLES.iter().any(|&role| table.has(role))
        || table.spare.iter().any(is_cause)
}
