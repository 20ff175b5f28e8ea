//! What a report adds for a log whose clock is effort: the way back to the calendar.

use nhpp_io::Log;

use super::study::Study;
use super::{Findings, Section};
use crate::chart::{Axis, Chart, Role, Shape};
use crate::part::{Part, Why};
use crate::prose::{self, capitalised};
use crate::{Document, Effort};

/// Adds the dates and the cautions, and gives the section. `None` if the clock is not effort.
pub(super) fn add_to(findings: &mut Findings, study: &Study, log: &Log) -> Option<Section> {
    let effort = Effort::of(log)?;
    add_dates(findings, log);
    add_calendar(findings, study, &effort);
    let content = effort_section(study, log, &effort);
    Some(Section::new("Effort and the calendar", content))
}

/// The study has no calendar, as dates do not lie evenly along a clock of effort.
fn add_dates(findings: &mut Findings, log: &Log) {
    if let Some(count) = &mut findings.count {
        count.until_date = log.date_of(count.until);
    }
    if let Some(target) = &mut findings.target {
        target.date = log.date_of(target.time.median);
        target.sure_by_date = log.date_of(target.sure_by);
    }
}

/// The cards give times in effort. This adds what they come to on the calendar.
fn add_calendar(findings: &mut Findings, study: &Study, effort: &Effort) {
    if let Some(contrast) = study
        .growth()
        .ok()
        .and_then(|growth| effort.contrast(growth.tested_trend()?))
    {
        findings.caution(contrast);
    }
    let target = findings
        .target
        .as_ref()
        .filter(|own| own.foreseeable && !own.verdict.met);
    let sure = format!(
        "the target's chance reaches {} by",
        prose::level(study.settings.level)
    );
    let milestones = [
        ("the count above runs to", Some(study.until)),
        (
            "the target would be reached around",
            target.map(|own| own.time.median),
        ),
        (&sure, target.map(|own| own.sure_by)),
    ];
    let dated = milestones.into_iter().filter_map(|(what, time)| {
        let time = time.filter(|&time| time > study.all.end && study.all.is_in_sight(time))?;
        Some(format!("{what} {}", effort.on_calendar(time)?))
    });
    if let Some(rate) = effort.rate {
        let (rate, dated) = (study.clock.length(rate), prose::listed(dated));
        if !dated.is_empty() {
            findings.caution(format!(
                "Times are in {}. At {rate} in each period, {dated}.",
                study.clock.units()
            ));
        }
    }
}

fn effort_section(study: &Study, log: &Log, effort: &Effort) -> Part<Document> {
    let map = log
        .effort()
        .ok_or_else(|| Why::new("the log has no effort"))?;
    let mut page = Document::default();
    page.say(format!(
        "The clock of this report is the running total of {:?}, so a quiet period does not pass for better reliability.",
        effort.column
    ));
    if !study.is_fleet() {
        // The file's periods can run on past a cut of the log.
        let knots = map.knots(0);
        let knots = &knots[..knots.partition_point(|knot| knot.0 <= map.by_period().end())];
        let spent = knots
            .windows(2)
            .map(|pair| (pair[0].0, pair[1].1 - pair[0].1));
        let mut spent: Vec<(f64, f64)> = spent.collect();
        let (&(start, _), &(end, _)) = knots
            .first()
            .zip(knots.last())
            .ok_or_else(|| Why::new("the log has no periods"))?;
        spent.extend(spent.last().map(|last| (end, last.1)));
        let x = Axis {
            min: Some(start),
            max: Some(end),
            calendar: map
                .calendar()
                .cloned()
                .map(|clock| crate::Calendar::new(move |time| clock.date_of(time))),
            ..Axis::linear(capitalised(
                map.period_unit().map_or("periods", |unit| unit.name()),
            ))
        };
        let mut y = Axis::linear(format!(
            "{} in each period",
            capitalised(study.clock.units())
        ));
        y.min = Some(0.0);
        let mut chart = Chart::new("The effort in each period", x, y);
        chart.add(Role::Observed, "spent", Shape::Steps(spent));
        if let Some(rate) = effort.rate {
            chart.add(
                Role::Forecast,
                "taken for the periods ahead",
                Shape::Horizontal(rate),
            );
        }
        page.chart(chart);
    }
    page.note(effort.assumption(study.is_fleet()));
    Ok(page)
}
