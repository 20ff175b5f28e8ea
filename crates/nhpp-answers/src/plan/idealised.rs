//! The idealised growth curve: what MTBF, how long a test, or how fast a growth?

use nhpp_planning::{Error, Idealised, Plan};
use serde::Serialize;

use super::curve::{Curve, Milestone, Saved};
use crate::number::short;
use crate::options::{Field, options};
use crate::refusal::{Result, give, refuse};
use crate::text::option;
use crate::{Answer, Document, values};

/// Programmes seldom keep up a growth rate above this.
const AMBITIOUS: f64 = 0.5;

options! {
    /// Asks for an idealised curve. It needs the first phase, and two or all of `growth_rate`, `test_time`
    /// and `goal_mtbf`.
    pub struct Question {
        /// The MTBF through the first phase.
        initial_mtbf: Option<f64> => positive("M").required(),
        /// The length of the first phase, in which nothing is fixed.
        initial_time: Option<f64> => positive("T").required(),
        /// The slope of the MTBF on a Duane plot, such as 0.3; it is 1 less the power law's beta.
        growth_rate: Option<f64> => shown("A"),
        /// The whole time on test, with the first phase.
        test_time: Option<f64> => positive("T"),
        /// The MTBF to be reached.
        goal_mtbf: Option<f64> => positive("M"),
        /// Also give the plan's values after this much testing.
        at: Option<f64> => shown("T"),
    }
}

/// An idealised curve, and how it stands to its goal.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Planned {
    /// The growth rate: the one given, or else `rate_to_goal`.
    pub growth_rate: f64,
    /// The test time: the one given, or else `time_to_goal`.
    pub test_time: Option<f64>,
    /// The goal, if there is one.
    pub goal_mtbf: Option<f64>,
    /// The MTBF at the end of the test.
    pub final_mtbf: Option<f64>,
    /// The expected failures by then.
    pub failures: Option<f64>,
    /// Whether any length of test reaches the goal.
    pub reachable: Option<bool>,
    /// The growth potential, if the goal is out of reach.
    pub potential_mtbf: Option<f64>,
    /// When the growth rate reaches the goal.
    pub time_to_goal: Option<f64>,
    /// The growth rate that reaches the goal at the test time that was given.
    pub rate_to_goal: Option<f64>,
    /// The MTBF at the time asked.
    pub mtbf_at: Option<f64>,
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
        let initial_mtbf = values::needed("a plan", "initial_mtbf", self.initial_mtbf)?;
        let initial_time = values::needed("a plan", "initial_time", self.initial_time)?;
        self.check()?;
        Idealised::new(initial_mtbf, initial_time, 0.0)?;
        self.validate(initial_mtbf, initial_time)?;

        let rate_to = |(goal, time)| Idealised::rate_needed(initial_mtbf, initial_time, goal, time);
        let rate_to_goal = self
            .goal_mtbf
            .zip(self.test_time)
            .map(rate_to)
            .transpose()?;
        let growth_rate = self.growth_rate.or(rate_to_goal).unwrap_or_default();
        let curve = Idealised::new(initial_mtbf, initial_time, growth_rate)?;
        let (time_to_goal, potential_mtbf) = match self.goal_mtbf.map(|goal| curve.time_to(goal)) {
            Some(Err(Error::Unreachable { potential, .. })) => (None, Some(potential)),
            time => (time.transpose()?, None),
        };

        let test_time = self.test_time.or(time_to_goal);
        // A goal that the first phase's fixes meet is met just after that phase, and not in it.
        let final_mtbf = test_time
            .map(|time| curve.mtbf_at(time.max(initial_time.next_up().next_up())))
            .transpose()?;
        let milestone = |time| -> Result<_> {
            Ok(Milestone {
                time,
                mtbf: curve.mtbf_at(time)?,
                failures: curve.failures_by(time)?,
                modes: None,
            })
        };
        let times =
            test_time.map(|end| Milestone::times(end, self.at.into_iter().chain([initial_time])));
        let saved = Curve::Idealised {
            initial_time,
            growth_rate,
        };
        Ok(Planned {
            growth_rate,
            test_time,
            goal_mtbf: self.goal_mtbf,
            final_mtbf,
            failures: test_time.map(|time| curve.failures_by(time)).transpose()?,
            reachable: self.goal_mtbf.map(|_| time_to_goal.is_some()),
            potential_mtbf,
            time_to_goal,
            rate_to_goal,
            mtbf_at: self.at.map(|time| curve.mtbf_at(time)).transpose()?,
            milestones: times
                .into_iter()
                .flatten()
                .map(milestone)
                .collect::<Result<_>>()?,
            plan: (test_time.zip(self.goal_mtbf.or(final_mtbf)))
                .map(|(time, goal)| Saved::new(saved, initial_mtbf, time, goal)),
        })
    }

    fn validate(&self, initial_mtbf: f64, initial_time: f64) -> Result<()> {
        if [self.growth_rate, self.test_time, self.goal_mtbf]
            .iter()
            .flatten()
            .count()
            < 2
        {
            refuse!(
                "the curve needs two of ",
                give("growth_rate"),
                ", ",
                give("test_time"),
                " and ",
                give("goal_mtbf"),
                ", and works out the third"
            );
        }
        for (key, value, floor_key, floor) in [
            ("test_time", self.test_time, "initial_time", initial_time),
            ("goal_mtbf", self.goal_mtbf, "initial_mtbf", initial_mtbf),
        ] {
            if let Some(value) = value.filter(|&value| value <= floor) {
                refuse!(
                    option(key),
                    format!(" is {value}; it must be above the "),
                    option(floor_key),
                    format!(" of {floor}, or there is no growth to plan")
                );
            }
        }
        Ok(())
    }
}

