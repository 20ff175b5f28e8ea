//! A prediction, for people.

use super::Quantity;
use super::prediction::{Chance, Limit, Prediction};
use crate::forecast::Topic;
use crate::foresight::{self, FAR_FUTURE};
use crate::number::{chance, counted, expected, long, percent, short};
use crate::target;
use crate::{Answer, Document};

impl Answer for Prediction {
    fn write(&self, page: &mut Document) {
        let topic = match self.question.quantity {
            Quantity::TimeToTarget => Topic::Release,
            Quantity::Remaining => Topic::RemainingFaults,
            _ => Topic::Other,
        };
        self.forecast.write(page, topic, |page| {
            match self.chance {
                Some(Chance::NoFailure(probability)) => {
                    page.say(format!("{} is {}.", self.subject(), chance(probability)));
                }
                Some(Chance::TargetMetNow(_)) => self.target(page),
                _ => match &self.unbounded {
                    Some(unbounded) if self.is_summary => unbounded.write(page, &self.data),
                    Some(unbounded) => {
                        unbounded.write(page, &self.data);
                        self.distribution(page.gap());
                    }
                    None => self.distribution(page),
                },
            }
            let limits = self
                .limits
                .iter()
                .chain(&self.required_limit)
                .filter_map(|limit| Some(limit.value?.value));
            if limits
                .chain(self.shown_mean().flatten())
                .any(|value| self.is_far(value))
            {
                foresight::explain(page);
            }
        });
        self.calendar(page);
        self.data.write(page);
    }
}

impl Prediction {
    /// On a clock of effort, where a count ends on the calendar, and what any date rests on.
    fn calendar(&self, page: &mut Document) {
        let (question, data) = (&self.question, &self.data);
        let end = question
            .next
            .map(|next| question.from.unwrap_or(data.end) + next);
        let times = [end, question.until, question.at.filter(|&at| at > data.end)];
        if question.new_system || !(question.is_moment() || times.iter().any(Option::is_some)) {
            return;
        }
        data.write_calendar(page);
        if let Some(date) = end.and_then(|end| data.effort.as_ref()?.on_calendar(end)) {
            page.say(format!("At that rate, the count runs to {date}."));
        }
    }

    fn distribution(&self, page: &mut Document) {
        match &self.limits[..] {
            [lower, median, upper] if self.is_summary => {
                page.say(format!("{}:", self.subject()));
                let wait = median.value.map(|time| self.wait(time.value));
                page.item(format!(
                    "median: {}{}",
                    self.limit(median),
                    wait.unwrap_or_default()
                ));
                page.item(format!(
                    "90% two-sided interval: {}",
                    self.interval(lower, upper)
                ));
            }
            _ => self.as_asked(page.say(format!("{}:", self.subject()))),
        }
        if let Some(never) = self.chance_of_never() {
            page.item(format!(
                "probability that it never comes: {}",
                chance(never)
            ));
        }
        if let Some(mean) = self.shown_mean() {
            let mean = match (mean, self.question.quantity) {
                (None, _) => "infinite".into(),
                (Some(mean), Quantity::Count | Quantity::Remaining) => expected(mean),
                (Some(mean), _) => self.forecast_value(mean),
            };
            page.item(format!("mean: {mean}"));
        }
    }

    /// The probability that a failure never comes, if that is worth saying.
    fn chance_of_never(&self) -> Option<f64> {
        match self.chance {
            Some(Chance::FailureComes(probability)) if probability < 0.9999 => {
                Some(1.0 - probability)
            }
            _ => None,
        }
    }

    /// The mean, which is `None` if it is infinite, unless the chance of "never" takes its place.
    fn shown_mean(&self) -> Option<Option<f64>> {
        let mean = self.mean.as_ref()?.mean;
        self.chance_of_never().is_none().then_some(mean)
    }

    fn as_asked(&self, page: &mut Document) {
        let at_most = match self.question.quantity {
            Quantity::FailureTime => "that it comes by",
            _ => "of at most",
        };
        for entry in &self.probabilities {
            let value = self.value(entry.at_most.value);
            page.item(format!(
                "probability {at_most} {value}: {}",
                chance(entry.probability)
            ));
        }
        for limit in &self.limits {
            let is_count = limit.value.is_none_or(|value| value.is_count);
            let lower = match limit.level < 0.5 && !is_count {
                true => format!(", which is the {} lower limit", percent(1.0 - limit.level)),
                false => String::new(),
            };
            page.item(format!(
                "{} one-sided upper limit{lower}: {}",
                percent(limit.level),
                self.limit(limit)
            ));
        }
    }

