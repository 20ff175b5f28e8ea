//! What the page says, on logs whose truth is known.

use nhpp_assess::Combined;
use nhpp_report::models::Failures;
use nhpp_report::{Options, Report, Target};

use crate::{counts, dated, power_law};

fn report(data: &Failures, mtbf: f64) -> Report {
    let options = Options::default().unit("hour", "hours");
    Report::new(data, &options.target(Target::Mtbf(mtbf))).unwrap()
}

/// The numbers in a text, in order.
fn numbers(text: &str) -> Vec<f64> {
    let text = text.replace(',', "");
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '.');
    words.filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn the_headline_follows_the_trend_and_the_target() {
    // A shape of 0.5 gives these 100 failures an MTBF of 2 at the end.
    let (growing, steady, falling) = (
        power_law(100, 0.5),
        power_law(100, 1.0),
        power_law(100, 2.0),
    );
    let humped = counts([2, 9, 20, 33, 44, 50, 50, 44, 33, 20, 9, 2]);
    let relapsed = counts([400, 200, 100, 50, 25, 10, 5, 10, 20, 35, 55, 80]);
    for (data, mtbf, headline) in [
        (
            &growing,
            0.5,
            "Reliability is growing, and the target is met.",
        ),
        (
            &growing,
            4.0,
            "Reliability is growing, but the target is not met yet.",
        ),
        (
            &power_law(400, 0.7),
            1e3,
            "Reliability is growing, but too slowly to reach the target.",
        ),
        (
            &steady,
            0.3,
            "The log shows no clear growth in reliability, but the target is met.",
        ),
        (
            &steady,
            4.0,
            "The log shows no clear growth in reliability, and the target is not met.",
        ),
        (
            &falling,
            4.0,
            "Reliability is falling, and the target is not met.",
        ),
        (
            &falling,
            0.1,
            "Reliability is falling, though the target is met for now.",
        ),
        (
            &humped,
            1.0,
            "Reliability has begun to grow, but the target is not met yet.",
        ),
        (
            &relapsed,
            1.0,
            "Reliability grew at first but is now falling, and the target is not met.",
        ),
    ] {
        assert_eq!(report(data, mtbf).headline(), headline);
    }
}

#[test]
fn the_figures_agree_with_the_curve_that_made_the_log() {
    let report = report(&power_law(1000, 0.5), 0.3);
    let [change, mtbf, count, wait] = [0, 1, 2, 3].map(|card| numbers(&report.findings()[card]));

    // m(t) = 100√t, so the halves hold 707 and 293 failures, and the MTBF is √t/50.
    assert_eq!(change[..3], [0.001, 59.0, 90.0]);
    // The interval of the ratio is about exp(±1.645√(1/707 + 1/293)).
    assert_eq!(change[3..], [54.0, 63.0]);
    assert_eq!(mtbf[4], 0.1);

    // The cards round the forecast's medians, and its intervals hold the truth.
    let forecast = Combined::new(&power_law(1000, 0.5)).unwrap();
    let medians = [
        forecast.mtbf_at(100.0).unwrap().median(),
        forecast.count_within(count[0]).unwrap().median(),
        forecast.time_to_target(Target::Mtbf(0.3), 0.5).unwrap(),
    ];
    let shown = [mtbf[0], count[1], 100.0 + wait[0]];
    for (shown, median) in shown.into_iter().zip(medians) {
        assert!(
            (shown / median.finite().unwrap() - 1.0).abs() < 0.005,
            "{shown} {median}"
        );
    }
    let expected = 100.0 * ((100.0 + count[0]).sqrt() - 10.0);
    assert!(mtbf[2] < 0.2 && 0.2 < mtbf[3], "{mtbf:?}");
    assert!(count[3] < expected && expected < count[4], "{count:?}");
    assert!(wait[2] < 125.0 && 125.0 < wait[3], "{wait:?}");
}

