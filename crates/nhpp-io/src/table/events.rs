//! Decides which column tells failures from ends of observation.

use super::names::Role;
use super::roles::Chooser;
use crate::error::{Result, ask, quoted};
use crate::options::key::*;
use crate::remedy::give;
use crate::value::event::{self, Event};
use crate::value::{is_missing, number};
use crate::vocabulary::Term;

/// What the first cells of a column say of it.
#[derive(PartialEq)]
enum Verdict {
    Events,
    Doubtful,
    Other,
}

impl Chooser<'_, '_, '_> {
    /// A column that is called event, or has a name like that and holds flags such as 1 and 0.
    pub fn flagged_events(&mut self, dated: bool) -> Result<()> {
        let (columns, has_counts) = (self.columns, self.roles.has_counts());
        let is_flag = |text: &str| number::is_number(text) || event::flag(text).is_some();
        self.pick(Role::Event, EVENT_COLUMN, |this, column, rank| {
            let is_status = this.name(column).is(Term::State);
            rank < 2 || (!(has_counts || (dated && is_status)) && columns.mostly(column, is_flag))
        })?;
        // Rsrat's own data sets call the indicator `type`.
        if !self.roles.has(Role::Event)
            && self
                .roles
                .get(Role::Count)
                .is_some_and(|count| self.name(count).is(Term::Rsrat))
        {
            let found = self
                .free()
                .find(|&column| self.name(column).key == "type" && columns.mostly(column, is_flag));
            self.roles.set(Role::Event, found);
        }
        Ok(())
    }

    /// A column of words such as `Failure` and `End`, without which an end would pass for a failure.
    pub fn worded_events(&mut self) -> Result<()> {
        if self.roles.has(Role::Event) || self.roles.has_counts() {
            return Ok(());
        }
        let on_calendar = self.is_on_calendar();
        let verdicts: Vec<_> = self
            .free()
            .map(|column| (column, self.verdict(column, on_calendar)))
            .collect();
        let found = |wanted| -> Vec<usize> {
            let columns = verdicts.iter().filter(|(_, verdict)| *verdict == wanted);
            columns.map(|&(column, _)| column).collect()
        };
        match (&found(Verdict::Events)[..], &found(Verdict::Doubtful)[..]) {
            ([], []) => {}
            // Columns that agree, such as a code and its name, leave nothing to choose.
            (all @ [first, ..], _) if all.iter().all(|&other| self.agree(*first, other)) => {
                self.roles.set(Role::Event, Some(*first))
            }
            ([first, ..], _) | (_, [first, ..]) => ask!(
                None,
                [
                    give(EVENT_COLUMN, [self.columns.address(*first)], "if it does"),
                    give(
                        IGNORE_COLUMN,
                        [self.columns.address(*first)],
                        "if it does not"
                    )
                ],
                "the column {} may tell failures from ends of observation",
                quoted(&self.columns.label(*first))
            ),
        }
        Ok(())
    }

    /// Whether each cell means a failure or an end, if it means either.
    fn words(&self, column: usize) -> impl Iterator<Item = Option<bool>> {
        let has_ends = self
            .columns
            .cells(column)
            .any(|text| Term::Ended.fits(text));
        self.columns
            .cells(column)
            .filter_map(move |text| match event::word(text) {
                // "Repair" and "Error" stand in many a column that only describes failures.
                Some(Event::Failure) if has_ends || Term::Failed.fits(text) => Some(Some(true)),
                Some(Event::End) => Some(Some(false)),
                Some(Event::Start) if has_ends => None,
                _ => Some(None),
            })
    }

    fn agree(&self, one: usize, other: usize) -> bool {
        self.words(one).eq(self.words(other))
    }

    fn verdict(&self, column: usize, on_calendar: bool) -> Verdict {
        let has = |meaning| self.words(column).any(|word| word == meaning);
        let (failures, ends, others) = (has(Some(true)), has(Some(false)), has(None));
        let spells = |event| {
            let mut cells = self.columns.cells(column);
            cells.any(|text| text.len() > 1 && event::word(text) == Some(event))
        };
        // The name's key would take the S of "F/S" for seconds.
        let is_status = Term::Status.fits(&self.name(column).text);
        let is_full = !self
            .columns
            .body
            .iter()
            .any(|row| is_missing(row.text(column)));
        match (failures, ends, others) {
            // A ticket, too, can be "Failed" or "Suspended".
            (true, true, false) if on_calendar => Verdict::Doubtful,
            _ if on_calendar => Verdict::Other,
            (true, ..) | (_, true, false) if is_status => Verdict::Events,
            (true, true, _) if spells(Event::Failure) && spells(Event::End) => Verdict::Events,
            (_, true, false) if spells(Event::End) => Verdict::Events,
            // F and S could be firmware and software.
            (true, true, false) => Verdict::Doubtful,
            // The end may come below the rows that were seen.
            (true, false, false) if is_full => Verdict::Events,
            _ => Verdict::Other,
        }
    }
}
