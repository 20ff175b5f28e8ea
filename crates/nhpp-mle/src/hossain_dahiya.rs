//! The choice of Hossain–Dahiya's c, by the mean square deviation (MSD).

use nhpp_models::engine::{Age, Definition, Fixed, Periods, Point, Quantity, Sample, Span};
use nhpp_models::{Failures, Model};

use crate::solve::{Solution, solve};
use crate::{Cause, Error, NoFiniteEstimate};

/// A larger c has to lower the MSD by this share to be chosen.
const LEAST_IMPROVEMENT: f64 = 0.01;
/// The MSD of a longer log is taken over about this many failures, evenly spaced.
const MOST_TERMS: usize = 2000;

/// Refuses a `solution` with c chosen by the MSD rule, unless the log determines its `free_parameters`.
///
/// The search holds c fixed, so it cannot see that the likelihood is level along c. That is so when
/// the log bears on fewer values of the curve than there are parameters.
pub fn check_determined(
    model: &Model,
    sample: &Sample,
    solution: &Solution,
    free_parameters: usize,
) -> Result<(), Error> {
    if has_enough_cells(sample, free_parameters) {
        return Ok(());
    }
    Err(Error::NoFiniteEstimate(Box::new(NoFiniteEstimate {
        model: model.clone(),
        cause: Cause::Undetermined,
        tends_to: None,
        limit_fixed: None,
        condition: None,
        supremum: Some(solution.maximum.ln_likelihood()),
        free_parameters,
    })))
}

/// Whether the likelihood depends on `needed` or more values of the curve. It depends on the
/// intensity at each exact time, the mean of each interval with failures, and the mean of the whole
/// time watched. The means are sums over the cells into which their edges cut that time, so no more of
/// them are independent than there are cells.
fn has_enough_cells(sample: &Sample, needed: usize) -> bool {
    let spans = sample.counted.iter().chain(sample.watched.iter());
    let mut edges: Vec<f64> = spans.flat_map(|span| [span.from.t, span.to.t]).collect();
    edges.sort_unstable_by(f64::total_cmp);
    edges.dedup();
    let starts_a_cell = |&&edge: &&f64| {
        let next = sample.watched.partition_point(|span| span.to.t <= edge);
        (sample.watched.get(next)).is_some_and(|span| span.from.t <= edge)
    };
    let cells = edges.iter().filter(starts_a_cell).count();
    sample.exact.count as usize + cells.min(sample.counted.len() + 1) >= needed
}

/// The fit at the least c of 0, 0.05, …, 0.95, 0.99 that no larger c improves on.
pub fn solve_for_control(
    model: &Model,
    data: &Failures,
    sample: &Sample,
    fixed: Fixed,
) -> Result<Solution, Error> {
    let at = |control: f64| {
        solve(
            model,
            sample,
            Fixed {
                control: Some(control),
                ..fixed
            },
        )
    };
    let controls = (0..20).map(|step| f64::from(step) / 20.0).chain([0.99]);
    let with_deviation = |solution: Solution| {
        let (point, _) = solution
            .space(Definition::of(model), sample)
            .point(solution.maximum.at);
        (
            solution,
            deviation(Definition::of(model), data, sample, &point),
        )
    };
    let fits: Vec<(Solution, f64)> = controls
        .filter_map(|control| at(control).ok())
        .map(with_deviation)
        .collect();
    let is_settled = |&i: &usize| {
        !fits[i + 1..]
            .iter()
            .any(|later| later.1 < (1.0 - LEAST_IMPROVEMENT) * fits[i].1)
    };
    (0..fits.len())
        .find(is_settled)
        .map_or_else(|| at(0.0), |i| Ok(fits[i].0))
}

/// The c that the MSD rule chooses, or 0 if no c gives an estimate.
pub fn choose_control(model: &Model, data: &Failures, sample: &Sample, fixed: Fixed) -> f64 {
    solve_for_control(model, data, sample, fixed)
        .ok()
        .and_then(|solution| solution.fixed.control)
        .unwrap_or(0.0)
}

/// For one system's exact times, Σ(sₖ − ŝₖ)² with ŝₖ = m⁻¹(k). Other data have no k-th time, so
/// for them it is the sum of squares of observed less expected failures, cumulatively.
fn deviation(definition: &Definition, data: &Failures, sample: &Sample, point: &Point<f64>) -> f64 {
    match data.systems() {
        [only] if sample.is_one_whole_system() && sample.counted.is_empty() => {
            deviation_of_times(definition, only.times(), sample.unit, point)
        }
        _ => deviation_of_counts(definition, sample, point),
    }
}

fn deviation_of_times(
    definition: &Definition,
    times: &[f64],
    unit: f64,
    point: &Point<f64>,
) -> f64 {
    let square = |(index, time): (usize, &f64)| {
        let ln_count = (index as f64 + 1.0).ln();
        (time / unit - definition.inverse_increment(Age::ZERO, ln_count, point).t).powi(2)
    };
    // From the last failure backwards, as c matters most where few faults remain.
    let stride = times.len().div_ceil(MOST_TERMS);
    times
        .iter()
        .enumerate()
        .rev()
        .step_by(stride)
        .map(square)
        .sum()
}

fn deviation_of_counts(definition: &Definition, sample: &Sample, point: &Point<f64>) -> f64 {
    let exact = sample
        .exact
        .values
        .iter()
        .copied()
        .zip(sample.exact.weights.iter().copied());
    let mut steps: Vec<(f64, f64)> = exact
        .chain(sample.counted.iter().map(|span| (span.to.t, span.weight)))
        .collect();
    steps.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut excess, mut sum, mut from) = (0.0, 0.0, Age::ZERO);
    for run in steps.chunks(steps.len().div_ceil(MOST_TERMS)) {
        let to = Age::new(run[run.len() - 1].0);
        let spans = Periods::new(watched_between(sample, from, to));
        excess += run.iter().map(|step| step.1).sum::<f64>()
            - definition.quantity(Quantity::Expected(&spans), point).exp();
        (sum, from) = (sum + excess * excess, to);
    }
    sum
}

/// The parts of the watched periods that lie between two ages.
fn watched_between(sample: &Sample, from: Age, to: Age) -> Vec<Span> {
    let first = sample.watched.partition_point(|span| span.to.t <= from.t);
    let clipped = |span: &Span| Span {
        from: if span.from.t < from.t {
            from
        } else {
            span.from
        },
        to: if span.to.t > to.t { to } else { span.to },
        ..*span
    };
    let rest = sample.watched[first..].iter();
    rest.take_while(|span| span.from.t < to.t)
        .map(clipped)
        .collect()
}
