//! Columns that travel with a log: covariates, costs, failure modes.

use std::sync::Arc;

use nhpp_models::Failures;

use crate::profile::Column;
use crate::telling::*;
use crate::value::folded;
use crate::value::{is_missing, number};
use crate::{Decimal, Place};

/// A carried column, lined up with a log's failures, intervals and systems.
///
/// [`Log::carried`](crate::Log::carried) gives it. A system is given by its index in
/// [`Failures::systems`]. One that is out of range has no cells.
///
/// ```
/// let file = b"system,time,event,load,cost\nA,90,1,0.7,25\nA,40,1,0.7,60\nA,900,0,0.7,";
/// let options = nhpp_io::Options::default().carry("load").carry("cost");
/// let log = nhpp_io::read_bytes(file, &options)?;
///
/// assert_eq!(log.carried("load").unwrap().of_system(0)?.number(), Some(0.7));
/// let costs = log.carried("cost").unwrap().of_failures(0);
/// assert_eq!((costs[0].text(), costs[1].text()), ("60", "25"));
/// # Ok::<(), nhpp_io::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Carried<'l> {
    column: &'l Stored,
    cargo: &'l Cargo,
    failures: &'l Failures,
}

/// A row of the file that holds failures, with its cell in a carried column.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct CarriedRow<'l> {
    /// Its exact time, or the end of its interval, on the log's clock.
    pub time: f64,
    /// How many failures it holds.
    pub failures: u64,
    /// What it says in the column.
    pub cell: Cell<'l>,
}

/// One cell of a carried column. The default is a blank that stands nowhere.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cell<'l> {
    text: &'l str,
    number: Option<f64>,
    place: Option<Place>,
}

impl<'l> Cell<'l> {
    /// Its text, without blanks around it.
    pub fn text(&self) -> &'l str {
        self.text
    }

    /// Its value, if it is a number by the file's decimal mark. `70%` is 0.7, and `$800` is 800.
    pub fn number(&self) -> Option<f64> {
        self.number
    }

    /// Whether it is empty, or says so as `NA` and `null` do.
    pub fn is_blank(&self) -> bool {
        is_blank(self.text)
    }

    /// Where it stands in the file. A period without a row stands nowhere.
    pub fn place(&self) -> Option<Place> {
        self.place
    }
}

/// "None" can be a category, such as the coating of a part.
fn is_blank(text: &str) -> bool {
    is_missing(text) && !text.eq_ignore_ascii_case("none")
}

