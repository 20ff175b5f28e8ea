//! A column that holds pass and fail. A test that passed is time watched, and no failure.

use super::Survey;
use crate::error::{Result, ask, listed};
use crate::options::key::*;
use crate::remedy::give;
use crate::table::{Claim, Column, Role, Table};
use crate::value::event::{self, Event};
use crate::value::is_missing;
use crate::vocabulary::{Term, plain};
use crate::{Options, Reading};

/// What the filled cells of a column say, if some say that nothing failed.
struct Outcomes<'c> {
    passes: Vec<&'c str>,
    /// The share of them that are words for a result.
    known: f64,
}

/// What a value means in a column of results. `letters` tells that the column has only P and F.
fn result(column: &Column, text: &str, letters: bool) -> Option<Event> {
    let by_flag = |fails: bool| if fails { Event::Failure } else { Event::Quiet };
    match column.flag(text) {
        Some(yes) if column.name.is(Term::SuccessFlag) => Some(by_flag(!yes)),
        Some(yes) if column.name.is(Term::FailureFlag) => Some(by_flag(yes)),
        _ if letters => Some(by_flag(plain(text) == "f")),
        _ => event::word(text).filter(|event| matches!(event, Event::Failure | Event::Quiet)),
    }
}

fn holds_letters(column: &Column) -> bool {
    column
        .values()
        .all(|text| ["p", "f", "P", "F"].contains(&text))
        && column.values().any(|text| plain(text) == "f")
}

fn outcomes<'c>(survey: &Survey<'_>, column: &'c Column) -> Option<Outcomes<'c>> {
    let mut tally = survey.tally(column);
    tally.retain(|(text, _)| !is_missing(text));
    if tally.is_empty() || (tally.len() > 20 && !column.name.has(Term::Result)) {
        return None;
    }
    let letters = holds_letters(column);
    let (mut passes, mut known, mut all) = (Vec::new(), 0, 0);
    for (text, rows) in tally {
        let meaning = result(column, text, letters);
        // "Blocked" and "Cancelled" are states of a ticket too.
        if meaning == Some(Event::Quiet) && !Term::Skipped.fits(text) {
            passes.push(text);
        }
        known += if meaning.is_some() { rows } else { 0 };
        all += rows;
    }
    (!passes.is_empty()).then(|| Outcomes {
        passes,
        known: known as f64 / all as f64,
    })
}

fn applies(table: &Table) -> bool {
    !table.has(Role::Event) && !table.has_counts()
}

/// A column that is called a result, and holds nothing but results of both kinds.
pub(super) fn sure(survey: &Survey<'_>) -> Option<usize> {
    let table = survey.table;
    let is_sure = |column: &Column| {
        let has_failures = || {
            column
                .values()
                .any(|text| result(column, text, holds_letters(column)) == Some(Event::Failure))
        };
        (column.name.is(Term::Result) || column.name.is(Term::SuccessFlag))
            && outcomes(survey, column).is_some_and(|found| found.known == 1.0)
            && has_failures()
    };
    let mut sure = table
        .unclaimed()
        .filter(|(_, column)| applies(table) && !table.is_tracker && is_sure(column));
    sure.next()
        .filter(|_| sure.next().is_none())
        .map(|(index, _)| index)
}

pub(super) fn ask(survey: &Survey<'_>, reading: &mut Reading) -> Result<()> {
    let table = survey.table;
    let is_open = |column: &&Column| matches!(column.claim, None | Some(Claim::Filtered));
    for column in table.spare.iter().filter(is_open) {
        let name = &column.name;
        if name.has(Term::Upkeep) {
            continue;
        }
        let is_named = name.has(Term::Result) || name.is(Term::SuccessFlag);
        // A ticket's "QA status" tells whether its fix passed.
        let needed = match (table.is_tracker, is_named) {
            (true, _) if name.is(Term::Result) => 0.8,
            (true, _) => f64::INFINITY,
            (false, true) => 0.0,
            (false, false) => 0.5,
        };
        if applies(table)
            && needed <= 1.0
            && let Some(found) = outcomes(survey, column)
                .filter(|found| found.known >= needed && (is_named || column.labels().len() > 1))
        {
            ask!(
                None,
                [
                    give(
                        EVENT_COLUMN,
                        [&column.address],
                        "to count only the rows that failed"
                    ),
                    give(
                        IGNORE_COLUMN,
                        [&column.address],
                        "if every row is a failure"
                    )
                ],
                "the column {} holds {}, so some rows may not be failures",
                column.label,
                listed(found.passes, 3)
            );
        }
        if applies(table) && !table.is_tracker {
            ask_which_failed(survey, column)?;
        }
        if name.has(Term::Kind) && !table.has_counts() {
            doubt_other_kinds(survey, column, reading);
        }
    }
    Ok(())
}

