//! Simulating a log as another was observed.

use nhpp_models::{Failures, Process, System};
use nhpp_sim::{Simulator, Stream, replicate};
use statrs::distribution::{Binomial, ContinuousCDF, Gamma, Poisson};

use crate::statistics::{assert_counts, assert_uniform};
use crate::{both_methods, process};

fn finite() -> Process {
    process("goel-okumoto", &[12.0, 0.1])
}

fn poisson(start: f64, end: f64) -> Poisson {
    Poisson::new(finite().mean(end).unwrap() - finite().mean(start).unwrap()).unwrap()
}

/// Replicates of system `index` of `data`, by each method.
fn replicates(process: &Process, data: &Failures, index: usize) -> [Vec<System>; 2] {
    both_methods(process).map(|simulator| {
        replicate(1, 4000, |_, rng| {
            simulator.like(data, rng).unwrap().systems()[index].clone()
        })
        .unwrap()
    })
}

fn exact_in(system: &System, start: f64, end: f64) -> u64 {
    system
        .times()
        .iter()
        .filter(|&&time| start < time && time <= end)
        .count() as u64
}

#[test]
fn a_fleet_with_late_entry_gaps_and_counts() {
    let gappy = Failures::none_until(20.0)
        .and_then(|log| {
            log.started_at(2.0)?
                .unobserved(5.0, 9.0)?
                .with_count(11.0, 15.0, 0)
        })
        .unwrap();
    let data = Failures::fleet([("A", Failures::none_until(1.0).unwrap()), ("B", gappy)]).unwrap();
    for systems in replicates(&finite(), &data, 1) {
        for system in &systems {
            assert_eq!(
                (system.name(), system.windows()),
                (Some("B"), data.systems()[1].windows())
            );
            assert_eq!(exact_in(system, 11.0, 15.0), 0);
        }
        for (start, end) in [(2.0, 5.0), (9.0, 11.0), (15.0, 20.0)] {
            assert_counts(
                systems.iter().map(|system| exact_in(system, start, end)),
                &poisson(start, end),
                "exact",
            );
        }
        assert_counts(
            systems.iter().map(|system| system.counts()[0].count),
            &poisson(11.0, 15.0),
            "counted",
        );
    }
}

#[test]
fn a_failure_ended_log_is_conditional_on_its_last_failure() {
    let data = Failures::from_times((1..=10).map(f64::from))
        .and_then(|log| log.missing_first(3))
        .unwrap();
    let (last, process) = (Gamma::new(13.0, 1.0).unwrap(), finite());
    for systems in replicates(&process, &data, 0) {
        for system in &systems {
            let missing = system.counts()[0];
            assert!(system.is_failure_ended() && system.times().len() == 10);
            assert_eq!(
                (missing.start, missing.end, missing.count),
                (0.0, system.times()[0], 3)
            );
        }
        assert_uniform(
            systems
                .iter()
                .map(|system| last.cdf(process.mean(system.end()).unwrap()) / last.cdf(12.0)),
            "end",
        );
    }
}

#[test]
fn a_failure_ended_log_waits_for_the_failures_after_its_gap() {
    let data = Failures::from_times([1.0, 7.0, 8.0])
        .and_then(|log| log.unobserved(3.0, 6.0))
        .unwrap();
    for systems in replicates(&process("homogeneous", &[1.0]), &data, 0) {
        assert_counts(
            systems.iter().map(|system| exact_in(system, 0.0, 3.0)),
            &Poisson::new(3.0).unwrap(),
            "before",
        );
        assert_uniform(
            systems
                .iter()
                .map(|system| Gamma::new(2.0, 1.0).unwrap().cdf(system.end() - 6.0)),
            "end",
        );
    }
}

#[test]
fn missing_first_times_stay_missing_however_few_failures_come() {
    let data = Failures::from_times([4.0])
        .and_then(|log| log.missing_first(4)?.ended_at(5.0))
        .unwrap();
    for systems in replicates(&finite(), &data, 0) {
        assert_counts(systems.iter().map(System::count), &poisson(0.0, 5.0), "all");
        for system in &systems {
            let missing = system.counts()[0];
            assert_eq!(missing.count, system.count().min(4));
            assert_eq!(missing.end, *system.times().first().unwrap_or(&5.0));
        }
    }
}

#[test]
fn exact_times_keep_their_share_of_a_counted_interval() {
    let data = Failures::from_times([4.0])
        .and_then(|log| log.with_count(0.0, 10.0, 3))
        .unwrap();
    let share = |share: f64| Poisson::new(share * finite().mean(10.0).unwrap()).unwrap();
    for systems in replicates(&finite(), &data, 0) {
        assert_counts(
            systems.iter().map(|system| exact_in(system, 0.0, 10.0)),
            &share(0.25),
            "exact",
        );
        assert_counts(
            systems.iter().map(|system| system.counts()[0].count),
            &share(0.75),
            "counted",
        );
    }
}

#[test]
fn a_binomial_process_spends_its_faults_while_unwatched() {
    let process = process("jelinski-moranda", &[9.0, 0.2]);
    let data = Failures::from_counts([(6.0, 0), (30.0, 0)])
        .and_then(|log| log.started_at(2.0))
        .unwrap();
    let law = Binomial::new((-0.4f64).exp() - (-6f64).exp(), 9).unwrap();
    for systems in replicates(&process, &data, 0) {
        assert_counts(systems.iter().map(System::count), &law, "count");
    }
}

#[test]
fn counts_may_be_far_above_the_limit_on_times() {
    let simulator = Simulator::new(&process("homogeneous", &[1e10]));
    let log = simulator
        .counts([1.0, 5.0], &mut Stream::new(1, 0))
        .unwrap();
    for (counted, mean) in log.systems()[0].counts().iter().zip([1e10, 4e10f64]) {
        assert!((counted.count as f64 - mean).abs() < 5.0 * mean.sqrt());
    }
}

#[test]
fn a_fleets_systems_are_independent_and_have_their_own_ends() {
    let log = Simulator::new(&finite())
        .fleet([3.0, 8.0].repeat(2000), &mut Stream::new(1, 0))
        .unwrap();
    assert_eq!(
        (log.systems()[1].name(), log.systems()[1].end()),
        (Some("2"), 8.0)
    );
    let pairs = log
        .systems()
        .chunks(2)
        .map(|pair| pair[0].count() + pair[1].count());
    assert_counts(
        pairs,
        &Poisson::new(finite().mean(3.0).unwrap() + finite().mean(8.0).unwrap()).unwrap(),
        "pairs",
    );
}
