//! Columns in memory.

use nhpp_io::{Decimal, Frame, Options, Unit};

#[test]
fn plain_numbers_are_read_as_any_column_is() {
    let numbers = [0.1 + 0.2, 1.0 / 3.0, 7.0, 7.0, 1e3 / 7.0];
    let default = Options::default;
    let options = [
        default(),
        default().gaps(true).end(500).unit(Unit::Hours),
        default().gaps(false).through(100).unobserved(1, 2),
        default().missing_first(3),
    ];
    for (name, options) in options.iter().flat_map(|own| [("", own), ("time", own)]) {
        // An option that says how numbers are written takes the long way.
        let frame = Frame::default().numbers(name, numbers);
        let long = frame
            .read(&options.clone().decimal(Decimal::Point))
            .unwrap();
        let short = frame.read(options).unwrap();
        assert_eq!(long.failures(), short.failures());
        assert_eq!(long.reading(), short.reading());
    }
}

#[test]
fn only_the_columns_of_systems_may_differ_in_length() {
    let frame = Frame::default()
        .numbers("A", [3.0, 8.0, 20.0])
        .numbers("B", [5.0, 11.0]);
    let error = frame.read(&Options::default()).unwrap_err().to_string();
    assert!(
        error.contains(r#""A" has 3 values, and "B" has 2"#),
        "{error}"
    );
    let log = frame
        .read(&Options::default().system_columns("A,B"))
        .unwrap();
    assert_eq!(
        (log.failures().count(), log.failures().systems().len()),
        (5, 2)
    );
}

#[test]
fn a_missing_number_is_refused() {
    let frame = Frame::default().numbers("", [1.0, f64::NAN, 3.0]);
    let error = frame.read(&Options::default()).unwrap_err();
    assert!(error.to_string().contains("row 2"), "{error}");
}
