//! What the command does about its files: doubts above the answer, and no log lost.

use std::fs::{self, File};

use crate::{assert_near, command, piped, run_in, scratch, words};

#[test]
fn a_doubt_stands_above_every_answer() {
    let log = "time,count,effort\n1,9,10\n2,7,40\n3,8,90\n4,3,60\n5,2,80\n6,1,70";
    for question in [
        "fit - --model power-law",
        "check - --replicates 19",
        "predict - count --next 1",
    ] {
        let answer = piped(log, question).answer();
        assert!(
            answer.starts_with("Check first: \"effort\" is not used"),
            "{answer}"
        );
        assert_eq!(answer.matches("--effort-column").count(), 1, "{answer}");
    }
    let page = piped(log, "report - -o -").answer();
    assert!(page.find("--effort-column").unwrap() < page.find("<h2").unwrap());
}

#[test]
fn a_log_without_failures_gets_its_lower_bound() {
    let log = "system,time,event\nA,200,0\nB,300,0";
    piped(log, "fit -").says(&["No failure has been seen", "at least 217"]);
    let bound = &piped(log, "fit - --level 0.95 --json").json()["mtbf_lower_bound"];
    assert_near(bound, 500.0 / 20_f64.ln(), 1e-12);
    for question in ["check -", "predict - mtbf"] {
        piped(log, question).refuses(&["no failures", "at least 217"]);
    }
}

#[test]
fn the_power_law_gives_the_mtbf_of_the_nist_handbook() {
    let log = "5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478";
    let fit = piped(log, "fit - --end 1500 --model power-law --json").json();
    assert_near(
        &fit["fits"][0]["exact"]["mtbf_from_unbiased_beta"],
        310.234,
        1e-5,
    );
}

#[test]
fn a_log_on_standard_input_is_not_replaced() {
    let folder = scratch();
    let (path, log) = (folder.path().join("log.csv"), "time\n3\n8\n20\n45\n");
    fs::write(&path, log).unwrap();
    let save = "predict - count --next 5 --model homogeneous --save-posterior";
    for line in ["report - -o log.csv", &format!("{save} log.csv")] {
        let mut redirected = command(folder.path(), &words(line));
        let run = redirected
            .stdin(File::open(&path).unwrap())
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&run.stderr).contains("the log itself"));
        run_in(folder.path(), &words(line), log).refuses(&["may be the log"]);
        assert_eq!(fs::read_to_string(&path).unwrap(), log);
    }
    // A file that is no log as it stands can still be what the pipe is cut from.
    fs::write(&path, "%PDF-1.7").unwrap();
    run_in(folder.path(), &words("report - -o log.csv"), log).refuses(&["may be the log"]);
    // What an earlier run wrote is replaced as ever.
    for line in [
        "report - -o out",
        "report - -o out",
        &format!("{save} saved"),
        &format!("{save} saved"),
    ] {
        run_in(folder.path(), &words(line), log).answer();
    }
}

/// The limit on a file's size raises its signal in the middle of the write, as no timer could.
#[cfg(unix)]
#[test]
fn a_signal_during_a_write_leaves_no_file_behind() {
    let folder = tempfile::tempdir().unwrap();
    let line = "ulimit -f 1; ulimit -c 0; exec \"$0\" simulate --model homogeneous --param lambda=1 --end 999 -o log";
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", line, env!("CARGO_BIN_EXE_nhpp")])
        .current_dir(folder.path());
    assert_eq!(shell.output().unwrap().status.code(), None);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
