//! The answer on the target.

use nhpp_bayes::Target;

use super::Reply;
use crate::study::{Estimate, FORESEEABLE, Outlook, Study};
use crate::text::{self, number, percent, significant};

/// The target, as a noun phrase.
pub(crate) fn in_words(study: &Study, target: Target) -> String {
    let clock = &study.clock;
    let given = |value| significant(value, 6);
    match target {
        Target::Intensity(most) => {
            format!("a failure rate of {} per {}", given(most), clock.unit())
        }
        Target::Mtbf(least) => format!("an MTBF of {}", clock.with_unit(&given(least))),
        Target::Reliability {
            mission,
            reliability,
        } => format!(
            "a {} chance of {} without a failure",
            text::level(reliability),
            clock.with_unit(&given(mission))
        ),
        _ => "as given".into(),
    }
}

pub(super) fn reply(study: &Study, outlook: &Outlook) -> Reply {
    let (clock, end) = (&study.clock, study.all.end);
    let level = text::level(study.options.level);
    let likely_enough = outlook.chance_now >= study.options.level;
    let chance = match percent(outlook.chance_now) {
        chance if chance == level && !likely_enough => format!("just under {level}"),
        chance => chance,
    };
    let goal = in_words(study, outlook.target);
    let mut note = format!("The target is {goal}. The chance that it is met now is {chance}");
    if outlook.met {
        return ("It is met now".into(), None, note + ".");
    }
    if likely_enough {
        note += " by the curves, but they assume growth that the log does not show, and the log as a whole falls short.";
        return ("Not shown by the log".into(), None, note);
    }
    if !study.growth.is_growing() {
        let likely = outlook.chance_now >= 0.5;
        let value = if likely {
            "Perhaps already"
        } else {
            "No date can be given"
        };
        note += ", and the log shows no growth to project.";
        return (value.into(), None, note);
    }
    let in_sight = |time: f64| study.is_in_sight(time);
    let at = |time: f64| match clock.date(time) {
        Some(date) => format!("by {date}"),
        None => format!("after a further {}", clock.length(time - end)),
    };
    let Estimate {
        lower,
        median,
        upper,
    } = outlook.time;
    let value = match clock.date(median) {
        _ if median <= end => "Probably already".into(),
        _ if median.is_infinite() => "Never, on this trend".into(),
        _ if !in_sight(median) => "Not in the foreseeable future".into(),
        Some(date) => format!("Around {date}"),
        None => format!("In about {}", clock.length(median - end)),
    };
    let first = match clock.date(lower) {
        _ if lower <= end => "now".into(),
        Some(date) => date,
        None if in_sight(upper) => number(lower - end),
        None => clock.length(lower - end),
    };
    let range = match clock.date(upper) {
        _ if upper.is_infinite() => format!("{first} to never"),
        _ if !in_sight(upper) => format!("{first} to the far future"),
        Some(date) => format!("{first} to {date}"),
        None => format!("{first} to {}", clock.length(upper - end)),
    };
    note += &match outlook.sure_by {
        f64::INFINITY => format!(", and never reaches {level}."),
        time if in_sight(time) => format!(", and reaches {level} {}.", at(time)),
        _ => format!(", and does not reach {level} within {FORESEEABLE} times the log's length."),
    };
    (value, in_sight(lower).then_some(range), note)
}
