//! The ages cut into cells in which no system enters, leaves, or starts a counted interval.

use nhpp_models::engine::Intervals;
use nhpp_models::{Failures, System};

/// Cell k is the period from `edges[k]` to `edges[k + 1]`.
pub struct Grid {
    edges: Vec<f64>,
}

/// For each cell, the systems under watch and their failures. Counted failures are spread evenly
/// over their interval.
pub struct Tally {
    pub watched: Vec<f64>,
    pub failures: Vec<f64>,
}

impl Grid {
    pub fn new(groups: &[&Failures]) -> Self {
        let systems = groups.iter().flat_map(|group| group.systems());
        let intervals = Intervals::distinct(systems.clone().map(Intervals::of));
        let mut edges: Vec<f64> = intervals.into_iter().flat_map(<[f64; 2]>::from).collect();
        for system in systems {
            edges.extend(system.windows().iter().flat_map(|w| [w.start, w.end]));
        }
        edges.sort_unstable_by(f64::total_cmp);
        edges.dedup();
        Self { edges }
    }

    pub fn cells(&self) -> usize {
        self.edges.len() - 1
    }

    /// The index of the first edge at or after `time`.
    fn edge(&self, time: f64) -> usize {
        self.edges.partition_point(|&edge| edge < time)
    }

    fn length(&self, cell: usize) -> f64 {
        self.edges[cell + 1] - self.edges[cell]
    }

    pub fn tally(&self, groups: &[&Failures]) -> Tally {
        // The changes at each edge, in the systems under watch and in the density of counted failures.
        let mut changes = vec![(0.0, 0.0); self.edges.len()];
        let mut failures = vec![0.0; self.cells()];
        for system in groups.iter().flat_map(|group| group.systems()) {
            for window in system.windows() {
                changes[self.edge(window.start)].0 += 1.0;
                changes[self.edge(window.end)].0 -= 1.0;
            }
            for counted in Intervals::of(system).with_failures() {
                let density = counted.count as f64 / (counted.end - counted.start);
                changes[self.edge(counted.start)].1 += density;
                changes[self.edge(counted.end)].1 -= density;
            }
            system
                .times()
                .iter()
                .for_each(|&time| failures[self.edge(time) - 1] += 1.0);
        }
        let (mut watched, mut now) = (Vec::new(), (0.0, 0.0));
        for (cell, failures) in failures.iter_mut().enumerate() {
            now = (now.0 + changes[cell].0, now.1 + changes[cell].1);
            watched.push(now.0);
            *failures += now.1.max(0.0) * self.length(cell);
        }
        Tally { watched, failures }
    }

    /// For each cell, whether two groups or more were watched in it.
    pub fn shared(&self, groups: &[&Failures]) -> Vec<bool> {
        let mut changes = vec![0; self.edges.len()];
        for group in groups {
            let mut windows: Vec<_> = group.systems().iter().flat_map(System::windows).collect();
            windows.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
            let mut reached = 0.0_f64;
            for window in windows {
                changes[self.edge(reached.max(window.start))] += 1;
                reached = reached.max(window.end);
                changes[self.edge(reached)] -= 1;
            }
        }
        let mut watched = 0;
        let is_shared = |change: i64| {
            watched += change;
            watched > 1
        };
        changes.into_iter().map(is_shared).collect()
    }

    /// Compares systems with the mean of `tally`, giving each failure its cell's `weight`.
    pub fn weighted(&self, tally: &Tally, weight: impl Fn(usize) -> f64) -> Weighted<'_> {
        let weights: Vec<f64> = (0..self.cells()).map(weight).collect();
        let (mut running, mut sums) = (vec![(0.0, 0.0)], (0.0, 0.0));
        for (cell, weight) in weights.iter().enumerate() {
            sums.0 += weight * self.length(cell);
            sums.1 += weight * tally.failures[cell] / tally.watched[cell].max(1.0);
            running.push(sums);
        }
        Weighted {
            grid: self,
            weights,
            running,
        }
    }
}

pub struct Weighted<'a> {
    grid: &'a Grid,
    weights: Vec<f64>,
    /// At each edge, the integrals of the weight over time, and over the mean cumulative function.
    running: Vec<(f64, f64)>,
}

impl Weighted<'_> {
    /// A system's weighted failures.
    pub fn observed(&self, system: &System) -> f64 {
        let exact = system
            .times()
            .iter()
            .map(|&time| self.weights[self.grid.edge(time) - 1]);
        let counted = Intervals::of(system)
            .with_failures()
            .map(|c| c.count as f64 * (self.at(c.end).0 - self.at(c.start).0) / (c.end - c.start));
        exact.chain(counted).sum()
    }

    /// Those of an average system that was watched at the same ages.
    pub fn expected(&self, system: &System) -> f64 {
        system
            .windows()
            .iter()
            .map(|w| self.at(w.end).1 - self.at(w.start).1)
            .sum()
    }

    /// Its weighted time under watch.
    pub fn time(&self, system: &System) -> f64 {
        let windows = system.windows().iter();
        windows.map(|w| self.at(w.end).0 - self.at(w.start).0).sum()
    }

    fn at(&self, edge: f64) -> (f64, f64) {
        self.running[self.grid.edge(edge)]
    }
}
