//! Building, cutting and storing logs.

use nhpp_models::{Error, Failures};

fn times() -> Failures {
    Failures::from_times([2.0, 5.0, 5.0, 9.0]).unwrap()
}

#[test]
fn bad_data_are_refused_with_the_value() {
    let cases: [(Result<Failures, Error>, &str); 12] = [
        (Failures::from_times([]), "no failure times"),
        (Failures::from_times([1.0, f64::NAN]), "failure 2 is NaN"),
        (Failures::from_times([-3.0]), "failure 1 is -3"),
        (Failures::from_times([4.0, 1.0]), "time 1 follows 4"),
        (Failures::from_gaps([4.0, -1.0]), "gap 2 is -1"),
        (
            Failures::from_counts([(2.0, 1), (2.0, 1)]),
            "after its start at 2",
        ),
        (
            Failures::from_counts([(1.0, u64::MAX), (2.0, 5)]),
            "at most 2^50",
        ),
        (
            times().ended_at(8.0),
            "is 8; it must be a finite number, not before the last failure at 9",
        ),
        (times().started_at(3.0), "the failure at 2"),
        (times().unobserved(4.0, 6.0), "the failure at 5"),
        (times().through(10.0), "is 10"),
        (
            Failures::fleet([("a", times()), ("b", times())])
                .and_then(|fleet| fleet.missing_first(1)),
            "one system",
        ),
    ];
    for (result, words) in cases {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn gaps_and_missing_failures_become_times_and_a_count() {
    assert_eq!(Failures::from_gaps([2.0, 3.0, 0.0, 4.0]).unwrap(), times());
    let data = times().missing_first(3).unwrap();
    let first = data.systems()[0].counts()[0];
    assert_eq!(
        (data.count(), first.start, first.end, first.count),
        (7, 0.0, 2.0, 3)
    );
    assert!(data.systems()[0].is_failure_ended());
    assert!(!data.ended_at(9.0).unwrap().systems()[0].is_failure_ended());
}

#[test]
fn a_cut_keeps_only_what_was_known() {
    assert_eq!(
        times().through(6.0).unwrap(),
        Failures::from_times([2.0, 5.0, 5.0])
            .unwrap()
            .ended_at(6.0)
            .unwrap()
    );
    let counts = Failures::from_counts([(1.0, 4), (2.0, 3), (3.0, 2)]).unwrap();
    assert_eq!(
        counts.through(2.5).unwrap(),
        Failures::from_counts([(1.0, 4), (2.0, 3)]).unwrap()
    );
    let late = counts.since(1.5).unwrap();
    assert_eq!((late.count(), late.systems()[0].start()), (5, 1.0));
    let newcomer = Failures::none_until(9.0).unwrap().started_at(7.0).unwrap();
    assert_eq!(
        Failures::fleet([("a", times()), ("b", newcomer)])
            .unwrap()
            .through(6.0)
            .unwrap()
            .systems()
            .len(),
        1
    );
}

#[test]
fn a_log_stored_by_version_one_opens() {
    let text = r#"{"version":1,"systems":[{"name":"a","times":[2.0,5.0,5.0,9.0],"counts":[[0.0,2.0,3]],"windows":[[0.0,6.0],[7.0,9.0]],"failure_ended":true}]}"#;
    let data = Failures::fleet([(
        "a",
        times()
            .missing_first(3)
            .unwrap()
            .unobserved(6.0, 7.0)
            .unwrap(),
    )])
    .unwrap();
    assert_eq!(serde_json::from_str::<Failures>(text).unwrap(), data);
    assert_eq!(serde_json::to_string(&data).unwrap(), text);
    for (good, bad, words) in [
        (r#""version":1"#, r#""version":2"#, "upgrade"),
        ("[2.0,5.0,5.0", "[2.0,5.0,6.5", "6.5"),
    ] {
        let message = serde_json::from_str::<Failures>(&text.replace(good, bad))
            .unwrap_err()
            .to_string();
        assert!(message.contains(words), "{message}");
    }
}
