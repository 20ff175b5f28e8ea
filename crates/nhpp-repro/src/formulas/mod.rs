//! The papers' formulas, written as they stand and in their symbols.
//!
//! They share no code with the libraries: their distributions are `statrs`'s, and their integrals
//! are plain sums. So the tests use them as oracles, and the pages use the misprinted ones to repeat
//! slips. They are for the papers' small examples only, since several cancel or overflow elsewhere.

pub mod akuno;
pub mod chapter_4;
pub mod cheruiyot;
pub mod singh;
pub mod tian;

use statrs::function::beta::beta_reg;
use statrs::function::gamma::{gamma_lr, ln_gamma};

/// The x between `low` and `high` at which `rising` crosses 0, by bisection.
pub fn root(rising: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        *(if rising(middle) < 0.0 {
            &mut low
        } else {
            &mut high
        }) = middle;
    }
    low
}

/// ∫ f from `low` to `high`, by Simpson's rule.
fn simpson(f: impl Fn(f64) -> f64, low: f64, high: f64) -> f64 {
    const PAIRS: u32 = 400;
    let step = (high - low) / f64::from(2 * PAIRS);
    let at = |node: u32| f(low + step * f64::from(node));
    let pair = |i: u32| at(2 * i) + 4.0 * at(2 * i + 1) + at(2 * i + 2);
    (0..PAIRS).map(pair).sum::<f64>() * step / 3.0
}

/// ∫ f from `low` to `high`, both above 0, with the nodes evenly spaced in ln x.
fn integral(f: impl Fn(f64) -> f64, low: f64, high: f64) -> f64 {
    simpson(|ln_x| f(ln_x.exp()) * ln_x.exp(), low.ln(), high.ln())
}

/// Σ f(i) over `range`.
fn sum(range: impl Iterator<Item = u32>, f: impl Fn(f64) -> f64) -> f64 {
    range.map(f64::from).map(f).sum()
}

fn ln_factorial(n: f64) -> f64 {
    ln_gamma(n + 1.0)
}

/// The binomial coefficient, which is 0 for `k` above `n`.
fn choose(n: f64, k: f64) -> f64 {
    if k > n {
        return 0.0;
    }
    (ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k)).exp()
}

/// The Poisson probability of `count`.
pub fn poisson(count: f64, mean: f64) -> f64 {
    (count * mean.ln() - mean - ln_factorial(count)).exp()
}

/// χ²(`freedom`; γ), the point below which the share γ lies.
pub fn chi_squared(freedom: f64, gamma: f64) -> f64 {
    root(|x| gamma_lr(freedom / 2.0, x / 2.0) - gamma, 1e-9, 1e3)
}

/// The distribution function of F(`m`, `n`).
fn f_cdf(x: f64, m: f64, n: f64) -> f64 {
    beta_reg(m / 2.0, n / 2.0, 1.0 / (1.0 + n / (m * x)))
}

/// F(`m`, `n`; γ), the point below which the share γ lies.
fn f_point(m: f64, n: f64, gamma: f64) -> f64 {
    root(|x| f_cdf(x, m, n) - gamma, 0.0, 1e4)
}
