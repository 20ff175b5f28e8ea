//! Tests of nhpp-answers as a front end uses it: JSON in, and JSON or a document out.

mod agreement;
mod number;
mod questions;
mod refusals;
mod requests;
mod rules;

#[path = "../../../../tests/studies.rs"]
mod studies;

use nhpp_answers::document::Block;
use nhpp_answers::io::{self, Log};
use nhpp_answers::{Answer, Document, Mention};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// Asks the question of a module, given as JSON, of a log.
macro_rules! ask {
    ($module:ident, $log:expr, $question:tt) => {
        $crate::parsed::<nhpp_answers::$module::Question>(serde_json::json!($question))
            .answer($log, nhpp_answers::Progress::NONE)
    };
}

pub(crate) use ask;

fn parsed<T: DeserializeOwned>(question: Value) -> T {
    serde_json::from_value(question).unwrap()
}

fn json(answer: &impl Serialize) -> Value {
    serde_json::to_value(answer).unwrap()
}

fn read(file: &str, options: io::Options) -> Log {
    io::read_bytes(file.as_bytes(), &options).unwrap()
}

/// Counts for each unit of time in turn.
fn counts(counts: &[u64], options: io::Options) -> Log {
    let row = |(time, count)| format!("{time},{count}\n");
    let rows: String = (1..).zip(counts).map(row).collect();
    read(&format!("time,count\n{rows}"), options)
}

fn growing() -> Log {
    counts(
        &[21, 17, 19, 11, 12, 7, 8, 4, 5, 2, 3, 1],
        io::Options::default(),
    )
}

/// Every sentence and cell of an answer, with each mention in angle brackets.
fn words(answer: &impl Answer) -> String {
    words_of(&answer.document())
}

fn words_of(document: &Document) -> String {
    let wording = |mention: &Mention| format!("<{mention}>");
    let lines = |block: &Block| match block {
        Block::Text(text) | Block::Note(text) => vec![text.worded(&wording)],
        Block::List(items) => items.iter().map(|item| item.worded(&wording)).collect(),
        Block::Table(table) => table.rows.iter().map(|row| row.join(" | ")).collect(),
        _ => Vec::new(),
    };
    let lines: Vec<_> = document.blocks().iter().flat_map(lines).collect();
    lines.join("\n")
}
