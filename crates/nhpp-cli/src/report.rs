//! `nhpp report`.

use std::path::PathBuf;

use nhpp_io::Log;
use nhpp_report::{Options, Report};
use serde::Serialize;

use crate::data::Data;
use crate::input::Input;
use crate::output::{self, Answer, Output};
use crate::page::Page;
use crate::refusal::Result;
use crate::target::TargetArgs;
use crate::{progress, values};

/// Write one HTML page with the answer and the evidence
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    /// The page to write; - is standard output
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    target: TargetArgs,

    /// Forecast failures up to this time or date [default: about a quarter of the log ahead]
    #[arg(long, value_name = "T")]
    until: Option<String>,

    /// The probability of the two-sided intervals, and the one at which a target counts as met
    #[arg(long, value_name = "P", default_value_t = values::LEVEL, value_parser = values::level)]
    level: f64,

    /// What the log is of, for the heading [default: the file's name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,

    #[command(flatten)]
    input: Input,
}

const EXAMPLES: &str = "\
Examples:
  nhpp report failures.csv -o report.html --unit hours --target-mtbf 50
  nhpp report jira.csv -o report.html --time-column Created --start 2024-03-01 --target 0.2";

impl Args {
    pub fn run(self, output: Output) -> Result<()> {
        self.input.protect_from(&self.output)?;
        let log = self.input.load()?;
        let options = self.options(&log)?;
        let report = progress::during("Writing the report", || {
            Report::new(log.failures(), &options)
        })?;
        output::deliver(Some(&self.output), report.html().as_bytes())?;
        if output::is_standard(&self.output) {
            return Ok(());
        }
        output.show(&Written {
            data: Data::new(&log),
            output: self.output.to_string_lossy().into_owned(),
            headline: report.headline(),
            findings: report.findings(),
        })
    }

    fn options(&self, log: &Log) -> Result<Options> {
        let mut options = Options::default()
            .level(self.level)
            .reading(log.reading().to_string());
        let name = self
            .input
            .file
            .file_name()
            .filter(|_| !output::is_standard(&self.input.file));
        if let Some(title) = self
            .title
            .as_deref()
            .map(Into::into)
            .or(name.map(|name| name.to_string_lossy()))
        {
            options = options.title(title);
        }
        if let Some(target) = self.target.target()? {
            options = options.target(target);
        }
        if let Some(until) = &self.until {
            let until = values::moment("--until", until, Some(log))?;
            options = options.until(Data::new(log).not_past("--until", until, "")?);
        }
        if let Some(unit) = log.reading().unit {
            options = options.unit(unit.singular(), unit.name());
        }
        if let Some(clock) = log.clock().cloned() {
            options = options.calendar(move |time| clock.date_of(time));
        }
        Ok(options)
    }
}

#[derive(Debug, Serialize)]
struct Written<'a> {
    data: Data<'a>,
    output: String,
    headline: &'a str,
    findings: &'a [String],
}

impl Answer for Written<'_> {
    fn write(&self, page: &mut Page) {
        page.say(self.headline);
        for finding in self.findings {
            page.item(finding);
        }
        page.gap().say(format!("Wrote {:?}.", self.output));
        self.data.write(page);
    }
}
