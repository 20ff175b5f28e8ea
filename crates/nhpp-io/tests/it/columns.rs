//! Columns whose meaning is sure from their content, or is stated, and those that change nothing.

use crate::{all_read, given, plain, read, refused, times};

#[test]
fn a_flip_on_each_last_row_is_an_end() {
    #[rustfmt::skip]
    let cases = [
        ("Time,System,Retirement / 12,1,1 / 90,1,0 / 41,2,1 / 100,2,0", "", (2, 2, 190.0)),
        ("Time,System,Retired / 12,1,0 / 90,1,1 / 41,2,0 / 100,2,1", "", (2, 2, 190.0)),
        ("Hours,Censor / 12,F / 55,F / 300,C", "", (2, 1, 300.0)),
        ("unit,age,event / 1,740,-1 / 2,115,1 / 2,690,-1", "", (1, 2, 1430.0)),
        ("unit,age,Cost / 1,98,120.5 / 1,667,0 / 2,326,410 / 2,640,0 / 3,50,7", "event_column=Cost", (3, 3, 1357.0)),
        ("unit,age,Typ / 1,98,Panne / 1,667,Schluss / 2,326,Panne / 2,640,Schluss", "event_column=Typ", (2, 2, 1307.0)),
        ("truck,km,event / A,5,1 / B,7,1 / A,90,0 / B,80,0", "", (2, 2, 170.0)),
    ];
    all_read(&cases);
}

#[test]
fn starts_and_ends_bound_the_time_watched() {
    #[rustfmt::skip]
    let cases = [
        ("System,Event,Time / A,S,200 / A,F,320 / A,E,1000 / B,S,0 / B,F,75 / B,E,900 / C,S,0 / C,E,10", "", (2, 3, 1710.0)),
        ("System,Event,Time / A,F,320 / A,S,1000 / B,F,75 / B,E,900", "", (2, 2, 1900.0)),
        ("miles,event / 700,Start / 950,Fail / 1200,End / 1200,Start / 1300,End / 2400,Start / 2900,End", "", (1, 1, 1100.0)),
        ("unit,time,event / A,10,on / A,40,1 / A,50,off / B,20,on", "start_event=on & end_event=off & end=60", (1, 2, 80.0)),
        ("System,Date,Event / A,2024-01-01,Start / A,2024-01-05,Failure / A,2024-01-10,End / B,2024-01-06,Start / B,2024-01-10,End", "", (1, 2, 15.0)),
        ("system,time,end_time / A,100,800 / A,350,800 / B,80,1000 / C,,900", "", (3, 3, 2700.0)),
        ("system,tbf,until / A,100,800 / A,350,800 / B,80,1000", "end_column=until", (3, 2, 1800.0)),
        ("id,tstart,tstop,status / 1,0,6,1 / 1,6,56,1 / 1,56,88,0 / 2,20,42,1 / 2,42,87,0", "", (3, 2, 155.0)),
        ("system,t0,time,event / 1,0,6,1 / 1,6,56,1 / 1,56,88,0 / 2,20,42,1 / 2,42,87,0", "", (3, 2, 155.0)),
        ("from,time,count / 0,20,5 / 47,47,2 / 20,47,3 / 60,60,1 / 60,80,2", "", (13, 1, 80.0)),
        ("system,time / A,5 / B,50", "start=10 & end=100", (1, 2, 180.0)),
        ("System,Time,Event / A,40,F / ,1000,E / B,90,F / ,900,E", "", (2, 2, 1900.0)),
    ];
    all_read(&cases);
}

#[test]
fn a_test_that_passed_is_time_watched() {
    #[rustfmt::skip]
    let cases = [
        ("Date,Result / 2024-03-01 06:00,PASS / 2024-03-02 06:00,FAIL / 2024-03-03 06:00,skipped / 2024-03-04 12:00,PASS", "", (1, 1, 3.5)),
        ("Hours,Outcome / 2,OK / 7,NOK / 30,OK", "", (1, 1, 30.0)),
        ("Hours,P/F / 2,P / 7,F / 30,P", "", (1, 1, 30.0)),
        ("Hours,passed / 2,true / 7,false / 9,false / 30,true", "", (2, 1, 30.0)),
        ("Date,Failed / 2024-03-01 06:00,0 / 2024-03-02 06:00,1 / 2024-03-04 12:00,0", "", (1, 1, 3.5)),
        ("hours|passed / 2|t / 7|f / 30|t", "", (1, 1, 30.0)),
        ("Hours,Status / 2,Passed / 7,Failed / 30,Passed", "", (1, 1, 30.0)),
    ];
    all_read(&cases);
}

