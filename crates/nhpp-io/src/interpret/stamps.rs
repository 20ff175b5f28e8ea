//! Decides whether and how a column writes dates.

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::{Offset, TimeZone};

use super::length::Length;
use crate::infer::Table;
use crate::profile::{Column, Role};
use crate::telling::*;
use crate::value::date::{self, Order, Stamp, Written};
use crate::value::period::YEARS;
use crate::value::{is_missing, number};
use crate::{Options, Reading};

/// How dates are written.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Style {
    /// As text, with the order of its numbers where that matters.
    Text(Option<Order>),
    Pattern(String),
    /// As ticks of this many microseconds since 1970.
    Unix(f64),
    /// As days since a spreadsheet's day 0, with the number that 1970-01-01 then has.
    Serial(f64),
    /// As labels, of which these are the first days.
    Periods(Vec<Date>, Length),
}

/// The serial number of 1970-01-01 in the table's workbook.
fn serial_1970(table: &Table) -> f64 {
    if table.from_1904 { 24_107.0 } else { 25_569.0 }
}

/// Dates that are written as digits alone, by the number of digits.
const PACKED: [(usize, &[&str]); 4] = [
    (14, &["%Y%m%d%H%M%S"]),
    (12, &["%Y%m%d%H%M"]),
    (8, &["%d%m%Y", "%m%d%Y"]),
    (6, &["%y%m%d", "%d%m%y", "%m%d%y"]),
];

impl Style {
    /// `None` if the table's times are plain numbers.
    pub fn of(
        table: &Table,
        options: &Options,
        zone: &TimeZone,
        reading: &mut Reading,
    ) -> Result<Option<Self>> {
        let Some(column) = table.get(Role::Time) else {
            return Ok(None);
        };
        if let Some(format) = &options.date_format {
            return Self::told(format, serial_1970(table));
        }
        let first: Vec<&str> = column
            .texts()
            .filter(|text| !is_missing(text))
            .take(50)
            .collect();
        let dates = first.iter().filter(|text| date::is_date(text)).count();
        if dates > 0 && dates >= first.iter().filter(|text| number::is_number(text)).count() {
            return Ok(Some(Self::Text(order(table, reading)?)));
        }
        match options.gaps {
            Some(_) if !column.name.names_dates() => Ok(None),
            _ => match Self::of_digits(column, &first, reading)? {
                Some(style) => Ok(Some(style)),
                None => {
                    Self::of_numbers(column, &first, serial_1970(table), options, zone, reading)
                }
            },
        }
    }

    fn told(format: &str, epoch: f64) -> Result<Option<Self>> {
        let letters: String = format.chars().filter(char::is_ascii_alphabetic).collect();
        let mut initials: Vec<u8> = letters.to_ascii_lowercase().into_bytes();
        initials.dedup();
        Ok(Some(
            match (format.trim().to_ascii_lowercase().as_str(), &initials[..]) {
                ("none", _) => return Ok(None),
                ("unix" | "%s", _) => Self::Unix(1e6),
                ("unix-ms", _) => Self::Unix(1e3),
                ("excel", _) => Self::Serial(epoch),
                _ if format.contains('%') => Self::Pattern(format.to_owned()),
                (_, [b'd', b'm', b'y', ..]) => Self::Text(Some(Order::Dmy)),
                (_, [b'm', b'd', b'y', ..]) => Self::Text(Some(Order::Mdy)),
                (_, [b'y', b'm', b'd', ..]) => Self::Text(Some(Order::Ymd)),
                _ => refuse!(
                    "{DATE_FORMAT} {} is not known; use dmy, mdy, ymd, unix, unix-ms, excel, \
                     none, or a pattern such as %d/%m/%Y",
                    quoted(format)
                ),
            },
        ))
    }

    /// Digits such as 20240301091500 or 240301, which all fit a pattern of a date.
    fn of_digits(column: &Column, first: &[&str], reading: &mut Reading) -> Result<Option<Self>> {
        let Some((length, patterns)) = PACKED.iter().find(|(length, _)| {
            !first.is_empty() && first.iter().all(|text| text.len() == *length)
        }) else {
            return Ok(None);
        };
        let is_recent = |stamp: Stamp| YEARS.contains(&stamp.civil.year().into());
        let fits = |pattern: &&str| {
            first
                .iter()
                .all(|text| Stamp::by_pattern(text, pattern).is_some_and(is_recent))
        };
        let fitting: Vec<&str> = patterns.iter().copied().filter(fits).collect();
        let (named, is_long) = (column.name.names_dates(), *length > 8);
        match fitting[..] {
            [only] if named && is_long => {
                reading.note(format!(
                    "The numbers in {} are read as dates with a time; if they are not, give \
                     {DATE_FORMAT} none.",
                    column.label
                ));
                Ok(Some(Self::Pattern(only.to_owned())))
            }
            // About one number of six digits in nine is a date by chance.
            [_, ..] if named || is_long || first.len() > 5 => ask!(
                [
                    give(DATE_FORMAT, fitting, "if they are"),
                    give(DATE_FORMAT, ["none"], "if they are times since the start")
                ],
                "the numbers in {}, such as {}, look like dates",
                column.label,
                first[0]
            ),
            _ => Ok(None),
        }
    }

