//! Columns that name systems or tickets. Pooling a fleet of ages divides its MTBF by its size.

use super::table::Series;
use super::{Odds, Survey, odds};
use crate::options::key::SYSTEM_COLUMN;
use crate::profile::{Claim, Column, Role};
use crate::value::{event, is_missing, is_value};
use crate::vocabulary::Term;
use crate::{Reading, Scope};

/// In a dated log only the documented name makes a fleet, and in a tracker's export not even that.
pub(super) fn named(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let (table, rank) = (survey.table, column.name.rank(Role::System)?);
    let is_unit = |text: &str| text.len() > 1 && crate::Unit::named(text).is_some();
    let has_tickets = || {
        table.free().any(|own| table.is_key(&own.1.name))
            || table.headers.iter().any(|own| own.is(Term::Tracker))
    };
    let fits = match table.on_calendar && !table.has(Role::Event) {
        true => rank < 2 && !has_tickets(),
        false => rank < 2 || !column.mostly(is_unit),
    };
    fits.then_some(Odds::Named(rank))
}

/// Whether the rows are dated failures of one stream, which overlapping exports can list twice.
fn lists_tickets(survey: &Survey<'_>) -> bool {
    let table = survey.table;
    table.on_calendar && !(table.has_counts() || table.has(Role::Event) || table.has(Role::System))
}

pub(super) fn named_ticket(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    (lists_tickets(survey) && survey.table.is_key(&column.name)).then_some(Odds::Sure)
}

/// A key that repeats only with its time.
pub(super) fn ticket(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let (name, rows) = (&column.name, survey.table.len());
    let is_named = name.is(Term::MaybeTicket) || name.text == "#";
    let may_be_key = is_named || column.positions == [0] || name.has(Term::Identifier);
    (may_be_key && column.claim.is_none() && !name.names_systems() && lists_tickets(survey))
        .then_some(())?;
    let Some(labels) = column.repeating_labels() else {
        return is_named.then_some(Odds::Sure);
    };
    // With one id on every row, failures of the same day would pass for one.
    match (
        (2..rows)
            .contains(&labels.len())
            .then(|| survey.moved(column))?,
        is_named,
    ) {
        (moved, true) => (10 * moved < rows).then_some(Odds::Sure),
        (moved, false) => (moved == 0 && 2 * labels.len() >= rows && !name.is_harmless())
            .then_some(Odds::Unlikely),
    }
}

pub(super) fn sign(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let (table, name) = (survey.table, &column.name);
    if column.claim == Some(Claim::Carried) || (table.is_tracker() && !name.names_systems()) {
        return None;
    }
    let merged = name.names_systems().then(|| column.filled_down()).flatten();
    let column = merged.as_ref().unwrap_or(column);
    let values = survey
        .tally(column)
        .iter()
        .filter(|own| !is_missing(own.0))
        .count();
    if values < 2 || (column.claim.is_some() && !table.is_filtered) {
        return None;
    }
    let (labels, is_named) = (column.labels(), name.names_systems() || name.key == "id");
    if has_one_end_each(survey, column) {
        // One system cannot end twice, so there is no other reading.
        return Some(if name.is_harmless() {
            Odds::Even
        } else {
            Odds::Sure
        });
    }
    let most = if is_named {
        table.len() - 1
    } else {
        table.len() / 2
    };
    let repeats = values <= most && !name.describes_failures();
    let is_serial = !name.is_harmless() && holds_serial_numbers(column);
    let moves = || repeats && 10 * survey.moved(column) >= table.len();
    if table.on_calendar && !survey.ends().contains(&true) {
        // Failures on one calendar are one stream, whatever they befell.
        return (name.names_systems() || ((is_named || is_serial) && moves()))
            .then_some(Odds::Offered);
    }
    let restarts = repeats && survey.restarts_with(&labels.ids);
    let is_long = repeats && survey.is_long_by(&labels.ids);
    match () {
        _ if restarts && !name.is_harmless() => Some(Odds::Likely),
        _ if is_named && !is_long && moves() => Some(Odds::Likely),
        _ if restarts || (is_serial && !is_long && moves()) => Some(Odds::Unlikely),
        _ if is_long && name.has(Term::Product) => Some(Odds::Unlikely),
        _ if is_long && (is_named || !(name.is_harmless() || column.holds().values)) => {
            Some(Odds::Offered)
        }
        _ => (name.names_systems() || takes_turns(survey, column)).then_some(Odds::Unlikely),
    }
}

