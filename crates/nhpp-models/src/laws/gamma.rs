//! The integral of t^(k − 1) exp(−βt).

use nhpp_math::Real;
use nhpp_math::smooth::{
    ln_add, ln_gamma, ln_lower_gamma_factor, ln_narrow_integral, ln_sub, ln_upper_gamma_factor,
};

use crate::engine::Age;

/// The logarithms of the least and the greatest k for which the expansions keep their accuracy.
pub const LN_SHAPES: (f64, f64) = (-14.0, 16.2);

/// Its logarithm, from `from` to `to`. NaN for a k outside `LN_SHAPES`.
pub fn ln_between<R: Real>(from: Age, to: Age, k: R, rate: R) -> R {
    if !(8e-7..1.1e7).contains(&k.value()) {
        return R::from(f64::NAN);
    }
    let (width, power) = (to.t - from.t, k.value() - 1.0);
    let relative = width / from.t;
    let variation =
        (power * relative - rate.value() * width).abs() + power.abs() * relative * relative;
    if relative <= 0.5 && variation <= 1.5 {
        return ln_narrow_integral(from.t, to.t, |t| (k - 1.0) * t.ln() - rate * t);
    }
    // Each end gives the tail that it is nearer to.
    let is_early = |age: Age| rate.value() * age.t < k.value() + 1.0;
    let tail = |age: Age| {
        let x = rate * age.t;
        if !(age.ln.is_finite() && x.value().is_finite()) {
            return R::from(f64::NEG_INFINITY);
        }
        k * age.ln - x
            + if is_early(age) {
                ln_lower_gamma_factor(k, x)
            } else {
                ln_upper_gamma_factor(k, x)
            }
    };
    match (is_early(from), is_early(to)) {
        (_, true) => ln_sub(tail(to), tail(from)),
        (false, _) => ln_sub(tail(from), tail(to)),
        (true, false) => ln_sub(ln_gamma(k) - k * rate.ln(), ln_add(tail(from), tail(to))),
    }
}
