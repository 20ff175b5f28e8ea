//! How many failures will follow, what is the MTBF, and when is a target met?

mod ask;
mod draws;
mod history;
mod prediction;
mod text;
mod unbounded;

use nhpp_io::Log;
use serde::Serialize;

pub use self::draws::Draws;
pub use self::prediction::{
    Asked, AskedTarget, Chance, Limit, Mean, Number, Prediction, Probability,
};
pub use self::unbounded::{Further, IfFaultsRunOut, Unbounded};
use crate::catalogue::AnyModel;
use crate::forecast::{Choice, Forecaster};
use crate::options::{Field, Item, choices, options};
use crate::refusal::{Result, give, refuse};
use crate::target::Goal;
use crate::text::{option, text};
use crate::{Answer, Document, Moment, Progress, Refusal, Text};

options! {
    /// Asks for a forecast of one quantity. An option that does not apply to it is refused.
    pub struct Question {
        /// What to forecast.
        quantity: Quantity => shown("QUANTITY").positional().required(),
        /// For the quantity "parameter": its name.
        parameter: Option<String> => shown("NAME").positional(),
        /// Give the probability that the quantity is at most each of these numbers or dates.
        at_most: Vec<Moment> => shown("X"),
        /// Give the quantile, which is the one-sided upper limit, at each of these levels.
        ///
        /// For a count it is the least number whose probability reaches the level. A target counts as met at
        /// the highest level, or else at 0.9.
        ///
        /// Default: the median and a 90% interval, unless there is `at_most`.
        level: Vec<f64> => probability(),
        /// Count failures from this later time or date.
        ///
        /// Default: the end of observation.
        from: Option<Moment>,
        /// Count failures up to this time or date.
        until: Option<Moment>,
        /// Count failures for this much longer, in the log's unit of time.
        next: Option<f64> => positive("D").excludes(&["until"]),
        /// Which failure from now.
        ///
        /// Default: 1.
        k: Option<u64> => positive("K"),
        /// For a failure's time, suppose that there are this many failures by `until`.
        given: Option<u64> => positive("M"),
        /// The time or date of the intensity or MTBF.
        ///
        /// Default: the end of observation.
        at: Option<Moment>,
        /// Ask of a second system, which starts at time 0.
        ///
        /// It applies to a count, a failure's time and reliability.
        new_system: bool,
        /// The target, or the length of a mission.
        #[serde(flatten)]
        goal: Goal,
        /// How many draws.
        ///
        /// Default: 1000.
        size: Option<u64> => positive("N"),
        /// The same seed gives the same draws, or forecast by a model with a history.
        ///
        /// Default: 1.
        seed: Option<u64> => shown("S"),
        /// What the forecast rests on.
        #[serde(flatten)]
        choice: Choice,
    }
}

choices! {
    /// What can be forecast.
    #[derive(Default)]
    pub enum Quantity {
        /// Failures from now or `from` a later time, with `until` or `next`.
        #[default]
        Count,
        /// The time of failure number `k` from now, on the log's clock.
        FailureTime,
        /// The failure rate `at` a time.
        Intensity,
        /// The instantaneous MTBF `at` a time.
        Mtbf,
        /// When a `target`, `target_mtbf` or `target_reliability` is met.
        TimeToTarget,
        /// Faults not yet found.
        Remaining,
        /// The probability of no failure in the next `mission`.
        Reliability,
        /// One parameter of a `model`, by its name.
        Parameter,
        /// Draws of all parameters of a `model` from the posterior, as a table.
        Draws,
    }
}

impl Quantity {
    fn name(self) -> String {
        self.shown().unwrap_or_default()
    }
}

/// The answer to a [`Question`].
#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Predicted {
    /// For every quantity but [`Quantity::Draws`].
    Prediction(Box<Prediction>),
    /// For [`Quantity::Draws`].
    Draws(Box<Draws>),
}

impl Predicted {
    /// The prediction, unless draws were asked for.
    pub fn prediction(&self) -> Option<&Prediction> {
        match self {
            Self::Prediction(prediction) => Some(prediction),
            Self::Draws(_) => None,
        }
    }
}

