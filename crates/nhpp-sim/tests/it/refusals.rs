//! Requests that must end in an error, and extremes that must not.

use nhpp_models::Failures;
use nhpp_sim::{Error, Simulator, Stream, replicate, thin};

use crate::{both_methods, examples, process};

#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, words: &str) {
    let message = result.err().expect("an error").to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn bad_ends() {
    let (simulator, rng) = (
        Simulator::new(&process("homogeneous", &[1.0])),
        &mut Stream::new(1, 0),
    );
    for end in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let words = format!("is {end}; it must be");
        assert_refused(simulator.until(end, rng), &words);
        assert_refused(simulator.counts([end], rng), &words);
        assert_refused(
            simulator.fleet([1.0, end], rng),
            &format!("system 2 {words}"),
        );
        assert_refused(thin(|_| 1.0, 1.0, end, rng), &words);
        assert_refused(thin(|_| 1.0, end, 1.0, rng), &words);
    }
    assert_refused(simulator.counts([], rng), "give at least one");
    assert_refused(simulator.fleet([], rng), "give at least one");
}

#[test]
fn sizes_past_the_limits() {
    let rng = &mut Stream::new(1, 0);
    for simulator in both_methods(&process("power-law", &[1.0, 2.0])) {
        assert_refused(
            simulator.until(1e4, rng),
            "100000000 failure times, and the limit is 20000000",
        );
        assert_refused(simulator.until(1e300, rng), "the limit is 20000000");
        assert_refused(simulator.first(u64::MAX, rng), "the limit is 20000000");
        assert_refused(simulator.counts([1e7], rng), "failures since time 0");
        assert_refused(
            simulator.fleet(std::iter::repeat(1.0), rng),
            "systems, and the limit is 1000000",
        );
    }
    assert_refused(thin(|_| 0.0, 1e9, 1.0, rng), "choose a closer bound");
    assert_refused(replicate(1, usize::MAX, |_, _| ()), "in parts");
}

#[test]
fn a_time_past_the_largest_number() {
    for simulator in both_methods(&process("musa-okumoto", &[1.0, 1.0])) {
        assert_refused(
            simulator.first(1000, &mut Stream::new(1, 0)),
            "after time 1e308",
        );
    }
}

#[test]
fn a_closure_that_leaves_its_bound() {
    for value in [2.5, -1.0, f64::NAN] {
        let words = format!("is {value}; it must be between 0 and the bound, 2");
        assert_refused(thin(|_| value, 2.0, 100.0, &mut Stream::new(1, 0)), &words);
    }
}

#[test]
fn a_log_that_ends_at_a_failure_out_of_reach() {
    let data = Failures::from_times((1..=50).map(f64::from)).unwrap();
    let simulator = Simulator::new(&process("goel-okumoto", &[2.0, 1.0]));
    assert_refused(
        simulator.like(&data, &mut Stream::new(1, 0)),
        "ends at failure 50",
    );
}

#[test]
fn extreme_ends_give_a_log_or_a_limit() {
    let steep = [
        process("power-law", &[1.0, 0.001]),
        process("power-law", &[1.0, 500.0]),
    ];
    for process in examples().iter().chain(&steep) {
        for simulator in both_methods(process) {
            for end in [5e-324, 1e-300, 1e-12, 1.0, 1e15, 1e300] {
                match simulator.until(end, &mut Stream::new(1, 0)) {
                    Ok(log) => assert!(
                        (log.count() as f64 - process.mean(end).unwrap()).abs()
                            <= 6.0 * process.mean(end).unwrap().sqrt()
                    ),
                    Err(Error::TooLarge { .. }) => assert!(process.mean(end).unwrap() > 2e7),
                    Err(error) => panic!("{simulator:?} until {end:e}: {error}"),
                }
            }
            assert_eq!(simulator.first(0, &mut Stream::new(1, 0)), Ok(vec![]));
        }
    }
}
