//! A file's first rows as the reader sees them, for a front end to show.

use serde::Serialize;

use super::{Sheet, Top, holds_a_log};
use crate::error::Result;
use crate::quote::{QUOTED_CHARS, printable};
use crate::source::{self, LIST_SEPARATOR, Row};
use crate::{Options, Reading, limits};

/// The header and the first rows of a file, before any column is given a meaning or any row is dropped.
///
/// So there is a preview of most files that are refused, which helps in choosing a
/// [`Remedy`](crate::Remedy). Text is cut to 80 characters, and control characters are escaped.
///
/// ```
/// use nhpp_io::{Options, Preview};
///
/// let preview = Preview::of(b"Rig 4\nday;mode\n03/04/2025;seal", &Options::default())?;
/// assert_eq!(preview.columns, ["day", "mode"]);
/// assert_eq!(preview.rows, [["03/04/2025", "seal"]]);
/// # Ok::<(), nhpp_io::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Preview {
    /// Each column's header, or `column N` if it has none, as in a [`Reading`].
    pub columns: Vec<String>,
    /// What an option must say to mean each column: its header if that is enough, or its position.
    pub addresses: Vec<String>,
    /// At most 200 rows from below the header, each with a cell for every column.
    pub rows: Vec<Vec<String>>,
}

impl Preview {
    /// Looks at the content of a file. Only the options that say how it is written have any effect,
    /// such as the sheet, the delimiter and the header's row.
    ///
    /// # Errors
    ///
    /// If it is no table, or its sheet, encoding or delimiter is in doubt.
    pub fn of(bytes: &[u8], options: &Options) -> Result<Self> {
        limits::FILE.check(bytes.len() as u64)?;
        let mut reading = Reading::new();
        let source = source::open(bytes, options, holds_a_log, &mut reading)?;
        // Where the header is in doubt, every row is shown, so that the user can settle it.
        let top = Top::of(&source, options, &mut reading)
            .or_else(|_| Top::of(&source, &options.clone().header_row(0), &mut reading))?;
        let columns = Sheet::headed(top.names(options, reading.format)).columns;
        let shown = |text: &str| printable(&text.replace(LIST_SEPARATOR, ", "), QUOTED_CHARS);
        let cells = |row: &Row<'_>| (0..columns.len()).map(|at| shown(row.text(at))).collect();
        Ok(Self {
            columns: columns.iter().map(|own| shown(&own.title)).collect(),
            addresses: columns.iter().map(|own| own.address.clone()).collect(),
            rows: top.units.iter().chain(&top.body).map(cells).collect(),
        })
    }
}
