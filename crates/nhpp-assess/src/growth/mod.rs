//! Whether reliability is growing, allowing for how much the log scatters.

mod dispersion;
mod ratio;
mod trend;

use nhpp_models::{
    CoxLewis, DelayedSShaped, Failures, GoelOkumoto, Homogeneous, Model, MusaOkumoto, PowerLaw,
    Rayleigh,
};

pub use self::ratio::RateRatio;
pub use self::trend::Trend;

use self::ratio::Halves;
use crate::p_value::normal_two_sided;
use crate::{Check, Error, cut, laplace_trend, quiet_start};

/// A Laplace statistic beyond this is a trend. Two are looked at, so a constant rate passes for
/// growth less than 5% of the time.
const CRITICAL_VALUE: f64 = 1.96;
/// The critical value for growth when the dispersion is estimated, roughly, from half the log alone.
const STRICT_CRITICAL_VALUE: f64 = 3.5;

/// The verdict on growth, with the evidence that it rests on.
///
/// ```
/// use nhpp_assess::{Growth, Trend, models::Failures};
///
/// let weekly = Failures::from_counts((1..).map(f64::from).zip([4, 7, 10, 5, 17, 10, 4]))?;
/// let growth = Growth::new(&weekly)?;
/// assert_eq!(growth.trend, Trend::Lately);
///
/// let later = growth.later_half.expect("the later half has three intervals");
/// assert!(later.from == 4.0 && later.shows_growth());
/// # Ok::<(), nhpp_assess::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Growth {
    /// The verdict.
    pub trend: Trend,
    /// How many times more the log scatters about its closest curve than a Poisson process would, and
    /// 1 at least. It is the deviance for each degree of freedom over eight equal periods.
    pub dispersion: f64,
    /// The test of the whole log, less a long quiet start. `None` if the test does not apply.
    pub whole: Option<TrendTest>,
    /// The test of its later half, if it applies.
    pub later_half: Option<TrendTest>,
    compared: Option<Halves>,
}

/// The Laplace test on part of a log, with limits that allow for the log's dispersion.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct TrendTest {
    /// The part runs from this time to the end of the log.
    pub from: f64,
    /// The plain test, whose p-value takes failures to be independent.
    pub check: Check,
    /// A statistic below this is growth.
    pub lower_limit: f64,
    /// A statistic above this is a fall in reliability.
    pub upper_limit: f64,
}

impl TrendTest {
    /// Whether the statistic is below its lower limit.
    pub fn shows_growth(&self) -> bool {
        self.check.statistic < self.lower_limit
    }

    /// Whether the statistic is above its upper limit.
    pub fn shows_fall(&self) -> bool {
        self.check.statistic > self.upper_limit
    }

    /// The two-sided p-value of the statistic, scaled down as far as its limit was widened. It is below
    /// 0.05 when the test shows growth or a fall.
    pub fn adjusted_p_value(&self) -> f64 {
        let statistic = self.check.statistic;
        let limit = match statistic < 0.0 {
            true => self.lower_limit,
            false => self.upper_limit,
        };
        normal_two_sided(statistic / limit * CRITICAL_VALUE)
    }

    fn of(part: &Failures, lower_limit: f64, upper_limit: f64) -> Option<Self> {
        let (from, check) = (cut::start(part), laplace_trend(part).ok()?);
        Some(Self {
            from,
            check,
            lower_limit,
            upper_limit,
        })
    }
}

impl Growth {
    /// Judges `data`, which may be of any kind.
    ///
    /// # Errors
    ///
    /// When the log has no failure.
    pub fn new(data: &Failures) -> Result<Self, Error> {
        if data.count() == 0 {
            return Err(Error::NoFailures);
        }
        let data = &*crate::trend::unrounded(data);
        let trimmed = quiet_start::long(data).and_then(|first| data.since(first).ok());
        let data = trimmed.as_ref().unwrap_or(data);

        // A curve with no finite estimate tends to the constant rate or to a power law.
        let curves: [Model; 6] = [
            GoelOkumoto.into(),
            MusaOkumoto.into(),
            PowerLaw.into(),
            DelayedSShaped.into(),
            Rayleigh.into(),
            Homogeneous.into(),
        ];
        let dispersion = match cut::is_all_in_first_interval(data) {
            true => 1.0,
            false => dispersion::about_closest(data, curves).unwrap_or(1.0),
        };
        let clear = CRITICAL_VALUE * dispersion.sqrt();
        let whole = TrendTest::of(data, -clear, clear);

        // No curve follows a bathtub or a late hump, so the whole log's dispersion would hide what its
        // later half does. That half is judged by its own too.
        let later = data.since(cut::share_of(data, 0.5)).ok();
        let later_half = later.as_ref().and_then(|later| {
            let own = dispersion::about_closest(later, [PowerLaw.into(), CoxLewis.into()]);
            let scatter = own.map_or(dispersion, |own| own.min(dispersion)).sqrt();
            TrendTest::of(
                later,
                -clear.min(STRICT_CRITICAL_VALUE * scatter),
                CRITICAL_VALUE * scatter,
            )
        });

        let mut growth = Self {
            trend: verdict(whole, later_half),
            dispersion,
            whole,
            later_half,
            compared: None,
        };
        let decisive = later.as_ref().filter(|_| growth.rests_on_later_half());
        growth.compared = Halves::of(decisive.unwrap_or(data));
        Ok(growth)
    }

    /// Whether the verdict comes from the test of the later half, as that of the whole log does not give it.
    pub fn rests_on_later_half(&self) -> bool {
        match self.trend {
            Trend::Lately | Trend::Reversed => true,
            Trend::Falling => !self.whole.is_some_and(|whole| whole.shows_fall()),
            Trend::Growing | Trend::Unclear => false,
        }
    }

    /// How the failure rate has changed, with a two-sided interval at `level`: the later half's over
    /// the earlier half's or, if the verdict [rests on the later half](Self::rests_on_later_half), the
    /// last quarter's over the third's. It is `None` if the log cannot be cut there.
    ///
    /// # Errors
    ///
    /// When `level` is not between 0 and 1.
    pub fn rate_ratio(&self, level: f64) -> Result<Option<RateRatio>, Error> {
        let level = nhpp_models::engine::level(level)?;
        Ok(self
            .compared
            .map(|halves| halves.ratio(self.dispersion, level)))
    }
}

fn verdict(whole: Option<TrendTest>, later: Option<TrendTest>) -> Trend {
    let grows = |test: Option<TrendTest>| test.is_some_and(|test| test.shows_growth());
    let falls = |test: Option<TrendTest>| test.is_some_and(|test| test.shows_fall());
    match (grows(whole), falls(later)) {
        (true, false) => Trend::Growing,
        (true, true) => Trend::Reversed,
        _ if grows(later) => Trend::Lately,
        _ if falls(later) || falls(whole) => Trend::Falling,
        _ => Trend::Unclear,
    }
}
