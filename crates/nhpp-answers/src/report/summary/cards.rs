//! The answers on growth, the MTBF and the failures to come.

use std::ops::Range;

use nhpp_assess::Trend;

use super::Reply;
use crate::Estimate;
use crate::growth::{Periods, Ratio};
use crate::part::Part;
use crate::prose::{self, number, percent, significant};
use crate::report::Count;
use crate::report::study::Study;

pub(super) fn growth(study: &Study) -> Part<Reply> {
    let growth = study.growth()?;
    let grounds = growth.grounds()?;
    let value = match growth.trend {
        Trend::Growing => "Yes",
        Trend::Lately => "Yes, lately",
        Trend::Reversed => "Not any more",
        Trend::Falling => "No, it is falling",
        _ => "No clear trend",
    };
    let mut note = format!("{}.", prose::capitalised(&grounds));
    if let Some(size) = growth
        .ratio
        .and_then(|ratio| size_of_change(study, growth.trend, ratio))
    {
        note += &format!(" {size}");
    }
    if growth.trend == Trend::Growing && growth.later_half.is_some_and(|late| !late.shows_growth) {
        note += " Within the second half there is no clear trend.";
    }
    Ok((value.into(), None, note))
}

/// The rate ratio, as far as it bears on the verdict.
///
/// The ratio ignores when failures came within each period, pools a fleet's systems, and has another level
/// than the trend test. So it is a rougher measure, and its interval is not offered as a second test.
fn size_of_change(study: &Study, trend: Trend, ratio: Ratio) -> Option<String> {
    let Estimate {
        lower,
        median,
        upper,
    } = ratio.value;
    let (points_the_same_way, interval_agrees) = match trend {
        Trend::Growing | Trend::Lately => (median < SAME.start, upper < SAME.start),
        Trend::Falling | Trend::Reversed => (median >= SAME.end, lower >= SAME.end),
        _ => (true, lower <= 1.0 && upper >= 1.0),
    };
    let (later, earlier) = match ratio.periods {
        Periods::LastQuarters => ("last quarter", "quarter before"),
        Periods::Halves => ("second half", "first half"),
    };
    let (least, most) = (ratio_in_words(upper), ratio_in_words(lower));
    let precision = match (interval_agrees, trend) {
        (false, Trend::Unclear) => ", but the trend test does not confirm that".to_owned(),
        (false, _) => ", though the size of the change is uncertain".to_owned(),
        _ if least == most => String::new(),
        _ if upper < SAME.start => {
            format!(
                " ({}: {} to {most})",
                study.interval(),
                percent(1.0 - upper)
            )
        }
        _ => format!(" ({}: {most} to {least})", study.interval()),
    };
    points_the_same_way.then(|| {
        format!(
            "Compared with the {earlier}, the failure rate in the {later} was {}{precision}.",
            ratio_in_words(median)
        )
    })
}

/// The ratios that round to no change.
const SAME: Range<f64> = 0.99..1.01;

/// A ratio of rates, in words.
fn ratio_in_words(ratio: f64) -> String {
    match ratio {
        _ if ratio < SAME.start => format!("{} lower", percent(1.0 - ratio)),
        _ if ratio < SAME.end => "the same".into(),
        ..2.0 => format!("{:.0}% higher", 100.0 * (ratio - 1.0)),
        _ => format!("{} times as high", significant(ratio, 2)),
    }
}

pub(super) fn mtbf(study: &Study, mtbf: Part<Estimate>) -> Part<Reply> {
    let (all, clock) = (study.all, &study.clock);
    if all.failures == 0.0 {
        let level = study.settings.level;
        let least = clock.length(nhpp_mle::mtbf_lower_bound(study.data, level)?);
        let level = prose::level(level);
        let note = format!("A one-sided {level} limit, if the failure rate is constant.");
        return Ok((format!("At least {least}"), None, note));
    }
    let mtbf = mtbf?;
    // A log cannot tell an MTBF far beyond its own length from no failures at all.
    let most = 1e3 * all.watched;
    let value = if mtbf.median > most {
        "Too long to measure".into()
    } else {
        clock.length(mtbf.median)
    };
    let range = match mtbf {
        Estimate { lower, .. } if lower > most => format!("over {}", clock.length(most)),
        Estimate { lower, upper, .. } if upper > most => format!("{} or more", clock.length(lower)),
        Estimate { lower, upper, .. } => format!("{} to {}", number(lower), clock.length(upper)),
    };
    let (whose, when) = match study.is_fleet() {
        true => ("One system's", "the greatest age in"),
        false => ("The", "the end of"),
    };
    let note = format!(
        "{whose} mean time between failures at {when} the log (instantaneous). Over the whole log it was {} (cumulative).",
        clock.length(all.rate().recip()),
    );
    Ok((value, Some(range), note))
}

pub(super) fn count_question(study: &Study) -> String {
    match (study.is_fleet(), study.clock.date(study.until)) {
        (false, None) => {
            let ahead = significant(study.until - study.all.end, 6);
            let ahead = study.clock.with_unit(&ahead);
            let ahead = ahead.strip_prefix("1 ").unwrap_or(&ahead);
            format!("How many failures in the next {ahead}?")
        }
        _ => format!(
            "How many more failures by {}?",
            study.clock.moment(study.until)
        ),
    }
}

pub(super) fn count(study: &Study, count: Count) -> Reply {
    let (none, count) = (count.probability_of_none, count.failures);
    let value = match count.median {
        0.0 => "Probably none".into(),
        f64::INFINITY => "Too many to count".into(),
        median => format!("About {}", number(median)),
    };
    let range = match count.upper {
        f64::INFINITY => format!("{} or more", number(count.lower)),
        upper => format!("{} to {}", number(count.lower), number(upper)),
    };
    let mut note = if study.is_fleet() && study.clock.is_dated() {
        "In the whole fleet, with every system running on from now as it has so far.".to_owned()
    } else if study.is_fleet() {
        "In the whole fleet, with each system running on to that age as it has so far.".to_owned()
    } else {
        "If testing and fixing go on as they have so far.".to_owned()
    };

    if none >= 0.01 {
        note += &format!(" The chance of no failure is {}.", percent(none));
    }
    (value, Some(range), note)
}
