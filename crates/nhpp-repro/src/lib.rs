//! Every number in the five papers, recomputed by the nhpp crates.
//!
//! A [`Page`] sets each printed result beside ours, with a [`Verdict`] that a stated tolerance
//! decides. Where a paper's mistake is known it is repeated here, and in no library.
//! `cargo xtask reproduce` writes the pages to `docs/reproduction/`.
//!
//! ```
//! use nhpp_repro::{Effort, Paper};
//!
//! let page = Paper::Akuno.reproduce(Effort::Quick, &|_| {})?;
//! assert!(page.tables().contains("0.915681"));
//! # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
//! ```

pub mod fixtures;
pub mod formulas;
mod index;
mod number;
mod page;
mod papers;
mod row;
mod stale;

pub use index::{index, total};
pub use page::{Page, Tally};
pub use papers::{Effort, Paper, Progress};
pub use row::Verdict;
pub use stale::first_stale_line;

/// The inputs are fixed, so an error is a library's bug and is only ever shown.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A file of `docs/reproduction/`.
#[derive(Debug, Clone)]
pub struct File {
    /// Its name in that folder.
    pub name: String,
    /// Its Markdown or SVG.
    pub text: String,
}
