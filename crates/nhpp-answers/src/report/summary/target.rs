//! The answer on the target.

use super::Reply;
use crate::Estimate;
use crate::foresight::{FAR_FUTURE, FORESEEABLE};
use crate::prose::{number, percent};
use crate::report::study::{Outlook, Study};
use crate::target::in_plain_words;

pub(super) fn reply(study: &Study, outlook: &Outlook) -> Reply {
    let (clock, end) = (&study.clock, study.all.end);
    let verdict = outlook.verdict;
    let goal = in_plain_words(outlook.target, clock);
    let mut note = format!("The target is {goal}. {}", verdict.grounds(percent));
    if verdict.met {
        return ("It is met now".into(), None, note);
    }
    if verdict.rests_on_reading {
        return ("It depends on the reading".into(), None, note);
    }
    if verdict.rests_on_assumed_growth() {
        return ("Not shown by the log".into(), None, note);
    }
    if !study.is_growing() {
        note += " The log shows no growth to project.";
        return ("No date can be given".into(), None, note);
    }
    let in_sight = |time: f64| study.all.is_in_sight(time);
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
        _ if median <= end => "Perhaps already".into(),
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
        _ if !in_sight(upper) => format!("{first} to {FAR_FUTURE}"),
        Some(date) => format!("{first} to {date}"),
        None => format!("{first} to {}", clock.length(upper - end)),
    };
    note += &match outlook.sure_by {
        f64::INFINITY => " The chance never reaches that.".to_owned(),
        time if in_sight(time) => format!(" The chance reaches that {}.", at(time)),
        _ => {
            format!(" The chance does not reach that within {FORESEEABLE} times the log's length.")
        }
    };
    (value, in_sight(lower).then_some(range), note)
}
