use nhpp_regression::mle::Cause;
use nhpp_regression::models::{
    CoxLewis, Failures, GoelOkumoto, Homogeneous, JelinskiMoranda, Model, PowerLaw,
};
use nhpp_regression::{
    Covariate, Error, Fault, Options, Per, Quantity, Scale, Scenario, change_at, equal_shapes,
    find_change, fit,
};
use nhpp_sim::Stream;

use crate::studies;
use crate::{fleet, poisson};

fn weekly(counts: &[u64]) -> Failures {
    Failures::from_counts((1..).map(f64::from).zip(counts.iter().copied())).unwrap()
}

fn number(name: &str, values: [f64; 6]) -> Covariate {
    Covariate::numeric(name, Per::Interval, values)
}

fn fault(model: impl Into<Model>, scale: Scale, covariates: Vec<Covariate>) -> (String, Fault) {
    let options = covariates
        .into_iter()
        .fold(Options::default().scale(scale), Options::covariate);
    match fit(model, &weekly(&[9, 0, 6, 4, 0, 3]), &options) {
        Err(Error::Covariate { name, fault, .. }) => (name, fault),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_bad_covariate_is_named_with_its_fault() {
    let (a, b) = (
        [1.0, 4.0, 2.0, 8.0, 5.0, 7.0],
        [3.0, 1.0, 4.0, 1.0, 5.0, 9.0],
    );
    let with = |x: Covariate| {
        fault(
            PowerLaw,
            Scale::Rate,
            vec![number("a", a), number("b", b), x],
        )
    };
    assert_eq!(with(number("x", [0.1; 6])), ("x".into(), Fault::Constant));
    assert_eq!(with(number("a", b)), ("a".into(), Fault::Repeated));
    let (column, missing) = with(number("x", [1.0, 2.0, f64::NAN, 0.0, 1.0, 1.0]));
    assert!(column == "x" && missing.to_string().contains("interval 3"));
    let short = with(Covariate::numeric("x", Per::Interval, [1.0, 2.0])).1;
    assert!(matches!(
        short,
        Fault::Length {
            expected: 6,
            found: 2,
            ..
        }
    ));

    let (column, twice) = with(number("x", b.map(|b| 7.0 - 0.3 * b)));
    assert!(column == "x" && matches!(twice, Fault::Collinear { with, .. } if with == ["b"]));
    let sum = with(number("x", std::array::from_fn(|i| a[i] + b[i]))).1;
    assert!(matches!(sum, Fault::Collinear { with, .. } if with == ["a", "b"]));

    let week = number("week", [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_eq!(
        fault(CoxLewis, Scale::Rate, vec![week]),
        ("week".into(), Fault::Confounded)
    );
}

#[test]
fn separation_is_found_alone_and_in_combination() {
    for scale in [Scale::Rate, Scale::Clock] {
        let team =
            Covariate::categorical("team", Per::Interval, ["a", "off", "b", "a", "off", "b"]);
        let (column, fault_of_team) = fault(Homogeneous, scale, vec![team]);
        assert_eq!(column, "team");
        assert!(matches!(fault_of_team, Fault::Separating { level: Some(l), .. } if l == "off"));
        // a − b is 0 wherever there are failures, and negative elsewhere.
        let pair = vec![
            number("a", [1.0, 1.0, 3.0, 2.0, 2.0, 5.0]),
            number("b", [1.0, 2.0, 3.0, 2.0, 4.0, 5.0]),
        ];
        assert!(matches!(
            fault(Homogeneous, scale, pair).1,
            Fault::Separating { level: None, .. }
        ));
    }
}

#[test]
fn a_curve_without_a_peak_says_where_it_tends() {
    let options = Options::default().covariate(number("x", [1.0, 0.0, 1.0, 0.0, 1.0, 0.0]));
    let data = weekly(&[2, 1, 5, 3, 9, 6]);
    let Err(Error::NoFiniteEstimate {
        tends_to, supremum, ..
    }) = fit(GoelOkumoto, &data, &options)
    else {
        panic!("the failures do not thin out");
    };
    assert_eq!(tends_to, Some(Homogeneous.into()));
    let constant = fit(Homogeneous, &data, &options).unwrap().log_likelihood();
    crate::assert_close(supremum.unwrap(), constant, 1e-9);
}

#[test]
fn questions_that_do_not_suit_the_log_are_refused() {
    let (data, x) = (
        weekly(&[9, 7, 6, 4, 5, 3]),
        number("x", [1.0, 0.0, 1.0, 0.0, 1.0, 0.0]),
    );
    let options = Options::default().covariate(x);
    let message = |error: Error| error.to_string();
    assert!(message(fit(JelinskiMoranda, &data, &options).unwrap_err()).contains("Poisson"));
    assert!(
        message(fit(PowerLaw, &data, &options.clone().frailty()).unwrap_err()).contains("has one")
    );
    let exact = Failures::from_times([1.0, 2.0, 5.0]).unwrap();
    assert!(message(fit(PowerLaw, &exact, &options).unwrap_err()).contains("not counts alone"));
    assert!(message(equal_shapes(&exact).unwrap_err()).contains("two systems"));
    assert!(message(find_change(&exact, 0.9).unwrap_err()).contains("3 failures"));
    assert!(message(change_at(&exact, 0.5, 0.9).unwrap_err()).contains("before the change"));
    assert!(message(change_at(&data, 1.0, 0.9).unwrap_err()).contains("before the change"));
    assert!(message(change_at(&data, 6.0, 0.9).unwrap_err()).contains("before the end at 6"));

    let fit = fit(PowerLaw, &data, &options).unwrap();
    let refusal = |scenario: Scenario| message(fit.forecast(&scenario, 1.0, 0.9).unwrap_err());
    assert!(refusal(Scenario::new_system(0.0)).contains("\"x\" needs a finite number"));
    assert!(refusal(Scenario::fleet().numeric("y", 1.0)).contains("which has \"x\""));
    assert!(refusal(Scenario::fleet().numeric("x", 1e9)).contains("too large"));
    assert!(refusal(Scenario::system(1)).contains("below 1"));
}

#[test]
fn tiny_logs_give_a_number_or_a_reason() {
    for index in 0..studies::cases(24) as u64 {
        let rng = &mut Stream::new(7, index);
        let system = |_| weekly(&[0.0; 3].map(|_| poisson(3.0 * rng.uniform().powi(2), rng)));
        let data = fleet((0..2).map(system));
        let x = Covariate::numeric("x", Per::Interval, (0..6).map(|_| rng.uniform()));
        let scale = [Scale::Rate, Scale::Clock][index as usize % 2];
        let options = Options::default().covariate(x).scale(scale).frailty();
        for fit in Model::all()
            .iter()
            .filter_map(|model| fit(model, &data, &options).ok())
        {
            let x = fit.interval(Quantity::Coefficient("x"), 0.9).unwrap();
            assert!(crate::covers(x, x.estimate) && x.estimate.is_finite());
            assert!((0.0..=1.0).contains(&fit.covariate_test("x").unwrap().p_value));
            let forecast = fit.forecast(&Scenario::fleet(), 1.0, 0.9).unwrap();
            assert!((0.0..=1.0).contains(&forecast.probability_of_none));
        }
        for change in [change_at(&data, 2.0, 0.9), change_at(&data, 1.5, 0.9)]
            .into_iter()
            .flatten()
        {
            assert!(!change.rate_ratio.estimate.is_nan() && change.log_likelihood.is_finite());
        }
    }
}

#[test]
fn two_intervals_leave_hossain_dahiya_undetermined_in_a_fleet_too() {
    let data = Failures::fleet([("a", weekly(&[9, 3])), ("b", weekly(&[30, 8]))]).unwrap();
    let (model, options) = (
        Model::named("hossain-dahiya").unwrap(),
        Options::default().frailty(),
    );
    assert!(matches!(
        fit(&model, &data, &options),
        Err(Error::NoFiniteEstimate {
            cause: Cause::Undetermined,
            ..
        })
    ));
    assert!(fit(&model, &data, &options.fix("c", 0.5)).is_ok());
}
