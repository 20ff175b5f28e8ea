//! Whether reliability is growing, allowing for how much the log scatters.

use nhpp_models::{CoxLewis, Failures, PowerLaw};

use super::Periods;
use crate::{cut, laplace_trend};

/// A Laplace statistic beyond this is a trend. Two are looked at, so a constant rate passes for
/// growth less than 5% of the time.
const CLEAR_TREND: f64 = 1.96;
/// Growth that is judged by half a log's own dispersion, which is rough, must pass this.
const STARK_TREND: f64 = 3.5;

/// What the Laplace test finds in a log and in its later half, allowing for the log's
/// [dispersion](crate::Combined::dispersion).
///
/// [`laplace_trend`] alone takes failures to be independent, so it sees trends in mere bursts. It
/// also finds none in an S-shaped log, and growth in a bathtub.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Trend {
    /// Reliability grows over the whole log.
    Growing,
    /// It grows in the later half, though not over the whole.
    Lately,
    /// It grows over the whole log, but falls in the later half.
    Reversed,
    /// It falls.
    Falling,
    /// No trend stands out from the scatter, or the log is too short to show one.
    Unclear,
}

impl Trend {
    /// A name for programs: `growing`, `lately`, `reversed`, `falling` or `unclear`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Growing => "growing",
            Self::Lately => "lately",
            Self::Reversed => "reversed",
            Self::Falling => "falling",
            Self::Unclear => "unclear",
        }
    }

    /// Whether reliability is growing at the end of the log.
    pub fn is_growing(self) -> bool {
        matches!(self, Self::Growing | Self::Lately)
    }

    pub(super) fn of(data: &Failures, dispersion: f64) -> Self {
        let (whole, clear) = (statistic(data), CLEAR_TREND * dispersion.sqrt());
        let (late, scatter) = later_half(data, dispersion).unwrap_or((0.0, 1.0));
        let grows_late = late < -clear.min(STARK_TREND * scatter);
        let falls_late = late > CLEAR_TREND * scatter;
        match (whole < -clear, falls_late) {
            (true, false) => Self::Growing,
            (true, true) => Self::Reversed,
            _ if grows_late => Self::Lately,
            _ if falls_late || whole > clear => Self::Falling,
            _ => Self::Unclear,
        }
    }
}

fn statistic(data: &Failures) -> f64 {
    laplace_trend(data).map_or(0.0, |check| check.statistic)
}

/// The statistic of the later half, and the root of that half's own dispersion. No curve follows a
/// bathtub or a late hump, so the whole log's `dispersion` would hide what its later half does.
fn later_half(data: &Failures, dispersion: f64) -> Option<(f64, f64)> {
    let later = data.since(cut::share_of(data, 0.5)).ok()?;
    let periods = Periods::of(&later);
    let fits = [
        nhpp_mle::fit(PowerLaw, &later),
        nhpp_mle::fit(CoxLewis, &later),
    ];
    let own = fits
        .iter()
        .flatten()
        .map(|fit| periods.dispersion(fit.process()))
        .fold(dispersion, f64::min);
    Some((statistic(&later), own.max(1.0).sqrt()))
}

impl std::fmt::Display for Trend {
    /// The finding, as a sentence without its full stop.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Growing => "Reliability is growing",
            Self::Lately => "Reliability has begun to grow",
            Self::Reversed => "Reliability grew at first but is now falling",
            Self::Falling => "Reliability is falling",
            Self::Unclear => "The log shows no clear growth in reliability",
        })
    }
}
