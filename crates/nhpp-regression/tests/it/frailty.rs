use nhpp_regression::models::{Failures, Homogeneous, PowerLaw, Process};
use nhpp_regression::{Covariate, Options, Per, Quantity, Scenario, equal_shapes, fit};
use nhpp_sim::Stream;

use crate::{assert_close, assert_share, counted, covers, fleet, frailty, poisson, power_law};

/// Systems that expect `count` failures by time 100, times their frailties, which are returned.
fn unequal(systems: usize, count: f64, shape: u32, rng: &mut Stream) -> (Failures, Vec<f64>) {
    let frailties: Vec<f64> = (0..systems).map(|_| frailty(shape, rng)).collect();
    let system = |z: &f64| power_law(count * z, 1.3).until(100.0, rng).unwrap();
    (fleet(frailties.iter().map(system)), frailties)
}

/// The log-likelihood with each frailty integrated out numerically, over its logarithm.
fn integrated(data: &Failures, curve: &Process, variance: f64) -> f64 {
    let integral = |count: f64, mean: f64| {
        let (shape, rate) = (1.0 / variance + count, 1.0 / variance + mean);
        let nodes = (-8000..600).map(|i| 0.01 * f64::from(i));
        nodes
            .map(|u| (shape * u - rate * u.exp()).exp())
            .sum::<f64>()
            .ln()
    };
    let own = data.systems().iter().map(|system| {
        let rates: f64 = system
            .times()
            .iter()
            .map(|&t| curve.intensity(t).unwrap().ln())
            .sum();
        rates + integral(system.count() as f64, curve.mean(system.end()).unwrap())
            - integral(0.0, 0.0)
    });
    own.sum()
}

#[test]
fn the_fit_is_the_peak_of_the_integrated_likelihood() {
    let (data, _) = unequal(15, 5.0, 2, &mut Stream::new(1, 0));
    let fit = fit(PowerLaw, &data, &Options::default().frailty()).unwrap();
    let [alpha, beta] = ["alpha", "beta"].map(|name| fit.baseline().parameter(name).unwrap());
    let variance = fit.frailty_variance().unwrap();
    let at = |[a, b, v]: [f64; 3]| {
        let curve = Process::new(PowerLaw, [("alpha", alpha * a), ("beta", beta * b)]).unwrap();
        integrated(&data, &curve, variance * v)
    };
    assert_close(at([1.0; 3]), fit.log_likelihood(), 1e-9);
    for (index, factor) in (0..3).flat_map(|index| [(index, 0.999), (index, 1.001)]) {
        let mut factors = [1.0; 3];
        factors[index] = factor;
        assert!(at(factors) < fit.log_likelihood());
    }
    // With equal ends the curve does not move with the variance, so this is the profile.
    let interval = fit.interval(Quantity::FrailtyVariance, 0.9).unwrap();
    let profile = |v: f64| at([1.0, 1.0, v / variance]);
    let fall = fit.log_likelihood() - profile(interval.lower.unwrap());
    assert_close(2.0 * fall, 2.705543, 1e-3);
    // The upper end is the restricted likelihood's, which takes off half the logarithm of the level's
    // information, 15M/(1 + vM).
    let restricted = |v: f64| profile(v) + 0.5 * (v * data.count() as f64 / 15.0).ln_1p();
    let peak = (0..30).map(|i| restricted(variance * (1.0 + 0.01 * f64::from(i))));
    let fall = peak.fold(f64::MIN, f64::max) - restricted(interval.upper.unwrap());
    assert_close(2.0 * fall, 2.705543, 1e-3);
    let plain = nhpp_mle::fit(PowerLaw, &data).unwrap().log_likelihood();
    let statistic = 2.0 * (fit.log_likelihood() - plain);
    assert_close(fit.frailty_test().unwrap().statistic, statistic, 1e-9);

    let forecasts = fit.system_forecasts(&Scenario::fleet(), 10.0, 0.9).unwrap();
    let typical = data.count() as f64 / 15.0;
    for (system, forecast) in data.systems().iter().zip(&forecasts) {
        let shrunk = (1.0 + variance * system.count() as f64) / (1.0 + variance * typical);
        assert_close(forecast.frailty, shrunk, 1e-7);
    }
    let total = fit
        .forecast(&Scenario::fleet(), 10.0, 0.9)
        .unwrap()
        .expected
        .estimate;
    assert_close(
        forecasts.iter().map(|own| own.expected.estimate).sum(),
        total,
        1e-12,
    );
}

