//! What a header says about its column.

use jiff::tz::Offset;

use super::Role;
use crate::Unit;
use crate::value::date::named_offset;
use crate::value::folded;
use crate::value::number::ascii;
use crate::value::period::Kind;
use crate::vocabulary::Term;

/// The rank of a name such as "Sprint" or "Year", which is the clock only if nothing else is.
pub(crate) const LAST_RESORT: usize = 12;

/// A header, reduced to what is compared.
#[derive(Debug, Clone, Default)]
pub(crate) struct Name {
    pub text: String,
    /// Its letters and digits in lower case, without a unit, a remark in brackets or a JSON path.
    pub key: String,
    pub unit: Option<Unit>,
    /// The time zone that it names, as in "Created (UTC)".
    pub offset: Option<Offset>,
    /// Its words, without a remark in brackets. `createdAt` has two.
    words: Vec<String>,
    /// Something was taken off to get the key.
    qualified: bool,
}

impl Name {
    pub fn new(text: &str) -> Self {
        let head: String = text.chars().take(100).collect();
        let head = ascii(&head);
        let lower = head.to_lowercase();
        let leaf = lower
            .strip_prefix("fields.")
            .or(lower.strip_prefix("node."))
            .unwrap_or(&lower);
        let (stem, remark) = leaf.split_once(['(', '[']).unwrap_or((leaf, ""));
        let bracketed = remark.trim_end_matches([')', ']']).trim();
        let mut parts: Vec<&str> = stem
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        let has_several = parts.len() > 1;
        let zone = parts.pop_if(|word| has_several && ["utc", "gmt"].contains(word));
        let last = parts.last().and_then(|word| Unit::named(word));
        let suffixed = parts.len() > 1 && last.is_some();
        if suffixed {
            parts.pop();
            parts.pop_if(|word| *word == "in");
        }
        let key = parts.concat();
        Self {
            text: text.chars().take(400).collect(),
            unit: Unit::named(bracketed).or(last.filter(|_| suffixed || key.len() > 2)),
            offset: named_offset(zone.unwrap_or(bracketed)),
            words: words(head.split(['(', '[']).next().unwrap_or_default()),
            qualified: suffixed || !remark.is_empty(),
            key,
        }
    }

    /// How well it suits a role: the lower the better, and below 2 for the documented names.
    pub fn rank(&self, role: Role) -> Option<usize> {
        let group = role.terms().iter().position(|&term| self.is(term));
        let by_name = group.map(|group| 2 * group + usize::from(self.qualified));
        by_name.or(match role {
            // "Test hours" are times, and "Test" is not.
            Role::Time if self.unit.is_some() && self.is(Term::BeforeUnit) => Some(8),
            Role::Time => self.period().map(|_| LAST_RESORT),
            Role::Gap
                if self.has(Term::Between) && self.has(Term::Gapped) && !self.has(Term::Aside) =>
            {
                Some(2)
            }
            Role::Total
                if self.has(Term::Cumulative)
                    && self.has(Term::Failures)
                    && !self.is_harmless() =>
            {
                Some(2)
            }
            Role::Count => self.counts_rows().then_some(3),
            _ => None,
        })
    }

    /// Whether it is a pivot table's "Count of Issue key" or "Sum of Defects".
    fn counts_rows(&self) -> bool {
        match &self.words[..] {
            [sum, of, what] if sum == "sum" && of == "of" => {
                Term::Failures.fits(what) || Term::Count.fits(what)
            }
            [first, second, _, ..] => Term::CountOf.fits(&format!("{first}{second}")),
            _ => false,
        }
    }

    /// Whether the header as a whole has a meaning.
    pub fn is(&self, term: Term) -> bool {
        term.fits(&self.key)
    }

    /// Whether the header or one of its words has a meaning.
    pub fn has(&self, term: Term) -> bool {
        self.is(term) || self.words.iter().any(|word| term.fits(word))
    }

    pub fn is_one_word(&self) -> bool {
        self.words.len() == 1
    }

    pub fn has_any(&self, terms: &[Term]) -> bool {
        terms.iter().any(|&term| self.has(term))
    }

    /// The word that says what the column is: "rig" in "Test rig no.".
    fn head(&self) -> &str {
        let is_filler =
            |word: &&String| Term::Identifier.fits(word) || *word == "name" || *word == "s";
        // "Day of year" is a day.
        let subject = self
            .words
            .split(|word| word == "of")
            .next()
            .unwrap_or_default();
        subject
            .iter()
            .rfind(|word| !is_filler(word))
            .map_or("", String::as_str)
    }

