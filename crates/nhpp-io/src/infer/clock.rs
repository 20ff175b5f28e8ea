//! Decides which column is the clock.

use super::survey::moments;
use super::{Table, wide};
use crate::assumption::{Alternative, Assumption};
use crate::profile::{Column, LAST_RESORT, Role};
use crate::remedy::Remedy;
use crate::telling::*;
use crate::value::period::Kind;
use crate::value::{event, number};
use crate::vocabulary::Term;
use crate::{Options, Reading};

/// A column without a role, and its index among those.
type Spare<'t> = (usize, &'t Column);

pub(super) fn choose(table: &mut Table, options: &Options, reading: &mut Reading) -> Result<()> {
    if !table.has(Role::Time) && !table.has(Role::Gap) && !table.join_date() {
        named(table, options, reading)?;
    }
    if !table.has(Role::Time) && !table.has(Role::Gap) && !number_periods(table, options, reading)?
    {
        let at = unnamed(table, reading)?;
        table.promote(at, Role::Time);
    }
    table.on_calendar = match options.date_format.as_deref() {
        Some(format) => !format.trim().eq_ignore_ascii_case("none"),
        None => table.clock().holds_dates(),
    };
    table.split_end_marks();
    table.repeat_dates(reading);
    Ok(())
}

fn as_clock(columns: &[Spare<'_>], when: &str) -> Remedy {
    give(
        TIME_COLUMN,
        columns.iter().map(|own| &own.1.address).take(100),
        when,
    )
}

fn titles(columns: &[Spare<'_>]) -> String {
    listed(columns.iter().map(|own| &own.1.title), 30)
}

/// Those of some columns whose names suit a role best.
fn best<'t>(columns: impl Iterator<Item = Spare<'t>>, role: Role) -> Vec<Spare<'t>> {
    let mut named: Vec<_> = columns
        .filter(|own| own.1.name.rank(role).is_some())
        .collect();
    let least = named.iter().map(|own| own.1.name.rank(role)).min();
    named.retain(|own| Some(own.1.name.rank(role)) == least);
    named
}

