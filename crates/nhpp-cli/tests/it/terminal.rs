//! What holds for the output of every command.

use std::fs;

use crate::{TRACKER, command, nhpp, piped, root, run_in, scratch, words};

const COSTS: &str = "--testing-cost 400 --repair-cost 200 --field-cost 3000 --field-period 90";

#[test]
fn every_result_says_how_the_file_was_read_and_fits_100_columns() {
    let release = format!("release {COSTS}");
    let commands = [
        ("fit", ""),
        ("check --replicates 99", ""),
        ("predict", "failure-time"),
        ("backtest --model weibull --cuts 0.5", ""),
        (&release, ""),
    ];
    for log in [
        TRACKER,
        "crates/nhpp-cli/tests/cases/data/xie-nanoseconds.csv",
        "fixtures/nlr.csv",
    ] {
        for (command, quantity) in commands {
            let line = format!("{command} {log} {quantity}");
            let text = nhpp(&line).answer();
            assert!(text.contains("\nObserved from 0"), "{text}");
            assert!(
                text.lines().all(|line| line.chars().count() <= 100),
                "{text}"
            );
            let source = &nhpp(&format!("{line} --json")).json()["data"]["reading"]["end_source"];
            assert_eq!(
                source,
                if log == TRACKER {
                    "given"
                } else {
                    "last-failure"
                }
            );
        }
    }
    assert!(
        nhpp("models")
            .answer()
            .lines()
            .all(|line| line.chars().count() <= 100)
    );
}

#[test]
fn control_characters_are_escaped() {
    let nasty = "\u{1b}[2J\u{7}\u{9b}31m\u{202e}x";
    let log = format!("time,{nasty}\n4,a\n9,b\n30,c\n");
    let runs = [
        piped(&log, "fit - --model homogeneous"),
        piped(&log, "fit - --model homogeneous --json"),
        piped(&format!("time\n4\n{nasty}\n"), "fit -"),
        nhpp(&format!("fit {nasty}")),
        nhpp(&format!("fit - --model {nasty}")),
        nhpp(&format!("fit - --{nasty}")),
        nhpp(&format!("fit - --fix {nasty}=1")),
    ];
    for run in runs {
        let text = run.stdout + &run.stderr;
        assert!(text.contains("31m"), "{text}");
        assert!(
            !text.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']),
            "{text:?}"
        );
    }
}

#[test]
fn a_closed_pipe_is_no_fault() {
    for line in [
        "simulate --model homogeneous --param lambda=1 --end 1e4",
        "fit fixtures/xie.csv --json",
        "completions bash",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = command(&root(), &words(line))
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(0), Vec::new()),
            "{line}"
        );
    }
}

#[test]
fn a_refusal_leaves_files_as_they_were() {
    let folder = scratch();
    let run = |line: &str| run_in(folder.path(), &words(line), "");
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let simulate = "simulate --model homogeneous --param lambda=1 -o kept --end";
    assert_eq!(run(&format!("{simulate} 5")).answer(), "");
    let (kept, log) = (read("kept"), read("fixtures/xie.csv"));
    assert!(kept.ends_with("5,0\n"));

    let predict = "predict fixtures/xie.csv count --model homogeneous";
    run(&format!("{simulate} 1e300")).refuses(&[]);
    run(&format!("{predict} --until 5 --save-posterior kept")).refuses(&[]);
    run(&format!(
        "{predict} --next 5 --save-posterior ./fixtures/xie.csv"
    ))
    .refuses(&["the log itself"]);
    assert_eq!((read("kept"), read("fixtures/xie.csv")), (kept, log));
}
