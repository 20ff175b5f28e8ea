use serde_json::Value;

use crate::{TRACKER, assert_near, json, list, nhpp, number, piped, run_in, scratch, words};

/// 30 failures in 1,000 units of time at a constant rate, which is then Gamma(30, 1000).
fn constant(question: &str) -> Value {
    json(&format!(
        "predict fixtures/xie.csv {question} --end 1000 --model homogeneous"
    ))
}

#[test]
fn a_constant_rate_gives_the_closed_forms() {
    let none_in_50 = (1000.0_f64 / 1050.0).powi(30);
    assert_near(
        &constant("reliability --mission 50")["reliability"],
        none_in_50,
        1e-9,
    );
    for horizon in ["--next 50", "--until 1050", "--new-system --next 50"] {
        let count = constant(&format!("count {horizon} --at-most 0,-1"));
        assert_near(&count["probabilities"][0]["probability"], none_in_50, 1e-9);
        assert_eq!(count["probabilities"][1]["probability"], 0.0);
        assert_near(&count["mean"], 1.5, 1e-9);
    }
    let next = constant(&format!("failure-time --level {}", 1.0 - none_in_50));
    assert_near(&next["limits"][0]["value"], 1050.0, 1e-8);
    assert_near(&constant("intensity")["mean"], 0.03, 1e-9);
    assert_near(&constant("mtbf --at 2000")["mean"], 1000.0 / 29.0, 1e-9);
    assert_near(
        &constant("parameter lambda --prior lambda=gamma:10,200")["mean"],
        40.0 / 1200.0,
        1e-9,
    );
}

#[test]
fn the_next_period_of_a_fleet_starts_at_each_systems_own_end() {
    let fleet = "system,time,event\nA,3,1\nA,8,1\nA,10,0\nB,40,1\nB,90,0\n";
    let answer = piped(fleet, "predict - count --next 5 --model homogeneous --json").json();
    assert_near(&answer["mean"], 2.0 * 5.0 * 3.0 / 100.0, 1e-9);

    let first = piped(
        fleet,
        "predict - failure-time --at-most 95 --model homogeneous --json",
    )
    .json();
    assert_near(
        &first["probabilities"][0]["probability"],
        1.0 - (100.0_f64 / 110.0).powi(3),
        1e-9,
    );
}

#[test]
fn limits_come_as_asked_or_as_a_median_and_an_interval() {
    let levels = |answer: Value| -> Vec<f64> {
        list(&answer["limits"])
            .iter()
            .map(|limit| number(&limit["level"]))
            .collect()
    };
    assert_eq!(levels(constant("count --next 50")), [0.05, 0.5, 0.95]);
    assert_eq!(
        levels(constant("count --next 50 --level 0.9,0.1")),
        [0.9, 0.1]
    );
    assert!(constant("count --next 50")["limits"][2]["value"].is_u64());
}

#[test]
fn never_and_infinite_are_null_with_a_note() {
    let line = "predict fixtures/xie.csv failure-time --k 3 --model goel-okumoto";
    let (late, left) = (json(line), constant("remaining"));
    assert!(late["limits"][2]["value"].is_null() && late["mean"].is_null());
    assert_eq!(late["limits"][2]["note"], "never");
    assert_eq!(
        (&left["limits"][0]["note"], &left["mean_note"]),
        (&"infinite".into(), &"infinite".into())
    );

    let few = json("predict fixtures/xie.csv remaining --at-most 2 --model goel-okumoto");
    assert_near(
        &late["probability_ever"],
        1.0 - number(&few["probabilities"][0]["probability"]),
        1e-6,
    );
    nhpp(line).says(&["perhaps never", "probability that it never comes"]);
}

