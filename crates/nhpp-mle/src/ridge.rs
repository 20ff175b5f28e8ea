//! Points spread over the region of high likelihood, from which profiles can start.
//!
//! A *ridge* is the profile of one coordinate: the best point at each of a run of its values. A
//! profile that is followed from the maximum stays on one branch, and cannot tell a limit of the curve
//! from the end of an axis. But each limit lies along one of the engine's axes, so tracing the ridge
//! both ways along each axis visits every branch, and shows which ends are open.

use nhpp_models::engine::Space;

use crate::maximum::{Known, LocalMaximum, maximise};
use crate::search::local_maxima;

/// A ridge is traced to this far below the maximum, which is outside any interval up to 1 − 1e-6.
const DEPTH: f64 = 12.0;
const MOST_POINTS: usize = 80;
/// Each step is this many times the last, so that a few dozen reach the end of any axis.
const GROWTH: f64 = 1.5;
/// The likelihood has levelled off once a step longer than 1 changes it by less than this.
const LEVEL: f64 = 1e-7;

#[derive(Debug, Clone)]
pub struct Ridge {
    /// In order, from the maximum outwards.
    pub points: Vec<LocalMaximum>,
    /// The length of the last step, if the ridge levelled off or met the end of its axis.
    pub final_level_step: Option<f64>,
}

/// The ridges in each direction from `estimate`, and then any other local maxima as one more.
pub fn ridges(space: &Space<'_>, estimate: [f64; 2]) -> Vec<Ridge> {
    let top = LocalMaximum::evaluate(space, estimate);
    let covariance = top.information(space.dimension).try_inverse();
    let mut ridges = Vec::with_capacity(2 * space.dimension + 1);
    for axis in 0..space.dimension {
        let deviation = covariance.map_or(1.0, |covariance| covariance[(axis, axis)].abs().sqrt());
        let step = 0.7 * deviation.min(1.0);
        ridges.extend([-step, step].map(|step| trace(space, top, axis, step)));
    }
    let points = if space.is_unimodal() {
        Vec::new()
    } else {
        local_maxima(space, &[])
    };
    ridges.push(Ridge {
        points,
        final_level_step: None,
    });
    ridges
}

/// Steps along `axis` from `top`, maximising over the other coordinate at each step.
fn trace(space: &Space<'_>, top: LocalMaximum, axis: usize, mut step: f64) -> Ridge {
    let (mut points, mut last) = (vec![top], top);
    while last.ln_likelihood() > top.ln_likelihood() - DEPTH && points.len() < MOST_POINTS {
        let mut start = last.at;
        start[axis] = space.axes[axis].clamp(start[axis] + step);
        let next = maximise(&holding(space, axis, start[axis]), start, Known::default());
        let moved = (start[axis] - last.at[axis]).abs();
        points.extend((moved > 0.0).then_some(next));
        let change = (next.ln_likelihood() - last.ln_likelihood()).abs();
        if moved == 0.0 || (moved > 1.0 && change < LEVEL) {
            let final_level_step = match points[..] {
                [.., before, _] => Some((before.at[axis] - start[axis]).abs()),
                _ => None,
            };
            return Ridge {
                points,
                final_level_step,
            };
        }
        (last, step) = (next, step * GROWTH);
    }
    Ridge {
        points,
        final_level_step: None,
    }
}

/// `space` with one coordinate held at `value`.
fn holding<'a>(space: &Space<'a>, axis: usize, value: f64) -> Space<'a> {
    let mut space = *space;
    space.axes[axis].range = (value, value);
    space
}
