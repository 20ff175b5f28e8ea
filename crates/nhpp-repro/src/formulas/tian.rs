//! Tian, Tang and Yu: the power law, with the first r − 1 failure times missing.

use nhpp_models::Failures;
use statrs::distribution::{ContinuousCDF, Normal};
use statrs::function::gamma::ln_gamma;

use super::{chi_squared, choose, f_cdf, f_point, integral, ln_factorial, poisson, root, sum};
use crate::fixtures::times;

/// All that the formulas use of a log.
#[derive(Debug, Clone, Copy)]
pub struct Tian {
    /// The number of failures, with the missing ones.
    pub n: f64,
    /// The rank of the first failure whose time is known.
    pub r: f64,
    /// The end of observation.
    pub tau: f64,
    /// The statistic of (2.11).
    pub z: f64,
}

impl Tian {
    /// The statistics of `data`.
    pub fn new(data: &Failures) -> Self {
        let (x, n, tau) = (times(data), data.count() as f64, data.end());
        let r = n + 1.0 - x.len() as f64;
        let z = x[1..].iter().map(|x| (tau / x).ln()).sum::<f64>() + r * (tau / x[0]).ln();
        Self { n, r, tau, z }
    }

    /// The mean of `f` over the posterior of β, (3.5).
    pub fn over_beta(&self, f: impl Fn(f64) -> f64) -> f64 {
        let (shape, z) = (self.n - self.r, self.z);
        let density = |beta: f64| z * poisson(shape - 1.0, z * beta);
        integral(
            |beta| density(beta) * f(beta),
            1e-3 * shape / z,
            10.0 * shape / z,
        )
    }

    /// (3.3): the mean of α, for a known β.
    pub fn alpha_mean(&self, beta: f64) -> f64 {
        self.tau * (ln_gamma(self.n - 1.0 / beta) - ln_gamma(self.n)).exp()
    }

    /// (3.4): the γ point of α, for a known β.
    pub fn alpha_limit(&self, beta: f64, gamma: f64) -> f64 {
        self.tau * (chi_squared(2.0 * self.n, 1.0 - gamma) / 2.0).powf(-1.0 / beta)
    }

    /// (3.8): the γ point of β.
    pub fn beta_limit(&self, gamma: f64) -> f64 {
        chi_squared(2.0 * (self.n - self.r), gamma) / (2.0 * self.z)
    }

    /// (3.13): the pseudo-Bayes γ point of the intensity at the last failure.
    pub fn pseudo_bayes_limit(&self, gamma: f64) -> f64 {
        self.pseudo_bayes_with(|freedom| chi_squared(freedom, gamma))
    }

    /// (3.13) with the approximation of χ² that follows it.
    pub fn pseudo_bayes_limit_approximately(&self, gamma: f64) -> f64 {
        let u = Normal::standard().inverse_cdf(gamma);
        self.pseudo_bayes_with(|freedom| {
            let variance = 2.0 / (9.0 * freedom);
            freedom * (1.0 - variance + u * variance.sqrt()).powi(3)
        })
    }

    fn pseudo_bayes_with(&self, point: impl Fn(f64) -> f64) -> f64 {
        let Self { n, r, tau, z } = *self;
        let estimate = n * (n - r + 1.0) / (z * tau);
        let a = 2.0 * n * (n - r + 1.0) / (2.0 * n - r + 1.0);
        estimate / a * point(2.0 * n * (n - r) / (2.0 * n - r + 1.0))
    }

    /// (3.19), which is also (3.12): the mean of the intensity at τ.
    pub fn intensity_mean(&self) -> f64 {
        self.n * (self.n - self.r) / (self.tau * self.z)
    }

    /// (4.6): the γ limit of the k-th next failure, for a known β.
    pub fn next_failure_known(&self, beta: f64, k: u32, gamma: f64) -> f64 {
        let (n, k) = (self.n, f64::from(k));
        self.tau * (k / n * f_point(2.0 * k, 2.0 * n, gamma) + 1.0).powf(1.0 / beta)
    }

    /// (4.9) solved for y_γ, given the limit.
    pub fn y_gamma(&self, limit: f64) -> f64 {
        (limit / self.tau).ln() * (self.n - self.r) * (self.n - self.r + 1.0) / self.z
    }

    /// (4.10): the level at which `limit` bounds the k-th next failure.
    pub fn next_failure_level(&self, k: u32, limit: f64) -> f64 {
        let Self { n, r, .. } = *self;
        let (last, y) = (n + f64::from(k), self.y_gamma(limit));
        sum(1..=k, |j| {
            let others = (1..=k).map(f64::from).filter(|&i| i != j);
            others.map(|i| (last - i) / (j - i)).product::<f64>()
                * (1.0 - (1.0 + (last - j) * y / ((n - r) * (n - r + 1.0))).powf(r - n))
        })
    }