#[test]
fn a_target_can_be_stated_in_three_ways() {
    let ready = |target: &str| {
        let line = format!(
            "predict fixtures/xie.csv time-to-target {target} --level 0.8 --model goel-okumoto"
        );
        json(&line)["limits"][0]["value"].clone()
    };
    let time = number(&ready("--target 0.005"));
    assert!(time > 738.68);
    assert_near(&ready("--target-mtbf 200"), time, 1e-8);
    let reliability = (-0.005_f64 * 0.01).exp();
    assert_near(
        &ready(&format!(
            "--target-reliability {reliability} --mission 0.01"
        )),
        time,
        1e-4,
    );

    let line = format!(
        "predict fixtures/xie.csv time-to-target --target 0.005 --at-most {time} --model goel-okumoto"
    );
    assert_near(&json(&line)["probabilities"][0]["probability"], 0.8, 1e-6);
}

#[test]
fn a_dated_log_takes_and_gives_dates() {
    let count = |horizon| json(&format!("predict {TRACKER} count {horizon}"))["limits"].clone();
    assert_eq!(count("--until 2025-04-14"), count("--until 98"));

    let answer = json(&format!(
        "predict {TRACKER} failure-time --at-most 2025-04-02 --level 0.001"
    ));
    assert_eq!(answer["probabilities"][0]["at_most"], 86.0);
    assert!(
        answer["limits"][0]["date"]
            .as_str()
            .unwrap()
            .starts_with("2025-03-31 00:0")
    );

    let second = json(&format!("predict {TRACKER} failure-time --new-system"));
    assert!(second["limits"][0].get("date").is_none());
}

#[test]
fn the_default_forecast_shows_its_weights_and_warnings() {
    let answer = json("predict fixtures/xie.csv count --next 100");
    assert_eq!(answer["forecast"]["kind"], "default");
    let weights = list(&answer["forecast"]["models"])
        .iter()
        .map(|model| number(&model["weight"]));
    assert!((weights.sum::<f64>() - 1.0).abs() < 1e-9);

    let steady: String = (1..=40).map(|i| format!("{i}\n")).collect();
    let answer = piped(&steady, "predict - count --next 10 --json").json();
    assert_eq!(answer["forecast"]["warnings"][0]["name"], "no-growth");
    piped(&steady, "predict - count --next 10").says(&["Warning: The log shows no clear growth"]);
}

#[test]
fn a_plan_made_without_growth_opens_with_the_warning() {
    let rising = "time,count\n1,3\n2,2\n3,9\n4,18\n";
    for plan in [
        "predict - time-to-target --target 1",
        "release - --testing-cost 1 --repair-cost 1 --field-cost 9 --field-period 5",
    ] {
        let answer = piped(rising, plan).answer();
        assert!(
            answer.starts_with("Warning: The failure rate is rising"),
            "{answer}"
        );
    }
}

#[test]
fn a_prior_in_plain_terms_rules_when_the_log_is_empty_of_news() {
    for prior in [
        "about 120, surely 60 to 250",
        "About 120 faults, surely 60 to 250",
        "alpha=about 120, surely 60 to 250",
    ] {
        let line = format!(
            "predict - parameter alpha --model goel-okumoto --fix beta=1e-9 --prior '{prior}' --at-most 60,120,250 --json"
        );
        let answer = piped("time,event\n1,0\n", &line).json();
        let [low, middle, high] =
            [0, 1, 2].map(|at| number(&answer["probabilities"][at]["probability"]));
        assert!((middle - 0.5).abs() < 1e-5 && (high - low - 0.95).abs() < 1e-5);
    }
}

