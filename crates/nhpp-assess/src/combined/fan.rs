//! A walk's posterior, discretised into quantile paths: each follows one quantile of the rate at every age.

use std::sync::Arc;

use super::CombinedOptions;
use super::clock::Clock;
use super::path::{Ages, Path};
use super::walk::{Knots, Walk};

/// The paths lie this many standard deviations apart.
const SPACING: f64 = 0.2;
/// There are this many on each side of the median.
const EACH_SIDE: i32 = 17;
/// Up to this variance, the posterior of the log-rate is taken to be symmetric about its mode.
const SYMMETRIC_UP_TO: f64 = 2.0;
/// No path goes above this many times the highest rate that the log has had.
const CEILING: f64 = 8.0;
/// From this many of the log's lengths past its end, no path rises, and the walk adds no more
/// variance. Only the curve and its uncertainty go on.
const WALK_HORIZON: f64 = 1.0;
/// The knots up to that point, closest where the variance grows fastest.
const NEAR_KNOTS: u32 = 12;
/// The knots after it, which are a factor of 1.25 apart in age and reach 30 lengths.
const FAR_KNOTS: u32 = 12;

/// The knots of every path: the log's, and then the future's.
pub(super) fn ages(knots: &Knots, clock: Clock, quiet_exposure: f64) -> Arc<Ages> {
    let walk_end = Clock::log_age_ahead(WALK_HORIZON);
    let near = (1..=NEAR_KNOTS).map(|k| walk_end * (f64::from(k) / f64::from(NEAR_KNOTS)).powi(2));
    let far = (1..=FAR_KNOTS).map(|k| walk_end + f64::from(k) * 1.25_f64.ln());
    Arc::new(Ages {
        clock,
        log_ages: knots
            .log_ages
            .iter()
            .copied()
            .chain(near)
            .chain(far)
            .collect(),
        // The posterior mean of a rate under Jeffreys' prior, after no failure.
        quiet_rate: 0.5 / quiet_exposure,
    })
}

/// The paths of `walk`, with weights that sum to 1.
///
/// Each path keeps to one quantile of the log-rate, less the `level_variance` that a gamma factor
/// will give to all ages at once. So the rate at each age has the right spread, and every question is
/// answered from the same paths.
pub(super) fn paths(
    walk: &Walk,
    ages: &Arc<Ages>,
    level_variance: f64,
    options: &CombinedOptions,
) -> Vec<(f64, Path)> {
    let bands = bands(walk, ages, level_variance, options.persistence);
    let ceiling = CEILING.ln() + walk.ln_rates.iter().copied().fold(f64::MIN, f64::max);
    let walk_end = walk.ln_rates.len() - 1 + NEAR_KNOTS as usize;
    let path = |score: f64| {
        let at_quantile =
            |&(centre, deviation): &(f64, f64)| (centre + score * deviation).min(ceiling);
        let mut ln_rates: Vec<f64> = bands.iter().map(at_quantile).collect();
        for index in walk_end + 1..ln_rates.len() {
            ln_rates[index] = ln_rates[index].min(ln_rates[index - 1]);
        }
        let own = last_slope(&ages.log_ages, |index| ln_rates[index]);
        // If faults run out, they do so on the highest path too.
        let slope = match walk.curve.is_finite() {
            false => own,
            true => own.min(last_slope(&ages.log_ages, |index| bands[index].0)),
        };
        Path::new(ages.clone(), ln_rates, slope)
    };
    let scores = || (-EACH_SIDE..=EACH_SIDE).map(|k| SPACING * f64::from(k));
    let density = |score: f64| (-0.5 * score * score).exp();
    let total: f64 = scores().map(density).sum();
    scores()
        .map(|score| (density(score) / total, path(score)))
        .collect()
}

/// The centre and the standard deviation of the log-rate at each knot.
fn bands(walk: &Walk, ages: &Ages, level_variance: f64, persistence: f64) -> Vec<(f64, f64)> {
    // A period without failures bounds the rate from above only, so the posterior is skewed to the left
    // where its variance is large. A normal about the mode would overstate the rate. So the centre is
    // lowered by half the excess variance, which keeps the log-normal's mean from growing with it.
    let band = |(mode, variance): (&f64, f64)| {
        let centre = mode - 0.5 * (variance - SYMMETRIC_UP_TO).max(0.0);
        (centre, (variance - level_variance).max(0.0))
    };
    let mut bands: Vec<(f64, f64)> = walk
        .ln_rates
        .iter()
        .zip(walk.variances())
        .map(band)
        .collect();
    let walk_end = Clock::log_age_ahead(WALK_HORIZON);
    let (level, variance) = bands[bands.len() - 1];
    for &log_age in &ages.log_ages[bands.len()..] {
        let (change, from_curve) = walk.ahead(log_age);
        let from_walk = persistence * walk.wander * walk.wander * log_age.min(walk_end);
        // On real logs a rise is as likely to reverse as to go on, so the centre follows only a fall.
        bands.push((level + change.min(0.0), variance + from_curve + from_walk));
    }
    bands
        .into_iter()
        .map(|(centre, variance)| (centre, variance.sqrt()))
        .collect()
}

/// The slope of `ln_rate` between the last two knots, or 0 if it rises.
fn last_slope(log_ages: &[f64], ln_rate: impl Fn(usize) -> f64) -> f64 {
    let last = log_ages.len() - 1;
    ((ln_rate(last) - ln_rate(last - 1)) / (log_ages[last] - log_ages[last - 1])).min(0.0)
}