    /// (4.14): the probability of at most k more failures by `until`, for a known β.
    pub fn count_known(&self, beta: f64, until: f64, k: u32) -> f64 {
        let (n, delta) = (self.n, (self.tau / until).powf(beta));
        sum(0..=k, |more| {
            choose(n + more - 1.0, n - 1.0) * delta.powf(n) * (1.0 - delta).powf(more)
        })
    }

    /// (4.18): the same for an unknown β.
    pub fn count(&self, until: f64, k: u32) -> f64 {
        let Self { n, r, tau, z } = *self;
        sum(0..=k, |more| {
            sum(0..=more as u32, |i| {
                let below = ln_gamma(n) + ln_factorial(more - i) + ln_factorial(i);
                (-1f64).powf(i)
                    * (ln_gamma(n + more) - below).exp()
                    * (z / (z + (n + i) * (until / tau).ln())).powf(n - r)
            })
        })
    }

    /// (4.24): the probability that the intensity at `time` is at most `target`, for a known β.
    /// Its mean [over β](Self::over_beta) is (4.25).
    pub fn target_known(&self, beta: f64, time: f64, target: f64) -> f64 {
        let theta = self.tau.powf(beta) / (beta * time.powf(beta - 1.0)) * target;
        1.0 - sum(0..self.n as u32, |h| poisson(h, theta))
    }

    /// (4.26): when `target` is met at the level γ, for a known β.
    pub fn time_to_target_known(&self, beta: f64, target: f64, gamma: f64) -> f64 {
        let point = chi_squared(2.0 * self.n, gamma);
        (2.0 * target * self.tau.powf(beta) / (beta * point)).powf(1.0 / (beta - 1.0))
    }

    /// (4.27), and at τ (3.16): the γ limit of the intensity at `time`, for a known β.
    pub fn intensity_limit_known(&self, beta: f64, time: f64, gamma: f64) -> f64 {
        beta * time.powf(beta - 1.0) * chi_squared(2.0 * self.n, gamma)
            / (2.0 * self.tau.powf(beta))
    }

    /// (5.3): the γ limit of a second system's k-th failure, for a known β.
    pub fn second_failure_known(&self, beta: f64, k: u32, gamma: f64) -> f64 {
        let (n, k) = (self.n, f64::from(k));
        self.tau * (k / n * f_point(2.0 * k, 2.0 * n, gamma)).powf(1.0 / beta)
    }

    /// (5.5) and the first line of (5.6): the same for an unknown β.
    pub fn second_failure(&self, k: u32, gamma: f64) -> f64 {
        self.second_failure_with(1.0, k, gamma)
    }

    /// (5.5) and the second line of (5.6), which puts x = 2zβ where zβ belongs.
    pub fn second_failure_as_misprinted(&self, k: u32, gamma: f64) -> f64 {
        self.second_failure_with(2.0, k, gamma)
    }

    fn second_failure_with(&self, factor: f64, k: u32, gamma: f64) -> f64 {
        let (Self { n, r, tau, z }, k) = (*self, f64::from(k));
        let level = |v: f64| {
            let power = |beta: f64| v.powf(factor * beta * z / (n - r + 1.0));
            self.over_beta(|beta| f_cdf(n / k * power(beta), 2.0 * k, 2.0 * n))
        };
        tau * root(|v| level(v) - gamma, 0.0, 20.0).powf(z / (n - r + 1.0))
    }

    /// (5.8): the γ limit of the k-th of a second system's m failures by `until`, for a known β.
    pub fn given_count_known(beta: f64, k: u32, m: u32, until: f64, gamma: f64) -> f64 {
        let (k, later) = (f64::from(k), f64::from(m - k + 1));
        until * (1.0 + later / k / f_point(2.0 * k, 2.0 * later, gamma)).powf(-1.0 / beta)
    }

    /// (5.9) and (5.10): the level at which `limit` bounds that failure, for an unknown β.
    pub fn given_count_level(&self, k: u32, m: u32, until: f64, limit: f64) -> f64 {
        let (terms, k, m) = (0..=m - k, f64::from(k), f64::from(m));
        let w = (until / limit).ln() / self.z;
        let term = |i: f64| {
            (-1f64).powf(i) / (k + i) * choose(m - k, i) * (1.0 + (k + i) * w).powf(self.r - self.n)
        };
        k * choose(m, k) * sum(terms, term)
    }

    /// (5.11): the γ limit of the last of those failures.
    pub fn last_given_count(&self, m: u32, until: f64, gamma: f64) -> f64 {
        until * (-self.z / f64::from(m) * (gamma.powf(-1.0 / (self.n - self.r)) - 1.0)).exp()
    }

    /// (5.13): the probability that a second system has at most m failures by `until`, for a known β.
    /// Its mean [over β](Self::over_beta) is (5.15).
    pub fn second_count_known(&self, beta: f64, until: f64, m: u32) -> f64 {
        let q = until.powf(beta) / (self.tau.powf(beta) + until.powf(beta));
        (1.0 - q).powf(self.n) * sum(0..=m, |k| choose(self.n + k - 1.0, k) * q.powf(k))
    }
}
