//! Decides from the tails whether an integral over the posterior is finite.
//!
//! Far enough out, a log-density is a straight line in its coordinate, or in that coordinate's
//! logarithm, or falls faster than either. Its slope there is read off the formulas, which stay
//! exact far beyond where any quadrature node would lie.

use nhpp_models::engine::{Map, Scale};

use crate::Error;
use crate::density::{Evaluator, Weight};
use crate::prior::Base;

/// The end of an axis towards which the integral diverges.
#[derive(Debug, Clone, Copy)]
pub struct Edge {
    axis: usize,
    upper: bool,
}

/// Refuses a posterior whose mass is infinite, and says where and what would mend it.
pub fn check_proper(evaluator: &Evaluator<'_>) -> Result<(), Error> {
    let (space, density) = (&evaluator.space, evaluator.density);
    let (definition, sample) = (space.definition, space.sample);
    let improper = |reason: String| {
        Err(Error::Improper {
            model: definition.name.clone(),
            reason,
        })
    };
    if sample.count == 0.0
        && density.priors.scale.is_none()
        && !matches!(space.scale, Scale::Constrained(..))
    {
        let name = definition.parameters[0].name();
        return improper(format!(
            "with no failures its mass is infinite as the failure rate goes to 0; give a proper prior for {name}"
        ));
    }
    let can_become_a_step = definition.can_concentrate
        && space.shape_dimension == 2
        && density.priors.shape == [None; 2];
    let edge = divergence(evaluator, space.start(0.0, 1.0), None);
    if sample.count > 0.0
        && sample.could_be_one_instant()
        && (can_become_a_step || edge.is_some_and(|edge| !is_limit(evaluator, edge)))
    {
        let reason = "all failures could have come at one instant, so its mass is infinite as the curve becomes a step";
        return improper(format!(
            "{reason}; fix the shape or give it a proper prior, or use a simpler model"
        ));
    }
    let Some(edge) = edge else { return Ok(()) };
    let remedy = match density.base {
        Base::LogUniform => "use the reference prior, or give the shape a proper one",
        Base::Reference => "fix the shape or give it a proper prior",
    };
    improper(format!(
        "its density does not die away {}, so its mass is infinite; {remedy}",
        direction(evaluator, edge)
    ))
}

/// Whether the curve tends to a simpler one at `edge`.
fn is_limit(evaluator: &Evaluator<'_>, edge: Edge) -> bool {
    evaluator.space.axes[edge.axis].limits[usize::from(edge.upper)]
}

/// The edge in words.
fn direction(evaluator: &Evaluator<'_>, edge: Edge) -> String {
    let space = &evaluator.space;
    let free = space
        .definition
        .shown()
        .skip(1)
        .find(|(_, quantity)| !space.fixed.holds(*quantity));
    match free {
        Some((parameter, quantity)) if space.shape_dimension == 1 && edge.axis == 0 => {
            let value = |x: f64| {
                space
                    .definition
                    .quantity(quantity, &evaluator.node([x, 0.0]).point)
            };
            let end = match (
                (value(1.0) > value(0.0)) == edge.upper,
                parameter.is_positive(),
            ) {
                (true, _) => "infinity",
                (false, true) => "0",
                (false, false) => "minus infinity",
            };
            format!("as {} goes to {end}", parameter.name())
        }
        _ if is_limit(evaluator, edge) => "as the curve turns into a simpler one".into(),
        _ => "at the edge of the parameters".into(),
    }
}

/// An edge towards which the density times exp(`weight`) has infinite mass, looking from `centre`.
pub fn divergence(evaluator: &Evaluator<'_>, centre: [f64; 2], weight: Weight<'_>) -> Option<Edge> {
    let dimension = evaluator.space.dimension;
    let mut edges = (0..2 * dimension).map(|index| Edge {
        axis: index / 2,
        upper: index % 2 == 1,
    });
    edges.find(|&edge| {
        if evaluator.space.shape_dimension == 2 && is_limit(evaluator, edge) {
            // The default prior's mass near a limit is finite: the curves there are all alike.
            (weight.is_some() || !evaluator.has_default_shape_prior())
                && diverges_at_limit(evaluator, centre, edge, weight)
        } else {
            diverges_along(evaluator, centre, edge, weight)
        }
    })
}

/// Whether the integrand falls no faster than 1/distance, on the line from `centre` to the edge.
fn diverges_along(
    evaluator: &Evaluator<'_>,
    centre: [f64; 2],
    edge: Edge,
    weight: Weight<'_>,
) -> bool {
    let at = |distance: f64, weight| {
        let mut coordinates = centre;
        coordinates[edge.axis] += distance;
        evaluator.weighted(coordinates, weight).0
    };
    let (bottom, top) = evaluator.space.axes[edge.axis].range;
    let whole = if edge.upper { top } else { bottom } - centre[edge.axis];
    // The formulas may give out before the end of the axis.
    let distances = std::iter::successors(Some(whole), |distance| Some(0.7 * distance));
    let mut distances = distances.take_while(|distance| distance.abs() > 4.0);
    let Some(distance) = distances.find(|&distance| at(distance, None).is_finite()) else {
        return false;
    };
    let ratio: f64 = if distance.abs() > 100.0 { 3.0 } else { 1.5 };
    let (far, near) = (at(distance, weight), at(distance / ratio, weight));
    // Over this stretch, 1/distance would fall by the factor `ratio`.
    far == f64::INFINITY || (near.is_finite() && far - near >= -ratio.ln())
}

/// At a two-parameter shape's limit the likelihood levels off, so the prior and the weight decide.
/// Their slope can depend on the other coordinate, so several lines are tried.
fn diverges_at_limit(
    evaluator: &Evaluator<'_>,
    centre: [f64; 2],
    edge: Edge,
    weight: Weight<'_>,
) -> bool {
    let other = 1 - edge.axis;
    let lines = [centre[other], centre[other] - 1.0, centre[other] + 1.0, 1.0];
    lines.into_iter().any(|line: f64| {
        let mut start = centre;
        start[other] = evaluator.space.axes[other].clamp(line);
        diverges_on_line_to_limit(evaluator, start, edge, weight)
    })
}

/// Compares two points far out on the line from `start` to `edge`. The integral diverges if the
/// likelihood is level between them, and the prior times the weight does not fall.
fn diverges_on_line_to_limit(
    evaluator: &Evaluator<'_>,
    start: [f64; 2],
    edge: Edge,
    weight: Weight<'_>,
) -> bool {
    /// The distance between the two points.
    const SPACING: f64 = 3.0;
    let (axes, other) = (evaluator.space.axes, 1 - edge.axis);
    let sign = if edge.upper { 1.0 } else { -1.0 };
    // A location is near its limit only once it is several times the other parameter, a slope.
    let slope = if axes[edge.axis].map == Map::Identity {
        axes[other].working(start[other])
    } else {
        0.0
    };
    let depth = (sign * start[edge.axis]).max(slope) + 8.0;
    let [(near_likelihood, near_rest), (far_likelihood, far_rest)] =
        [depth, depth + SPACING].map(|depth| {
            let mut coordinates = start;
            coordinates[edge.axis] = sign * depth;
            let (density, node) = evaluator.at(coordinates);
            let rest = density.ln_prior + weight.map_or(0.0, |weight| weight(&node));
            (density.ln_likelihood, rest)
        });
    // A likelihood that cannot be computed at either point fails this too.
    let levels_off =
        (far_likelihood - near_likelihood).abs() < 0.5 + 1e-3 * evaluator.space.sample.count;
    levels_off && (far_rest == f64::INFINITY || far_rest - near_rest > -0.05 * SPACING)
}
