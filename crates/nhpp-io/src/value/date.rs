//! Dates as trackers and spreadsheets write them.

use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::strtime::BrokenDownTime;
use jiff::tz::{Offset, TimeZone};

use super::cursor::Cursor;
use super::months::{half_of_day, month};
use super::number::ascii;
use crate::telling::*;

/// The order of the three numbers of a date.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Order {
    Dmy,
    Mdy,
    Ymd,
}

impl Order {
    pub const ALL: [Self; 3] = [Self::Dmy, Self::Mdy, Self::Ymd];
}

/// A date and time as written, before a time zone is applied.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Stamp {
    pub civil: DateTime,
    pub offset: Option<Offset>,
    pub has_time: bool,
    /// It names a month and no day, and stands for the first.
    pub is_month: bool,
}

impl Stamp {
    /// Microseconds from 1970.
    pub fn instant(self, zone: &TimeZone) -> Option<i64> {
        let timestamp = match self.offset {
            Some(offset) => offset.to_timestamp(self.civil),
            None => zone.to_timestamp(self.civil),
        };
        timestamp.ok().map(|timestamp| timestamp.as_microsecond())
    }

    /// Reads by a strftime pattern. A pattern without a day gives the first of the month.
    pub fn by_pattern(text: &str, pattern: &str) -> Option<Self> {
        let mut parts = BrokenDownTime::parse(pattern, text).ok()?;
        let is_month = parts.to_date().is_err();
        let date = parts.to_date().ok().or_else(|| {
            parts
                .day()
                .is_none()
                .then(|| parts.set_day(Some(1)))?
                .ok()?;
            parts.to_date().ok()
        })?;
        let civil = date.to_datetime(parts.to_time().ok()?);
        Some(Self {
            civil,
            offset: parts.offset(),
            has_time: parts.hour().is_some(),
            is_month,
        })
    }
}

/// The pieces of a date, whose order may still be open.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Written {
    /// Each number with its count of digits. A month's name has none.
    fields: [(u32, usize); 3],
    time: Option<Time>,
    offset: Option<Offset>,
    /// Its numbers are joined by points, as in the countries that put the day first.
    pub dotted: bool,
    is_month: bool,
}

impl Written {
    /// The date in this order. The order is not heeded if the text itself settles it.
    pub fn read(&self, order: Order) -> Option<Stamp> {
        let [first, second, third] = self.fields;
        let (year, month, day) = match (first.1, second.1, order) {
            (4, ..) => (first, second, third),
            (0, ..) => (third, first, second),
            (.., Order::Ymd) if third.1 != 4 => (first, second, third),
            (_, 0, _) | (.., Order::Dmy) => (third, second, first),
            (.., Order::Mdy) => (third, first, second),
            (.., Order::Ymd) => return None,
        };
        let year = match year {
            (short, 2) => full_year(short),
            (full @ 1000.., 4) => full,
            _ => return None,
        };
        if month.1 > 2 || !(1..=2).contains(&day.1) {
            return None;
        }
        let date = Date::new(year as i16, month.0 as i8, day.0 as i8).ok()?;
        let civil = date.to_datetime(self.time.unwrap_or_default());
        Some(Stamp {
            civil,
            offset: self.offset,
            has_time: self.time.is_some(),
            is_month: self.is_month,
        })
    }

    /// Whether every order gives the same date.
    pub fn is_settled(&self) -> bool {
        let [first, second, third] = self.fields.map(|field| field.1);
        first == 4 || first == 0 || (second == 0 && third == 4)
    }

