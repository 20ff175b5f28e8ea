//! Singh, Kale and Singh: η₀ faults, each found at a Rayleigh(η₁) time.
//!
//! With u = η₀ − m faults unseen, the falling factorial times the prior 1/η₀ is the polynomial
//! (u + 1)⋯(u + m − 1). Its coefficients are positive, so these sums do not cancel as the paper's do.

use std::sync::LazyLock;

use nhpp_models::Failures;

use super::{integral, ln_factorial, root, sum};
use crate::fixtures::times;

/// For each m, the coefficients of the polynomial from u⁰ up: unsigned Stirling numbers. Beyond 170
/// they overflow.
static STIRLING: LazyLock<Vec<Vec<f64>>> = LazyLock::new(|| {
    let mut rows = vec![Vec::new(), vec![1.0]];
    for j in 1..170 {
        let mut row = [&[0.0], &rows[j][..]].concat();
        for (coefficient, before) in row.iter_mut().zip(&rows[j]) {
            *coefficient += j as f64 * before;
        }
        rows.push(row);
    }
    rows
});

/// All that the formulas use of a log.
#[derive(Debug, Clone, Copy)]
pub struct Singh {
    /// The number of failures, at least 1.
    pub m: usize,
    /// The sum T of their squared times.
    pub squares: f64,
    /// The end of observation, tₑ.
    pub end: f64,
}

impl Singh {
    /// The statistics of `data`.
    pub fn new(data: &Failures) -> Self {
        let t = times(data);
        Self {
            m: t.len(),
            squares: t.iter().map(|t| t * t).sum(),
            end: data.end(),
        }
    }

    /// The left side of (3.2) over its right, and the same of (3.3). Both are 1 at the estimate.
    pub fn likelihood_equations(&self, eta0: f64, eta1: f64) -> [f64; 2] {
        let m = self.m as f64;
        [
            sum(1..=self.m as u32, |i| 1.0 / (eta0 - i + 1.0)) / (0.5 * (self.end / eta1).powi(2)),
            eta1 * eta1 / (0.5 * ((eta0 - m) * self.end * self.end + self.squares) / m),
        ]
    }

    /// The paper's maximum-likelihood estimates of η₀ and η₁: the root of (3.2) and (3.3).
    ///
    /// It can lie up to 1 below the number of failures, where the library's estimate stops. With
    /// c = T/tₑ² it exists just when 1 < c < (m + 1)/2.
    pub fn root(&self) -> Option<[f64; 2]> {
        let (m, c) = (self.m as f64, self.squares / (self.end * self.end));
        if !(1.0 < c && c < (m + 1.0) / 2.0) {
            return None;
        }
        // (3.3) turns (3.2) into Σ (c − j)/(u + j) = 0, over j from 1 to m. As u runs from infinity
        // to −1, w = 1/(u + 2) runs from 0 to 1, and that sum over w rises through 0.
        let equation = |w: f64| sum(1..self.m as u32 + 1, |j| (c - j) / (1.0 + (j - 2.0) * w));
        let unseen = 1.0 / root(equation, 0.0, 1.0) - 2.0;
        Some([m + unseen, self.end * ((unseen + c) / (2.0 * m)).sqrt()])
    }

