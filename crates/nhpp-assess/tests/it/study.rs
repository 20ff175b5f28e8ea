//! The studies, where theory says what they must find.

use std::sync::atomic::{AtomicUsize, Ordering};

use nhpp_assess::bayes::{Posterior, Prior};
use nhpp_assess::models::{BinomialRayleigh, Failures, MusaOkumoto, Process};
use nhpp_assess::{CoverageStudy, Limits, MonteCarlo, PosteriorMeans, RiskStudy};

/// Fails wrongly once in 16,000 seeds.
#[track_caller]
fn assert_within_error(estimate: MonteCarlo, expected: f64) {
    assert!(
        (estimate.value - expected).abs() < 4.0 * estimate.standard_error,
        "{estimate:?} is not {expected}"
    );
}

fn musa_okumoto(alpha: f64) -> CoverageStudy {
    CoverageStudy::new(
        &Process::new(MusaOkumoto, [("alpha", alpha), ("beta", 0.008)]).unwrap(),
        740.0,
    )
    .unwrap()
}

#[test]
fn limits_hold_with_the_shape_known_and_not_with_it_estimated() {
    let (study, done) = (
        musa_okumoto(500.0).level(0.8).replicates(2001),
        AtomicUsize::new(0),
    );
    let known = study
        .run(&Limits::ShapeKnown, |logs| {
            _ = done.fetch_add(logs, Ordering::Relaxed)
        })
        .unwrap();
    assert_eq!(
        (done.into_inner(), known.replicates, known.refused),
        (2001, 2001, 0)
    );
    // With a thousand failures, Wald limits hold too.
    for coverage in [known, study.run(&Limits::Wald, |_| ()).unwrap()] {
        for held in [coverage.intensity, coverage.count, coverage.next_failure] {
            [held.lower, held.upper, held.interval]
                .into_iter()
                .for_each(|share| assert_within_error(share, 0.8));
        }
    }
    assert!((known.count.upper.standard_error - (0.16 / 2001.0_f64).sqrt()).abs() < 1e-3);
    assert!(
        study
            .run(&Limits::ShapeAtEstimate, |_| ())
            .unwrap()
            .intensity
            .interval
            .value
            < 0.65
    );
}

#[test]
fn refusals_are_counted_and_bad_settings_named() {
    let study = musa_okumoto(4.0).replicates(200);
    assert!((10..100).contains(&study.run(&Limits::Wald, |_| ()).unwrap().refused));
    for (study, limits, named) in [
        (
            study.clone(),
            Limits::Bayes(Prior::log_uniform()),
            "improper",
        ),
        (
            study.clone().horizon(700.0),
            Limits::Wald,
            "the horizon is 700",
        ),
        (study.clone().level(90.0), Limits::Wald, "the level is 90"),
        (study.replicates(1), Limits::Wald, "replicates is 1"),
    ] {
        let error = study.run(&limits, |_| ()).unwrap_err().to_string();
        assert!(error.contains(named), "{error}");
    }
}

#[test]
fn risks_match_those_of_estimators_with_closed_forms() {
    // Every fault is found, so η̂₁² is Σt²/2n, and it has the risk 2 − 2Γ(n + ½)/(Γ(n)√n).
    let sample = RiskStudy::new(30, 1.0, 8.0)
        .unwrap()
        .replicates(4000)
        .run(|_| ())
        .unwrap();
    assert_eq!(
        (
            sample.replicates(),
            sample.no_failures(),
            sample.no_estimate()
        ),
        (4000, 0, 0)
    );
    let [faults, scale] = sample.compare(|_| Ok([f64::INFINITY, 1.1])).unwrap();
    assert_eq!(
        (faults.no_rival, faults.rival, faults.efficiency),
        (4000, None, None)
    );
    assert_eq!(
        faults.maximum_likelihood.unwrap().mean_squared_error.value,
        0.0
    );
    let risk = 1.0 / 120.0 - 1.0 / 57_600.0;
    assert_within_error(scale.maximum_likelihood.unwrap().mean_squared_error, risk);
    assert_within_error(scale.efficiency.unwrap(), risk / 0.01);
    assert!((scale.rival.unwrap().median_error - 0.1).abs() < 1e-12);

    let [_, same] = sample
        .compare(|log| Ok([30.0, (log.sum_of_squares / 60.0).sqrt()]))
        .unwrap();
    let ratio = same.efficiency.unwrap();
    assert!(
        (ratio.value - 1.0).abs() < 1e-6 && ratio.standard_error < 1e-6,
        "pairing leaves no error: {ratio:?}"
    );
}

#[test]
fn tabulated_means_are_the_posteriors_own() {
    for (shape, scale, eta1, end) in [
        (10.0, 5.0, 5.5, 4.0),
        (20.0, 5.0, 3.5, 6.0),
        (10.0, 15.0, 1.5, 6.0),
        (1.5, 5.0, 4.0, 6.0),
    ] {
        let table = PosteriorMeans::new(shape, scale).unwrap();
        let sample = RiskStudy::new(35, eta1, end)
            .unwrap()
            .replicates(8)
            .run(|_| ())
            .unwrap();
        let compared = sample.compare(|log| {
            // The table ties all failures. This log spreads them, with the same sum of squares.
            let (n, square) = (
                log.failures as f64,
                log.sum_of_squares / log.failures as f64,
            );
            let times =
                (0..log.failures).map(|i| (square * (0.8 + 0.4 * (i as f64 + 0.5) / n)).sqrt());
            let data = Failures::from_times(times)?.ended_at(end)?;
            let posterior = Posterior::new(
                BinomialRayleigh,
                &data,
                Prior::default().inverse_gamma("eta1", shape, scale),
            )?;
            let means = table.of(log)?;
            for (name, tabulated) in ["eta0", "eta1"].into_iter().zip(means) {
                match posterior.parameter(name)?.mean().finite() {
                    Some(mean) => assert!(
                        (tabulated / mean - 1.0).abs() < 1e-3,
                        "{name}, {log:?}: {tabulated} {mean}"
                    ),
                    None => assert_eq!(tabulated, f64::INFINITY),
                }
            }
            Ok(means)
        });
        let has_mean = compared
            .unwrap()
            .map(|comparison| comparison.rival.is_some());
        assert_eq!(has_mean, [shape > 2.0, true]);
    }
}
