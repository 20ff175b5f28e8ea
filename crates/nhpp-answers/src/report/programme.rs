//! The parts of a report that are about a programme: its plan, its delayed fixes, and overhauls.

use nhpp_io::{Log, Options};
use serde::Serialize;

use super::study::Study;
use super::tracking::{Told, Tracked};
use super::{Card, Findings, Question, Section};
use crate::confidence::Estimate;
use crate::options::options;
use crate::overhaul::{self, Policy};
use crate::part::{Part, Why};
use crate::plan::Saved;
use crate::project::{self, Projected};
use crate::refusal::Result;
use crate::{Document, Progress, prose, values};

options! {
    /// What a report is asked about a programme. Each part that is asked for adds a card and a section.
    pub struct Programme under("A programme") {
        /// Track the log against this growth plan, from `nhpp plan idealised` or `nhpp plan pm2` with
        /// `save_plan`.
        plan: Option<Saved>,
        /// Add the MTBF after delayed fixes, as `nhpp project` gives it by Crow's model.
        project: bool,
        /// Add the cheapest age for an overhaul, with this cost of one repair.
        repair_cost: Option<f64> => positive("COST"),
        /// The cost of one overhaul.
        overhaul_cost: Option<f64> => positive("COST"),
    }
}

/// What a report found about a programme. A part is `None` if it was not asked for, or has no answer.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct ProgrammeFindings {
    /// Where it stands against its plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tracking: Option<Tracked>,
    /// The MTBF after its delayed fixes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub projection: Option<Projected>,
    /// When to overhaul.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overhaul: Option<Policy>,
}

impl Question {
    /// Adds the columns that it needs to the options with which the log is to be read.
    pub fn reading(&self, options: Options) -> Options {
        let options = self.differences.carry(self.terms.carry(options));
        if self.programme.project {
            self.columns.carry(options)
        } else {
            options
        }
    }

    pub(super) fn add_programme(
        &self,
        findings: &mut Findings,
        study: &Study,
        log: &Log,
        progress: Progress,
    ) -> Result<()> {
        let (level, mut parts) = (study.settings.level, Vec::new());
        if let Some(plan) = &self.programme.plan {
            let curve = plan.curve()?;
            let tracked = Tracked::new(study, plan, &*curve);
            if let Ok((tracked, _)) = &tracked {
                tracked.amend_headline(findings);
                findings.programme.tracking = Some(tracked.clone());
            }
            parts.push((
                "Is the programme on track?",
                "The MTBF against its plan",
                tracked.map(|both| both.1),
            ));
        }
        if self.programme.project {
            let question = project::Question {
                level,
                columns: self.columns.clone(),
                ..Default::default()
            };
            let projected = question.answer(log, progress)?;
            parts.push((
                "What will the delayed fixes do?",
                "After the delayed fixes",
                Ok(projection(study, &projected)),
            ));
            findings.programme.projection = Some(projected);
        }
        if self
            .programme
            .repair_cost
            .or(self.programme.overhaul_cost)
            .is_some()
        {
            for (key, cost) in [
                ("repair_cost", self.programme.repair_cost),
                ("overhaul_cost", self.programme.overhaul_cost),
            ] {
                values::needed("an overhaul's age", key, cost)?;
            }
            let question = overhaul::Question {
                repair_cost: self.programme.repair_cost,
                overhaul_cost: self.programme.overhaul_cost,
                level,
            };
            let policy = question.answer(log, progress).map_err(Why::from);
            let told = policy
                .as_ref()
                .map(|policy| overhauls(study, policy))
                .map_err(Why::clone);
            parts.push((
                "When should it be overhauled?",
                "The cost of overhauls",
                told,
            ));
            findings.programme.overhaul = policy.ok();
        }
        for (place, (question, heading, told)) in parts.into_iter().enumerate() {
            let (reply, page): (Part<_>, Part<_>) = match told {
                Ok((reply, page)) => (Ok(reply), Ok(page)),
                Err(why) => (Err(why.clone()), Err(why)),
            };
            let card = Card::new(study, question.into(), reply);
            findings
                .findings
                .insert(findings.cards.len(), card.in_a_line());
            findings.cards.push(card);
            findings.sections.insert(place, Section::new(heading, page));
        }
        Ok(())
    }
}

/// An estimate and its interval as a card gives them, with `infinite` for what is missing.
fn on_a_card(study: &Study, estimate: Estimate, infinite: &str) -> (String, Option<String>) {
    let length =
        |value: Option<f64>| value.map_or(infinite.into(), |value| study.clock.length(value));
    let range = estimate
        .lower
        .map(|lower| format!("{} to {}", prose::number(lower), length(estimate.upper)));
    (length(estimate.estimate), range)
}

fn projection(study: &Study, projected: &Projected) -> Told {
    let (mtbf, range) = on_a_card(study, projected.projected_mtbf, "infinity");
    let note = format!(
        "The projected MTBF after fixing {}. The growth potential is {}.",
        prose::counted(projected.delayed_fixes() as f64, "mode"),
        on_a_card(study, projected.potential_mtbf, "unlimited").0
    );
    let mut page = Document::default();
    projected.write_projection(&mut page, prose::number);
    ((mtbf, range, note), page)
}

fn overhauls(study: &Study, policy: &Policy) -> Told {
    let (age, range) = on_a_card(study, policy.age, "never");
    let note = match policy.age.estimate {
        Some(_) => "At this age, repairs and overhauls together cost least.",
        None => "The log shows no wear-out.",
    };
    let mut page = Document::default();
    policy.write_policy(&mut page, prose::number);
    ((prose::capitalised(&age), range, note.into()), page)
}
