//! Tells what the column of a filter or of the groups describes, and applies the filters.
//!
//! Choosing failures is not choosing exposure. A system without a seal failure was still at risk of
//! one, so the rows that such a filter leaves out stay in the table to show the time watched.

use super::{BLANK, Choice, Survey, Table};
use crate::options::{FILTERED, Filter};
use crate::profile::{Column, Role};
use crate::telling::*;
use crate::value::event::Event;
use crate::value::{date::Stamp, folded, is_missing, is_value, period};
use crate::vocabulary::Term;
use crate::{Options, Reading, Scope, Selection};

/// Applies the filters and prepares the groups.
pub(super) fn apply(table: &mut Table, options: &Options, reading: &mut Reading) -> Result<()> {
    let mut keep = vec![true; table.len() * table.filters.len().min(1)];
    for index in 0..table.filters.len() {
        let survey = Survey::new(table, options);
        let (column, passed) = &table.filters[index];
        let scope = scope(&survey, column);
        let failed: Vec<usize> = match scope {
            Scope::Systems => {
                let deciding = deciding_rows(&survey, column);
                survey
                    .rows()
                    .filter(|&row| !passed[deciding[row]])
                    .collect()
            }
            _ => survey.rows().filter(|&row| !passed[row]).collect(),
        };
        // A time that is itself filtered out is taken for a wrong one, which shows no watching.
        let is_wrong_time = scope == Scope::Failures && table.plays(column, table.clock_role());
        if !is_wrong_time {
            tell(
                column,
                scope,
                is_guess(&survey, column, scope),
                options,
                reading,
            );
        }
        doubt_near_misses(column, passed, reading);
        for row in failed {
            match table.choice(row) {
                _ if scope == Scope::Systems || is_wrong_time => keep[row] = false,
                Choice::Kept | Choice::Uncounted => table.choose(row, Choice::left_out(scope)),
                _ => {}
            }
        }
    }
    for (row, keep) in keep.iter_mut().enumerate() {
        *keep &= !table.choice(row).is_filtered() || shows_watching(table, row, options);
    }
    table.is_cut = keep.contains(&false);
    table.retain(&keep, FILTERED, reading);
    table.refuse_if_empty()?;
    table.is_filtered = true;
    group(table, options, reading);
    Ok(())
}

/// A value that was typed once with a full stop would part from its fellows in silence.
fn doubt_near_misses(column: &Column, passed: &[bool], reading: &mut Reading) {
    let Some(labels) = column.repeating_labels() else {
        return;
    };
    let mut seen = std::collections::HashMap::new();
    for row in labels.firsts.iter().map(|&row| row as usize) {
        let stem = folded(column.text(row).trim_end_matches('.'));
        let first = *seen.entry(stem).or_insert(row);
        if passed[first] != passed[row] {
            return reading.doubt(format!(
                "The filter on {} keeps only one of {}; if they are the same, spell them alike.",
                column.label,
                listed([column.text(first), column.text(row)], 2)
            ));
        }
    }
}

/// Whether a column may have one value to a system only because the systems have so few rows.
fn is_guess(survey: &Survey<'_>, column: &Column, scope: Scope) -> bool {
    let table = survey.table;
    let is_told = survey.options.where_scope.is_some()
        || table.plays(column, Role::System)
        || column.name.has(Term::Product);
    let is_thin = column.filled().count() < survey.systems() + 3 && !survey.ends().contains(&true);
    scope == Scope::Systems
        && table.has(Role::System)
        && !is_told
        && (is_thin || column.name.describes_failures())
}

