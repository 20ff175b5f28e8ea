//! A column that looks like counts. A row would otherwise pass for one failure.

use super::Survey;
use super::systems::takes_turns_like_names;
use crate::error::{Result, ask};
use crate::options::key::*;
use crate::remedy::give;
use crate::table::{Column, Role, as_systems};
use crate::value::{date, is_missing, number};
use crate::vocabulary::Term;

/// The columns that may hold counts, those with a telling name first.
fn suspects<'t>(survey: &Survey<'t>) -> Vec<(usize, &'t Column)> {
    let table = survey.table;
    if table.has_counts() || table.has(Role::Quantity) {
        return Vec::new();
    }
    let is_whole = |text: &str| whole(text).is_some();
    let mut found: Vec<_> = table
        .unclaimed()
        .filter(|(_, column)| column.mostly(is_whole))
        .collect();
    let periodic = !found.is_empty() && survey.is_periodic();
    found.retain(|(_, column)| may_count(survey, column, periodic));
    found.sort_by_key(|(_, column)| !is_hinted(column));
    found
}

fn whole(text: &str) -> Option<f64> {
    number::either(text).filter(|count| count.fract() == 0.0 && (0.0..1e7).contains(count))
}

fn is_hinted(column: &Column) -> bool {
    let name = &column.name;
    let names_other =
        name.is_harmless() || name.names_use() || name.text.to_lowercase().ends_with("id");
    name.is(Term::Tally)
        || ((name.has(Term::Quantity) || name.has(Term::Countable)) && !names_other)
}

fn may_count(survey: &Survey<'_>, column: &Column, periodic: bool) -> bool {
    let (table, name) = (survey.table, &column.name);
    let is_wanted = is_hinted(column)
        && (!table.is_tracker || name.has(Term::Quantity) || table.spare.len() < 3);
    if (table.is_tracker || table.has(Role::Number) || name.describes_failures()) && !is_wanted {
        return false;
    }
    let failures = survey.kept().filter(|&row| !survey.ends()[row]);
    let counts: Vec<f64> = failures.filter_map(|row| whole(column.text(row))).collect();
    let ones = counts.iter().filter(|&&count| count == 1.0).count();
    if ones == counts.len()
        || (is_identifier(survey, column, periodic)
            && !(is_wanted && periodic && !name.is(Term::Tally)))
    {
        return false;
    }
    let is_unknown =
        !(name.is_harmless() || name.names_use() || name.names_times() || name.names_systems());
    let is_per_system = table.has(Role::System) && survey.one_to_a_system(column).is_some();
    // Most rows stand for one failure, and a few for two or three.
    let is_mostly_one = counts.len() > 3
        && 2 * ones >= counts.len()
        && !counts.is_sorted()
        && counts.iter().any(|&count| count > 1.0)
        && counts.iter().all(|&count| count <= 20.0);
    let is_only_other =
        table.spare.len() == 1 && !table.has(Role::System) && !column.texts().any(is_missing);
    match () {
        _ if is_wanted => true,
        _ if is_per_system => false,
        _ if table.has(Role::Event) => is_unknown && is_mostly_one,
        _ if periodic => !name.names_times() || name.names_dates(),
        // With a lone 0 on the last row, it is asked about as the mark of an end.
        _ => {
            is_unknown
                && (is_mostly_one || (is_only_other && counts.iter().any(|&count| count > 1.0)))
        }
    }
}

