//! Simulated logs of many shapes and layouts, each with a question for its report.

use nhpp_answers::io::{Log, Options};
use nhpp_answers::report::Question;
use nhpp_sim::{Stream, thin};
use serde_json::{Value, json};

use crate::{parsed, read};

const END: f64 = 1000.0;
const PERIODS: u32 = 20;

/// Intensities on the unit interval, none above 1. No growth curve follows the last four.
const SHAPES: [fn(f64) -> f64; 9] = [
    |_| 0.5,
    |t| (-3.0 * t).exp(),
    |t| (-0.8 * t).exp(),
    |t| t,
    |t| 0.6 + 0.4 * t,
    |t| 0.1 + 0.9 * (2.0 * t - 1.0).powi(2),
    |t| 4.0 * t * (1.0 - t),
    |t| if t < 0.4 { 1.0 } else { t.powi(12) },
    |t| if t < 0.5 { 0.0 } else { 1.5 - t },
];

pub struct Case {
    pub log: Log,
    pub question: Question,
    /// The target and the level, as `predict` takes them.
    pub prediction: Value,
}

fn pick<T: Copy>(choices: &[T], rng: &mut Stream) -> T {
    choices[(rng.next_u64() % choices.len() as u64) as usize]
}

impl Case {
    pub fn draw(index: usize, rng: &mut Stream) -> Self {
        let shape = SHAPES[index % SHAPES.len()];
        let peak = pick(&[2.0, 10.0, 25.0, 60.0, 150.0], rng) / END;
        let burst = pick(&[1, 1, 3], rng);
        let layout = pick(&["times", "modes", "counts", "fleet"], rng);
        let mut times = |end: f64| -> Vec<f64> {
            let log = thin(|time| peak * shape(time / END), peak, end, rng).unwrap();
            log.systems()[0].times().to_vec()
        };
        let file = match layout {
            "counts" => counts(&times(END), burst),
            "fleet" => fleet([END, 0.7 * END, 0.4 * END].map(|end| (times(end), end))),
            _ => with_modes(&times(END)),
        };

        // Near the true MTBF, so that verdicts on the target and the plan are often close calls.
        let mtbf = 1.0 / (peak * shape(1.0).max(0.05));
        let target = mtbf * pick(&[0.2, 0.5, 0.8, 1.2, 3.0, 50.0], rng);
        let level = pick(&[0.8, 0.9, 0.9, 0.95], rng);
        let initial = mtbf * pick(&[0.2, 0.5, 1.0], rng);
        let plan = json!({
            "version": 1, "curve": "idealised", "initial_mtbf": initial, "initial_time": 0.1 * END,
            "growth_rate": 0.2, "test_time": 3.0 * END, "goal_mtbf": 2.0 * initial,
        });
        let question: Question = parsed(json!({
            "target_mtbf": target, "level": level, "plan": plan, "project": layout == "modes",
            "by": (layout == "modes").then_some("class"), "repair_cost": 1, "overhaul_cost": pick(&[2, 10, 200], rng),
        }));
        Self {
            log: read(&file, question.reading(Options::default())),
            question,
            prediction: json!({"quantity": "time-to-target", "target_mtbf": target, "level": level}),
        }
    }
}

/// Each failure is counted `burst` times, which makes the counts over-dispersed.
fn counts(times: &[f64], burst: usize) -> String {
    let width = END / f64::from(PERIODS);
    let row = |period: u32| {
        let end = f64::from(period) * width;
        let within = times
            .iter()
            .filter(|&&time| end - width < time && time <= end);
        format!("{end},{}\n", burst * within.count())
    };
    "time,count\n".to_owned() + &(1..=PERIODS).map(row).collect::<String>()
}

fn fleet(systems: [(Vec<f64>, f64); 3]) -> String {
    let mut file = "system,time,event\n".to_owned();
    for (name, (times, end)) in ["a", "b", "c"].into_iter().zip(systems) {
        file.extend(times.iter().map(|time| format!("{name},{time},1\n")));
        file += &format!("{name},{end},0\n");
    }
    file
}

/// The last few failures are new modes, which can make a projection fall below the demonstrated MTBF.
fn with_modes(times: &[f64]) -> String {
    let mut file = "time,event,mode,class,effectiveness\n".to_owned();
    for (index, time) in times.iter().enumerate() {
        file += &match (times.len() - index, times.len() % 2) {
            (..=3, _) => format!("{time},1,late {index},BD,0.7\n"),
            (_, 0) => format!("{time},1,,A,\n"),
            _ => format!("{time},1,early {},BD,0.7\n", index % 7),
        };
    }
    file + &format!("{END},0,,,\n")
}
