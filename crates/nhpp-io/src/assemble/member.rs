//! The systems of a file, and what the filters leave of each.

use std::borrow::Cow;

use super::{Context, History};
use crate::Reading;
use crate::error::Result;
use crate::infer::Choice;

/// A system of a log, and the rows whose failures count.
pub(super) struct Member<'h> {
    pub history: Cow<'h, History>,
    pub rows: Vec<u32>,
}

impl Context<'_> {
    pub fn histories(&self, reading: &Reading) -> Result<Vec<History>> {
        let (records, mut histories, mut first) = (self.records, Vec::new(), 0);
        for row in 1..=records.len() {
            if row == records.len() || records.system(row) != records.system(first) {
                let history = History::gather(records, first..row, self, reading)?;
                self.count_periods(history.intervals.len().saturating_sub(row - first))?;
                histories.push(history);
                first = row;
            }
        }
        Ok(histories)
    }

    /// A system after the filters. `None` if they leave it no time watched.
    pub fn member<'h>(&self, history: &'h History) -> Option<Member<'h>> {
        let rows_that = |test: fn(Choice) -> bool| -> Vec<u32> {
            let rows = history
                .rows
                .clone()
                .filter(|&row| test(self.records.choice(row)));
            rows.map(|row| row as u32).collect()
        };
        let rows = rows_that(|choice| !choice.is_filtered());
        if !history
            .rows
            .clone()
            .any(|row| self.records.choice(row) == Choice::Unwatched)
        {
            return Some(Member {
                history: Cow::Borrowed(history),
                rows,
            });
        }
        let watched = history.within(
            &rows_that(|choice| choice != Choice::Unwatched),
            self.records,
            self,
        )?;
        Some(Member {
            history: Cow::Owned(watched),
            rows,
        })
    }
}
