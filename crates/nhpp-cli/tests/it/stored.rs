//! The files that releases wrote with `--save-posterior`, `--save-plan` and `--save-study` still serve.

use super::{assert_near, piped, scratch};

#[test]
fn released_posterior_files_give_the_released_forecasts() {
    // Each mean is what that release printed for the same command.
    for (name, mean) in [
        ("dated-fleet", 1.090521459927658),
        ("counts", 0.33050306713984556),
        ("second-phase", 0.40912558976021846),
    ] {
        let prior = format!("--prior-from fixtures/stored/0.1.0/saved-{name}.json");
        let line = format!("predict - count --next 20 --end 10 --another-system {prior} --json");
        assert_near(&piped("time\n2\n5\n", &line).json()["mean"], mean, 1e-6);
    }
}

#[test]
fn released_posterior_files_keep_their_unit_and_dates() {
    let line = "predict - count --next 5 --prior-from fixtures/stored/0.1.0/saved-dated-fleet.json";
    piped("time\n2\n5\n", &format!("{line} --unit hours")).refuses(&["days", "hours"]);
    piped(
        "date\n2025-03-02 10:00\n",
        &format!("{line} --start 2025-03-01"),
    )
    .refuses(&["2025-01-01", "2025-01-31"]);
}

#[test]
fn released_plans_give_the_released_curves() {
    let folder = scratch();
    let page = folder.path().join("page.html");
    for (name, mtbf) in [("pm2", 73.02752293577981), ("idealised", 77.04692029693058)] {
        let plan = format!("--plan fixtures/stored/0.1.1/plan-{name}.json");
        let line = format!("report - --end 3000 {plan} -o '{}' --json", page.display());
        let findings = piped("time\n200\n900\n2100\n", &line).json();
        assert_near(&findings["tracking"]["planned_mtbf"], mtbf, 1e-9);
    }
}

#[test]
fn a_study_of_version_1_reads_its_log_and_notices_a_change() {
    let log = "Type,Opened\nBug,02/01/2025 10:00\nStory,03/01/2025 09:00\nBug,05/01/2025 11:00\n\
               Bug,09/01/2025 08:00\nBug,04/02/2025 16:00\nBug,11/03/2025 12:00\n";
    let line = "fit - --study fixtures/stored/study-1/study.toml";
    let fit = piped(log, &format!("{line} --json")).json();
    // Five bugs in the 13 weeks from 1 January to 2 April.
    assert_near(
        &fit["fits"][0]["parameters"]["lambda"]["estimate"],
        5.0 / 13.0,
        1e-9,
    );
    assert_eq!(fit["intervals"]["level"], 0.8);
    assert_eq!(fit["data"]["reading"]["doubts"], serde_json::json!([]));
    let later = format!("{log}Defect,12/03/2025 12:00\n");
    piped(&later, line).says(&["differs from the study", "Defect"]);
}
