//! A model of your own: state its curve once, then simulate it, fit it and predict with it.
//!
//! Run it with `cargo run -p nhpp-assess --example own_curve`.

use nhpp_bayes::{Posterior, Prior};
use nhpp_mle::{Quantity, fit};
use nhpp_models::{Curve, Parameter, Process, Real};
use nhpp_sim::{Simulator, Stream};

/// m(t) = α·t/(t + half): half of the α faults are found by the time `half`.
struct Hyperbolic;

impl Curve for Hyperbolic {
    fn name(&self) -> &str {
        "hyperbolic"
    }

    fn shape_parameters(&self) -> Vec<Parameter> {
        vec![Parameter::time("half")]
    }

    fn ln_cumulative<R: Real>(&self, t: f64, shape: &[R]) -> R {
        -(shape[0] / t).ln_1p()
    }

    fn ln_rate<R: Real>(&self, t: f64, shape: &[R]) -> R {
        shape[0].ln() - (shape[0] + t).ln() * 2.0
    }

    fn ln_total<R: Real>(&self, _shape: &[R]) -> Option<R> {
        Some(R::from(0.0))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let truth = Process::new(Hyperbolic, [("alpha", 200.0), ("half", 100.0)])?;
    let log = Simulator::new(&truth).until(400.0, &mut Stream::new(1, 0))?;
    println!("{} failures in 400 hours", log.count());

    let fitted = fit(Hyperbolic, &log)?;
    for (name, estimate) in fitted.parameters() {
        let interval = fitted.interval(Quantity::Parameter(name), 0.9)?;
        let (lower, upper) = (
            interval.lower.unwrap_or(0.0),
            interval.upper.unwrap_or(f64::INFINITY),
        );
        println!(
            "{name} = {estimate:.1} (90%: {lower:.1} to {upper:.1}), truly {}",
            truth.parameter(name)?
        );
    }

    let next = Posterior::new(Hyperbolic, &log, Prior::default())?.count_until(600.0)?;
    let (fewest, most) = next.interval(0.9)?;
    println!(
        "{} more by 600 hours (90%: {fewest} to {most})",
        next.median()
    );
    Ok(())
}

/// The curve is Pareto's with shape 1, so the built-in model must give the same answers.
#[test]
fn it_agrees_with_the_built_in_model_that_contains_it() -> Result<(), Box<dyn std::error::Error>> {
    use nhpp_models::Pareto;
    let own = Process::new(Hyperbolic, [("alpha", 200.0), ("half", 100.0)])?;
    let built_in = Process::new(Pareto, [("total", 200.0), ("shape", 1.0), ("scale", 100.0)])?;
    let [log, twin] = [own, built_in]
        .map(|process| Simulator::new(&process).until(400.0, &mut Stream::new(1, 0)));
    let log = log?;
    assert_eq!(log.count(), twin?.count());

    let held = nhpp_mle::fit_with(
        Pareto,
        &log,
        &nhpp_mle::Options::default().fix("shape", 1.0),
    )?;
    assert!(
        (fit(Hyperbolic, &log)?.parameter("half")? / held.parameter("scale")? - 1.0).abs() < 1e-7
    );

    let own = Posterior::new(Hyperbolic, &log, Prior::default())?;
    let built_in = Posterior::new(Pareto, &log, Prior::default().fix("shape", 1.0))?;
    assert!((own.reliability(10.0)? - built_in.reliability(10.0)?).abs() < 1e-4);
    main()
}
