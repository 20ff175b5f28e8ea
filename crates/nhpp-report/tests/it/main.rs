//! Tests of nhpp-report through its public API.

mod answers;
mod browser;
mod pages;
mod plots;

use jiff::SignedDuration;
use jiff::civil::date;
use nhpp_report::Options;
use nhpp_report::models::Failures;

/// Text that would run or break the markup if it were not escaped.
const MARKUP: &str =
    r#"</title></text></svg><script>document.title='ran'</script><img src="x.png">&amp;"#;

/// Counts for each unit of time in turn.
fn counts(counts: impl IntoIterator<Item = u64>) -> Failures {
    Failures::from_counts((1..).map(f64::from).zip(counts)).unwrap()
}

/// `count` failures in (0, 100], placed just as a power law of this shape expects them.
fn power_law(count: u32, shape: f64) -> Failures {
    let share = |index| (f64::from(index) + 0.5) / f64::from(count);
    let times = (0..count).map(|index| 100.0 * share(index).powf(shape.recip()));
    Failures::from_times(times)
        .unwrap()
        .ended_at(100.0)
        .unwrap()
}

/// A clock in days from the start of 2024.
fn dated() -> Options {
    Options::default().unit("day", "days").calendar(|days| {
        let elapsed = SignedDuration::try_from_secs_f64((days * 86_400.0).round()).ok()?;
        let time = date(2024, 1, 1).at(0, 0, 0, 0).checked_add(elapsed).ok()?;
        Some(time.strftime("%Y-%m-%d %H:%M").to_string())
    })
}

/// Every text that a caller can give, set to `text`.
fn worded(text: &str) -> Options {
    Options::default()
        .title(text)
        .unit(text, text)
        .reading(text)
}
