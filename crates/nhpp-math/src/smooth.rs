//! Functions in logarithms, over [`Real`], whose derivatives stay accurate at the extremes.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, TAU};

use crate::stirling::{STIRLING_FROM, stirling};
use crate::{Real, kernels, special};

/// ln(1 − e⁻ˣ), for x > 0.
#[inline]
pub fn ln_1m_exp<R: Real>(x: R) -> R {
    if x.value() > 700.0 {
        R::from(0.0)
    } else {
        (-(-x).exp_m1()).ln()
    }
}

/// ln((eˣ − 1)/x), which is 0 at 0.
#[inline]
pub fn ln_exprel<R: Real>(x: R) -> R {
    let (v, size) = (x.value(), x.value().abs());
    if size < 0.25 {
        const SERIES: [f64; 5] = [
            1.0 / 24.0,
            -1.0 / 2880.0,
            1.0 / 181_440.0,
            -1.0 / 9_676_800.0,
            1.0 / 479_001_600.0,
        ];
        let sum = |factor: fn(f64) -> f64| {
            (0..5).rev().fold(0.0, |sum, i| {
                sum * v * v + SERIES[i] * factor(2.0 * i as f64 + 2.0)
            })
        };
        return x.chain(
            v * (0.5 + v * sum(|_| 1.0)),
            0.5 + v * sum(|p| p),
            sum(|p| p * (p - 1.0)),
        );
    }
    let rest = (-size).exp();
    let (share, inverse) = (1.0 - rest, 1.0 / size);
    let slope = inverse - rest / share;
    x.chain(
        v.max(0.0) + (share * inverse).ln(),
        if v > 0.0 { 1.0 - slope } else { slope },
        inverse * inverse - rest / (share * share),
    )
}

/// ln(1 + eˣ).
#[inline]
pub fn softplus<R: Real>(x: R) -> R {
    let v = x.value();
    let small = (-v.abs()).exp();
    let share = 1.0 / (1.0 + small);
    x.chain(
        v.max(0.0) + small.ln_1p(),
        if v > 0.0 { share } else { small * share },
        small * share * share,
    )
}

/// ln(eᵃ + eᵇ).
#[inline]
pub fn ln_add<R: Real>(a: R, b: R) -> R {
    let (high, low) = if a.value() >= b.value() {
        (a, b)
    } else {
        (b, a)
    };
    if low.value() == f64::NEG_INFINITY {
        high
    } else {
        high + softplus(low - high)
    }
}

/// ln(eᵃ − eᵇ), for a ≥ b.
#[inline]
pub fn ln_sub<R: Real>(a: R, b: R) -> R {
    if b.value() == f64::NEG_INFINITY {
        a
    } else if b.value() >= a.value() {
        R::from(f64::NEG_INFINITY)
    } else {
        a + ln_1m_exp(a - b)
    }
}

/// ln Σ exp(term), and −∞ for no terms.
pub fn ln_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    if top.is_finite() {
        top + terms.map(|term| (term - top).exp()).sum::<f64>().ln()
    } else {
        top
    }
}

/// The hyperbolic sine.
#[inline]
pub fn sinh<R: Real>(x: R) -> R {
    let value = x.value().sinh();
    x.chain(value, value.hypot(1.0), value)
}

/// Steps x up into Stirling's range: (x + j, x(x + 1)…(x + j − 1)).
fn shifted<R: Real>(mut x: R) -> (R, R) {
    let mut product = R::from(1.0);
    while (0.0..STIRLING_FROM).contains(&x.value()) {
        (product, x) = (product * x, x + 1.0);
    }
    (x, product)
}

/// ln Γ(x), for x > 0.
pub fn ln_gamma<R: Real>(x: R) -> R {
    let (x, product) = shifted(x);
    (x - 0.5) * x.ln() - x + 0.5 * TAU.ln() + stirling(x) - product.ln()
}

/// ln(Γ(x + n)/Γ(x)), without the cancellation of the two when x is large.
pub fn ln_rising<R: Real>(x: R, n: f64) -> R {
    if x.value() < STIRLING_FROM || x.value() + n < STIRLING_FROM {
        return ln_gamma(x + n) - ln_gamma(x);
    }
    (x + (n - 0.5)) * (x.recip() * n).ln_1p() + (x.ln() - 1.0) * n + stirling(x + n) - stirling(x)
}

