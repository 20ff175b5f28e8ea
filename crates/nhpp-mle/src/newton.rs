//! A safeguarded Newton method for a maximum in a box, as an argmin solver.
//!
//! argmin's own `Newton` has no safeguard and no stopping test. This one makes the Hessian negative
//! definite, limits each step, backtracks until the value rises, and never accepts a NaN.

use argmin::core::{
    Error, Executor, IterState, KV, Problem, Solver, TerminationReason, TerminationStatus,
};
use nalgebra::{Matrix2, Vector2};
use nhpp_math::Jet;
use nhpp_models::engine::Space;

const MOST_ITERATIONS: u64 = 300;
const FIRST_RADIUS: f64 = 2.0;
/// A Newton step this short leaves an error of about its square.
const LAST_STEP: f64 = 1e-5;
/// Gains below this are lost in rounding.
const LEAST_GAIN: f64 = 1e-12;

/// Where a climb ended.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Summit {
    pub at: [f64; 2],
    /// The log-likelihood and its derivatives there.
    pub jet: Jet,
}

impl Summit {
    pub fn height(&self) -> f64 {
        self.jet.value
    }

    /// The negative Hessian, with 1 on the diagonal for coordinates that the space lacks.
    pub fn curvature(&self, dimension: usize) -> Matrix2<f64> {
        curvature(&self.jet, [dimension > 0, dimension > 1])
    }

    /// The smaller eigenvalue of the curvature, without cancellation when it is tiny.
    pub fn least_curvature(&self, dimension: usize) -> f64 {
        let matrix = self.curvature(dimension);
        let (half, determinant) = (0.5 * matrix.trace(), matrix.determinant());
        let root = (half * half - determinant).max(0.0).sqrt();
        if half > 0.0 {
            determinant / (half + root)
        } else {
            half - root
        }
    }
}

fn curvature(jet: &Jet, free: [bool; 2]) -> Matrix2<f64> {
    let [a, b, c] = jet.hessian.map(|entry| -entry);
    let b = if free[0] && free[1] { b } else { 0.0 };
    Matrix2::new(
        if free[0] { a } else { 1.0 },
        b,
        b,
        if free[1] { c } else { 1.0 },
    )
}

/// What is already known to lie ahead, so that a climb need not be followed to its end.
#[derive(Clone, Copy, Default)]
pub struct Known<'a> {
    /// The heights of the simpler models at the edges.
    pub plateaus: &'a [f64],
    pub summits: &'a [Summit],
}

/// Climbs from `start`. The height is −∞ if the likelihood cannot be computed there.
pub fn climb(space: &Space<'_>, start: [f64; 2], known: Known<'_>) -> Summit {
    let first = evaluate(space, start.into());
    if space.dimension == 0 || first.height() == f64::NEG_INFINITY {
        return first;
    }
    let solver = Newton {
        here: first,
        radius: FIRST_RADIUS,
        known,
        done: false,
    };
    let executor =
        Executor::new(space, solver).configure(|state: State| state.max_iters(MOST_ITERATIONS));
    executor
        .timer(false)
        .run()
        .map_or(first, |result| result.solver.here)
}

fn evaluate(space: &Space<'_>, at: Vector2<f64>) -> Summit {
    let at = [0, 1].map(|i| space.axes[i].clamp(at[i]));
    let jet = space.ln_likelihood(Jet::variables(at));
    Summit {
        at,
        jet: if jet.is_finite() {
            jet
        } else {
            f64::NEG_INFINITY.into()
        },
    }
}

type State = IterState<Vector2<f64>, (), (), (), (), f64>;

struct Newton<'a> {
    here: Summit,
    radius: f64,
    known: Known<'a>,
    done: bool,
}

struct Step {
    change: Vector2<f64>,
    /// The gain that the gradient alone predicts.
    slope: f64,
    /// Whether it is Newton's own step, in a concave region.
    pure: bool,
    cut: bool,
}