/// Takes the times, and any gaps, from the columns whose headers name them.
fn named(table: &mut Table, options: &Options, reading: &mut Reading) -> Result<()> {
    let any = |test: &dyn Fn(&Column) -> bool| table.free().any(|own| test(own.1));
    // A stage that lasts for several rows is not what the rows count by.
    let is_period = |own: &Column| {
        let changes = || {
            own.glance()
                .zip(own.glance().skip(1))
                .all(|pair| pair.0 != pair.1)
        };
        own.name.names_times()
            && own.holds_periods()
            && (own.name.rank(Role::Time) < Some(LAST_RESORT) || changes())
    };
    let is_year = |own: &Column| own.name.period() == Some(Kind::Year);
    let (has_dates, has_periods) = (any(&|own| own.holds().dates), any(&is_period));
    let has_shorter = any(&|own| is_period(own) && !is_year(own));
    let has_counts = table.has_counts() || any(&|own| own.name.names_counts());
    let is_elapsed =
        |own: &Column| own.name.is(Term::Age) && own.numbers().is_sorted_by(|a, b| a < b);
    let holds_times = |&(_, own): &Spare<'_>| {
        let (name, holds) = (&own.name, own.holds());
        // Beside dates or periods, "Opened" is a count, "Time" may be the time of day, "Hours" beside a
        // count is how much was tested, and the year is part of a week's label.
        let is_other =
            ((has_dates || has_periods) && name.names_dates() && holds.numbers && !holds.stamps)
                || (has_periods
                    && has_counts
                    && name.names_use()
                    && !own.holds_periods()
                    && !is_elapsed(own))
                || (has_dates && holds.times_of_day)
                || (has_dates && name.rank(Role::Time) == Some(LAST_RESORT) && !own.holds_dates())
                || (has_shorter && is_year(own));
        (holds.values || own.holds_periods()) && !is_other && !name.names_later_dates()
    };
    let [mut times, mut gaps] =
        [Role::Time, Role::Gap].map(|role| best(table.free().filter(holds_times), role));
    if times.is_empty() && gaps.is_empty() && !has_dates {
        // A column with the right name and bad values is read, so that the refusal names the line.
        let may_be = |own: &Spare<'_>| {
            own.1.name.rank(Role::Time) < Some(6)
                && !own.1.name.names_later_dates()
                && !own.1.holds_only_words()
        };
        (times, gaps) = (
            best(table.free().filter(may_be), Role::Time),
            best(table.free(), Role::Gap),
        );
    }
    // A month and a week beside a full date are only parts of it.
    let dates = Vec::from_iter(
        table
            .free()
            .filter(|own| own.1.holds_dates() && !own.1.name.names_later_dates()),
    );
    if times.len() > 1 && !dates.is_empty() && times.iter().all(|own| is_period(own.1)) {
        times = dates;
    }
    if times.len() > 1 && times.iter().all(|own| own.1.holds_dates()) {
        times = vec![earliest(times, reading)];
    }
    if let Some(rivals) = [&times, &gaps].into_iter().find(|own| own.len() > 1) {
        ask!(
            [as_clock(rivals, "")],
            "the columns {} could each give the time",
            titles(rivals)
        );
    }
    if let [numbers] = times[..]
        && options.gaps.is_none()
        && let Some(dates) = dates_in_place_of(numbers, table, reading)
    {
        times = vec![dates];
    }
    if let [(at, time)] = times[..] {
        if let Some(periods) = table.free().find(|own| {
            is_period(own.1) && has_counts && is_elapsed(time) && !time.name.has(Term::Cumulative)
        }) {
            assume(times[0], periods, true, reading);
        }
        // Gaps beside dates are on another clock, and cannot be compared.
        gaps.retain(|_| !time.holds_dates());
        let is_other = |own: &Spare<'_>| {
            let rank = own.1.name.rank(Role::Time).or(own.1.name.rank(Role::Gap));
            own.0 != at
                && gaps.iter().all(|gap| gap.0 != own.0)
                && rank.is_some_and(|rank| rank < LAST_RESORT)
        };
        let others = titles(
            &table
                .free()
                .filter(is_other)
                .filter(holds_times)
                .collect::<Vec<_>>(),
        );
        if !others.is_empty() && reading.assumptions.is_empty() {
            reading.note(format!(
                "Times come from {}; give {TIME_COLUMN} to use {others} instead.",
                time.label
            ));
        }
    }
    let mut found: Vec<_> = times.iter().map(|own| (own.0, Role::Time)).collect();
    found.extend(gaps.iter().map(|own| (own.0, Role::Gap)));
    found.sort_by_key(|own| std::cmp::Reverse(own.0));
    found
        .into_iter()
        .for_each(|(at, role)| table.promote(at, role));
    Ok(())
}

/// Of several columns of dates, the one that tells when each failure came. Whatever else is dated follows
/// the failure, except the day that a system entered service.
fn earliest<'t>(mut dates: Vec<Spare<'t>>, reading: &mut Reading) -> Spare<'t> {
    let head = |own: &Column| own.select(0..own.len().min(200));
    let fullest = dates
        .iter()
        .map(|own| head(own.1).filled().count())
        .max()
        .unwrap_or_default();
    let class = |own: &Column| {
        let is_sparse = 10 * head(own).filled().count() < 9 * fullest;
        (
            own.name.names_entry(),
            !own.name.has(Term::Opening),
            own.name.has(Term::MaybeEnd),
            is_sparse,
        )
    };
    dates.sort_by_key(|own| class(own.1));
    let first = class(dates[0].1);
    dates.retain(|own| {
        class(own.1) == first || (first.1 && class(own.1) == (false, true, false, true))
    });
    let precedes = |one: &Column, other: &Column| {
        let (one, other) = (head(one), head(other));
        let (days, others) = (moments(&one, &one, None), moments(&other, &other, None));
        let rows = |test: fn(&f64, &f64) -> bool| {
            days.iter()
                .zip(&others)
                .filter(|own| test(own.0, own.1))
                .count()
        };
        one.holds().dates && (!other.holds().dates || rows(f64::lt) > rows(f64::gt))
    };
    let sooner = |best: Spare<'t>, own: &Spare<'t>| {
        if class(own.1) == first && precedes(own.1, best.1) {
            *own
        } else {
            best
        }
    };
    let chosen = dates.iter().fold(dates[0], sooner);
    if let Some(&rival) = dates.iter().find(|own| own.0 != chosen.0) {
        assume(chosen, rival, true, reading);
    }
    chosen
}

