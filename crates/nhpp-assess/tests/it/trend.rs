//! The trend tests and the mean cumulative function, against closed forms and simulation.

use nhpp_assess::models::{Failures, PowerLaw, Process};
use nhpp_assess::{Error, Verdict, laplace_trend, mean_cumulative, mil_hdbk_189, running_laplace};
use nhpp_sim::{Simulator, Stream, replicate};

const TIMES: [f64; 10] = [
    5.0, 40.0, 43.0, 175.0, 389.0, 712.0, 747.0, 795.0, 1299.0, 1478.0,
];

fn until(times: &[f64], end: f64) -> Failures {
    Failures::from_times(times.iter().copied())
        .unwrap()
        .ended_at(end)
        .unwrap()
}

fn statistics(data: &Failures) -> [f64; 2] {
    [laplace_trend(data), mil_hdbk_189(data)].map(|check| check.unwrap().statistic)
}

#[track_caller]
fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N]) {
    assert!(
        found
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() < 1e-9),
        "{found:?} is not {expected:?}"
    );
}

#[test]
fn the_statistics_match_scipy_in_any_unit() {
    for unit in [1.0, 1e-200, 1e200] {
        let data = until(&TIMES.map(|time| time * unit), 1500.0 * unit);
        assert_near(
            statistics(&data),
            [-1.326_949_182_649_183, 37.228_081_483_483_17],
        );
        let check = mil_hdbk_189(&data).unwrap();
        assert_near([check.p_value], [0.021_972_714_231_593]);
        assert_eq!(
            (check.degrees_of_freedom, check.verdict),
            (Some(20), Verdict::Improving)
        );
        assert_eq!(
            check.to_string(),
            "Reliability is growing: failures are becoming rarer (p = 0.022)."
        );
    }
}

#[test]
fn a_failure_that_ends_the_log_and_a_late_start_change_nothing_else() {
    assert_near(
        statistics(&Failures::from_times(TIMES).unwrap()),
        statistics(&until(&TIMES[..9], 1478.0)),
    );
    let late = until(&TIMES.map(|time| time + 1e9), 1e9 + 1500.0)
        .started_at(1e9)
        .unwrap();
    assert_near(statistics(&late), statistics(&until(&TIMES, 1500.0)));
}

#[test]
fn counts_give_kanouns_statistic() {
    let counts = [1, 3, 2, 6, 9, 8];
    let check =
        laplace_trend(&Failures::from_counts((1..).map(f64::from).zip(counts)).unwrap()).unwrap();
    let moment: f64 = (0..)
        .zip(counts)
        .map(|(index, count)| (index * count) as f64)
        .sum();
    assert_near(
        [check.statistic],
        [(moment - 2.5 * 29.0) / (35.0 / 12.0 * 29.0_f64).sqrt()],
    );
    assert_eq!(check.verdict, Verdict::Worsening);
}

#[test]
fn a_test_that_does_not_apply_says_why() {
    let one_count = Failures::from_counts([(3.0, 7)]).unwrap();
    let one_time = Failures::from_times([3.0]).unwrap();
    for (outcome, why) in [
        (laplace_trend(&one_count), "two or more intervals"),
        (mil_hdbk_189(&one_count), "exact failure times"),
        (laplace_trend(&one_time), "needs a failure"),
        (mil_hdbk_189(&one_time), "needs a failure"),
    ] {
        assert!(
            matches!(&outcome, Err(Error::NotApplicable { reason, .. }) if reason.contains(why)),
            "{outcome:?}"
        );
    }
}