    /// The kind of period that it names, as "Calendar week" does and "Bugs per week" does not.
    pub fn period(&self) -> Option<Kind> {
        let counts = self.has(Term::Countable)
            || self.has(Term::Use)
            || self.words.iter().any(|word| word == "per");
        // A letter alone, such as H or M, is more often a unit or a symbol.
        let is_word = self.head().len() > 1;
        Kind::named(self.head()).filter(|_| is_word && !counts && !self.is(Term::Time))
    }

    pub fn names_times(&self) -> bool {
        self.rank(Role::Time).or(self.rank(Role::Gap)).is_some()
    }

    pub fn names_counts(&self) -> bool {
        self.rank(Role::Count).or(self.rank(Role::Total)).is_some()
    }

    /// The period of a header such as "Bugs per week" or "Weekly defects".
    pub fn per(&self) -> Option<Kind> {
        let after_per = self
            .words
            .windows(2)
            .filter(|pair| pair[0] == "per")
            .map(|pair| &*pair[1]);
        let adverbs = self.words.iter().filter_map(|word| word.strip_suffix("ly"));
        let mut kinds = after_per
            .chain(adverbs)
            .filter_map(|word| Kind::named(if word == "dai" { "day" } else { word }));
        kinds.next()
    }

    pub fn names_dates(&self) -> bool {
        self.is(Term::Created)
            || self.is(Term::Date)
            || self.key.ends_with("date")
            || self.key.ends_with("timestamp")
    }

    /// Whether its dates tell when a system entered service.
    pub fn names_entry(&self) -> bool {
        self.has(Term::InService) && !self.words.iter().any(|word| word == "out")
    }

    /// Whether its dates tell what became of a failure, and not when it came.
    pub fn names_later_dates(&self) -> bool {
        let parents = self.text.rsplit_once('.').map_or("", |path| path.0);
        Term::Later.is_within(&self.text)
            || parents
                .split('.')
                .any(|parent| Term::Attachment.fits(parent))
    }

    pub fn names_systems(&self) -> bool {
        self.rank(Role::System).is_some() || Term::MaybeSystem.fits(self.head())
    }

    pub fn names_use(&self) -> bool {
        let is_in_service = self.words.windows(2).any(|pair| pair == ["in", "service"]);
        (self.has(Term::Use) || self.has(Term::Trials) || is_in_service) && !self.has(Term::Upkeep)
    }

    /// Whether it describes a failure, as "Failure mode" does and "Engine type" does not.
    pub fn describes_failures(&self) -> bool {
        self.has(Term::FailureField) && !self.has(Term::MaybeSystem)
    }

    /// Whether it says that its column holds something other than counts or types of row.
    pub fn is_known(&self) -> bool {
        self.is_harmless() || self.names_use() || self.names_times() || self.names_systems()
    }

    /// Whether it is known to change no answer.
    pub fn is_harmless(&self) -> bool {
        self.has_any(&[Term::FailureField, Term::Upkeep, Term::Aside]) && !self.names_systems()
    }

    pub fn folded(&self) -> String {
        folded(&self.text)
    }

    /// Whether the user means this column by `wanted`. A header may stand after `#`.
    pub fn answers_to(&self, wanted: &str) -> bool {
        let (wanted, own) = (folded(wanted), self.folded());
        !wanted.is_empty() && (own == wanted || own.strip_prefix('#') == Some(&wanted))
    }

    /// The same for one step of a JSON path, as `labels` or `name` for `labels.name`.
    pub fn has_part(&self, wanted: &str) -> bool {
        let (wanted, own) = (folded(wanted), folded(&self.text));
        own.starts_with(&format!("{wanted}."))
            || own.ends_with(&format!(".{wanted}"))
            || own.contains(&format!(".{wanted}."))
    }
}

/// The words of a header in lower case. A capital after a small letter begins one.
fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut before = ' ';
    for letter in text.chars() {
        let begins = !before.is_alphanumeric() || (before.is_lowercase() && letter.is_uppercase());
        match words.last_mut() {
            _ if !letter.is_alphanumeric() => {}
            Some(word) if !begins => word.extend(letter.to_lowercase()),
            _ => words.push(letter.to_lowercase().collect()),
        }
        before = letter;
    }
    words
}