impl Newton<'_> {
    /// Newton's step along each principal direction of the scaled Hessian, uphill and limited.
    fn step(&self, space: &Space<'_>) -> Step {
        let Summit { at, jet } = self.here;
        let free = [0, 1].map(|i| {
            let (bottom, top) = space.axes[i].range;
            i < space.dimension
                && if jet.gradient[i] > 0.0 {
                    at[i] < top
                } else {
                    at[i] > bottom
                }
        });
        let gradient = Vector2::from([0, 1].map(|i| if free[i] { jet.gradient[i] } else { 0.0 }));
        let curvature = curvature(&jet, free);
        let coupling = curvature[(0, 1)].abs();
        // With a unit diagonal the principal directions are known, and a coordinate that is nearly
        // flat keeps its precision.
        let scale = curvature
            .diagonal()
            .map(|entry| 1.0 / entry.abs().max(1e-9 * coupling).max(1e-200).sqrt());
        let directions = if coupling == 0.0 {
            Matrix2::from_diagonal(&scale)
        } else if curvature[(0, 0)] > 0.0
            && curvature[(1, 1)] > 0.0
            && coupling * scale.x * scale.y < 1.0
        {
            let (stiff, soft) = if scale.x < scale.y { (0, 1) } else { (1, 0) };
            let mut conjugate = Matrix2::from_diagonal(&scale);
            conjugate[(stiff, soft)] = -scale[soft] * curvature[(0, 1)] / curvature[(stiff, stiff)];
            conjugate
        } else {
            curvature
                .try_symmetric_eigen(f64::EPSILON, 50)
                .map_or(Matrix2::identity(), |eigen| eigen.eigenvectors)
        };
        let mut step = Step {
            change: Vector2::zeros(),
            slope: 0.0,
            pure: true,
            cut: false,
        };
        for direction in directions.column_iter() {
            let (rise, bend) = (
                gradient.dot(&direction),
                direction.dot(&(curvature * direction)),
            );
            let (wanted, most) = (
                rise.abs() / bend.abs().max(1e-300),
                self.radius / direction.amax(),
            );
            step.change += direction * wanted.min(most).copysign(rise);
            step.slope += wanted.min(most) * rise.abs();
            step.cut |= wanted > most;
            step.pure &= bend > 0.0 && wanted <= most;
        }
        step
    }

    /// Whether the climb is sure to end at a plateau or a summit that is already known.
    fn is_heading_for_known(&self, step: &Step) -> bool {
        let (height, target) = (
            self.here.height(),
            Vector2::from(self.here.at) + step.change,
        );
        // Below a plateau the value is L − C·exp(−u): each step has length 1 and predicts the gap.
        let nears = |plateau: &f64| {
            let gap = plateau - height;
            gap < 0.05
                && (step.slope - gap).abs() < 0.1 * gap
                && (step.change.amax() - 1.0).abs() < 0.15
        };
        let joins = |summit: &Summit| {
            let miss = target - Vector2::from(summit.at);
            summit.height() > height
                && miss.amax() < 0.1
                && step.slope < 1.0
                && miss.dot(&(summit.curvature(2) * miss)) < 0.05
        };
        step.pure && (self.known.plateaus.iter().any(nears) || self.known.summits.iter().any(joins))
    }

    /// Takes one step, and says whether to go on.
    fn advance(&mut self, space: &Space<'_>) -> bool {
        let (step, from) = (self.step(space), Vector2::from(self.here.at));
        if step.pure && step.change.amax() < LAST_STEP && step.slope < 1e-6 {
            self.here.at = (from + step.change).into();
            self.here.jet.value += 0.5 * step.slope;
            return false;
        }
        if (step.slope < LEAST_GAIN && step.change.amax() > 0.1) || self.is_heading_for_known(&step)
        {
            return false;
        }
        // So near a peak the gradient is a better guide than the rounded value.
        let slack = if step.pure && step.slope < 1e-6 && step.change.amax() < 0.01 {
            1e-7
        } else {
            0.0
        };
        let mut share = 1.0;
        while share * step.slope > 0.01 * LEAST_GAIN || (share == 1.0 && slack > 0.0) {
            let trial = evaluate(space, from + step.change * share);
            if trial.height() > self.here.height() - slack {
                self.radius = match (share == 1.0, step.cut) {
                    (true, true) => 2.0 * self.radius,
                    (true, false) => FIRST_RADIUS
                        .min(2.0 * self.radius)
                        .max(1.5 * step.change.amax()),
                    (false, _) => 2.0 * share * step.change.amax(),
                };
                self.here = trial;
                return true;
            }
            share *= 0.25;
        }
        false
    }
}

impl<'s> Solver<&'s Space<'s>, State> for Newton<'_> {
    fn name(&self) -> &str {
        "safeguarded Newton"
    }

    fn next_iter(
        &mut self,
        problem: &mut Problem<&'s Space<'s>>,
        state: State,
    ) -> Result<(State, Option<KV>), Error> {
        self.done = !problem.problem.is_some_and(|space| self.advance(space));
        Ok((
            state.param(self.here.at.into()).cost(-self.here.height()),
            None,
        ))
    }

    fn terminate(&mut self, _: &State) -> TerminationStatus {
        match self.done {
            true => TerminationStatus::Terminated(TerminationReason::SolverConverged),
            false => TerminationStatus::NotTerminated,
        }
    }
}