#[test]
fn a_column_to_each_system() {
    #[rustfmt::skip]
    let cases = [
        ("Rig A,Rig B / 4,9 / 61,38 / 77,", "system_columns=Rig A,Rig B & end=100", (5, 2, 200.0)),
        ("No.,A,B,C / 1,4,9, / 2,61,,", "system_columns=2-4 & end=100", (3, 3, 300.0)),
        ("A,B / 4,9 / 1,3 / 7,", "system_columns=1-2 & gaps=true", (5, 2, 24.0)),
        ("Week,North,South / 31,4,9 / 32,2,3 / 33,0,1", "system_columns=North,South", (19, 2, 6.0)),
        ("Month,North,South / Jan-24,4, / Feb-24,2,3", "system_columns=2-3", (9, 2, 89.0)),
    ];
    all_read(&cases);
}

#[test]
fn fields_that_describe_a_failure_cause_no_question() {
    #[rustfmt::skip]
    let cases = [
        ("No.,Hours,Severity,Repair time,Cost,Technician / 1,17,3,2,120,Al / 2,52,3,1,80,Bo / 3,87,3,4,15,Al / 4,140,1,2,60,Bo", "", (4, 1, 140.0)),
        ("id,time,mode,part / 11,17,M1,P-1 / 12,52,M2,P-1 / 15,87,M1,P-2 / 19,140,M1,P-1", "", (4, 1, 140.0)),
        ("Hours,Priority,Status / 17,1,Closed / 52,1,Closed / 87,2,Closed / 140,1,Open", "", (4, 1, 140.0)),
        ("Hours,Severity / 17,major / 87,major / 5,minor / 52,minor / 140,minor", "", (5, 1, 140.0)),
        ("Key,Created,Votes,QA status,Due,Sprint,Device / A-1,2024-03-01 12:00,1,Passed,2024-06-01,Sprint 1,X1 / A-2,2024-03-02 12:00,1,Passed,2024-06-01,Sprint 1,X2 / A-3,2024-03-03 12:00,2,Failed,2024-06-01,Sprint 1,X1 / A-4,2024-03-04 12:00,0,Passed,2024-06-01,Sprint 2,X1", "", (4, 1, 3.5)),
        ("system,time,event,load,built / A,5,1,1,2015 / A,9,1,1,2015 / A,90,0,1,2015 / B,7,1,2,2019 / B,80,0,2,2019", "", (3, 2, 170.0)),
        ("Week,Defects,Closed,Critical,Hours / 1,9,2,1,40 / 2,6,30,2,40 / 3,2,14,0,40", "", (17, 1, 3.0)),
        ("Week,Failures,Lines changed,Commits,Reopened / 1,5,1200,80,1 / 2,3,340,9,40 / 3,4,800,31,7", "", (12, 1, 3.0)),
        ("Time,Area,Crew,Wo,Wie,Etappe / 10,cart,a,ui,yes,x / 14,login,b,db,no,x / 33,cart,a,ui,yes,y / 41,login,b,db,no,y", "", (4, 1, 41.0)),
        ("Time,Status / 10,Repaired / 14,Waiting / 33,Repaired", "", (3, 1, 33.0)),
        ("Time,Severity / 10,critical / 14,non-critical / 33,critical", "", (3, 1, 33.0)),
        ("Week,Tester,Bugs / 1,a,3 / 1,b,1 / 2,a,2 / 2,b,2", "", (8, 1, 2.0)),
        ("Date,Crew,Bugs / 2024-03-01,a,3 / 2024-03-01,b,1 / 2024-03-02,a,2", "", (6, 1, 2.0)),
        ("Week,Severity,Defects / 1,high,2 / 1,low,7 / 2,high,1 / 2,low,3", "", (13, 1, 2.0)),
        ("Date,Description,Downtime (h),Reported by / 2024-03-01,leak,2,Al / 2024-03-04,noise,1,Bo / 2024-03-09,leak,1,Al / 2024-03-10,belt,3,Al", "", (4, 1, 10.0)),
    ];
    all_read(&cases);
}

