//! What columns of numbers mean.

use nhpp_io::{Counts, EndSource, Layout, Unit};
use nhpp_models::{Error, Failures};

use crate::{asks, counts, leaves_open, plain, read, refused, says, times};

#[test]
fn times_end_at_the_last_failure_unless_told() -> Result<(), Error> {
    let data = Failures::from_times([3.0, 8.0, 8.0])?;
    let log = read("time\n3\n8\n8\n", plain());
    assert_eq!(
        (log.failures(), log.reading().end_source),
        (&data, EndSource::LastFailure)
    );
    says(&log, "the last failure");

    let ended = data.ended_at(20.0)?;
    assert_eq!(read("3\n8\n8", plain().end(20)).failures(), &ended);
    assert_eq!(
        read("time,event\n20,0\n3,1\n8,1\n8,1", plain()).failures(),
        &ended
    );
    assert_eq!(
        read("age,censored\n3,0\n8,0\n8,0\n20,1", plain()).failures(),
        &ended
    );
    assert_eq!(read("3\n8\n8\n25", plain().through(20)).failures(), &ended);
    assert_eq!(read("3\n5\n0\n-12", plain().gaps(true)).failures(), &ended);
    assert_eq!(
        read("3\n8\n8", plain().end(20).missing_first(4)).failures(),
        &ended.missing_first(4)?
    );
    Ok(())
}

#[test]
fn bad_values_are_refused_by_line() {
    for bad in [
        "2S",
        "NaN",
        "inf",
        "1e999",
        "-4",
        "n/a",
        "#DIV/0!",
        "\"\"",
        "2024-03-01",
    ] {
        refused(format!("time\n4\n11\n{bad}\n48\n"), plain(), &["line 4"]);
        refused(format!("{bad}\n4\n11\n48\n"), plain(), &["line 1"]);
    }
    refused("about 4\n11\n48", plain(), &["line 1"]);
    refused(
        "time,count\n1,2\n2,1.5",
        plain(),
        &["line 3", "whole number"],
    );
    refused("time,count\n1,2\n2,", plain(), &["line 3", "missing"]);
    refused("time,event\n4,5,1\n", plain(), &["line 2", "3 fields"]);
    refused("3\n-1\n4", plain().gaps(true), &["line 2", "negative"]);
    refused("", plain(), &["empty"]);
    refused("time\n", plain(), &["no data"]);
    refused(
        "Dear all,\nthe rig broke again.\nRegards",
        plain(),
        &["only words"],
    );
}

#[test]
fn options_that_do_not_fit_are_refused() {
    let file = "time\n3\n8\n";
    refused(file, plain().end(5), &["--end 5", "8", "--through"]);
    refused(file, plain().end(f64::NAN), &["--end", "NaN"]);
    refused(file, plain().end("2024-03-01"), &["--start DATE"]);
    refused(file, plain().through(9), &["--through 9", "8"]);
    refused(file, plain().time_column("age"), &["\"age\"", "\"time\""]);
    refused(file, plain().sheet("A"), &["--sheet"]);
    refused(file, plain().unobserved(2, 4), &["failure at 3"]);
    asks(file, plain().start("2024-03-01"), "--unit");
}

#[test]
fn numbers_that_do_not_rise_may_be_gaps() {
    asks("3\n1\n7", plain(), "--gaps");
    assert_eq!(times("3\n1\n7", plain().gaps(true)), [3.0, 4.0, 11.0]);
    assert_eq!(times("3\n1\n7", plain().gaps(false)), [1.0, 3.0, 7.0]);
    assert_eq!(times("TBF\n3\n1\n7", plain()), [3.0, 4.0, 11.0]);
    says(&read("time\n3\n1\n7", plain()), "sorted");
    asks("time,count\n5,1\n5,2\n5,0", plain(), "--gaps");
    assert_eq!(
        counts("time,count\n5,1\n5,2", plain().gaps(true)),
        [(0.0, 5.0, 1), (5.0, 10.0, 2)]
    );
    assert_eq!(
        times("gap,kind\n3,a\n1,b\n7,a", plain().keep("kind", "a")),
        [3.0, 11.0]
    );
    assert_eq!(
        times("gap,system\n3,a\n1,b\n7,a", plain().keep("system", "a")),
        [3.0, 10.0]
    );
}

#[test]
fn a_failure_at_zero_comes_before_the_next() -> Result<(), Error> {
    let log = read("time\n0\n4\n9", plain());
    assert_eq!(
        log.failures(),
        &Failures::from_times([4.0, 9.0])?.missing_first(1)?
    );
    says(&log, "unknown time");
    assert_eq!(counts("time\n0", plain().end(5)), [(0.0, 5.0, 1)]);
    refused("time\n0", plain(), &["--end"]);
    assert_eq!(
        counts("T,CFC\n0,0\n5,3\n9,7", plain()),
        [(0.0, 5.0, 3), (5.0, 9.0, 4)]
    );
    refused("hours,count\n0,5\n50,3", plain(), &["line 2", "time 0"]);
    Ok(())
}

