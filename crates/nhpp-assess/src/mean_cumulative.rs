//! The mean cumulative function, estimated without a model.

use nhpp_math::special::{normal_quantile, student_critical};
use nhpp_models::Failures;
use nhpp_models::engine::Intervals;
use nhpp_models::engine::level;
use serde::{Deserialize, Serialize};

use crate::Error;

/// One step of the [`mean_cumulative`] function.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MeanCount {
    /// The age.
    pub time: f64,
    /// The mean number of failures of a system by that age, or their mean cost.
    pub mean: f64,
    /// The lower end of a two-sided interval for that mean.
    pub lower: f64,
    /// Its upper end.
    pub upper: f64,
    /// How many systems were watched at that age.
    pub systems: usize,
}

/// Nelson's estimate of the mean number of failures of a system by each age, with no model.
///
/// Each failure adds 1 over the number of systems under watch at its age, so late entry, gaps and
/// different ends are allowed for. Ages at which no system was watched add nothing. Counted failures
/// are added at the end of their interval, with the mean of that weight over it. There is a step at
/// each failure time and at the end of each counted interval, from the first failure on.
///
/// The intervals are pointwise, on the scale of the logarithm. They use Lawless and Nadeau's
/// variance, which holds when systems differ, times K/(K − 1) for K systems. Since few systems can
/// agree by chance, the variance of a Poisson process is used where that is larger. What lies above that
/// is estimated from K systems, and so takes Student's t on K − 1 degrees of freedom, and 2 at least.
///
/// ```
/// use nhpp_assess::{mean_cumulative, models::Failures};
///
/// let fleet = Failures::fleet([
///     ("A", Failures::from_times([2.0, 9.0])?.ended_at(10.0)?),
///     ("B", Failures::from_times([4.0])?.ended_at(5.0)?),
/// ])?;
/// let means: Vec<f64> = mean_cumulative(&fleet, 0.9)?.iter().map(|step| step.mean).collect();
/// assert_eq!(means, [0.5, 1.0, 2.0]);
/// # Ok::<(), nhpp_assess::Error>(())
/// ```
///
/// # Errors
///
/// When `confidence` is not between 0 and 1.
pub fn mean_cumulative(data: &Failures, confidence: f64) -> Result<Vec<MeanCount>, Error> {
    accumulate(data, None, confidence)
}

/// The mean cumulative cost: [`mean_cumulative`] with each failure weighted by what it cost, in
/// money, downtime or anything else.
///
/// `costs` go system after system. Each system has one for each exact failure, and then the total
/// for each counted interval, the empty ones too.
///
/// ```
/// use nhpp_assess::{mean_cumulative_cost, models::Failures};
///
/// let fleet = Failures::fleet([
///     ("A", Failures::from_times([2.0, 9.0])?.ended_at(10.0)?),
///     ("B", Failures::from_times([4.0])?.ended_at(5.0)?),
/// ])?;
/// let steps = mean_cumulative_cost(&fleet, &[100.0, 30.0, 60.0], 0.9)?;
/// assert_eq!(steps.iter().map(|step| step.mean).collect::<Vec<_>>(), [50.0, 80.0, 110.0]);
/// # Ok::<(), nhpp_assess::Error>(())
/// ```
///
/// # Errors
///
/// When there are too few or too many costs, one is outside 0 to 10¹⁰⁰, or `confidence` is not
/// between 0 and 1.
pub fn mean_cumulative_cost(
    data: &Failures,
    costs: &[f64],
    confidence: f64,
) -> Result<Vec<MeanCount>, Error> {
    let refuse = |what, value, expected| nhpp_models::Error::out_of_range(what, value, expected);
    let systems = data.systems().iter();
    let needed: usize = systems
        .map(|own| own.times().len() + Intervals::of(own).len())
        .sum();
    if costs.len() != needed {
        let expected = format!("{needed}: one for each exact failure and each counted interval");
        return Err(refuse("the number of costs", costs.len() as f64, expected).into());
    }
    // The variance needs their squares.
    if let Some(&cost) = costs.iter().find(|cost| !(0.0..=1e100).contains(*cost)) {
        return Err(refuse("a cost", cost, "a number from 0 to 1e100".to_owned()).into());
    }
    accumulate(data, Some(costs), confidence)
}

