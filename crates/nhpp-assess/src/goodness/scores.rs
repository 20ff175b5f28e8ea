//! The directions in which a fit can bend its curve, and which a fit test therefore cannot see.

use std::sync::LazyLock;

use nhpp_math::special::legendre;
use nhpp_models::{Parameter, Process};

use super::exposure::Exposure;
use crate::Error;

/// Nodes and weights on (0, 1).
pub type Rule = Vec<(f64, f64)>;

/// The rule for a log's own statistic.
pub static FINE: LazyLock<Rule> = LazyLock::new(|| rule(128));
/// The rule for a bootstrap's replicates, which need few digits.
pub static COARSE: LazyLock<Rule> = LazyLock::new(|| rule(24));

/// Up to this many gaps in observation, each stretch between them gets a rule of its own.
const MOST_GAPS: usize = 15;
/// A difference quotient changes the logarithm of the intensity by about this much.
const CHANGE: f64 = 1e-4;

/// Gauss–Legendre's, crowded towards both ends, where scores can have logarithmic poles.
fn rule(points: usize) -> Rule {
    let (nodes, weights) = legendre(points);
    let crowd = |(node, weight): (f64, f64)| {
        let x = 0.5 * (1.0 + node);
        (
            x.powi(3) * (10.0 - 15.0 * x + 6.0 * x * x),
            15.0 * weight * (x * (1.0 - x)).powi(2),
        )
    };
    nodes.into_iter().zip(weights).map(crowd).collect()
}

/// An orthonormal basis of the scores ∂ ln λ/∂(parameter), as functions of a uniform U.
///
/// A function is held as its values at the quadrature nodes, followed by those at the failures.
pub struct Scores {
    /// U at the nodes and then at the failures.
    pub shares: Vec<f64>,
    /// The nodes' weights.
    pub weights: Vec<f64>,
    basis: Vec<Vec<f64>>,
}

impl Scores {
    /// The scores of the `free` parameters. `failures` are pairs of U and a time.
    pub fn new(
        exposure: &Exposure<'_>,
        free: &[Parameter],
        rule: &Rule,
        failures: &[(f64, f64)],
    ) -> Result<Self, Error> {
        let gaps = Some(exposure.gaps())
            .filter(|gaps| gaps.len() <= MOST_GAPS)
            .unwrap_or_default();
        let edges = [&[0.0], &gaps[..], &[1.0]].concat();
        let (mut shares, weights): (Vec<f64>, Vec<f64>) = (edges.iter().zip(&edges[1..]))
            .filter(|(from, to)| from < to)
            .flat_map(|(from, to)| {
                rule.iter()
                    .map(move |(node, weight)| (from + (to - from) * node, (to - from) * weight))
            })
            .unzip();
        let mut times = shares
            .iter()
            .map(|&share| exposure.time(share))
            .collect::<Result<Vec<_>, _>>()?;
        shares.extend(failures.iter().map(|failure| failure.0));
        times.extend(failures.iter().map(|failure| failure.1));
        let mut scores = Self {
            shares,
            weights,
            basis: Vec::new(),
        };
        for parameter in free {
            let mut score = scores.score(exposure.process, parameter, &times);
            let whole = scores.norm(&score);
            // A second pass removes what rounding left of the first.
            scores.remove_from(&mut score);
            scores.remove_from(&mut score);
            let left = scores.norm(&score);
            if left > 1e-7 * whole {
                scores
                    .basis
                    .push(score.iter().map(|value| value / left).collect());
            }
        }
        Ok(scores)
    }

    /// Takes from `function` the part that lies along the scores.
    pub fn remove_from(&self, function: &mut [f64]) {
        for score in &self.basis {
            let along = self.integral(score.iter().zip(&*function).map(|(a, b)| a * b));
            function
                .iter_mut()
                .zip(score)
                .for_each(|(value, score)| *value -= along * score);
        }
    }

    /// The integral over U.
    pub fn integral(&self, function: impl Iterator<Item = f64>) -> f64 {
        self.weights
            .iter()
            .zip(function)
            .map(|(weight, value)| weight * value)
            .sum()
    }

    /// The root of the integral of the square.
    pub fn norm(&self, function: &[f64]) -> f64 {
        self.integral(function.iter().map(|value| value * value))
            .sqrt()
    }

    /// A multiple of one parameter's score, by central differences, so that it works for any model.
    /// It is 0 throughout if no step changes the intensity.
    fn score(&self, process: &Process, parameter: &Parameter, times: &[f64]) -> Vec<f64> {
        let value = process.parameter(parameter.name()).unwrap_or(0.0);
        let moved = |step: f64| {
            let value = if parameter.is_positive() {
                value * step.exp()
            } else {
                value + step
            };
            let own = process
                .parameters()
                .take(process.model().parameters().len());
            let changed = own.map(|own| {
                if own.0 == parameter.name() {
                    (own.0, value)
                } else {
                    own
                }
            });
            Process::new(process.model(), changed).ok()
        };
        let difference = |step: f64| {
            let (above, below) = (moved(step)?, moved(-step)?);
            // An intensity that underflows on both sides has not been changed.
            let at = |&time: &f64| {
                Some((above.intensity(time).ok()? / below.intensity(time).ok()?).ln())
            };
            times
                .iter()
                .map(|time| at(time).map(|x| if x.is_finite() { x } else { 0.0 }))
                .collect::<Option<Vec<f64>>>()
        };
        let mut step = CHANGE
            * if parameter.is_positive() || value == 0.0 {
                1.0
            } else {
                value.abs()
            };
        for _ in 0..60 {
            let Some(difference) = difference(step) else {
                step *= 1e-3;
                continue;
            };
            let factor = CHANGE / self.norm(&difference);
            if (0.03..30.0).contains(&factor) {
                return difference;
            }
            step *= factor.clamp(1e-6, 1e6);
        }
        vec![0.0; times.len()]
    }
}
