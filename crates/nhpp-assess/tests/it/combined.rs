//! The default forecast. Random tests are seeded; their bounds are three standard errors or more.

use nhpp_assess::bayes::{Distribution, Forecast, Target, Value};
use nhpp_assess::models::{Failures, GoelOkumoto, Homogeneous, PowerLaw, Process, Rayleigh};
use nhpp_assess::{Combined, CombinedOptions, Error, Warning};
use nhpp_sim::{Simulator, Stream, replicate, thin};

use crate::studies;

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
fn the_members_and_the_shift_make_the_forecast() -> Result<(), Error> {
    let forecast = Combined::new(&weekly(RAGGED))?;
    let members = forecast.members();
    assert!((members.iter().map(|m| m.weight()).sum::<f64>() - 1.0).abs() < 1e-12);
    assert!(members.is_sorted_by(|a, b| a.weight() >= b.weight()));
    let parts = members.iter().map(|m| (m.weight(), m.forecast().clone()));
    let rebuilt = Forecast::mixture(parts)?.with_rate_shift(forecast.rate_shift())?;
    let [ours, theirs] = [forecast.forecast(), &rebuilt].map(|f| f.count_until(11.0)?.cdf(20));
    assert!((ours? - theirs?).abs() < 1e-12);

    // The faults that remain are finite just when they run out.
    let (chance, finite) = forecast.if_faults_run_out().unwrap();
    assert!((finite.remaining_faults().cdf(f64::INFINITY)? - 1.0).abs() < 1e-12);
    assert!((forecast.remaining_faults().cdf(f64::INFINITY)? - chance).abs() < 0.05);
    Ok(())
}

#[test]
fn settings_are_used_and_checked() -> Result<(), Error> {
    let (data, usual) = (weekly(RAGGED), CombinedOptions::default());
    let repaired = Combined::with_options(&data, &usual.finite_weight(0.0))?;
    assert!(repaired.members().len() == 1 && repaired.if_faults_run_out().is_none());
    let upper = |options| Combined::with_options(&data, &options).map(|f| limits(&f, 16.0)[1]);
    assert!(
        upper(usual.persistence(3.0))? > upper(usual)? && upper(usual.wander(0.1))? < upper(usual)?
    );
    for (options, named) in [
        (usual.wander(0.0), "the wander is 0"),
        (usual.persistence(f64::NAN), "the persistence is NaN"),
        (usual.rate_shift(-1.0), "the rate shift is -1"),
        (usual.finite_weight(2.0), "run out is 2"),
    ] {
        assert!(
            upper(options).unwrap_err().to_string().contains(named),
            "{named}"
        );
    }
    Ok(())
}

#[test]
fn reporting_each_failure_ten_times_adds_no_certainty() {
    let [once, tenfold] = [1, 10].map(|k| Combined::new(&weekly(RAGGED.map(|n| k * n))).unwrap());
    let upper = |forecast: &Combined| {
        let intensity = forecast.intensity_at(10.0).unwrap();
        intensity.quantile(0.95).unwrap().finite().unwrap()
    };
    // Burstiness is shrunk a little towards 1, so it does not grow quite tenfold.
    assert!((upper(&tenfold) / upper(&once) / 10.0 - 1.0).abs() < 0.01);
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
    assert_eq!(warnings(&data), ["faults-may-not-run-out", "one-interval"]);
}

#[test]
fn a_large_regular_log_gets_narrow_limits_around_its_curve() {
    let rayleigh = Process::new(Rayleigh, [("alpha", 1e5), ("beta", 0.6)]).unwrap();
    for process in [
        goel_okumoto(1e5, 2.0),
        power_law(1e5, 0.5),
        power_law(1e5, 1.0),
        rayleigh,
    ] {
        let forecast = Combined::new(&log_of(&process, 1.0)).unwrap();
        let mean = process.expected_count(1.0, 1.2).unwrap();
        let [lower, upper] = limits(&forecast, 1.2).map(|limit| limit / mean);
        assert!(
            (0.6..0.95).contains(&lower) && (1.05..1.6).contains(&upper),
            "{lower} {upper} for {process:?}"
        );
    }
}

fn quantile(of: Distribution, level: f64) -> f64 {
    of.quantile(level).unwrap().finite().unwrap()
}

