//! The default forecast: a log-Gaussian Cox process, whose log-rate is a growth curve plus a random walk.
//!
//! 1. The log is binned into periods, and [`burstiness`] estimates their quasi-Poisson dispersion.
//! 2. A [`Walk`] is fitted for each [`Curve`] and each volatility, which the public API calls *wander*.
//! 3. These are averaged by their posterior probabilities (Bayesian model averaging).
//! 4. Each posterior is discretised into a [`fan`] of quantile paths, and the forecast is their mixture.

mod burstiness;
mod clock;
mod curve;
mod fan;
mod options;
mod path;
mod tridiagonal;
mod walk;
mod warning;

use std::ops::Deref;

use nhpp_bayes::Forecast;
use nhpp_models::{Error as Input, Failures, Model};

pub use self::options::CombinedOptions;
pub use self::warning::Warning;

use self::clock::Clock;
use self::curve::Curve;
use self::path::Path;
use self::walk::{Knots, Walk};
use crate::{Error, Growth, Trend, cut, periods, quiet_start};

/// The log is cut into this many periods.
const PERIODS: usize = 24;
/// The random walk's volatilities that are tried, as multiples of the typical one, with their prior weights.
const WANDERS: [(f64, f64); 4] = [(0.25, 0.2), (1.0, 0.5), (2.5, 0.25), (6.0, 0.05)];
/// The least effective number of failures, after they are divided by the dispersion.
const LEAST_EFFECTIVE_FAILURES: f64 = 2.0;
/// A walk with less posterior probability is dropped. It would not move a quantile, but its heavy tail
/// could dominate the mean.
const LEAST_WEIGHT: f64 = 1e-4;

/// The forecast to use when no model is known to be right.
///
/// It dereferences to a [`Forecast`], which answers every question. It takes the failure rate to be a
/// growth curve times a factor that wanders at random, so the recent past says most about what comes next.
///
/// 1. The [curve](Self::members) is a power law, Goel–Okumoto, gamma or log-normal, and the
///    [wander](Self::wander) is small or large. These are weighted by their posterior probabilities.
/// 2. Failures that come in [bursts](Self::burstiness) count for less.
/// 3. The forecast starts from the rate at the end of the log. It follows the curve down, but not up,
///    and widens with the horizon and with the wander.
/// 4. However regular the log, the rate may [shift](Self::rate_shift) by a random factor of mean 1.
///
/// ```
/// use nhpp_assess::{Combined, models::Failures};
///
/// let weekly = [21, 17, 19, 11, 12, 7, 8, 4, 5, 2, 3, 1];
/// let data = Failures::from_counts((1..).map(f64::from).zip(weekly))?;
/// let forecast = Combined::new(&data)?;
///
/// let at_most = forecast.count_until(16.0)?.quantile(0.95)?;
/// let leader = &forecast.members()[0];
/// println!("at most {at_most} more; {} leads", leader.model().name());
/// for warning in forecast.warnings() {
///     println!("{warning}");
/// }
/// # Ok::<(), nhpp_assess::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Combined {
    forecast: Forecast,
    members: Vec<Member>,
    if_faults_run_out: Option<(f64, Forecast)>,
    clock: Clock,
    burstiness: f64,
    wander: f64,
    rate_shift: f64,
    growth: Growth,
    warnings: Vec<Warning>,
}

/// One curve's part in a [`Combined`] forecast.
#[derive(Debug, Clone)]
pub struct Member {
    model: Model,
    weight: f64,
    forecast: Forecast,
}

impl Member {
    /// The curve about which its rate wanders.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Its share of the forecast. The members' weights sum to 1.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// Whether it is fitted to the end of the log alone.
    #[deprecated = "always false, as every member is fitted to the whole log"]
    pub fn is_tail(&self) -> bool {
        false
    }

    /// What it forecasts alone, allowing for bursts and wander but not for a shift of the rate.
    pub fn forecast(&self) -> &Forecast {
        &self.forecast
    }
}

impl Combined {
    /// How far ahead the forecast has been scored on real logs, in lengths of the log.
    pub const SCORED_LENGTHS: f64 = 3.0;

    /// The combined forecast from `data`, which may be of any kind.
    ///
    /// # Errors
    ///
    /// When the log has no failure.
    pub fn new(data: &Failures) -> Result<Self, Error> {
        Self::with_options(data, &CombinedOptions::default())
    }

