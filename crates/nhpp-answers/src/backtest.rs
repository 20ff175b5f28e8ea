//! How would forecasts made part-way through the log have done?

use std::cmp::Ordering;

use nhpp_assess::BacktestOptions;
use nhpp_io::Log;
use serde::Serialize;

use crate::catalogue::AnyModel;
use crate::document::Column::{Number, Words};
use crate::number::{cell, counted, percent, range, short};
use crate::options::{Field, options};
use crate::refusal::Result;
use crate::{Answer, Data, Document, Estimate, Progress, catalogue, values};

options! {
    /// Asks for a backtest.
    pub struct Question {
        /// A model to try beside the default forecast.
        ///
        /// Default: all growth curves.
        model: Vec<AnyModel>,
        /// The probability of the two-sided intervals that are scored.
        level: f64 = values::LEVEL => probability(),
        /// Where to cut the log, as shares of its length.
        ///
        /// Default: 0.3, 0.4, 0.5, 0.6, 0.7 and 0.8.
        cuts: Vec<f64> => probability().shown("SHARE"),
        /// How far each forecast looks, as a share of the log's length.
        ///
        /// Default: 0.2.
        horizon: Option<f64> => positive("SHARE"),
    }
}

impl Question {
    /// Makes and scores the forecasts.
    ///
    /// # Errors
    ///
    /// If a value is out of range, or the log is too short to be cut.
    pub fn answer(&self, log: &Log, progress: Progress) -> Result<Backtest> {
        self.check()?;
        let options = BacktestOptions::default().level(self.level);
        let mut options = self
            .horizon
            .into_iter()
            .fold(options, BacktestOptions::horizon);
        if !self.cuts.is_empty() {
            options = options.cuts(self.cuts.iter().copied());
        }
        let named = catalogue::distinct(&self.model);
        if !named.is_empty() {
            options = options.models(named.iter().filter_map(AnyModel::curve));
        }
        progress.begin("Backtesting")?;
        let result = nhpp_assess::backtest(log.failures(), &options)?;
        let curves = result.models.iter();
        let mut records: Vec<_> = curves
            .map(|(model, record)| (model.into(), record.clone()))
            .collect();
        for model in named.iter().filter_map(AnyModel::history) {
            progress.begin("Simulating")?;
            records.push((model.into(), simulated(model, &result)?));
        }
        records.sort_by(|(_, a), (_, b)| a.rank(b));
        let trial = |trial: &nhpp_assess::Trial| Trial {
            cut: trial.cut,
            cut_date: log.date_of(trial.cut),
            until: trial.until,
            until_date: log.date_of(trial.until),
            observed: trial.observed,
        };
        let single =
            |(model, record): &(AnyModel, _)| Record::new(Some(model), record, &result.trials);
        Ok(Backtest {
            data: Data::new(log),
            level: result.level,
            trials: result.trials.iter().map(trial).collect(),
            default: Record::new(None, &result.combined, &result.trials),
            rule_of_thumb: Record::new(None, &result.rule, &result.trials),
            rule_did_better: result.rule_did_better(),
            against_rule: against_rule(&result),
            models: records.iter().map(single).collect(),
        })
    }
}

/// How a model with a history does in the same trials. A log of a kind that it cannot take is refused.
fn simulated(
    model: nhpp_renewal::Model,
    backtest: &nhpp_assess::Backtest,
) -> Result<nhpp_assess::Record> {
    use nhpp_renewal::{Error, Forecast};
    let refused = |error: Error| nhpp_assess::Error::Refused(error.to_string());
    let score = |trial: &nhpp_assess::Trial| {
        let forecast = Forecast::new(model, trial.known());
        match forecast.and_then(|forecast| forecast.seed(values::SEED).count_in(trial.later())) {
            Ok(count) => Ok(trial.score_with(
                backtest.level,
                |failures| count.cdf(failures).map_err(refused),
                |level| {
                    Ok(count
                        .quantile(level)
                        .map_err(refused)?
                        .unwrap_or(f64::INFINITY))
                },
            )),
            Err(error @ (Error::Counts { .. } | Error::Unwatched { .. })) => Err(error.into()),
            Err(error) => Ok(Err(refused(error))),
        }
    };
    backtest.trials.iter().map(score).collect()
}

