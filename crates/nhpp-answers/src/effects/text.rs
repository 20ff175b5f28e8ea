//! The effects of covariates and of frailty, for people.

use super::{Coefficient, Count, Effects, Forecast, Frailty, Scale};
use crate::clock::Clock;
use crate::confidence::Estimate;
use crate::document::Column::{Detail, Number, Words};
use crate::number::{cell, expected, long, p_value, percent, range, short};
use crate::prose::listed;
use crate::refusal::give;
use crate::text::text;
use crate::{Document, Mention};

/// The most systems in the list of the worst.
const WORST: usize = 10;

impl Effects {
    /// For a report, which has a forecast of its own. This one is added only for stated values.
    pub(crate) fn lead(&self, page: &mut Document, clock: &Clock) {
        let stated = self.forecast.as_ref().filter(|own| !own.given.is_empty());
        self.lead_with(page, clock, stated);
    }

    /// What was found, in sentences, and what to beware of.
    pub(crate) fn lead_with(
        &self,
        page: &mut Document,
        clock: &Clock,
        forecast: Option<&Forecast>,
    ) {
        let mut tests: Vec<_> = self.covariate_tests.iter().collect();
        tests.sort_by(|a, b| a.1.p_value.total_cmp(&b.1.p_value));
        for (name, test) in tests {
            let own = self
                .coefficients
                .iter()
                .filter(|own| own.1.covariate == name);
            let effects = listed(own.map(|own| self.effect(own.1)));
            let verdict = match test.significant {
                true => format!("The covariate {name:?} makes a difference"),
                false => format!("At the 5% level, the log shows no clear effect of {name:?}"),
            };
            let what = match self.covariates_scale {
                Scale::Rate => "the failure rate",
                Scale::Clock => "the speed of the clock",
            };
            page.say(format!(
                "{verdict} ({}): {what} is multiplied by {effects}.",
                test.in_words()
            ));
        }
        if let Some(frailty) = &self.frailty {
            page.say(self.frailty_in_words(frailty));
        }
        if let Some(forecast) = forecast {
            self.forecast_in_words(page, forecast, clock);
        }
        self.cautions(page);
    }

    /// "1.06 (90% interval: 1.01 to 1.11) for each 0.1 more".
    fn effect(&self, coefficient: &Coefficient) -> String {
        // A round step within the range of the data: one mile more would change nothing visible.
        let step = 10_f64.powf((coefficient.range.1 - coefficient.range.0).log10().floor());
        let value = coefficient.value;
        let [ratio, lower, upper] =
            [value.estimate, value.lower, value.upper].map(|end| end.map(|end| (end * step).exp()));
        let cause = match coefficient
            .level
            .as_ref()
            .zip(coefficient.reference.as_ref())
        {
            Some((level, reference)) => format!("for {level:?} against {reference:?}"),
            None if coefficient.range == (0.0, 1.0) => "for 1 against 0".to_owned(),
            None => format!("for each {} more", long(step)),
        };
        format!(
            "{} ({}: {}) {cause}",
            cell(ratio, short),
            self.interval(),
            range(lower, upper)
        )
    }

    fn frailty_in_words(&self, frailty: &Frailty) -> String {
        let beyond = match self.coefficients.is_empty() {
            true => "chance",
            false => "chance and the covariates",
        };
        let deviation = |variance: f64| format!("{:.0}%", 100.0 * variance.sqrt());
        let (p, variance) = (frailty.test.in_words(), frailty.variance);
        if !frailty.test.significant {
            let most = variance.upper.map(|most| {
                format!(
                    ", though their rates could have a standard deviation of up to {} of the mean",
                    deviation(most)
                )
            });
            return format!(
                "The systems differ no more than {beyond} would explain ({p}){}.",
                most.unwrap_or_default()
            );
        }
        let systems = self.forecast.iter().flat_map(|forecast| &forecast.systems);
        let worst = systems
            .max_by(|a, b| a.frailty.total_cmp(&b.frailty))
            .map(|own| {
                format!(
                    " The worst for its age is {:?}, at about {} times the average rate.",
                    own.system,
                    short(own.frailty)
                )
            });
        format!(
            "The systems differ more than {beyond} would explain ({p}): their rates have a standard deviation of about {} of the mean.{}",
            deviation(variance.estimate.unwrap_or_default()),
            worst.unwrap_or_default()
        )
    }

