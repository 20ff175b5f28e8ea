//! Groups side by side, without a model.

mod grid;
mod test;

use nhpp_assess::{MeanCount, mean_cumulative, mean_cumulative_cost};
use nhpp_math::special::{gamma_p_inverse, gamma_q_inverse, student_critical};
use nhpp_models::engine::{level, positive};
use nhpp_models::{Failures, System};
use serde::{Deserialize, Serialize};
pub use test::GroupTest;

use self::test::Pool;
use crate::inference::critical_value;
use crate::{Error, Estimate, Test, shapes};

/// Settings for [`compare`].
#[derive(Debug, Clone, PartialEq)]
pub struct CompareOptions {
    costs: Option<Vec<Vec<f64>>>,
    at: Option<f64>,
    level: f64,
}

impl Default for CompareOptions {
    fn default() -> Self {
        Self {
            costs: None,
            at: None,
            level: 0.9,
        }
    }
}

impl CompareOptions {
    /// The age at which the means are compared. The default is the latest that every group reached.
    #[must_use]
    pub fn at(self, age: f64) -> Self {
        Self {
            at: Some(age),
            ..self
        }
    }

    /// The level of the two-sided intervals. The default is 0.9.
    #[must_use]
    pub fn level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// Adds the mean cumulative cost. Each group's costs are as [`mean_cumulative_cost`] takes them.
    #[must_use]
    pub fn costs(self, costs: impl IntoIterator<Item = Vec<f64>>) -> Self {
        Self {
            costs: Some(costs.into_iter().collect()),
            ..self
        }
    }
}

/// What [`compare`] found.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The age at which the means are given.
    pub at: f64,
    /// The groups, in the order given.
    pub groups: Vec<Group>,
    /// For two groups that both reached that age, the first's mean less the second's. The interval
    /// combines those of the two means (Zou and Donner, 2008), and takes them as independent.
    pub difference: Option<Estimate>,
    /// The same for the mean costs.
    pub cost_difference: Option<Estimate>,
    /// The test that the groups have the same mean function, over all ages. It is `None` if no
    /// failure came while two of them were watched, unless it is of their [rates](GroupTest::Rates).
    pub test: Option<(GroupTest, Test)>,
    /// The test that they have the same trend, whatever their rates: [`equal_shapes`](crate::equal_shapes)
    /// with groups in place of systems. It is `None` unless two groups have enough failures.
    pub equal_shapes: Option<Test>,
    /// Whether every group has the same systems, watched at the same ages, as failure modes do.
    pub is_paired: bool,
}

/// One group of a [`Comparison`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Group {
    /// Its mean cumulative function.
    pub curve: Vec<MeanCount>,
    /// That function at the age of the comparison, or `None` if its watch began later or ended earlier.
    pub mean: Option<Estimate>,
    /// Its time under watch for each failure, if the groups are compared by their
    /// [rates](GroupTest::Rates). For one system the interval is the exact Poisson one.
    pub cumulative_mtbf: Option<Estimate>,
    /// The failures that it would have had, in all, if each system failed like the average of all
    /// the groups' systems: at the same ages or, in a comparison of rates, at any age.
    pub expected: f64,
    /// Its mean cumulative cost. It is empty unless costs were given.
    pub cost_curve: Vec<MeanCount>,
    /// That cost at the age of the comparison. With no cost by then, it has no upper bound.
    pub mean_cost: Option<Estimate>,
}

