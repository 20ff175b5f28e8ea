//! From rows of cells to columns, with the roles that the options and the headers give them.

mod clutter;
mod column;
mod columns;
mod data;
mod events;
mod filter;
mod header;
mod names;
mod preview;
mod reshape;
mod roles;
mod sieve;
mod times;
mod unnamed;
mod wide;

use std::ops::ControlFlow;

pub(crate) use crate::message::FILTERED;
pub(crate) use column::{Claim, Column};
pub(crate) use columns::day_number;
pub(crate) use data::{BLANK, Choice, Table};
pub(crate) use filter::parts;
pub(crate) use header::holds_a_log;
pub(crate) use names::{Name, Role, folded};
pub use preview::Preview;
pub(crate) use wide::as_systems;

use crate::error::{Result, refuse};
use crate::source::delimited::Split;
use crate::source::{Row, Rows, Source};
use crate::vocabulary::Term;
use crate::{Format, Options, Reading, limits};
use columns::Columns;
use filter::Filters;
use roles::Plan;
use sieve::Sieve;

pub(crate) fn extract(
    source: &Source<'_>,
    options: &Options,
    reading: &mut Reading,
) -> Result<Table> {
    let rows = rows(source, options, reading)?;
    let mut sample = rows.sample();
    let found = header::settle(&mut sample, options, reading)?;
    let (header, body) = match found {
        Some(index) => (Some(&sample[index]), &sample[index + 1..]),
        None => (None, &sample[..]),
    };
    let units = body
        .first()
        .filter(|row| header.is_some() && !reading.format.is_records() && clutter::is_units(row))
        .filter(|row| {
            !body
                .get(1)
                .is_some_and(|next| clutter::is_like_data(row, next))
        });
    let body = &body[usize::from(units.is_some())..];
    let body: Vec<Row<'_>> = body
        .iter()
        .filter(|row| !clutter::is_frame(row))
        .cloned()
        .collect();
    let body = &body[..];
    if body.is_empty() {
        rows.visit(|_| Ok(ControlFlow::Continue(())))?;
        match header {
            Some(_) => refuse!(
                None,
                "there is a header and no data; add a row for each failure"
            ),
            None => refuse!(
                None,
                "the file is empty; it needs a row for each failure, or for each interval"
            ),
        }
    }
    let columns = Columns {
        names: names(header, units, body, reading.format),
        body,
    };
    let plan = columns.assign(options, reading)?;
    let filters = Filters::new(options, &columns)?;
    let mut table = describe(&columns, &plan, &filters, options, reading);
    table.from_1904 = matches!(source, Source::Grid(grid) if grid.from_1904);
    let ignored = columns.ignored(options)?;
    let is_pull_request = |&column: &usize| {
        Term::PullRequest.begins(&columns.names[column].text)
            && !ignored[column]
            && !filters.uses(column)
    };
    let has_issues_keys = columns
        .names
        .iter()
        .any(|name| ["created_at", "createdAt", "pull_request.url"].contains(&&*name.text));
    let mut sieve = Sieve {
        header,
        units: units.map(|row| row.line),
        width: columns.names.len(),
        pull_requests: (0..columns.names.len())
            .filter(|_| has_issues_keys)
            .filter(is_pull_request)
            .collect(),
        ignored,
        plan,
        filters,
        table,
        ended: Default::default(),
        first: None,
        tail: Vec::new(),
        reading,
    };
    rows.visit(|row| sieve.take(row).map(ControlFlow::Continue))?;
    let mut table = sieve.finish(options)?;
    table.fill_in_names(reading);
    table.flatten_outline(reading);
    table.strip_week_words();
    table.split_ranges();
    Ok(table)
}

/// The rows of a source, once its delimiter is found.
fn rows<'a>(source: &'a Source<'_>, options: &Options, reading: &mut Reading) -> Result<Rows<'a>> {
    Ok(match source {
        Source::Grid(grid) => Rows::Grid(grid),
        Source::Text(text) => {
            let split = header::split(text, options)?;
            if let Split::At(mark) = split {
                reading.delimiter = Some(mark.into());
            }
            Rows::Text(text, split)
        }
    })
}

