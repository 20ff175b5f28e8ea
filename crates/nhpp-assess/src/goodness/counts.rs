//! The fit tests for counts.

use nhpp_mle::Fit;
use nhpp_models::engine::Intervals;

use super::bootstrap::{self, CheckOptions, verdict_if_significant};
use super::{Outcome, free_parameters};
use crate::p_value::chi_squared_tails;
use crate::{Check, Error, Test};

pub const TESTS: [Test; 2] = [Test::ChiSquared, Test::OverDispersion];

/// Intervals are pooled until they expect this many failures.
const LEAST_EXPECTED: f64 = 5.0;

/// The outcome of each of [`TESTS`].
pub fn check(fit: &Fit, options: &CheckOptions) -> [Outcome; 2] {
    let sums = match Sums::of(fit) {
        Ok(sums) => sums,
        Err(error) => return TESTS.map(|_| Err(error.clone())),
    };
    let free = free_parameters(fit.model(), |name| fit.is_fixed(name)).len();
    if let Err(reason) = needs_intervals(fit, free + 2) {
        return TESTS.map(|test| Err(test.not_applicable(&reason)));
    }
    let statistics = |sums: &Sums| {
        [
            ChiSquaredStatistic::pearson(sums, free),
            ChiSquaredStatistic::dispersion(sums, free),
        ]
    };
    let null = bootstrap::is_small_enough(fit.data()).then(|| {
        bootstrap::refit(fit, options, |fit| {
            let statistics = statistics(&Sums::of(fit).ok()?);
            Some(statistics.map(|each| each.map_or(f64::NAN, |each| each.standardised())))
        })
    });
    let observed = statistics(&sums);
    [0, 1].map(|index| {
        let test = TESTS[index];
        let observed = observed[index].ok_or_else(|| no_statistic(test, free))?;
        let check = if let Some(null) = &null {
            let null = null.iter().map(|z| z[index]);
            bootstrap::monte_carlo_test(test, observed.statistic, observed.standardised(), null)?
        } else {
            let (_, above) = chi_squared_tails(observed.chi_squared, observed.freedom);
            Check::new(
                test,
                observed.statistic,
                above,
                verdict_if_significant(test),
            )
        };
        Ok(Check {
            degrees_of_freedom: (test == Test::ChiSquared).then_some(observed.freedom as u64),
            ..check
        })
    })
}

/// Why the tests cannot be made, if the log has fewer than `least` counted intervals.
fn needs_intervals(fit: &Fit, least: usize) -> Result<(), String> {
    let systems = fit.data().systems().iter();
    match systems
        .map(|system| Intervals::of(system).len())
        .sum::<usize>()
    {
        0 => Err("it is for counts, and the log has exact times".to_owned()),
        found if found < least => Err(format!(
            "it needs {least} or more counted intervals, and the log has {found}"
        )),
        _ => Ok(()),
    }
}

/// Why `test` has no statistic, for a model with `free` parameters.
fn no_statistic(test: Test, free: usize) -> Error {
    test.not_applicable(match test {
        Test::ChiSquared => format!(
            "it needs {} or more groups of intervals that each expect 5 failures",
            free + 1
        ),
        _ => "the model expects no failures in the counted intervals".to_owned(),
    })
}

/// The failures that were seen, and that were expected, in some intervals.
#[derive(Clone, Copy, Default)]
struct Cell {
    seen: f64,
    expected: f64,
}

impl Cell {
    fn add(&mut self, other: Self) {
        self.seen += other.seen;
        self.expected += other.expected;
    }

    fn squared_error(&self) -> f64 {
        (self.seen - self.expected).powi(2)
    }
}

/// All systems' cells for one span of age, gathered in one pass, as a dated fleet has millions.
#[derive(Clone, Copy, Default)]
struct Span {
    ages: (f64, f64),
    systems: usize,
    total: Cell,
    squared_errors: f64,
}

impl Span {
    fn add(&mut self, other: Self) {
        self.systems += other.systems;
        self.total.add(other.total);
        self.squared_errors += other.squared_errors;
    }
}

/// What the two statistics need of the cells.
#[derive(Default)]
struct Sums {
    all: Cell,
    squared_errors: f64,
    squared_expectations: f64,
    /// Runs of spans are pooled until each expects enough. Those left over join the last pool.
    open: Cell,
    last_pool: Option<Cell>,
    /// The number of the other pools, and their Σ(y − μ)²/μ.
    other_pools: (usize, f64),
}

impl Sums {
    /// Spans are pooled in the order of age, so the order of the systems does not matter.
    fn of(fit: &Fit) -> Result<Self, Error> {
        let mut sums = Self::default();
        spans(fit)?.into_iter().for_each(|span| sums.add(span));
        Ok(sums)
    }

