//! Logs that a program already holds, such as an array or a data frame.

use crate::carried::Store;
use crate::clock::Timeline;
use crate::error::{Result, refuse};
use crate::interpret::{Mark, Records, Rows, note_rising};
use crate::quote::exact;
use crate::source::{Grid, Source};
use crate::{Format, Layout, Log, Options, Reading, assemble, limits};

/// Named columns, to be [read](Self::read) as a sheet of a workbook is.
///
/// ```
/// use nhpp_io::{Frame, Options};
///
/// let frame = Frame::default()
///     .texts("month", ["2024-01", "2024-02", "2024-03"])
///     .numbers("count", [9.0, 6.0, 4.0]);
/// assert_eq!(frame.read(&Options::default())?.failures().count(), 19);
/// # Ok::<(), nhpp_io::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Frame {
    columns: Vec<(String, Cells)>,
}

#[derive(Debug, Clone)]
enum Cells {
    Numbers(Vec<f64>),
    Texts(Vec<String>),
}

impl Cells {
    fn len(&self) -> usize {
        match self {
            Self::Numbers(cells) => cells.len(),
            Self::Texts(cells) => cells.len(),
        }
    }
}

impl Frame {
    /// Adds a column of numbers, in which NaN is a blank. Every bit of each number is kept.
    pub fn numbers(
        mut self,
        name: impl Into<String>,
        cells: impl IntoIterator<Item = f64>,
    ) -> Self {
        let cells = Cells::Numbers(cells.into_iter().collect());
        self.columns.push((name.into(), cells));
        self
    }

    /// Adds a column of words or dates, in which empty text is a blank.
    pub fn texts(
        mut self,
        name: impl Into<String>,
        cells: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let cells = Cells::Texts(cells.into_iter().map(Into::into).collect());
        self.columns.push((name.into(), cells));
        self
    }

    /// Reads the log. Rows are numbered from 1, and there is no header if every name is empty.
    ///
    /// A lone column of times in order, or of gaps, goes straight into the log if it has no name or is
    /// called `time`. Any other frame costs about as much to read as a file does.
    ///
    /// # Errors
    ///
    /// As [`read_bytes`](crate::read_bytes), and when the columns differ in length, unless each is a
    /// [system's](Options::system_columns).
    pub fn read(&self, options: &Options) -> Result<Log> {
        let mut reading = Reading::new();
        reading.format = Format::Frame;
        if let [(name, Cells::Numbers(numbers))] = &self.columns[..]
            && matches!(name.as_str(), "" | "time")
            && let Some(times) = plain_times(numbers, options)
        {
            let log = from_times(name, times, options, reading.clone())?;
            // Another reading needs the cells.
            if log.reading.assumptions.is_empty() {
                return Ok(log);
            }
        }
        if options.system_columns.is_empty() {
            self.check_lengths()?;
        }
        crate::steps::read_source(Source::Grid(self.grid()?), options, reading)
    }

    /// The times that a lone column of these numbers holds with no options, if nothing in them needs
    /// interpreting or refusing. It is not part of the public API, and may change.
    #[doc(hidden)]
    pub fn plain_times(numbers: &[f64]) -> Option<Vec<f64>> {
        plain_times(numbers, &Options::default())
    }

    /// Nothing tells which cell a short column lacks, so its rows may not line up with the others'.
    fn check_lengths(&self) -> Result<()> {
        for pair in self.columns.windows(2) {
            let [(first, rows), (second, others)] = [0, 1].map(|i| (&pair[i].0, pair[i].1.len()));
            if rows != others {
                refuse!(
                    "the column {first:?} has {rows} values, and {second:?} has {others}; give each a value for every row, with NaN or empty text for a blank"
                );
            }
        }
        Ok(())
    }

    fn grid(&self) -> Result<Grid> {
        let mut grid = Grid::default();
        grid.keys = self
            .columns
            .iter()
            .map(|column| column.0.trim().to_owned())
            .collect();
        let lengths = self.columns.iter().map(|(_, cells)| cells.len());
        let rows = lengths.max().unwrap_or_default();
        limits::ROW.check(rows as u64)?;
        if rows == 0 {
            refuse!(
                "the data is empty; for a test without failures, give one row with its length as \
                 \"time\" and 0 as \"event\""
            );
        }
        // A blank row is skipped, so in a lone column a missing value would lose a failure in silence.
        let blank = if self.columns.len() == 1 { "NaN" } else { "" };
        for (row, line) in (0..rows).zip(1..) {
            for (column, (_, cells)) in self.columns.iter().enumerate() {
                match cells {
                    Cells::Numbers(cells) => match cells.get(row).filter(|cell| !cell.is_nan()) {
                        Some(&number) => grid.push(line, column, &exact(number), true)?,
                        None => grid.push(line, column, blank, false)?,
                    },
                    Cells::Texts(cells) => {
                        let text = cells.get(row).filter(|text| !text.trim().is_empty());
                        grid.push(line, column, text.map_or(blank, String::as_str), false)?
                    }
                }
            }
        }
        Ok(grid)
    }
}

/// The failure times, if nothing in the numbers or the options needs interpreting or refusing.
fn plain_times(numbers: &[f64], options: &Options) -> Option<Vec<f64>> {
    let of_observation = Options {
        end: options.end.clone(),
        through: options.through.clone(),
        unobserved: options.unobserved.clone(),
        missing_first: options.missing_first,
        unit: options.unit,
        gaps: options.gaps,
        ..Options::default()
    };
    if *options != of_observation || numbers.len() as u64 > limits::ROWS {
        return None;
    }
    // Whole numbers of six digits or more may be dates, such as 240301 or Unix time stamps.
    let first = *numbers.first()?;
    if options.gaps.is_none() && first >= 1e5 && first.fract() == 0.0 {
        return None;
    }
    let mut times = numbers.to_vec();
    if options.gaps == Some(true) {
        for row in 1..times.len() {
            times[row] += times[row - 1];
        }
    }
    // NaN fails both comparisons.
    let is_plain = numbers.iter().all(|&number| number >= 0.0)
        && first > 0.0
        && times.is_sorted()
        && times.last()?.is_finite();
    is_plain.then_some(times)
}

fn from_times(name: &str, times: Vec<f64>, options: &Options, mut reading: Reading) -> Result<Log> {
    reading.uses(if name.is_empty() { "column 1" } else { name }, "time");
    (reading.unit, reading.rows_used) = (options.unit, times.len() as u64);
    match options.gaps {
        Some(true) => reading.layout = Layout::Gaps,
        None if name.is_empty() && times.len() > 1 => note_rising(&mut reading),
        _ => {}
    }
    let rows = Rows {
        records: Records {
            lines: (1..=times.len() as u32).collect(),
            marks: vec![Mark::FAILURE; times.len()],
            times,
            ..Records::default()
        },
        timeline: Timeline::default(),
        store: Store::default(),
        group: None,
        effort: None,
    };
    let mut log = assemble::log(rows, options, false, reading)?;
    log.settled = options.clone();
    Ok(log)
}