#[test]
fn sfrat_columns_are_checked_against_each_other() {
    for file in [
        "FN,IF,FT\n1,3,3\n2,30,33",
        "IF\n3\n30",
        "fn,ft\n1,3\n2,33",
        "Failure,Time\n1,3\n2,33",
        "FN,IF,FT\n2,30,33\n1,3,3",
    ] {
        assert_eq!(times(file, plain()), [3.0, 33.0], "{file}");
    }
    let wrong = "FN,IF,FT\n1,3,3\n2,31,33";
    refused(wrong, plain(), &["line 3", "disagree", "--time-column"]);
    assert_eq!(times(wrong, plain().time_column("IF")), [3.0, 34.0]);
    assert_eq!(times("IF,FT\n0.33,0.33\n0.33,0.67", plain()), [0.33, 0.67]);

    let expected = [(0.0, 5.0, 9), (5.0, 10.0, 6)];
    for file in [
        "T,FC,CFC\n5,9,9\n10,6,15",
        "CFC,T\n9,5\n15,10",
        "T,FC\n5,9\n10,6",
    ] {
        assert_eq!(counts(file, plain()), expected);
    }
    asks("T,FC,CFC\n5,9,9\n10,7,15", plain(), "--count-column");
    assert_eq!(
        counts("T,FC,CFC\n5,9,9\n10,7,15", plain().count_column("cfc")),
        expected
    );
    refused("T,CFC\n5,9\n10,8", plain(), &["line 3", "falls"]);
    says(
        &read("T,FC,E,F\n1,2,0.5,4\n2,1,0.1,3", plain()),
        "Not used: \"E\", \"F\"",
    );
}

#[test]
fn numbered_failures_are_exact_times() {
    assert_eq!(times("CFC,T\n1,0.2\n2,0.9\n3,4", plain()), [0.2, 0.9, 4.0]);
    assert_eq!(counts("T,FC\n1,1\n2,1\n3,1", plain()).len(), 3);
    asks("CFC,T\n1,2\n2,1.9\n3,4", plain(), "--no-gaps");
    asks("FN,FT\n5,590\n6,1100", plain(), "--missing-first");
    assert_eq!(
        read("FN,FT\n5,590\n6,1100", plain().missing_first(4))
            .failures()
            .count(),
        6
    );
}

#[test]
fn rsrat_times_are_lengths() -> Result<(), Error> {
    let log = read("time,fault,indicator\n3,0,1\n30,0,1\n7,0,0", plain());
    assert_eq!(
        log.failures(),
        &Failures::from_times([3.0, 33.0])?.ended_at(40.0)?
    );
    assert_eq!(
        counts("time,fault\n1,4\n1,0", plain()),
        [(0.0, 1.0, 4), (1.0, 2.0, 0)]
    );
    let mixed = read("time,fault,type\n5,2,1\n3,1,0", plain());
    assert_eq!(
        mixed.failures(),
        &Failures::from_times([5.0])?.with_counts([(0.0, 5.0, 2), (5.0, 8.0, 1)])?
    );
    asks("time,fault\n1,4\n2,0\n3,1", plain(), "--gaps");
    assert_eq!(
        read("time,fault\n1,4\n2,0\n3,1", plain().gaps(false))
            .failures()
            .end(),
        3.0
    );
    Ok(())
}

#[test]
fn counts_under_other_names_are_not_taken_for_failures() {
    asks("time,x\n10,9\n25,5\n70,1", plain(), "--count-column");
    asks(
        "Date,Opened,Closed\n2024-03-01,4,1\n2024-03-02,6,3\n2024-03-05,1,3",
        plain(),
        "--count-column",
    );
    leaves_open(
        "Week,Test hours,Failures\n1,40,9\n2,38,6",
        plain(),
        "--effort-column",
    );
    assert_eq!(counts("week,new\n1,9\n2,6\n3,4", plain()).len(), 3);
    let weekly = "date,x\n2024-03-04,9\n2024-03-11,6\n2024-03-18,4";
    assert_eq!(
        leaves_open(weekly, plain(), "--ignore-column")
            .failures()
            .count(),
        19
    );
    asks("hours,bugs logged\n10,9\n25,6", plain(), "--count-column");
    assert_eq!(
        counts("week,new\n1,9\n2,6", plain().count_column("new")).len(),
        2
    );
    assert_eq!(
        times("time,severity\n1,3\n5,1\n17,3", plain()),
        [1.0, 5.0, 17.0]
    );

    let rising = "week,defects\n1,4\n2,9\n3,12\n4,13";
    asks(rising, plain(), "--counts");
    assert_eq!(
        read(rising, plain().counts(Counts::Cumulative))
            .failures()
            .count(),
        13
    );
    assert_eq!(
        read(rising, plain().counts(Counts::PerInterval))
            .failures()
            .count(),
        38
    );
    says(
        &read("year,count\n2019,4\n2020,2\n2021,1", plain()),
        "the start of the first year",
    );
    assert_eq!(
        counts("year,count\n2019,4\n2020,2", plain().start(2018))[0],
        (2018.0, 2019.0, 4)
    );
}

