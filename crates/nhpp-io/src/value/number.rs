//! Numbers as people write them.

use std::borrow::Cow;

use crate::Decimal;

/// Full-width forms and typographic signs as ASCII.
pub(crate) fn ascii(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    let plain = |c: char| match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        '\u{2212}' | '\u{2013}' => '-',
        '\u{2019}' => '\'',
        c if c.is_whitespace() => ' ',
        c => c,
    };
    Cow::Owned(text.chars().map(plain).collect())
}

pub(crate) fn is_number(text: &str) -> bool {
    either(text).or_else(|| hours(text)).is_some()
}

/// A number with a decimal point or, failing that, a decimal comma.
pub(crate) fn either(text: &str) -> Option<f64> {
    parse(text, Decimal::Point).or_else(|| parse(text, Decimal::Comma))
}

/// A whole number that could count failures.
pub(crate) fn count(text: &str) -> Option<f64> {
    either(text).filter(|count| count.fract() == 0.0 && (0.0..1e7).contains(count))
}

/// The digits of an amount such as `$1,250.00`, `800 EUR` or `70%`.
pub(crate) fn bare(text: &str) -> &str {
    const CODES: [&str; 12] = [
        "USD", "EUR", "GBP", "CHF", "JPY", "CAD", "AUD", "INR", "kr", "zł", "R$", "US$",
    ];
    let uncoded = CODES
        .iter()
        .find_map(|code| text.strip_prefix(code).or(text.strip_suffix(code)));
    uncoded
        .unwrap_or(text)
        .trim_matches(|c: char| c.is_whitespace() || "$€£¥₹₩₽%".contains(c))
}

/// A finite number with this decimal mark. Its thousands may be set off by the other mark, a space
/// or an apostrophe.
pub(crate) fn parse(text: &str, mark: Decimal) -> Option<f64> {
    let finite = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite());
    let (decimal, grouping) = match mark {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    if (mark == Decimal::Point || !text.contains('.'))
        && let Some(number) = finite(text)
    {
        return Some(number);
    }
    let text = ascii(text);
    let (whole, fraction) = text.split_once(decimal).unwrap_or((&text, ""));
    let digits = whole.trim_start_matches(['-', '+']);
    let separator = digits
        .chars()
        .find(|&c| c == grouping || c == ' ' || c == '\'');
    if separator.is_some_and(|separator| !is_grouped(digits, separator)) {
        return None;
    }
    let mut plain: String = whole.chars().filter(|&c| Some(c) != separator).collect();
    if text.contains(decimal) {
        plain.push('.');
        plain.push_str(fraction);
    }
    finite(&plain)
}

/// Groups of three digits, or the Indian 12,34,567.
fn is_grouped(digits: &str, separator: char) -> bool {
    let groups: Vec<&str> = digits.split(separator).collect();
    let [first, middle @ .., last] = &groups[..] else {
        return false;
    };
    let all_of = |length| middle.iter().all(|group| group.len() == length);
    groups
        .iter()
        .all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && (all_of(3) || (all_of(2) && separator == ',' && first.len() < 3))
}

/// A duration `h:mm` or `h:mm:ss`, in hours. pandas and psql put `2 days` in front.
pub(crate) fn hours(text: &str) -> Option<f64> {
    let Some((days, rest)) = text.split_once(" day") else {
        return clock_hours(text);
    };
    let rest = match rest.trim_start_matches(['s', ',', ' ']) {
        "" => 0.0,
        rest => clock_hours(rest)?,
    };
    Some(24.0 * f64::from(days.parse::<u32>().ok()?) + rest)
}

fn clock_hours(text: &str) -> Option<f64> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
    let part = |text: &str, below: f64| {
        let plain = text
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.');
        text.parse::<f64>()
            .ok()
            .filter(|&number| plain && number < below)
    };
    let seconds = part(hours, 1e12)? * 3600.0 + part(minutes, 60.0)? * 60.0 + part(seconds, 60.0)?;
    (minutes.len() == 2).then_some(seconds / 3600.0)
}

/// The decimal mark that some cells suggest. It is a point unless one can only have a comma.
pub(crate) fn likely_mark<'t>(mut texts: impl Iterator<Item = &'t str>) -> Decimal {
    let needs_comma =
        |text: &str| parse(text, Decimal::Point).is_none() && parse(text, Decimal::Comma).is_some();
    if texts.any(needs_comma) {
        Decimal::Comma
    } else {
        Decimal::Point
    }
}
