//! A clock that names periods: `Week 31`, `2024-W10`, `Jan-24`, `202406`, `2016`.
//!
//! A period's number is no age. The clock starts with the first period that is listed, and a period
//! without a row had no failures.

use jiff::civil::Date;

use super::length::Length;
use super::numbers::bad_cell;
use super::period_column::{Periods, Reader, distinct, first_day, is_run};
use crate::infer::Table;
use crate::profile::{Column, Role};
use crate::telling::*;
use crate::value::period::{Kind, Label, YEARS, wording};
use crate::value::{date, number};
use crate::vocabulary::Term;
use crate::{Options, Reading};

/// `None` if the times are plain numbers, or dates with a day.
pub(super) fn read(
    table: &Table,
    options: &Options,
    reading: &mut Reading,
) -> Result<Option<Periods>> {
    let Some(column) = table
        .get(Role::Time)
        .filter(|_| !table.holds_gaps && !table.has(Role::From))
    else {
        return Ok(None);
    };
    let spelled = without_exponents(column);
    let column = spelled.as_ref().unwrap_or(column);
    let plain = as_whole_numbers(column);
    let column = plain.as_ref().unwrap_or(column);
    let header = column.name.period().or(plural(column));
    let is_worded = |text: &str| {
        Label::read(text, None).is_some_and(|label| {
            label.is_worded && (label.kind.or(header).is_some() || table.has_counts())
        })
    };
    let is_worded = column.mostly(is_worded);
    let are_plain = match options.date_format.as_deref() {
        Some(format) if !format.trim().eq_ignore_ascii_case("none") => return Ok(None),
        format => format.is_some(),
    };
    if header == Some(Kind::Stage)
        && !are_plain
        && table.has_counts()
        && let Some(labels) = in_two_levels(column)
    {
        reading.note(format!(
            "Each label in {}, such as {}, is one period. If the numbers are ages, give \
             {DATE_FORMAT} none.",
            column.label,
            quoted(column.text(0))
        ));
        let reader = Reader {
            table,
            column,
            options,
            labels,
            is_worded: true,
            are_plain,
        };
        return reader.numbered(reading);
    }
    let is_year =
        |text: &str| number::either(text).is_some_and(|year| YEARS.contains(&(year as i64)));
    if header == Some(Kind::Year)
        && !are_plain
        && column.texts().all(is_year)
        && column.texts().any(|text| text.contains(['.', ',']))
    {
        ask!(
            [give(DATE_FORMAT, ["none"], "if they are ages")],
            "the numbers in {}, such as {}, look like years of the calendar; write dates, or \
             whole years with a count for each",
            column.label,
            column.text(0)
        );
    }
    let may_be_periods = table.has_counts()
        || header.is_some()
        || column.name.names_dates()
        || !column.mostly(number::is_number);
    if !is_worded
        && (are_plain
            || !may_be_periods
            || !column.mostly(|text| Label::read(text, header).is_some()))
    {
        return Ok(None);
    }
    if !is_worded && header.is_none() && holds_ages(column) {
        return Ok(None);
    }
    let mut labels = labels(table, column, header);
    // Among numbers, "about 12" is a bad value.
    labels
        .iter_mut()
        .for_each(|label| *label = label.filter(|label| is_worded || !label.is_worded));
    if is_worded {
        forget_odd_wordings(&mut labels, column);
    }
    if let Some(row) = labels.iter().position(|label| {
        label.is_none_or(|label| {
            label.year.is_some() != labels[0].is_some_and(|first| first.year.is_some())
        })
    }) {
        if !is_worded {
            return Ok(None);
        }
        return Err(bad_cell(
            reading.place(table.lines[row]),
            column,
            column.text(row),
            "a period like the others",
        ));
    }
    let labels = with_years_last(labels.into_iter().flatten().collect(), column);
    let reader = Reader {
        table,
        column,
        options,
        labels,
        is_worded,
        are_plain,
    };
    let periods = match reader.labels[0].year {
        Some(_) => reader.dated(reading)?,
        None => reader.numbered(reading)?,
    };
    let has_amounts = table.has_counts() || table.has(Role::Quantity) || table.has(Role::Event);
    // Whole numbers under "Week" are taken as ages, but are no less suspect if they follow one another.
    let follow_on =
        || header.is_some() && is_run(&distinct(reader.labels.iter().map(|label| label.number)));
    if !has_amounts
        && table.len() > 2
        && column.labels().len() == table.len()
        && (periods.is_some() || follow_on())
    {
        reading.doubt(
            "No period is listed twice and none has a count, so each is taken to hold one failure.",
        );
    }
    Ok(periods)
}

