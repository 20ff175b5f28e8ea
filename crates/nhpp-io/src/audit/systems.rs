//! A column that repeats like the name of a system. Pooling a fleet divides its MTBF by its size.

use super::Survey;
use super::outcomes::is_negated_pair;
use crate::error::{Result, ask};
use crate::options::key::*;
use crate::remedy::give;
use crate::table::{Claim, Column, Role};
use crate::value::{event, is_missing, is_value, number, period};
use crate::vocabulary::Term;
use crate::{Reading, Scope};

/// The column of which each value has one end row, as its last.
pub(super) fn sure(survey: &Survey<'_>) -> Option<usize> {
    survey.table.unclaimed().next()?;
    let (ends, count) = (
        survey.ends(),
        survey.ends().iter().filter(|&&is_end| is_end).count(),
    );
    let has_one_end_each = |column: &Column| {
        let Some(labels) = column
            .repeating_labels()
            .filter(|labels| labels.len() == count)
        else {
            return false;
        };
        let (times, mut own) = (survey.times(), vec![f64::NAN; count]);
        survey
            .rows()
            .filter(|&row| ends[row])
            .for_each(|row| own[labels.ids[row] as usize] = times[row]);
        !column.values().any(is_missing)
            && survey
                .rows()
                .all(|row| times[row] <= own[labels.ids[row] as usize])
    };
    // Each system's end of observation fits as well, and so does its covariate. The name comes first.
    let mut fitting = survey
        .table
        .unclaimed()
        .filter(|(_, column)| (2..survey.table.len()).contains(&count) && has_one_end_each(column));
    let (index, column) = fitting.next()?;
    (column.name.names_systems() || column.name.is(Term::Identifier)).then_some(index)
}

pub(super) fn ask(survey: &Survey<'_>, reading: &mut Reading) -> Result<()> {
    let table = survey.table;
    if table.has(Role::System) && !table.groups_are_systems {
        return Ok(());
    }
    let is_open =
        |column: &&Column| matches!(column.claim, None | Some(Claim::Kept | Claim::Filtered));
    for column in table.spare.iter().filter(is_open) {
        let merged = column
            .name
            .names_systems()
            .then(|| column.filled_down())
            .flatten();
        let column = merged.as_ref().unwrap_or(column);
        if table.is_tracker && !column.name.names_systems() {
            continue;
        }
        let values = survey
            .tally(column)
            .iter()
            .filter(|(text, _)| !is_missing(text))
            .count();
        if values < 2 || survey.one_to_a_system(column).is_some() {
            continue;
        }
        let takes_turns = !table.is_tracker && takes_turns_like_names(survey, column);
        // Numbered failures are more often of one product, and 1 to 5 more often a grade. In a dated
        // list, plain words more often describe a defect, and pooling leaves the trend as it is.
        let is_plain_field = || table.on_calendar && !holds_tags(column);
        let is_faint = takes_turns
            && (numbers_its_failures(survey) || holds_grades(column) || is_plain_field());
        let by_turns = (takes_turns && !is_faint).then_some("its values repeat");
        if !table.is_tracker
            && let Some(sign) = sign_of_a_fleet(survey, column, values).or(by_turns)
        {
            ask!(
                None,
                [
                    give(SYSTEM_COLUMN, [&column.address], "if it does"),
                    give(
                        IGNORE_COLUMN,
                        [&column.address],
                        "if all rows are of one system"
                    )
                ],
                "the column {} may name the systems of a fleet, as {sign}",
                column.label
            );
        }
        if column.name.names_systems() || is_faint {
            let fleet = give(SYSTEM_COLUMN, [&column.address], "for a fleet");
            let remark = format!("All rows are taken as one system; give {fleet}.");
            // Beside a ticket's key it describes the ticket.
            if table.has(Role::Ticket) {
                reading.note(remark)
            } else {
                reading.doubt(remark)
            }
        }
    }
    Ok(())
}

