//! Known logs, written in random layouts and orders under headers that the reader may not know. Each must be
//! read rightly, be read with the right reading left open, or be refused.

use jiff::ToSpan;
use nhpp_io::{Log, Options, read_bytes};
use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use crate::totals;

/// A table, and the failures, systems and time watched that it stands for.
struct Known {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    truth: (u64, usize, f64),
    /// The order of its rows carries meaning.
    is_ordered: bool,
}

struct Writer(ChaCha8Rng);

impl Writer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.0).unwrap()
    }

    /// One of some headers or, a third of the time, a word of no language.
    fn word(&mut self, known: &[&str]) -> String {
        match self.0.random_bool(1.0 / 3.0) {
            true => (0..3)
                .map(|_| self.pick(&["zu", "kro", "vex", "plo", "qua", "dri"]))
                .collect(),
            false => self.pick(known).to_owned(),
        }
    }

    /// Whole times in order, at a steady rate.
    fn times(&mut self, rows: std::ops::Range<usize>, step: i64) -> Vec<i64> {
        let mut time = 0;
        let rows = self.0.random_range(rows);
        let next = |_| {
            time += self.0.random_range(1..2 * step);
            time
        };
        (0..rows).map(next).collect()
    }

    /// Dated rows of one stream, of which some may be planned work.
    fn work_orders(&mut self) -> Known {
        let (minutes, has_planned) = (self.times(25..60, 3000), self.0.random_bool(0.5));
        let pattern = self.pick(&[
            "%Y-%m-%d %H:%M",
            "%d.%m.%Y %H:%M",
            "%d%b%Y:%H:%M:%S",
            "%m/%d/%Y %I:%M %p",
        ]);
        let types = self.pick(&[
            ["Corrective", "Preventive"],
            ["Bug", "Story"],
            ["Z1", "Z2"],
            ["yes", "no"],
            ["Grok", "Blin"],
        ]);
        let (date, first) = (
            jiff::civil::date(2024, 3, 1).at(0, 0, 0, 0),
            minutes[0] / 1440 * 1440,
        );
        let (mut rows, mut failures) = (Vec::new(), 0);
        for &minute in &minutes {
            let is_planned = has_planned && self.0.random_bool(0.4);
            let at = |later: i64| {
                (date + (minute + later).minutes())
                    .strftime(pattern)
                    .to_string()
            };
            let machine = format!("M{}", self.0.random_range(1..9));
            rows.push(vec![
                at(0),
                at(self.0.random_range(9..9000)),
                machine,
                types[usize::from(is_planned)].into(),
            ]);
            failures += u64::from(!is_planned);
        }
        let header = [
            &["Date", "Created", "Start time"][..],
            &["Closed", "End time"],
            &["Machine", "Pump", "Asset"],
            &["Type", "Order type"],
        ];
        let truth = (
            failures,
            1,
            (minutes[minutes.len() - 1] - first) as f64 / 1440.0,
        );
        Known {
            header: header.map(|own| self.word(own)).into(),
            rows,
            truth,
            is_ordered: false,
        }
    }

    /// The ages of a fleet's failures, with an end for each system or without.
    fn fleet(&mut self) -> Known {
        let codes = self.pick(&[
            Some(["1", "0"]),
            Some(["F", "E"]),
            Some(["repair", "end"]),
            Some(["Grok", "Blin"]),
            None,
        ]);
        let (systems, stem) = (self.0.random_range(3..8), self.pick(&["", "P-", "rig "]));
        let (mut rows, mut failures, mut watched) = (Vec::new(), 0, 0);
        for system in 1..=systems {
            let ages = self.times(4..9, 300);
            for (row, age) in ages.iter().enumerate() {
                let is_end = codes.is_some() && row + 1 == ages.len();
                let code = codes.map(|codes| codes[usize::from(is_end)].to_owned());
                rows.push(
                    [format!("{stem}{system}"), age.to_string()]
                        .into_iter()
                        .chain(code)
                        .collect(),
                );
                failures += u64::from(!is_end);
            }
            watched += ages[ages.len() - 1];
        }
        let header = [
            &["System", "Machine", "Pump", "id"][..],
            &["Age", "Time", "Hours"],
            &["Event", "Status", "Code"],
        ];
        let header = header[..2 + usize::from(codes.is_some())]
            .iter()
            .map(|own| self.word(own))
            .collect();
        Known {
            header,
            rows,
            truth: (failures, systems, watched as f64),
            is_ordered: false,
        }
    }

    /// Counts by the week, for each of one or two teams.
    fn weekly(&mut self) -> Known {
        let (weeks, teams, form) = (
            self.0.random_range(8..30),
            self.0.random_range(1..3),
            self.0.random_range(0..3),
        );
        let (mut rows, mut failures) = (Vec::new(), 0);
        for (week, team) in (1..=weeks).flat_map(|week| (0..teams).map(move |team| (week, team))) {
            let count = self.0.random_range(0..15);
            let monday = jiff::civil::date(2024, 1, 1) + (week - 1).weeks();
            let labels = [week.to_string(), format!("Week {week}"), monday.to_string()];
            rows.push(vec![
                labels[form].clone(),
                count.to_string(),
                ["red", "blue"][team].into(),
            ]);
            failures += count;
        }
        let clock = if form == 2 {
            ["Date", "Week starting"]
        } else {
            ["Week", "Wk"]
        };
        let header = [
            &clock[..],
            &["Failures", "Outages", "New bugs", "Number"],
            &["Team", "Crew"],
        ];
        let truth = (
            failures,
            1,
            f64::from(if form == 2 { 7 * weeks } else { weeks }),
        );
        Known {
            header: header.map(|own| self.word(own)).into(),
            rows,
            truth,
            is_ordered: false,
        }
    }

    /// One system's times, or its times between failures.
    fn times_or_gaps(&mut self) -> Known {
        let (times, is_ordered) = (self.times(12..40, 50), self.0.random_bool(0.5));
        let befores = [0]
            .iter()
            .chain(&times)
            .map(|before| before * i64::from(is_ordered));
        let row = |(time, before): (&i64, i64)| {
            vec![
                (time - before).to_string(),
                self.pick(&["major", "minor"]).into(),
            ]
        };
        let rows = times.iter().zip(befores).map(row).collect();
        let clock = if is_ordered {
            ["TBF", "Hours since last failure"]
        } else {
            ["Failure time", "Hours"]
        };
        let truth = (times.len() as u64, 1, times[times.len() - 1] as f64);
        Known {
            header: vec![self.word(&clock), self.word(&["Severity"])],
            rows,
            truth,
            is_ordered,
        }
    }

    fn file(&mut self, mut known: Known) -> String {
        match self.0.random_range(0..3) {
            0 if !known.is_ordered => known.rows.shuffle(&mut self.0),
            1 if !known.is_ordered => known.rows.reverse(),
            _ => {}
        }
        let mut order: Vec<usize> = (0..known.header.len()).collect();
        order.shuffle(&mut self.0);
        let delimiter = self.pick(&[",", ";", "\t"]);
        let line = |row: &Vec<String>| {
            order
                .iter()
                .map(|&at| &*row[at])
                .collect::<Vec<_>>()
                .join(delimiter)
                + "\n"
        };
        [known.header].iter().chain(&known.rows).map(line).collect()
    }
}

