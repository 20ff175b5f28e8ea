use nhpp_math::scan::*;

#[test]
fn finds_every_peak_and_the_stretches_around_them() {
    let scan = Scan::new(f64::cos, &knots(-1.0, 12.0, 17), 1e-9);
    let mut places: Vec<f64> = scan.peaks().iter().map(|peak| peak.0).collect();
    places.sort_by(f64::total_cmp);
    let turn = std::f64::consts::TAU;
    assert!(places[0].abs() < 1e-7 && (places[1] - turn).abs() < 1e-7);
    assert_eq!(places[2..], [12.0]);

    let stretches = scan.above(f64::cos, 0.5);
    assert_eq!(
        (stretches.len(), stretches[0].0, stretches[2].1),
        (3, -1.0, 12.0)
    );
    assert!((stretches[1].0 - turn * 5.0 / 6.0).abs() < 1e-9);
    assert!((stretches[1].1 - turn * 7.0 / 6.0).abs() < 1e-9);
}

#[test]
fn copes_with_kinks_cliffs_and_nothing() {
    let range = knots(0.0, 1.0, 4);
    assert!(maximum(|x| -(x - 0.03_f64).abs(), &range, 1e-9) > -1e-8);
    assert!(maximum(|x| if x < 0.6 { x } else { f64::NAN }, &range, 1e-9) > 0.6 - 1e-8);
    assert_eq!(maximum(|_| f64::NAN, &range, 1e-9), f64::NEG_INFINITY);
}

#[test]
fn scale_limits_lower_the_likelihood_by_the_drop() {
    assert!((likelihood_drop(0.95) - 3.841_458_820_694_124 / 2.0).abs() < 1e-12);
    for u in scale_limits(3.0, 1.35) {
        assert!((3.0 * (u - u.exp_m1()) + 1.35).abs() < 1e-10);
    }
    assert_eq!(scale_limits(3.0, 0.0), [0.0, 0.0]);
}
