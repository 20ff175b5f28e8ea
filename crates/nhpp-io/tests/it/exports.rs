//! What other programs write.

use crate::{all_read, given, plain, read, times};

#[test]
fn r_and_pandas() {
    #[rustfmt::skip]
    let cases = [
        (r#""","x" / "1",2 / "2",7 / "5",30"#, "", (3, 1, 30.0)),
        (r#""x" / "1" 2.5 / "2" 7"#, "", (2, 1, 7.0)),
        (r#""time" "event" / "1" 2.5 1 / "4" 7 0"#, "", (1, 1, 7.0)),
        (r#""time","event" / "1",2.5,1 / "2",7,0"#, "", (1, 1, 7.0)),
        ("time\tevent / 1\t2.5\t1 / 2\t7\t0", "", (1, 1, 7.0)),
        (r#""","Var1","Freq" / "1","2024-01",9 / "2","2024-02",4 / "3","2024-03",1"#, "", (14, 1, 91.0)),
        ("week,n / 1,9 / 2,4 / 3,1", "", (14, 1, 3.0)),
        ("0 / 2.5 / 7.0", "", (2, 1, 7.0)),
        (",0 / 0,2.5 / 1,7.0 / 2,9.5", "", (3, 1, 9.5)),
        ("Unnamed: 0,x / 0,2.5 / 1,7.0", "", (2, 1, 7.0)),
        ("created,0 / 2024-03-01,2 / 2024-03-02,0 / 2024-03-03,1", "", (3, 1, 3.0)),
        (",count / 2024-03-01,2 / 2024-03-02,1", "", (3, 1, 2.0)),
        ("elapsed / 0 days 02:30:00 / 1 days 02:00:00", "", (2, 1, 26.0)),
        (r#"{"0":2.5,"1":7}"#, "", (2, 1, 7.0)),
        (r#"{"time":{"0":2.5,"1":7},"event":{"0":1,"1":0}}"#, "", (1, 1, 7.0)),
        (r#"{"0":{"time":2.5,"event":1},"1":{"time":7,"event":0}}"#, "", (1, 1, 7.0)),
        (r#"{"columns":["time","event"],"index":[0,1],"data":[[2.5,1],[7,0]]}"#, "", (1, 1, 7.0)),
        (r#"{"schema":{"fields":[{"name":"time"}],"primaryKey":["index"]},"data":[{"index":0,"time":2.5},{"index":1,"time":7}]}"#, "", (2, 1, 7.0)),
        (r#"{"failures":{"1709251200000":2,"1709337600000":1}}"#, "", (3, 1, 2.0)),
    ];
    all_read(&cases);
}

#[test]
fn databases_and_pivot_tables() {
    #[rustfmt::skip]
    let cases = [
        (" time / ------ /   3 /   9 / (2 rows)", "", (2, 1, 9.0)),
        (" created | note / ---------+----- / 2024-03-01 12:00:00+00 | a / (1 row)", "", (1, 1, 0.5)),
        ("+------+----------+ / | week | failures | / +------+----------+ / |    1 |       12 | / |    2 |        9 | / +------+----------+ / 2 rows in set (0.00 sec)", "", (21, 1, 2.0)),
        ("Row Labels,Count of Key / Jan,9 / Feb,4 / Apr,1 / Grand Total,14", "", (14, 1, 4.0)),
        ("Row Labels,Sum of Defects / 2023,9 / Qtr4,9 / Dec,9 / 2024,5 / Qtr1,5 / Jan,4 / Feb,1 / Grand Total,14", "", (14, 1, 91.0)),
    ];
    all_read(&cases);
}

#[test]
fn github_and_other_trackers() {
    #[rustfmt::skip]
    let cases = [
        (r#"[[{"time": 1}, {"time": 2}], [{"time": 5}], []]"#, "", (3, 1, 5.0)),
        (r#"[{"total_count": 2, "items": [{"time": 1}]}, {"total_count": 2, "items": [{"time": 5}]}]"#, "", (2, 1, 5.0)),
        (r#"{"issues": [{"time": 1}], "nextPageToken": "a"} / {"issues": [{"time": 5}], "isLast": true}"#, "", (2, 1, 5.0)),
        (r#"{"next": "u", "results": [{"time": 1}]} / {"next": null, "results": [{"time": 5}]}"#, "", (2, 1, 5.0)),
        (r#"[{"created_at": "2024-03-01T12:00:00Z"}, {"created_at": "2024-03-02T12:00:00Z", "pull_request": {"url": "u"}}]"#, "", (1, 1, 0.5)),
        (r#"[{"created_at": "2024-03-01T12:00:00Z"}, {"created_at": "2024-03-02T12:00:00Z", "pull_request": {"url": "u"}}]"#, "ignore_column=pull_request", (2, 1, 1.5)),
        ("ID,Title,Created Date / 7,x,2024-03-01 12:00 / 8,x,2024-03-02 12:00 / 7,x,2024-03-01 12:00", "", (2, 1, 1.5)),
        ("Id,Date found,Date fixed / 7,2024-03-01,2024-04-01 / 8,2024-03-02,2024-04-01", "", (2, 1, 2.0)),
        ("created_utc / 2024-03-01 12:00", "time_zone=Asia/Tokyo & start=2024-03-01T00:00Z", (1, 1, 0.5)),
    ];
    all_read(&cases);
}

#[test]
fn vendors_conventions() {
    #[rustfmt::skip]
    let cases = [
        ("Number in State,State F or S,State End Time / 2,F,10 / 1,F,35 / 1,S,90", "", (3, 1, 90.0)),
        ("#,Tracker,Created / 7,Bug,2024-03-01 12:00 / 8,Bug,2024-03-02 12:00 / 7,Bug,2024-03-01 12:00", "", (2, 1, 1.5)),
        ("Unit,Age / a,10 / a,50+ / b,70+ / c,20 / c,30 +", "", (2, 3, 150.0)),
        ("System,Time,Cost / a,10,* / a,50,3 / b,*,*", "end=100", (2, 2, 200.0)),
        ("System,Date / a,2024-03-01 12:00 / b, / a,2024-03-03 12:00", "", (2, 2, 5.0)),
        ("Year,Month,Day / 2023,Dec,30 / 2024,Jan,2", "", (2, 1, 4.0)),
        ("Jahr;Monat;Tag;Anzahl / 2024;3;1;4 / 2024;3;2;1", "", (5, 1, 2.0)),
        ("Év,Hó,Nap,Mi / 2023,12,30,a / 2024,1,2,b", "", (2, 1, 4.0)),
        ("# time count / 1 4 / 2 3", "", (7, 1, 2.0)),
        ("#t,n / 1,4 / 2,3", "time_column=t & count_column=n", (7, 1, 2.0)),
        ("Weeks / 1 6 40 1 / 2 3 40 1", "time_column=1 & count_column=2", (9, 1, 2.0)),
        (r#"time,note / 3,"a \"b\", c" / 9,"C:\\""#, "", (2, 1, 9.0)),
        (r#"note,time / "C:\",3 / "a ""b""",9"#, "", (2, 1, 9.0)),
    ];
    all_read(&cases);
}

#[test]
fn dates_in_other_languages() {
    for date in [
        "14/mrt/24 18:00",
        "14 marca 2024 18:00",
        "14 марта 2024 г. 18:00",
        "14 de marzo de 2024 6:00 p. m.",
        "14/Mär/24 6:00 nachm.",
        "14/三月/24 6:00 下午",
        "2024/3/14 下午6:00",
        "2024. 3. 14. 오후 6:00",
        "14 Mart 2024 18:00",
        "20240314180000",
    ] {
        assert_eq!(
            times(format!("id,Created\n7,{date}"), given("start=2024-03-01")),
            [13.75],
            "{date}"
        );
    }
}

#[test]
fn a_header_in_minutes_holds_minutes_and_seconds() {
    assert_eq!(times("Time (min)\n01:30\n1:02:15", plain()), [1.5, 62.25]);
}

#[test]
fn what_could_overturn_an_answer_is_a_doubt() {
    for (file, words) in [
        (
            "Key,Issue Type,Created\n1,Bug,2024-03-01\n2,Story,2024-03-02",
            "'Issue Type=Bug'",
        ),
        ("time,count,effort\n1,4,10\n2,6,90", "--effort-column"),
        ("Title,Vytvořeno\nx,2024-03-01", "the only dates"),
        ("Serial,Hours\nA,5\nB,9", "--system-column"),
        ("time\n30\n5\n90", "sorted"),
    ] {
        let log = read(file, plain());
        let (doubts, rest) = (
            log.reading().doubts.concat(),
            format!("{:#}", log.reading()),
        );
        assert!(
            doubts.contains(words) && !rest.contains(words),
            "{file}: {doubts}"
        );
    }
}
