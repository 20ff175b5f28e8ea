use nhpp_regression::models::Failures;
use nhpp_regression::{CompareOptions, GroupTest, compare};
use nhpp_sim::Stream;

use crate::{assert_close, assert_share, counted, covers, fleet, frailty, power_law};

/// Systems that differ, each watched for between half of `end` and all of it.
fn group(systems: usize, count: f64, end: f64, rng: &mut Stream) -> Failures {
    fleet((0..systems).map(|_| {
        let end = end * (0.5 + 0.5 * rng.uniform());
        power_law(count * frailty(2, rng), 0.8)
            .until(end, rng)
            .unwrap()
    }))
}

fn rejects(groups: &[Failures], kind: GroupTest) -> Option<bool> {
    let (used, test) = compare(groups, &CompareOptions::default()).unwrap().test?;
    (used == kind).then_some(test.p_value < 0.05)
}

#[test]
fn the_robust_statistic_is_its_definition() {
    let rng = &mut Stream::new(1, 0);
    let groups = [group(6, 5.0, 100.0, rng), group(9, 8.0, 70.0, rng)];
    let watched =
        |g: usize, t: f64| groups[g].systems().iter().filter(|s| s.end() >= t).count() as f64;
    let weight = |t: f64| watched(0, t) * watched(1, t) / (watched(0, t) + watched(1, t));
    let (mut score, mut variance) = (0.0, 0.0);
    for (g, sign) in [(0, 1.0), (1, -1.0)] {
        let all = || {
            groups[g]
                .systems()
                .iter()
                .flat_map(|s| s.times().iter().copied())
        };
        let part = |t: f64| weight(t) / watched(g, t);
        score += sign * all().map(part).sum::<f64>();
        for system in groups[g].systems() {
            let own: f64 = system.times().iter().map(|&t| part(t)).sum();
            let shared = all()
                .filter(|&t| t <= system.end())
                .map(|t| part(t) / watched(g, t));
            variance += (own - shared.sum::<f64>()).powi(2);
        }
    }
    let (kind, test) = compare(&groups, &CompareOptions::default())
        .unwrap()
        .test
        .unwrap();
    assert_eq!(kind, GroupTest::CookLawlessNadeau);
    assert_close(test.statistic, score * score / variance, 1e-10);
}

#[test]
fn single_logs_are_compared_while_both_were_watched() {
    let long = Failures::from_counts([(1.0, 20), (2.0, 10), (3.0, 99)]).unwrap();
    let short = Failures::from_times([0.5, 0.7, 1.5, 1.9])
        .unwrap()
        .ended_at(2.0)
        .unwrap();
    let costs = [vec![200.0, 50.0, 1.0], vec![1.0, 2.0, 3.0, 4.0]];
    let comparison = compare([&long, &short], &CompareOptions::default().costs(costs)).unwrap();
    let (kind, test) = comparison.test.unwrap();
    assert_eq!(kind, GroupTest::LogRank);
    assert_close(test.statistic, (30.0_f64 - 4.0).powi(2) / 34.0, 1e-12);
    assert_close(comparison.groups[1].expected, 17.0, 1e-12);
    assert_close(comparison.cost_difference.unwrap().estimate, 240.0, 1e-12);

    let later = compare([&long, &short], &CompareOptions::default().at(3.0)).unwrap();
    assert_eq!((later.groups[1].mean, later.difference), (None, None));
}

#[test]
fn costs_of_one_give_the_mean_number() {
    let data = group(10, 4.0, 100.0, &mut Stream::new(2, 0));
    let options = CompareOptions::default().costs([vec![1.0; data.count() as usize]]);
    let only = compare([&data], &options).unwrap().groups.remove(0);
    assert_eq!(only.curve, only.cost_curve);
}

#[test]
fn two_groups_keep_their_size() {
    for (first, second, count) in [(4, 4, 8.0), (15, 18, 2.0), (40, 40, 5.0)] {
        assert_share(
            &format!("{first} and {second} systems"),
            1000,
            0.01..=0.07,
            |rng| {
                let groups = [
                    group(first, count, 100.0, rng),
                    group(second, count, 70.0, rng),
                ];
                rejects(&groups, GroupTest::CookLawlessNadeau)
            },
        );
    }
    // The small group often has no failure, and then no variance. The test errs towards caution.
    assert_share("a few systems with few failures", 1000, 0.0..=0.05, |rng| {
        let groups = [group(5, 0.5, 100.0, rng), group(60, 0.5, 70.0, rng)];
        rejects(&groups, GroupTest::CookLawlessNadeau)
    });
    assert_share("single logs", 1000, 0.03..=0.07, |rng| {
        let log = |end| power_law(40.0, 0.6).until(end, rng).unwrap();
        let [first, second] = [100.0, 60.0].map(log);
        rejects(&[counted(&first, 5.0), second], GroupTest::LogRank)
    });
    assert_share("the difference", 1000, 0.87..=0.95, |rng| {
        let groups = [group(30, 6.0, 200.0, rng), group(30, 4.0, 200.0, rng)];
        let comparison = compare(&groups, &CompareOptions::default().at(100.0)).unwrap();
        Some(covers(comparison.difference?, 2.0))
    });
}

#[test]
fn many_groups_keep_their_size() {
    assert_share("systems that differ", 300, 0.015..=0.085, |rng| {
        let groups: Vec<_> = (0..40)
            .map(|i| group(3 + i % 7, 4.0, 60.0 + i as f64, rng))
            .collect();
        rejects(&groups, GroupTest::Permutation)
    });
    assert_share("200 short logs", 1000, 0.025..=0.07, |rng| {
        let log = |i| power_law(1.5, 0.8).until(20.0 + f64::from(i), rng).unwrap();
        rejects(&(0..200).map(log).collect::<Vec<_>>(), GroupTest::LogRank)
    });
}