/// Compares groups, such as versions, suppliers or failure modes, by their mean cumulative functions.
///
/// The test is the most robust one that the data allow:
///
/// - for groups that follow each other in time, a test of their [rates](GroupTest::Rates);
/// - for two groups of three systems or more, [Cook, Lawless and Nadeau's](GroupTest::CookLawlessNadeau);
/// - otherwise, with two systems or more to a group, a [permutation test](GroupTest::Permutation);
/// - otherwise the [log-rank test](GroupTest::LogRank).
///
/// Groups that hold the same systems are compared within each system. The time taken grows with
/// the size of the logs, and not with the square of their number.
///
/// ```
/// use nhpp_regression::models::Failures;
/// use nhpp_regression::{CompareOptions, compare};
///
/// let first = Failures::from_counts([(1.0, 21), (2.0, 16), (3.0, 12), (4.0, 9)])?;
/// let second = Failures::from_counts([(1.0, 9), (2.0, 7), (3.0, 4)])?;
/// let comparison = compare([&first, &second], &CompareOptions::default())?;
///
/// assert_eq!(comparison.at, 3.0);
/// assert_eq!(comparison.difference.map(|difference| difference.estimate), Some(29.0));
/// assert!(comparison.test.is_some_and(|(_, test)| test.p_value < 0.001));
/// # Ok::<(), nhpp_regression::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::NotApplicable`] without a group, and [`Error::Input`] when the age, the
/// level or a cost is out of range.
pub fn compare<'a>(
    groups: impl IntoIterator<Item = &'a Failures>,
    options: &CompareOptions,
) -> Result<Comparison, Error> {
    let logs: Vec<&Failures> = groups.into_iter().collect();
    if logs.is_empty() {
        return Err(Error::not_applicable("a comparison", "there is no group"));
    }
    let shortest = logs
        .iter()
        .map(|log| log.end())
        .fold(f64::INFINITY, f64::min);
    let at = positive("the age of the comparison", options.at.unwrap_or(shortest))?;
    let sorted: Vec<Failures> = logs.iter().map(|log| log.sorted_by_name()).collect();
    let sorted: Vec<&Failures> = sorted.iter().collect();
    let (confidence, pool) = (level(options.level)?, Pool::new(&sorted));
    let group = |(index, log): (usize, &&Failures)| {
        let curve = mean_cumulative(log, confidence)?;
        let costs = options
            .costs
            .as_ref()
            .map(|all| all.get(index).map_or(&[][..], Vec::as_slice));
        let cost_curve = costs
            .map(|costs| mean_cumulative_cost(log, costs, confidence))
            .transpose()?;
        let mean = |curve: &[MeanCount], bound_at_zero: f64| {
            let step = curve[..curve.partition_point(|step| step.time <= at)].last();
            let has_begun = log.systems().iter().any(|system| system.start() < at);
            (has_begun && at <= log.end()).then(|| match step {
                Some(step) => Estimate::new(step.mean, None, [step.lower, step.upper], confidence),
                None => Estimate::new(0.0, None, [0.0, bound_at_zero], confidence),
            })
        };
        Ok(Group {
            mean: mean(&curve, bound_without_failures(log, at, confidence)),
            mean_cost: cost_curve
                .as_ref()
                .and_then(|curve| mean(curve, f64::INFINITY)),
            cost_curve: cost_curve.unwrap_or_default(),
            cumulative_mtbf: (pool.is_by_rate)
                .then(|| cumulative_mtbf(log, confidence))
                .transpose()?,
            expected: pool.expected(index),
            curve,
        })
    };
    let groups: Vec<Group> = logs
        .iter()
        .enumerate()
        .map(group)
        .collect::<Result<_, Error>>()?;
    let between = |mean: fn(&Group) -> Option<Estimate>| match &groups[..] {
        [first, second] => Some(difference(mean(first)?, mean(second)?)),
        _ => None,
    };
    Ok(Comparison {
        at,
        difference: between(|group| group.mean),
        cost_difference: between(|group| group.mean_cost),
        groups,
        test: pool.test()?,
        equal_shapes: shapes::test(logs.iter().map(|log| log.systems())),
        is_paired: pool.is_paired,
    })
}

/// The χ² interval for a constant rate. Where a fleet's systems scatter more than Poisson counts do,
/// the failures and the time are divided by that dispersion, as Student's t would widen it.
fn cumulative_mtbf(log: &Failures, level: f64) -> Result<Estimate, Error> {
    let (systems, count) = (log.systems(), log.count() as f64);
    let time: f64 = systems.iter().map(System::time_watched).sum();
    let (size, mut dispersion) = (systems.len() as f64, 1.0);
    if size > 1.0 && count > 0.0 {
        let residual = |own: &System| own.count() as f64 - count * (own.time_watched() / time);
        let squares: f64 = systems.iter().map(|own| residual(own).powi(2)).sum();
        let widening = student_critical(size - 1.0, level) / critical_value(level)?;
        dispersion += widening.powi(2) * (squares * size / (size - 1.0) / count - 1.0).max(0.0);
    }
    let (shape, tail) = (count / dispersion, 0.5 * (1.0 - level));
    let quantiles = [
        gamma_q_inverse(shape + 1.0, tail),
        gamma_p_inverse(shape, tail),
    ];
    let ends = quantiles.map(|quantile| time / dispersion / quantile);
    Ok(Estimate::new(time / count, None, ends, level))
}

/// The Poisson upper bound on the mean after no failure, over the mean number of systems watched.
fn bound_without_failures(log: &Failures, age: f64, confidence: f64) -> f64 {
    let windows = log.systems().iter().flat_map(System::windows);
    let watched: f64 = windows.map(|w| w.end.min(age) - w.start.min(age)).sum();
    -(0.5 * (1.0 - confidence)).ln() * age / watched
}

fn difference(first: Estimate, second: Estimate) -> Estimate {
    let reach =
        |own: Estimate, end: Option<f64>| end.map_or(f64::INFINITY, |end| end - own.estimate);
    let below = reach(first, first.lower).hypot(reach(second, second.upper));
    let above = reach(first, first.upper).hypot(reach(second, second.lower));
    let estimate = first.estimate - second.estimate;
    Estimate::new(
        estimate,
        None,
        [estimate - below, estimate + above],
        first.level,
    )
}
