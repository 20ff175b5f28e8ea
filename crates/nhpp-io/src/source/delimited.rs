//! Splits delimited text into rows.
//!
//! The `csv` crate is not used, because it takes the rest of a file for one field after a quote
//! that is never closed, and does not count lines that end in a bare carriage return.

use std::borrow::Cow;
use std::ops::ControlFlow;

use super::{Cell, Row, trimmed};
use crate::error::{Result, refuse};
use crate::{Place, limits};

/// How lines are cut into fields.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Split {
    /// Each line is one field.
    Whole,
    /// At an ASCII character; a space stands for any run of blanks.
    At(u8),
    /// The file is a list: each item between these characters is a row.
    List(u8),
}

/// The separator that a first line such as `sep=;` declares for Excel.
pub(crate) fn declared(text: &str) -> Option<u8> {
    match text.as_bytes() {
        [
            b's' | b'S',
            b'e' | b'E',
            b'p' | b'P',
            b'=',
            mark,
            b'\r' | b'\n',
            ..,
        ] => Some(*mark),
        _ => None,
    }
}

pub(super) fn visit<'a>(
    text: &'a str,
    split: Split,
    mut each: impl FnMut(&Row<'a>) -> Result<ControlFlow<()>>,
) -> Result<()> {
    let delimiter = match split {
        Split::Whole => b'\n',
        Split::At(mark) | Split::List(mark) => mark,
    };
    let mut scanner = Scanner {
        text,
        at: 0,
        line: 1,
        delimiter,
        has_backslashes: escapes_with_backslashes(text, delimiter),
    };
    if declared(text).is_some() {
        scanner.skip_line();
    }
    let mut row = Row::default();
    while scanner.at < text.len() {
        row.cells.clear();
        (row.line, row.width) = (scanner.line, 0);
        let rest = &text[scanner.at..];
        if rest.starts_with("```") {
            scanner.skip_line();
            continue;
        }
        // Files that were joined keep their byte-order marks.
        scanner.at += rest.len() - rest.trim_start_matches('\u{feff}').len();
        row.quoted = rest.starts_with('"');
        row.comment = rest.starts_with("# ");
        if row.comment {
            scanner.skip_line();
        } else {
            scanner.fields(&mut row, matches!(split, Split::List(_)))?;
        }
        // In a single column, this is how a missing value is told from a blank line.
        if split == Split::Whole && row.cells.is_empty() && rest.starts_with("\"\"") {
            row.cells.push(Cell {
                column: 0,
                text: "null".into(),
                typed: false,
            });
        }
        if (row.comment || !row.cells.is_empty()) && each(&row)?.is_break() {
            break;
        }
    }
    Ok(())
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    line: u32,
    delimiter: u8,
    has_backslashes: bool,
}

/// Whether quotes inside a field are written `\"`, as MySQL and PHP write them. Otherwise a backslash before a
/// quote is the last character of its field, as in a path, or comes before a doubled quote.
fn escapes_with_backslashes(text: &str, delimiter: u8) -> bool {
    let is_inner = |next: &u8| !matches!(next, b'"' | b'\r' | b'\n') && *next != delimiter;
    let mut after = text
        .split('\\')
        .skip(1)
        .filter_map(|rest| rest.strip_prefix('"'));
    after.any(|rest| rest.as_bytes().first().is_some_and(is_inner))
}

impl<'a> Scanner<'a> {
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn advance_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let rest = &self.text.as_bytes()[self.at..];
        self.at += rest
            .iter()
            .position(|&byte| !wanted(byte))
            .unwrap_or(rest.len());
    }

    fn skip_blanks(&mut self) {
        let tabs_separate = self.delimiter == b'\t';
        self.advance_while(|byte| byte == b' ' || (byte == b'\t' && !tabs_separate));
    }

    fn skip_line(&mut self) {
        self.advance_while(|byte| !is_line_end(byte));
        let crlf = self.text.as_bytes()[self.at..].starts_with(b"\r\n");
        self.at = self.text.len().min(self.at + 1 + usize::from(crlf));
        self.line += 1;
    }

    /// Reads the fields up to the end of the line, or only one.
    fn fields(&mut self, row: &mut Row<'a>, only_one: bool) -> Result<()> {
        loop {
            self.skip_blanks();
            let text = self.field()?;
            if !text.is_empty() {
                limits::COLUMN.check(row.width as u64 + 1)?;
                limits::FIELD.check(text.len() as u64)?;
                row.cells.push(Cell {
                    column: row.width,
                    text,
                    typed: false,
                });
            }
            row.width += 1;
            if self.delimiter == b' ' {
                self.skip_blanks();
            }
            if self.peek().is_none_or(is_line_end) {
                self.skip_line();
                return Ok(());
            }
            self.at += usize::from(self.delimiter != b' ');
            if only_one {
                return Ok(());
            }
        }
    }

    fn field(&mut self) -> Result<Cow<'a, str>> {
        let start = self.at;
        if self.peek() == Some(b'"') {
            if let Some(text) = self.quoted_field()? {
                return Ok(text);
            }
            self.at = start;
        }
        let delimiter = self.delimiter;
        let also = if delimiter == b' ' { b'\t' } else { delimiter };
        self.advance_while(|byte| byte != delimiter && byte != also && !is_line_end(byte));
        Ok(Cow::Borrowed(trimmed(&self.text[start..self.at])))
    }

    /// `None` if the quotes only surround the first words of an unquoted field.
    fn quoted_field(&mut self) -> Result<Option<Cow<'a, str>>> {
        let place = Place::Line(self.line);
        let start = self.at + 1;
        let mut doubled = false;
        loop {
            self.at += 1;
            let escapes = self.has_backslashes;
            self.advance_while(|byte| byte != b'"' && !(escapes && byte == b'\\'));
            if self.peek() == Some(b'\\') && self.at + 1 < self.text.len() {
                (self.at, doubled) = (self.at + 1, true);
                continue;
            }
            if self.peek() != Some(b'"') {
                refuse!(
                    place,
                    "a quote opens here and is never closed; close it, or remove it"
                );
            }
            self.at += 1;
            if self.peek() != Some(b'"') {
                break;
            }
            doubled = true;
        }
        let (inner, closed) = (&self.text[start..self.at - 1], self.at);
        let breaks = inner.bytes().filter(|&byte| is_line_end(byte)).count();
        self.skip_blanks();
        let by_blanks = self.delimiter == b' ' && self.at > closed;
        if !by_blanks
            && self
                .peek()
                .is_some_and(|byte| byte != self.delimiter && !is_line_end(byte))
        {
            if breaks > 0 {
                refuse!(
                    place,
                    "a quote opens here and closes in the middle of a later field; close it, or \
                     remove it"
                );
            }
            return Ok(None);
        }
        if breaks > 0 {
            self.line += (breaks - inner.matches("\r\n").count()) as u32;
        }
        Ok(Some(match trimmed(inner) {
            inner if doubled && self.has_backslashes => {
                Cow::Owned(inner.replace("\\\"", "\"").replace("\\\\", "\\"))
            }
            inner if doubled => Cow::Owned(inner.replace("\"\"", "\"")),
            inner => Cow::Borrowed(inner),
        }))
    }
}

fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}
