//! Each model against its formula as the literature states it, and against statrs.

use nhpp_models::{
    BinomialRayleigh, Failures, GoelOkumoto, JelinskiMoranda, Model, MusaOkumoto, PowerLaw, Process,
};
use statrs::distribution::{
    Binomial, ContinuousCDF, DiscreteCDF, Gamma, LogNormal, Normal, Poisson,
};

use crate::close;
use crate::curves::process;

fn textbook_mean(process: &Process, t: f64) -> f64 {
    let values: Vec<f64> = process
        .parameters()
        .map(|(_, value)| value)
        .chain([0.0; 2])
        .collect();
    let (a, b, c) = (values[0], values[1], values[2]);
    let truncated = |f: &dyn Fn(f64) -> f64| a * (f((t - b) / c) - f(-b / c)) / (1.0 - f(-b / c));
    match process.model().name() {
        "homogeneous" => a * t,
        "goel-okumoto" | "jelinski-moranda" => a * (1.0 - (-b * t).exp()),
        "musa-okumoto" => a * (b * t).ln_1p(),
        "power-law" => (t / a).powf(b),
        "delayed-s-shaped" => a * (1.0 - (1.0 + b * t) * (-b * t).exp()),
        "rayleigh" | "binomial-rayleigh" => a * (1.0 - (-t * t / (2.0 * b * b)).exp()),
        "cox-lewis" if b == 0.0 => a.exp() * t,
        "cox-lewis" => a.exp() * (b * t).exp_m1() / b,
        "hossain-dahiya" => ((a.exp() - c) / ((a * (-b * t).exp()).exp() - c)).ln(),
        "gamma" => a * Gamma::new(b, c).unwrap().cdf(t),
        "weibull" => a * (1.0 - (-(t / c).powf(b)).exp()),
        "log-normal" => a * LogNormal::new(b, c).unwrap().cdf(t),
        "log-logistic" => a / (1.0 + (t / c).powf(-b)),
        "frechet" => a * (-(t / c).powf(-b)).exp(),
        "pareto" => a * (1.0 - (1.0 + t / c).powf(-b)),
        "truncated-normal" => truncated(&|z| Normal::standard().cdf(z)),
        "inflection-s" => truncated(&|z| 1.0 / (1.0 + (-z).exp())),
        "truncated-gumbel-max" => truncated(&|z| (-(-z).exp()).exp()),
        "truncated-gumbel-min" => truncated(&|z| 1.0 - (-z.exp()).exp()),
        other => panic!("no formula for {other}"),
    }
}

#[test]
fn every_mean_is_the_textbook_one() {
    for model in Model::all() {
        for (setting, t) in [(0.1, 4.0), (0.3, 20.0), (0.6, 5.0), (0.9, 9.0)] {
            let process = process(model, setting, 1.0);
            close(
                process.mean(t).unwrap(),
                textbook_mean(&process, t),
                1e-8,
                model.name(),
            );
        }
    }
}

#[test]
fn remaining_faults_and_reliability_follow_their_laws() {
    let poisson = Process::new(GoelOkumoto, [("alpha", 30.0), ("beta", 0.1)]).unwrap();
    let left = 30.0 * (-2.0_f64).exp();
    let remaining = poisson.remaining_faults(20.0).unwrap();
    close(
        remaining.cdf(3),
        Poisson::new(left).unwrap().cdf(3),
        1e-10,
        "Poisson",
    );
    close(remaining.probability(0), (-left).exp(), 1e-12, "none left");
    close(
        poisson.reliability(20.0, 5.0).unwrap(),
        (left * (-0.5_f64).exp_m1()).exp(),
        1e-12,
        "reliability",
    );

    let binomial = Process::new(JelinskiMoranda, [("faults", 30.0), ("rate", 0.1)]).unwrap();
    let law = Binomial::new(left / 30.0, 30).unwrap();
    close(
        binomial.remaining_faults(20.0).unwrap().cdf(3),
        law.cdf(3),
        1e-10,
        "binomial",
    );
    close(
        binomial.reliability(0.0, 1.0).unwrap(),
        (-3.0_f64).exp(),
        1e-12,
        "first failure",
    );

    let endless = Process::new(MusaOkumoto, [("alpha", 3.0), ("beta", 0.1)]).unwrap();
    assert!(endless.remaining_faults(1.0).is_err());
}

#[test]
fn the_binomial_likelihood_is_that_of_order_statistics() {
    let data = Failures::from_times([1.0, 2.0])
        .unwrap()
        .ended_at(3.0)
        .unwrap();
    let at = |faults| {
        Process::new(BinomialRayleigh, [("eta0", faults), ("eta1", 2.0)])
            .unwrap()
            .log_likelihood(&data)
            .unwrap()
    };
    let densities = (1.0_f64 / 4.0 * 2.0 / 4.0).ln() - 5.0 / 8.0;
    close(
        at(5.0),
        20_f64.ln() + densities - 3.0 * 9.0 / 8.0,
        1e-13,
        "five faults",
    );
    close(at(2.0), 2_f64.ln() + densities, 1e-13, "all found");
    assert_eq!(at(1.0), f64::NEG_INFINITY);
}

#[test]
fn parameters_are_checked_by_name_and_range() {
    let message = |parameters: &[(&str, f64)]| {
        Process::new(PowerLaw, parameters.to_vec())
            .unwrap_err()
            .to_string()
    };
    assert!(message(&[("alpha", 1.0)]).contains("beta of power-law is given 0 times"));
    assert!(message(&[("alpha", 1.0), ("beta", -2.0)]).contains("beta is -2"));
    assert!(message(&[("gamma", 1.0)]).contains("alpha, beta, lambda"));
    let disagreeing = [("alpha", 2.0), ("beta", 2.0), ("lambda", 1.0)];
    assert!(message(&disagreeing).contains("lambda is 1; it must be 0.25"));
    let crow = Process::new(PowerLaw, [("lambda", 0.25), ("beta", 2.0)]).unwrap();
    close(crow.parameter("alpha").unwrap(), 2.0, 1e-14, "alpha");
    assert!(Process::new(PowerLaw, crow.parameters()).is_ok());
}

#[test]
fn a_process_stored_by_version_one_opens() {
    let text = r#"{"version":1,"model":"goel-okumoto","parameters":[["alpha",30.0],["beta",0.1]]}"#;
    let process: Process = serde_json::from_str(text).unwrap();
    assert_eq!(
        process,
        Process::new(GoelOkumoto, [("alpha", 30.0), ("beta", 0.1)]).unwrap()
    );
    assert_eq!(serde_json::to_string(&process).unwrap(), text);
    assert!(serde_json::from_str::<Process>(&text.replace("0.1", "-0.1")).is_err());
    let later = serde_json::from_str::<Process>(r#"{"version":2,"model":{"name":"x"}}"#);
    assert!(later.unwrap_err().to_string().contains("version 2"));
}