    /// Numbers that may be dates are taken for dates only if the header or `--start` agrees.
    fn of_numbers(
        column: &Column,
        first: &[&str],
        epoch: f64,
        options: &Options,
        zone: &TimeZone,
        reading: &mut Reading,
    ) -> Result<Option<Self>> {
        let numbers: Vec<f64> = first
            .iter()
            .filter_map(|text| number::either(text))
            .collect();
        let Some(&example) = numbers.first() else {
            return Ok(None);
        };
        let within =
            |low: f64, high: f64| numbers.iter().all(|number| (low..high).contains(number));
        let named = column.name.names_dates();
        let start = options
            .start
            .as_deref()
            .filter(|start| date::is_date(start));
        let start = start
            .map(|start| date::given(start, None, zone))
            .transpose()?;
        let (low, high) = if named || start.is_some() {
            (3e8, 4.2e9)
        } else {
            (1.2e9, 2.1e9)
        };
        let ticks = [1.0, 1e3, 1e6, 1e9]
            .into_iter()
            .find(|ticks| within(low * ticks, high * ticks));
        let is_packed = |text: &&str| {
            text.len() == 8
                && Written::scan(text).is_some_and(|date| date.read(Order::Ymd).is_some())
        };
        let start_serial = start.map(|start| start as f64 / 86_400e6 + epoch);
        let (style, kind, flag, sure) = match ticks {
            Some(ticks) if named || start.is_some() => {
                (Self::Unix(1e6 / ticks), "Unix time stamps", "unix", true)
            }
            Some(ticks)
                if ticks <= 1e3
                    && numbers.len() > 2
                    && numbers.iter().all(|number| number.fract() == 0.0) =>
            {
                (
                    Self::Unix(1e6 / ticks),
                    "Unix time stamps",
                    if ticks == 1.0 { "unix" } else { "unix-ms" },
                    false,
                )
            }
            _ if within(19e6, 21e6) && first.iter().all(is_packed) => {
                (Self::Text(None), "dates written as yyyymmdd", "ymd", named)
            }
            _ if named && !column.name.key.ends_with("timestamp") && within(20_000.0, 80_000.0) => {
                (
                    Self::Serial(epoch),
                    "spreadsheet day numbers",
                    "excel",
                    true,
                )
            }
            _ if start_serial.is_some_and(|day| within(day - 366.0, day + 7_305.0)) => (
                Self::Serial(epoch),
                "spreadsheet day numbers",
                "excel",
                false,
            ),
            _ => return Ok(None),
        };
        if !sure {
            ask!(
                [
                    give(DATE_FORMAT, [flag], "if they are"),
                    give(DATE_FORMAT, ["none"], "if they are times since the start")
                ],
                "the numbers in {}, such as {example}, look like {kind}",
                column.label
            );
        }
        reading.note(format!(
            "The numbers in {} are read as {kind}; if they are not, give {DATE_FORMAT} none.",
            column.label
        ));
        Ok(Some(style))
    }

    pub fn order(&self) -> Option<Order> {
        match self {
            Self::Text(order) => *order,
            Self::Pattern(pattern) => {
                let at = |codes: &[&str]| codes.iter().find_map(|code| pattern.find(code));
                let (day, year) = (at(&["%d", "%e", "%-d"])?, at(&["%Y", "%y"])?);
                match at(&["%m", "%-m", "%b", "%B"])? {
                    month if day < month && month < year => Some(Order::Dmy),
                    month if month < day && day < year => Some(Order::Mdy),
                    month if year < month && month < day => Some(Order::Ymd),
                    _ => None,
                }
            }
            Self::Unix(_) | Self::Serial(_) | Self::Periods(..) => None,
        }
    }

    pub fn stamp(&self, text: &str) -> Option<Stamp> {
        let utc = |micros: f64| -> Option<DateTime> {
            Some(Offset::UTC.to_datetime(Timestamp::from_microsecond(micros.round() as i64).ok()?))
        };
        match self {
            Self::Text(order) => Written::scan(text)?.read(order.unwrap_or(Order::Ymd)),
            // A pattern for the date alone still settles the order of dates that have a time.
            Self::Pattern(pattern) => Stamp::by_pattern(text, pattern)
                .or_else(|| Written::scan(text)?.read(self.order()?)),
            Self::Unix(tick) => Some(Stamp {
                civil: utc(number::either(text)? * tick)?,
                offset: Some(Offset::UTC),
                has_time: true,
                is_month: false,
            }),
            Self::Periods(..) => Written::scan(text)
                .filter(Written::is_settled)?
                .read(Order::Ymd),
            Self::Serial(epoch) => {
                let millis =
                    ((number::either(&text.replace(',', "."))? - epoch) * 86_400e3).round();
                Some(Stamp {
                    civil: utc(millis * 1e3)?,
                    offset: None,
                    has_time: true,
                    is_month: false,
                })
            }
        }
    }
}

