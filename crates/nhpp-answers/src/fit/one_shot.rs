//! The fit of one-shot items: success or failure, stage by stage.

use nhpp_io::Log;
use nhpp_math::Criteria;
use nhpp_models::{Model, PowerLaw};

use super::{
    Entry, Estimate, Estimates, Fits, Intervals, Method, OneShot, Outcome, Parameter, Question,
    Stage,
};
use crate::catalogue::{AnyModel, Family};
use crate::cells::{carried, shown};
use crate::document::Column::{Number, Words};
use crate::number::{cell, fixed, percent, range, short};
use crate::refusal::{Result, give, refuse};
use crate::text::option;
use crate::{Data, Document};

impl Question {
    pub(super) fn one_shot(&self, column: &str, log: &Log, intervals: Intervals) -> Result<Fits> {
        let model = AnyModel::from(Model::from(PowerLaw));
        if self.model.iter().any(|named| *named != model) {
            refuse!(
                option("trials_column"),
                " goes only with ",
                give("model").value(&model)
            );
        }
        for (key, is_given) in [
            ("fix", !self.fix.is_empty()),
            ("intervals", self.intervals != Method::Profile),
        ] {
            if is_given {
                refuse!(
                    option(key),
                    " does not apply to one-shot items; leave it out"
                );
            }
        }
        let stages = stages(log, column)?;
        let outcome = match nhpp_planning::OneShot::new(stages.iter().copied()) {
            Err(nhpp_planning::Error::NoFiniteEstimate { reason, .. }) => {
                Outcome::NoFiniteEstimate {
                    reason: reason.into(),
                    tends_to: None,
                    log_likelihood: None,
                }
            }
            fit => Outcome::Converged(estimates(&fit?, &stages, self.level)?),
        };
        let delta_aic = matches!(outcome, Outcome::Converged(_)).then_some(0.0);
        Ok(Fits {
            data: Data::new(log),
            intervals,
            fits: vec![Entry {
                model,
                family: Family::OneShot,
                outcome,
                delta_aic,
                rank: 0,
            }],
            refused: Vec::new(),
            mtbf_lower_bound: None,
            rounded_to: None,
            named: true,
        })
    }
}

/// Each stage's trials and failures.
fn stages(log: &Log, column: &str) -> Result<Vec<(u64, u64)>> {
    let counts = match log.failures().systems() {
        [only] if only.times().is_empty() && !only.counts().is_empty() => only.counts(),
        _ => refuse!(
            "one-shot items need one design's stages, each on a row with its trials and its failures. Name the failures with ",
            give("count_column").like("COLUMN"),
            "; if the stages have no numbers, take the rows in order with ",
            give("time_column").value(column),
            " ",
            give("gaps")
        ),
    };
    check_headers(log, column)?;
    let amounts = carried(log, column)?.amounts_of_intervals(0);
    // A stage that the numbering skips has no row, and had no trial.
    let stage = |(cells, counted): (&Vec<nhpp_io::Cell<'_>>, &nhpp_models::Counted)| {
        let whole = |cell: &nhpp_io::Cell<'_>| {
            cell.number()
                .filter(|own| own.fract() == 0.0 && (0.0..1e12).contains(own))
        };
        match cells.iter().map(whole).sum::<Option<f64>>() {
            Some(trials) if trials >= counted.count as f64 => Ok((trials as u64, counted.count)),
            _ => refuse!(format!(
                "the number of trials is {}; it must be a whole number, and at least the stage's {} failures",
                shown(
                    &cells
                        .iter()
                        .find(|cell| whole(cell).is_none())
                        .or(cells.first())
                        .copied()
                        .unwrap_or_default()
                ),
                counted.count
            )),
        }
    };
    amounts.iter().zip(counts).map(stage).collect()
}

/// Successes in place of failures, or running totals of trials, would fit without complaint.
fn check_headers(log: &Log, trials: &str) -> Result<()> {
    let has = |header: &str, stems: &[&str]| {
        stems
            .iter()
            .any(|stem| header.to_lowercase().contains(stem))
    };
    let mut counts = log
        .reading()
        .columns
        .iter()
        .filter(|column| column.role == "count");
    if let Some(count) = counts.find(|count| {
        has(&count.name, &["succe", "pass"]) && !has(&count.name, &["unsucc", "fail"])
    }) {
        refuse!(
            format!(
                "{:?} seems to count successes; add a column of each stage's failures, and give it as ",
                count.name
            ),
            give("count_column").like("COLUMN")
        );
    }
    if has(trials, &["cum", "so far", "to date"]) {
        refuse!(
            format!(
                "{trials:?} seems to be a running total; add a column of each stage's own trials, and give it as "
            ),
            give("trials_column").like("COLUMN")
        );
    }
    Ok(())
}

