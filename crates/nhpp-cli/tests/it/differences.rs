//! Covariates, frailty, groups and changes.

use crate::{assert_near, json, list, nhpp, number, piped, run_in, scratch, words};

const PUMPS: &str = "fixtures/simulated-pumps.csv";

/// Maker 7 had 12 failures in 150 hours, and maker 3 had 30 in 120.
const MAKERS: &str = "system,time,count,maker\nA,100,8,7\nB,50,4,7\nC,120,30,3\n";

#[test]
fn a_level_has_the_ratio_of_its_rate_to_the_reference() {
    let fit = |options: &str| {
        piped(
            MAKERS,
            &format!("fit - --model homogeneous {options} --json"),
        )
        .json()
    };
    let first = fit("--categorical maker --given maker=3 --next 8");
    let first = &first["fits"][0];
    assert_near(
        &first["coefficients"]["maker=3"]["rate_ratio"]["estimate"],
        0.25 / 0.08,
        1e-8,
    );
    assert_near(&first["forecast"]["mean"], 3.0 * 8.0 * 0.25, 1e-8);
    assert_near(&first["forecast"]["new_system"]["mean"], 8.0 * 0.25, 1e-8);
    let other = &fit("--categorical maker=3")["fits"][0];
    assert_near(
        &other["coefficients"]["maker=7"]["rate_ratio"]["estimate"],
        0.08 / 0.25,
        1e-8,
    );
    let numeric = &fit("--covariate maker")["fits"][0];
    assert_near(
        &numeric["coefficients"]["maker"]["estimate"],
        (0.08_f64 / 0.25).ln() / 4.0,
        1e-8,
    );
}

#[test]
fn a_covariate_that_cannot_be_used_is_named() {
    let log = "week,count,a,twice,same,gap,typo,team\n1,9,1,2,5,1,1,x\n2,0,4,8,5,2,2,off\n\
               3,6,2,4,5,,3o,y\n4,4,8,16,5,1,4,x\n5,3,5,10,5,3,5,y\n";
    let names = ["a", "twice", "same", "gap", "typo", "team"];
    let fit = |used: &[&str], more: &str| {
        let option = |name| {
            format!(
                "{} {name} ",
                if used.contains(&name) {
                    "--covariate"
                } else {
                    "--ignore-column"
                }
            )
        };
        piped(log, &format!("fit - {} {more}", names.map(option).concat()))
    };
    fit(&["a", "twice"], "").refuses(&["\"twice\" is collinear with \"a\""]);
    fit(&["same"], "").refuses(&["\"same\" has the same value"]);
    fit(&["gap"], "").refuses(&["\"gap\" has no value for interval 3"]);
    fit(&["typo"], "").refuses(&["\"3o\"", "--categorical typo"]);
    fit(&["team"], "").refuses(&["\"team\" has no failure at its level \"off\""]);
    fit(&["a"], "--given b=1").refuses(&["\"b\" is not in the fit"]);
    fit(&["a"], "--given a=high").refuses(&["\"a\" needs a finite number"]);
    fit(&["a"], "--frailty").refuses(&["the log has one"]);
    fit(&["a"], "--model geometric").refuses(&["Poisson curve"]);
    fit(&[], "--next 4").refuses(&["--covariate", "nhpp predict"]);
}

#[test]
fn systems_that_differ_are_a_caution_until_they_are_fitted() {
    let line = format!("fit {PUMPS} --model power-law --covariate load");
    nhpp(&line).says(&["Caution: the systems differ", "--frailty"]);
    let answer = json(&format!("{line} --frailty"));
    let forecast = &answer["fits"][0]["forecast"];
    let means: Vec<f64> = list(&forecast["systems"])
        .iter()
        .map(|own| number(&own["mean"]))
        .collect();
    assert!(means.len() == 24 && means.is_sorted_by(|a, b| a >= b));
    assert_near(&forecast["mean"], means.iter().sum(), 1e-12);
}

#[test]
fn each_group_is_what_a_filter_reads() {
    for column in ["seal", "mode"] {
        for group in list(&json(&format!("compare {PUMPS} --by {column}"))["groups"]) {
            let name = group["name"].as_str().unwrap();
            let alone = json(&format!(
                "fit {PUMPS} --where {column}={name} --model power-law"
            ));
            assert_eq!(group["systems"], alone["data"]["systems"]);
            assert_eq!(group["fit"]["parameters"], alone["fits"][0]["parameters"]);
        }
    }
}

#[test]
fn costs_add_up_in_each_layout() {
    let cost = |log: &str| {
        piped(log, "compare - --cost-column cost --json").json()["groups"][0]["mean_cost"]["estimate"].clone()
    };
    assert_eq!(
        cost("system,time,event,cost\nA,4,1,30\nA,2,1,100\nA,2,1,8\nA,9,0,\nB,9,0,\n"),
        69.0
    );
    assert_eq!(cost("week,count,cost\n1,3,60\n2,0,\n3,1,7\n"), 67.0);
    assert_eq!(
        cost("date,cost\n2024-03-02,5\n2024-03-02,6\n2024-03-09,20\n"),
        31.0
    );
    piped("time,cost\n1,5\n2,\n", "compare - --cost-column cost")
        .refuses(&["line 3", "needs a cost"]);
}

