//! Over many simulated reports, each headline, verdict and quoted figure agrees with the others.

mod logs;

use std::collections::BTreeSet;

use nhpp_answers::report::{Card, Findings, Status, Tone};
use nhpp_answers::{Progress, overhaul::WearOut, predict};
use nhpp_sim::replicate;

use self::logs::Case;
use crate::{ask, parsed, studies, words, words_of};

const REPORTS: usize = 81;

/// Verdicts that the whole simulation must reach, or their checks would pass unseen.
const CARDS: [&str; 18] = [
    "Yes",
    "Yes, lately",
    "Not any more",
    "No, it is falling",
    "No clear trend",
    "Cannot tell",
    "It is met now",
    "Perhaps already",
    "No date can be given",
    "On track",
    "Ahead of plan",
    "Only so far",
    "Perhaps behind",
    "Behind plan",
    "No gain is shown",
    "Never",
    "Unclear",
    "Later than the log reaches",
];
const SENTENCES: [&str; 5] = [
    "Overhaul at the age of",
    "should take the demonstrated MTBF",
    "did better than",
    "did worse than",
    "Its intervals held more often",
];

#[test]
fn a_report_agrees_with_itself_and_with_the_other_questions() {
    let reached = replicate(22, studies::cases(REPORTS), |index, rng| {
        let case = Case::draw(index, rng);
        let page = Page::of(case.question.answer(&case.log, Progress::NONE).unwrap());
        page.check_growth(&case);
        page.check_target(&case);
        page.check_forecasts();
        page.check_plan();
        page.check_overhaul();
        page.check_projection();
        page.check_rule_of_thumb();
        page.check_wording();
        let has_card = |value: &&str| page.findings.cards.iter().any(|card| card.value == *value);
        let sentences = SENTENCES.into_iter().filter(|words| page.says(words));
        CARDS
            .into_iter()
            .filter(has_card)
            .chain(sentences)
            .collect::<Vec<_>>()
    });
    let reached: BTreeSet<_> = reached.unwrap().into_iter().flatten().collect();
    let wanted = CARDS.into_iter().chain(SENTENCES);
    let missed: Vec<_> = wanted.filter(|words| !reached.contains(words)).collect();
    assert!(
        missed.is_empty() || !studies::are_whole(),
        "no report said {missed:?}"
    );
}

/// Fails with the whole page, since the fault lies between two of its parts.
macro_rules! ensure {
    ($page:expr, $condition:expr) => {
        assert!(
            $condition,
            "{} fails on:\n{}",
            stringify!($condition),
            $page.text
        )
    };
}

/// The numbers in a text, in order.
fn numbers(text: &str) -> Vec<f64> {
    let text = text.replace(',', "");
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '.');
    words
        .filter_map(|word| word.trim_end_matches('.').parse().ok())
        .collect()
}

/// The numbers after the first `words`.
fn numbers_after(text: &str, words: &str) -> Vec<f64> {
    text.split_once(words)
        .map_or(Vec::new(), |(_, rest)| numbers(rest))
}

/// Whether `shown` is `value` to three digits.
fn is_rounded(shown: f64, value: f64) -> bool {
    (shown - value).abs() <= 0.005 * value
}

struct Page {
    findings: Findings,
    /// All that it says, but for the account of the file.
    text: String,
}

impl Page {
    fn of(findings: Findings) -> Self {
        let sections = findings
            .sections
            .iter()
            .filter(|own| own.heading != "How the file was read");
        let sections = sections.map(|section| match &section.content {
            Ok(content) => words_of(content),
            Err(why) => why.clone(),
        });
        let top = [findings.headline.clone()]
            .into_iter()
            .chain(findings.findings.clone());
        let text = top.chain(sections).collect::<Vec<_>>().join("\n");
        Self {
            findings,
            text: text.replace('\u{a0}', " "),
        }
    }

    fn says(&self, words: &str) -> bool {
        self.text.contains(words)
    }

    fn card(&self, question: &str) -> &Card {
        let mut cards = self.findings.cards.iter();
        cards.find(|card| card.question.contains(question)).unwrap()
    }

