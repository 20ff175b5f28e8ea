//! Results as JSON, and results that do not depend on the order of the systems.

use nhpp_regression::assess::{CheckOptions, check_fit};
use nhpp_regression::models::{Failures, Homogeneous, PowerLaw};
use nhpp_regression::{
    CompareOptions, Covariate, Options, Per, Regression, Scenario, change_at, compare, find_change,
    fit,
};
use nhpp_sim::Stream;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{assert_close, counted, fleet, power_law};

#[track_caller]
fn assert_round_trip<T: Serialize + DeserializeOwned + PartialEq + std::fmt::Debug>(value: T) {
    let text = serde_json::to_string(&value).unwrap();
    assert_eq!(serde_json::from_str::<T>(&text).unwrap(), value);
}

fn systems(count: u32, seed: u64) -> Vec<Failures> {
    let rng = &mut Stream::new(seed, 0);
    let system = |i| power_law(8.0, 1.0).until(50.0 + 10.0 * f64::from(i % 5), rng);
    (0..count).map(system).map(Result::unwrap).collect()
}

#[test]
fn results_come_back_from_json() {
    let [data, other] = [1, 2].map(|seed| fleet(systems(6, seed)));
    assert_round_trip(compare([&data, &other], &CompareOptions::default()).unwrap());
    let change = change_at(&data, 30.0, 0.9).unwrap();
    assert_round_trip(change.clone());
    let mut infinite = change.rate_ratio;
    infinite.estimate = f64::INFINITY;
    assert_round_trip(infinite);

    let load = Covariate::numeric("load", Per::System, [1.0, 2.0, 4.0, 3.0, 1.0, 2.0]);
    let fit = fit(
        PowerLaw,
        &data,
        &Options::default().covariate(load).frailty(),
    )
    .unwrap();
    let forecast = |fit: &Regression| fit.forecast(&Scenario::fleet(), 10.0, 0.9).unwrap();
    assert_round_trip(forecast(&fit));
    let text = serde_json::to_string(&fit).unwrap();
    assert_eq!(
        forecast(&serde_json::from_str(&text).unwrap()),
        forecast(&fit)
    );
    let later = text.replacen("\"version\":1", "\"version\":2", 1);
    assert!(serde_json::from_str::<Regression>(&later).is_err());
}

#[test]
fn no_p_value_depends_on_the_order_of_the_systems() {
    let p_values = |is_reversed: bool| {
        let [data, second, third] = [1, 2, 3].map(|seed| {
            let counts = systems(7, seed).into_iter().map(|own| counted(&own, 10.0));
            let mut named: Vec<_> = ["a", "b", "c", "d", "e", "f", "g"]
                .into_iter()
                .zip(counts)
                .collect();
            named.truncate(8 - seed as usize);
            if is_reversed {
                named.reverse();
            }
            Failures::fleet(named).unwrap()
        });
        let plain = nhpp_mle::fit(Homogeneous, &data).unwrap();
        let checks = check_fit(&plain, &CheckOptions::default().replicates(99)).unwrap();
        let groups = compare([&data, &second, &third], &CompareOptions::default());
        let tests = [
            groups.unwrap().test.unwrap().1,
            find_change(&data, 0.9).unwrap().test,
        ];
        (checks.into_iter().filter_map(|own| own.1.ok()))
            .flat_map(|check| [check.statistic, check.p_value])
            .chain(tests.map(|test| test.p_value))
            .collect::<Vec<f64>>()
    };
    let (first, second) = (p_values(false), p_values(true));
    assert_eq!(first.len(), 6);
    (first.iter().zip(second)).for_each(|(&a, b)| assert_close(a, b, 1e-9));
}
