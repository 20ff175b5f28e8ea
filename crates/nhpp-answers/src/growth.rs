//! Whether reliability is growing.

use nhpp_assess::{Trend, TrendTest, laplace_trend};
use nhpp_models::Failures;
use serde::Serialize;

use crate::Estimate;
use crate::number::p_equals;
use crate::observed::Stretch;
use crate::part::{Part, Why};

/// The verdict on growth that the default forecast goes by, and its evidence.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Growth {
    /// `growing`, `lately`, `reversed`, `falling` or `unclear`.
    pub verdict: &'static str,
    /// The log's variance over a Poisson process's, which the verdict and the ratio allow for.
    pub dispersion: f64,
    /// How the failure rate has changed, unless the log cannot be cut in two.
    pub ratio: Option<Ratio>,
    /// The test of the whole log, less a long quiet start, if it applies.
    pub whole: Option<Evidence>,
    /// The test of its later half, if it applies.
    pub later_half: Option<Evidence>,
    #[serde(skip)]
    pub(crate) trend: Trend,
    #[serde(skip)]
    pub(crate) rests_on_later_half: bool,
    /// Whether the test of the whole log leaves out a long quiet start.
    #[serde(skip)]
    pub(crate) is_trimmed: bool,
    /// Why the log cannot be tested, if it cannot.
    #[serde(skip)]
    untested: Option<Why>,
}

/// The Laplace test on part of the log, as the verdict read it.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Evidence {
    /// The part runs from this time to the end of the log.
    pub from: f64,
    /// The statistic, which is negative under growth.
    pub statistic: f64,
    /// The two-sided p-value, if failures were independent.
    pub p_value: f64,
    /// The same, allowing for the dispersion. The verdict goes by this one.
    pub adjusted_p_value: f64,
    /// A statistic below this is growth, allowing for the dispersion.
    pub lower_limit: f64,
    /// A statistic above this is a fall in reliability.
    pub upper_limit: f64,
    /// Whether the statistic is below the lower limit.
    pub shows_growth: bool,
}

impl Evidence {
    fn of(test: TrendTest) -> Self {
        Self {
            from: test.from,
            statistic: test.check.statistic,
            p_value: test.check.p_value,
            adjusted_p_value: test.adjusted_p_value(),
            lower_limit: test.lower_limit,
            upper_limit: test.upper_limit,
            shows_growth: test.shows_growth(),
        }
    }
}

/// The failure rate in a later period over that in the period before. Below 1 is growth.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Ratio {
    /// Which periods are compared.
    pub periods: Periods,
    /// Where the earlier period starts.
    pub from: f64,
    /// Where the later one starts. It runs to the end of the log.
    pub split: f64,
    /// The level of the two-sided interval.
    pub level: f64,
    /// The ratio.
    #[serde(flatten)]
    pub value: Estimate,
}

/// The periods of a [`Ratio`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Periods {
    /// The log's two halves.
    Halves,
    /// Its last two quarters, where the verdict rests on its later half.
    LastQuarters,
}

impl Growth {
    /// States the library's verdict and evidence, so that no part of an answer cuts the log elsewhere.
    pub(crate) fn new(data: &Failures, growth: &nhpp_assess::Growth, level: f64) -> Self {
        let ratio = |ratio: nhpp_assess::RateRatio| Ratio {
            periods: match growth.rests_on_later_half() {
                true => Periods::LastQuarters,
                false => Periods::Halves,
            },
            from: ratio.from,
            split: ratio.split,
            level,
            value: Estimate {
                lower: ratio.lower,
                median: ratio.median,
                upper: ratio.upper,
            },
        };
        Self {
            verdict: growth.trend.name(),
            dispersion: growth.dispersion,
            ratio: growth.rate_ratio(level).ok().flatten().map(ratio),
            whole: growth.whole.map(Evidence::of),
            later_half: growth.later_half.map(Evidence::of),
            trend: growth.trend,
            rests_on_later_half: growth.rests_on_later_half(),
            is_trimmed: (growth.whole).is_some_and(|whole| whole.from > Stretch::of(data).start),
            untested: laplace_trend(data).err().map(Into::into),
        }
    }

    /// The test of the whole log, or why there is none.
    pub(crate) fn tested(&self) -> Part<Evidence> {
        let too_short = || Why::new("the log is too short after its quiet start");
        self.whole
            .ok_or_else(|| self.untested.clone().unwrap_or_else(too_short))
    }

    /// The test that the verdict rests on, or why there is none.
    pub(crate) fn decisive(&self) -> Part<Evidence> {
        let whole = self.tested()?;
        let later = self.later_half.filter(|_| self.rests_on_later_half);
        Ok(later.unwrap_or(whole))
    }

    /// The evidence for the verdict, as a clause.
    pub(crate) fn grounds(&self) -> Part<String> {
        let test = self.decisive()?;
        let finding = match self.trend {
            Trend::Growing | Trend::Lately => "failures are becoming rarer",
            Trend::Falling | Trend::Reversed => "failures are becoming more frequent",
            _ => "chance could explain the changes in the failure rate",
        };
        let part = match (self.rests_on_later_half, self.is_trimmed) {
            (true, _) => " within the second half of the log",
            (false, true) => " after the quiet start",
            (false, false) => "",
        };
        let p = p_equals(test.adjusted_p_value);
        Ok(format!("{finding}{part} (Laplace trend test, {p})"))
    }

    /// The trend, unless the log is too thin to be tested for one.
    pub(crate) fn tested_trend(&self) -> Option<Trend> {
        self.whole.map(|_| self.trend)
    }

    pub(crate) fn is_growing(&self) -> bool {
        self.trend.is_growing()
    }
}

/// Whether reliability is falling at the end of the log.
pub(crate) fn is_falling(trend: Trend) -> bool {
    matches!(trend, Trend::Falling | Trend::Reversed)
}