    fn target(&self, page: &mut Document) {
        let Some(verdict) = self.target else { return };
        page.say(format!(
            "{} {}. {}",
            self.subject(),
            verdict.in_words(),
            verdict.grounds(chance)
        ));
        for entry in &self.probabilities {
            page.item(format!(
                "at {}, the chance is {}",
                self.value(entry.at_most.value),
                chance(entry.probability)
            ));
        }
        let mut limits: Vec<&Limit> = self.limits.iter().chain(&self.required_limit).collect();
        limits.sort_by(|a, b| a.level.total_cmp(&b.level));
        for limit in limits {
            let level = percent(limit.level);
            page.item(match limit.value.map(|time| time.value) {
                None => format!("the chance never reaches {level}, as far as this log shows"),
                Some(time) if self.is_far(time) => {
                    format!("the chance reaches {level} only in {FAR_FUTURE}")
                }
                Some(time) if time > self.data.end => format!(
                    "the chance reaches {level} at {}{}",
                    self.value(time),
                    self.wait(time)
                ),
                Some(_) if self.is_summary => continue,
                Some(_) => format!("the chance has already reached {level}"),
            });
        }
    }

    /// The quantity, in words.
    fn subject(&self) -> String {
        let (question, data) = (&self.question, &self.data);
        let time = |time: Option<f64>| match question.new_system {
            true => data.with_unit(long(time.unwrap_or_default())),
            false => data.moment(time.unwrap_or_default()),
        };
        let (whose, each) = match (question.new_system, data.systems) {
            (true, _) => (" of a new system", "its"),
            (false, 1) => ("", "the"),
            (false, _) => (" of the whole fleet", "each system's"),
        };
        let next = format!(
            "{each} {}",
            if question.new_system { "first" } else { "next" }
        );
        let (one, at, until) = (
            data.of_one_system(),
            time(question.at),
            time(question.until),
        );
        match question.quantity {
            Quantity::Count => match question.next {
                next if question.from.is_some() => {
                    let to = next.map_or(until, |next| time(question.from.map(|from| from + next)));
                    format!("Failures{whose} from {} to {to}", time(question.from))
                }
                Some(length) => format!("Failures{whose} in {next} {}", data.length(length)),
                None if question.new_system => format!("Failures{whose} by {until}"),
                None => format!("Failures{whose} from {each} end of observation to {until}"),
            },
            Quantity::FailureTime => {
                let which = match (question.k.unwrap_or_default(), question.new_system) {
                    (k, true) => format!("failure {k}{whose}"),
                    (1, false) => format!("the next failure{whose}"),
                    (k, false) => format!("failure {k} from now{whose}"),
                };
                let given = question
                    .given
                    .map(|count| format!(", given {} by {until}", counted(count, "failure")));
                let order = match data.systems > 1 && !question.new_system {
                    true => ", if all systems run on from now",
                    false => "",
                };
                format!("The time of {which}{}{order}", given.unwrap_or_default())
            }
            Quantity::Intensity => format!(
                "The intensity{one} at {at}, in failures {}",
                data.rate_unit()
            ),
            Quantity::Mtbf => format!("The instantaneous MTBF{one} at {at}"),
            Quantity::TimeToTarget => {
                let target = question
                    .target
                    .map(|asked| target::in_terms(asked.target, data));
                format!("The target{one}, {},", target.unwrap_or_default())
            }
            Quantity::Remaining => format!("Remaining faults{whose}"),
            Quantity::Reliability => format!(
                "The probability of no failure{whose} in {next} {}",
                data.length(question.mission.unwrap_or_default())
            ),
            Quantity::Parameter | Quantity::Draws => {
                format!(
                    "The parameter {}",
                    question.parameter.as_deref().unwrap_or_default()
                )
            }
        }
    }

    /// How far off a value is, if it is a time after the end of observation.
    fn wait(&self, value: f64) -> String {
        match value - self.data.end {
            wait if self.question.is_moment() && wait > 0.0 && !self.is_far(value) => {
                format!(", which is {} from now", self.data.with_unit(short(wait)))
            }
            _ => String::new(),
        }
    }

    fn interval(&self, lower: &Limit, upper: &Limit) -> String {
        let from = self.limit(lower);
        match (lower.value, upper.value) {
            (None, _) => from,
            (Some(lower), Some(_)) if self.is_far(lower.value) => from,
            (_, Some(_)) => format!("{from} to {}", self.limit(upper)),
            _ if self.question.quantity == Quantity::FailureTime => {
                format!("{from} or later, perhaps never")
            }
            _ => format!("{from} or more, with no upper limit"),
        }
    }

    fn limit(&self, limit: &Limit) -> String {
        match limit.value {
            Some(number) => self.forecast_value(number.value),
            None => limit.note.unwrap_or_default().to_owned(),
        }
    }

    /// Whether a value of the quantity is a time too far off to be stated.
    fn is_far(&self, value: f64) -> bool {
        let is_time = matches!(
            self.question.quantity,
            Quantity::FailureTime | Quantity::TimeToTarget
        );
        is_time && !self.data.all.is_in_sight(value)
    }

    /// A value that was forecast. One that was asked about is always given back as it is.
    fn forecast_value(&self, value: f64) -> String {
        match self.is_far(value) {
            true => FAR_FUTURE.to_owned(),
            false => self.value(value),
        }
    }

    /// A value of the quantity, with its unit and date.
    fn value(&self, value: f64) -> String {
        match self.question.quantity {
            _ if self.question.is_moment() => self.data.moment(value),
            Quantity::FailureTime | Quantity::Mtbf => self.data.with_unit(short(value)),
            _ => short(value),
        }
    }
}
