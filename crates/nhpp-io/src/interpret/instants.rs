//! Reads a column of dates.

use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;

use super::length::Length;
use super::numbers::bad_cell;
use super::stamps::Style;
use crate::infer::Table;
use crate::profile::Role;
use crate::telling::*;
use crate::value::date::{self, Order, Written};
use crate::value::is_missing;
use crate::{Options, Reading};

/// The instants in a column, in microseconds from 1970.
#[derive(Default)]
pub(super) struct Instants {
    pub values: Vec<i64>,
    /// Every one is a midnight with no zone, which is how a bare date is stored.
    pub are_days: bool,
    /// They name periods of this length, and stand for their first days.
    pub length: Option<Length>,
}

impl Instants {
    pub const BLANK: i64 = i64::MIN;

    pub fn read(
        table: &Table,
        role: Role,
        style: &Style,
        options: &Options,
        zone: &TimeZone,
        reading: &mut Reading,
    ) -> Result<Self> {
        let Some(column) = table.get(role) else {
            return Ok(Self::default());
        };
        if let (Style::Periods(firsts, length), Role::Time) = (style, role) {
            let instant = |&first: &Date| {
                zone.to_timestamp(first.into())
                    .map_or(0, |stamp| stamp.as_microsecond())
            };
            return Ok(Self {
                values: firsts.iter().map(instant).collect(),
                are_days: true,
                length: Some(*length),
            });
        }
        let times_of_day = table.get(Role::TimeOfDay).filter(|_| role == Role::Time);
        let mut values = Vec::with_capacity(table.lines.len());
        let (mut bare, mut zoned, mut local, mut are_days) = (false, false, false, true);
        let mut are_months = None;
        // A spreadsheet gives bare dates the time 00:00, which a zone in the header must not move.
        let is_midnight = |text: &str| {
            style
                .stamp(text)
                .is_none_or(|stamp| stamp.civil.time() == Time::midnight())
        };
        let are_all_midnights = column.name.offset.is_some()
            && times_of_day.is_none()
            && column.texts().all(is_midnight);
        for (row, text) in column.texts().enumerate() {
            if role != Role::Time && is_missing(text) {
                values.push(Self::BLANK);
                continue;
            }
            let place = reading.place(table.lines[row]);
            let mut stamp = style.stamp(text);
            if let (Some(stamp), Some(times)) = (
                &mut stamp,
                times_of_day.filter(|times| !is_missing(times.text(row))),
            ) {
                let joined = Written::scan(&format!("{} {}", stamp.civil.date(), times.text(row)));
                let joined = joined.and_then(|date| date.read(Order::Ymd));
                *stamp = joined
                    .ok_or_else(|| bad_cell(place, times, times.text(row), "a time of day"))?;
            }
            if let Some(stamp) = stamp.as_mut().filter(|stamp| stamp.has_time) {
                stamp.offset = stamp
                    .offset
                    .or(column.name.offset.filter(|_| !are_all_midnights));
            }
            let Some((stamp, instant)) =
                stamp.and_then(|stamp| Some((stamp, stamp.instant(zone)?)))
            else {
                let expected = if date::is_date(text) {
                    format!("a date of the same form as the others (see {DATE_FORMAT})")
                } else {
                    format!("a date in a known form (see {DATE_FORMAT})")
                };
                return Err(bad_cell(place, column, text, &expected));
            };
            if *are_months.get_or_insert(stamp.is_month) != stamp.is_month {
                return Err(bad_cell(
                    place,
                    column,
                    text,
                    "like the dates above it in naming a day or only a month",
                ));
            }
            bare |= !stamp.has_time;
            zoned |= stamp.offset.is_some();
            local |= stamp.offset.is_none();
            are_days &= stamp.offset.is_none() && stamp.civil.time() == Time::midnight();
            values.push(instant);
        }
        if role == Role::Time && bare && !are_days {
            reading.note("Dates without a time of day are taken at 00:00.");
        }
        if zoned && options.time_zone.is_none() {
            reading.note(if local {
                format!(
                    "Some dates name their time zone and the others are taken as UTC; give \
                 {TIME_ZONE} to change that."
                )
            } else {
                format!(
                    "Dates that you give or are shown are in UTC; give {TIME_ZONE} to change that."
                )
            });
        }
        Ok(Self {
            values,
            are_days,
            length: (are_months == Some(true)).then_some(Length::Months(1)),
        })
    }
}
