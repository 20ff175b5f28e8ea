//! Whether reliability is growing.

use nhpp_assess::{Check, Combined, Trend, laplace_trend};
use nhpp_math::special::{beta_i_inverse, normal_quantile};
use nhpp_models::Failures;

use crate::error::Part;
use crate::observed::{Stretch, stretches};
use crate::study::Estimate;

pub(crate) struct Growth {
    /// `None` if the test does not apply.
    pub trend: Option<Trend>,
    pub whole: Part<Check>,
    pub second_half: Option<Check>,
    /// The size of a Laplace statistic that chance would rarely give, in a log that scatters as
    /// this one does.
    pub threshold: f64,
    /// The rate in the log's second half over that in its first. Where the trend has turned, it
    /// is the last quarter's over the third's.
    pub ratio: Option<Estimate>,
}

impl Growth {
    /// The forecast decides whether there is growth, so that the two never disagree.
    pub fn new(data: &Failures, forecast: Option<&Combined>, level: f64) -> Self {
        let halves = halves_of(data);
        let whole = laplace_trend(data);
        let late = halves.and_then(|[_, late]| data.since(late.start).ok());
        let second_half = late.as_ref().and_then(|late| laplace_trend(late).ok());
        let dispersion = forecast.map_or(1.0, Combined::dispersion);
        let threshold = -normal_quantile(Check::SIGNIFICANCE / 2.0) * dispersion.sqrt();
        let trend = forecast.filter(|_| whole.is_ok()).map(Combined::trend);
        let compared = match late {
            Some(late) if has_turned(trend) => halves_of(&late),
            _ => halves,
        };
        Self {
            trend,
            ratio: compared.map(|halves| ratio(halves, dispersion, level)),
            whole: whole.map_err(Into::into),
            second_half,
            threshold,
        }
    }

    pub fn is_growing(&self) -> bool {
        self.trend.is_some_and(Trend::is_growing)
    }
}

pub(crate) fn has_turned(trend: Option<Trend>) -> bool {
    matches!(trend, Some(Trend::Lately | Trend::Reversed))
}

fn halves_of(data: &Failures) -> Option<[Stretch; 2]> {
    stretches(data, 2).try_into().ok()
}

/// Given their total, the later half's share of the failures is binomial. This is Jeffreys' interval
/// for that share, with the counts divided by their dispersion, as a ratio of rates.
fn ratio([early, late]: [Stretch; 2], dispersion: f64, level: f64) -> Estimate {
    let [a, b] = [late, early].map(|half| half.failures / dispersion + 0.5);
    let at = |probability: f64| {
        let share = beta_i_inverse(a, b, probability);
        share / (1.0 - share) * early.watched / late.watched
    };
    let tail = (1.0 - level) / 2.0;
    Estimate {
        lower: at(tail),
        median: at(0.5),
        upper: at(1.0 - tail),
    }
}
