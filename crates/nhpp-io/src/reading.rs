//! The account of how a file was read.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::assumption::{Alternative, Assumption, Effect};
use crate::message::Message;
use crate::options::key::*;
use crate::options::reason;
use crate::quote::{counted, listed, quoted, rounded};
use crate::{Place, Scope, Unit};

/// How a file was read. `Display` gives it in plain words, a fact a line, safe for a terminal.
/// The alternate form, `{:#}`, leaves out the [`doubts`](Self::doubts), for a page that shows them
/// elsewhere.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// The kind of file.
    pub format: Format,
    /// The encoding of a text file.
    pub encoding: Option<String>,
    /// The character between the fields of a text file with several columns.
    pub delimiter: Option<char>,
    /// The sheet of a workbook, or the key of the records in a JSON object.
    pub sheet: Option<String>,
    /// What the rows were taken to be.
    pub layout: Layout,
    /// The columns that were used.
    pub columns: Vec<ColumnUse>,
    /// The names of the other columns.
    pub unused_columns: Vec<String>,
    /// The rows that went into the data, before any cut by `--through`.
    pub rows_used: u64,
    /// The rows that did not, by reason. Blank rows and the header are not counted.
    pub dropped: Vec<Dropped>,
    /// The unit of the log's clock, if known.
    pub unit: Option<Unit>,
    /// When observation began, on the log's clock; a fleet's earliest.
    pub start: f64,
    /// The same as a date, if the log has a calendar.
    pub start_date: Option<String>,
    /// When observation ended; a fleet's latest.
    pub end: f64,
    /// The same as a date, if the log has a calendar.
    pub end_date: Option<String>,
    /// Where the end came from.
    pub end_source: EndSource,
    /// What was assumed, and what the user should check, as sentences.
    pub notes: Vec<String>,
    /// Those of the notes that could overturn an answer. Show them above it.
    pub doubts: Vec<String>,
    /// What each column of a filter was taken to describe.
    pub filters: Vec<Selection>,
    /// The same for the column that splits the log into groups.
    pub grouping: Option<Selection>,
    /// The rows counted by each column that sorts them into types, or that a filter chooses by.
    pub row_types: Vec<RowTypes>,
    /// What the file leaves open, and how it was taken. Each is among the notes, and each that is open among the
    /// doubts, until it has been [weighed](Self::weigh).
    pub assumptions: Vec<Assumption>,
    /// Each note, with its options as data.
    #[serde(skip)]
    pub(crate) messages: BTreeMap<String, Message>,
}

/// The rows of a file, counted by the values of one column.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RowTypes {
    /// Its header.
    pub column: String,
    /// Its values, the commonest first.
    pub values: Vec<RowType>,
}

impl RowType {
    pub(crate) fn new(value: &str) -> Self {
        let (value, rows, kept) = (value.to_owned(), 0, 0);
        Self { value, rows, kept }
    }
}

/// The rows that have one value.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RowType {
    /// The value, as it is first spelt.
    pub value: String,
    /// How many rows have it.
    pub rows: u64,
    /// How many of those pass every filter.
    pub kept: u64,
}

/// A column by which rows were chosen.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Selection {
    /// Its header.
    pub column: String,
    /// What it describes.
    pub scope: Scope,
    /// The values of the rows that were kept, if the filter names those.
    pub kept: Vec<String>,
    /// The values of the rows that were left out, if it names those.
    pub dropped: Vec<String>,
}

/// A kind of file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// CSV, TSV or a bare column.
    Text,
    /// An Excel workbook.
    Xlsx,
    /// An OpenDocument spreadsheet.
    Ods,
    /// JSON or JSON lines.
    Json,
    /// A workbook of Excel 97 to 2003.
    Xls,
    /// A binary Excel workbook.
    Xlsb,
    /// No file, but a [`Frame`](crate::Frame).
    Frame,
}

impl Format {
    /// Whether it holds nothing but named values, with no titles, units or other rows to pass over.
    pub(crate) fn is_records(self) -> bool {
        matches!(self, Self::Json | Self::Frame)
    }
}

/// What the rows of a file stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Layout {
    /// Cumulative failure times.
    Times,
    /// Times between failures.
    Gaps,
    /// Failures in intervals.
    Counts,
    /// Running totals of failures.
    CumulativeCounts,
    /// Counts in some intervals and exact times in others.
    Mixed,
    /// Failures with a date and a time of day.
    Dates,
    /// Failures with a date alone, which are counts per day.
    Days,
}

