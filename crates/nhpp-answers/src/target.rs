//! A reliability target, and the one rule for whether it is met.

use crate::readings;
use nhpp_assess::Combined;
use nhpp_bayes::Forecast;
pub use nhpp_bayes::Target;
use nhpp_io::Log;
use nhpp_models::Failures;
use serde::Serialize;

use crate::clock::Clock;
use crate::number::{Format, long, percent};
use crate::observed::Stretch;
use crate::options::options;
use crate::refusal::{Result, give, refuse};
use crate::text::option;
use crate::{Data, prose};

options! {
    /// A target, in any one of the three ways that people state one.
    #[derive(Copy, PartialEq)]
    pub struct Goal {
        /// The target: an intensity of at most this many failures per unit of time.
        intensity as "target": Option<f64> => positive("INTENSITY"),
        /// The target: an instantaneous MTBF of at least this.
        mtbf as "target_mtbf": Option<f64> => positive("M").excludes(&["target"]),
        /// The target: at least this probability of no failure in a `mission`.
        reliability as "target_reliability": Option<f64>
            => probability().shown("R").excludes(&["target", "target_mtbf"]),
        /// The length of a mission.
        mission: Option<f64> => positive("D"),
    }
}

impl Goal {
    pub(crate) fn is_given(&self) -> bool {
        self.intensity.or(self.mtbf).or(self.reliability).is_some()
    }

    pub(crate) fn target(&self) -> Result<Option<Target>> {
        Ok(match (self.reliability, self.mission) {
            (Some(reliability), Some(mission)) => Some(Target::Reliability {
                mission,
                reliability,
            }),
            (None, Some(mission)) => refuse!(
                option("mission"),
                format!(" {mission} is half of a target; add "),
                give("target_reliability").like("R")
            ),
            (Some(reliability), None) => refuse!(
                option("target_reliability"),
                format!(" {reliability} is half of a target; add "),
                give("mission").like("D")
            ),
            (None, None) => (self.intensity.map(Target::Intensity)).or(self.mtbf.map(Target::Mtbf)),
        })
    }
}

/// Whether a target is met at the end of observation.
///
/// It is met when its probability reaches the level. A forecast's curves can assume growth that the
/// log does not show, so a log without growth must also meet the target on average. And it must be
/// met under every reading of the file that is still open.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The verdict.
    pub met: bool,
    /// The forecast's probability that the target is met now.
    pub probability_now: f64,
    /// The probability that it needs.
    pub level: f64,
    /// Whether it is unmet only because it is not met under another reading of the file that is still open.
    pub rests_on_reading: bool,
    /// The position of that reading among the open ones.
    #[serde(skip)]
    pub(crate) unmet_under: Option<usize>,
}

impl Verdict {
    /// `is_growing` is asked only if it decides the matter.
    pub(crate) fn new(
        target: Target,
        level: f64,
        forecast: &Forecast,
        whole_log: Stretch,
        is_growing: impl FnOnce() -> bool,
    ) -> std::result::Result<Self, nhpp_bayes::Error> {
        let probability_now = forecast.probability_of_target(target, whole_log.end)?;
        let on_average = rate_of(target).is_some_and(|most| whole_log.rate() <= most);
        Ok(Self {
            met: probability_now >= level && (on_average || is_growing()),
            probability_now,
            level,
            rests_on_reading: false,
            unmet_under: None,
        })
    }

    /// A target is met only if it is met under every open reading of the file. `judge` gives the verdict on
    /// another reading's failures, by the same method as this one's.
    pub(crate) fn under_every_reading(
        self,
        log: &Log,
        target: Target,
        judge: impl Fn(&Failures, Target) -> Option<Self>,
    ) -> Self {
        let is_met = |other: &Log| {
            let target = converted(target, readings::exchange(log, other));
            judge(other.failures(), target).is_some_and(|verdict| verdict.met)
        };
        let unmet_under = self
            .met
            .then(|| readings::open(log).position(|own| !own.1.is_some_and(is_met)))
            .flatten();
        let rests_on_reading = unmet_under.is_some();
        Self {
            met: self.met && !rests_on_reading,
            rests_on_reading,
            unmet_under,
            ..self
        }
    }

