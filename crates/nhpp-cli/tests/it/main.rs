//! Tests that run the `nhpp` binary as a user would.

mod cases;
mod commands;
mod differences;
mod docs;
mod effort;
mod files;
mod fit;
mod forecast;
mod gate;
mod generated;
mod history;
mod papers;
mod predict;
mod programme;
mod refusals;
mod simulate;
mod stored;
mod study;
mod terminal;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// A dated log, with its options.
const TRACKER: &str = "fixtures/simulated-tracker.csv --start 2025-01-06 --end 2025-03-31";

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// An empty folder to write in, but for a copy of the fixtures.
fn scratch() -> TempDir {
    let folder = TempDir::new().unwrap();
    let fixtures = folder.path().join("fixtures");
    std::fs::create_dir(&fixtures).unwrap();
    for entry in root().join("fixtures").read_dir().unwrap().flatten() {
        if entry.path().is_file() {
            std::fs::copy(entry.path(), fixtures.join(entry.file_name())).unwrap();
        }
    }
    folder
}

/// The words of a command line, in which single quotes keep spaces.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| match index % 2 {
            0 => part.split_whitespace().collect(),
            _ => vec![part],
        })
        .collect()
}

fn command(folder: &Path, args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nhpp"));
    command.args(args).current_dir(folder).env_remove("COLUMNS");
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// A finished run.
#[derive(Debug)]
struct Run {
    args: String,
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

fn run_in(folder: &Path, args: &[&str], input: &str) -> Run {
    let mut child = command(folder, args).spawn().unwrap();
    // A run that refuses its arguments may be gone before it is fed.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    Run {
        args: args.join(" "),
        status: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs a command line at the top of the repository, with `input` as its standard input.
fn piped(input: &str, line: &str) -> Run {
    run_in(&root(), &words(line), input)
}

fn nhpp(line: &str) -> Run {
    piped("", line)
}

fn json(line: &str) -> Value {
    nhpp(&format!("{line} --json")).json()
}

impl Run {
    #[track_caller]
    fn answer(self) -> String {
        assert_eq!(self.status, Some(0), "nhpp {}: {}", self.args, self.stderr);
        self.stdout
    }

    #[track_caller]
    fn json(self) -> Value {
        serde_json::from_str(&self.answer()).unwrap()
    }

    /// Checks that the answer has each phrase, wherever its lines were wrapped.
    #[track_caller]
    fn says(self, phrases: &[&str]) {
        let answer = self.answer();
        let unwrapped = answer.split_whitespace().collect::<Vec<_>>().join(" ");
        for phrase in phrases {
            assert!(unwrapped.contains(phrase), "no {phrase:?} in:\n{answer}");
        }
    }

    /// Checks that it is a refusal, whose message has each phrase.
    #[track_caller]
    fn refuses(self, phrases: &[&str]) {
        assert_eq!(
            (self.status, self.stdout.as_str()),
            (Some(2), ""),
            "{self:#?}"
        );
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "no {phrase:?} in {self:#?}");
        }
    }
}

#[track_caller]
fn number(value: &Value) -> f64 {
    value
        .as_f64()
        .unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
fn list(value: &Value) -> &[Value] {
    value
        .as_array()
        .unwrap_or_else(|| panic!("{value} is not a list"))
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, relative: f64) {
    assert!(
        (number(value) - expected).abs() <= relative * expected.abs(),
        "{value} is not {expected}"
    );
}
