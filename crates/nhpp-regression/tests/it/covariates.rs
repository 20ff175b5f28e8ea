use nhpp_regression::models::{
    Failures, GoelOkumoto, Homogeneous, Model, PowerLaw, Process, Weibull,
};
use nhpp_regression::{Covariate, Error, Options, Per, Quantity, Regression, Scale, Scenario, fit};
use nhpp_sim::{Simulator, Stream};

use crate::{assert_close, assert_share, covers, fleet, ln_factorial, poisson, power_law};

/// A log, with a value of the covariate for each system or for each of one system's intervals.
struct Case {
    data: Failures,
    per: Per,
    x: Vec<f64>,
}

impl Case {
    fn fleet(rng: &mut Stream) -> Self {
        let x: Vec<f64> = (0..12).map(|_| 2.0 * rng.uniform()).collect();
        let systems = x.iter().enumerate().map(|(index, x)| {
            let values = [
                ("total", 10.0 * (0.5 * x).exp()),
                ("shape", 1.3),
                ("scale", 40.0),
            ];
            let process = Process::new(Weibull, values).unwrap();
            let log = Simulator::new(&process)
                .until(80.0 + 40.0 * rng.uniform(), rng)
                .unwrap();
            if index % 4 == 0 {
                log.since(10.0).unwrap()
            } else {
                log
            }
        });
        let (data, per) = (fleet(systems), Per::System);
        Self { data, per, x }
    }

    fn weekly(rng: &mut Stream) -> Self {
        let x: Vec<f64> = (0..24).map(|_| 2.0 * rng.uniform()).collect();
        let mean = |t: f64| 150.0 * (1.0 - (-(t / 10.0).powf(1.3)).exp());
        let weeks = (1..).map(f64::from).zip(&x);
        let counts =
            weeks.map(|(t, x)| (t, poisson((mean(t) - mean(t - 1.0)) * (0.4 * x).exp(), rng)));
        let (data, per) = (Failures::from_counts(counts).unwrap(), Per::Interval);
        Self { data, per, x }
    }

    fn options(&self, scale: Scale) -> Options {
        let covariate = Covariate::numeric("x", self.per, self.x.clone());
        Options::default().covariate(covariate).scale(scale)
    }

    /// The log-likelihood from its definition, through the curve's public functions alone.
    fn ln_likelihood(&self, curve: &Process, gamma: f64, scale: Scale) -> f64 {
        let split = |x: f64| match scale {
            Scale::Rate => ((gamma * x).exp(), 1.0),
            _ => (1.0, (gamma * x).exp()),
        };
        let mut sum = 0.0;
        if self.per == Per::System {
            for (system, &x) in self.data.systems().iter().zip(&self.x) {
                let (factor, speed) = split(x);
                let ln_rate = |t: &f64| (factor * speed * curve.intensity(speed * t).unwrap()).ln();
                sum += system.times().iter().map(ln_rate).sum::<f64>();
                sum -= factor
                    * curve
                        .expected_count(speed * system.start(), speed * system.end())
                        .unwrap();
            }
            return sum;
        }
        let mut clock = 0.0;
        for (counted, &x) in self.data.systems()[0].counts().iter().zip(&self.x) {
            let (factor, speed) = split(x);
            let mean = factor * curve.expected_count(clock, clock + speed).unwrap();
            sum += counted.count as f64 * mean.ln() - mean - ln_factorial(counted.count);
            clock += speed;
        }
        sum
    }

    /// The same at a list of the curve's free parameters and then the coefficient.
    fn at(&self, fit: &Regression, values: &[f64], scale: Scale) -> f64 {
        let mut named: Vec<(&str, f64)> = fit.baseline().parameters().collect();
        named.truncate(fit.baseline().model().parameters().len());
        let (gamma, own) = values.split_last().unwrap();
        named
            .iter_mut()
            .zip(own)
            .for_each(|(named, value)| named.1 = *value);
        let curve = Process::new(fit.baseline().model(), named).unwrap();
        self.ln_likelihood(&curve, *gamma, scale)
    }
}

/// The free parameters. Hossain–Dahiya's c is not one.
fn names(model: &Model) -> impl Iterator<Item = &'static str> {
    model
        .parameters()
        .iter()
        .map(|own| own.name())
        .filter(|&name| name != "c")
}

