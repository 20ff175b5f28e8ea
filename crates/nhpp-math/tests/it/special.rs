use rand::{RngExt, SeedableRng, rngs::ChaCha8Rng};

use nhpp_math::special::*;

const INFINITY: f64 = f64::INFINITY;

fn assert_close(ours: f64, expected: f64, tolerance: f64, case: &str) {
    let error = (ours / expected - 1.0).abs();
    assert!(error <= tolerance, "{case}: got {ours:e}, off by {error:e}");
}

/// An error of one ulp in an exponent is an error of |ln p| ulps in the probability p.
fn tail_tolerance(p: f64) -> f64 {
    1e-13 - 2e-15 * p.ln()
}

#[test]
fn functions_and_their_inverses_match_mpmath() {
    for line in include_str!("table.txt").lines() {
        let (name, numbers) = line.split_once(' ').unwrap();
        let numbers: Vec<f64> = numbers.split(' ').map(|n| n.parse().unwrap()).collect();
        let &[ref shapes @ .., x, y] = numbers.as_slice() else {
            panic!("{line}")
        };
        let (value, inverse) = match (name, shapes) {
            ("gamma_p", &[a]) => (gamma_p(a, x), Some(gamma_p_inverse(a, y))),
            ("gamma_q", &[a]) => (gamma_q(a, x), Some(gamma_q_inverse(a, y))),
            ("beta_i", &[a, b]) => (beta_i(a, b, x), Some(beta_i_inverse(a, b, y))),
            ("normal_cdf", []) => (normal_cdf(x), Some(normal_quantile(y))),
            ("ln_gamma", []) => (ln_gamma(x), None),
            ("digamma", []) => (digamma(x), None),
            ("erfcx", []) => (erfcx(x), None),
            _ => panic!("{line}"),
        };
        assert_close(
            value,
            y,
            if inverse.is_some() {
                tail_tolerance(y)
            } else {
                1e-14
            },
            line,
        );
        // Near 1, rounding the probability has already lost the argument.
        if let Some(inverse) = inverse.filter(|_| y < 0.9) {
            assert_close(inverse, x, 1e-13, &format!("inverse of {line}"));
        }
    }
}

#[test]
fn the_fast_incomplete_beta_agrees_with_the_general_one() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..50_000 {
        let mut shapes = [8.0, 27.0]
            .map(|most| rng.random_range(0.0..most))
            .map(f64::exp);
        if rng.random() {
            shapes = shapes.map(f64::round);
        }
        shapes.rotate_left(rng.random_range(0..2));
        let [a, b] = shapes;
        let score = rng.random_range(-3.0..3.0f64).powi(3);
        let x = 1.0 / (1.0 + b / a * (score * (1.0 / a + 1.0 / b).sqrt()).exp());
        let expected = xsf::betainc(a, b, x);
        if x < 1.0 && expected > 1e-290 {
            let ours = beta_at_moderate_shapes(a, b, x).unwrap();
            // Each of the two has an error of its own.
            assert_close(
                ours,
                expected,
                4.0 * tail_tolerance(expected),
                &format!("{a} {b} {x}"),
            );
        }
    }
}

#[test]
fn the_ends_of_each_range_are_exact() {
    for a in [1e-3, 1.0, 30.5, 1e7] {
        assert_eq!([0.0, INFINITY].map(|x| gamma_p(a, x)), [0.0, 1.0]);
        assert_eq!([0.0, INFINITY].map(|x| gamma_q(a, x)), [1.0, 0.0]);
        assert_eq!([0.0, 1.0].map(|p| gamma_p_inverse(a, p)), [0.0, INFINITY]);
        assert_eq!([0.0, 1.0].map(|q| gamma_q_inverse(a, q)), [INFINITY, 0.0]);
        assert_eq!([0.0, 1.0].map(|x| beta_i(a, 4.0, x)), [0.0, 1.0]);
        assert_eq!([0.0, 1.0].map(|p| beta_i_inverse(a, 4.0, p)), [0.0, 1.0]);
    }
    assert_eq!(
        [0.0, 1.0, INFINITY].map(ln_gamma),
        [INFINITY, 0.0, INFINITY]
    );
    assert_eq!([-INFINITY, 0.0, INFINITY].map(erfcx), [INFINITY, 1.0, 0.0]);
    assert_eq!([-INFINITY, 0.0, INFINITY].map(normal_cdf), [0.0, 0.5, 1.0]);
    assert_eq!(
        [0.0, 0.5, 1.0].map(normal_quantile),
        [-INFINITY, 0.0, INFINITY]
    );
}

#[test]
fn extreme_arguments_give_a_probability_and_bad_ones_give_nan() {
    let shapes = [1e-300, 1e-8, 1.0, 7.5, 3e3, 1e12, 1e300];
    let fractions = [5e-324, 1e-300, 1e-17, 0.5, 1f64.next_down()];
    for a in shapes {
        for x in shapes.into_iter().chain(fractions) {
            assert!(
                (gamma_p(a, x) + gamma_q(a, x) - 1.0).abs() < 1e-13,
                "{a} {x}"
            );
        }
        for x in fractions {
            assert!(
                gamma_p_inverse(a, x) >= 0.0 && gamma_q_inverse(a, x) >= 0.0,
                "{a} {x}"
            );
            for b in shapes {
                assert!((0.0..=1.0).contains(&beta_i(a, b, x)), "{a} {b} {x}");
            }
        }
    }
    for bad in [f64::NAN, -1.0, -INFINITY] {
        for f in [gamma_p, gamma_q, gamma_p_inverse, gamma_q_inverse] {
            assert!(f(bad, 0.5).is_nan() && f(2.0, bad).is_nan(), "{bad}");
        }
        for f in [beta_i, beta_i_inverse] {
            assert!(
                [f(bad, 2.0, 0.5), f(2.0, bad, 0.5), f(2.0, 2.0, bad)]
                    .iter()
                    .all(|v| v.is_nan())
            );
        }
        assert!(normal_quantile(bad).is_nan());
    }
}

#[test]
fn a_legendre_rule_integrates_polynomials_up_to_its_degree() {
    assert_eq!(legendre(0), (vec![], vec![]));
    for n in [1, 2, 7, 16, 64, 200] {
        let (nodes, weights) = legendre(n);
        assert!(nodes.len() == n && nodes.is_sorted());
        for degree in 0..2 * n as i32 {
            let sum: f64 = nodes
                .iter()
                .zip(&weights)
                .map(|(x, w)| w * x.powi(degree))
                .sum();
            let exact = if degree % 2 == 0 {
                2.0 / f64::from(degree + 1)
            } else {
                0.0
            };
            assert!((sum - exact).abs() < 1e-13, "{n} points, degree {degree}");
        }
    }
}

#[test]
fn students_t_and_fishers_f_agree_with_their_closed_forms() {
    for level in [0.01_f64, 0.5, 0.9, 0.999_999] {
        let cauchy = (0.5 * std::f64::consts::PI * level).tan();
        let two = level * (2.0 / (1.0 - level * level)).sqrt();
        for (degrees, t) in [(1.0, cauchy), (2.0, two)] {
            assert!((student_critical(degrees, level) / t - 1.0).abs() < 1e-8);
            assert!((f_tail(1.0, degrees, t * t) / (1.0 - level) - 1.0).abs() < 1e-8);
        }
    }
}
