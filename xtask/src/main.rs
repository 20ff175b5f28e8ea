//! The project's tasks, run as `cargo xtask TASK`. Each is one module.

mod bench_peers;
mod score_logs;

use std::process::ExitCode;

use clap::Parser;

/// A task's failure is only ever shown, so any error will do.
type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Tasks for those who work on nhpp.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Time nhpp beside pysrat, surpyval and numpy, which it installs from PyPI
    BenchPeers(bench_peers::Arguments),
    /// Score the default forecast and every model on a folder of real logs
    ScoreLogs(score_logs::Arguments),
}

fn run(task: Task) -> Result {
    match task {
        Task::BenchPeers(arguments) => bench_peers::run(&arguments),
        Task::ScoreLogs(arguments) => score_logs::run(&arguments),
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
