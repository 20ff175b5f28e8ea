//! The harder posteriors, each by a second route.

use nhpp_bayes::models::{Failures, JelinskiMoranda, Model, Process};
use nhpp_bayes::{Posterior, Prior};
use statrs::distribution::{Binomial, DiscreteCDF};

use crate::{close, counts, limit, xie};

fn posterior(model: &str, data: &Failures, prior: Prior) -> Posterior {
    Posterior::new(Model::named(model).unwrap(), data, prior).unwrap()
}

#[test]
fn a_model_held_at_a_special_case_gives_that_models_answers() {
    let fleet = Failures::fleet([
        ("a", xie()),
        ("b", xie().since(100.0).unwrap().through(300.0).unwrap()),
    ])
    .unwrap();
    for (model, name, value, simpler, tolerance) in [
        ("gamma", "shape", 1.0, "goel-okumoto", 1e-7),
        ("gamma", "shape", 2.0, "delayed-s-shaped", 1e-7),
        ("weibull", "shape", 2.0, "rayleigh", 1e-3),
        ("hossain-dahiya", "c", 0.0, "goel-okumoto", 5e-3),
    ] {
        let [held, plain] = [
            (model, Prior::default().fix(name, value)),
            (simpler, Prior::default()),
        ]
        .map(|(model, prior)| {
            let posterior = posterior(model, &fleet, prior);
            let total = posterior
                .parameter(posterior.model().parameters()[0].name())
                .unwrap();
            [
                posterior.reliability(30.0).unwrap(),
                limit(&posterior.intensity_at(900.0).unwrap(), 0.9),
                limit(&total, 0.1),
            ]
        });
        held.into_iter()
            .zip(plain)
            .for_each(|(got, want)| close(got, want, tolerance, model));
    }
}

