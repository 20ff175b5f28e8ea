//! Columns that hold more than one thing, or leave to the eye what belongs to a row.

use super::{Choice, Survey, Table, ends, events};
use crate::profile::{Claim, Column, Name, Role};
use crate::value::period::{self, Kind, Label, YEARS};
use crate::value::{is_missing, number};
use crate::vocabulary::Term;
use crate::{Options, Reading};

impl Table {
    /// Does whatever the roles so far call for. To do it twice changes nothing.
    pub(super) fn tidy(&mut self, options: &Options, reading: &mut Reading) {
        self.holds_gaps = options
            .gaps
            .unwrap_or(!self.has(Role::Time) || self.is_rsrat());
        self.flatten_outline(reading);
        self.strip_week_words();
        self.split_ranges();
        self.join_year();
        self.settle_names(options, reading);
        events::learn_codes(self, options, reading);
        ends::learn_codes(self, options, reading);
    }

    /// Makes the clock of three columns for the year, the month and the day. Returns whether there are such.
    pub(super) fn join_date(&mut self) -> bool {
        let is_part = |column: &Column, kind| {
            let range = match kind {
                Kind::Year => 1900.0..=2100.0,
                Kind::Month => 1.0..=12.0,
                _ => 1.0..=31.0,
            };
            let is_name = |text: &str| kind == Kind::Month && period::is_label(text);
            column
                .glance()
                .all(|text| number::count(text).map_or(is_name(text), |own| range.contains(&own)))
        };
        const PARTS: [Kind; 3] = [Kind::Year, Kind::Month, Kind::Day];
        let free: Vec<&Column> = self
            .free()
            .map(|own| own.1)
            .filter(|own| !own.holds().is_empty)
            .collect();
        let named = PARTS.map(|kind| {
            free.iter()
                .copied()
                .find(|own| own.name.period() == Some(kind) && is_part(own, kind))
        });
        // Under other headers, they must stand side by side, with days that could be no months.
        let side_by_side = free
            .windows(3)
            .flat_map(|own| [[own[0], own[1], own[2]], [own[2], own[1], own[0]]])
            .find(|own| {
                own.iter().zip(PARTS).all(|(own, kind)| is_part(own, kind))
                    && !is_part(own[2], Kind::Month)
            });
        let has_clock = |own: &&Column| own.holds().dates && own.name.names_times();
        let parts = match (named, side_by_side) {
            _ if free.iter().any(has_clock) => return false,
            ([Some(year), Some(month), Some(day)], _) => [year, month, day],
            (_, Some(parts))
                if !free.iter().any(|own| {
                    own.name.names_times() || own.name.names_counts() || own.holds().dates
                }) =>
            {
                parts
            }
            _ => return false,
        };
        let [year, month, day] = parts.map(|own| own.filled_down().unwrap_or(own.clone()));
        let date = |row| {
            [&year, &month, &day]
                .map(|part| part.text(row).trim_end_matches(".0"))
                .join("-")
        };
        let mut dates = day.with_texts((0..self.len()).map(date));
        dates.name = Name::new("Date");
        dates.positions = [year.positions, month.positions, day.positions].concat();
        self.spare
            .retain(|own| !dates.positions.contains(&own.positions[0]));
        self.set(Role::Time, dates);
        true
    }

    /// Nelson writes a plus sign after an age at which observation ended.
    pub(super) fn split_end_marks(&mut self) {
        let (role, clock) = (self.clock_role(), self.clock().clone());
        if clock.holds().numbers
            && !self.has(Role::Event)
            && clock.texts().any(|text| text.ends_with('+'))
        {
            let events = clock
                .texts()
                .map(|text| if text.ends_with('+') { "0" } else { "1" });
            self.set(Role::Event, Column::made("event").with_texts(events));
            let age = |row| {
                (
                    clock.text(row).trim_end_matches(['+', ' ']),
                    clock.is_typed(row),
                )
            };
            self.set(role, clock.with_cells((0..clock.len()).map(age)));
        }
    }