#[test]
fn a_thousand_groups_take_one_run() {
    let rows = (0..1000).map(|group| {
        let failures = if group == 617 { 60 } else { 2 + group % 3 };
        let times = (1..=failures).map(|i| format!("S{group},{},1,g{group}\n", 1.5 * f64::from(i)));
        times.collect::<String>() + &format!("S{group},100,0,g{group}\n")
    });
    let log = format!("system,time,event,part\n{}", rows.collect::<String>());
    let answer = piped(&log, "compare - --by part --model homogeneous --json").json();
    assert_eq!(list(&answer["groups"]).len(), 1000);
    assert_eq!(answer["groups"][617]["mean"]["estimate"], 60.0);
}

#[test]
fn names_stay_text_in_the_plot_and_the_report() {
    let (folder, log) = (
        scratch(),
        "time,kind\n1,<b>a\n2,b&c\n4,<b>a\n7,b&c\n9,<b>a\n",
    );
    for line in ["compare - --by kind --plot -", "report - --by kind -o -"] {
        let drawn = run_in(folder.path(), &words(line), log).answer();
        assert!(!drawn.contains("<b>a") && !drawn.contains("b&c") && drawn.contains("<svg"));
    }
    let line = "change fixtures/xie.csv --plot fixtures/xie.csv";
    run_in(folder.path(), &words(line), "").refuses(&["the log itself"]);
}

#[test]
fn a_smooth_decline_is_not_passed_off_as_a_sudden_change() {
    let weeks = (1..=20).map(|week| format!("{week},{}\n", if week <= 10 { 40 } else { 8 }));
    let log = format!("week,count\n{}", weeks.collect::<String>());
    let sudden = piped(&log, "change - --at 10 --json").json();
    assert_eq!(sudden["change"]["significant"], true);
    assert!(sudden["change"]["smooth_rival"].is_null());
    nhpp(&format!("change {} --at 2025-02-10", crate::TRACKER))
        .says(&["(2025-02-10)", "Caution: a smooth curve"]);
}

#[test]
fn the_report_has_a_section_only_for_what_the_log_has() {
    let headings = [
        "Effort and the calendar",
        "What the covariates do",
        "Do the systems differ?",
        "The groups side by side",
        "Was there a change?",
    ];
    let has = |line: &str| {
        let page = nhpp(&format!("report {line} -o -")).answer();
        headings.map(|heading| page.contains(&format!(">{heading}<")))
    };
    assert_eq!(has("fixtures/xie.csv"), [false; 5]);
    assert_eq!(has(PUMPS), [false, false, true, false, false]);
    let all = format!("{PUMPS} --covariate load --by seal --change-at 1000");
    assert_eq!(has(&all), [false, true, true, true, true]);
}

#[test]
fn phases_are_compared_by_their_mtbfs() {
    let weeks = "week,failures,phase\n1,19,a\n2,21,a\n3,5,b\n4,3,b\n";
    let found = piped(weeks, "compare - --by phase --json").json();
    assert_eq!(found["test"]["method"], "rates");
    assert_near(&found["test"]["statistic"], 2.0 * 16.0 * 16.0 / 24.0, 1e-12);
    assert_near(
        &found["groups"][1]["cumulative_mtbf"]["estimate"],
        0.25,
        1e-12,
    );
    assert!(found["groups"][1]["mean"].is_null() && found["difference"].is_null());
    piped(weeks, "compare - --by phase").says(&[
        "\"a\" fails more often than \"b\"",
        "0.05 weeks in \"a\" and 0.25 weeks in \"b\"",
        "steady growth or wear would make them differ too",
    ]);
}

#[test]
fn day_numbers_have_the_answers_of_their_counts() {
    let counts = [14, 9, 8, 5, 7, 4, 6, 3, 4, 5];
    let (mut times, mut totals) = ("time\n".to_owned(), "time,count\n".to_owned());
    for (day, count) in (1..).zip(counts) {
        times += &format!("{day}\n").repeat(count);
        totals += &format!("{day},{count}\n");
    }
    for (line, pointer) in [
        ("change -", "/change/p_value"),
        ("fit - --model power-law", "/fits/0/parameters/beta/upper"),
        (
            "check - --model power-law",
            "/fits/0/tests/chi_squared/p_value",
        ),
    ] {
        let [rounded, counted] =
            [&times, &totals].map(|log| piped(log, &format!("{line} --end 10 --json")).json());
        assert_near(
            rounded.pointer(pointer).unwrap(),
            number(counted.pointer(pointer).unwrap()),
            1e-9,
        );
    }
    piped(&times, "fit - --end 10").says(&["rounded to steps of 1"]);

    let folder = scratch();
    let predict = |options: &str| {
        let line = format!("predict - --end 10 --model power-law {options} count --until 12");
        run_in(folder.path(), &words(&line), &times)
    };
    predict("--save-posterior first.json").answer();
    predict("--prior-from first.json").refuses(&["count twice"]);
}
