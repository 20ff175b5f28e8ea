//! A log's MTBF against its growth plan.

use nhpp_planning::{Plan, Progress, Tracking};
use serde::Serialize;

use super::study::Study;
use super::summary::Reply;
use super::{Findings, Tone};
use crate::chart::{Axis, Chart, Role, Shape, evenly};
use crate::part::Part;
use crate::plan::Saved;
use crate::{Document, observed, prose};

/// The furthest that the forecast is compared with the plan, in lengths of the log past its end.
const MAX_EXTRAPOLATION: f64 = 3.0;

/// A programme is called on track only if the planned MTBF has at least this probability.
const LOW_PROBABILITY: f64 = 0.25;

/// Where a programme stands against its plan.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Tracked {
    /// The verdict.
    pub status: Status,
    /// The time on test so far, of all systems together.
    pub time_on_test: f64,
    /// The MTBF that the plan has by now.
    pub planned_mtbf: f64,
    /// The probability that the MTBF is that or more.
    pub probability: f64,
    /// The probability that it will be as planned when the test ends, if the log shows growth and that
    /// time is in sight.
    pub probability_at_end: Option<f64>,
    /// Whether the rest of the plan needs growth that the log does not show, or that is too slow.
    #[serde(skip)]
    lacks_growth: bool,
    /// The evidence, in sentences.
    #[serde(skip)]
    grounds: String,
}

/// The planned MTBF against the interval for the present one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The plan is below the interval.
    Ahead,
    /// It is inside it.
    OnTrack,
    /// It is above it.
    Behind,
}

impl Tracked {
    /// The verdict, and its section.
    pub(super) fn new(study: &Study, plan: &Saved, curve: &dyn Plan) -> Part<(Self, Document)> {
        let tracking = Tracking::new(curve, study.data, study.forecast()?)?;
        let (now, last) = (study.all.end, tracking.time_at(plan.test_time)?);
        let is_in_sight =
            study.is_growing() && last > now && study.all.lengths_ahead(last) <= MAX_EXTRAPOLATION;
        let probability_at_end = is_in_sight
            .then(|| tracking.probability(last))
            .transpose()?;
        let is_too_slow = probability_at_end.is_some_and(|chance| chance < LOW_PROBABILITY);
        let mut tracked = Self {
            grounds: String::new(),
            status: match tracking.progress(study.settings.level)? {
                Progress::Ahead => Status::Ahead,
                Progress::Behind => Status::Behind,
                _ => Status::OnTrack,
            },
            time_on_test: tracking.time_on_test(),
            planned_mtbf: tracking.planned_mtbf(now)?,
            probability: tracking.probability(now)?,
            probability_at_end,
            lacks_growth: last > now && (!study.is_growing() || is_too_slow),
        };

        let mut grounds = format!(
            "The plan has the MTBF at {} by now, and the chance that it is that or better is {}.",
            study.clock.length(tracked.planned_mtbf),
            prose::percent(tracked.probability)
        );
        if let Some(probability) = tracked.probability_at_end {
            grounds += &format!(
                " If testing and fixing go on as they have, the chance of reaching the planned {} when the test ends, at {}, is {}.",
                study.clock.length(tracking.planned_mtbf(last)?),
                study.clock.moment(last),
                prose::percent(probability)
            );
        } else if tracked.lacks_growth {
            grounds += " The rest of the plan needs growth, and the log shows none to project.";
        }
        let (_, sentence, _) = tracked.verdict();
        let mut page = Document::default();
        page.say(format!("{sentence} {grounds}"));
        page.chart(chart(study, plan, &tracking, last)?)
            .note(note(study, plan));
        tracked.grounds = grounds;
        Ok((tracked, page))
    }

    pub(super) fn reply(&self) -> Reply {
        (self.verdict().0.into(), None, self.grounds.clone())
    }

    /// The card's value, the headline's sentence, and the best tone that the headline can then have.
    fn verdict(&self) -> (&'static str, &'static str, Tone) {
        match self.status {
            Status::Behind => (
                "Behind plan",
                "The programme is behind its plan.",
                Tone::Bad,
            ),
            Status::OnTrack if self.probability < LOW_PROBABILITY => (
                "Perhaps behind",
                "The programme is below its plan, but by no more than chance allows.",
                Tone::Pending,
            ),
            _ if self.lacks_growth => (
                "Only so far",
                "The MTBF has kept up with the plan so far, but the plan needs more growth than the log shows.",
                Tone::Pending,
            ),
            Status::OnTrack => ("On track", "The programme is on track.", Tone::Good),
            Status::Ahead => (
                "Ahead of plan",
                "The programme is ahead of its plan.",
                Tone::Good,
            ),
        }
    }

