//! Each question's answer under one model's posterior.

use nhpp_math::special::digamma;
use nhpp_models::engine::{Age, Quantity, Scalar, Transform};

use super::kernels::{AtMost, Count, OrderStatistic};
use super::laws::{has_infinite_mean, mean_wait};
use super::part::PosteriorPart;
use super::question::Question;
use crate::density::Node;
use crate::grid::{Grid, Kernel, Locations};
use crate::mixture::Period;

/// Pr(quantity ≤ `x`), for an `x` inside the quantity's range.
pub fn cdf(posterior: PosteriorPart<'_>, question: &Question, x: f64) -> f64 {
    let (grid, unit, mixture) = (posterior.grid, posterior.unit(), posterior.mixture);
    let (kept, fresh) = (posterior.locations, &Locations::new());
    let at_most = |quantity: Quantity<'_>, value| {
        grid.probability(&AtMost::new(posterior, quantity, value), kept)
    };
    match *question {
        Question::Constant(value) => f64::from(x >= value),
        Question::Parameter(parameter, quantity) => {
            let value = parameter.transform(x, unit);
            shape_below(grid, quantity, value).unwrap_or_else(|| at_most(quantity, value))
        }
        Question::Count(ref periods) => {
            grid.probability(&Count::at_most(posterior, periods, x.floor()), kept)
        }
        Question::FailureTime(k) => grid.probability(
            &Count::at_least(posterior, &mixture.side_by_side(x), k),
            fresh,
        ),
        Question::OrderStatistic { k, count, until } => {
            let [early, all] = [x, until].map(|time| posterior.spans(&mixture.side_by_side(time)));
            grid.probability(
                &OrderStatistic {
                    posterior,
                    k,
                    count,
                    early,
                    all,
                },
                fresh,
            )
        }
        Question::Intensity(time) => at_most(posterior.intensity(time), x.ln() + unit.ln()),
        Question::Mtbf(time) => 1.0 - at_most(posterior.intensity(time), unit.ln() - x.ln()),
        Question::CumulativeHazard(period) => {
            at_most(Quantity::Expected(&posterior.spans(&[period])), x.ln())
        }
    }
}

/// The distribution function of the only free shape parameter, which is monotone in its coordinate.
fn shape_below(grid: &Grid, quantity: Quantity<'_>, value: f64) -> Option<f64> {
    let space = grid.density.evaluator().space;
    if !matches!(quantity, Quantity::Shape(_)) {
        return None;
    }
    let coordinate = |value: f64| match space.is_working() {
        true => space.axes[0].coordinate(f64::curve(space.definition).working([value, 0.0])[0]),
        false => space.axes[0].coordinate(value),
    };
    let below = grid.below(coordinate(value))?;
    Some(if coordinate(1.0) > coordinate(0.0) {
        below
    } else {
        1.0 - below
    })
}

/// The mean, which may be infinite.
pub fn mean(posterior: PosteriorPart<'_>, question: &Question) -> f64 {
    let (grid, unit, origin) = (posterior.grid, posterior.unit(), posterior.mixture.end());
    let moment = |quantity: Quantity<'_>, order: f64| {
        grid.expectation(&|node| posterior.ln_moment(quantity, node, order))
    };
    let expected = |periods: &[Period]| match posterior.spans(periods) {
        spans if spans.is_empty() => 0.0,
        spans => moment(Quantity::Expected(&spans), 1.0),
    };
    match *question {
        Question::Constant(value) => value,
        Question::Count(ref periods) => expected(periods),
        Question::CumulativeHazard(period) => expected(&[period]),
        Question::Intensity(time) => moment(posterior.intensity(time), 1.0) / unit,
        Question::Mtbf(time) => moment(posterior.intensity(time), -1.0) * unit,
        Question::Parameter(parameter, quantity) if parameter.is_positive() => {
            parameter.restore(moment(quantity, 1.0).ln(), unit)
        }
        Question::Parameter(parameter, quantity) => {
            let mean = |node: &Node| {
                posterior.centre(quantity, node).0
                    + if quantity == Quantity::Scale {
                        mean_ln_factor(node)
                    } else {
                        0.0
                    }
            };
            // A mean of either sign exists if its size, taken smoothly as √(1 + x²), has one.
            match grid.expectation(&|node| mean(node).hypot(1.0).ln()) {
                f64::INFINITY => f64::INFINITY,
                _ => parameter.restore(grid.average(&mean), unit),
            }
        }
        Question::FailureTime(k) => origin + mean_wait_for(posterior, k),
        Question::OrderStatistic { until, .. } => {
            let longer = |wait: f64| 1.0 - cdf(posterior, question, origin + wait);
            origin + mean_wait(longer, 0.5 * (until - origin), until - origin)
        }
    }
}

