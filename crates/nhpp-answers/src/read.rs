//! How is the file read?

use nhpp_io::{Alternative, Log, Reading, Remedy};
use serde::Serialize;

use crate::clock::Clock;
use crate::document::Column::{Number, Words};
use crate::number::{long, short};
use crate::options::options;
pub use crate::readings::Figures;
use crate::text::text;
use crate::{Answer, Data, Document};

options! {
    /// Asks how a log was read. [`Request::study`](crate::Request::study) saves that.
    pub struct Question {}
}

/// How a log was read.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Account {
    /// The log.
    pub data: Data,
    /// Its figures as it was read.
    pub figures: Figures,
    /// The readings that are still open.
    pub other_readings: Vec<OtherReading>,
}

/// A reading that is still open, and the log's figures under it.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct OtherReading {
    /// When it is the right one.
    pub when: String,
    /// The options that choose it.
    pub options: Vec<Remedy>,
    /// There are none if it needs rows that the file lacks.
    pub figures: Option<Figures>,
    #[serde(skip)]
    alternative: Alternative,
    #[serde(skip)]
    clock: Option<Clock>,
}

impl Question {
    /// Gives the account.
    pub fn answer(&self, log: &Log) -> Account {
        let other = |(alternative, log): (&Alternative, Option<&Log>)| OtherReading {
            when: alternative.when.clone(),
            options: alternative.options.clone(),
            figures: log.map(Figures::of),
            alternative: alternative.clone(),
            clock: log.map(Clock::of),
        };
        Account {
            data: Data::new(log),
            figures: Figures::of(log),
            other_readings: crate::readings::open(log).map(other).collect(),
        }
    }
}

impl Answer for Account {
    fn write(&self, page: &mut Document) {
        let reading = &self.data.reading;
        let used = reading
            .columns
            .iter()
            .map(|own| [own.name.clone(), own.role.to_owned()]);
        let unused =
            (reading.unused_columns.iter()).map(|name| [name.clone(), "not used".to_owned()]);
        page.table(
            &[("column", Words), ("role", Words)],
            used.chain(unused.take(MOST_UNUSED)),
        );
        if let Some(more @ 1..) = reading.unused_columns.len().checked_sub(MOST_UNUSED) {
            page.note(format!("{more} more are not used."));
        }
        write_types(reading, page);
        self.write_readings(page);
        self.data.write(page);
    }
}

/// A tracker's export has hundreds of columns.
const MOST_UNUSED: usize = 20;

fn write_types(reading: &Reading, page: &mut Document) {
    for types in &reading.row_types {
        let row = |own: &nhpp_io::RowType| {
            let value = if own.value.is_empty() {
                "(blank)"
            } else {
                &own.value
            };
            [value.to_owned(), own.rows.to_string(), own.kept.to_string()]
        };
        let columns = [(&*types.column, Words), ("rows", Number), ("kept", Number)];
        page.gap().table(&columns, types.values.iter().map(row));
    }
}

impl Account {
    fn write_readings(&self, page: &mut Document) {
        let row = |name: String, figures: Option<(&Figures, &Clock)>| {
            let Some((figures, clock)) = figures else {
                return vec![name, "unknown".to_owned()];
            };
            let length = |number: String| {
                if clock.has_unit() {
                    clock.with_unit(&number)
                } else {
                    number
                }
            };
            let (watched, recent) = (
                length(long(figures.watched)),
                length(short(figures.recent_rate.recip())),
            );
            vec![
                name,
                figures.failures.to_string(),
                watched,
                recent,
                figures.growth.to_owned(),
            ]
        };
        let numbered = || (1..).zip(&self.other_readings);
        let others = numbered().map(|(number, own)| {
            row(
                format!("other {number}"),
                own.figures.as_ref().zip(own.clock.as_ref()),
            )
        });
        let usual = row(
            "as read".to_owned(),
            Some((&self.figures, &self.data.clock)),
        );
        let columns = [
            ("reading", Words),
            ("failures", Number),
            ("time watched", Number),
            ("last quarter's MTBF", Number),
            ("growth", Words),
        ];
        page.gap()
            .table(&columns, [usual].into_iter().chain(others))
            .gap();
        for (number, own) in numbered() {
            let joint = if own.options.is_empty() { "" } else { ": " };
            page.item(text![
                format!("Other {number}, if {}{joint}", own.when),
                own.alternative.how()
            ]);
        }
    }
}