impl<'l> Carried<'l> {
    /// Its header.
    pub fn name(&self) -> &'l str {
        &self.column.cells.title
    }

    /// The cell of each of a system's [exact times](nhpp_models::System::times).
    pub fn of_failures(&self, system: usize) -> Vec<Cell<'l>> {
        let exact = self
            .entries(system)
            .iter()
            .filter(|entry| entry.kind == Kind::Exact);
        let cells =
            |entry: &Entry| std::iter::repeat_n(self.cell(entry.row), entry.failures as usize);
        exact.flat_map(cells).collect()
    }

    /// The cell of each of a system's [counted intervals](nhpp_models::System::counts). It is blank
    /// for a period without a row.
    ///
    /// # Errors
    ///
    /// If an interval has several rows, and they differ.
    pub fn of_intervals(&self, system: usize) -> Result<Vec<Cell<'l>>> {
        let shared = |rows: Vec<u32>| self.shared(rows.into_iter(), "interval");
        self.rows_by_interval(system).map(shared).collect()
    }

    /// The cells that add up to each counted interval's amount, such as its trials: one for each of its rows,
    /// or one in all if the rows are kinds of failure that each repeat it.
    pub fn amounts_of_intervals(&self, system: usize) -> Vec<Vec<Cell<'l>>> {
        let cells = |rows: Vec<u32>| match self.shared(rows.iter().copied(), "interval") {
            Ok(shared) if self.cargo.store.repeats_periods && !rows.is_empty() => vec![shared],
            _ => rows.into_iter().map(|row| self.cell(row)).collect(),
        };
        self.rows_by_interval(system).map(cells).collect()
    }

    fn rows_by_interval(&self, system: usize) -> impl Iterator<Item = Vec<u32>> {
        let (entries, own) = (self.entries(system), self.failures.systems().get(system));
        let through = |time: f64| entries.partition_point(|entry| entry.time <= time);
        own.into_iter()
            .flat_map(|own| own.counts())
            .map(move |counted| {
                let within = entries[through(counted.start)..through(counted.end)].iter();
                within
                    .filter(|entry| entry.kind == Kind::Counted)
                    .map(|entry| entry.row)
                    .collect()
            })
    }

    /// The one value that a system's rows have. Some of them may be blank.
    ///
    /// # Errors
    ///
    /// If its rows differ.
    pub fn of_system(&self, system: usize) -> Result<Cell<'l>> {
        let own = self.cargo.systems.get(system);
        let rows = own.map_or(&[][..], |(index, _)| &self.cargo.store.rows[*index]);
        self.shared(rows.iter().copied(), "system")
    }

    /// Each row of a system that holds failures, in order of time and in any layout. This is the way
    /// to add up costs.
    pub fn rows(&self, system: usize) -> Vec<CarriedRow<'l>> {
        let rows = self
            .entries(system)
            .iter()
            .filter(|entry| entry.failures > 0);
        let row = |entry: &Entry| CarriedRow {
            time: entry.time,
            failures: entry.failures,
            cell: self.cell(entry.row),
        };
        rows.map(row).collect()
    }

    fn entries(&self, system: usize) -> &'l [Entry] {
        self.cargo.systems.get(system).map_or(&[], |own| &own.1)
    }

    fn cell(&self, row: u32) -> Cell<'l> {
        let (cells, row) = (&self.column.cells, row as usize);
        let text = cells.text(row);
        let mark = if cells.is_typed(row) {
            Decimal::Point
        } else {
            self.column.mark
        };
        let whole = if text.ends_with('%') { 100.0 } else { 1.0 };
        let number = number::parse(number::bare(text), mark).map(|number| number / whole);
        Cell {
            text,
            number,
            place: Some(self.cargo.store.places[row]),
        }
    }

    fn shared(&self, rows: impl Iterator<Item = u32>, whole: &str) -> Result<Cell<'l>> {
        let mut shared = Cell::default();
        for cell in rows.map(|row| self.cell(row)) {
            let is_same =
                cell.text == shared.text || (cell.number.is_some() && cell.number == shared.number);
            if shared.is_blank() {
                shared = cell;
            } else if !cell.is_blank() && !is_same {
                refuse!(
                    cell.place,
                    "{} is {} here and {} on another row of the same {whole}; it must have one \
                     value for each {whole}",
                    self.column.cells.label,
                    quoted(cell.text),
                    quoted(shared.text)
                );
            }
        }
        Ok(shared)
    }
}

/// The carried columns of a file, which a log and its groups share.
#[derive(Debug, Default)]
pub(crate) struct Store {
    pub columns: Vec<Stored>,
    pub places: Vec<Place>,
    /// The rows of each system in the file.
    pub rows: Vec<Vec<u32>>,
    /// The rows of one period are kinds of failure.
    pub repeats_periods: bool,
}

#[derive(Debug)]
pub(crate) struct Stored {
    /// The name that it was asked for under.
    pub wanted: String,
    pub cells: Column,
    pub mark: Decimal,
}

/// What one log has of the carried columns.
#[derive(Debug, Clone, Default)]
pub(crate) struct Cargo {
    pub store: Arc<Store>,
    /// For each of the log's systems, its index in the file and its rows in order of time.
    pub systems: Vec<(usize, Vec<Entry>)>,
}

/// A row of the file, on the log's clock.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Entry {
    pub row: u32,
    pub time: f64,
    pub failures: u64,
    pub kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Exact,
    Counted,
    /// Its failures are counted in an interval that other rows describe.
    Joined,
}

impl Cargo {
    pub fn column<'l>(&'l self, name: &str, failures: &'l Failures) -> Option<Carried<'l>> {
        let mut columns = self.store.columns.iter();
        let column = columns.find(|column| folded(&column.wanted) == folded(name))?;
        Some(Carried {
            column,
            cargo: self,
            failures,
        })
    }
}