/// Whether a column only tells the rows apart.
fn is_identifier(survey: &Survey<'_>, column: &Column, periodic: bool) -> bool {
    let (numbers, times) = (survey.moments(column), survey.times());
    let step = |(before, row): (usize, usize)| {
        (numbers[row] - numbers[before], times[row] - times[before])
    };
    // Counts can fall by one a day, but a numbering runs the way that time does, or down the file.
    let follows_time = survey
        .steps()
        .map(step)
        .all(|(number, time)| number * time >= 0.0 && number != 0.0);
    let counts_up = survey.steps().map(step).all(|(number, _)| number == 1.0)
        || numbers.windows(2).all(|pair| pair[1] - pair[0] == 1.0);
    let name = &column.name;
    let is_named = name.has(Term::Identifier) || name.key.is_empty();
    let is_distinct = || {
        column
            .repeating_labels()
            .is_none_or(|labels| labels.len() == numbers.len())
    };
    let counts_down = follows_time && survey.steps().map(step).all(|(number, _)| number == -1.0);
    (numbers.len() > 1 && (counts_up || counts_down))
        || name.text.to_lowercase().ends_with("id")
        || (is_named && !is_hinted(column) && (follows_time || (!periodic && is_distinct())))
}

/// The one column beside periods that has the name R or pandas gives to the size of a group.
pub(super) fn sure(survey: &Survey<'_>) -> Option<usize> {
    survey
        .table
        .unclaimed()
        .find(|(_, column)| column.name.is(Term::Tally))?;
    match suspects(survey)[..] {
        [(index, only)]
            if only.name.is(Term::Tally)
                && !survey.table.has(Role::Event)
                && survey.is_periodic() =>
        {
            Some(index)
        }
        _ => None,
    }
}

/// A report whose counts are still to be filled in would pass for one failure in each period.
fn refuse_empty_counts(survey: &Survey<'_>) -> Result<()> {
    let table = survey.table;
    let is_empty = |column: &Column| {
        column.name.rank(Role::Count).is_some() && column.filled().next().is_none()
    };
    if !(table.has_counts() || table.has(Role::Event))
        && let Some((_, column)) = table.unclaimed().find(|(_, column)| is_empty(column))
        && (survey.is_periodic()
            || survey
                .clock()
                .is_some_and(|clock| clock.name.has(Term::Week)))
        && !survey.repeats_times(None)
    {
        ask!(
            None,
            [give(
                IGNORE_COLUMN,
                [&column.address],
                "if each row is one failure"
            )],
            "the column {} is empty; fill in the failures of each period",
            column.label
        );
    }
    Ok(())
}

pub(super) fn ask(survey: &Survey<'_>) -> Result<()> {
    refuse_empty_counts(survey)?;
    let suspects = suspects(survey);
    let Some(&(_, first)) = suspects.first() else {
        return Ok(());
    };
    let addresses = || suspects.iter().map(|(_, column)| &column.address);
    let counted = give(COUNT_COLUMN, addresses(), "if each row is a period");
    let exact = give(
        QUANTITY_COLUMN,
        [&first.address],
        "if that many came at the row's time",
    );
    let has_time_of_day = survey.clock().is_some_and(|clock| {
        clock.mostly(|text| date::is_date(text) && text.contains(':') && !text.contains("00:00:00"))
    });
    let mut remedies = match () {
        _ if survey.table.has(Role::Event) => vec![exact],
        _ if survey.is_periodic() => vec![counted],
        _ if first.name.has(Term::Quantity) || has_time_of_day => vec![exact, counted],
        _ => vec![counted, exact],
    };
    if suspects.len() > 1
        && remedies.len() == 1
        && !survey.table.has(Role::Event)
        && !survey.table.has(Role::System)
        && !is_hinted(first)
    {
        let columns = suspects
            .iter()
            .map(|(_, column)| (column.positions[0], column.address.clone()));
        remedies.push(as_systems(
            columns.collect(),
            "if each holds the counts of one system",
        ));
    }
    if !survey.table.has(Role::System) && takes_turns_like_names(survey, first) {
        remedies.push(give(
            SYSTEM_COLUMN,
            [&first.address],
            "if it numbers the systems of a fleet",
        ));
    }
    remedies.push(give(
        IGNORE_COLUMN,
        [&first.address],
        "if each row is one failure",
    ));
    ask!(
        None,
        remedies,
        "the column {} may hold counts of failures",
        first.label
    )
}
