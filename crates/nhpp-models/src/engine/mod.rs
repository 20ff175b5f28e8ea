//! Plumbing shared by the nhpp crates. It is not part of the public API and may change.

mod check;

pub use check::{at_least, level, positive, show, version};
