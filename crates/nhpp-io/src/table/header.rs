//! Finds the delimiter and the header among a file's first rows.

use std::ops::ControlFlow;

use super::clutter;
use crate::profile::{Name, Role};
use crate::source::delimited::{Split, declared};
use crate::source::{Row, Rows, Source};
use crate::telling::*;
use crate::value::{is_missing, is_value, number, period};
use crate::{Decimal, Format, Options, Place, Reading, limits};

/// The first rows of a file, sorted out.
pub(super) struct Top<'a> {
    pub rows: Rows<'a>,
    /// The last line of a title that stands above columns without a header, or 0.
    pub title: u32,
    pub header: Option<Row<'a>>,
    /// How many of the header's names are known, or 0 if none is one for times.
    pub known: usize,
    pub units: Option<Row<'a>>,
    /// At most 200 rows from below those.
    pub body: Vec<Row<'a>>,
}

impl<'a> Top<'a> {
    pub fn of(source: &'a Source<'_>, options: &Options, reading: &mut Reading) -> Result<Self> {
        let rows = match source {
            Source::Grid(grid) => Rows::Grid(grid),
            Source::Text(text) => Rows::Text(text, split(text, options)?),
        };
        let (mut body, mut title) = (rows.sample(), 0);
        if let Rows::Text(_, split) = rows {
            if let Split::At(mark) = split {
                reading.delimiter = Some(mark.into());
            }
            title = drop_title(&mut body, options);
        }
        let header = match settle(&mut body, options, reading) {
            Ok(Some(index)) => body.drain(..=index).next_back(),
            settled => commented(rows, &body, options)
                .map(Ok)
                .or(settled.err().map(Err))
                .transpose()?,
        };
        let has_units = header.is_some()
            && !reading.format.is_records()
            && body.first().is_some_and(clutter::is_units)
            && !body
                .get(1)
                .is_some_and(|next| clutter::is_like_data(&body[0], next));
        let units = has_units.then(|| body.remove(0));
        body.retain(|row| !clutter::is_frame(row));
        let known = header
            .as_ref()
            .map_or(0, |header| known_names(header, options));
        Ok(Self {
            rows,
            title,
            header,
            known,
            units,
            body,
        })
    }

    pub fn names(&self, options: &Options, format: Format) -> Vec<Name> {
        let widest = self
            .body
            .iter()
            .map(|row| row.width)
            .max()
            .unwrap_or_default();
        let headed = self.header.as_ref().map_or(widest, |header| header.width);
        // A line with a field too many is a fault, but a system's failure times run on for as long as they last.
        let runs_on = |row: &&Row<'_>| {
            row.width > headed
                && row
                    .cells
                    .iter()
                    .skip(headed - 1)
                    .all(|cell| is_value(&cell.text))
        };
        let is_ragged = self
            .body
            .iter()
            .filter(runs_on)
            .any(|row| row.width < widest)
            || !options.time_columns.is_empty();
        let width = if format == Format::Text && !is_ragged {
            headed
        } else {
            widest.max(headed)
        };
        let name = |column| {
            let mut name = Name::new(
                self.header
                    .as_ref()
                    .map_or("", |header| header.text(column)),
            );
            name.unit = self
                .units
                .as_ref()
                .and_then(|units| clutter::unit(units, column))
                .or(name.unit);
            name
        };
        (0..width.min(limits::COLUMNS as usize)).map(name).collect()
    }
}

/// Takes away the lines of one field above several columns of numbers, and returns the last of them.
fn drop_title(sample: &mut Vec<Row<'_>>, options: &Options) -> u32 {
    let titles = sample
        .iter()
        .take_while(|row| row.width == 1 && !row.quoted && !has_value(row))
        .count();
    let body = &sample[titles..];
    let is_numbers = |row: &Row<'_>| {
        row.width > 1 && row.width == body[0].width && row.texts().all(number::is_number)
    };
    let is_title = body.len() > 1 && body.iter().all(is_numbers) && options.header_row.is_none();
    sample
        .drain(..if is_title { titles } else { 0 })
        .next_back()
        .map_or(0, |row| row.line)
}

