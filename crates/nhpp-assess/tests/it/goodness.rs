//! The fit tests' statistics against closed forms. `cargo xtask test-sizes` and its tests cover their
//! size and power.

use nhpp_assess::mle::{Fit, Options, fit, fit_with};
use nhpp_assess::models::{
    Failures, GoelOkumoto, Homogeneous, Model, MusaOkumoto, PowerLaw, Process,
};
use nhpp_assess::{Check, CheckOptions, Error, LaplaceFit, Test, Verdict, check_fit};
use nhpp_sim::{Simulator, Stream};

/// Xie, Goh and Ranjan's 30 failures.
fn xie() -> Failures {
    let gaps = [
        30.02, 1.44, 22.47, 1.36, 3.43, 13.2, 5.15, 3.83, 21.0, 12.97, 0.47, 6.23, 3.39, 9.11,
        2.18, 15.53, 25.72, 2.79, 1.92, 4.13, 70.47, 17.07, 3.99, 176.06, 81.07, 2.27, 15.63,
        120.78, 30.81, 34.19,
    ];
    Failures::from_gaps(gaps).unwrap()
}

fn outcome(fit: &Fit, test: Test, replicates: usize) -> Result<Check, Error> {
    let checks = check_fit(fit, &CheckOptions::default().replicates(replicates)).unwrap();
    checks.into_iter().find(|(own, _)| *own == test).unwrap().1
}

#[test]
fn the_laplace_fit_test_matches_scipy() {
    let printed =
        Process::new(MusaOkumoto, [("alpha", 15.28555), ("beta", 0.008_282_448)]).unwrap();
    let goel_okumoto = fit(GoelOkumoto, &xie()).unwrap();
    for (process, statistic, variance) in [
        (&printed, -0.34463, 0.05883),
        (goel_okumoto.process(), -0.2510, 0.07126),
    ] {
        let test = LaplaceFit::at(process, &xie()).unwrap();
        assert!(
            (test.statistic - statistic).abs() < 1e-4 && (test.variance - variance).abs() < 1e-5,
            "{test:?}"
        );
        assert!(test.p_value() > 0.05);
    }
}

#[test]
fn every_poisson_model_standardises_its_own_laplace_statistic_in_any_unit() {
    let truth = Process::new(
        Model::named("weibull").unwrap(),
        [("total", 90.0), ("shape", 1.5), ("scale", 50.0)],
    )
    .unwrap();
    let data = Simulator::new(&truth)
        .until(100.0, &mut Stream::new(1, 0))
        .unwrap();
    let rescaled = Failures::from_times(data.systems()[0].times().iter().map(|t| t * 1e9))
        .unwrap()
        .ended_at(1e11)
        .unwrap();
    let mut tested = 0;
    for model in Model::all().iter().filter(|model| model.is_poisson()) {
        let (Ok(own), Ok(other)) = (fit(model, &data), fit(model, &rescaled)) else {
            continue;
        };
        let parts = LaplaceFit::at(other.process(), &rescaled);
        // A logistic law's score for its location is 2U − 1 itself, so nothing is left to test.
        assert_eq!(
            parts.is_err(),
            ["inflection-s", "log-logistic"].contains(&model.name()),
            "{model}"
        );
        let Ok(parts) = parts else { continue };
        let z = outcome(&own, Test::LaplaceFit, 60).unwrap().statistic;
        assert!(
            (z - parts.statistic / parts.variance.sqrt()).abs() < 1e-4,
            "{model}: {z} {parts:?}"
        );
        tested += 1;
    }
    assert!(tested >= 14, "{tested}");
}

