//! The rows of data, column by column and still as text.

use std::collections::HashMap;

use super::{Column, Role};
use crate::error::Result;
use crate::source::Row;
use crate::value::event::{self, Event};
use crate::value::number;
use crate::vocabulary::Term;
use crate::{Options, Reading, Scope, limits};

/// The name of the group of the rows without a value.
pub(crate) const BLANK: &str = "(blank)";

#[derive(Default)]
pub(crate) struct Table {
    pub lines: Vec<u32>,
    pub(super) roles: [Option<Column>; Role::ALL.len()],
    /// The columns without a role, which may yet turn out to need one.
    pub spare: Vec<Column>,
    /// The column of each filter, and whether each row passed it.
    pub filters: Vec<(Column, Vec<bool>)>,
    /// Each carried column, with the name that it was asked for under.
    pub carried: Vec<(String, Column)>,
    pub group: Option<Column>,
    /// What each row counts for. It is empty if all are kept.
    pub choices: Vec<Choice>,
    /// Numbers that part a system's rows into series which each run through time on their own, as
    /// the rows of each severity may. It is empty if there is one series.
    pub series: Vec<u32>,
    /// The event codes whose meaning the content has shown.
    pub codes: HashMap<String, Event>,
    /// An event code above 0 is a failure, as a repair's cost is.
    pub positive_codes_fail: bool,
    pub on_calendar: bool,
    /// The times are lengths, which add up.
    pub holds_gaps: bool,
    /// The rows are a tracker's tickets.
    pub is_tracker: bool,
    /// The columns `From` and `Time` were one column of ranges.
    pub is_ranged: bool,
    /// A filter took rows away.
    pub is_cut: bool,
    /// The systems are the groups, and no column of the file names them.
    pub groups_are_systems: bool,
    /// It is of a workbook that numbers its days from 1904.
    pub from_1904: bool,
}

/// What a row counts for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Choice {
    Kept,
    /// A filter leaves out its failures, but it shows that the system was watched.
    Uncounted,
    /// A filter leaves out its failures and the period that it closes.
    Unwatched,
    /// It stands for a system without failures.
    Placeholder,
    /// It is no row of the file, but the end that a column gives its system.
    Implied,
}

impl Choice {
    pub fn is_filtered(self) -> bool {
        matches!(self, Self::Uncounted | Self::Unwatched)
    }

    pub fn left_out(scope: Scope) -> Self {
        if scope == Scope::Periods {
            Self::Unwatched
        } else {
            Self::Uncounted
        }
    }
}

impl Table {
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn get(&self, role: Role) -> Option<&Column> {
        self.roles[role as usize].as_ref()
    }

    pub fn has(&self, role: Role) -> bool {
        self.get(role).is_some()
    }

    pub fn has_counts(&self) -> bool {
        self.has(Role::Count) || self.has(Role::Total)
    }

    /// The role of the column that every row fills.
    pub fn clock_role(&self) -> Role {
        if self.has(Role::Time) {
            Role::Time
        } else {
            Role::Gap
        }
    }

    /// Rsrat's and pysrat's `time,fault,indicator`, in which `time` is the length of an interval.
    pub fn is_rsrat(&self) -> bool {
        let is_theirs = |role| {
            self.get(role)
                .is_some_and(|column| column.name.is(Term::Rsrat))
        };
        self.get(Role::Time)
            .is_some_and(|column| column.name.key == "time")
            && (is_theirs(Role::Count) || is_theirs(Role::Event))
    }

    /// Adds a row of the file, with whether it passed each filter.
    pub(super) fn push(&mut self, row: &Row<'_>, passed: &[bool]) -> Result<()> {
        limits::ROW.check(self.len() as u64 + 1)?;
        self.lines.push(row.line);
        self.columns_mut().for_each(|column| column.push_from(row));
        for (filter, &passed) in self.filters.iter_mut().zip(passed) {
            filter.1.push(passed);
        }
        Ok(())
    }

    pub fn set(&mut self, role: Role, column: Column) {
        self.roles[role as usize] = Some(column);
    }

    pub fn take(&mut self, role: Role) -> Option<Column> {
        self.roles[role as usize].take()
    }

