//! The figures that show growth in the log itself.

use nhpp_assess::{mil_hdbk_189, running_laplace};
use nhpp_mle::Quantity;
use nhpp_models::PowerLaw;

use crate::Document;
use crate::chart::{Axis, Chart, Role, Shape, evenly};
use crate::growth::is_falling;
use crate::number::p_equals;
use crate::part::{Part, Why};
use crate::prose::{capitalised, fixed};
use crate::report::study::Study;

pub(super) fn running(study: &Study) -> Part<Document> {
    let (growth, all) = (study.growth()?, study.all);
    let (whole, decisive) = (growth.tested()?, growth.decisive()?);
    let chance =
        [decisive.from, all.end].map(|time| (time, decisive.lower_limit, decisive.upper_limit));
    let trimmed = (decisive.from > all.start)
        .then(|| study.data.since(decisive.from))
        .transpose()?;
    let statistics = running_laplace(trimmed.as_ref().unwrap_or(study.data));
    let statistics = match statistics[..] {
        [_] => Shape::Points(statistics),
        _ => Shape::Line(statistics),
    };
    let (x, y) = (
        study.clock.axis(all.start, all.end),
        Axis::linear("Laplace statistic"),
    );
    let mut chart = Chart::new("The Laplace trend statistic over time", x, y);
    chart.add(Role::Observed, "trend so far", statistics);
    chart.add(Role::Reference, "within chance", Shape::Band(chance.into()));

    let with_p = |statistic: f64, p: f64| {
        format!(
            "{} ({})",
            fixed(statistic, 2),
            p_equals(p).replace(' ', "\u{a0}")
        )
    };
    let mut note = format!(
        "Laplace: {}",
        with_p(whole.statistic, whole.adjusted_p_value)
    );
    if growth.is_trimmed {
        note += &format!(" from {}", study.clock.moment(whole.from));
    }
    if let Some(late) = growth.later_half {
        let (test, from) = (
            with_p(late.statistic, late.adjusted_p_value),
            study.clock.moment(late.from),
        );
        note += &format!(", and {test} in the second half alone, from {from}");
    }
    note += ". P-values are two-sided";
    if fixed(whole.upper_limit, 2) != "1.96" {
        note += ", and allow for this log's extra scatter, as the band does";
    }
    note += ".";
    if let Some(check) = mil_hdbk_189(study.data).ok().filter(|_| !growth.is_trimmed) {
        note += &format!(
            " MIL-HDBK-189 gives {}, but it takes failures to be independent, and the verdict does not rest on it.",
            with_p(check.statistic, check.p_value)
        );
    }
    let mut lead = "Below the band, reliability is growing. Above it, it is falling.".to_owned();
    if growth.rests_on_later_half {
        lead += " This is the second half of the log, on which the verdict rests.";
    }
    let mut page = Document::default();
    page.say(lead).chart(chart).note(note);
    Ok(page)
}

pub(super) fn duane(study: &Study) -> Part<Document> {
    let (steps, watched) = (study.cumulative.clone()?, &study.watched);
    let [first, _, ..] = steps[..] else {
        return Err(Why::new("it needs failures at two or more times"));
    };
    let points = steps
        .iter()
        .map(|step| (step.time, watched.length(step.time) / step.mean));
    let (x, y) = (
        Axis::log(capitalised(study.clock.units())),
        Axis::log("Cumulative MTBF"),
    );
    let mut chart = Chart::new("Cumulative MTBF against time, on log scales", x, y);
    chart.add(Role::Observed, "observed", Shape::Points(points.collect()));
    let (fitted, _) = crate::rounded::for_fitting(study.data, &[PowerLaw.into()]);
    let note = match nhpp_mle::fit(PowerLaw, &fitted) {
        Ok(fit) => {
            let times = evenly(first.time.ln(), study.all.end.ln(), 40).map(f64::exp);
            let line = times.map(|t| (t, watched.length(t) / watched.expected(fit.process(), t)));
            chart.add(Role::Fitted, "power law", Shape::Line(line.collect()));
            let shape = fit.interval(Quantity::Parameter("beta"), study.settings.level)?;
            let slope =
                |shape: Option<f64>| shape.map_or("no limit".into(), |beta| fixed(1.0 - beta, 2));
            let trend = study.growth()?.trend;
            let disagrees = (shape.upper.is_some_and(|beta| beta < 1.0) && !trend.is_growing())
                || (shape.lower.is_some_and(|beta| beta > 1.0) && !is_falling(trend));
            let caveat = match disagrees {
                true => {
                    " The interval takes that law to fit the whole log, and failures to be independent, so go by the trend test."
                }
                false => "",
            };
            format!(
                "The power law (Crow–AMSAA) has a growth rate 1\u{a0}−\u{a0}β of {} ({}: {} to {}), where 0 is no growth. Points that bend away from the line do not follow that law.{caveat}",
                slope(Some(fit.parameter("beta")?)),
                study.interval(),
                slope(shape.upper),
                slope(shape.lower.or(Some(0.0))),
            )
        }
        Err(why) => format!("No line is drawn, as {why}."),
    };
    let mut page = Document::default();
    page.say("The average time between failures so far. It climbs when reliability grows.");
    page.chart(chart).note(note);
    Ok(page)
}
