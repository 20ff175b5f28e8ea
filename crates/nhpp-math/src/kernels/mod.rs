//! exp, ln and weighted sums of them over slices, on the widest vectors that the processor has.
//!
//! The instruction set is chosen at run time and does not change a result's bits. Each function
//! is within 2 units in the last place of the standard library's, and agrees with it on NaN, the
//! infinities and subnormal numbers. Nothing allocates.
//!
//! The sums take points `x` and weights `w` of equal length (the excess of the longer is ignored).
//! With z = `slope`·x + `offset`, they return
//! `[Σw f(z), Σw f′(z), Σw f′(z)x, Σw f″(z), Σw f″(z)x, Σw f″(z)x²]`:
//! the first sum with its gradient and Hessian in the offset and the slope.

pub mod at_level;
mod lanes;
mod random;

use fearless_simd::{Level, dispatch, f64x8, prelude::*};

pub use random::fill_exponential;

/// Fixed, so that sums are taken in the same order on every processor.
const LANES: usize = 8;

/// The name of the instruction set in use, for a benchmark's record.
pub fn instruction_set() -> String {
    let level = format!("{:?}", Level::new());
    level.split('(').next().unwrap_or_default().to_uppercase()
}

/// Replaces each x by eˣ.
pub fn exp_in_place(values: &mut [f64]) {
    map::<Exp>(Level::new(), values);
}

/// Replaces each x by eˣ − 1.
pub fn exp_m1_in_place(values: &mut [f64]) {
    map::<ExpM1>(Level::new(), values);
}

/// Replaces each x by ln x.
pub fn ln_in_place(values: &mut [f64]) {
    map::<Ln>(Level::new(), values);
}

/// Replaces each x by ln(1 + x).
pub fn ln_1p_in_place(values: &mut [f64]) {
    map::<Ln1p>(Level::new(), values);
}

/// Replaces each x by `outer` · ln(1 + `inner` · x).
///
/// Where the values rise by little from the first, as a batch of a long simulation does, one logarithm and
/// a short series serve for all. That needs no division, and is within 4 units in the last place.
pub fn scaled_ln_1p_in_place(values: &mut [f64], inner: f64, outer: f64) {
    /// Up to this size, the terms of `SERIES` give ln(1 + r) to rounding.
    const REACH: f64 = 0.01;
    const SERIES: [f64; 7] = [
        -1. / 2.,
        1. / 3.,
        -1. / 4.,
        1. / 5.,
        -1. / 6.,
        1. / 7.,
        -1. / 8.,
    ];
    if let [first, .., last] = *values {
        let slope = inner / (1.0 + inner * first);
        let is_close =
            first >= 0.0 && inner * first > -1.0 && (slope * (last - first)).abs() <= REACH;
        if is_close && values.len() > 4 * LANES && is_ordered(values) {
            let mut base = [inner * first];
            ln_1p_in_place(&mut base);
            let ([a, b, c, d, e, f, g], [base]) = (SERIES, base);
            return dispatch!(Level::new(), _ => for value in values.iter_mut() {
                let r = slope * (*value - first);
                let square = r * r;
                let rest = (a + b * r) + square * ((c + d * r) + square * (e + f * r + g * square));
                *value = outer * (base + (r + square * rest));
            });
        }
    }
    scale_in_place(values, inner);
    ln_1p_in_place(values);
    scale_in_place(values, outer);
}

/// Multiplies each value by `factor`.
pub fn scale_in_place(values: &mut [f64], factor: f64) {
    dispatch!(Level::new(), _ => values.iter_mut().for_each(|value| *value *= factor));
}

/// Replaces each value by `start` plus the sum of it and those before it. The sums of values that
/// are not negative never fall.
pub fn accumulate(values: &mut [f64], mut start: f64) {
    // Only one addition in four waits for the block before.
    let (blocks, rest) = values.as_chunks_mut::<4>();
    for block in blocks {
        let [a, b, c, d] = *block;
        *block = [a, a + b, a + b + c, a + b + c + d].map(|sum| start + sum);
        start = block[3];
    }
    for value in rest {
        start += *value;
        *value = start;
    }
}

/// Whether each value is at least the one before, which a NaN never is.
pub fn is_ordered(values: &[f64]) -> bool {
    // Without branches, since values are rarely out of order.
    let pairs = values.iter().zip(values.get(1..).unwrap_or_default());
    dispatch!(Level::new(), _ => pairs.fold(true, |ordered, (a, b)| ordered & (a <= b)))
}

/// The [six sums](self) for f(z) = eᶻ − 1. A term keeps its relative accuracy for tiny z, and is
/// +∞ on overflow.
pub fn sum_exp_m1(x: &[f64], w: &[f64], slope: f64, offset: f64) -> [f64; 6] {
    let [f, d, dx, _, _, dxx] = sum::<ExpM1, 6>(Level::new(), x, w, slope, offset);
    [f, d, dx, d, dx, dxx]
}

/// The first of [`sum_exp_m1`]'s sums, to the bit.
pub fn sum_exp_m1_value(x: &[f64], w: &[f64], slope: f64, offset: f64) -> f64 {
    sum::<ExpM1, 1>(Level::new(), x, w, slope, offset)[0]
}

