//! The figures that show growth in the log itself.

use nhpp_assess::{Check, mil_hdbk_189, running_laplace};
use nhpp_mle::Quantity;
use nhpp_models::PowerLaw;

use super::{evenly, p_value};
use crate::error::{Part, Why};
use crate::page::Block;
use crate::plot::{Axis, Colour, Plot, Series};
use crate::study::Study;
use crate::text::{capitalised, fixed};

pub(super) fn running(study: &Study) -> Part<Vec<Block>> {
    let (growth, all) = (&study.growth, study.all);
    let whole = growth.whole.clone()?;
    let limit = growth.threshold;
    let chance = [all.start, all.end].map(|time| (time, -limit, limit));
    let statistics = running_laplace(study.data);
    let statistics = match statistics[..] {
        [_] => Series::points(statistics),
        _ => Series::line(statistics),
    };
    let plot = Plot::new("")
        .x(study.clock.axis(all.start, all.end))
        .y(Axis::linear("Laplace statistic"))
        .series(statistics.colour(Colour::Black).label("trend so far"))
        .series(
            Series::band(chance)
                .colour(Colour::Grey)
                .label("within chance"),
        );

    let with_p = |check: &Check| match p_value(check.p_value) {
        p if p.starts_with('<') => format!("{} (p\u{a0}{p})", fixed(check.statistic, 2)),
        p => format!("{} (p\u{a0}=\u{a0}{p})", fixed(check.statistic, 2)),
    };
    let mut note = format!("Laplace: {}", with_p(&whole));
    if let Some(late) = &growth.second_half {
        note += &format!(", and {} in the second half alone", with_p(late));
    }
    if let Ok(check) = mil_hdbk_189(study.data) {
        note += &format!(". MIL-HDBK-189: {}", with_p(&check));
    }
    note += ". P-values are two-sided";
    note += &match fixed(limit, 2).as_str() {
        "1.96" => ".".into(),
        limit => format!(
            ", and ignore this log's extra scatter, which widens the band from ±1.96 to ±{limit}."
        ),
    };
    Ok(vec![
        Block::Text("Below the band, reliability is growing. Above it, it is falling.".into()),
        Block::half_figure("The Laplace trend statistic over time", plot),
        Block::Note(note),
    ])
}

pub(super) fn duane(study: &Study) -> Part<Vec<Block>> {
    let (steps, watched) = (study.cumulative.clone()?, &study.watched);
    let [first, _, ..] = steps[..] else {
        return Err(Why::new("it needs failures at two or more times"));
    };
    let points = steps
        .iter()
        .map(|step| (step.time, watched.length(step.time) / step.mean));
    let mut plot = Plot::new("")
        .x(Axis::log(capitalised(study.clock.units())))
        .y(Axis::log("Cumulative MTBF"))
        .series(
            Series::points(points)
                .colour(Colour::Black)
                .label("observed"),
        );
    let note = match nhpp_mle::fit(PowerLaw, study.data) {
        Ok(fit) => {
            let times = evenly(first.time.ln(), study.all.end.ln(), 40).map(f64::exp);
            let line = times.map(|t| (t, watched.length(t) / watched.expected(fit.process(), t)));
            plot = plot.series(Series::line(line).colour(Colour::Orange).label("power law"));
            let shape = fit.interval(Quantity::Parameter("beta"), study.options.level)?;
            let slope =
                |shape: Option<f64>| shape.map_or("no limit".into(), |beta| fixed(1.0 - beta, 2));
            format!(
                "The power law (Crow–AMSAA) has a growth rate 1\u{a0}−\u{a0}β of {} ({}: {} to {}), where 0 is no growth. Points that bend away from the line do not follow that law.",
                slope(Some(fit.parameter("beta")?)),
                study.interval(),
                slope(shape.upper),
                slope(shape.lower.or(Some(0.0))),
            )
        }
        Err(why) => format!("No line is drawn, as {why}."),
    };
    Ok(vec![
        Block::Text(
            "The average time between failures so far. It climbs when reliability grows.".into(),
        ),
        Block::half_figure("Cumulative MTBF against time, on log scales", plot),
        Block::Note(note),
    ])
}
