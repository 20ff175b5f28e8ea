use nhpp_math::{Jet, Real};

fn formula<R: Real>([x, y]: [R; 2]) -> R {
    (x * y).exp_m1() / (x.sqrt() + 2.0) - (y.exp() * 3.0 - x).ln() * x.recip().ln_1p() / 7.0
}

#[test]
fn derivatives_match_differences() {
    let (x, y, h) = (0.7, 1.3, 1e-4);
    let at = |i: f64, j: f64| formula([x + i * h, y + j * h]);
    let jet = formula(Jet::variables([x, y]));
    let pairs = [
        (jet.value, at(0.0, 0.0)),
        (jet.gradient[0], (at(1.0, 0.0) - at(-1.0, 0.0)) / (2.0 * h)),
        (jet.gradient[1], (at(0.0, 1.0) - at(0.0, -1.0)) / (2.0 * h)),
        (
            jet.hessian[0],
            (at(1.0, 0.0) - 2.0 * at(0.0, 0.0) + at(-1.0, 0.0)) / (h * h),
        ),
        (
            jet.hessian[1],
            (at(1.0, 1.0) - at(1.0, -1.0) - at(-1.0, 1.0) + at(-1.0, -1.0)) / (4.0 * h * h),
        ),
        (
            jet.hessian[2],
            (at(0.0, 1.0) - 2.0 * at(0.0, 0.0) + at(0.0, -1.0)) / (h * h),
        ),
    ];
    for (exact, approximate) in pairs {
        assert!(
            (exact - approximate).abs() < 1e-6,
            "{exact} against {approximate}"
        );
    }
}
