//! The default forecast: several growth curves, with allowances for what real logs do.

mod dispersion;
mod tail;
mod trend;
mod warning;

use std::ops::Deref;

use nhpp_bayes::{Forecast, Posterior, Prior};
use nhpp_models::{
    DelayedSShaped, Failures, GoelOkumoto, Homogeneous, Model, MusaOkumoto, PowerLaw, Process,
    Rayleigh, System,
};

pub use trend::Trend;
pub use warning::Warning;

use self::dispersion::Periods;
use crate::{Error, cut};

/// The power of the likelihood in a curve's weight. No curve is right, so the full likelihood
/// trusts the leader too much.
const WEIGHT_POWER: f64 = 0.5;
/// The coefficient of variation of the future rate about the curve, for exact failure times.
const SHIFT_FOR_TIMES: f64 = 0.2;
/// The same for counts, which are mostly kept by the calendar while the test effort varies.
const SHIFT_FOR_COUNTS: f64 = 0.4;
/// Tempering leaves a log the worth of at least this many failures, so posteriors stay proper.
const LEAST_WORTH: f64 = 2.0;
/// A curve lighter than this is left out. It could move no limit, but its tail could rule a mean.
const LEAST_WEIGHT: f64 = 1e-4;
/// A view with less weight than this does not reach into a 90% interval.
const MINORITY: f64 = 0.05;

/// The forecast to use when no model is known to be right.
///
/// It dereferences to a [`Forecast`], which answers every question. It mixes five curves:
/// Goel–Okumoto, Musa–Okumoto, the power law, delayed S-shaped and Rayleigh.
///
/// 1. The log's [dispersion](Self::dispersion) D says how much more it scatters than a Poisson
///    process would. Each curve's posterior takes the likelihood L to the power 1/D.
/// 2. Each curve's weight is proportional to its maximum of L to the power 1/(2D).
/// 3. If the end of the log has more failures than the curves expect, a [tail](Member::is_tail) that
///    falls slowly takes up to half of the weight.
/// 4. The future rate may [shift](Self::rate_shift) from the curve by a random factor of mean 1.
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
    dispersion: f64,
    rate_shift: f64,
    trend: Trend,
    warnings: Vec<Warning>,
}

/// One curve's part in a [`Combined`] forecast.
#[derive(Debug, Clone)]
pub struct Member {
    model: Model,
    weight: f64,
    forecast: Forecast,
    /// The estimate, if it is finite.
    process: Option<Process>,
    is_tail: bool,
}

impl Member {
    /// The curve.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Its share of the forecast. The members' weights sum to 1.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// Whether it is the tail: a rate that falls as 1/t, as Musa–Okumoto's does in the end, fitted to
    /// the last quarter of the log alone. For earlier ages its counts follow the other curves. Its
    /// intensities there mean nothing, and the combined forecast leaves them out.
    pub fn is_tail(&self) -> bool {
        self.is_tail
    }

    /// What it forecasts alone, allowing for the dispersion but not for a shift of the rate.
    pub fn forecast(&self) -> &Forecast {
        &self.forecast
    }
}

impl Combined {
    /// The combined forecast from `data`, which may be of any kind.
    ///
    /// # Errors
    ///
    /// When the log has no failure.
    pub fn new(data: &Failures) -> Result<Self, Error> {
        if data.count() == 0 {
            return Err(Error::NoFailures);
        }
        let constant = nhpp_mle::fit(Homogeneous, data)?;
        let curves: [Model; 5] = [
            GoelOkumoto.into(),
            MusaOkumoto.into(),
            PowerLaw.into(),
            DelayedSShaped.into(),
            Rayleigh.into(),
        ];
        let candidates: Vec<_> = (curves.into_iter())
            .filter_map(|model| Candidate::new(model, Prior::default(), data))
            .collect();

        // A curve with no finite estimate tends to the constant rate or to a power law.
        let processes = candidates.iter().filter_map(|c| c.process.as_ref());
        let periods = Periods::of(data);
        let mut dispersion = (processes.chain([constant.process()]))
            .map(|process| periods.dispersion(process))
            .fold(f64::NAN, f64::min)
            .max(1.0);

        let mut members = weigh(&candidates, data, dispersion);
        let shapeless = members.is_empty();
        if shapeless {
            dispersion = 1.0;
            members = weigh(&stand_ins(data), data, dispersion);
        }

        let rate_shift = rate_shift(data);
        let long_tail = tail::add(&mut members, data, dispersion, rate_shift);
        let trend = Trend::of(data, dispersion);
        let parts = members.iter().map(|m| (m.weight, m.forecast.clone()));
        Ok(Self {
            forecast: Forecast::mixture(parts)?.with_rate_shift(rate_shift)?,
            warnings: warning::all(data, &members, trend, long_tail, shapeless),
            trend,
            members,
            dispersion,
            rate_shift,
        })
    }

