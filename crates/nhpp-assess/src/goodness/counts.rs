//! The fit tests for counts.

use nhpp_math::special::gamma_q;
use nhpp_mle::Fit;

use super::bootstrap::{self, CheckOptions, against};
use super::{Outcome, free_parameters};
use crate::{Check, Error, Test};

pub const TESTS: [Test; 2] = [Test::ChiSquared, Test::OverDispersion];

/// Intervals are pooled until they expect this many failures.
const LEAST_EXPECTED: f64 = 5.0;

/// The outcome of each of [`TESTS`].
pub fn check(fit: &Fit, options: &CheckOptions) -> [Outcome; 2] {
    let cells = match cells(fit) {
        Ok(cells) => cells,
        Err(error) => return TESTS.map(|_| Err(error.clone())),
    };
    let free = free_parameters(fit.model(), |name| fit.is_fixed(name)).len();
    let intervals: usize = (fit.data().systems().iter())
        .map(|system| system.counts().len())
        .sum();
    if intervals < free + 2 {
        let reason = match intervals {
            0 => "it is for counts, and the log has exact times".to_owned(),
            found => format!(
                "it needs {} or more counted intervals, and the log has {found}",
                free + 2
            ),
        };
        return TESTS.map(|test| Err(test.not_applicable(&reason)));
    }
    let measures = |cells: &[Cell]| {
        [
            Scatter::pearson(cells, free),
            Scatter::dispersion(cells, free),
        ]
    };
    let null = bootstrap::is_quick(fit.data()).then(|| {
        bootstrap::refit(fit, options, |fit| {
            let scatters = measures(&self::cells(fit).ok()?);
            Some(scatters.map(|scatter| scatter.map_or(f64::NAN, |scatter| scatter.standardised())))
        })
    });
    let observed = measures(&cells);
    [0, 1].map(|index| {
        let test = TESTS[index];
        let scatter = observed[index].ok_or_else(|| {
            test.not_applicable(match test {
                Test::ChiSquared => format!(
                    "it needs {} or more groups of intervals that each expect 5 failures",
                    free + 1
                ),
                _ => "the model expects no failures in the counted intervals".to_owned(),
            })
        })?;
        let check = match &null {
            Some(null) => bootstrap::judge(
                test,
                scatter.statistic,
                scatter.standardised(),
                null.iter().map(|z| z[index]),
            )?,
            None => Check::new(
                test,
                scatter.statistic,
                gamma_q(0.5 * scatter.freedom, 0.5 * scatter.chi_squared),
                against(test),
            ),
        };
        Ok(Check {
            degrees_of_freedom: (test == Test::ChiSquared).then_some(scatter.freedom as u64),
            ..check
        })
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

/// A cell for each counted interval, with any exact times in it. In a system that has such intervals,
/// each watched stretch outside them is a cell too: that no failure came in it is evidence.
fn cells(fit: &Fit) -> Result<Vec<Cell>, Error> {
    let mut cells = Vec::new();
    let systems = fit.data().systems().iter();
    for system in systems.filter(|system| !system.counts().is_empty()) {
        let through = |end: f64| system.times().partition_point(|&time| time <= end);
        let mut add = |start: f64, end: f64, counted: u64| -> Result<(), Error> {
            if start < end {
                cells.push(Cell {
                    seen: counted as f64 + (through(end) - through(start)) as f64,
                    expected: fit.process().expected_count(start, end)?,
                });
            }
            Ok(())
        };
        let mut counts = system.counts().iter().peekable();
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
    Ok(cells)
}

/// A statistic, and the multiple of it that is about χ² in a large log.
#[derive(Clone, Copy)]
struct Scatter {
    statistic: f64,
    chi_squared: f64,
    freedom: f64,
}

impl Scatter {
    fn pearson(cells: &[Cell], free: usize) -> Option<Self> {
        let (mut pools, mut open) = (Vec::new(), Cell::default());
        for &cell in cells {
            open.add(cell);
            if open.expected >= LEAST_EXPECTED {
                pools.push(std::mem::take(&mut open));
            }
        }
        pools.last_mut()?.add(open);
        let statistic = pools
            .iter()
            .map(|pool| pool.squared_error() / pool.expected)
            .sum();
        (pools.len() > free).then(|| Self {
            statistic,
            chi_squared: statistic,
            freedom: (pools.len() - free) as f64,
        })
    }

    /// Σ(y − μ)²/Σμ, which is Dean and Lawless's score statistic against a negative binomial, as a
    /// ratio. Its χ² has Satterthwaite's degrees of freedom.
    fn dispersion(cells: &[Cell], free: usize) -> Option<Self> {
        let sum = |term: fn(&Cell) -> f64| cells.iter().map(term).sum::<f64>();
        let expected = sum(|cell| cell.expected);
        let ratio = sum(Cell::squared_error) / expected;
        let excess = (sum(|cell| cell.seen) - expected) / expected;
        let terms = expected * expected / sum(|cell| cell.expected * cell.expected);
        let scatter = Self {
            statistic: ratio,
            chi_squared: (terms * (ratio - excess)).max(0.0),
            freedom: (terms - free as f64).max(1.0),
        };
        (ratio.is_finite() && terms.is_finite()).then_some(scatter)
    }

    /// Wilson and Hilferty's normal deviate, so that logs with other degrees of freedom compare.
    fn standardised(&self) -> f64 {
        let variance = 2.0 / (9.0 * self.freedom);
        ((self.chi_squared / self.freedom).cbrt() - 1.0 + variance) / variance.sqrt()
    }
}
