//! A file's rows of data, column by column, before any column has a role.

use std::sync::Arc;

use crate::message::Key;
use crate::profile::{Column, Name};
use crate::quote::QUOTED_CHARS;
use crate::source::{Flaw, LIST_SEPARATOR};
use crate::telling::*;

#[derive(Debug, Default)]
pub(crate) struct Sheet {
    /// The place of each row in the file.
    pub lines: Arc<Vec<u32>>,
    /// Every column. One that is only free text, and that no option names, has no cells.
    pub columns: Vec<Column>,
    /// Whether each column has anything in its first rows.
    pub is_filled: Vec<bool>,
    /// The rows that are labelled as totals and yet have data below them, each with the label's column.
    pub stray_totals: Vec<(usize, usize)>,
    /// The numbers of rows that notes such as "Showing 60 of 240 issues" say are shown.
    pub shown: Vec<usize>,
    /// The columns of a workbook whose cells are not what a spreadsheet would show.
    pub flaws: Vec<(usize, Flaw)>,
    /// It is of a workbook that numbers its days from 1904.
    pub from_1904: bool,
}

impl Sheet {
    /// A sheet without rows.
    pub fn headed(names: Vec<Name>) -> Self {
        let mut uses = std::collections::HashMap::<_, usize>::new();
        for name in &names {
            *uses.entry(name.folded()).or_default() += 1;
        }
        let column = |(index, name): (usize, Name)| {
            let is_enough = uses[&name.folded()] == 1
                && (1..=QUOTED_CHARS / 2).contains(&name.text.chars().count())
                && !(name.text).contains(|c: char| c == '=' || c == '"' || c.is_control());
            let position = (index + 1).to_string();
            let title = match name.text.as_str() {
                "" => format!("column {position}"),
                text => text.to_owned(),
            };
            let address = if is_enough { title.clone() } else { position };
            Column::headed(name, title, address, vec![index])
        };
        Self {
            columns: names.into_iter().enumerate().map(column).collect(),
            ..Self::default()
        }
    }

    /// The positions that the user means by a header or a position from 1.
    pub fn find(&self, wanted: &str) -> Vec<usize> {
        let all = 0..self.columns.len();
        let matching = |test: fn(&Name, &str) -> bool| -> Vec<usize> {
            let fits = |&column: &usize| test(&self.columns[column].name, wanted);
            all.clone().filter(fits).collect()
        };
        let position = wanted.trim().parse::<usize>().ok();
        let position = position.and_then(|position| position.checked_sub(1));
        let by_position = Vec::from_iter(position.filter(|index| all.contains(index)));
        let ways = [matching(Name::answers_to), matching(Name::has_part)];
        (ways.into_iter().find(|found| !found.is_empty())).unwrap_or(by_position)
    }

    /// The same for a list such as `Rig A,Rig B` or `2-5`. An item that means none is the error.
    pub fn find_all<'l>(&self, list: &'l str) -> std::result::Result<Vec<usize>, &'l str> {
        let item = |item: &'l str| {
            let position = |text: &str| text.trim().parse::<usize>().ok();
            let run = item.split_once('-');
            match (
                self.find(item),
                run.map(|run| (position(run.0), position(run.1))),
            ) {
                (found, _) if !found.is_empty() => Ok(found),
                (_, Some((Some(first @ 1..), Some(last))))
                    if first <= last && last <= self.columns.len() =>
                {
                    Ok((first - 1..last).collect())
                }
                _ => Err(item),
            }
        };
        item(list).or_else(|_| {
            Ok(list
                .split(',')
                .map(item)
                .collect::<std::result::Result<Vec<_>, _>>()?
                .concat())
        })
    }

    /// The column that an option names. Several of one name make one, whose cells are lists.
    pub fn named(&self, wanted: &str, key: Option<Key>) -> Result<Column> {
        let found = self.find(wanted);
        let (titles, wanted) = (self.columns.iter().map(|own| &own.title), quoted(wanted));
        let about = key.map_or(String::new(), |key| format!("{key}: "));
        match (&found[..], key.filter(|key| key.name != "where")) {
            ([], Some(key)) => {
                let addresses = self.columns.iter().take(100).map(|own| &own.address);
                refuse!(
                    [give(key, addresses, "")],
                    "{about}there is no column {wanted}"
                )
            }
            ([], None) => {
                let titles = listed(titles, 30);
                refuse!("{about}there is no column {wanted}; the columns are {titles}")
            }
            (&[only], _) => Ok(self.columns[only].clone()),
            (&[first, ..], _) => {
                let list = |row| {
                    let cells = found.iter().map(|&at| self.columns[at].text(row));
                    let cells: Vec<&str> = cells.filter(|text| !text.is_empty()).collect();
                    cells.join(&LIST_SEPARATOR.to_string())
                };
                let mut column = self.columns[first].with_texts((0..self.lines.len()).map(list));
                column.positions = found;
                Ok(column)
            }
        }
    }
}
