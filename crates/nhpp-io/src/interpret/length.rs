//! How long a period is, and what one without a row means.

use jiff::Span;

use crate::telling::*;
use crate::{MissingPeriods, Options, Reading};

/// The length of a period.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Length {
    Days(i64),
    Months(i64),
}

impl Length {
    pub fn times(self, count: i64) -> Option<Span> {
        match self {
            Self::Days(days) => Span::new().try_days(days * count).ok(),
            Self::Months(months) => Span::new().try_months(months * count).ok(),
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Days(7) => "week",
            Self::Months(1) => "month",
            _ => "period",
        }
    }
}

/// States the one rule for periods without a row.
pub(super) fn note_missing(
    missing: usize,
    listed: usize,
    noun: &str,
    options: &Options,
    reading: &mut Reading,
) {
    if missing == 0 || options.missing_periods == Some(MissingPeriods::Unobserved) {
        return;
    }
    let remark = format!(
        "A {noun} without a row had no failures, which holds for {}; if nobody watched then, give \
         {MISSING_PERIODS} unobserved.",
        counted(missing as u64, noun)
    );
    if missing > listed && options.missing_periods.is_none() {
        reading.doubt(remark)
    } else {
        reading.note(remark)
    }
}
