//! The dates of a log's times.

use std::fmt;
use std::sync::Arc;

use jiff::civil::DateTime;
use nhpp_io::Log;

/// The dates of the times on a log's clock.
#[derive(Clone)]
pub struct Calendar(Arc<dyn Fn(f64) -> Option<String> + Send + Sync>);

impl Calendar {
    /// `date_of` gives the local date of a time, as `2024-03-31`, `2024-03-31 17:30` or
    /// `2024-03-31 17:30:05`. A time for which it gives anything else is shown as a number.
    pub fn new(date_of: impl Fn(f64) -> Option<String> + Send + Sync + 'static) -> Self {
        Self(Arc::new(date_of))
    }

    /// The date of a time.
    pub fn date_of(&self, time: f64) -> Option<String> {
        (self.0)(time)
    }

    pub(crate) fn of(log: &Log) -> Option<Self> {
        let clock = log.clock()?.clone();
        Some(Self::new(move |time| clock.date_of(time)))
    }

    pub(crate) fn civil(&self, time: f64) -> Option<DateTime> {
        self.date_of(time)?.parse().ok()
    }
}

impl fmt::Debug for Calendar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Calendar").field(&self.date_of(0.0)).finish()
    }
}