/// The mean wait for the `k`-th failure.
fn mean_wait_for(posterior: PosteriorPart<'_>, k: f64) -> f64 {
    let (grid, unit, mixture) = (posterior.grid, posterior.unit(), posterior.mixture);
    let waiting = |wait: f64| {
        Count::at_most(
            posterior,
            &mixture.side_by_side(mixture.end() + wait),
            k - 1.0,
        )
    };
    // The mean is finite if wait × Pr(longer) dies away for every shape that is possible.
    let is_heavy = |node: &Node| {
        let longer = |wait: f64| {
            let kernel = waiting(wait);
            kernel.probability(node, kernel.locate(node), 0.0)
        };
        has_infinite_mean(longer, unit) || has_slow_tail(posterior, node)
    };
    if grid.extremes().iter().any(is_heavy) {
        return f64::INFINITY;
    }
    mean_wait(
        |wait| grid.probability(&waiting(wait), &Locations::new()),
        unit,
        1e100 * unit,
    )
}

/// Whether the wait outlasts 1/t. Under a gamma law of shape s it falls as G(t) to the power −s, so
/// G must grow as a power of t above 1/s. A logarithm's power keeps falling, towards 0.
fn has_slow_tail(posterior: PosteriorPart<'_>, node: &Node) -> bool {
    let curve = f64::curve(posterior.definition());
    let [a, b, c] = [100.0, 200.0, 300.0]
        .map(|ln| curve.ln_increment(Age::ONE, Age::from_ln(ln), node.point.shape));
    let gamma_shape = posterior.gamma_shape(node);
    gamma_shape.is_finite() && (gamma_shape * (c - b) <= 100.0 || c - b < 0.8 * (b - a))
}

/// E[ln Z], where the gamma variable Z is θ over its mean at the node.
fn mean_ln_factor(node: &Node) -> f64 {
    match node.gamma_shape {
        f64::INFINITY => 0.0,
        shape => digamma(shape) - shape.ln(),
    }
}

/// Where the search for a quantile starts: a centre and a standard deviation on the scale that it
/// searches, which is the logarithm in scaled time for all but a parameter of either sign.
pub fn starting_point(posterior: PosteriorPart<'_>, question: &Question) -> (f64, f64) {
    let expected =
        |periods: &[Period]| moments(posterior, Quantity::Expected(&posterior.spans(periods)));
    match *question {
        Question::Parameter(_, quantity) => moments(posterior, quantity),
        Question::Intensity(time) | Question::Mtbf(time) => {
            moments(posterior, posterior.intensity(time))
        }
        Question::Count(ref periods) => expected(periods),
        Question::CumulativeHazard(period) => expected(&[period]),
        Question::FailureTime(k) => ((k / posterior.grid.density.sample.count.max(1.0)).ln(), 1.0),
        Question::OrderStatistic { .. } | Question::Constant(_) => (0.0, 1.0),
    }
}

/// Roughly the mean and the standard deviation of a transformed quantity.
fn moments(posterior: PosteriorPart<'_>, quantity: Quantity<'_>) -> (f64, f64) {
    let at = |shares: [f64; 2]| posterior.centre(quantity, &posterior.grid.node_at(shares));
    let (centre, within) = at([0.5; 2]);
    let between =
        0.5 * (at([0.84, 0.5]).0 - at([0.16, 0.5]).0).hypot(at([0.5, 0.84]).0 - at([0.5, 0.16]).0);
    let deviation = within.hypot(between);
    (
        if centre.is_finite() { centre } else { 0.0 },
        if deviation.is_normal() {
            deviation
        } else {
            1.0
        },
    )
}