#[test]
fn a_faint_sign_stands_above_the_answer() {
    #[rustfmt::skip]
    let cases = [
        ("ID,Time,Ding\n1,10,a\n2,14,b\n3,33,a\n4,41,b", "", "--system-column"),
        ("Date,Ding\n2024-01-03,Lobby\n2024-01-09,Dock\n2024-01-12,Lobby\n2024-01-20,Dock", "", "Ding=Lobby"),
        ("Hours,Operator,Tripped\n5,Al,no\n19,Bo,yes\n22,Bo,no\n60,Al,yes", "", "Tripped="),
        ("Week,Failures,Headcount\n1,5,12\n2,3,12\n3,4,15\n4,2,18\n5,1,20", "", "--effort-column"),
        ("Week\n1\n2\n3\n4", "", "one failure"),
        ("system,time\nA,5\n#REF!,9\nA,20", "", "fill it in"),
        ("system,time\nA,5\nn/a,9\nA,20", "", "fill it in"),
        ("time,mode\n5,seal.\n9,belt\n20,seal", "where=mode=seal", "spell them alike"),
        ("Month,Stops,Einsätze\n1,6,120\n2,4,90\n3,9,600", "count_column=Stops", "--effort-column"),
    ];
    for (file, options, advice) in cases {
        let doubts = read(file, given(options)).reading().doubts.clone();
        assert!(
            doubts.iter().any(|doubt| doubt.contains(advice)),
            "{doubts:?}"
        );
    }
}

#[test]
fn a_yes_or_no_that_describes_a_failure_raises_no_doubt() {
    #[rustfmt::skip]
    let files = [
        "Key,Created,Regression\nA-1,2024-03-01,yes\nA-2,2024-03-02,no\nA-3,2024-03-04,yes\nA-4,2024-03-09,no",
        "Hours,Summary,Regression\n5,a,yes\n19,b,no\n22,c,yes\n60,d,no",
        "Failure time,Warranty\n5,yes\n19,no\n22,yes\n60,no",
        "TBF,Warranty\n5,yes\n19,no\n2,yes\n60,no",
        "Hours,Cause,Warranty\n5,seal,yes\n19,belt,no\n22,belt,yes\n60,seal,no",
        "Unit,Hours,Redesigned\nA,5,yes\nA,60,yes\nB,22,no\nB,60,no",
    ];
    for file in files {
        let log = read(file, plain());
        assert_eq!(
            (log.failures().count(), &log.reading().doubts[..]),
            (4, &[][..]),
            "{file}"
        );
    }
}

#[test]
fn words_are_not_offered_as_the_clock() {
    for header in ["Day,Failures", "Date,Failures", "Wann,Failures"] {
        let file = format!("{header}\nMon,3\nTue,2\nWed,1");
        let error = refused(file, plain(), &["\"Mon\"", "numbers the periods"]);
        assert!(error.remedies().is_empty(), "{error}");
    }
    let numbered = "Period,Day,Failures\n1,Mon,3\n2,Tue,2\n3,Wed,1";
    assert_eq!(crate::totals(&read(numbered, plain())), (6, 1, 3.0));
}

#[test]
fn a_quantity_is_that_many_failures_at_one_time() {
    let minitab = "Time,Retirement,Frequency\n12,1,2\n55,1,1\n90,0,0";
    for options in [
        "count_column=Frequency & event_column=Retirement",
        "quantity_column=3",
    ] {
        assert_eq!(times(minitab, given(options)), [12.0, 12.0, 55.0]);
    }
}

