//! Failure data and growth curves.

mod data;
#[doc(hidden)]
pub mod engine;
mod error;

pub use data::{Counted, Failures, System, Window};
pub use error::Error;