    /// People write a date once above all the rows of its day.
    pub(super) fn repeat_dates(&mut self, reading: &mut Reading) {
        let clock = self.clock();
        let is_open = clock.holds().dates
            && clock.claim.is_none()
            && !self.has(Role::System)
            && !self.has_tracker_fields();
        let Some(dates) = is_open.then(|| clock.filled_down()).flatten() else {
            return;
        };
        let days = super::survey::moments(&dates, &dates, None);
        if 5 * clock.filled().count() <= 4 * clock.len()
            && days.is_sorted()
            && self
                .free()
                .all(|own| own.1.name.rank(Role::System).is_none())
        {
            reading.doubt(format!(
                "A blank in {} is taken as the date above it.",
                clock.label
            ));
            self.set(Role::Time, dates);
        }
    }

    /// Weeks, months or quarters that start again each year have the year in a column of its own.
    fn join_year(&mut self) {
        let Some(times) = self
            .get(Role::Time)
            .filter(|_| !self.on_calendar && !self.has(Role::Year))
        else {
            return;
        };
        let first = Label::read(times.text(0), times.name.period());
        if first.is_none_or(|label| {
            label.year.is_some() || label.kind.and_then(Kind::per_year).is_none()
        }) {
            return;
        }
        let is_year = |text: &str| text.parse().is_ok_and(|year| YEARS.contains(&year));
        let is_named = |own: &(usize, &Column)| {
            own.1.claim != Some(Claim::Ignored) && own.1.name.has(Term::Year)
        };
        let found = self
            .spare
            .iter()
            .enumerate()
            .filter(is_named)
            .find_map(|(at, column)| {
                let years = column.filled_down().unwrap_or_else(|| column.clone());
                (years.labels().len() > 1 && years.values().all(is_year)).then_some((at, years))
            });
        if let Some((at, years)) = found {
            self.spare[at] = years;
            self.promote(at, Role::Year);
            self.times.take();
        }
    }

    /// Takes a column of ranges such as `0-100` apart into the starts and ends of intervals.
    fn split_ranges(&mut self) {
        let Some(column) = self
            .get(Role::Time)
            .filter(|_| self.has_counts() && !self.has(Role::From))
        else {
            return;
        };
        // 2019-2020 under "Year" is one fiscal year.
        if column.name.period() == Some(Kind::Year)
            || !column.mostly(|text| period::range(text).is_some())
        {
            return;
        }
        // 01-2024 is a month, and so is 2024-03. Ranges differ at both ends, and meet.
        let ends = |text| period::range(text).unwrap_or((text, text));
        let is_period = |text: &str| {
            Label::read(text, None).is_some_and(|label| {
                label
                    .year
                    .is_some_and(|year| text.contains(&year.to_string()))
                    && label.number <= 53
                    && !text.starts_with("0-")
            })
        };
        if column.filled().take(200).all(is_period) {
            return;
        }
        let froms = column.with_texts(column.texts().map(|text| ends(text).0));
        let times = column.with_texts(column.texts().map(|text| ends(text).1));
        self.set(Role::From, froms);
        self.set(Role::Time, times);
        self.is_ranged = true;
    }

    /// Moves the words of `Week of 2024-03-04` to where a header would have them.
    fn strip_week_words(&mut self) {
        let Some(column) = self.get(Role::Time) else {
            return;
        };
        let Some((_, opens)) = period::week_by_date(column.text(0)) else {
            return;
        };
        let day = |text| {
            period::week_by_date(text)
                .filter(|own| own.1 == opens)
                .map_or(text, |own| own.0)
        };
        let mut dates = column.with_cells(column.texts().map(|text| (day(text), false)));
        dates.name = Name::new(if opens {
            "Week starting"
        } else {
            "Week ending"
        });
        self.set(Role::Time, dates);
        self.on_calendar = true;
    }

