//! Choosing failures is not choosing exposure.

use nhpp_io::Scope;

use crate::{all_read, given, read, says, totals};

#[test]
fn a_filter_on_a_failures_field_keeps_the_time_watched() {
    #[rustfmt::skip]
    let cases = [
        ("system,time,event,mode,site / A,40,1,seal,N / A,130,1,bearing,N / A,1000,0,,N / B,90,1,seal,S / B,900,0,,S / C,700,0,,N", "where=mode=seal", (2, 3, 2600.0)),
        ("system,time,event,mode,site / A,40,1,seal,N / A,130,1,bearing,N / A,1000,0,,N / B,90,1,seal,S / B,900,0,,S / C,700,0,,N", "where=mode!=seal", (1, 3, 2600.0)),
        ("system,time,event,mode,site / A,40,1,seal,N / A,130,1,bearing,N / A,1000,0,,N / B,90,1,seal,S / B,900,0,,S / C,700,0,,N", "where=event=1", (3, 3, 2600.0)),
        ("system,time,event,what / A,40,1,x / A,1000,0, / B,90,1,y / B,900,0,", "where=what=x", (1, 2, 1900.0)),
        ("Asset,Hours,Cause / A,40,seal / B,90,belt / C,300,belt", "where=Cause=seal & end=1000", (1, 3, 3000.0)),
        ("Hours,Cause / 40,seal / 90,belt / 300,belt", "where=Cause=seal", (1, 1, 300.0)),
        ("Hours,Cause / 40,seal / 90,belt / 300,belt", "where=Cause=seal & end=100", (1, 1, 100.0)),
        (r#"Created,Labels / 2024-03-01 12:00,ui / 2024-03-02 12:00,"bug, ui" / 2024-03-03 12:00,bug;db / 2024-03-09 12:00,debug"#, "where=Labels=bug", (2, 1, 8.5)),
        ("Date,Severity / 2024-03-01,minor / 2024-03-04,major / 2024-03-09,minor", "where=Severity=major", (1, 1, 9.0)),
        ("Week,Severity,Defects / 1,high,2 / 2,high,1 / 1,low,7 / 2,low,3 / 3,low,1", "where=Severity=high", (3, 1, 3.0)),
        ("time,kind,CFC / 5,a,2 / 5,b,7 / 10,a,3 / 10,b,9", "where=kind=a", (3, 1, 10.0)),
        ("id,time / 1,40 / 2,oops / 3,90", "where=id!=2", (2, 1, 90.0)),
        ("time / 40 / 90 / 99999", "where=time!=99999", (2, 1, 90.0)),
        ("id,Created / 1,2024-03-01 12:00 / 2,2042-03-02 12:00 / 3,2024-03-03 12:00 / 4,2024-03-04 12:00", "where=id!=2", (3, 1, 3.5)),
    ];
    all_read(&cases);
}

#[test]
fn a_filter_on_a_systems_field_drops_systems() {
    #[rustfmt::skip]
    let cases = [
        ("system,time,event,mode,site / A,40,1,seal,N / A,130,1,bearing,N / A,1000,0,,N / B,90,1,seal,S / B,900,0,,S / C,700,0,,N", "where=site=N", (2, 2, 1700.0)),
        ("system,time,event,mode,site / A,40,1,seal,N / A,130,1,bearing,N / A,1000,0,,N / B,90,1,seal,S / B,900,0,,S / C,700,0,,N", "where=site=N & where=mode=seal", (1, 2, 1700.0)),
        ("system,time,event,mode,site / A,40,1,seal,N / A,130,1,bearing,N / A,1000,0,,N / B,90,1,seal,S / B,900,0,,S / C,700,0,,N", "where=system!=A", (1, 2, 1600.0)),
        ("system,time,event,mode,site / A,40,1,seal,N / A,130,1,bearing,N / A,1000,0,,N / B,90,1,seal,S / B,900,0,,S / C,700,0,,N", "where=site=N & where_scope=failures", (2, 3, 2600.0)),
        ("system,time,event,site / A,40,1,N / A,50,1, / A,1000,0, / B,90,1,S / B,900,0,", "where=site=N", (2, 1, 1000.0)),
        ("system,time,event,site / 1,40,1,N / 1,1000,0,N / 1,90,1,S / 1,900,0,S", "where=site=S", (1, 1, 900.0)),
        ("set,time,event / a,40,1 / a,1000,0 / b,90,1 / b,900,0", "where=set=b", (1, 1, 900.0)),
        ("Key,Project,Created / 1,X,2024-03-01 12:00 / 2,Y,2024-03-05 12:00 / 3,X,2024-03-09 12:00", "where=Project=Y", (1, 1, 0.5)),
        ("Release,Week,Defects / 1,1,9 / 1,2,4 / 1,3,1 / 2,1,7 / 2,2,3", "where=Release=2", (10, 1, 2.0)),
    ];
    all_read(&cases);
}

#[test]
fn a_filter_on_a_periods_field_leaves_the_others_unobserved() {
    #[rustfmt::skip]
    let cases = [
        ("time,count,valid / 5,9,yes / 10,4,no / 15,1,yes", "where=valid=yes", (10, 1, 10.0)),
        ("time,phase / 5,1 / 20,1 / 30,2 / 70,2 / 90,3", "where=phase=2", (2, 1, 50.0)),
    ];
    all_read(&cases);
}

const FLEET: &str = "system,time,event,mode,site\nA,40,1,seal,N\nA,130,1,bearing,N\nA,1000,0,,N\nB,90,1,seal,S\nB,900,0,,S\nC,700,0,,N";

#[test]
fn the_account_says_which_happened() {
    let log = read(FLEET, given("where=site=N & where=mode=seal"));
    let scopes: Vec<Scope> = log.reading().filters.iter().map(|by| by.scope).collect();
    assert_eq!(scopes, [Scope::Systems, Scope::Failures]);
    says(&log, "\"site\" keeps \"N\". It chooses systems");
    says(
        &log,
        "\"mode\" keeps \"seal\". It chooses failures, so every system",
    );
    assert!(log.reading().doubts.is_empty());

    // With one row to a system, any column has one value to a system.
    let thin = read("system,time,what\nA,40,x\nB,90,y", given("where=what=x"));
    assert!(thin.reading().doubts[0].contains("--where-scope failures"));
}

#[test]
fn each_group_is_what_its_filter_reads() {
    for (file, column, names) in [
        (FLEET, "mode", &["bearing", "seal"][..]),
        (FLEET, "site", &["N", "S"]),
        (FLEET, "system", &["A", "B", "C"]),
        (
            "time,count,phase\n5,9,10\n10,4,9\n15,1,9",
            "phase",
            &["9", "10"],
        ),
        (
            "Week,Severity,Defects\n1,low,7\n1,High,2\n2,high,1\n3,low,3",
            "Severity",
            &["High", "low"],
        ),
        (
            "Release,Week,Defects\n1,1,9\n1,2,4\n1,3,1\n2,2,7\n2,3,3",
            "Release",
            &["1", "2"],
        ),
        (
            "Date,Labels\n2024-03-01,ui\n2024-03-02,\"bug,ui\"\n2024-03-07,db",
            "Labels",
            &["bug", "db", "ui"],
        ),
        (
            "Created,Version\n2024-03-01 06:00,a\n2024-03-05 06:00,b\n2024-03-07 06:00,a\n2024-03-09 06:00,b",
            "Version",
            &["a", "b"],
        ),
    ] {
        let log = read(file, given(&format!("group_by={column}")));
        let found: Vec<&str> = log.groups().iter().map(|group| &*group.0).collect();
        assert_eq!(found, names, "{file}");
        for (name, group) in log.groups() {
            let alone = read(file, given(&format!("where={column}={name}")));
            let parts = |log: &nhpp_io::Log| -> Vec<_> {
                let systems = log.failures().systems().iter();
                systems
                    .map(|own| {
                        (
                            own.times().to_vec(),
                            own.counts().to_vec(),
                            own.windows().to_vec(),
                        )
                    })
                    .collect()
            };
            assert_eq!(parts(group), parts(&alone), "{name} in {file}");
            assert_eq!(group.date_of(1.0), alone.date_of(1.0));
        }
    }
}

#[test]
fn a_thousand_groups_take_one_reading() {
    let rows = (0..5000).map(|n| format!("\n{},M{}", n + 1, n % 1000));
    let log = read(
        "time,mode".to_owned() + &rows.collect::<String>(),
        given("group_by=mode"),
    );
    assert_eq!(log.groups().len(), 1000);
    assert_eq!(log.groups()[10].0, "M10");
    assert!(
        log.groups()
            .iter()
            .all(|group| totals(&group.1) == (5, 1, 5000.0))
    );
}