/// With the shape fixed, the distances have their classical laws. The refitting bootstrap serves the
/// small log and the limiting one the large.
#[test]
fn distances_from_a_known_curve_have_the_classical_p_values() {
    let truth = Process::new(PowerLaw, [("alpha", 1.0), ("beta", 0.5)]).unwrap();
    for (end, replicates) in [(1e4, 1500), (1e7, 4000)] {
        let data = Simulator::new(&truth)
            .until(end, &mut Stream::new(4, 0))
            .unwrap();
        let fit = fit_with(PowerLaw, &data, &Options::default().fix("beta", 0.5)).unwrap();
        let n = data.count() as f64;
        let shares = (1..).map(f64::from).zip(
            data.systems()[0]
                .times()
                .iter()
                .map(|time| (time / end).sqrt()),
        );
        let most = shares
            .clone()
            .map(|(i, u)| (i / n - u).max(u - (i - 1.0) / n))
            .fold(0.0, f64::max);
        let squares = shares
            .map(|(i, u)| (u - (2.0 * i - 1.0) / (2.0 * n)).powi(2))
            .sum::<f64>()
            + 1.0 / (12.0 * n);
        // Kolmogorov's series with Stephens's correction, and Smirnov's integrals.
        let x = most * (n.sqrt() + 0.12 + 0.11 / n.sqrt());
        let kolmogorov: f64 = (1..50)
            .map(|k| -2.0 * (-1.0_f64).powi(k) * (-2.0 * (f64::from(k) * x).powi(2)).exp())
            .sum();
        let term = |k: i32, step: i32| {
            let angle = std::f64::consts::PI * (f64::from(step) + 0.5) / 200.0;
            let y = std::f64::consts::PI * (2.0 * f64::from(k) - 0.5 - 0.5 * angle.cos());
            -(-1.0_f64).powi(k) * (-y / y.sin()).sqrt() * (-0.5 * squares * y * y).exp() / y
                * angle.sin()
                * std::f64::consts::PI
                / 200.0
        };
        let smirnov: f64 = (1..20)
            .flat_map(|k| (0..200).map(move |step| term(k, step)))
            .sum();

        let checks = check_fit(&fit, &CheckOptions::default().replicates(replicates)).unwrap();
        for (index, statistic, p_value) in [(1, squares, smirnov), (2, most, kolmogorov)] {
            let check = checks[index].1.as_ref().unwrap();
            assert!(
                (check.statistic - statistic).abs() < 1e-9,
                "{check:?} {statistic}"
            );
            assert!(
                (check.p_value - p_value).abs() < 2.0 / (replicates as f64).sqrt(),
                "{check:?} {p_value}"
            );
        }
    }
}

#[test]
fn counts_at_a_constant_rate_give_the_index_of_dispersion() {
    let counts = [3, 19, 8, 14, 2, 14];
    let fit = fit(
        Homogeneous,
        &Failures::from_counts((1..).map(f64::from).zip(counts)).unwrap(),
    )
    .unwrap();
    let (pearson, dispersion) = (
        outcome(&fit, Test::ChiSquared, 999).unwrap(),
        outcome(&fit, Test::OverDispersion, 999).unwrap(),
    );
    assert!(
        (pearson.statistic - 23.0).abs() < 1e-9 && (dispersion.statistic - 23.0 / 6.0).abs() < 1e-9
    );
    assert_eq!(
        (pearson.degrees_of_freedom, pearson.verdict),
        (Some(5), Verdict::Rejected)
    );
    assert_eq!(dispersion.verdict, Verdict::OverDispersed);
    assert!(
        outcome(&fit, Test::CramerVonMises, 19)
            .unwrap_err()
            .to_string()
            .contains("exact failure times")
    );
}

#[test]
fn a_quiet_stretch_after_the_counts_is_evidence() {
    let counts = Failures::from_counts((1..=4).map(|week| (f64::from(week), 20))).unwrap();
    let fit = fit(Homogeneous, &counts.ended_at(8.0).unwrap()).unwrap();
    // Four cells have 20 against 10, and the fifth 0 against 40.
    let pearson = outcome(&fit, Test::ChiSquared, 99).unwrap();
    assert!((pearson.statistic - 80.0).abs() < 1e-9);
}

#[test]
fn the_seed_decides_the_p_values() {
    let fit = fit(MusaOkumoto, &xie()).unwrap();
    let with = |seed| check_fit(&fit, &CheckOptions::default().replicates(199).seed(seed)).unwrap();
    assert_eq!(with(5), with(5));
    assert_ne!(with(5), with(6));
    assert!(
        check_fit(&fit, &CheckOptions::default().replicates(3))
            .unwrap_err()
            .to_string()
            .contains("from 19")
    );
}