/// The header on a line that begins with `#`, right above the data, as numpy and gnuplot write it.
fn commented<'a>(rows: Rows<'a>, body: &[Row<'a>], options: &Options) -> Option<Row<'a>> {
    let (Rows::Text(text, split), first) = (rows, body.first()?) else {
        return None;
    };
    let line = options.header_row.unwrap_or(first.line - 1);
    let comment = text
        .lines()
        .nth(line.checked_sub(1)? as usize)?
        .strip_prefix("# ")?;
    let header = Row {
        line,
        ..Rows::Text(comment, split).sample().pop()?
    };
    let fits = header.width == first.width
        && !has_value(&header)
        && (header.width > 1 || known_names(&header, options) > 0);
    (fits || options.header_row.is_some()).then_some(header)
}

fn has_value(row: &Row<'_>) -> bool {
    row.texts().any(is_value)
}

/// The header's index in a sample, and how many of its names are known (0 without one for times).
fn find(sample: &[Row<'_>], options: &Options) -> Option<(usize, usize)> {
    if let Some(line) = options.header_row {
        let index = sample.iter().position(|row| row.line == line)?;
        return Some((index, known_names(&sample[index], options)));
    }
    if is_from_pandas(sample) {
        return Some((0, known_names(&sample[0], options)));
    }
    let mut best: Option<(usize, usize)> = None;
    for (index, row) in sample.iter().enumerate() {
        if has_value(row) && row.line > 0 {
            // Rows above a table may hold a date or a number, but not below its header.
            if best.is_some() {
                break;
            }
            continue;
        }
        let known = known_names(row, options);
        let merit = |(index, known): (usize, usize)| (known, sample[index].cells.len());
        if known > 0 && best.is_none_or(|best| merit((index, known)) > merit(best)) {
            best = Some((index, known));
        }
    }
    best.or_else(|| Some((unknown_header(sample)?, 0)))
}

/// Finds the header for good, and lines it up with the rows below it.
fn settle(sample: &mut [Row<'_>], options: &Options, reading: &Reading) -> Result<Option<usize>> {
    let Some((index, _)) = find(sample, options) else {
        if let Some(line @ 1..) = options.header_row {
            refuse!("{HEADER_ROW} is {line}, which is blank or is not among the first rows");
        }
        if let [first, _, ..] = &sample[..]
            && first.line == 1
            && first.texts().eq(["0"])
            && !reading.format.is_records()
            && options.header_row.is_none()
            && options.gaps != Some(true)
        {
            ask!(
                reading.place(1),
                [
                    give(HEADER_ROW, [1], "if it is the header"),
                    give(HEADER_ROW, [0], "if it is a failure")
                ],
                "0 could be a failure at time 0, or the header that pandas gives a column without a name"
            );
        }
        return Ok(None);
    };
    if reading.format == Format::Text
        && lacks_first_name(&sample[index..], reading.delimiter == Some(','))
    {
        let header = &mut sample[index];
        header.width += 1;
        header.cells.iter_mut().for_each(|cell| cell.column += 1);
    }
    Ok(Some(index))
}

/// Whether the first row is a header in which pandas has called a column 0.
fn is_from_pandas(sample: &[Row<'_>]) -> bool {
    let [first, body @ ..] = sample else {
        return false;
    };
    let Some((last, before)) = first
        .cells
        .split_last()
        .filter(|(last, _)| last.text == "0" && !body.is_empty())
    else {
        return false;
    };
    if last.column == 0 {
        // Among floating-point numbers, a time of 0 would be written 0.0.
        let is_float = |row: &Row<'_>| !row.cells[0].typed && row.text(0).contains('.');
        return body.iter().all(|row| row.cells.len() == 1 && is_float(row))
            && body.iter().any(|row| row.text(0).ends_with(".0"));
    }
    // The other cells are words or blank, where the rows below have values.
    let has_index = |row: &Row<'_>| is_value(row.text(0)) || period::is_label(row.text(0));
    before
        .iter()
        .all(|cell| !is_value(&cell.text) && !period::is_label(&cell.text))
        && body.iter().all(has_index)
}

/// R's `write.table` puts a name before each row, and no header above the names.
fn lacks_first_name(rows: &[Row<'_>], has_commas: bool) -> bool {
    let [header, body @ ..] = rows else {
        return false;
    };
    let is_longer =
        |row: &Row<'_>| row.width == header.width + 1 && row.cell(header.width).is_some();
    // Without quotes, the 1 of `1,5` or of `1 250` may be part of a number.
    let is_numbered = |from| {
        body.iter()
            .zip(from..)
            .all(|(row, n): (_, u32)| row.text(0).parse() == Ok(n))
    };
    // A quote inside a cell shows that the line was cut in the wrong places.
    let is_quoted = |row: &Row<'_>| {
        row.quoted && !row.text(0).contains('"') && !header.texts().any(|text| text.contains('"'))
    };
    let is_plain =
        !has_commas && header.width > 1 && body.len() > 1 && (is_numbered(0) || is_numbered(1));
    !body.is_empty() && body.iter().all(is_longer) && (is_plain || rows.iter().all(is_quoted))
}

fn known_names(row: &Row<'_>, options: &Options) -> usize {
    let names: Vec<Name> = row.texts().map(Name::new).collect();
    let is_chosen = |name: &Name| {
        options
            .time_column
            .as_ref()
            .is_some_and(|wanted| name.answers_to(wanted))
    };
    if !names
        .iter()
        .any(|name| name.names_times() || is_chosen(name))
    {
        return 0;
    }
    // "Week 3" alone is a row of data, or a title.
    if row.texts().any(period::is_label) && names.len() == 1 {
        return 0;
    }
    let has_role = |name: &&Name| Role::ALL.iter().any(|&role| name.rank(role).is_some());
    names.iter().filter(has_role).count() + 2 * usize::from(names.iter().any(is_chosen))
}

/// The row of words that stands right above the data and is about as wide.
fn unknown_header(sample: &[Row<'_>]) -> Option<usize> {
    let width = commonest(
        sample
            .iter()
            .filter(|row| has_value(row))
            .map(|row| row.cells.len()),
    );
    // "2S" or "n/a" on top of a column is a bad value, not its name.
    let is_word = |text: &str| {
        !is_missing(text)
            && !text.starts_with(|c: char| c.is_numeric() || "#+-.~<>?".contains(c))
            && !["inf", "about", "approx", "approx.", "ca.", "circa"].contains(
                &text
                    .split(' ')
                    .next()
                    .unwrap_or_default()
                    .to_lowercase()
                    .as_str(),
            )
    };
    let is_header = |row: &Row<'_>| {
        row.line == 0
            || (!has_value(row)
                && row.cells.len() + 1 >= width.max(1)
                && (row.cells.len() >= width.min(2)
                    || (width == 2 && (row.quoted || row.width == 2 || row.cell(1).is_some())))
                && row.texts().any(is_word))
    };
    let first = sample.iter().position(is_header)?;
    let words = sample[first..]
        .iter()
        .take_while(|row| is_header(row) && !clutter::is_units(row));
    let widest = words.enumerate().max_by_key(|(_, row)| {
        if sample[first].line == 0 {
            usize::from(row.line == 0)
        } else {
            row.cells.len()
        }
    });
    let index = first + widest.map_or(0, |(offset, _)| offset);
    let is_data = |row: &Row<'_>| row.texts().all(is_value);
    (!sample[..index].iter().any(is_data)).then_some(index)
}

fn commonest(widths: impl Iterator<Item = usize>) -> usize {
    let mut widths: Vec<usize> = widths.collect();
    widths.sort_unstable();
    let runs = widths.chunk_by(|a, b| a == b);
    runs.max_by_key(|run| run.len()).map_or(0, |run| run[0])
}

/// Whether a sheet shows a table of data, and not only notes.
pub(crate) fn holds_a_log(sample: &[Row<'_>], options: &Options) -> bool {
    let with_values = sample.iter().filter(|row| has_value(row)).count();
    let is_named = find(sample, options).is_some_and(|(_, known)| known > 0);
    with_values >= if is_named { 1 } else { 3 }
}

/// Whether a mark cuts the header and every row into as many fields. Blanks are then part of the fields, as
/// in `Start time;End time`, though they may cut the lines evenly too.
fn is_even(head: &str, mark: u8) -> bool {
    let sample = Rows::Text(head, Split::At(mark)).sample();
    let mut rows = sample.iter().skip_while(|row| row.cells.len() < 2);
    rows.next().is_some_and(|first| {
        rows.clone().next().is_some()
            && !has_value(first)
            && rows.all(|row| row.width == first.width)
    })
}

/// Chooses how to cut lines into fields.
fn split(text: &str, options: &Options) -> Result<Split> {
    match options.delimiter.or(declared(text).map(char::from)) {
        Some(mark) if mark.is_ascii() && !matches!(mark, '"' | '\r' | '\n') => {
            return Ok(Split::At(mark as u8));
        }
        Some(mark) => refuse!(
            "{mark:?} cannot separate fields; give {DELIMITER} an ASCII character such as ';'"
        ),
        None => {}
    }
    let head = &text[..text.floor_char_boundary(1 << 22)];
    let lines = Rows::Text(head, Split::Whole).sample();
    if let Some(list) = list(head, &lines) {
        return Ok(list);
    }
    let mut best = (
        Split::Whole,
        (find(&lines, options).map_or(0, |found| found.1), 0, 1),
    );
    let titles = lines.iter().take_while(|row| !has_value(row)).count();
    let is_column = titles < lines.len() && lines[titles..].iter().all(has_value);
    for mark in *b" |,;\t" {
        let mut sample = Rows::Text(head, Split::At(mark)).sample();
        if sample.is_empty() && b",;\t".contains(&mark) {
            // The first row cannot be split, and the reason is the refusal.
            Rows::Text(text, Split::At(mark)).visit(|_| Ok(ControlFlow::Break(())))?;
        }
        sample.retain(|row| !clutter::is_frame(row));
        let has_title = drop_title(&mut sample, options) > 0 && !is_column;
        let header = find(&sample, options);
        let has_row_names =
            header.is_some_and(|(index, _)| lacks_first_name(&sample[index..], mark == b','));
        let body = &sample[header.map_or(0, |(index, _)| index + 1)..];
        let width = match header {
            Some((index, _)) => sample[index].width + usize::from(has_row_names),
            None => commonest(body.iter().map(|row| row.width)),
        };
        let fitting = body.iter().filter(|row| row.width == width).count();
        let known = header.map_or(if has_title { best.1.0 } else { 0 }, |(_, known)| known);
        let suits = match mark {
            _ if has_row_names => true,
            // Each system's failure times run on for as long as they last.
            _ if header.is_none()
                && !is_column
                && body.len() > 2
                && body.iter().all(|row| row.texts().all(number::is_number)) =>
            {
                true
            }
            b' ' => {
                fitting == body.len()
                    && !body.is_empty()
                    && ((known > 1 && !b",;\t".iter().any(|&mark| is_even(head, mark)))
                        || (!is_column
                            && body.iter().all(|row| row.texts().all(number::is_number))))
            }
            // Whole lines such as `4,5` or `Mar 1, 2024` are values, unless a header has columns
            // for them.
            _ if is_column => {
                header.is_some()
                    && body.iter().any(|row| row.width > 1)
                    && (known > 0 || best.1.0 == 0 && fitting == body.len())
            }
            _ => known > 0 || 2 * fitting > body.len(),
        };
        let merit = (known, 1 + 4 * fitting / body.len().max(1), width);
        if suits && width > 1 && merit >= best.1 {
            best = (Split::At(mark), merit);
        }
    }
    if best.0 == Split::Whole && titles == 0 && options.decimal.is_none() {
        let is_pair = |row: &Row<'_>| {
            row.text(0).contains(',') && number::parse(row.text(0), Decimal::Comma).is_some()
        };
        if let Some(first) = lines.first().filter(|_| lines.iter().all(is_pair)) {
            ask!(
                Place::Line(first.line),
                [give(DECIMAL, ["comma"], "for one number")],
                "{} could be one number or two columns; add a header such as time,count",
                quoted(first.text(0))
            );
        }
    }
    Ok(best.0)
}

/// A single line of three or more numbers is a list.
fn list(head: &str, lines: &[Row<'_>]) -> Option<Split> {
    let [line] = lines else { return None };
    if has_value(line) {
        return None;
    }
    b";\t, "
        .iter()
        .map(|&mark| Split::List(mark))
        .find(|&split| {
            let items = Rows::Text(head, split).sample();
            items.len() >= 3 && items.iter().all(|item| number::is_number(item.text(0)))
        })
}