fn assume(chosen: Spare<'_>, rival: Spare<'_>, is_open: bool, reading: &mut Reading) {
    let usual = format!("{} is taken to tell when the failures came", chosen.1.label);
    let other = Alternative::new(
        format!("the times are in {}", rival.1.label),
        [as_clock(&[rival], "")],
    );
    reading.assume(Assumption::new(
        usual,
        is_open.then(|| as_clock(&[chosen], "")),
        [other],
    ));
}

/// Beside dates, numbers called "Time" or "Hours" may be the time of day or the time that a repair took.
/// They are the clock only if they rise with the dates.
fn dates_in_place_of<'t>(
    numbers: Spare<'t>,
    table: &'t Table,
    reading: &mut Reading,
) -> Option<Spare<'t>> {
    let (column, name) = (numbers.1, &numbers.1.name);
    let is_rival = |(_, own): &Spare<'_>| {
        let is_bound =
            own.name.names_entry() || (own.name.rank(Role::Start).is_some() && name.is(Term::Time));
        own.holds_dates() && !own.name.names_later_dates() && !is_bound
    };
    let rivals: Vec<Spare<'t>> = table.free().filter(is_rival).collect();
    if rivals.is_empty() || column.holds_dates() || !column.holds().numbers {
        return None;
    }
    let names = table.get(Role::System).or(table
        .free()
        .map(|own| own.1)
        .find(|own| own.name.names_systems()));
    let amounts = moments(column, column, None);
    let rises = |dates: &Spare<'_>| {
        let system = |row: usize| names.map_or(0, |names| names.labels().ids[row]);
        super::survey::rise_together(&moments(dates.1, dates.1, None), &amounts, system) > Some(0)
    };
    // Under a vague name, a rise says little if the numbers are few, or all read as 0930 does.
    let is_hhmm = |text: &str| {
        (3..=4).contains(&text.len())
            && text
                .parse()
                .is_ok_and(|own: u32| own < 2400 && own % 100 < 60)
    };
    let may_be_chance = name.is(Term::VagueTime)
        && (column.glance().count() < 4 || (name.unit.is_none() && column.glance().all(is_hhmm)));
    if !may_be_chance && rivals.iter().any(rises) {
        return None;
    }
    let dates = earliest(rivals, reading);
    let is_open =
        name.is(Term::Time) || name.is(Term::Age) || 3 * dates.1.labels().len() <= table.len();
    assume(dates, numbers, is_open, reading);
    Some(dates)
}

/// Counts with nothing beside them are those of one period after another. Returns whether they are.
fn number_periods(table: &mut Table, options: &Options, reading: &mut Reading) -> Result<bool> {
    let filled: Vec<Spare<'_>> = table.free().filter(|own| !own.1.holds().is_empty).collect();
    let is_count = |own: &Spare<'_>| {
        own.1.holds().counts
            && (own.1.name.names_counts()
                || (own.1.name.per().is_some() && !own.1.name.names_use()))
    };
    let counts = table.get(Role::Count).or(table.get(Role::Total));
    let Some(first) = counts
        .or(filled.first().map(|own| own.1))
        .filter(|_| filled.iter().all(is_count))
    else {
        return Ok(false);
    };
    let (kind, address, label) = (
        first.name.per(),
        [first.address.clone()],
        first.label.clone(),
    );
    if counts.is_none() && kind.is_none() && first.name.rank(Role::Total).is_none() {
        if options.gaps.is_some() {
            table.promote(filled[0].0, Role::Time);
            return Ok(true);
        }
        if first.numbers().is_sorted() {
            ask!(
                [
                    give(TIME_COLUMN, &address, "if they are times"),
                    give(COUNT_COLUMN, &address, "if each is the count of a period")
                ],
                "the numbers in {label} rise, so they may not be counts"
            );
        }
        let other = Alternative::new("the numbers are times between failures", [state(GAPS, "")]);
        let usual =
            format!("The numbers in {label} are taken as the counts of one period after another");
        reading.assume(Assumption::new(
            usual,
            give(COUNT_COLUMN, &address, ""),
            [other],
        ));
    } else {
        reading.note(format!(
            "Each row of {label} is one period, in the order of the file."
        ));
    }
    if counts.is_none() && !first.name.names_counts() {
        table.promote(filled[0].0, Role::Count);
    }
    let numbers = (1..=table.len()).map(|row| row.to_string());
    table.set(
        Role::Time,
        Column::made(kind.map_or("period", Kind::noun)).with_texts(numbers),
    );
    Ok(true)
}

