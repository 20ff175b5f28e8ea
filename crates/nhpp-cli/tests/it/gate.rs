//! `--require-target`.

use serde_json::Value;

use crate::{TRACKER, command, nhpp, root, run_in, scratch, words};

#[test]
fn an_unmet_target_has_a_status_of_its_own() {
    let folder = scratch();
    for question in [
        format!("predict {TRACKER} time-to-target"),
        format!("report {TRACKER} -o page.html"),
    ] {
        for (options, status, met) in [
            ("--target-mtbf 0.3 --require-target", 0, true),
            ("--target-mtbf 20 --require-target", 3, false),
            ("--target-mtbf 20", 0, false),
        ] {
            let line = format!("{question} {options} --json");
            let run = run_in(folder.path(), &words(&line), "");
            assert_eq!(run.status, Some(status), "{run:?}");
            let answer: Value = serde_json::from_str(&run.stdout).unwrap();
            assert_eq!(answer["target"]["met"], met);
        }
        nhpp(&format!("{question} --require-target")).refuses(&["--target-mtbf"]);
    }
}

#[test]
fn a_log_without_a_forecast_does_not_pass() {
    let line = "report - -o - --target-mtbf 1 --require-target";
    let run = run_in(&root(), &words(line), "time,event\n50,0\n");
    assert_eq!(run.status, Some(3), "{run:?}");
    assert!(run.stdout.ends_with("</html>\n"));
}

#[test]
fn a_closed_pipe_does_not_open_the_gate() {
    let line = format!("predict {TRACKER} time-to-target --target-mtbf 20 --require-target");
    let mut child = command(&root(), &words(&line)).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn a_target_must_be_met_under_every_open_reading() {
    let steady: String = (1..=60)
        .map(|row| format!("{}\n", 10 * row + row % 7))
        .collect();
    for question in [
        "report - -o /dev/null",
        "predict - time-to-target",
        "predict - time-to-target --model power-law",
    ] {
        let ask = |options: &str| {
            let line = format!(
                "{question} --end 60000 --target-mtbf 50 --require-target --json {options}"
            );
            let run = run_in(&root(), &words(line.trim()), &steady);
            (
                run.status,
                serde_json::from_str::<Value>(&run.stdout).unwrap(),
            )
        };
        let (status, answer) = ask("");
        assert_eq!(
            (status, &answer["target"]["rests_on_reading"]),
            (Some(3), &Value::Bool(true))
        );
        let doubt = answer["data"]["reading"]["doubts"][0].as_str().unwrap();
        assert!(
            doubt.contains("the target is not shown to be met"),
            "{doubt}"
        );
        assert_eq!(ask("--accept silence").0, Some(0));
    }
}
