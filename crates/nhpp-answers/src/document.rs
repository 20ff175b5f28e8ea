//! An answer for people, before a front end lays it out.

use serde::Serialize;

use crate::chart::Chart;
use crate::{Mention, Text};

/// What a question found. Its serialised form is the `nhpp` command's JSON, whose keys are kept.
pub trait Answer: Serialize {
    /// Adds it to a document for people, with the answer first.
    fn write(&self, page: &mut Document);

    /// The answer for people. Its wording may change between releases.
    fn document(&self) -> Document {
        let mut page = Document::default();
        self.write(&mut page);
        page
    }
}

/// Paragraphs, tables and charts. It holds users' text as they gave it, so escape whatever is shown.
///
/// It displays as plain text. To lay it out in another way, walk its [`blocks`](Self::blocks).
#[derive(Debug, Clone, Default, Serialize)]
pub struct Document(Vec<Block>);

/// One part of a [`Document`].
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Block {
    /// A change of subject.
    Gap,
    /// A paragraph, in which line ends are kept.
    Text(Text),
    /// Smaller print, on how to read what is above it.
    Note(Text),
    /// The entries of a list.
    List(Vec<Text>),
    /// A table.
    Table(Table),
    /// A chart, which a front end that cannot draw leaves out.
    Chart(Box<Chart>),
}

/// Rows of formatted cells.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Table {
    /// Each column's title and kind.
    pub columns: Vec<(String, Column)>,
    /// A cell for each column, in each row.
    pub rows: Vec<Vec<String>>,
}

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Column {
    /// Words, which are set flush left.
    Words,
    /// Numbers, which are set flush right.
    Number,
    /// Numbers that a narrow screen can do without.
    Detail,
}

impl Document {
    /// Its parts, in order.
    pub fn blocks(&self) -> &[Block] {
        &self.0
    }

    /// Sets what follows apart from whatever came before.
    pub fn gap(&mut self) -> &mut Self {
        match self.0.last() {
            None | Some(Block::Gap) => self,
            Some(_) => self.push(Block::Gap),
        }
    }

    /// Adds a paragraph.
    pub fn say(&mut self, text: impl Into<Text>) -> &mut Self {
        self.push(Block::Text(text.into()))
    }

    /// Adds an entry to the list that the document ends with, or begins one.
    pub fn item(&mut self, text: impl Into<Text>) -> &mut Self {
        if let Some(Block::List(items)) = self.0.last_mut() {
            items.push(text.into());
            return self;
        }
        self.push(Block::List(vec![text.into()]))
    }

    /// A document that is one list.
    pub(crate) fn list(items: impl IntoIterator<Item = impl Into<Text>>) -> Self {
        Self(vec![Block::List(
            items.into_iter().map(Into::into).collect(),
        )])
    }

    /// Puts paragraphs before all else, and sets them apart from it.
    pub(crate) fn open_with(&mut self, paragraphs: impl Iterator<Item = Text>) {
        let mut opening = Self(paragraphs.map(Block::Text).collect());
        opening.gap();
        self.0.splice(..0, opening.0);
    }

    /// Drops the paragraphs that refer to the JSON, which the reader of a page does not have.
    pub(crate) fn without_json(mut self) -> Self {
        self.0.retain(|block| match block {
            Block::Text(text) | Block::Note(text) => !text.mentions(&Mention::Json),
            _ => true,
        });
        self
    }

    pub(crate) fn note(&mut self, text: impl Into<Text>) -> &mut Self {
        self.push(Block::Note(text.into()))
    }

    pub(crate) fn chart(&mut self, chart: Chart) -> &mut Self {
        self.push(Block::Chart(Box::new(chart)))
    }

    /// Adds a table. Columns with nothing below the title are left out.
    pub(crate) fn table(
        &mut self,
        columns: &[(&str, Column)],
        rows: impl IntoIterator<Item = impl Into<Vec<String>>>,
    ) -> &mut Self {
        let rows: Vec<Vec<String>> = rows.into_iter().map(Into::into).collect();
        let cell = |row: &[String], at: usize| row.get(at).cloned().unwrap_or_default();
        let is_used = |&at: &usize| rows.iter().any(|row| !cell(row, at).is_empty());
        let used: Vec<_> = (0..columns.len()).filter(is_used).collect();
        if used.is_empty() {
            return self;
        }
        let column = |&at: &usize| (columns[at].0.to_owned(), columns[at].1);
        let cells = |row: &Vec<String>| used.iter().map(|&at| cell(row, at)).collect();
        self.push(Block::Table(Table {
            columns: used.iter().map(column).collect(),
            rows: rows.iter().map(cells).collect(),
        }))
    }

    fn push(&mut self, block: Block) -> &mut Self {
        self.0.push(block);
        self
    }
}