#[test]
fn extreme_logs_get_a_number_or_a_reason() {
    let times = |times: &[f64]| Failures::from_times(times.iter().copied()).unwrap();
    let counts = |counts: &[u64]| {
        Failures::from_counts((1..).map(f64::from).zip(counts.iter().copied())).unwrap()
    };
    let logs = [
        times(&[2.0]),
        times(&[2.0; 8]).ended_at(50.0).unwrap(),
        times(&[1e-12, 1e-9, 1e-3, 1.0, 1e3, 1e6, 1e12, 1e15]),
        times(&[1.0, 1.5, 2.0, 2.2, 3.0, 4.0, 900.0])
            .ended_at(1e6)
            .unwrap(),
        times(&[
            1e9 + 1.0,
            1e9 + 2.0,
            1e9 + 4.0,
            1e9 + 7.0,
            1e9 + 9.0,
            1e9 + 30.0,
        ])
        .started_at(1e9)
        .unwrap(),
        counts(&[9, 0, 0, 0, 0, 0]),
        counts(&[1 << 40, 1 << 39, 1 << 37, 1 << 36, 5, 0]),
    ];
    let mut answered = 0;
    for fit in logs
        .iter()
        .flat_map(|log| Model::all().iter().filter_map(|model| fit(model, log).ok()))
    {
        for (_, outcome) in check_fit(&fit, &CheckOptions::default().replicates(25)).unwrap() {
            match outcome {
                Ok(check) => {
                    assert!(
                        check.statistic.is_finite() && (0.0..=1.0).contains(&check.p_value),
                        "{:?} {check:?}",
                        fit.process()
                    );
                    answered += 1;
                }
                Err(error) => assert!(
                    matches!(error, Error::NotApplicable { .. }),
                    "{:?} {error}",
                    fit.process()
                ),
            }
        }
    }
    assert!(answered > 50, "{answered}");
}

#[test]
fn a_fleets_chi_squared_pools_its_systems_by_age() {
    let statistic = |systems: [[u64; 3]; 2]| {
        let counts = |own: [u64; 3]| Failures::from_counts((1..).map(f64::from).zip(own)).unwrap();
        let fleet = Failures::fleet(["A", "B"].into_iter().zip(systems.map(counts))).unwrap();
        let check = outcome(&fit(Homogeneous, &fleet).unwrap(), Test::ChiSquared, 99).unwrap();
        (
            (1e9 * check.statistic).round() / 1e9,
            check.degrees_of_freedom,
        )
    };
    // Each cell expects 3, so the two at each age make a pool: 9, 6 and 3 against 6.
    assert_eq!(statistic([[7, 1, 3], [2, 5, 0]]), (3.0, Some(2)));
    // Each expects 10, and is a pool by itself.
    assert_eq!(statistic([[14, 10, 8], [9, 13, 6]]), (4.6, Some(5)));
}

/// The standard error is 0.011.
#[test]
fn a_fleets_chi_squared_keeps_its_size_on_sparse_counts() {
    let days = |system: u32| (1..=100 + 5 * system).map(|day| (f64::from(day), 0));
    let system = |index: u32| {
        (
            index.to_string(),
            Failures::from_counts(days(index)).unwrap(),
        )
    };
    let design = Failures::fleet((0..22).map(system)).unwrap();
    let truth = Simulator::new(&Process::new(Homogeneous, [("lambda", 0.04)]).unwrap());
    let rejects = |index: &u64| {
        let log = truth.like(&design, &mut Stream::new(1, *index)).unwrap();
        let check = outcome(&fit(Homogeneous, &log).unwrap(), Test::ChiSquared, 19);
        check.unwrap().is_significant()
    };
    let rejected = (0..400).filter(rejects).count();
    println!("χ² of a fleet's days: {rejected} of 400");
    assert!((8..=32).contains(&rejected), "{rejected}");
}
