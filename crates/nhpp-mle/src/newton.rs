//! A safeguarded Newton method for a maximum in a box of any dimension, as an argmin solver.
//!
//! argmin's own `Newton` has no safeguard and no stopping test. This one makes the Hessian negative
//! definite, keeps each step within a trust radius, backtracks until the value rises, and never
//! accepts a NaN. With a dimension that is known at compile time it allocates nothing.

use argmin::core::{
    Error, Executor, IterState, KV, Problem, Solver, TerminationReason, TerminationStatus,
};
use nalgebra::allocator::Allocator;
use nalgebra::{DefaultAllocator, Dim, DimDiff, DimSub, OMatrix, OVector, U1};

const MOST_ITERATIONS: u64 = 300;
/// The trust radius at the start: the most that a step may change a coordinate along one direction.
const FIRST_RADIUS: f64 = 2.0;
/// A Newton step this short leaves an error of about its square.
const LAST_STEP: f64 = 1e-5;

/// A point, with the value and the derivatives of a function there.
pub trait Iterate: Clone {
    /// Its coordinates.
    fn at(&self) -> &[f64];
    /// The value, which is −∞ if it or a derivative cannot be computed.
    fn value(&self) -> f64;
    /// The first derivative in coordinate `i`.
    fn first(&self, i: usize) -> f64;
    /// The second derivative in coordinates `i` and `j`.
    fn second(&self, i: usize, j: usize) -> f64;
}

/// A function to maximise.
pub trait Objective {
    /// The number of coordinates, or `Dyn`.
    type Dim: DimSub<U1>;
    /// What an evaluation gives.
    type Iterate: Iterate;
    /// The least and the greatest value of each coordinate.
    fn bounds(&self) -> &[(f64, f64)];
    /// The function at the point of the box that is nearest to `at`.
    fn evaluate(&self, at: &[f64]) -> Self::Iterate;
    /// Whether Newton's own `step` from `here` to `target` leads somewhere that is already known.
    fn is_known(&self, here: &Self::Iterate, target: &[f64], step: Step) -> bool;
    /// The end of a search, whose last `step` is so short that the quadratic model is exact.
    fn finish(&self, here: &Self::Iterate, target: &[f64], step: Step) -> Self::Iterate;
}

/// The size of a step.
#[derive(Debug, Clone, Copy, Default)]
pub struct Step {
    /// The most that any coordinate moves.
    pub length: f64,
    /// The gain that the gradient alone predicts. A quadratic gains half of it.
    pub slope: f64,
    /// Whether it differs from Newton's own step in a concave region.
    is_modified: bool,
    /// Whether the trust radius shortened it.
    is_truncated: bool,
}

type Vector<D> = OVector<f64, D>;
type Matrix<D> = OMatrix<f64, D, D>;
type State = IterState<(), (), (), (), (), f64>;

/// Goes uphill from `start` until it reaches a peak, or the function no longer rises.
pub fn maximise<D: DimSub<U1>, O: Objective<Dim = D>>(objective: &O, start: &[f64]) -> O::Iterate
where
    DefaultAllocator: Allocator<D> + Allocator<D, D> + Allocator<DimDiff<D, U1>>,
{
    let here = objective.evaluate(start);
    if here.value() == f64::NEG_INFINITY {
        return here;
    }
    let solver = Newton::<O> {
        here: here.clone(),
        radius: FIRST_RADIUS,
        done: false,
    };
    Executor::new(objective, solver)
        .configure(|state: State| state.max_iters(MOST_ITERATIONS))
        .timer(false)
        .run()
        .map_or(here, |result| result.solver.here)
}

struct Newton<O: Objective> {
    here: O::Iterate,
    /// The trust radius.
    radius: f64,
    done: bool,
}

