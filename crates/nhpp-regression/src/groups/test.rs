//! Tests that groups have the same mean cumulative function.

use nhpp_math::roots::crossing;
use nhpp_math::special::{f_tail, ln_gamma};
use nhpp_models::{Failures, System};
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::grid::{Grid, Tally};
use crate::{Error, Test};

/// Which test compared the groups. The data decide: see [`compare`](super::compare).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum GroupTest {
    /// Cook, Lawless and Nadeau's (1996), for two groups. It holds when systems differ.
    CookLawlessNadeau,
    /// Systems are assigned to the groups at random. It too holds when systems differ.
    Permutation,
    /// The log-rank test, for groups of too few systems to show how much systems differ. It takes
    /// each group for a Poisson process, and so says that the groups differ, but not that the cause
    /// is what names them.
    LogRank,
    /// Failures for each unit of time, for groups that were watched at different ages, as the phases of
    /// a test are. It cannot tell a difference between the groups from a trend with age. It is a
    /// permutation test if there are enough systems, and else Pearson's.
    Rates,
}

/// The fewest systems from which a group's own variance is estimated.
const FEWEST_SYSTEMS: usize = 3;
/// With fewer failures than this in a group, its systems can agree by chance.
const FEWEST_FAILURES: f64 = 10.0;

/// Groups that share less of their time under watch than this, on average, are compared by their rates.
const LEAST_OVERLAP: f64 = 0.1;

/// Groups on one grid, with each system's failures against those of the average system.
pub struct Pool<'a> {
    groups: &'a [&'a Failures],
    grid: Grid,
    all: Tally,
    /// Observed and expected, for each system of each group.
    systems: Vec<Vec<(f64, f64)>>,
    /// The share of each group's time under watch in which another was watched too.
    overlaps: Vec<f64>,
    /// Whether the groups follow each other, so that they cannot be compared age by age.
    pub is_by_rate: bool,
    /// Whether the groups are kinds of failure in the same systems.
    pub is_paired: bool,
}

