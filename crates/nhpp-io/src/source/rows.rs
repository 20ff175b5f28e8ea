//! One way to go through the rows of text and of a grid.

use std::ops::ControlFlow;

use super::{Grid, Row, delimited};
use crate::Options;
use crate::error::Result;

/// A way to go through the rows of a source.
#[derive(Clone, Copy)]
pub(crate) enum Rows<'a> {
    Text(&'a str, delimited::Split),
    Grid(&'a Grid),
}

impl<'a> Rows<'a> {
    pub fn visit(self, each: impl FnMut(&Row<'a>) -> Result<ControlFlow<()>>) -> Result<()> {
        match self {
            Self::Text(text, split) => delimited::visit(text, split, each),
            Self::Grid(grid) => grid.visit(each),
        }
    }

    /// The first rows that are not comments, as far as they can be read.
    pub fn sample(self) -> Vec<Row<'a>> {
        const ROWS: usize = 200;
        let mut sample = Vec::new();
        // A fault is reported by the full pass, if this way of splitting is chosen.
        let _ = self.visit(|row| {
            if !row.comment {
                sample.push(row.clone());
            }
            Ok(match sample.len() {
                ROWS => ControlFlow::Break(()),
                _ => ControlFlow::Continue(()),
            })
        });
        sample
    }
}

/// Tells whether the first rows of a sheet show a log, and not only notes.
pub(crate) type LogTest = fn(&[Row<'_>], &Options) -> bool;