#[test]
fn modes_of_the_same_systems_keep_their_size_and_show_a_difference() {
    let modes = |rates: &[f64], rng: &mut Stream| {
        let shared: Vec<f64> = (0..70).map(|_| frailty(1, rng)).collect();
        let mut system = |count: f64| {
            power_law(count * frailty(3, rng), 0.8)
                .until(100.0, rng)
                .unwrap()
        };
        rates
            .iter()
            .map(|rate| fleet(shared.iter().map(|z| system(rate * z))))
            .collect::<Vec<_>>()
    };
    let (robust, permutation) = (GroupTest::CookLawlessNadeau, GroupTest::Permutation);
    assert_share("two modes", 600, 0.025..=0.075, |rng| {
        rejects(&modes(&[3.0; 2], rng), robust)
    });
    assert_share("three modes", 300, 0.015..=0.085, |rng| {
        rejects(&modes(&[3.0; 3], rng), permutation)
    });
    assert_share("power", 40, 0.8..=1.0, |rng| {
        rejects(&modes(&[3.0, 3.0, 6.0], rng), permutation)
    });
}

/// Systems whose frailties have the variance 1/`shape`, and that expect `count` failures by `end`.
fn pilot(systems: usize, count: f64, shape: u32, end: f64, rng: &mut Stream) -> Failures {
    fleet((0..systems).map(|_| {
        let own = power_law(count * frailty(shape, rng), 1.0);
        own.until(end, rng).unwrap()
    }))
}

#[test]
fn a_pilot_of_a_few_systems_keeps_its_size_and_shows_a_real_gain() {
    let robust = GroupTest::CookLawlessNadeau;
    for (systems, count, end) in [(5, 10.0, 100.0), (3, 10.0, 100.0), (5, 10.0, 30.0)] {
        let what = format!("{systems} systems until {end} against 40");
        assert_share(&what, 2000, 0.02..=0.07, |rng| {
            let groups = [(systems, end), (40, 100.0)];
            rejects(&groups.map(|(k, end)| pilot(k, count, 1, end, rng)), robust)
        });
    }
    assert_share(
        "a pilot with a quarter of the rate",
        500,
        0.6..=1.0,
        |rng| {
            let groups = [(5, 2.5), (40, 10.0)];
            rejects(&groups.map(|(k, n)| pilot(k, n, 1, 100.0, rng)), robust)
        },
    );
    let compared = |rng: &mut Stream| {
        let groups = [5, 40].map(|systems| pilot(systems, 10.0, 1, 100.0, rng));
        compare(&groups, &CompareOptions::default()).unwrap()
    };
    assert_share("the pilot's mean", 2000, 0.86..=0.94, |rng| {
        Some(covers(compared(rng).groups[0].mean?, 10.0))
    });
    assert_share("its difference", 2000, 0.86..=0.94, |rng| {
        Some(covers(compared(rng).difference?, 0.0))
    });
}

/// A system that is watched from `start` to `end` at a constant rate of `count` in 100.
fn phase(count: f64, start: f64, end: f64, rng: &mut Stream) -> Failures {
    let whole = power_law(count, 1.0).until(end, rng).unwrap();
    whole.since(start).unwrap()
}

#[test]
fn groups_that_follow_each_other_are_compared_by_their_rates() {
    let counts = |start: f64, end: f64, count| {
        let log = Failures::from_counts([(end, count)]).unwrap();
        log.started_at(start).unwrap()
    };
    let phases = [
        counts(0.0, 10.0, 40),
        counts(10.0, 25.0, 19),
        counts(25.0, 45.0, 21),
    ];
    let comparison = compare(&phases, &CompareOptions::default()).unwrap();
    let (kind, test) = comparison.test.unwrap();
    assert_eq!((kind, test.degrees_of_freedom), (GroupTest::Rates, Some(2)));
    let squares = 1600.0 / 10.0 + 361.0 / 15.0 + 441.0 / 20.0;
    assert_close(test.statistic, squares * 45.0 / 80.0 - 80.0, 1e-12);
    let second = &comparison.groups[1];
    let (mtbf, exact) = (
        second.cumulative_mtbf.unwrap(),
        nhpp_mle::mtbf_interval(&phases[1], 0.9).unwrap(),
    );
    assert_close(mtbf.estimate, 15.0 / 19.0, 1e-12);
    assert_close(mtbf.lower.unwrap(), exact.lower.unwrap(), 1e-12);
    assert_close(mtbf.upper.unwrap(), exact.upper.unwrap(), 1e-12);
    assert_eq!(second.mean, None);

    let spans = [(0.0, 20.0), (19.0, 55.0), (55.0, 100.0)];
    for (count, used) in [(60.0, 3), (15.0, 3), (30.0, 2)] {
        assert_share(
            &format!("{used} phases, {count} in all"),
            1000,
            0.025..=0.07,
            |rng| {
                let phases: Vec<_> = (spans[..used].iter())
                    .map(|&(a, b)| phase(count, a, b, rng))
                    .collect();
                rejects(&phases, GroupTest::Rates)
            },
        );
    }
    let fleets = |rng: &mut Stream| {
        spans.map(|(a, b)| fleet((0..8).map(|_| phase(20.0 * frailty(1, rng), a, b, rng))))
    };
    assert_share("phases of systems that differ", 400, 0.02..=0.08, |rng| {
        rejects(&fleets(rng), GroupTest::Rates)
    });
    assert_share("a phase's MTBF", 400, 0.86..=0.96, |rng| {
        let comparison = compare(&fleets(rng), &CompareOptions::default()).unwrap();
        Some(covers(comparison.groups[2].cumulative_mtbf?, 5.0))
    });
}
