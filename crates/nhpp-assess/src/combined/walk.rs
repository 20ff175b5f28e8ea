//! The posterior of a log-rate that is a curve plus a random walk, by Laplace's approximation.
//!
//! The unknowns are the log-rate x at each knot and the curve's two coefficients c. Between knots,
//! x less the curve takes a normal step whose variance is σ² times the step in log-age. The level is
//! left free. A period's count is Poisson, with its likelihood tempered: raised to the power
//! 1/dispersion. So the posterior is log-concave, and Newton's method finds its mode. Its precision
//! matrix is tridiagonal in x with a border for c, which makes each iteration linear in the number
//! of knots.

use nalgebra::{Matrix2, Vector2};

use super::clock::Clock;
use super::curve::Curve;
use super::tridiagonal::Tridiagonal;
use crate::periods::Period;

/// No iteration moves a log-rate by more than this, as Newton's method overshoots on an exponential.
const LONGEST_STEP: f64 = 2.0;
/// The mode is found when no log-rate moves by more than this.
const CONVERGED: f64 = 1e-9;
/// About ten are needed, and more where a period's rate lies many powers of e below the rest.
const MOST_ITERATIONS: usize = 200;

/// The binned log. The first knot is the origin and the last is the end of the log, and
/// neither has data. The others are the middles of the periods.
pub(super) struct Knots {
    pub log_ages: Vec<f64>,
    /// The tempered counts.
    failures: Vec<f64>,
    /// The tempered exposures, in lengths of the log.
    exposures: Vec<f64>,
}

impl Knots {
    /// The likelihood of `periods` is taken to the `power`.
    pub fn new(periods: &[Period], clock: Clock, power: f64) -> Self {
        let column = |first: f64, of: &dyn Fn(&Period) -> f64| {
            [first]
                .into_iter()
                .chain(periods.iter().map(of))
                .chain([0.0])
                .collect()
        };
        Self {
            log_ages: column(clock.log_age(clock.origin), &|p| clock.log_age(p.middle())),
            failures: column(0.0, &|p| power * p.failures),
            exposures: column(0.0, &|p| power * (p.exposure / clock.length())),
        }
    }

    /// The effective number of failures: their count over the dispersion.
    pub fn effective_failures(&self) -> f64 {
        self.failures.iter().sum()
    }

    fn mean_rate(&self) -> f64 {
        self.effective_failures() / self.exposures.iter().sum::<f64>()
    }

    fn expected(&self, ln_rates: &[f64]) -> Vec<f64> {
        (self.exposures.iter().zip(ln_rates))
            .map(|(exposure, x)| exposure * x.exp())
            .collect()
    }

    /// Half the Poisson deviance: minus the log-likelihood, less a large constant that would cost it digits.
    fn half_deviance(&self, ln_rates: &[f64]) -> f64 {
        let term = |(&seen, mean): (&f64, f64)| match seen > 0.0 {
            true => seen * (seen / mean).ln() - (seen - mean),
            false => mean,
        };
        self.failures
            .iter()
            .zip(self.expected(ln_rates))
            .map(term)
            .sum()
    }
}

/// The normal approximation to the posterior, for one curve and one volatility.
pub(super) struct Walk {
    pub curve: Curve,
    /// σ, the standard deviation of the walk over one unit of log-age.
    pub wander: f64,
    /// The logarithm of the marginal likelihood, up to a constant that all walks on a log share.
    pub ln_marginal_likelihood: f64,
    /// The mode at each knot, in failures for each length of the log.
    pub ln_rates: Vec<f64>,
    coefficients: Vector2<f64>,
    precision: Precision,
}

impl Walk {
    /// `None` if the log is too extreme for floating point.
    pub fn fit(knots: &Knots, curve: Curve, wander: f64) -> Option<Self> {
        let prior = Prior::new(knots, curve, wander);
        let mut ln_rates = vec![knots.mean_rate().ln(); knots.log_ages.len()];
        let mut coefficients = prior.means;
        for _ in 0..MOST_ITERATIONS {
            let expected = knots.expected(&ln_rates);
            let precision = Precision::new(&prior, &expected)?;
            let (mut rate_gradient, coefficient_gradient) = prior.gradient(&ln_rates, coefficients);
            for (index, slope) in rate_gradient.iter_mut().enumerate() {
                *slope += knots.failures[index] - expected[index];
            }
            let (rate_steps, coefficient_step) =
                precision.solve(rate_gradient, coefficient_gradient);
            let longest = rate_steps
                .iter()
                .fold(coefficient_step.amax(), |most, x| most.max(x.abs()));
            let damping = (LONGEST_STEP / longest).min(1.0);
            ln_rates
                .iter_mut()
                .zip(rate_steps)
                .for_each(|(x, step)| *x += damping * step);
            coefficients += damping * coefficient_step;
            if longest < CONVERGED {
                break;
            }
        }
        let precision = Precision::new(&prior, &knots.expected(&ln_rates))?;
        let ln_marginal_likelihood = prior.ln_density(&ln_rates, coefficients)
            - knots.half_deviance(&ln_rates)
            - 0.5 * precision.ln_determinant();
        ln_marginal_likelihood.is_finite().then_some(Self {
            curve,
            wander,
            ln_marginal_likelihood,
            ln_rates,
            coefficients,
            precision,
        })
    }