/// Where the end of observation came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum EndSource {
    /// Nothing gave one, so it is the last failure.
    LastFailure,
    /// The end of the last counted interval.
    LastInterval,
    /// An end row, or a last gap without a failure.
    EndRow,
    /// `--end`.
    Given,
    /// `--through`.
    Through,
    /// The last row, which is no failure: a test that passed, or a row that a filter left out.
    LastRow,
}

/// A column and what it was taken for.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ColumnUse {
    /// Its header, or `column N` if it has none.
    pub name: String,
    /// What it was taken for, such as `time`, `count` or `system`.
    pub role: &'static str,
}

/// Rows that were left out for one reason.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Dropped {
    /// Why.
    pub reason: &'static str,
    /// How many.
    pub rows: u64,
    /// The first of them.
    pub first: Place,
}

impl Reading {
    pub(crate) fn new() -> Self {
        Self {
            format: Format::Text,
            encoding: None,
            delimiter: None,
            sheet: None,
            layout: Layout::Times,
            columns: Vec::new(),
            unused_columns: Vec::new(),
            rows_used: 0,
            dropped: Vec::new(),
            unit: None,
            start: 0.0,
            start_date: None,
            end: 0.0,
            end_date: None,
            end_source: EndSource::LastFailure,
            notes: Vec::new(),
            doubts: Vec::new(),
            filters: Vec::new(),
            grouping: None,
            row_types: Vec::new(),
            assumptions: Vec::new(),
            messages: BTreeMap::new(),
        }
    }

    /// The account without its doubts, a fact a line and with each option as data.
    pub fn account(&self) -> Vec<Message> {
        self.lines(false)
    }

    /// The [`doubts`](Self::doubts), with each option as data.
    pub fn doubt_messages(&self) -> Vec<Message> {
        self.doubts.iter().map(|own| self.message(own)).collect()
    }

    /// Each sentence in its serialised form that may name an option, with that as data.
    pub fn messages(&self) -> Vec<Message> {
        let reasons = (self.dropped.iter()).map(|own| Message::new(&reason(own.reason)));
        let usual = self.assumptions.iter().map(|own| own.usual.clone());
        let confirms = self.assumptions.iter().flat_map(|own| &own.confirm);
        let hints = confirms.map(|own| own.hint.clone());
        let notes = self.messages.values().cloned();
        notes.chain(reasons).chain(usual).chain(hints).collect()
    }

    /// Tells each open assumption by the effect of its alternatives. One that changes nothing is no longer a doubt.
    pub fn weigh(&mut self, mut effect: impl FnMut(&Alternative) -> Effect) {
        for assumption in self.assumptions.clone().iter().filter(|own| own.is_open()) {
            let unweighed = Message::new(&assumption.told([Effect::Unknown]).0).to_string();
            self.notes.retain(|note| *note != unweighed);
            self.doubts.retain(|doubt| *doubt != unweighed);
            self.tell(assumption.told(assumption.alternatives.iter().map(&mut effect)));
        }
    }

    /// Whether an open assumption is about the column with this address.
    pub(crate) fn is_open_about(&self, address: &str) -> bool {
        let mut confirms = self.assumptions.iter().flat_map(|own| &own.confirm);
        confirms.any(|own| own.values == [address])
    }

    pub(crate) fn assume(&mut self, assumption: Assumption) {
        if !self.assumptions.contains(&assumption) {
            self.tell(assumption.told([Effect::Unknown]));
            self.assumptions.push(assumption);
        }
    }

    fn tell(&mut self, (sentence, is_doubt): (String, bool)) {
        (if is_doubt { Self::doubt } else { Self::note })(self, sentence)
    }

    fn message(&self, note: &str) -> Message {
        let found = self.messages.get(note).cloned();
        found.unwrap_or_else(|| Message::new(note))
    }