fn tell(column: &Column, scope: Scope, is_guess: bool, options: &Options, reading: &mut Reading) {
    let is_own = |own: &&Filter| {
        column.name.answers_to(&own.column)
            || column.name.has_part(&own.column)
            || own.column.trim().parse() == Ok(column.positions[0] + 1)
    };
    let values = |keep| -> Vec<String> {
        let own = options
            .filters
            .iter()
            .filter(is_own)
            .filter(|own| own.keep == keep);
        own.map(|own| own.value.clone()).collect()
    };
    let (label, kept, dropped) = (&column.label, values(true), values(false));
    let which = [("keeps", &kept), ("leaves out", &dropped)]
        .into_iter()
        .filter(|own| !own.1.is_empty());
    let which: Vec<String> = which
        .map(|(verb, values)| format!("{verb} {}", listed(values, 20)))
        .collect();
    let (effect, other) = match scope {
        Scope::Failures => (
            "failures, so every system and all the time watched are kept",
            "systems",
        ),
        Scope::Systems => (
            "systems, so the others and their time watched are dropped",
            "failures",
        ),
        Scope::Periods => ("periods, so the others count as not observed", "failures"),
    };
    let say = if is_guess {
        Reading::doubt
    } else {
        Reading::note
    };
    let which = which.join(" and ");
    say(
        reading,
        format!(
            "The filter on {label} {which}. It chooses {effect}; if it chooses {other}, give {WHERE_SCOPE} {other}."
        ),
    );
    let column = column.title.clone();
    let selection = Selection {
        column,
        scope,
        kept,
        dropped,
    };
    if !reading.filters.contains(&selection) {
        reading.filters.push(selection);
    }
}

/// Whether a row that is left out has a time and a system. A filter may be there to drop bad rows.
fn shows_watching(table: &Table, row: usize, options: &Options) -> bool {
    let time = table.clock().text(row);
    let fits_pattern = |pattern: &String| Stamp::by_pattern(time, pattern).is_some();
    let is_time = match table.on_calendar {
        true => {
            crate::value::date::is_date(time)
                || time.parse::<f64>().is_ok_and(|stamp| stamp > 1e4)
                || options.date_format.iter().any(fits_pattern)
        }
        false => is_value(time) && (table.holds_gaps || !time.starts_with('-')),
    };
    let is_period = || {
        period::is_label(time) || (table.has_counts() && period::Label::read(time, None).is_some())
    };
    (is_time || is_period())
        && table
            .get(Role::System)
            .is_none_or(|names| !names.text(row).is_empty())
}

/// For each row, the row that holds its system's value. That value may be left blank on an end row,
/// or stand on the first row only.
fn deciding_rows(survey: &Survey<'_>, column: &Column) -> Vec<usize> {
    let own = survey
        .one_to_a_system(column)
        .filter(|_| survey.table.has(Role::System));
    let mut above = 0;
    let deciding = |row: usize| match &own {
        _ if !is_missing(column.text(row)) => {
            above = row;
            row
        }
        Some(own) => own[survey.system(row)].unwrap_or(row),
        None if survey.ends()[row] => above,
        None => row,
    };
    survey.rows().map(deciding).collect()
}

fn scope(survey: &Survey<'_>, column: &Column) -> Scope {
    let (table, name) = (survey.table, &column.name);
    if let Some(scope) = survey.options.where_scope {
        return scope;
    }
    let is_about_failures = name.describes_failures()
        || table.plays(column, Role::Event)
        || table.plays(column, Role::Ticket);
    if table.plays(column, Role::System) {
        return Scope::Systems;
    }
    if [Role::Time, Role::Gap, Role::Count, Role::Total]
        .iter()
        .any(|&role| table.plays(column, role))
    {
        return if table.has_counts() {
            Scope::Periods
        } else {
            Scope::Failures
        };
    }
    let is_product = name.has(Term::Product) && !is_about_failures;
    let is_of_systems = match table.has(Role::System) {
        _ if table.plays(column, Role::Event) => false,
        _ if ends_differ(survey, column) => true,
        true => describes_each_system(survey, column),
        false if table.is_tracker() => is_product && column.positions.len() == 1,
        false if is_about_failures => false,
        false => {
            let ids = &column.labels().ids;
            // Dated blocks, and blocks of gaps, are logs of their own, each with its own time 0.
            let are_logs = survey.is_in_blocks(ids)
                && (table.holds_gaps || (table.on_calendar && table.has_counts()));
            name.names_systems()
                || are_logs
                || survey.restarts_with(ids)
                || (is_product && (table.on_calendar || !survey.is_in_blocks(ids)))
        }
    };
    let is_of_periods = || match table.has_counts() {
        true => !is_about_failures && !survey.repeats_times(None),
        false => is_product && !table.is_tracker() && survey.is_in_blocks(&column.labels().ids),
    };
    match () {
        _ if is_of_systems => Scope::Systems,
        _ if is_of_periods() => Scope::Periods,
        _ => Scope::Failures,
    }
}

