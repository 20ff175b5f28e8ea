//! Finds the records in JSON, and lays them out as a table whose header is their keys.

mod pages;
mod pandas;
mod table;
mod walk;

use super::Grid;
use crate::telling::*;
use crate::vocabulary::Term;
use crate::{Options, Reading, limits};
use pages::Pages;
use table::Table;
use walk::{Event, walk};

/// The JSON in a text, if it is JSON and not a table with a title such as `[Rig 3]`.
pub(super) fn body(text: &str) -> Option<&str> {
    let mut text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(['\0', '\u{1a}']);
    if text.trim_start().starts_with("```") {
        // The line end stays, so that lines keep their numbers.
        text = text[text.find(['\n', '\r'])?..]
            .trim_end()
            .trim_end_matches('`');
    }
    let mut lines = text.split_inclusive(['\n', '\r']);
    let comments = lines
        .by_ref()
        .take_while(|line| line.trim().is_empty() || line.starts_with("//"));
    let skipped: usize = comments.map(str::len).sum();
    let mut marks = text[skipped..].chars().filter(|c| !c.is_whitespace());
    let is_json = match (marks.next()?, marks.next()?) {
        ('{', next) => matches!(next, '"' | '}' | '\''),
        ('[', '{' | '[' | ']' | '"') => true,
        // A list of numbers, unlike a title or a stamp in brackets, ends the file.
        ('[', _) => text.trim_end().ends_with([']', ',']) || !text.contains(']'),
        _ => false,
    };
    is_json.then(|| {
        if text.starts_with("//") {
            &text[skipped..]
        } else {
            text
        }
    })
}

/// Where the records are.
enum Shape {
    /// Each document is one.
    Lines,
    /// They are the items of the list at this path, in every document.
    Items(String),
    /// The document is a list of pages, each a list of records.
    Pages,
    /// The document's lists are the columns.
    Columns,
}

pub(super) fn open(text: &str, options: &Options, reading: &mut Reading) -> Result<Grid> {
    if options.sheet.is_none()
        && let Some(grid) = pandas::table(text)?
    {
        return Ok(grid);
    }
    let shape = shape(text, options.sheet.as_deref())?;
    if let Shape::Items(path) = &shape {
        reading.sheet = path.strip_prefix('.').map(str::to_owned);
    }
    let mut table = Table::default();
    // The depth of the items of the list that is being read.
    let mut items = matches!(shape, Shape::Lines).then_some(0);
    // The next position in a record that is a list.
    let mut position = None;
    let (mut record, mut prefix, mut pages) = (0_u32, 0, Pages::default());
    walk(text, &mut |event, depth, path| {
        match (items, event, &shape) {
            (None, Event::List, Shape::Items(at)) if at == path => {
                (items, prefix) = (Some(depth + 1), path.len())
            }
            (None, Event::List, Shape::Pages) if depth == 1 => items = Some(2),
            (None, Event::List, Shape::Columns) => (items, record) = (Some(depth + 1), 0),
            (None, Event::Object, _) if path.is_empty() => pages.earlier = record,
            (None, Event::Scalar(text, _), Shape::Items(_)) => pages.hear(path, text),
            (None, ..) => {}
            (Some(level), Event::Close, _) if depth < level => items = None,
            (Some(level), Event::Close, _) => {
                // A record without a value must not vanish as a blank row would.
                if depth == level && table.last_filled != record {
                    table.grid.push(record, 0, "null", false)?;
                }
            }
            (Some(level), ..) => {
                if depth == level {
                    record += 1;
                    limits::ROW.check(record.into())?;
                    position = matches!(event, Event::List).then_some(0);
                }
                let Event::Scalar(text, typed) = event else {
                    return Ok(());
                };
                let column = match &mut position {
                    Some(next) => std::mem::replace(next, *next + 1),
                    None => table.column(&path[prefix..])?,
                };
                if !text.trim().is_empty() {
                    table.last_filled = record;
                }
                let is_null = depth == level && text.trim().is_empty();
                table
                    .grid
                    .push(record, column, if is_null { "null" } else { text }, typed)?;
            }
        }
        Ok(())
    })?;
    pages.review(record, &table.grid.keys, options, reading)?;
    match shape {
        Shape::Columns => table.grid.sorted(),
        _ => Ok(table.grid),
    }
}

/// A list that is not inside another list.
struct List {
    path: String,
    holds_records: bool,
}

fn shape(text: &str, wanted: Option<&str>) -> Result<Shape> {
    if wanted.is_none()
        && let Some(path) = pages::list_in_each(text)
    {
        return Ok(Shape::Items(path));
    }
    if wanted.is_none() && text.trim_start().starts_with('[') {
        return lists_shape(text);
    }
    let (mut documents, mut lists, mut inside) = (0, Vec::<List>::new(), None);
    walk(text, &mut |event, depth, path| {
        documents += usize::from(depth == 0 && !matches!(event, Event::Close));
        match (inside, event) {
            (None, Event::List) if documents == 1 => {
                limits::COLUMN.check(lists.len() as u64)?;
                lists.push(List {
                    path: path.to_owned(),
                    holds_records: false,
                });
                inside = Some(depth);
            }
            (Some(level), Event::Close) if level == depth => inside = None,
            (Some(_), Event::Object | Event::List) => {
                lists
                    .last_mut()
                    .into_iter()
                    .for_each(|list| list.holds_records = true);
            }
            _ => {}
        }
        Ok(())
    })?;
    let name = |list: &List| list.path.get(1..).unwrap_or_default().to_owned();
    if let Some(wanted) = wanted {
        return match lists
            .iter()
            .find(|list| name(list).eq_ignore_ascii_case(wanted.trim()))
        {
            Some(list) => Ok(Shape::Items(list.path.clone())),
            None => refuse!(
                "the JSON has no list {}; leave out {SHEET}, or give it one of the lists: {}",
                quoted(wanted),
                listed(lists.iter().map(name), 20)
            ),
        };
    }
    let of_records: Vec<&List> = lists.iter().filter(|list| list.holds_records).collect();
    match of_records[..] {
        _ if documents > 1 || lists.is_empty() => Ok(Shape::Lines),
        [] => Ok(Shape::Columns),
        [only] => Ok(Shape::Items(only.path.clone())),
        // pandas describes its table in a list of its own.
        [schema, data] if schema.path == ".schema.fields" && Term::Records.fits(&data.path) => {
            Ok(Shape::Items(data.path.clone()))
        }
        _ => ask!(
            [give(SHEET, of_records.into_iter().map(name), "")],
            "the JSON holds several lists of records"
        ),
    }
}

/// Several lists of objects are pages of one list. Several lists of plain values are rows.
fn lists_shape(text: &str) -> Result<Shape> {
    let first = text.trim_start()[1..].trim_start();
    if first
        .strip_prefix('[')
        .is_some_and(|page| page.trim_start().starts_with('{'))
    {
        return Ok(Shape::Pages);
    }
    let (mut documents, mut values) = (0, 0);
    if !first.starts_with(['{', '[', ']']) {
        walk(text, &mut |event, depth, _| {
            documents += usize::from(depth == 0 && matches!(event, Event::Close));
            values += u64::from(depth == 1 && documents == 0);
            limits::ROW.check(values)
        })?;
    }
    Ok(if documents > 1 {
        Shape::Lines
    } else {
        Shape::Items(String::new())
    })
}
