//! The questions that can be asked about the future.

mod tail;
mod target;

use std::fmt;
use std::sync::Arc;

use nhpp_models::Failures;
use nhpp_models::engine::{at_least, positive};

pub use self::tail::Head;
pub use self::target::Target;
use crate::distribution::{Period, Question};
use crate::grid::Grid;
use crate::{Distribution, Error, Value};

/// What one posterior, or a mixture of them, predicts. Cloning is cheap.
///
/// Times are on the log's clock. For a fleet, counts and failure times are the whole fleet's, with
/// each system running on from its own end of observation, and an intensity or an MTBF is one
/// system's. A binomial model's answers are conditional on the faults that it has already lost.
#[derive(Clone)]
pub struct Forecast {
    pub(crate) parts: Arc<[Part]>,
    /// Each system's end of observation, in order, with how many share it.
    pub(crate) ends: Arc<[(f64, f64)]>,
    /// Whether the subject is a new system, and not those of the log.
    pub(crate) is_new: bool,
}

/// One posterior in a mixture.
#[derive(Clone)]
pub(crate) struct Part {
    pub weight: f64,
    pub grid: Arc<Grid>,
    /// The variance of the factor by which the future rate may shift.
    pub shift: f64,
    /// What comes before it, if it is a tail.
    pub head: Option<Arc<Head>>,
}

impl Part {
    pub fn only(grid: Arc<Grid>) -> Arc<[Self]> {
        Arc::new([Self {
            weight: 1.0,
            grid,
            shift: 0.0,
            head: None,
        }])
    }

    /// The age from which its own curve holds.
    pub fn since(&self) -> f64 {
        self.head.as_ref().map_or(0.0, |head| head.until)
    }
}

impl Forecast {
    pub(crate) fn new(grid: Arc<Grid>, data: &Failures) -> Self {
        let mut ends: Vec<f64> = data.systems().iter().map(|system| system.end()).collect();
        ends.sort_unstable_by(f64::total_cmp);
        let ends = ends
            .chunk_by(|a, b| a == b)
            .map(|same| (same[0], same.len() as f64))
            .collect();
        Self {
            parts: Part::only(grid),
            ends,
            is_new: false,
        }
    }

    /// A mixture of forecasts for the same systems. The weights need not add up to 1.
    ///
    /// # Errors
    ///
    /// When a weight is negative or not finite, none is above 0, or the ends of observation differ.
    pub fn mixture(members: impl IntoIterator<Item = (f64, Self)>) -> Result<Self, Error> {
        let mut members: Vec<(f64, Self)> = members.into_iter().collect();
        if let Some((weight, _)) = members
            .iter()
            .find(|(weight, _)| !(*weight >= 0.0 && weight.is_finite()))
        {
            return Err(Error::out_of_range(
                "a forecast's weight",
                *weight,
                "a finite number, 0 or more",
            ));
        }
        members.retain(|(weight, _)| *weight > 0.0);
        let total = positive(
            "the sum of the forecasts' weights",
            members.iter().fold(0.0, |sum, member| sum + member.0),
        )?;
        let first = &members[0].1;
        if let Some((_, other)) = members.iter().find(|(_, other)| other.ends != first.ends) {
            let expected = format!(
                "the same in every member, system by system: the first ends at {}",
                first.end()
            );
            return Err(Error::out_of_range(
                "a forecast's end of observation",
                other.end(),
                expected,
            ));
        }
        let parts = members.iter().flat_map(|(weight, member)| {
            member.parts.iter().map(move |part| Part {
                weight: part.weight * weight / total,
                ..part.clone()
            })
        });
        Ok(Self {
            parts: parts.collect(),
            ..first.clone()
        })
    }

    /// Allows for a rate that shifts after the log ends: the whole future intensity is multiplied by
    /// an unknown factor of mean 1 and standard deviation `spread`.
    ///
    /// The scale keeps a gamma law, with the mean and the variance of that product. A second shift
    /// multiplies the first.
    ///
    /// # Errors
    ///
    /// When `spread` is not between 0 and 100.
    pub fn with_rate_shift(&self, spread: f64) -> Result<Self, Error> {
        if !(0.0..=100.0).contains(&spread) {
            return Err(Error::out_of_range(
                "the spread of the rate's shift",
                spread,
                "from 0 to 100",
            ));
        }
        let widened = |part: &Part| Part {
            shift: part.shift + spread * spread * (1.0 + part.shift),
            ..part.clone()
        };
        Ok(Self {
            parts: self.parts.iter().map(widened).collect(),
            ..self.clone()
        })
    }

    /// The same forecast for one more system, which starts at time 0 and follows the same curve.
    #[must_use]
    pub fn new_system(&self) -> Self {
        Self {
            parts: self.parts.clone(),
            ends: Arc::new([(0.0, 1.0)]),
            is_new: true,
        }
    }

    /// The time from which it looks ahead: the end of observation (a fleet's latest), or 0 for a new
    /// system.
    pub fn end(&self) -> f64 {
        self.ends.last().map_or(0.0, |end| end.0)
    }

    /// The number of failures from the end of observation to `time`. Each system of a fleet runs
    /// from its own end to that age.
    ///
    /// # Errors
    ///
    /// When `time` is not finite, or is before the end of observation.
    pub fn count_until(&self, time: f64) -> Result<Distribution, Error> {
        at_least("the horizon", time, self.end(), "the end of observation")?;
        Ok(self.ask(Question::Count(self.after_ends(|_| time))))
    }