/// Whether a column's name or content shows that it is something other than the clock.
fn is_no_clock(column: &Column) -> bool {
    const ROLES: [Role; 5] = [
        Role::Count,
        Role::Total,
        Role::Number,
        Role::Event,
        Role::System,
    ];
    let name = &column.name;
    ROLES.iter().any(|&role| name.rank(role).is_some())
        || name.is(Term::Identifier)
        || (name.key == "n" && column.is_numbering())
        || name.text == "#"
}

/// Whether a column is the row names of R or the index of pandas: the first one, without a header of the
/// user's, and holding whole numbers that rise.
fn is_row_names(column: &Column, table: &Table) -> bool {
    let name = &column.name;
    column.positions == [0]
        && ["", "x", "1", "unnamed0"].contains(&name.key.as_str())
        && table.headers[1..]
            .iter()
            .any(|other| !other.text.is_empty())
        && column.glance().all(|text| number::count(text).is_some())
        && match name.text.as_str() {
            "" => column.numbers().is_sorted_by(|a, b| a < b),
            text => text != "x" && column.is_numbering(),
        }
}

/// The index of the only column that can hold the times, when no header names them.
fn unnamed(table: &Table, reading: &mut Reading) -> Result<usize> {
    let has = |role, fits: fn(&Column) -> bool| {
        table.has(role)
            || table
                .free()
                .any(|own| own.1.name.rank(role).is_some() && fits(own.1))
    };
    let is_code = |own: &Column| {
        own.mostly(|text| {
            number::is_number(text) || event::flag(text).is_some() || event::word(text).is_some()
        })
    };
    let has_counts = has(Role::Count, |own| own.holds().numbers) || has(Role::Total, |_| true);
    let has_intervals = has_counts || (has(Role::Start, |_| true) && has(Role::Event, is_code));
    if let Some(end) = table
        .free()
        .find(|own| has_intervals && own.1.name.is(Term::To))
    {
        return Ok(end.0);
    }
    let is_filled =
        |own: &Spare<'_>| !own.1.holds().is_empty && (has_counts || !is_row_names(own.1, table));
    let filled: Vec<Spare<'_>> = table.free().filter(is_filled).collect();
    let those = |test: &dyn Fn(&Column) -> bool| -> Vec<Spare<'_>> {
        filled
            .iter()
            .copied()
            .filter(|own| !is_no_clock(own.1) && test(own.1))
            .collect()
    };
    let (open, values) = (those(&|_| true), those(&|own| own.holds().values));
    // Q1 and W2 may as well be the codes of modes.
    let periods = those(&|own| own.holds().periods && !own.name.describes_failures());
    let later = those(&|own| own.holds_dates() && own.name.names_later_dates());
    let dates = those(&|own| own.holds_dates() && !own.name.names_later_dates());
    let is_repair = |own: &Spare<'_>| Term::RepairDate.is_within(&own.1.name.text);
    let repairs = Vec::from_iter(later.iter().copied().filter(is_repair));
    if dates.is_empty() && !repairs.is_empty() && !table.has_tracker_fields() {
        let (at, column) = earliest(repairs, reading);
        reading.note(format!(
            "Each failure is taken to have come at its {}, as no other date tells.",
            column.label
        ));
        return Ok(at);
    }
    let has_header = table.headers.iter().any(|name| !name.text.is_empty());
    let is_export = table.headers.iter().any(|name| name.is(Term::Tracker));
    let may_be_counted = !has_header && values.len() > dates.len() && values.len() == filled.len();
    match (&dates[..], &periods[..], &open[..]) {
        ([_, ..], ..) if !may_be_counted => {
            let (at, column) = earliest(dates.clone(), reading);
            if is_export
                && dates.len() == 1
                && !column.name.has(Term::Opening)
                && !column.name.has(Term::Date)
            {
                reading.doubt(format!(
                    "{} holds the only dates, so they are taken as when the failures came; check that \
                     they are not those of the last change.",
                    column.label
                ));
            }
            Ok(at)
        }
        ([], ..)
            if !later.is_empty() && (is_export || later.len() == values.len() + periods.len()) =>
        {
            ask!(
                [as_clock(&later, "to use them all the same")],
                "the only dates, in {}, tell what became of each failure and not when it came; export the date of creation too",
                titles(&later)
            )
        }
        ([], [only], _) if has_header && later.is_empty() && (has_counts || values.len() < 2) => {
            Ok(only.0)
        }
        // Beside columns of words, a column of numbers with an unknown name could be anything.
        (.., [only]) if !only.1.holds_only_words() && (values.len() == 1 || filled.len() == 1) => {
            Ok(only.0)
        }
        _ if filled.is_empty() && table.spare.len() == 1 && table.headers.len() == 1 => Ok(0),
        _ => Err(no_clock(table, filled.clone(), open, values, has_header)),
    }
}

