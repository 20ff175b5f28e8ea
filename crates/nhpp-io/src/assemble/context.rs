//! The clock, the bounds and the tallies of one file.

use std::cell::Cell;
use std::sync::Arc;

use crate::carried::Store;
use crate::clock::Timeline;
use crate::effort::Knots;
use crate::error::Result;
use crate::interpret::Records;
use crate::{Clock, Options, Unit, limits};

/// What all the logs of one file share.
pub(super) struct Context<'c> {
    pub records: &'c Records,
    pub timeline: &'c Timeline,
    pub options: &'c Options,
    pub end: Option<f64>,
    pub through: Option<f64>,
    /// `--end` and `--through` where they are numbers on a clock of effort or of ages.
    pub rescaled_end: Option<f64>,
    pub rescaled_through: Option<f64>,
    pub unobserved: Vec<(f64, f64)>,
    pub store: Arc<Store>,
    /// The header and the unit of the column of effort, and the knots of each system.
    pub effort: Option<(String, Option<Unit>)>,
    pub knots: Vec<Knots>,
    /// The days and periods that have been made so far, which a small file can make many of.
    pub days: Cell<u64>,
    pub periods: Cell<u64>,
}

impl Context<'_> {
    pub fn clock(&self) -> Option<&Clock> {
        self.timeline.clock.as_ref()
    }

    pub fn show(&self, time: f64) -> String {
        self.timeline.show(time)
    }

    /// The end of what a row covers: its time, or the end of its day.
    pub fn edge(&self, records: &Records, row: usize) -> f64 {
        match self
            .clock()
            .filter(|_| records.by_day && !records.marks[row].end)
        {
            Some(clock) => clock.next_midnight(records.times[row]),
            None => records.times[row],
        }
    }

    pub fn count_periods(&self, more: usize) -> Result<()> {
        self.periods.set(self.periods.get() + more as u64);
        limits::PERIOD.check(self.periods.get())
    }
}
