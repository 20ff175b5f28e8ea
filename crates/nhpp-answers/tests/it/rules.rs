//! Each rule gives the same result in every question that uses it.

use nhpp_answers::backtest::{Forecast, Outcome};
use nhpp_answers::io::{Options, Unit};
use serde_json::json;

use crate::{ask, counts, growing, json, read, words};

#[test]
fn predict_and_the_report_give_one_verdict_on_a_target() {
    let steady = counts(&[10; 12], Options::default());
    for (log, most, met) in [
        (&growing(), 5.0, true),
        (&growing(), 0.5, false),
        (&steady, 30.0, true),
        (&steady, 5.0, false),
    ] {
        let report = json(&ask!(report, log, {"target": most}).unwrap());
        let predict =
            json(&ask!(predict, log, {"quantity": "time-to-target", "target": most}).unwrap());
        assert_eq!(predict["target"]["met"], met, "{most}");
        for key in ["met", "probability_now", "level"] {
            assert_eq!(report["target"][key], predict["target"][key]);
        }
    }
}

#[test]
fn growth_that_only_the_model_assumes_does_not_meet_a_target() {
    // The rate is steadily 10, and this curve is forced to fall to e⁻⁶ of its start.
    let answer = ask!(predict, &counts(&[10; 12], Options::default()), {
        "quantity": "time-to-target", "target": 5, "model": "goel-okumoto", "fix": {"beta": 0.5}
    })
    .unwrap();
    assert!(json(&answer)["target"]["probability_now"].as_f64().unwrap() > 0.99);
    assert_eq!(json(&answer)["target"]["met"], false);
    assert!(words(&answer).contains("is not shown to be met"));
}

#[test]
fn check_and_the_report_give_one_growth_ratio() {
    let log = counts(&[400, 300, 200, 150, 100, 75, 50, 37], Options::default());
    let check = ask!(check, &log, {"replicates": 99}).unwrap();
    assert_eq!(
        json(&check)["growth"],
        json(&ask!(report, &log, {}).unwrap())["growth"]
    );
    let ratio = check.growth.unwrap().ratio.unwrap().value;
    assert!((ratio.median - 262.0 / 1050.0).abs() < 0.002, "{ratio:?}");
}

#[test]
fn a_dated_fleet_runs_on_from_its_latest_end() {
    let days = [
        ("a", 1),
        ("a", 3),
        ("a", 8),
        ("a", 20),
        ("a", 40),
        ("b", 2),
        ("b", 4),
        ("b", 9),
    ];
    let rows: String = days
        .map(|(system, day)| format!("{system},{day},1\n"))
        .concat();
    let file = format!("system,time,event\n{rows}a,50,0\nb,10,0\n");
    let by_age = read(&file, Options::default());
    let dated = read(
        &file,
        Options::default().start("2024-01-01").unit(Unit::Days),
    );
    let limits = |answer: Result<_, _>| json(&answer.unwrap())["limits"].clone();

    let next = limits(ask!(predict, &dated, {"next": 30}));
    assert_eq!(limits(ask!(predict, &dated, {"until": "2024-03-21"})), next);
    assert_ne!(limits(ask!(predict, &by_age, {"until": 80})), next);
    for log in [&dated, &by_age] {
        let limits = limits(ask!(predict, log, {"until": 80}));
        let count = ask!(report, log, {"until": 80})
            .unwrap()
            .count
            .unwrap()
            .failures;
        let predicted = [0, 1, 2].map(|at| limits[at]["value"].as_f64().unwrap());
        assert_eq!(predicted, [count.lower, count.median, count.upper]);
    }
}

#[test]
fn a_time_of_day_is_shown_for_a_log_shorter_than_two_weeks() {
    for (days, iso, prose) in [
        (13, "(2024-01-21 12:00)", "by 21 Jan 2024, 12:00?"),
        (14, "(2024-01-21)", "by 21 Jan 2024?"),
    ] {
        let log = counts(
            &vec![3; days],
            Options::default().start("2024-01-01").unit(Unit::Days),
        );
        assert!(words(&ask!(predict, &log, {"until": 20.5}).unwrap()).contains(iso));
        assert!(words(&ask!(report, &log, {"until": 20.5}).unwrap()).contains(prose));
    }
}

