//! The commands that `docs/reproduction/README.md` gives for the papers' methods.

use std::fs;

use serde_json::Value;

use crate::{json, root};

/// The JSON keys that hold an answer.
const ANSWERS: [&str; 5] = ["estimate", "mean", "probability", "statistic", "value"];
/// The keys that hold random draws, of which the page gives the first.
const DRAWS: [&str; 2] = ["beta", "times"];

fn has_answer(json: &Value, wanted: f64) -> bool {
    // The page shows six digits.
    let is_wanted = |number: f64| (number / wanted - 1.0).abs() < 6e-6;
    match json {
        Value::Array(items) => items.iter().any(|item| has_answer(item, wanted)),
        Value::Object(fields) => fields.iter().any(|(key, value)| {
            ANSWERS.contains(&key.as_str()) && value.as_f64().is_some_and(is_wanted)
                || DRAWS.contains(&key.as_str()) && value[0].as_f64().is_some_and(is_wanted)
                || has_answer(value, wanted)
        }),
        _ => false,
    }
}

#[test]
fn each_command_gives_the_value_of_the_library_call_beside_it() {
    let index = fs::read_to_string(root().join("docs/reproduction/README.md")).unwrap();
    let rows: Vec<_> = index
        .lines()
        .filter_map(|line| line.split_once("| `nhpp "))
        .collect();
    assert!(rows.len() >= 20, "the index has {} commands", rows.len());
    for (_, cells) in rows {
        let (command, value) = cells.split_once('`').unwrap();
        let wanted: f64 = value.trim_matches([' ', '|']).parse().unwrap();
        let json = json(command);
        assert!(
            has_answer(&json, wanted),
            "nhpp {command} does not give {wanted}: {json:#}"
        );
    }
}