fn names(
    header: Option<&Row<'_>>,
    units: Option<&Row<'_>>,
    body: &[Row<'_>],
    format: Format,
) -> Vec<Name> {
    let widest = body.iter().map(|row| row.width).max().unwrap_or_default();
    let width = match header {
        Some(header) if format == Format::Text => header.width,
        _ => widest.max(header.map_or(0, |header| header.width)),
    };
    let name = |column| {
        let mut name = Name::new(header.map_or("", |header| header.text(column)));
        name.unit = units
            .and_then(|units| clutter::unit(units, column))
            .or(name.unit);
        name
    };
    (0..width.min(limits::COLUMNS as usize)).map(name).collect()
}

/// Records the use of each column, and returns a table without rows.
fn describe(
    columns: &Columns<'_, '_>,
    plan: &Plan,
    filters: &Filters,
    options: &Options,
    reading: &mut Reading,
) -> Table {
    let mut table = Table {
        on_calendar: plan.on_calendar,
        is_tracker: plan.is_tracker,
        ..Table::default()
    };
    for role in Role::ALL {
        let Some(index) = plan.roles.get(role) else {
            continue;
        };
        table.set(role, columns.empty(&[index]));
        match plan.wide.as_ref().filter(|wide| wide.role == role) {
            Some(wide) => wide
                .systems
                .iter()
                .for_each(|system| reading.uses(&system.1, "system")),
            None => reading.uses(&columns.label(index), role.label()),
        }
    }
    table.holds_gaps = options
        .gaps
        .unwrap_or(!table.has(Role::Time) || table.is_rsrat());
    table.filters = filters
        .columns()
        .map(|own| (columns.empty(own), Vec::new()))
        .collect();
    table.carried = plan
        .carried
        .iter()
        .map(|(wanted, own)| (wanted.clone(), columns.empty(own)))
        .collect();
    table.group = plan.group.as_ref().map(|own| columns.empty(own));

    let is_wide = |index| {
        plan.wide
            .iter()
            .flat_map(|wide| &wide.systems)
            .any(|system| system.0 == index)
    };
    for index in
        (0..columns.names.len()).filter(|&index| !plan.roles.uses(index) && !is_wide(index))
    {
        let is_carried = plan
            .carried
            .iter()
            .any(|carried| carried.1.contains(&index));
        let is_group = plan.group.as_ref().is_some_and(|own| own.contains(&index));
        let used = [
            (filters.uses(index), "filter"),
            (is_group, "group"),
            (is_carried, "carried"),
        ];
        match used.into_iter().find(|used| used.0) {
            Some((_, role)) => reading.uses(&columns.label(index), role),
            None if columns.body.iter().any(|row| row.cell(index).is_some()) => {
                reading.unused_columns.push(columns.label(index))
            }
            None => {}
        }
        if plan.wide.is_none()
            && is_worth_a_look(&columns.names[index], columns.names.len(), &table)
        {
            let mut column = columns.empty(&[index]);
            column.claim = match () {
                _ if plan.ignored[index] => Some(Claim::Ignored),
                _ if is_carried || is_group => Some(Claim::Carried),
                _ => filters.claim(index),
            };
            table.spare.push(column);
        }
    }
    table
}

/// Whether to keep a column without a role, so that its content can be looked at. A wide export
/// would take many times the memory, so there only the columns with a telling name are kept.
fn is_worth_a_look(name: &Name, width: usize, table: &Table) -> bool {
    const TELLING: [Term; 6] = [
        Term::Result,
        Term::Kind,
        Term::Quantity,
        Term::MaybeTicket,
        Term::MaybeStart,
        Term::EndFlag,
    ];
    let room = if table.is_tracker && width > 6 { 0 } else { 64 };
    let is_telling = || name.names_systems() || TELLING.iter().any(|&term| name.has(term));
    table.spare.len() < room || (table.spare.len() < room + 32 && is_telling())
}
