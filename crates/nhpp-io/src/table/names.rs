//! What a header says about its column.

use crate::Unit;
use crate::value::number::ascii;

/// What a column is taken for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Time,
    Gap,
    TimeOfDay,
    Count,
    Total,
    Number,
    Event,
    System,
    Start,
    From,
    Ticket,
}

impl Role {
    pub const ALL: [Self; 11] = [
        Self::System,
        Self::Start,
        Self::From,
        Self::Time,
        Self::TimeOfDay,
        Self::Gap,
        Self::Count,
        Self::Total,
        Self::Number,
        Self::Event,
        Self::Ticket,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Time => "time",
            Self::Gap => "gap",
            Self::TimeOfDay => "time of day",
            Self::Count => "count",
            Self::Total => "running total",
            Self::Number => "failure number",
            Self::Event => "event",
            Self::System => "system",
            Self::Start => "start",
            Self::From => "interval start",
            Self::Ticket => "ticket",
        }
    }

    /// The names for the role. Those of an earlier group win over those of a later one.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Time => &[
                "time times t ft failuretime failuretimes cumulativetime cumtime \
                 cumulativefailuretime timeoffailure",
                CREATED,
                DATED,
                "age elapsed elapsedtime testtime operatingtime runtime cumulativetesttime zeit",
                "hours hour hrs days day weeks week months month minutes seconds cycles miles \
                 mileage km",
            ],
            Self::Gap => &[
                "if it tbf gap gaps interfailure interfailuretime interfailuretimes interarrival \
                 interarrivaltime timebetweenfailures timebetweenfailure timesincelastfailure",
            ],
            Self::TimeOfDay => &[],
            Self::Count => &[
                "count counts fc failurecount faultcount defectcount bugcount",
                "fault faults failures defects bugs errors incidents numberoffailures \
                 numberoffaults numberofdefects numfailures nfailures newfailures newdefects \
                 newbugs defectsfound bugsfound failuresfound anzahl",
            ],
            Self::Total => &[
                "cfc cumulativefailures cumulativefaults cumulativedefects cumulativebugs \
                 cumulativecount cumulativefailurecount cumfailures cumcount totalfailures",
            ],
            Self::Number => &["fn failurenumber failureno"],
            Self::Event => &[
                "event events eventtype indicator censored suspended suspension",
                "status state failed failure",
            ],
            Self::System => &[
                "system systemid systemname",
                "unit unitid machine machineid asset assetid equipment equipmentid vehicle \
                 vehicleid serialnumber rig device deviceid",
            ],
            Self::Start => &["start entry starttime startdate"],
            Self::From => &["from intervalstart"],
            Self::Ticket => &["issuekey issueid key ticket ticketid bugid number"],
        }
    }
}

const CREATED: &str = "created createdat createdon createddate createdtime creationdate \
    creationtime datecreated opened openedat dateopened opendate reported reportedat reportedon \
    reporteddate datereported failuredate dateoffailure failedat occurred occurredat detected \
    detectedat erstellt";
const DATED: &str = "date dates datetime timestamp datum weekending weekstarting weekbeginning \
    weekcommencing weekof";

/// A header, reduced to what is compared.
#[derive(Debug, Clone, Default)]
pub(crate) struct Name {
    pub text: String,
    /// Its letters and digits in lower case, without a unit, a remark in brackets or a JSON path.
    pub key: String,
    pub unit: Option<Unit>,
    /// Something was taken off to get the key.
    qualified: bool,
}

impl Name {
    pub fn new(text: &str) -> Self {
        let lower = ascii(&text.chars().take(100).collect::<String>()).to_lowercase();
        let leaf = lower
            .strip_prefix("fields.")
            .or(lower.strip_prefix("node."))
            .unwrap_or(&lower);
        let (stem, remark) = leaf.split_once(['(', '[']).unwrap_or((leaf, ""));
        let mut words: Vec<&str> = stem
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        let last = words.last().and_then(|word| Unit::named(word));
        let suffixed = words.len() > 1 && last.is_some();
        if suffixed {
            words.pop();
            words.pop_if(|word| *word == "in");
        }
        let in_brackets = Unit::named(remark.trim_end_matches([')', ']']).trim());
        let key = words.concat();
        Self {
            text: text.chars().take(400).collect(),
            unit: in_brackets.or(last.filter(|_| suffixed || key.len() > 2)),
            qualified: suffixed || !remark.is_empty(),
            key,
        }
    }

    /// How well it suits a role: the lower the better, and below 2 for the documented names.
    pub fn rank(&self, role: Role) -> Option<usize> {
        let group = role.names().iter().position(|names| self.is_in(names));
        // "Test hours" are times, and "Test" is not.
        let with_unit = role == Role::Time
            && self.unit.is_some()
            && self.is_in("test operating cumulative cum running");
        let by_name = group.map(|group| 2 * group + usize::from(self.qualified));
        by_name.or(with_unit.then_some(8))
    }

    pub fn is_in(&self, names: &str) -> bool {
        names.split(' ').any(|name| name == self.key)
    }

    pub fn names_times(&self) -> bool {
        self.rank(Role::Time).or(self.rank(Role::Gap)).is_some()
    }

    pub fn names_dates(&self) -> bool {
        self.is_in(CREATED) || self.is_in(DATED) || self.key.ends_with("date")
    }

    /// Whether its dates tell what became of a failure, and not when it came.
    pub fn names_later_dates(&self) -> bool {
        ["closed", "resolved", "updated", "modified", "due"]
            .iter()
            .any(|word| self.key.contains(word))
    }

    /// Whether the user means this column by `wanted`.
    pub fn answers_to(&self, wanted: &str) -> bool {
        let wanted = folded(wanted);
        !wanted.is_empty() && folded(&self.text) == wanted
    }

    /// The same for one step of a JSON path, as `labels` or `name` for `labels.name`.
    pub fn has_part(&self, wanted: &str) -> bool {
        let (wanted, own) = (folded(wanted), folded(&self.text));
        own.starts_with(&format!("{wanted}."))
            || own.ends_with(&format!(".{wanted}"))
            || own.contains(&format!(".{wanted}."))
    }
}

/// Text for comparison: lower case, with single plain spaces.
pub(crate) fn folded(text: &str) -> String {
    text.split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .to_lowercase()
}
