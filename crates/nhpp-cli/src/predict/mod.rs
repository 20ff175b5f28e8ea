//! `nhpp predict`.

mod ask;
mod draws;
mod text;
mod wire;

use clap::ValueEnum;
use serde::Serialize;

use crate::forecaster::Choice;
use crate::input::Input;
use crate::output::Output;
use crate::refusal::{Result, refuse};
use crate::target::TargetArgs;
use crate::{progress, values};

/// Forecast failures, the MTBF, remaining faults or the time to a target
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
#[command(mut_arg("file", |file| file.index(1)))]
pub struct Args {
    /// What to forecast
    #[arg(value_enum, index = 2)]
    quantity: Quantity,

    /// For `parameter`: its name
    #[arg(index = 3)]
    name: Option<String>,

    /// Give the probability that the quantity is at most each of these numbers or dates
    #[arg(
        long,
        value_name = "X,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    at_most: Vec<String>,

    /// Give the one-sided upper limit at each of these levels [default: the median and a 90% interval]
    #[arg(long, value_name = "P,...", value_delimiter = ',', value_parser = values::level)]
    level: Vec<f64>,

    /// Count failures up to this time or date
    #[arg(long, value_name = "T")]
    until: Option<String>,

    /// Count failures for this much longer, in the log's unit of time
    #[arg(long, value_name = "D", value_parser = values::positive, conflicts_with = "until")]
    next: Option<f64>,

    /// Which failure from now [default: 1]
    #[arg(long, value_name = "K", value_parser = values::count)]
    k: Option<u64>,

    /// Suppose that there are this many failures by --until
    #[arg(long, value_name = "M", value_parser = values::count, requires = "until")]
    given: Option<u64>,

    /// The time or date of the intensity or MTBF [default: the end of observation]
    #[arg(long, value_name = "T")]
    at: Option<String>,

    /// Ask of a second system, which starts at time 0
    #[arg(long)]
    new_system: bool,

    #[command(flatten)]
    target: TargetArgs,

    /// How many draws [default: 1000]
    #[arg(long, value_name = "N", value_parser = values::count)]
    size: Option<u64>,

    /// The same seed gives the same draws [default: 1]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    #[command(flatten)]
    choice: Choice,

    #[command(flatten)]
    input: Input,
}

const EXAMPLES: &str = "\
Examples:
  nhpp predict failures.csv count --next 100
  nhpp predict failures.csv count --until 1000 --at-most 0,5 --level 0.9
  nhpp predict failures.csv time-to-target --target-mtbf 50 --level 0.8
  nhpp predict failures.csv remaining --model goel-okumoto --prior 'about 120, surely 60 to 250'
  nhpp predict issues.json count --time-column createdAt --start 2024-03-01 --until 2024-06-30";

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Quantity {
    /// Failures from the end of observation, with --until T or --next D
    Count,
    /// The time of failure number --k from now, on the log's clock
    FailureTime,
    /// The failure rate --at a time
    Intensity,
    /// The instantaneous MTBF --at a time
    Mtbf,
    /// When a --target, --target-mtbf or --target-reliability is met
    TimeToTarget,
    /// Faults not yet found
    Remaining,
    /// The probability of no failure in the next --mission
    Reliability,
    /// The parameter NAME of a --model
    Parameter,
    /// Draws of all parameters of a --model from the posterior, as CSV
    Draws,
}

impl Quantity {
    fn name(self) -> String {
        self.to_possible_value()
            .map(|value| value.get_name().to_owned())
            .unwrap_or_default()
    }
}

/// Adds the choices to the parser's complaint that the quantity is missing.
pub fn with_quantities(complaint: String) -> String {
    let names: Vec<_> = Quantity::value_variants()
        .iter()
        .map(|quantity| quantity.name())
        .collect();
    complaint.replace(
        "\n  <QUANTITY>\n",
        &format!("\n  <QUANTITY>: {}\n", names.join(", ")),
    )
}

impl Args {
    pub fn run(self, output: Output) -> Result<()> {
        self.refuse_strays()?;
        let (log, forecaster) = self.choice.load(&self.input)?;
        if self.quantity == Quantity::Draws {
            let draws = draws::Draws::new(&self, &log, &forecaster)?;
            self.choice.save(&forecaster, &log)?;
            return draws.show(output);
        }
        let prediction = progress::during("Forecasting", || self.answer(&log, &forecaster))?;
        self.choice.save(&forecaster, &log)?;
        output.show(&prediction)
    }

    /// An option that would change nothing is a misunderstanding, and the answer would be misread.
    fn refuse_strays(&self) -> Result<()> {
        use Quantity::*;
        let with_limits = &[
            Count,
            FailureTime,
            Intensity,
            Mtbf,
            TimeToTarget,
            Remaining,
            Parameter,
        ];
        let options: [(&str, bool, &[Quantity]); 13] = [
            ("a parameter's name", self.name.is_some(), &[Parameter]),
            ("--at-most", !self.at_most.is_empty(), with_limits),
            ("--level", !self.level.is_empty(), with_limits),
            ("--given", self.given.is_some(), &[FailureTime]),
            (
                "--until",
                self.until.is_some() && self.given.is_none(),
                &[Count],
            ),
            ("--next", self.next.is_some(), &[Count]),
            ("--k", self.k.is_some(), &[FailureTime]),
            ("--at", self.at.is_some(), &[Intensity, Mtbf]),
            (
                "--new-system",
                self.new_system,
                &[Count, FailureTime, Reliability],
            ),
            ("a target", self.target.is_given(), &[TimeToTarget]),
            (
                "--mission",
                self.target.mission.is_some(),
                &[Reliability, TimeToTarget],
            ),
            ("--size", self.size.is_some(), &[Draws]),
            ("--seed", self.seed.is_some(), &[Draws]),
        ];
        for (option, is_given, owners) in options {
            if is_given && !owners.contains(&self.quantity) {
                let owners: Vec<_> = owners.iter().map(|owner| owner.name()).collect();
                refuse!(
                    "{option} does not apply to {}; leave it out, or ask for {}",
                    self.quantity.name(),
                    owners.join(" or ")
                );
            }
        }
        Ok(())
    }
}
