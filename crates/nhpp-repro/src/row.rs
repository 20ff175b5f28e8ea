//! One result of a paper beside ours, and the evidence that decides its verdict.

use crate::number::{Printed, show, significant};
use crate::verdict::{FORMULA_TOLERANCE, Kind, LIKELIHOOD_TOLERANCE, STANDARD_ERRORS, Verdict};

/// A departure from the right calculation that can be repeated.
#[derive(Debug, PartialEq)]
pub struct Slip {
    /// What the tables call it.
    pub name: &'static str,
    /// What was done, and what is right.
    pub account: &'static str,
    /// The verdict of a result that it accounts for.
    verdict: Verdict,
}

impl Slip {
    /// A slip in a calculation, or in typing its result.
    pub const fn new(name: &'static str, account: &'static str) -> Self {
        Self {
            name,
            account,
            verdict: Verdict::NamedSlip,
        }
    }

    /// The faithful use of a formula that is misprinted.
    pub const fn formula(name: &'static str, account: &'static str) -> Self {
        Self {
            name,
            account,
            verdict: Verdict::MisprintedFormula,
        }
    }
}

/// What the libraries answer.
pub enum Answer {
    Number(f64),
    /// A finding that no number exists, such as an infinite mean.
    Words(String),
}

impl From<f64> for Answer {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

impl From<String> for Answer {
    fn from(words: String) -> Self {
        Self::Words(words)
    }
}

/// A line of the audit. It starts with the verdict of the plain comparison, and each further piece
/// of evidence can only move it to an earlier one.
#[derive(Debug)]
pub struct Row {
    pub kind: Kind,
    pub place: String,
    pub quantity: String,
    /// What the paper prints, or what its formula gives on our example.
    pub theirs: String,
    pub ours: String,
    /// Ours as a published table shows it: to the paper's own decimals.
    pub rounded: String,
    /// The slip that was tried, and what it gave.
    pub slip: Option<(&'static Slip, String)>,
    /// What a reader should know beside the verdict, in a few words.
    pub remark: Option<String>,
    /// Whether one of the paper's own tables shows it.
    pub is_tabulated: bool,
    pub tolerance: String,
    pub verdict: Verdict,
}

impl Row {
    /// A statement in words, which `holds` of our result or does not.
    pub fn claim(place: &str, quantity: &str, theirs: &str, ours: String, holds: bool) -> Self {
        Self {
            kind: Kind::Result,
            place: place.into(),
            quantity: quantity.into(),
            theirs: theirs.into(),
            rounded: ours.clone(),
            ours,
            slip: None,
            remark: None,
            is_tabulated: false,
            tolerance: "as worded".into(),
            verdict: Verdict::Reproduced.when(holds),
        }
    }

    /// A formula evaluated as it stands, on an example of ours. Its section says what is wrong with it.
    pub fn formula(place: &str, quantity: &str, theirs: f64, ours: f64) -> Self {
        let agrees = (theirs - ours).abs() <= FORMULA_TOLERANCE * ours.abs();
        Self {
            kind: Kind::Example,
            tolerance: format!("{FORMULA_TOLERANCE:e} of ours"),
            ..Self::claim(place, quantity, &show(theirs), show(ours), agrees)
        }
        .or(Verdict::MisprintedFormula)
    }

    pub fn of_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    pub fn remark(self, remark: impl Into<String>) -> Self {
        Self {
            remark: Some(remark.into()),
            ..self
        }
    }

    /// The verdict, with the remark or else the name of the slip that decided it.
    pub fn reasoned_verdict(&self) -> String {
        let slip = self
            .slip
            .as_ref()
            .filter(|(slip, _)| slip.verdict == self.verdict);
        match self.remark.as_deref().or(slip.map(|(slip, _)| slip.name)) {
            Some(reason) => format!("{}: {reason}", self.verdict),
            None => self.verdict.to_string(),
        }
    }

    /// Takes `verdict`, unless an earlier one applies.
    pub fn or(mut self, verdict: Verdict) -> Self {
        self.verdict = self.verdict.min(verdict);
        self
    }

