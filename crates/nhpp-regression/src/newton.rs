//! The search for a peak in all the coordinates of a fit, by `nhpp-mle`'s Newton solver.

use nalgebra::{DMatrix, DVector, Dyn};
use nhpp_mle::engine::{self, Objective, Step};

use crate::taylor::Taylor;

/// A point, with the function's derivatives there. The value is −∞ if it cannot be computed.
#[derive(Debug, Clone)]
pub struct Iterate {
    pub at: Vec<f64>,
    pub taylor: Taylor,
}

impl Iterate {
    pub fn value(&self) -> f64 {
        self.taylor.value
    }

    /// The negative Hessian in the chosen coordinates.
    pub fn information(&self, free: &[usize]) -> DMatrix<f64> {
        DMatrix::from_fn(free.len(), free.len(), |i, j| {
            -self.taylor.second(free[i], free[j])
        })
    }

    pub fn gradient(&self, free: &[usize]) -> DVector<f64> {
        DVector::from_fn(free.len(), |i, _| self.taylor.gradient[free[i]])
    }
}

/// Goes uphill from `start`. A search that is about to reach one of the `known` peaks ends early.
pub fn maximise(
    function: &dyn Fn(&[f64]) -> Taylor,
    bounds: &[(f64, f64)],
    start: &[f64],
    known: &[Iterate],
) -> Iterate {
    let problem = Problem {
        function,
        bounds,
        known,
    };
    engine::maximise(&problem, start)
}

struct Problem<'a> {
    function: &'a dyn Fn(&[f64]) -> Taylor,
    bounds: &'a [(f64, f64)],
    known: &'a [Iterate],
}

impl engine::Iterate for Iterate {
    fn at(&self) -> &[f64] {
        &self.at
    }

    fn value(&self) -> f64 {
        self.taylor.value
    }

    fn first(&self, i: usize) -> f64 {
        self.taylor.gradient[i]
    }

    fn second(&self, i: usize, j: usize) -> f64 {
        self.taylor.second(i, j)
    }
}

impl Objective for Problem<'_> {
    type Dim = Dyn;
    type Iterate = Iterate;

    fn bounds(&self) -> &[(f64, f64)] {
        self.bounds
    }

    fn evaluate(&self, at: &[f64]) -> Iterate {
        let clamp = |(x, bound): (&f64, &(f64, f64))| x.max(bound.0).min(bound.1);
        let at: Vec<f64> = at.iter().zip(self.bounds).map(clamp).collect();
        let mut taylor = (self.function)(&at);
        if !taylor.is_finite() {
            taylor.value = f64::NEG_INFINITY;
        }
        Iterate { at, taylor }
    }

    fn is_known(&self, here: &Iterate, target: &[f64], step: Step) -> bool {
        self.known.iter().any(|peak| {
            let is_near = (peak.at.iter().zip(target)).all(|(a, b)| (a - b).abs() < 0.01);
            is_near && step.slope < 0.1 && peak.value() >= here.value()
        })
    }

    /// The derivatives at the peak give the standard errors, so they are evaluated there.
    fn finish(&self, here: &Iterate, target: &[f64], _: Step) -> Iterate {
        let last = Some(self.evaluate(target)).filter(|last| last.value().is_finite());
        last.unwrap_or_else(|| here.clone())
    }
}
