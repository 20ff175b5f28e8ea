use crate::{assert_near, json, list, nhpp, number, piped};

const FLEET: &str = "system,time,event\nA,3,1\nA,8,1\nA,15,1\nA,100,0\nB,40,1\nB,200,0\nC,20,0\n";

#[test]
fn all_models_are_ranked_with_the_binomial_ones_apart() {
    let answer = json("fit fixtures/xie.csv");
    let fits = list(&answer["fits"]);
    assert_eq!(fits.len(), list(&json("models")["models"]).len());

    let (poisson, binomial) = fits.split_at(fits.len() - 2);
    assert!(poisson.iter().all(|fit| fit["family"] == "poisson"));
    assert!(binomial.iter().all(|fit| fit["family"] == "binomial"));
    let aic: Vec<_> = poisson
        .iter()
        .map_while(|fit| fit["aic"].as_f64())
        .collect();
    assert!(aic.len() > 10 && aic.is_sorted_by(|a, b| *a < b + 1e-6));
    assert_near(&poisson[1]["delta_aic"], aic[1] - aic[0], 1e-9);
    for fit in &poisson[aic.len()..] {
        assert_eq!(fit["status"], "no-finite-estimate");
        assert!(fit["reason"].is_string() && fit["log_likelihood"].is_number());
        assert!(fit.get("parameters").is_none());
    }
    nhpp("fit fixtures/xie.csv").says(&[
        "The best fit by AIC is frechet",
        "instantaneous MTBF",
        "90% two-sided",
        "compare them only with each other",
        "the last failure (give --end",
    ]);
}

#[test]
fn named_models_keep_their_order() {
    let answer = json(
        "fit fixtures/xie.csv --model rayleigh --model jelinski-moranda,goel-okumoto,rayleigh",
    );
    let names: Vec<_> = list(&answer["fits"])
        .iter()
        .map(|fit| &fit["model"])
        .collect();
    assert_eq!(names, ["rayleigh", "jelinski-moranda", "goel-okumoto"]);
}

#[test]
fn a_model_that_cannot_take_the_data_stops_no_other() {
    let answer = piped(FLEET, "fit - --json").json();
    assert_eq!(answer["data"]["systems"], 3);
    assert_eq!(list(&answer["refused"]).len(), 2);
    assert_eq!(answer["fits"][0]["status"], "converged");
    piped(FLEET, "fit - --model jelinski-moranda").refuses(&["jelinski-moranda"]);
}

/// At a constant rate the profile is n(ln r − r + 1) for r = λ/λ̂, and ln λ̂ has the variance 1/n.
#[test]
fn both_kinds_of_interval_agree_with_closed_forms() {
    let (n, rate, z) = (30.0_f64, 30.0 / 1000.0, 1.959_963_984_540_054);
    let line = "fit fixtures/xie.csv --end 1000 --model homogeneous --level 0.95";

    let profile = &json(line)["fits"][0];
    assert_near(
        &profile["intensity"]["standard_error"],
        rate / n.sqrt(),
        1e-9,
    );
    assert!(profile["remaining_faults"].is_null());
    for (end, opposite) in [("lower", "upper"), ("upper", "lower")] {
        let ratio = number(&profile["intensity"][end]) / rate;
        assert!((2.0 * n * (ratio - 1.0 - ratio.ln()) - z * z).abs() < 1e-4);
        assert_near(
            &profile["instantaneous_mtbf"][opposite],
            1.0 / (ratio * rate),
            1e-6,
        );
    }

    let wald = json(&format!("{line} --intervals wald"));
    assert_eq!(wald["intervals"]["method"], "wald");
    assert_near(
        &wald["fits"][0]["parameters"]["lambda"]["upper"],
        rate * (z / n.sqrt()).exp(),
        1e-9,
    );
}

#[test]
fn the_power_law_has_crows_bounds() {
    let times: String = (1..=27).map(|i| format!("{}\n", i * i)).collect();
    let answer = piped(&times, "fit - --end 800 --model power-law --json").json();
    let exact = &answer["fits"][0]["exact"];
    let mtbf = number(&exact["instantaneous_mtbf"]["estimate"]);
    assert_near(&exact["instantaneous_mtbf"]["lower"], 0.63615 * mtbf, 1e-5);
    assert_near(&exact["instantaneous_mtbf"]["upper"], 1.68179 * mtbf, 1e-5);
    assert_near(&exact["cumulative_mtbf"], 800.0 / 27.0, 1e-12);
    assert!(exact["pseudo_bayes_intensity"].is_null());
}

#[test]
fn a_failure_ended_test_has_the_pseudo_bayes_intensity() {
    let line = "fit fixtures/engine.csv --missing-first 3 --model power-law";
    let fit = &json(line)["fits"][0];
    let expected = 36.0 / 37.0 * number(&fit["intensity"]["estimate"]);
    assert_near(
        &fit["exact"]["pseudo_bayes_intensity"]["estimate"],
        expected,
        1e-6,
    );
    nhpp(line).says(&["failure-ended", "cumulative MTBF", "pseudo-Bayes"]);

    let fixed = &json(&format!("{line} --fix beta=0.5"))["fits"][0];
    assert_eq!(fixed["parameters"]["beta"]["fixed"], true);
    assert!(fixed.get("exact").is_none());
}

#[test]
fn a_best_fit_that_is_best_by_default_says_so() {
    piped("time,count\n1,20\n2,0\n3,0\n4,0\n", "fit -").says(&["Do not rely on that"]);
    assert!(
        !nhpp("fit fixtures/xie.csv")
            .answer()
            .contains("Do not rely")
    );
}

#[test]
fn a_constant_rate_leads_with_its_exact_bounds() {
    let (log, line) = (
        "time\n100\n400\n",
        "fit - --end 400 --model homogeneous --level 0.8",
    );
    let exact = &piped(log, &format!("{line} --json")).json()["fits"][0]["exact_mtbf"];
    // The 90% point of χ² on 6 degrees of freedom, and the 10% point on 4.
    assert_near(&exact["lower"], 800.0 / 10.644_641, 1e-6);
    assert_near(&exact["upper"], 800.0 / 1.063_623, 1e-6);
    piped(log, line).says(&[
        "is 200 (exact 80% two-sided interval: 75.16 to 752.1)",
        "at least 75.16 (one-sided 90% bound)",
    ]);
}
