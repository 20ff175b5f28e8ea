//! The verdicts in four coarse groups, over rows of every kind.

use std::fmt;

use crate::Page;
use crate::verdict::Counts;

/// A group of the pages' verdicts: whether a printed result can be had again, whatever the cause.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// Ours rounds to the printed digits, or the claim holds.
    Reproduced,
    /// The two differ by no more than a simulation's error or a solver's tolerance.
    WithinMonteCarloError,
    /// Ours differs, and repeating a named slip gives the printed result.
    ReproducedBySlip,
    /// A claim that holds only once corrected, a misprinted formula, or a result that cannot be checked
    /// or is unexplained.
    NotReproduced,
}

impl Verdict {
    /// Every group, best first.
    pub const ALL: [Self; 4] = [
        Self::Reproduced,
        Self::WithinMonteCarloError,
        Self::ReproducedBySlip,
        Self::NotReproduced,
    ];
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Reproduced => "reproduced",
            Self::WithinMonteCarloError => "within Monte Carlo error",
            Self::ReproducedBySlip => "reproduced by a slip",
            Self::NotReproduced => "not reproduced",
        })
    }
}

/// How many rows are in each of [`Verdict::ALL`]. [`summary`](crate::summary) tells the causes apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tally(pub [usize; 4]);

impl Tally {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.0.iter().sum()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = self.0.iter().zip(Verdict::ALL);
        let parts: Vec<String> = counts
            .map(|(count, verdict)| format!("{count} {verdict}"))
            .collect();
        write!(f, "{} rows: {}.", self.rows(), parts.join(", "))
    }
}

impl Page {
    /// How many of its rows are in each of [`Verdict::ALL`].
    pub fn tally(&self) -> Tally {
        total(std::slice::from_ref(self))
    }
}

/// The tally of all `pages` together.
pub fn total(pages: &[Page]) -> Tally {
    let rows = pages.iter().flat_map(Page::rows);
    let Counts([exact, near, corrected, slip, rest @ ..]) = rows.map(|row| row.verdict).collect();
    Tally([exact, near, slip, corrected + rest.iter().sum::<usize>()])
}
