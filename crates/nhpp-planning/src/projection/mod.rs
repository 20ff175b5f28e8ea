//! The MTBF once delayed fixes are in.

mod limits;
mod modes;

use nhpp_mle::fit;
use nhpp_models::{Failures, MusaOkumoto};
use serde::{Deserialize, Serialize};

pub use self::modes::{Class, Label, Mode, ModeLog};
use crate::error::Range;
use crate::{Error, Estimate};

/// How a [`Projection`] is estimated. The test has N failures in the time T. Its K BD modes have Nᵢ
/// failures, the first at tᵢ, and fixes of the effectiveness dᵢ, whose mean is d.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// Crow's (1983) projection model, ACPM. With BC modes it is Crow's (2004) extended model.
    ///
    /// The demonstrated rate is N/T, times the power law's β if there are BC modes. The potential
    /// rate is that less ΣdᵢNᵢ/T. The projected rate adds d·Kβ′/T for the modes not yet seen, where
    /// β′ is the shape of a power law fitted to the tᵢ. Both shapes are corrected for bias, by the
    /// factors (N − 1)/N and (K − 1)/K.
    #[default]
    Crow,
    /// The same with the maximum-likelihood shapes.
    CrowMle,
    /// The AMSAA maturity projection model, AMPM. New BD modes come with the intensity
    /// h(t) = λ/(1 + βt), fitted to the tᵢ. The potential rate is that of the A modes plus
    /// (1 − d)λ, and the projected rate adds d·h(T). It takes no BC modes.
    Ampm,
}

/// What a test's delayed fixes will do to the MTBF.
///
/// - The *demonstrated* MTBF is the design's at the end of the test, before those fixes.
/// - The *projected* MTBF is that after them.
/// - The *growth potential* is the MTBF if the BD modes that have not shown yet were fixed too.
///
/// The intervals take each effectiveness as known. They do not depend on the [`Method`], as they
/// assume no curve for the arrival of new modes, but each is stretched to hold its estimate.
///
/// ```
/// use nhpp_planning::{Class, Label, Method, ModeLog, Projection, models::Failures};
///
/// let data = Failures::from_times([12.0, 30.0, 55.0, 90.0, 140.0, 170.0])?.ended_at(200.0)?;
/// let seal = Label::new("seal", Class::Bd).effectiveness(0.8);
/// let relay = Label::new("relay", Class::Bd).effectiveness(0.6);
/// let log = ModeLog::new(&data, [seal, relay, seal, Label::new("", Class::A), seal, relay])?;
///
/// let projection = Projection::new(&log, Method::Crow, 0.9)?;
/// assert!(projection.demonstrated_mtbf.estimate < projection.projected_mtbf.estimate);
/// assert!(projection.projected_mtbf.estimate < projection.potential_mtbf.estimate);
/// # Ok::<(), nhpp_planning::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Projection {
    /// The MTBF before the delayed fixes.
    pub demonstrated_mtbf: Estimate,
    /// The MTBF after them.
    pub projected_mtbf: Estimate,
    /// The growth potential.
    pub potential_mtbf: Estimate,
    /// The rate at which new BD modes were appearing at the end of the test.
    pub new_mode_rate: f64,
    /// The BD modes' mean effectiveness, if there are any.
    pub mean_effectiveness: Option<f64>,
    /// The modes, by the rate that they will leave, greatest first. The BC modes come last.
    pub modes: Vec<Mode>,
}

/// Failure rates, by one method.
struct Rates {
    demonstrated: f64,
    potential: f64,
    new_modes: f64,
}