    fn forecast_in_words(&self, page: &mut Document, forecast: &Forecast, clock: &Clock) {
        let unstated = self.covariate_tests.iter().count() - forecast.given.iter().count();
        let stated = forecast
            .given
            .iter()
            .map(|(name, value)| format!("{name} at {value}"));
        let rest = match (unstated, forecast.given.is_empty()) {
            (0, _) => None,
            (_, true) => Some("the covariates at their last values".to_owned()),
            (_, false) => Some("the others at their last values".to_owned()),
        };
        let values = match listed(stated.chain(rest)) {
            none if none.is_empty() => none,
            values => format!(", with {values}"),
        };
        let (length, whose) = (
            clock.with_unit(&long(forecast.next)),
            if self.is_fleet {
                " in the whole fleet"
            } else {
                ""
            },
        );
        let count = |count: &Count| {
            format!(
                "{} failures ({}: {} to {})",
                expected(count.mean),
                self.interval(),
                count.lower,
                count.upper
            )
        };
        let new = forecast.new_system.map(|new| {
            format!(
                " Of a new system, expect {} in a first period as long.",
                count(&new)
            )
        });
        page.say(format!(
            "In the next {length}{values}, expect {}{whose}.{}",
            count(&forecast.count),
            new.unwrap_or_default()
        ));
    }

    fn cautions(&self, page: &mut Document) {
        if let Some(test) = self.frailty_test.filter(|test| test.significant) {
            page.say(text![
                format!(
                    "Caution: the systems differ more than the covariates explain ({}), so these p-values are too small and the intervals too narrow. Add ",
                    test.in_words()
                ),
                give("frailty"),
                "."
            ]);
        }
        if let Some(test) = self.dispersion_test.filter(|test| test.significant) {
            let factor = test.statistic / test.degrees_of_freedom.unwrap_or(1) as f64;
            page.say(format!(
                "Caution: the counts vary {factor:.1} times as much as the model allows ({}), so these p-values are too small and the intervals too narrow.",
                test.in_words()
            ));
        }
        for (name, value) in self
            .forecast
            .iter()
            .flat_map(|forecast| forecast.given.iter())
        {
            if let (Some(own), Ok(value)) = (
                self.coefficients.get(name),
                value.to_string().parse::<f64>(),
            ) && !(own.range.0..=own.range.1).contains(&value)
            {
                let seen = range(Some(own.range.0), Some(own.range.1));
                page.say(format!(
                    "Caution: the log has {name:?} only from {seen}, so the forecast for {value} rests on the model's form alone."
                ));
            }
        }
    }

    /// The coefficients, the frailty and the worst systems.
    pub(crate) fn tables(&self, page: &mut Document, clock: &Clock) {
        let bounds = |value: &Estimate| range(value.lower, value.upper);
        let rows = self.coefficients.iter().map(|(name, own)| {
            let test = self.covariate_tests.get(&own.covariate);
            [
                name.to_owned(),
                cell(own.value.estimate, short),
                cell(own.value.standard_error, short),
                cell(own.rate_ratio.estimate, short),
                bounds(&own.rate_ratio),
                cell(test.map(|test| test.p_value), p_value),
            ]
        });
        let interval = self.interval();
        if !self.coefficients.is_empty() {
            let ratio = match self.covariates_scale {
                Scale::Rate => "rate ratio",
                Scale::Clock => "speed ratio",
            };
            let titles = [
                ("covariate", Words),
                ("coefficient", Detail),
                ("std. error", Detail),
                (ratio, Number),
                (&interval, Words),
                ("p-value", Number),
            ];
            page.gap().table(&titles, rows).note(
                "A ratio is for one unit more, or against the reference level. A p-value is the likelihood-ratio test of the whole covariate, given the others.",
            );
        }
        for (name, own) in self.coefficients.iter().filter(|own| own.1.origin != 0.0) {
            let origin = long(own.origin);
            page.note(format!(
                "The curve's parameters are for {name:?} at {origin}, as 0 is too far from its values."
            ));
        }
        if let Some(Frailty { variance, test }) = &self.frailty {
            page.gap().say(format!(
                "The variance of the gamma frailty is {} ({interval}: {}), and its likelihood-ratio statistic is {}.",
                cell(variance.estimate, short),
                bounds(variance),
                short(test.statistic)
            ));
            if let Some(forecast) = self
                .forecast
                .as_ref()
                .filter(|own| test.statistic > 0.0 && !own.systems.is_empty())
            {
                self.worst(page, forecast, clock);
            }
        }
    }

    fn worst(&self, page: &mut Document, forecast: &Forecast, clock: &Clock) {
        let rows = forecast.systems.iter().take(WORST).map(|own| {
            [
                own.system.clone(),
                long(own.end),
                own.failures.to_string(),
                short(own.frailty),
                expected(own.count.mean),
                format!("{} to {}", own.count.lower, own.count.upper),
            ]
        });
        let titles = [
            ("system", Words),
            ("age", Detail),
            ("failures so far", Number),
            ("relative rate", Number),
            ("to come", Number),
            (&self.interval(), Words),
        ];
        let length = clock.with_unit(&long(forecast.next));
        page.say(format!(
            "The systems with the most failures to come in their next {length}:"
        ));
        let note = "A relative rate is the system's own record, shrunk towards the fleet's 1: the shorter the record, the more.";
        page.table(&titles, rows).note(note);
        if forecast.systems.len() > WORST {
            let all = format!("All {} systems are in ", forecast.systems.len());
            page.note(text![all, Mention::Json, "."]);
        }
    }

    fn interval(&self) -> String {
        format!("{} interval", percent(self.level))
    }
}
