//! Tables with a column to each system.

use std::collections::HashSet;

use super::columns::Columns;
use super::names::Role;
use super::roles::Chooser;
use super::{Choice, Table};
use crate::error::{Result, quoted, refuse};
use crate::options::key::*;
use crate::remedy::{Remedy, give};
use crate::source::Row;
use crate::value::{is_missing, period};
use crate::{Options, Reading, limits};

/// The columns that each hold one system's times or counts.
pub(super) struct Wide {
    /// Each column's position and the name of its system.
    pub systems: Vec<(usize, String)>,
    /// What their cells are.
    pub role: Role,
}

/// The remedy that reads these columns as a fleet.
pub(crate) fn as_systems(mut columns: Vec<(usize, String)>, when: &str) -> Remedy {
    columns.sort();
    let is_run = columns.windows(2).all(|pair| pair[1].0 == pair[0].0 + 1);
    let name = |(position, address): &(usize, String)| match address.contains(',') {
        true => (position + 1).to_string(),
        false => address.clone(),
    };
    let names = columns.iter().map(name).collect::<Vec<_>>().join(",");
    let value = match &columns[..] {
        [(first, _), .., (last, _)] if is_run && names.len() > 40 => {
            format!("{}-{}", first + 1, last + 1)
        }
        _ => names,
    };
    give(SYSTEM_COLUMNS, [value], when)
}

impl Columns<'_, '_> {
    /// The columns in a list such as `Rig A,Rig B` or `2-5`.
    fn listed_in(&self, list: &str) -> Result<Vec<usize>> {
        const FLAG: crate::message::Key = SYSTEM_COLUMNS;
        if let Ok(whole) = self.named(list, Some(FLAG)) {
            return Ok(whole);
        }
        let mut found = Vec::new();
        for item in list.split(',') {
            let position = |text: &str| {
                text.trim()
                    .parse()
                    .ok()
                    .filter(|position| (1..=self.names.len()).contains(position))
            };
            let run = item
                .split_once('-')
                .and_then(|(first, last)| position(first).zip(position(last)));
            match (self.named(item, Some(FLAG)), run) {
                (Err(_), Some((first, last))) if first <= last => found.extend(first - 1..last),
                (named, _) => found.extend(named?),
            }
        }
        Ok(found)
    }
}

impl Chooser<'_, '_, '_> {
    /// Sets aside the columns of `--system-columns`. They hold counts if another holds periods.
    pub fn wide(&mut self, options: &Options) -> Result<Option<Wide>> {
        let columns = self.columns;
        let mut systems: Vec<(usize, String)> = Vec::new();
        for list in &options.system_columns {
            for column in columns.listed_in(list)? {
                let name = columns.label(column);
                if self.roles.uses(column) || systems.iter().any(|system| system.1 == name) {
                    refuse!(
                        None,
                        "{SYSTEM_COLUMNS}: {} is named twice, or has another use",
                        quoted(&name)
                    );
                }
                self.ignored[column] = true;
                systems.push((column, name));
            }
        }
        let Some(&(first, _)) = systems.first() else {
            return Ok(None);
        };
        if self.roles.has(Role::System) || self.roles.has_counts() {
            refuse!(
                None,
                "{SYSTEM_COLUMNS} gives the systems and their failures; leave out {SYSTEM_COLUMN} and {COUNT_COLUMN}"
            );
        }
        let is_clock = |column| {
            self.name(column).names_times()
                || columns.holds_dates(column)
                || columns.mostly(column, period::is_label)
        };
        let has_clock = self.roles.has(Role::Time) || self.free().any(is_clock);
        let role = if has_clock { Role::Count } else { Role::Time };
        self.roles.set(role, Some(first));
        Ok(Some(Wide { systems, role }))
    }
}

impl Wide {
    /// Adds a row to the table for each system that has a cell in this row of the file.
    pub fn push(&self, row: &Row<'_>, passed: &[bool], table: &mut Table) -> Result<()> {
        for (position, name) in &self.systems {
            if !is_missing(row.text(*position)) {
                self.push_one(row, *position, name, passed, table)?;
            }
        }
        Ok(())
    }

    fn push_one(
        &self,
        row: &Row<'_>,
        position: usize,
        name: &str,
        passed: &[bool],
        table: &mut Table,
    ) -> Result<()> {
        limits::CELL.check((table.len() * table.columns_mut().count()) as u64)?;
        if let Some(cells) = &mut table.roles[self.role as usize] {
            cells.positions = vec![position];
        }
        let mut names = table.take(Role::System).unwrap_or_default();
        table.push(row, passed)?;
        names.push(name, false);
        table.set(Role::System, names);
        Ok(())
    }

    /// A column may end in `NA`, but one that goes on below it has lost a time.
    pub fn doubt_holes(&self, row: &Row<'_>, ended: &mut HashSet<usize>, reading: &mut Reading) {
        for (position, name) in self.systems.iter().filter(|_| self.role == Role::Time) {
            match row.text(*position) {
                "" => {}
                text if is_missing(text) => drop(ended.insert(*position)),
                _ if ended.remove(position) => reading.doubt(format!(
                    "The column {} has missing values among its times, which are not counted.",
                    quoted(name)
                )),
                _ => {}
            }
        }
    }

    /// An empty column of times is a system that never failed, if `--end` tells for how long.
    pub fn finish(
        &self,
        filled: &Row<'_>,
        options: &Options,
        table: &mut Table,
        reading: &mut Reading,
    ) -> Result<()> {
        let seen: HashSet<String> = table
            .get(Role::System)
            .iter()
            .flat_map(|names| names.values())
            .map(str::to_owned)
            .collect();
        let lent = self
            .systems
            .iter()
            .find(|system| !is_missing(filled.text(system.0)));
        for (_, name) in self
            .systems
            .iter()
            .filter(|system| !seen.contains(&system.1))
        {
            match lent.filter(|_| options.end.is_some() && self.role == Role::Time) {
                Some(&(position, _)) => {
                    self.push_one(filled, position, name, &vec![true; table.filters.len()], table)?;
                    table.choose(table.len() - 1, Choice::Placeholder);
                }
                None => reading.doubt(format!("The column {} is empty and is left out; if its system ran without a failure, give \
                     {END}.", quoted(name))),
            }
        }
        Ok(())
    }
}