/// Whether what passes for one system ends once for each of several values.
fn ends_differ(survey: &Survey<'_>, column: &Column) -> bool {
    let table = survey.table;
    let resumes = table.has(Role::Start)
        || table
            .rows_with(Event::Start, survey.options)
            .contains(&true);
    let mut first = vec![None; survey.systems()];
    let mut ends = survey
        .rows()
        .filter(|&row| survey.ends()[row] && !is_missing(column.text(row)));
    let differs = ends
        .any(|row| *first[survey.system(row)].get_or_insert(column.text(row)) != column.text(row));
    differs && (!resumes || survey.restarts_with(&column.labels().ids))
}

/// Whether a column of a fleet holds one value to a system, and not just by chance.
fn describes_each_system(survey: &Survey<'_>, column: &Column) -> bool {
    let Some(own) = survey.one_to_a_system(column) else {
        return false;
    };
    let table = survey.table;
    let is_no_failure = |row: usize| survey.ends()[row] || table.choice(row) == Choice::Placeholder;
    // An end row has no mode, but it has its system's site.
    let has_failures: std::collections::HashSet<usize> = survey
        .rows()
        .filter(|&row| !is_no_failure(row))
        .map(|row| survey.system(row))
        .collect();
    let is_filled = |row: usize| !is_missing(column.text(row));
    if survey.rows().any(|row| {
        is_no_failure(row) && is_filled(row) && has_failures.contains(&survey.system(row))
    }) {
        return true;
    }
    if survey.ticks_rows(column) {
        return false;
    }
    let has_blank_ends = survey
        .rows()
        .any(|row| is_no_failure(row) && !is_filled(row));
    let repeats = table.len() - survey.systems();
    match (has_blank_ends, column.name.describes_failures()) {
        (true, true) => false,
        // Merged cells leave one value to a system, on its first row.
        (true, false) => {
            own.iter().all(Option::is_some)
                && column.filled().count() == own.len()
                && (column.name.has(Term::Product) || repeats > own.len())
        }
        (false, true) => repeats > 5,
        (false, false) => true,
    }
}

/// Tells what the groups are. Groups that are systems become part of the systems' names, if the
/// names do not already tell them apart.
fn group(table: &mut Table, options: &Options, reading: &mut Reading) {
    let Some(column) = &table.group else {
        return;
    };
    let survey = Survey::new(table, options);
    let scope = scope(&survey, column);
    reading.grouping = Some(Selection {
        column: column.title.clone(),
        scope,
        kept: Vec::new(),
        dropped: Vec::new(),
    });
    reading.note(format!(
        "The groups of {} {}.",
        column.label,
        match scope {
            Scope::Failures =>
                "share out the failures, and each keeps every system and all the time watched",
            Scope::Systems => "share out the systems, each with its own time watched",
            Scope::Periods =>
                "share out the periods, and the clock runs on through those of the others",
        }
    ));
    if scope == Scope::Failures {
        return;
    }
    let values = column.select(deciding_rows(&survey, column));
    let names = match table.get(Role::System) {
        _ if scope == Scope::Periods => None,
        Some(_) if survey.one_to_a_system(&values).is_some() => None,
        Some(names) => Some(
            names.with_texts(
                names
                    .texts()
                    .zip(values.texts())
                    .map(|(name, value)| format!("{value}: {name}")),
            ),
        ),
        None => Some(
            values.with_texts(
                values
                    .texts()
                    .map(|text| if is_missing(text) { BLANK } else { text }),
            ),
        ),
    };
    table.group = Some(values);
    if let Some(names) = names {
        table.groups_are_systems = !table.has(Role::System);
        table.set(Role::System, names);
    }
}
