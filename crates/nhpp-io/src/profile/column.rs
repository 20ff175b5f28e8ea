//! The cells of one column, and its profile.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use super::Name;
use crate::Decimal;
use crate::quote::quoted;
use crate::value::{date, event, folded, is_missing, number, period};
use crate::vocabulary::Term;

/// No smaller number is a date. As a spreadsheet's day number, this one is in 1954.
const LEAST_STAMP: f64 = 20_000.0;

/// A column of a table. A clone shares its cells.
#[derive(Debug, Clone, Default)]
pub(crate) struct Column {
    pub name: Name,
    /// Its header, or `column N` if it has none.
    pub title: String,
    /// The same for messages, quoted.
    pub label: String,
    /// What an option must say to mean it.
    pub address: String,
    /// Where it stands in the file. It may be made of several columns, or of none.
    pub positions: Vec<usize>,
    /// What the user has said of it, if it has no role.
    pub claim: Option<Claim>,
    pub cells: Arc<Cells>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Claim {
    /// A filter keeps some of its values.
    Kept,
    /// A filter drops some of its values, which says nothing of the others.
    Filtered,
    /// It is carried, or splits the log into groups.
    Carried,
    Ignored,
}

/// Cells packed into one string, with what has been learnt of them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Cells {
    text: String,
    ends: Vec<u32>,
    /// Whether the file stores each as a number, as far as the last that it does.
    typed: Vec<bool>,
    repeats: OnceLock<bool>,
    labels: OnceLock<Labels>,
    profile: OnceLock<Profile>,
}

/// What at least half of a column's first 200 filled cells are.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Profile {
    pub is_empty: bool,
    pub dates: bool,
    pub times_of_day: bool,
    /// Labels such as `Week 3`, `Jan-24` or `0-100`.
    pub periods: bool,
    pub numbers: bool,
    /// Numbers that could count failures.
    pub counts: bool,
    /// Numbers large enough to be dates.
    pub stamps: bool,
    /// Numbers or dates.
    pub values: bool,
}

/// A column's different values, in any letter case, numbered in the order in which they first occur.
#[derive(Debug, Clone, Default)]
pub(crate) struct Labels {
    /// The number of each row's value.
    pub ids: Vec<u32>,
    /// The first row of each value.
    pub firsts: Vec<u32>,
    /// The first row that spells a value in a second way.
    pub respelt: Option<usize>,
}

impl Labels {
    fn of(column: &Column, fold: fn(&str) -> String) -> Self {
        let (mut spellings, mut values) = (HashMap::new(), HashMap::new());
        let mut labels = Self::default();
        for (row, text) in column.texts().enumerate() {
            let id = *spellings.entry(text).or_insert_with(|| {
                let next = values.len() as u32;
                let id = *values.entry(fold(text)).or_insert(next);
                match id == next {
                    true => labels.firsts.push(row as u32),
                    false => labels.respelt = labels.respelt.or(Some(row)),
                }
                id
            });
            labels.ids.push(id);
        }
        labels
    }

    pub fn len(&self) -> usize {
        self.firsts.len()
    }
}

impl Cells {
    pub fn push(&mut self, text: &str, typed: bool) {
        if typed {
            self.typed.resize(self.ends.len(), false);
            self.typed.push(true);
        }
        self.text.push_str(text);
        self.ends.push(self.text.len() as u32);
    }
}

impl Column {
    pub fn headed(name: Name, title: String, address: String, positions: Vec<usize>) -> Self {
        Self {
            name,
            label: quoted(&title),
            title,
            address,
            positions,
            ..Self::default()
        }
    }

    /// A column that the file does not have as such.
    pub fn made(header: &str) -> Self {
        Self::headed(Name::new(header), header.into(), header.into(), Vec::new())
    }

    /// A column with the same header and other cells, each with whether it is stored as a number.
    pub fn with_cells<S: AsRef<str>>(&self, cells: impl IntoIterator<Item = (S, bool)>) -> Self {
        let (mut column, mut packed) = (self.clone(), Cells::default());
        for (text, typed) in cells {
            packed.push(text.as_ref(), typed);
        }
        column.cells = Arc::new(packed);
        column
    }

    pub fn with_texts<S: AsRef<str>>(&self, texts: impl IntoIterator<Item = S>) -> Self {
        self.with_cells(texts.into_iter().map(|text| (text, false)))
    }

    /// A column of the cells in these rows.
    pub fn select(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        self.with_cells(rows.into_iter().map(|row| self.cell(row)))
    }

    /// The same column, with labels that differ in letter case told apart.
    pub fn case_sensitive(&self) -> Self {
        let column = self.select(0..self.len());
        (column.cells.labels).get_or_init(|| Labels::of(self, str::to_owned));
        column
    }

    pub fn len(&self) -> usize {
        self.cells.ends.len()
    }

    pub fn text(&self, row: usize) -> &str {
        let Cells { text, ends, .. } = &*self.cells;
        let start = row.checked_sub(1).map_or(0, |before| ends[before]);
        &text[start as usize..ends[row] as usize]
    }