    /// The same, with other settings.
    ///
    /// # Errors
    ///
    /// When the log has no failure, or a setting is out of its range.
    pub fn with_options(data: &Failures, options: &CombinedOptions) -> Result<Self, Error> {
        options.check()?;
        let growth = Growth::new(data)?;
        let (origin, end) = (quiet_start::origin(data), data.end());
        let clock = Clock { origin, end };

        let burstiness = burstiness::of(data, origin);
        // A quasi-likelihood: the Poisson likelihood to the power 1/dispersion.
        let power = (LEAST_EFFECTIVE_FAILURES / data.count() as f64).clamp(burstiness.recip(), 1.0);
        let knots = Knots::new(&periods::equal(data, origin, PERIODS), clock, power);
        let walks = posterior_over_walks(&knots, options).ok_or_else(|| {
            let expected = "a length that floating point can divide into periods; move the origin or change the unit";
            Input::out_of_range("the length of the log", clock.length(), expected)
        })?;

        // As in any Poisson model, n failures give the overall level a gamma posterior of shape n.
        let level_variance = knots.effective_failures().recip();
        let quiet = periods::between(data, &[cut::start(data), origin])[0];
        let ages = fan::ages(&knots, clock, quiet.exposure);
        let mut paths = Vec::new();
        for (weight, walk) in &walks {
            let fan = fan::paths(walk, &ages, level_variance, options);
            paths.extend(
                fan.into_iter()
                    .map(|(share, path)| (walk.curve, weight * share, path)),
            );
        }
        // The total weight of the paths that are kept, and their mixture. `None` if there are none.
        let part = |keep: &dyn Fn(Curve, &Path) -> bool| {
            let kept = || paths.iter().filter(|(curve, _, path)| keep(*curve, path));
            let forecast = Forecast::from_paths(
                data,
                kept().map(|(_, weight, path)| (*weight, path.clone())),
            );
            let forecast = forecast.and_then(|exact| exact.with_rate_shift(level_variance.sqrt()));
            Some((
                kept().map(|(_, weight, _)| weight).sum::<f64>(),
                forecast.ok()?,
            ))
        };

        let member = |curve: Curve| {
            let ((weight, forecast), model) = (part(&|its, _| its == curve)?, curve.model());
            Some(Member {
                model,
                weight,
                forecast,
            })
        };
        let mut members: Vec<Member> = Curve::ALL.into_iter().filter_map(member).collect();
        members.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let finite = part(&|curve, path| curve.is_finite() && path.runs_out());
        let finite_weight = finite.as_ref().map_or(0.0, |(weight, _)| *weight);

        let shifted = |forecast: Forecast| forecast.with_rate_shift(options.rate_shift);
        Ok(Self {
            forecast: shifted(Forecast::mixture(
                members.iter().map(|m| (m.weight, m.forecast.clone())),
            )?)?,
            if_faults_run_out: finite
                .map(|(weight, forecast)| {
                    shifted(forecast).map(|forecast| (weight.min(1.0), forecast))
                })
                .transpose()?,
            wander: walks
                .iter()
                .map(|(weight, walk)| weight * walk.wander.ln())
                .sum::<f64>()
                .exp(),
            rate_shift: options.rate_shift,
            warnings: warning::all(data, &growth, finite_weight),
            members,
            clock,
            burstiness,
            growth,
        })
    }

    /// What it predicts.
    pub fn forecast(&self) -> &Forecast {
        &self.forecast
    }

    /// The probability that faults run out, and what it predicts if they do. The number that remain is
    /// then finite. `None` if the log leaves that no chance.
    pub fn if_faults_run_out(&self) -> Option<(f64, &Forecast)> {
        self.if_faults_run_out
            .as_ref()
            .map(|(weight, forecast)| (*weight, forecast))
    }

    /// The curves that carry the weight, heaviest first. Those below 1 in 10,000 are left out.
    pub fn members(&self) -> &[Member] {
        &self.members
    }

    /// The length of the log, less a long quiet start.
    pub fn length(&self) -> f64 {
        self.clock.length()
    }

    /// The dispersion of short periods, and 1 at least: the variance of a period's count about its
    /// neighbours, over that of a Poisson count. The failures are divided by it.
    pub fn burstiness(&self) -> f64 {
        self.burstiness
    }

    /// The random walk's volatility: the standard deviation of the log-rate about the curve,
    /// while the age grows by a factor of e. It is the geometric mean of the posterior.
    pub fn wander(&self) -> f64 {
        self.wander
    }

    /// The standard deviation of the factor, of mean 1, by which the rate may differ from what the
    /// members forecast.
    pub fn rate_shift(&self) -> f64 {
        self.rate_shift
    }

    /// The verdict on growth, with its evidence.
    pub fn growth(&self) -> &Growth {
        &self.growth
    }

    /// The [`Growth::dispersion`] of the log.
    pub fn dispersion(&self) -> f64 {
        self.growth.dispersion
    }

    /// Whether reliability is growing, allowing for the dispersion.
    pub fn trend(&self) -> Trend {
        self.growth.trend
    }

    /// What a reader of this forecast should be told.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// What a reader of an answer about `time` should be told besides: that it lies more than
    /// [`SCORED_LENGTHS`](Self::SCORED_LENGTHS) past the end of the log, if it does.
    pub fn warning_at(&self, time: f64) -> Option<Warning> {
        let lengths = (time - self.clock.end) / self.clock.length();
        (lengths > Self::SCORED_LENGTHS * (1.0 + 1e-9)).then_some(Warning::FarAhead { lengths })
    }
}

impl Deref for Combined {
    type Target = Forecast;

    fn deref(&self) -> &Forecast {
        &self.forecast
    }
}

impl From<Combined> for Forecast {
    fn from(combined: Combined) -> Self {
        combined.forecast
    }
}

/// A walk for each curve and volatility, with its posterior probability. `None` if none fits.
fn posterior_over_walks(knots: &Knots, options: &CombinedOptions) -> Option<Vec<(f64, Walk)>> {
    let mut walks = Vec::new();
    for curve in Curve::ALL {
        for (multiple, prior) in WANDERS {
            let prior = prior * curve.prior_weight(options.finite_weight);
            let wander = multiple * options.wander * curve.relative_wander();
            let walk = Walk::fit(knots, curve, wander).filter(|_| prior > 0.0);
            walks.extend(walk.map(|walk| (prior.ln() + walk.ln_marginal_likelihood, walk)));
        }
    }
    let best = walks
        .iter()
        .map(|(ln_weight, _)| *ln_weight)
        .reduce(f64::max)?;
    walks
        .iter_mut()
        .for_each(|(weight, _)| *weight = (*weight - best).exp());
    let total = |walks: &[(f64, Walk)]| walks.iter().map(|(weight, _)| weight).sum::<f64>();
    let least = LEAST_WEIGHT * total(&walks);
    walks.retain(|(weight, _)| *weight >= least);
    let kept = total(&walks);
    walks.iter_mut().for_each(|(weight, _)| *weight /= kept);
    Some(walks)
}
