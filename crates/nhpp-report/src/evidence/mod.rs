//! The sections below the answer.

mod basis;
mod forecast;
mod models;
mod trend;

use crate::error::Part;
use crate::page::{Block, Section};
use crate::study::Study;

pub(crate) fn sections(study: &Study) -> Vec<Section> {
    let section = |heading, half, blocks: Part<Vec<Block>>| Section {
        heading,
        half,
        blocks: blocks.unwrap_or_else(|why| vec![Block::Missing(why.sentence())]),
    };
    let mut sections = vec![
        section(
            "Failures so far, and to come",
            false,
            forecast::cumulative(study),
        ),
        section("The failure rate", false, forecast::intensity(study)),
        section("The trend over time", true, trend::running(study)),
        section("Duane plot", true, trend::duane(study)),
        section(
            "How earlier forecasts would have done",
            false,
            basis::backtest(study),
        ),
        section("Which models fit best", false, models::ranking(study)),
        section("Does the best model fit?", false, models::checks(study)),
        section("Assumptions", false, Ok(basis::assumptions(study))),
    ];
    let reading = study
        .options
        .reading
        .lines()
        .filter(|line| !line.trim().is_empty());
    let reading: Vec<String> = reading.map(Into::into).collect();
    if !reading.is_empty() {
        sections.push(section(
            "How the file was read",
            false,
            Ok(vec![Block::List(reading)]),
        ));
    }
    sections
}

/// `parts` + 1 evenly spaced values from `from` to `to`.
fn evenly(from: f64, to: f64, parts: u32) -> impl Iterator<Item = f64> + Clone {
    let inner =
        (0..parts).map(move |index| from + (to - from) * (f64::from(index) / f64::from(parts)));
    inner.chain([to])
}

/// "0.031", or "< 0.001".
fn p_value(p: f64) -> String {
    if p < 0.001 {
        "<\u{a0}0.001".into()
    } else {
        format!("{p:.3}")
    }
}
