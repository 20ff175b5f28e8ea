//! Replaces a long list of times by a few thousand weighted points.
//!
//! The times are cut into narrow blocks. Each block becomes six points whose weights give every
//! polynomial up to degree five the same sum as the block's times do. A log-intensity is that close
//! to a polynomial over a block that its sum is kept to about 1e-13 for each failure, so a fit or a
//! posterior costs one pass over the data, however many evaluations it then takes.

use std::array::from_fn;
use std::sync::LazyLock;

/// Shorter lists are used as they are.
const SHORT: usize = 4096;
const POINTS: usize = 6;
/// A block spans at most this share of its first time, and of the times' interquartile range.
const RELATIVE_WIDTH: f64 = 0.02;

/// Chebyshev points on [−1, 1], each with the coefficients of its Lagrange polynomial.
static BASIS: LazyLock<[(f64, [f64; POINTS]); POINTS]> = LazyLock::new(|| {
    let nodes: [f64; POINTS] =
        from_fn(|i| -(std::f64::consts::PI * (i as f64 + 0.5) / POINTS as f64).cos());
    nodes.map(|node| {
        let mut polynomial: [f64; POINTS] = from_fn(|degree| f64::from(degree == 0));
        for other in nodes.into_iter().filter(|&other| other != node) {
            let lower = |degree: usize| degree.checked_sub(1).map_or(0.0, |d| polynomial[d]);
            polynomial =
                from_fn(|degree| (lower(degree) - other * polynomial[degree]) / (node - other));
        }
        (node, polynomial)
    })
});

/// The points and their weights.
pub fn condense(sorted: &[f64]) -> (Vec<f64>, Vec<f64>) {
    if sorted.len() <= SHORT {
        return (sorted.to_vec(), vec![1.0; sorted.len()]);
    }
    let spread = sorted[sorted.len() * 3 / 4] - sorted[sorted.len() / 4];
    let (mut values, mut weights, mut rest) = (Vec::new(), Vec::new(), sorted);
    while let Some(&first) = rest.first() {
        let limit = first + RELATIVE_WIDTH * first.min(spread);
        let block;
        (block, rest) = rest.split_at(rest.partition_point(|&time| time <= limit));
        let half = 0.5 * (block[block.len() - 1] - first);
        if !half.is_normal() {
            values.push(first);
            weights.push(block.len() as f64);
        } else if block.len() <= POINTS {
            values.extend(block);
            weights.resize(values.len(), 1.0);
        } else {
            let sums = power_sums(block, first + half, 1.0 / half);
            for (node, polynomial) in BASIS.iter() {
                values.push(first + half + half * node);
                weights.push(
                    polynomial
                        .iter()
                        .zip(sums)
                        .map(|(coefficient, sum)| coefficient * sum)
                        .sum(),
                );
            }
        }
    }
    (values, weights)
}

/// Σ xᵏ for k = 0 to 5, where x = (time − `middle`) · `scale`.
fn power_sums(block: &[f64], middle: f64, scale: f64) -> [f64; POINTS] {
    const LANES: usize = 4;
    let mut sums = [[0.0; LANES]; POINTS];
    let mut add = |times: [f64; LANES]| {
        let x = times.map(|time| (time - middle) * scale);
        let mut power = x;
        for sum in &mut sums[1..] {
            *sum = from_fn(|lane| sum[lane] + power[lane]);
            power = from_fn(|lane| power[lane] * x[lane]);
        }
    };
    let (chunks, rest) = block.as_chunks::<LANES>();
    chunks.iter().copied().for_each(&mut add);
    add(from_fn(|lane| rest.get(lane).copied().unwrap_or(middle)));
    sums[0][0] = block.len() as f64;
    sums.map(|lanes| lanes.iter().sum())
}