    /// Whether a column is, in the file, the one that has a role.
    pub fn plays(&self, column: &Column, role: Role) -> bool {
        self.get(role)
            .is_some_and(|own| own.positions == column.positions)
    }

    /// Gives a role to a spare column.
    pub fn promote(&mut self, spare: usize, role: Role, reading: &mut Reading) {
        let column = self.spare.remove(spare);
        reading.uses(&column.title, role.label());
        self.set(role, column);
    }

    /// The spare columns of which the user has said nothing, with their indices.
    pub fn unclaimed(&self) -> impl Iterator<Item = (usize, &Column)> + Clone {
        self.spare
            .iter()
            .enumerate()
            .filter(|(_, column)| column.claim.is_none())
    }

    pub fn choice(&self, row: usize) -> Choice {
        self.choices.get(row).copied().unwrap_or(Choice::Kept)
    }

    pub fn choose(&mut self, row: usize, choice: Choice) {
        self.choices.resize(self.len(), Choice::Kept);
        self.choices[row] = choice;
    }

    /// What a code in the event column means.
    pub fn meaning(&self, text: &str, options: &Options) -> Option<Event> {
        let value = number::either(text);
        let is_among = |codes: &[String]| {
            let is_same = |code: &String| {
                super::folded(code) == super::folded(text)
                    || (value.is_some() && number::either(code) == value)
            };
            codes.iter().any(is_same)
        };
        let told = [
            (&options.failure_event, Event::Failure),
            (&options.end_event, Event::End),
            (&options.start_event, Event::Start),
        ];
        if let Some(&(_, event)) = told.iter().find(|(codes, _)| is_among(codes)) {
            return Some(event);
        }
        let column = self.get(Role::Event)?;
        let is_inverted = column.name.is(Term::Censored);
        let by_flag = column.flag(text).map(|yes| {
            if yes == is_inverted {
                Event::End
            } else {
                Event::Failure
            }
        });
        // Once the ends are known, any other amount is a repair's.
        let by_amount =
            value > Some(0.0) && (self.positive_codes_fail || !options.end_event.is_empty());
        let usual = (self.codes.get(text).copied())
            .or(by_flag)
            .or_else(|| event::word(text))
            .or(by_amount.then_some(Event::Failure))?;
        // Whoever names the codes for one meaning has named them all.
        told.iter()
            .all(|(codes, event)| *event != usual || codes.is_empty())
            .then_some(usual)
    }

    /// Whether each row has this event.
    pub fn rows_with(&self, event: Event, options: &Options) -> Vec<bool> {
        let Some(column) = self.get(Role::Event) else {
            return vec![false; self.len()];
        };
        let fits: Vec<bool> = column
            .values()
            .map(|text| self.meaning(text, options) == Some(event))
            .collect();
        column
            .labels()
            .ids
            .iter()
            .map(|&id| fits[id as usize])
            .collect()
    }

    pub(super) fn columns_mut(&mut self) -> impl Iterator<Item = &mut Column> {
        (self.roles.iter_mut().flatten())
            .chain(&mut self.spare)
            .chain(self.filters.iter_mut().map(|filter| &mut filter.0))
            .chain(self.carried.iter_mut().map(|carried| &mut carried.1))
            .chain(&mut self.group)
    }

    /// Drops the rows that are not to be kept, for a reason.
    pub fn retain(&mut self, keep: &[bool], reason: &'static str, reading: &mut Reading) {
        fn sift<T>(items: &mut Vec<T>, keep: &[bool]) {
            let mut keep = keep.iter();
            items.retain(|_| keep.next() == Some(&true));
        }
        if !keep.contains(&false) {
            return;
        }
        for (&line, _) in self.lines.iter().zip(keep).filter(|(_, keep)| !**keep) {
            reading.drop_row(line, reason);
        }
        for column in self.columns_mut() {
            let kept = (0..keep.len()).filter(|&row| keep[row]);
            *column = column.with_cells(kept.map(|row| column.cell(row)));
        }
        self.filters
            .iter_mut()
            .for_each(|filter| sift(&mut filter.1, keep));
        sift(&mut self.lines, keep);
        sift(&mut self.choices, keep);
    }
}
