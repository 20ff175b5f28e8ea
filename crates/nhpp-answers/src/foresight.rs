//! How far ahead to forecast, and how far ahead a forecast time is worth stating.

use nhpp_models::Failures;

use crate::observed::Stretch;
use crate::text::text;
use crate::{Document, Mention};

/// A wait of more than this many times the log's length is not given as a time. It comes from the
/// shape of the curves, and can be millions of years.
pub(crate) const FORESEEABLE: f64 = 20.0;

/// What such a time is called.
pub(crate) const FAR_FUTURE: &str = "the far future";

impl Stretch {
    /// How many times the stretch's length `time` lies past its end.
    pub fn lengths_ahead(&self, time: f64) -> f64 {
        (time - self.end) / self.length()
    }

    /// Whether people are told `time` itself, when it is forecast from a log of this extent.
    pub fn is_in_sight(&self, time: f64) -> bool {
        self.lengths_ahead(time) <= FORESEEABLE
    }
}

/// A round time about a quarter of the log's length past its end.
pub(crate) fn horizon(data: &Failures, all: Stretch) -> f64 {
    let quarter = all.length() / 4.0;
    let round = |value: f64| format!("{value:.0e}").parse().unwrap_or(value);
    // Who counts by the week wants whole weeks.
    let ahead = match data.systems()[0].counts() {
        [.., a, b] if ((a.end - a.start) / (b.end - b.start) - 1.0).abs() < 1e-6 => {
            (b.end - b.start) * round((quarter / (b.end - b.start)).max(1.0))
        }
        _ => round(quarter),
    };
    (all.end + ahead).min(f64::MAX)
}

/// Says what [`FAR_FUTURE`] means, for an answer that has used the words.
pub(crate) fn explain(page: &mut Document) {
    page.say(text![
        format!(
            "The far future is more than {FORESEEABLE} times the log's length ahead, where a time comes \
             from the shape of the curves and not from the log. For the number, see "
        ),
        Mention::Json,
        ".",
    ]);
}
