//! Points spread over the region of high likelihood, from which profiles can start.
//!
//! A profile followed from the maximum stays on one branch, and cannot tell a limit of the curve from
//! the end of an axis. In the engine's coordinates each limit lies along an axis, so walking the
//! ridge along each of them visits every branch and shows which ends are open.

use nhpp_models::engine::Space;

use crate::newton::{Known, Summit, climb};
use crate::search::summits;

/// A walk stops this far below the maximum, which is outside any interval up to 1 − 1e-6.
const DEPTH: f64 = 12.0;

/// The best points at a run of values of one coordinate.
#[derive(Debug, Clone)]
pub struct Ridge {
    pub stops: Vec<Summit>,
    /// The last step, if the likelihood had levelled off there.
    pub levels_off: Option<f64>,
}

/// The ridges in each direction from `best`, and any other peaks.
pub fn ridges(space: &Space<'_>, best: [f64; 2]) -> Vec<Ridge> {
    let top = climb(&held(space, [true; 2], best), best, Known::default());
    let covariance = top.curvature(space.dimension).try_inverse();
    let walk = |index: usize| {
        let (axis, sign) = (index / 2, if index.is_multiple_of(2) { -1.0 } else { 1.0 });
        let deviation = covariance.map_or(1.0, |covariance| covariance[(axis, axis)].abs().sqrt());
        let (mut step, mut stops) = (0.7 * deviation.min(1.0), vec![top]);
        while let Some(&last) = stops
            .last()
            .filter(|last| last.height() > top.height() - DEPTH && stops.len() < 80)
        {
            let mut start = last.at;
            start[axis] = space.axes[axis].clamp(start[axis] + sign * step);
            let stop = climb(
                &held(space, [axis == 0, axis == 1], start),
                start,
                Known::default(),
            );
            let moved = (start[axis] - last.at[axis]).abs();
            stops.extend((moved > 0.0).then_some(stop));
            if moved == 0.0 || (moved > 1.0 && (stop.height() - last.height()).abs() < 1e-7) {
                let last_step = stops
                    .len()
                    .checked_sub(2)
                    .map(|before| (stops[before].at[axis] - start[axis]).abs());
                return Ridge {
                    stops,
                    levels_off: last_step,
                };
            }
            step *= 1.5;
        }
        Ridge {
            stops,
            levels_off: None,
        }
    };
    let peaks = if space.is_unimodal() {
        Vec::new()
    } else {
        summits(space, &[])
    };
    (0..2 * space.dimension)
        .map(walk)
        .chain([Ridge {
            stops: peaks,
            levels_off: None,
        }])
        .collect()
}

/// The space in which the chosen coordinates cannot leave their values in `at`.
fn held<'a>(space: &Space<'a>, chosen: [bool; 2], at: [f64; 2]) -> Space<'a> {
    let mut space = *space;
    for axis in (0..2).filter(|&axis| chosen[axis]) {
        space.axes[axis].range = (at[axis], at[axis]);
    }
    space
}
