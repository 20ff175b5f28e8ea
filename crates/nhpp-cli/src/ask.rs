//! Asks a question as the command line states it, and delivers the answer.

use std::io;
use std::path::Path;

use clap::ArgMatches;
use nhpp_answers::chart::Chart;
use nhpp_answers::options::{LOG, Listed};
use nhpp_answers::predict::{Draws, Predicted};
use nhpp_answers::report::Findings;
use nhpp_answers::simulate::Simulation;
use nhpp_answers::{Answer, Document, Reply, Request};
use nhpp_report::Report;
use nhpp_report::plot::from_chart;
use serde::Serialize;
use serde_json::{Map, Value};

use crate::argument::{self, path};
use crate::output::{self, Output};
use crate::refusal::{Refusal, Result, refuse};
use crate::{flags, input, progress};

pub fn run(question: &Listed, matches: &ArgMatches) -> Result<()> {
    input::protect(question, matches)?;
    let mut options = Map::new();
    for option in question.options() {
        let value = argument::value(option, matches)?;
        options.extend(value.map(|value| (option.key.to_owned(), value)));
    }
    let request = Request::new(question.name, Value::Object(options))?;
    let reading = request.reading()?;
    let is_gate = matches!(matches.try_get_one("require_target"), Ok(Some(&true)));
    if is_gate {
        request.require_target()?;
    }

    let log = path(matches, LOG).map(|file| input::load(file, &reading));
    let (log, saved_in) = (log.transpose()?, path(matches, "save_posterior"));
    let (reply, posterior) = progress::watched(|progress| {
        let forecaster = log.as_ref().map(|log| request.forecaster(log, progress));
        let forecaster = forecaster.transpose()?.flatten();
        let posterior = saved_in.map(|_| request.posterior(forecaster.as_ref()));
        let posterior = posterior.transpose()?;
        let reply = match &forecaster {
            Some(forecaster) => request.answer_from(forecaster, progress)?,
            None => request.answer(log.as_ref(), progress)?,
        };
        Ok((reply, posterior))
    })?;
    // Files are written last, so that a refusal changes none.
    if let Some((path, posterior)) = saved_in.zip(posterior) {
        output::replace(path, output::json(&posterior)?.as_bytes())?;
    }
    if let Some((path, log)) = path(matches, "save_study").zip(log) {
        output::deliver(Some(path), request.study(&log)?.as_bytes())?;
        if output::is_standard(path) {
            return Ok(());
        }
    }
    match deliver(&reply, matches) {
        // A reader that stops early, as `head` does, must not turn an unmet target into status 0.
        Ok(()) | Err(Refusal::ClosedPipe) if is_gate && !reply.meets_target() => {
            Err(Refusal::TargetNotMet)
        }
        other => other,
    }
}

fn deliver(reply: &Reply, matches: &ArgMatches) -> Result<()> {
    let output = Output {
        json: matches.get_flag("json"),
    };
    let file = |key| path(matches, key);
    match reply {
        Reply::Report(findings) if let Some(page) = file("output") => {
            let log = file(LOG).filter(|log| !output::is_standard(log));
            let name = log
                .and_then(Path::file_name)
                .map(|own| own.to_string_lossy());
            let title = matches.get_one::<String>("title").map(String::as_str);
            report(findings, title.or(name.as_deref()), page, output)
        }
        Reply::Compare(found) if let Some(path) = file("plot") => {
            plot(reply, &found.chart(), path, output)
        }
        Reply::Change(found) if let Some(path) = file("plot") => {
            plot(reply, &found.chart(), path, output)
        }
        Reply::Idealised(planned) if let Some(path) = file("save_plan") => {
            save_plan(reply, planned.plan.is_some(), path, output)
        }
        Reply::Pm2(planned) if let Some(path) = file("save_plan") => {
            save_plan(reply, planned.plan.is_some(), path, output)
        }
        Reply::Simulate(simulation) => simulated(simulation, file("output"), output),
        Reply::Predict(answer)
            if let (Predicted::Draws(draws), false) = (&**answer, output.json) =>
        {
            draws_as_csv(draws)
        }
        _ => output.show(reply),
    }
}

fn report(findings: &Findings, title: Option<&str>, page: &Path, output: Output) -> Result<()> {
    let report = Report::from_findings(findings, title, &flags::spell);
    output::deliver(Some(page), report.html().as_bytes())?;
    if output::is_standard(page) {
        return Ok(());
    }
    output.show(&Written {
        findings,
        output: page.to_string_lossy().into_owned(),
    })
}

/// A report's findings, with the path of its page.
#[derive(Debug, Serialize)]
struct Written<'a> {
    #[serde(flatten)]
    findings: &'a Findings,
    output: String,
}

impl Answer for Written<'_> {
    fn write(&self, page: &mut Document) {
        self.findings.write_summary(page);
        page.gap().say(format!("Wrote {:?}.", self.output));
        self.findings.data.iter().for_each(|data| data.write(page));
    }
}

/// Writes the chart, and shows the answer unless the chart took its place.
fn plot(reply: &Reply, chart: &Chart, path: &Path, output: Output) -> Result<()> {
    output::deliver(Some(path), from_chart(chart).svg().as_bytes())?;
    match output::is_standard(path) {
        true => Ok(()),
        false => output.show(reply),
    }
}

fn save_plan(reply: &Reply, has_plan: bool, path: &Path, output: Output) -> Result<()> {
    if output::is_standard(path) {
        refuse!("--save-plan needs a file; --json writes the same to standard output");
    }
    if !has_plan {
        output.show(reply)?;
        refuse!("the goal is out of reach, so there is no plan to write to {path:?}");
    }
    output::replace(path, output::json(reply)?.as_bytes())?;
    output.show(reply)
}

fn simulated(simulation: &Simulation, path: Option<&Path>, output: Output) -> Result<()> {
    for note in &simulation.notes {
        output::remark(&note.worded(&flags::spell));
    }
    let mut bytes = Vec::new();
    match (&simulation.log, path) {
        _ if output.json => bytes = output::json(simulation)?.into_bytes(),
        (Some(log), None) => nhpp_io::write_csv(log, io::stdout().lock())?,
        (Some(log), Some(_)) => nhpp_io::write_csv(log, &mut bytes)?,
        (None, _) => bytes.extend(b"time\n"),
    }
    output::deliver(path, &bytes)
}

/// The account of the log goes to standard error.
fn draws_as_csv(draws: &Draws) -> Result<()> {
    output::remark(&draws.data.document().worded(&flags::spell));
    let (names, columns): (Vec<_>, Vec<_>) = draws.draws.iter().unzip();
    let mut csv = names.join(",") + "\n";
    for row in 0..columns[0].len() {
        let cells: Vec<_> = columns
            .iter()
            .map(|column| format!("{:?}", column[row]))
            .collect();
        csv += &(cells.join(",") + "\n");
    }
    output::print(csv.as_bytes())
}
