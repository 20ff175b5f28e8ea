use nhpp_renewal::models::{self, Failures};
use nhpp_renewal::{Fit, Model, Process, Quantity, Status, Stream, fit};
use nhpp_sim::replicate;

use crate::studies;
use crate::{assert_close, fleet, process, truths};

/// The log-likelihood from the conditional intensity, which the fit does not use.
fn plain(model: Model, values: &[f64], data: &Failures) -> f64 {
    let process = Process::new(model, model.parameters().iter().zip(values.iter().copied()));
    process.map_or(f64::NEG_INFINITY, |p| p.log_likelihood(data).unwrap())
}

fn estimates(fit: &Fit) -> Vec<f64> {
    fit.process().parameters().map(|(_, value)| value).collect()
}

/// A random search from `start` with shrinking steps, which leaves the parameter `held` alone.
fn search(model: Model, data: &Failures, start: &[f64], held: Option<usize>) -> f64 {
    let rng = &mut Stream::new(5, 0);
    let (mut at, mut best) = (start.to_vec(), plain(model, start, data));
    for round in 0..4000 {
        let size = 0.5 * 0.998_f64.powi(round);
        let mut trial = at.clone();
        for (index, value) in trial.iter_mut().enumerate() {
            if Some(index) != held {
                *value += size * (value.abs() + 0.01) * (2.0 * rng.uniform() - 1.0);
            }
        }
        let value = plain(model, &trial, data);
        if value > best {
            (at, best) = (trial, value);
        }
    }
    best
}

#[test]
fn likelihoods_are_the_textbook_densities() {
    let data = Failures::from_gaps([2.0, 3.0])
        .unwrap()
        .ended_at(9.0)
        .unwrap();
    let geometric = 0.5_f64.ln() - 1.0 + 0.4_f64.ln() - 1.2 - 0.32 * 4.0;
    assert_close(
        plain(Model::Geometric, &[0.5, 0.8], &data),
        geometric,
        1e-14,
    );

    let survives = |psi: f64, x: f64| (psi / (psi + x)).powi(3);
    let density = |psi: f64, x: f64| 3.0 * survives(psi, x) / (psi + x);
    let lomax = (density(3.0, 2.0) * density(9.0, 3.0) * survives(19.0, 4.0)).ln();
    let model = Model::LittlewoodVerrallQuadratic;
    assert_close(plain(model, &[3.0, 1.0, 2.0], &data), lomax, 1e-14);

    // With α = 1 and β = 2 the intensity is 2v. The ages run 0–2, 1–4, and 2.5–6.5 or 2–6.
    let failures = (4.0_f64 * 8.0).ln() - 4.0 - 15.0;
    assert_close(
        plain(Model::Kijima1, &[1.0, 2.0, 0.5], &data),
        failures - 36.0,
        1e-14,
    );
    assert_close(
        plain(Model::Kijima2, &[1.0, 2.0, 0.5], &data),
        failures - 32.0,
        1e-14,
    );
}

#[test]
fn likelihoods_are_comparable_with_the_poisson_models() {
    let data = fleet(&truths()[3].0, &[400.0, 700.0], &mut Stream::new(1, 0));
    let power_law = nhpp_mle::fit(models::PowerLaw, &data).unwrap();
    let [alpha, beta] = ["alpha", "beta"].map(|name| power_law.parameter(name).unwrap());
    for model in [Model::Kijima1, Model::Kijima2] {
        assert_close(
            plain(model, &[alpha, beta, 1.0], &data),
            power_law.log_likelihood(),
            1e-12,
        );
    }
    let constant = nhpp_mle::fit(models::Homogeneous, &data)
        .unwrap()
        .log_likelihood();
    let rate = data.count() as f64 / 1100.0;
    assert_close(
        plain(Model::Geometric, &[rate, 1.0], &data),
        constant,
        1e-12,
    );
}

