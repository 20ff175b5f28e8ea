//! exp and ln on eight numbers at once, without branches.
//!
//! Only operations that IEEE 754 rounds exactly are used, and no fused multiply-add, so every
//! instruction set gives the same bits. Everything is inlined into the dispatched loop, since
//! only there may the compiler use the instructions that were detected.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use fearless_simd::{f64x8, prelude::*};

/// ln 2 cut to 32 bits, so that its product with a binary exponent is exact.
const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() >> 21 << 21);
/// ln 2 − `LN_2_HIGH`. The second term is ln 2 − `LN_2`.
const LN_2_LOW: f64 = (LN_2 - LN_2_HIGH) + 2.319_046_813_846_299_6e-17;
/// Adding this rounds a small number to an integer, which lands in the lowest bits of the sum.
const ROUNDER: f64 = (3u64 << 51) as f64;
const MANTISSA_BITS: u32 = 52;
const ONE: u64 = 1f64.to_bits();

/// 1/2!, 1/3!, …: enough of the series of (eʳ − 1 − r)/r² for |r| ≤ ½ ln 2.
const EXP_SERIES: [f64; 12] = {
    let mut terms = [0.0; 12];
    let (mut i, mut factorial) = (0, 1.0);
    while i < terms.len() {
        factorial *= (i + 2) as f64;
        terms[i] = 1.0 / factorial;
        i += 1;
    }
    terms
};

/// 2/3, 2/5, …: enough of the series of (2 artanh s − 2s)/s³, in s², for |s| ≤ 3 − 2√2.
const LN_SERIES: [f64; 10] = {
    let mut terms = [0.0; 10];
    let mut i = 0;
    while i < terms.len() {
        terms[i] = 2.0 / (2 * i + 3) as f64;
        i += 1;
    }
    terms
};

/// A polynomial with an even number of coefficients, lowest first. Taking them in pairs halves
/// the chain of dependent operations.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: f64x8<S>, c: &[f64; N]) -> f64x8<S> {
    let square = x * x;
    let mut sum = x * c[N - 1] + c[N - 2];
    for i in (0..N / 2 - 1).rev() {
        sum = sum * square + (x * c[2 * i + 1] + c[2 * i]);
    }
    sum
}

/// `x`, with `value` in the lanes that `mask` picks.
#[inline(always)]
fn replace<S: Simd>(x: f64x8<S>, mask: fearless_simd::mask64x8<S>, value: f64) -> f64x8<S> {
    mask.select(f64x8::splat(x.simd, value), x)
}

/// eᶻ and eᶻ − 1.
#[inline(always)]
pub(super) fn exp_both<S: Simd>(z: f64x8<S>) -> (f64x8<S>, f64x8<S>) {
    // Comparisons let a NaN through, which `min` and `max` do only on some processors.
    let z = replace(
        replace(z, z.simd_lt(-746.0), -746.0),
        z.simd_gt(710.0),
        710.0,
    );
    let rounded = z * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = (z - k * LN_2_HIGH) - k * LN_2_LOW;
    let excess = r + r * r * polynomial(r, &EXP_SERIES);

    // 2ᵏ as two factors, since it may itself be out of range when the result is not.
    let half = rounded.to_bits() >> 1;
    let first = f64x8::from_bits((half << MANTISSA_BITS) + ONE);
    let second = f64x8::from_bits(((rounded.to_bits() - half) << MANTISSA_BITS) + ONE);
    let exp = (excess + 1.0) * first * second;
    let power = first * second;
    let exp_m1 = z.simd_gt(40.0).select(exp, power * excess + (power - 1.0));
    (exp, exp_m1)
}

/// k and m with x = 2ᵏm and √½ ≤ m < √2, for a positive normal x.
#[inline(always)]
fn split<S: Simd>(x: f64x8<S>) -> (f64x8<S>, f64x8<S>) {
    let biased = (x.to_bits() + (ONE - FRAC_1_SQRT_2.to_bits())) >> MANTISSA_BITS;
    let k = f64x8::from_bits(biased + ROUNDER.to_bits()) - (ROUNDER + 1023.0);
    (
        k,
        f64x8::from_bits(x.to_bits() + ONE - (biased << MANTISSA_BITS)),
    )
}

/// k ln 2 + ln(1 + f), for √½ ≤ 1 + f ≤ √2, from ln(1 + f) = 2 artanh(f/(2 + f)).
#[inline(always)]
fn ln_reduced<S: Simd>(k: f64x8<S>, f: f64x8<S>) -> f64x8<S> {
    let s = f / (f + 2.0);
    let square = s * s;
    // 2s = f − sf, and f has no rounding error, so only small terms carry any.
    let shortfall = s * (f - square * polynomial(square, &LN_SERIES));
    k * LN_2_HIGH + (f - (shortfall - k * LN_2_LOW))
}

/// `ln` where `x` is positive and finite, and the logarithm's limit or NaN elsewhere.
#[inline(always)]
fn ln_at_edges<S: Simd>(x: f64x8<S>, ln: f64x8<S>) -> f64x8<S> {
    let ln = x.simd_lt(f64::INFINITY).select(ln, x);
    replace(
        replace(ln, x.simd_le(0.0), f64::NEG_INFINITY),
        x.simd_lt(0.0),
        f64::NAN,
    )
}

/// ln x, for a positive normal x.
#[inline(always)]
pub(super) fn ln_of_normal<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    let (k, m) = split(x);
    ln_reduced(k, m - 1.0)
}

/// ln x.
#[inline(always)]
pub(super) fn ln<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    let subnormal = x.simd_lt(f64::MIN_POSITIVE);
    let (k, m) = split(subnormal.select(x * (1u64 << 54) as f64, x));
    ln_at_edges(x, ln_reduced(subnormal.select(k - 54.0, k), m - 1.0))
}

/// ln(1 + x).
#[inline(always)]
pub(super) fn ln_1p<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    let sum = x + 1.0;
    let (k, m) = split(sum);
    // What rounding `sum` lost, scaled as m was. Past 2⁵³ it is too small to matter.
    let scale = f64x8::from_bits(m.to_bits() + ONE - sum.to_bits());
    let lost = replace((x - (sum - 1.0)) * scale, k.simd_ge(53.0), 0.0);
    ln_at_edges(sum, ln_reduced(k, (m - 1.0) + lost))
}

/// ln(1 + eᶻ) and its first two derivatives.
#[inline(always)]
pub(super) fn softplus<S: Simd>(z: f64x8<S>) -> [f64x8<S>; 3] {
    let (zero, one) = (f64x8::splat(z.simd, 0.0), f64x8::splat(z.simd, 1.0));
    let (small, _) = exp_both(-z.abs());
    let halve = small.simd_gt(std::f64::consts::SQRT_2 - 1.0);
    let ln = ln_reduced(
        halve.select(one, zero),
        halve.select((small - 1.0) * 0.5, small),
    );
    let upper = one / (small + 1.0);
    let lower = small * upper;
    let positive = z.simd_gt(0.0);
    [
        positive.select(z, zero) + ln,
        positive.select(upper, lower),
        lower * upper,
    ]
}
