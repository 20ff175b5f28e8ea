//! What a file leaves open about the time watched and the rows that count.

use jiff::ToSpan;
use nhpp_io::{Effect, Log};

use crate::{all_read, given, leaves_open, plain, read, refused, says, totals};

/// A row for each of some days of 2024, counted from 0, with whatever `rest` adds to it.
fn dated(header: &str, days: impl IntoIterator<Item = i32>, rest: fn(usize) -> String) -> String {
    let row = |(index, day): (usize, i32)| {
        format!(
            "\n{} 12:00{}",
            jiff::civil::date(2024, 1, 1) + day.days(),
            rest(index)
        )
    };
    header.to_owned() + &days.into_iter().enumerate().map(row).collect::<String>()
}

fn stream(days: impl IntoIterator<Item = i32>) -> String {
    dated("Created", days, |_| String::new())
}

/// The totals under the first alternative of the last assumption.
fn other(log: &Log) -> (u64, usize, f64) {
    let assumption = log.reading().assumptions.last().unwrap();
    totals(log.under(&assumption.alternatives[0]).unwrap())
}

#[track_caller]
fn is_settled(file: &str, options: &str) {
    let log = read(file, given(options));
    assert!(log.reading().doubts.is_empty(), "{}", log.reading());
}

#[test]
fn systems_on_one_calendar_are_watched_to_the_end_of_the_log() {
    let file = dated("Date,System", [0, 3, 5, 9], |row| format!(",P{}", row % 3));
    let log = leaves_open(&file, plain(), "--system-ends own");
    assert_eq!((totals(&log), other(&log)), ((4, 3, 28.5), (4, 3, 18.5)));
    for options in ["system_ends=log", "system_ends=own", "end=2024-01-11"] {
        is_settled(&file, options);
    }
}

#[test]
fn ages_may_end_at_a_failure() {
    let log = leaves_open("Unit,Age\na,10\na,40\nb,90", plain(), "--system-ends log");
    assert_eq!((totals(&log), other(&log)), ((3, 2, 130.0), (3, 2, 180.0)));
}

#[test]
fn a_system_that_waited_too_long_may_have_joined_later() {
    let days = (0..20).map(|n| 5 * n).chain((0..20).map(|n| 76 + n));
    let file = dated("Date,System", days, |row| format!(",P{}", row / 20));
    let log = leaves_open(&file, plain(), "--system-starts own");
    // Each system's first row then only marks its start.
    assert_eq!(
        (totals(&log), other(&log)),
        ((40, 2, 191.0), (38, 2, 114.0))
    );
    is_settled(&file, "system_starts=log");
}

#[test]
fn stray_early_rows_may_lie_before_the_record() {
    let file = stream([-900, -400].into_iter().chain(0..40));
    let log = leaves_open(&file, plain(), "--start 2024-01-01");
    assert_eq!((totals(&log), other(&log)), ((42, 1, 939.5), (40, 1, 39.5)));
    is_settled(&file, "start=2021-01-01");
    leaves_open(
        stream(0..40),
        given("start=2014-01-01"),
        "--start 2024-01-01",
    );
    is_settled(&stream(0..40), "start=2023-12-20");
}

#[test]
fn a_long_last_silence_may_not_have_been_watched() {
    let steady = stream(0..40);
    let log = leaves_open(
        &steady,
        given("end=2024-04-01"),
        "--through 2024-02-09T12:00",
    );
    assert_eq!((totals(&log), other(&log)), ((40, 1, 91.0), (40, 1, 39.5)));
    is_settled(&steady, "end=2024-04-01 & accept=silence");
    is_settled(&steady, "end=2024-02-14");
    // Failures that were slowing down may stop, and rows that are left out show that the record goes on.
    is_settled(&stream((0..30).map(|n| n * n * n / 100)), "end=2025-03-01");
    let graded = dated("Created,Severity", 0..90, |row| {
        if row < 20 { ",high" } else { ",low" }.into()
    });
    is_settled(&graded, "end=2024-04-01 & where=Severity=high");
    leaves_open(
        "time\n3\n5\n9\n12\n14\n20",
        given("end=20000"),
        "--through 20",
    );
}

#[test]
fn a_last_row_may_be_mistyped_or_typed_ahead() {
    let times: String = (1..=20).map(|row| format!("\n{},1", 10 * row)).collect();
    leaves_open(
        format!("time,event{times}\n2100,0"),
        plain(),
        "--through 200",
    );
    leaves_open(
        format!("time,event{times}\n2100,1"),
        plain(),
        "--through 200",
    );
    is_settled(&format!("time,event{times}\n260,0"), "");
    leaves_open(
        "Week,Bugs\n1,9\n2,12\n3,11\n4,10\n5,0\n6,0\n7,0\n8,0",
        plain(),
        "--through 4",
    );
    is_settled("Week,Bugs\n1,12\n2,7\n3,3\n4,1\n5,0\n6,0\n7,0\n8,0", "");
}