/// Whether a column has two values, of which one denies the other, as "n.i.O." does "i.O.".
pub(super) fn is_negated_pair(column: &Column) -> bool {
    if column
        .repeating_labels()
        .is_none_or(|labels| labels.len() != 2)
    {
        return false;
    }
    let (one, other) = (plain(column.value(0)), plain(column.value(1)));
    let denies = |long: &str, short: &str| {
        !short.is_empty()
            && long
                .strip_suffix(short)
                .is_some_and(|rest| Term::Negation.fits(rest))
    };
    denies(&one, &other) || denies(&other, &one)
}

fn holds_ticks(column: &Column) -> bool {
    column.mostly(|text| text.starts_with(['✓', '✔', '✅', '✗', '✘', '✖', '❌']))
}

/// A result with a few codes that are not known, such as 1 and 0, or ✓ and ✗.
fn ask_which_failed(survey: &Survey<'_>, column: &Column) -> Result<()> {
    if column.claim.is_some() {
        return Ok(());
    }
    // A status that is "Error" on some rows tells a result, whatever its words for the others.
    let is_status = column.name.is(Term::Result)
        && column.repeating_labels().is_some()
        && column
            .values()
            .any(|text| event::word(text) == Some(Event::Failure))
        && !column.values().any(|text| Term::Repaired.fits(text));
    let is_verdict = column.name.has(Term::Verdict)
        || is_status
        || (!column.name.is_harmless() && (is_negated_pair(column) || holds_ticks(column)));
    if !(is_verdict || column.name.has(Term::Fault)) {
        return Ok(());
    }
    let codes: Vec<&str> = survey
        .tally(column)
        .iter()
        .map(|code| code.0)
        .filter(|code| !is_missing(code))
        .collect();
    let is_flag = |code: &&str| event::flag(code).is_some();
    let is_failure = |code: &&str| event::word(code) == Some(Event::Failure);
    let is_open = match is_verdict {
        true => {
            !codes.iter().all(is_failure) && !codes.iter().any(|code| Term::Workflow.fits(code))
        }
        false => codes.iter().all(is_flag),
    };
    if !(2..=4).contains(&codes.len()) || !is_open {
        return Ok(());
    }
    let filters = codes
        .iter()
        .map(|code| format!("{}!={code}", column.address));
    ask!(
        None,
        [
            give(WHERE, filters, "to leave out the rows that passed"),
            give(
                IGNORE_COLUMN,
                [&column.address],
                "if every row is a failure"
            )
        ],
        "the column {} may tell which rows are failures",
        column.label
    )
}

/// Stories and inspections count as failures unless a filter leaves them out.
fn doubt_other_kinds(survey: &Survey<'_>, column: &Column, reading: &mut Reading) {
    let tally = survey.tally(column);
    let others: Vec<&str> = tally
        .iter()
        .map(|kind| kind.0)
        .filter(|kind| Term::NoFailure.fits(kind))
        .collect();
    if let Some(first) = others.first() {
        let filter = give(WHERE, [format!("{}!={first}", column.address)], "");
        reading.doubt(format!(
            "Rows whose {} is {} count as failures; leave them out as with {filter}.",
            column.label,
            listed(&others, 3)
        ));
    }
}

/// Learns which codes of the event column stand for a test that did not fail.
pub(super) fn learn_codes(table: &mut Table, options: &Options, reading: &mut Reading) {
    let survey = Survey::new(table, options);
    let Some(column) = table.get(Role::Event).filter(|_| !table.is_rsrat()) else {
        return;
    };
    let Some(found) = outcomes(&survey, column) else {
        return;
    };
    // Under "Failed", a 0 is an end if it can be. Among plain numbers, many would be life data.
    let is_midway = |row: usize| !survey.last()[row] && found.passes.contains(&column.text(row));
    let may_be_tests =
        (table.on_calendar || options.event_column.is_some()) && !table.has(Role::Start);
    if column.name.is(Term::FailureFlag) && !(may_be_tests && survey.rows().any(is_midway)) {
        return;
    }
    reading.note(format!(
        "A row with {} in {} is no failure, but shows that observation went on.",
        listed(&found.passes, 3),
        column.label
    ));
    let letters = holds_letters(column);
    // A run that is still going has no result yet.
    let meaning =
        |text: &str| result(column, text, letters).or(is_missing(text).then_some(Event::Quiet));
    let codes: Vec<_> = column
        .values()
        .filter_map(|text| Some((text.to_owned(), meaning(text)?)))
        .collect();
    table.codes.extend(codes);
}
