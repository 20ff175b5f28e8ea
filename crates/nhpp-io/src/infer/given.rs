//! What the options say of the columns.

use super::{Table, filter};
use crate::options::{FILTERED, PULL_REQUEST};
use crate::profile::{Claim, Column, Role};
use crate::table::Sheet;
use crate::telling::*;
use crate::value::{event, is_missing};
use crate::vocabulary::Term;
use crate::{Options, Reading};

/// The sheet as a table, in which only the options have given roles.
pub(super) fn table(sheet: &Sheet, options: &Options, reading: &mut Reading) -> Result<Table> {
    let has_cells = |column: &&Column| column.len() == sheet.lines.len();
    let mut table = Table {
        lines: sheet.lines.clone(),
        spare: sheet.columns.iter().filter(has_cells).cloned().collect(),
        headers: sheet.columns.iter().map(|own| own.name.clone()).collect(),
        from_1904: sheet.from_1904,
        is_json: reading.format == crate::Format::Json,
        ..Table::default()
    };
    let mut claims = Vec::new();
    for (column, passed, keeps) in filter::tests(sheet, options, reading)? {
        claims.push((
            column.clone(),
            if keeps { Claim::Kept } else { Claim::Filtered },
        ));
        table.filters.push((column, passed));
    }
    claims.sort_by_key(|claim| claim.1 == Claim::Kept);
    for (wanted, is_required) in &options.carried {
        if *is_required || !sheet.find(wanted).is_empty() {
            table
                .carried
                .push((wanted.clone(), sheet.named(wanted, None)?));
        }
    }
    let group = options.group_column.as_ref();
    table.group = group.map(|wanted| sheet.named(wanted, None)).transpose()?;
    let carried = table.carried.iter().map(|own| &own.1).chain(&table.group);
    claims.extend(carried.map(|column| (column.clone(), Claim::Carried)));
    for wanted in &options.ignore_column {
        claims.push((sheet.named(wanted, Some(IGNORE_COLUMN))?, Claim::Ignored));
    }
    for column in &mut table.spare {
        let own = claims
            .iter()
            .rfind(|claim| claim.0.positions.contains(&column.positions[0]));
        column.claim = own.map(|claim| claim.1);
    }
    roles(&mut table, sheet, options)?;
    drop_other_rows(&mut table, sheet, reading)?;
    Ok(table)
}

fn roles(table: &mut Table, sheet: &Sheet, options: &Options) -> Result<()> {
    let settings = options.settings();
    for (role, key) in Role::ALL
        .iter()
        .filter_map(|&role| Some((role, role.key()?)))
    {
        let Some((_, wanted)) = settings.iter().find(|setting| setting.0 == key.name) else {
            continue;
        };
        let (column, wanted) = (sheet.named(wanted, Some(key))?, quoted(wanted));
        if column.positions.len() > 1 {
            refuse!(
                "{key}: several columns are called {wanted}; give the position of one, counted from 1"
            );
        }
        let Some(at) = table
            .spare
            .iter()
            .position(|own| own.positions == column.positions)
        else {
            refuse!("{key}: the column {wanted} already has another use; name another");
        };
        let sibling = match role {
            Role::Time => Role::Gap,
            Role::Count => Role::Total,
            other => other,
        };
        table.promote(
            at,
            if column.name.rank(sibling).is_some() {
                sibling
            } else {
                role
            },
        );
    }
    Ok(())
}

/// Drops GitHub's pull requests, and the totals among the data that a filter is there to leave out.
fn drop_other_rows(table: &mut Table, sheet: &Sheet, reading: &mut Reading) -> Result<()> {
    if !sheet.stray_totals.is_empty() {
        let mut keep = vec![true; table.len()];
        for &(row, at) in &sheet.stray_totals {
            keep[row] = false;
            if table.filters.iter().all(|filter| filter.1[row]) {
                let own = sheet.columns.get(at).filter(|own| own.len() > row);
                let label = own.map_or("Total", |own| own.text(row));
                refuse!(
                    reading.place(table.lines[row]),
                    [give(
                        WHERE,
                        [format!("{}!={label}", at + 1)],
                        "to leave it out"
                    )],
                    "this row is labelled {} but stands among the data; remove it",
                    quoted(label)
                );
            }
        }
        table.retain(&keep, FILTERED, reading);
    }
    let is_githubs = |text: &str| ["created_at", "createdAt", "pull_request.url"].contains(&text);
    let flags = table
        .unclaimed()
        .filter(|own| Term::PullRequest.begins(&own.1.name.text));
    let flags: Vec<&Column> = flags.map(|own| own.1).collect();
    if !flags.is_empty() && table.headers.iter().any(|name| is_githubs(&name.text)) {
        let is_unset = |text: &str| is_missing(text) || event::flag(text) == Some(false);
        let is_issue = |row| flags.iter().all(|flag| is_unset(flag.text(row)));
        let keep: Vec<bool> = (0..table.len()).map(is_issue).collect();
        table.retain(&keep, PULL_REQUEST, reading);
    }
    table.refuse_if_empty()
}
