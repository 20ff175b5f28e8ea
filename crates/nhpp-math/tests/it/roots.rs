use nhpp_math::roots::*;

#[test]
fn finds_smooth_roots_and_jumps() {
    let find = |f: fn(f64) -> f64| crossing(f, 0.0, 0.1, (-700.0, 700.0), 1e-12).extended();
    assert!((find(|x| x.exp() - 1e9) - 1e9_f64.ln()).abs() < 1e-11);
    assert!((find(|x| x.powi(3) + 8.0) + 2.0).abs() < 1e-11);
    assert!((find(|x| if x < 3.3 { f64::NEG_INFINITY } else { 1.0 }) - 3.3).abs() < 1e-11);
}

#[test]
fn says_on_which_side_a_missing_root_lies() {
    assert_eq!(
        crossing(|_| 1.0, 0.0, 1.0, (-5.0, 5.0), 1e-9),
        Crossing::Below
    );
    assert_eq!(
        crossing(|_| f64::NAN, 0.0, 1.0, (-5.0, 5.0), 1e-9),
        Crossing::Above
    );
}