fn is_right(log: &Log, truth: (u64, usize, f64)) -> bool {
    let (failures, systems, watched) = totals(log);
    (failures, systems) == (truth.0, truth.1) && (watched - truth.2).abs() < 1e-5
}

#[test]
fn no_known_log_is_misread_in_silence() {
    const LAYOUTS: [fn(&mut Writer) -> Known; 4] = [
        Writer::work_orders,
        Writer::fleet,
        Writer::weekly,
        Writer::times_or_gaps,
    ];
    let logs = crate::studies::cases(2000);
    let mut writer = Writer(ChaCha8Rng::seed_from_u64(1));
    let (mut right, mut silent) = (0, Vec::new());
    for layout in LAYOUTS.iter().cycle().take(logs) {
        let known = layout(&mut writer);
        let (truth, file) = (known.truth, writer.file(known));
        let Ok(log) = read_bytes(file.as_bytes(), &Options::default()) else {
            continue;
        };
        right += usize::from(is_right(&log, truth));
        // An answer drops a doubt whose other readings agree with the usual one, so one of them must differ.
        let open = log.reading().assumptions.iter().filter(|own| own.is_open());
        let differs = |other| {
            log.under(other)
                .is_none_or(|own| totals(own) != totals(&log))
        };
        let is_flagged = open.clone().count() < log.reading().doubts.len()
            || open.flat_map(|own| &own.alternatives).any(differs);
        if !is_right(&log, truth) && !is_flagged {
            let head: Vec<&str> = file.lines().take(3).collect();
            silent.push(format!("{head:?}: {:?} for {truth:?}", totals(&log)));
        }
    }
    assert!(silent.is_empty(), "{}", silent.join("\n"));
    assert!(
        2 * right > logs,
        "only {right} are read rightly with no option"
    );
}
