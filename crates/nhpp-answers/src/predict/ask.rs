//! From a question and a forecast to a prediction.

use nhpp_bayes::{Distribution, Forecast, Target, Value};
use nhpp_io::Log;
use nhpp_models::Parameter;

use super::prediction::{
    Asked, AskedTarget, Chance, Limit, Mean, Number, Prediction, Probability, note,
};
use super::{Quantity, Question, Unbounded};
use crate::forecast::{self, Basis, Forecaster};
use crate::refusal::{Result, give, refuse};
use crate::text::{option, text};
use crate::{Data, Moment, Refusal, values};

/// The ends of a two-sided 90% interval, and the median between them.
const SUMMARY: [f64; 3] = [0.05, 0.5, 0.95];

/// Whatever turns values into probabilities, and levels into limits.
pub(super) enum Source {
    Distribution(Distribution),
    Target(Forecast, Target),
    Reliability(f64),
    /// Simulated values, and whether they are counts.
    Sampled(nhpp_renewal::Sampled, bool),
}

impl Question {
    pub(super) fn prediction(&self, forecaster: &Forecaster) -> Result<Prediction> {
        let log = &forecaster.log;
        let question = self.asked(log)?;
        let source = source(&question, log, forecaster)?;
        let level = self.level.iter().copied().reduce(f64::max);
        let verdict =
            |asked: AskedTarget| forecaster.verdict(asked.target, level.unwrap_or(values::LEVEL));
        let prediction = self.assemble(log, question, &source, forecaster.basis.clone())?;
        let unbounded = match (&source, self.quantity) {
            (Source::Distribution(faults), Quantity::Remaining) => {
                Unbounded::of(faults, forecaster)?
            }
            _ => None,
        };
        let Prediction {
            question,
            probabilities,
            limits,
            ..
        } = &prediction;
        // An answer that is itself a time reaches as far as the times asked about, and a target's dates.
        let dates = limits
            .iter()
            .filter(|_| question.target.is_some())
            .filter_map(|limit| limit.value);
        let moments = (probabilities.iter().map(|entry| entry.at_most).chain(dates))
            .filter(|_| question.is_moment());
        let end = if self.new_system {
            0.0
        } else {
            log.failures().end()
        };
        let forecast =
            forecaster.basis_to(question.times(end).chain(moments.map(|time| time.value)));
        let target = question.target.map(verdict).transpose()?;
        let unmet = target.and_then(|verdict| verdict.unmet_under);
        Ok(Prediction {
            data: unmet.map_or(prediction.data, |unmet| Data::doubting(log, Some(unmet))),
            target,
            unbounded,
            forecast,
            ..prediction
        })
    }

    /// The probabilities and the limits that were asked for.
    pub(super) fn assemble(
        &self,
        log: &Log,
        question: Asked,
        source: &Source,
        forecast: Basis,
    ) -> Result<Prediction> {
        let is_count = match source {
            Source::Distribution(distribution) => distribution.is_count(),
            Source::Target(..) => false,
            Source::Reliability(_) => true,
            Source::Sampled(_, is_count) => *is_count,
        };
        let number = |value| Number { value, is_count };
        let date = |time| log.date_of(time).filter(|_| question.is_moment());
        let period = |time| {
            log.effort()?
                .period_at(time)
                .filter(|_| question.is_moment())
        };
        let is_summary = self.at_most.is_empty() && self.level.is_empty();

        let (mut probabilities, mut limits) = (Vec::new(), Vec::new());
        if let Source::Reliability(probability) = *source {
            probabilities.push(Probability {
                at_most: number(0.0),
                date: None,
                period: None,
                probability,
            });
        }
        for value in &self.at_most {
            let value = value.number("at_most", question.is_moment().then_some(log))?;
            probabilities.push(Probability {
                at_most: number(value),
                date: date(value),
                period: period(value),
                probability: source.cdf(value)?,
            });
        }
        let limit_at = |level: f64| -> Result<Option<Limit>> {
            Ok(source.quantile(level)?.map(|value| Limit {
                level,
                value: value.finite().map(number),
                date: value.finite().and_then(date),
                period: value.finite().and_then(period),
                note: note(value),
            }))
        };
        for &level in if is_summary {
            &SUMMARY[..]
        } else {
            &self.level
        } {
            limits.extend(limit_at(level)?);
        }
        let required_limit = match source {
            Source::Target(..) if is_summary => limit_at(values::LEVEL)?,
            _ => None,
        };
        let chance = match source {
            Source::Reliability(probability) => Some(Chance::NoFailure(*probability)),
            Source::Target(forecast, _) => Some(Chance::TargetMetNow(source.cdf(forecast.end())?)),
            Source::Distribution(_) if self.quantity == Quantity::FailureTime => {
                Some(Chance::FailureComes(source.cdf(f64::INFINITY)?))
            }
            Source::Distribution(_) | Source::Sampled(..) => None,
        };
        let mean = source.distribution().map(Distribution::mean);
        Ok(Prediction {
            data: Data::new(log),
            question,
            probabilities,
            limits,
            mean: mean.map(|mean| Mean {
                mean: mean.finite(),
                mean_note: note(mean),
            }),
            chance,
            target: None,
            unbounded: None,
            forecast,
            is_summary,
            required_limit,
        })
    }

