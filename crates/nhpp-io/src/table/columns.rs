//! The columns of a table, as its header and first rows show them.

use super::{Column, Name};
use crate::error::{QUOTED_CHARS, Result, listed, quoted, refuse};
use crate::options::key::*;
use crate::remedy::give;
use crate::source::Row;
use crate::value::date::{self, Order, Written};
use crate::value::{is_missing, number};

/// No smaller number is a date. As a spreadsheet's day number, this one is in 1954.
pub(super) const LEAST_STAMP: f64 = 20_000.0;

/// The header and the first rows below it.
pub(super) struct Columns<'s, 'a> {
    pub names: Vec<Name>,
    pub body: &'s [Row<'a>],
}

impl Columns<'_, '_> {
    pub fn label(&self, column: usize) -> String {
        match self.names[column].text.as_str() {
            "" => format!("column {}", column + 1),
            text => text.to_owned(),
        }
    }

    /// What an option must say to mean this column: its header if that is enough, or its position.
    pub fn address(&self, column: usize) -> String {
        let header = &self.names[column].text;
        let is_plain = !header.contains(|c: char| c == '=' || c == '"' || c.is_control());
        let is_short = header.chars().count() <= QUOTED_CHARS / 2;
        if is_plain && is_short && self.matching(|name| name.answers_to(header)) == [column] {
            header.clone()
        } else {
            (column + 1).to_string()
        }
    }

    /// The addresses of the first few of some columns.
    pub fn addresses(&self, columns: impl IntoIterator<Item = usize>) -> Vec<String> {
        let first = columns.into_iter().take(100);
        first.map(|column| self.address(column)).collect()
    }

    pub fn list(&self, columns: impl IntoIterator<Item = usize>) -> String {
        listed(columns.into_iter().map(|column| self.label(column)), 30)
    }

    fn matching(&self, wanted: impl Fn(&Name) -> bool) -> Vec<usize> {
        (0..self.names.len())
            .filter(|&column| wanted(&self.names[column]))
            .collect()
    }

    /// The columns that the user means by a name or a position; there is at least one.
    pub fn named(&self, wanted: &str, flag: Option<crate::message::Key>) -> Result<Vec<usize>> {
        let mut found = self.matching(|name| name.answers_to(wanted));
        if found.is_empty() {
            found = self.matching(|name| name.has_part(wanted));
        }
        match wanted.trim().parse::<usize>() {
            _ if !found.is_empty() => Ok(found),
            Ok(position) if (1..=self.names.len()).contains(&position) => Ok(vec![position - 1]),
            _ if flag.is_none_or(|flag| flag == WHERE) => refuse!(
                None,
                "{}there is no column {}; the columns are {}",
                flag.map_or(String::new(), |flag| format!("{flag}: ")),
                quoted(wanted),
                self.list(0..self.names.len())
            ),
            _ => refuse!(
                None,
                [give(
                    flag.unwrap_or(WHERE),
                    self.addresses(0..self.names.len()),
                    ""
                )],
                "{}: there is no column {}",
                flag.unwrap_or(WHERE),
                quoted(wanted)
            ),
        }
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.body
            .iter()
            .map(move |row| row.text(column))
            .filter(|text| !is_missing(text))
    }

    /// Whether at least half of a column's first filled cells pass a test.
    pub fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        mostly(self.cells(column), test)
    }

    /// A column of the table, still without cells, for what stands at these positions.
    pub fn empty(&self, positions: &[usize]) -> Column {
        let first = positions[0];
        Column::headed(
            self.names[first].clone(),
            self.label(first),
            self.address(first),
            positions.to_vec(),
        )
    }

    /// Whether a column holds dates: as text or, if its name agrees, as stamps or day numbers.
    pub fn holds_dates(&self, column: usize) -> bool {
        let is_stamp = |text: &str| number::either(text) >= Some(LEAST_STAMP);
        self.mostly(column, date::is_date)
            || (self.names[column].names_dates() && self.mostly(column, is_stamp))
    }

    fn numbers(&self, column: usize) -> impl Iterator<Item = f64> {
        self.cells(column).filter_map(number::either)
    }

    /// Whether a column numbers its rows, upwards or downwards.
    pub fn is_numbering(&self, column: usize) -> bool {
        let numbers: Vec<f64> = self.numbers(column).collect();
        let steps_by = |step: f64| numbers.windows(2).all(|pair| pair[1] - pair[0] == step);
        numbers.len() > 1 && (steps_by(1.0) || steps_by(-1.0))
    }

    /// Whether a column is the row names of R or the index of pandas: the first one, without a
    /// header of the user's, and holding whole numbers that rise.
    pub fn is_row_names(&self, column: usize) -> bool {
        let name = &self.names[column];
        let is_whole =
            |text: &str| number::either(text).is_some_and(|n| n >= 0.0 && n.fract() == 0.0);
        column == 0
            && ["", "x", "1", "unnamed0"].contains(&name.key.as_str())
            && self.names[1..].iter().any(|other| !other.text.is_empty())
            && self.cells(0).all(is_whole)
            && if name.text.is_empty() {
                self.numbers(0).is_sorted_by(|a, b| a < b)
            } else {
                name.text != "x" && self.is_numbering(0)
            }
    }
}

/// Whether at least half of some cells pass a test.
pub(super) fn mostly<'t>(
    cells: impl Iterator<Item = &'t str>,
    test: impl Fn(&str) -> bool,
) -> bool {
    let (filled, passed) = cells.fold((0, 0), |(n, k), text| (n + 1, k + usize::from(test(text))));
    filled > 0 && 2 * passed >= filled
}

/// A date as a number of days, for comparison with others.
pub(crate) fn day_number(text: &str, order: Order) -> Option<f64> {
    let civil = Written::scan(text)?.read(order)?.civil;
    Some(civil.duration_since(Default::default()).as_secs_f64() / 86_400.0)
}
