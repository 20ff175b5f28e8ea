//! Numbers as people read them. JSON has every digit.
//!
//! These are the only rules for rounding. They give plain text, which can be typed back into an
//! option, and [`prose`](crate::prose) typesets the same for the report.

pub(crate) use nhpp_math::numerals::significant;

/// An estimate or a limit, to four significant digits.
pub fn short(value: f64) -> String {
    significant(value, 4)
}

/// A time on the log's clock, where a small step from a large number must still show.
pub fn long(value: f64) -> String {
    significant(value, 6)
}

/// A score or a log-likelihood, whose differences matter more than its size.
pub fn fixed(value: f64) -> String {
    decimals(value, 2)
}

/// `value` to so many decimal places. What rounds to 0 has no sign.
pub fn decimals(value: f64, places: usize) -> String {
    let text = format!("{value:.places$}");
    match text.strip_prefix('-') {
        Some(digits) if digits.chars().all(|c| matches!(c, '0' | '.')) => digits.to_owned(),
        _ => text,
    }
}

/// A level, as the user gave it.
pub fn percent(level: f64) -> String {
    format!("{}%", significant(100.0 * level, 12))
}

/// A probability that was computed. Rounding never makes it a certainty.
pub fn chance(probability: f64) -> String {
    match probability {
        ..1e-4 => "under 0.01%".to_owned(),
        ..0.01 => format!("{:.2}%", 100.0 * probability),
        ..0.99 => format!("{:.1}%", 100.0 * probability),
        ..=0.9999 => format!("{:.2}%", 100.0 * probability),
        _ => "over 99.99%".to_owned(),
    }
}

/// A p-value, to three decimals.
pub fn p_value(p: f64) -> String {
    if p < 0.001 {
        "< 0.001".to_owned()
    } else {
        format!("{p:.3}")
    }
}

/// "p = 0.031", or "p < 0.001".
pub fn p_equals(p: f64) -> String {
    match p < 0.001 {
        true => format!("p {}", p_value(p)),
        false => format!("p = {}", p_value(p)),
    }
}

/// An expected number of failures. The digits of a tiny one come from the tail of a curve, and mean nothing.
pub fn expected(failures: f64) -> String {
    match failures > 0.0 && failures < 0.01 {
        true => "under 0.01".to_owned(),
        false => short(failures),
    }
}

/// The cell of a table for a value that may be missing.
pub fn cell(value: Option<f64>, format: fn(f64) -> String) -> String {
    value.map_or_else(|| "-".to_owned(), format)
}

/// An interval whose ends may be open.
pub fn range(lower: Option<f64>, upper: Option<f64>) -> String {
    range_in(short, lower, upper)
}

/// How an estimate is written: [`short`] for a command, or the report's rounder form.
pub type Format = fn(f64) -> String;

/// The same as [`range`], in any format.
pub fn range_in(format: Format, lower: Option<f64>, upper: Option<f64>) -> String {
    match (lower.map(format), upper.map(format)) {
        (Some(lower), Some(upper)) => format!("{lower} to {upper}"),
        (Some(lower), None) => format!("{lower} or more"),
        (None, Some(upper)) => format!("{upper} or less"),
        (None, None) => "no bounds".to_owned(),
    }
}

/// "1 failure", "2 failures".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {}", plural(count, noun))
}

/// The noun, as it stands after `count`.
pub fn plural(count: u64, noun: &str) -> String {
    format!("{noun}{}", if count == 1 { "" } else { "s" })
}
