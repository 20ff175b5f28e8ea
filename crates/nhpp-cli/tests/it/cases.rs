//! The answers in `tests/cases`, which were computed independently with numpy and scipy.
//!
//! A case is a line of JSON with `args`, and either `refused` (words of which the message must hold
//! one) or `equal` (values by their dotted path in the output, within the relative tolerance `rel`).

use std::path::Path;

use serde_json::Value;

use crate::{list, run_in};

fn pass(file: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let cases = std::fs::read_to_string(folder.join(file)).unwrap();
    assert!(!cases.is_empty());
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let args: Vec<_> = texts(&case["args"]).chain(["--json"]).collect();
        let run = run_in(&folder, &args, "");
        if let Some(words) = case.get("refused") {
            let message = run.stderr.to_lowercase();
            assert!(texts(words).any(|word| message.contains(word)), "{run:#?}");
            run.refuses(&[]);
            continue;
        }
        let (answer, relative) = (run.json(), case["rel"].as_f64().unwrap_or(1e-6));
        for (path, expected) in case["equal"].as_object().unwrap() {
            let found = answer.pointer(&format!("/{}", path.replace('.', "/")));
            let floor = if path.ends_with("probability") {
                1e-12
            } else {
                0.0
            };
            let agrees = match found.and_then(Value::as_f64).zip(expected.as_f64()) {
                Some((found, expected)) => {
                    (found - expected).abs() <= (relative * expected.abs()).max(floor)
                }
                None => found == Some(expected),
            };
            assert!(
                agrees,
                "{args:?}: {path} is {found:?}, and should be {expected}"
            );
        }
    }
}

fn texts(values: &Value) -> impl Iterator<Item = &str> {
    list(values).iter().map(|value| value.as_str().unwrap())
}

#[test]
fn fits_and_trends() {
    pass("fit.jsonl");
}

#[test]
fn predictions() {
    pass("predict.jsonl");
}

#[test]
fn files_as_people_save_them() {
    pass("files.jsonl");
}
