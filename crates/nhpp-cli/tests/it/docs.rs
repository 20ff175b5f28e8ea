//! The documentation and the help say what the command does.

use std::fs;

use crate::{nhpp, root, run_in, scratch, words};

const COMMANDS: &[&str] = &[
    "check",
    "fit",
    "predict",
    "release",
    "backtest",
    "report",
    "simulate",
    "models",
    "plan",
    "plan idealised",
    "plan pm2",
    "plan demonstration",
    "project",
    "overhaul",
    "compare",
    "change",
    "read",
];

fn page(name: &str) -> String {
    fs::read_to_string(root().join("docs").join(name)).unwrap()
}

#[test]
fn the_tutorial_and_the_readme_show_what_their_commands_print() {
    assert_shows_what_it_prints("tutorial.md");
    assert_shows_what_it_prints("../README.md");
}

#[test]
fn the_pages_on_programmes_and_histories_show_what_their_commands_print() {
    assert_shows_what_it_prints("programme.md");
    assert_shows_what_it_prints("history.md");
}

#[test]
fn the_page_on_differences_shows_what_its_commands_print() {
    assert_shows_what_it_prints("differences.md");
}

/// A `console` block is a command and its output, from the first line on. `...` ends an excerpt.
fn assert_shows_what_it_prints(name: &str) {
    let (text, folder) = (page(name), scratch());
    let blocks: Vec<_> = text.split("```console\n$ nhpp ").skip(1).collect();
    assert!(!blocks.is_empty());
    for block in blocks {
        let block = block.split("```").next().unwrap().replace("\\\n", "");
        let (line, shown) = block.split_once('\n').unwrap();
        let printed = run_in(folder.path(), &words(line), "").answer();
        let agrees = match shown.strip_suffix("...\n") {
            Some(excerpt) => printed.starts_with(excerpt),
            None => printed == shown,
        };
        assert!(
            agrees,
            "docs/{name} is stale. `nhpp {line}` prints:\n{printed}"
        );
    }
}

#[test]
fn every_option_is_in_the_reference() {
    let reference = page("command-line.md") + &page("files.md");
    let is_in_option = |c: char| c.is_ascii_lowercase() || c == '-';
    let documented: Vec<_> = reference.split(|c| !is_in_option(c)).collect();
    for command in COMMANDS {
        let help = nhpp(&format!("{command} --help")).answer();
        for option in help
            .split(|c| !is_in_option(c))
            .filter(|word| word.starts_with("--"))
        {
            assert!(
                documented.contains(&option),
                "{command} {option} is not documented"
            );
        }
    }
}

#[test]
fn the_examples_in_the_help_run() {
    let folder = scratch();
    fs::copy(
        root().join("fixtures/xie.csv"),
        folder.path().join("failures.csv"),
    )
    .unwrap();
    fs::copy(
        root().join("fixtures/simulated-programme.csv"),
        folder.path().join("modes.csv"),
    )
    .unwrap();
    let pumps = root().join("fixtures/simulated-pumps.csv");
    fs::copy(pumps, folder.path().join("pumps.csv")).unwrap();
    let days = ["03-02", "03-03", "03-05", "03-09", "03-20", "04-15"];
    let rows: String = days.map(|day| format!("Bug,2024-{day} 10:00\n")).concat();
    let records = days.map(|day| format!("{{\"createdAt\": \"2024-{day}T10:00:00Z\"}}"));
    fs::write(
        folder.path().join("jira.csv"),
        format!("Issue Type,Created\n{rows}"),
    )
    .unwrap();
    fs::write(
        folder.path().join("issues.json"),
        format!("[{}]", records.join(",")),
    )
    .unwrap();

    let mut examples = 0;
    for command in COMMANDS.iter().chain(&[""]) {
        let help = nhpp(&format!("{command} --help")).answer();
        for example in help.lines().filter_map(|line| line.strip_prefix("  nhpp ")) {
            // Two spaces set off a remark.
            let pipeline = example.split("  ").next().unwrap().split(" | nhpp ");
            pipeline.fold(String::new(), |input, line| {
                run_in(folder.path(), &words(line), &input).answer()
            });
            examples += 1;
        }
    }
    assert!(examples > 15);
}
