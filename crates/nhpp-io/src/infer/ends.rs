//! A column that flips on each system's last row. That row is then an end, and no failure.

use super::{Odds, Survey, Table};
use crate::profile::{Claim, Column, Role};
use crate::quote::listed;
use crate::value::event::{self, Event};
use crate::value::{folded, is_missing, number};
use crate::vocabulary::{Term, plain};
use crate::{Options, Reading};

/// Values that stand only on the last rows of systems.
struct Flip<'c> {
    ends: Vec<&'c str>,
    /// The values of the rows before the last, and the number of those rows.
    others: Vec<&'c str>,
    earlier_rows: usize,
    /// The systems that have an earlier row, and those of them that end in one of `ends`.
    systems: usize,
    flipping: usize,
    /// The systems that end in one of `ends` and those that do not, with or without an earlier row.
    closed: usize,
    open: usize,
}

/// Whether a value is one that programs and people mark an end with.
fn is_end_like(text: &str) -> bool {
    match number::either(number::bare(text)) {
        Some(number) => number == 0.0 || number == -1.0,
        None => text.len() > 1 && (Term::Ended.fits(text) || Term::MaybeEnded.fits(text)),
    }
}

fn flip<'c>(survey: &Survey<'_>, column: &'c Column) -> Option<Flip<'c>> {
    let labels = column
        .repeating_labels()
        .filter(|labels| labels.len() > 1)?;
    let last = survey.last();
    let (mut is_early, mut has_earlier) =
        (vec![false; labels.len()], vec![false; survey.systems()]);
    let mut earlier_rows = 0;
    for row in survey.rows().filter(|&row| !last[row]) {
        (
            is_early[labels.ids[row] as usize],
            has_earlier[survey.system(row)],
        ) = (true, true);
        earlier_rows += 1;
    }
    // A system of one row shows nothing, as any of its fields stands only on its last row.
    let telling = || {
        survey
            .rows()
            .filter(|&row| last[row] && has_earlier[survey.system(row)])
    };
    let mut rows = vec![0; labels.len()];
    telling().for_each(|row| rows[labels.ids[row] as usize] += 1);
    let ids = || 0..labels.len();
    let text = |id: usize| column.value(id as u32);
    let others: Vec<&str> = ids().filter(|&id| is_early[id]).map(text).collect();
    let late = || ids().filter(|&id| !is_early[id] && rows[id] > 0);
    let commonest = late().max_by_key(|&id| (is_end_like(text(id)), rows[id]))?;
    let is_end = |id: usize| {
        !is_early[id]
            && (id == commonest
                || is_end_like(text(id))
                || (others.len() == 1 && rows[id] > 0 && !number::is_number(text(id))))
    };
    let is_end_row = |row: &usize| is_end(labels.ids[*row] as usize);
    let systems = |rows: &mut dyn Iterator<Item = usize>| {
        let systems = rows.filter(is_end_row).map(|row| survey.system(row));
        systems.collect::<std::collections::HashSet<_>>().len()
    };
    let closed = systems(&mut survey.rows());
    Some(Flip {
        ends: ids().filter(|&id| is_end(id)).map(text).collect(),
        earlier_rows,
        systems: has_earlier.iter().filter(|&&has| has).count(),
        flipping: systems(&mut telling()),
        closed,
        open: survey.systems() - closed,
        others,
    })
}

impl Flip<'_> {
    /// Whether chance is a poor explanation. A weaker sign is left to the rule for types of row.
    fn is_telling(&self, column: &Column, on_calendar: bool) -> bool {
        let values = || self.ends.iter().chain(&self.others);
        let is_end_like = self.ends.iter().any(|text| is_end_like(text));
        let (is_known, has_one_other) = (column.name.is_harmless(), self.others.len() == 1);
        let is_failure = |text: &str| text.len() > 1 && Term::Failed.fits(text);
        let (is_all, is_most) = (
            self.flipping == self.systems,
            2 * self.flipping >= self.systems,
        );
        match self.flipping {
            _ if values().any(|text| Term::Workflow.fits(text)) => false,
            _ if self.is_worded() => true,
            // Beside "Failure", any other word says that the row is none.
            _ if has_one_other && (self.closes_most() || is_failure(self.others[0])) => true,
            1 if self.systems > 1 || self.earlier_rows < 2 => false,
            1 if is_end_like => {
                self.has_amounts() && (has_one_other || !column.name.describes_failures())
            }
            1 if on_calendar || is_known || values().any(|text| is_missing(text)) => false,
            1 => has_one_other && self.earlier_rows > 2,
            _ if is_end_like => is_most,
            _ if is_known && self.ends.iter().all(|text| is_missing(text)) => is_all,
            flipping if is_known => {
                is_all && (flipping > 2 || (has_one_other && self.earlier_rows > 3))
            }
            _ => is_all || (has_one_other && is_most),
        }
    }

    /// Whether the systems that never failed bear out a flip that few others can show.
    fn closes_most(&self) -> bool {
        let is_borne_out = match self.open {
            0 => self.earlier_rows > 1,
            open => self.closed >= 3 * open && self.flipping > 1 && self.earlier_rows > 3,
        };
        self.closed > 2 && is_borne_out
    }

    /// Whether the last rows say in words that they are ends.
    fn is_worded(&self) -> bool {
        self.ends.iter().any(|text| is_end_like(text))
            && !self.ends.iter().any(|text| number::is_number(text))
    }

    /// Whether the other rows all hold a number above 0, such as a cost.
    fn has_amounts(&self) -> bool {
        self.others
            .iter()
            .all(|text| number::either(number::bare(text)) > Some(0.0))
    }
}

