//! Whether a generated file is out of date.

use crate::number::Printed;

/// The first line, counted from 1, at which `found` is not `wanted`, or `None` if it is current.
///
/// Platforms differ in the last bits of exp and ln, which can tip a rounding. So a number with a
/// decimal point may be off by one in its last digit. Words, counts and verdicts have to be equal.
pub fn first_stale_line(found: &str, wanted: &str) -> Option<usize> {
    let (mut found, mut wanted) = (found.lines(), wanted.lines());
    for line in 1.. {
        match (found.next(), wanted.next()) {
            (None, None) => break,
            (Some(found), Some(wanted)) if agree(found, wanted) => {}
            _ => return Some(line),
        }
    }
    None
}

fn agree(found: &str, wanted: &str) -> bool {
    let (found, wanted) = (pieces(found), pieces(wanted));
    found.len() == wanted.len()
        && found
            .into_iter()
            .zip(wanted)
            .all(|(a, b)| a == b || adjacent(a, b))
}

/// The line's runs of digits and points, and the runs between them.
fn pieces(line: &str) -> Vec<&[u8]> {
    let is_numeric = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
    line.as_bytes()
        .chunk_by(|a, b| is_numeric(a) == is_numeric(b))
        .collect()
}

fn adjacent(a: &[u8], b: &[u8]) -> bool {
    // A full stop may follow a number.
    let read = |piece| Printed::new(str::from_utf8(piece).unwrap_or("").trim_end_matches('.'));
    let (a, b) = (read(a), read(b));
    let unit = a.unit().min(b.unit());
    unit < 1.0 && (a.value - b.value).abs() < 1.5 * unit
}

#[cfg(test)]
mod tests {
    use super::first_stale_line;

    #[test]
    fn a_tipped_rounding_or_another_line_end_is_not_stale() {
        assert_eq!(
            first_stale_line("β 0.123456.\r\nM12,3.5\r\n", "β 0.123457.\nM11.9,3.5\n"),
            None
        );
    }

    #[test]
    fn any_other_change_is() {
        let wanted = "title\n| 0.123456 | 1.50e-7 | 63 of 100 | reproduced |\n";
        for (old, new) in [
            ("0.123456", "0.123458"),
            ("0.123456", "-0.123456"),
            ("e-7", "e-8"),
            ("63", "64"),
            ("reproduced", "not reproduced"),
        ] {
            assert_eq!(
                first_stale_line(&wanted.replace(old, new), wanted),
                Some(2),
                "{new}"
            );
        }
        assert_eq!(first_stale_line("title\n", wanted), Some(2));
        assert_eq!(
            first_stale_line(&format!("{wanted}more\n"), wanted),
            Some(3)
        );
    }
}