/// Without `costs`, each failure costs 1.
fn accumulate(
    data: &Failures,
    costs: Option<&[f64]>,
    confidence: f64,
) -> Result<Vec<MeanCount>, Error> {
    let z = -normal_quantile(0.5 * (1.0 - level(confidence)?));
    let systems = data.systems().len();
    // On one degree of freedom the bounds would be too wide to draw.
    let t = student_critical((systems as f64 - 1.0).max(2.0), confidence);
    let inflation = systems as f64 / (systems as f64 - 1.0).max(1.0);
    let mut residuals = Residuals {
        own: vec![0.0; systems],
        ..Residuals::default()
    };
    // The integral of the weight of a failure, now and where each system's open interval began.
    let (mut clock, mut now, mut opened) = (0.0, 0.0, vec![(0.0, 0.0); systems]);
    let (mut mean, mut poisson) = (0.0, 0.0);
    let mut steps: Vec<MeanCount> = Vec::new();
    for (time, event, system, cost) in events(data, costs) {
        let share = (residuals.watched.max(1) as f64).recip();
        clock += share * (time - std::mem::replace(&mut now, time));
        let (count, weight) = match event {
            Event::Failure => (1.0, share),
            Event::Empty => (0.0, share),
            Event::Counted(count) => {
                let (began, clock_then) = opened[system];
                (
                    count as f64,
                    ((clock - clock_then) / (time - began)).clamp((systems as f64).recip(), 1.0),
                )
            }
            Event::Opens => {
                opened[system] = (time, clock);
                continue;
            }
            Event::Enters | Event::Leaves => {
                residuals.watch(system, event == Event::Enters);
                continue;
            }
        };
        mean += cost * weight;
        poisson += cost / count.max(1.0) * cost * weight * weight;
        residuals.fail(system, cost * weight);
        if mean > 0.0 {
            let between = (inflation * residuals.squares - poisson).max(0.0);
            let factor = ((z * z * poisson + t * t * between).sqrt() / mean).exp();
            steps.pop_if(|last| last.time == time);
            steps.push(MeanCount {
                time,
                mean,
                lower: mean / factor,
                upper: mean * factor,
                systems: residuals.watched,
            });
        }
    }
    Ok(steps)
}

/// What can happen to a system, in the order in which it is taken at one age.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Failure,
    /// An interval ends that may be empty in every system. The function has a step of 0 there.
    Empty,
    /// A counted interval ends.
    Counted(u64),
    Leaves,
    Enters,
    /// A counted interval begins.
    Opens,
}

/// Each event, with its age, the index of its system and its cost, in order.
fn events(data: &Failures, costs: Option<&[f64]>) -> Vec<(f64, Event, usize, f64)> {
    // An empty interval changes nothing unless it has a cost, so the systems can share theirs.
    let has_costs = costs.is_some();
    let shared = Intervals::distinct(
        data.systems()
            .iter()
            .filter(|_| !has_costs)
            .map(Intervals::of),
    );
    let mut events: Vec<_> = shared
        .into_iter()
        .map(|(_, end)| (end, Event::Empty, 0, 0.0))
        .collect();
    let mut costs = costs.into_iter().flatten().copied();
    let mut cost = |event| match event {
        Event::Failure => costs.next().unwrap_or(1.0),
        Event::Counted(count) => costs.next().unwrap_or(count as f64),
        _ => 0.0,
    };
    for (index, system) in data.systems().iter().enumerate() {
        let failures = system.times().iter().map(|&time| (time, Event::Failure));
        let intervals = Intervals::of(system);
        let all = has_costs.then(|| intervals.iter()).into_iter().flatten();
        let filled = intervals.with_failures().filter(|_| !has_costs).copied();
        let counts = all
            .chain(filled)
            .flat_map(|c| [(c.start, Event::Opens), (c.end, Event::Counted(c.count))]);
        let windows = system
            .windows()
            .iter()
            .flat_map(|w| [(w.start, Event::Enters), (w.end, Event::Leaves)]);
        events.extend(
            failures
                .chain(counts)
                .chain(windows)
                .map(|(time, event)| (time, event, index, cost(event))),
        );
    }
    events.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    events
}

/// Each system's weighted failures less its share of everyone's, kept so that an event costs the
/// same in a fleet of any size.
#[derive(Default)]
struct Residuals {
    /// A system's residual, plus `shared` while it is watched.
    own: Vec<f64>,
    /// The share of a system that was watched throughout.
    shared: f64,
    watched: usize,
    /// The sum of the residuals of those that are watched.
    sum: f64,
    /// The sum of the squares of all residuals.
    squares: f64,
}

impl Residuals {
    fn watch(&mut self, system: usize, enters: bool) {
        if enters {
            self.watched += 1;
            self.sum += self.own[system];
            self.own[system] += self.shared;
        } else {
            self.watched -= 1;
            self.own[system] -= self.shared;
            self.sum -= self.own[system];
        }
    }

    /// The system gains `amount`, and all that are watched lose an equal part of it.
    fn fail(&mut self, system: usize, amount: f64) {
        let part = amount / self.watched as f64;
        self.squares += 2.0 * (amount * (self.own[system] - self.shared) - part * self.sum)
            + amount * (amount - part);
        self.own[system] += amount;
        self.shared += part;
    }
}