#[test]
fn systems_that_agree_have_a_variance_of_zero() {
    let data = fleet([5, 6, 5, 4].map(|count| Failures::from_counts([(1.0, count)]).unwrap()));
    let fit = fit(Homogeneous, &data, &Options::default().frailty()).unwrap();
    let variance = fit.interval(Quantity::FrailtyVariance, 0.9).unwrap();
    assert_eq!((variance.estimate, variance.standard_error), (0.0, None));
    assert_eq!(variance.lower, Some(0.0));
    assert!(variance.upper.is_some_and(|most| most > 0.1));
    assert_eq!(fit.frailty_test().unwrap().p_value, 1.0);
}

#[test]
fn huge_counts_give_the_variance_of_their_logarithms() {
    let counts = [1_001_000_000, 999_000_000, 1_001_000_000, 999_000_000];
    let data = fleet(counts.map(|count| Failures::from_counts([(1.0, count)]).unwrap()));
    let fit = fit(Homogeneous, &data, &Options::default().frailty()).unwrap();
    assert_close(fit.frailty_variance().unwrap() * 1e6, 1.0, 0.01);
}

#[test]
fn the_tests_keep_their_size() {
    let alike = |count: f64, rng: &mut Stream| {
        fleet((0..30).map(|_| {
            power_law(count, 0.7)
                .until(50.0 + 100.0 * rng.uniform(), rng)
                .unwrap()
        }))
    };
    assert_share("frailty", 1000, 0.02..=0.065, |rng| {
        let fit = fit(PowerLaw, &alike(4.0, rng), &Options::default().frailty()).ok()?;
        Some(fit.frailty_test().unwrap().p_value < 0.05)
    });
    assert_share(
        "a covariate of systems that differ",
        600,
        0.025..=0.085,
        |rng| {
            let x = Covariate::numeric("x", Per::System, (0..30).map(|_| rng.uniform()));
            let options = Options::default().covariate(x).frailty();
            let fit = fit(PowerLaw, &unequal(30, 6.0, 2, rng).0, &options).ok()?;
            Some(fit.covariate_test("x").unwrap().p_value < 0.05)
        },
    );
    assert_share("equal shapes", 1000, 0.03..=0.07, |rng| {
        Some(equal_shapes(&unequal(12, 5.0, 2, rng).0).ok()?.p_value < 0.05)
    });
    assert_share("equal shapes of counts", 600, 0.025..=0.075, |rng| {
        let system = |_| counted(&power_law(25.0, 0.8).until(100.0, rng).unwrap(), 10.0);
        Some(equal_shapes(&fleet((0..8).map(system))).ok()?.p_value < 0.05)
    });
}

#[test]
fn one_systems_interval_holds_when_systems_differ() {
    for (systems, shape) in [(8, 2), (30, 1), (30, 2), (30, 8)] {
        let held = |options: &Options, rng: &mut Stream| {
            let (data, frailties) = unequal(systems, 10.0, shape, rng);
            let fit = fit(PowerLaw, &data, options).ok()?;
            let own = fit.forecast(&Scenario::system(0), 100.0, 0.9).unwrap();
            let truth = 10.0 * frailties[0] * (2_f64.powf(1.3) - 1.0);
            Some((own.lower..=own.upper).contains(&poisson(truth, rng)))
        };
        let what = format!("{systems} systems, variance 1/{shape}");
        assert_share(&what, 1000, 0.85..=0.95, |rng| {
            held(&Options::default().frailty(), rng)
        });
        assert_share("the same without frailty", 300, 0.0..=0.8, |rng| {
            held(&Options::default(), rng)
        });
    }
    assert_share("the variance", 400, 0.85..=0.95, |rng| {
        let fit = fit(
            PowerLaw,
            &unequal(30, 6.0, 2, rng).0,
            &Options::default().frailty(),
        )
        .ok()?;
        Some(covers(
            fit.interval(Quantity::FrailtyVariance, 0.9).unwrap(),
            0.5,
        ))
    });
}

