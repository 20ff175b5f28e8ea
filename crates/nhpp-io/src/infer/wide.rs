//! Tables with a column to each system, or a row to each.

use super::Table;
use crate::message::Key;
use crate::profile::{Column, Role};
use crate::remedy::Remedy;
use crate::table::Sheet;
use crate::telling::*;
use crate::value::{is_missing, period};
use crate::vocabulary::Term;
use crate::{Options, Reading, limits};

/// The remedy of listing these columns in an option.
pub(super) fn listing(key: Key, columns: &[&Column], when: &str) -> Remedy {
    let position = |column: &Column| column.positions[0] + 1;
    let name = |column: &&Column| match column.address.contains(',') {
        true => position(column).to_string(),
        false => column.address.clone(),
    };
    let mut names = columns.iter().map(name).collect::<Vec<_>>().join(",");
    let (first, last) = (position(columns[0]), position(columns[columns.len() - 1]));
    if last - first + 1 == columns.len() && names.len() > 40 {
        names = format!("{first}-{last}");
    }
    give(key, [names], when)
}

/// Gives each cell of a wide table a row of its own.
pub(super) fn melt(
    table: &mut Table,
    sheet: &Sheet,
    options: &Options,
    reading: &mut Reading,
) -> Result<()> {
    let by_column = !options.system_columns.is_empty();
    let mut wide = match by_column {
        true => named(table, sheet, &options.system_columns, SYSTEM_COLUMNS)?,
        false => named(table, sheet, &options.time_columns, TIME_COLUMNS)?,
    };
    if wide.is_empty() && !table.has(Role::Time) && !table.has_counts() {
        wide = across(table);
    }
    if wide.is_empty() {
        return Ok(());
    }
    if table.has_counts() || table.has(if by_column { Role::System } else { Role::Time }) {
        let (key, other) = if by_column {
            (SYSTEM_COLUMNS, SYSTEM_COLUMN)
        } else {
            (TIME_COLUMNS, TIME_COLUMN)
        };
        refuse!("{key} gives the systems and their failures; leave out {other} and {COUNT_COLUMN}");
    }
    let positions: Vec<usize> = wide.iter().map(|own| own.positions[0]).collect();
    table
        .spare
        .retain(|own| !positions.contains(&own.positions[0]));
    let is_clock =
        |own: &Column| own.name.names_times() || own.holds_dates() || own.holds().periods;
    let has_clock = table.has(Role::Time) || table.free().any(|own| is_clock(own.1));
    let has_periods = 2 * wide.iter().filter(|own| is_period(own)).count() > wide.len();
    if has_clock && has_periods && (by_column || table.free().any(|own| own.1.holds_periods())) {
        refuse!(
            "the table has periods both down and across, as a warranty chart of the units shipped and their \
             claims does; list the claims with a row for each month"
        );
    }
    let are_counts = if by_column { has_clock } else { has_periods };
    let mut cells = Vec::new();
    for row in 0..table.len() {
        let before = cells.len();
        cells.extend(
            (0..wide.len())
                .map(|at| (row, at))
                .filter(|own| !is_missing(wide[own.1].text(row))),
        );
        // A system without a time never failed.
        cells.extend((!by_column && !are_counts && cells.len() == before).then_some((row, 0)));
        limits::CELL.check((cells.len() * (table.spare.len() + 2)) as u64)?;
    }
    for (at, column) in wide.iter().enumerate().filter(|_| by_column) {
        let mut texts = column
            .texts()
            .skip_while(|text| text.is_empty() || !is_missing(text));
        match (column.holds().is_empty, &column.label) {
            (true, _) if options.end.is_some() && !are_counts => cells.push((0, at)),
            (true, label) => reading.doubt(format!(
                "The column {label} is empty and is left out; if its system ran without a failure, give {END}."
            )),
            (_, label) if !are_counts && texts.any(|text| !is_missing(text)) => reading.doubt(format!(
                "The column {label} has missing values among its times, which are not counted."
            )),
            _ => {}
        }
    }
    if !by_column && !table.has(Role::System) {
        let found = table
            .free()
            .find(|own| own.1.positions[0] < positions[0] && own.1.labels().len() == table.len());
        match found.map(|own| own.0) {
            Some(at) => table.promote(at, Role::System),
            None => table.set(
                Role::System,
                Column::made("row").with_texts(table.lines.iter().map(u32::to_string)),
            ),
        }
    }
    table.select(&cells.iter().map(|cell| cell.0).collect::<Vec<_>>());
    let mut values = wide[0].with_cells(cells.iter().map(|&(row, at)| wide[at].cell(row)));
    let mut headers =
        Column::made("header").with_texts(cells.iter().map(|cell| &wide[cell.1].title));
    values.positions = positions;
    if by_column {
        std::mem::swap(&mut values.positions, &mut headers.positions);
        table.set(Role::System, headers);
        table.spare.retain(|own| are_counts && is_clock(own));
    } else if are_counts {
        table.set(Role::Time, headers);
    }
    table.set(if are_counts { Role::Count } else { Role::Time }, values);
    table.refuse_if_empty()
}

/// The columns that an option lists.
fn named(table: &Table, sheet: &Sheet, lists: &[String], key: Key) -> Result<Vec<Column>> {
    let mut columns: Vec<Column> = Vec::new();
    for list in lists {
        let found = sheet
            .find_all(list)
            .or_else(|item| Ok::<_, crate::Error>(sheet.named(item, Some(key))?.positions))?;
        for at in found {
            let column = table.spare.iter().find(|own| own.positions == [at]);
            match column.filter(|column| columns.iter().all(|own| own.title != column.title)) {
                Some(column) => columns.push(column.clone()),
                None => refuse!(
                    "{key}: {} is named twice, or has another use",
                    sheet.columns[at].label
                ),
            }
        }
    }
    Ok(columns)
}

fn is_period(column: &Column) -> bool {
    period::is_label(&column.name.text)
}

/// The columns of a table with a row to each system: counts under periods, or times that rise from left to
/// right under one header, or under numbered ones such as `Failure 1`.
fn across(table: &Table) -> Vec<Column> {
    let free = || table.free().map(|own| own.1);
    let periods: Vec<Column> = free()
        .filter(|own| is_period(own) && !own.holds().dates)
        .cloned()
        .collect();
    if periods.len() > 2
        && periods
            .iter()
            .all(|own| own.holds().counts || own.holds().is_empty)
    {
        return periods;
    }
    let stem = |own: &Column| {
        own.name
            .key
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .to_owned()
    };
    let is_time = |own: &Column| {
        let name = crate::profile::Name::new(&stem(own));
        own.holds().values
            && (name.names_times() || name.has(Term::Fault) || own.name.has(Term::Fault))
    };
    let mut rest = free().skip_while(|own| own.positions == [0] || !is_time(own));
    let Some(first) = rest.next() else {
        return Vec::new();
    };
    let goes_on = |own: &&Column| {
        own.holds().values && (own.name.text.is_empty() || stem(own) == stem(first))
    };
    let run: Vec<Column> = [first]
        .into_iter()
        .chain(rest.take_while(goes_on))
        .cloned()
        .collect();
    let times: Vec<Vec<f64>> = run
        .iter()
        .filter(|_| run.len() > 2)
        .map(|own| super::survey::moments(own, first, None))
        .collect();
    let rises = |pair: &[Vec<f64>]| {
        pair[0]
            .iter()
            .zip(&pair[1])
            .all(|(left, right)| right.is_nan() || left <= right)
    };
    if times.is_empty() || !times.windows(2).all(rises) {
        return Vec::new();
    }
    run
}
