//! A member of a mixture that knows only the end of the log.

use std::sync::Arc;

use super::{Forecast, Part};
use crate::distribution::{Period, Question};

/// What a tail takes from other curves for the ages before it.
#[doc(hidden)]
pub struct Head {
    /// The age at which the tail takes over.
    pub until: f64,
    /// One system's expected number of failures between two ages.
    pub expected: Box<dyn Fn(f64, f64) -> f64 + Send + Sync>,
    /// The variance of that expectation over its square.
    pub variance: f64,
}

impl Head {
    /// The expected number of failures in the parts of `periods` that come before the tail.
    pub(crate) fn within(&self, periods: &[Period]) -> f64 {
        let early = periods
            .iter()
            .filter(|period| period.from < period.to.min(self.until));
        early
            .map(|period| period.systems * (self.expected)(period.from, period.to.min(self.until)))
            .sum()
    }
}

impl Forecast {
    /// This forecast, which was made from a log's failures after `head`, for all the systems of
    /// `whole`. In a mixture it has no say in a question that is only about earlier ages.
    #[doc(hidden)]
    #[must_use]
    pub fn as_tail_of(&self, whole: &Self, head: Head) -> Self {
        let head = Some(Arc::new(head));
        let parts = self.parts.iter().map(|part| Part {
            head: head.clone(),
            ..part.clone()
        });
        Self {
            parts: parts.collect(),
            ..whole.clone()
        }
    }

    /// The mixture of the members that have a say in `question`.
    pub(super) fn heard_on(&self, question: &Question) -> Self {
        let age = match *question {
            Question::Count(ref periods) => periods.iter().fold(0.0, |most, p| p.to.max(most)),
            Question::Intensity(age) | Question::Mtbf(age) | Question::Hazard { from: age, .. } => {
                age
            }
            _ => f64::INFINITY,
        };
        let heard = || self.parts.iter().filter(|part| part.since() <= age);
        let mut forecast = self.clone();
        if (1..self.parts.len()).contains(&heard().count()) {
            let total: f64 = heard().map(|part| part.weight).sum();
            let scaled = |part: &Part| Part {
                weight: part.weight / total,
                ..part.clone()
            };
            forecast.parts = heard().map(scaled).collect();
        }
        forecast
    }
}
