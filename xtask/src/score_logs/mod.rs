//! Scores count forecasts on a folder of real logs, and prints the tables of docs/forecasts.md.

mod settings;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use nhpp_assess::{Backtest, BacktestOptions, Error, Scored, backtest};

use crate::Result;

/// Shorter logs are not scored.
const FEWEST_FAILURES: u64 = 30;
const LEVEL: f64 = 0.9;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of CSV logs. Those of one system with 30 failures or more are scored
    folder: PathBuf,
    /// Where each log is cut, as shares of its length
    #[arg(long, value_delimiter = ',', default_value = "0.5,0.7")]
    cuts: Vec<f64>,
    /// How far each forecast looks, as a share of the log's length
    #[arg(long, default_value_t = 0.3)]
    horizon: f64,
    /// Leave out the single models, which take most of the time
    #[arg(long)]
    no_models: bool,
}

struct Log {
    failures: u64,
    is_counted: bool,
    backtest: Backtest,
}

/// One forecaster's results on the logs of one kind.
#[derive(Default, Clone, Copy)]
struct Tally {
    forecasts: u32,
    refused: u32,
    held: u32,
    score: f64,
}

impl Tally {
    fn add(&mut self, log: &Log, forecasts: &[std::result::Result<Scored, Error>]) {
        for forecast in forecasts {
            self.forecasts += 1;
            match forecast {
                Ok(scored) => {
                    self.held += u32::from(scored.held);
                    self.score += scored.score / log.failures as f64;
                }
                Err(_) => self.refused += 1,
            }
        }
    }

    fn coverage(&self) -> f64 {
        f64::from(self.held) / f64::from(self.forecasts)
    }

    fn mean_score(&self) -> f64 {
        self.score / f64::from(self.forecasts - self.refused)
    }
}

/// A row of a table: the results on exact times, and on counts.
#[derive(Default, Clone, Copy)]
struct Row([Tally; 2]);

impl Row {
    fn add(&mut self, log: &Log, forecasts: &[std::result::Result<Scored, Error>]) {
        self.0[usize::from(log.is_counted)].add(log, forecasts);
    }

    fn write(&self, out: &mut impl Write, name: &str) -> io::Result<()> {
        let [times, counts] = self.0.map(|tally| match tally.mean_score() {
            score if score.is_nan() => "– | –".to_owned(),
            score => format!("{:.1}% | {score:.3}", 100.0 * tally.coverage()),
        });
        let refused = self.0[0].refused + self.0[1].refused;
        writeln!(out, "| {name} | {times} | {counts} | {refused} |")
    }
}

fn write_head(out: &mut impl Write, first: &str) -> io::Result<()> {
    writeln!(
        out,
        "\n| {first} | times: held | score | counts: held | score | refused |"
    )?;
    writeln!(out, "|---|--:|--:|--:|--:|--:|")
}

pub fn run(args: &Arguments) -> Result {
    let logs = read(args)?;
    let mut default = Row::default();
    let mut models = BTreeMap::<&str, Row>::new();
    for log in &logs {
        default.add(log, &log.backtest.combined.forecasts);
        for (model, record) in &log.backtest.models {
            let row = models.entry(model.name()).or_default();
            row.add(log, &record.forecasts);
        }
    }
    let mut models: Vec<_> = models.into_iter().collect();
    let total = |row: &Row| row.0[0].score + row.0[1].score;
    models.sort_by(|a, b| total(&a.1).total_cmp(&total(&b.1)));

    let [times, counts] = default.0.map(|tally| tally.forecasts);
    let out = &mut io::stdout().lock();
    writeln!(
        out,
        "{} logs: {times} forecasts from exact times and {counts} from counts.",
        logs.len()
    )?;
    write_head(out, "forecast")?;
    default.write(out, "**default**")?;
    let trials = settings::Trials::of(&logs)?;
    trials
        .leave_logs_out()
        .write(out, "default, leaving logs out")?;
    for (name, row) in models {
        row.write(out, &format!("`{name}`"))?;
    }
    write_head(out, "weight power, rate shift")?;
    for (setting, row) in trials.rows() {
        row.write(out, &setting.to_string())?;
    }
    Ok(())
}

fn read(args: &Arguments) -> Result<Vec<Log>> {
    let mut options = (BacktestOptions::default().level(LEVEL))
        .cuts(args.cuts.iter().copied())
        .horizon(args.horizon);
    if args.no_models {
        options = options.combined_only();
    }
    let mut logs = Vec::new();
    for path in csv_files(&args.folder)? {
        let data = nhpp_io::read_path(&path, &nhpp_io::Options::default())
            .map_err(|error| format!("{}: {error}", path.display()))?
            .into_failures();
        let [system] = data.systems() else { continue };
        if data.count() < FEWEST_FAILURES {
            continue;
        }
        match backtest(&data, &options) {
            Err(Error::NothingToBacktest { .. }) => {}
            result => logs.push(Log {
                failures: data.count(),
                is_counted: system.times().is_empty(),
                backtest: result?,
            }),
        }
    }
    if logs.is_empty() {
        let folder = args.folder.display();
        let wanted = format!("one system with {FEWEST_FAILURES} failures or more");
        return Err(format!("{folder} has no CSV log of {wanted} that can be cut there").into());
    }
    Ok(logs)
}

fn csv_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder)
        .map_err(|error| format!("cannot read the folder {}: {error}", folder.display()))?;
    let mut paths = (entries.map(|entry| Ok(entry?.path()))).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| {
        path.extension()
            .is_some_and(|e| e.eq_ignore_ascii_case("csv"))
    });
    paths.sort();
    Ok(paths)
}
