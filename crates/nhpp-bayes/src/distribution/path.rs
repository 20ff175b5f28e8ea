//! Each question's answer under one course of the rate, times a gamma factor of mean 1.

use nhpp_math::special::{beta_i, gamma_p, gamma_q};

use super::laws::{CountLaw, has_infinite_mean, mean_wait};
use super::question::Question;
use crate::RatePath;
use crate::mixture::{Mixture, Part, Period};

/// One path, asked about one forecast's systems.
#[derive(Clone, Copy)]
pub struct Scenario<'a> {
    pub path: &'a dyn RatePath,
    pub part: &'a Part,
    pub mixture: &'a Mixture,
}

impl Scenario<'_> {
    fn gamma_shape(&self) -> f64 {
        self.part.shifted(f64::INFINITY)
    }

    fn expected(&self, periods: &[Period]) -> f64 {
        (periods.iter())
            .filter(|period| period.from < period.to)
            .map(|period| period.systems * self.path.expected_count(period.from, period.to))
            .fold(0.0, |sum, mean| sum + mean)
    }

    /// The expected count or the intensity through which the path bears on `question`. It is the
    /// same for every value that is asked about, so a distribution finds it once.
    pub fn amount(&self, question: &Question) -> f64 {
        match *question {
            Question::Count(ref periods) => self.expected(periods),
            Question::CumulativeHazard(period) => self.expected(&[period]),
            Question::Intensity(time) | Question::Mtbf(time) => self.path.intensity(time),
            Question::OrderStatistic { until, .. } => self.expected_by(until),
            Question::FailureTime(_) | Question::Parameter(..) | Question::Constant(_) => f64::NAN,
        }
    }

    fn expected_by(&self, time: f64) -> f64 {
        self.expected(&self.mixture.side_by_side(time))
    }

    /// (Pr(count ≤ k), Pr(count > k)) when `mean` failures are expected.
    fn count(&self, mean: f64, k: f64) -> (f64, f64) {
        CountLaw::mixed_poisson(mean, self.gamma_shape()).tails(k)
    }

    /// (Pr(`amount` × factor ≤ x), its complement).
    fn scaled(&self, amount: f64, x: f64) -> (f64, f64) {
        let (shape, ratio) = (self.gamma_shape(), x / amount);
        if shape.is_finite() && ratio > 0.0 && (shape * ratio).is_finite() {
            (gamma_p(shape, shape * ratio), gamma_q(shape, shape * ratio))
        } else if amount.is_nan() {
            (f64::NAN, f64::NAN)
        } else {
            (f64::from(amount <= x), f64::from(amount > x))
        }
    }

    /// Pr(quantity ≤ `x`), for an `x` inside the quantity's range.
    pub fn cdf(&self, question: &Question, amount: f64, x: f64) -> f64 {
        match *question {
            Question::Count(_) => self.count(amount, x.floor()).0,
            Question::FailureTime(k) => self.count(self.expected_by(x), k - 1.0).1,
            Question::OrderStatistic { k, count, .. } => {
                beta_i(k, count - k + 1.0, (self.expected_by(x) / amount).min(1.0))
            }
            Question::Intensity(_) | Question::CumulativeHazard(_) => self.scaled(amount, x).0,
            Question::Mtbf(_) => self.scaled(amount, x.recip()).1,
            Question::Parameter(..) | Question::Constant(_) => f64::NAN,
        }
    }

    pub fn mean(&self, question: &Question, amount: f64) -> f64 {
        let (origin, unit) = (self.mixture.end(), self.part.unit());
        match *question {
            // The reciprocal of a gamma factor of shape s has the mean s/(s − 1).
            Question::Mtbf(_) => (amount * (1.0 - self.gamma_shape().recip()).max(0.0)).recip(),
            Question::FailureTime(k) => {
                let longer = |wait: f64| self.count(self.expected_by(origin + wait), k - 1.0).0;
                let may_not_come = self.expected_by(f64::INFINITY).is_finite();
                if may_not_come || has_infinite_mean(longer, unit) {
                    return f64::INFINITY;
                }
                origin + mean_wait(longer, unit, 1e100 * unit)
            }
            Question::OrderStatistic { until, .. } => {
                let longer = |wait: f64| 1.0 - self.cdf(question, amount, origin + wait);
                origin + mean_wait(longer, 0.5 * (until - origin), until - origin)
            }
            _ => amount,
        }
    }
}
