//! Logs with dates.

use nhpp_io::{CountDates, Layout, Options, Unit};

use crate::{asks, counts, leaves_open, plain, read, refused, says, times};

fn march() -> Options {
    plain().start("2024-03-01")
}

#[test]
fn one_instant_in_many_spellings() {
    for date in [
        "2024-03-14T18:00:00Z",
        "2024-03-14 18:00",
        "2024-03-14T23:30:00.000+0530",
        "2024-03-14 13:00:00 -05:00",
        "2024-03-14T19:00+01:00[Europe/Berlin]",
        "2024/3/14 6:00 PM",
        "20240314T180000Z",
        "14/Mar/24 6:00 PM",
        "14.03.2024 18:00",
        "14. März 2024 18:00",
        "3/14/24 6:00:00 pm",
        "\"March 14th, 2024 at 2:00 PM EDT\"",
        "\"Thu, 14 Mar 2024 18:00:00 GMT\"",
        "Thu Mar 14 19:00:00 2024 +0100",
        "2024年3月14日 18:00",
        "1710439200",
        "1710439200000",
        "45365.75",
        "14MAR2024:18:00:00",
        "2024-03-14 / 18:00",
    ] {
        assert_eq!(
            times(format!("id,created\n7,{date}"), march()),
            [13.75],
            "{date}"
        );
    }
    assert_eq!(times("Date,Time\n2024-03-14,6:00 PM", march()), [13.75]);
    assert_eq!(
        times(
            "when\n14|03|2024 18h00",
            march().date_format("%d|%m|%Y %Hh%M").delimiter(',')
        ),
        [13.75]
    );
    for bad in [
        "2024-02-30 10:00",
        "2024-03-14 25:00",
        "2024-03-14 10:00 CST",
        "yesterday",
        "",
    ] {
        refused(
            format!("id,created\n1,2024-03-02 10:00\n2,{bad}"),
            march(),
            &["line 3"],
        );
    }
}

#[test]
fn day_or_month_first_is_never_guessed() {
    let open = "date\n01/04/2024 12:00\n03/04/2024 12:00\n";
    asks(open, march(), "--date-format");
    for format in ["dmy", "DD/MM/YYYY", "%d/%m/%Y", "%d/%m/%Y %H:%M"] {
        assert_eq!(times(open, march().date_format(format)), [31.5, 33.5]);
    }
    assert_eq!(
        times(format!("{open}13/04/2024 12:00"), march()),
        [31.5, 33.5, 43.5]
    );
    refused(
        format!("{open}13/04/2024 12:00\n04/14/2024 12:00"),
        march(),
        &["line 5"],
    );
    asks(
        "date\n24/03/01\n24/03/15\n24/03/28",
        march(),
        "--date-format",
    );
    refused(
        "date\n2024-03-02",
        plain().start("01/03/2024"),
        &["day or the month"],
    );
    assert_eq!(
        times("date\n14/03/2024 12:00", plain().start("01/03/2024")),
        [13.5]
    );
}

#[test]
fn numbers_are_dates_only_with_a_reason() {
    let stamps = "time\n1709337600\n1709424000\n1709596800";
    asks(stamps, plain(), "--date-format");
    assert_eq!(times(stamps, march()), [1.0, 2.0, 4.0]);
    assert_eq!(
        times(stamps, plain().date_format("none"))[0],
        1_709_337_600.0
    );
    asks("time\n45353.5\n45360", march(), "--date-format");
    assert_eq!(times("time\n45353.5\n45360", plain()), [45353.5, 45360.0]);
    assert_eq!(
        counts("date\n20240302", march()),
        [(0.0, 1.0, 0), (1.0, 2.0, 1)]
    );
}

#[test]
fn the_clock_goes_both_ways_across_daylight_saving() {
    let options = plain()
        .start("2024-03-30")
        .time_zone("Europe/Berlin")
        .unit(Unit::Hours);
    let log = read(
        "created\n2024-03-31 12:00\n2024-03-30T11:00Z",
        options.clone(),
    );
    assert_eq!(log.failures().systems()[0].times(), [12.0, 35.0]);
    assert_eq!(log.time_of("2024-04-01").unwrap(), 47.0);
    assert_eq!(log.time_of("50").unwrap(), 50.0);
    assert_eq!(
        log.date_of(47.0 + 1.0 / 3600.0).as_deref(),
        Some("2024-04-01 00:00:01")
    );
    assert_eq!(
        log.clock().unwrap().day_of(46.9).as_deref(),
        Some("2024-03-31")
    );
    for never in [f64::INFINITY, f64::NAN, 1e300, -1e300] {
        assert_eq!(log.date_of(never), None);
    }
    assert_eq!(
        counts("date\n2024-03-31", options),
        [(0.0, 24.0, 0), (24.0, 47.0, 1)]
    );
    refused(
        "date\n2024-03-31",
        plain().time_zone("Mars/Olympus"),
        &["--time-zone"],
    );
}

