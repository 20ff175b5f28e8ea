//! `check`, `backtest`, `release`, `report` and `completions`.

use crate::{TRACKER, assert_near, json, list, nhpp, number, piped, run_in, scratch, words};

const BURSTS: &str = "time,count\n1,30\n2,2\n3,25\n4,1\n5,19\n6,0\n7,14\n8,1\n";

#[test]
fn check_tells_a_wrong_model_from_the_right_one() {
    let line = format!("check {TRACKER} --model homogeneous --model goel-okumoto --replicates 199");
    let answer = json(&line);
    assert_eq!(answer["trend"]["laplace"]["verdict"], "improving");
    let verdicts = [0, 1].map(|at| &answer["fits"][at]["tests"]["cramer_von_mises"]["verdict"]);
    assert_eq!(verdicts, ["rejected", "consistent"]);
    assert_eq!(
        answer["fits"][1]["tests"]["chi_squared"]["verdict"],
        "not-applicable"
    );
    assert_eq!(answer, json(&line));
    assert_ne!(answer["fits"], json(&format!("{line} --seed 2"))["fits"]);
    nhpp(&line).says(&[
        "Reliability is growing",
        "test rejects homogeneous",
        "No test of fit rejects goel-okumoto",
    ]);
}

#[test]
fn check_finds_bursts_in_counts() {
    let answer = piped(BURSTS, "check - --model goel-okumoto --json").json();
    assert_eq!(
        answer["fits"][0]["tests"]["over_dispersion"]["verdict"],
        "over-dispersed"
    );
    assert!(answer["trend"]["mil_hdbk_189"]["p_value"].is_null());
    assert_eq!(answer["trend"]["laplace"]["verdict"], "improving");
    assert_eq!(answer["growth"]["verdict"], "unclear");
    piped(BURSTS, "check -").says(&["no clear growth", "Laplace says \"improving\""]);
}

#[test]
fn check_gives_a_fleet_its_mean_cumulative_function() {
    let fleet = "system,time,event\nA,2,1\nA,9,1\nA,10,0\nB,4,1\nB,5,0\n";
    let answer = piped(fleet, "check - --json").json();
    let means: Vec<_> = list(&answer["mean_cumulative"]["steps"])
        .iter()
        .map(|step| &step["mean"])
        .collect();
    assert_eq!(means, [0.5, 1.0, 2.0]);
}

#[test]
fn a_backtest_holds_the_forecast_that_predict_would_have_made() {
    let answer =
        json("backtest fixtures/xie.csv --model power-law --cuts 0.5 --horizon 0.25 --level 0.8");
    let trial = &answer["trials"][0];
    assert_near(&trial["cut"], 0.5 * 738.68, 1e-12);
    let line = format!(
        "predict fixtures/xie.csv count --through {} --until {} --level 0.1,0.9",
        trial["cut"], trial["until"]
    );
    for (record, options) in [
        (&answer["default"], ""),
        (&answer["models"][0], "--model power-law"),
    ] {
        let then = json(&format!("{line} {options}"));
        let scored = ["lower", "upper"].map(|end| number(&record["forecasts"][0][end]));
        assert_eq!(
            scored,
            [0, 1].map(|at| number(&then["limits"][at]["value"]))
        );
    }
}

/// With β known, testing pays until (field − repair) × intensity falls to the cost of testing.
#[test]
fn the_cheapest_release_agrees_with_the_closed_form() {
    let line = |testing| {
        format!(
            "release fixtures/xie.csv --model goel-okumoto --fix beta=0.003 --testing-cost {testing} \
             --repair-cost 100 --field-cost 5100 --field-period 1e6 --at 900"
        )
    };
    let alpha = 30.0 / (1.0 - (-0.003_f64 * 738.68).exp());
    let answer = json(&line(10));
    assert_near(
        &answer["best"]["time"],
        (5000.0 * alpha * 0.003 / 10.0).ln() / 0.003,
        1e-4,
    );
    assert_near(&answer["now"]["cost"], 5100.0 * (alpha - 30.0), 1e-6);
    assert!(number(&answer["best"]["cost"]) < number(&answer["at"][0]["cost"]));
    nhpp(&line(1000)).says(&["least for a release now"]);
}

#[test]
fn report_writes_the_page_and_says_its_answer() {
    let folder = scratch();
    let run = |line: &str| run_in(folder.path(), &words(&format!("report {line}")), "");
    let page = || std::fs::read_to_string(folder.path().join("page.html")).unwrap();
    let answer = run(&format!(
        "{TRACKER} -o page.html --target-mtbf 4 --title <b>R4 --json"
    ))
    .json();
    let written = page();
    assert!(written.contains(answer["headline"].as_str().unwrap()));
    assert!(
        written.contains("Mar 2025")
            && written.contains("Read 147 rows")
            && !written.contains("<b>R4")
    );

    run("fixtures/xie.csv -o page.html --until 5").refuses(&["738.68"]);
    run("fixtures/xie.csv -o fixtures/xie.csv").refuses(&["the log itself"]);
    assert_eq!(page(), written);
    assert!(
        run("fixtures/repairable.csv -o -")
            .answer()
            .trim_end()
            .ends_with("</html>")
    );
}

#[test]
fn completions_know_the_commands_and_the_models() {
    for shell in ["bash", "zsh", "fish"] {
        nhpp(&format!("completions {shell}")).says(&[
            "backtest",
            "target-mtbf",
            "truncated-gumbel-min",
        ]);
    }
}

#[test]
fn a_date_that_is_past_is_refused_as_a_date() {
    let costs = "--testing-cost 1 --repair-cost 1 --field-cost 9 --field-period 9";
    for line in ["report -o - --until", &format!("release {costs} --at")] {
        nhpp(&format!("{line} 2025-01-01 {TRACKER}")).refuses(&["2025-01-01", "2025-03-31"]);
    }
}
