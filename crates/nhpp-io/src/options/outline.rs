//! What an export looked like, as a study stores it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// The shape of a file without its rows. [`Log::outline`](crate::Log::outline) gives it, and
/// [`Options::expect`](crate::Options::expect) holds a later export to it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Outline {
    pub(crate) layout: String,
    pub(crate) unit: Option<String>,
    /// The role of each column.
    pub(crate) columns: BTreeMap<String, String>,
    /// The values of each column that sorts the rows into types, or that a filter chooses by.
    pub(crate) types: BTreeMap<String, Vec<String>>,
}