    /// Repeating `slip` gives `outcome`, which `agrees` with the paper or does not. A row that is
    /// reproduced has no use for it.
    pub fn slip(mut self, slip: &'static Slip, outcome: String, agrees: bool) -> Self {
        if self.verdict != Verdict::Reproduced {
            self.slip = Some((slip, outcome));
        }
        self.or(slip.verdict.when(agrees))
    }

    /// The paper may have meant `meant`, if that is one changed, added or dropped digit away.
    pub fn mistyped(self, slip: &'static Slip, meant: &str) -> Self {
        let agrees = strsim::levenshtein(&self.theirs, meant) == 1;
        self.slip(slip, meant.into(), agrees)
    }

    /// The result depends on `what`, which the paper does not give.
    pub fn not_given(self, what: &str) -> Self {
        match self.or(Verdict::CannotBeChecked) {
            row if row.verdict == Verdict::CannotBeChecked => {
                row.remark(format!("{what} not given"))
            }
            row => row,
        }
    }
}

/// How near a paper's numerical search came to the solution that it sought.
#[derive(Debug, Clone, Copy)]
pub enum Search {
    /// The log-likelihood at the printed estimates is `shortfall` below the greatest. The number is one
    /// of them, or else is computed from them, and they `give` this value.
    Estimates { shortfall: f64, give: Option<f64> },
    /// The level `asked` for, as printed, and the one `reached` at the printed limit.
    Level { asked: &'static str, reached: f64 },
}

impl Search {
    fn is_within_tolerance(self, printed: Printed<'_>) -> bool {
        match self {
            Self::Estimates { shortfall, give } => {
                shortfall <= LIKELIHOOD_TOLERANCE
                    && give.is_none_or(|value| printed.is_within(value, 0.0))
            }
            Self::Level { asked, reached } => Printed::new(asked).is_within(reached, 0.0),
        }
    }

    fn describe(self) -> String {
        match self {
            Self::Estimates { shortfall, .. } => format!("solver: ln L {shortfall:.0e} short"),
            Self::Level { reached, .. } => format!("solver: level {reached:.4}"),
        }
    }
}

/// A printed number, with all that bears on its verdict.
pub struct Number {
    place: String,
    quantity: String,
    printed: Printed<'static>,
    ours: Answer,
    standard_error: Option<f64>,
    slip: Option<(&'static Slip, f64)>,
    search: Option<Search>,
    search_with_slip: Option<Search>,
}

impl Number {
    /// `printed` has the paper's own digits, since they set the tolerance.
    pub fn new(
        place: &str,
        quantity: &str,
        printed: &'static str,
        ours: impl Into<Answer>,
    ) -> Self {
        Self {
            place: place.into(),
            quantity: quantity.into(),
            printed: Printed::new(printed),
            ours: ours.into(),
            standard_error: None,
            slip: None,
            search: None,
            search_with_slip: None,
        }
    }

    /// The difference from the printed number has this Monte Carlo standard error.
    pub fn simulated(mut self, standard_error: f64) -> Self {
        self.standard_error = Some(standard_error);
        self
    }

    /// Repeating `slip` gives `value`.
    pub fn slip(mut self, slip: &'static Slip, value: f64) -> Self {
        self.slip = Some((slip, value));
        self
    }

    /// The number comes from a `search` for the solution of the right problem.
    pub fn searched(mut self, search: Search) -> Self {
        self.search = Some(search);
        self
    }

