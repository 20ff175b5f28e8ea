//! Periods that have a number and no place in the calendar: `Week 31`, `Sprint 12`, `Jan`, `2016`.

use std::collections::HashMap;

use super::length::{Length, note_missing};
use super::period_column::{Numbered, Periods, Reader, distinct, first_day, is_run};
use crate::profile::Role;
use crate::telling::*;
use crate::value::number;
use crate::value::period::{Kind, YEARS};
use crate::vocabulary::Term;
use crate::{Reading, Unit, limits};

/// What the different numbers in a column show.
struct Numbering {
    kind: Option<Kind>,
    are_years: bool,
    /// The periods that one row covers, if its number is not simply the age at its end.
    step: Option<i64>,
    /// There are failures in a period 0, so that 0 is no age.
    counts_at_zero: bool,
}

impl Reader<'_> {
    pub(super) fn numbered(&self, reading: &mut Reading) -> Result<Option<Periods>> {
        let (column, options) = (self.column, self.options);
        // FY22 is 2022.
        let is_fiscal = column.text(0).to_lowercase().starts_with("fy");
        let full = |number: i64| {
            if is_fiscal && number < 100 {
                2000 + number
            } else {
                number
            }
        };
        let mut numbers: Vec<i64> = self.labels.iter().map(|label| full(label.number)).collect();
        let listed = distinct(numbers.iter().copied());
        let numbering = self.numbering(&listed);
        if !self.is_worded && !self.are_periods(&numbering, &listed) {
            self.doubt_ages(&listed, reading);
            return Ok(None);
        }
        let start = options
            .start
            .as_deref()
            .map(|start| start.trim().parse::<f64>());
        if numbering.are_years && matches!(start, Some(Err(_))) {
            let firsts = numbers
                .iter()
                .filter_map(|&year| first_day(Kind::Year, year, 1));
            return Ok(Some(Periods::Dated(firsts.collect(), Length::Months(12))));
        }
        let noun = numbering.kind.map_or("period", Kind::noun);
        let has_wrapped = match numbering.kind.and_then(Kind::per_year) {
            _ if self.are_plain => false,
            Some(per_year) => self.unwrap(&mut numbers, per_year, noun)?,
            None => self
                .refuse_restart(&numbers, &listed, noun)
                .map(|()| false)?,
        };
        let (first_row, &first) = numbers
            .iter()
            .enumerate()
            .min_by_key(|&(_, number)| number)
            .unwrap_or((0, &1));
        let only_marks_zero = first == 0 && !numbering.counts_at_zero;
        let restarts = !(self.are_plain
            || self.has_bounds()
            || only_marks_zero
            || matches!(start, Some(Ok(_))));
        let offset = numbering
            .step
            .filter(|_| restarts)
            .map_or(0, |step| first - step);
        let keeps_labels = offset > 0 && !has_wrapped;
        if offset != 0 {
            let labels = if keeps_labels {
                format!(
                    ", and a time that you give from {} on is the end of that {noun}",
                    offset + 1
                )
            } else {
                String::new()
            };
            reading.note(format!("Time 0 is the start of the first {noun}, {}{labels}. If the numbers are ages, give \
                 {DATE_FORMAT} none.", quoted(column.text(first_row))));
        } else if first > 1 && matches!(start, Some(Ok(late)) if late > 0.0) {
            reading.doubt(format!(
                "With {START}, the numbers in {} are ages. If testing began with {noun} {first}, \
                 leave it out.",
                column.label
            ));
        }
        let is_single = numbering.step == Some(1);
        if is_single {
            let listed = distinct(numbers.iter().copied());
            let last = listed[listed.len() - 1];
            limits::PERIOD.check((last - offset).unsigned_abs())?;
            note_missing(
                (last - first + 1) as usize - listed.len(),
                listed.len(),
                noun,
                options,
                reading,
            );
        }
        let unit = match numbering.kind {
            Some(Kind::Day) => Some(Unit::Days),
            Some(Kind::Week) => Some(Unit::Weeks),
            Some(Kind::Month) => Some(Unit::Months),
            Some(Kind::Year) => Some(Unit::Years),
            _ => column.name.unit,
        };
        Ok(Some(Periods::Numbered(Numbered {
            ends: numbers
                .iter()
                .map(|number| (number - offset) as f64)
                .collect(),
            is_single,
            unit,
            first: keeps_labels.then_some((offset + 1) as f64),
            restarts,
        })))
    }

    fn numbering(&self, listed: &[i64]) -> Numbering {
        let kind = self.labels[0].kind;
        let may_be_years = match kind {
            Some(Kind::Year) => true,
            None | Some(Kind::Stage) => {
                self.table.has_counts() && listed.len() > 2 && is_run(listed)
            }
            _ => false,
        };
        let are_years = may_be_years && listed.iter().all(|year| YEARS.contains(year));
        let are_month_names = kind == Some(Kind::Month)
            && !self.column.text(0).contains(|c: char| c.is_ascii_digit());
        let steps = distinct(listed.windows(2).map(|pair| pair[1] - pair[0]));
        // Weeks 4, 8 and 12 end intervals of four weeks. Weeks 31, 33 and 36 cannot be such ends.
        let begins_late =
            kind.is_some() && steps.last().is_some_and(|longest| listed[0] > 2 * longest);
        let step = match steps[..] {
            _ if is_run(listed) || are_years || are_month_names => Some(1),
            [even] if begins_late && listed.len() > 2 => Some(even),
            _ => begins_late.then_some(1),
        };
        Numbering {
            kind: if are_years { Some(Kind::Year) } else { kind },
            are_years,
            step,
            counts_at_zero: listed[0] == 0
                && self.has_failures_at(0)
                && self.options.count_dates.is_none(),
        }
    }

    /// Other columns give times on the same scale, which the numbers must then keep.
    fn has_bounds(&self) -> bool {
        [Role::Start, Role::End, Role::InService]
            .iter()
            .any(|&role| self.table.has(role))
    }

    /// Whether bare numbers are those of periods, and not ages.
    fn are_periods(&self, numbering: &Numbering, listed: &[i64]) -> bool {
        let (table, name) = (self.table, &self.column.name);
        let names_ages = name.rank(Role::Time).is_some() && !name.is(Term::RowLabels);
        let is_named = numbering.kind.is_some()
            || numbering.counts_at_zero
            || (!names_ages && listed.len() > 1);
        let only_counts = table.has_counts() && !table.has(Role::Event);
        !self.has_bounds()
            && (numbering.are_years || (only_counts && is_named && numbering.step.is_some()))
    }

    /// A row for each failure with its week may give the week of the calendar.
    fn doubt_ages(&self, listed: &[i64], reading: &mut Reading) {
        let &[first, _, .., last] = listed else {
            return;
        };
        if self.column.name.period().is_some()
            && !self.table.has_counts()
            && first > 1 + last - first
        {
            reading.doubt(format!(
                "The numbers in {} are taken as ages, so nothing failed from 0 to {first}; if they \
                 are of the calendar, give dates, or a count for each.",
                self.column.label
            ));
        }
    }

    /// Days of the month start again too, after a number of days that the file does not tell.
    fn refuse_restart(&self, numbers: &[i64], listed: &[i64], noun: &str) -> Result<()> {
        let is_one_series = !self.table.has(Role::System)
            && self.table.series.ids.is_empty()
            && self.table.has_counts();
        let backs = |direction: i64| {
            numbers
                .windows(2)
                .filter(|pair| direction * (pair[1] - pair[0]) < 0)
                .count()
        };
        let has_jump = listed.windows(2).any(|pair| pair[1] - pair[0] > 2)
            || numbers
                .iter()
                .filter(|&&number| number == numbers[0])
                .count()
                > numbers
                    .iter()
                    .take_while(|&&number| number == numbers[0])
                    .count();
        if is_one_series && has_jump && backs(1).min(backs(-1)) > 0 && self.options.gaps.is_none() {
            ask!(
                [state(NO_GAPS, "if they are only out of order")],
                "the {noun}s in {} start again part-way; write dates, or number them straight through",
                self.column.label
            );
        }
        Ok(())
    }

    fn has_failures_at(&self, number: i64) -> bool {
        let counts = self.table.get(Role::Count).or(self.table.get(Role::Total));
        let mut rows = (0..self.labels.len()).filter(|&row| self.labels[row].number == number);
        rows.any(|row| counts.is_none_or(|counts| number::either(counts.text(row)) > Some(0.0)))
    }

    /// Counts on where the numbers start again at New Year, and tells whether they do.
    fn unwrap(&self, numbers: &mut [i64], per_year: i64, noun: &str) -> Result<bool> {
        let listed = distinct(numbers.iter().copied());
        let (least, most) = (listed[0], listed[listed.len() - 1]);
        if most > per_year {
            return self.refuse_restart(numbers, &listed, noun).map(|()| false);
        }
        // A step back is a step across New Year if it skips no more than a quarter of a year.
        let near = (per_year / 4).max(1);
        let year_after = |number: i64| {
            if per_year == 53 && number < 53 {
                52
            } else {
                per_year
            }
        };
        let count_on = |rows: &mut dyn Iterator<Item = usize>| {
            let (mut counted, mut last, mut wraps) = (numbers.to_vec(), HashMap::new(), 0);
            for row in rows {
                let system = self
                    .table
                    .get(Role::System)
                    .map(|names| names.labels().ids[row]);
                let (before, base) = last
                    .entry((system, self.table.series.ids.get(row)))
                    .or_insert((numbers[row], 0));
                if numbers[row] < *before {
                    (numbers[row] + year_after(*before) - *before <= near).then_some(())?;
                    (*base, wraps) = (*base + year_after(*before), wraps + 1);
                }
                (*before, counted[row]) = (numbers[row], numbers[row] + *base);
            }
            Some((wraps, counted))
        };
        let readings = [
            count_on(&mut (0..numbers.len())),
            count_on(&mut (0..numbers.len()).rev()),
        ];
        if let Some((1.., mut counted)) = readings
            .into_iter()
            .flatten()
            .min_by_key(|reading| reading.0)
        {
            // A system that was first listed after New Year has no step back of its own.
            let gap = listed
                .windows(2)
                .find(|pair| pair[1] - pair[0] > near)
                .map(|pair| pair[1]);
            counted
                .iter_mut()
                .filter(|number| gap.is_some_and(|gap| **number < gap))
                .for_each(|number| *number += year_after(most));
            numbers.copy_from_slice(&counted);
            return Ok(true);
        }
        let jump = listed.windows(2).find(|pair| pair[1] - pair[0] > near + 1);
        if let Some(jump) = jump.filter(|_| {
            least <= 1 && most >= year_after(most) && self.options.missing_periods.is_none()
        }) {
            ask!(
                [give(
                    MISSING_PERIODS,
                    ["zero", "unobserved"],
                    "if they are all of one year"
                )],
                "the {noun}s in {} jump from {} to {}, so they may cross New Year; put the rows in \
                 order of time, or add a column for the year",
                self.column.label,
                jump[0],
                jump[1]
            );
        }
        self.refuse_restart(numbers, &listed, noun).map(|()| false)
    }
}
