//! The comparison, for people.

use nhpp_assess::Trend;
use nhpp_regression::GroupTest;

use super::{Comparison, Group};
use crate::chart::{Axis, Chart, Role};
use crate::confidence::Estimate;
use crate::document::Column::{Detail, Number, Words};
use crate::number::{cell, counted, percent, range, short};
use crate::text::text;
use crate::{Answer, Document, Mention};

/// More curves than this cannot be told apart in one chart.
const MOST_CURVES: usize = 8;

impl Answer for Comparison {
    fn write(&self, page: &mut Document) {
        self.findings(page, usize::MAX);
        self.data.write(page);
    }
}

impl Comparison {
    /// All but the account of the file. The table has the worst groups, up to `most_rows` of them.
    pub(crate) fn findings(&self, page: &mut Document, most_rows: usize) {
        if self.groups.len() > 1 {
            page.say(self.verdict());
        }
        self.means(page);
        if let Some(test) = self.equal_shapes {
            page.say(match test.significant {
                true => format!(
                    "Their trends differ ({}): they do not improve, or wear, at one pace.",
                    test.in_words()
                ),
                false => format!("Their trends do not clearly differ ({}).", test.in_words()),
            });
        }
        page.chart(self.curves(None));
        if self.cost_column.is_some() {
            page.chart(self.chart());
        }
        self.table(page.gap(), most_rows);
        self.method(page);
    }

    fn verdict(&self) -> String {
        let by = self.by.as_deref().unwrap_or_default();
        let Some(test) = self.test.as_ref().map(|test| test.result) else {
            return format!(
                "The groups by {by:?} cannot be compared, as no failure came at an age at which two of them were watched."
            );
        };
        let p = test.in_words();
        match (test.significant, &self.worst_first()[..]) {
            (true, [worst, best]) => {
                format!(
                    "By {by:?}, {:?} fails more often than {:?} ({p}).",
                    worst.name, best.name
                )
            }
            (true, all @ [worst, ..]) => format!(
                "The {} groups by {by:?} differ ({p}). The worst is {:?}, with {} where {} would be its share.",
                all.len(),
                worst.name,
                counted(worst.failures, "failure"),
                short(worst.expected)
            ),
            (_, [_, _]) => format!(
                "By {by:?}, the log shows no clear difference between {:?} and {:?} ({p}).",
                self.groups[0].name, self.groups[1].name
            ),
            (_, all) => format!(
                "The log shows no clear difference among the {} groups by {by:?} ({p}).",
                all.len()
            ),
        }
    }

    /// By their excess of failures in standard deviations, so that a tiny group with one failure is not the worst.
    fn worst_first(&self) -> Vec<&Group> {
        let excess = |group: &Group| {
            (group.failures as f64 - group.expected) / group.expected.max(1.0).sqrt()
        };
        let mut groups: Vec<&Group> = self.groups.iter().collect();
        groups.sort_by(|a, b| excess(b).total_cmp(&excess(a)));
        groups
    }

    /// The means of one group or two, in a sentence each for failures and costs.
    fn means(&self, page: &mut Document) {
        let when = self.data.moment(self.at);
        let each = if self.groups.iter().any(|group| group.systems > 1) {
            " for each system"
        } else {
            ""
        };
        let bounds = |value: Estimate| {
            format!(
                "{} interval: {}",
                percent(self.level),
                range(value.lower, value.upper)
            )
        };
        let point = |value: Option<Estimate>| cell(value.and_then(|value| value.estimate), short);
        let mut tell = |what: String,
                        mean: fn(&Group) -> Option<Estimate>,
                        difference: Option<Estimate>| {
            match (&self.groups[..], mean(&self.groups[0]), difference) {
                ([_], Some(only), _) => {
                    page.say(format!(
                        "By {when}, {what}{each} came to {} ({}).",
                        point(Some(only)),
                        bounds(only)
                    ));
                }
                ([first, second], _, Some(difference)) => {
                    page.say(format!(
                        "By {when}, {what}{each} came to {} in {:?} and {} in {:?}, a difference of {} ({}).",
                        point(mean(first)), first.name, point(mean(second)), second.name,
                        point(Some(difference)), bounds(difference)
                    ));
                }
                _ => {}
            }
        };
        tell("failures".to_owned(), |group| group.mean, self.difference);
        if let Some(name) = &self.cost_column {
            tell(
                format!("the total of {name:?}"),
                |group| group.mean_cost,
                self.cost_difference,
            );
        }
    }