fn estimates(fit: &nhpp_planning::OneShot, stages: &[(u64, u64)], level: f64) -> Result<Estimates> {
    let reliability = Estimate::of(fit.reliability(level)?);
    let falling = |f: fn(f64) -> f64| {
        let [estimate, lower, upper] = [reliability.estimate, reliability.upper, reliability.lower]
            .map(|value| value.map(f).filter(|value| value.is_finite()));
        Estimate {
            estimate,
            standard_error: None,
            lower,
            upper,
        }
    };
    // On the clock of trials, the intensity is the probability of failure.
    let (intensity, mtbf) = (falling(|r| 1.0 - r), falling(|r| (1.0 - r).recip()));
    let tried = stages
        .iter()
        .zip(1..)
        .filter(|((trials, _), _)| *trials > 0);
    let stages: Vec<Stage> = (tried.zip(fit.reliabilities()))
        .map(|((&(trials, failures), stage), reliability)| Stage {
            stage,
            trials,
            failures,
            reliability,
        })
        .collect();
    let criteria = Criteria {
        ln_likelihood: fit.log_likelihood(),
        parameters: 2,
        failures: stages.iter().map(|stage| stage.failures as f64).sum(),
    };
    let parameters = [("lambda", fit.lambda(level)?), ("beta", fit.beta(level)?)];
    Ok(Estimates {
        log_likelihood: criteria.ln_likelihood,
        aic: criteria.aic(),
        aicc: criteria.aicc(),
        bic: criteria.bic(),
        parameters: (parameters.into_iter())
            .map(|(name, value)| {
                (
                    name,
                    Parameter {
                        value: Estimate::of(value),
                        fixed: false,
                    },
                )
            })
            .collect(),
        intensity,
        instantaneous_mtbf: Estimate {
            lower: mtbf.upper,
            upper: mtbf.lower,
            ..mtbf
        },
        remaining_faults: None,
        exact: None,
        exact_mtbf: None,
        effects: None,
        caution: None,
        one_shot: Some(Box::new(OneShot {
            reliability,
            stages,
        })),
    })
}

impl OneShot {
    pub(super) fn write(&self, page: &mut Document, estimates: &Estimates, level: f64) {
        let (last, interval) = (self.reliability, format!("{} two-sided", percent(level)));
        page.say(format!(
            "The reliability of the last stage is {} ({interval} interval: {}).",
            cell(last.estimate, reliability),
            [last.lower, last.upper]
                .map(|end| cell(end, reliability))
                .join(" to ")
        ));
        if let Some(beta) = estimates.parameters.get("beta") {
            page.say(match (beta.value.lower, beta.value.upper) {
                (_, Some(..1.0)) => "It has grown from stage to stage, as beta is clearly below 1.",
                (Some(1.0..), _) => {
                    "It has fallen from stage to stage, as beta is clearly above 1."
                }
                _ => "These trials do not show whether it has grown, as beta may be 1.",
            });
        }
        let rows = self.stages.iter().map(|stage| {
            let observed = 1.0 - stage.failures as f64 / stage.trials as f64;
            [
                stage.stage.to_string(),
                stage.trials.to_string(),
                stage.failures.to_string(),
                reliability(observed),
                reliability(stage.reliability),
            ]
        });
        let titles = [
            "stage",
            "trials",
            "failures",
            "observed reliability",
            "fitted reliability",
        ];
        page.gap().table(&titles.map(|title| (title, Number)), rows);

        let rows = (estimates.parameters.iter()).map(|(name, Parameter { value, .. })| {
            [
                name.into(),
                cell(value.estimate, short),
                range(value.lower, value.upper),
            ]
        });
        page.gap()
            .say("Crow's discrete power law expects λN^β failures in the first N trials.");
        page.table(
            &[("", Words), ("estimate", Number), (&interval, Words)],
            rows,
        );
        page.say(format!(
            "ln L {}. It is binomial, and cannot be compared with another model's. Each end of these \
             profile-likelihood intervals alone is a one-sided {} bound.",
            fixed(estimates.log_likelihood),
            percent(0.5 * (1.0 + level))
        ));
    }
}

/// A probability of success, with two digits of its distance from 1 at least.
fn reliability(value: f64) -> String {
    let nines = if value < 1.0 {
        -(1.0 - value).log10()
    } else {
        0.0
    };
    crate::number::decimals(value, (nines as usize + 2).max(3))
}