/// The refusal of a table in which no column, or more than one, could be the clock.
fn no_clock<'t>(
    table: &'t Table,
    filled: Vec<Spare<'t>>,
    open: Vec<Spare<'t>>,
    values: Vec<Spare<'t>>,
    has_header: bool,
) -> crate::Error {
    let is_words = |own: &&Spare<'_>| own.1.holds_only_words();
    let named = open
        .iter()
        .filter(is_words)
        .find(|own| own.1.name.names_times());
    if let Some((_, words)) = named.or(open
        .first()
        .filter(|_| open.iter().all(|own| is_words(&own))))
    {
        let remedy =
            (!values.is_empty()).then(|| as_clock(&values, "if that holds times and not counts"));
        let problem = format!(
            "{} holds words such as {}, which do not tell when the failures came; add a column of dates or \
             times, or one that numbers the periods 1, 2, 3",
            words.label,
            quoted(words.glance().next().unwrap_or_default())
        );
        return crate::Error::curable(None, Vec::from_iter(remedy), problem);
    }
    // Each system's times rise, or its gaps stop short of the other systems'.
    let lengths = || values.iter().map(|own| own.1.glance().count());
    let is_wide = values.len() > 1
        && (values.iter().all(|own| own.1.numbers().is_sorted())
            || lengths().min() < lengths().max())
        && filled
            .iter()
            .all(|own| own.1.name.rank(Role::System).is_none());
    let mut offered: Vec<_> = open
        .iter()
        .filter(|own| own.1.holds().values || own.1.holds().periods)
        .copied()
        .collect();
    if offered.is_empty() {
        offered = if open.is_empty() {
            filled
        } else {
            open.iter().filter(|own| !is_words(own)).copied().collect()
        };
    }
    let when = match (is_wide, has_header) {
        (true, _) => "to read one alone",
        (_, true) => "",
        _ => "with the position of any counts or events in their own options",
    };
    let mut remedies = vec![as_clock(&offered, when)];
    if is_wide {
        // An empty column among them is a system that never failed.
        let is_system = |(at, own): &Spare<'_>| {
            values.iter().any(|value| value.0 == *at)
                || (own.holds().is_empty && !own.name.text.is_empty() && !own.name.is_harmless())
        };
        let systems: Vec<&Column> = table.free().filter(is_system).map(|own| own.1).collect();
        remedies.push(wide::listing(
            SYSTEM_COLUMNS,
            &systems,
            "if each holds the failures of one system",
        ));
    }
    let times = values.iter().map(|own| own.1);
    let times: Vec<&Column> = times.filter(|own| !own.name.has(Term::MaybeEnd)).collect();
    let first_row = times.iter().filter_map(|own| number::either(own.text(0)));
    let is_ragged = lengths().min() < lengths().max();
    if times.len() > 2 && is_ragged && first_row.is_sorted() && !(is_wide && has_header) {
        let when = "if each row holds the failures of one system";
        remedies.insert(0, wide::listing(TIME_COLUMNS, &times, when));
    }
    let problem = match has_header {
        true => "no header says which column holds the failure times",
        false => "the table has several columns and no header; add one such as time,count",
    };
    crate::Error::ambiguous(None, remedies, problem.to_owned())
}