    /// The variance of the log-rate at each knot.
    pub fn variances(&self) -> Vec<f64> {
        let mut variances = self.precision.rates.variances();
        for (variance, sensitivity) in variances.iter_mut().zip(&self.precision.sensitivities) {
            *variance += sensitivity.dot(&(self.precision.covariance * sensitivity));
        }
        variances
    }

    /// How far the curve takes the log-rate from the end of the log to `log_age`, and what the
    /// uncertainty of the curve adds to the variance there.
    pub fn ahead(&self, log_age: f64) -> (f64, f64) {
        let terms = Vector2::from(self.curve.terms(log_age));
        let sensitivity = self
            .precision
            .sensitivities
            .last()
            .copied()
            .unwrap_or_default();
        let added = terms.dot(&(self.precision.covariance * (terms + 2.0 * sensitivity)));
        (terms.dot(&self.coefficients), added.max(0.0))
    }
}

/// The walk's and the coefficients' priors.
struct Prior {
    /// The precision of the walk's step from each knot to the next.
    step_precisions: Vec<f64>,
    /// The change of the curve's terms over each step.
    term_changes: Vec<Vector2<f64>>,
    means: Vector2<f64>,
    precisions: Vector2<f64>,
}

impl Prior {
    fn new(knots: &Knots, curve: Curve, wander: f64) -> Self {
        let pairs = || knots.log_ages.windows(2);
        let terms = |log_age: f64| Vector2::from(curve.terms(log_age));
        let step = |pair: &[f64]| (wander * wander * (pair[1] - pair[0]).max(1e-9)).recip();
        Self {
            step_precisions: pairs().map(step).collect(),
            term_changes: pairs()
                .map(|pair| terms(pair[1]) - terms(pair[0]))
                .collect(),
            means: curve.prior().map(|normal| normal.mean).into(),
            precisions: curve.prior().map(|normal| normal.deviation.powi(-2)).into(),
        }
    }

    /// The walk's step after the knot `index`: the change of the log-rate less that of the curve.
    fn residual(&self, index: usize, ln_rates: &[f64], coefficients: Vector2<f64>) -> f64 {
        ln_rates[index + 1] - ln_rates[index] - self.term_changes[index].dot(&coefficients)
    }

    fn ln_density(&self, ln_rates: &[f64], coefficients: Vector2<f64>) -> f64 {
        let normal = |x: f64, precision: f64| 0.5 * (precision.ln() - precision * x * x);
        let steps = (0..self.step_precisions.len()).map(|i| {
            normal(
                self.residual(i, ln_rates, coefficients),
                self.step_precisions[i],
            )
        });
        let curve = (0..2).map(|i| normal(coefficients[i] - self.means[i], self.precisions[i]));
        steps.chain(curve).sum()
    }

    /// The gradient of the log-density, in the log-rates and in the coefficients.
    fn gradient(&self, ln_rates: &[f64], coefficients: Vector2<f64>) -> (Vec<f64>, Vector2<f64>) {
        let mut rate_gradient = vec![0.0; ln_rates.len()];
        let mut coefficient_gradient = self.precisions.component_mul(&(self.means - coefficients));
        for (index, precision) in self.step_precisions.iter().enumerate() {
            let weighted_residual = precision * self.residual(index, ln_rates, coefficients);
            rate_gradient[index] += weighted_residual;
            rate_gradient[index + 1] -= weighted_residual;
            coefficient_gradient += weighted_residual * self.term_changes[index];
        }
        (rate_gradient, coefficient_gradient)
    }
}

/// The posterior's precision matrix, factored by blocks.
struct Precision {
    /// The log-rates' precision, given the coefficients.
    rates: Tridiagonal,
    /// The derivative of each log-rate's conditional mode in the coefficients.
    sensitivities: Vec<Vector2<f64>>,
    /// The coefficients' covariance: the inverse of the Schur complement.
    covariance: Matrix2<f64>,
}

impl Precision {
    /// Each count's information about its log-rate is its `expected` value.
    fn new(prior: &Prior, expected: &[f64]) -> Option<Self> {
        let rates = Tridiagonal::new(&prior.step_precisions, expected);
        let mut border = vec![Vector2::zeros(); expected.len()];
        let mut schur = Matrix2::from_diagonal(&prior.precisions);
        for (index, (&precision, change)) in prior
            .step_precisions
            .iter()
            .zip(&prior.term_changes)
            .enumerate()
        {
            border[index] -= precision * change;
            border[index + 1] += precision * change;
            schur += precision * change * change.transpose();
        }
        let [first, second] = [0, 1].map(|k| rates.solve(border.iter().map(|b| b[k]).collect()));
        let sensitivities: Vec<_> = (first.into_iter().zip(second))
            .map(|(a, b)| Vector2::new(a, b))
            .collect();
        for (border, sensitivity) in border.iter().zip(&sensitivities) {
            schur -= border * sensitivity.transpose();
        }
        let covariance = schur.try_inverse()?;
        Some(Self {
            rates,
            sensitivities,
            covariance,
        })
    }

