//! The grid that records fill, with a column for each key.

use std::collections::HashMap;

use crate::error::Result;
use crate::limits;
use crate::source::Grid;

#[derive(Default)]
pub(super) struct Table {
    pub grid: Grid,
    pub columns: HashMap<String, usize>,
    pub last_filled: u32,
}

impl Table {
    pub fn column(&mut self, path: &str) -> Result<usize> {
        if let Some(&column) = self.columns.get(path) {
            return Ok(column);
        }
        let column = self.columns.len();
        limits::COLUMN.check(column as u64 + 1)?;
        self.columns.insert(path.to_owned(), column);
        self.grid
            .keys
            .push(path.get(1..).unwrap_or_default().trim().to_owned());
        Ok(column)
    }
}
