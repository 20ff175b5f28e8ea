use nhpp_models::Failures;
use nhpp_models::engine::Rounding;

fn log(times: &[f64], end: f64) -> Failures {
    let listed = Failures::from_times(times.iter().copied()).unwrap();
    listed.ended_at(end).unwrap()
}

/// The end and the count of each interval, under each reading.
fn readings(data: &Failures) -> Vec<Vec<(f64, u64)>> {
    let counts = |own: Failures| {
        assert_eq!((own.count(), own.end()), (data.count(), data.end()));
        let intervals = own.systems().iter().flat_map(|system| system.counts());
        intervals.map(|c| (c.end, c.count)).collect()
    };
    Rounding::of(data)
        .unwrap()
        .readings(data)
        .map(counts)
        .collect()
}

#[test]
fn a_time_stands_for_the_step_before_it_about_it_or_after_it() {
    let tenths = log(&[0.1, 0.1, 0.1, 0.2, 0.3, 0.3], 0.4);
    assert_eq!(
        readings(&tenths),
        [
            vec![(0.1, 3), (0.2, 1), (0.3, 2), (0.4, 0)],
            vec![(0.15, 3), (0.25, 1), (0.35, 2), (0.4, 0)],
            vec![(0.2, 3), (0.3, 1), (0.4, 2)],
        ]
    );
    // A failure at the very end was not rounded down, and missing first ones join the first interval.
    let late = log(&[20.0, 20.0, 30.0, 40.0, 40.0], 40.0)
        .missing_first(2)
        .unwrap();
    assert_eq!(
        readings(&late),
        [
            vec![(20.0, 4), (30.0, 1), (40.0, 2)],
            vec![(25.0, 4), (35.0, 1), (40.0, 2)]
        ]
    );
    let middles = log(&[5.0, 5.0, 15.0, 25.0, 25.0, 35.0], 40.0);
    assert_eq!(
        readings(&middles)[1],
        [(10.0, 2), (20.0, 1), (30.0, 2), (40.0, 1)]
    );
}

#[test]
fn a_fleet_keeps_its_gaps_and_the_failures_that_ended_it() {
    let gapped = log(&[1.0, 1.0, 2.0, 5.0], 6.0)
        .unobserved(2.0, 4.0)
        .unwrap();
    let ended = Failures::from_times([1.0, 3.0, 3.0]).unwrap();
    let fleet = Failures::fleet([("gapped", gapped), ("ended", ended)]).unwrap();
    assert_eq!(
        readings(&fleet)[0],
        [
            (1.0, 2),
            (2.0, 1),
            (5.0, 1),
            (6.0, 0),
            (1.0, 1),
            (2.0, 0),
            (3.0, 1)
        ]
    );
    let counts = Rounding::of(&fleet)
        .unwrap()
        .readings(&fleet)
        .next()
        .unwrap();
    assert!(counts.systems()[1].is_failure_ended());
}

#[test]
fn a_fine_grid_gives_few_intervals() {
    let early = [1.0; 40].into_iter().chain([2.0, 3.0, 700.0, 1e9]);
    let intervals = readings(&log(&early.collect::<Vec<_>>(), 2e9))[0].len();
    assert!((1000..10_000).contains(&intervals), "{intervals}");
}

#[test]
fn times_stay_exact_without_ties_or_a_grid_or_if_the_grid_is_fine() {
    for times in [
        &[1.0, 2.0, 3.0, 4.0][..],
        &[1.0, 1.0, 2.3, 2.3, 3.07],
        &[300.0, 500.0, 500.0, 501.0, 900.0],
        &[7.0, 7.0, 7.0],
    ] {
        let data = log(times, times[times.len() - 1]);
        assert_eq!(Rounding::of(&data), None, "{times:?}");
    }
    let counts = Failures::from_counts([(1.0, 5), (2.0, 5)]).unwrap();
    assert_eq!(Rounding::of(&counts), None);
}