#[test]
fn the_recent_past_counts_most() {
    let next_week = |counts: Vec<u64>| {
        let forecast = Combined::new(&weekly(counts)).unwrap();
        quantile(forecast.count_within(1.0).unwrap(), 0.5)
    };
    let stepped = |early: u64, late: u64| [vec![early; 18], vec![late; 6]].concat();
    assert!((32.0..=44.0).contains(&next_week(stepped(10, 40))));
    assert!((7.0..=12.0).contains(&next_week(stepped(40, 10))));
    assert!((18.0..=20.0).contains(&next_week(stepped(20, 20))));
}

#[test]
fn limits_widen_with_the_horizon_and_with_an_erratic_past() {
    let spread = |forecast: &Combined, time: f64| {
        let rate = || forecast.intensity_at(time).unwrap();
        quantile(rate(), 0.95) / quantile(rate(), 0.05)
    };
    let swing = |week: u32| (60.0 * (f64::from(week) / 2.0).sin().exp()) as u64;
    let [calm, erratic] =
        [weekly([75; 24]), weekly((1..=24).map(swing))].map(|log| Combined::new(&log).unwrap());
    assert!(erratic.wander() > 3.0 * calm.wander());
    for forecast in [&calm, &erratic] {
        assert!(
            [24.0, 27.0, 36.0, 48.0]
                .map(|time| spread(forecast, time))
                .is_sorted()
        );
    }
    assert!(spread(&erratic, 30.0) > 3.0 * spread(&calm, 30.0));
}

#[test]
fn a_rise_is_not_carried_on_without_bound() {
    let forecast = Combined::new(&weekly([0, 1, 1, 2, 4, 9, 17, 35, 66, 140])).unwrap();
    let rate = |time: f64, level| quantile(forecast.intensity_at(time).unwrap(), level);
    assert!(rate(1e3, 0.5) <= rate(10.0, 0.5) && rate(10.0, 0.5) > 100.0);
    assert!(rate(1e9, 0.999) <= rate(20.0, 0.999) && rate(20.0, 0.999) < 20.0 * 140.0);
}

#[test]
fn a_long_quiet_start_changes_little() -> Result<(), Error> {
    let log = log_of(&goel_okumoto(150.0, 2.5), 1.0);
    let plain = limits(&Combined::new(&log)?, 1.3);
    for quiet in [1.0, 10.0, 1000.0] {
        let times = log.systems()[0].times().iter().map(|time| time + quiet);
        let forecast = Combined::new(&Failures::from_times(times)?.ended_at(1.0 + quiet)?)?;
        let [lower, upper] = limits(&forecast, 1.3 + quiet);
        assert!(
            (lower - plain[0]).abs() <= 2.0 && (upper / plain[1] - 1.0).abs() < 0.35,
            "{lower} {upper} {plain:?}"
        );
        assert!(forecast.trend().is_growing());
        assert!(matches!(
            forecast.warnings(),
            [Warning::QuietStart { .. }, ..]
        ));
        assert!(forecast.expected_count(0.0, 0.5 * quiet)?.finite() < Some(0.5));
    }
    // One late failure is not a log that began late.
    assert_eq!(
        Combined::new(&Failures::from_times([99.0])?.ended_at(100.0)?)?.length(),
        100.0
    );
    Ok(())
}

#[test]
fn clear_growth_gets_a_date_for_half_the_rate() {
    // The true rate halves by the time 1.23.
    let process = goel_okumoto(420.0, 3.0);
    let target = Target::Intensity(process.intensity(1.0).unwrap() / 2.0);
    let dates = replicate(5, 21, |_, rng| {
        let forecast = Combined::new(&Simulator::new(&process).until(1.0, rng).unwrap()).unwrap();
        forecast.time_to_target(target, 0.9).unwrap()
    });
    let mut dates: Vec<f64> = (dates.unwrap().into_iter().filter_map(Value::finite)).collect();
    dates.sort_by(f64::total_cmp);
    assert!(
        dates.len() == 21 && dates[2] > 1.23 && dates[10] < 4.0,
        "{dates:?}"
    );
}

#[test]
fn limits_hold_on_simulated_logs() {
    let (logs, band) = (studies::size(150), studies::band(0.85..=1.0, 150));
    for process in [
        goel_okumoto(70.0, 2.0),
        power_law(60.0, 0.6),
        power_law(60.0, 1.0),
    ] {
        let held = replicate(2, logs, |_, rng| {
            let all = Simulator::new(&process).until(1.5, rng).unwrap();
            let known = all.through(1.0).unwrap();
            let [lower, upper] = limits(&Combined::new(&known).unwrap(), 1.5);
            (lower..=upper).contains(&((all.count() - known.count()) as f64))
        })
        .unwrap();
        let held = held.iter().filter(|&&held| held).count();
        assert!(
            band.contains(&(held as f64 / logs as f64)),
            "{held} of {logs} held under {process:?}"
        );
    }
}

