//! The parts of a report that are about a programme: its plan, its delayed fixes, and overhauls.

use nhpp_io::{Log, Options};
use serde::Serialize;

use super::study::Study;
use super::summary::Reply;
use super::tracking::Tracked;
use super::{Card, Findings, Question};
use crate::confidence::Estimate;
use crate::options::options;
use crate::overhaul::{self, Policy, WearOut};
use crate::part::Why;
use crate::plan::Saved;
use crate::project::{self, Projected};
use crate::refusal::Result;
use crate::{Progress, Refusal, prose, values};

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
            let tracked = Tracked::new(study, plan, &*plan.curve()?);
            let (tracked, section) = findings.requested(
                ("tracking", "The MTBF against its plan"),
                tracked.map_err(|why| Refusal::new(why.0)),
                |(_, own), page| page.clone_from(own),
            )?;
            let tracked = tracked.map(|(tracked, _)| tracked);
            if let Some(tracked) = &tracked {
                tracked.amend_headline(findings);
            }
            let reply = tracked.as_ref().map(Tracked::reply);
            parts.push(("Is the programme on track?", reply, section));
            findings.programme.tracking = tracked;
        }
        if self.programme.project {
            self.columns.validate()?;
            let question = project::Question {
                level,
                columns: self.columns.clone(),
                ..Default::default()
            };
            let (projected, section) = findings.requested(
                ("projection", "After the delayed fixes"),
                question.answer(log, progress),
                |projected, page| projected.write_projection(page, prose::number),
            )?;
            let reply = projected.as_ref().map(|own| projection(study, own));
            parts.push(("What will the delayed fixes do?", reply, section));
            findings.programme.projection = projected;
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
            let (policy, section) = findings.requested(
                ("overhaul", "The cost of overhauls"),
                question.answer(log, progress),
                |policy, page| policy.write_policy(page, prose::number),
            )?;
            let reply = policy.as_ref().map(|policy| overhauls(study, policy));
            parts.push(("When should it be overhauled?", reply, section));
            findings.programme.overhaul = policy;
        }
        for (place, (question, reply, section)) in parts.into_iter().enumerate() {
            let why = || Why(format!("the section {:?} says why", section.heading));
            let card = Card::new(study, question.into(), reply.ok_or_else(why));
            findings
                .findings
                .insert(findings.cards.len(), card.in_a_line());
            findings.cards.push(card);
            findings.sections.insert(place, section);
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

fn projection(study: &Study, projected: &Projected) -> Reply {
    let headline = || projected.headline(prose::number);
    match projected.delayed_fixes() {
        0 => return ("Nothing".into(), None, headline()),
        _ if projected.is_worse() => return ("No gain is shown".into(), None, headline()),
        _ => {}
    }
    let (mtbf, range) = on_a_card(study, projected.projected_mtbf, "infinity");
    let note = format!(
        "The projected MTBF after fixing {}. The projection has its own estimate to start from, the demonstrated MTBF of {}. The growth potential is {}.{}",
        prose::counted(projected.delayed_fixes() as f64, "mode"),
        on_a_card(study, projected.demonstrated_mtbf, "infinity").0,
        on_a_card(study, projected.potential_mtbf, "unlimited").0,
        projected.few_modes_caution()
    );
    (mtbf, range, note)
}

fn overhauls(study: &Study, policy: &Policy) -> Reply {
    let value = match policy.wear_out {
        WearOut::Yes if !policy.is_extrapolated() => {
            let (age, range) = on_a_card(study, policy.age, "never");
            let note = "At this age, repairs and overhauls together cost least.";
            return (age, range, note.into());
        }
        WearOut::Yes => "Later than the log reaches",
        WearOut::Unclear => "Unclear",
        WearOut::No => return ("Never".into(), None, "The system does not wear out.".into()),
    };
    (value.into(), None, policy.headline(prose::number))
}
