//! Rows with their meaning, column by column.

use std::collections::{HashMap, HashSet};

use crate::infer::Choice;

/// What a row says happened at its time. With nothing set, observation merely went on.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Mark {
    pub failure: bool,
    /// It closes an interval that has a count.
    pub counted: bool,
    /// Observation stopped.
    pub end: bool,
    /// Observation began.
    pub start: bool,
    /// Nothing failed, and observation may have gone on beyond it.
    pub quiet: bool,
}

impl Mark {
    pub const NOTHING: Self = Self {
        failure: false,
        counted: false,
        end: false,
        start: false,
        quiet: false,
    };
    pub const START: Self = Self {
        start: true,
        ..Self::NOTHING
    };
    pub const QUIET: Self = Self {
        quiet: true,
        ..Self::NOTHING
    };
    pub const FAILURE: Self = Self {
        failure: true,
        ..Self::NOTHING
    };
    pub const COUNTED: Self = Self {
        counted: true,
        ..Self::NOTHING
    };
    pub const END: Self = Self {
        end: true,
        ..Self::NOTHING
    };
}

/// A column that the file lacks is empty, and a blank time is NaN.
#[derive(Default)]
pub(crate) struct Records {
    pub lines: Vec<u32>,
    pub times: Vec<f64>,
    pub marks: Vec<Mark>,
    pub counts: Vec<u64>,
    pub totals: Vec<u64>,
    /// When the watch that a row belongs to began.
    pub starts: Vec<f64>,
    /// When a row's counted interval began.
    pub froms: Vec<f64>,
    /// The failures at a row's exact time, if that can be other than one.
    pub quantities: Vec<u64>,
    pub efforts: Vec<f64>,
    pub choices: Vec<Choice>,
    /// See `Table::series`.
    pub series: Vec<u32>,
    /// Each row's index in the table, if columns of the table are still needed.
    pub sources: Vec<u32>,
    pub systems: Vec<u32>,
    pub names: Vec<String>,
    /// Only the day of each failure is known. Its time is then the day's first instant, and a
    /// row with a count stands for that many.
    pub by_day: bool,
    /// The times were dates.
    pub is_dated: bool,
    /// When the systems without an end are taken to have stopped, if that is in doubt.
    pub usual_ends: Option<crate::SystemEnds>,
    /// Where `--start` puts the beginning of observation.
    pub floor: Option<f64>,
    /// The bounds of all periods, if one without a row was watched and had no failures.
    pub edges: Option<Vec<f64>>,
    /// When each system entered service, if the log's times are to be ages.
    pub births: Vec<f64>,
    /// Each group's clock starts with its own first day or period.
    pub restarts_groups: bool,
    /// The filter that leaves out the end rows, if their code may only mean "no failure".
    pub without_ends: Option<String>,
}

impl Records {
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn system(&self, row: usize) -> usize {
        self.systems.get(row).map_or(0, |&system| system as usize)
    }

    pub fn count(&self, row: usize) -> u64 {
        self.counts.get(row).copied().unwrap_or_default()
    }

    /// The failures in the interval that a row closes.
    pub fn counted(&self, row: usize) -> u64 {
        if self.marks[row].counted {
            self.count(row)
        } else {
            0
        }
    }

    pub fn choice(&self, row: usize) -> Choice {
        self.choices.get(row).copied().unwrap_or(Choice::Kept)
    }

    /// The failures at a row's exact time.
    pub fn exact(&self, row: usize) -> u64 {
        if self.marks[row].failure {
            self.quantities.get(row).copied().unwrap_or(1)
        } else {
            0
        }
    }

