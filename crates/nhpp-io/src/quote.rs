//! Users' text and numbers, made fit for a message.

pub(crate) const QUOTED_CHARS: usize = 80;

/// Text cut to a length, with nothing in it that a terminal would obey.
pub(crate) fn printable(text: &str, length: usize) -> String {
    let mut out = String::new();
    for (index, c) in text.chars().enumerate() {
        if index == length {
            out.push('…');
            break;
        }
        if c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}

/// A user's text in quotes, safe to print.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", printable(text, QUOTED_CHARS))
}

/// The first `most` of some names, quoted, and how many more there are.
pub(crate) fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>, most: usize) -> String {
    let mut names = names.into_iter();
    let shown = names.by_ref().take(most).map(|name| quoted(name.as_ref()));
    let shown = shown.collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// "1 row", "2 rows".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A time in a sentence: twelve significant digits, which hides the rounding of sums.
pub(crate) fn shown(time: f64) -> String {
    exact(format!("{time:.11e}").parse().unwrap_or(time))
}

/// The shortest text that reads back as the same number.
pub(crate) fn exact(number: f64) -> String {
    if number == 0.0 || (1e-5..1e16).contains(&number.abs()) {
        format!("{number}")
    } else {
        format!("{number:e}")
    }
}

/// A time in an account: six significant digits, or all the whole ones.
pub(crate) fn rounded(time: f64) -> String {
    match time.abs() {
        1e5..1e16 => exact(time.round()),
        _ => exact(format!("{time:.5e}").parse().unwrap_or(time)),
    }
}