#[test]
fn a_miss_on_a_limit_is_told_from_one_beyond_it() {
    // Whatever the forecast from the first nine counts, some last count equals each of its limits.
    let mut outcomes = Vec::new();
    for last in 0..20 {
        let log = counts(&[8, 8, 8, 8, 8, 8, 8, 8, 8, last], Options::default());
        for level in [0.5, 0.6, 0.7] {
            let backtest =
                ask!(backtest, &log, {"model": "homogeneous", "cuts": 0.9, "level": level})
                    .unwrap();
            let Forecast::Made(scored) = backtest.models[0].forecasts[0] else {
                panic!("a constant rate always has a forecast");
            };
            let (came, limits) = (last as f64, scored.count);
            assert!(match scored.outcome {
                Outcome::OnTheEdge => !scored.held && [limits.lower, limits.upper].contains(&came),
                Outcome::MoreCame => came > limits.upper,
                Outcome::FewerCame => came < limits.lower,
                _ => scored.held,
            });
            outcomes.push(scored.outcome);
        }
    }
    for outcome in [
        Outcome::Held,
        Outcome::OnTheEdge,
        Outcome::MoreCame,
        Outcome::FewerCame,
    ] {
        assert!(outcomes.contains(&outcome), "{outcome:?}");
    }
}

#[test]
fn a_time_in_the_far_future_is_called_so_and_keeps_its_number() {
    // The log is 12 long, so the far future begins at 12 + 20 × 12.
    const FAR: f64 = 252.0;
    let log = growing();
    let target = ask!(predict, &log, {
        "quantity": "time-to-target", "model": "power-law", "target_mtbf": 0.6,
        "level": [0.05, 0.95], "at_most": 5000
    })
    .unwrap();
    let limit = |index: usize| json(&target)["limits"][index]["value"].as_f64().unwrap();
    assert!(
        limit(0) < FAR && limit(1) > FAR,
        "{} to {}",
        limit(0),
        limit(1)
    );
    let text = words(&target);
    assert!(text.contains("the chance reaches 5% at "), "{text}");
    assert!(
        text.contains("the chance reaches 95% only in the far future"),
        "{text}"
    );
    assert!(
        text.contains("at 5000, the chance") && text.contains("more than 20 times"),
        "{text}"
    );

    let failure = |k: u64| {
        let answer =
            ask!(predict, &log, {"quantity": "failure-time", "model": "power-law", "k": k});
        words(&answer.unwrap())
    };
    assert!(!failure(1).contains("far future"));
    let text = failure(100_000);
    assert!(
        text.contains("median: the far future\n") && text.contains("interval: the far future\n"),
        "{text}"
    );

    let release = ask!(release, &log, {
        "model": "power-law", "testing_cost": 1e-6, "repair_cost": 1, "field_cost": 1000, "field_period": 50
    })
    .unwrap();
    assert!(release.best.time > FAR);
    let text = words(&release);
    assert!(
        text.contains("a release in the far future") && !text.contains("best |"),
        "{text}"
    );
}

#[test]
fn only_the_question_of_remaining_faults_warns_that_they_may_not_run_out() {
    for (question, is_shown) in [
        (json!({"next": 4}), false),
        (json!({"quantity": "remaining"}), true),
    ] {
        let question: nhpp_answers::predict::Question = crate::parsed(question);
        let answer = question
            .answer(&growing(), nhpp_answers::Progress::NONE)
            .unwrap();
        let warnings = &json(&answer)["forecast"]["warnings"];
        assert_eq!(warnings[0]["name"], "faults-may-not-run-out");
        assert_eq!(words(&answer).contains("Warning"), is_shown);
    }
}

#[test]
fn a_late_rise_is_measured_in_the_half_that_shows_it() {
    let log = counts(&[9, 8, 9, 8, 9, 8, 1, 1, 2, 4, 9, 14], Options::default());
    let growth = json(&ask!(check, &log, {"replicates": 19}).unwrap())["growth"].clone();
    assert_eq!(growth["verdict"], "falling");
    assert_eq!(growth["ratio"]["periods"], "last-quarters");
    assert!(growth["ratio"]["lower"].as_f64().unwrap() > 1.0);
}

#[test]
fn an_unmet_target_gets_the_time_at_which_its_chance_is_enough() {
    let answer = ask!(predict, &growing(), {
        "quantity": "time-to-target", "target": 0.5, "model": "goel-okumoto"
    });
    let text = words(&answer.unwrap());
    assert!(
        text.contains("90% is needed") && text.contains("reaches 90% at"),
        "{text}"
    );
}
