//! Release planning.

use nhpp_assess::bayes::{Posterior, Prior};
use nhpp_assess::models::{GoelOkumoto, Rayleigh};
use nhpp_assess::{Combined, Costs, Error};

use crate::combined::weekly;

#[test]
fn goel_okumoto_with_a_known_shape_has_a_closed_form() -> Result<(), Error> {
    let (beta, testing, fix, field) = (0.2_f64, 100.0, 50.0, 900.0);
    let prior = Prior::default().fix("beta", beta);
    let posterior = Posterior::new(GoelOkumoto, &weekly([20, 15, 14, 11]), prior)?;
    let alpha = 60.0 / (1.0 - (-4.0 * beta).exp());
    for period in [3.0, 50.0, f64::INFINITY] {
        // The cost stops falling where one more unit of testing saves what it costs.
        let saving = field * (1.0 - (-beta * period).exp()) - fix;
        let time = (alpha * beta * saving / testing).ln() / beta;
        let found = alpha * ((-4.0 * beta).exp() - (-time * beta).exp());
        let escaped = alpha * (-time * beta).exp() * (1.0 - (-beta * period).exp());

        let best = Costs::new(testing, fix, field, period)?.best_release(&posterior)?;
        assert!(
            (best.time / time - 1.0).abs() < 1e-5,
            "{best:?}, not {time}"
        );
        let cost = testing * (time - 4.0) + fix * found + field * escaped;
        assert!((best.cost / cost - 1.0).abs() < 1e-9);
    }
    Ok(())
}

#[test]
fn the_search_crosses_a_rise_in_cost() -> Result<(), Error> {
    let prior = Prior::default().fix("beta", 20.0);
    let posterior = Posterior::new(Rayleigh, &weekly([1, 2, 4, 5]), prior)?;
    let costs = Costs::new(1.0, 1.0, 100.0, 5.0)?;
    let cost = |time: f64| costs.release_at(&posterior, time).unwrap().cost;
    assert!(cost(10.0) > cost(4.0));

    let best = costs.best_release(&posterior)?;
    assert!(best.time > 40.0);
    assert!((4..400).all(|time| cost(f64::from(time)) >= best.cost));
    Ok(())
}

#[test]
fn cheap_field_failures_mean_release_now() -> Result<(), Error> {
    let forecast = Combined::new(&weekly([41, 35, 27, 25, 16, 14]))?;
    for field_failure in [0.0, 5.0] {
        let best = Costs::new(10.0, 5.0, field_failure, 20.0)?.best_release(&forecast)?;
        assert_eq!((best.time, best.failures_in_test), (6.0, 0.0));
    }
    Ok(())
}

#[test]
fn endless_failures_and_bad_costs_are_refused() -> Result<(), Error> {
    let forecast = Combined::new(&weekly([10; 8]))?;
    let forever = Costs::new(1.0, 1.0, 9.0, f64::INFINITY)?;
    assert!(matches!(
        forever.best_release(&forecast),
        Err(Error::InfiniteCost { .. })
    ));
    for (error, named) in [
        (Costs::new(0.0, 1.0, 1.0, 1.0).err(), "testing is 0"),
        (Costs::new(1.0, -1.0, 1.0, 1.0).err(), "test is -1"),
        (Costs::new(1.0, 1.0, f64::NAN, 1.0).err(), "field is NaN"),
        (Costs::new(1.0, 1.0, 1.0, 0.0).err(), "period is 0"),
        (
            forever.release_at(&forecast, 7.0).err(),
            "release time is 7",
        ),
    ] {
        assert!(error.unwrap().to_string().contains(named), "{named}");
    }
    Ok(())
}
