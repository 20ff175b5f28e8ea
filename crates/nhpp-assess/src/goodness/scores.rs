//! The model's scores: the derivatives of the log-intensity in each parameter.
//!
//! Fitting absorbs any departure from the model that lies along them, so a fit test can see only the
//! part that is orthogonal to them.

use std::sync::LazyLock;

use nhpp_math::special::legendre;
use nhpp_models::{Parameter, Process};

use super::rescaling::Rescaling;
use crate::Error;

/// Nodes and weights on (0, 1).
pub type Rule = Vec<(f64, f64)>;

/// The rule for a log's own statistic.
pub static FINE: LazyLock<Rule> = LazyLock::new(|| rule(128));
/// The rule for a bootstrap's replicates, which need few digits.
pub static COARSE: LazyLock<Rule> = LazyLock::new(|| rule(24));

/// Up to this many gaps in observation, each period between them gets a rule of its own.
const MOST_GAPS: usize = 15;
/// A difference quotient changes the logarithm of the intensity by about this much.
const DIFFERENCE_STEP: f64 = 1e-4;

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
        rescaling: &Rescaling<'_>,
        free: &[Parameter],
        rule: &Rule,
        failures: &[(f64, f64)],
    ) -> Result<Self, Error> {
        let gaps = Some(rescaling.gaps())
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
            .map(|&share| rescaling.time(share))
            .collect::<Result<Vec<_>, _>>()?;
        shares.extend(failures.iter().map(|failure| failure.0));
        times.extend(failures.iter().map(|failure| failure.1));
        let mut scores = Self {
            shares,
            weights,
            basis: Vec::new(),
        };
        // Gram–Schmidt. A score that the others all but span adds nothing to the basis.
        for parameter in free {
            let mut score = scores.score(rescaling.process, parameter, &times);
            let whole = scores.norm(&score);
            // A second pass removes what rounding left of the first.
            scores.project_out(&mut score);
            scores.project_out(&mut score);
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
    pub fn project_out(&self, function: &mut [f64]) {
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
        let difference = |step: f64| {
            let (above, below) = (
                moved(process, parameter, step)?,
                moved(process, parameter, -step)?,
            );
            // An intensity that underflows on both sides has not been changed.
            let at = |&time: &f64| {
                Some((above.intensity(time).ok()? / below.intensity(time).ok()?).ln())
            };
            times
                .iter()
                .map(|time| at(time).map(|x| if x.is_finite() { x } else { 0.0 }))
                .collect::<Option<Vec<f64>>>()
        };
        let mut step = DIFFERENCE_STEP
            * if parameter.is_positive() || value == 0.0 {
                1.0
            } else {
                value.abs()
            };
        // The step is tuned until the change is neither lost in rounding nor too large to be linear.
        for _ in 0..60 {
            let Some(difference) = difference(step) else {
                step *= 1e-3;
                continue;
            };
            let factor = DIFFERENCE_STEP / self.norm(&difference);
            if (0.03..30.0).contains(&factor) {
                return difference;
            }
            step *= factor.clamp(1e-6, 1e6);
        }
        vec![0.0; times.len()]
    }
}

/// `process` with `parameter` moved by `step`, in its logarithm if it is positive. `None` if that
/// takes it out of range.
fn moved(process: &Process, parameter: &Parameter, step: f64) -> Option<Process> {
    let own = process
        .parameters()
        .take(process.model().parameters().len());
    let changed = own.map(|(name, value)| match name == parameter.name() {
        true if parameter.is_positive() => (name, value * step.exp()),
        true => (name, value + step),
        false => (name, value),
    });
    Process::new(process.model(), changed).ok()
}
