//! How far the forecast can be trusted: its record, and what it assumes.

use nhpp_assess::{Scored, Trial};

use crate::error::Part;
use crate::page::Block;
use crate::page::Column::{Detail, Number, Words};
use crate::study::Study;
use crate::text::{self, counted, fixed, listed, model_title, percent, whole};

pub(super) fn backtest(study: &Study) -> Part<Vec<Block>> {
    let backtest = study.backtest.as_ref().map_err(Clone::clone)?;
    let record = &backtest.combined;
    let row = |(trial, forecast): (&Trial, &Result<Scored, _>)| {
        let observed = trial.observed as f64;
        let (median, range, result) = match forecast {
            Ok(f) => (
                whole(f.median),
                format!("{} to {}", whole(f.lower), whole(f.upper)),
                match f.held {
                    true => "held",
                    false if (f.lower..=f.upper).contains(&observed) => "on the edge",
                    false if observed > f.upper => "more came",
                    false => "fewer came",
                },
            ),
            Err(_) => ("–".into(), "–".into(), "no forecast"),
        };
        let [cut, until] = [trial.cut, trial.until].map(|time| study.clock.stamp(time));
        [
            format!("{cut} to {until}"),
            median,
            range,
            whole(observed),
            result.into(),
        ]
    };
    let interval = study.interval();
    let columns = [
        ("Period", Words),
        ("Forecast", Detail),
        (interval.as_str(), Number),
        ("Actual", Number),
        ("Result", Words),
    ];
    let trials = backtest.trials.len() as f64;
    Ok(vec![
        Block::Text(format!(
            "Each period's failures were forecast by the same method, from only what came before. The {interval} held in {} of {}.",
            record.held(),
            counted(trials, "trial"),
        )),
        Block::table(columns, backtest.trials.iter().zip(&record.forecasts).map(row)),
        Block::Note("The periods overlap, so one surprise can spoil several trials. A count on the edge of its interval is scored as a miss when it was less likely than the level allows.".into()),
    ])
}

pub(super) fn assumptions(study: &Study) -> Vec<Block> {
    let mut items = vec![
        "Testing, use and fixing go on as they did in the log. New features, harder tests or less testing will change the failure rate in ways that no curve foresees.".to_owned(),
        "Every failure was recorded once, and all count alike, whatever their severity.".to_owned(),
    ];
    if study.options.calendar.is_some() {
        items.push("Time is calendar time, so a holiday or a pause in testing looks like better reliability.".into());
    }
    if study.is_fleet() {
        items.push("All systems follow the same curve, each at its own age.".into());
    }
    if let Ok(forecast) = study.forecast() {
        let members = forecast.members().iter();
        let members = members.map(|member| {
            let name = match member.is_tail() {
                true => "a slow fall fitted to the last quarter".into(),
                false => model_title(member.model()),
            };
            format!("{name} ({})", percent(member.weight()))
        });
        items.push(format!(
            "Failures follow a Poisson process whose rate changes smoothly. The forecast blends these curves: {}.",
            listed(members)
        ));
        let scatter = match fixed(forecast.dispersion(), 1).as_str() {
            "1.0" => String::new(),
            factor => format!(
                ", and for counts that vary {factor} times as much as chance alone would make them"
            ),
        };
        items.push(format!(
            "The intervals allow for a future rate that strays from the curves by about {}{scatter}.",
            percent(forecast.rate_shift())
        ));
        let level = study.options.level;
        items.push(format!(
            "Forecasts are Bayesian medians. Intervals are two-sided, leaving out {} at each end. A target counts as met when its chance is {} or more; without growth, the log as a whole must meet it too.",
            text::level((1.0 - level) / 2.0),
            text::level(level),
        ));
    }
    vec![Block::List(items)]
}
