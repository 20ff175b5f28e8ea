//! Answers against an independent computation with scipy, and against closed forms.

use nhpp_bayes::models::{
    Failures, GoelOkumoto, Homogeneous, Model, MusaOkumoto, PowerLaw, Rayleigh,
};
use nhpp_bayes::{Forecast, Posterior, Prior, Target, Value};
use statrs::distribution::{ContinuousCDF, DiscreteCDF, Gamma, NegativeBinomial};

use crate::{close, counts, limit, xie};

fn reference(model: impl Into<Model>, data: &Failures) -> Posterior {
    Posterior::new(model, data, Prior::default()).unwrap()
}

#[test]
fn every_question_has_the_independent_answer_under_the_reference_prior() {
    let posterior = reference(GoelOkumoto, &xie());
    let second = posterior.new_system();
    for (got, want) in [
        (
            posterior.count_until(1034.15).unwrap().cdf(3).unwrap(),
            0.760_100_713_04,
        ),
        (limit(&posterior.count_until(1034.15).unwrap(), 0.9), 5.0),
        (
            limit(&posterior.failure_time(2).unwrap(), 0.3),
            851.193_695_465,
        ),
        (
            limit(&posterior.intensity_at(1034.15).unwrap(), 0.05),
            0.001_057_220_439_4,
        ),
        (
            1.0 / limit(&posterior.mtbf_at(1034.15).unwrap(), 0.1),
            0.010_955_576_568,
        ),
        (
            second.count_until(1034.15).unwrap().cdf(30).unwrap(),
            0.435_582_956_19,
        ),
        (limit(&second.failure_time(3).unwrap(), 0.9), 63.747_378_446),
        (
            limit(&second.failure_time_given(40, 60, 1034.15).unwrap(), 0.9),
            465.154_937_486,
        ),
        (
            posterior
                .time_to_target(Target::Intensity(0.0102), 0.8)
                .unwrap()
                .finite()
                .unwrap(),
            927.802_489_294,
        ),
        (
            posterior.remaining_faults().cdf(0).unwrap(),
            0.097_004_748_752,
        ),
        (
            posterior.reliability(1034.15 - 738.68).unwrap(),
            0.178_245_774_686,
        ),
        (
            limit(
                &reference(Rayleigh, &xie()).intensity_at(1034.15).unwrap(),
                0.05,
            ),
            1.023_180_513_76e-6,
        ),
        (
            limit(
                &reference(MusaOkumoto, &counts(&[9, 6, 4, 3, 1, 1]))
                    .failure_time(2)
                    .unwrap(),
                0.3,
            ),
            6.739_418_758_5,
        ),
    ] {
        close(got, want, 1e-7, "reference prior");
    }
}

#[test]
fn the_power_laws_shape_is_gamma_and_its_scale_has_no_mean() {
    let z: f64 = xie().systems()[0]
        .times()
        .iter()
        .map(|t| (738.68 / t).ln())
        .sum();
    for (prior, shape) in [(Prior::reference(), 30.0), (Prior::log_uniform(), 29.0)] {
        let posterior = Posterior::new(PowerLaw, &xie(), prior).unwrap();
        let beta = posterior.parameter("beta").unwrap();
        close(
            Gamma::new(shape, z).unwrap().cdf(limit(&beta, 0.05)),
            0.05,
            1e-7,
            "limit",
        );
        close(beta.mean().finite().unwrap(), shape / z, 1e-8, "mean");
        close(
            posterior
                .intensity_at(738.68)
                .unwrap()
                .mean()
                .finite()
                .unwrap(),
            30.0 * shape / (738.68 * z),
            1e-8,
            "intensity",
        );
        assert_eq!(
            posterior.parameter("alpha").unwrap().mean(),
            Value::Infinite
        );
        assert_eq!(posterior.failure_time(1).unwrap().mean(), Value::Infinite);
    }
}

#[test]
fn a_constant_rate_is_conjugate_for_a_fleet_tempered_or_shifted() {
    let fleet = Failures::fleet([("a", counts(&[4, 2])), ("b", counts(&[1, 3, 2]))]).unwrap();
    // The systems have 2 and 1 units to go to time 4, after 5 under watch. Side by side, that is
    // 1.5 each.
    let expect = |forecast: &Forecast, shape: f64, mean: f64| {
        let law = NegativeBinomial::new(shape, shape / (shape + mean)).unwrap();
        close(
            forecast.count_until(4.0).unwrap().cdf(6).unwrap(),
            law.cdf(6),
            1e-10,
            "count",
        );
        close(
            forecast.failure_time(7).unwrap().cdf(4.5).unwrap(),
            law.sf(6),
            1e-10,
            "time",
        );
    };
    let plain = reference(Homogeneous, &fleet);
    expect(&plain, 12.0, 7.2);
    expect(
        &Posterior::new(Homogeneous, &fleet, Prior::default().tempered(0.5)).unwrap(),
        6.0,
        7.2,
    );
    expect(
        &Posterior::new(
            Homogeneous,
            &fleet,
            Prior::default().gamma("lambda", 3.0, 1.0),
        )
        .unwrap(),
        15.0,
        7.5,
    );
    expect(
        &plain.with_rate_shift(0.5).unwrap(),
        1.0 / (1.25 * 13.0 / 12.0 - 1.0),
        7.2,
    );
    close(
        plain
            .new_system()
            .failure_time(2)
            .unwrap()
            .mean()
            .finite()
            .unwrap(),
        2.0 * 5.0 / 11.0,
        1e-6,
        "mean time",
    );
    close(
        plain.mtbf_at(9.0).unwrap().mean().finite().unwrap(),
        5.0 / 11.0,
        1e-10,
        "mean MTBF",
    );
    let middle = plain.new_system().failure_time_given(2, 4, 10.0).unwrap();
    close(
        middle.mean().finite().unwrap(),
        4.0,
        1e-6,
        "order statistic",
    );
}