/// Among weeks, "Q1" or "Last 3 weeks" is no week, whatever its number.
fn forget_odd_wordings(labels: &mut [Option<Label>], column: &Column) {
    let wordings: Vec<Option<String>> = column.values().map(wording).collect();
    let uses = |wording: &&String| {
        wordings
            .iter()
            .flatten()
            .filter(|own| own == wording)
            .count()
    };
    // The odd one may come first. Of those that tie, the earliest is the last in reverse.
    let usual = wordings
        .iter()
        .flatten()
        .take(3)
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
        .max_by_key(uses);
    for (label, &id) in labels.iter_mut().zip(&column.labels().ids) {
        if wordings[id as usize]
            .as_ref()
            .is_some_and(|own| Some(own) != usual)
        {
            *label = None;
        }
    }
}

/// Numbers sprints such as 3.1, 3.2 and 4.1 straight through, if each follows on from the one before.
fn in_two_levels(column: &Column) -> Option<Vec<Label>> {
    let levels = |text: &str| {
        let text = number::ascii(text);
        let (major, minor) = text
            .trim_start_matches(|c: char| c.is_alphabetic() || c == ' ')
            .split_once(['.', ','])?;
        Some((major.parse::<u16>().ok()?, minor.parse::<u16>().ok()?))
    };
    let all: Vec<(u16, u16)> = column.values().map(levels).collect::<Option<_>>()?;
    let follows = |pair: &[(u16, u16)]| match pair[1].0.checked_sub(pair[0].0) {
        Some(0) => pair[1].1.checked_sub(pair[0].1) == Some(1),
        Some(1) => pair[1].1 <= 1,
        _ => false,
    };
    // 0.1, 0.2 and 1.0, 2.0 are ages, and 2024.01 is a month.
    let is_numbering = all.len() > 2
        && (1..100).contains(&all[0].0)
        && all.iter().any(|levels| levels.1 > 1)
        && all.windows(2).all(follows);
    let label = |&id: &u32| Label {
        kind: Some(Kind::Stage),
        number: i64::from(id) + 1,
        year: None,
        is_worded: true,
    };
    is_numbering.then(|| column.labels().ids.iter().map(label).collect())
}

/// The column with `3.1E+00` as `3.1`, if a spreadsheet's number format has hidden what were labels.
fn without_exponents(column: &Column) -> Option<Column> {
    let plain = |text: &str| {
        let number = text.contains(['e', 'E']).then(|| number::either(text))??;
        (number == 0.0 || (1.0..1e9).contains(&number)).then(|| number.to_string())
    };
    let cell = |text: &str| (plain(text).unwrap_or_else(|| text.to_owned()), false);
    let applies = column.filled().take(200).any(|text| plain(text).is_some());
    applies.then(|| column.with_cells(column.texts().map(cell)))
}

/// The column in plain digits, if it holds whole numbers that are written as 31.0.
fn as_whole_numbers(column: &Column) -> Option<Column> {
    let whole = |text: &str| {
        number::either(text).filter(|number| number.fract() == 0.0 && (0.0..1e9).contains(number))
    };
    // In 1.000 the mark may separate thousands, which is settled later.
    let is_spelled_out =
        |text: &str| !(text.bytes().all(|byte| byte.is_ascii_digit()) || text.ends_with("000"));
    let applies = column.mostly(is_spelled_out) && column.texts().all(|text| whole(text).is_some());
    applies.then(|| {
        column.with_cells(
            column
                .texts()
                .map(|text| (whole(text).unwrap_or_default().to_string(), false)),
        )
    })
}

/// Whether numbers under a name such as "time" are plainly ages, which spares a long log the rest.
fn holds_ages(column: &Column) -> bool {
    let is_calendar = |text: &str| {
        Label::read(text, None)
            .is_some_and(|label| label.year.is_some() || YEARS.contains(&label.number))
    };
    column.name.rank(Role::Time).is_some()
        && !column.name.is(Term::RowLabels)
        && !column.mostly(is_calendar)
        && !column.texts().any(|text| text == "0")
}

/// The kind of period under a header such as "Weeks".
fn plural(column: &Column) -> Option<Kind> {
    column
        .name
        .key
        .strip_suffix('s')
        .filter(|word| word.len() > 2)
        .and_then(Kind::named)
}

