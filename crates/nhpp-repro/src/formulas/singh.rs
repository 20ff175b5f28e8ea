//! Singh, Kale and Singh: η₀ faults, each found at a Rayleigh(η₁) time.
//!
//! With u = η₀ − m faults unseen, the falling factorial times the prior 1/η₀ is the polynomial
//! (u + 1)⋯(u + m − 1). Its coefficients are positive, so these sums do not cancel as the paper's do.

use nhpp_models::Failures;

use super::{integral, ln_factorial, sum};
use crate::fixtures::times;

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

    /// The coefficients of the polynomial, from u⁰ up: unsigned Stirling numbers.
    fn coefficients(&self) -> Vec<f64> {
        let mut coefficients = vec![0.0; self.m];
        coefficients[0] = 1.0;
        for j in 1..self.m {
            for k in (1..=j).rev() {
                coefficients[k] = coefficients[k] * j as f64 + coefficients[k - 1];
            }
            coefficients[0] *= j as f64;
        }
        coefficients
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
                sum(0..self.m as u32, |k| {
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
        // Term k of (5.2) is uᵏ(u + offset)^−C₁, a beta integral.
        let (c1, offset) = (
            2.0 * self.m as f64 + alpha,
            (self.squares + beta) / self.end,
        );
        let (mut integral, mut mass, mut moment) = (1.0, 0.0, 0.0);
        for (k, coefficient) in self.coefficients().into_iter().enumerate() {
            mass += coefficient * integral;
            integral *= offset * (k as f64 + 1.0) / (c1 - k as f64 - 2.0);
            moment += coefficient * integral;
        }
        let unseen = moment / mass;
        [
            self.m as f64 + unseen,
            2f64.sqrt() * self.end * (unseen + offset) / (c1 - 1.0),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
