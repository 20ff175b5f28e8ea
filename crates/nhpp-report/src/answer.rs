//! The top of the page: the answer, in plain words.

use nhpp_assess::Check;
use nhpp_bayes::Target;
use nhpp_models::System;

use crate::error::Part;
use crate::growth::Trend;
use crate::study::{Estimate, FORESEEABLE, Outlook, Study};
use crate::text::{self, capitalised, counted, number, percent, significant, whole};

pub(crate) struct Answer {
    pub headline: String,
    /// The headline's class in the style sheet.
    pub tone: &'static str,
    pub cards: Vec<Card>,
    pub cautions: Vec<String>,
}

/// One question and its answer.
pub(crate) struct Card {
    pub question: String,
    pub value: String,
    pub interval: Option<String>,
    pub note: String,
}

/// A card's value, its interval's ends in words, and its note.
type Reply = (String, Option<String>, String);

impl Answer {
    pub fn new(study: &Study) -> Self {
        let card = |question: String, reply: Part<Reply>| {
            let (value, range, note) =
                reply.unwrap_or_else(|why| ("Cannot tell".into(), None, why.sentence()));
            Card {
                question,
                value,
                interval: range.map(|range| format!("{}: {range}", study.interval())),
                note,
            }
        };
        let mut cards = vec![
            card("Is reliability growing?".into(), growth(study)),
            card("What is the MTBF now?".into(), mtbf(study)),
            card(count_question(study), count(study)),
        ];
        if let Some(outlook) = &study.outlook {
            let reply = outlook.as_ref().map(|outlook| target(study, outlook));
            let question = "When will the target be met?".into();
            cards.push(card(question, reply.map_err(Clone::clone)));
        }
        let (headline, tone) = headline(study);
        Self {
            headline,
            tone,
            cards,
            cautions: cautions(study),
        }
    }

    /// The cards and the cautions as plain text.
    pub fn findings(&self) -> impl Iterator<Item = String> {
        let cards = self.cards.iter().map(|card| {
            let interval = card.interval.as_ref().map(|range| format!(" ({range})"));
            let interval = interval.unwrap_or_default();
            format!("{} {}{interval}. {}", card.question, card.value, card.note)
        });
        cards.chain(self.cautions.iter().cloned())
    }
}

/// What the log holds, in a line.
pub(crate) fn scope(study: &Study) -> String {
    let (all, clock) = (study.all, &study.clock);
    let systems = match study.data.systems().len() {
        1 => String::new(),
        systems => format!(" in {}", counted(systems as f64, "system")),
    };
    let length = clock.with_unit(&significant(all.length(), 6));
    let period = match (clock.date(all.start), all.start) {
        (None, 0.0) if study.is_fleet() => format!("up to an age of {length}"),
        (None, 0.0) => format!("in {length}"),
        _ => format!(
            "from {} to {}",
            clock.moment(all.start),
            clock.moment(all.end)
        ),
    };
    format!("{}{systems} {period}", counted(all.failures, "failure"))
}

fn headline(study: &Study) -> (String, &'static str) {
    let trend = study.growth.trend;
    let (opening, tone) = match trend {
        _ if study.data.count() == 0 => ("No failure has been seen", "neutral"),
        Trend::Growing => ("Reliability is growing", "good"),
        Trend::Lately => ("Reliability has begun to grow", "good"),
        Trend::Reversed => ("Reliability grew at first but is now falling", "bad"),
        Trend::Falling => ("Reliability is falling", "bad"),
        Trend::Unclear => ("The log shows no clear growth in reliability", "neutral"),
        Trend::Unknown => ("The log is too thin to show a trend", "neutral"),
    };
    let Some(Ok(outlook)) = &study.outlook else {
        return (format!("{opening}."), tone);
    };
    let met = outlook.chance_now >= study.options.level;
    let in_sight = study.lengths_ahead(outlook.time.median) <= FORESEEABLE;
    let (ending, tone) = match (met, study.growth.is_growing()) {
        (true, true) => ("and the target is met", "good"),
        (true, false) if tone == "bad" => ("though the target is met for now", "neutral"),
        (true, false) => ("but the target is met", "good"),
        (false, true) if outlook.chance_now >= 0.5 => {
            ("and the target may be met already", "pending")
        }
        (false, false) if outlook.chance_now >= 0.5 => ("and the target is in doubt", "neutral"),
        (false, true) if in_sight => ("but the target is not met yet", "pending"),
        (false, true) => ("but too slowly to reach the target", "bad"),
        (false, false) => ("and the target is not met", "bad"),
    };
    (format!("{opening}, {ending}."), tone)
}

fn growth(study: &Study) -> Part<Reply> {
    let growth = &study.growth;
    if study.data.count() == 0 {
        study.forecast()?;
    }
    growth.whole.clone()?;
    let (value, finding) = match growth.trend {
        Trend::Growing => ("Yes", "Failures are becoming rarer."),
        Trend::Lately => (
            "Yes, lately",
            "Failures have been getting rarer since the log's middle.",
        ),
        Trend::Reversed => (
            "Not any more",
            "Failures have been getting more frequent since the log's middle.",
        ),
        Trend::Falling => ("No, it is falling", "Failures are becoming more frequent."),
        Trend::Unclear | Trend::Unknown => {
            ("No clear trend", "Chance alone could explain this log.")
        }
    };
    // Where the trend has turned, the two halves' rates would only confuse.
    let turned = matches!(growth.trend, Trend::Lately | Trend::Reversed);
    let change = |ratio: f64| match ratio {
        ..0.995 => format!("{} lower", percent(1.0 - ratio)),
        ..1.01 => "no different".into(),
        ..2.0 => format!("{:.0}% higher", 100.0 * (ratio - 1.0)),
        _ => format!("{} times as high", significant(ratio, 2)),
    };
    let note = match growth.ratio.filter(|_| !turned) {
        Some(ratio) => format!(
            "{finding} Against the log's first half, the failure rate in the second was {} ({}: {} to {}).",
            change(ratio.median),
            study.interval(),
            change(ratio.lower),
            change(ratio.upper),
        ),
        None => finding.into(),
    };
    Ok((value.into(), None, note))
}