fn sign_of_a_fleet(survey: &Survey<'_>, column: &Column, values: usize) -> Option<&'static str> {
    let (name, table, labels) = (&column.name, survey.table, column.labels());
    if name.describes_failures() || values == table.len() {
        return None;
    }
    // Dated rows are often sorted by a tester or a build.
    let may_restart = !(table.on_calendar && name.is_harmless());
    if may_restart && survey.restarts_with(&labels.ids) {
        return Some("the times start again with each of its values");
    }
    // The counts of teams or severities add up, and on the calendar so do those of products.
    let is_unknown_text = !name.is_harmless() && !column.mostly(is_value);
    let may_split = name.names_systems()
        || (!table.on_calendar && (is_unknown_text || name.has(Term::Product)));
    if may_split && survey.is_long_by(&labels.ids) {
        return Some("each of its values has a count for the same period");
    }
    // An id that repeats with its time is a ticket that is listed twice.
    let times = survey.times();
    let is_repeat =
        |&row: &usize| times[row] != times[labels.firsts[labels.ids[row] as usize] as usize];
    let is_named = name.names_systems()
        || name.key == "id"
        || (!name.is_harmless() && holds_serial_numbers(column));
    (is_named && 10 * survey.rows().filter(is_repeat).count() >= table.len())
        .then_some("its values repeat")
}

/// Whether a column under an unknown header has a few names that take turns, as those of a fleet do
/// in a log that is in order of time. Values that follow one another in blocks are phases.
pub(super) fn takes_turns_like_names(survey: &Survey<'_>, column: &Column) -> bool {
    let (name, table, labels) = (&column.name, survey.table, column.labels());
    let is_unknown = column.claim.is_none()
        && !(name.is_harmless() || name.names_times() || name.names_use())
        && ![Term::Countable, Term::Quantity, Term::Result, Term::Fault]
            .iter()
            .any(|&term| name.has(term));
    // A fleet has an end for each system, and its gaps do not add up across systems.
    let is_one_system = table.groups_are_systems
        || table.has(Role::Gap) && table.has(Role::Time)
        || survey.ends().iter().filter(|&&is_end| is_end).count() == 1;
    let is_name = |text: &str| {
        let is_number_or_word = text.parse::<u32>().is_ok() || !is_value(text);
        is_number_or_word
            && text.contains(char::is_alphanumeric)
            && text.split(' ').count() <= 3
            && !(is_missing(text) || Term::Workflow.fits(text) || Term::Descriptive.fits(text))
            && !(text.len() > 1 && (event::word(text).is_some() || period::is_label(text)))
    };
    is_unknown
        && !(is_one_system || table.has_counts())
        && 3 * labels.len() <= 2 * table.len()
        && column.values().all(is_name)
        && !column.values().all(|text| event::flag(text).is_some())
        && !is_negated_pair(column)
        && !survey.is_in_blocks(&labels.ids)
}

fn numbers_its_failures(survey: &Survey<'_>) -> bool {
    let is_key = |column: &Column| {
        column.name.is(Term::MaybeTicket) && column.labels().len() == column.len()
    };
    survey.table.has(Role::Number) || survey.table.spare.iter().any(is_key)
}

fn holds_grades(column: &Column) -> bool {
    let is_small = |text| number::either(text).is_some_and(|number| number < 100.0);
    column.values().all(is_small)
}

/// Whether all values are like `N512UA`, `K-7` or `North 2`, as the tags of equipment are.
fn holds_tags(column: &Column) -> bool {
    // With a point, it is a version.
    let is_tag = |text: &str| {
        text.contains(char::is_alphabetic) && text.contains(char::is_numeric) && !text.contains('.')
    };
    column.values().all(is_tag)
}

/// Whether all values are like `P-101` and `P-7`: the same letters, and then a number.
fn holds_serial_numbers(column: &Column) -> bool {
    let stem = |text| str::trim_end_matches(text, |c: char| c.is_ascii_digit());
    let first = stem(column.text(0));
    first.contains(char::is_alphabetic)
        && column
            .values()
            .all(|text| stem(text) == first && text != first)
}

/// The labels of a column that parts the rows into series, as a severity does if the file is sorted
/// by it, or has a count for each in every period.
pub(super) fn series(survey: &Survey<'_>, reading: &mut Reading) -> Vec<u32> {
    let table = survey.table;
    if table.holds_gaps || (table.on_calendar && !table.has_counts()) {
        return Vec::new();
    }
    let splits_periods = reading
        .grouping
        .as_ref()
        .is_some_and(|by| by.scope == Scope::Periods);
    let is_known = |column: &&Column| {
        (column.claim.is_some() && !splits_periods)
            || column.name.describes_failures()
            || (table.has_counts() && column.claim.is_none() && !column.mostly(is_value))
    };
    let parts_rows = |column: &&Column| {
        let labels = column
            .repeating_labels()
            .filter(|labels| 2 * labels.len() <= table.len());
        labels.is_some_and(|labels| {
            survey.restarts_with(&labels.ids) || survey.is_long_by(&labels.ids)
        })
    };
    let Some(column) = table.spare.iter().filter(is_known).find(parts_rows) else {
        return Vec::new();
    };
    if column.claim.is_none() && !table.has_counts() && !table.has(Role::System) {
        let fleet = give(SYSTEM_COLUMN, [&column.address], "");
        reading.doubt(format!(
            "The times start again with each value of {}; if it names systems, give {fleet}.",
            column.label
        ));
    }
    column.labels().ids.clone()
}