    fn is_growing(&self) -> bool {
        self.card("growing").value.starts_with("Yes")
    }

    fn is_falling(&self) -> bool {
        ["No, it is falling", "Not any more"].contains(&self.card("growing").value.as_str())
    }

    fn check_growth(&self, case: &Case) {
        let (card, headline) = (self.card("growing"), &self.findings.headline);
        let (growing, falling) = (self.is_growing(), self.is_falling());
        ensure!(
            self,
            growing == (headline.contains("is growing") || headline.contains("to grow"))
        );
        ensure!(self, falling == headline.contains("falling"));
        ensure!(self, falling == self.says("The failure rate is rising"));
        ensure!(self, !(growing || falling) || !self.says("no clear growth"));
        let Some((grounds, size)) = card.note.split_once(").") else {
            return ensure!(self, card.value == "Cannot tell");
        };

        ensure!(self, growing == grounds.contains("rarer"));
        ensure!(self, falling == grounds.contains("more frequent"));
        let (_, p) = grounds.split_once("Laplace trend test, ").unwrap();
        ensure!(
            self,
            if growing || falling {
                numbers(p)[0] <= 0.05
            } else {
                numbers(p)[0] >= 0.05
            }
        );
        // The section on the trend has the same p-value.
        ensure!(self, self.says(&format!("({p})")));
        let (lower, higher) = (size.contains("lower"), size.contains("high"));
        ensure!(self, !(growing && higher || falling && lower));
        if !(growing || falling) && size.contains("interval") {
            ensure!(self, lower && higher || size.contains("the same"));
        }
        let is_of_later_half = grounds.contains("second half");
        ensure!(
            self,
            !size.contains("Compared") || is_of_later_half == size.contains("last quarter")
        );
        ensure!(
            self,
            is_of_later_half == self.says("on which the verdict rests")
        );

        let check =
            words(&ask!(check, &case.log, {"model": "homogeneous", "replicates": 19}).unwrap());
        let line = check
            .lines()
            .find(|line| line.contains("Laplace trend test"))
            .unwrap();
        let (verdict, its_grounds) = line.split_once(": ").unwrap();
        ensure!(self, headline.starts_with(verdict));
        ensure!(
            self,
            its_grounds.eq_ignore_ascii_case(&format!("{grounds})."))
        );
    }

    fn check_target(&self, case: &Case) {
        let (card, headline) = (self.card("target"), &self.findings.headline);
        let is_met = self
            .findings
            .target
            .as_ref()
            .is_some_and(|own| own.verdict.met);
        ensure!(self, is_met == headline.contains("target is met"));
        ensure!(self, is_met == (card.value == "It is met now"));
        let Some(outlook) = &self.findings.target else {
            return;
        };
        ensure!(self, is_met || self.findings.tone != Tone::Good);
        let verdict = outlook.verdict;
        let quoted = numbers_after(&card.note, "met now is");
        ensure!(
            self,
            (quoted[0] - 100.0 * verdict.probability_now).abs() <= 1.0
        );
        if card.note.contains("is needed") {
            ensure!(
                self,
                is_met == (quoted[0] >= quoted[1] && !card.note.contains("just under"))
            );
        }
        ensure!(self, self.is_growing() || card.interval.is_none());
        // A target that is more likely met than not is below the median MTBF.
        let (target, mtbf) = (
            case.question.goal.mtbf.unwrap(),
            self.findings.mtbf.unwrap(),
        );
        ensure!(
            self,
            (verdict.probability_now >= 0.5) == (mtbf.median >= target)
        );

        let question: predict::Question = parsed(case.prediction.clone());
        let prediction = words(&question.answer(&case.log, Progress::NONE).unwrap());
        let line = prediction
            .lines()
            .find(|line| line.starts_with("The target"))
            .unwrap();
        let (_, verdict) = line
            .split_once(". The chance")
            .unwrap()
            .0
            .rsplit_once(", ")
            .unwrap();
        ensure!(
            self,
            headline.contains(&format!("target {verdict}")) || headline.contains("too slowly")
        );
        ensure!(self, is_met == (verdict == "is met"));
    }

