//! The answers in `tests/cases`, which were computed independently with numpy and scipy.
//!
//! A case is a line of JSON with `args`, whose paths start at the folder of its file, and any of:
//!
//! | key | what must hold |
//! |---|---|
//! | `equal`, `at_least`, `at_most` | Values, by their dotted path in the output. Numbers are equal within the relative tolerance `rel`. |
//! | `says` | The output has all these words. |
//! | `refused` | A refusal has one of these words. |
//! | `flagged` | A refusal, or a doubt about the reading, has one of these words. |
//!
//! With values beside `refused` or `flagged`, either will do.

use std::path::Path;

use serde_json::Value;

use crate::{Run, list, run_in};

const RULES: [&str; 3] = ["equal", "at_least", "at_most"];

/// Runs every case of `file`, and then reports all that failed.
fn pass(file: &str) {
    let file = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cases")
        .join(file);
    let cases = std::fs::read_to_string(&file).unwrap();
    assert!(!cases.is_empty());
    let mut report = String::new();
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let args: Vec<_> = texts(&case["args"]).chain(["--json"]).collect();
        let run = run_in(file.parent().unwrap(), &args, "");
        for fault in faults(&case, &run) {
            report += &format!("nhpp {}\n    {fault}\n", run.args);
        }
    }
    assert!(report.is_empty(), "{report}");
}

fn faults(case: &Value, run: &Run) -> Vec<String> {
    let words = case.get("refused").or(case.get("flagged"));
    let has_a_word = |text: &str| {
        words.is_some_and(|words| texts(words).any(|word| text.to_lowercase().contains(word)))
    };
    match run.status {
        Some(0) => {}
        Some(2) if run.stdout.is_empty() && has_a_word(&run.stderr) => return Vec::new(),
        status => return vec![format!("status {status:?}: {}", run.stderr)],
    }
    let answer: Value = serde_json::from_str(&run.stdout).unwrap();
    if case.get("flagged").is_some() && has_a_word(&answer["data"]["reading"]["doubts"].to_string())
    {
        return Vec::new();
    }
    if let Some(words) = words
        && RULES.iter().all(|rule| case.get(rule).is_none())
    {
        return vec![format!("it answers, and does not name one of {words}")];
    }

    let (output, relative) = (
        run.stdout.to_lowercase(),
        case["rel"].as_f64().unwrap_or(1e-6),
    );
    let unsaid = case.get("says").into_iter().flat_map(texts);
    let mut faults: Vec<_> = unsaid
        .filter(|word| !output.contains(&word.to_lowercase()))
        .map(|word| format!("it does not say {word:?}"))
        .collect();
    for rule in RULES {
        for (path, expected) in case[rule].as_object().into_iter().flatten() {
            let found = answer.pointer(&format!("/{}", path.replace('.', "/")));
            let floor = if path.ends_with("probability") {
                1e-12
            } else {
                0.0
            };
            let holds = match (rule, found.and_then(Value::as_f64).zip(expected.as_f64())) {
                ("at_least", Some((found, bound))) => found >= bound,
                ("at_most", Some((found, bound))) => found <= bound,
                (_, Some((found, expected))) => {
                    (found - expected).abs() <= (relative * expected.abs()).max(floor)
                }
                (_, None) => rule == "equal" && found == Some(expected),
            };
            if !holds {
                faults.push(format!("{path} is {found:?}, against {rule} {expected}"));
            }
        }
    }
    faults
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

#[test]
fn layouts_of_other_tools() {
    pass("layouts/cases.jsonl");
}

#[test]
fn tests_and_their_verdicts() {
    pass("verdicts/cases.jsonl");
}

#[test]
fn files_that_leave_something_open() {
    pass("readings/cases.jsonl");
}

#[test]
fn each_rule_can_fail() {
    let run = crate::nhpp("fit fixtures/xie.csv --model homogeneous --json");
    for case in [
        r#"{"equal": {"data.failures": 31}}"#,
        r#"{"equal": {"data.absent": null}}"#,
        r#"{"at_least": {"data.failures": 31}}"#,
        r#"{"at_most": {"data.failures": 29}}"#,
        r#"{"says": ["weibull"]}"#,
        r#"{"refused": ["failures"]}"#,
        r#"{"flagged": ["failures"]}"#,
    ] {
        assert_eq!(
            faults(&serde_json::from_str(case).unwrap(), &run).len(),
            1,
            "{case}"
        );
    }
}
