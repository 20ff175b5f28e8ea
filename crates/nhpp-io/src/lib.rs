//! Reads failure logs as people have them, and says how it read them.
//!
//! ```
//! use nhpp_io::models::Failures;
//! use nhpp_io::{Options, Unit};
//!
//! let export = "Type;Summary;Created\n\
//!               Bug;Export hangs;18/Mar/24 12:00 PM\n\
//!               Story;Dark theme;12/Mar/24 9:00 AM\n\
//!               Bug;Crash on save;02/Mar/24 6:00 AM\n";
//! let options = Options::default()
//!     .keep("Type", "Bug")
//!     .start("2024-03-01")
//!     .end("2024-03-31")
//!     .unit(Unit::Days);
//! let log = nhpp_io::read_bytes(export.as_bytes(), &options)?;
//!
//! assert_eq!(log.failures(), &Failures::from_times([1.25, 17.5])?.ended_at(30.0)?);
//! assert_eq!(log.time_of("2024-04-10")?, 40.0);
//! assert_eq!(log.date_of(45.5).as_deref(), Some("2024-04-15 12:00"));
//! println!("{}", log.reading()); // the layout, the rows used and dropped, the start and the end
//! # Ok::<(), nhpp_io::Error>(())
//! ```
//!
//! The format is told from the content: delimited text, a bare column of numbers, a workbook or
//! JSON. A [`Frame`] holds columns that are already in memory.
//!
//! A [`Log`] can keep more than the failures: other columns, such as covariates and costs
//! ([`Options::carry`]), a log for each value of a column ([`Options::group_by`]), and the map from
//! test effort to the calendar ([`Options::effort_column`]).
//!
//! What the file leaves open is an [`Assumption`] in its [`Reading`]: the usual reading is taken, and
//! [`Log::under`] gives the others. If none is the usual one, that is an [`Error::Ambiguous`] with the options
//! that settle it. Messages show options as the flags of the `nhpp` command; another front end words them for
//! itself from a [`Message`], and can show a [`Preview`] of the file beside a refusal. The sizes that are
//! refused are in [`limits`].

mod assemble;
mod assumption;
mod carried;
mod changes;
mod clock;
mod effort;
mod error;
mod infer;
mod interpret;
pub mod limits;
mod log;
mod memory;
mod message;
mod options;
mod profile;
mod quote;
mod reading;
mod remedy;
mod source;
mod steps;
mod table;
mod telling;
mod unit;
mod value;
mod vocabulary;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use assumption::{Alternative, Assumption, Effect};
pub use carried::{Carried, CarriedRow, Cell};
pub use clock::Clock;
pub use effort::Effort;
pub use error::{Error, Place};
pub use log::Log;
pub use memory::Frame;
#[allow(deprecated)]
pub use message::{Message, Part, respell};
/// The data and model types, so that this crate can be the only dependency.
pub use nhpp_models as models;
pub use options::Outline;
#[doc(hidden)]
pub use options::declaration;
pub use options::{
    Accept, CountDates, Counts, Decimal, MissingPeriods, Options, Scope, SystemEnds, SystemStarts,
};
pub use reading::{
    ColumnUse, Dropped, EndSource, Format, Layout, Reading, RowType, RowTypes, Selection,
};
pub use remedy::Remedy;
pub use table::Preview;
pub use unit::Unit;
pub use write::{replace_file, write_csv};

use error::Result;
use quote::quoted;
use steps::read_content;

/// Reads the file at a path.
///
/// # Errors
///
/// As [`read_bytes`], and if the file cannot be opened or read.
pub fn read_path(path: impl AsRef<Path>, options: &Options) -> Result<Log> {
    let path = path.as_ref();
    let failed = |source| Error::io(format!("read {}", quoted_path(path)), source);
    let file = File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    limits::FILE.check(size)?;
    read_content(slurp(file, size).map_err(failed)?, options)
}

/// Reads a stream, such as standard input, to its end.
///
/// # Errors
///
/// As [`read_bytes`], and if the stream fails.
pub fn read_from(reader: impl Read, options: &Options) -> Result<Log> {
    let bytes = slurp(reader, 0).map_err(|source| Error::io("read the input", source))?;
    read_content(bytes, options)
}

/// Reads the content of a file.
///
/// # Errors
///
/// If it is not a failure log, holds a bad value, can be read in two ways, does not fit the
/// options, or is past one of the [`limits`].
pub fn read_bytes(bytes: &[u8], options: &Options) -> Result<Log> {
    read_content(bytes, options)
}

/// Reads at most one byte more than the limit, so that an endless stream is refused too.
fn slurp(reader: impl Read, expected: u64) -> std::io::Result<Vec<u8>> {
    const STEP: u64 = 1 << 24;
    let mut reader = reader.take(limits::FILE_BYTES + 1);
    let mut bytes = Vec::new();
    // Growing by steps, where `read_to_end` would double, keeps the buffer near the limit.
    let mut step = expected.max(1 << 16) + 1;
    loop {
        bytes.try_reserve_exact(step as usize)?;
        if (reader.by_ref().take(step).read_to_end(&mut bytes)? as u64) < step {
            return Ok(bytes);
        }
        step = STEP.max(bytes.len() as u64 / 8);
    }
}

fn quoted_path(path: &Path) -> String {
    let text = path.to_string_lossy();
    // The end of a long path says more than its beginning.
    let cut = text.char_indices().rev().nth(quote::QUOTED_CHARS - 2);
    match cut {
        Some((at, _)) if at > 0 => quoted(&format!("…{}", &text[at..])),
        _ => quoted(&text),
    }
}