impl Projection {
    /// The projection of `log` by `method`, with intervals at `level`.
    ///
    /// # Errors
    ///
    /// When `level` is not between 0 and 1, or AMPM is given BC modes.
    /// [`Error::NoFiniteEstimate`] when the first failures determine no curve, or the delayed fixes
    /// would remove more than the whole demonstrated rate.
    pub fn new(log: &ModeLog, method: Method, level: f64) -> Result<Self, Error> {
        Range::Probability.check("the level", level)?;
        let (sum, count) = (log.of_class(Class::Bd)).fold((0.0, 0.0), |(sum, count), mode| {
            (sum + mode.removed(), count + 1.0)
        });
        let mean_effectiveness = (count > 0.0).then(|| sum / count);
        let effectiveness = mean_effectiveness.unwrap_or(0.0);
        let rates = match method {
            Method::Crow => crow(log, 1.0)?,
            Method::CrowMle => crow(log, 0.0)?,
            Method::Ampm => ampm(log, effectiveness)?,
        };
        let projected = rates.potential + effectiveness * rates.new_modes;

        let limits = limits::Limits::new(log, level)?;
        let mtbf = |rate: f64, [low, high]: [f64; 2]| {
            crate::estimate(rate.recip(), [high.recip(), low.recip()], level)
        };
        let mut modes = log.modes.clone();
        let remaining = |mode: &Mode| mode.remaining_rate().unwrap_or(-1.0);
        modes.sort_by(|a, b| {
            (remaining(b).total_cmp(&remaining(a))).then(b.failures.cmp(&a.failures))
        });
        Ok(Self {
            demonstrated_mtbf: mtbf(rates.demonstrated, limits.demonstrated),
            projected_mtbf: mtbf(projected, limits.projected),
            potential_mtbf: mtbf(rates.potential, limits.potential),
            new_mode_rate: rates.new_modes,
            mean_effectiveness,
            modes,
        })
    }
}

/// The shape of a power law fitted to `times`, with `bias` taken from their number. No times give 0.
fn shape(times: impl Iterator<Item = f64>, end: f64, bias: f64) -> Result<f64, Error> {
    let (count, sum) = times.fold((0.0, 0.0), |(n, sum), time| {
        (n + 1.0, sum + (end / time).ln())
    });
    match (count > 0.0, sum > 0.0) {
        (false, _) => Ok(0.0),
        (true, true) => Ok((count - bias) / sum),
        (true, false) => Err(Error::NoFiniteEstimate {
            what: "the projection",
            reason: "no mode that will be fixed showed before the end of the test; give the real end, or test for longer",
        }),
    }
}

fn crow(log: &ModeLog, bias: f64) -> Result<Rates, Error> {
    let (end, delayed) = (log.time_on_test(), log.of_class(Class::Bd));
    let mut demonstrated = log.failures.len() as f64 / end;
    let mut potential: f64 = log.modes.iter().filter_map(Mode::remaining_rate).sum();
    if log.of_class(Class::Bc).next().is_some() {
        demonstrated *= shape(log.failures.iter().map(|failure| failure.0), end, bias)?;
        potential = demonstrated - delayed.clone().map(|m| m.removed() * m.rate).sum::<f64>();
        if potential <= 0.0 {
            return Err(Error::NoFiniteEstimate {
                what: "the extended projection",
                reason: "the delayed fixes would remove all of the failure rate at the end of the test, or more; \
                         either the log is too short, or some BD modes stopped failing and belong in class BC",
            });
        }
    }
    let first_shape = shape(delayed.clone().map(|mode| mode.first), end, bias)?;
    Ok(Rates {
        demonstrated,
        potential,
        new_modes: delayed.count() as f64 * first_shape / end,
    })
}

fn ampm(log: &ModeLog, effectiveness: f64) -> Result<Rates, Error> {
    if let Some(mode) = log.of_class(Class::Bc).next() {
        let fault = "is of class BC, which AMPM does not take; use Crow's method";
        return Err(Error::Mode {
            mode: mode.name.clone(),
            fault: fault.into(),
        });
    }
    let end = log.time_on_test();
    let mut firsts: Vec<f64> = log.of_class(Class::Bd).map(|mode| mode.first).collect();
    firsts.sort_unstable_by(f64::total_cmp);
    let (initial, new_modes) = if firsts.is_empty() {
        (0.0, 0.0)
    } else {
        // λ/(1 + βt) is Musa and Okumoto's intensity.
        let curve = fit(MusaOkumoto, &Failures::from_times(firsts)?.ended_at(end)?).map_err(|error| match error {
            nhpp_mle::Error::NoFiniteEstimate(_) => Error::NoFiniteEstimate {
                what: "AMPM",
                reason: "new BD modes are not yet coming more slowly; use Crow's method, or test for longer",
            },
            other => other.into(),
        })?;
        (
            curve.process().intensity(0.0)?,
            curve.process().intensity(end)?,
        )
    };
    let unfixed: f64 = log.of_class(Class::A).map(|mode| mode.rate).sum();
    Ok(Rates {
        demonstrated: log.failures.len() as f64 / end,
        potential: unfixed + (1.0 - effectiveness) * initial,
        new_modes,
    })
}
