//! The comparison, for people.

use nhpp_assess::Trend;
use nhpp_regression::GroupTest;

use super::{Comparison, Group};
use crate::chart::{Axis, Chart, Role};
use crate::confidence::Estimate;
use crate::document::Column::{Detail, Number, Words};
use crate::number::{cell, counted, expected, percent, range, short};
use crate::prose::listed;
use crate::text::text;
use crate::{Answer, Document, Mention};

/// More curves than this cannot be told apart in one chart.
const MOST_CURVES: usize = 8;

impl Answer for Comparison {
    fn write(&self, page: &mut Document) {
        self.write_findings(page, None);
        self.data.write(page);
    }
}

impl Comparison {
    /// For a report. The table has the worst groups, up to `most_rows` of them, and leaves the MTBF now
    /// to the report's own forecast.
    pub(crate) fn findings(&self, page: &mut Document, most_rows: usize) {
        self.write_findings(page, Some(most_rows));
    }

    /// All but the account of the file.
    fn write_findings(&self, page: &mut Document, most_rows: Option<usize>) {
        if self.groups.len() > 1 {
            page.say(self.verdict());
        }
        self.rates(page);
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
            if self.data.failures == 0 {
                return format!("The groups by {by:?} cannot be compared, as none has failed.");
            }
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
                "The {} groups by {by:?} differ ({p}). The worst is {:?}, with {} where {} would be expected.",
                all.len(),
                worst.name,
                counted(worst.failures, "failure"),
                expected(worst.expected)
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

    /// For groups that follow each other in time: their MTBFs, and what a difference does not show.
    fn rates(&self, page: &mut Document) {
        let mut mtbfs: Vec<(f64, f64, &str)> = (self.groups.iter())
            .filter_map(|own| Some((own.start, own.cumulative_mtbf?.estimate?, &*own.name)))
            .collect();
        if mtbfs.is_empty() {
            return;
        }
        mtbfs.sort_by(|a, b| a.0.total_cmp(&b.0));
        if mtbfs.len() <= MOST_CURVES {
            let each = (mtbfs.iter()).map(|&(_, mtbf, name)| {
                format!("{} in {name:?}", self.data.with_unit(short(mtbf)))
            });
            page.say(format!(
                "The MTBF{} was {}.",
                self.data.of_one_system(),
                listed(each)
            ));
        }
        page.say("The groups follow each other in time, so steady growth or wear would make them differ too.");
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

    fn table(&self, page: &mut Document, most_rows: Option<usize>) {
        let fitted = self.groups.iter().find_map(|group| group.fit.as_ref());
        let model = fitted.filter(|_| most_rows.is_none()).map(|fit| &fit.model);
        let most_rows = most_rows.unwrap_or(usize::MAX);
        let is_by_rate = self.groups[0].cumulative_mtbf.is_some();
        let mut groups: Vec<&Group> = self.groups.iter().collect();
        if groups.len() > MOST_CURVES {
            groups = self.worst_first();
        }
        let is_fleet = self.data.systems > 1;
        let rows = groups.iter().take(most_rows).map(|group| {
            let fit = group.fit.as_ref().and_then(|fit| fit.estimates());
            let figure = group.cumulative_mtbf.or(group.mean);
            let shown = |is_shown: bool, text: String| if is_shown { text } else { String::new() };
            [
                group.name.clone(),
                shown(is_fleet, group.systems.to_string()),
                group.failures.to_string(),
                shown(self.groups.len() > 1, expected(group.expected)),
                cell(figure.and_then(|figure| figure.estimate), short),
                figure.map_or("-".into(), |figure| range(figure.lower, figure.upper)),
                shown(
                    self.cost_column.is_some(),
                    cell(group.mean_cost.and_then(|cost| cost.estimate), short),
                ),
                shown(
                    model.is_some(),
                    cell(fit.and_then(|fit| fit.instantaneous_mtbf.estimate), short),
                ),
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
            ("expected", Detail),
            (if is_by_rate { "MTBF" } else { "mean" }, Number),
            (&interval, Detail),
            ("mean cost", Number),
            ("fitted MTBF", Number),
            ("trend", Words),
        ];
        let mut notes = Vec::new();
        if is_by_rate {
            notes.push("The MTBF is the group's time under watch for each failure.".to_owned());
        }
        if !is_by_rate || self.cost_column.is_some() {
            let at = self.data.moment(self.at);
            notes.push(format!("A mean is one system's total by {at}."));
            if self.groups.iter().any(|group| group.mean.is_none()) {
                notes.push("A group that was not watched then has none.".to_owned());
            }
        }
        if self.groups.len() > 1 {
            notes.push(
                "The expected failures are those at the rate of all groups together.".to_owned(),
            );
        }
        notes.extend(model.map(|model| {
            format!("The fitted MTBF is instantaneous, at the group's own end, by {model}.")
        }));
        if groups.len() > most_rows {
            notes.push(format!(
                "These are the worst {most_rows} of {} groups.",
                groups.len()
            ));
        } else if groups.len() > MOST_CURVES {
            notes.push("The worst groups come first.".to_owned());
        }
        page.table(&titles, rows).note(notes.join(" "));
        if model.is_some() {
            page.note(text!["Each fit is in ", Mention::Json, "."]);
        }
    }

    fn method(&self, page: &mut Document) {
        let Some(test) = &self.test else { return };
        let statistic = short(test.result.statistic);
        page.note(match test.kind {
            GroupTest::CookLawlessNadeau => format!(
                "The test is Cook, Lawless and Nadeau's (statistic {statistic}), over all ages. It allows for systems that differ within a group."
            ),
            GroupTest::Permutation => format!(
                "The test is a permutation test, which assigns the systems to the groups at random, {} times. It allows for systems that differ within a group.",
                test.result.replicates.unwrap_or_default()
            ),
            GroupTest::Rates => match test.result.replicates {
                Some(count) => format!(
                    "The test is of the groups' failure rates, by {count} random permutations of the systems. It allows for systems that differ within a group."
                ),
                None => format!(
                    "The test is Pearson's χ² of the groups' failure rates (statistic {statistic}). It takes failures to come independently, so bursts of them can pass for a difference."
                ),
            },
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