/// How forecasts did on a log's own past.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Backtest {
    /// The log.
    pub data: Data,
    /// The probability of the intervals.
    pub level: f64,
    /// What was forecast, earliest first.
    pub trials: Vec<Trial>,
    /// How the default forecast did.
    pub default: Record,
    /// How the rule did that the last quarter's rate goes on, give or take 60%.
    pub rule_of_thumb: Record,
    /// Whether that rule's score is better than the default forecast's.
    pub rule_did_better: bool,
    /// How each single model did, best first.
    pub models: Vec<Record>,
    #[serde(skip)]
    against_rule: String,
}

/// The simplest rival of the default forecast.
pub(crate) const RULE_OF_THUMB: &str = "“the last quarter's rate goes on, give or take 60%”";

/// How the rule of thumb did beside the default forecast, with the figures that decide it.
pub(crate) fn against_rule(backtest: &nhpp_assess::Backtest) -> String {
    let (rule, default) = (&backtest.rule, &backtest.combined);
    let trials = backtest.trials.len();
    let (verdict, advice) = match rule.rank(default) {
        Ordering::Less => ("did better than", " Weigh it beside the forecast."),
        Ordering::Equal => ("did as well as", ""),
        Ordering::Greater => ("did worse than", ""),
    };
    let opening =
        format!("The rule of thumb, {RULE_OF_THUMB}, {verdict} the default forecast on this log");
    // Forecasters are ranked by their refusals first, and then by their scores.
    if rule.refused() != default.refused() {
        return format!(
            "{opening}: it gave a forecast in {} of {}, and the default in {}.{advice}",
            trials - rule.refused(),
            counted(trials as u64, "trial"),
            trials - default.refused()
        );
    }
    let [own, other] = [rule, default].map(|record| cell(record.score(), short));
    let coverage = match (rule.held().cmp(&default.held()), rule.rank(default)) {
        (Ordering::Greater, Ordering::Greater) => Some("more"),
        (Ordering::Less, Ordering::Less) => Some("less"),
        _ => None,
    };
    let coverage = coverage.map(|more_or_less| {
        format!(
            " Its intervals held {more_or_less} often ({} of {trials}, against {}), but the score also counts how wide they are and how far they miss.",
            rule.held(),
            default.held()
        )
    });
    format!(
        "{opening}: it scored {own} against {other}, where lower is better.{}{advice}",
        coverage.unwrap_or_default()
    )
}

/// One count that was forecast.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Trial {
    /// When the forecast was made.
    pub cut: f64,
    /// The date of that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_date: Option<String>,
    /// The end of the period forecast.
    pub until: f64,
    /// The date of that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until_date: Option<String>,
    /// The failures that came in the period.
    pub observed: u64,
}

/// One forecaster's results.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Record {
    /// The model, if it is a single one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<AnyModel>,
    /// How many intervals held.
    pub held: usize,
    /// How many forecasts could not be made.
    pub refused: usize,
    /// The share of trials in which the interval held.
    pub coverage: f64,
    /// The mean interval score of the forecasts made. Lower is better.
    pub score: Option<f64>,
    /// One for each trial.
    pub forecasts: Vec<Forecast>,
}

/// One forecast in a backtest.
#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Forecast {
    /// It was made.
    Made(Scored),
    /// It could not be made.
    #[non_exhaustive]
    Refused {
        /// Why not.
        reason: String,
    },
}

/// A forecast count against what happened.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Scored {
    /// The median and the two-sided interval.
    #[serde(flatten)]
    pub count: Estimate,
    /// Pr(fewer than came) + Pr(as many)/2.
    pub mid_probability: f64,
    /// Whether that probability lies within the level.
    pub held: bool,
    /// The interval's width, plus a penalty for a miss.
    pub score: f64,
    /// Whether it held, or how it missed.
    pub outcome: Outcome,
}