impl<D: DimSub<U1>, O: Objective<Dim = D>> Newton<O>
where
    DefaultAllocator: Allocator<D> + Allocator<D, D> + Allocator<DimDiff<D, U1>>,
{
    /// Takes one step, and says whether to go on.
    fn iterate(&mut self, objective: &O) -> bool {
        let (change, step) = self.step(objective.bounds());
        let (from, value) = (self.here.at(), self.here.value());
        let along = |share: f64| change.map_with_location(|i, _, x| from[i] + share * x);
        // Gains below this are lost in rounding.
        let least = 1e-12 + 1e-15 * value.abs();
        let is_close = !step.is_modified && step.length < 0.01 && step.slope < 1e6 * least;
        // A gradient that rests on differences has noise of its own, which no step removes.
        if is_close && (step.length < LAST_STEP || step.slope < 1e-3 * least) {
            self.here = objective.finish(&self.here, along(1.0).as_slice(), step);
            return false;
        }
        let is_on_plateau = step.slope < least && step.length > 0.1;
        let is_known = || objective.is_known(&self.here, along(1.0).as_slice(), step);
        if is_on_plateau || (!step.is_modified && is_known()) {
            return false;
        }
        // So near a maximum the gradient is a better guide than the rounded value.
        let floor = value - if is_close { 1e5 * least } else { 0.0 };
        let accepted = std::iter::successors(Some(1.0), |share| Some(0.25 * share))
            .take_while(|&share| share * step.slope > 0.01 * least || (share == 1.0 && is_close))
            .map(|share| (share, objective.evaluate(along(share).as_slice())))
            .find(|(_, trial)| trial.value() > floor);
        let Some((share, next)) = accepted else {
            return false;
        };
        self.here = next;
        self.radius = match (share < 1.0, step.is_truncated) {
            (true, _) => 2.0 * share * step.length,
            (false, true) => 2.0 * self.radius,
            (false, false) => FIRST_RADIUS.min(2.0 * self.radius).max(1.5 * step.length),
        };
        true
    }

    /// Newton's step, turned uphill where the function is convex, and kept to the trust radius. Each
    /// direction is cut by itself, so those that are well determined converge while a level one is walked.
    fn step(&self, bounds: &[(f64, f64)]) -> (Vector<D>, Step) {
        let (here, dim) = (&self.here, D::from_usize(bounds.len()));
        // A coordinate that the gradient presses against its bound stays there.
        let is_free = |i: usize| match here.first(i) > 0.0 {
            true => here.at()[i] < bounds[i].1,
            false => here.at()[i] > bounds[i].0,
        };
        let gradient = Vector::from_fn_generic(dim, U1, |i, _| match is_free(i) {
            true => here.first(i),
            false => 0.0,
        });
        let information =
            Matrix::from_fn_generic(dim, dim, |i, j| match is_free(i) && is_free(j) {
                true => -here.second(i, j),
                false => f64::from(i == j),
            });
        let directions = conjugate_directions(information.clone()).unwrap_or_else(|| {
            let eigen = information.clone().try_symmetric_eigen(f64::EPSILON, 1000);
            eigen.map_or_else(|| Matrix::identity_generic(dim, dim), |e| e.eigenvectors)
        });
        let (mut change, mut step) = (Vector::zeros_generic(dim, U1), Step::default());
        for direction in directions.column_iter() {
            let slope = gradient.dot(&direction);
            let curvature = direction.dot(&(&information * direction));
            let wanted = slope.abs() / curvature.abs().max(1e-300);
            let most = self.radius / direction.amax();
            change.axpy(wanted.min(most).copysign(slope), &direction, 1.0);
            step.slope += wanted.min(most) * slope.abs();
            step.is_truncated |= wanted > most;
            step.is_modified |= !(curvature > 0.0 && wanted <= most);
        }
        step.length = change.amax();
        (change, step)
    }
}

/// Directions, as columns, along which the `information` has no cross term, or `None` unless it is
/// positive definite. Newton's step is the sum of a step along each.
///
/// This is Cholesky's method with pivoting: the first direction is the best determined coordinate, and
/// each later one follows the ridge of those before it.
fn conjugate_directions<D: Dim>(mut information: Matrix<D>) -> Option<Matrix<D>>
where
    DefaultAllocator: Allocator<D> + Allocator<D, D>,
{
    let (dim, size) = (information.shape_generic().0, information.nrows());
    let mut directions = Matrix::identity_generic(dim, dim);
    let mut is_left = OVector::repeat_generic(dim, U1, true);
    for _ in 0..size {
        let by_curvature =
            |&i: &usize, &j: &usize| information[(i, i)].total_cmp(&information[(j, j)]);
        let pivot = (0..size).filter(|&i| is_left[i]).max_by(by_curvature)?;
        let curvature = Some(information[(pivot, pivot)]).filter(|&own| own > 0.0)?;
        is_left[pivot] = false;
        for other in (0..size).filter(|&i| is_left[i]) {
            let share = information[(pivot, other)] / curvature;
            for row in 0..size {
                information[(row, other)] -= share * information[(row, pivot)];
                directions[(row, other)] -= share * directions[(row, pivot)];
            }
        }
    }
    Some(directions)
}

impl<D: DimSub<U1>, O: Objective<Dim = D>> Solver<&O, State> for Newton<O>
where
    DefaultAllocator: Allocator<D> + Allocator<D, D> + Allocator<DimDiff<D, U1>>,
{
    fn name(&self) -> &str {
        "safeguarded Newton"
    }

    fn next_iter(
        &mut self,
        problem: &mut Problem<&O>,
        state: State,
    ) -> Result<(State, Option<KV>), Error> {
        self.done = !(problem.problem).is_some_and(|objective| self.iterate(objective));
        Ok((state.cost(-self.here.value()), None))
    }

    fn terminate(&mut self, _: &State) -> TerminationStatus {
        match self.done {
            true => TerminationStatus::Terminated(TerminationReason::SolverConverged),
            false => TerminationStatus::NotTerminated,
        }
    }
}
