//! Finds the clock when no header names it.

use super::as_systems;
use super::names::Role;
use super::roles::Chooser;
use crate::Reading;
use crate::error::{Result, ask, quoted, refuse};
use crate::options::key::*;
use crate::remedy::{give, state};
use crate::value::{date, is_value, number, period};
use crate::vocabulary::Term;

impl Chooser<'_, '_, '_> {
    pub fn names_counts(&self, column: usize) -> bool {
        let name = self.name(column);
        name.rank(Role::Count).or(name.rank(Role::Total)).is_some()
    }

    /// Whether a column's name or content shows that it is something other than the clock.
    fn is_no_clock(&self, column: usize) -> bool {
        const ROLES: [Role; 5] = [
            Role::Count,
            Role::Total,
            Role::Number,
            Role::Event,
            Role::System,
        ];
        let name = self.name(column);
        ROLES.iter().any(|&role| name.rank(role).is_some())
            || name.is(Term::Identifier)
            || (name.key == "n" && self.columns.is_numbering(column))
            || name.text == "#"
    }

    /// The only column that can hold the times.
    pub fn unnamed_time(&self, reading: &mut Reading) -> Result<usize> {
        let columns = self.columns;
        let has = |role| {
            self.roles.has(role)
                || self
                    .free()
                    .any(|column| self.name(column).rank(role).is_some())
        };
        let has_counts = has(Role::Count) || has(Role::Total);
        let has_intervals = has_counts || (has(Role::Start) && has(Role::Event));
        if let Some(end) = self
            .free()
            .find(|&column| has_intervals && self.name(column).is(Term::To))
        {
            return Ok(end);
        }
        let is_filled = |&column: &usize| {
            columns.cells(column).next().is_some() && (has_counts || !columns.is_row_names(column))
        };
        let filled: Vec<usize> = self.free().filter(is_filled).collect();
        let holding = |test: fn(&str) -> bool| -> Vec<usize> {
            let fits = |&column: &usize| !self.is_no_clock(column) && columns.mostly(column, test);
            filled.iter().copied().filter(fits).collect()
        };
        let (values, dates, labels) = (
            holding(is_value),
            holding(date::is_date),
            holding(period::is_label),
        );
        // Q1 and W2 may as well be the codes of modes.
        let labels: Vec<usize> = labels
            .into_iter()
            .filter(|&column| !self.name(column).describes_failures())
            .collect();
        let (later, early): (Vec<usize>, Vec<usize>) = dates
            .iter()
            .partition(|&&column| self.name(column).names_later_dates());
        let has_header = columns.names.iter().any(|name| !name.text.is_empty());
        match (&filled[..], &values[..], &early[..], &labels[..]) {
            (filled, ..)
                if has_counts
                    && filled.iter().all(|&column| self.names_counts(column))
                    && (self.roles.has_counts() || !filled.is_empty()) =>
            {
                self.refuse_lone_counts(filled)
            }
            ([], ..) if self.ignored.len() == 1 => Ok(0),
            (_, _, &[only], _) if later.is_empty() && (has_header || values.len() == 1) => {
                let name = self.name(only);
                if !name.has(Term::Opening)
                    && self.free().any(|other| self.name(other).is(Term::Tracker))
                {
                    reading.doubt(format!(
                        "{} holds the only dates, so they are taken as when the failures came; \
                         check that they are not those of the last change.",
                        quoted(&columns.label(only))
                    ));
                }
                Ok(only)
            }
            (_, _, &[only], _) if self.name(only).has(Term::Opening) => Ok(only),
            (_, _, [], []) if !later.is_empty() && later == values => {
                self.refuse_later_dates(&later)
            }
            (_, _, [], &[only])
                if has_header && dates.is_empty() && (has_counts || values.is_empty()) =>
            {
                Ok(only)
            }
            // Beside columns of words, a column of numbers with an unknown name could be anything.
            (_, &[only], [], _)
                if dates.is_empty()
                    && filled
                        .iter()
                        .all(|&other| other == only || self.is_no_clock(other)) =>
            {
                Ok(only)
            }
            (&[only], [], ..) if !self.is_no_clock(only) && !self.holds_only_words(only) => {
                Ok(only)
            }
            (_, _, [], _)
                if !later.is_empty()
                    && self.free().any(|other| self.name(other).is(Term::Tracker)) =>
            {
                self.refuse_later_dates(&later)
            }
            _ => self.ask_for_clock(filled.clone(), [labels, values].concat(), has_header),
        }
    }

    /// Refuses counts that have no clock. Columns that are `called` counts may yet hold times.
    fn refuse_lone_counts(&self, called: &[usize]) -> Result<usize> {
        let addresses = self.columns.addresses(called.iter().copied());
        let remedy = give(TIME_COLUMN, addresses, "if that holds times and not counts");
        refuse!(
            None,
            Vec::from_iter((!called.is_empty()).then_some(remedy)),
            "the table has counts, but nothing tells when they came; add a column of dates or times, \
             or one that numbers the periods 1, 2, 3"
        )
    }

    fn refuse_later_dates(&self, later: &[usize]) -> Result<usize> {
        ask!(
            None,
            [give(
                TIME_COLUMN,
                self.columns.addresses(later.iter().copied()),
                "to use them all the same"
            )],
            "the only dates, in {}, tell what became of each failure and not when it came; export \
             the date of creation too",
            self.columns.list(later.iter().copied())
        )
    }

    /// Whether several cells, and all, are words such as the days of the week, which no option can make
    /// into times.
    pub fn holds_only_words(&self, column: usize) -> bool {
        let is_word = |text: &str| !text.contains(char::is_numeric) && !period::is_label(text);
        self.columns.cells(column).nth(1).is_some() && self.columns.cells(column).all(is_word)
    }

    /// Refuses a table whose clock would be words. Any numbers beside them may yet be the times.
    fn refuse_words(&self, filled: &[usize], values: &[usize]) -> Result<()> {
        let columns = self.columns;
        let open = || {
            filled
                .iter()
                .copied()
                .filter(|&column| !self.is_no_clock(column))
        };
        let named =
            open().find(|&column| self.name(column).names_times() && self.holds_only_words(column));
        let are_all_words = open().all(|column| self.holds_only_words(column));
        let Some(column) = named.or(open().next().filter(|_| are_all_words)) else {
            return Ok(());
        };
        let others = columns.addresses(values.iter().copied());
        let remedy = give(TIME_COLUMN, others, "if that holds times and not counts");
        refuse!(
            None,
            Vec::from_iter((!values.is_empty()).then_some(remedy)),
            "{} holds words such as {}, which do not tell when the failures came; add a column of \
             dates or times, or one that numbers the periods 1, 2, 3",
            quoted(&columns.label(column)),
            quoted(columns.cells(column).next().unwrap_or_default())
        )
    }

    fn ask_for_clock(
        &self,
        filled: Vec<usize>,
        mut values: Vec<usize>,
        has_header: bool,
    ) -> Result<usize> {
        let columns = self.columns;
        values.sort_unstable();
        values.dedup();
        // Each system's times rise, or its gaps stop short of the other systems'.
        let rises = |&column: &usize| columns.cells(column).filter_map(number::either).is_sorted();
        let lengths = || values.iter().map(|&column| columns.cells(column).count());
        let is_wide = values.len() > 1
            && (values.iter().all(rises) || lengths().min() < lengths().max())
            && filled.iter().all(|&column| {
                values.contains(&column) || self.name(column).rank(Role::System).is_none()
            });
        let when = if has_header {
            ""
        } else {
            "with the position of any counts or events in their own options"
        };
        self.refuse_words(&filled, &values)?;
        let offered = match &values[..] {
            [] if filled.iter().all(|&column| self.is_no_clock(column)) => filled,
            [] => filled
                .into_iter()
                .filter(|&column| !self.is_no_clock(column) && !self.holds_only_words(column))
                .collect(),
            _ => values.clone(),
        };
        let mut remedies = vec![give(TIME_COLUMN, columns.addresses(offered), when)];
        if is_wide {
            // An empty column among them is a system that never failed.
            let is_system = |column: &usize| {
                values.contains(column)
                    || (columns.cells(*column).next().is_none()
                        && !self.name(*column).text.is_empty()
                        && !self.name(*column).is_harmless())
            };
            let systems = self
                .free()
                .filter(is_system)
                .map(|column| (column, columns.address(column)));
            remedies[0].when = "to read one alone".into();
            remedies.push(as_systems(
                systems.collect(),
                "if each holds the failures of one system",
            ));
        }
        match has_header {
            true => ask!(
                None,
                remedies,
                "no header says which column holds the failure times"
            ),
            false => ask!(
                None,
                [remedies, vec![state(HEADER_ROW, "if there is one")]].concat(),
                "the table has several columns and no header; add one such as time,count"
            ),
        }
    }
}