/// The one order of day, month and year that suits every date, where the text leaves it open.
fn order(table: &Table, reading: &mut Reading) -> Result<Option<Order>> {
    let columns = [
        Role::Time,
        Role::Start,
        Role::From,
        Role::End,
        Role::InService,
    ]
    .into_iter()
    .filter_map(|role| table.get(role));
    // For each order that is still possible, the earliest and latest dates that it gives.
    let mut spans = [Some((DateTime::MAX, DateTime::MIN)); 3];
    let (mut example, mut differing, mut dotted) = (None, None, true);
    for (row, text) in columns.flat_map(|column| column.texts().enumerate()) {
        let Some(written) = (!has_year_first(text))
            .then(|| Written::scan(text))
            .flatten()
            .filter(|date| !date.is_settled())
        else {
            continue;
        };
        let dates = Order::ALL.map(|order| written.read(order).map(|stamp| stamp.civil));
        let narrowed: [_; 3] = std::array::from_fn(|i| {
            spans[i]
                .zip(dates[i])
                .map(|((low, high), date)| (low.min(date), high.max(date)))
        });
        // A date that no remaining order suits is refused by its line when the column is read.
        if narrowed.iter().any(Option::is_some) {
            spans = narrowed;
            dotted &= written.dotted;
            example.get_or_insert((row, text));
            if dates[0].zip(dates[1]).is_some_and(|(a, b)| a != b) {
                differing.get_or_insert((row, text));
            }
        }
    }
    let Some(example) = example else {
        return Ok(None);
    };
    let [dmy, mdy, ymd] = spans.map(|span| span.map(|(low, high)| high.duration_since(low)));
    // In 15/03/24 the year could come first. It is taken to come last unless that spreads the log
    // wider.
    let year_last = [dmy, mdy].into_iter().flatten().min();
    let unsure_year = ymd.zip(year_last).is_some_and(|(first, last)| first < last);
    let order = match (dmy, mdy, differing) {
        (None, None, _) => Order::Ymd,
        _ if unsure_year => ask!(
            reading.place(table.lines[example.0]),
            [give(
                DATE_FORMAT,
                [(ymd, "ymd"), (dmy, "dmy"), (mdy, "mdy")]
                    .into_iter()
                    .filter_map(|(span, name)| span.and(Some(name))),
                ""
            )],
            "{} could have the year first or last",
            quoted(example.1)
        ),
        (Some(_), Some(_), Some((row, text))) if !dotted => ask!(
            reading.place(table.lines[row]),
            [give(DATE_FORMAT, ["dmy", "mdy"], "")],
            "{} could have the day or the month first, and no other date tells",
            quoted(text)
        ),
        (Some(_), ..) => Order::Dmy,
        (None, ..) => Order::Mdy,
    };
    let (row, text) = differing.unwrap_or(example);
    if differing.is_none() {
        refuse_half_converted(table, text, reading)?;
    }
    if let Some(stamp) = Written::scan(text).and_then(|date| date.read(order)) {
        let place = reading.place(table.lines[row]);
        reading.note(format!(
            "Dates are read so that {} ({place}) is {}.",
            quoted(text),
            stamp.civil.date()
        ));
    }
    Ok(Some(order))
}

/// A spreadsheet that expects the other order swaps the day and the month where it can, and leaves the
/// rest as text. So no date with the year first is past the 12th, and `left` could not be swapped.
fn refuse_half_converted(table: &Table, left: &str, reading: &Reading) -> Result<()> {
    let texts = table
        .get(Role::Time)
        .into_iter()
        .flat_map(|column| column.texts().enumerate());
    let mut swappable = None;
    for (row, text) in texts.filter(|(_, text)| has_year_first(text)) {
        match Written::scan(text).and_then(|date| date.read(Order::Ymd)) {
            Some(Stamp { civil, .. }) if civil.day() > 12 => return Ok(()),
            Some(Stamp { civil, .. }) if civil.day() != civil.month() => {
                swappable.get_or_insert((row, civil.date()));
            }
            _ => {}
        }
    }
    let Some((row, date)) = swappable else {
        return Ok(());
    };
    ask!(
        reading.place(table.lines[row]),
        [give(
            DATE_FORMAT,
            [
                if Written::scan(left)
                    .and_then(|date| date.read(Order::Dmy))
                    .is_some()
                {
                    "dmy"
                } else {
                    "mdy"
                }
            ],
            format!("if {date} is right")
        )],
        "{date} may have its day and month swapped: a spreadsheet seems to have converted the dates \
         up to the 12th, and left others such as {} as text; read the original export",
        quoted(left)
    )
}

fn has_year_first(text: &str) -> bool {
    text.get(..4)
        .is_some_and(|head| head.bytes().all(|byte| byte.is_ascii_digit()))
}
