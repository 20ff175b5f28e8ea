//! The figures that run from the log into the future.

use nhpp_bayes::{Distribution, Target};
use nhpp_models::System;

use super::evenly;
use crate::answer::target_words;
use crate::error::Part;
use crate::observed;
use crate::page::{Block, Column};
use crate::plot::{Axis, Colour, Plot, Series};
use crate::study::{Estimate, Outlook, Study, rate_of};
use crate::text::{self, model_title};

/// The forecast's interval and its median, at each time, raised by `base`.
fn fan(study: &Study, plot: Plot, fan: &[(f64, Estimate)], base: f64) -> Plot {
    let band = fan
        .iter()
        .map(|(t, e)| (*t, base + e.lower, base + e.upper));
    let median = fan.iter().map(|(t, e)| (*t, base + e.median));
    plot.series(Series::line(median).colour(Colour::Blue).label("forecast"))
        .series(
            Series::band(band)
                .colour(Colour::Blue)
                .label(study.interval()),
        )
        .series(Series::vertical(study.all.end))
}

fn estimates(
    study: &Study,
    times: impl Iterator<Item = f64>,
    ask: impl Fn(f64) -> Result<Distribution, nhpp_bayes::Error>,
) -> Part<Vec<(f64, Estimate)>> {
    times
        .map(|time| Ok((time, study.estimate(&ask(time)?)?)))
        .collect()
}

pub(super) fn cumulative(study: &Study) -> Part<Vec<Block>> {
    let (all, steps) = (study.all, study.cumulative.clone()?);
    let forecast = study.forecast()?;
    let total = steps.last().map_or(0.0, |step| step.mean);
    let ahead = evenly(all.end, study.until, 16);
    let ahead = estimates(study, ahead, |time| forecast.count_between(all.end, time))?;

    let mut plot = Plot::new("");
    let mut note = "The dashed upright line is the end of the log.".to_owned();
    if study.is_fleet() {
        let ends = steps.iter().skip(1).map(|step| step.time).chain([all.end]);
        let limits = steps.iter().zip(ends);
        let limits = limits.flat_map(|(s, end)| [s.time, end].map(|t| (t, s.lower, s.upper)));
        plot = plot.series(Series::band(limits).colour(Colour::Grey));
        note += " The black line is the mean of the systems that were watched at each age, with its interval in grey. The forecast is for one system.";
    }
    if !study.watched.is_whole() {
        note += " Failures in periods that were not watched are not included.";
    }
    let seen = [(all.start, 0.0)]
        .into_iter()
        .chain(steps.iter().map(|step| (step.time, step.mean)))
        .chain([(all.end, total)]);
    let mainly_times = |system: &System| system.times().len() >= system.counts().len();
    let seen = if study.data.systems().iter().all(mainly_times) {
        Series::steps(seen)
    } else {
        Series::line(seen)
    };
    plot = plot.series(seen.colour(Colour::Black).label("observed"));
    if let Ok(fit) = study.best_fit() {
        let curve = evenly(all.start, all.end, 160);
        let curve = curve.map(|time| (time, study.watched.expected(fit.process(), time)));
        let label = format!("best fit ({})", model_title(fit.model()));
        plot = plot.series(Series::line(curve).colour(Colour::Orange).label(label));
    }

    let name = if study.is_fleet() {
        "Failures per system"
    } else {
        "Failures"
    };
    let mut y = Axis::linear(name).min(0.0);
    // A runaway upper limit must not flatten the log itself.
    let last = ahead[ahead.len() - 1].1;
    let ceiling = 4.0 * (total + last.median + 2.0);
    if total + last.upper > ceiling {
        y = y.max(ceiling);
        note += " The interval runs off the top of the chart.";
    }
    let plot = fan(study, plot, &ahead, total);
    let plot = plot.x(study.clock.axis(all.start, study.until)).y(y);
    Ok(vec![
        Block::Text("The running total of failures. It flattens when reliability grows.".into()),
        Block::wide_figure("Cumulative failures over time, and their forecast", plot),
        Block::Note(note),
    ])
}

