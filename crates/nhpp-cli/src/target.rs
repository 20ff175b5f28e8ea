//! A reliability target, in any of the three ways that people state one.

use nhpp_bayes::Target;
use serde::Serialize;

use crate::data::Data;
use crate::number::{long, percent};
use crate::refusal::{Result, refuse};
use crate::values;

/// The options, which are also the `target` of the JSON.
#[derive(Debug, Clone, Copy, clap::Args, Serialize)]
pub struct TargetArgs {
    /// The target: an intensity of at most this many failures per unit of time
    #[arg(long = "target", value_name = "INTENSITY", value_parser = values::positive, group = "one_target")]
    #[serde(skip_serializing_if = "Option::is_none")]
    intensity: Option<f64>,

    /// The target: an instantaneous MTBF of at least this
    #[arg(long = "target-mtbf", value_name = "M", value_parser = values::positive, group = "one_target")]
    #[serde(skip_serializing_if = "Option::is_none")]
    mtbf: Option<f64>,

    /// The target: at least this probability of no failure in a --mission
    #[arg(long = "target-reliability", value_name = "R", value_parser = values::level, group = "one_target", requires = "mission")]
    #[serde(skip_serializing_if = "Option::is_none")]
    reliability: Option<f64>,

    /// The length of a mission
    #[arg(long, value_name = "D", value_parser = values::positive)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mission: Option<f64>,
}

impl TargetArgs {
    pub fn is_given(&self) -> bool {
        self.intensity.or(self.mtbf).or(self.reliability).is_some()
    }

    pub fn target(&self) -> Result<Option<Target>> {
        Ok(match (self.reliability, self.mission) {
            (Some(reliability), Some(mission)) => Some(Target::Reliability {
                mission,
                reliability,
            }),
            (None, Some(mission)) => {
                refuse!("--mission {mission} is half of a target; add --target-reliability R")
            }
            (_, None) => self
                .intensity
                .map(Target::Intensity)
                .or(self.mtbf.map(Target::Mtbf)),
        })
    }

    pub fn in_words(&self, data: &Data) -> String {
        let length = |time| data.with_unit(long(time));
        match (
            self.intensity,
            self.mtbf,
            self.reliability.zip(self.mission),
        ) {
            (Some(most), ..) => format!(
                "an intensity of at most {} {}",
                long(most),
                data.rate_unit()
            ),
            (_, Some(least), _) => format!("an instantaneous MTBF of at least {}", length(least)),
            (.., Some((reliability, mission))) => {
                format!(
                    "a {} chance of no failure in a mission of {}",
                    percent(reliability),
                    length(mission)
                )
            }
            _ => "none".to_owned(),
        }
    }
}
