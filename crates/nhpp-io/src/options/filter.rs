//! A choice of rows by the value in a column.

use std::fmt;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Filter {
    pub column: String,
    pub value: String,
    pub keep: bool,
}

impl Filter {
    pub fn new(column: impl Into<String>, value: impl Into<String>, keep: bool) -> Self {
        let (column, value) = (column.into(), value.into());
        Self {
            column,
            value,
            keep,
        }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let (column, value) = text.split_once('=')?;
        let dropping = column.strip_suffix('!');
        let column = dropping.unwrap_or(column);
        Some(Self::new(column, value, dropping.is_none()))
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let relation = if self.keep { "=" } else { "!=" };
        write!(f, "{}{relation}{}", self.column, self.value)
    }
}