#[test]
fn the_running_statistic_is_the_test_of_each_part() {
    let counts = Failures::from_counts([(100.0, 4), (350.0, 5), (900.0, 2)]).unwrap();
    let gapped = until(&[30.0, 90.0, 1000.0], 1200.0)
        .started_at(10.0)
        .unwrap()
        .unobserved(200.0, 600.0)
        .unwrap();
    let fleet = Failures::fleet([("A", counts), ("B", gapped)]).unwrap();
    let running = running_laplace(&fleet);
    for time in [100.0, 350.0, 900.0, 1200.0] {
        let &(_, found) = running.iter().find(|point| point.0 == time).unwrap();
        assert_near(
            [found],
            [laplace_trend(&fleet.through(time).unwrap())
                .unwrap()
                .statistic],
        );
    }

    let long: Vec<f64> = (1..=2500).map(|i| f64::from(i).powf(1.1)).collect();
    let running = running_laplace(&Failures::from_times(long.clone()).unwrap());
    assert!((500..=1000).contains(&running.len()) && running.last().unwrap().0 == long[2499]);
    for &(time, found) in running.iter().step_by(100) {
        let part = Failures::from_times(long.iter().copied().take_while(|&t| t <= time)).unwrap();
        assert_near([found], [laplace_trend(&part).unwrap().statistic]);
    }
}

/// Systems that enter and leave at different ages, every other one at `spread` times the rate.
fn uneven_fleet(systems: u32, spread: f64, rng: &mut Stream) -> Failures {
    let members = (0..systems).map(|index| {
        let rate = if rng.uniform() < 0.5 {
            spread
        } else {
            2.0 - spread
        };
        let process = Process::new(PowerLaw, [("lambda", rate), ("beta", 0.5)]).unwrap();
        let watch = Failures::none_until(f64::from(50 + 10 * (index % 6))).unwrap();
        let watch = watch.started_at(f64::from(index % 4 / 3 * 20)).unwrap();
        (
            index.to_string(),
            Simulator::new(&process).like(&watch, rng).unwrap(),
        )
    });
    Failures::fleet(members).unwrap()
}

#[test]
fn the_mean_cumulative_function_matches_its_defining_sums() {
    let fleet = uneven_fleet(12, 1.9, &mut Stream::new(1, 0));
    let steps = mean_cumulative(&fleet, 0.95).unwrap();
    assert_eq!(steps.len() as u64, fleet.count());
    let (mut mean, mut poisson, mut residuals) = (0.0, 0.0, [0.0; 12]);
    for step in steps {
        let watched = |index: &usize| {
            (fleet.systems()[*index].start()..=fleet.systems()[*index].end()).contains(&step.time)
        };
        let weight = ((0..12).filter(watched).count() as f64).recip();
        (mean, poisson) = (mean + weight, poisson + weight * weight);
        for index in (0..12).filter(watched) {
            residuals[index] +=
                weight * (f64::from(fleet.systems()[index].times().contains(&step.time)) - weight);
        }
        let robust = residuals.iter().map(|r| r * r).sum::<f64>() * 12.0 / 11.0;
        // The normal quantile, and Student's on 11 degrees of freedom.
        let (z, t) = (1.959_963_984_540_054, 2.200_985_160_091_639);
        let factor = ((z * z * poisson + t * t * (robust - poisson).max(0.0)).sqrt() / mean).exp();
        assert_near(
            [step.mean, step.lower, step.upper, step.systems as f64],
            [mean, mean / factor, mean * factor, weight.recip()],
        );
    }
    assert!(mean_cumulative(&fleet, 90.0).is_err());
}

#[test]
fn counted_failures_are_weighted_over_their_interval() {
    let counts = |end, count| Failures::from_counts([(end, count)]).unwrap();
    let steps = mean_cumulative(
        &Failures::fleet([("A", counts(10.0, 10)), ("B", counts(5.0, 5))]).unwrap(),
        0.9,
    )
    .unwrap();
    assert_near([steps[1].time, steps[1].mean], [10.0, 10.0]);
}

/// The standard error is 0.0095, and the intervals are a little wide where the systems are alike.
#[test]
fn the_mean_cumulative_intervals_hold_when_systems_differ() {
    for spread in [1.0, 1.7] {
        let held = replicate(2, 1000, |_, rng| {
            let steps = mean_cumulative(&uneven_fleet(24, spread, rng), 0.9).unwrap();
            let step = steps.iter().rfind(|step| step.time <= 64.0).unwrap();
            (step.lower..step.upper).contains(&8.0)
        })
        .unwrap();
        let held = held.iter().filter(|&&held| held).count();
        assert!((860..=945).contains(&held), "{spread}: {held}");
    }
}