    /// The number comes from a `search` for the solution of the problem with the slip.
    pub fn searched_with_slip(mut self, search: Search) -> Self {
        self.search_with_slip = Some(search);
        self
    }
}

impl From<Number> for Row {
    fn from(number: Number) -> Self {
        let printed = number.printed;
        let allowance = STANDARD_ERRORS * number.standard_error.unwrap_or(0.0);
        let is_near = |value: f64, search: Option<Search>| {
            printed.is_within(value, allowance)
                || search.is_some_and(|search| search.is_within_tolerance(printed))
        };
        let plain =
            |ours, holds| Self::claim(&number.place, &number.quantity, printed.text, ours, holds);
        let mut row = match number.ours {
            Answer::Words(words) => plain(words, false),
            Answer::Number(value) => Self {
                rounded: printed.round(value),
                ..plain(printed.show_beside(value), printed.is_within(value, 0.0))
            }
            .or(Verdict::WithinTolerance.when(is_near(value, number.search))),
        };
        let search = number.search_with_slip.or(number.search);
        row.tolerance = match (number.standard_error, search) {
            (Some(_), _) => format!(
                "simulated: {}",
                significant(printed.rounding() + allowance, 2)
            ),
            (None, Some(search)) if row.verdict != Verdict::Reproduced => search.describe(),
            (None, _) => significant(printed.rounding(), 1),
        };
        match number.slip {
            Some((slip, value)) => row.slip(
                slip,
                printed.show_beside(value),
                is_near(value, number.search_with_slip),
            ),
            None => row,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    const SLIP: Slip = Slip::new("a slip", "");
    const FORMULA: Slip = Slip::formula("a formula", "");

    fn number(printed: &'static str, ours: f64) -> Number {
        Number::new("", "", printed, ours)
    }

    fn verdict(row: impl Into<Row>) -> Verdict {
        row.into().verdict
    }

    #[test]
    fn the_printed_digits_set_the_tolerance() {
        let of = |printed, ours| verdict(number(printed, ours));
        assert_eq!(of("0.25", 0.2549), Reproduced);
        assert_eq!(of("0.250", 0.2549), Unexplained);
        assert_eq!(of("1.69e-06", 1.6851e-6), Reproduced);
        assert_eq!(of("1.69e-06", 1.6849e-6), Unexplained);
        assert_eq!(of("414", f64::NAN), Unexplained);
    }

    #[test]
    fn a_simulation_may_be_three_standard_errors_off() {
        let of = |error| verdict(number("1.000", 1.03).simulated(error));
        assert_eq!(of(0.01), WithinTolerance);
        assert_eq!(of(0.009), Unexplained);
    }

    #[test]
    fn a_search_may_stop_a_hundredth_of_a_standard_error_short() {
        let of = |shortfall, give| {
            verdict(number("1.000", 1.03).searched(Search::Estimates { shortfall, give }))
        };
        assert_eq!(of(4e-5, None), WithinTolerance);
        assert_eq!(of(6e-5, None), Unexplained);
        assert_eq!(of(4e-5, Some(1.0004)), WithinTolerance);
        assert_eq!(of(4e-5, Some(1.0006)), Unexplained);
    }

    #[test]
    fn a_slip_counts_only_if_it_is_needed_and_gives_the_printed_number() {
        let of = |ours, slip, value| verdict(number("7.0", ours).slip(slip, value));
        assert_eq!(of(7.0, &SLIP, 7.0), Reproduced);
        assert_eq!(of(9.0, &SLIP, 7.04), NamedSlip);
        assert_eq!(of(9.0, &FORMULA, 7.04), MisprintedFormula);
        assert_eq!(of(9.0, &SLIP, 7.06), Unexplained);

        let searched = |reached| {
            let search = Search::Level {
                asked: "0.90",
                reached,
            };
            verdict(
                number("7.0", 9.0)
                    .slip(&SLIP, 7.06)
                    .searched_with_slip(search),
            )
        };
        assert_eq!(searched(0.904), NamedSlip);
        assert_eq!(searched(0.906), Unexplained);
    }

    #[test]
    fn a_mistyped_number_is_one_digit_away() {
        let of = |meant| verdict(Row::from(number("256940", 1.0)).mistyped(&SLIP, meant));
        assert_eq!(of("226940"), NamedSlip);
        assert_eq!(of("25690"), NamedSlip);
        assert_eq!(of("226941"), Unexplained);
    }

    #[test]
    fn missing_settings_are_the_last_resort() {
        let of = |number: Number| verdict(Row::from(number).not_given("draws"));
        assert_eq!(of(number("7.0", 9.0)), CannotBeChecked);
        assert_eq!(of(number("7.0", 9.0).slip(&SLIP, 7.0)), NamedSlip);
    }
}
