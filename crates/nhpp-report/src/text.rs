//! Numbers and users' text, as they are shown.

use std::fmt::{self, Write};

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
            '\t' | '\n' | '\r' => f.write_char(' '),
            // XML forbids most controls, and these marks would reorder the words that follow.
            '\0'..='\u{1f}'
            | '\u{7f}'..='\u{9f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}'
            | '\u{fffe}'
            | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(c),
        })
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
    if !(-4..9).contains(&exponent) {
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