#[test]
fn no_search_beats_a_fit() {
    let mut fitted = 0;
    for (index, (truth, end)) in truths().iter().enumerate() {
        for ends in [&[0.4 * end][..], &[*end], &[0.1, 0.3 * end, 0.5 * end]] {
            let data = fleet(truth, ends, &mut Stream::new(2, index as u64));
            for &model in Model::all() {
                let Ok(fit) = fit(model, &data) else { continue };
                fitted += 1;
                assert_close(
                    plain(model, &estimates(&fit), &data),
                    fit.log_likelihood(),
                    1e-11,
                );
                let far: &[&[f64]] = match model {
                    Model::Geometric => &[&[1.0, 1.0]],
                    Model::Kijima1 | Model::Kijima2 => &[&[30.0, 1.2, 0.01], &[30.0, 0.8, 0.95]],
                    _ => &[&[1.0, 5.0, 1.0]],
                };
                for start in far.iter().copied().chain([&estimates(&fit)[..]]) {
                    let found = search(model, &data, start, None);
                    assert!(found < fit.log_likelihood() + 1e-8, "{model} on {truth:?}");
                }
            }
        }
    }
    assert!(fitted > 55, "{fitted}");
}

#[test]
fn an_interval_ends_where_the_profile_has_fallen_by_half_chi_squared() {
    for (truth, end) in truths() {
        let data = fleet(
            &truth,
            &[end, 1.1 * end, 1.2 * end, 1.3 * end],
            &mut Stream::new(3, 0),
        );
        let (model, fit) = (truth.model(), fit(truth.model(), &data).unwrap());
        for (index, name) in model.parameters().iter().enumerate() {
            let interval = fit.interval(Quantity::Parameter(name), 0.9).unwrap();
            for end in [interval.lower, interval.upper] {
                let mut start = estimates(&fit);
                start[index] = end.unwrap();
                let drop = fit.log_likelihood() - search(model, &data, &start, Some(index));
                assert!((drop - 1.352_771_7).abs() < 1e-4, "{model} {name}: {drop}");
            }
        }
    }
}

#[test]
fn in_a_long_log_standard_errors_agree_with_intervals_and_the_truth() {
    for (truth, end) in truths() {
        let data = fleet(&truth, &[end; 150], &mut Stream::new(4, 0));
        let fit = fit(truth.model(), &data).unwrap();
        let parameters = truth
            .parameters()
            .map(|(name, value)| (Quantity::Parameter(name), Some(value)));
        for (quantity, value) in parameters.chain([(Quantity::Mtbf, None)]) {
            let error = fit.standard_error(quantity).unwrap().unwrap();
            let interval = fit.interval(quantity, 0.682_689_5).unwrap();
            assert_close(
                interval.upper.unwrap() - interval.lower.unwrap(),
                2.0 * error,
                0.01,
            );
            let estimate = fit.estimate(quantity).unwrap();
            assert!(
                (estimate - value.unwrap_or(estimate)).abs() < 3.5 * error,
                "{quantity:?}"
            );
        }
    }
}

#[test]
fn the_unit_of_time_changes_nothing() {
    for (truth, _) in truths() {
        let data = truth.first(60, &mut Stream::new(6, 1)).unwrap();
        let mtbf = |unit: f64| {
            let times = data.systems()[0].times().iter().map(|time| time * unit);
            let fit = fit(truth.model(), &Failures::from_times(times).unwrap()).unwrap();
            fit.interval(Quantity::Mtbf, 0.9).unwrap().lower.unwrap() / unit
        };
        for unit in [1e-100, 1e100] {
            assert_close(mtbf(unit), mtbf(1.0), 1e-5);
        }
    }
}

