//! What the command adds to the default forecast.

use crate::{TRACKER, json, nhpp};

fn is_far(line: &str) -> bool {
    let answer = json(line);
    let warnings = answer["forecast"]["warnings"].as_array().unwrap();
    warnings
        .iter()
        .any(|warning| warning["name"] == "far-ahead")
}

#[test]
fn the_means_of_neighbouring_periods_add_up() {
    for (log, [middle, end]) in [
        (TRACKER, ["2025-04-14", "2025-05-01"]),
        (
            "crates/nhpp-cli/tests/cases/data/fleet.csv",
            ["5000", "8000"],
        ),
    ] {
        let mean = |period: String| {
            json(&format!("predict {log} count {period}"))["mean"]
                .as_f64()
                .unwrap()
        };
        let parts =
            mean(format!("--until {middle}")) + mean(format!("--from {middle} --until {end}"));
        assert!((parts / mean(format!("--until {end}")) - 1.0).abs() < 1e-9);
    }
    let [by_length, by_end] = ["--next 10", "--until 110"]
        .map(|end| json(&format!("predict {TRACKER} count --from 100 {end}")));
    assert_eq!(by_length["limits"], by_end["limits"]);
}

#[test]
fn a_period_that_is_past_or_backwards_is_refused() {
    for (question, words) in [
        (
            "count --from 50 --until 100",
            "before the end of observation",
        ),
        ("count --from 120 --until 100", "before the period starts"),
        ("count --from 120", "needs a horizon"),
        ("mtbf --from 120", "does not apply"),
    ] {
        let run = nhpp(&format!("predict {TRACKER} {question}"));
        assert!(
            run.status == Some(2) && run.stderr.contains(words),
            "{run:?}"
        );
    }
}

#[test]
fn whatever_reaches_past_three_lengths_of_the_log_is_flagged() {
    // The log is 84 days long.
    for (question, far) in [
        ("count --next 252", false),
        ("count --next 253", true),
        ("count --from 330 --next 7", true),
        ("mtbf --at 400", true),
        ("reliability --mission 300", true),
        ("time-to-target --target-mtbf 2 --level 0.5", false),
        ("time-to-target --target-mtbf 20 --level 0.5", true),
    ] {
        assert_eq!(
            is_far(&format!("predict {TRACKER} {question}")),
            far,
            "{question}"
        );
    }
    let costs = "--testing-cost 400 --repair-cost 200 --field-cost 3000";
    assert!(is_far(&format!(
        "release {TRACKER} {costs} --field-period 365"
    )));
}

#[test]
fn unbounded_faults_lead_with_what_the_log_can_tell() {
    let answer = json(&format!("predict {TRACKER} remaining"));
    assert!(answer["limits"][2]["value"].is_null());
    for (index, days) in [84, 252].into_iter().enumerate() {
        let count = json(&format!("predict {TRACKER} count --next {days}"));
        let further = &answer["unbounded"]["further"][index];
        assert_eq!(
            further["median"].as_f64(),
            count["limits"][1]["value"].as_f64()
        );
    }
    // The log was drawn from 160 faults, of which 147 were found.
    let left = &answer["unbounded"]["if_faults_run_out"];
    assert!(left["lower"].as_f64() < Some(13.0) && Some(13.0) < left["upper"].as_f64());

    let text = nhpp(&format!("predict {TRACKER} remaining")).answer();
    assert!(
        text.starts_with("The remaining faults cannot be bounded") && !text.contains("infinite")
    );
    let finite = json(&format!(
        "predict {TRACKER} remaining --model goel-okumoto --fix beta=0.03"
    ));
    assert!(finite.get("unbounded").is_none());
}

#[test]
fn a_backtest_says_whether_the_rule_of_thumb_did_better() {
    for log in [TRACKER, "fixtures/xie.csv", "fixtures/engine.csv"] {
        let line = format!("backtest {log} --model homogeneous");
        let answer = json(&line);
        let [rule, default] =
            ["rule_of_thumb", "default"].map(|key| answer[key]["score"].as_f64().unwrap());
        assert_eq!(answer["rule_did_better"], rule < default);
        let text = nhpp(&line).answer().replace('\n', " ");
        assert_eq!(text.contains("did better than"), rule < default);
    }
}