#[test]
fn a_saved_posterior_and_the_rest_of_the_log_give_the_whole() {
    let folder = scratch();
    let run = |input, line: &str| run_in(folder.path(), &words(line), input);
    let (first, rest) = ("time\n3\n8\n20\n31\n", "time\n70\n160\n");
    let prior = "--model goel-okumoto --prior beta=gamma:2,100";
    run(
        first,
        &format!("predict - remaining --end 50 --unit hours {prior} --save-posterior one.json"),
    )
    .answer();

    let question = "predict - count --until 400 --end 200 --json";
    let carried = run(
        rest,
        &format!("{question} --start 50 --prior-from one.json"),
    )
    .json();
    let whole = run(
        "time\n3\n8\n20\n31\n70\n160\n",
        &format!("{question} {prior}"),
    )
    .json();
    assert_near(&carried["mean"], number(&whole["mean"]), 1e-6);

    let carry = format!("{question} --prior-from one.json");
    run(first, &carry).refuses(&["count twice"]);
    run(rest, &format!("{carry} --start 40")).refuses(&["--start 50", "--another-system"]);
    run(rest, &format!("{carry} --unit days")).refuses(&["hours", "days"]);
    run(rest, &format!("{carry} --model weibull")).refuses(&["goel-okumoto", "weibull"]);
    run(rest, &format!("{question} --prior-from fixtures/xie.csv")).refuses(&["--save-posterior"]);
}

#[test]
fn a_dated_log_says_how_it_follows_a_saved_posterior() {
    let folder = scratch();
    let run = |input, line: &str| run_in(folder.path(), &words(line), input);
    let first = "date\n2025-01-02 10:00\n2025-01-05 10:00\n";
    let second = "date\n2025-01-16 10:00\n";
    let ask = "predict - count --next 20";
    let save = "--model homogeneous --save-posterior one.json";
    run(
        first,
        &format!("{ask} --start 2025-01-01 --end 2025-01-11 {save}"),
    )
    .answer();

    let carry = format!("{ask} --end 2025-01-21 --prior-from one.json --json");
    run(second, &carry).refuses(&["--unobserved '2025-01-01 00:00,2025-01-11 00:00'"]);
    run(second, &format!("{carry} --start 2025-01-01"))
        .refuses(&["already covers", "--unobserved"]);
    for how in [
        "--start 2025-01-01 --unobserved '2025-01-01 00:00,2025-01-11 00:00'",
        "--start 2025-01-11 --another-system",
    ] {
        // Three failures in 20 days.
        assert_near(
            &run(second, &format!("{carry} {how}")).json()["mean"],
            3.0,
            1e-9,
        );
    }
}

#[test]
fn a_file_saved_by_version_one_opens() {
    let folder = scratch();
    std::fs::write(folder.path().join("one.json"), include_str!("saved-1.json")).unwrap();
    let line = words("predict - count --next 20 --end 10 --prior-from one.json --json");
    assert_near(
        &run_in(folder.path(), &line, "time\n5\n").json()["mean"],
        3.0,
        1e-9,
    );
}

#[test]
fn a_dated_fleet_is_forecast_from_its_latest_date() {
    let fleet = "system,date,event\nA,2025-01-03 10:00,1\nA,2025-01-11 00:00,0\n\
                 B,2025-01-04 10:00,1\nB,2025-01-31 00:00,0\n";
    let line = "predict - count --start 2025-01-01 --until 2025-02-10 --model homogeneous --json";
    // Two failures in 40 days, and two systems for 10 more.
    assert_near(&piped(fleet, line).json()["mean"], 1.0, 1e-9);
}

#[test]
fn draws_follow_the_posterior_and_the_seed() {
    let draws = constant("draws --size 4000");
    let mean = list(&draws["draws"]["lambda"])
        .iter()
        .map(number)
        .sum::<f64>()
        / 4000.0;
    // Four standard errors.
    assert!((mean - 0.03).abs() < 4.0 * (30.0_f64 / 4000.0).sqrt() / 1000.0);

    let csv = |seed| {
        nhpp(&format!(
            "predict fixtures/xie.csv draws --model goel-okumoto --size 3 --seed {seed}"
        ))
        .answer()
    };
    assert!(csv(5).starts_with("alpha,beta\n") && csv(5).lines().count() == 4);
    assert_eq!(csv(5), csv(5));
    assert_ne!(csv(5), csv(6));
}
