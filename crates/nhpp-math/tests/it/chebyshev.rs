use nhpp_math::chebyshev::*;

#[test]
fn weighted_points_keep_sums_and_integrals() {
    let rule = Chebyshev::<16>::default();
    let values = rule.points.map(f64::exp);
    let apply = |moments: [f64; 16]| -> f64 {
        let weights = rule.weights(&moments);
        weights.iter().zip(values).map(|(w, v)| w * v).sum()
    };
    assert!((apply(polynomials(0.37)) - 0.37_f64.exp()).abs() < 1e-14);
    let integral = apply(integrals(0.9)) - apply(integrals(-0.2));
    assert!((integral - (0.9_f64.exp() - (-0.2_f64).exp())).abs() < 1e-14);
    assert!(rule.error(&values) < 1e-13);
    assert!(rule.error(&rule.points.map(f64::abs)) > 1e-3);
}
