//! Exponential random numbers, from sixteen ChaCha8 blocks at a time.
//!
//! `rand` makes four blocks at a time and then orders their words, which costs more than all the
//! rest of a simulation. The words here are the same, taken in the order in which they lie.

use fearless_simd::{Level, dispatch, f64x8, prelude::*, u32x16, u64x8};

use super::{LANES, lanes};

const BLOCKS: u32 = 16;

/// Fills `values` with independent exponential numbers of mean 1, which `key` decides. Each is
/// −ln U for a uniform U of 52 bits, and is above 0.
pub fn fill_exponential(key: [u32; 8], values: &mut [f64]) {
    fill(Level::new(), key, values);
}

/// [`fill_exponential`] on the instruction set `level`.
pub fn fill(level: Level, key: [u32; 8], values: &mut [f64]) {
    dispatch!(level, simd => fill_lanes(simd, key, values));
}

#[inline(always)]
fn fill_lanes<S: Simd>(simd: S, key: [u32; 8], values: &mut [f64]) {
    let mut input = [u32x16::splat(simd, 0); 16];
    let constants = b"expand 32-byte k"
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| u32::from_le_bytes(bytes));
    for (word, value) in input.iter_mut().zip(constants.chain(key)) {
        *word = u32x16::splat(simd, value);
    }
    let lane = u32x16::load_array(simd, std::array::from_fn(|lane| lane as u32));
    for (round, values) in values.chunks_mut(16 * LANES).enumerate() {
        let first_block = round as u64 * u64::from(BLOCKS);
        input[12] = lane + first_block as u32;
        input[13] = u32x16::splat(simd, (first_block >> 32) as u32);
        let words = chacha8(&input);
        let (whole, rest) = values.as_chunks_mut::<LANES>();
        for (chunk, &word) in whole.iter_mut().zip(&words) {
            exponential(word).store_array(chunk);
        }
        if !rest.is_empty() {
            rest.copy_from_slice(&exponential(words[whole.len()]).to_array()[..rest.len()]);
        }
    }
}

#[inline(always)]
fn exponential<S: Simd>(words: u32x16<S>) -> f64x8<S> {
    let bits: u64x8<S> = words.bitcast();
    // From [1, 2) to the middles of 2⁵² equal parts of (0, 1).
    let uniform = f64x8::from_bits((bits >> 12) | 1f64.to_bits()) - 1f64.next_down();
    -lanes::ln_of_normal(uniform)
}

#[inline(always)]
fn chacha8<S: Simd>(input: &[u32x16<S>; 16]) -> [u32x16<S>; 16] {
    let mut x = *input;
    for _ in 0..4 {
        quarter_round(&mut x, [0, 4, 8, 12]);
        quarter_round(&mut x, [1, 5, 9, 13]);
        quarter_round(&mut x, [2, 6, 10, 14]);
        quarter_round(&mut x, [3, 7, 11, 15]);
        quarter_round(&mut x, [0, 5, 10, 15]);
        quarter_round(&mut x, [1, 6, 11, 12]);
        quarter_round(&mut x, [2, 7, 8, 13]);
        quarter_round(&mut x, [3, 4, 9, 14]);
    }
    for i in 0..16 {
        x[i] += input[i];
    }
    x
}

#[inline(always)]
fn quarter_round<S: Simd>(x: &mut [u32x16<S>; 16], [a, b, c, d]: [usize; 4]) {
    mix(x, [a, b, d], 16);
    mix(x, [c, d, b], 12);
    mix(x, [a, b, d], 8);
    mix(x, [c, d, b], 7);
}

#[inline(always)]
fn mix<S: Simd>(x: &mut [u32x16<S>; 16], [sum, addend, target]: [usize; 3], rotation: u32) {
    x[sum] += x[addend];
    let mixed = x[target] ^ x[sum];
    x[target] = (mixed << rotation) | (mixed >> (32 - rotation));
}
