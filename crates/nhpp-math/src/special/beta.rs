//! A faster incomplete beta function for the shapes that posterior sums ask for most.

use std::f64::consts::TAU;

use super::ln_gamma;
use crate::stirling::{STIRLING_FROM, stirling};

/// Past this smaller shape, the continued fraction is slower than an asymptotic expansion.
const MAX_SMALLER_SHAPE: f64 = 3000.0;
const MAX_LARGER_SHAPE: f64 = 1e12;
/// Within the shapes above, the fraction needs about half as many terms.
const MAX_TERMS: u32 = 300;

/// Iₓ(a, b), or `None` where this method is not the one to use.
pub fn at_moderate_shapes(a: f64, b: f64, x: f64) -> Option<f64> {
    let shapes = 1.0..=MAX_LARGER_SHAPE;
    let moderate = shapes.contains(&a) && shapes.contains(&b) && a.min(b) <= MAX_SMALLER_SHAPE;
    if !(moderate && (f64::MIN_POSITIVE..1.0).contains(&x)) {
        return None;
    }
    let y = 1.0 - x;
    let lambda = a * y - b * x;
    let factor = power_over_beta(a, b, x, y, lambda);
    Some(if lambda >= 0.0 {
        factor * fraction(a, b, x, y, lambda)?
    } else {
        1.0 - factor * fraction(b, a, y, x, -lambda)?
    })
}

/// xᵃyᵇ/B(a, b), with the large terms of Stirling's formula cancelled beforehand.
fn power_over_beta(a: f64, b: f64, x: f64, y: f64, lambda: f64) -> f64 {
    let total = a + b;
    // ln(v/mean), where v/mean is also 1 + excess/shape.
    let ln_ratio = |shape: f64, v: f64, excess: f64| {
        if excess > -0.5 * shape {
            (excess / shape).ln_1p()
        } else {
            (v * total / shape).ln()
        }
    };
    let exponent = a * ln_ratio(a, x, -lambda) + b * ln_ratio(b, y, lambda);
    let correction = stirling_error(total) - stirling_error(a) - stirling_error(b);
    (a * b / (TAU * total)).sqrt() * (exponent + correction).exp()
}

/// ln Γ(x) − ln(√(2π/x)·(x/e)ˣ).
fn stirling_error(x: f64) -> f64 {
    if x < STIRLING_FROM {
        ln_gamma(x) - (x - 0.5) * x.ln() + x - 0.5 * TAU.ln()
    } else {
        stirling(x)
    }
}

/// Iₓ(a, b) over [`power_over_beta`], for x below the mean (λ = ay − bx ≥ 0).
///
/// This is the even part of the continued fraction DLMF 8.17.22, written in λ so that nothing
/// cancels. The convergents are run forwards, which keeps division off the critical path.
fn fraction(a: f64, b: f64, x: f64, y: f64, lambda: f64) -> Option<f64> {
    const RESCALE: f64 = 1.0 / (1u128 << 127) as f64;
    let mut inverse = (a + 1.0).recip();
    let (mut top, mut old_top) = (1.0, 0.0);
    let (mut bottom, mut old_bottom) = (a * (lambda + 1.0) * inverse, 1.0);
    // The last step between convergents, times `bottom * old_bottom`.
    let mut step = 1.0;
    for m in (1..MAX_TERMS).map(f64::from) {
        let shared = m * (b - m) * x * inverse;
        let numerator = (a + m - 1.0) * (a + b + m - 1.0) * x * inverse * shared;
        inverse = (a + 2.0 * m + 1.0).recip();
        let denominator = m + shared + (a + m) * (lambda + 1.0 + m * (1.0 + y)) * inverse;
        (top, old_top) = (denominator * top + numerator * old_top, top);
        (bottom, old_bottom) = (denominator * bottom + numerator * old_bottom, bottom);
        step *= numerator;
        if step.abs() <= 2.0 * f64::EPSILON * top * old_bottom {
            return Some(top / bottom);
        }
        if bottom > RESCALE.recip() {
            [top, old_top, bottom, old_bottom] =
                [top, old_top, bottom, old_bottom].map(|v| v * RESCALE);
            step *= RESCALE * RESCALE;
        }
    }
    None
}
