//! The top of the page: the answer, in plain words.

mod cards;
mod cautions;
mod target;

pub(crate) use target::in_words as target_words;

use nhpp_assess::Trend;

use crate::error::Part;
use crate::study::Study;
use crate::text::{counted, significant};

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
            card("Is reliability growing?".into(), cards::growth(study)),
            card("What is the MTBF now?".into(), cards::mtbf(study)),
            card(cards::count_question(study), cards::count(study)),
        ];
        if let Some(outlook) = &study.outlook {
            let reply = outlook
                .as_ref()
                .map(|outlook| target::reply(study, outlook));
            let question = "When will the target be met?".into();
            cards.push(card(question, reply.map_err(Clone::clone)));
        }
        let (headline, tone) = headline(study);
        Self {
            headline,
            tone,
            cards,
            cautions: cautions::all(study),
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
        _ if study.data.count() == 0 => ("No failure has been seen".into(), "neutral"),
        None => ("The log is too thin to show a trend".into(), "neutral"),
        Some(trend) if trend.is_growing() => (trend.to_string(), "good"),
        Some(trend @ Trend::Unclear) => (trend.to_string(), "neutral"),
        Some(trend) => (trend.to_string(), "bad"),
    };
    let Some(Ok(outlook)) = &study.outlook else {
        return (format!("{opening}."), tone);
    };
    let in_sight = study.is_in_sight(outlook.time.median);
    let possible = outlook.chance_now > 1.0 - study.options.level;
    let (ending, tone) = match (outlook.met, study.growth.is_growing()) {
        (true, true) => ("and the target is met", "good"),
        (true, false) if tone == "bad" => ("though the target is met for now", "neutral"),
        (true, false) => ("but the target is met", "good"),
        (false, true) if outlook.chance_now >= 0.5 => {
            ("and the target may be met already", "pending")
        }
        (false, false) if outlook.chance_now >= 0.5 => ("and the target is in doubt", "neutral"),
        (false, true) if in_sight && possible => {
            ("but the target is probably not met yet", "pending")
        }
        (false, true) if in_sight => ("but the target is not met yet", "pending"),
        (false, true) => ("but too slowly to reach the target", "bad"),
        (false, false) if possible => ("and the target is probably not met", "bad"),
        (false, false) => ("and the target is not met", "bad"),
    };
    (format!("{opening}, {ending}."), tone)
}
