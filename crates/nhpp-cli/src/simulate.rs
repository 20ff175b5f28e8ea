//! `nhpp simulate`.

use std::io;
use std::path::PathBuf;

use clap::{ArgGroup, ValueEnum};
use nhpp_models::{Failures, Model, Parameter, Process, System};
use nhpp_sim::{MAX_FAILURES, MAX_SYSTEMS, Simulator, Stream};
use serde::Serialize;

use crate::number::{counted, short};
use crate::output::{self, Named, Output};
use crate::progress;
use crate::refusal::{Result, refuse};
use crate::values::{self, ModelName};

/// Draw a failure log from a model with known parameters, as CSV
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
#[command(group = ArgGroup::new("stop").required(true))]
pub struct Args {
    /// A model from `nhpp models`
    #[arg(long, value_name = "NAME", value_parser = ModelName, hide_possible_values = true)]
    model: Model,

    /// The value of a parameter (once for each)
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = values::assignment)]
    parameters: Vec<(String, f64)>,

    /// Watch until this time
    #[arg(long, value_name = "T", value_parser = values::positive, group = "stop")]
    end: Option<f64>,

    /// Watch until this many failures have come, or the faults run out
    #[arg(long, value_name = "N", value_parser = values::count, group = "stop")]
    failures: Option<u64>,

    /// Draw a fleet of this many independent systems
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = values::count)]
    systems: u64,

    /// Give counts in intervals of this length, instead of failure times
    #[arg(long, value_name = "D", value_parser = values::positive, conflicts_with = "failures")]
    count_every: Option<f64>,

    /// How failure times are drawn; both ways give the same law
    #[arg(long, value_enum, default_value_t = Method::Inverse)]
    method: Method,

    /// The same seed gives the same log
    #[arg(long, value_name = "S", default_value_t = values::SEED)]
    seed: u64,

    /// Write to this file instead of standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

const EXAMPLES: &str = "\
Examples:
  nhpp simulate --model goel-okumoto --param alpha=100 --param beta=0.01 --end 200 | nhpp fit -
  nhpp simulate --model power-law --param alpha=5 --param beta=0.6 --failures 30 --seed 7
  nhpp simulate --model homogeneous --param lambda=0.1 --end 364 --count-every 7 --systems 3";

#[derive(Debug, Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Method {
    Inverse,
    Thinning,
}

/// The most counted intervals that are drawn, in all systems together.
const MAX_INTERVALS: f64 = 5e6;

impl Args {
    pub fn run(self, output: Output) -> Result<()> {
        if self.systems > MAX_SYSTEMS as u64 {
            refuse!(
                "--systems is {}; it must be {MAX_SYSTEMS} or less",
                self.systems
            );
        }
        let names = self.model.parameters().iter().map(Parameter::name);
        let missing: Vec<_> = names
            .filter(|name| self.parameters.iter().all(|given| given.0 != *name))
            .map(|name| format!("--param {name}=VALUE"))
            .collect();
        if !missing.is_empty() {
            refuse!(
                "{} needs {}, for {}",
                self.model,
                missing.join(" "),
                self.model.description()
            );
        }
        let process = Process::new(&self.model, self.parameters.iter().cloned())?;
        let simulator = Simulator::new(&process).method(match self.method {
            Method::Inverse => nhpp_sim::Method::Inverse,
            Method::Thinning => nhpp_sim::Method::Thinning,
        });
        let mut notes = Vec::new();
        let log = progress::during("Simulating", || match self.end {
            Some(end) => self.until(&simulator, end).map(Some),
            None => self.first(&simulator, &process, &mut notes),
        })?;
        notes.iter().for_each(|note| output::remark(note));

        let mut bytes = Vec::new();
        match (&log, &self.output) {
            _ if output.json => {
                let systems = log.iter().flat_map(Failures::systems);
                let simulation = Simulation {
                    data: Size {
                        failures: log.as_ref().map_or(0, Failures::count),
                        end: log.as_ref().map(Failures::end),
                    },
                    model: &self.model,
                    parameters: process.parameters().collect(),
                    method: self.method,
                    seed: self.seed,
                    systems: systems.map(History::new).collect(),
                    notes,
                };
                bytes = output::json(&simulation)?.into_bytes();
            }
            (Some(log), None) => nhpp_io::write_csv(log, io::stdout().lock())?,
            (Some(log), Some(_)) => nhpp_io::write_csv(log, &mut bytes)?,
            (None, _) => bytes.extend(b"time\n"),
        }
        output::deliver(self.output.as_deref(), &bytes)
    }