/// How a count stood to its interval.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// The interval held.
    Held,
    /// A miss: the count equals a limit, but was less likely than the level allows. Whole-number
    /// limits cover more than their level.
    OnTheEdge,
    /// A miss above the interval.
    MoreCame,
    /// A miss below it.
    FewerCame,
}

impl Outcome {
    pub(crate) fn of(forecast: &nhpp_assess::Scored, observed: u64) -> Self {
        match observed as f64 {
            _ if forecast.held => Self::Held,
            count if count > forecast.upper => Self::MoreCame,
            count if count < forecast.lower => Self::FewerCame,
            _ => Self::OnTheEdge,
        }
    }

    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Held => "held",
            Self::OnTheEdge => "on the edge",
            Self::MoreCame => "more came",
            Self::FewerCame => "fewer came",
        }
    }
}

impl Record {
    fn new(
        model: Option<&AnyModel>,
        record: &nhpp_assess::Record,
        trials: &[nhpp_assess::Trial],
    ) -> Self {
        let forecasts = record.forecasts.iter().zip(trials);
        let forecasts = forecasts.map(|(forecast, trial)| match forecast {
            Ok(scored) => Forecast::Made(Scored {
                count: Estimate {
                    lower: scored.lower,
                    median: scored.median,
                    upper: scored.upper,
                },
                mid_probability: scored.probability,
                held: scored.held,
                score: scored.score,
                outcome: Outcome::of(scored, trial.observed),
            }),
            Err(error) => Forecast::Refused {
                reason: error.to_string(),
            },
        });
        Self {
            model: model.cloned(),
            held: record.held(),
            refused: record.refused(),
            coverage: record.coverage(),
            score: record.score(),
            forecasts: forecasts.collect(),
        }
    }

    fn row(&self, name: &str) -> Vec<String> {
        vec![
            self.model
                .as_ref()
                .map_or(name.to_owned(), ToString::to_string),
            format!("{} of {}", self.held, self.forecasts.len()),
            cell(self.score, short),
            if self.refused > 0 {
                self.refused.to_string()
            } else {
                String::new()
            },
        ]
    }
}

impl Answer for Backtest {
    fn write(&self, page: &mut Document) {
        let level = percent(self.level);
        page.say(format!(
            "The default forecast's {level} interval held in {} of {} on this log.",
            self.default.held,
            counted(self.trials.len() as u64, "trial")
        ));
        page.say(self.against_rule.as_str());
        let rows = self
            .trials
            .iter()
            .zip(&self.default.forecasts)
            .map(|(trial, forecast)| {
                let mut row = vec![
                    self.data.stamp(trial.cut),
                    self.data.stamp(trial.until),
                    trial.observed.to_string(),
                ];
                row.extend(match *forecast {
                    Forecast::Made(Scored {
                        count,
                        outcome,
                        held,
                        ..
                    }) => [
                        short(count.median),
                        range(Some(count.lower), Some(count.upper)),
                        format!(
                            "{}{}",
                            if held { "" } else { "missed: " },
                            outcome.in_words()
                        ),
                    ],
                    Forecast::Refused { .. } => ["-", "-", "refused"].map(Into::into),
                });
                row
            });
        let interval = format!("{level} two-sided");
        page.gap().table(
            &[
                ("made at", Number),
                ("up to", Number),
                ("failures", Number),
                ("median", Number),
                (&interval, Words),
                ("", Words),
            ],
            rows,
        );

        let rivals = [
            self.default.row("default forecast"),
            self.rule_of_thumb.row("rule of thumb"),
        ];
        let records = rivals
            .into_iter()
            .chain(self.models.iter().map(|record| record.row("")));
        page.gap()
            .say("Against the rule of thumb, and single models with the best first:");
        page.table(
            &[
                ("forecast", Words),
                ("held", Number),
                ("score", Number),
                ("refused", Number),
            ],
            records,
        );
        page.gap().say(
            "The score is the interval's width in failures, plus a penalty for a miss; lower is better. \
             A count on a limit can be a miss, as whole-number limits cover more than their level. The \
             trials overlap, so they are a rough guide, and the best model here need not stay the best.",
        );
        self.data.write(page);
    }
}