/// A parameter's name, and the shape and the mean of its prior.
type GammaPrior = (&'static str, f64, f64);

/// Weighted processes on a plain grid in the logarithms of all parameters, under gamma priors.
fn brute_force(
    model: &str,
    data: &Failures,
    priors: &[GammaPrior],
    side: u32,
) -> Vec<(f64, Process)> {
    let node = |index: u32| {
        let mut ln_prior = 0.0;
        let values = (0..).zip(priors).map(|(axis, &(name, shape, mean))| {
            // Each row is offset a little, so that no question falls along the grid.
            let offset = (f64::from(index / side.pow(axis + 1) + index % side.pow(axis) * 7)
                * 0.618_034)
                .fract();
            let x = ((f64::from(index / side.pow(axis) % side) + offset) / f64::from(side) - 0.5)
                * 7.0
                / shape.sqrt();
            ln_prior += shape * (x - x.exp());
            (name, mean * x.exp())
        });
        let fixed = (model == "hossain-dahiya").then_some(("c", 0.9));
        let process = Process::new(Model::named(model).unwrap(), values.chain(fixed)).unwrap();
        (
            (process.log_likelihood(data).unwrap() + ln_prior + 70.0).exp(),
            process,
        )
    };
    (0..side.pow(priors.len() as u32)).map(node).collect()
}

#[test]
fn posteriors_over_two_coordinates_match_a_plain_grid() {
    let data = counts(&[2, 5, 4, 3, 1]);
    let three = [
        ("total", 12.0, 20.0),
        ("shape", 12.0, 1.7),
        ("scale", 12.0, 3.0),
    ];
    let cases: [(&str, &[GammaPrior], u32); 4] = [
        ("weibull", &three, 40),
        ("pareto", &three, 40),
        ("hossain-dahiya", &[("a", 8.0, 15.0), ("b", 8.0, 0.4)], 200),
        ("power-law", &[("alpha", 8.0, 0.3), ("beta", 8.0, 0.9)], 200),
    ];
    for (model, priors, side) in cases {
        let base = if model == "hossain-dahiya" {
            Prior::default().fix("c", 0.9)
        } else {
            Prior::default()
        };
        let prior = priors.iter().fold(base, |prior, &(name, shape, mean)| {
            prior.gamma(name, shape, shape / mean)
        });
        let (posterior, grid) = (
            posterior(model, &data, prior),
            brute_force(model, &data, priors, side),
        );
        let mean = |f: &dyn Fn(&Process) -> f64| {
            grid.iter()
                .map(|(weight, process)| weight * f(process))
                .sum::<f64>()
                / grid.iter().map(|node| node.0).sum::<f64>()
        };
        close(
            posterior.reliability(1.0).unwrap(),
            mean(&|p| p.reliability(5.0, 1.0).unwrap()),
            3e-3,
            model,
        );
        close(
            posterior
                .expected_count(5.0, 9.0)
                .unwrap()
                .finite()
                .unwrap(),
            mean(&|p| p.expected_count(5.0, 9.0).unwrap()),
            3e-3,
            model,
        );
        let high = limit(&posterior.intensity_at(12.0).unwrap(), 0.9);
        close(
            mean(&|p| f64::from(p.intensity(12.0).unwrap() <= high)),
            0.9,
            5e-3,
            model,
        );
        for &(name, ..) in priors {
            let high = limit(&posterior.parameter(name).unwrap(), 0.8);
            close(
                mean(&|p| f64::from(p.parameter(name).unwrap() <= high)),
                0.8,
                5e-3,
                &format!("{name} of {model}"),
            );
        }
    }
}

#[test]
fn a_binomial_forecast_is_the_sum_over_whole_numbers_of_faults() {
    let (data, rate) = (xie(), 0.002_f64);
    let posterior =
        Posterior::new(JelinskiMoranda, &data, Prior::default().fix("rate", rate)).unwrap();
    let weight = |faults: u64| {
        let process =
            Process::new(JelinskiMoranda, [("faults", faults as f64), ("rate", rate)]).unwrap();
        process.log_likelihood(&data).unwrap().exp() / faults as f64
    };
    let mean = |f: &dyn Fn(u64) -> f64| {
        (30..150).map(|n| weight(n) * f(n)).sum::<f64>() / (30..150).map(weight).sum::<f64>()
    };
    let found_within = |time: f64, faults| Binomial::new(-(-rate * time).exp_m1(), faults).unwrap();
    close(
        posterior.count_until(1038.68).unwrap().cdf(3).unwrap(),
        mean(&|n| found_within(300.0, n - 30).cdf(3)),
        1e-9,
        "same system",
    );
    close(
        posterior
            .new_system()
            .count_until(300.0)
            .unwrap()
            .cdf(16)
            .unwrap(),
        mean(&|n| found_within(300.0, n).cdf(16)),
        1e-9,
        "new system",
    );
    close(
        posterior
            .intensity_at(738.68)
            .unwrap()
            .cdf(7.5 * rate)
            .unwrap(),
        mean(&|n| f64::from(n <= 37)),
        1e-9,
        "intensity",
    );
    let first = posterior
        .new_system()
        .mtbf_at(1e-9)
        .unwrap()
        .mean()
        .finite()
        .unwrap();
    close(first, mean(&|n| 1.0 / (n as f64 * rate)), 1e-7, "MTBF");

    let known = Posterior::new(
        JelinskiMoranda,
        &data,
        Prior::default().fix("rate", rate).fix("faults", 36.0),
    )
    .unwrap();
    close(
        known.count_until(1038.68).unwrap().cdf(3).unwrap(),
        found_within(300.0, 6).cdf(3),
        1e-9,
        "known faults",
    );
    assert_eq!(limit(&known.remaining_faults(), 0.5), 6.0);
}

#[test]
fn the_unit_of_time_changes_no_forecast() {
    for model in Model::all() {
        let [plain, scaled] = [1.0, 3.6e12].map(|unit| {
            let data = Failures::from_times(
                xie().systems()[0]
                    .times()
                    .iter()
                    .step_by(2)
                    .map(|time| time * unit),
            )
            .unwrap();
            Posterior::new(model, &data, Prior::default())
                .unwrap()
                .reliability(100.0 * unit)
                .unwrap()
        });
        close(scaled, plain, 1e-4, model.name());
    }
}