    fn table(&self, page: &mut Document, most_rows: usize) {
        let mut groups: Vec<&Group> = self.groups.iter().collect();
        if groups.len() > MOST_CURVES {
            groups = self.worst_first();
        }
        let is_fleet = self.data.systems > 1;
        let rows = groups.iter().take(most_rows).map(|group| {
            let fit = group.fit.as_ref().and_then(|fit| fit.estimates());
            let shown = |is_shown: bool, text: String| if is_shown { text } else { String::new() };
            [
                group.name.clone(),
                shown(is_fleet, group.systems.to_string()),
                group.failures.to_string(),
                shown(self.groups.len() > 1, short(group.expected)),
                cell(group.mean.and_then(|mean| mean.estimate), short),
                group
                    .mean
                    .map_or("-".into(), |mean| range(mean.lower, mean.upper)),
                shown(
                    self.cost_column.is_some(),
                    cell(group.mean_cost.and_then(|cost| cost.estimate), short),
                ),
                cell(fit.and_then(|fit| fit.instantaneous_mtbf.estimate), short),
                match group.trend {
                    Some(Trend::Growing | Trend::Lately) => "improving",
                    Some(Trend::Falling | Trend::Reversed) => "worsening",
                    Some(_) => "unclear",
                    None => "-",
                }
                .to_owned(),
            ]
        });
        let interval = format!("{} interval", percent(self.level));
        let titles = [
            (self.by.as_deref().unwrap_or("group"), Words),
            ("systems", Detail),
            ("failures", Number),
            ("share", Detail),
            ("mean", Number),
            (&interval, Detail),
            ("mean cost", Number),
            ("MTBF now", Number),
            ("trend", Words),
        ];
        let mut note = text![format!(
            "A mean is one system's total by {}.",
            self.data.moment(self.at)
        )];
        if self.groups.iter().any(|group| group.mean.is_none()) {
            note = note.and(" A group that was not watched for so long has none.");
        }
        if self.groups.len() > 1 {
            note = note.and(" A share is the failures that the group would have had at the rate of all groups together.");
        }
        if let Some(fit) = self.groups.iter().find_map(|group| group.fit.as_ref()) {
            note = text![
                note,
                format!(
                    " The MTBF is instantaneous, at the group's own end, by {}. Each fit is in ",
                    fit.model
                ),
                Mention::Json,
                "."
            ];
        }
        if groups.len() > MOST_CURVES {
            note = note.and(match groups.len() > most_rows {
                true => format!(
                    " These are the worst {most_rows} of {} groups.",
                    groups.len()
                ),
                false => " The worst groups come first.".to_owned(),
            });
        }
        page.table(&titles, rows).note(note);
    }

    fn method(&self, page: &mut Document) {
        let Some(test) = &self.test else { return };
        let statistic = short(test.result.statistic);
        page.note(match test.kind {
            GroupTest::CookLawlessNadeau => format!(
                "The test is Cook, Lawless and Nadeau's (statistic {statistic}), over all ages. It allows for systems that differ within a group."
            ),
            GroupTest::Permutation => format!(
                "The test deals the systems' records to the groups at random, {} times. It allows for systems that differ within a group.",
                test.result.replicates.unwrap_or_default()
            ),
            _ => format!(
                "The test is the log-rank test (statistic {statistic}), over all ages. With so few systems it must take failures to come independently, so bursts of them can pass for a difference."
            ),
        });
    }

    /// The mean cumulative functions, or with the name of their column the mean cumulative costs.
    pub(super) fn curves(&self, cost: Option<&str>) -> Chart {
        let mut groups: Vec<&Group> = self.groups.iter().collect();
        let mut description = match cost {
            Some(_) => "Each group's mean cumulative cost".to_owned(),
            None => "Each group's mean cumulative failures".to_owned(),
        };
        if groups.len() > MOST_CURVES {
            groups = self.worst_first()[..MOST_CURVES].to_vec();
            description += &format!(
                ", for the worst {MOST_CURVES} of {} groups",
                self.groups.len()
            );
        }
        let start = groups
            .iter()
            .map(|group| group.start)
            .fold(f64::INFINITY, f64::min);
        let end = groups.iter().map(|group| group.end).fold(0.0, f64::max);
        let each = if self.data.systems > 1 {
            " per system"
        } else {
            ""
        };
        let mut y = Axis::linear(format!("{}{each}", cost.unwrap_or("Failures")));
        y.min = Some(0.0);
        let mut chart = Chart::new(description, self.data.clock.axis(start, end), y);
        for group in groups {
            let steps = if cost.is_some() {
                &group.mean_cumulative_cost
            } else {
                &group.mean_cumulative
            };
            let total = steps.last().map_or(0.0, |step| step.mean);
            let points = steps.iter().map(|step| (step.time, step.mean));
            let points = [(group.start, 0.0)]
                .into_iter()
                .chain(points)
                .chain([(group.end, total)]);
            chart.add(Role::Group, &group.name, (group.shape)(points.collect()));
        }
        chart
    }
}