impl<'a> Pool<'a> {
    pub fn new(groups: &'a [&'a Failures]) -> Self {
        let grid = Grid::new(groups);
        let all = grid.tally(groups);
        let plain = grid.weighted(&all, |_| 1.0);
        let is_shared = grid.shared(groups);
        let shared = grid.weighted(&all, |cell| f64::from(is_shared[cell]));
        let sum = |group: &Failures, of: &dyn Fn(&System) -> f64| {
            group.systems().iter().map(of).sum::<f64>()
        };
        let times: Vec<f64> = (groups.iter().map(|own| sum(own, &System::time_watched))).collect();
        let overlaps: Vec<f64> = (groups.iter().zip(&times))
            .map(|(group, time)| sum(group, &|system| shared.time(system)) / time)
            .collect();
        let is_by_rate =
            groups.len() > 1 && overlaps.iter().sum::<f64>() < LEAST_OVERLAP * groups.len() as f64;
        let rate =
            groups.iter().map(|own| own.count() as f64).sum::<f64>() / times.iter().sum::<f64>();
        let own = |system: &System| match is_by_rate {
            true => (system.count() as f64, rate * system.time_watched()),
            false => (system.count() as f64, plain.expected(system)),
        };
        let systems = groups
            .iter()
            .map(|group| group.systems().iter().map(own).collect());
        let is_same =
            |(a, b): (&System, &System)| a.name() == b.name() && a.windows() == b.windows();
        let first = groups[0].systems();
        Self {
            systems: systems.collect(),
            is_paired: groups
                .iter()
                .map(|group| group.systems())
                .all(|other| other.len() == first.len() && other.iter().zip(first).all(is_same)),
            overlaps,
            is_by_rate,
            groups,
            grid,
            all,
        }
    }

    /// The failures that a group would have had at the rate of all groups together.
    pub fn expected(&self, group: usize) -> f64 {
        self.systems[group].iter().map(|own| own.1).sum()
    }

    /// The test that suits the data, or `None` if no failure came while two groups were watched.
    pub fn test(&self) -> Result<Option<(GroupTest, Test)>, Error> {
        if self.is_by_rate {
            let test = match self.pearson() {
                Some(_) if self.can_permute() => Some(self.permutation()?),
                pearson => pearson,
            };
            return Ok(test.map(|test| (GroupTest::Rates, test)));
        }
        let Some(log_rank) = self.log_rank() else {
            return Ok(None);
        };
        let is_large = |group: &&Failures| group.systems().len() >= FEWEST_SYSTEMS;
        let robust = match self.groups {
            [first, second] if self.groups.iter().all(is_large) => self.robust([first, second]),
            _ => None,
        };
        Ok(Some(match robust {
            Some(mut test) => {
                if !self.is_paired {
                    test.p_value = test.p_value.max(self.common_frailty_p_value());
                }
                if (0..2).any(|group| self.expected(group) < FEWEST_FAILURES) {
                    test.p_value = test.p_value.max(log_rank.p_value);
                }
                (GroupTest::CookLawlessNadeau, test)
            }
            None if self.can_permute() => (GroupTest::Permutation, self.permutation()?),
            None => (GroupTest::LogRank, log_rank),
        }))
    }

    /// Given that a failure came in a cell, it is each watched system's with the same chance.
    fn log_rank(&self) -> Option<Test> {
        if let [first, _] = self.groups {
            let own = self.grid.tally(&[first]);
            let variance: f64 = (0..self.grid.cells())
                .map(|cell| {
                    let share = own.watched[cell] / self.all.watched[cell].max(1.0);
                    self.all.failures[cell] * share * (1.0 - share)
                })
                .sum();
            let score = first.count() as f64 - self.expected(0);
            return (variance > 1e-9).then(|| Test::chi_squared(score * score / variance, 1));
        }
        self.pearson()
    }

    /// Σ (O − E)²/E needs no matrix of covariances, and is a little cautious (Peto and Pike, 1973).
    fn pearson(&self) -> Option<Test> {
        let cells: Vec<(f64, f64)> = (0..self.groups.len())
            // A group that was only ever watched alone has O = E, and is no evidence.
            .filter(|&group| self.is_by_rate || self.overlaps[group] > 0.0)
            .map(|group| (self.groups[group].count() as f64, self.expected(group)))
            .filter(|cell| cell.1 > 1e-9)
            .collect();
        let sum = |term: fn(&(f64, f64)) -> f64| cells.iter().map(term).sum::<f64>();
        let (size, count) = (cells.len() as f64, sum(|cell| cell.0));
        let excess = sum(|cell| cell.1.recip()) - (size * size + 2.0 * size - 2.0) / count;
        let statistic = sum(|(observed, expected)| (observed - expected).powi(2) / expected);
        (cells.len() > 1).then(|| Test::pearson(statistic, cells.len() - 1, excess))
    }

    /// The score Σ w(dM₁ − dM₂), with w = r₁r₂/(r₁ + r₂) for r systems under watch, squared, over
    /// the sum of the systems' squared residuals.
    ///
    /// That is χ²₁ only for large groups. So, as in Welch's test, each group's sum of squares is
    /// raised by K/(K − 1) and the p-value is Student's, on Satterthwaite's degrees of freedom.
    fn robust(&self, pair: [&Failures; 2]) -> Option<Test> {
        let mut residuals = pair.map(|group| {
            let own = self.grid.tally(&[group]);
            let weight = |cell: usize| 1.0 - own.watched[cell] / self.all.watched[cell].max(1.0);
            let weighted = self.grid.weighted(&own, weight);
            let residual = |system| weighted.observed(system) - weighted.expected(system);
            group.systems().iter().map(residual).collect::<Vec<f64>>()
        });
        if self.is_paired {
            let second = std::mem::take(&mut residuals[1]);
            residuals[0]
                .iter_mut()
                .zip(second)
                .for_each(|(first, second)| *first -= second);
        }
        let (mut squares, mut variance, mut spread) = (0.0, 0.0, 0.0);
        for own in residuals.iter().filter(|own| !own.is_empty()) {
            let (sum, size) = (own.iter().map(|x| x * x).sum::<f64>(), own.len() as f64);
            let unbiased = sum * size / (size - 1.0);
            squares += sum;
            variance += unbiased;
            spread += unbiased * unbiased / (size - 1.0);
        }
        let squared_score = (pair[0].count() as f64 - self.expected(0)).powi(2);
        let degrees = variance * variance / spread;
        (squares > 1e-9).then(|| Test {
            p_value: f_tail(1.0, degrees, squared_score / variance),
            ..Test::chi_squared(squared_score / squares, 1)
        })
    }

    /// The p-value if both groups' systems have gamma frailties of one variance, so that each group's
    /// total is negative binomial. Their deviance is referred to F on 1 and K − 2 degrees of freedom.
    ///
    /// Rates are skewed, so a few systems whose mean is low by chance also scatter too little, and
    /// their own variance makes that mean look clearly low. The pooled variance does not.
    fn common_frailty_p_value(&self) -> f64 {
        let (mut excess, mut scale, mut totals) = (0.0, 0.0, Vec::new());
        for systems in &self.systems {
            let sum = |term: &dyn Fn(f64, f64) -> f64| {
                systems.iter().map(|own| term(own.0, own.1)).sum::<f64>()
            };
            let (observed, expected, squares) =
                (sum(&|o, _| o), sum(&|_, e| e), sum(&|_, e| e * e));
            let (ratio, size) = (observed / expected, systems.len() as f64);
            excess += sum(&|o, e| (o - ratio * e).powi(2)) * size / (size - 1.0) - observed;
            scale += ratio * ratio * squares;
            totals.push((observed, expected, squares));
        }
        // Each total's variance is μ + μ²/shape.
        let variance = (excess / scale).max(1e-9);
        let shape = |expected: f64, squares: f64| expected * expected / (variance * squares);
        let score = |ln_ratio: f64| {
            let terms = totals.iter().map(|&(observed, expected, squares)| {
                let mean = ln_ratio.exp() * expected;
                (mean - observed) / (1.0 + mean / shape(expected, squares))
            });
            terms.sum()
        };
        let ratio = crossing(score, 0.0, 0.1, (-30.0, 30.0), 1e-10)
            .extended()
            .exp();
        let terms = totals.iter().map(|&(observed, expected, squares)| {
            let (mean, shape) = (ratio * expected, shape(expected, squares));
            observed * (observed.max(f64::MIN_POSITIVE) / mean).ln()
                - (observed + shape) * ((observed - mean) / (mean + shape)).ln_1p()
        });
        let systems: usize = self.systems.iter().map(Vec::len).sum();
        f_tail(1.0, systems as f64 - 2.0, 2.0 * terms.sum::<f64>().max(0.0))
    }

    /// Whether groups have two systems each on average, and 100 distinct permutations or more.
    fn can_permute(&self) -> bool {
        let ln_factorial = |n: usize| ln_gamma(n as f64 + 1.0);
        let mut sizes: Vec<usize> = self.systems.iter().map(Vec::len).collect();
        sizes.sort_unstable();
        let (groups, systems) = (sizes.len(), sizes.iter().sum());
        let ln_ways = if self.is_paired {
            (sizes[0] - 1) as f64 * ln_factorial(groups)
        } else {
            // Swapping two groups of one size changes nothing.
            let alike = sizes.chunk_by(|a, b| a == b).map(<[_]>::len);
            ln_factorial(systems)
                - sizes
                    .iter()
                    .copied()
                    .chain(alike)
                    .map(ln_factorial)
                    .sum::<f64>()
        };
        systems >= 2 * groups && ln_ways >= 100_f64.ln()
    }

    /// Σ (O − E)²/V over the groups, against its values when systems are permuted at random.
    ///
    /// V adds up E + vE² over a group's systems, which is a count's variance under a frailty of
    /// variance v. It keeps the statistic comparable when some groups were watched for longer.
    fn permutation(&self) -> Result<Test, Error> {
        let all = || self.systems.iter().flatten();
        let excess: f64 = all()
            .map(|(observed, mean)| (observed - mean).powi(2) - observed)
            .sum();
        let frailty = (excess / all().map(|own| own.1 * own.1).sum::<f64>()).max(0.0);
        // Each system's group, in an order in which those that may be swapped lie together.
        let (groups, each) = (self.systems.len(), self.systems[0].len());
        let (places, block): (Vec<(usize, usize)>, usize) = match self.is_paired {
            true => (
                (0..groups * each)
                    .map(|i| (i % groups, i / groups))
                    .collect(),
                groups,
            ),
            false => {
                let members =
                    |group: usize| (0..self.systems[group].len()).map(move |i| (group, i));
                ((0..groups).flat_map(members).collect(), all().count())
            }
        };
        let terms: Vec<(f64, f64)> = (places.iter())
            .map(|&(group, system)| self.systems[group][system])
            .map(|(observed, mean)| (observed - mean, mean + frailty * mean * mean))
            .collect();
        let statistic = |terms: &[(f64, f64)]| {
            let mut sums = vec![(0.0, 0.0); groups];
            for (&(group, _), term) in places.iter().zip(terms) {
                sums[group] = (sums[group].0 + term.0, sums[group].1 + term.1);
            }
            let watched = sums.iter().filter(|sum| sum.1 > 1e-9);
            watched
                .map(|(residual, variance)| residual * residual / variance)
                .sum::<f64>()
        };
        Test::monte_carlo(statistic(&terms), terms.len(), |threshold, rng| {
            let mut permuted = terms.clone();
            permuted
                .chunks_mut(block)
                .for_each(|swappable| swappable.shuffle(rng));
            statistic(&permuted) >= threshold
        })
    }
}
