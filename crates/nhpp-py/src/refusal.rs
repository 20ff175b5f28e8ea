//! Refusals as exceptions.

use nhpp_answers::{Refusal, Remedy};
use pyo3::prelude::*;

use crate::spelling::{keyword, literal, named, spell};

/// A refusal in Python's words. Each remedy is a keyword, its candidates, and when to choose it.
pub struct Refused {
    message: String,
    remedies: Vec<(String, Vec<String>, String)>,
}

impl Refused {
    fn new(message: String, remedies: Vec<Remedy>) -> Self {
        let parts = |remedy: Remedy| (keyword(&remedy.option).into(), remedy.values, remedy.when);
        let remedies = remedies.into_iter().map(parts).collect();
        Self { message, remedies }
    }

    pub fn raise(self, py: Python<'_>) -> PyErr {
        let made = (py.import("nhpp._refusal"))
            .and_then(|module| module.call_method1("from_native", (self.message, self.remedies)));
        made.map_or_else(|error| error, PyErr::from_value)
    }
}

impl From<Refusal> for Refused {
    fn from(refusal: Refusal) -> Self {
        Self::new(refusal.message.worded(&spell), refusal.remedies)
    }
}

impl Refused {
    /// A refusal whose message is the cause alone, with its remedies added in words.
    pub fn advised(refusal: Refusal) -> Self {
        const SHOWN: usize = 12;
        let advice = |remedy: &Remedy| {
            let key = &remedy.option;
            let values = remedy.values.iter().take(SHOWN);
            let each: Vec<_> = values
                .map(|value| format!("`{key}={}`", literal(key, value)))
                .collect();
            let given = match remedy.values.len() {
                0 => named(key),
                1..=SHOWN => each.join(" or "),
                _ => each.join(" or ") + " or another",
            };
            format!("{given} {}", remedy.when).trim_end().to_owned()
        };
        let advice: Vec<_> = refusal.remedies.iter().map(advice).collect();
        let mut refused = Self::from(refusal);
        if !advice.is_empty() {
            refused.message += &format!(". Give {}.", advice.join(", or "));
        }
        refused
    }
}
