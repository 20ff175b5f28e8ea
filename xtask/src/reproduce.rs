//! `cargo xtask reproduce`: recomputes the papers' numbers, and keeps `docs/reproduction/` current.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressStyle};
use nhpp_repro::{Effort, File, Page, Paper, first_stale_line, index, summary};

use crate::Result;

const FOLDER: &str = "docs/reproduction";

#[derive(clap::Args)]
pub struct Arguments {
    /// Only this paper. The index is then left as it is
    #[arg(value_parser = PossibleValuesParser::new(Paper::ALL.map(Paper::name)).try_map(named))]
    paper: Option<Paper>,
    /// Write nothing, and fail if the files are out of date
    #[arg(long)]
    check: bool,
    /// Also print the audit: every row, with its tolerance and the slip repeated
    #[arg(long)]
    audit: bool,
}

fn named(name: String) -> Result<Paper> {
    let paper = Paper::ALL.into_iter().find(|paper| paper.name() == name);
    Ok(paper.ok_or("no such paper")?)
}

pub fn run(arguments: &Arguments) -> Result {
    let pages = compute(
        &arguments
            .paper
            .map_or(Paper::ALL.into(), |paper| vec![paper]),
    )?;
    let mut files: Vec<File> = pages.iter().flat_map(Page::files).collect();
    if arguments.paper.is_none() {
        files.push(index(&pages));
    }
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(FOLDER);
    let prefix = arguments.paper.map_or("", Paper::name);
    let outcome = if arguments.check {
        check(&folder, prefix, &files)?;
        format!("{FOLDER} is up to date.")
    } else {
        refresh(&folder, prefix, &files)?;
        format!("Written to {FOLDER}, with each table as CSV. Its README.md explains the verdicts.")
    };
    let (tables, hint) = match (arguments.audit, arguments.check) {
        (true, _) => (pages.iter().map(Page::tables).collect(), ""),
        (false, true) => (String::new(), ""),
        (false, false) => (
            pages.iter().map(Page::published).collect(),
            "Add --audit to see the evidence for each verdict.\n",
        ),
    };
    let report = format!("{tables}{}{outcome}\n{hint}", summary(&pages));
    match std::io::stdout().write_all(report.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn compute(papers: &[Paper]) -> Result<Vec<Page>> {
    let logs: usize = papers
        .iter()
        .map(|paper| paper.simulated_logs(Effort::Whole))
        .sum();
    let style = ProgressStyle::with_template(
        "{msg:10} {wide_bar} {human_pos} of {human_len} simulated logs, {elapsed}",
    )?;
    let bar = ProgressBar::new(logs as u64).with_style(style);
    let page = |paper: &Paper| {
        bar.set_message(paper.name());
        paper.reproduce(Effort::Whole, &|done| bar.inc(done as u64))
    };
    let pages = papers.iter().map(page).collect();
    bar.finish_and_clear();
    pages
}

/// What is wrong with the folder's copy of `file`, if anything.
fn fault(folder: &Path, file: &File) -> Option<String> {
    match fs::read_to_string(folder.join(&file.name)) {
        Ok(found) => first_stale_line(&found, &file.text).map(|line| {
            let wanted = file
                .text
                .lines()
                .nth(line - 1)
                .unwrap_or("(the end of the file)");
            format!("{}: line {line} should be: {wanted:.300}", file.name)
        }),
        Err(error) => Some(format!("{}: {error}", file.name)),
    }
}

/// The pages, tables and figures in the folder whose names begin with `prefix`, and that are not in `files`.
fn strays(folder: &Path, prefix: &str, files: &[File]) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<String> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect();
    names.retain(|name| {
        name.starts_with(prefix)
            && [".md", ".csv", ".svg"]
                .iter()
                .any(|ending| name.ends_with(ending))
    });
    names.retain(|name| files.iter().all(|file| &file.name != name));
    names.sort();
    names
}

fn check(folder: &Path, prefix: &str, files: &[File]) -> Result {
    let mut faults: Vec<String> = files
        .iter()
        .filter_map(|file| fault(folder, file))
        .collect();
    faults.extend(
        strays(folder, prefix, files)
            .iter()
            .map(|name| format!("{name}: not a generated file")),
    );
    if faults.is_empty() {
        return Ok(());
    }
    let faults = faults.join("\n  ");
    Err(format!("{FOLDER} is out of date:\n  {faults}\nRun `cargo xtask reproduce`, and read the difference before you commit it.").into())
}

/// Files that are current are left alone, so that another platform's last digits make no difference.
fn refresh(folder: &Path, prefix: &str, files: &[File]) -> Result {
    fs::create_dir_all(folder)?;
    for file in files.iter().filter(|file| fault(folder, file).is_some()) {
        fs::write(folder.join(&file.name), &file.text)
            .map_err(|error| format!("cannot write {FOLDER}/{}: {error}", file.name))?;
    }
    for name in strays(folder, prefix, files) {
        fs::remove_file(folder.join(name))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(name: &str, text: &str) -> File {
        File {
            name: name.into(),
            text: text.into(),
        }
    }

    #[test]
    fn a_check_names_each_fault_and_the_command_that_mends_them() -> Result {
        let folder = tempfile::tempdir()?;
        let folder = folder.path();
        let old = [
            file("tian.md", "a\nreproduced\n"),
            file("tian-9.svg", ""),
            file("tian-9.csv", ""),
            file("singh.md", ""),
        ];
        refresh(folder, "", &old)?;
        check(folder, "", &old)?;

        let new = [
            file("tian.md", "a\nnot reproduced\n"),
            file("tian-1.svg", ""),
        ];
        let message = check(folder, "tian", &new).unwrap_err().to_string();
        for part in [
            "tian.md: line 2",
            "tian-1.svg",
            "tian-9.svg",
            "tian-9.csv",
            "`cargo xtask reproduce`",
        ] {
            assert!(message.contains(part), "{message}");
        }

        refresh(folder, "tian", &new)?;
        check(folder, "tian", &new)?;
        assert!(folder.join("singh.md").exists());
        Ok(())
    }
}