/// The [six sums](self) for f(z) = ln(1 + eᶻ). A term keeps its relative accuracy in both tails,
/// and does not overflow.
pub fn sum_softplus(x: &[f64], w: &[f64], slope: f64, offset: f64) -> [f64; 6] {
    sum::<Softplus, 6>(Level::new(), x, w, slope, offset)
}

/// The first of [`sum_softplus`]'s sums, to the bit.
pub fn sum_softplus_value(x: &[f64], w: &[f64], slope: f64, offset: f64) -> f64 {
    sum::<Softplus, 1>(Level::new(), x, w, slope, offset)[0]
}

/// A function of each lane. A closure could not be generic over the instruction set.
trait Function {
    fn value<S: Simd>(x: f64x8<S>) -> f64x8<S>;
}

/// A function of each lane, with its first two derivatives.
trait Smooth {
    fn derivatives<S: Simd>(z: f64x8<S>) -> [f64x8<S>; 3];
}

macro_rules! function {
    ($name:ident, $x:ident => $value:expr) => {
        struct $name;

        impl Function for $name {
            #[inline(always)]
            fn value<S: Simd>($x: f64x8<S>) -> f64x8<S> {
                $value
            }
        }
    };
}

function!(Exp, x => lanes::exp_both(x).0);
function!(ExpM1, x => lanes::exp_both(x).1);
function!(Ln, x => lanes::ln(x));
function!(Ln1p, x => lanes::ln_1p(x));

impl Smooth for ExpM1 {
    #[inline(always)]
    fn derivatives<S: Simd>(z: f64x8<S>) -> [f64x8<S>; 3] {
        let (exp, exp_m1) = lanes::exp_both(z);
        [exp_m1, exp, exp]
    }
}

struct Softplus;

impl Smooth for Softplus {
    #[inline(always)]
    fn derivatives<S: Simd>(z: f64x8<S>) -> [f64x8<S>; 3] {
        lanes::softplus(z)
    }
}

/// The last eight values, after as many ones as are needed to make eight.
#[inline(always)]
fn last_lanes<S: Simd>(simd: S, values: &[f64]) -> f64x8<S> {
    if let Some(last) = values.last_chunk() {
        return f64x8::load_array_ref(simd, last);
    }
    let mut padded = [1.0; LANES];
    for (lane, slot) in padded.iter_mut().enumerate() {
        *slot = *values
            .get((lane + values.len()).wrapping_sub(LANES))
            .unwrap_or(&1.0);
    }
    f64x8::load_array(simd, padded)
}

fn map<F: Function>(level: Level, values: &mut [f64]) {
    dispatch!(level, simd => map_lanes::<F, _>(simd, values));
}

#[inline(always)]
fn map_lanes<F: Function, S: Simd>(simd: S, values: &mut [f64]) {
    let Some(all_but_one) = values.len().checked_sub(1) else {
        return;
    };
    // The last vector may overlap the one before, so it is read before anything is written.
    let last = F::value(last_lanes(simd, values)).to_array();
    for chunk in values[..all_but_one].as_chunks_mut::<LANES>().0 {
        F::value(f64x8::load_array_ref(simd, chunk)).store_array(chunk);
    }
    match values.last_chunk_mut() {
        Some(chunk) => *chunk = last,
        None => values.copy_from_slice(&last[LANES - 1 - all_but_one..]),
    }
}

/// The first `N` of the six sums. The compiler drops the work that only the others need.
fn sum<F: Smooth, const N: usize>(
    level: Level,
    x: &[f64],
    w: &[f64],
    slope: f64,
    offset: f64,
) -> [f64; N] {
    let len = x.len().min(w.len());
    dispatch!(level, simd => sum_lanes::<F, _, N>(simd, &x[..len], &w[..len], slope, offset))
}

#[inline(always)]
fn sum_lanes<F: Smooth, S: Simd, const N: usize>(
    simd: S,
    x: &[f64],
    w: &[f64],
    slope: f64,
    offset: f64,
) -> [f64; N] {
    let zero = f64x8::splat(simd, 0.0);
    let mut sums = [zero; N];
    let (chunks, rest) = x.as_chunks::<LANES>();
    for (x, w) in chunks.iter().zip(w.as_chunks::<LANES>().0) {
        let (x, w) = (
            f64x8::load_array_ref(simd, x),
            f64x8::load_array_ref(simd, w),
        );
        let terms = terms::<F, S>(x, w, slope, offset);
        for i in 0..N {
            sums[i] += terms[i];
        }
    }
    if !rest.is_empty() {
        let from_end = f64x8::load_array(simd, [7.0, 6.0, 5.0, 4.0, 3.0, 2.0, 1.0, 0.0]);
        let unseen = from_end.simd_lt(rest.len() as f64);
        let terms = terms::<F, S>(last_lanes(simd, x), last_lanes(simd, w), slope, offset);
        for i in 0..N {
            sums[i] += unseen.select(terms[i], zero);
        }
    }
    let mut totals = [0.0; N];
    for i in 0..N {
        totals[i] = sums[i].reduce_sum();
    }
    totals
}

#[inline(always)]
fn terms<F: Smooth, S: Simd>(x: f64x8<S>, w: f64x8<S>, slope: f64, offset: f64) -> [f64x8<S>; 6] {
    let [f, first, second] = F::derivatives(x * slope + offset);
    let (first, second) = (w * first, w * second);
    [w * f, first, first * x, second, second * x, second * x * x]
}
