//! Local maxima of a log-likelihood in up to two coordinates.

use nalgebra::{Matrix2, U2, Vector2};
use nhpp_math::Jet;
use nhpp_models::engine::Space;

use crate::newton::{self, Iterate, Objective, Step};

/// Where a search ended. That is a local maximum unless the likelihood has none in its direction, in
/// which case it is a point on the way to the supremum.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LocalMaximum {
    /// Its coordinates.
    pub at: [f64; 2],
    /// The log-likelihood and its derivatives there.
    jet: Jet,
}

impl LocalMaximum {
    /// The point of `space` that is nearest to `at`, without a search. Its log-likelihood is −∞ if
    /// that or a derivative cannot be computed.
    pub(crate) fn evaluate(space: &Space<'_>, at: [f64; 2]) -> Self {
        let at = [0, 1].map(|i| space.axes[i].clamp(at[i]));
        Self::new(at, space.ln_likelihood(Jet::variables(at)))
    }

    fn new(at: [f64; 2], jet: Jet) -> Self {
        let jet = if jet.is_finite() {
            jet
        } else {
            f64::NEG_INFINITY.into()
        };
        Self { at, jet }
    }

    /// The log-likelihood there.
    pub fn ln_likelihood(&self) -> f64 {
        self.jet.value
    }

    /// The gradient, with 0 for coordinates that a space of this `dimension` lacks.
    pub(crate) fn gradient(&self, dimension: usize) -> Vector2<f64> {
        gradient(&self.jet, first(dimension))
    }

    /// The observed information: the negative Hessian, with 1 on the diagonal for coordinates that a
    /// space of this `dimension` lacks.
    pub(crate) fn information(&self, dimension: usize) -> Matrix2<f64> {
        information(&self.jet, first(dimension))
    }

    /// The smaller eigenvalue of the information, without cancellation when it is tiny.
    pub fn least_information(&self, dimension: usize) -> f64 {
        let matrix = self.information(dimension);
        let (half, determinant) = (0.5 * matrix.trace(), matrix.determinant());
        let root = (half * half - determinant).max(0.0).sqrt();
        if half > 0.0 {
            determinant / (half + root)
        } else {
            half - root
        }
    }
}

/// Marks the coordinates that a space of this `dimension` has.
pub(crate) fn first(dimension: usize) -> [bool; 2] {
    [dimension > 0, dimension > 1]
}

/// The gradient of `jet` in the `free` coordinates.
pub(crate) fn gradient(jet: &Jet, free: [bool; 2]) -> Vector2<f64> {
    Vector2::from([0, 1].map(|i| if free[i] { jet.gradient[i] } else { 0.0 }))
}

fn information(jet: &Jet, free: [bool; 2]) -> Matrix2<f64> {
    let [a, b, c] = jet.hessian.map(|entry| -entry);
    let b = if free[0] && free[1] { b } else { 0.0 };
    Matrix2::new(
        if free[0] { a } else { 1.0 },
        b,
        b,
        if free[1] { c } else { 1.0 },
    )
}

/// What is already known to lie ahead, so that a search need not be followed to its end.
#[derive(Clone, Copy, Default)]
pub struct Known<'a> {
    /// The log-likelihoods of the simpler models at the edges.
    pub limits: &'a [f64],
    /// Where earlier searches ended.
    pub maxima: &'a [LocalMaximum],
}

/// Searches uphill from `start`. The log-likelihood is −∞ if it cannot be computed there.
pub fn maximise(space: &Space<'_>, start: [f64; 2], known: Known<'_>) -> LocalMaximum {
    if space.dimension == 0 {
        return LocalMaximum::evaluate(space, start);
    }
    let bounds = [0, 1].map(|i| match i < space.dimension {
        true => space.axes[i].range,
        false => (space.axes[i].clamp(start[i]), space.axes[i].clamp(start[i])),
    });
    maximise_in_box(&|at| space.ln_likelihood(at), bounds, start, known)
}

/// The same for any log-likelihood of two coordinates, each within its `bounds`.
pub fn maximise_in_box(
    function: &dyn Fn([Jet; 2]) -> Jet,
    bounds: [(f64, f64); 2],
    start: [f64; 2],
    known: Known<'_>,
) -> LocalMaximum {
    let objective = Plane {
        function,
        bounds,
        known,
    };
    newton::maximise(&objective, &start)
}

struct Plane<'a> {
    function: &'a dyn Fn([Jet; 2]) -> Jet,
    bounds: [(f64, f64); 2],
    known: Known<'a>,
}

impl Iterate for LocalMaximum {
    fn at(&self) -> &[f64] {
        &self.at
    }

    fn value(&self) -> f64 {
        self.jet.value
    }

    fn first(&self, i: usize) -> f64 {
        self.jet.gradient[i]
    }

    fn second(&self, i: usize, j: usize) -> f64 {
        self.jet.hessian[i + j]
    }
}

impl Objective for Plane<'_> {
    type Dim = U2;
    type Iterate = LocalMaximum;

    fn bounds(&self) -> &[(f64, f64)] {
        &self.bounds
    }

    fn evaluate(&self, at: &[f64]) -> LocalMaximum {
        let at = [0, 1].map(|i| at[i].max(self.bounds[i].0).min(self.bounds[i].1));
        LocalMaximum::new(at, (self.function)(Jet::variables(at)))
    }

    fn is_known(&self, here: &LocalMaximum, target: &[f64], step: Step) -> bool {
        let value = here.ln_likelihood();
        // Near a limit the value is L − C·exp(−u): each step has length 1 and predicts the gap.
        let nears = |limit: &f64| {
            let gap = limit - value;
            gap < 0.05 && (step.slope - gap).abs() < 0.1 * gap && (step.length - 1.0).abs() < 0.15
        };
        // The step lands well inside one standard error of a higher maximum.
        let joins = |maximum: &LocalMaximum| {
            let miss = Vector2::from_column_slice(target) - Vector2::from(maximum.at);
            maximum.ln_likelihood() > value
                && miss.amax() < 0.1
                && step.slope < 1.0
                && miss.dot(&(maximum.information(2) * miss)) < 0.05
        };
        self.known.limits.iter().any(nears) || self.known.maxima.iter().any(joins)
    }

    /// The step is taken without another evaluation.
    fn finish(&self, here: &LocalMaximum, target: &[f64], step: Step) -> LocalMaximum {
        let mut last = *here;
        last.at.copy_from_slice(target);
        last.jet.value += 0.5 * step.slope;
        last
    }
}