fn mtbf(study: &Study) -> Part<Reply> {
    let (all, clock) = (study.all, &study.clock);
    if all.failures == 0.0 {
        let level = study.options.level;
        let least = clock.length(all.watched / -(-level).ln_1p());
        let level = text::level(level);
        let note = format!("A one-sided {level} limit, if the failure rate is constant.");
        return Ok((format!("At least {least}"), None, note));
    }
    let mtbf = study.estimate(&study.forecast()?.mtbf_at(all.end)?)?;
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
    let note = format!(
        "{} mean time between failures at the end of the log (instantaneous). Over the whole log it was {} (cumulative).",
        if study.is_fleet() {
            "One system's"
        } else {
            "The"
        },
        clock.length(all.rate().recip()),
    );
    Ok((value, Some(range), note))
}

fn count_question(study: &Study) -> String {
    match (study.is_fleet(), study.clock.date(study.until)) {
        (false, None) => {
            let ahead = significant(study.until - study.all.end, 6);
            let ahead = study.clock.with_unit(&ahead);
            format!("How many failures in the next {ahead}?")
        }
        _ => format!(
            "How many more failures by {}?",
            study.clock.moment(study.until)
        ),
    }
}

fn count(study: &Study) -> Part<Reply> {
    let distribution = study.forecast()?.count_until(study.until)?;
    let count = study.estimate(&distribution)?;
    let value = match count.median {
        0.0 => "Probably none".into(),
        f64::INFINITY => "Too many to count".into(),
        median => format!("About {}", number(median)),
    };
    let range = match count.upper {
        0.0 => "none".into(),
        f64::INFINITY => format!("{} or more", whole(count.lower)),
        upper => format!("{} to {}", whole(count.lower), whole(upper)),
    };
    let mut note = if study.is_fleet() {
        "In the whole fleet, with each system running on to that age as it has so far.".to_owned()
    } else {
        "If testing and fixing go on as they have so far.".to_owned()
    };
    let none = distribution.cdf(0)?;
    if none >= 0.01 {
        note += &format!(" The chance of no failure is {}.", percent(none));
    }
    Ok((value, Some(range), note))
}

/// The target, as a noun phrase.
pub(crate) fn target_words(study: &Study, target: Target) -> String {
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

fn target(study: &Study, outlook: &Outlook) -> Reply {
    let (clock, end) = (&study.clock, study.all.end);
    let level = text::level(study.options.level);
    let mut note = format!(
        "The target is {}. The chance that it is met now is {}",
        target_words(study, outlook.target),
        percent(outlook.chance_now)
    );
    if outlook.chance_now >= study.options.level {
        return ("It is met now".into(), None, note + ".");
    }
    if !study.growth.is_growing() {
        let likely = outlook.chance_now >= 0.5;
        let value = if likely {
            "Perhaps already"
        } else {
            "No date can be given"
        };
        note += &format!(", short of {level}, and the log shows no growth to project.");
        return (value.into(), None, note);
    }
    let in_sight = |time: f64| study.lengths_ahead(time) <= FORESEEABLE;
    let at = |time: f64| match clock.date(time) {
        Some(date) => format!("on {date}"),
        None => format!("after {} more", clock.length(time - end)),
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

fn cautions(study: &Study) -> Vec<String> {
    let warnings = study.forecast().map_or(&[][..], |f| f.warnings());
    let mut cautions: Vec<String> = warnings
        .iter()
        .map(|w| capitalised(&w.to_string()))
        .collect();
    if let Ok(backtest) = &study.backtest {
        let (held, trials) = (backtest.combined.held(), backtest.trials.len());
        if misses_by_chance(trials - held, trials, backtest.level) < Check::SIGNIFICANCE {
            cautions.push(format!(
                "Forecasts made part-way through this log held in only {held} of {trials} trials, so these intervals may be too narrow."
            ));
        }
    }
    let promised = match &study.outlook {
        Some(Ok(outlook)) if study.growth.is_growing() => outlook.time.median,
        _ => 0.0,
    };
    let far = |time: f64| study.lengths_ahead(time) > 1.0;
    if far(study.until) || (far(promised) && study.lengths_ahead(promised) <= FORESEEABLE) {
        cautions.push(
            "The forecast looks further ahead than the log is long, so it rests more on the curves' shapes than on the data.".into(),
        );
    }
    if matches!(study.data.systems(), [only] if System::is_failure_ended(only)) {
        cautions.push(
            "The log ends at its last failure. If testing went on without one, reliability is better than shown.".into(),
        );
    }
    cautions
}

/// The probability of `misses` or more among independent intervals that hold as they should.
fn misses_by_chance(misses: usize, trials: usize, level: f64) -> f64 {
    match misses {
        0 => 1.0,
        _ => nhpp_math::special::beta_i(misses as f64, (trials - misses + 1) as f64, 1.0 - level),
    }
}
