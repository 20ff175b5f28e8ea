//! Words for what happened on a row.

/// Whether a word says yes or no.
pub(crate) fn flag(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "1" | "true" | "yes" | "y" => Some(true),
        "0" | "false" | "no" | "n" => Some(false),
        _ => None,
    }
}

/// Whether a word means a failure (true) or the end of observation (false).
pub(crate) fn word(text: &str) -> Option<bool> {
    const FAILURES: [&str; 4] = ["f", "fail", "failed", "failure"];
    const ENDS: [&str; 10] = [
        "e",
        "end",
        "end of test",
        "end of observation",
        "s",
        "suspended",
        "suspension",
        "censored",
        "right censored",
        "survived",
    ];
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    (is_among(&FAILURES) || is_among(&ENDS)).then(|| is_among(&FAILURES))
}
