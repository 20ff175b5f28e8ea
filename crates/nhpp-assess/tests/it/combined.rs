//! The default forecast. Random tests are seeded; their bounds are three standard errors or more.

use nhpp_assess::bayes::{Distribution, Forecast, Target, Value};
use nhpp_assess::models::{Failures, GoelOkumoto, Homogeneous, PowerLaw, Process, Rayleigh};
use nhpp_assess::{Combined, Error, Trend, Warning};
use nhpp_sim::{Simulator, Stream, replicate, thin};

pub fn weekly(counts: impl IntoIterator<Item = u64>) -> Failures {
    Failures::from_counts((1..).map(f64::from).zip(counts)).unwrap()
}

pub fn goel_okumoto(alpha: f64, beta: f64) -> Process {
    Process::new(GoelOkumoto, [("alpha", alpha), ("beta", beta)]).unwrap()
}

pub fn log_of(process: &Process, end: f64) -> Failures {
    let rng = &mut Stream::new(1, 0);
    Simulator::new(process).until(end, rng).unwrap()
}

fn power_law(failures_by_one: f64, beta: f64) -> Process {
    let alpha = failures_by_one.powf(-1.0 / beta);
    Process::new(PowerLaw, [("alpha", alpha), ("beta", beta)]).unwrap()
}

fn limits(forecast: &Combined, until: f64) -> [f64; 2] {
    let (lower, upper) = forecast.count_until(until).unwrap().interval(0.9).unwrap();
    [lower, upper].map(|limit| limit.finite().unwrap())
}

fn warnings(data: &Failures) -> Vec<&'static str> {
    let forecast = Combined::new(data).unwrap();
    forecast.warnings().iter().map(Warning::name).collect()
}

const RAGGED: [u64; 8] = [30, 52, 18, 35, 9, 24, 4, 12];

#[test]
fn weights_and_dispersion_follow_their_formulas() {
    let data = weekly(RAGGED);
    let forecast = Combined::new(&data).unwrap();
    let ln_likelihood = |member: &nhpp_assess::Member| {
        let fit = nhpp_mle::fit(member.model().clone(), &data).unwrap();
        fit.log_likelihood()
    };
    let ln_factorial = |n: u64| (1..=n).map(|k| (k as f64).ln()).sum::<f64>();
    let saturated = RAGGED.map(|n| n as f64 * ((n as f64).ln() - 1.0) - ln_factorial(n));

    let (members, leader) = (forecast.members(), &forecast.members()[0]);
    let dispersion = 2.0 * (saturated.iter().sum::<f64>() - ln_likelihood(leader)) / 6.0;
    assert!((forecast.dispersion() / dispersion - 1.0).abs() < 1e-9);
    assert_eq!(members.len(), 5);
    assert!((members.iter().map(|m| m.weight()).sum::<f64>() - 1.0).abs() < 1e-12);
    for member in members {
        let expected = (ln_likelihood(member) - ln_likelihood(leader)) / (2.0 * dispersion);
        assert!(((member.weight() / leader.weight()).ln() - expected).abs() < 1e-9);
    }
}

#[test]
fn reporting_each_failure_ten_times_adds_no_certainty() {
    let [once, tenfold] = [1, 10].map(|k| Combined::new(&weekly(RAGGED.map(|n| k * n))).unwrap());
    let upper = |forecast: &Combined| {
        let intensity = forecast.intensity_at(10.0).unwrap();
        intensity.quantile(0.95).unwrap().finite().unwrap()
    };
    assert!((upper(&tenfold) / upper(&once) - 10.0).abs() < 1e-4);
}

#[test]
fn the_unit_of_time_changes_nothing() {
    let times = log_of(&goel_okumoto(80.0, 2.0), 1.0).systems()[0]
        .times()
        .to_vec();
    let in_unit = |unit: f64| {
        let exact = Failures::from_times(times.iter().map(|t| t * unit)).unwrap();
        let counts = RAGGED.iter().cycle().zip(1..=24);
        let counted = Failures::from_counts(counts.map(|(&n, i)| (f64::from(i) * unit, n)));
        [exact, counted.unwrap()].map(|data| {
            let count = Combined::new(&data).unwrap().count_until(1.3 * data.end());
            count.unwrap().cdf(data.count() as f64 / 10.0).unwrap()
        })
    };
    for unit in [1e-12, 0.1, 3600.0, 1e15] {
        for (a, b) in in_unit(1.0).into_iter().zip(in_unit(unit)) {
            assert!((a - b).abs() < 1e-6, "{a} and {b} in the unit {unit}");
        }
    }
}

