//! Everything that a test lead asks, at once: the answer in plain words, and then the evidence.
//!
//! `nhpp-report` makes a page of it.

mod differences;
mod effort;
mod evidence;
mod omission;
mod programme;
mod settings;
mod study;
mod summary;
mod tracking;

use nhpp_io::Log;
use nhpp_models::Failures;
use serde::Serialize;

pub use self::differences::{DifferenceFindings, Differences, Explained};
pub use self::evidence::Section;
pub use self::omission::Omission;
pub use self::programme::{Programme, ProgrammeFindings};
pub use self::settings::Settings;
pub use self::study::Outlook;
use self::study::Study;
pub use self::summary::{Card, Tone};
pub use self::tracking::{Status, Tracked};
use crate::effects::Terms;
use crate::growth::Growth;
use crate::options::{Field, options};
use crate::part::Part;
use crate::project::Columns;
use crate::refusal::Result;
use crate::target::Goal;
use crate::{Answer, Calendar, Data, Document, Estimate, Moment, Progress, Text, clock, values};

options! {
    /// Asks for a report.
    pub struct Question {
        /// The reliability that one system must reach, if there is a target.
        #[serde(flatten)]
        goal: Goal,
        /// Forecast failures up to this time or date.
        ///
        /// Default: about a quarter of the log ahead.
        until: Option<Moment>,
        /// The probability of the two-sided intervals, and the one at which a target counts as met.
        level: f64 = values::LEVEL => probability(),
        /// A plan to track, and the other parts that are about a programme.
        #[serde(flatten)]
        programme: Programme,
        /// Where a projection finds each failure's mode.
        #[serde(flatten)]
        columns: Columns => needs("project"),
        /// Covariates, and whether their fit has frailty.
        #[serde(flatten)]
        terms: Terms,
        /// Groups and changes.
        #[serde(flatten)]
        differences: Differences,
    }
}

impl Question {
    /// Studies the log. Any log gets an answer: a part that cannot be computed says why.
    ///
    /// # Errors
    ///
    /// If the level or a value in the target is out of range, or `until` is not after the end of
    /// observation.
    pub fn answer(&self, log: &Log, progress: Progress) -> Result<Findings> {
        self.check()?;
        let data = Data::new(log);
        let time = |until: &Moment| data.not_past("until", until.number("until", Some(log))?, "");
        let settings = Settings {
            target: self.goal.target()?,
            level: self.level,
            until: self.until.as_ref().map(time).transpose()?,
            unit: clock::unit_of(log),
            calendar: Calendar::of(log),
            reading: Vec::new(),
        };
        settings.validate(log.failures())?;
        progress.begin("Studying the log")?;
        let mut study = Study::new(log.failures(), &settings);
        let data = study
            .under_every_reading(log)
            .map_or(data, |unmet| Data::doubting(log, Some(unmet)));
        let account = data
            .reading
            .account()
            .into_iter()
            .chain(data.reading.doubt_messages());
        let settings = Settings {
            reading: account.map(Text::from).collect(),
            ..settings.clone()
        };
        study.settings = &settings;
        progress.begin("Gathering the evidence")?;
        let mut findings = Findings::new(&study, Some(data));
        self.add_programme(&mut findings, &study, log, progress)?;
        self.differences
            .add_to(&self.terms, &mut findings, &study, log, progress)?;
        Ok(findings)
    }
}

/// What a report says. A number that the log cannot give is `None`.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Findings {
    /// The log, unless it was given as bare [`Failures`].
    pub data: Option<Data>,
    /// The verdict in one sentence.
    pub headline: String,
    /// Whether that is good news.
    pub tone: Tone,
    /// The cards and then the cautions, as plain text.
    pub findings: Vec<String>,
    /// The probability of the two-sided intervals.
    pub level: f64,
    /// The verdict on growth.
    pub growth: Option<Growth>,
    /// One system's instantaneous MTBF at the end of observation.
    pub mtbf: Option<Estimate>,
    /// The failures to come.
    pub count: Option<Count>,
    /// Whether the target is met, if there is a target and a forecast.
    pub target: Option<Outlook>,
    /// What was asked about a programme.
    #[serde(flatten)]
    pub programme: ProgrammeFindings,
    /// What made a difference.
    #[serde(flatten)]
    pub differences: DifferenceFindings,
    /// The parts that were asked for, and that the log cannot give.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub omitted: Vec<Omission>,
    /// What the log holds, in a line.
    #[serde(skip)]
    pub scope: String,
    /// The questions and their answers.
    #[serde(skip)]
    pub cards: Vec<Card>,
    /// What a reader must know before acting on them.
    #[serde(skip)]
    pub cautions: Vec<String>,
    /// The evidence.
    #[serde(skip)]
    pub sections: Vec<Section>,
}

/// The failures to come, in the whole fleet.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Count {
    /// The time up to which they are counted.
    pub until: f64,
    /// The date of that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until_date: Option<String>,
    /// How many.
    #[serde(flatten)]
    pub failures: Estimate,
    /// The probability of none.
    pub probability_of_none: f64,
}

impl Findings {
    /// As [`Question::answer`], for failures that were not read from a file.
    ///
    /// # Errors
    ///
    /// If a setting is out of range.
    pub fn of(
        data: &Failures,
        settings: &Settings,
    ) -> std::result::Result<Self, nhpp_models::Error> {
        settings.validate(data)?;
        Ok(Self::new(&Study::new(data, settings), None))
    }

    /// Adds the headline, the findings and any omissions to a document, without the account of the file.
    pub fn write_summary(&self, page: &mut Document) {
        page.say(self.headline.as_str());
        for finding in &self.findings {
            page.item(finding.as_str());
        }
        for omission in &self.omitted {
            page.item(omission.sentence());
        }
    }

    fn caution(&mut self, caution: String) {
        self.findings.push(caution.clone());
        self.cautions.push(caution);
    }

    fn new(study: &Study, data: Option<Data>) -> Self {
        let (headline, tone) = summary::headline(study);
        let (mtbf, count) = (study.mtbf(), Count::new(study));
        let cards = summary::cards(study, mtbf.clone(), count.clone());
        let cautions = summary::cautions::all(study);
        Self {
            data,
            headline,
            tone,
            findings: cards
                .iter()
                .map(Card::in_a_line)
                .chain(cautions.clone())
                .collect(),
            level: study.settings.level,
            growth: study.growth.clone().ok(),
            mtbf: mtbf.ok(),
            count: count.ok(),
            target: study.outlook.clone().and_then(Part::ok),
            programme: ProgrammeFindings::default(),
            differences: DifferenceFindings::default(),
            omitted: Vec::new(),
            scope: summary::scope(study),
            cards,
            cautions,
            sections: evidence::sections(study),
        }
    }
}

impl Count {
    fn new(study: &Study) -> Part<Self> {
        let distribution = study.count_until(study.until)?;
        Ok(Self {
            until: study.until,
            until_date: study.clock.exact_date(study.until),
            failures: study.estimate(&distribution)?,
            probability_of_none: distribution.cdf(0)?,
        })
    }
}

impl Answer for Findings {
    /// The answer, without the [evidence](Findings::sections).
    fn write(&self, page: &mut Document) {
        self.write_summary(page);
        if let Some(data) = &self.data {
            data.write(page);
        }
    }
}