    fn coefficients(&self) -> &'static [f64] {
        STIRLING.get(self.m).map_or(&[], Vec::as_slice)
    }

    /// The means of η₀ and η₁ under (3.1) times (4.1), for an α well above 2.
    pub fn posterior_means(&self, alpha: f64, beta: f64) -> [f64; 2] {
        let (m, coefficients) = (self.m as f64, self.coefficients());
        // ∫ uᵏ exp(−u·rate) du = k!/rateᵏ⁺¹ leaves an integral over η₁.
        let moment = |power_of_u: f64, power_of_eta1: f64| {
            let integrand = |eta1: f64| {
                let ln_rate = (0.5 * (self.end / eta1).powi(2)).ln();
                let ln_rest = (power_of_eta1 - 2.0 * m - alpha - 1.0) * eta1.ln()
                    - 0.5 * self.squares / (eta1 * eta1)
                    - beta / eta1;
                sum(0..coefficients.len() as u32, |k| {
                    let power = k + power_of_u;
                    coefficients[k as usize]
                        * (ln_factorial(power) - (power + 1.0) * ln_rate + ln_rest).exp()
                })
            };
            integral(integrand, 0.05, 1e3)
        };
        let mass = moment(0.0, 0.0);
        [m + moment(1.0, 0.0) / mass, moment(0.0, 1.0) / mass]
    }

    /// The means of η₀ and η₁ under (5.1), which (5.4) and (5.5) are meant to be.
    pub fn posterior_means_as_misprinted(&self, alpha: f64, beta: f64) -> [f64; 2] {
        let [_, faults, scale] = self.estimates_as_misprinted(alpha, beta);
        [faults, scale]
    }

    /// (5.4) as it stands, whose inner sum stops at k = m − 1.
    pub fn faults_as_misprinted(&self, alpha: f64, beta: f64) -> f64 {
        self.estimates_as_misprinted(alpha, beta)[0]
    }

    /// (5.4) as it stands, the mean of η₀ that it is meant to be, and (5.5).
    pub(crate) fn estimates_as_misprinted(&self, alpha: f64, beta: f64) -> [f64; 3] {
        let (mass, moment) = self.misprinted_integrals(alpha, beta);
        let (m, unseen) = (self.m as f64, moment / mass);
        let scale = self.end * unseen + self.squares + beta;
        // The terms with k = m that (5.4) leaves out add up to the falling factorial at η₀ = m, or m!.
        let left_out: f64 = (1..=self.m).map(|j| j as f64).product();
        [
            m + (moment - left_out) / mass,
            m + unseen,
            2f64.sqrt() * scale / (2.0 * m + alpha - 1.0),
        ]
    }

    /// The integrals of (5.2) and of u times it, each over that of its term in u⁰ without the coefficient.
    fn misprinted_integrals(&self, alpha: f64, beta: f64) -> (f64, f64) {
        // Term k of (5.2) is uᵏ(u + offset)^−C₁, a beta integral.
        let (c1, offset) = (
            2.0 * self.m as f64 + alpha,
            (self.squares + beta) / self.end,
        );
        let (mut integral, mut mass, mut moment) = (1.0, 0.0, 0.0);
        for (k, coefficient) in self.coefficients().iter().enumerate() {
            mass += coefficient * integral;
            integral *= offset * (k as f64 + 1.0) / (c1 - k as f64 - 2.0);
            moment += coefficient * integral;
        }
        (mass, moment)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_sum_is_that_of_5_4_term_by_term() {
        let log = Singh {
            m: 4,
            squares: 9.0,
            end: 4.0,
        };
        // η₀(η₀ − 1)(η₀ − 2)(η₀ − 3), by powers from the first.
        let stirling = [-6.0, 11.0, -6.0, 1.0];
        let (alpha, beta) = (10.0, 5.0);
        let t2: f64 = (log.squares + beta) / log.end;
        // `shift` is 0 for the sum in D₁, and 1 for the one with m! and C₄.
        let double_sum = |shift: f64| {
            sum(1..=4, |m| {
                let inner = sum(0..m as u32, |k| {
                    let ln_gamma = ln_factorial(8.0 + alpha + k - m - shift - 1.0);
                    (ln_factorial(m - 1.0 + shift) - ln_factorial(k) + ln_gamma).exp()
                        * (4.0 / t2).powf(k)
                });
                stirling[m as usize - 1] * t2.powf(m) * inner
            })
        };
        let as_it_stands = t2 * double_sum(1.0) / double_sum(0.0);
        assert!((log.faults_as_misprinted(alpha, beta) / as_it_stands - 1.0).abs() < 1e-9);
        assert!(as_it_stands < 4.0);
    }

    #[test]
    fn the_misprinted_means_are_those_of_the_misprinted_marginal() {
        let log = Singh {
            m: 6,
            squares: 40.0,
            end: 4.0,
        };
        let (alpha, beta) = (10.0, 5.0);
        let scale = |u: f64| 2f64.sqrt() * (log.end * u + log.squares + beta);
        let marginal = |u: f64| {
            (1..=6).map(|j| u + f64::from(j)).product::<f64>() / (u + 6.0)
                * scale(u).powf(-12.0 - alpha)
        };
        let mean = |f: &dyn Fn(f64) -> f64| {
            integral(|u| f(u) * marginal(u), 1e-10, 1e3) / integral(marginal, 1e-10, 1e3)
        };
        let [eta0, eta1] = log.posterior_means_as_misprinted(alpha, beta);
        assert!((eta0 / mean(&|u| u + 6.0) - 1.0).abs() < 1e-8);
        assert!((eta1 / mean(&|u| scale(u) / (11.0 + alpha)) - 1.0).abs() < 1e-8);
    }
}