    fn lines(&self, with_doubts: bool) -> Vec<Message> {
        let rows = counted(self.rows_used, "row");
        let mut first = format!("Read {rows} of {} as {}", self.file(), self.layout);
        for (index, column) in self.columns.iter().enumerate() {
            first += if index == 0 { ", from " } else { ", " };
            first += &quoted(&column.name);
            if !column.name.eq_ignore_ascii_case(column.role) {
                first += &format!(" ({})", column.role);
            }
        }
        if !self.unused_columns.is_empty() {
            first += &format!(". Not used: {}", listed(&self.unused_columns, 6));
        }
        let mut lines = vec![first + "."];
        lines.extend(self.dropped.iter().map(|dropped| {
            let (rows, from) = (counted(dropped.rows, "row"), dropped.first);
            let word = if dropped.rows == 1 { "" } else { "from " };
            format!("Dropped {rows} ({word}{from}): {}.", reason(dropped.reason))
        }));
        let dated = |date: &Option<String>| date.as_ref().map(|date| format!(" ({date})"));
        lines.push(format!(
            "Observed from {}{} to {}{}{}, {}.",
            rounded(self.start),
            dated(&self.start_date).unwrap_or_default(),
            rounded(self.end),
            self.unit.map(|unit| format!(" {unit}")).unwrap_or_default(),
            dated(&self.end_date).unwrap_or_default(),
            self.end_source.template(),
        ));
        let is_shown = |note: &&String| with_doubts || !self.doubts.contains(note);
        let notes = self.notes.iter().filter(is_shown);
        let lines = lines.iter().map(|line| Message::new(line));
        lines.chain(notes.map(|note| self.message(note))).collect()
    }

    pub(crate) fn place(&self, line: u32) -> Place {
        match self.format {
            Format::Text => Place::Line(line),
            Format::Xlsx | Format::Ods | Format::Xls | Format::Xlsb | Format::Frame => {
                Place::Row(line)
            }
            Format::Json => Place::Record(line),
        }
    }

    pub(crate) fn drop_row(&mut self, line: u32, reason: &'static str) {
        let first = self.place(line);
        match self.dropped.iter_mut().find(|d| d.reason == reason) {
            Some(dropped) => dropped.rows += 1,
            None => {
                let at = self.dropped.partition_point(|d| d.first.number() <= line);
                self.dropped.insert(
                    at,
                    Dropped {
                        reason,
                        rows: 1,
                        first,
                    },
                );
            }
        }
    }

    pub(crate) fn note(&mut self, template: impl AsRef<str>) {
        let message = Message::new(template.as_ref());
        let note = message.to_string();
        if !self.notes.contains(&note) {
            self.notes.push(note.clone());
            self.messages.insert(note, message);
        }
    }

    /// Notes what could overturn an answer.
    pub(crate) fn doubt(&mut self, template: impl AsRef<str>) {
        let doubt = Message::new(template.as_ref()).to_string();
        if !self.doubts.contains(&doubt) {
            self.note(template);
            self.doubts.push(doubt);
        }
    }

    pub(crate) fn uses(&mut self, name: &str, role: &'static str) {
        let name = name.to_owned();
        self.columns.push(ColumnUse { name, role });
    }

    fn file(&self) -> String {
        let kind = match (self.format, self.delimiter) {
            (Format::Xlsx, _) => "an xlsx workbook".into(),
            (Format::Ods, _) => "an ods workbook".into(),
            (Format::Xls, _) => "an xls workbook".into(),
            (Format::Xlsb, _) => "an xlsb workbook".into(),
            (Format::Frame, _) => "data in memory".into(),
            (Format::Json, _) => "JSON".into(),
            (Format::Text, None) => "text".into(),
            (Format::Text, Some(',')) => "comma-separated text".into(),
            (Format::Text, Some(';')) => "semicolon-separated text".into(),
            (Format::Text, Some('\t')) => "tab-separated text".into(),
            (Format::Text, Some(' ')) => "space-separated text".into(),
            (Format::Text, Some(other)) => format!("text separated by {other:?}"),
        };
        let kind = match &self.sheet {
            Some(sheet) => format!("{} in {kind}", quoted(sheet)),
            None => kind,
        };
        match self.encoding.as_deref() {
            None | Some("UTF-8") => kind,
            Some(encoding) => format!("{kind} in {encoding}"),
        }
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.lines(!f.alternate());
        let lines: Vec<String> = lines.iter().map(Message::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Times => "cumulative failure times",
            Self::Gaps => "times between failures",
            Self::Counts => "counts per interval",
            Self::CumulativeCounts => "running totals of failures",
            Self::Mixed => "counts mixed with exact times",
            Self::Dates => "dated failures",
            Self::Days => "failures per day",
        })
    }
}

impl EndSource {
    fn template(self) -> String {
        match self {
            Self::LastFailure => format!("the last failure (give {END} if observation went on)"),
            Self::LastInterval => "the end of the last interval".to_owned(),
            Self::EndRow => "the end that the file gives".to_owned(),
            Self::LastRow => format!("the last row (give {END} if observation went on)"),
            Self::Given => format!("the end given by {END}"),
            Self::Through => format!("where {THROUGH} cuts the log"),
        }
    }
}

impl fmt::Display for EndSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Message::new(&self.template()).fmt(f)
    }
}
