//! The simplest rival of a forecast.

use nhpp_bayes::{Forecast, RatePath};
use nhpp_models::Failures;

use crate::{Error, cut, periods};

/// The last share of the log, whose rate is extrapolated.
const RECENT: f64 = 0.25;
/// The coefficient of variation of the future rate about that one.
const RATE_VARIATION: f64 = 0.6;

/// The forecast that "the last quarter's rate goes on, give or take 60%".
///
/// With n failures in the last quarter of the log, the rate is n + ½ over that quarter's time under
/// watch. It is multiplied by a gamma factor of mean 1 and variance 1/(n + ½) + 0.6², so counts are
/// negative binomial. On real logs this does better than the usual growth curves, so it is the one to beat.
///
/// ```
/// use nhpp_assess::{models::Failures, rule_of_thumb};
///
/// let weekly = Failures::from_counts([(1.0, 30), (2.0, 22), (3.0, 15), (4.0, 9)])?;
/// let next_two = rule_of_thumb(&weekly)?.count_within(2.0)?;
/// assert_eq!(next_two.mean().finite(), Some(19.0));
/// # Ok::<(), nhpp_assess::Error>(())
/// ```
///
/// # Errors
///
/// When the log's times are too extreme for floating point.
pub fn rule_of_thumb(data: &Failures) -> Result<Forecast, Error> {
    let (start, end) = (cut::start(data), data.end());
    let recent = periods::between(data, &[end - RECENT * (end - start), end])[0];
    let failures = recent.failures + 0.5;
    let spread = (failures.recip() + RATE_VARIATION * RATE_VARIATION).sqrt();
    let rate = Constant(failures / recent.exposure);
    Ok(Forecast::from_paths(data, [(1.0, rate)])?.with_rate_shift(spread)?)
}

struct Constant(f64);

impl RatePath for Constant {
    fn intensity(&self, _: f64) -> f64 {
        self.0
    }

    fn expected_count(&self, from: f64, to: f64) -> f64 {
        self.0 * (to - from)
    }
}