    fn until(&self, simulator: &Simulator, end: f64) -> Result<Failures> {
        let design = match self.count_every {
            Some(length) => {
                Failures::from_counts(self.interval_ends(length, end)?.map(|end| (end, 0)))?
            }
            None => Failures::none_until(end)?,
        };
        let design = self.together((0..self.systems).map(|index| (index, design.clone())))?;
        Ok(simulator.like(&design, &mut Stream::new(self.seed, 0))?)
    }

    /// The multiples of `length` below `end`, and `end`.
    fn interval_ends(&self, length: f64, end: f64) -> Result<impl Iterator<Item = f64>> {
        let intervals = (end / length * (1.0 - 1e-12)).ceil();
        if intervals * self.systems as f64 > MAX_INTERVALS {
            refuse!(
                "--count-every {} makes {} intervals, and the limit is {MAX_INTERVALS}; lengthen it",
                short(length),
                short(intervals * self.systems as f64)
            );
        }
        // Three times 0.1 is to be written as 0.3.
        let tidy = |time: f64| format!("{time:.14e}").parse().unwrap_or(time);
        Ok((1..intervals as u64)
            .map(move |index| tidy(index as f64 * length))
            .chain([end]))
    }

    /// Each system up to its last failure, or `None` if no system has one.
    fn first(
        &self,
        simulator: &Simulator,
        process: &Process,
        notes: &mut Vec<String>,
    ) -> Result<Option<Failures>> {
        let wanted = self.failures.unwrap_or_default();
        let expected =
            process.total().unwrap_or(f64::INFINITY).min(wanted as f64) * self.systems as f64;
        if expected > MAX_FAILURES as f64 {
            refuse!(
                "that makes {} failures, and the limit is {MAX_FAILURES}; lower --failures or --systems",
                short(expected)
            );
        }
        let mut rng = Stream::new(self.seed, 0);
        let (mut systems, mut short_of) = (Vec::new(), 0);
        for index in 0..self.systems {
            let times = simulator.first(wanted, &mut rng)?;
            short_of += u64::from((times.len() as u64) < wanted);
            if !times.is_empty() {
                systems.push((index, Failures::from_times(times)?));
            }
        }
        if short_of > 0 {
            notes.push(format!(
                "In {} the faults ran out before failure {wanted}. Each ends at its last failure, \
                 and one with none is left out; --end gives a log that can be fitted without bias.",
                counted(short_of, "system")
            ));
        }
        (!systems.is_empty())
            .then(|| self.together(systems.into_iter()))
            .transpose()
    }

    /// The systems as a fleet named 1, 2, …, or the only one as itself.
    fn together(&self, mut systems: impl Iterator<Item = (u64, Failures)>) -> Result<Failures> {
        if self.systems == 1
            && let Some((_, only)) = systems.next()
        {
            return Ok(only);
        }
        Ok(Failures::fleet(
            systems.map(|(index, system)| ((index + 1).to_string(), system)),
        )?)
    }
}

#[derive(Debug, Serialize)]
struct Simulation<'a> {
    data: Size,
    model: &'a Model,
    parameters: Named<f64>,
    method: Method,
    seed: u64,
    systems: Vec<History<'a>>,
    notes: Vec<String>,
}

#[derive(Debug, Serialize)]
struct Size {
    failures: u64,
    end: Option<f64>,
}

#[derive(Debug, Serialize)]
struct History<'a> {
    name: Option<&'a str>,
    end: f64,
    times: &'a [f64],
    counts: Vec<Count>,
}

#[derive(Debug, Serialize)]
struct Count {
    start: f64,
    end: f64,
    count: u64,
}

impl<'a> History<'a> {
    fn new(system: &'a System) -> Self {
        let counts = system.counts().iter();
        Self {
            name: system.name(),
            end: system.end(),
            times: system.times(),
            counts: counts
                .map(|c| Count {
                    start: c.start,
                    end: c.end,
                    count: c.count,
                })
                .collect(),
        }
    }
}
