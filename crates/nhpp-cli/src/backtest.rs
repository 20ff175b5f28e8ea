//! `nhpp backtest`.

use nhpp_assess::{BacktestOptions, Scored};
use nhpp_models::Model;
use serde::Serialize;

use crate::data::Data;
use crate::input::Input;
use crate::models::Chosen;
use crate::number::{cell, counted, percent, range, short};
use crate::output::{Answer, Output};
use crate::page::Page;
use crate::progress;
use crate::refusal::Result;
use crate::values;

/// See how forecasts made part-way through the log would have done
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
#[command(mut_arg("model", |model| model.help(MODEL_HELP)))]
pub struct Args {
    #[command(flatten)]
    models: Chosen,

    /// The probability of the two-sided intervals that are scored
    #[arg(long, value_name = "P", default_value_t = values::LEVEL, value_parser = values::level)]
    level: f64,

    /// Where to cut the log, as shares of its length [default: 0.3,0.4,0.5,0.6,0.7,0.8]
    #[arg(long, value_name = "SHARE,...", value_delimiter = ',', value_parser = values::level)]
    cuts: Vec<f64>,

    /// How far each forecast looks, as a share of the log's length [default: 0.2]
    #[arg(long, value_name = "SHARE", value_parser = values::level)]
    horizon: Option<f64>,

    #[command(flatten)]
    input: Input,
}

const MODEL_HELP: &str = "A model to try beside the default forecast (repeatable) [default: all]";

const EXAMPLES: &str = "\
Examples:
  nhpp backtest failures.csv
  nhpp backtest failures.csv --model goel-okumoto --cuts 0.5,0.7 --horizon 0.3";

impl Args {
    pub fn run(self, output: Output) -> Result<()> {
        let log = self.input.load()?;
        let options = BacktestOptions::default().level(self.level);
        let mut options = self
            .horizon
            .into_iter()
            .fold(options, BacktestOptions::horizon);
        if !self.cuts.is_empty() {
            options = options.cuts(self.cuts);
        }
        if let Some(models) = self.models.distinct() {
            options = options.models(models);
        }
        let result = progress::during("Backtesting", || {
            nhpp_assess::backtest(log.failures(), &options)
        })?;
        let trial = |trial: &nhpp_assess::Trial| Trial {
            cut: trial.cut,
            cut_date: log.date_of(trial.cut),
            until: trial.until,
            until_date: log.date_of(trial.until),
            observed: trial.observed,
        };
        let single = |(model, record): &(Model, _)| Record::new(Some(model), record);
        output.show(&Backtest {
            data: Data::new(&log),
            level: result.level,
            trials: result.trials.iter().map(trial).collect(),
            default: Record::new(None, &result.combined),
            models: result.models.iter().map(single).collect(),
        })
    }
}

#[derive(Debug, Serialize)]
struct Backtest<'a> {
    data: Data<'a>,
    level: f64,
    trials: Vec<Trial>,
    default: Record,
    models: Vec<Record>,
}

#[derive(Debug, Serialize)]
struct Trial {
    cut: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    cut_date: Option<String>,
    until: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    until_date: Option<String>,
    observed: u64,
}

#[derive(Debug, Serialize)]
struct Record {
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<Model>,
    held: usize,
    refused: usize,
    coverage: f64,
    score: Option<f64>,
    /// One for each trial.
    forecasts: Vec<Forecast>,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
enum Forecast {
    Made {
        lower: f64,
        median: f64,
        upper: f64,
        mid_probability: f64,
        held: bool,
        score: f64,
    },
    Refused {
        reason: String,
    },
}

impl Record {
    fn new(model: Option<&Model>, record: &nhpp_assess::Record) -> Self {
        let forecasts = record.forecasts.iter().map(|forecast| match *forecast {
            Ok(Scored {
                lower,
                median,
                upper,
                probability,
                held,
                score,
                ..
            }) => Forecast::Made {
                lower,
                median,
                upper,
                mid_probability: probability,
                held,
                score,
            },
            Err(ref error) => Forecast::Refused {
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

    fn row(&self) -> Vec<String> {
        vec![
            self.model
                .as_ref()
                .map_or("default forecast", Model::name)
                .to_owned(),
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

impl Answer for Backtest<'_> {
    fn write(&self, page: &mut Page) {
        let level = percent(self.level);
        page.say(format!(
            "The default forecast's {level} interval held in {} of {} on this log.",
            self.default.held,
            counted(self.trials.len() as u64, "trial")
        ));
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
                    Forecast::Made {
                        lower,
                        median,
                        upper,
                        held,
                        mid_probability,
                        ..
                    } => {
                        let verdict = match (held, mid_probability < 0.5) {
                            (true, _) => "held",
                            (false, true) => "missed: fewer came",
                            (false, false) => "missed: more came",
                        };
                        [
                            short(median),
                            range(Some(lower), Some(upper)),
                            verdict.into(),
                        ]
                    }
                    Forecast::Refused { .. } => ["-", "-", "refused"].map(Into::into),
                });
                row
            });
        let interval = format!("<{level} two-sided");
        page.gap().table(
            &["made at", "up to", "failures", "median", &interval, "<"],
            rows,
        );

        let records = std::iter::once(&self.default).chain(&self.models);
        page.gap().say("Against single models, best first:");
        page.table(
            &["<forecast", "held", "score", "refused"],
            records.map(Record::row),
        );
        page.gap().say(
            "The score is the interval's width in failures, plus a penalty for a miss; lower is better. \
             A count on a limit can be a miss, as whole-number limits cover more than their level. The \
             trials overlap, so they are a rough guide, and the best model here need not stay the best.",
        );
        self.data.write(page);
    }
}