#[test]
fn every_curve_reaches_a_peak_with_the_right_errors() {
    let cases = [
        Case::fleet(&mut Stream::new(1, 0)),
        Case::weekly(&mut Stream::new(1, 1)),
    ];
    let mut peaks = 0;
    for (case, scale) in cases
        .iter()
        .flat_map(|own| [(own, Scale::Rate), (own, Scale::Clock)])
    {
        for model in Model::all().iter().filter(|model| model.is_poisson()) {
            let fit = match fit(model, &case.data, &case.options(scale)) {
                Err(Error::NoFiniteEstimate { .. }) => continue,
                other => other.unwrap(),
            };
            peaks += 1;
            let quantities = names(model)
                .map(Quantity::Parameter)
                .chain([Quantity::Coefficient("x")]);
            let estimates: Vec<_> = quantities
                .map(|q| fit.wald_interval(q, 0.9).unwrap())
                .collect();
            let errors: Vec<f64> = estimates
                .iter()
                .map(|e| e.standard_error.unwrap())
                .collect();
            // Steps are in ten-thousandths of each standard error.
            let moved = |steps: &[(usize, f64)]| {
                let mut values: Vec<f64> = estimates.iter().map(|e| e.estimate).collect();
                steps
                    .iter()
                    .for_each(|&(i, step)| values[i] += 1e-4 * step * errors[i]);
                case.at(&fit, &values, scale)
            };
            assert_close(moved(&[]), fit.log_likelihood(), 1e-10);
            let information = nalgebra::DMatrix::from_fn(errors.len(), errors.len(), |i, j| {
                let corner = |a: f64, b: f64| a * b * moved(&[(i, a), (j, b)]);
                -(corner(1.0, 1.0) + corner(1.0, -1.0) + corner(-1.0, 1.0) + corner(-1.0, -1.0))
                    / 4e-8
            });
            let covariance = information.try_inverse().unwrap();
            for i in 0..errors.len() {
                let slope = (moved(&[(i, 1.0)]) - moved(&[(i, -1.0)])) / 2e-4;
                assert!(slope.abs() < 1e-3, "{model} {scale:?}: slope {slope}");
                let variance = covariance[(i, i)];
                assert!(
                    (variance - 1.0).abs() < 0.01,
                    "{model} {scale:?}: {variance}"
                );
            }
        }
    }
    assert!(peaks >= 60, "{peaks} of 72");
}

#[test]
fn no_point_of_a_grid_beats_the_fit_or_its_supremum() {
    // Short, flat logs with a covariate that drifts, so that it competes with the curve.
    for index in 0..40 {
        let rng = &mut Stream::new(2, index);
        let x: Vec<f64> = (0..14)
            .map(|i| f64::from(i) / 7.0 + rng.uniform())
            .collect();
        let mean = |t: f64, x: f64| 3.0 * (0.5 * x - 0.08 * t).exp();
        let counts = (1..)
            .map(f64::from)
            .zip(&x)
            .map(|(t, &x)| (t, poisson(mean(t, x), rng)));
        let (data, per) = (Failures::from_counts(counts).unwrap(), Per::Interval);
        let case = Case { data, per, x };
        for scale in [Scale::Rate, Scale::Clock] {
            let highest = match fit(GoelOkumoto, &case.data, &case.options(scale)) {
                Ok(fit) => fit.log_likelihood(),
                Err(Error::NoFiniteEstimate { supremum, .. }) => supremum.unwrap(),
                Err(error) => panic!("{error}"),
            };
            for (i, j) in (-16..0).flat_map(|i| (-6..10).map(move |j| (i, j))) {
                let (beta, gamma) = ((0.5 * f64::from(i)).exp(), 0.15 * f64::from(j));
                let at = |alpha: f64| {
                    let curve = Process::new(GoelOkumoto, [("alpha", alpha), ("beta", beta)]);
                    case.ln_likelihood(&curve.unwrap(), gamma, scale)
                };
                // ℓ = n ln α − αE + c, so two values give E, and the best α is n/E.
                let n = case.data.count() as f64;
                let exposure = n * 2_f64.ln() - at(2.0) + at(1.0);
                let value = at(n / exposure);
                assert!(
                    value.is_nan() || value <= highest + 1e-7,
                    "{index} {scale:?}"
                );
            }
        }
    }
}

