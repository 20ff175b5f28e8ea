//! Intervals and standard errors, each by a second route.

use nalgebra::DMatrix;
use nhpp_mle::models::{Failures, GoelOkumoto, Model, PowerLaw, Process};
use nhpp_mle::{Error, ExactPowerLaw, Fit, Options, Quantity, Status, fit, fit_with};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::{close, counts, xie};

/// χ²₁(0.9)/2.
const DROP: f64 = 1.352_771_727_047_7;

/// Every model that has a peak inside its range on either of two logs.
fn fits() -> Vec<Fit> {
    let logs = [xie(), counts(&[3, 9, 14, 12, 11, 7, 6, 3, 3, 1])];
    let fixing = |model: &Model| {
        if model.name() == "hossain-dahiya" {
            Options::default().fix("c", 0.9)
        } else {
            Options::default()
        }
    };
    let all = logs.iter().flat_map(|data| {
        Model::all()
            .iter()
            .filter_map(|model| fit_with(model, data, &fixing(model)).ok())
    });
    let fits: Vec<Fit> = all
        .filter(|fit| fit.status() == Status::Converged)
        .collect();
    assert!(fits.len() >= 30);
    fits
}

fn free(fit: &Fit) -> Vec<&'static str> {
    fit.model()
        .parameters()
        .iter()
        .map(|parameter| parameter.name())
        .filter(|name| !fit.is_fixed(name))
        .collect()
}

#[test]
fn fixing_a_parameter_at_a_profile_limit_costs_the_critical_drop() {
    for fit in fits() {
        for name in free(&fit) {
            let interval = fit.interval(Quantity::Parameter(name), 0.9).unwrap();
            let ends = [interval.lower, interval.upper].into_iter().flatten();
            for end in ends.filter(|&end| end != fit.data().count() as f64) {
                let height = match fit_with(
                    fit.model(),
                    fit.data(),
                    &fit.options().clone().fix(name, end),
                ) {
                    Ok(held) => held.log_likelihood(),
                    Err(Error::NoFiniteEstimate(why)) => why.supremum().unwrap(),
                    Err(other) => panic!("{other}"),
                };
                close(
                    fit.log_likelihood() - height,
                    DROP,
                    1e-4,
                    &format!("{name} of {} at {end}", fit.model()),
                );
            }
        }
    }
}

#[test]
fn the_limits_of_an_intensity_are_its_extremes_over_the_likelihood_region() {
    let fit = fit(GoelOkumoto, &xie()).unwrap();
    let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
    for (i, j) in (0..120).flat_map(|i| (0..120).map(move |j| (f64::from(i), f64::from(j)))) {
        let process = Process::new(
            GoelOkumoto,
            [("alpha", 22.0 + 0.25 * i), ("beta", 0.0012 + 0.000_03 * j)],
        )
        .unwrap();
        if process.log_likelihood(fit.data()).unwrap() > fit.log_likelihood() - DROP {
            let intensity = process.intensity(738.68).unwrap();
            (least, most) = (least.min(intensity), most.max(intensity));
        }
    }
    let (intensity, mtbf) = (
        fit.interval(Quantity::Intensity, 0.9).unwrap(),
        fit.interval(Quantity::Mtbf, 0.9).unwrap(),
    );
    close(intensity.lower.unwrap(), least, 5e-3, "lower");
    close(intensity.upper.unwrap(), most, 5e-3, "upper");
    close(
        mtbf.lower.unwrap() * intensity.upper.unwrap(),
        1.0,
        1e-12,
        "reciprocal",
    );

    let held = fit_with(GoelOkumoto, &xie(), &Options::default().fix("alpha", 40.0)).unwrap();
    let slowest = held
        .interval(Quantity::Parameter("beta"), 0.9)
        .unwrap()
        .lower
        .unwrap();
    let remaining = held
        .interval(Quantity::RemainingFaults, 0.9)
        .unwrap()
        .upper
        .unwrap();
    close(
        remaining,
        40.0 * (-slowest * 738.68).exp(),
        1e-6,
        "with the total fixed",
    );
}

#[test]
fn weak_growth_leaves_the_total_open() {
    let endless = fit(Model::named("musa-okumoto").unwrap(), &counts(&[8, 3])).unwrap();
    assert_eq!(
        endless
            .interval(Quantity::Parameter("alpha"), 0.9)
            .unwrap()
            .upper,
        None
    );
    let fit = fit(GoelOkumoto, &counts(&[5, 4, 5, 3, 4])).unwrap();
    let total = fit.interval(Quantity::Parameter("alpha"), 0.9).unwrap();
    assert!(total.lower.is_some() && total.upper.is_none());
    assert_eq!(
        fit.interval(Quantity::Parameter("beta"), 0.9)
            .unwrap()
            .lower,
        None
    );
}

