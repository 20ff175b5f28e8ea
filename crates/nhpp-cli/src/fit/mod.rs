//! `nhpp fit`.

mod exact;
mod text;
mod wire;

use clap::ValueEnum;
use nhpp_assess::{Ranked, Ranking};
use nhpp_mle::Options;
use nhpp_models::Model;
use rayon::prelude::*;
use serde::Serialize;

use crate::data::Data;
use crate::input::Input;
use crate::models::{Chosen, Refused};
use crate::output::Output;
use crate::progress;
use crate::refusal::{Result, refuse};
use crate::values;
use wire::{Entry, Fits};

/// Fit models by maximum likelihood, and rank them
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
#[command(mut_arg("model", |model| model.help(MODEL_HELP)))]
pub struct Args {
    #[command(flatten)]
    models: Chosen,

    /// Hold a parameter at a value (repeatable)
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::assignment)]
    fix: Vec<(String, f64)>,

    /// The confidence level of the two-sided intervals
    #[arg(long, value_name = "P", default_value_t = values::LEVEL, value_parser = values::level)]
    level: f64,

    /// How the intervals are found
    #[arg(long, value_name = "METHOD", value_enum, default_value_t = Method::Profile)]
    intervals: Method,

    #[command(flatten)]
    input: Input,
}

const MODEL_HELP: &str = "A model from `nhpp models` (repeatable) [default: all, best first]";

const EXAMPLES: &str = "\
Examples:
  nhpp fit failures.csv --end 1500
  nhpp fit failures.csv --model power-law --level 0.8
  nhpp fit failures.csv --model hossain-dahiya --fix c=0.8
  nhpp fit jira.csv --time-column Created --where 'Issue Type=Bug' --start 2024-03-01";

#[derive(Debug, Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Method {
    Profile,
    Wald,
}

/// Which intervals are wanted.
#[derive(Debug, Clone, Copy, Serialize)]
struct Intervals {
    method: Method,
    level: f64,
    /// Always 2. It is stated so that nobody has to guess.
    sides: u8,
}

impl Args {
    pub fn run(self, output: Output) -> Result<()> {
        let chosen = self.models.distinct();
        let named = chosen.is_some();
        if let Some((name, _)) = self.fix.first().filter(|_| !named) {
            refuse!("--fix {name}=… needs --model, as each model has parameters of its own");
        }
        let log = self.input.load()?;
        let models = chosen.as_deref().unwrap_or(Model::all());
        let fix = |options: Options, (name, value): &(String, f64)| options.fix(name, *value);
        let options = self.fix.iter().fold(Options::default(), fix);
        let intervals = Intervals {
            method: self.intervals,
            level: self.level,
            sides: 2,
        };

        let ranking = progress::during("Fitting", || Ranking::of(models, log.failures(), &options));
        let (mut fits, mut refused) = (Vec::new(), Vec::new());
        let ranked: Vec<_> = ranking.iter().collect();
        let entry = |ranked: &&Ranked| Entry::new(ranked, intervals);
        let entries: Vec<_> = progress::during("Finding intervals", || {
            ranked.par_iter().map(entry).collect()
        });
        for (ranked, entry) in ranked.iter().zip(entries) {
            match entry {
                Ok(entry) => fits.push(entry),
                Err(error) => refused.push(Refused::new(ranked.model(), error)),
            }
        }
        if let (None, Some(first)) = (fits.first(), refused.first()) {
            refuse!("{}", first.reason);
        }
        if named && output.json {
            // A script finds each model where it put it.
            fits.sort_by_key(|entry| models.iter().position(|model| *model == entry.model));
        }
        output.show(&Fits {
            data: Data::new(&log),
            intervals,
            fits,
            refused,
            named,
        })
    }
}