    /// What it predicts.
    pub fn forecast(&self) -> &Forecast {
        &self.forecast
    }

    /// The curves that carry the weight, heaviest first. Those below 1 in 10,000 are left out.
    pub fn members(&self) -> &[Member] {
        &self.members
    }

    /// How many times more the log scatters about its closest curve than a Poisson process would, and
    /// 1 at least. It is the deviance for each degree of freedom over eight equal periods.
    pub fn dispersion(&self) -> f64 {
        self.dispersion
    }

    /// The standard deviation of the factor, of mean 1, by which the future rate may differ from the
    /// curves: 0.2 for exact times, 0.4 for counts, and in proportion for a log that has both.
    pub fn rate_shift(&self) -> f64 {
        self.rate_shift
    }

    /// Whether reliability is growing, allowing for the dispersion.
    pub fn trend(&self) -> Trend {
        self.trend
    }

    /// What a reader of this forecast should be told.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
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

/// A curve with the highest log-likelihood that it can reach.
struct Candidate {
    model: Model,
    prior: Prior,
    log_likelihood: f64,
    /// The estimate, if it is finite.
    process: Option<Process>,
}

impl Candidate {
    /// `None` if the likelihood has no bound.
    fn new(model: Model, prior: Prior, data: &Failures) -> Option<Self> {
        let (log_likelihood, process) = match nhpp_mle::fit(model.clone(), data) {
            Ok(fit) => (fit.log_likelihood(), Some(fit.process().clone())),
            Err(nhpp_mle::Error::NoFiniteEstimate(why)) => (why.supremum()?, None),
            Err(_) => return None,
        };
        Some(Self {
            model,
            prior,
            log_likelihood,
            process,
        })
    }
}

/// The forecast of `model`, with each failure counting for less. `None` if its posterior is improper.
fn tempered(model: &Model, prior: Prior, data: &Failures, dispersion: f64) -> Option<Forecast> {
    let power = (LEAST_WORTH / data.count() as f64).clamp(dispersion.recip(), 1.0);
    Posterior::new(model, data, prior.tempered(power))
        .ok()
        .map(Into::into)
}

/// The candidates that have a proper posterior and some weight, heaviest first.
fn weigh(candidates: &[Candidate], data: &Failures, dispersion: f64) -> Vec<Member> {
    let mut ranked: Vec<_> = candidates.iter().collect();
    ranked.sort_by(|a, b| b.log_likelihood.total_cmp(&a.log_likelihood));

    let (mut members, mut leader) = (Vec::new(), None);
    for candidate in ranked {
        let lag = leader.map_or(0.0, |best: f64| best - candidate.log_likelihood);
        let weight = (-WEIGHT_POWER * lag / dispersion).exp();
        if weight < LEAST_WEIGHT {
            break;
        }
        if let Some(forecast) =
            tempered(&candidate.model, candidate.prior.clone(), data, dispersion)
        {
            leader.get_or_insert(candidate.log_likelihood);
            members.push(Member {
                model: candidate.model.clone(),
                weight,
                forecast,
                process: candidate.process.clone(),
                is_tail: false,
            });
        }
    }
    let total: f64 = members.iter().map(|member| member.weight).sum();
    members.iter_mut().for_each(|member| member.weight /= total);
    members
}

/// For a log that puts no bound on how fast the rate fell, as when all failures are in its first
/// interval: the constant rate, and a decay whose prior mean rate is 1 over that interval's length.
fn stand_ins(data: &Failures) -> Vec<Candidate> {
    let last_failure = |system: &System| {
        let counted = system.counts().iter().rfind(|counted| counted.count > 0);
        let exact = system.times().last().copied().unwrap_or(0.0);
        counted.map_or(exact, |counted| counted.end.max(exact))
    };
    let last = data.systems().iter().map(last_failure).fold(0.0, f64::max);
    let decay = Prior::default().gamma("beta", 1.0, last - cut::start(data));
    [
        Candidate::new(Homogeneous.into(), Prior::default(), data),
        Candidate::new(GoelOkumoto.into(), decay, data),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn rate_shift(data: &Failures) -> f64 {
    let exact: usize = data.systems().iter().map(|s| s.times().len()).sum();
    let share = exact as f64 / data.count() as f64;
    share * SHIFT_FOR_TIMES + (1.0 - share) * SHIFT_FOR_COUNTS
}
