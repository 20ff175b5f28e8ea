//! The sections below the answer.

mod basis;
mod forecast;
mod models;
mod trend;

use super::study::Study;
use crate::part::Part;
use crate::text::text;
use crate::{Document, Refusal, Text};

/// One piece of a report's evidence.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Section {
    /// Its heading.
    pub heading: &'static str,
    /// Whether it is small enough to stand beside its neighbour.
    pub is_small: bool,
    /// What it holds, or a sentence on why it cannot be computed.
    pub content: Result<Document, String>,
    /// The reason again, if it may mention options.
    refusal: Option<Text>,
}

impl Section {
    pub(super) fn new(heading: &'static str, content: Part<Document>) -> Self {
        Self {
            heading,
            is_small: false,
            content: content
                .map(Document::without_json)
                .map_err(|why| why.sentence()),
            refusal: None,
        }
    }

    pub(super) fn refused(heading: &'static str, refusal: &Refusal) -> Self {
        Self {
            refusal: Some(refusal.message.clone()),
            ..Self::new(heading, Err(refusal.into()))
        }
    }

    /// What to show in place of content that cannot be computed. A front end can spell the options in it.
    pub fn notice(&self) -> Option<Text> {
        let why = self.content.as_ref().err()?;
        Some(match &self.refusal {
            Some(refusal) => text!["Not available, as ", refusal.clone(), "."],
            None => format!("Not available. {why}").into(),
        })
    }

    fn small(self) -> Self {
        Self {
            is_small: true,
            ..self
        }
    }
}

pub(super) fn sections(study: &Study) -> Vec<Section> {
    let mut sections = vec![
        Section::new("Failures so far, and to come", forecast::cumulative(study)),
        Section::new("The failure rate", forecast::intensity(study)),
        Section::new("The trend over time", trend::running(study)).small(),
        Section::new("Duane plot", trend::duane(study)).small(),
        Section::new(
            "How earlier forecasts would have done",
            basis::backtest(study),
        ),
        Section::new("Which models fit best", models::ranking(study)),
        Section::new("Does the best model fit?", models::checks(study)),
    ];
    sections.push(Section::new("Assumptions", Ok(basis::assumptions(study))));
    if !study.settings.reading.is_empty() {
        let reading = Document::list(study.settings.reading.iter().cloned());
        sections.push(Section::new("How the file was read", Ok(reading)));
    }
    sections
}