#[test]
fn levels_at_a_constant_rate_have_closed_forms() {
    let log = |count, end| Failures::from_counts([(end, count)]).unwrap();
    let data = fleet([log(8, 100.0), log(4, 50.0), log(30, 120.0), log(5, 200.0)]);
    let maker = Covariate::categorical("maker", Per::System, ["a", "a", "b", "c"]);
    let against_c = Options::default().covariate(maker.clone().reference("c"));
    let b = fit(Homogeneous, &data, &against_c)
        .unwrap()
        .coefficient("maker=b");
    assert_close(b.unwrap().exp(), 0.25 / 0.025, 1e-9);
    let fit = fit(Homogeneous, &data, &Options::default().covariate(maker)).unwrap();
    let ratio = fit.interval(Quantity::Coefficient("maker=b"), 0.9).unwrap();
    assert_close(ratio.estimate.exp(), 0.25 / 0.08, 1e-9);
    assert_close(
        ratio.standard_error.unwrap(),
        (1.0 / 12.0 + 1.0 / 30.0_f64).sqrt(),
        1e-7,
    );
    // Given their total, the counts of a and b are binomial.
    let binomial = |gamma: f64| 30.0 * gamma - 42.0 * (150.0 + 120.0 * gamma.exp()).ln();
    for end in [ratio.lower, ratio.upper] {
        assert_close(
            2.0 * (binomial(ratio.estimate) - binomial(end.unwrap())),
            2.705543,
            1e-4,
        );
    }
    let term = |n: f64, time: f64| 2.0 * n * (n / time).ln();
    let deviance = term(12.0, 150.0) + term(30.0, 120.0) + term(5.0, 200.0) - term(47.0, 470.0);
    let test = fit.covariate_test("maker").unwrap();
    assert_close(test.statistic, deviance, 1e-9);
    assert_close(test.p_value / (-deviance / 2.0).exp(), 1.0, 1e-7);

    // The rate of level a is gamma with shape 12, which makes the count negative binomial.
    let scenario = Scenario::new_system(0.0).categorical("maker", "a");
    let forecast = fit.forecast(&scenario, 30.0, 0.9).unwrap();
    assert_close(
        forecast.probability_of_none,
        (150.0 / 180.0_f64).powi(12),
        1e-7,
    );
    let rate = fit.interval(Quantity::Parameter("lambda"), 0.9).unwrap();
    let poisson = |rate: f64| 12.0 * rate.ln() - 150.0 * rate;
    assert_close(
        2.0 * (poisson(0.08) - poisson(rate.upper.unwrap())),
        2.705543,
        1e-4,
    );
}

#[test]
fn without_covariates_it_is_the_plain_fit_with_the_same_intervals() {
    let data = Case::fleet(&mut Stream::new(3, 0)).data;
    for model in Model::all().iter().filter(|model| model.is_poisson()) {
        let (plain, own) = (
            nhpp_mle::fit(model, &data),
            fit(model, &data, &Options::default()),
        );
        assert_eq!(plain.is_ok(), own.is_ok(), "{model}");
        let (Ok(plain), Ok(own)) = (plain, own) else {
            continue;
        };
        assert_close(own.log_likelihood(), plain.log_likelihood(), 1e-10);
        for name in names(model) {
            let want = plain
                .interval(nhpp_mle::Quantity::Parameter(name), 0.9)
                .unwrap();
            let got = own.interval(Quantity::Parameter(name), 0.9).unwrap();
            for (got, want) in [(got.lower, want.lower), (got.upper, want.upper)] {
                assert_eq!(got.is_some(), want.is_some(), "{model} {name}");
                assert_close(got.unwrap_or(1.0) / want.unwrap_or(1.0), 1.0, 1e-3);
            }
        }
    }
}

#[test]
fn a_power_law_on_the_clock_is_one_on_the_rate() {
    let case = Case::fleet(&mut Stream::new(4, 0));
    let [rate, clock] = [Scale::Rate, Scale::Clock]
        .map(|scale| fit(PowerLaw, &case.data, &case.options(scale)).unwrap());
    let beta = rate.baseline().parameter("beta").unwrap();
    assert_close(
        clock.coefficient("x").unwrap() * beta,
        rate.coefficient("x").unwrap(),
        1e-7,
    );
    for scenario in [
        Scenario::fleet(),
        Scenario::new_system(30.0).numeric("x", 1.5),
    ] {
        let [a, b] =
            [&rate, &clock].map(|fit| fit.forecast(&scenario, 20.0, 0.9).unwrap().expected);
        assert_close(a.upper.unwrap(), b.upper.unwrap(), 1e-5);
    }
    let [a, b] =
        [&rate, &clock].map(|fit| fit.interval(Quantity::Parameter("alpha"), 0.9).unwrap());
    assert_close(a.upper.unwrap(), b.upper.unwrap(), 1e-4);
}

