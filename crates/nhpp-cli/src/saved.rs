//! A posterior in a file, for a later phase of testing to start from.

use std::collections::HashMap;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use nhpp_bayes::Posterior;
use nhpp_io::Log;
use nhpp_models::Failures;
use nhpp_models::engine::Version;
use serde::{Deserialize, Serialize};

use crate::output;
use crate::refusal::{Refusal, Result, refuse};

#[derive(Debug, Serialize, Deserialize)]
struct Saved {
    version: Version<1>,
    /// The unit of the log's clock, if it was known.
    unit: Option<String>,
    /// The dates of time 0 and of the end of observation, if the log had a calendar.
    dates: Option<[String; 2]>,
    /// It carries its own version.
    posterior: Posterior,
}

fn unit(log: &Log) -> Option<String> {
    log.reading().unit.map(|unit| unit.name().to_owned())
}

fn dates(log: &Log) -> Option<[String; 2]> {
    Some([log.date_of(0.0)?, log.date_of(log.failures().end())?])
}

pub fn save(path: &Path, posterior: &Posterior, log: &Log) -> Result<()> {
    let saved = Saved {
        version: Version,
        unit: unit(log),
        dates: dates(log),
        posterior: posterior.clone(),
    };
    Ok(nhpp_io::replace_file(
        path,
        output::json(&saved)?.as_bytes(),
    )?)
}

/// Reads a posterior, and checks that `log` can follow it.
pub fn load(path: &Path, log: &Log, another_system: bool) -> Result<Posterior> {
    let file =
        File::open(path).map_err(|cause| Refusal::new(format!("cannot read {path:?}: {cause}")))?;
    let saved: Saved = serde_json::from_reader(BufReader::new(file)).map_err(|cause| {
        Refusal::new(format!(
            "cannot use {path:?} as a prior: {cause}; give a file that --save-posterior wrote"
        ))
    })?;
    if let (Some(then), Some(now)) = (saved.unit, unit(log))
        && then != now
    {
        refuse!(
            "the posterior in {path:?} is in {then:?}, and this log is in {now:?}; use one unit for both"
        );
    }
    if let (Some([start, end]), Some([now, _])) = (&saved.dates, dates(log))
        && *start != now
        && !another_system
    {
        refuse!(
            "the clock of the posterior in {path:?} starts on {start}, and this log's on {now}; to \
             continue that test, give --start '{start}' --unobserved '{start},{end}', and for a \
             second system give --another-system"
        );
    }
    if repeats(saved.posterior.data(), log.failures()) {
        refuse!(
            "this log begins with the failures that {path:?} already holds, so they would count twice; \
             give only the new ones, or the whole log without --prior-from"
        );
    }
    // Without dates, a log that starts at 0 is a second system's.
    let is_dated = saved.dates.is_some() && log.clock().is_some();
    let is_late = log
        .failures()
        .systems()
        .iter()
        .any(|system| system.start() > 0.0);
    if !another_system
        && (is_dated || is_late)
        && let Some(end) = overlap(saved.posterior.data(), log.failures())
    {
        let remedy = match dates(log).zip(log.date_of(end)) {
            Some(([start, _], end)) => format!("--unobserved '{start},{end}'"),
            None => format!("--start {end}"),
        };
        refuse!(
            "this log is watched during a time that {path:?} already covers; to continue that test, \
             give only the new failures and {remedy}, and for a second system give --another-system"
        );
    }
    Ok(saved.posterior)
}

/// The earlier end of a system that `later` watches from before it.
fn overlap(earlier: &Failures, later: &Failures) -> Option<f64> {
    let ends: HashMap<_, _> = earlier
        .systems()
        .iter()
        .map(|old| (old.name(), old.end()))
        .collect();
    later.systems().iter().find_map(|new| {
        ends.get(&new.name())
            .copied()
            .filter(|&end| new.start() < end)
    })
}

fn repeats(earlier: &Failures, later: &Failures) -> bool {
    let mut pairs = earlier.systems().iter().zip(later.systems());
    pairs.clone().any(|(old, _)| old.count() > 0)
        && pairs.all(|(old, new)| {
            new.times().starts_with(old.times()) && new.counts().starts_with(old.counts())
        })
}