#[test]
fn start_and_end_bound_the_log() {
    let file = "created\n2024-02-20 09:00\n2024-03-05 12:00\n2024-03-02 06:00";
    let log = read(file, march().end("2024-03-31"));
    assert_eq!((log.failures().count(), log.failures().end()), (2, 30.0));
    says(&log, "Dropped 1 row (line 2): before --start");
    says(
        &log,
        "from 0 (2024-03-01 00:00) to 30 days (2024-03-31 00:00)",
    );
    assert_eq!(times(file, march().through("2024-03-04")), [1.25]);
    refused(
        file,
        march().end("2024-03-04"),
        &["2024-03-05 12:00", "--through"],
    );
    refused(file, plain().start("2025-01-01"), &["earlier --start"]);
    says(&read(file, plain()), "No --start");
    let mistyped = format!("{file}\n2025-03-06 08:00\n2024-03-07 08:00");
    leaves_open(mistyped, plain(), "--through 2024-03-07T08:00");
    assert_eq!(times(file, plain())[0], 0.375);
}

#[test]
fn bare_dates_are_counts_per_day() {
    let file = "date\n2024-03-03\n2024-03-01\n2024-03-03";
    let days = [(0.0, 1.0, 1), (1.0, 2.0, 0), (2.0, 3.0, 2)];
    assert_eq!(counts(file, march()), days);
    assert_eq!(read(file, plain()).reading().layout, Layout::Days);
    assert_eq!(
        counts(file, march().end("2024-03-03 12:00"))[2],
        (2.0, 2.5, 2)
    );
    assert_eq!(
        counts(file, plain().start("2024-03-01 12:00"))[0],
        (0.0, 0.5, 1)
    );
    assert_eq!(
        counts(file, march().unobserved("2024-03-02", "2024-03-03")),
        [days[0], days[2]]
    );
    refused(
        file,
        march().end("2024-03-03"),
        &["--end", "during the day"],
    );
    refused(
        file,
        march().unobserved("2024-03-01", "2024-03-02"),
        &["not observed"],
    );
    assert_eq!(
        counts(
            "date,count\n2024-03-01,1\n2024-03-02,0\n2024-03-03,2",
            plain()
        ),
        days
    );
    assert_eq!(
        counts(
            "date,CFC\n2024-03-01,1\n2024-03-02,1\n2024-03-03,3",
            plain()
        ),
        days
    );
}

#[test]
fn a_date_beside_a_count_opens_or_closes_its_period() {
    let rows = "2024-03-04,9\n2024-03-11,6";
    let weeks = [(0.0, 7.0, 9), (7.0, 14.0, 6)];
    leaves_open(format!("date,count\n{rows}"), plain(), "--count-dates last");
    for (header, which, start) in [
        ("Week starting", CountDates::First, "2024-03-04 00:00"),
        ("Week ending", CountDates::Last, "2024-02-27 00:00"),
    ] {
        for (header, options) in [(header, plain()), ("date", plain().count_dates(which))] {
            let file = format!("{header},count\n{rows}");
            assert_eq!(counts(&file, options.clone()), weeks);
            assert_eq!(
                read(&file, options).reading().start_date.as_deref(),
                Some(start)
            );
        }
    }
    assert_eq!(
        counts(
            "start,end,count\n2024-03-04,2024-03-10,9\n2024-03-11,2024-03-17,6",
            plain()
        ),
        weeks
    );
    assert_eq!(
        counts(
            "from,to,count\n2024-03-04,2024-03-11,9\n2024-03-11,2024-03-18,6",
            plain()
        ),
        weeks
    );
    assert_eq!(
        counts("month,count\n2024-01,9\n2024-02,6", plain()),
        [(0.0, 31.0, 9), (31.0, 60.0, 6)]
    );
}

