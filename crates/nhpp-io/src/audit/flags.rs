//! A column of yes and no under an unknown header.
//!
//! It may tell whether anything failed, as "Tripped" does, or describe a failure, as "Warranty" does.
//! Its own cells are the same either way, so the rest of each row decides.

use super::Survey;
use crate::Reading;
use crate::error::{Result, ask, listed};
use crate::options::key::*;
use crate::remedy::{Remedy, give};
use crate::table::{Column, Role};
use crate::value::{event, is_missing};
use crate::vocabulary::Term;

pub(super) fn ask(survey: &Survey<'_>, reading: &mut Reading) -> Result<()> {
    let table = survey.table;
    if table.has(Role::Event) || table.has_counts() || lists_only_failures(survey) {
        return Ok(());
    }
    for (_, column) in table.unclaimed() {
        let Some([yes, no]) = answers(survey, column) else {
            continue;
        };
        let leave_out = |when| without(column, [no, yes], when);
        let is_described = [yes, no].map(|answer| describes_failures_at(survey, column, answer));
        let is_likely = match is_described {
            // Answers that change once are a before and an after.
            _ if survey.is_in_blocks(&column.labels().ids) && table.len() > 5 => false,
            _ if is_scheduled(survey) => true,
            [false, false] => survey.is_all_that_is_said(column),
            [one, other] => one != other,
        };
        if is_likely {
            let ignore = give(
                IGNORE_COLUMN,
                [&column.address],
                "if every row is a failure",
            );
            ask!(
                None,
                [leave_out("to leave out the rows without one"), ignore],
                "the column {} holds {}, so it may tell which rows have a failure",
                column.label,
                listed([yes, no], 2)
            );
        }
        let remark = format!(
            "Every row counts as a failure, whatever {} says; to leave some out, give {}.",
            column.label,
            leave_out("")
        );
        match is_described {
            [true, true] => reading.note(remark),
            _ => reading.doubt(remark),
        }
    }
    Ok(())
}

fn without(column: &Column, answers: [&str; 2], when: &str) -> Remedy {
    let filters = answers.map(|answer| format!("{}!={answer}", column.address));
    give(WHERE, filters, when)
}

/// Whether the headers say that each row is a failure or a ticket.
fn lists_only_failures(survey: &Survey<'_>) -> bool {
    let table = survey.table;
    let is_of_failures =
        |clock: &Column| clock.name.is(Term::Created) || clock.name.has(Term::Fault);
    let is_of_tickets = |column: &Column| {
        [Term::Tracker, Term::Ticket, Term::TicketField]
            .iter()
            .any(|&term| column.name.is(term))
    };
    table.is_tracker
        || [Role::Gap, Role::Number, Role::Quantity, Role::Ticket]
            .iter()
            .any(|&role| table.has(role))
        || survey.clock().is_some_and(is_of_failures)
        || table.spare.iter().any(is_of_tickets)
}

/// How a column says yes and no, if it says both and nothing else. A blank is the no beside a tick.
fn answers<'c>(survey: &Survey<'_>, column: &'c Column) -> Option<[&'c str; 2]> {
    let says =
        |text: &str| event::flag(text).or(["x", "X", "✓", "✔"].contains(&text).then_some(true));
    // Two rows that are numbered from 0 look like a no and a yes.
    if column.len() < 3 || column.name.is_harmless() || !column.mostly(|text| says(text).is_some())
    {
        return None;
    }
    let tally = survey.tally(column);
    let values = || tally.iter().map(|&(text, _)| text);
    let first = |answer| values().find(|text| says(text) == Some(answer));
    let no = first(false).or_else(|| values().find(|text| text.is_empty()))?;
    // One answer to a system is a covariate.
    let is_open = values().all(|text| says(text).is_some() || is_missing(text))
        && (survey.one_to_a_system(column).is_none() || survey.ticks_rows(column));
    Some([first(true)?, no]).filter(|_| is_open)
}

/// Whether any row with this answer has a cause, a severity or a repair.
fn describes_failures_at(survey: &Survey<'_>, column: &Column, answer: &str) -> bool {
    let mut fields = survey.table.spare.iter().filter(|field| {
        field.name.describes_failures()
            || field.name.has(Term::Upkeep)
            || field.name.is(Term::Fault)
    });
    fields.any(|field| {
        let says_something = |text: &str| !is_missing(text) && event::flag(text) != Some(false);
        field.positions != column.positions
            && survey
                .kept()
                .any(|row| column.text(row) == answer && says_something(field.text(row)))
    })
}

/// Tests and inspections come at even steps, and failures do not.
fn is_scheduled(survey: &Survey<'_>) -> bool {
    survey.table.len() > 5 && survey.is_periodic() && !survey.repeats_times(None)
}