    /// Newton's step for the log-rates and the coefficients, from the gradient by each.
    fn solve(
        &self,
        rate_gradient: Vec<f64>,
        coefficient_gradient: Vector2<f64>,
    ) -> (Vec<f64>, Vector2<f64>) {
        let through_rates = self
            .sensitivities
            .iter()
            .zip(&rate_gradient)
            .map(|(sensitivity, &slope)| slope * sensitivity);
        let coefficient_step =
            self.covariance * through_rates.fold(coefficient_gradient, |sum, term| sum + term);
        let mut rate_steps = self.rates.solve(rate_gradient);
        rate_steps
            .iter_mut()
            .zip(&self.sensitivities)
            .for_each(|(x, sensitivity)| *x += sensitivity.dot(&coefficient_step));
        (rate_steps, coefficient_step)
    }

    fn ln_determinant(&self) -> f64 {
        self.rates.ln_determinant() - self.covariance.determinant().ln()
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;

    fn knots(counts: &[f64]) -> Knots {
        let period = |(index, &failures): (usize, &f64)| Period {
            from: index as f64,
            to: index as f64 + 1.0,
            failures,
            exposure: 1.0,
        };
        let periods: Vec<_> = counts.iter().enumerate().map(period).collect();
        let (origin, end) = (0.0, counts.len() as f64);
        Knots::new(&periods, Clock { origin, end }, 1.0)
    }

    /// The same model as a Gaussian process, written with covariances and dense matrices. Its level has
    /// a wide normal prior in place of a flat one.
    #[test]
    fn the_fit_agrees_with_a_gaussian_process() {
        const LEVEL: f64 = 1e7;
        let knots = knots(&[30.0, 52.0, 18.0, 35.0, 0.0, 24.0, 4.0, 12.0]);
        let (n, mut offsets) = (8, Vec::new());
        for (curve, wander) in Curve::ALL.into_iter().zip([0.4, 1.0, 2.5, 6.0]) {
            let walk = Walk::fit(&knots, curve, wander).unwrap();
            let prior = curve.prior();
            let mean = |u: f64| {
                (0..2)
                    .map(|k| prior[k].mean * curve.terms(u)[k])
                    .sum::<f64>()
            };
            let kernel = |u: f64, v: f64| {
                let term =
                    |k: usize| prior[k].deviation.powi(2) * curve.terms(u)[k] * curve.terms(v)[k];
                LEVEL + term(0) + term(1) + wander * wander * (-u).min(-v).max(0.0)
            };
            let (ages, expected) = (&knots.log_ages[1..=n], knots.expected(&walk.ln_rates));
            let noisy = DMatrix::from_fn(n, n, |i, j| {
                kernel(ages[i], ages[j]) + f64::from(i == j) / expected[i + 1]
            });
            let scores = DVector::from_fn(n, |i, _| knots.failures[i + 1] - expected[i + 1]);
            let offset = DVector::from_fn(n, |i, _| walk.ln_rates[i + 1] - mean(ages[i]));
            let working = DVector::from_fn(n, |i, _| offset[i] + scores[i] / expected[i + 1]);
            let factor = noisy.cholesky().unwrap();
            let predict = |u: f64| {
                let cross = DVector::from_fn(n, |i, _| kernel(u, ages[i]));
                let solved = factor.solve(&cross);
                (
                    mean(u) + solved.dot(&working),
                    kernel(u, u) - solved.dot(&cross),
                )
            };
            for (index, &u) in knots.log_ages.iter().enumerate() {
                let (centre, variance) = predict(u);
                assert!((centre - walk.ln_rates[index]).abs() < 1e-5);
                assert!((variance - walk.variances()[index]).abs() < 1e-5);
            }
            let (now, later, (change, added)) = (predict(0.0), predict(0.7), walk.ahead(0.7));
            assert!(
                (later.0 - now.0 - change).abs() < 1e-5 && (later.1 - now.1 - added).abs() < 1e-5
            );

            let ln_information: f64 = expected[1..=n].iter().map(|w| w.ln()).sum();
            let ln_marginal_likelihood = -knots.half_deviance(&walk.ln_rates)
                - 0.5 * (scores.dot(&offset) + factor.ln_determinant() + ln_information);
            offsets.push(ln_marginal_likelihood - walk.ln_marginal_likelihood);
        }
        assert!(
            offsets.iter().all(|x| (x - offsets[0]).abs() < 1e-4),
            "{offsets:?}"
        );
    }
}
