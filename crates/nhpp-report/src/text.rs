//! Numbers and users' text, as they are shown.

use std::fmt::{self, Write};

use nhpp_models::Model;

/// Text that is safe inside an element or a quoted attribute of HTML or XML.
pub(crate) struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            _ => f.write_char(printable(c)),
        })
    }
}

/// A stand-in for the controls that XML forbids, and for marks that would reorder the words after.
pub(crate) fn printable(c: char) -> char {
    match c {
        '\t' | '\n' | '\r' => ' ',
        '\0'..='\u{1f}'
        | '\u{7f}'..='\u{9f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}'
        | '\u{fffe}'
        | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// An estimate or a limit. More than three digits would claim what no log can tell.
pub(crate) fn number(value: f64) -> String {
    significant(value, 3)
}

/// A whole number, with every digit.
pub(crate) fn whole(value: f64) -> String {
    significant(value.round(), if value < 1e9 { 9 } else { 3 })
}

/// A score, whose differences matter more than its size.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let negative = value < 0.0 && digits.contains(|c| ('1'..='9').contains(&c));
    format!("{}{}", if negative { "−" } else { "" }, grouped(&digits))
}

/// "1 failure", "1,200 failures".
pub(crate) fn counted(count: f64, noun: &str) -> String {
    let plural = if count == 1.0 { "" } else { "s" };
    format!("{} {noun}{plural}", whole(count))
}

/// A level, as it was chosen.
pub(crate) fn level(level: f64) -> String {
    format!("{}%", significant(100.0 * level, 12))
}

/// An estimated share or probability, which is never called nil or certain.
pub(crate) fn percent(share: f64) -> String {
    match share {
        ..0.01 => "under 1%".into(),
        ..=0.99 => format!("{:.0}%", 100.0 * share),
        _ => "over 99%".into(),
    }
}

/// "a", "a and b", "a, b and c".
pub(crate) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        last
    } else {
        format!("{} and {last}", items.join(", "))
    }
}

pub(crate) fn capitalised(text: &str) -> String {
    // A Greek symbol, as in χ², keeps its case.
    let mut rest = text.chars();
    let first = rest.next().map(|first| first.to_ascii_uppercase());
    first.into_iter().chain(rest).collect()
}

/// A model's name as it is written in prose.
pub(crate) fn model_title(model: &Model) -> String {
    match model.name() {
        "cox-lewis" => "Cox–Lewis".into(),
        "delayed-s-shaped" => "delayed S-shaped".into(),
        "frechet" => "Fréchet".into(),
        "goel-okumoto" => "Goel–Okumoto".into(),
        "homogeneous" => "constant rate".into(),
        "hossain-dahiya" => "Hossain–Dahiya".into(),
        "inflection-s" => "inflection S".into(),
        "musa-okumoto" => "Musa–Okumoto".into(),
        name @ ("pareto" | "rayleigh" | "weibull") => capitalised(name),
        name if name.starts_with("log-") => name.into(),
        name => name.replace('-', " ").replace("gumbel", "Gumbel"),
    }
}

/// `value` to at most `digits` significant digits: `12,300`, `0.045` or `1.2×10⁻⁷`.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    if value.is_nan() {
        return "undefined".into();
    }
    let sign = if value < 0.0 { "−" } else { "" };
    let scientific = format!("{:.*e}", digits - 1, value.abs());
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return format!("{sign}∞");
    };
    let exponent: i32 = exponent.parse().unwrap_or(0);
    if !(-6..9).contains(&exponent) {
        let power = superscript(exponent);
        return match without_zeros(mantissa) {
            "1" => format!("{sign}10{power}"),
            mantissa => format!("{sign}{mantissa}×10{power}"),
        };
    }
    let decimals = (digits as i32 - 1 - exponent).max(0) as usize;
    let plain = format!("{:.decimals$}", scientific.parse().unwrap_or(0.0));
    format!("{sign}{}", grouped(without_zeros(&plain)))
}

fn without_zeros(number: &str) -> &str {
    if number.contains('.') {
        number.trim_end_matches('0').trim_end_matches('.')
    } else {
        number
    }
}

/// An unsigned number with commas between its thousands.
fn grouped(number: &str) -> String {
    let whole = number.find('.').unwrap_or(number.len());
    let mut text = number.to_owned();
    for at in (1..whole).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    text
}

fn superscript(exponent: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised = |c: char| c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize]);
    exponent.to_string().chars().map(raised).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_size_and_lose_spurious_digits() {
        for (value, expected) in [
            (0.0, "0"),
            (-0.0, "0"),
            (100.0, "100"),
            (999.6, "1,000"),
            (-12_345.0, "−12,300"),
            (123_456_789.0, "123,000,000"),
            (0.045, "0.045"),
            (1.2e-7, "1.2×10⁻⁷"),
            (1e12, "10¹²"),
            (f64::INFINITY, "∞"),
        ] {
            assert_eq!(significant(value, 3), expected);
        }
    }
}