#[test]
fn a_tracker_export_and_a_maintenance_log() {
    let export = "Type;Labels;Labels;Start date;Created;Resolved\n\
                  Bug;io;ui;01/Feb/24;09/Mar/24 6:00 PM;10/Mar/24 1:00 PM\n\
                  Story;ui;;;12/Mar/24 9:00 AM;\n\
                  Bug;;;;04/Mar/24 12:00 AM;\n";
    assert_eq!(times(export, march().keep("type", "Bug")), [3.0, 8.75]);
    assert_eq!(
        times(export, march().keep("type", "Bug").keep("labels", "ui")),
        [8.75]
    );
    let earlier = leaves_open(
        "Sent,Seen\n2024-03-05,2024-03-02",
        march(),
        "--time-column \"Sent\"",
    );
    assert_eq!(earlier.failures().end(), 2.0);

    let pages = "Key,Created\nA-1,2024-03-02 12:00\nA-2,2024-03-02 12:00\nKey,Created\nA-1,2024-03-02 12:00";
    assert_eq!(times(pages, march()), [1.5, 1.5]);
    says(&read(pages, march()), "(line 5): the same ticket again");

    let orders = "Asset,Reported\nP1,2024-03-02 12:00\nP2,2024-03-03 12:00";
    says(&read(orders, march()), "--system-column");
    assert_eq!(
        read(orders, march().system_column("asset").end("2024-04-01"))
            .failures()
            .systems()
            .len(),
        2
    );
}

#[test]
fn a_trackers_system_column_makes_no_fleet() {
    for export in [
        "Issue key,Created,System\nA-1,2024-03-02 12:00,Mac\nA-2,2024-03-03 12:00,Linux",
        "Key,Created,System\nA-1,1709380800,Mac\nA-2,1709467200,Linux",
    ] {
        assert_eq!(times(export, march()), [1.5, 2.5]);
        says(&read(export, march()), "--system-column \"System\"");
        let fleet = read(export, march().system_column("system"));
        assert_eq!(fleet.failures().systems().len(), 2);
        assert!(!fleet.reading().to_string().contains("--ignore-column"));
    }

    let keyless = "Created,System\n2024-03-02 12:00,Mac\n2024-03-03 12:00,Linux";
    says(&read(keyless, march()), "a fleet of 2");
    says(&read(keyless, march()), "--ignore-column \"System\"");
    assert_eq!(times(keyless, march().ignore_column("System")), [1.5, 2.5]);
}

#[test]
fn numbers_beside_dates_are_the_clock_only_if_they_rise_with_them() {
    let file = |header: &str, numbers: [&str; 4]| {
        let rows = [19, 1, 2, 5].into_iter().zip(numbers);
        let rows = rows.map(|(day, number)| format!("\n{day}/03/2024,{number}"));
        header.to_owned() + &rows.collect::<String>()
    };
    let (downtime, of_day) = (["45", "20", "35", "10"], ["1630", "0930", "1015", "1400"]);
    for doubtful in [
        file("Date,Time", of_day),
        file("Date,Time", ["1630", "930", "1015", "1400"]),
        file("Date,Time", ["5"; 4]),
        file("Created,Time (min)", downtime),
        file("Seen on,Hours", downtime),
    ] {
        let log = read(&doubtful, plain());
        says(&log, "give --time-column");
        assert!(log.clock().is_some());
    }
    for evident in [
        file("Date,Time", ["1680", "93", "1015", "1400"]),
        file("Date,Time (h)", of_day),
        file("Closed,Time", downtime),
        "System,Date,Time\nA,2024-03-01,70\nB,2024-03-02,5\nA,2024-03-03,90\nB,2024-03-04,8".into(),
    ] {
        assert!(read(&evident, plain()).clock().is_none());
    }
}

#[test]
fn a_failure_that_nobody_watched_is_refused_by_its_date() {
    let options = plain().unobserved("2024-03-02", "2024-03-09");
    let file = "date\n2024-03-01 10:00\n2024-03-05 11:00\n2024-03-20 10:00";
    refused(file, options, &["2024-03-05 11:00", "--unobserved"]);
}

#[test]
fn the_clock_is_the_date_that_tells_when_each_failure_came() {
    for file in [
        "out_of_service,first_missed\n2024-03-01,\n2024-03-05,2024-03-06\n2024-03-20,\n",
        "Start time;Type;End time\n2024-03-01 09:00;A;2024-03-02 10:00\n2024-03-05 09:00;A;2024-03-06 10:00\n2024-03-20 09:00;A;2024-03-21 10:00\n",
        "fullDate,month,week\n1709251200000,3,9\n1709596800000,3,10\n1710892800000,3,12\n",
    ] {
        let log = read(file, plain());
        assert_eq!(log.failures().count(), 3, "{file}");
        let first = file.split([',', ';']).next().unwrap();
        assert_eq!(log.reading().columns[0].name, first);
    }
}
