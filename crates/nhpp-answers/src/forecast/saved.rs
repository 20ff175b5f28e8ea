//! A posterior that is kept, for a later phase of testing to start from.

use std::collections::HashMap;
use std::io::{BufReader, Read};

use nhpp_bayes::Posterior;
use nhpp_io::Log;
use nhpp_models::Failures;
use nhpp_models::engine::Rounding;
use nhpp_models::engine::Version;
use serde::{Deserialize, Serialize};

use crate::options::{self, Item, Kind};
use crate::refusal::{Result, give, refuse};
use crate::text::{option, text};

/// A posterior with its log's unit and dates. Its serialised form has a version, and opens in every
/// later release.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Saved {
    version: Version<1>,
    /// The unit of the log's clock, if it was known.
    unit: Option<String>,
    /// The dates of time 0 and of the end of observation, if the log had a calendar.
    dates: Option<[String; 2]>,
    /// It carries its own version.
    pub(super) posterior: Posterior,
    /// What sentences call it, such as the name of its file.
    #[serde(skip)]
    name: Option<String>,
}

fn unit(log: &Log) -> Option<String> {
    log.reading().unit.map(|unit| unit.name().to_owned())
}

fn dates(log: &Log) -> Option<[String; 2]> {
    Some([log.date_of(0.0)?, log.date_of(log.failures().end())?])
}

impl Item for Saved {
    fn kind() -> Kind {
        Kind::Saved
    }

    fn read(value: serde_json::Value) -> Result<Self> {
        options::saved(value, |json, name| Self::read(json, name))
    }
}

impl Saved {
    pub(super) fn new(posterior: &Posterior, log: &Log) -> Self {
        Self {
            version: Version,
            unit: unit(log),
            dates: dates(log),
            posterior: posterior.clone(),
            name: None,
        }
    }

    /// Reads its JSON. Sentences about it will call it `name`.
    ///
    /// # Errors
    ///
    /// If that is not a saved posterior, or is of a later version.
    pub fn read(json: impl Read, name: &str) -> Result<Self> {
        match serde_json::from_reader(BufReader::new(json)) {
            Ok(saved) => Ok(Self {
                name: Some(name.to_owned()),
                ..saved
            }),
            Err(cause) => refuse!(
                format!("cannot use {name:?} as a prior: {cause}; give a file that "),
                option("save_posterior"),
                " wrote"
            ),
        }
    }

    pub(super) fn name(&self) -> String {
        self.name
            .as_ref()
            .map_or("the saved phase".to_owned(), |name| format!("{name:?}"))
    }

    /// Refuses a log that cannot follow this posterior's.
    pub(super) fn admit(&self, log: &Log, another_system: bool) -> Result<()> {
        let (name, earlier) = (self.name(), self.posterior.data());
        let or_second_system = text![", and for a second system give ", give("another_system")];
        if let (Some(then), Some(now)) = (&self.unit, unit(log))
            && *then != now
        {
            refuse!(format!(
                "the posterior in {name} is in {then:?}, and this log is in {now:?}; use one unit for both"
            ));
        }
        if let (Some([start, end]), Some([now, _])) = (&self.dates, dates(log))
            && *start != now
            && !another_system
        {
            refuse!(
                format!(
                    "the clock of the posterior in {name} starts on {start}, and this log's on {now}; "
                ),
                "to continue that test, give ",
                give("start").value(start),
                " ",
                give("unobserved").value(format!("{start},{end}")),
                or_second_system
            );
        }
        // A posterior holds coarsely rounded times as counts.
        let as_counts = |part: Failures| {
            Rounding::of(&part)
                .is_some_and(|own| own.readings(&part).any(|counts| repeats(earlier, &counts)))
        };
        if repeats(earlier, log.failures())
            || log.failures().through(earlier.end()).is_ok_and(as_counts)
        {
            refuse!(
                format!("this log begins with the failures that {name} already holds, "),
                "so they would count twice; give only the new ones, or the whole log without ",
                option("prior_from")
            );
        }
        // Without dates, a log that starts at 0 is a second system's.
        let is_dated = self.dates.is_some() && log.clock().is_some();
        let is_late = log
            .failures()
            .systems()
            .iter()
            .any(|system| system.start() > 0.0);
        if !another_system
            && (is_dated || is_late)
            && let Some(end) = overlap(earlier, log.failures())
        {
            let remedy = match dates(log).zip(log.date_of(end)) {
                Some(([start, _], end)) => give("unobserved").value(format!("{start},{end}")),
                None => give("start").value(end),
            };
            refuse!(
                format!("this log is watched during a time that {name} already covers; "),
                "to continue that test, give only the new failures and ",
                remedy,
                or_second_system
            );
        }
        Ok(())
    }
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