    /// The number of failures in each system's next `duration` units of time.
    ///
    /// # Errors
    ///
    /// When `duration` is negative or not finite.
    pub fn count_within(&self, duration: f64) -> Result<Distribution, Error> {
        if !(duration >= 0.0 && duration.is_finite()) {
            return Err(Error::out_of_range(
                "the duration",
                duration,
                "a finite number, 0 or more",
            ));
        }
        Ok(self.ask(Question::Count(self.after_ends(|end| end + duration))))
    }

    /// The number of one system's failures from `from` to `to`, which may be infinite.
    ///
    /// # Errors
    ///
    /// When `from` is negative or not finite, or `to` is before it.
    pub fn count_between(&self, from: f64, to: f64) -> Result<Distribution, Error> {
        at_least("the start of the period", from, 0.0, "the origin")?;
        if to != f64::INFINITY {
            at_least("the end of the period", to, from, "its start")?;
        }
        Ok(self.ask(Question::Count(vec![Period {
            from,
            to,
            systems: 1.0,
        }])))
    }

    /// The mean of [`count_between`](Self::count_between).
    ///
    /// # Errors
    ///
    /// As that.
    pub fn expected_count(&self, from: f64, to: f64) -> Result<Value, Error> {
        Ok(self.count_between(from, to)?.mean())
    }

    /// The number of failures in the periods that `later` watched. Only those periods are read from
    /// it, so compare the answer with its count to test the forecast.
    pub fn count_in(&self, later: &Failures) -> Distribution {
        let windows = later.systems().iter().flat_map(|system| system.windows());
        self.ask(Question::Count(
            windows
                .map(|window| Period {
                    from: window.start,
                    to: window.end,
                    systems: 1.0,
                })
                .collect(),
        ))
    }

    /// The number of faults not yet found. It is infinite in a model whose faults do not run out.
    pub fn remaining_faults(&self) -> Distribution {
        self.ask(Question::Count(self.after_ends(|_| f64::INFINITY)))
    }

    /// The probability of no failure in the next `mission` units of time.
    ///
    /// # Errors
    ///
    /// When `mission` is negative or not finite.
    pub fn reliability(&self, mission: f64) -> Result<f64, Error> {
        self.count_within(mission)?.cdf(0)
    }

    /// The time of the `k`-th failure from now. In a model whose faults run out, it may never come.
    ///
    /// A fleet's systems run on side by side, and the time is the latest end plus the wait.
    ///
    /// # Errors
    ///
    /// When `k` is 0.
    pub fn failure_time(&self, k: u64) -> Result<Distribution, Error> {
        Ok(self.ask(Question::FailureTime(ordinal(k, u64::MAX)?)))
    }

    /// The time of the `k`-th failure from now, given that there are `count` by the time `until`.
    ///
    /// The count places the failure among the others, and is not used to update the shape.
    ///
    /// # Errors
    ///
    /// When `k` is not from 1 to `count`, or `until` is not finite and after the end of observation.
    pub fn failure_time_given(
        &self,
        k: u64,
        count: u64,
        until: f64,
    ) -> Result<Distribution, Error> {
        if !(until > self.end() && until.is_finite()) {
            return Err(Error::out_of_range(
                "the horizon",
                until,
                format!("a finite number after {}", self.end()),
            ));
        }
        Ok(self.ask(Question::OrderStatistic {
            k: ordinal(k, count)?,
            count: count as f64,
            until,
        }))
    }

    /// One system's intensity at `time`, which may lie in the past.
    ///
    /// # Errors
    ///
    /// When `time` is not finite and above 0.
    pub fn intensity_at(&self, time: f64) -> Result<Distribution, Error> {
        Ok(self.ask(Question::Intensity(positive("the time", time)?)))
    }

    /// One system's instantaneous MTBF at `time`: the reciprocal of its intensity.
    ///
    /// # Errors
    ///
    /// When `time` is not finite and above 0.
    pub fn mtbf_at(&self, time: f64) -> Result<Distribution, Error> {
        Ok(self.ask(Question::Mtbf(positive("the time", time)?)))
    }

    /// Each system's period from its end of observation to the time that `to` gives for that end.
    pub(crate) fn after_ends(&self, to: impl Fn(f64) -> f64) -> Vec<Period> {
        self.ends
            .iter()
            .map(|&(end, systems)| Period {
                from: end,
                to: to(end),
                systems,
            })
            .collect()
    }

    /// Each system's period while all run side by side, until the oldest reaches `time`.
    pub(crate) fn side_by_side(&self, time: f64) -> Vec<Period> {
        self.after_ends(|end| time - (self.end() - end))
    }

    fn ask(&self, question: Question) -> Distribution {
        Distribution::new(self.heard_on(&question), question)
    }
}

fn ordinal(k: u64, most: u64) -> Result<f64, Error> {
    match k {
        0 => Err(Error::out_of_range(
            "the failure's number k",
            0.0,
            "1 or more",
        )),
        _ if k > most => Err(Error::out_of_range(
            "the failure's number k",
            k as f64,
            format!("at most the given count of {most}"),
        )),
        _ => Ok(k as f64),
    }
}

impl fmt::Debug for Forecast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let models: Vec<_> = self
            .parts
            .iter()
            .map(|part| (part.grid.density.model.name(), part.weight))
            .collect();
        f.debug_struct("Forecast")
            .field("models", &models)
            .field("end", &self.end())
            .finish_non_exhaustive()
    }
}