fn applies(table: &Table) -> bool {
    !(table.has(Role::Event)
        || table.has(Role::End)
        || table.has(Role::Quantity)
        || table.has_counts())
}

/// A column that is called an end, and flips between two values.
pub(super) fn flag(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let is_open = column.claim.is_none() && applies(survey.table) && !survey.table.is_tracker();
    (is_open && column.name.is(Term::EndFlag) && column.labels().len() == 2).then_some(())?;
    flip(survey, column).map(|_| Odds::Sure)
}

/// Any other flip. A cost that is carried can mark the ends as well.
pub(super) fn sign(survey: &Survey<'_>, column: &Column) -> Option<Odds> {
    let table = survey.table;
    let is_open = matches!(column.claim, None | Some(Claim::Carried)) && !column.holds().dates;
    (is_open && applies(table) && (!table.is_tracker() || table.has(Role::System))).then_some(())?;
    flip(survey, column)
        .filter(|found| found.is_telling(column, table.on_calendar))
        .map(|_| Odds::Even)
}

/// Learns what the event column's codes mean from where they stand.
pub(super) fn learn_codes(table: &mut Table, options: &Options, reading: &mut Reading) {
    let Some(column) = table
        .get(Role::Event)
        .filter(|_| !table.is_rsrat() && table.codes.is_empty())
    else {
        return;
    };
    let survey = Survey::new(table, options);
    let coded = |texts: &[&str], event| -> Vec<(String, Event)> {
        texts.iter().map(|&text| (folded(text), event)).collect()
    };
    if let Some(starts) = letters_for_starts(&survey, column) {
        reading.note(format!(
            "S in {} is taken as the start of observation.",
            column.label
        ));
        let codes = coded(&starts, Event::Start);
        table.codes.extend(codes);
    } else if let Some(found) = ends_by_position(&survey, column) {
        reading.note(format!(
            "In {}, {} is taken as the end of observation, and the other rows as failures.",
            column.label,
            listed(&found.ends, 3)
        ));
        let (codes, has_amounts) = (
            [
                coded(&found.ends, Event::End),
                coded(&found.others, Event::Failure),
            ],
            found.has_amounts(),
        );
        table.codes.extend(codes.into_iter().flatten());
        table.positive_codes_fail = has_amounts;
    }
}

/// ReliaSoft's S is a start beside F and E, and a suspension beside F alone.
fn letters_for_starts<'c>(survey: &Survey<'_>, column: &'c Column) -> Option<Vec<&'c str>> {
    let ends = column
        .values()
        .filter(|text| survey.table.meaning(text, survey.options) == Some(Event::End));
    let (letters, ends): (Vec<&str>, Vec<&str>) = ends.partition(|text| plain(text) == "s");
    let is_early = |row: usize| letters.contains(&column.text(row)) && !survey.last()[row];
    (!letters.is_empty() && !ends.is_empty() && survey.rows().any(is_early)).then_some(letters)
}

/// The flip of an event column whose codes are not the usual ones, if it tells what they mean.
fn ends_by_position<'c>(survey: &Survey<'_>, column: &'c Column) -> Option<Flip<'c>> {
    let options = survey.options;
    let usual = |text: &str| survey.table.meaning(text, options);
    let all = |texts: &[&str], event| texts.iter().all(|text| usual(text) == event);
    let is_stated = options.event_column.is_some() || column.name.is(Term::EndFlag);
    let has_codes = !(options.failure_event.is_empty() && options.end_event.is_empty());
    // SAS ends a history with -1, which needs no one to vouch for it.
    if has_codes || !(is_stated || column.values().any(|text| text == "-1")) {
        return None;
    }
    let found = flip(survey, column)?;
    let (ends, others) = (&found.ends[..], &found.others[..]);
    let are_failures = all(others, Some(Event::Failure));
    if are_failures && all(ends, Some(Event::End)) {
        return None;
    }
    // Programs differ on whether 1 or 0 marks the end, but under "Failed" a 1 never does.
    let is_inverted = ends
        .iter()
        .chain(others)
        .all(|text| event::flag(text).is_some())
        && !column.name.is(Term::FailureFlag)
        && (column.name.is(Term::EndFlag) || found.is_telling(column, false));
    let are_ends = ends
        .iter()
        .all(|text| matches!(usual(text), None | Some(Event::End)));
    // Among several unknown codes one may be an inspection, unless they name the failures' modes.
    let is_mode = |text: &&str| {
        matches!(usual(text), None | Some(Event::Failure)) && !Term::NoFailure.fits(text)
    };
    let names_modes =
        column.name.is_harmless() || (found.is_worded() && !column.name.is(Term::Event));
    let are_unknown =
        (others.len() == 1 && all(others, None)) || (names_modes && others.iter().all(is_mode));
    (is_inverted
        || (are_ends && (are_failures || (is_stated && (found.has_amounts() || are_unknown)))))
        .then_some(found)
}
