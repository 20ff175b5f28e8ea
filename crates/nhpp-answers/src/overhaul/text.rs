//! An overhaul policy, for people.

use super::{Policy, WearOut};
use crate::chart::{Axis, Chart, Role, Shape};
use crate::document::Column::{Number, Words};
use crate::number::{self, Format, percent, range_in, significant};
use crate::{Answer, Document};

impl Answer for Policy {
    fn write(&self, page: &mut Document) {
        self.write_policy(page, number::short);
        self.data.write(page);
    }
}

impl Policy {
    /// Whether the cheapest age is beyond every age that was watched.
    pub(crate) fn is_extrapolated(&self) -> bool {
        self.age.estimate.is_some_and(|age| age > self.data.end)
    }

    /// The answer, with any caution that would change how it is read.
    pub(crate) fn headline(&self, format: Format) -> String {
        let (time, level) = (|age| self.data.with_unit(format(age)), percent(self.level));
        let Some(best) = self.age.estimate else {
            return match (self.wear_out, self.age.lower) {
                (WearOut::No, _) => "Never overhaul: the system does not wear out.".into(),
                _ if self.is_rising => "No age for an overhaul can be given. The failure rate is rising, but the power law that prices an overhaul does not follow that rise.".into(),
                (_, Some(lower)) if self.data.all.is_in_sight(lower) => format!(
                    "The log does not show that overhauls pay. It does not rule out a cheapest age of {} or more ({level} two-sided interval).",
                    time(lower)
                ),
                _ => "The log does not show that overhauls pay.".into(),
            };
        };
        let age = format!(
            "{} ({level} two-sided interval: {} to {})",
            time(best),
            self.age.lower.map_or("0".into(), format),
            self.age.upper.map_or("never".into(), format)
        );
        let mut headline = match (self.wear_out, self.is_extrapolated()) {
            (WearOut::Yes, false) => format!("Overhaul at the age of {age}."),
            (WearOut::Yes, true) => format!(
                "No overhaul pays at the ages that the log covers. If wear goes on as it has, the cheapest age is {age}."
            ),
            _ => format!(
                "The log does not show that overhauls pay. If the system wears as the power law has it, the cheapest age is {age}."
            ),
        };
        if self.is_extrapolated() {
            let beyond = match best / self.data.end {
                ..2.0 => "beyond".to_owned(),
                times => format!("{} times", significant(times, 2)),
            };
            headline += &format!(
                " That is {beyond} the oldest age watched, {}, so it rests on the curve's shape.",
                time(self.data.end)
            );
        }
        headline
    }

    pub(crate) fn write_policy(&self, page: &mut Document, format: Format) {
        page.say(self.headline(format));
        let beta = format!(
            "The power law's β is {} ({})",
            self.beta.estimate.map_or("infinite".into(), format),
            range_in(format, self.beta.lower, self.beta.upper)
        );
        page.item(match (self.wear_out, &self.dissent) {
            (_, Some(dissent)) => format!(
                "{beta}, and wear-out is a β above 1. But that takes one curve to fit all ages. With no curve, {dissent}."
            ),
            (WearOut::Yes, _) => format!("{beta}, so the system wears out."),
            (WearOut::Unclear, _) => {
                format!("{beta}. Wear-out is a β above 1, so the log leaves that open.")
            }
            (WearOut::No, _) => format!(
                "{beta}, so failures come more slowly with age, and an overhaul would do harm."
            ),
        });
        let (Some(best), Some(least)) = (self.age.estimate, self.cost_rate) else {
            return;
        };
        page.item(format!(
            "Repairs and overhauls then cost {} {}.",
            format(least),
            self.data.rate_unit()
        ));

        let x = Axis::linear(format!("Age at overhaul, in {}", self.data.clock.units()));
        let y = Axis::linear(format!("Cost per {}", self.data.clock.unit()));
        let mut chart = Chart::new("The cost rate against the age at overhaul", x, y);
        chart.add(Role::Fitted, "cost", Shape::Line(self.curve.clone()));
        chart.add(Role::Target, "cheapest age", Shape::Vertical(best));
        let rows = self.costs.iter().map(|cost| {
            let extra = match cost.age == best {
                true => "the least".to_owned(),
                false => format!("{:.1}% more", 100.0 * (cost.cost_rate / least - 1.0)),
            };
            [
                format(cost.age),
                format(cost.repairs),
                format(cost.cost_rate),
                extra,
            ]
        });
        let columns = [
            ("age", Number),
            ("repairs by then", Number),
            ("cost rate", Number),
            ("", Words),
        ];
        page.gap().chart(chart).table(&columns, rows);
        page.gap().note(
            "This takes a repair to leave the system as it was, and an overhaul to leave it as good as new. \
             The log's times must be ages since new, or since the last overhaul.",
        );
    }
}
