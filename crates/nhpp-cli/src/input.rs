//! The files that a command reads, and keeping what it writes from replacing one.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use clap::ArgMatches;
use nhpp_answers::options::{Kind, LOG, Listed};
use nhpp_io::{Log, Options};
use same_file::Handle;

use crate::argument::path;
use crate::refusal::{Result, refuse};
use crate::{flags, output, progress};

/// Each flag that names a file to write, and what stands near the start of such a file.
const OUTPUTS: [(&str, &str); 5] = [
    ("save_plan", "\"goal_mtbf\":"),
    ("output", "<!DOCTYPE html>"),
    ("plot", "<svg"),
    ("save_posterior", "\"posterior\":"),
    ("save_study", "\n[options]"),
];

/// Reads the log from a file, or from standard input.
pub fn load(file: &Path, options: &Options) -> Result<Log> {
    Ok(match output::is_standard(file) {
        true => nhpp_io::read_from(std::io::stdin().lock(), options),
        false => progress::during("Reading", || nhpp_io::read_path(file, options)),
    }?)
}

/// Refuses to write over a file that is read.
pub fn protect(question: &Listed, matches: &ArgMatches) -> Result<()> {
    for (key, mark) in OUTPUTS {
        let is_replaced = |path: &&Path| !output::is_standard(path) && path.is_file();
        let Some(output) = path(matches, key).filter(is_replaced) else {
            continue;
        };
        if let Some(log) = path(matches, LOG) {
            protect_log(log, output, mark)?;
        }
        for read in question.options().filter(|own| own.kind == Kind::Saved) {
            // A posterior holds the one that it continues, so replacing that one loses nothing.
            let continues = (read.key, key) == ("prior_from", "save_posterior");
            let is_output = |path: &Path| {
                path.is_file() && same_file::is_same_file(path, output).unwrap_or(false)
            };
            if !continues && path(matches, read.key).is_some_and(is_output) {
                let (read, key) = (read.key, flags::long(key));
                refuse!("{output:?} is the {read}, which would be lost; choose another --{key}");
            }
        }
    }
    Ok(())
}

fn protect_log(log: &Path, output: &Path, mark: &str) -> Result<()> {
    // A named pipe is not opened here, as its writer would then close it before the log is read.
    let log = match output::is_standard(log) {
        true => Handle::stdin().ok(),
        false if log.is_file() => Handle::from_path(log).ok(),
        false if log.exists() => None,
        false => return Ok(()),
    };
    if log.is_some() && log == Handle::from_path(output).ok() {
        refuse!("{output:?} is the log itself, which would be lost; write to another file");
    }
    // A pipe does not tell where it is fed from, so only what an earlier run wrote is replaced.
    let is_file = |log: Handle| log.as_file().metadata().is_ok_and(|own| own.is_file());
    if !log.is_some_and(is_file) {
        let mut start = Vec::new();
        let read = File::open(output).and_then(|file| file.take(1024).read_to_end(&mut start));
        if !matches!(read, Ok(0)) && !String::from_utf8_lossy(&start).contains(mark) {
            refuse!(
                "{output:?} may be the log that is piped in, which would be lost; write to another file, or remove it first"
            );
        }
    }
    Ok(())
}