impl Answer for Planned {
    fn write(&self, page: &mut Document) {
        let rate = short(self.growth_rate);
        let goal = self.goal_mtbf.map(short).unwrap_or_default();
        if let Some(potential) = self.potential_mtbf {
            page.say(format!(
                "An MTBF of {goal} is out of reach: without growth, the potential is {}.",
                short(potential)
            ));
        }
        if let (Some(time), Some(mtbf), Some(failures)) =
            (self.test_time, self.final_mtbf, self.failures)
        {
            page.say(format!(
                "At a growth rate of {rate}, the MTBF reaches {} after {} on test, with about {failures:.0} failures.",
                short(mtbf),
                short(time),
            ));
            if self
                .milestones
                .last()
                .is_some_and(|last| last.mtbf * (1.0 + 1e-9) < mtbf)
            {
                page.item(format!(
                    "The first phase's fixes alone take it past the goal of {goal}."
                ));
            }
            match self
                .time_to_goal
                .map(|needed| (needed, needed / time - 1.0))
            {
                Some((needed, ..-1e-9)) => drop(page.item(format!(
                    "It passes the goal of {goal} at {}.",
                    short(needed)
                ))),
                Some((needed, 1e-9..)) => drop(page.item(format!(
                    "That is short of the goal of {goal}, which takes {} on test.",
                    short(needed)
                ))),
                _ => {}
            }
            if let Some(needed) = self
                .rate_to_goal
                .filter(|&needed| needed != self.growth_rate)
            {
                page.item(format!(
                    "A growth rate of {} reaches the goal just as the test ends.",
                    short(needed)
                ));
            }
        }
        Milestone::write_all(&self.milestones, page);
        if self.growth_rate > AMBITIOUS {
            page.gap().say(format!(
                "Warning: few programmes keep up a growth rate above {AMBITIOUS}."
            ));
        }
        page.gap().say(
            "The MTBF jumps as the first phase's fixes go in. This curve has no ceiling, so check the goal \
             against the growth potential, which the PM2 plan gives.",
        );
    }
}
