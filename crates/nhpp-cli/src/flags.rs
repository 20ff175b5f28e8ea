//! How the command spells what a sentence mentions.

use nhpp_answers::{Mention, Remedy};

pub fn spell(mention: &Mention) -> String {
    match mention {
        Mention::Option(key) => flag(key),
        Mention::Remedy(Remedy {
            option, example, ..
        }) => match example {
            Some(example) if example.contains(' ') => format!("{} '{example}'", flag(option)),
            Some(example) => format!("{} {example}", flag(option)),
            None => flag(option),
        },
        Mention::Question(name) => format!("`nhpp {name}`"),
        Mention::Json => flag("json"),
        other => other.to_string(),
    }
}

/// An option's flag, without its dashes.
pub fn long(key: &str) -> String {
    key.replace('_', "-")
}

fn flag(key: &str) -> String {
    format!("--{}", long(key))
}