#[test]
fn the_count_is_the_default_forecast_at_the_level_and_horizon_asked() {
    let data = counts([21, 17, 19, 11, 12, 7, 8, 4, 5, 2, 3, 1]);
    let report = Report::new(&data, &Options::default().level(0.8).until(17.0)).unwrap();
    let count = Combined::new(&data).unwrap().count_until(17.0).unwrap();
    let [low, middle, high] = [0.1, 0.5, 0.9].map(|p| count.quantile(p).unwrap().finite().unwrap());
    assert_eq!(
        numbers(&report.findings()[2])[..5],
        [5.0, middle, 80.0, low, high]
    );
}

#[test]
fn no_date_is_promised_without_growth() {
    let report = report(&power_law(30, 1.0), 6.0);
    assert!(report.findings()[3].contains("No date can be given"));
    assert!(!report.html().contains("Chance of meeting the target"));
}

#[test]
fn a_target_is_not_called_met_on_growth_that_is_only_assumed() {
    let data = Failures::from_times([5.0])
        .unwrap()
        .ended_at(100.0)
        .unwrap();
    let chance = Combined::new(&data)
        .unwrap()
        .probability_of_target(Target::Mtbf(150.0), 100.0);
    assert!(chance.unwrap() > 0.6);
    let options = Options::default().target(Target::Mtbf(150.0)).level(0.6);
    let report = Report::new(&data, &options).unwrap();
    assert!(
        report
            .headline()
            .ends_with("the target is not shown to be met.")
    );
    assert!(report.findings()[3].contains("Not shown by the log"));
}

#[test]
fn a_limit_out_of_sight_is_not_given_as_a_number() {
    let slow = power_law(400, 0.7);
    let quiet = |weeks| counts([30, 9, 1].into_iter().chain(vec![0; weeks]));
    for (data, mtbf, card, words) in [
        (&slow, 1e3, 3, "Not in the foreseeable future"),
        (&slow, 1e200, 3, "Never, on this trend"),
        (&quiet(20), 1.0, 1, "hours or more)"),
        (&quiet(2000), 1.0, 1, "Too long to measure"),
    ] {
        let finding = report(data, mtbf).findings()[card].clone();
        assert!(finding.contains(words), "{finding}");
    }
}

#[test]
fn a_log_without_failures_bounds_the_mtbf() {
    // 1,000/ln 10 = 434.
    let report = report(&Failures::none_until(1000.0).unwrap(), 100.0);
    assert!(report.findings()[1].contains("At least 434 hours"));
}

#[test]
fn a_dated_log_shows_dates() {
    let options = dated().until(121.0).target(Target::Mtbf(3.0));
    let report = Report::new(&power_law(100, 0.5), &options).unwrap();
    assert!(
        report
            .html()
            .contains("100 failures from 1 Jan 2024 to 10 Apr 2024")
    );
    assert!(report.html().contains(">Mar 2024</text>"));
    assert!(report.findings()[2].starts_with("How many more failures by 1 May 2024?"));
    assert!(
        report.findings()[3].contains("? Around "),
        "{:?}",
        report.findings()
    );
}

#[test]
fn options_out_of_range_are_refused_by_name() {
    let mission = |mission, reliability| Target::Reliability {
        mission,
        reliability,
    };
    let plain = Options::default;
    for (options, words) in [
        (plain().level(90.0), "the level is 90"),
        (plain().until(100.0), "the horizon is 100"),
        (plain().until(f64::INFINITY), "the horizon"),
        (plain().target(Target::Mtbf(-2.0)), "the target MTBF is -2"),
        (
            plain().target(Target::Intensity(f64::NAN)),
            "the target intensity",
        ),
        (plain().target(mission(0.0, 0.9)), "the mission is 0"),
        (
            plain().target(mission(5.0, 1.0)),
            "the target reliability is 1",
        ),
    ] {
        let error = Report::new(&power_law(10, 0.5), &options).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn the_evidence_is_of_the_half_that_the_headline_speaks_of() {
    let report = Report::new(&counts([4, 7, 10, 5, 17, 10, 4]), &Options::default()).unwrap();
    assert_eq!(report.headline(), "Reliability has begun to grow.");
    // The dispersion is 1.92, and 2.86/√1.92 = 2.06 has this p-value.
    assert!(
        report
            .html()
            .contains("2.86 (p\u{a0}=\u{a0}0.039) in the second half alone, from")
    );
}
