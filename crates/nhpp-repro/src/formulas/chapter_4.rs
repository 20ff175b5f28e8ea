//! Chapter IV: Hossain–Dahiya, which at c = 0 is Goel–Okumoto.

use super::root;

/// A process with known parameters.
#[derive(Debug, Clone, Copy)]
pub struct Chapter4 {
    /// The scale.
    pub a: f64,
    /// The rate at which each fault is found.
    pub b: f64,
    /// The control variable.
    pub c: f64,
}

impl Chapter4 {
    /// Goel–Okumoto at the root of (4.3.2) and (4.3.4), for n failures whose times add up to `total`.
    pub fn goel_okumoto_estimate(n: f64, total: f64, last: f64) -> Self {
        let g = |b: f64| ((b * last).exp_m1() - b * last) / (b * (b * last).exp_m1()) - total / n;
        let b = root(|b| -g(b), 0.0, 50.0 / last);
        Self {
            a: n / (1.0 - (-b * last).exp()),
            b,
            c: 0.0,
        }
    }

    /// Φ(a, b, t). At c = 0 it is (4.3.9), the expected number of remaining faults.
    pub fn phi(&self, t: f64) -> f64 {
        self.a * (-self.b * t).exp()
    }

    /// (4.4.4): the expected number of failures by `t`.
    pub fn mean(&self, t: f64) -> f64 {
        ((self.a.exp() - self.c) / (self.phi(t).exp() - self.c)).ln()
    }

    /// (4.4.21): the expected number of faults that remain at `t`.
    pub fn remaining(&self, t: f64) -> f64 {
        ((self.phi(t).exp() - self.c) / (1.0 - self.c)).ln()
    }

    /// (4.4.22): the probability of no failure in the `mission` after `last`.
    pub fn reliability(&self, last: f64, mission: f64) -> f64 {
        (self.phi(last + mission).exp() - self.c) / (self.phi(last).exp() - self.c)
    }

    /// (4.3.10): the same for Goel–Okumoto, but without the factor a.
    pub fn reliability_as_misprinted(&self, last: f64, mission: f64) -> f64 {
        Self {
            a: 1.0,
            c: 0.0,
            ..*self
        }
        .reliability(last, mission)
    }

    /// (4.4.9) with exp Φ in its last sum, as the likelihood above it has.
    pub fn log_likelihood(&self, s: &[f64]) -> f64 {
        self.log_likelihood_with(1.0, s)
    }

    /// (4.4.9) with exp(−Φ) there. It is NaN where that is below c.
    pub fn log_likelihood_as_misprinted(&self, s: &[f64]) -> f64 {
        self.log_likelihood_with(-1.0, s)
    }

    fn log_likelihood_with(&self, sign: f64, s: &[f64]) -> f64 {
        let (Self { a, b, c }, n) = (*self, s.len());
        n as f64 * (a * b).ln() - (a.exp() - c).ln()
            + s.iter().map(|&s| self.phi(s) - b * s).sum::<f64>()
            - s[..n - 1]
                .iter()
                .map(|&s| ((sign * self.phi(s)).exp() - c).ln())
                .sum::<f64>()
    }

    /// a times (4.4.12) and b times (4.4.11), the likelihood equations. Both are 0 at the estimate.
    pub fn scores(&self, s: &[f64]) -> [f64; 2] {
        let (Self { a, b, c }, n, last) = (*self, s.len() as f64, s[s.len() - 1]);
        let earlier = s[..s.len() - 1]
            .iter()
            .map(|&s| (s, c * self.phi(s) / (self.phi(s).exp() - c)));
        let (plain, timed) = earlier.fold((0.0, 0.0), |sums, (s, x)| (sums.0 + x, sums.1 + s * x));
        [
            n - a / (1.0 - c * (-a).exp()) + self.phi(last) - plain,
            n - b * (last * self.phi(last) + s.iter().sum::<f64>() - timed),
        ]
    }

    /// (4.4.20): the sum of the squared distances of the times from those at which the mean is 1, 2, …
    pub fn deviation(&self, s: &[f64]) -> f64 {
        let far = 1e3 / self.b;
        let square =
            |(k, s): (u32, &f64)| (s - root(|t| self.mean(t) - f64::from(k), 0.0, far)).powi(2);
        (1..).zip(s).map(square).sum()
    }
}
