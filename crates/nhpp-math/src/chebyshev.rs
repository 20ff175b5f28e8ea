//! Interpolation at Chebyshev points, as a way to replace many points by a few weighted ones.
//!
//! Any sum or integral of a smooth function on [−1, 1] is nearly that of its interpolating polynomial,
//! which is a weighted sum of the function's values at the points. The weights follow from the sums or
//! integrals of the Chebyshev polynomials Tₖ themselves, the *modified moments*. See Trefethen,
//! *Approximation Theory and Approximation Practice*, chapters 3, 8 and 19.

use std::array::from_fn;
use std::f64::consts::PI;

/// The `N` Chebyshev points of the first kind.
#[derive(Debug, Clone)]
pub struct Chebyshev<const N: usize> {
    /// The points, in increasing order.
    pub points: [f64; N],
    /// Row k takes a function's values at the points to its coefficient of Tₖ.
    transform: [[f64; N]; N],
}

impl<const N: usize> Default for Chebyshev<N> {
    fn default() -> Self {
        let angle = |i: usize| PI * ((N - i) as f64 - 0.5) / N as f64;
        let factor = |degree: usize| if degree == 0 { 1.0 } else { 2.0 } / N as f64;
        Self {
            points: from_fn(|i| angle(i).cos()),
            transform: from_fn(|k| from_fn(|i| factor(k) * (k as f64 * angle(i)).cos())),
        }
    }
}

impl<const N: usize> Chebyshev<N> {
    /// The weights with which the points give each Tₖ the sum `moments[k]`.
    pub fn weights(&self, moments: &[f64; N]) -> [f64; N] {
        let mut weights = [0.0; N];
        for (&moment, row) in moments.iter().zip(&self.transform) {
            add_multiple(&mut weights, moment, row);
        }
        weights
    }

    /// The size of the coefficient of T of this `degree`, in the polynomial through `values`.
    #[inline]
    pub fn coefficient(&self, values: &[f64; N], degree: usize) -> f64 {
        let terms = values.iter().zip(&self.transform[degree]);
        terms
            .map(|(value, factor)| value * factor)
            .sum::<f64>()
            .abs()
    }

    /// An estimate of the error of the polynomial through `values`, on the high side. It takes the
    /// last two coefficients, as one of them is 0 for any even or odd function.
    #[inline]
    pub fn error(&self, values: &[f64; N]) -> f64 {
        self.coefficient(values, N - 2) + self.coefficient(values, N - 1)
    }
}

/// T₀(x), T₁(x), and so on.
#[inline]
pub fn polynomials<const N: usize>(x: f64) -> [f64; N] {
    let (mut this, mut next) = (1.0, x);
    from_fn(|_| {
        let value = this;
        (this, next) = (next, 2.0 * x * next - this);
        value
    })
}

/// An antiderivative of each of the [`polynomials`].
#[inline]
pub fn integrals<const N: usize>(x: f64) -> [f64; N] {
    let t = polynomials::<N>(x);
    from_fn(|k| match k {
        0 => x,
        1 => 0.5 * x * x,
        _ => {
            let above = 2.0 * x * t[k] - t[k - 1];
            above * (0.5 / (k + 1) as f64) - t[k - 1] * (0.5 / (k - 1) as f64)
        }
    })
}

/// Adds `factor` times each of `terms` to `sums`.
#[inline]
pub fn add_multiple<const N: usize>(sums: &mut [f64; N], factor: f64, terms: &[f64; N]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += factor * term;
    }
}