    /// Each of some rows, with the one before it of the same system and series.
    fn pairs_among(
        &self,
        rows: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = (Option<usize>, usize)> {
        let (mut last, mut in_series) = (vec![None; self.names.len().max(1)], HashMap::new());
        rows.map(move |row| match self.series.get(row) {
            Some(series) => (in_series.insert((self.system(row), series), row), row),
            None => (last[self.system(row)].replace(row), row),
        })
    }

    /// Each row in the file's order, with the row before it of the same system and series.
    pub fn pairs(&self) -> impl Iterator<Item = (Option<usize>, usize)> {
        self.pairs_among(0..self.len())
    }

    /// The same for the rows that are kept and follow another, with that other row first.
    pub fn steps(&self) -> impl Iterator<Item = (usize, usize)> {
        let kept = (0..self.len()).filter(|&row| self.choice(row) == Choice::Kept);
        self.pairs_among(kept)
            .filter_map(|(before, row)| Some((before?, row)))
    }

    /// The first row, with the one before it, whose time stands in this relation to that one's.
    pub fn first_step(&self, relation: impl Fn(f64, f64) -> bool) -> Option<(usize, usize)> {
        self.steps()
            .find(|&(before, row)| relation(self.times[row], self.times[before]))
    }

    /// Adds an end row for each different end that a system's rows give.
    pub fn add_ends(&mut self, ends: &[f64]) {
        let mut seen = HashSet::new();
        let is_new = |&row: &usize| {
            !ends[row].is_nan() && seen.insert((self.system(row), ends[row].to_bits()))
        };
        let givers: Vec<usize> = (0..ends.len()).filter(is_new).collect();
        if givers.is_empty() {
            return;
        }
        let length = self.len();
        self.choices.resize(length, Choice::Kept);
        let rows: Vec<u32> = (0..length)
            .chain(givers.iter().copied())
            .map(|row| row as u32)
            .collect();
        self.select(&rows);
        for (row, giver) in (length..).zip(givers) {
            (self.times[row], self.marks[row], self.choices[row]) =
                (ends[giver], Mark::END, Choice::Implied);
            self.efforts
                .get_mut(row)
                .into_iter()
                .for_each(|effort| *effort = f64::NAN);
        }
    }

    /// Makes each row a count for the period that it names.
    pub fn count_rows(&mut self) {
        if self.counts.is_empty() && self.totals.is_empty() {
            self.counts = (0..self.len()).map(|row| self.exact(row)).collect();
            self.marks.iter_mut().for_each(|mark| {
                *mark = Mark {
                    end: mark.end,
                    ..Mark::COUNTED
                }
            });
        }
    }

    /// Orders the rows by system and time. At one time, an end comes after the other rows.
    pub fn sort(&mut self) {
        let compare = |a: usize, b: usize| {
            let rank = |row: usize| {
                (
                    self.marks[row].end,
                    !self.marks[row].counted,
                    self.totals.get(row),
                )
            };
            let by_system = self.system(a).cmp(&self.system(b));
            by_system
                .then(self.times[a].total_cmp(&self.times[b]))
                .then_with(|| rank(a).cmp(&rank(b)))
        };
        if (1..self.len()).all(|row| compare(row - 1, row).is_le()) {
            return;
        }
        // The keys travel with the rows, which keeps a large sort in the cache.
        let key = |row: usize| (self.times[row], self.system(row) as u32, row as u32);
        let mut keyed: Vec<(f64, u32, u32)> = (0..self.len()).map(key).collect();
        keyed.sort_unstable_by(|a, b| {
            let by_rest = || compare(a.2 as usize, b.2 as usize).then(a.2.cmp(&b.2));
            a.1.cmp(&b.1).then(a.0.total_cmp(&b.0)).then_with(by_rest)
        });
        let order: Vec<u32> = keyed.iter().map(|key| key.2).collect();
        drop(keyed);
        self.select(&order);
    }

    /// Keeps these rows, in this order.
    pub fn select(&mut self, rows: &[u32]) {
        fn pick<T: Copy>(column: &mut Vec<T>, rows: &[u32]) {
            if !column.is_empty() {
                *column = rows.iter().map(|&row| column[row as usize]).collect();
            }
        }
        pick(&mut self.lines, rows);
        pick(&mut self.times, rows);
        pick(&mut self.marks, rows);
        pick(&mut self.counts, rows);
        pick(&mut self.totals, rows);
        pick(&mut self.starts, rows);
        pick(&mut self.froms, rows);
        pick(&mut self.quantities, rows);
        pick(&mut self.efforts, rows);
        pick(&mut self.choices, rows);
        pick(&mut self.series, rows);
        pick(&mut self.sources, rows);
        pick(&mut self.systems, rows);
    }
}
