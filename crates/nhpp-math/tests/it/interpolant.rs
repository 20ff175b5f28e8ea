use std::cell::Cell;

use nhpp_math::quadrature::*;
use nhpp_math::special::{gamma_p, ln_gamma, normal_cdf};

const RANGE: (f64, f64) = (-300.0, 300.0);

/// The integral of exp(`f`) through an interpolant, and how often that computed `f`.
fn integrate(f: impl Fn(f64) -> f64) -> (Quadrature<()>, usize) {
    let (mode, calls) = (find_mode(&f, 0.3, 1.0, RANGE).unwrap(), Cell::new(0));
    let counted = |x| {
        calls.set(calls.get() + 1);
        f(x)
    };
    let mut interpolant = Interpolant::new(counted, mode, RANGE, 1e-4, &[]);
    let rule = Quadrature::new(|x| (interpolant.at(x), ()), &[mode], RANGE, 1e-5);
    (rule, calls.get())
}

#[test]
fn a_skewed_density_needs_few_values() {
    for shape in [0.3, 2.0, 30.0, 1e4] {
        let (rule, calls) = integrate(|x| shape * x - x.exp());
        assert!((rule.ln_total - ln_gamma(shape)).abs() < 3e-5, "{shape}");
        for share in [1e-3, 0.3, 0.95] {
            let error = gamma_p(shape, rule.quantile(share).exp()) - share;
            assert!(error.abs() < 1e-4, "{shape}: {error:e} at {share}");
        }
        assert!(
            calls <= 30 && rule.nodes().count() >= 40,
            "{shape}: {calls}"
        );
    }
}

#[test]
fn a_kink_or_an_end_is_computed_and_not_smoothed_over() {
    let kinked = |x: f64| -0.5 * x * x - 3.0 * (x - 1.1).max(0.0);
    let ending = |x: f64| {
        if x < 1.7 {
            -0.5 * x * x
        } else {
            f64::NEG_INFINITY
        }
    };
    let (kinked_mass, ending_mass) = (
        normal_cdf(1.1) + (4.5_f64 + 3.3).exp() * normal_cdf(-4.1),
        normal_cdf(1.7),
    );
    for (f, mass) in [
        (&kinked as &dyn Fn(f64) -> f64, kinked_mass),
        (&ending, ending_mass),
    ] {
        let error = integrate(f).0.ln_total - (mass * std::f64::consts::TAU.sqrt()).ln();
        assert!(error.abs() < 2e-4, "{error:e}");
    }
}
