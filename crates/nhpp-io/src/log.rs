//! What a reading gives.

use std::fmt;
use std::panic::UnwindSafe;
use std::sync::{Arc, LazyLock};

use nhpp_models::Failures;

use crate::carried::{Cargo, Carried};
use crate::clock::Timeline;
use crate::error::Result;
use crate::{Alternative, Clock, Effort, Options, Outline, Reading};

/// The failures in a file, with the account of how it was read.
#[derive(Debug, Clone)]
pub struct Log {
    pub(crate) failures: Failures,
    pub(crate) reading: Reading,
    pub(crate) timeline: Timeline,
    pub(crate) effort: Option<Effort>,
    pub(crate) cargo: Cargo,
    pub(crate) groups: Vec<(String, Log)>,
    pub(crate) others: Others,
    pub(crate) settled: Options,
}

/// The logs of the open readings, each made when it is first asked for.
#[derive(Clone, Default)]
pub(crate) struct Others(pub Arc<Vec<(Alternative, LazyLog)>>);

pub(crate) type LazyLog =
    LazyLock<Option<Log>, Box<dyn FnOnce() -> Option<Log> + Send + UnwindSafe>>;

impl fmt::Debug for Others {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.0.iter().map(|own| &own.0))
            .finish()
    }
}

impl Log {
    /// The failure data.
    pub fn failures(&self) -> &Failures {
        &self.failures
    }

    /// The failure data, without the account.
    pub fn into_failures(self) -> Failures {
        self.failures
    }

    /// How the file was read. Show it beside any result.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// The log as another reading has it, without its groups. It is read when it is first asked for.
    ///
    /// `None` unless that is an alternative of one of this log's open [assumptions](Reading::assumptions),
    /// and the file can be read so.
    ///
    /// ```
    /// let file = b"Date,Type\n2024-03-01,Bug\n2024-03-04,Story\n2024-03-09,Bug";
    /// let log = nhpp_io::read_bytes(file, &nhpp_io::Options::default())?;
    /// let other = &log.reading().assumptions[0].alternatives[0];
    ///
    /// assert_eq!(other.how().to_string(), "--where 'Type=Bug'");
    /// assert_eq!((log.failures().count(), log.under(other).unwrap().failures().count()), (3, 2));
    /// # Ok::<(), nhpp_io::Error>(())
    /// ```
    pub fn under(&self, alternative: &Alternative) -> Option<&Log> {
        self.others
            .0
            .iter()
            .find(|own| own.0 == *alternative)?
            .1
            .as_ref()
    }

    /// The options that were given, with those that pin what the file has shown, such as its column of times
    /// and the order of its dates. A later export reads the same with them. No open assumption is closed.
    pub fn settled_options(&self) -> &Options {
        &self.settled
    }

    /// The shape of the file, to hold a later export to: see [`Options::expect`](crate::Options::expect).
    pub fn outline(&self) -> Outline {
        Outline::of(&self.reading)
    }

    /// The calendar of a dated log, or of one that was given a start date and a unit. A log of ages
    /// or of effort has none.
    pub fn clock(&self) -> Option<&Clock> {
        self.timeline.clock.as_ref()
    }

    /// The time on the log's clock that a number or a date stands for. Where the clock starts with
    /// week 31 or the year 2016, a number from there on is the end of that week or year.
    ///
    /// # Errors
    ///
    /// If the text is neither a finite number nor a date, or is a date and the log has no calendar.
    /// On a clock of effort, it can also be a period, such as `week 30`, and only one system's log
    /// takes dates or periods. Those beyond its end go by the [rate of effort](Effort::rate).
    pub fn time_of(&self, number_or_date: &str) -> Result<f64> {
        match &self.effort {
            Some(effort) => effort.moment(number_or_date),
            None => self.timeline.moment(number_or_date),
        }
    }

    /// The date of a time, if the log has a calendar: see [`Clock::date_of`]. On a clock of effort,
    /// it is the date of [`Effort::time_at`].
    pub fn date_of(&self, time: f64) -> Option<String> {
        match &self.effort {
            Some(effort) => effort.date_of(time),
            None => self.clock()?.date_of(time),
        }
    }

    /// The map between the clock and the file's periods, if the clock is
    /// [effort](crate::Options::effort_column).
    pub fn effort(&self) -> Option<&Effort> {
        self.effort.as_ref()
    }

    /// A column that was [carried](crate::Options::carry), by the name that it was asked for under.
    /// `None` for any other column of the file.
    pub fn carried(&self, name: &str) -> Option<Carried<'_>> {
        self.cargo.column(name, &self.failures)
    }

    /// One log for each value of the column in [`Options::group_by`](crate::Options::group_by), in
    /// the order of the values. Each is what a filter on that value would read, and
    /// [`Reading::grouping`] tells how the time watched was shared out.
    ///
    /// Failures without a value make a group called `(blank)`, and one with several labels is in
    /// the group of each. The groups of a dated fleet keep the whole fleet's time 0.
    ///
    /// ```
    /// let file = b"system,time,event,mode\nA,40,1,seal\nA,130,1,bearing\nA,900,0,\nB,700,0,";
    /// let log = nhpp_io::read_bytes(file, &nhpp_io::Options::default().group_by("mode"))?;
    /// let (name, bearing) = &log.groups()[0];
    /// assert_eq!((name.as_str(), bearing.failures().count()), ("bearing", 1));
    /// assert_eq!(bearing.failures().systems().len(), 2); // B was at risk too
    /// # Ok::<(), nhpp_io::Error>(())
    /// ```
    pub fn groups(&self) -> &[(String, Log)] {
        &self.groups
    }
}
