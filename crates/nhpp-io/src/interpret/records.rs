//! Rows with their meaning, column by column.

/// What a row says happened at its time. With nothing set, observation merely went on.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Mark {
    pub failure: bool,
    /// It closes an interval that has a count.
    pub counted: bool,
    /// Observation stopped.
    pub end: bool,
}

impl Mark {
    pub const NOTHING: Self = Self {
        failure: false,
        counted: false,
        end: false,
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
    pub systems: Vec<u32>,
    pub names: Vec<String>,
    /// Only the day of each failure is known. Its time is then the day's first instant, and a
    /// row with a count stands for that many.
    pub by_day: bool,
    /// Where `--start` puts the beginning of observation.
    pub floor: Option<f64>,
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

    /// Each row in the file's order, with the row before it of the same system.
    pub fn pairs(&self) -> impl Iterator<Item = (Option<usize>, usize)> {
        let mut last = vec![None; self.names.len().max(1)];
        (0..self.len()).map(move |row| (last[self.system(row)].replace(row), row))
    }

    /// The first row, with the one before it, whose time stands in this relation to that one's.
    pub fn first_step(&self, relation: impl Fn(f64, f64) -> bool) -> Option<(usize, usize)> {
        let steps = self
            .pairs()
            .filter_map(|(before, row)| Some((before?, row)));
        steps
            .into_iter()
            .find(|&(before, row)| relation(self.times[row], self.times[before]))
    }

    /// Orders the rows by system and time. At one time, an end comes after the other rows.
    pub fn sort(&mut self) {
        let compare = |a: usize, b: usize| {
            let rank = |row: usize| (self.marks[row].end, self.totals.get(row));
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
        pick(&mut self.systems, rows);
    }
}
