//! The PM2 planning curve: is the goal within the growth potential, and by what path?

use nhpp_planning::{Error, Plan, Pm2, Strategy};
use serde::Serialize;

use super::curve::{Curve, Milestone, Saved};
use crate::number::short;
use crate::options::{Field, options};
use crate::refusal::Result;
use crate::text::{option, text};
use crate::{Answer, Document, values};

options! {
    /// Asks for a PM2 curve. It needs every value but `at`.
    pub struct Question {
        /// The MTBF at the start.
        initial_mtbf: Option<f64> => positive("M").required(),
        /// The MTBF to be reached.
        goal_mtbf: Option<f64> => positive("M").required(),
        /// The time on test in which to reach it.
        test_time: Option<f64> => positive("T").required(),
        /// The share of the initial failure rate whose modes will be fixed once seen, such as 0.95.
        strategy: Option<f64> => shown("SHARE").required(),
        /// The share of a mode's failure rate that its fix removes on average, such as 0.7.
        effectiveness: Option<f64> => shown("SHARE").required(),
        /// Also give the plan's values after this much testing.
        at: Option<f64> => shown("T"),
    }
}

/// A PM2 curve, or the finding that there is none. Without one, the curve's values are `None`.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Planned {
    /// Whether the goal is below the growth potential.
    pub reachable: bool,
    /// The goal.
    pub goal_mtbf: f64,
    /// The growth potential, unless no failure rate would be left.
    pub potential_mtbf: Option<f64>,
    /// The pace at which modes must come to light.
    pub beta: Option<f64>,
    /// The expected failures in the whole test.
    pub failures: Option<f64>,
    /// The expected fixable modes seen in it.
    pub modes: Option<f64>,
    /// The MTBF at the time asked.
    pub mtbf_at: Option<f64>,
    /// The expected fixable modes seen by then.
    pub modes_at: Option<f64>,
    /// The curve at several times.
    pub milestones: Vec<Milestone>,
    /// The plan, for a report to track.
    pub plan: Option<Saved>,
}

impl Question {
    /// Works out the curve. A goal that is out of reach is an answer.
    ///
    /// # Errors
    ///
    /// If a value is missing or out of range.
    pub fn answer(&self) -> Result<Planned> {
        self.check()?;
        let needed = |key, value| values::needed("a plan", key, value);
        let initial_mtbf = needed("initial_mtbf", self.initial_mtbf)?;
        let goal_mtbf = needed("goal_mtbf", self.goal_mtbf)?;
        let test_time = needed("test_time", self.test_time)?;
        let share = needed("strategy", self.strategy)?;
        let effectiveness = needed("effectiveness", self.effectiveness)?;

        let strategy = Strategy::new(initial_mtbf, share, effectiveness)?;
        let curve = match Pm2::new(strategy, goal_mtbf, test_time) {
            Err(Error::Unreachable { .. }) => None,
            curve => Some(curve?),
        };
        let milestone = |(curve, time): (Pm2, f64)| -> Result<_> {
            let (mtbf, failures) = (curve.mtbf_at(time)?, curve.failures_by(time)?);
            Ok(Milestone {
                time,
                mtbf,
                failures,
                modes: Some(curve.modes_by(time)?),
            })
        };
        let asked = curve.zip(self.at).map(milestone).transpose()?;
        let last = curve.zip(Some(test_time)).map(milestone).transpose()?;
        let times = Milestone::times(test_time, self.at).into_iter();
        let saved = Curve::Pm2 {
            strategy: share,
            effectiveness,
        };
        Ok(Planned {
            reachable: curve.is_some(),
            goal_mtbf,
            potential_mtbf: strategy.potential_mtbf(),
            beta: curve.map(|curve| curve.beta()),
            failures: last.map(|last| last.failures),
            modes: last.and_then(|last| last.modes),
            mtbf_at: asked.map(|asked| asked.mtbf),
            modes_at: asked.and_then(|asked| asked.modes),
            milestones: times
                .filter_map(|time| curve.zip(Some(time)))
                .map(milestone)
                .collect::<Result<_>>()?,
            plan: curve.map(|_| Saved::new(saved, initial_mtbf, test_time, goal_mtbf)),
        })
    }
}

impl Answer for Planned {
    fn write(&self, page: &mut Document) {
        let goal = short(self.goal_mtbf);
        let potential = self.potential_mtbf.map_or("unlimited".into(), short);
        let (Some(plan), Some(beta), Some(failures), Some(modes)) =
            (&self.plan, self.beta, self.failures, self.modes)
        else {
            page.say(format!(
                "An MTBF of {goal} is out of reach: the growth potential is {potential}."
            ));
            page.say(text![
                "That is the MTBF once every fixable mode is found and fixed, so no length of test gets there. ",
                "Lower the goal, or raise the ", option("initial_mtbf"), ", the ", option("strategy"), " or the ",
                option("effectiveness"), ".",
            ]);
            return;
        };
        page.say(format!(
            "An MTBF of {goal} is within reach, as the growth potential is {potential}. To get there after {} \
             on test, expect about {failures:.0} failures, and {modes:.0} modes to fix.",
            short(plan.test_time),
        ));
        Milestone::write_all(&self.milestones, page);
        page.gap().say(format!(
            "The plan needs the modes behind half of the fixable failure rate to have shown by {} (β is {}), \
             and each to be fixed as it shows.",
            short(beta.recip()),
            short(beta),
        ));
    }
}
