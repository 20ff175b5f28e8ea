//! Estimates against closed forms and an independent computation with scipy.

use nhpp_mle::models::{
    BinomialRayleigh, Curve, DelayedSShaped, Failures, Gamma, GoelOkumoto, HossainDahiya,
    JelinskiMoranda, Model, MusaOkumoto, Parameter, PowerLaw, Real, Weibull,
};
use nhpp_mle::{Fit, Options, Quantity, Status, fit, fit_with};

use crate::{close, counts, xie};

#[track_caller]
fn expect(model: impl Into<Model>, data: &Failures, [first, second, log_likelihood]: [f64; 3]) {
    let fit = fit(model, data).unwrap();
    let values: Vec<f64> = fit.parameters().map(|(_, value)| value).collect();
    close(values[0], first, 1e-6, "first parameter");
    close(values[1], second, 1e-6, "second parameter");
    close(
        fit.log_likelihood(),
        log_likelihood,
        1e-10,
        "log-likelihood",
    );
    close(
        fit.process().log_likelihood(data).unwrap(),
        log_likelihood,
        1e-10,
        "the process's own",
    );
}

#[test]
fn times_counts_and_fleets_give_the_independent_values() {
    expect(
        GoelOkumoto,
        &xie(),
        [33.408_459_606, 0.003_090_037_213, -120.342_914_859_87],
    );
    expect(
        MusaOkumoto,
        &xie(),
        [15.267_241_195, 0.008_305_155_586, -120.371_364_026_58],
    );
    expect(
        DelayedSShaped,
        &counts(&[9, 6, 4, 3, 1, 1]),
        [24.336_289_124, 1.044_132_054_9, -9.992_632_308_11],
    );
    let system = |times: &[f64], end| {
        Failures::from_times(times.to_vec())
            .unwrap()
            .ended_at(end)
            .unwrap()
    };
    let members = [
        system(&[3.0, 8.0, 15.0], 20.0),
        system(&[40.0], 200.0),
        Failures::none_until(150.0).unwrap(),
    ];
    let fleet = Failures::fleet(["A", "B", "C"].into_iter().zip(members)).unwrap();
    expect(
        PowerLaw,
        &fleet,
        [51.300_724_795, 0.416_112_421_127, -19.652_024_819_94],
    );
}

#[test]
fn the_higher_of_two_peaks_is_found() {
    let data = Failures::from_times([0.001, 0.01, 55.0, 70.0, 80.0, 90.0, 95.0])
        .unwrap()
        .ended_at(100.0)
        .unwrap();
    expect(
        MusaOkumoto,
        &data,
        [0.611_222_095_566, 941.321_512_552, -21.449_551_727_96],
    );
}

#[test]
fn the_power_law_has_its_closed_form() {
    let data = xie().ended_at(800.0).unwrap();
    let beta = 30.0
        / data.systems()[0]
            .times()
            .iter()
            .map(|t| (800.0 / t).ln())
            .sum::<f64>();
    let fit = fit(PowerLaw, &data).unwrap();
    close(fit.parameter("beta").unwrap(), beta, 1e-9, "beta");
    close(
        fit.parameter("lambda").unwrap(),
        30.0 / 800_f64.powf(beta),
        1e-8,
        "lambda",
    );
    close(
        fit.estimate(Quantity::Mtbf).unwrap(),
        800.0 / (30.0 * beta),
        1e-9,
        "MTBF",
    );
    close(
        fit.standard_error(Quantity::Parameter("beta"))
            .unwrap()
            .unwrap(),
        beta / 30_f64.sqrt(),
        1e-4,
        "error",
    );
}

/// Goel–Okumoto's curve, as a user would write it.
struct Own {
    rate: &'static str,
}

impl Curve for Own {
    fn name(&self) -> &str {
        "goel-okumoto"
    }
    fn shape_parameters(&self) -> Vec<Parameter> {
        vec![Parameter::rate(self.rate)]
    }
    fn ln_cumulative<R: Real>(&self, t: f64, shape: &[R]) -> R {
        (-(shape[0] * -t).exp_m1()).ln()
    }
    fn ln_rate<R: Real>(&self, t: f64, shape: &[R]) -> R {
        shape[0].ln() - shape[0] * t
    }
    fn ln_total<R: Real>(&self, _: &[R]) -> Option<R> {
        Some(R::from(0.0))
    }
}