fn labels(table: &Table, column: &Column, header: Option<Kind>) -> Vec<Option<Label>> {
    // A spreadsheet takes 24.10 for a number, and drops its last digit.
    let decimals = |text: &str| {
        text.split_once(['.', ','])
            .filter(|_| number::is_number(text))
            .map(|(_, digits)| digits.len())
    };
    let is_padded = column
        .texts()
        .any(|text| decimals(text) == Some(2) && text.contains(".0"));
    let label = |row| {
        let text = column.text(row);
        let label = match decimals(text) {
            Some(1) if is_padded => Label::read(&format!("{text}0"), header),
            _ if text.contains(':') => None,
            _ => Label::read(text, header),
        }?;
        let year = table
            .get(Role::Year)
            .and_then(|years| years.text(row).parse().ok());
        Some(Label {
            year: label.year.or(year),
            ..label
        })
    };
    (0..table.len()).map(label).collect()
}

/// In 11/23 and 50/24 either number could be the year. It is the one that makes the periods follow
/// one another.
fn with_years_last(labels: Vec<Label>, column: &Column) -> Vec<Label> {
    let Some(per_year) = labels[0]
        .kind
        .and_then(Kind::per_year)
        .filter(|_| column.text(0).len() == 5 && !labels[0].is_worded)
    else {
        return labels;
    };
    let follow = |labels: &[Label]| {
        let ordinals = distinct(
            labels
                .iter()
                .map(|label| label.year.unwrap_or(0) * per_year + label.number),
        );
        labels.iter().all(|label| label.number <= per_year) && is_run(&ordinals)
    };
    let swap = |label: &Label| {
        Some(Label {
            number: label.year? % 100,
            year: Some(date::full_year(label.number as u32).into()),
            ..*label
        })
    };
    let swapped: Option<Vec<Label>> = labels.iter().map(swap).collect();
    swapped
        .filter(|swapped| !follow(&labels) && follow(swapped))
        .unwrap_or(labels)
}

impl Reader<'_> {
    fn dated(&self, reading: &mut Reading) -> Result<Option<Periods>> {
        let (column, labels) = (self.column, &self.labels);
        let named = labels[0].kind.filter(|kind| kind.per_year().is_some());
        let is_weekly = labels.iter().any(|label| label.number > 12);
        let kind = named.unwrap_or(if is_weekly { Kind::Week } else { Kind::Month });
        let per_year = kind.per_year().unwrap_or(1);
        let ordinals = distinct(
            labels
                .iter()
                .map(|label| label.year.unwrap_or(0) * per_year + label.number),
        );
        let has_full_year = self.table.has(Role::Year)
            || column
                .text(0)
                .split(|c: char| !c.is_ascii_digit())
                .any(|digits| digits.len() >= 4);
        let are_numbers = column.mostly(number::is_number) && !self.table.has(Role::Year);
        // 24.01 may be a fraction, and 202406 an age. They are periods if they follow one another.
        let is_packed =
            !column.text(0).contains(['.', ',']) && has_full_year && column.text(0).len() > 4;
        let is_likely = match (named, are_numbers) {
            (Some(_), true) => is_run(&ordinals) && (self.table.has_counts() || has_full_year),
            (None, true) => {
                is_run(&ordinals)
                    && (is_packed || column.name.names_dates() || labels[0].kind.is_some())
                    && has_full_year
                    && (ordinals.len() > 2 || !column.name.is(Term::Time))
            }
            (Some(_), false) => true,
            (None, false) => has_full_year && (!is_weekly || is_run(&ordinals)),
        };
        if !is_likely && !self.is_worded {
            return Ok(None);
        }
        if kind == Kind::Month && !has_full_year && !is_run(&ordinals) {
            refuse!(
                reading.place(self.table.lines[0]),
                "{} in {} could be a month with its year, or a day without one; write the years in \
                 full",
                quoted(column.text(0)),
                column.label
            );
        }
        let first = |(row, label): (usize, &Label)| {
            let day = label
                .year
                .filter(|_| label.kind == labels[0].kind || !label.is_worded)
                .and_then(|year| first_day(kind, year, label.number));
            day.ok_or_else(|| {
                bad_cell(
                    reading.place(self.table.lines[row]),
                    column,
                    column.text(row),
                    &format!("a {} of its year", kind.noun()),
                )
            })
        };
        let firsts: Vec<Date> = labels
            .iter()
            .enumerate()
            .map(first)
            .collect::<Result<_>>()?;
        if kind != Kind::Month || !date::is_date(column.text(0)) {
            let or = if are_numbers {
                format!("; for plain numbers give {DATE_FORMAT} none")
            } else {
                String::new()
            };
            reading.note(format!(
                "{} is read as the {} that begins on {}{or}.",
                quoted(column.text(0)),
                kind.noun(),
                firsts[0]
            ));
        }
        let length = if kind == Kind::Week {
            Length::Days(7)
        } else {
            Length::Months(12 / per_year)
        };
        Ok(Some(Periods::Dated(firsts, length)))
    }
}