    pub fn is_typed(&self, row: usize) -> bool {
        self.cells.typed.get(row) == Some(&true)
    }

    pub fn cell(&self, row: usize) -> (&str, bool) {
        (self.text(row), self.is_typed(row))
    }

    /// A cell's number. One that the file stores as a number has a decimal point in any locale.
    pub fn number(&self, row: usize, mark: Decimal) -> Option<f64> {
        number::parse(
            self.text(row),
            if self.is_typed(row) {
                Decimal::Point
            } else {
                mark
            },
        )
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|row| self.text(row))
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.texts().filter(|text| !is_missing(text))
    }

    /// The first filled cells, by which the whole column is judged.
    pub fn glance(&self) -> impl Iterator<Item = &str> + Clone {
        self.filled().take(200)
    }

    /// Whether at least half of those pass a test.
    pub fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        let count = |(all, passed), text| (all + 1, passed + usize::from(test(text)));
        let (all, passed) = self.glance().fold((0, 0), count);
        all > 0 && 2 * passed >= all
    }

    pub fn holds(&self) -> Profile {
        // A plus sign after an age marks an end.
        let is_number = |text: &str| number::is_number(text.strip_suffix('+').unwrap_or(text));
        *self.cells.profile.get_or_init(|| Profile {
            is_empty: self.filled().next().is_none(),
            dates: self.mostly(date::is_date),
            times_of_day: self.mostly(date::is_time_of_day),
            periods: self.mostly(period::is_label),
            numbers: self.mostly(is_number),
            counts: self.mostly(|text| number::count(text).is_some()),
            stamps: self.mostly(|text| number::either(text) >= Some(LEAST_STAMP)),
            values: self.mostly(|text| is_number(text) || date::is_date(text)),
        })
    }

    /// Whether it holds dates: as text or, if its name agrees, as stamps or day numbers.
    pub fn holds_dates(&self) -> bool {
        self.holds().dates || (self.holds().stamps && self.name.names_dates())
    }

    /// Whether it holds periods: as labels or, if its name agrees, as numbers.
    pub fn holds_periods(&self) -> bool {
        let kind = self.name.period();
        self.holds().periods
            || (kind.is_some() && self.mostly(|text| period::Label::read(text, kind).is_some()))
    }

    /// Whether several cells, and all, are words such as the days of the week, which cannot be times.
    pub fn holds_only_words(&self) -> bool {
        let is_word = |text: &str| !text.contains(char::is_numeric) && !period::is_label(text);
        self.glance().nth(1).is_some() && self.glance().all(is_word)
    }

    /// Its first numbers.
    pub fn numbers(&self) -> impl Iterator<Item = f64> + Clone {
        self.glance().filter_map(number::either)
    }

    /// Whether it numbers its rows, upwards or downwards.
    pub fn is_numbering(&self) -> bool {
        let steps = || self.numbers().zip(self.numbers().skip(1));
        let steps_by = |step: f64| steps().all(|(before, next)| next - before == step);
        steps().next().is_some() && (steps_by(1.0) || steps_by(-1.0))
    }

    pub fn labels(&self) -> &Labels {
        (self.cells.labels).get_or_init(|| Labels::of(self, folded))
    }

    /// Its labels, unless it is long and plainly a column of keys, times or free text.
    pub fn repeating_labels(&self) -> Option<&Labels> {
        const GLANCE: usize = 20_000;
        let repeats = || {
            let seen: HashSet<&str> = self.texts().take(GLANCE).collect();
            100 * seen.len() < 99 * GLANCE
        };
        (self.len() <= GLANCE || *self.cells.repeats.get_or_init(repeats)).then(|| self.labels())
    }

    /// The text of each label.
    pub fn values(&self) -> impl Iterator<Item = &str> + Clone {
        let firsts = self.labels().firsts.iter();
        firsts.map(|&row| self.text(row as usize))
    }

    pub fn value(&self, id: u32) -> &str {
        self.text(self.labels().firsts[id as usize] as usize)
    }

    /// Whether one of its cells says yes or no. psql writes `t` and `f`, but only the header tells
    /// those from "terminated" and "failed".
    pub fn flag(&self, text: &str) -> Option<bool> {
        const FLAGS: [Term; 3] = [Term::FailureFlag, Term::SuccessFlag, Term::Censored];
        let is_boolean = matches!(text, "t" | "f")
            && FLAGS.iter().any(|&term| self.name.is(term))
            && self.values().any(|text| text == "t");
        is_boolean
            .then_some(text == "t")
            .or_else(|| event::flag(text))
    }

    /// The column with each blank taken from the row above, if it names each of several blocks on
    /// the block's first row only, as merged cells do.
    pub fn filled_down(&self) -> Option<Self> {
        let named = self.texts().filter(|text| !text.is_empty()).count();
        let is_merged = named > 1
            && named < self.len()
            && !self.text(0).is_empty()
            && self.labels().len() == named + 1;
        let above = |last: &mut usize, row| {
            *last = if self.text(row).is_empty() {
                *last
            } else {
                row
            };
            Some(*last)
        };
        is_merged.then(|| self.select((0..self.len()).scan(0, above)))
    }
}
