//! The verdicts, their rules, and how many rows have each.

use std::fmt;

/// A Monte Carlo figure may be off by this many standard errors.
pub const STANDARD_ERRORS: f64 = 3.0;
/// An estimate may fall this far below the greatest log-likelihood. One that is d standard errors
/// from the maximum falls by d²/2, so this is a hundredth of a standard error.
pub const LIKELIHOOD_TOLERANCE: f64 = 5e-5;
/// A formula has to agree with the libraries to this share of their value.
pub const FORMULA_TOLERANCE: f64 = 1e-6;

/// How a paper's result compares with ours, and why. A row gets the first that applies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Reproduced,
    WithinTolerance,
    HoldsOnceCorrected,
    NamedSlip,
    MisprintedFormula,
    CannotBeChecked,
    Unexplained,
}

impl Verdict {
    pub const ALL: [Self; 7] = [
        Self::Reproduced,
        Self::WithinTolerance,
        Self::HoldsOnceCorrected,
        Self::NamedSlip,
        Self::MisprintedFormula,
        Self::CannotBeChecked,
        Self::Unexplained,
    ];

    /// This verdict if its condition `holds`, and otherwise the last, which any other replaces.
    pub fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::Unexplained }
    }

    /// What stands after a cell of a published table that differs from the paper's.
    pub fn mark(self) -> Option<&'static str> {
        match self {
            Self::Reproduced => None,
            Self::WithinTolerance => Some("[t]"),
            Self::HoldsOnceCorrected => Some("[h]"),
            Self::NamedSlip => Some("[s]"),
            Self::MisprintedFormula => Some("[f]"),
            Self::CannotBeChecked => Some("[c]"),
            Self::Unexplained => Some("[?]"),
        }
    }

    /// When a row gets it, as the index says.
    pub fn rule(self) -> String {
        match self {
            Self::Reproduced => format!(
                "Ours, by the method that the paper states, is within half a unit of the last printed digit. A claim in words holds as worded. A formula \
                 agrees with the libraries to {FORMULA_TOLERANCE:e} of their value."
            ),
            Self::WithinTolerance => format!(
                "The difference is within the paper's Monte Carlo error or solver tolerance. A simulated number is \
                 within {STANDARD_ERRORS} standard errors of ours. Estimates have a log-likelihood within \
                 {LIKELIHOOD_TOLERANCE:e} of the greatest, which is a hundredth of a standard error away, or the number \
                 follows from such estimates. At a limit that was found by search, the level rounds to the one asked for."
            ),
            Self::HoldsOnceCorrected => "The paper's own formulas do not show the claim to hold. With the formulas that \
                 follow from its model it does hold, within Monte Carlo error."
                .into(),
            Self::NamedSlip => "Repeating a slip that the page names gives a printed number, by one of the first two \
                 rules. The slip must be more than one guess among several: it gives many digits or many numbers, or the \
                 paper's other numbers bear it out. A number mistyped in our copy is one digit away from the value meant. \
                 **Ours is the value to use.**"
                .into(),
            Self::MisprintedFormula => "A formula, evaluated as it stands in our copy, disagrees with the libraries, and the \
                 page says which term is at fault. A result gets this verdict when that formula gives it. **Ours is the \
                 value to use.**"
                .into(),
            Self::CannotBeChecked => "The result depends on settings or random draws that the paper does not give, and \
                 the row says which. Ours is under settings of our own, so the difference alone shows no error."
                .into(),
            Self::Unexplained => "None of those. Done as the paper describes, ours differs, and no cause meets the rule \
                 for a named slip."
                .into(),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Reproduced => "reproduced",
            Self::WithinTolerance => "within tolerance",
            Self::HoldsOnceCorrected => "holds once corrected",
            Self::NamedSlip => "named slip",
            Self::MisprintedFormula => "misprinted in our copy",
            Self::CannotBeChecked => "cannot be checked",
            Self::Unexplained => "unexplained",
        })
    }
}

/// What a row judges. The kinds are counted apart, since only results say how a paper's analysis fares.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A number that the paper computes, or a claim that it makes of its example.
    Result,
    /// A running sum of the paper's input.
    Sum,
    /// A formula or a general claim, tried on an example of ours.
    Example,
}

/// How many rows have each of [`Verdict::ALL`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Counts(pub [usize; Verdict::ALL.len()]);

impl Counts {
    pub fn rows(&self) -> usize {
        self.0.iter().sum()
    }
}

impl FromIterator<Verdict> for Counts {
    fn from_iter<I: IntoIterator<Item = Verdict>>(verdicts: I) -> Self {
        let mut counts = Self::default();
        for verdict in verdicts {
            counts.0[verdict as usize] += 1;
        }
        counts
    }
}
