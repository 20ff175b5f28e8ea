use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

use nhpp_math::smooth::*;
use nhpp_math::{Jet, special};

#[track_caller]
fn close(got: f64, want: f64, tolerance: f64) {
    assert!(
        (got - want).abs() <= tolerance * want.abs().max(1.0),
        "{got} against {want}"
    );
}

/// Each derivative against a central difference of the order below it.
#[track_caller]
fn differentiates(f: impl Fn(Jet) -> Jet, points: &[f64]) {
    let at = |x: f64| f(Jet::variables([x, 0.0])[0]);
    for &x in points {
        let h = 1e-5 * x.abs().max(0.1);
        close(
            at(x).gradient[0],
            (at(x + h).value - at(x - h).value) / (2.0 * h),
            1e-7,
        );
        close(
            at(x).hessian[0],
            (at(x + h).gradient[0] - at(x - h).gradient[0]) / (2.0 * h),
            1e-7,
        );
    }
}

#[test]
fn derivatives_hold_across_every_branch() {
    differentiates(ln_exprel, &[-30.0, -0.25, -0.1, 0.0, 0.25, 3.0]);
    differentiates(softplus, &[-30.0, 0.0, 2.0]);
    differentiates(ln_1m_exp, &[0.1, 5.0]);
    differentiates(ln_gamma, &[0.1, 3.0, 12.0, 500.0]);
    differentiates(|x| ln_rising(x, 30.0), &[1.0, 12.0, 1e6]);
    differentiates(ln_mills, &[0.5, 8.0, 20.0, 50.0]);
    differentiates(
        |k| ln_upper_gamma_factor(k, k * 0.5 + 4.0),
        &[0.3, 1.0, 2.0, 5.0],
    );
    differentiates(|k| ln_lower_gamma_factor(k, k * 0.5), &[0.3, 1.0, 50.0]);
    differentiates(
        |s| sum_softplus(&[0.3, -2.0], &[1.0, 2.5], s * s, s * 3.0),
        &[0.4],
    );
    differentiates(
        |s| sum_exp_m1(&[0.3, -2.0], &[1.0, 2.5], s * s, s * 3.0),
        &[0.4],
    );
}

#[test]
fn gamma_functions_match_the_tabulated_ones() {
    for k in [1e-3, 0.3, 1.0, 2.5, 7.0, 40.0, 300.0, 1e4] {
        close(ln_gamma(k), special::ln_gamma(k), 1e-14);
        close(
            ln_rising(k, 9.0),
            (0..9).map(|j| (k + f64::from(j)).ln()).sum(),
            1e-14,
        );
        let scale = |x: f64| k * x.ln() - x - special::ln_gamma(k);
        let tolerance = 1e-14 * k.max(10.0);
        for x in [0.9 * k, k + 1.0] {
            close(
                ln_lower_gamma_factor(k, x) + scale(x),
                special::gamma_p(k, x).ln(),
                tolerance,
            );
        }
        for x in [k + 1.0, 1.1 * k + 3.0, 1.2 * k + 30.0] {
            close(
                ln_upper_gamma_factor(k, x) + scale(x),
                special::gamma_q(k, x).ln(),
                tolerance,
            );
        }
    }
}

#[test]
fn series_meet_the_direct_formulas() {
    close(ln_exprel(0.249), (0.249_f64.exp_m1() / 0.249).ln(), 1e-15);
    close(
        ln_mills(8.5),
        (FRAC_PI_2.sqrt() * special::erfcx(8.5 * FRAC_1_SQRT_2)).ln(),
        1e-14,
    );
    close(
        ln_narrow_integral(1.0, 2.0, |x| 1.5 * x),
        ((3f64.exp() - 1.5f64.exp()) / 1.5).ln(),
        1e-13,
    );
}