/// The logarithm of Mills' ratio, (1 − Φ(z))/φ(z), for z ≥ 0.
pub fn ln_mills<R: Real>(z: R) -> R {
    let v = z.value();
    if v < 8.0 {
        let ratio = FRAC_PI_2.sqrt() * special::erfcx(v * FRAC_1_SQRT_2);
        let excess = 1.0 / ratio - v;
        return z.chain(ratio.ln(), -excess, 1.0 - excess / ratio);
    }
    let depth = if v < 50.0 { 17 } else { 6 };
    let next = (2..=depth)
        .rev()
        .fold(0.0, |rest, j| f64::from(j) / (v + rest));
    let excess = 1.0 / (v + next);
    z.chain(-(v + excess).ln(), -excess, excess * (next - excess))
}

/// Enough terms for the two expansions below at a shape of 1e7.
const MOST_TERMS: u32 = 40_000;

/// ln(γ(k, x) x⁻ᵏ eˣ) by its series, for x below about k + 1.
pub fn ln_lower_gamma_factor<R: Real>(k: R, x: R) -> R {
    let (mut term, mut sum) = (R::from(1.0), R::from(1.0));
    for j in 1..MOST_TERMS {
        term = term * x / (k + f64::from(j));
        sum = sum + term;
        if j > 1 && (term.value() <= 1e-17 * sum.value() || term.value().is_nan()) {
            break;
        }
    }
    (sum / k).ln()
}

/// ln(Γ(k, x) x⁻ᵏ eˣ) by Legendre's continued fraction, for x above about k + 1.
pub fn ln_upper_gamma_factor<R: Real>(k: R, x: R) -> R {
    // A fixed depth, unlike a stopping test on the value, also converges the derivatives at whole k.
    let depth = 6.0
        + 110.0 / x.value().max(1.0).powf(0.8)
        + 10.0 * k.value().cbrt() * (k.value() / x.value()).min(1.0);
    let base = x - k;
    let rest = (1..=(depth as u32).min(MOST_TERMS))
        .rev()
        .map(f64::from)
        .fold(R::from(0.0), |rest, j| {
            (k - j) * j / (base + rest + (2.0 * j + 1.0))
        });
    -(base + rest + 1.0).ln()
}

/// ln ∫ exp(f) from `from` to `to`, where f is so smooth and level that six points suffice.
#[inline]
pub fn ln_narrow_integral<R: Real>(from: f64, to: f64, f: impl Fn(f64) -> R) -> R {
    const RULE: [(f64, f64); 3] = [
        (0.238_619_186_083_196_9, 0.467_913_934_572_691),
        (0.661_209_386_466_264_5, 0.360_761_573_048_138_6),
        (0.932_469_514_203_152, 0.171_324_492_379_170_36),
    ];
    let (middle, half) = (0.5 * (from + to), 0.5 * (to - from));
    let base = f(middle);
    let relative = |x: f64| (f(middle + half * x) - base).exp();
    let sum = RULE.iter().fold(R::from(0.0), |sum, &(x, weight)| {
        sum + (relative(x) + relative(-x)) * weight
    });
    base + (sum * half).ln()
}

type Reduction<T> = fn(&[f64], &[f64], f64, f64) -> T;

#[inline]
fn reduce<R: Real>(
    value: Reduction<f64>,
    all: Reduction<[f64; 6]>,
    x: &[f64],
    w: &[f64],
    slope: R,
    offset: R,
) -> R {
    if R::DIFFERENTIATES {
        offset.chain_two(slope, all(x, w, slope.value(), offset.value()))
    } else {
        R::from(value(x, w, slope.value(), offset.value()))
    }
}

/// Σ wᵢ (exp(slope · xᵢ + offset) − 1), on the vector kernels.
pub fn sum_exp_m1<R: Real>(x: &[f64], w: &[f64], slope: R, offset: R) -> R {
    reduce(
        kernels::sum_exp_m1_value,
        kernels::sum_exp_m1,
        x,
        w,
        slope,
        offset,
    )
}

/// Σ wᵢ ln(1 + exp(slope · xᵢ + offset)), on the vector kernels.
pub fn sum_softplus<R: Real>(x: &[f64], w: &[f64], slope: R, offset: R) -> R {
    reduce(
        kernels::sum_softplus_value,
        kernels::sum_softplus,
        x,
        w,
        slope,
        offset,
    )
}
