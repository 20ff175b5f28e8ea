//! How the page spells what a sentence mentions: by the labels of its form.

use std::collections::HashMap;

use nhpp_answers::{Mention, Remedy};
use serde::Deserialize;

/// The label of each option, by its key. Any other option's is made from its key, as the page makes it.
#[derive(Debug, Default, Deserialize)]
pub struct Labels(HashMap<String, String>);

impl Labels {
    pub fn spell(&self, mention: &Mention) -> String {
        match mention {
            Mention::Option(key) | Mention::Remedy(Remedy { option: key, .. }) => self.quoted(key),
            Mention::Question(name) => format!("the command “nhpp {name}”"),
            other => other.to_string(),
        }
    }

    fn quoted(&self, key: &str) -> String {
        match self.0.get(key) {
            Some(label) => format!("“{label}”"),
            None => {
                let (first, rest) = key.split_at_checked(1).unwrap_or_default();
                format!("“{}{}”", first.to_uppercase(), rest.replace('_', " "))
            }
        }
    }
}