#[test]
fn equal_shapes_is_crows_statistic() {
    let rng = &mut Stream::new(2, 0);
    let mut systems: Vec<_> = (0..5)
        .map(|_| power_law(6.0, 0.8).until(100.0, rng).unwrap())
        .collect();
    systems.extend([vec![3.0, 20.0, 70.0], vec![40.0]].map(|t| Failures::from_times(t).unwrap()));
    let data = fleet(systems);
    let terms: Vec<(f64, f64)> = (data.systems().iter())
        .map(|own| {
            let sum = own.times().iter().map(|t| (own.end() / t).ln()).sum();
            (
                (own.count() - u64::from(own.is_failure_ended())) as f64,
                sum,
            )
        })
        .filter(|own| own.0 > 0.0)
        .collect();
    let sum = |term: &dyn Fn(&(f64, f64)) -> f64| terms.iter().map(term).sum::<f64>();
    let pooled = sum(&|own| own.0) / sum(&|own| own.1);
    let ratio = sum(&|own| 2.0 * own.0 * (own.0 / own.1 / pooled).ln());
    let bartlett = 1.0 + (sum(&|own| 1.0 / own.0) - 1.0 / sum(&|own| own.0)) / 30.0;
    let test = equal_shapes(&data).unwrap();
    assert_eq!(test.degrees_of_freedom, Some(5));
    assert_close(test.statistic, ratio / bartlett, 1e-9);
}

#[test]
fn a_fleet_of_few_systems_keeps_the_size_and_the_coverage() {
    for (systems, shape) in [(8, 1), (8, 2), (8, 8), (5, 2)] {
        let fitted = |has_covariate: bool, rng: &mut Stream| {
            let x = Covariate::numeric("x", Per::System, (0..systems).map(|_| rng.uniform()));
            let options = match has_covariate {
                true => Options::default().frailty().covariate(x),
                false => Options::default().frailty(),
            };
            fit(PowerLaw, &unequal(systems, 10.0, shape, rng).0, &options).ok()
        };
        let title = |what: &str| format!("{systems} systems, variance 1/{shape}: {what}");
        assert_share(&title("a covariate"), 600, 0.01..=0.07, |rng| {
            Some(fitted(true, rng)?.covariate_test("x").unwrap().p_value < 0.05)
        });
        assert_share(&title("its coefficient"), 600, 0.87..=0.97, |rng| {
            let interval = fitted(true, rng)?.interval(Quantity::Coefficient("x"), 0.9);
            Some(covers(interval.unwrap(), 0.0))
        });
        for (name, truth) in [("alpha", 100.0 / 10_f64.powf(1.0 / 1.3)), ("beta", 1.3)] {
            assert_share(&title(name), 300, 0.85..=0.95, |rng| {
                let interval = fitted(false, rng)?.interval(Quantity::Parameter(name), 0.9);
                Some(covers(interval.unwrap(), truth))
            });
        }
        for has_covariate in [false, true] {
            assert_share(&title("the variance"), 600, 0.87..=0.99, |rng| {
                let interval = fitted(has_covariate, rng)?.interval(Quantity::FrailtyVariance, 0.9);
                Some(covers(interval.unwrap(), 1.0 / f64::from(shape)))
            });
        }
    }
}

/// Huge counts show each system's rate exactly, and small frailties are as good as log-normal.
#[test]
fn a_covariate_of_a_few_well_known_systems_has_students_test() {
    let logs = [0.010, -0.004, 0.002, 0.019, 0.008, 0.015];
    let system = |x: f64| Failures::from_counts([(1.0, (1e9 * x.exp()) as u64)]).unwrap();
    let site = Covariate::categorical("site", Per::System, ["a", "a", "a", "b", "b", "b"]);
    let options = Options::default().frailty().covariate(site);
    let both = fit(Homogeneous, &fleet(logs.map(system)), &options).unwrap();
    // The two-sample t is 2.1901 on 4 degrees of freedom.
    assert_close(both.covariate_test("site").unwrap().p_value, 0.0937, 1e-3);
    let quantity = Quantity::Coefficient("site=b");
    for interval in [
        both.interval(quantity, 0.9),
        both.wald_interval(quantity, 0.9),
    ] {
        assert_close(100.0 * interval.unwrap().upper.unwrap(), 2.2365, 3e-3);
    }

    // Two systems cannot tell a covariate from their own difference.
    let site = Covariate::categorical("site", Per::System, ["a", "b"]);
    let options = Options::default().frailty().covariate(site);
    let two = fit(Homogeneous, &fleet([0.0, 0.1].map(system)), &options).unwrap();
    let interval = two.interval(quantity, 0.9).unwrap();
    assert_eq!((interval.lower, interval.upper), (None, None));
    assert_eq!(two.covariate_test("site").unwrap().p_value, 1.0);
}