    fn add(&mut self, span: Span) {
        let each = span.total.expected / span.systems as f64;
        self.all.add(span.total);
        self.squared_errors += span.squared_errors;
        self.squared_expectations += each * span.total.expected;
        if span.systems > 1 && each >= LEAST_EXPECTED {
            // Each system's cell is a pool by itself.
            self.other_pools.0 += span.systems;
            self.other_pools.1 += span.squared_errors / each;
            return;
        }
        self.open.add(span.total);
        if self.open.expected >= LEAST_EXPECTED
            && let Some(pool) = self.last_pool.replace(std::mem::take(&mut self.open))
        {
            self.other_pools.0 += 1;
            self.other_pools.1 += pool.squared_error() / pool.expected;
        }
    }
}

/// The spans in order. There is a cell for each counted interval, with any exact times in it. In a
/// system that has such intervals, each watched period outside them is a cell too: that no failure came
/// in it is evidence.
fn spans(fit: &Fit) -> Result<Vec<Span>, Error> {
    let systems = fit.data().systems();
    let expected = |(start, end): (f64, f64)| fit.process().expected_count(start, end);
    // A fleet's systems mostly have the same intervals.
    let fleet = systems.iter().filter(|_| systems.len() > 1);
    let shared = Intervals::distinct(fleet.map(Intervals::of));
    let means = (shared.iter().copied().map(expected)).collect::<Result<Vec<_>, _>>()?;
    let empty = |&ages: &(f64, f64)| Span {
        ages,
        ..Span::default()
    };
    let mut spans: Vec<Span> = shared.iter().map(empty).collect();
    for system in systems.iter().filter(|own| !Intervals::of(own).is_empty()) {
        let through = |end: f64| system.times().partition_point(|&time| time <= end);
        let mut at = 0;
        let mut add = |start: f64, end: f64, counted: u64| -> Result<(), Error> {
            if start < end {
                let ages = (start, end);
                let (index, expected) = match Intervals::seek(&shared, &mut at, ages) {
                    true => (at, means[at]),
                    false => {
                        spans.push(empty(&ages));
                        (spans.len() - 1, expected(ages)?)
                    }
                };
                let seen = counted as f64 + (through(end) - through(start)) as f64;
                let total = Cell { seen, expected };
                spans[index].add(Span {
                    ages,
                    systems: 1,
                    total,
                    squared_errors: total.squared_error(),
                });
            }
            Ok(())
        };
        let mut counts = Intervals::of(system).iter().peekable();
        for window in system.windows() {
            let mut reached = window.start;
            while let Some(counted) = counts.next_if(|counted| counted.end <= window.end) {
                add(reached, counted.start, 0)?;
                add(counted.start, counted.end, counted.count)?;
                reached = counted.end;
            }
            add(reached, window.end, 0)?;
        }
    }
    spans.sort_by(|a, b| (a.ages.0.total_cmp(&b.ages.0)).then(a.ages.1.total_cmp(&b.ages.1)));
    spans.dedup_by(|next, kept| {
        if next.ages == kept.ages {
            kept.add(*next);
        }
        next.ages == kept.ages
    });
    Ok(spans)
}

/// A statistic, and the multiple of it that is about χ² in a large log.
#[derive(Clone, Copy)]
struct ChiSquaredStatistic {
    statistic: f64,
    chi_squared: f64,
    freedom: f64,
}

impl ChiSquaredStatistic {
    /// Pearson's Σ(y − μ)²/μ, over the pools.
    fn pearson(sums: &Sums, free: usize) -> Option<Self> {
        let (mut pools, mut statistic) = sums.other_pools;
        let mut last = sums.open;
        last.add(sums.last_pool.unwrap_or_default());
        // Beside cells that are pools by themselves, the rest may expect too few to be one.
        if last.expected > 0.0 {
            pools += 1;
            statistic += last.squared_error() / last.expected.max(LEAST_EXPECTED);
        }
        (pools > free).then(|| Self {
            statistic,
            chi_squared: statistic,
            freedom: (pools - free) as f64,
        })
    }

    /// Σ(y − μ)²/Σμ, which is Dean and Lawless's score statistic against a negative binomial, as a
    /// ratio. Its χ² has Satterthwaite's degrees of freedom.
    fn dispersion(sums: &Sums, free: usize) -> Option<Self> {
        let Cell { seen, expected } = sums.all;
        let ratio = sums.squared_errors / expected;
        // A fit need not match the total, as when some failures are exact. The score allows for that.
        let excess = (seen - expected) / expected;
        let terms = expected * expected / sums.squared_expectations;
        let statistic = Self {
            statistic: ratio,
            chi_squared: (terms * (ratio - excess)).max(0.0),
            freedom: (terms - free as f64).max(1.0),
        };
        (ratio.is_finite() && terms.is_finite()).then_some(statistic)
    }

    /// Wilson and Hilferty's normal deviate, so that logs with other degrees of freedom compare.
    fn standardised(&self) -> f64 {
        let variance = 2.0 / (9.0 * self.freedom);
        ((self.chi_squared / self.freedom).cbrt() - 1.0 + variance) / variance.sqrt()
    }
}
