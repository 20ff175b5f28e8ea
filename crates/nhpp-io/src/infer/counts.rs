//! Columns of counts. Without them, each row would pass for one failure.

use super::{Odds, Survey};
use crate::profile::{Column, Role};
use crate::value::{is_missing, number};
use crate::vocabulary::Term;

pub(super) fn named(survey: &Survey<'_>, column: &Column, role: Role) -> Option<Odds> {
    let (options, rank) = (survey.options, column.name.rank(role)?);
    let is_told = options.count_column.is_some() || options.quantity_column.is_some();
    let is_rival = role == Role::Quantity && survey.table.has_counts();
    // A running total under a looser name than SFRAT's may count something else than the counts do.
    let is_spare = rank > 1 && role == Role::Total && survey.table.has_counts();
    // Outside Rsrat's files, "Fault" beside a time is the fault's code.
    let is_code =
        column.name.key == "fault" && survey.clock().name.key != "time" && !survey.is_periodic();
    let fits = (rank == 0 || column.holds().numbers) && !is_code;
    (fits && !is_told && !is_rival && !is_spare && !survey.table.is_wide())
        .then_some(Odds::Named(rank))
}

/// The number of each failure in its log.
pub(super) fn numbering(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let counts_up = || column.is_numbering() && column.numbers().any(|number| number > 1.0);
    match column.name.rank(Role::Number) {
        _ if survey.table.has_counts() || !column.holds().numbers => None,
        Some(rank) => Some(Odds::Named(rank)),
        None => (column.name.is(Term::Numbered) && counts_up()).then_some(Odds::Sure),
    }
}

/// Whether its header hints at a number of failures. "Comment count" is a number of something else.
pub(super) fn is_hinted(column: &Column) -> bool {
    let name = &column.name;
    let is_amount = name.has_any(&[Term::Count, Term::Quantity]);
    let is_named =
        name.has(Term::Countable) || (is_amount && (name.has(Term::Fault) || name.is_one_word()));
    let is_other = name.has(Term::Upkeep) || name.text.to_lowercase().ends_with("id");
    let is_failed = name.has_any(&[Term::Failures, Term::Failed]);
    let is_known = (name.names_use() && !is_failed) || (name.is_harmless() && !is_amount);
    name.is(Term::Tally) || (is_named && !is_other && !is_known)
}

/// The counts on the rows of failures, if the column has no other use and could change their number.
fn candidate(survey: &Survey<'_>, column: &Column) -> Option<Vec<f64>> {
    let (table, name) = (survey.table, &column.name);
    let is_field = (table.is_tracker() || table.has(Role::Number)) && !is_hinted(column);
    let is_open = column.claim.is_none() && !table.has_counts() && !table.has(Role::Quantity);
    if !is_open
        || is_field
        || !column.holds().counts
        || (table.is_tracker() && table.headers.len() > 5 && !name.has(Term::Quantity))
    {
        return None;
    }
    column
        .glance()
        .all(|text| number::either(text).is_none_or(|own| own.fract() == 0.0))
        .then_some(())?;
    let failures = survey.kept().filter(|&row| !survey.ends()[row]);
    let counts: Vec<f64> = failures
        .filter_map(|row| number::count(column.text(row)))
        .collect();
    let is_per_system = table.has(Role::System) && survey.one_to_a_system(column).is_some();
    let may_fall_by_one = is_hinted(column) && survey.is_periodic() && !name.is(Term::Tally);
    let is_other = (is_per_system && !is_hinted(column))
        || (!may_fall_by_one && is_identifier(survey, column));
    (!is_other && counts.iter().any(|&count| count != 1.0)).then_some(counts)
}

/// Whether a column only tells the rows apart.
fn is_identifier(survey: &Survey<'_>, column: &Column) -> bool {
    let (numbers, times, name) = (survey.moments(column), survey.times(), &column.name);
    let steps = || {
        survey
            .steps()
            .map(|(before, row)| (numbers[row] - numbers[before], times[row] - times[before]))
    };
    // Counts can fall by one a day, but a numbering runs the way that time does, or down the file.
    let follows_time = steps().all(|(number, time)| number * time >= 0.0 && number != 0.0);
    let counts_up = steps().all(|step| step.0 == 1.0)
        || numbers.windows(2).all(|pair| pair[1] - pair[0] == 1.0);
    let counts_down = follows_time && steps().all(|step| step.0 == -1.0);
    let is_distinct = || {
        column
            .repeating_labels()
            .is_none_or(|labels| labels.len() == numbers.len())
    };
    let is_named = (name.has(Term::Identifier) || name.key.is_empty()) && !is_hinted(column);
    (steps().next().is_some() && (counts_up || counts_down))
        || name.text.to_lowercase().ends_with("id")
        || (is_named && (follows_time || (!survey.is_periodic() && is_distinct())))
}

/// Whole numbers beside periods are their counts.
pub(super) fn sign(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let (table, name) = (survey.table, &column.name);
    if column.holds().is_empty && name.rank(Role::Count).is_some() && column.claim.is_none() {
        // A report whose counts are still to be filled in is refused by its first line.
        let is_report = survey.is_periodic() || survey.clock().name.has(Term::Week);
        let is_open = !table.has_counts() && !table.has(Role::Event) && !survey.repeats_times(None);
        return (is_report && is_open).then_some(Odds::Sure);
    }
    let counts = candidate(survey, column).filter(|_| !table.has(Role::Event))?;
    if !survey.is_periodic() {
        let is_alone =
            table.spare.len() == 1 && !table.has(Role::System) && !column.texts().any(is_missing);
        let is_counted = is_hinted(column) && !name.has(Term::Quantity) && table.spare.len() < 3;
        let is_bare = is_alone
            && !column.name.is_known()
            && !table.on_calendar
            && counts.iter().any(|&count| count > 1.0);
        return (is_counted || is_bare).then_some(Odds::Even);
    }
    match (
        is_hinted(column),
        !column.name.is_known(),
        survey.has_a_row_to_a_period(),
    ) {
        (true, _, true) => Some(Odds::Sure),
        // Nobody lists the months only to say that each had one failure.
        (_, true, true) if survey.holds_labels() || survey.clock().name.period().is_some() => {
            Some(Odds::Sure)
        }
        (true, ..) | (_, true, true) => Some(Odds::Likely),
        (_, true, _) => Some(Odds::Unlikely),
        (.., alone) => {
            (alone && !name.names_times() && !name.describes_failures()).then_some(Odds::Unlikely)
        }
    }
}

/// Most rows stand for one failure, and a few for two or three.
pub(super) fn quantity(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let table = survey.table;
    let counts =
        candidate(survey, column).filter(|_| table.has(Role::Event) || !survey.is_periodic())?;
    let ones = counts.iter().filter(|&&count| count == 1.0).count();
    let is_small =
        counts.iter().all(|&count| count <= 20.0) && counts.iter().any(|&count| count > 1.0);
    let is_mostly_one =
        is_small && counts.len() > 3 && 2 * ones >= counts.len() && !counts.is_sorted();
    match is_hinted(column) {
        // In a dated log of repairs, a quantity is as often one of spare parts.
        true if column.name.has(Term::Quantity) && is_small && ones > 0 && !table.on_calendar => {
            Some(Odds::Likely)
        }
        true => Some(Odds::Unlikely),
        false => {
            let is_few = table.spare.len() < 4 && !table.has(Role::Event);
            let is_low = 2 * counts.iter().filter(|&&count| count <= 20.0).count() > counts.len();
            (!column.name.is_known() && (is_mostly_one || (is_few && is_low)))
                .then_some(Odds::Unlikely)
        }
    }
}