#[test]
fn a_table_without_a_header_needs_positions() {
    asks("1,9,a\n2,6,b", plain(), "--time-column");
    assert_eq!(
        counts("1\t9\n2\t6", plain().time_column("1").count_column("2")),
        [(0.0, 1.0, 9), (1.0, 2.0, 6)]
    );
    asks("x,y\n1.5,9\n2,6", plain(), "--time-column");
    asks("time,time\n1,9\n2,6", plain(), "--time-column");
}

#[test]
fn a_fleet_with_late_entry_gaps_and_quiet_systems() -> Result<(), Error> {
    let file = "system,start,time,event\nA,,3,1\nB,10,40,1\nA,,20,0\nC,,150,0\nB,,50,0\nB,70,80,1\nB,70,200,0";
    let b = Failures::from_times([40.0, 80.0])?
        .ended_at(200.0)?
        .started_at(10.0)?
        .unobserved(50.0, 70.0)?;
    let a = Failures::from_times([3.0])?.ended_at(20.0)?;
    let fleet = Failures::fleet([
        ("A", a),
        ("B", b.clone()),
        ("C", Failures::none_until(150.0)?),
    ])?;
    assert_eq!(read(file, plain()).failures(), &fleet);

    // The counting-process form of survival software.
    assert_eq!(
        read(
            "start,time,event\n10,40,1\n40,50,0\n70,80,1\n80,200,0",
            plain()
        )
        .failures(),
        &b
    );
    assert_eq!(
        read("5\n40\n80", plain().start(10).end(200).unobserved(50, 70)).failures(),
        &b
    );

    refused(
        "system,time,event\npump-7,30,0\npump-7,50,1",
        plain(),
        &["pump-7", "line 3", "line 2"],
    );
    refused("system,start,time\nA,9,4", plain(), &["line 2", "start"]);
    refused("system,time\nA,3\n,4", plain(), &["line 3", "empty"]);
    let ended = read(
        "pump,time,event\nA,3,1\nB,5,1\nB,6,0",
        plain().system_column("pump").end(9),
    );
    assert_eq!(
        ended
            .failures()
            .systems()
            .iter()
            .map(|system| system.end())
            .collect::<Vec<_>>(),
        [9.0, 6.0]
    );
    Ok(())
}

#[test]
fn counts_mix_with_exact_times() -> Result<(), Error> {
    let log = read("time,count,event\n10,4,\n12,,1\n20,2,\n30,,0", plain());
    let expected = Failures::from_times([12.0])?
        .ended_at(30.0)?
        .with_counts([(0.0, 10.0, 4), (12.0, 20.0, 2)])?;
    assert_eq!(
        (log.failures(), log.reading().layout),
        (&expected, Layout::Mixed)
    );
    asks("time,count,event\n10,4,1", plain(), "--ignore-column");
    let log = read("from,to,count\n0,10,4\n15,20,2", plain());
    assert_eq!(log.failures().systems()[0].windows().len(), 2);
    refused(
        "from,to,count\n0,10,4\n5,20,2",
        plain(),
        &["line 3", "overlaps"],
    );
    Ok(())
}

#[test]
fn unknown_event_codes_need_a_meaning() {
    let file = "time,status\n3,2\n8,2\n20,1";
    asks(file, plain(), "--failure-event");
    asks(file, plain().failure_event("2"), "--failure-event");
    assert_eq!(
        times(file, plain().failure_event("2").end_event("1")),
        [3.0, 8.0]
    );
    assert_eq!(
        times(
            "time,event\n3,Failure\n5,PM\n9,end",
            plain().exclude("event", "pm")
        ),
        [3.0]
    );
}

#[test]
fn units_come_from_the_header() {
    assert_eq!(
        read("Time (h)\n12\n36", plain()).reading().unit,
        Some(Unit::Hours)
    );
    assert_eq!(
        times("time_hours\n12\n36", plain().unit(Unit::Days)),
        [0.5, 1.5]
    );
    assert_eq!(times("elapsed\n0:30\n26:15:00", plain()), [0.5, 26.25]);
    let log = read(
        "Test,Hours\n1,12\n2,36",
        plain().start("2024-03-01").end("2024-03-03"),
    );
    assert_eq!(
        (log.failures().end(), log.date_of(36.0).as_deref()),
        (48.0, Some("2024-03-02 12:00"))
    );
}

#[test]
fn a_late_first_interval_and_a_gap_in_a_fleet_are_pointed_out() {
    says(
        &read("time,count\n36,9\n37,6\n38,2", plain()),
        "far longer than the next",
    );
    let fleet = "system,start,time,event\nA,0,50,0\nA,70,80,1\nB,0,150,0";
    says(&read(fleet, plain()), "of system \"A\" from 50 to 70");
}
