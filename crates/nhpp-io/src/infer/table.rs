//! The rows of data with the role of each column, still as text.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::Arc;

use crate::profile::{Claim, Column, Name, Role};
use crate::telling::*;
use crate::value::event::{self, Event};
use crate::value::{folded, number};
use crate::vocabulary::Term;
use crate::{Options, Reading, Scope, SystemEnds};

/// The name of the group of the rows without a value.
pub(crate) const BLANK: &str = "(blank)";

#[derive(Default)]
pub(crate) struct Table {
    pub lines: Arc<Vec<u32>>,
    /// The header of every column of the file.
    pub headers: Vec<Name>,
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
    pub series: Series,
    /// When the systems without an end are taken to have stopped, if that is in doubt.
    pub ends: Option<SystemEnds>,
    /// The event codes whose meaning the content has shown, folded.
    pub codes: HashMap<String, Event>,
    /// An event code above 0 is a failure, as a repair's cost is.
    pub positive_codes_fail: bool,
    pub on_calendar: bool,
    /// The times are lengths, which add up.
    pub holds_gaps: bool,
    pub is_json: bool,
    /// The filters have been applied.
    pub is_filtered: bool,
    /// The columns `From` and `Time` were one column of ranges.
    pub is_ranged: bool,
    /// A filter took rows away.
    pub is_cut: bool,
    /// The systems are the groups, and no column of the file names them.
    pub groups_are_systems: bool,
    /// It is of a workbook that numbers its days from 1904.
    pub from_1904: bool,
    /// Each row's time, as far as it has been read to compare the rows.
    pub(super) times: OnceCell<Vec<f64>>,
    pub(super) has_tracker_fields: OnceCell<bool>,
}

/// Labels that part a system's rows into series which each run through time on their own, as the rows of each
/// severity may.
#[derive(Default)]
pub(crate) struct Series {
    /// Each row's. It is empty if there is one series.
    pub ids: Vec<u32>,
    /// They are kinds of failure, so the rows of one period repeat whatever is the period's own.
    pub of_failures: bool,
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

    pub fn clock(&self) -> &Column {
        static NONE: std::sync::LazyLock<Column> = std::sync::LazyLock::new(Column::default);
        self.get(self.clock_role()).unwrap_or(&NONE)
    }

    /// Whether the counts were several columns of the file.
    pub(super) fn is_wide(&self) -> bool {
        self.get(Role::Count)
            .is_some_and(|own| own.positions.len() != 1)
    }

    /// Whether a header is that of a ticket's key. Outside JSON, a "number" may well be a number of failures.
    pub(super) fn is_key(&self, name: &Name) -> bool {
        name.rank(Role::Ticket).is_some() && (name.key != "number" || self.is_json)
    }

    pub(super) fn has_tracker_fields(&self) -> bool {
        let is_field =
            |own: &Name| self.is_key(own) || own.is(Term::Tracker) || own.is(Term::TicketField);
        *(self.has_tracker_fields).get_or_init(|| self.headers.iter().any(is_field))
    }

    /// Whether the rows are a tracker's tickets, whose other fields describe them.
    pub(super) fn is_tracker(&self) -> bool {
        self.has_tracker_fields()
            && self.on_calendar
            && !self.has_counts()
            && !self.has(Role::Event)
    }

    pub(super) fn set(&mut self, role: Role, column: Column) {
        if role == Role::Time {
            self.times.take();
        }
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
    pub(super) fn promote(&mut self, spare: usize, role: Role) {
        let column = self.spare.remove(spare);
        self.set(role, column);
    }

    /// The spare columns that may get a role, with their indices. A covariate called "hours" or "state" is no
    /// clock and no event, but it may be under a documented name, and its cells may yet mark the ends.
    pub(super) fn free(&self) -> impl Iterator<Item = (usize, &Column)> + Clone {
        let is_free = |column: &Column| {
            let is_documented = |role| {
                column
                    .name
                    .rank(role)
                    .is_some_and(|rank| rank < 2 || role == Role::System)
            };
            let is_named = |role| column.name.rank(role).is_some();
            match column.claim {
                Some(Claim::Carried) => {
                    [Role::Time, Role::Count, Role::Event, Role::System]
                        .into_iter()
                        .any(is_documented)
                        || (self.is_filtered && !Role::ALL.into_iter().any(is_named))
                }
                claim => claim != Some(Claim::Ignored),
            }
        };
        self.spare
            .iter()
            .enumerate()
            .filter(move |own| is_free(own.1))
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
        let value = number::either(number::bare(text));
        let is_among = |codes: &[String]| {
            let is_same = |code: &String| {
                folded(code) == folded(text) || (value.is_some() && number::either(code) == value)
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
        let usual = (self.codes.get(&folded(text)).copied())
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

    /// Keeps these rows, in this order.
    pub(super) fn select(&mut self, rows: &[usize]) {
        fn pick<T: Copy>(items: &[T], rows: &[usize]) -> Vec<T> {
            rows.iter()
                .filter_map(|&row| items.get(row).copied())
                .collect()
        }
        let filters = self.filters.iter_mut().map(|(column, passed)| {
            *passed = pick(passed, rows);
            column
        });
        let columns = (self.roles.iter_mut().flatten())
            .chain(&mut self.spare)
            .chain(filters);
        for column in columns
            .chain(self.carried.iter_mut().map(|own| &mut own.1))
            .chain(&mut self.group)
        {
            *column = column.select(rows.iter().copied());
        }
        self.lines = Arc::new(pick(&self.lines, rows));
        self.choices = pick(&self.choices, rows);
        self.times.take();
    }

    /// Drops the rows that are not to be kept, for a reason.
    pub(super) fn retain(&mut self, keep: &[bool], reason: &'static str, reading: &mut Reading) {
        let (kept, dropped): (Vec<usize>, Vec<usize>) = (0..keep.len()).partition(|&row| keep[row]);
        dropped
            .iter()
            .for_each(|&row| reading.drop_row(self.lines[row], reason));
        if !dropped.is_empty() {
            self.select(&kept);
        }
    }

    pub(super) fn refuse_if_empty(&self) -> Result<()> {
        if self.lines.is_empty() {
            refuse!("no row of data is left; check the file, and any {WHERE}");
        }
        Ok(())
    }

    /// The table without what only inference needs.
    pub(super) fn finished(mut self) -> Self {
        (self.spare, self.filters, self.times) = Default::default();
        self
    }
}