#[test]
fn other_columns_may_change_what_a_row_stands_for() {
    let days = [0, 3, 4, 9, 11, 19, 20, 27];
    type Cell = fn(usize) -> String;
    let cases: [(&str, Cell, &str); 5] = [
        (
            "Date,Units failed",
            |row| format!(",{}", 2 + row % 3),
            "--count-column",
        ),
        (
            "Date,Abstürze",
            |row| format!(",{}", 2 + row % 3),
            "--quantity-column",
        ),
        (
            "Date,Planned",
            |row| [",Y", ",N"][row % 2].into(),
            "'Planned=N'",
        ),
        (
            "Date,Level",
            |row| [",INFO", ",FATAL"][row % 2].into(),
            "'Level!=INFO'",
        ),
        (
            "Date,Site",
            |row| [",North", ",Total"][row % 2].into(),
            "'Site!=Total'",
        ),
    ];
    for (header, rest, option) in cases {
        let account = nhpp_io::read_bytes(dated(header, days, rest).as_bytes(), &plain());
        let account = account.map_or_else(
            |error| error.to_string(),
            |log| log.reading().doubts.concat(),
        );
        assert!(account.contains(option), "{header}: {account}");
    }
    for header in ["Date,Fault", "Date,Comment count", "Repair date,Cost"] {
        let log = read(
            dated(header, days, |row| format!(",{}", 101 + row % 4)),
            plain(),
        );
        assert_eq!(
            (log.failures().count(), log.reading().doubts.len()),
            (8, 0),
            "{header}"
        );
    }
    leaves_open(
        "Key,Created\n1,2024-03-01\n1,2024-03-01\n2,2024-03-02",
        plain(),
        "--ignore-column",
    );
    let grouped = read("Date,What\n2024-03-01,a\n,b\n,c\n2024-03-04,d", plain());
    assert_eq!(totals(&grouped), (4, 1, 4.0));
}

#[test]
fn an_export_at_a_trackers_cap_may_lack_rows() {
    let tickets = |rows| dated("Created,Issue key", 0..rows, |row| format!(",A-{row}"));
    let log = read(tickets(1000), plain());
    assert!(
        log.under(&log.reading().assumptions[0].alternatives[0])
            .is_none()
    );
    says(&log, "--accept partial-export");
    is_settled(&tickets(1000), "accept=partial-export");
    is_settled(&tickets(999), "");
    says(
        &read(tickets(60) + "\nShowing 60 of 240 issues", plain()),
        "--accept partial-export",
    );
}

#[test]
fn rows_are_counted_by_type() {
    let file = dated("Date,Work", 0..9, |row| {
        [",Breakdown", ",Planned service", ",breakdown"][row % 3].into()
    });
    let log = leaves_open(&file, plain(), "--where 'Work!=Planned service'");
    assert_eq!((totals(&log), other(&log)), ((9, 1, 8.5), (6, 1, 8.5)));
    let log = read(&file, given("where=Work=breakdown"));
    let counts = log.reading().row_types[0].values.iter();
    let counts: Vec<_> = counts
        .map(|own| (&*own.value, own.rows, own.kept))
        .collect();
    assert_eq!(counts, [("Breakdown", 6, 6), ("Planned service", 3, 0)]);
    assert_eq!(log.reading().filters[0].kept, ["breakdown"]);
}

#[test]
fn a_point_that_changes_nothing_is_no_doubt() {
    let mut reading = read("Unit,Age\na,89\nb,90", plain()).reading().clone();
    let mut differing = reading.clone();
    reading.weigh(|_| Effect::Same);
    assert!(reading.doubts.is_empty() && reading.to_string().contains("much the same"));
    differing.weigh(|_| Effect::Differs("all is lost".into(), 1.0));
    assert!(
        matches!(&differing.doubts[..], [only] if only.contains("(--system-ends log), all is lost."))
    );
}

#[test]
fn effort_is_added_up_once() {
    #[rustfmt::skip]
    let cases = [
        ("Week,Failures,Cumulative hours / 1,9,40 / 2,4,100 / 3,1,130", "effort_column=3", (14, 1, 130.0)),
        ("Week,Failures,Hours / 1,9,40 / 2,4,100 / 3,1,130", "effort_column=3", (14, 1, 270.0)),
        ("Week,Failures,Hours / 1,9,40 / 2,4,100 / 3,1,130", "effort_column=3 & efforts=cumulative", (14, 1, 130.0)),
        ("Week,Mode,Failures,Odometer / 1,a,9,40 / 1,b,1,40 / 2,a,4,100 / 2,b,0,100", "effort_column=4", (14, 1, 100.0)),
    ];
    all_read(&cases);
    let rising = "Week,Failures,Hours\n1,9,40\n2,4,90\n3,1,130\n4,2,160\n5,1,220";
    leaves_open(rising, given("effort_column=3"), "--efforts cumulative");
    let daily = "Date,Bugs,Weekly hours\n2024-03-04,1,40\n2024-03-05,0,40\n2024-03-06,2,40";
    refused(daily, given("effort_column=3"), &["each period once"]);
    let tickets = dated("Created,Hours", 0..14, |row| format!(",{}", 40 + row / 7));
    refused(tickets, given("effort_column=Hours"), &["each period once"]);
}

#[test]
fn a_later_export_reads_the_same_or_says_what_changed() {
    let first = read(
        "Seen,Type\n14/03/2024,Bug\n15/03/2024,Story",
        given("where=Type=Bug"),
    );
    let options = first.settled_options().clone().expect(first.outline());
    let same = read(
        "Type,Date,Seen\nBug,2020-01-01,01/04/2024\nBug,2020-01-01,03/04/2024",
        options.clone(),
    );
    assert_eq!(
        (totals(&same), &same.reading().doubts[..]),
        ((2, 1, 3.0), &[][..])
    );
    says(&same, "New since the study was saved: \"Date\"");
    let changed = read(
        "Seen,Type\n14/03/2024,Bug\n15/03/2024,Defect",
        options.clone(),
    );
    assert!(changed.reading().doubts[0].contains("\"Type\" has \"Defect\" too"));
    refused(
        "Opened,Type\n14/03/2024,Bug",
        options,
        &["no column \"Seen\""],
    );
}