#[test]
fn a_constant_rate_seldom_passes_for_growth() {
    let process = Process::new(Homogeneous, [("lambda", 60.0)]).unwrap();
    let passed = replicate(3, studies::size(300), |_, rng| {
        !warnings(&Simulator::new(&process).until(1.0, rng).unwrap()).contains(&"no-growth")
    })
    .unwrap();
    let share = passed.iter().filter(|&&passed| passed).count() as f64 / passed.len() as f64;
    assert!(studies::band(0.0..=0.09, 300).contains(&share), "{share}");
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
fn only_a_time_past_what_was_scored_gets_a_warning() {
    let forecast = Combined::new(&weekly(RAGGED)).unwrap();
    assert_eq!(forecast.warning_at(32.0), None);
    assert!(matches!(
        forecast.warning_at(48.0),
        Some(Warning::FarAhead { lengths: 5.0, .. })
    ));
}

#[test]
fn all_questions_are_answered_from_one_process() -> Result<(), Error> {
    let old = weekly([20, 55, 60, 40, 18, 6, 3, 2, 3, 2, 3, 3]);
    let fleet = Failures::fleet([("old", old), ("young", weekly([22, 53, 61]))])?;
    let forecast = Combined::new(&fleet)?;
    let mean = |count: Distribution| count.mean().finite().unwrap();
    let parts = mean(forecast.count_between(3.0, 8.9)?)
        + mean(forecast.count_between(8.9, 12.0)?)
        + mean(forecast.count_over(12.0, 40.0)?);
    let whole = forecast.count_until(40.0)?;
    assert!((mean(whole.clone()) / parts - 1.0).abs() < 1e-9);

    // The mean count is the integral of the mean rate, here by the midpoint rule.
    let rate = |step: u32| {
        mean(
            forecast
                .intensity_at(3.0 + 0.037 * (f64::from(step) + 0.5))
                .unwrap(),
        )
    };
    let integral = 0.037 * (0..1000).map(rate).sum::<f64>();
    assert!((integral / mean(forecast.count_between(3.0, 40.0)?) - 1.0).abs() < 1e-3);

    // The k-th failure comes when the count reaches k, and the MTBF is the rate's reciprocal.
    let by_then = forecast.failure_time(80)?.cdf(40.0)?;
    assert!((by_then + forecast.count_within(28.0)?.cdf(79)? - 1.0).abs() < 1e-9);
    let product =
        quantile(forecast.mtbf_at(15.0)?, 0.1) * quantile(forecast.intensity_at(15.0)?, 0.9);
    assert!((product - 1.0).abs() < 1e-6);
    let median = quantile(
        forecast.new_system().failure_time_given(110, 220, 40.0)?,
        0.5,
    );
    assert!((2.0..4.0).contains(&median));
    Ok(())
}

/// The table in docs/forecasts.md, on fewer logs.
#[test]
fn the_upper_limit_covers_a_rate_that_levels_off() {
    let rayleigh = |peak: f64, t: f64| 200.0 * t / peak.powi(2) * (-0.5 * (t / peak).powi(2)).exp();
    let rates: [&(dyn Fn(f64) -> f64 + Sync); 4] = [
        &|t| rayleigh(15.0, t) + 0.3,
        &|t| rayleigh(22.0, t) + 0.3,
        &|t| 12.0 * (-0.06 * t).exp() + 0.2,
        &|t| 99.74 / t * (-(t / 20.0).ln().powi(2) / 1.28).exp(),
    ];
    let logs = std::env::var("NHPP_LOGS").map_or(studies::size(100), |logs| logs.parse().unwrap());
    for rate in rates {
        let held = replicate(4, logs, |_, rng| {
            let forecast = Combined::new(&thin(rate, 13.0, 100.0, rng).unwrap()).unwrap();
            forecast
                .intensity_at(100.0)
                .unwrap()
                .cdf(rate(100.0))
                .unwrap()
                < 0.95
        });
        let share = held.unwrap().iter().filter(|&&held| held).count() as f64 / logs as f64;
        println!("held {:.1}%", 100.0 * share);
        assert!(share >= 0.9 - 3.0 * (0.09 / logs as f64).sqrt(), "{share}");
    }
}
