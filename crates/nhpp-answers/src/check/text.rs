//! The tests, for people.

use nhpp_assess::{Check, Trend, Verdict};

use super::{Checks, Finding, MeanCumulative};
use crate::document::Column::{Number, Words};
use crate::growth::is_falling;
use crate::number::{long, p_value, percent, range, short};
use crate::prose::listed;
use crate::text::text;
use crate::{Answer, Document, Mention, Named};

/// The most rows that a function of time gets in the table for people.
const ROWS: usize = 8;

impl Checks {
    /// The verdict on growth with its grounds, and then any plain test that finds otherwise.
    fn write_trend(&self, page: &mut Document) {
        let stated = self.growth.as_ref().and_then(|growth| {
            let grounds = growth.grounds().ok()?;
            Some((growth, grounds))
        });
        let Some((growth, grounds)) = stated else {
            page.say("The log is too short to test for a trend.");
            return;
        };
        page.say(format!("{}: {grounds}.", growth.trend));
        let verdict = match growth.trend {
            trend if trend.is_growing() => Verdict::Improving,
            trend if is_falling(trend) => Verdict::Worsening,
            _ => Verdict::NoTrend,
        };
        let dissent: Vec<_> = applicable(&self.trend)
            .filter(|check| check.verdict != verdict)
            .collect();
        if !dissent.is_empty() {
            let dissent = match dissent[..] {
                [one, other] if one.verdict == other.verdict => {
                    format!("both plain tests say \"{}\"", one.verdict)
                }
                _ => listed(
                    dissent
                        .iter()
                        .map(|check| format!("{} says \"{}\"", check.test, check.verdict)),
                ),
            };
            let reason = match growth.trend {
                _ if growth.rests_on_later_half => "A test of the whole log can miss a turn in the trend".to_owned(),
                _ if growth.is_trimmed => "The plain tests count the quiet start".to_owned(),
                Trend::Unclear if growth.dispersion >= 1.05 => format!(
                    "The plain tests ignore that the log has {:.1} times the variance of a Poisson process",
                    growth.dispersion
                ),
                _ => "The plain tests take failures to be independent, and MIL-HDBK-189 weighs early ones more".to_owned(),
            };
            page.say(format!("Below, {dissent}. {reason}."));
        }
        if let Some(contrast) =
            (self.data.effort.as_ref()).and_then(|effort| effort.contrast(growth.trend))
        {
            page.say(contrast);
        }
    }
}

impl MeanCumulative {
    fn write(&self, page: &mut Document) {
        let rows = thinned(&self.steps).map(|step| {
            let bounds = range(Some(step.lower), Some(step.upper));
            vec![
                long(step.time),
                short(step.mean),
                bounds,
                step.systems.to_string(),
            ]
        });
        let interval = format!("{} two-sided", percent(self.level));
        page.gap().say(text![
            "Mean failures of a system by age, with no model (",
            Mention::Json,
            " has every step):"
        ]);
        page.table(
            &[
                ("age", Number),
                ("failures", Number),
                (&interval, Words),
                ("systems watched", Number),
            ],
            rows,
        );
    }
}

impl Answer for Checks {
    fn write(&self, page: &mut Document) {
        self.write_trend(page);
        if let Some(test) = self.equal_shapes {
            let verdict = match test.significant {
                true => "The systems do not improve, or wear, at one pace",
                false => "The systems' trends do not clearly differ",
            };
            page.say(format!(
                "{verdict} (Crow's test of a common shape: {}).",
                test.in_words()
            ));
        }
        for fit in &self.fits {
            let model = match self.named {
                true => fit.model.to_string(),
                false => format!("{} (the best model by AIC)", fit.model),
            };
            let worst = applicable(&fit.tests).min_by(|a, b| a.p_value.total_cmp(&b.p_value));
            page.say(match worst {
                Some(worst) if worst.is_significant() => {
                    format!("The {} test rejects {model}. {worst}", worst.test)
                }
                Some(_) => format!("No test of fit rejects {model}."),
                None => format!("No test of fit applies to {model}."),
            });
        }
        for refused in &self.refused {
            page.say(format!("{}.", refused.reason));
        }

        tests(
            page.gap()
                .say("Plain tests of trend over the whole log, with two-sided p-values:"),
            &self.trend,
        );
        if self.running_laplace.len() > 1 {
            let rows = thinned(&self.running_laplace)
                .map(|at| vec![self.data.stamp(at.time), short(at.statistic)]);
            page.gap()
                .say("The Laplace statistic over time (it is negative under growth):");
            page.table(&[("time", Number), ("statistic", Number)], rows);
        }
        self.mean_cumulative
            .iter()
            .for_each(|function| function.write(page));
        for fit in &self.fits {
            tests(page.gap().say(format!("Fit of {}:", fit.model)), &fit.tests);
        }
        page.gap().say(format!(
            "Verdicts are at the {} level.",
            percent(self.significance)
        ));
        if let Some(step) = self.rounded_to {
            page.say(crate::rounded::sentence(&self.data.clock, step));
        }
        self.data.write(page);
    }
}

/// The tests that applied.
fn applicable(findings: &Named<Finding>) -> impl Iterator<Item = Check> {
    findings.iter().filter_map(|(_, finding)| finding.check)
}

fn tests(page: &mut Document, findings: &Named<Finding>) {
    let rows = applicable(findings).map(|check| {
        let basis = match (check.replicates, check.degrees_of_freedom) {
            (Some(replicates), _) => format!("{replicates} simulated logs"),
            (None, Some(freedom)) => format!("χ² with {freedom} degrees of freedom"),
            (None, None) => "the normal distribution".to_owned(),
        };
        vec![
            check.test.to_string(),
            short(check.statistic),
            p_value(check.p_value),
            check.verdict.to_string(),
            basis,
        ]
    });
    page.table(
        &[
            ("test", Words),
            ("statistic", Number),
            ("p-value", Number),
            ("verdict", Words),
            ("p-value from", Words),
        ],
        rows,
    );
    // Most tests are for one kind of data, so the reasons matter only when none is left.
    if applicable(findings).next().is_none() {
        for (_, finding) in findings.iter() {
            page.item(finding.summary.as_str());
        }
    }
}

/// Evenly spaced entries, with the last among them.
fn thinned<T>(entries: &[T]) -> impl Iterator<Item = &T> {
    entries
        .iter()
        .rev()
        .step_by(entries.len().div_ceil(ROWS).max(1))
        .rev()
}