pub(super) fn intensity(study: &Study) -> Part<Vec<Block>> {
    let (all, forecast) = (study.all, study.forecast()?);
    let outlook = study
        .outlook
        .as_ref()
        .and_then(|outlook| outlook.as_ref().ok());
    let projected = outlook.filter(|_| study.growth.is_growing());
    // The chart runs on to the target, if that leaves room to see the log.
    let crossings = projected
        .into_iter()
        .flat_map(|o| [o.time.median, o.sure_by]);
    let until = crossings
        .filter(|&time| study.lengths_ahead(time) <= 3.0)
        .map(|time| time + 0.08 * (time - all.start))
        .fold(study.until, f64::max);
    let ahead = estimates(study, evenly(all.end, until, 16), |time| {
        forecast.intensity_at(time)
    })?;
    let past = evenly(all.start, all.end, 48).skip(1);
    let past = past.map(|time| {
        let median = forecast.intensity_at(time)?.median().finite();
        Ok((time, median.unwrap_or(f64::NAN)))
    });
    let past = past.collect::<Part<Vec<_>>>()?;

    let mut rates = observed::rates(study.data);
    let quiet = rates.pop_if(|last| last.failures == 0.0);
    let goal = outlook.and_then(|outlook| rate_of(outlook.target));
    let levels = || rates.iter().map(|stretch| stretch.rate()).chain(goal);
    let (floor, ceiling) = levels().fold((f64::MAX, 0.0), |(low, high), rate| {
        (low.min(rate / 20.0), f64::max(high, rate * 20.0))
    });
    let drawn =
        || (past.iter().map(|p| p.1)).chain(ahead.iter().flat_map(|(_, e)| [e.lower, e.upper]));
    let mut y = Axis::log(format!("Failures per {}", study.clock.unit()));
    if drawn().any(|rate| rate < floor) {
        y = y.min(floor);
    }
    if drawn().any(|rate| rate > ceiling) {
        y = y.max(ceiling);
    }

    let bars = rates
        .iter()
        .flat_map(|s| [s.start, s.end, f64::NAN].map(|time| (time, s.rate())));
    let plot = Plot::new("")
        .x(study.clock.axis(all.start, until))
        .y(y)
        .series(Series::line(bars).colour(Colour::Black).label("observed"))
        .series(
            Series::line(past)
                .colour(Colour::Blue)
                .dashed()
                .label("estimate"),
        );
    let mut plot = fan(study, plot, &ahead, 0.0);
    let whose = if study.is_fleet() {
        "one system's failures"
    } else {
        "failures"
    };
    let mut lead =
        format!("How often {whose} come (the intensity), on a log scale. Lower is better.");
    if let (Some(goal), Some(outlook)) = (goal, outlook) {
        plot = plot.series(
            Series::horizontal(goal)
                .colour(Colour::Green)
                .label("target"),
        );
        lead += &format!(" The target is {}", target_words(study, outlook.target));
        lead += &match outlook.target {
            Target::Intensity(_) => ".".into(),
            _ => format!(
                ", or a rate of {} per {}.",
                text::number(goal),
                study.clock.unit()
            ),
        };
    }
    let mut blocks = vec![
        Block::Text(lead),
        Block::wide_figure("The failure rate over time, and its forecast", plot),
    ];
    if let Some(quiet) = quiet {
        blocks.push(Block::Note(format!(
            "No failure came after {}, and a log scale cannot show a rate of 0.",
            study.clock.moment(quiet.start)
        )));
    }
    if let Some(outlook) = projected.filter(|outlook| !outlook.met) {
        blocks.push(schedule(study, outlook)?);
    }
    Ok(blocks)
}

/// What it takes to be more and more sure of the target.
fn schedule(study: &Study, outlook: &Outlook) -> Part<Block> {
    let (clock, end) = (&study.clock, study.all.end);
    let row = |level: f64| {
        let time = study.time_to(outlook.target, level)?;
        let (when, wait, failures) = match time {
            f64::INFINITY => ("never".into(), "–".into(), "–".into()),
            _ if time <= end => ("now".into(), "–".into(), "–".into()),
            _ if !study.is_in_sight(time) => ("far future".into(), "–".into(), "–".into()),
            _ => {
                let count = study.estimate(&study.count_until(time)?)?;
                let [lower, median, upper] =
                    [count.lower, count.median, count.upper].map(text::number);
                (
                    clock.stamp(time),
                    text::number(time - end),
                    format!("{median} ({lower} to {upper})"),
                )
            }
        };
        Ok([text::level(level), when, wait, failures])
    };
    let rows = [0.5, 0.8, 0.9, 0.95]
        .into_iter()
        .map(row)
        .collect::<Part<Vec<_>>>()?;
    Ok(Block::table(
        [
            ("Chance of meeting the target", Column::Words),
            ("Reached by", Column::Number),
            (&format!("Further {}", clock.units()), Column::Detail),
            (
                &format!("Failures until then ({})", study.interval()),
                Column::Number,
            ),
        ],
        rows,
    ))
}