#[test]
fn a_maximum_on_a_bound_is_exactly_there() {
    // About half of the logs of a power law peak at q = 1.
    let (truth, mut at_one) = (process(Model::Kijima1, &[1.0, 0.5, 1.0]), 0);
    for index in 0..20 {
        let data = truth.first(20, &mut Stream::new(10, index)).unwrap();
        let kijima = fit(Model::Kijima1, &data).unwrap();
        if kijima.parameter("q").unwrap() > 0.9999 {
            at_one += 1;
            assert_eq!(
                (kijima.status(), kijima.parameter("q")),
                (Status::AtBound, Ok(1.0))
            );
            let power_law = nhpp_mle::fit(models::PowerLaw, &data).unwrap();
            assert_close(kijima.aicc().unwrap() - kijima.aic(), 24.0 / 16.0, 1e-12);
            assert_close(kijima.bic(), power_law.bic() + 20_f64.ln(), 1e-12);
            assert_eq!(kijima.standard_error(Quantity::Parameter("q")), Ok(None));
        }
    }
    assert!(at_one > 5, "{at_one}");

    let shrinking = (0..20).map(|i| 100.0 * 0.8_f64.powi(i));
    let data = Failures::from_gaps(shrinking).unwrap();
    let lomax = fit(Model::LittlewoodVerrall, &data).unwrap();
    assert_eq!(
        (lomax.status(), lomax.parameter("beta1")),
        (Status::AtBound, Ok(0.0))
    );
}

#[test]
fn a_few_ties_leave_the_finite_peak() {
    let truth = process(Model::LittlewoodVerrall, &[3.0, 100.0, 5.0]);
    let exact = truth.first(150, &mut Stream::new(7, 0)).unwrap();
    let rounded = exact.systems()[0]
        .times()
        .iter()
        .map(|time| (time / 5.0).ceil() * 5.0);
    let rounded = Failures::from_times(rounded).unwrap();
    let [exact, rounded] = [exact, rounded].map(|data| fit(truth.model(), &data).unwrap());
    assert!(rounded.is_local() && !exact.is_local());
    assert_close(estimates(&rounded)[0], estimates(&exact)[0], 0.05);
}

/// Prints the coverage that the docs quote, with `--nocapture`.
#[test]
fn intervals_hold_about_as_often_as_they_say() {
    let (logs, band) = (studies::size(300), studies::band(0.83..=0.97, 300));
    for (truth, end) in truths() {
        let held = replicate(8, logs, |_, rng| {
            let fit = fit(truth.model(), &truth.until(end, rng).unwrap()).ok()?;
            let holds = |(name, value): (&str, f64)| {
                let interval = fit.interval(Quantity::Parameter(name), 0.9).unwrap();
                interval.lower.is_none_or(|x| x <= value)
                    && interval.upper.is_none_or(|x| x >= value)
            };
            Some(truth.parameters().map(holds).collect::<Vec<_>>())
        });
        let held: Vec<_> = held.unwrap().into_iter().flatten().collect();
        for (index, name) in truth.model().parameters().iter().enumerate() {
            // The logs without an estimate lie in one tail, so they are counted both ways.
            let count = held.iter().filter(|row| row[index]).count() as f64;
            let (of_fitted, of_all) = (count / held.len() as f64, count / logs as f64);
            println!("{} {name}: {of_fitted:.3} of {}", truth.model(), held.len());
            assert!(
                of_fitted > *band.start() && of_all < *band.end(),
                "{} {name}",
                truth.model()
            );
        }
    }
}

#[test]
fn a_process_and_a_fit_come_back_from_json() {
    for (truth, end) in truths() {
        let text = serde_json::to_string(&truth).unwrap();
        assert_eq!(serde_json::from_str::<Process>(&text).unwrap(), truth);
        assert!(serde_json::from_str::<Fit>(&text).is_err());
        let later = text.replace("\"version\":1", "\"version\":2");
        assert!(serde_json::from_str::<Process>(&later).is_err());
        if let Ok(fit) = fit(
            truth.model(),
            &truth.until(end, &mut Stream::new(1, 0)).unwrap(),
        ) {
            let again: Fit = serde_json::from_str(&serde_json::to_string(&fit).unwrap()).unwrap();
            assert_eq!(again.process(), fit.process());
        }
    }
}
