//! The one declaration of each option, from which the front ends make their flags, keywords and help.
//!
//! It is shared with this project's front ends, is not part of the public API, and may change.

mod declaration;
mod field;
mod listed;
mod reading;

pub use self::declaration::{Declaration, Kind, LOG, Range};
pub(crate) use self::field::{
    Field, Given, Item, choices, deserialize, file, options, saved, wrong_kind,
};
pub use self::listed::{Listed, Takes};
pub use self::reading::reading;

/// The heading of the options that choose a forecast.
pub const FORECAST: &str = "Model and prior";
