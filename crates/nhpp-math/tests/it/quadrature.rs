use nhpp_math::smooth::ln_add;

use nhpp_math::quadrature::*;
use nhpp_math::special::{gamma_p, ln_gamma, normal_cdf};

fn quadrature(f: impl Fn(f64) -> f64, guesses: &[f64]) -> Quadrature<f64> {
    let modes: Vec<Mode> = guesses
        .iter()
        .filter_map(|&x| find_mode(&f, x, 1.0, (-300.0, 300.0)))
        .collect();
    Quadrature::new(|x| (f(x), x), &modes, (-300.0, 300.0), 1e-10)
}

#[test]
fn integrates_the_logarithm_of_a_gamma_variable() {
    for shape in [0.2, 3.0, 1e4] {
        let f = |u: f64| shape * u - u.exp();
        let quadrature = quadrature(f, &[-20.0]);
        assert!(
            (quadrature.ln_total - ln_gamma(shape)).abs() < 1e-9,
            "shape {shape}"
        );
        assert!((quadrature.below(shape.ln(), f) - gamma_p(shape, shape)).abs() < 1e-9);
        assert!((gamma_p(shape, quadrature.quantile(0.3).exp()) - 0.3).abs() < 1e-5);
    }
}

#[test]
fn integrates_two_distant_modes() {
    let quadrature = quadrature(
        |x| ln_add(-0.5 * x * x, -50.0 * (x - 40.0).powi(2)),
        &[1.0, 39.0],
    );
    assert!((quadrature.ln_total.exp() - 1.1 * std::f64::consts::TAU.sqrt()).abs() < 1e-9);
}

#[test]
fn refines_for_a_sharp_kernel_wherever_it_turns() {
    let f = |x: f64| -0.5 * x * x;
    let quadrature = quadrature(f, &[0.0]);
    for turn in [0.003, 0.4, 1.76, -2.5] {
        let mean = quadrature.mean(|x| normal_cdf((turn - x) / 1e-3), |x| (f(x), x), 1e-10);
        assert!(
            (mean - normal_cdf(turn / (1.0 + 1e-6_f64).sqrt())).abs() < 1e-8,
            "turn {turn}"
        );
    }
}
