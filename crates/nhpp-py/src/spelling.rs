//! How Python spells what a sentence mentions.

use nhpp_answers::{Mention, Remedy};

pub fn spell(mention: &Mention) -> String {
    match mention {
        Mention::Option(key) => named(key),
        Mention::Remedy(Remedy {
            option,
            example: Some(example),
            ..
        }) => format!("`{}={}`", keyword(option), literal(option, example)),
        Mention::Remedy(remedy) => named(&remedy.option),
        Mention::Question(name) => format!("`nhpp.{}()`", name.replace([' ', '-'], "_")),
        Mention::Json => "`to_dict()`".into(),
        other => other.to_string(),
    }
}

pub fn keyword(key: &str) -> &str {
    if key == "from" { "from_" } else { key }
}

pub fn named(key: &str) -> String {
    match key {
        "gaps" => "`gaps=True`".into(),
        "no_gaps" => "`gaps=False`".into(),
        "save_posterior" => "`Forecast.save()`".into(),
        "save_study" => "`Study.save()`".into(),
        "save_plan" => "`Plan.save()`".into(),
        key => format!("`{}`", keyword(key)),
    }
}

/// A value as it is typed in Python. A placeholder, such as `T`, stays bare.
pub fn literal(key: &str, value: &str) -> String {
    let is_placeholder = value.chars().all(|c| c.is_ascii_uppercase()) && !key.ends_with("column");
    match (key, value, value.split_once('=')) {
        (_, "true", _) => "True".into(),
        (_, "false", _) => "False".into(),
        ("fix" | "param" | "given", _, Some((name, value))) => {
            format!("{{{name:?}: {}}}", literal("", value))
        }
        _ if is_placeholder || value.parse::<f64>().is_ok_and(f64::is_finite) => value.into(),
        _ => format!("{value:?}"),
    }
}