    pub(super) fn asked(&self, log: &Log) -> Result<Asked> {
        let time = |key, time: &Option<Moment>| {
            let calendar = Some(log).filter(|_| !self.new_system);
            time.as_ref()
                .map(|time| time.number(key, calendar))
                .transpose()
        };
        let is = |quantity| self.quantity == quantity;
        let (end, until) = (log.failures().end(), time("until", &self.until)?);
        if let Some(until) = until.filter(|_| !self.new_system) {
            let or = text![", or a length of time with ", give("next")];
            Data::new(log).not_past("until", until, or)?;
        }
        let from = time("from", &self.from)?;
        if let Some(from) = from.filter(|_| !self.new_system) {
            Data::new(log).not_past("from", from, "")?;
        }
        if let Some((from, until)) = from.zip(until).filter(|(from, until)| until < from) {
            let [from, until] = [from, until].map(|time| Data::new(log).moment(time));
            refuse!(
                option("until"),
                format!(
                    " is {until}, which is before the period starts at {from}; give a later time, or a length of time with "
                ),
                give("next")
            );
        }
        let target = match is(Quantity::TimeToTarget) {
            true => self.goal.target()?,
            false => None,
        };
        Ok(Asked {
            quantity: self.quantity,
            new_system: self.new_system,
            from,
            until,
            next: self.next,
            k: is(Quantity::FailureTime).then(|| self.k.unwrap_or(1)),
            given: self.given,
            at: time("at", &self.at)?
                .or((is(Quantity::Intensity) || is(Quantity::Mtbf)).then_some(end)),
            mission: self.goal.mission.filter(|_| is(Quantity::Reliability)),
            target: target.map(|target| AskedTarget::new(self.goal, target)),
            parameter: self.parameter.clone(),
        })
    }
}

fn source(question: &Asked, log: &Log, forecaster: &Forecaster) -> Result<Source> {
    let forecast = match question.new_system {
        true => forecaster.forecast.new_system(),
        false => forecaster.forecast.clone(),
    };
    let (at, k) = (
        question.at.unwrap_or_default(),
        question.k.unwrap_or_default(),
    );
    let is_dated = log.clock().is_some();
    let distribution = match question.quantity {
        Quantity::Count => match (question.from, question.until, question.next) {
            (Some(from), Some(until), _) => {
                forecast::count_from(&forecast, (from, until), is_dated)?
            }
            (Some(from), _, Some(next)) => {
                forecast::count_from(&forecast, (from, from + next), is_dated)?
            }
            (_, Some(until), _) => forecast::count_until(&forecast, until, is_dated)?,
            (_, _, Some(next)) => forecast.count_within(next)?,
            _ => return Err(no_horizon()),
        },
        Quantity::FailureTime => match question.given.zip(question.until) {
            Some((count, until)) => forecast.failure_time_given(k, count, until)?,
            None => forecast.failure_time(k)?,
        },
        Quantity::Intensity => forecast.intensity_at(at)?,
        Quantity::Mtbf => forecast.mtbf_at(at)?,
        Quantity::Remaining => forecast.remaining_faults(),
        Quantity::Parameter | Quantity::Draws => {
            let posterior = forecaster.posterior("parameter")?;
            let Some(name) = &question.parameter else {
                let names: Vec<_> = posterior
                    .model()
                    .parameters()
                    .iter()
                    .map(Parameter::name)
                    .collect();
                let (model, listed) = (posterior.model(), names.join(", "));
                let message = format!("parameter needs a name after it; {model} has {listed}");
                return Err(Refusal::new(message).with(give("parameter").among(names)));
            };
            posterior.parameter(name)?
        }
        Quantity::Reliability => match question.mission {
            Some(mission) => return Ok(Source::Reliability(forecast.reliability(mission)?)),
            None => return Err(no_mission()),
        },
        Quantity::TimeToTarget => match question.target {
            Some(asked) => return Ok(Source::Target(forecast, asked.target)),
            None => refuse!(
                "time-to-target needs a target; give ",
                give("target").like("INTENSITY"),
                ", ",
                give("target_mtbf").like("M"),
                ", or ",
                give("target_reliability").like("R"),
                " with ",
                give("mission").like("D")
            ),
        },
    };
    Ok(Source::Distribution(distribution))
}

pub(super) fn no_horizon() -> Refusal {
    Refusal::new(text![
        "count needs a horizon; give ",
        give("until").like("T"),
        " on the log's clock, or ",
        give("next").like("D"),
        " for a length of time"
    ])
}

pub(super) fn no_mission() -> Refusal {
    Refusal::new(text![
        "reliability needs the length of a mission; give ",
        give("mission").like("D")
    ])
}

impl Source {
    fn distribution(&self) -> Option<&Distribution> {
        match self {
            Self::Distribution(distribution) => Some(distribution),
            _ => None,
        }
    }

    fn cdf(&self, value: f64) -> Result<f64> {
        Ok(match self {
            Self::Distribution(distribution) => distribution.cdf(value)?,
            Self::Target(forecast, target) => forecast.probability_of_target(*target, value)?,
            Self::Reliability(probability) => *probability,
            Self::Sampled(sampled, _) => sampled.cdf(value)?,
        })
    }

    fn quantile(&self, level: f64) -> Result<Option<Value>> {
        Ok(match self {
            Self::Distribution(distribution) => Some(distribution.quantile(level)?),
            Self::Target(forecast, target) => Some(forecast.time_to_target(*target, level)?),
            Self::Reliability(_) => None,
            Self::Sampled(sampled, _) => Some(
                sampled
                    .quantile(level)?
                    .map_or(Value::Infinite, Value::Finite),
            ),
        })
    }
}
