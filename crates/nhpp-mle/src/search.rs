//! Chooses where Newton's method starts, so that the highest local maximum is among those reached.

use nhpp_models::engine::{Form, Space};

use crate::maximum::{Known, LocalMaximum, maximise};

/// Guesses for a two-parameter shape: a shift of the centre, in standard deviations of the failure
/// times, and a factor on the spread.
const GUESSES: [(f64, f64); 4] = [(0.0, 1.0), (2.0, 2.0), (-2.0, 2.0), (0.0, 0.4)];
/// A scan of an axis gives at most this many starts.
const MOST_FROM_SCAN: usize = 3;

/// Where Newton's method ends from each start, highest first.
///
/// `limits` are the log-likelihoods of any limiting models that are known. A search that is plainly
/// heading for one of them is cut short.
pub fn local_maxima(space: &Space<'_>, limits: &[f64]) -> Vec<LocalMaximum> {
    let mut maxima: Vec<LocalMaximum> = Vec::with_capacity(GUESSES.len());
    let mut search_from = |start: [f64; 2]| {
        let known = Known {
            limits,
            maxima: &maxima,
        };
        let maximum = maximise(space, start, known);
        maxima.push(maximum);
    };
    let guess = space.start(0.0, 1.0);
    match (space.shape_dimension, space.definition.form) {
        // Hossain–Dahiya's likelihood can have a second maximum, at a slower or a faster rate.
        (1, Form::HossainDahiya) if space.dimension == 2 => {
            for offset in [0.0, -2.0, 1.0] {
                search_from([guess[0] + offset, guess[1]]);
            }
        }
        // A binomial model's scale counts only the unfound faults, which are usually the fewer.
        (1, Form::Binomial) if space.dimension == 2 => search_from([guess[0], guess[1] - 1.0]),
        _ if space.is_unimodal() => search_from(guess),
        (1, _) => scan(space, guess).into_iter().for_each(search_from),
        _ => {
            for (shift, spread) in GUESSES {
                search_from(space.start(shift, spread));
            }
        }
    }
    maxima.sort_by(|a, b| b.ln_likelihood().total_cmp(&a.ln_likelihood()));
    maxima
}

/// The highest local maxima on a grid over the whole of the only axis.
fn scan(space: &Space<'_>, [centre, other]: [f64; 2]) -> Vec<[f64; 2]> {
    let grid = grid_around(centre, space.axes[0].range);
    let values: Vec<f64> = grid
        .iter()
        .map(|&u| space.ln_likelihood([u, other]))
        .collect();
    let is_maximum = |&i: &usize| {
        (i == 0 || values[i] > values[i - 1])
            && values.get(i + 1).is_none_or(|&next| values[i] >= next)
    };
    let mut maxima: Vec<usize> = (0..grid.len()).filter(is_maximum).collect();
    maxima.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
    let best = maxima.into_iter().take(MOST_FROM_SCAN);
    best.map(|i| [grid[i], other]).collect()
}

/// Points in order, 1 apart near `centre` and further apart where the likelihood changes slowly.
fn grid_around(centre: f64, (bottom, top): (f64, f64)) -> Vec<f64> {
    let offsets = std::iter::successors(Some(1.0_f64), |offset| {
        Some((offset + 1.0).max(1.35 * offset))
    });
    let below = offsets.clone().map(|offset| centre - offset);
    let mut grid: Vec<f64> = below.take_while(|&u| u > bottom).collect();
    grid.reverse();
    grid.push(centre);
    let above = offsets.map(|offset| centre + offset);
    grid.extend(above.take_while(|&u| u < top));
    grid
}