#[test]
fn every_log_with_a_failure_gets_an_answer() -> Result<(), Error> {
    let times = |times: &[f64]| Failures::from_times(times.iter().copied());
    let late = times(&[1001.0, 1002.0, 1007.0])?.started_at(1000.0)?;
    let logs = [
        times(&[5.0])?,
        times(&[5.0])?.ended_at(1e9)?,
        times(&[5.0; 40])?,
        times(&[5.0; 40])?.ended_at(6.0)?,
        times(&[1e-12, 1.0, 1e15])?,
        times(&[3.0, 9.0])?.missing_first(500)?,
        times(&[1.0, 2.0, 90.0])?.unobserved(3.0, 80.0)?,
        weekly([1]),
        weekly([1_000_000_000]),
        weekly([40, 0, 0, 0]),
        weekly([0, 40, 0, 0]),
        weekly([0, 0, 0, 40]),
        weekly([40, 1]),
        weekly([9, 0, 0]).started_at(0.5)?,
        Failures::none_until(1002.0)?
            .started_at(1000.0)?
            .with_count(1000.0, 1001.0, 7)?,
        Failures::fleet([("a", Failures::none_until(9.0)?), ("b", weekly([3]))])?,
        Failures::fleet([("a", late.clone()), ("b", weekly([3, 1]))])?,
        late,
    ];
    for data in logs {
        let forecast = Combined::new(&data).unwrap_or_else(|error| panic!("{data:?}: {error}"));
        let (lower, upper) = forecast.count_until(1.1 * data.end())?.interval(0.9)?;
        assert!(
            lower.finite().is_some() && upper.finite() >= lower.finite(),
            "{data:?}"
        );
        assert!((0.0..=1.0).contains(&forecast.reliability(0.01 * data.end())?));
    }
    let empty = Combined::new(&Failures::none_until(3.0)?);
    assert_eq!(empty.unwrap_err(), Error::NoFailures);
    Ok(())
}

#[test]
fn a_long_silence_after_one_burst_is_believed() {
    let data = weekly([40].into_iter().chain([0; 20]));
    assert_eq!(limits(&Combined::new(&data).unwrap(), 31.0), [0.0, 0.0]);
    assert_eq!(warnings(&data), ["one-interval"]);
}

#[test]
fn a_large_regular_log_picks_its_curve_and_keeps_only_the_rate_shift() {
    let rayleigh = Process::new(Rayleigh, [("alpha", 1e5), ("beta", 0.6)]).unwrap();
    for process in [
        goel_okumoto(1e5, 2.0),
        power_law(1e5, 0.5),
        power_law(1e5, 3.0),
        rayleigh,
    ] {
        let forecast = Combined::new(&log_of(&process, 1.0)).unwrap();
        assert_eq!(forecast.members()[0].model(), process.model());
        // A gamma variable of mean 1 and standard deviation 0.2 has the limits 0.695 and 1.350.
        let mean = process.expected_count(1.0, 1.5).unwrap();
        let [lower, upper] = limits(&forecast, 1.5).map(|limit| limit / mean);
        assert!(
            (lower - 0.695).abs() < 0.03 && (upper - 1.350).abs() < 0.05,
            "{lower} {upper}"
        );
    }
}

#[test]
fn clear_growth_reaches_a_modest_target() {
    let process = goel_okumoto(300.0, 2.5);
    let forecast = Combined::new(&log_of(&process, 1.0)).unwrap();
    let target = Target::Intensity(process.intensity(1.3).unwrap());
    let Value::Finite(time) = forecast.time_to_target(target, 0.9).unwrap() else {
        panic!("the target is never reached");
    };
    assert!((1.3..4.0).contains(&time), "{time}");
}

#[test]
fn limits_hold_on_simulated_logs() {
    for process in [
        goel_okumoto(70.0, 2.0),
        power_law(60.0, 0.6),
        power_law(60.0, 1.0),
    ] {
        let held = replicate(2, 150, |_, rng| {
            let all = Simulator::new(&process).until(1.5, rng).unwrap();
            let known = all.through(1.0).unwrap();
            let [lower, upper] = limits(&Combined::new(&known).unwrap(), 1.5);
            (lower..=upper).contains(&((all.count() - known.count()) as f64))
        })
        .unwrap();
        let held = held.iter().filter(|&&held| held).count();
        assert!(held >= 128, "{held} of 150 held under {process:?}");
    }
}

#[test]
fn a_constant_rate_seldom_passes_for_growth() {
    let process = Process::new(Homogeneous, [("lambda", 60.0)]).unwrap();
    let passed = replicate(3, 300, |_, rng| {
        !warnings(&Simulator::new(&process).until(1.0, rng).unwrap()).contains(&"no-growth")
    })
    .unwrap();
    assert!(passed.iter().filter(|&&passed| passed).count() <= 27);
}

#[test]
fn warnings_say_what_the_log_shows() {
    let rising = |counts: &[u64]| match Combined::new(&weekly(counts.to_vec())).unwrap().warnings()
    {
        [Warning::NoGrowth { rising, .. }, ..] => Some(*rising),
        _ => None,
    };
    assert_eq!(rising(&[10, 11, 9, 10, 12, 9, 10, 10]), Some(false));
    assert_eq!(rising(&[2, 5, 9, 12, 18, 21, 27, 30]), Some(true));
    assert_eq!(rising(&[3, 14, 27, 36, 35, 26, 15, 5]), None);
    assert_eq!(rising(&[900, 300, 60, 10, 10, 30, 90, 270]), Some(true));

    assert_eq!(
        warnings(&weekly([20, 15, 12, 9, 8, 6])),
        ["faults-may-not-run-out"]
    );
    assert!(warnings(&log_of(&goel_okumoto(2000.0, 5.0), 1.0)).is_empty());
    assert!(warnings(&weekly([2, 1, 1])).contains(&"few-failures"));
}