#[test]
fn ages_count_from_each_start_of_service() {
    let file = "Asset,In service,Failure date\n\
                P1,2024-01-01,2024-01-11 12:00\nP2,2024-01-21,2024-01-23 06:00\nP3,2024-01-26,";
    let log = read(
        file,
        given("system_column=Asset & in_service_column=2 & end=2024-01-31"),
    );
    let ages: Vec<_> = (log.failures().systems().iter())
        .map(|system| (system.start(), system.times(), system.end()))
        .collect();
    assert_eq!(
        ages,
        [
            (0.0, &[10.5][..], 30.0),
            (0.0, &[2.25], 10.0),
            (0.0, &[], 5.0)
        ]
    );
    assert!(log.clock().is_none());
}

#[test]
fn a_missing_time_is_not_taken_for_something_else() {
    refused(
        "system,time,end_time\nA,,800\nA,350,800",
        plain(),
        &["line 2", "empty"],
    );
    refused(
        "System,Event,Time\nA,S,\nA,F,320\nA,E,900",
        plain(),
        &["line 2", "empty"],
    );
    let holed = read("A,B\nNA,4\n7,9\n12,NA", given("system_columns=A,B"));
    assert!(holed.reading().doubts[0].contains("\"A\" has missing"));
    for file in [
        "Week,Defects\n1,\n2,\n3,",
        "Week starting,Defects\n2024-03-04,\n2024-03-11,\n2024-03-25,",
    ] {
        refused(file, plain(), &["line 2", "missing"]);
    }
}

#[test]
fn counts_without_a_clock_are_those_of_one_period_after_another() {
    #[rustfmt::skip]
    let cases = [
        ("Bugs per week / 9 / 4 / 5 / 1", "", (19, 1, 4.0)),
        ("Daily crashes / 9 / 4 / 5 / 1", "unit=hours", (19, 1, 96.0)),
        ("Failures / 9 / 4 / 5 / 1", "", (19, 1, 4.0)),
        ("Failures / 9 / 4 / 5 / 1", "gaps=true", (4, 1, 19.0)),
        ("9 / 4 / 5 / 1", "count_column=1", (19, 1, 4.0)),
        ("CFC / 9 / 13 / 18 / 19", "", (19, 1, 4.0)),
        ("count / 1 / 3 / 4 / 9", "time_column=count", (4, 1, 9.0)),
    ];
    all_read(&cases);
    crate::asks("count\n1\n3\n4\n9", plain(), "--time-column");
}

#[test]
fn a_row_to_each_system() {
    #[rustfmt::skip]
    let cases = [
        ("Unit,Failure times / A,35,120,180 / B,88 / C,15,95,260,330", "", (8, 3, 598.0)),
        ("Unit,Failure 1,Failure 2,Failure 3 / A,35,120,180 / B,88,, / C,,,", "end=200", (4, 3, 600.0)),
        ("Unit,t1,t2,t3,End of test / A,35,120,180,200 / B,88,90,,400", "", (5, 2, 600.0)),
        ("Unit,a,b / A,35,120 / B,88,", "time_columns=a,b & end=200", (3, 2, 400.0)),
        ("35 120 180 / 88 90 100", "time_columns=1-3", (6, 2, 280.0)),
        ("Line,Jan-24,Feb-24,Mar-24 / North,4,2,1 / South,3,0,2", "", (12, 2, 182.0)),
    ];
    all_read(&cases);
    crate::asks("35 120 180\n88\n15 95 260 330", plain(), "--time-columns");
    let chart = "Month,Sold,Apr-24,May-24,Jun-24\nMar-24,900,2,4,7\nApr-24,1040,,3,3";
    refused(chart, plain(), &["shipped"]);
    refused(chart, given("system_columns=2-5"), &["shipped"]);
}

#[test]
fn labels_ignore_letter_case() {
    #[rustfmt::skip]
    let cases = [
        ("system,time / p1,5 / P1,9 / p2,20", "end=30", (3, 2, 60.0)),
        ("system,time,event / a,5,1 / a,9,0 / A,7,1 / A,20,0", "", (2, 2, 29.0)),
        ("Hours,Result / 2,pass / 7,FAIL / 9,Fail / 30,PASS", "", (2, 1, 30.0)),
    ];
    all_read(&cases);
    let log = read("time,seal\n5,old\n9,OLD", given("carry=seal"));
    let cells = log.carried("seal").unwrap().of_failures(0);
    assert_eq!([cells[0].text(), cells[1].text()], ["old"; 2]);
}
