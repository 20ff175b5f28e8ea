//! What a report is asked, and what it is told about the log.

use std::fmt;
use std::sync::Arc;

use nhpp_bayes::Target;
use nhpp_models::{Error, Failures};

/// What a report is asked, and what it is told about the log. All text is shown as text.
#[derive(Debug, Clone)]
#[must_use]
pub struct Options {
    pub(crate) title: Option<String>,
    pub(crate) target: Option<Target>,
    pub(crate) level: f64,
    pub(crate) until: Option<f64>,
    pub(crate) unit: Option<(String, String)>,
    pub(crate) calendar: Option<Calendar>,
    pub(crate) reading: String,
}

#[derive(Clone)]
pub(crate) struct Calendar(pub Arc<dyn Fn(f64) -> Option<String> + Send + Sync>);

impl fmt::Debug for Calendar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Calendar").field(&(self.0)(0.0)).finish()
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            title: None,
            target: None,
            level: 0.9,
            until: None,
            unit: None,
            calendar: None,
            reading: String::new(),
        }
    }
}

impl Options {
    /// What the log is of, such as a product's name.
    pub fn title(self, title: impl Into<String>) -> Self {
        let title = Some(title.into());
        Self { title, ..self }
    }

    /// The reliability that one system must reach. The page then says when it will.
    pub fn target(self, target: Target) -> Self {
        let target = Some(target);
        Self { target, ..self }
    }

    /// The probability of the two-sided intervals, and the one that a target needs to count as met.
    /// The default is 0.9.
    pub fn level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// The time up to which failures are forecast. The default looks ahead by about a quarter of
    /// the log's length.
    pub fn until(self, time: f64) -> Self {
        let until = Some(time);
        Self { until, ..self }
    }

    /// The unit of the log's clock, such as `"hour"` and `"hours"`.
    pub fn unit(self, singular: impl Into<String>, plural: impl Into<String>) -> Self {
        let unit = Some((singular.into(), plural.into()));
        Self { unit, ..self }
    }

    /// Shows times as dates. `date_of` gives the local date of a time on the log's clock, as
    /// `2024-03-31`, `2024-03-31 17:30` or `2024-03-31 17:30:05`; `Clock::date_of` in `nhpp-io` does.
    /// A time for which it gives anything else is shown as a number.
    pub fn calendar(self, date_of: impl Fn(f64) -> Option<String> + Send + Sync + 'static) -> Self {
        let calendar = Some(Calendar(Arc::new(date_of)));
        Self { calendar, ..self }
    }

    /// The account of how the file was read, a fact a line.
    pub fn reading(self, account: impl Into<String>) -> Self {
        let reading = account.into();
        Self { reading, ..self }
    }

    pub(crate) fn validate(&self, data: &Failures) -> Result<(), Error> {
        let within = |what: &str, value: f64, low: f64, high: f64, expected: &str| {
            let valid = value > low && value < high;
            valid
                .then_some(())
                .ok_or_else(|| Error::out_of_range(what, value, expected))
        };
        let share = |what, value| within(what, value, 0.0, 1.0, "between 0 and 1, such as 0.9");
        let positive =
            |what, value| within(what, value, 0.0, f64::INFINITY, "a finite number above 0");
        share("the level", self.level)?;
        if let Some(until) = self.until {
            let expected = format!("finite, and after the end of observation at {}", data.end());
            within("the horizon", until, data.end(), f64::INFINITY, &expected)?;
        }
        match self.target {
            Some(Target::Intensity(most)) => positive("the target intensity", most),
            Some(Target::Mtbf(least)) => positive("the target MTBF", least),
            Some(Target::Reliability {
                mission,
                reliability,
            }) => {
                positive("the mission", mission).and(share("the target reliability", reliability))
            }
            _ => Ok(()),
        }
    }
}
