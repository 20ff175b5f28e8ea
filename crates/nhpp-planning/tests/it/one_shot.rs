use nhpp_planning::{Error, OneShot};
use nhpp_sim::replicate;
use statrs::distribution::{Binomial, Discrete};

use crate::studies;
use crate::{holds, near, share};

fn probabilities(trials: impl Iterator<Item = u64>, lambda: f64, beta: f64) -> Vec<f64> {
    let stage = |before: &mut f64, trials: u64| {
        let from = std::mem::replace(before, *before + trials as f64);
        Some(lambda * (before.powf(beta) - from.powf(beta)) / trials as f64)
    };
    trials.scan(0.0, stage).collect()
}

fn ln_likelihood(stages: &[(u64, u64)], lambda: f64, beta: f64) -> f64 {
    let chances = probabilities(stages.iter().map(|stage| stage.0), lambda, beta);
    let term = |(&(trials, failures), p)| {
        Binomial::new(p, trials).map_or(f64::MIN, |law| law.ln_pmf(failures))
    };
    stages.iter().zip(chances).map(term).sum()
}

#[test]
fn two_stages_are_fitted_exactly() {
    let fit = OneShot::new([(10, 5), (0, 0), (30, 5)]).unwrap();
    near(fit.beta(0.9).unwrap().estimate, 0.5, 1e-7);
    near(fit.lambda(0.9).unwrap().estimate, 5.0 / 10_f64.sqrt(), 1e-6);
    near(fit.reliability(0.9).unwrap().estimate, 25.0 / 30.0, 1e-7);
    near(fit.reliabilities()[0], 0.5, 1e-7);
}

#[test]
fn the_fit_and_its_limits_match_a_grid_of_binomial_likelihoods() {
    let by_trial = [1, 0, 1, 1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0].map(|failed| (1, failed));
    for stages in [
        &[(10, 5), (20, 6), (20, 3), (30, 3)][..],
        &[(9, 1), (9, 3), (9, 8)],
        &by_trial,
    ] {
        let fit = OneShot::new(stages.iter().copied()).unwrap();
        let reliability = fit.reliability(0.9).unwrap();
        // The best log-likelihood at a given reliability of the last stage.
        let profile = |reliability: Option<f64>| {
            let at = |beta: f64| {
                let unit = probabilities(stages.iter().map(|stage| stage.0), 1.0, beta);
                ln_likelihood(
                    stages,
                    (1.0 - reliability.unwrap()) / unit[stages.len() - 1],
                    beta,
                )
            };
            let best = |from: f64, step: f64| {
                let grid = (0..1000).map(|i| from + f64::from(i) * step);
                grid.map(|beta| (at(beta), beta))
                    .fold((f64::MIN, 0.0), |a, b| if b.0 > a.0 { b } else { a })
            };
            best(best(0.01, 0.005).1 - 0.005, 1e-5).0
        };
        near(profile(reliability.estimate), fit.log_likelihood(), 1e-4);
        for limit in [reliability.lower, reliability.upper] {
            near(fit.log_likelihood() - profile(limit), 1.352_771_7, 1e-3);
        }
    }
}

#[test]
fn says_why_there_is_no_estimate() {
    for (failures, words) in [
        ([0, 0, 0], "no trial failed,"),
        ([2, 0, 0], "after the first"),
        ([0, 0, 2], "only the last"),
    ] {
        let refusal = OneShot::new(failures.map(|failed| (9, failed))).unwrap_err();
        assert!(
            matches!(refusal, Error::NoFiniteEstimate { reason, .. } if reason.contains(words))
        );
    }
    assert!(
        OneShot::new([(9, 1), (3, 4)])
            .unwrap_err()
            .to_string()
            .contains("stage 2 is 4")
    );
    assert!(OneShot::new([(9, 1)]).is_err());
    let hopeless = OneShot::new([(3, 3), (4, 4)])
        .unwrap()
        .reliability(0.9)
        .unwrap();
    assert!(hopeless.estimate < Some(1e-6) && hopeless.upper > Some(0.2));
}

#[test]
fn the_interval_holds_about_as_often_as_it_says() {
    for (trials, lambda, beta) in [
        (&[10; 3][..], 0.7, 0.7),
        (&[15; 5], 0.6, 0.75),
        (&[50; 4], 0.5, 0.6),
    ] {
        let chances = probabilities(trials.iter().copied(), lambda, beta);
        let held = replicate(1, studies::size(1000), |_, rng| {
            let draw =
                |(&n, &p): (&u64, &f64)| (n, (0..n).filter(|_| rng.uniform() < p).count() as u64);
            let fit = OneShot::new(trials.iter().zip(&chances).map(draw)).ok()?;
            Some(holds(
                fit.reliability(0.9).unwrap(),
                1.0 - chances[trials.len() - 1],
            ))
        });
        let held = share(held.unwrap().into_iter().flatten());
        println!("one-shot, stages {trials:?}: {held:.3}");
        assert!(studies::band(0.86..=0.9499, 1000).contains(&held), "{held}");
    }
}