#[test]
fn the_unit_and_origin_of_a_covariate_change_no_forecast() {
    let case = Case::weekly(&mut Stream::new(5, 0));
    for scale in [Scale::Rate, Scale::Clock] {
        let [a, b] = [(1.0, 0.0), (1e9, 2e11)].map(|(unit, origin)| {
            let x =
                Covariate::numeric("x", Per::Interval, case.x.iter().map(|x| x * unit + origin));
            let options = Options::default().covariate(x).scale(scale);
            let fit = fit(GoelOkumoto, &case.data, &options).unwrap();
            fit.forecast(&Scenario::fleet().numeric("x", unit + origin), 4.0, 0.9)
                .unwrap()
                .expected
        });
        assert_close(a.upper.unwrap(), b.upper.unwrap(), 1e-6);
    }
}

/// Twenty systems whose rate is multiplied by exp(`gamma`·x).
fn loaded(gamma: f64, rng: &mut Stream) -> (Failures, Options) {
    let x: Vec<f64> = (0..20).map(|_| rng.uniform()).collect();
    let system = |x: &f64| {
        power_law(4.0 * (gamma * x).exp(), 0.7)
            .until(100.0, rng)
            .unwrap()
    };
    let data = fleet(x.iter().map(system));
    (
        data,
        Options::default().covariate(Covariate::numeric("x", Per::System, x)),
    )
}

#[test]
fn the_tests_keep_their_size() {
    assert_share("a covariate of systems", 1000, 0.03..=0.07, |rng| {
        let (data, options) = loaded(0.0, rng);
        Some(
            fit(PowerLaw, &data, &options)
                .ok()?
                .covariate_test("x")
                .unwrap()
                .p_value
                < 0.05,
        )
    });
    let weekly = |scale, rng: &mut Stream| {
        let curve = Process::new(GoelOkumoto, [("alpha", 150.0), ("beta", 0.08)]).unwrap();
        let data = Simulator::new(&curve)
            .counts((1..=24).map(f64::from), rng)
            .unwrap();
        let x = Covariate::numeric("x", Per::Interval, (0..24).map(|_| rng.uniform()));
        fit(
            GoelOkumoto,
            &data,
            &Options::default().covariate(x).scale(scale),
        )
        .ok()
    };
    assert_share("a covariate on the clock", 600, 0.025..=0.075, |rng| {
        Some(
            weekly(Scale::Clock, rng)?
                .covariate_test("x")
                .unwrap()
                .p_value
                < 0.05,
        )
    });
    assert_share("dispersion", 600, 0.02..=0.075, |rng| {
        Some(weekly(Scale::Rate, rng)?.dispersion_test()?.p_value < 0.05)
    });
}

#[test]
fn intervals_and_forecasts_hold() {
    assert_share("a coefficient", 600, 0.865..=0.935, |rng| {
        let (data, options) = loaded(0.8, rng);
        let fit = fit(PowerLaw, &data, &options).ok()?;
        Some(covers(
            fit.interval(Quantity::Coefficient("x"), 0.9).unwrap(),
            0.8,
        ))
    });
    // Far outside the data, where nearly all the uncertainty is the coefficient's.
    assert_share("a forecast for a stated value", 1000, 0.87..=0.94, |rng| {
        let (data, options) = loaded(0.8, rng);
        let scenario = Scenario::new_system(0.0).numeric("x", 2.5);
        let forecast = fit(PowerLaw, &data, &options)
            .ok()?
            .forecast(&scenario, 100.0, 0.9)
            .unwrap();
        Some((forecast.lower..=forecast.upper).contains(&poisson(4.0 * 2_f64.exp(), rng)))
    });
}

#[test]
fn a_covariate_far_from_zero_is_fitted_from_its_least_value() {
    let data = Failures::from_counts((1..).map(f64::from).zip([9, 2, 6, 1, 2, 1])).unwrap();
    for scale in [Scale::Rate, Scale::Clock] {
        let [near, far] = [0.0, 2021.0].map(|year| {
            let values = [0.0, 1.0, 0.0, 2.0, 1.0, 1.0].map(|x| x + year);
            let built = Covariate::numeric("built", Per::Interval, values);
            fit(
                PowerLaw,
                &data,
                &Options::default().scale(scale).covariate(built),
            )
            .unwrap()
        });
        assert_eq!(
            [&near, &far].map(|fit| fit.coefficients()[0].origin),
            [0.0, 2021.0]
        );
        for quantity in [Quantity::Coefficient("built"), Quantity::Parameter("alpha")] {
            let [want, got] = [&near, &far].map(|fit| fit.interval(quantity, 0.9).unwrap());
            assert_close(got.estimate, want.estimate, 1e-6);
            assert_close(got.upper.unwrap(), want.upper.unwrap(), 1e-4);
        }
    }
}