    pub(super) fn amend_headline(&self, findings: &mut Findings) {
        let (_, sentence, tone) = self.verdict();
        findings.headline = format!("{} {sentence}", findings.headline);
        if tone == Tone::Bad || findings.tone == Tone::Good {
            findings.tone = tone;
        }
    }
}

/// `last` is when the plan's test ends, on the log's clock.
fn chart(study: &Study, plan: &Saved, tracking: &Tracking, last: f64) -> Part<Chart> {
    let (all, forecast) = (study.all, study.forecast()?);
    // A young log must not shrink to a sliver beside a long plan.
    let until = last.min(all.end + 9.0 * all.length());
    let planned =
        evenly(all.start, until, 400).map(|time| Ok((time, tracking.planned_mtbf(time)?)));
    let planned = planned.collect::<Part<Vec<_>>>()?;
    let mtbfs = |from: f64, to: f64| {
        let times = evenly(from, to, 24).filter(|&time| time > all.start);
        times
            .map(|time| Ok((time, study.estimate(&forecast.mtbf_at(time)?)?)))
            .collect::<Part<Vec<_>>>()
    };
    let past = mtbfs(all.start, all.end)?;
    let ahead = match until > all.end {
        true => mtbfs(
            all.end,
            until.min(all.end + MAX_EXTRAPOLATION * all.length()),
        )?,
        false => Vec::new(),
    };

    // The plan and the estimate set the scale, which a wide interval or a quiet stretch must not.
    let levels = planned
        .iter()
        .map(|point| point.1)
        .chain(past.iter().map(|point| point.1.median));
    let top = 1.6
        * levels
            .filter(|level| level.is_finite())
            .fold(plan.goal_mtbf, f64::max);
    let y = Axis {
        min: Some(0.0),
        max: Some(top),
        ..Axis::linear(format!("MTBF, in {}", study.clock.units()))
    };
    let mut chart = Chart::new(
        "The MTBF over time, against its plan",
        study.clock.axis(all.start, until),
        y,
    );

    let band = past
        .iter()
        .chain(&ahead)
        .map(|(time, mtbf)| (*time, mtbf.lower.min(top), mtbf.upper.min(top)));
    chart.add(
        Role::Forecast,
        study.interval(),
        Shape::Band(band.collect()),
    );
    let stretches = observed::rates(study.data);
    let bars = (stretches.iter().filter(|stretch| stretch.failures > 0.0)).flat_map(|stretch| {
        [stretch.start, stretch.end, f64::NAN].map(|time| (time, stretch.rate().recip()))
    });
    chart.add(Role::Observed, "observed", Shape::Line(bars.collect()));
    for (role, label, points) in [
        (Role::Estimated, "estimate", &past),
        (Role::Forecast, "forecast", &ahead),
    ] {
        if !points.is_empty() {
            chart.add(
                role,
                label,
                Shape::Line(
                    points
                        .iter()
                        .map(|(time, mtbf)| (*time, mtbf.median))
                        .collect(),
                ),
            );
        }
    }
    chart.add(Role::Target, "plan", Shape::Line(planned));
    chart.add(Role::Reference, "goal", Shape::Horizontal(plan.goal_mtbf));
    chart.add(Role::Reference, "", Shape::Vertical(all.end));
    Ok(chart)
}

fn note(study: &Study, plan: &Saved) -> String {
    let mut note = format!(
        "Higher is better, and the interval may run off the top of the chart. The plan is {} over {} on test, with a goal of {}. The programme is behind \
         if the plan is above the {} at the end of the log, which is the dashed upright line.",
        plan.name(),
        study.clock.length(plan.test_time),
        study.clock.length(plan.goal_mtbf),
        study.interval(),
    );
    if study.is_fleet() {
        note += " The systems are taken to run side by side, and the plan is read at their total time on test.";
    }
    note
}
