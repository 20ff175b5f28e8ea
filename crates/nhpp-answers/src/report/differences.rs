//! The parts of a report on what made the difference: effort, covariates, systems, groups and a change.

use nhpp_io::Log;
use nhpp_models::Model;
use serde::Serialize;

use super::evidence::Section;
use super::study::Study;
use super::{Findings, effort};
use crate::confidence::{Intervals, Method};
use crate::effects::{self, Asked, Effects, Terms};
use crate::options::options;
use crate::part::Why;
use crate::prose::model_title;
use crate::refusal::Result;
use crate::{Document, Moment, Progress, change, compare};

/// The most groups in the report's table.
const MOST_GROUPS: usize = 20;

options! {
    /// What a report is asked about groups and changes. A clock of effort and a fleet get their sections unasked.
    pub struct Differences under("Groups and changes") {
        /// Compare the groups that this column names, as `nhpp compare` does.
        by: Option<String> => column(),
        /// The column of each failure's cost or downtime, for the mean cumulative cost.
        cost_column: Option<String> => column(),
        /// Test for a change at this time or date.
        change_at: Option<Moment>,
        /// Search for the likeliest time of a change.
        find_change: bool => excludes(&["change_at"]),
    }
}

/// What a report found about differences. Each part is there only if it has a section.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct DifferenceFindings {
    /// The effects of the covariates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub covariates: Option<Explained>,
    /// How a fleet's systems differ, whatever the reason.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub systems: Option<Explained>,
    /// The groups.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub comparison: Option<compare::Comparison>,
    /// The change.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change: Option<change::Change>,
}

/// Effects, with the curve that they act on.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Explained {
    /// The curve.
    pub model: Model,
    /// The effects.
    #[serde(flatten)]
    pub effects: Effects,
}

impl Differences {
    /// Adds the columns that it needs to the options with which the log will be read.
    pub(super) fn carry(&self, options: nhpp_io::Options) -> nhpp_io::Options {
        self.groups().reading(options)
    }

    fn groups(&self) -> compare::Question {
        compare::Question {
            by: self.by.clone(),
            cost_column: self.cost_column.clone(),
            ..Default::default()
        }
    }

    /// Adds their sections. One that cannot be computed says why.
    pub(super) fn add_to(
        &self,
        terms: &Terms,
        findings: &mut Findings,
        study: &Study,
        log: &Log,
        progress: Progress,
    ) -> Result<()> {
        terms.validate()?;
        let (level, mut sections) = (study.settings.level, Vec::new());
        sections.extend(effort::add_to(findings, study, log));
        if terms.has_covariates() {
            let explained = explain(terms, &effects::poisson_models(), study, log, progress);
            let (explained, section) = findings.requested(
                ("covariates", "What the covariates do"),
                explained.map(Explained::without_systems),
                |explained, page| explained.write(study, page),
            )?;
            sections.push(section);
            findings.differences.covariates = explained;
        }
        if study.is_fleet() && study.data.count() > 0 {
            let explained = match systems(study, log, progress) {
                Err(refusal) if refusal.is_interruption() => return Err(refusal),
                explained => explained.map_err(Why::from),
            };
            let page = explained.as_ref().map_err(Why::clone).map(|explained| {
                let mut page = Document::default();
                explained.write(study, &mut page);
                page
            });
            sections.push(Section::new("Do the systems differ?", page));
            let frailty = explained
                .iter()
                .find_map(|own| own.effects.frailty.as_ref());
            if frailty.is_some_and(|frailty| frailty.test.significant) {
                findings.caution("The systems differ more than chance would explain, so a figure for one system is an average. The worst are listed under \"Do the systems differ?\".".into());
            }
            findings.differences.systems = explained.ok();
        }
        if self.by.is_some() || self.cost_column.is_some() {
            let question = compare::Question {
                level,
                ..self.groups()
            };
            let heading = match self.by {
                Some(_) => "The groups side by side",
                None => "What failures have cost",
            };
            let (comparison, section) = findings.requested(
                ("comparison", heading),
                question.answer(log, progress),
                |comparison, page| comparison.findings(page, MOST_GROUPS),
            )?;
            sections.push(section);
            findings.differences.comparison = comparison;
        }
        if self.find_change || self.change_at.is_some() {
            let at = self.change_at.clone();
            // A time that cannot be read is a slip in the question, and no limit of the log.
            if let Some(at) = &at {
                at.number("change_at", Some(log))?;
            }
            let (finding, section) = findings.requested(
                ("change", "Was there a change?"),
                change::Question { at, level }.answer(log, progress),
                change::Finding::findings,
            )?;
            sections.push(section);
            findings.differences.change = finding.map(|finding| finding.change);
        }
        // They follow the two figures of the forecast, and come before the checks of it.
        let at = findings
            .sections
            .iter()
            .position(|section| section.is_small)
            .unwrap_or_default();
        findings.sections.splice(at..at, sections);
        Ok(())
    }
}

/// Frailty alone, on the curve that fits the fleet best or, if that then has no estimate, on a simpler one.
fn systems(study: &Study, log: &Log, progress: Progress) -> Result<Explained> {
    let terms = Terms {
        frailty: true,
        ..Terms::default()
    };
    let best = study.best_fit().ok().map(|fit| fit.model().clone());
    let simpler = [
        nhpp_models::PowerLaw.into(),
        nhpp_models::Homogeneous.into(),
    ];
    let models: Vec<Model> = best.into_iter().chain(simpler).collect();
    explain(&terms, &models, study, log, progress)
}

/// The effects under the best of `models`.
fn explain(
    terms: &Terms,
    models: &[Model],
    study: &Study,
    log: &Log,
    progress: Progress,
) -> Result<Explained> {
    let asked = Asked {
        terms,
        data: study.data,
        intervals: Intervals {
            method: Method::Profile,
            level: study.settings.level,
            sides: 2,
        },
        next: Some(study.until - study.all.end),
    };
    let (model, fit) =
        effects::ranking(models, study.data, &terms.options(log)?, progress)?.swap_remove(0);
    let effects = Effects::new(&fit?, asked)?;
    Ok(Explained { model, effects })
}

impl Explained {
    /// The worst systems are listed once, in the section on systems.
    fn without_systems(mut self) -> Self {
        if let Some(forecast) = &mut self.effects.forecast {
            forecast.systems.clear();
        }
        self
    }

    fn write(&self, study: &Study, page: &mut Document) {
        self.effects.lead(page, &study.clock);
        self.effects.tables(page, &study.clock);
        page.note(format!(
            "This section takes one curve ({}) to be right. For the failures to come in all, go by the forecast at the top.",
            model_title(&self.model)
        ));
    }
}