impl Answer for Predicted {
    fn write(&self, page: &mut Document) {
        match self {
            Self::Prediction(prediction) => prediction.write(page),
            Self::Draws(draws) => draws.write(page),
        }
    }
}

impl Question {
    /// Makes the forecast, and asks it.
    ///
    /// # Errors
    ///
    /// As [`Forecaster::new`] and [`answer_from`](Self::answer_from).
    pub fn answer(&self, log: &Log, progress: Progress) -> Result<Predicted> {
        self.validate()?;
        if let Some(model) = self.history() {
            let prediction = self.simulated(model, log, progress)?;
            return Ok(Predicted::Prediction(Box::new(prediction)));
        }
        self.answer_from(
            &Forecaster::new(log.clone(), &self.choice, progress)?,
            progress,
        )
    }

    /// Answers from a forecast that is already made, in place of the question's own `choice`.
    ///
    /// # Errors
    ///
    /// If an option is missing, out of range or does not apply, or the quantity needs a named model.
    pub fn answer_from(&self, forecaster: &Forecaster, progress: Progress) -> Result<Predicted> {
        self.validate()?;
        if self.quantity == Quantity::Draws {
            progress.begin("Drawing")?;
            return Ok(Predicted::Draws(Box::new(Draws::new(self, forecaster)?)));
        }
        progress.begin("Forecasting")?;
        Ok(Predicted::Prediction(Box::new(
            self.prediction(forecaster)?,
        )))
    }

    /// Checks what can be checked without a log, which spares the user a wait for a refusal.
    ///
    /// # Errors
    ///
    /// If an option is out of range, does not apply to the quantity, or contradicts another.
    pub fn validate(&self) -> Result<()> {
        self.refuse_inapplicable()?;
        self.check()?;
        if self.given.is_some() && self.until.is_none() {
            refuse!(
                option("given"),
                " needs the time by which those failures come; give ",
                give("until").like("T")
            );
        }
        Ok(())
    }

    pub(crate) fn history(&self) -> Option<nhpp_renewal::Model> {
        self.choice.model.as_ref().and_then(AnyModel::history)
    }

    /// The quantities that the option `key` is for, unless it is for all.
    fn quantities_of(&self, key: &str) -> Option<&'static [Quantity]> {
        use Quantity::*;
        Some(match key {
            "parameter" => &[Parameter],
            "at_most" | "level" => &[
                Count,
                FailureTime,
                Intensity,
                Mtbf,
                TimeToTarget,
                Remaining,
                Parameter,
            ],
            "given" | "k" => &[FailureTime],
            "until" if self.given.is_some() => &[Count, FailureTime],
            "from" | "until" | "next" => &[Count],
            "at" => &[Intensity, Mtbf],
            "new_system" => &[Count, FailureTime, Reliability],
            "target" | "target_mtbf" | "target_reliability" => &[TimeToTarget],
            "mission" => &[Reliability, TimeToTarget],
            "size" => &[Draws],
            "seed" if self.history().is_none() => &[Draws],
            _ => return None,
        })
    }

    /// Whether the option `key` has any bearing on the quantity.
    pub(crate) fn applies(&self, key: &str) -> bool {
        self.quantities_of(key)
            .is_none_or(|all| all.contains(&self.quantity))
    }

    /// Refuses an option that does not apply to the quantity, as the user would think that it had been used.
    fn refuse_inapplicable(&self) -> Result<()> {
        let mut options = Self::declarations().iter().zip(Field::given(self));
        let Some((stray, _)) =
            options.find(|(own, given)| !given.is_empty() && !self.applies(own.key))
        else {
            return Ok(());
        };
        let owners = self.quantities_of(stray.key).unwrap_or_default();
        let owners: Vec<_> = owners.iter().map(|owner| owner.name()).collect();
        let message = text![
            match stray.is_positional {
                true => Text::from(format!("a {}'s name", stray.key)),
                false => option(stray.key).into(),
            },
            format!(" does not apply to {}; ", self.quantity.name()),
            format!("leave it out, or ask for {}", owners.join(" or ")),
        ];
        Err(Refusal::new(message).with(give("quantity").among(owners)))
    }
}
