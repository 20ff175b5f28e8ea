//! The `nhpp` command: arguments in, tables or JSON out.
//!
//! ```text
//! nhpp fit failures.csv
//! nhpp predict failures.csv count --next 100
//! nhpp report failures.csv -o report.html --target-mtbf 50
//! ```
//!
//! The commands and their flags are made from the declarations of `nhpp-answers`. A command line becomes
//! a `Request`, whose answer is shown as JSON or laid out for a terminal. No option of a question, and
//! no statistic, verdict or sentence of an answer, is stated here.
//!
//! This library is the whole command, as [`run`], for a program that carries it. To get answers as
//! values, use `nhpp-answers`.

mod argument;
mod ask;
mod command;
mod flags;
mod help;
mod input;
mod output;
mod progress;
mod refusal;

use std::ffi::OsString;

use clap_complete::Shell;
use nhpp_answers::{Document, Wording};

use crate::refusal::{Refusal, Result};

/// An answer laid out as the command prints it, with options spelt by `wording`. It is for the Python
/// package, is not part of the public API, and may change.
#[doc(hidden)]
pub fn plain_text(document: &Document, wording: Wording) -> String {
    output::escaped(&document.worded(wording))
}

/// Runs the command in this process, and returns its exit status. The first argument is the program's name.
///
/// It writes to standard output and standard error, and may install signal handlers.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    match answer(arguments) {
        Ok(()) | Err(Refusal::ClosedPipe) => 0,
        Err(Refusal::TargetNotMet) => {
            output::remark("The target is not met.");
            3
        }
        Err(Refusal::Message(message)) => {
            output::remark(&message);
            2
        }
    }
}

fn answer(arguments: impl IntoIterator<Item = OsString>) -> Result<()> {
    let arguments: Vec<_> = arguments.into_iter().collect();
    let is_study = |word: &OsString| word.to_string_lossy().split('=').next() == Some("--study");
    let command = command::nhpp(arguments.iter().any(is_study));
    let matches = match help::grouped(command).try_get_matches_from(arguments) {
        Ok(matches) => matches,
        Err(help) if !help.use_stderr() => return help.print().map_err(Refusal::unwritten),
        // It may quote an argument, so it takes the same way to the terminal as any refusal.
        Err(error) => return Err(Refusal::Message(command::with_choices(error.to_string()))),
    };
    let (question, matches) = command::chosen(&matches);
    if let Some(question) = question {
        return ask::run(&question, matches);
    }
    let mut script = Vec::new();
    if let Some(&shell) = matches.get_one::<Shell>("shell") {
        clap_complete::generate(shell, &mut command::nhpp(false), "nhpp", &mut script);
    }
    output::print(&script)
}