    fn check_forecasts(&self) {
        ensure!(self, self.text.matches("MTBF now").count() == 1);
        ensure!(self, self.text.matches("n the whole fleet").count() <= 1);
        let count = self.findings.count.as_ref().map(|count| count.failures);
        for (question, estimate) in [("MTBF now", self.findings.mtbf), ("How many", count)] {
            let (card, Some(estimate)) = (self.card(question), estimate) else {
                continue;
            };
            let limits = numbers_after(card.interval.as_ref().unwrap(), "interval: ");
            let median = numbers(&card.value).first().copied();
            ensure!(
                self,
                median.is_none_or(|median| is_rounded(median, estimate.median))
            );
            ensure!(
                self,
                limits
                    .iter()
                    .zip([estimate.lower, estimate.upper])
                    .all(|(&shown, limit)| is_rounded(shown, limit))
            );
        }
    }

    fn check_plan(&self) {
        let Some(tracked) = &self.findings.programme.tracking else {
            return;
        };
        let (card, headline) = (self.card("on track"), &self.findings.headline);
        let is_behind = tracked.status == Status::Behind;
        ensure!(self, is_behind == headline.contains("is behind its plan"));
        ensure!(self, !is_behind || self.findings.tone == Tone::Bad);
        let mtbf = self.findings.mtbf.unwrap();
        ensure!(self, is_behind == (tracked.planned_mtbf > mtbf.upper));
        let reassures = headline.contains("is on track") || headline.contains("is ahead");
        ensure!(
            self,
            reassures == ["On track", "Ahead of plan"].contains(&card.value.as_str())
        );
        // Every plan here runs on past the log, so it needs growth.
        ensure!(
            self,
            !reassures || (self.is_growing() && tracked.probability >= 0.25)
        );
        ensure!(self, reassures || self.findings.tone != Tone::Good);
    }

    fn check_overhaul(&self) {
        ensure!(
            self,
            !self.says("so the system wears out") || self.is_falling()
        );
        ensure!(self, !self.says("does not wear out") || self.is_growing());
        let Some(policy) = &self.findings.programme.overhaul else {
            return;
        };
        let card = self.card("overhauled");
        let is_beyond = policy.age.estimate.is_some_and(|age| age > policy.data.end);
        ensure!(
            self,
            is_beyond == card.note.contains("the oldest age watched")
        );
        let advises = policy.wear_out == WearOut::Yes && !is_beyond;
        ensure!(self, advises == self.says("Overhaul at the age of"));
        ensure!(self, advises == card.interval.is_some());
    }

    fn check_projection(&self) {
        if let [before, after, ..] = numbers_after(&self.text, "should take the demonstrated")[..] {
            ensure!(self, after >= before);
            ensure!(self, numbers(&self.card("fixes").value) == [after]);
        }
    }

    fn check_rule_of_thumb(&self) {
        let [rule, default, ..] = numbers_after(&self.text, "it scored")[..] else {
            return;
        };
        ensure!(
            self,
            !self.says("did better than the default") || rule <= default
        );
        ensure!(
            self,
            !self.says("did worse than the default") || rule >= default
        );
        ensure!(self, !self.says("did much better") || rule < 0.8 * default);
        if let [rule, _, default, ..] = numbers_after(&self.text, "held more often")[..] {
            ensure!(
                self,
                rule > default && default == numbers_after(&self.text, "interval held in")[0]
            );
        }
    }

    fn check_wording(&self) {
        for flaw in ["JSON", "NaN", "undefined", " inf ", "..", "  "] {
            ensure!(
                self,
                !self
                    .text
                    .lines()
                    .any(|line| line.contains(flaw) && !line.contains('|'))
            );
        }
        for word in self.text.split([' ', '\n', '(', ')']) {
            let digits: String = word.chars().filter(char::is_ascii_digit).collect();
            ensure!(self, digits.trim_matches('0').len() <= 6);
        }
        // A count to come is never given as a power of ten.
        let mut counts = self.text.lines().filter(|line| line.contains("expect "));
        ensure!(
            self,
            counts.all(|line| !line.contains("e-") || !line.contains(" failures ("))
        );
    }
}