/// Weak growth gives profiles a second branch along the ridge to a limit, and open ends.
#[test]
fn no_value_beyond_a_closed_end_is_inside_the_likelihood_region() {
    let mut faults = Vec::new();
    for seed in 0..40 {
        let data = crate::maximum::awkward_log(&mut ChaCha8Rng::seed_from_u64(seed));
        let models = Model::all()
            .iter()
            .filter(|model| model.name() != "hossain-dahiya");
        for fit in models.filter_map(|model| fit(model, &data).ok()) {
            for name in free(&fit) {
                let (estimate, interval) = (
                    fit.parameter(name).unwrap(),
                    fit.interval(Quantity::Parameter(name), 0.95).unwrap(),
                );
                let ends = [interval.lower, interval.upper].into_iter().flatten();
                let beyond = |end: f64| {
                    let is_ratio = end * estimate > 0.0
                        && name != "location"
                        && fit.model().name() != "cox-lewis";
                    [1.02, 1.5, 3.0].map(|far| {
                        if is_ratio {
                            estimate * (end / estimate).powf(far)
                        } else {
                            estimate + far * (end - estimate)
                        }
                    })
                };
                for value in ends
                    .filter(|&end| end != data.count() as f64)
                    .flat_map(beyond)
                {
                    let height =
                        match fit_with(fit.model(), &data, &Options::default().fix(name, value)) {
                            Ok(held) => held.log_likelihood(),
                            Err(Error::NoFiniteEstimate(why)) => {
                                why.supremum().unwrap_or(f64::INFINITY)
                            }
                            Err(_) => continue,
                        };
                    let inside = fit.log_likelihood() - height < 1.9207;
                    faults.extend(inside.then(|| {
                        format!(
                            "{name} = {value} of {}, seed {seed}: {interval:?}",
                            fit.model()
                        )
                    }));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn covariances_invert_the_numerical_hessian() {
    for fit in fits() {
        let names = free(&fit);
        let covariance = |i: usize, j: usize| {
            fit.covariance(Quantity::Parameter(names[i]), Quantity::Parameter(names[j]))
                .unwrap()
                .unwrap()
        };
        let size = names.len();
        // Along the columns of the covariance's root, the Hessian must be minus the identity.
        let root = DMatrix::from_fn(size, size, covariance)
            .cholesky()
            .unwrap()
            .l();
        let height = |column: usize, step: f64| {
            let moved = |(name, value): (&'static str, f64)| {
                (
                    name,
                    value
                        + names
                            .iter()
                            .position(|own| *own == name)
                            .map_or(0.0, |i| step * root[(i, column)]),
                )
            };
            let values = fit
                .parameters()
                .take(fit.model().parameters().len())
                .map(moved);
            Process::new(fit.model(), values)
                .unwrap()
                .log_likelihood(fit.data())
                .unwrap()
        };
        for column in 0..size {
            let bend =
                (height(column, 1e-3) - 2.0 * height(column, 0.0) + height(column, -1e-3)) / 1e-6;
            close(bend, -1.0, 2e-3, fit.model().name());
        }
    }
}

#[test]
fn wald_limits_are_symmetric_in_the_logarithm() {
    let fit = fit(PowerLaw, &xie()).unwrap();
    let interval = fit.wald_interval(Quantity::Intensity, 0.9).unwrap();
    // The logarithm of the power law's current intensity has the variance 2/n.
    let factor = (2.0 * DROP * 2.0 / 30.0).sqrt().exp();
    close(
        interval.upper.unwrap(),
        fit.estimate(Quantity::Intensity).unwrap() * factor,
        1e-5,
        "upper",
    );
    close(
        interval.lower.unwrap() * factor * factor,
        interval.upper.unwrap(),
        1e-5,
        "lower",
    );
}

#[test]
fn crows_multipliers_are_the_published_ones() {
    for (count, level, lower, upper, digits) in [
        (27, 0.9, 0.63615, 1.68179, 1e-5),
        (23, 0.8, 0.6762, 1.5744, 1e-4),
    ] {
        let data = Failures::from_times((1..=count).map(f64::from))
            .unwrap()
            .ended_at(30.0)
            .unwrap();
        let exact = ExactPowerLaw::new(&data).unwrap();
        let interval = exact.mtbf_interval(level).unwrap();
        close(
            interval.lower.unwrap() / exact.mtbf(),
            lower,
            digits,
            "lower",
        );
        close(
            interval.upper.unwrap() / exact.mtbf(),
            upper,
            digits,
            "upper",
        );
    }
    assert!(ExactPowerLaw::new(&counts(&[3, 2, 1])).is_err());
}

/// Each of the four checks has a false-alarm rate of 3e-4 or less, at 3.6 standard errors.
#[test]
fn failure_ended_results_are_exact_with_the_first_failures_missing() {
    let (mut rng, replicates) = (ChaCha8Rng::seed_from_u64(1), 1500);
    let mut sums = [0.0; 4];
    for _ in 0..replicates {
        let mut mean = 0.0;
        let times: Vec<f64> = (0..9)
            .map(|_| {
                mean -= rng.random::<f64>().ln();
                mean * mean
            })
            .collect();
        let exact = ExactPowerLaw::new(
            &Failures::from_times(times[2..].to_vec())
                .unwrap()
                .missing_first(2)
                .unwrap(),
        )
        .unwrap();
        let (shape, mtbf, truth) = (
            exact.shape_interval(0.8).unwrap(),
            exact.mtbf_interval(0.8).unwrap(),
            2.0 * mean,
        );
        let outcomes = [
            shape.lower < Some(0.5) && shape.upper > Some(0.5),
            mtbf.lower < Some(truth),
            mtbf.upper > Some(truth),
        ];
        let values = outcomes
            .map(f64::from)
            .into_iter()
            .chain([exact.unbiased_shape()]);
        sums.iter_mut()
            .zip(values)
            .for_each(|(sum, value)| *sum += value / f64::from(replicates));
    }
    for (got, (want, deviation)) in
        sums.into_iter()
            .zip([(0.8, 0.4), (0.9, 0.3), (0.9, 0.3), (0.5, 0.25)])
    {
        assert!(
            (got - want).abs() < 3.6 * deviation / f64::from(replicates).sqrt(),
            "{got} against {want}"
        );
    }
}
