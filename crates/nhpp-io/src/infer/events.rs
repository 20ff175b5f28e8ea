//! Columns that tell failures from ends of observation, or from tests that passed.

use super::{Odds, Survey, Table};
use crate::profile::{Claim, Column, Role};
use crate::quote::listed;
use crate::value::event::{self, Event};
use crate::value::{folded, is_missing, number};
use crate::vocabulary::Term;
use crate::{Options, Reading};

/// A column that is called event, or has a name like that and holds flags such as 1 and 0.
pub(super) fn named(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let (table, name, options) = (survey.table, &column.name, survey.options);
    let holds_flags =
        || column.mostly(|text| number::is_number(text) || event::flag(text).is_some());
    // Rsrat's own data sets call the indicator `type`.
    if name.key == "type"
        && table
            .get(Role::Count)
            .is_some_and(|own| own.name.is(Term::Rsrat))
    {
        return holds_flags().then_some(Odds::Sure);
    }
    let rank = name.rank(Role::Event)?;
    let has_codes = !(options.failure_event.is_empty() && options.end_event.is_empty());
    let fits = match rank {
        // Dated events in words of the user's own are types of row, unless some are ends.
        0 | 1 if table.on_calendar && !has_codes && !holds_flags() && !column.holds().is_empty => {
            let meanings = || column.values().map(event::word);
            meanings().all(|own| own.is_some()) || meanings().any(|own| own == Some(Event::End))
        }
        0 | 1 => true,
        _ if table.has_counts() || (table.on_calendar && name.is(Term::State)) => false,
        // Under "Failed", larger numbers are counts.
        _ => {
            holds_flags()
                && (has_codes
                    || name.is(Term::State)
                    || column.numbers().all(|number| number <= 1.0))
        }
    };
    fits.then_some(Odds::Named(rank))
}

/// A column of words such as `Failure` and `End`, without which an end would pass for a failure.
pub(super) fn worded(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    (!survey.table.has_counts() && !column.holds().values && column.claim != Some(Claim::Carried))
        .then_some(())?;
    let has_ends = column.glance().any(|text| Term::Ended.fits(text));
    let meaning = |text: &str| match event::word(text) {
        // "Repair" and "Error" stand in many a column that only describes failures.
        Some(Event::Failure) if !has_ends && !Term::Failed.fits(text) => None,
        Some(Event::Start) if !has_ends => None,
        meaning => meaning.filter(|&own| own != Event::Quiet),
    };
    let has = |wanted| column.glance().any(|text| meaning(text) == wanted);
    let spells = |wanted| {
        column
            .glance()
            .any(|text| text.len() > 1 && event::word(text) == Some(wanted))
    };
    // The name's key would take the S of "F/S" for seconds.
    let is_status = Term::Status.fits(&column.name.text);
    match (has(Some(Event::Failure)), has(Some(Event::End)), has(None)) {
        // A ticket, too, can be "Failed" or "Suspended".
        (true, true, false) if survey.table.on_calendar => Some(Odds::Even),
        _ if survey.table.on_calendar => None,
        (true, ..) | (_, true, false) if is_status => Some(Odds::Sure),
        (true, true, _) if spells(Event::Failure) && spells(Event::End) => Some(Odds::Sure),
        (_, true, false) if spells(Event::End) => Some(Odds::Sure),
        // F and S could be firmware and software.
        (true, true, false) => Some(Odds::Even),
        // The end may come below the rows that were seen.
        (true, false, false) => (!column.texts().take(200).any(is_missing)).then_some(Odds::Sure),
        _ => None,
    }
}

/// What a value means in a column of results.
fn result(column: &Column, text: &str) -> Option<Event> {
    let by_flag = |fails: bool| Some(if fails { Event::Failure } else { Event::Quiet });
    let is_p_or_f = || {
        column
            .values()
            .all(|own| ["p", "f", "P", "F"].contains(&own))
            && column.labels().len() == 2
    };
    match column.flag(text) {
        Some(yes) if column.name.is(Term::SuccessFlag) => by_flag(!yes),
        Some(yes) if column.name.is(Term::FailureFlag) => by_flag(yes),
        _ if is_p_or_f() => by_flag(text.eq_ignore_ascii_case("f")),
        _ => event::word(text).filter(|event| matches!(event, Event::Failure | Event::Quiet)),
    }
}

/// The values that say that a test passed. "Blocked" and "Cancelled" are states of a ticket too.
fn passes<'c>(survey: &Survey<'_>, column: &'c Column) -> Vec<&'c str> {
    let tally = survey.tally(column);
    let values = tally.iter().map(|own| own.0).filter(|_| tally.len() <= 20);
    values
        .filter(|text| result(column, text) == Some(Event::Quiet) && !Term::Skipped.fits(text))
        .collect()
}

/// A column of pass and fail. A test that passed is time watched, and no failure.
pub(super) fn results(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let (table, name) = (survey.table, &column.name);
    let is_open = matches!(column.claim, None | Some(Claim::Filtered)) && !name.has(Term::Upkeep);
    // A ticket's "QA status" tells whether its fix passed.
    let is_field = table.is_tracker() && !name.is(Term::Result);
    let may_hold =
        !column.holds().values || name.is(Term::SuccessFlag) || name.is(Term::FailureFlag);
    (is_open && may_hold && !is_field && !table.has_counts() && !passes(survey, column).is_empty())
        .then_some(())?;
    let meanings = || {
        column
            .values()
            .filter(|text| !is_missing(text))
            .map(|text| result(column, text))
    };
    let is_whole =
        meanings().all(|own| own.is_some()) && meanings().any(|own| own == Some(Event::Failure));
    match name.is(Term::Result) || name.is(Term::SuccessFlag) {
        true if is_whole && !table.is_tracker() && column.claim.is_none() => Some(Odds::Sure),
        true if is_whole => Some(Odds::Even),
        _ => (is_whole && !name.is_harmless()).then_some(Odds::Even),
    }
}

/// Learns which codes of the event column stand for a test that did not fail.
pub(super) fn learn_codes(table: &mut Table, options: &Options, reading: &mut Reading) {
    let survey = Survey::new(table, options);
    let Some(column) = table.get(Role::Event).filter(|_| !table.is_rsrat()) else {
        return;
    };
    let passes = passes(&survey, column);
    // Under "Failed", a 0 is an end if it can be. Among plain numbers, many would be life data.
    let is_midway = |row: usize| !survey.last()[row] && passes.contains(&column.text(row));
    let may_be_tests =
        (table.on_calendar || options.event_column.is_some()) && !table.has(Role::Start);
    if passes.is_empty()
        || (column.name.is(Term::FailureFlag) && !(may_be_tests && survey.rows().any(is_midway)))
    {
        return;
    }
    reading.note(format!(
        "A row with {} in {} is no failure, but shows that observation went on.",
        listed(&passes, 3),
        column.label
    ));
    // A run that is still going has no result yet.
    let meaning = |text: &str| result(column, text).or(is_missing(text).then_some(Event::Quiet));
    let codes: Vec<_> = column
        .values()
        .filter_map(|text| Some((folded(text), meaning(text)?)))
        .collect();
    table.codes.extend(codes);
}
