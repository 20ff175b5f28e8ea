//! `nhpp read`, and the studies that it saves.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::{Run, run_in, scratch, words};

const EXPORT: &str = "Type,Opened\nBug,02/01/2025 10:00\nStory,03/01/2025 09:00\nBug,05/01/2025 11:00\n\
                      Bug,09/01/2025 08:00\nBug,04/02/2025 16:00\nBug,11/03/2025 12:00\n";
const OPTIONS: &str = "--time-column Opened --date-format dmy --where Type=Bug --start 2025-01-01";

fn run(folder: &Path, line: &str) -> Run {
    run_in(folder, &words(line), "")
}

/// The numbers of an answer, without the account of its file.
fn numbers(folder: &Path, line: &str) -> Value {
    let mut answer = run(folder, &format!("{line} --json")).json();
    answer["data"].as_object_mut().unwrap().remove("reading");
    answer
}

#[test]
fn a_saved_study_reads_the_next_export_or_says_what_changed() {
    let folder = scratch();
    let (folder, fit) = (folder.path(), "fit log.csv --model power-law");
    fs::write(folder.join("log.csv"), EXPORT).unwrap();
    run(
        folder,
        &format!("read log.csv {OPTIONS} --save-study s.toml"),
    )
    .says(&["5 failures"]);

    fs::write(
        folder.join("log.csv"),
        format!("{EXPORT}Bug,12/04/2025 12:00\n"),
    )
    .unwrap();
    let by_study = numbers(folder, &format!("{fit} --study s.toml"));
    assert_eq!(by_study, numbers(folder, &format!("{fit} {OPTIONS}")));
    assert_eq!(by_study["data"]["failures"], 6);

    let wider = EXPORT.replace('\n', ",x\n").replacen(",x", ",Summary", 1);
    fs::write(folder.join("log.csv"), wider).unwrap();
    run(folder, &format!("{fit} --study s.toml")).says(&["since the study was saved", "Summary"]);
    run(folder, "read log.csv --study s.toml --save-study ./s.toml").refuses(&["is the study"]);
    run(folder, "read log.csv --study s.toml --save-study log.csv").refuses(&["the log itself"]);
}

#[test]
fn each_question_takes_its_own_options_and_flags_win() {
    let folder = scratch();
    let folder = folder.path();
    let study = "version = 1\n[options]\nend = 800\nmodel = 'power-law'\ntarget_mtbf = 1e4\nlevel = 0.8\n\
                 [release]\ntesting_cost = 1\nrepair_cost = 5\nfield_cost = 200\nfield_period = 900\n\
                 [fit]\nlevel = 0.5\n[simulate]\nparam = { alpha = 5, beta = 0.6 }\nfailures = 4\n";
    fs::write(folder.join("old.toml"), study).unwrap();
    run(
        folder,
        "read fixtures/xie.csv --study old.toml --save-study s.toml",
    )
    .answer();
    let (log, same) = (
        "fixtures/xie.csv",
        "fixtures/xie.csv --end 800 --model power-law",
    );
    let costs = "--testing-cost 1 --repair-cost 5 --field-cost 200 --field-period 900";
    for (with_study, with_flags) in [
        (format!("fit {log}"), format!("fit {same} --level 0.5")),
        (
            format!("fit {log} --level 0.7"),
            format!("fit {same} --level 0.7"),
        ),
        (format!("release {log}"), format!("release {same} {costs}")),
        (
            format!("predict {log} reliability --mission 9"),
            format!("predict {same} reliability --mission 9"),
        ),
        (
            format!("predict {log} time-to-target --target 0.1"),
            format!("predict {same} time-to-target --target 0.1 --level 0.8"),
        ),
        (
            "simulate".into(),
            "simulate --model power-law --param alpha=5 --param beta=0.6 --failures 4".into(),
        ),
    ] {
        let answer = numbers(folder, &format!("{with_study} --study=s.toml"));
        assert_eq!(answer, numbers(folder, &with_flags), "{with_study}");
    }
    let gate = format!("predict {log} time-to-target --study s.toml --require-target");
    assert_eq!(run(folder, &gate).status, Some(3));
}

#[test]
fn a_bad_study_is_refused() {
    let folder = scratch();
    for (study, phrases) in [
        ("version = 2\nwhat = 1", &["version 2", "upgrade"][..]),
        ("[options]\nend = 900", &["version = 1"]),
        ("version = 1\nend = 900", &["\"end\"", "[options]"]),
        ("version = 1\n[options]\ntarget_mtfb = 9", &["target_mtfb"]),
        (
            "version = 1\n[fit]\ntarget_mtbf = 9",
            &["target_mtbf", "[fit]"],
        ),
        (
            "version = 1\n[fits]\nlevel = 0.5",
            &["no question \"fits\""],
        ),
        ("version = 1\n[options]\nplan = 'p.json'", &["--plan"]),
        ("version = 1\n[options]\nlevel = nan", &["--level", "NaN"]),
        ("version = 1\n[options]\nend = soon", &["s.toml", "line 3"]),
    ] {
        fs::write(folder.path().join("s.toml"), study).unwrap();
        run(folder.path(), "fit fixtures/xie.csv --study s.toml").refuses(phrases);
    }
}