    /// The verdict of the default forecast.
    pub(crate) fn by_default(data: &Failures, target: Target, level: f64) -> Option<Self> {
        let forecast = Combined::new(data).ok()?;
        Self::new(target, level, &forecast, Stretch::of(data), || {
            forecast.trend().is_growing()
        })
        .ok()
    }

    /// Whether it is likely enough by the curves, and unmet only because the log does not bear them out.
    pub(crate) fn rests_on_assumed_growth(&self) -> bool {
        !self.met && !self.rests_on_reading && self.probability_now >= self.level
    }

    /// The verdict, as it follows "the target". It has the words "is met" only if it is.
    pub(crate) fn in_words(&self) -> &'static str {
        match self.probability_now {
            _ if self.met => "is met",
            probability if probability >= self.level.min(0.5) => "is not shown to be met",
            probability if probability > (1.0 - self.level).min(0.2) => "is probably not met",
            _ => "is not met",
        }
    }

    /// The evidence for the verdict, as a sentence. `format` writes a probability.
    pub(crate) fn grounds(&self, format: Format) -> String {
        let level = percent(self.level);
        let chance = match format(self.probability_now) {
            // Rounding must not lift a chance to the level that it falls short of.
            chance if self.probability_now < self.level && chance == format(self.level) => {
                format!("just under {level}")
            }
            chance => chance,
        };
        match self.rests_on_assumed_growth() {
            _ if self.rests_on_reading => format!(
                "The chance that it is met now is {chance} as the file was read, but it falls short under another reading that is still open. Settle the point that is marked \"Check first\"."
            ),
            true => format!(
                "The chance that it is met now is {chance} by the curves, but the log does not show reliability growing now, and as a whole it falls short."
            ),
            false => format!("The chance that it is met now is {chance}, and {level} is needed."),
        }
    }
}

/// The same target on a clock that has `exchange` units to each of its own.
fn converted(target: Target, exchange: f64) -> Target {
    match target {
        Target::Intensity(most) => Target::Intensity(most / exchange),
        Target::Mtbf(least) => Target::Mtbf(least * exchange),
        Target::Reliability {
            mission,
            reliability,
        } => Target::Reliability {
            mission: mission * exchange,
            reliability,
        },
        other => other,
    }
}

/// The steady rate that would just meet the target.
pub(crate) fn rate_of(target: Target) -> Option<f64> {
    match target {
        Target::Intensity(most) => Some(most),
        Target::Mtbf(least) => Some(least.recip()),
        Target::Reliability {
            mission,
            reliability,
        } => Some(-reliability.ln() / mission),
        _ => None,
    }
}

/// The target as a noun phrase, in the field's terms.
pub(crate) fn in_terms(target: Target, data: &Data) -> String {
    let length = |time| data.with_unit(long(time));
    match target {
        Target::Intensity(most) => format!(
            "an intensity of at most {} {}",
            long(most),
            data.rate_unit()
        ),
        Target::Mtbf(least) => format!("an instantaneous MTBF of at least {}", length(least)),
        Target::Reliability {
            mission,
            reliability,
        } => format!(
            "a {} chance of no failure in a mission of {}",
            percent(reliability),
            length(mission)
        ),
        _ => "as given".into(),
    }
}

/// The target as a noun phrase, for a report's readers, who may not know those terms.
pub(crate) fn in_plain_words(target: Target, clock: &Clock) -> String {
    let given = |value| prose::significant(value, 6);
    match target {
        Target::Intensity(most) => {
            format!("a failure rate of {} per {}", given(most), clock.unit())
        }
        Target::Mtbf(least) => format!("an MTBF of {}", clock.with_unit(&given(least))),
        Target::Reliability {
            mission,
            reliability,
        } => format!(
            "a {} chance of {} without a failure",
            percent(reliability),
            clock.with_unit(&given(mission))
        ),
        _ => "as given".into(),
    }
}