#[test]
fn the_trend_allows_for_bursts_humps_and_bathtubs() {
    let trend = |counts: &[u64]| Combined::new(&weekly(counts.to_vec())).unwrap().trend();
    assert_eq!(trend(&[40, 30, 22, 15, 12, 8, 6, 4]), Trend::Growing);
    assert_eq!(trend(&[3, 14, 27, 36, 35, 26, 15, 5]), Trend::Lately);
    let late_hump = [
        0, 0, 0, 0, 0, 1, 2, 6, 14, 19, 23, 21, 13, 8, 8, 4, 1, 0, 0, 0,
    ];
    assert_eq!(trend(&late_hump), Trend::Lately);
    assert_eq!(trend(&[900, 300, 60, 10, 10, 30, 90, 270]), Trend::Reversed);
    assert_eq!(trend(&[2, 5, 9, 12, 18, 21, 27, 30]), Trend::Falling);
    assert_eq!(trend(&[30, 2, 25, 1, 19, 0, 14, 1]), Trend::Unclear);
}

#[test]
fn a_tail_speaks_only_of_the_end_of_the_log() -> Result<(), Error> {
    let data = weekly([20, 55, 60, 40, 18, 6, 3, 2, 3, 2, 3, 3]);
    let forecast = Combined::new(&data)?;
    let (tails, curves): (Vec<_>, Vec<_>) = forecast.members().iter().partition(|m| m.is_tail());
    assert!(tails.len() == 1 && (0.25..=0.5).contains(&tails[0].weight()));
    assert!(matches!(
        forecast.warnings(),
        [Warning::LongTail { observed: 8, .. }, ..]
    ));

    // A rate of α/t puts α ln(12/9) failures in the last quarter.
    let now = tails[0]
        .forecast()
        .intensity_at(12.0)?
        .mean()
        .finite()
        .unwrap();
    assert!((now * 12.0 * (12.0_f64 / 9.0).ln() / 8.0 - 1.0).abs() < 1e-4);

    let without = Forecast::mixture(curves.iter().map(|m| (m.weight(), m.forecast().clone())))?
        .with_rate_shift(forecast.rate_shift())?;
    let [with, without] = [forecast.forecast(), &without].map(|f| f.intensity_at(2.0)?.cdf(50.0));
    assert!((with? - without?).abs() < 1e-12);
    Ok(())
}

#[test]
fn a_young_system_follows_the_curves_and_then_the_tail() -> Result<(), Error> {
    let old = weekly([20, 55, 60, 40, 18, 6, 3, 2, 3, 2, 3, 3]);
    let fleet = Failures::fleet([("old", old), ("young", weekly([22, 53, 61]))])?;
    let forecast = Combined::new(&fleet)?;
    let mean = |count: Distribution| count.mean().finite().unwrap();
    let parts = mean(forecast.count_between(3.0, 8.9)?)
        + mean(forecast.count_between(8.9, 40.0)?)
        + mean(forecast.count_between(12.0, 40.0)?);
    let whole = forecast.count_until(40.0)?;
    assert!((mean(whole.clone()) / parts - 1.0).abs() < 0.01);
    assert_eq!(forecast.remaining_faults().quantile(0.95)?, Value::Infinite);

    // The mean is the sum of the upper tails, and the k-th failure comes when the count reaches k.
    let summed: f64 = (0..2000).map(|k| 1.0 - whole.cdf(k).unwrap()).sum();
    assert!((summed / mean(whole) - 1.0).abs() < 1e-4);
    let by_then = forecast.failure_time(80)?.cdf(40.0)?;
    assert!((by_then + forecast.count_within(28.0)?.cdf(79)? - 1.0).abs() < 1e-9);
    let median = forecast
        .new_system()
        .failure_time_given(110, 220, 40.0)?
        .median();
    assert!((2.0..4.0).contains(&median.finite().unwrap()));
    Ok(())
}

#[test]
fn the_upper_limit_covers_a_floor_that_no_curve_has() {
    let rate = |t: f64| 200.0 * t / 225.0 * (-t * t / 450.0).exp() + 0.3;
    let held = replicate(4, 100, |_, rng| {
        let forecast = Combined::new(&thin(rate, 9.0, 100.0, rng).unwrap()).unwrap();
        forecast
            .intensity_at(100.0)
            .unwrap()
            .cdf(rate(100.0))
            .unwrap()
            < 0.95
    });
    assert!(held.unwrap().iter().filter(|&&held| held).count() >= 73);
}
