//! Chooses where to climb from, so that the highest peak is among those reached.

use nhpp_models::engine::{Family, Space};

use crate::newton::{Known, Summit, climb};

/// Guesses for a two-parameter shape: a shift of the centre, in standard deviations of the failure
/// times, and a factor on the spread.
const GUESSES: [(f64, f64); 4] = [(0.0, 1.0), (2.0, 2.0), (-2.0, 2.0), (0.0, 0.4)];

/// The ends of the climbs, highest first. `plateaus` are the heights of known limits.
pub fn summits(space: &Space<'_>, plateaus: &[f64]) -> Vec<Summit> {
    let mut found: Vec<Summit> = Vec::with_capacity(4);
    let mut from = |start: [f64; 2]| {
        let summit = climb(
            space,
            start,
            Known {
                plateaus,
                summits: &found,
            },
        );
        found.push(summit);
    };
    let first = space.start(0.0, 1.0);
    match (space.shape_dimension, space.definition.family) {
        (1, Family::HossainDahiya) if space.dimension == 2 => {
            [0.0, -2.0, 1.0]
                .into_iter()
                .for_each(|offset| from([first[0] + offset, first[1]]));
        }
        (1, Family::Binomial) if space.dimension == 2 => from([first[0], first[1] - 1.0]),
        _ if space.is_unimodal() => from(first),
        (1, _) => rises(space, first).into_iter().for_each(from),
        _ => GUESSES
            .into_iter()
            .for_each(|(shift, spread)| from(space.start(shift, spread))),
    }
    found.sort_by(|a, b| b.height().total_cmp(&a.height()));
    found
}

/// The highest local maxima on a ladder that runs the whole length of the only axis.
fn rises(space: &Space<'_>, [centre, other]: [f64; 2]) -> Vec<[f64; 2]> {
    let (bottom, top) = space.axes[0].range;
    let offsets = std::iter::successors(Some(1.0_f64), |offset| {
        Some((offset + 1.0).max(1.35 * offset))
    });
    let mut rungs: Vec<f64> = offsets
        .clone()
        .map(|offset| centre - offset)
        .take_while(|&u| u > bottom)
        .collect();
    rungs.reverse();
    rungs.push(centre);
    rungs.extend(
        offsets
            .map(|offset| centre + offset)
            .take_while(|&u| u < top),
    );
    let heights: Vec<f64> = rungs
        .iter()
        .map(|&u| space.ln_likelihood([u, other]))
        .collect();
    let is_peak = |&i: &usize| {
        (i == 0 || heights[i] > heights[i - 1])
            && heights.get(i + 1).is_none_or(|&next| heights[i] >= next)
    };
    let mut peaks: Vec<usize> = (0..rungs.len()).filter(is_peak).collect();
    peaks.sort_by(|&a, &b| heights[b].total_cmp(&heights[a]));
    peaks
        .into_iter()
        .take(3)
        .map(|i| [rungs[i], other])
        .collect()
}
