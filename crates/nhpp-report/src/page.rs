//! The parts that a page is made of. The template escapes all of their text.

use askama::Template;

use crate::answer::Answer;
use crate::plot::Plot;

/// The widths at which a figure is drawn: across the page, and in a column or on a phone.
const WIDE: u32 = 840;
const NARROW: u32 = 400;

#[derive(Template)]
#[template(path = "page.html")]
pub(crate) struct Page<'a> {
    pub title: Option<&'a str>,
    pub scope: String,
    pub answer: Answer,
    pub sections: Vec<Section>,
}

pub(crate) struct Section {
    pub heading: &'static str,
    /// Whether it shares the page's width with its neighbour.
    pub half: bool,
    pub blocks: Vec<Block>,
}

pub(crate) enum Block {
    Text(String),
    /// Smaller print, on how to read what is above it.
    Note(String),
    /// Why the section is empty.
    Missing(String),
    List(Vec<String>),
    Figure(Figure),
    Table(Table),
}

/// A plot, drawn twice if need be, since shrinking a wide one would make its text too small.
pub(crate) struct Figure {
    /// What it shows, for those who cannot see it.
    pub description: &'static str,
    pub wide: Option<String>,
    pub narrow: String,
}

pub(crate) struct Table {
    pub columns: Vec<(String, Column)>,
    pub rows: Vec<Vec<String>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Column {
    Words,
    Number,
    /// A number that a phone has no room for.
    Detail,
}

impl Column {
    fn class(&self) -> &'static str {
        match self {
            Self::Words => "words",
            Self::Number => "number",
            Self::Detail => "number detail",
        }
    }
}

impl Block {
    pub fn wide_figure(description: &'static str, plot: Plot) -> Self {
        Self::Figure(Figure {
            description,
            wide: Some(plot.clone().size(WIDE, 330).svg()),
            narrow: plot.size(NARROW, 330).svg(),
        })
    }

    pub fn half_figure(description: &'static str, plot: Plot) -> Self {
        Self::Figure(Figure {
            description,
            wide: None,
            narrow: plot.size(NARROW, 280).svg(),
        })
    }

    pub fn table<const N: usize>(
        columns: [(&str, Column); N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Self {
        Self::Table(Table {
            columns: columns.map(|(title, kind)| (title.into(), kind)).into(),
            rows: rows.into_iter().map(Vec::from).collect(),
        })
    }
}
