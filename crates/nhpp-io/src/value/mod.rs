//! What the text of one cell says.

mod cursor;
pub(crate) mod date;
pub(crate) mod event;
pub(crate) mod guard;
pub(crate) mod months;
pub(crate) mod number;
pub(crate) mod period;

/// Whether a text is a number, a duration or a date in any convention.
pub(crate) fn is_value(text: &str) -> bool {
    text.len() <= 400
        && text.chars().any(char::is_numeric)
        && (number::is_number(text) || date::is_date(text))
}

/// Whether a text is like `#DIV/0!` or `#NAME?`, which a formula leaves in place of a value.
pub(crate) fn is_spreadsheet_error(text: &str) -> bool {
    text.starts_with('#') && text.ends_with(['!', '?'])
}

/// Whether a text is how some program writes "no value".
pub(crate) fn is_missing(text: &str) -> bool {
    const WORDS: [&str; 9] = ["", "-", "*", "na", "n/a", "#n/a", "nan", "null", "none"];
    WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Text for comparison: lower case, with single plain spaces.
pub(crate) fn folded(text: &str) -> String {
    number::ascii(text)
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .to_lowercase()
}
