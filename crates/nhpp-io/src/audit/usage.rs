//! A column that looks like use. Failures that rise by the month can fall by the hour of use.

use super::Survey;
use crate::Reading;
use crate::error::{Result, ask};
use crate::options::key::*;
use crate::remedy::give;
use crate::table::{Column, Role};
use crate::value::number;
use crate::vocabulary::Term;

pub(super) fn ask(survey: &Survey<'_>, reading: &mut Reading) -> Result<()> {
    let table = survey.table;
    let Some(clock) = survey
        .clock()
        .filter(|_| !table.has(Role::Effort) && !table.is_tracker)
    else {
        return Ok(());
    };
    // Whoever names the clock, or writes the documented `time,count`, has chosen it.
    let is_chosen = survey.options.time_column.is_some()
        || clock.name.is(Term::Time)
        || !table.carried.is_empty();
    for (_, column) in table
        .unclaimed()
        .filter(|(_, column)| column.mostly(number::is_number))
    {
        let address = [&column.address];
        let as_clock = give(TIME_COLUMN, address, "if it is the use so far");
        if table.has_counts() && is_use_per_period(survey, column, is_chosen) {
            let effort = give(EFFORT_COLUMN, address, "to count time by it");
            // Whoever names the counts has seen the other numbers, so only a telling name stops them.
            // A level, such as the size of a team, is more often kept for the record.
            let is_faint = !column.name.names_use()
                && (survey.options.count_column.is_some() || survey.holds_a_level(column));
            if is_chosen || is_faint {
                reading.doubt(format!(
                    "{} is not used; if it is how much was tested in each period, give {effort}.",
                    column.label
                ));
                continue;
            }
            let mut remedies = vec![effort];
            remedies.extend(rises_with_time(survey, column).then_some(as_clock));
            remedies.extend(column.name.has(Term::Trials).then(|| {
                give(
                    TRIALS_COLUMN,
                    address,
                    "in a fit, and no other question, for one-shot items",
                )
            }));
            remedies.push(give(
                IGNORE_COLUMN,
                address,
                format!("to count time by {}", clock.label),
            ));
            ask!(
                None,
                remedies,
                "the column {} may tell how much use each period had, which can turn the verdict round",
                column.label
            );
        }
        if table.on_calendar
            && !table.has_counts()
            && !is_chosen
            && column.name.names_use()
            && rises_with_time(survey, column)
        {
            ask!(
                None,
                [
                    as_clock,
                    give(TIME_COLUMN, [&clock.address], "for the calendar")
                ],
                "the numbers in {} rise with the dates in {}, and either could be the clock",
                column.label,
                clock.label
            );
        }
    }
    Ok(())
}

fn is_use_per_period(survey: &Survey<'_>, column: &Column, needs_a_name: bool) -> bool {
    let name = &column.name;
    let mut amounts = survey.moments(column);
    amounts.retain(|amount| !amount.is_nan());
    let least = amounts.iter().copied().fold(f64::INFINITY, f64::min);
    let most = amounts.iter().copied().fold(0.0, f64::max);
    // Even use gives the same answer by either clock.
    if least < 0.0 || most <= least {
        return false;
    }
    if name.names_use() {
        return true;
    }
    // Under an unknown name, use varies widely and outnumbers the failures, which their parts do not.
    let is_known = name.is_harmless()
        || name.names_times()
        || name.names_dates()
        || name.has(Term::Countable)
        || name.has(Term::Identifier)
        || name.key.is_empty();
    let counts = survey
        .table
        .get(Role::Count)
        .map(|counts| survey.moments(counts))
        .unwrap_or_default();
    let is_running_total = survey.steps().all(|(before, row)| {
        amounts
            .get(row)
            .zip(amounts.get(before))
            .map(|(now, then)| now - then)
            == counts.get(row).copied()
    });
    let is_per_system = survey.one_to_a_system(column).is_some();
    !(needs_a_name || is_known || is_running_total || is_per_system || counts.is_empty())
        && most >= 1.5 * least
        && amounts.iter().sum::<f64>() > 2.0 * counts.iter().sum::<f64>()
}

/// Whether a column behaves as an hour meter does: within each system it never falls as time goes on.
fn rises_with_time(survey: &Survey<'_>, column: &Column) -> bool {
    let (times, amounts) = (survey.times(), survey.moments(column));
    let mut rows: Vec<usize> = survey
        .rows()
        .filter(|&row| !amounts[row].is_nan())
        .collect();
    rows.sort_by(|&a, &b| {
        (survey.system(a).cmp(&survey.system(b)))
            .then(times[a].total_cmp(&times[b]))
            .then(amounts[a].total_cmp(&amounts[b]))
    });
    let steps = || {
        rows.windows(2)
            .filter(|pair| survey.system(pair[0]) == survey.system(pair[1]))
            .map(|pair| amounts[pair[1]] - amounts[pair[0]])
    };
    steps().all(|step| step >= 0.0) && steps().filter(|&step| step > 0.0).count() > 2
}