#[test]
fn a_mixture_mixes_and_a_mission_target_is_met_when_it_says() {
    let (finite, endless) = (reference(GoelOkumoto, &xie()), reference(PowerLaw, &xie()));
    let mixed =
        Forecast::mixture([(3.0, finite.clone().into()), (1.0, endless.clone().into())]).unwrap();
    close(
        mixed.reliability(50.0).unwrap(),
        0.75 * finite.reliability(50.0).unwrap() + 0.25 * endless.reliability(50.0).unwrap(),
        1e-12,
        "mix",
    );
    assert!(
        mixed
            .remaining_faults()
            .quantile(0.7)
            .unwrap()
            .finite()
            .is_some()
    );
    assert_eq!(mixed.remaining_faults().quantile(0.8), Ok(Value::Infinite));
    assert!(Forecast::mixture([(1.0, finite.new_system()), (1.0, endless.into())]).is_err());

    let target = Target::Reliability {
        mission: 20.0,
        reliability: 0.95,
    };
    let time = finite
        .time_to_target(target, 0.8)
        .unwrap()
        .finite()
        .unwrap();
    let draws = finite.draws(1, 20_000).unwrap();
    let met = draws
        .iter()
        .filter(|process| process.reliability(time, 20.0).unwrap() >= 0.95)
        .count();
    // Four standard errors: a false alarm in 16,000 seeds.
    close(met as f64 / 20_000.0, 0.8, 0.0142, "share of draws");
    assert_eq!(draws[..5], finite.draws(1, 5).unwrap());
}

#[test]
fn plain_terms_give_that_median_and_mass() {
    let prior = Prior::default()
        .about("faults", 120.0, 60.0, 250.0)
        .fix("beta", 1.0);
    let total = Posterior::new(GoelOkumoto, &Failures::none_until(1e-12).unwrap(), prior)
        .unwrap()
        .parameter("alpha")
        .unwrap();
    close(limit(&total, 0.5), 120.0, 1e-8, "median");
    close(
        total.cdf(250).unwrap() - total.cdf(60).unwrap(),
        0.95,
        1e-8,
        "mass",
    );
}

#[test]
fn a_posterior_carried_forward_and_stored_has_seen_both_phases() {
    let (data, prior) = (xie(), Prior::default().gamma("beta", 2.0, 185.0));
    let early = Posterior::new(GoelOkumoto, &data.through(200.0).unwrap(), prior.clone()).unwrap();
    let late = Posterior::new(GoelOkumoto, &data.since(200.0).unwrap(), early.to_prior()).unwrap();
    let opened: Posterior = serde_json::from_str(&serde_json::to_string(&late).unwrap()).unwrap();
    let whole = Posterior::new(GoelOkumoto, &data, prior).unwrap();
    close(
        opened.reliability(100.0).unwrap(),
        whole.reliability(100.0).unwrap(),
        1e-9,
        "two phases",
    );
}

#[test]
fn a_posterior_stored_by_version_one_opens() {
    let log = r#"{"version":1,"systems":[{"name":null,"times":[],"counts":[[0.0,1.0,4]],"windows":[[0.0,1.0]],"failure_ended":false}]}"#;
    let statements = r#"[["total",{"about":{"value":9.0,"low":4.0,"high":20.0}}],["shape",{"fixed":2.0}],["rate",{"inverse-gamma":{"shape":3.0,"scale":2.0}}]]"#;
    let text = format!(
        r#"{{"version":1,"model":"gamma","prior":{{"version":1,"base":"log-uniform","statements":{statements},"power":0.5,"earlier":[{log}]}},"data":{log}}}"#
    );
    let opened: Posterior = serde_json::from_str(&text).unwrap();
    let prior = Prior::log_uniform()
        .about("total", 9.0, 4.0, 20.0)
        .fix("shape", 2.0)
        .inverse_gamma("rate", 3.0, 2.0)
        .tempered(0.5);
    assert_eq!(
        opened.prior(),
        &Posterior::new(opened.model(), &counts(&[4]), prior)
            .unwrap()
            .to_prior()
    );
    assert_eq!(serde_json::to_string(&opened).unwrap(), text);
    let gamma = r#"{"version":1,"base":"reference","statements":[["beta",{"gamma":{"shape":2.0,"rate":5.0}}]],"power":1.0,"earlier":[]}"#;
    assert_eq!(
        serde_json::from_str::<Prior>(gamma).unwrap(),
        Prior::default().gamma("beta", 2.0, 5.0)
    );
}
