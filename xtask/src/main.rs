//! The project's tasks, run as `cargo xtask TASK`. Each is one module.

mod calibrate;
#[cfg(test)]
mod layout;
mod measure;
mod reproduce;
#[cfg(test)]
#[path = "../../tests/studies.rs"]
mod studies;
mod test_sizes;
mod truths;
mod web;

use std::process::ExitCode;

use clap::Parser;

/// A task's failure is only ever shown, so any error will do.
type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Tasks for those who work on nhpp.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Recompute the five papers' numbers, and rewrite docs/reproduction
    Reproduce(reproduce::Arguments),
    /// Time nhpp beside pysrat, surpyval and numpy, which it installs from PyPI
    BenchPeers(measure::Arguments),
    /// Simulate every model, and count how often its 90% limits hold
    Calibrate(calibrate::Arguments),
    /// Simulate logs, and count how often each trend and fit test rejects
    TestSizes(test_sizes::Arguments),
    /// Score the default forecast beside the rule of thumb, on folders of real logs
    ScoreLogs(measure::Arguments),
    /// Build nhpp as one HTML file that runs in the browser
    Web(web::Arguments),
}

fn run(task: Task) -> Result {
    match task {
        Task::Reproduce(arguments) => reproduce::run(&arguments),
        Task::BenchPeers(arguments) => measure::run("bench-peers", &arguments),
        Task::Calibrate(arguments) => calibrate::run(&arguments),
        Task::TestSizes(arguments) => test_sizes::run(&arguments),
        Task::ScoreLogs(arguments) => measure::run("score-logs", &arguments),
        Task::Web(arguments) => web::run(&arguments),
    }
}

fn main() -> ExitCode {
    match run(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
