//! The rules by which a column gets a role, and what is done at each degree of certainty.

use super::odds::{Odds, SYSTEMS, unused};
use super::{Survey, Table, bounds, counts, effort, ends, events, systems};
use crate::assumption::{Alternative, Assumption};
use crate::profile::{Column, Role};
use crate::telling::*;
use crate::vocabulary::Term;
use crate::{Options, Reading};

/// A role, what a column in it holds, and the sign that one does.
type Rule = (Role, &'static str, fn(&Survey<'_>, &Column) -> Option<Odds>);

const COUNTS: &str = "counts of failures";
const QUANTITY: &str = "the number of failures on each row";
const EVENTS: &str = "marks that tell failures from ends of observation";
const STARTS: &str = "the time at which observation began";
const KEYS: &str = "the keys of tickets, some of which are listed twice";

/// Roles that a header gives. In each list the order matters, as one role can rule out another.
pub(super) const BY_HEADER: &[Rule] = &[
    (Role::TimeOfDay, "the time of day", time_of_day),
    (Role::Count, COUNTS, |survey, column| {
        counts::named(survey, column, Role::Count)
    }),
    (Role::Total, COUNTS, |survey, column| {
        counts::named(survey, column, Role::Total)
    }),
    (Role::Quantity, QUANTITY, |survey, column| {
        counts::named(survey, column, Role::Quantity)
    }),
    (Role::Number, "the failures' numbers", counts::numbering),
    (Role::Event, EVENTS, events::named),
    (Role::System, SYSTEMS, systems::named),
    (Role::Ticket, KEYS, systems::named_ticket),
    (Role::Start, STARTS, |survey, column| {
        bounds::named(survey, column, Role::Start)
    }),
    (Role::From, STARTS, |survey, column| {
        bounds::named(survey, column, Role::From)
    }),
];

/// Roles that tell which systems were watched, and when.
pub(super) const OF_SYSTEMS: &[Rule] = &[
    (Role::Event, EVENTS, events::worded),
    (Role::System, SYSTEMS, systems::sign),
    (
        Role::Event,
        "the results of tests, of which only some failed",
        events::results,
    ),
    (Role::Event, EVENTS, ends::flag),
    (Role::Start, STARTS, bounds::of_intervals),
    (
        Role::End,
        "the time at which observation ended",
        bounds::named_end,
    ),
];

/// Roles that tell what a row stands for.
pub(super) const OF_ROWS: &[Rule] = &[
    (Role::Count, COUNTS, counts::sign),
    (Role::Quantity, QUANTITY, counts::quantity),
    (Role::Event, EVENTS, ends::sign),
    (
        Role::End,
        "the time at which observation ended",
        bounds::end,
    ),
    (Role::Start, STARTS, bounds::start),
    (Role::Effort, "how much use each period had", effort::sign),
    (
        Role::Time,
        "the use so far, to count time by",
        effort::meter,
    ),
    (Role::Ticket, KEYS, systems::ticket),
];

/// Applies each rule to the columns without a role, and acts on odds that are at least `least`.
pub(super) fn apply(
    rules: &[Rule],
    least: Odds,
    table: &mut Table,
    options: &Options,
    reading: &mut Reading,
) -> Result<()> {
    for &(role, what, sign) in rules {
        if table.has(role) && role != Role::Time {
            continue;
        }
        let survey = Survey::new(table, options);
        let signs = table
            .free()
            .filter_map(|(at, column)| Some((sign(&survey, column)?, at)));
        let mut signs: Vec<(Odds, usize)> = signs.filter(|sign| sign.0 <= least).collect();
        signs.sort();
        let Some(&(odds, best)) = signs.first() else {
            continue;
        };
        signs.retain(|sign| sign.0 == odds);
        let rivals: Vec<&Column> = signs.iter().map(|sign| &table.spare[sign.1]).collect();
        let (label, address) = (&rivals[0].label, [&rivals[0].address]);
        let addresses = rivals.iter().map(|own| &own.address).take(100);
        let key = role.key().unwrap_or(if role == Role::Total {
            COUNT_COLUMN
        } else {
            IGNORE_COLUMN
        });
        let (with, without) = (give(key, address, ""), give(IGNORE_COLUMN, address, ""));
        // Any of several codes for the same systems will do, and so will any key.
        let are_rivals = rivals.len() > 1 && role != Role::Ticket && !survey.are_alike(&rivals);
        match odds {
            Odds::Named(_) if are_rivals => {
                let titles = listed(rivals.iter().map(|own| &own.title), 30);
                ask!(
                    [give(key, addresses, "")],
                    "the columns {titles} could each hold {what}"
                )
            }
            _ if odds == Odds::Even || (odds < Odds::Even && are_rivals && role == Role::Count) => {
                let mut remedies = vec![give(key, addresses, "if it does")];
                remedies.extend(other_roles(&survey, role, &rivals));
                remedies.push(give(IGNORE_COLUMN, address, "if it does not"));
                ask!(None, remedies, "the column {label} may hold {what}")
            }
            Odds::Unlikely | Odds::Offered => {
                reading.assume(unused(rivals[0], key, what, odds == Odds::Unlikely))
            }
            _ => {
                if odds == Odds::Likely {
                    let usual = format!("{label} is taken to hold {what}");
                    reading.assume(Assumption::new(
                        usual,
                        with,
                        [Alternative::new(
                            format!("{label} is something else"),
                            [without],
                        )],
                    ));
                }
                table.promote(best, role);
            }
        }
    }
    Ok(())
}

/// What else a question offers for columns that may have a role.
fn other_roles(survey: &Survey<'_>, role: Role, rivals: &[&Column]) -> Option<crate::Remedy> {
    let (first, address) = (rivals[0], [&rivals[0].address]);
    Some(match role {
        Role::Count if !survey.is_periodic() => give(
            QUANTITY_COLUMN,
            address,
            "if that many came at the row's time",
        ),
        Role::Count
            if rivals.len() > 1 && !survey.table.has(Role::System) && !counts::is_hinted(first) =>
        {
            super::wide::listing(
                SYSTEM_COLUMNS,
                rivals,
                "if each holds the counts of one system",
            )
        }
        Role::Start if survey.one_to_a_system(first).is_some() => give(
            IN_SERVICE_COLUMN,
            address,
            "to count each system's age from it too",
        ),
        Role::Effort if first.name.has(Term::Trials) => give(
            TRIALS_COLUMN,
            address,
            "in a fit, and no other question, for one-shot items",
        ),
        _ => return None,
    })
}

fn time_of_day(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let has_time = |text: &str| text.contains(':') && !text.contains("00:00:00");
    let fits = column.name.is(Term::TimeOfDay) && column.holds().times_of_day;
    let clock = survey.clock();
    (fits && clock.holds().dates && !clock.mostly(has_time)).then_some(Odds::Sure)
}