#[test]
fn a_curve_of_ones_own_is_not_confused_by_its_names() {
    let stored = serde_json::to_string(&fit(Own { rate: "beta" }, &xie()).unwrap()).unwrap();
    let opened = serde_json::from_str::<Fit>(&stored).unwrap_err();
    assert!(opened.to_string().contains("a curve of your own"));
    let clash = fit(Own { rate: "alpha" }, &xie()).unwrap_err();
    assert!(clash.to_string().contains("two parameters called alpha"));
}

#[test]
fn special_cases_of_other_models_agree_with_goel_okumoto() {
    let fixing = |model: Model, name, value| {
        fit_with(model, &xie(), &Options::default().fix(name, value)).unwrap()
    };
    let summary = |fit: &Fit| {
        let remaining = fit.interval(Quantity::RemainingFaults, 0.9).unwrap();
        [
            fit.parameters().next().unwrap().1,
            fit.aic(),
            remaining.lower.unwrap(),
            remaining.upper.unwrap(),
        ]
    };
    let wanted = summary(&fit(GoelOkumoto, &xie()).unwrap());
    let others = [
        fixing(Gamma.into(), "shape", 1.0),
        fixing(Weibull.into(), "shape", 1.0),
        fixing(HossainDahiya.into(), "c", 0.0),
    ];
    for other in others
        .into_iter()
        .chain([fit(Own { rate: "beta" }, &xie()).unwrap()])
    {
        summary(&other)
            .into_iter()
            .zip(wanted)
            .for_each(|(got, want)| close(got, want, 1e-6, other.model().name()));
    }
}

#[test]
fn binomial_estimates_solve_their_equations_or_sit_on_the_bound() {
    let data = xie();
    let fit = fit(JelinskiMoranda, &data).unwrap();
    let (faults, rate) = (
        fit.parameter("faults").unwrap(),
        fit.parameter("rate").unwrap(),
    );
    let exposure = data.systems()[0].times().iter().sum::<f64>() + (faults - 30.0) * data.end();
    close(rate, 30.0 / exposure, 1e-8, "rate");
    close(
        (0..30).map(|i| 1.0 / (faults - f64::from(i))).sum(),
        rate * data.end(),
        1e-8,
        "faults",
    );
    close(
        fit.estimate(Quantity::Intensity).unwrap(),
        (faults - 30.0) * rate,
        1e-8,
        "intensity",
    );

    let spent = nhpp_mle::fit(BinomialRayleigh, &data.ended_at(3000.0).unwrap()).unwrap();
    assert_eq!(
        (spent.status(), spent.parameter("eta0")),
        (Status::AtBound, Ok(30.0))
    );
    assert_eq!(spent.estimate(Quantity::RemainingFaults), Ok(0.0));
}

#[test]
fn the_msd_rule_picks_the_least_c_that_no_larger_one_improves_on() {
    let data = Failures::from_times([3.0, 8.0, 20.0, 31.0, 70.0, 160.0]).unwrap();
    let deviation = |c: f64| {
        let fit = fit_with(HossainDahiya, &data, &Options::default().fix("c", c)).unwrap();
        let square = |(k, time): (u32, &f64)| {
            (time - fit.process().inverse_mean(k.into()).unwrap().unwrap()).powi(2)
        };
        (1..)
            .zip(data.systems()[0].times())
            .map(square)
            .sum::<f64>()
    };
    let grid: Vec<f64> = (0..20)
        .map(|step| f64::from(step) / 20.0)
        .chain([0.99])
        .collect();
    let settled = |&c: &f64| {
        grid.iter()
            .all(|&later| later <= c || deviation(later) >= 0.99 * deviation(c))
    };
    let chosen = fit(HossainDahiya, &data).unwrap().parameter("c").unwrap();
    assert_eq!(Some(chosen), grid.iter().copied().find(settled));
    assert!(chosen > 0.0);
}

#[test]
fn a_fit_stored_by_version_one_opens() {
    let text = r#"{"version":1,"model":"power-law","fixed":[["beta",0.5]],"parameters":[["alpha",1.0],["beta",0.5],["lambda",1.0]],
        "log_likelihood":-4.0794,"data":{"version":1,"systems":[{"name":null,"times":[1.0,4.0],"counts":[],"windows":[[0.0,4.0]],"failure_ended":true}]}}"#;
    let opened: Fit = serde_json::from_str(text).unwrap();
    assert!(opened.is_fixed("beta"));
    close(opened.parameter("alpha").unwrap(), 1.0, 1e-12, "alpha");
    let again: Fit = serde_json::from_str(&serde_json::to_string(&opened).unwrap()).unwrap();
    assert_eq!(
        (again.process(), again.data()),
        (opened.process(), opened.data())
    );
}