/// Whether each value has one end row, as its last.
fn has_one_end_each(survey: &Survey<'_>, column: &Column) -> bool {
    let (labels, ends) = (column.labels(), || {
        survey.rows().filter(|&row| survey.ends()[row])
    });
    if ends().count() != labels.len()
        || labels.len() == survey.table.len()
        || column.values().any(is_missing)
    {
        return false;
    }
    let (times, mut own) = (survey.times(), vec![f64::NAN; labels.len()]);
    ends().for_each(|row| own[labels.ids[row] as usize] = times[row]);
    survey
        .rows()
        .all(|row| times[row] <= own[labels.ids[row] as usize])
}

/// Whether a column under an unknown header has a few names that take turns, as those of a fleet do
/// in a log that is in order of time. Values that follow one another in blocks are phases.
fn takes_turns(survey: &Survey<'_>, column: &Column) -> bool {
    const KNOWN: [Term; 4] = [Term::Countable, Term::Quantity, Term::Result, Term::Fault];
    let (name, table, labels) = (&column.name, survey.table, column.labels());
    let is_known =
        name.is_harmless() || name.names_times() || name.names_use() || name.has_any(&KNOWN);
    // A fleet has an end for each system, and its gaps do not add up across systems.
    let is_one_system = (table.has(Role::Gap) && table.has(Role::Time))
        || survey.ends().iter().filter(|&&is_end| is_end).count() == 1;
    let is_name = |text: &str| {
        (text.parse::<u32>().is_ok() || !is_value(text))
            && text.contains(char::is_alphanumeric)
            && text.split(' ').count() <= 3
            && !(is_missing(text) || Term::Workflow.fits(text) || Term::Descriptive.fits(text))
            && !(text.len() > 1
                && (event::word(text).is_some() || crate::value::period::is_label(text)))
    };
    !(is_known || is_one_system || table.has_counts() || column.claim.is_some())
        && 3 * labels.len() <= 2 * table.len()
        && column.values().all(is_name)
        && !column.values().all(|text| event::flag(text).is_some())
        && !survey.is_in_blocks(&labels.ids)
        && !(column.holds().counts && survey.is_periodic())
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
pub(super) fn series(survey: &Survey<'_>, reading: &mut Reading) -> Series {
    let table = survey.table;
    let splits_periods = reading.grouping.iter().any(|by| by.scope == Scope::Periods);
    let is_known = |column: &&Column| match column.claim {
        Some(_) if !splits_periods => true,
        _ if column.name.describes_failures() || column.name.names_systems() => true,
        claim => {
            claim.is_none()
                && (table.has_counts() || column.name.is_harmless())
                && !column.holds().values
        }
    };
    let parts_rows = |column: &&Column| {
        let labels = column
            .repeating_labels()
            .filter(|labels| 2 * labels.len() <= table.len());
        labels.is_some_and(|own| survey.restarts_with(&own.ids) || survey.is_long_by(&own.ids))
    };
    let applies = !table.holds_gaps && (table.has_counts() || !table.on_calendar);
    let Some(column) = table
        .spare
        .iter()
        .filter(|_| applies)
        .filter(is_known)
        .find(parts_rows)
    else {
        return Series::default();
    };
    let of_failures = column.name.describes_failures();
    if of_failures && column.claim.is_none() && !table.has_counts() && !table.has(Role::System) {
        reading.assume(odds::unused(column, SYSTEM_COLUMN, odds::SYSTEMS, true));
    }
    let ids = column.labels().ids.clone();
    Series { ids, of_failures }
}
