//! The top of the report: the answer, in plain words.

mod cards;
pub(super) mod cautions;
mod target;

use nhpp_assess::Trend;
use serde::Serialize;

use super::Count;
use crate::Estimate;
use crate::growth::Growth;
use crate::part::Part;
use crate::prose::{counted, significant};
use crate::report::study::Study;

/// Whether a headline is good news.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Tone {
    /// It is.
    Good,
    /// Things are on their way.
    Pending,
    /// The log does not say.
    Neutral,
    /// It is not.
    Bad,
}

/// One question and its answer, in plain words.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Card {
    /// The question.
    pub question: String,
    /// The answer in a few words.
    pub value: String,
    /// Its interval.
    pub interval: Option<String>,
    /// What it means, or why there is none.
    pub note: String,
}

/// A card's value, its interval's ends in words, and its note.
pub(super) type Reply = (String, Option<String>, String);

pub(super) fn cards(study: &Study, mtbf: Part<Estimate>, count: Part<Count>) -> Vec<Card> {
    let card = |question, reply| Card::new(study, question, reply);
    let mut cards = vec![
        card("Is reliability growing?".into(), cards::growth(study)),
        card("What is the MTBF now?".into(), cards::mtbf(study, mtbf)),
        card(
            cards::count_question(study),
            count.map(|count| cards::count(study, count)),
        ),
    ];
    if let Some(outlook) = &study.outlook {
        let reply = outlook
            .as_ref()
            .map(|outlook| target::reply(study, outlook));
        let question = "When will the target be met?".into();
        cards.push(card(question, reply.map_err(Clone::clone)));
    }
    cards
}

impl Card {
    pub(super) fn new(study: &Study, question: String, reply: Part<Reply>) -> Self {
        let (value, range, note) =
            reply.unwrap_or_else(|why| ("Cannot tell".into(), None, why.sentence()));
        Self {
            question,
            value,
            interval: range.map(|range| format!("{}: {range}", study.interval())),
            note,
        }
    }

    pub(super) fn in_a_line(&self) -> String {
        let interval = self.interval.as_ref().map(|range| format!(" ({range})"));
        let interval = interval.unwrap_or_default();
        format!("{} {}{interval}. {}", self.question, self.value, self.note)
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

pub(super) fn headline(study: &Study) -> (String, Tone) {
    let trend = study.growth().ok().and_then(Growth::tested_trend);
    let (opening, tone) = match trend {
        _ if study.data.count() == 0 => ("No failure has been seen".into(), Tone::Neutral),
        None => ("The log is too thin to show a trend".into(), Tone::Neutral),
        Some(trend) if trend.is_growing() => (trend.to_string(), Tone::Good),
        Some(trend @ Trend::Unclear) => (trend.to_string(), Tone::Neutral),
        Some(trend) => (trend.to_string(), Tone::Bad),
    };
    let Some(Ok(outlook)) = &study.outlook else {
        return (format!("{opening}."), tone);
    };
    let (verdict, words) = (outlook.verdict, outlook.verdict.in_words());
    let (ending, tone) = match (verdict.met, study.is_growing()) {
        _ if verdict.rests_on_reading => (
            format!("and the target {words}, as that depends on how the file is read"),
            Tone::Neutral,
        ),
        (true, true) => (format!("and the target {words}"), Tone::Good),
        (true, false) if tone == Tone::Bad => {
            (format!("though the target {words} for now"), Tone::Neutral)
        }
        (true, false) => (format!("but the target {words}"), Tone::Good),
        (false, true) if outlook.foreseeable => {
            (format!("but the target {words} yet"), Tone::Pending)
        }
        (false, true) => ("but too slowly to reach the target".into(), Tone::Bad),
        (false, false) if verdict.probability_now >= 0.5 => {
            (format!("and the target {words}"), tone)
        }
        (false, false) => (format!("and the target {words}"), Tone::Bad),
    };
    (format!("{opening}, {ending}."), tone)
}