    /// A pivot table sets its months under rows for their year and quarter, which hold subtotals.
    fn flatten_outline(&mut self, reading: &mut Reading) {
        let Some(column) = self.get(Role::Time).filter(|_| self.has_counts()) else {
            return;
        };
        let level =
            |text: &str| match Label::read(text, None).filter(|label| label.year.is_none())? {
                label if label.is_worded => label
                    .kind
                    .filter(|kind| [Kind::Quarter, Kind::Month].contains(kind)),
                label => YEARS.contains(&label.number).then_some(Kind::Year),
            };
        let Some(levels) = column.texts().map(level).collect::<Option<Vec<Kind>>>() else {
            return;
        };
        let lowest = if levels.contains(&Kind::Month) {
            Kind::Month
        } else {
            Kind::Quarter
        };
        if levels[0] == lowest || !levels.contains(&lowest) {
            return;
        }
        let mut year = "";
        let dated = column.texts().zip(&levels).map(|(text, &level)| {
            if level == Kind::Year {
                year = text;
            }
            (format!("{text} {year}"), false)
        });
        self.set(Role::Time, column.with_cells(dated));
        let keep: Vec<bool> = levels.iter().map(|&level| level == lowest).collect();
        self.retain(&keep, "the heading of a year or a quarter", reading);
    }

    /// Merged cells leave a system's name on its first row only. Names that differ in letter case are one
    /// system's, unless each has an end of its own.
    fn settle_names(&mut self, options: &Options, reading: &mut Reading) {
        if let Some(names) = self.get(Role::System).and_then(|names| names.filled_down()) {
            reading.note(format!(
                "A blank in {} is taken as the name above it.",
                names.label
            ));
            self.set(Role::System, names);
        }
        let survey = Survey::new(self, options);
        if let Some(names) = self
            .get(Role::System)
            .filter(|own| own.labels().respelt.is_some())
            && survey.ends().iter().filter(|&&is_end| is_end).count() > names.labels().len()
            && !self.has(Role::Start)
        {
            self.set(Role::System, names.case_sensitive());
        }
    }

    /// A system's only row, if it has no time, stands for a system that never failed.
    pub(super) fn mark_placeholders(&mut self, options: &Options, reading: &mut Reading) {
        let (times, bounds) = (
            self.clock(),
            [Role::End, Role::Start, Role::InService].map(|role| self.get(role)),
        );
        let Some(names) = self
            .get(Role::System)
            .filter(|_| !self.has_counts() && times.texts().any(is_missing))
        else {
            return;
        };
        let (ids, mut sizes) = (&names.labels().ids, vec![0; names.labels().len()]);
        ids.iter().for_each(|&id| sizes[id as usize] += 1);
        let failures = self.rows_with(crate::value::event::Event::Failure, options);
        let any_time = if self.on_calendar {
            times.filled().next()
        } else {
            Some("0")
        };
        let stand_in = |row: usize| {
            (sizes[ids[row] as usize] == 1 && is_missing(times.text(row)) && !failures[row])
                .then_some(())?;
            let mut cells = bounds.iter().flatten().map(|bound| bound.cell(row));
            cells
                .find(|cell| !is_missing(cell.0) && !self.holds_gaps)
                .or(Some((any_time?, false)))
        };
        let rows: Vec<usize> = (0..self.len())
            .filter(|&row| stand_in(row).is_some())
            .collect();
        let Some(&first) = rows.first() else { return };
        if bounds.iter().all(Option::is_none) && options.system_columns.is_empty() {
            let (name, place) = (
                crate::quote::quoted(names.text(first)),
                reading.place(self.lines[first]),
            );
            reading.doubt(format!(
                "A system that is listed without a time, as {name} is at {place}, is taken never to have failed; if the time is missing, fill it in."
            ));
        }
        let filled =
            times.with_cells((0..self.len()).map(|row| stand_in(row).unwrap_or(times.cell(row))));
        self.set(self.clock_role(), filled);
        rows.into_iter()
            .for_each(|row| self.choose(row, Choice::Placeholder));
    }
}