    pub fn scan(text: &str) -> Option<Self> {
        let text = ascii(text);
        let mut rest = Cursor(&text);
        let mut written = Self::default();
        let mut filled = 0;
        while filled < 3 {
            let joint = rest.take(|c| " /-.,年月년월".contains(c));
            written.dotted |= joint.starts_with('.');
            if filled == 0 && !joint.is_empty() {
                return None;
            }
            if filled == 2 && rest.0.is_empty() && !written.dotted {
                written.fields = match written.fields {
                    [year @ (_, 4), month, _] | [month, year @ (_, 4), _] => [year, month, (1, 1)],
                    _ => return None,
                };
                return Some(Self {
                    is_month: true,
                    ..written
                });
            }
            // `date` and git put the time before the year.
            if filled == 2
                && written.time.is_none()
                && rest.0.get(..3).is_some_and(|head| head.contains(':'))
            {
                written.time = Some(rest.time()?);
                written.offset = rest.zone()?;
                continue;
            }
            match rest.number() {
                Some((packed, 8)) if filled == 0 => {
                    written.fields = [
                        (packed / 10_000, 4),
                        (packed / 100 % 100, 2),
                        (packed % 100, 2),
                    ];
                    break;
                }
                Some(field) => {
                    written.fields[filled] = field;
                    let _ = ["st", "nd", "rd", "th"]
                        .iter()
                        .any(|suffix| rest.eat(suffix));
                }
                None => match rest.take(char::is_alphabetic) {
                    word if filled == 0 && is_weekday(word) => {
                        rest.take(|c| " ,.".contains(c));
                        continue;
                    }
                    // As in "5 de marzo de 2024".
                    "de" | "of" if filled > 0 => continue,
                    word => written.fields[filled] = (month(word)?, 0),
                },
            }
            filled += 1;
        }
        rest.take(|c| " ,.T_日일".contains(c));
        // SAS puts a colon before the time, and people put other marks.
        let after = rest.0.trim_start_matches([':', '/', '-', '|', '@', ' ']);
        if after.chars().skip(1).take(2).any(|c| c == ':') {
            rest.0 = after;
        }
        let _ = ["at ", "um ", "à ", "г.", "r."]
            .iter()
            .any(|filler| rest.eat(filler));
        rest.take(|c| " ,".contains(c));
        let is_time = |text: &str| {
            text.starts_with(|c: char| c.is_ascii_digit()) || half_of_day(text).is_some()
        };
        if written.time.is_none() && is_time(rest.0) {
            written.time = Some(rest.time()?);
        }
        if written.time.is_some() && written.offset.is_none() {
            written.offset = rest.zone()?;
        }
        // A zone's name in brackets adds nothing to an offset.
        let annotated = written.offset.is_some() && rest.0.trim_start().starts_with(['[', '(']);
        (rest.0.is_empty() || annotated).then_some(written)
    }
}

/// The year that two digits stand for, as POSIX has it.
pub(crate) fn full_year(short: u32) -> u32 {
    short + if short < 69 { 2000 } else { 1900 }
}

fn is_weekday(word: &str) -> bool {
    const NAMES: [&str; 7] = [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];
    let fits = |name: &&str| {
        name.get(..word.len())
            .is_some_and(|head| head.eq_ignore_ascii_case(word))
    };
    word.len() >= 3 && NAMES.iter().any(fits)
}

/// Whether a text is a date in some order. Eight bare digits are a number unless a header says
/// more.
pub(crate) fn is_date(text: &str) -> bool {
    !super::number::is_number(text)
        && Written::scan(text)
            .is_some_and(|date| Order::ALL.iter().any(|&order| date.read(order).is_some()))
}

/// A date as a number of days, for comparison with others.
pub(crate) fn day_number(text: &str, order: Order) -> Option<f64> {
    let civil = Written::scan(text)?.read(order)?.civil;
    Some(civil.duration_since(Default::default()).as_secs_f64() / 86_400.0)
}

/// A time of day alone, such as `6:30 PM`.
pub(crate) fn is_time_of_day(text: &str) -> bool {
    let mut rest = Cursor(text);
    text.contains(':') && rest.time().is_some() && rest.zone().is_some() && rest.0.is_empty()
}

/// The instant of a date that the user gives, who may write it in the order of the log.
pub(crate) fn given(text: &str, order: Option<Order>, zone: &TimeZone) -> Result<i64> {
    let Some(written) = Written::scan(text.trim()) else {
        refuse!(
            "{} is not a date; write it as 2024-03-31 or 2024-03-31T17:30",
            quoted(text)
        );
    };
    let orders = order.map_or(vec![Order::Dmy, Order::Mdy], |order| vec![order]);
    let mut instants = orders
        .iter()
        .filter_map(|&order| written.read(order)?.instant(zone));
    match (instants.next(), instants.next()) {
        (Some(first), second) if second.is_none_or(|second| second == first) => Ok(first),
        (Some(_), _) => refuse!(
            "{} could have the day or the month first; write it as 2024-03-31",
            quoted(text)
        ),
        _ => refuse!(
            "{} is not a day of the calendar; write it as 2024-03-31",
            quoted(text)
        ),
    }
}

/// The offset that a header names, as `UTC` or `GMT+2`.
pub(crate) fn named_offset(text: &str) -> Option<Offset> {
    let mut rest = Cursor(text);
    let offset = rest.zone()??;
    (rest.0.is_empty() && text.len() > 1).then_some(offset)
}

/// A zone of the time zone database, or a fixed offset.
pub(crate) fn zone(name: Option<&str>) -> Result<TimeZone> {
    let Some(name) = name.map(str::trim) else {
        return Ok(TimeZone::UTC);
    };
    let mut rest = Cursor(name);
    match (TimeZone::get(name), rest.zone()) {
        (Ok(zone), _) => Ok(zone),
        (_, Some(Some(offset))) if rest.0.is_empty() => Ok(TimeZone::fixed(offset)),
        _ => refuse!(
            "{TIME_ZONE} {} is not known; use a name such as Europe/Berlin, or an offset such as \
             +05:30",
            quoted(name)
        ),
    }
}
