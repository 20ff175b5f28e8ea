//! The kernels on an instruction set of the caller's choice, so that tests can compare the sets.

use fearless_simd::Level;

pub use super::random::fill as fill_exponential;
use super::{Exp, ExpM1, Ln, Ln1p, Softplus, map, sum};

/// Replaces each value by a function of it.
pub type Map = fn(Level, &mut [f64]);
/// The [six sums](super) of points and weights, at a slope and an offset.
pub type Sums = fn(Level, &[f64], &[f64], f64, f64) -> [f64; 6];

// These are statics so that a caller shares the library's machine code, and compiles none of its own.

/// eˣ.
pub static EXP: Map = map::<Exp>;
/// eˣ − 1.
pub static EXP_M1: Map = map::<ExpM1>;
/// ln x.
pub static LN: Map = map::<Ln>;
/// ln(1 + x).
pub static LN_1P: Map = map::<Ln1p>;
/// The sums for eᶻ − 1.
pub static SUM_EXP_M1: Sums = sum::<ExpM1, 6>;
/// The sums for ln(1 + eᶻ).
pub static SUM_SOFTPLUS: Sums = sum::<Softplus, 6>;
