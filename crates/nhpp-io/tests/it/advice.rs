//! Files that can be read in several ways: each option must give the reading that it promises.

use nhpp_io::{Options, Remedy, read_bytes};

use crate::{given, totals};

/// An option with its value, and the totals that it leads to. `None` is a further refusal.
type Outcome<'c> = (&'c str, Option<(u64, usize, f64)>);

/// Each file with its options and its readings, the likeliest first.
#[rustfmt::skip]
const DOUBTFUL: &[(&str, &str, &[Outcome<'_>])] = &[
    ("unit,Days,value / 1,740,x / 2,115,r / 2,690,x / 3,305,r / 3,655,x", "",
        &[("event_column=value", Some((2, 3, 2085.0))), ("ignore_column=value", Some((5, 3, 2085.0)))]),
    ("System,Age,Cost / 1,98,120.5 / 1,667,0 / 2,326,410 / 2,640,0", "",
        &[("event_column=Cost", Some((2, 2, 1307.0))), ("ignore_column=Cost", Some((4, 2, 1307.0)))]),
    ("System,Age,Mode / 1,98,seal / 1,667, / 2,326,belt / 2,640,", "",
        &[("event_column=Mode", Some((2, 2, 1307.0))), ("ignore_column=Mode", Some((4, 2, 1307.0)))]),
    ("Hours,Art / 12,Panne / 55,Panne / 71,Panne / 300,Schluss", "",
        &[("event_column=Art", Some((3, 1, 300.0))), ("ignore_column=Art", Some((4, 1, 300.0)))]),
    ("Hours,Flag / 12,0 / 55,0 / 71,0 / 300,1", "",
        &[("event_column=Flag", Some((3, 1, 300.0))), ("ignore_column=Flag", Some((4, 1, 300.0)))]),
    ("Hours,x / 12,1 / 55,1 / 71,1 / 300,0", "",
        &[("event_column=x", Some((3, 1, 300.0))), ("ignore_column=x", Some((4, 1, 300.0)))]),
    ("Tail,Time / N1,100 / N2,180 / N1,350 / N2,400", "end=500",
        &[("system_column=Tail", Some((4, 2, 1000.0))), ("ignore_column=Tail", Some((4, 1, 500.0)))]),
    ("Ding,Time / a,100 / a,350 / b,80 / b,400", "end=500",
        &[("system_column=Ding", Some((4, 2, 1000.0))), ("ignore_column=Ding", Some((4, 1, 500.0)))]),
    ("Hours,Ding / 10,north / 14,south / 33,north / 41,south / 52,east / 70,north", "",
        &[("system_column=Ding", Some((6, 3, 163.0))), ("ignore_column=Ding", Some((6, 1, 70.0)))]),
    ("Time,Pos,Mode / 10,101,a / 14,102,b / 33,101,b / 41,102,a", "",
        &[("system_column=Pos", Some((4, 2, 74.0))), ("ignore_column=Pos", Some((4, 1, 41.0)))]),
    ("Time,Pos / 10,3 / 14,7 / 33,3 / 41,7", "",
        &[("count_column=Pos", Some((20, 1, 41.0))), ("quantity_column=Pos", Some((20, 1, 41.0))), ("system_column=Pos", Some((4, 2, 74.0))), ("ignore_column=Pos", Some((4, 1, 41.0)))]),
    ("Unit,Age,Code / a,10,R / a,30,R / a,50,T / b,70,T / c,60,T", "",
        &[("event_column=Code", Some((2, 3, 180.0))), ("ignore_column=Code", Some((5, 3, 180.0)))]),
    ("Unit,Age,Kind / a,10,R / a,30,R / a,50,T / b,20,R / b,70,R / c,60,T / d,5,R / d,40,T", "",
        &[("event_column=Kind", Some((5, 4, 220.0))), ("ignore_column=Kind", Some((8, 4, 220.0)))]),
    ("Unit,Age,Type / a,10,Failure / a,50,Over / b,20,Failure / b,70,Over", "",
        &[("event_column=Type", Some((2, 2, 120.0))), ("ignore_column=Type", Some((4, 2, 120.0)))]),
    ("Unit,Miles,What / a,10,brake / a,30,crash / a,50,sold / b,20,brake / b,70,sold", "",
        &[("event_column=What", Some((3, 2, 120.0))), ("ignore_column=What", Some((5, 2, 120.0)))]),
    ("Zeit;Befund / 10;i.O. / 20;n.i.O. / 30;i.O. / 45;i.O.", "",
        &[("where=Befund!=i.O.", Some((1, 1, 45.0))), ("where=Befund!=n.i.O.", Some((3, 1, 45.0))), ("ignore_column=Befund", Some((4, 1, 45.0)))]),
    ("Hours,Tripped / 5,no / 19,yes / 22,no / 60,yes / 71,no", "",
        &[("where=Tripped!=no", Some((2, 1, 71.0))), ("where=Tripped!=yes", Some((3, 1, 71.0))), ("ignore_column=Tripped", Some((5, 1, 71.0)))]),
    ("Nr;Unit;Hours;Ausgelöst / 1;A;5;x / 2;A;19; / 3;A;22;x / 4;B;60; / 5;B;71;x / 6;B;80;", "",
        &[("where=Ausgelöst!=", Some((3, 2, 102.0))), ("where=Ausgelöst!=x", Some((3, 2, 102.0))), ("ignore_column=Ausgelöst", Some((6, 2, 102.0)))]),
    ("Date,Stuck,Cause / 2024-03-01,1,ice / 2024-03-04,0, / 2024-03-05,1,rust / 2024-03-19,0, / 2024-03-20,0,", "",
        &[("where=Stuck!=0", Some((2, 1, 20.0))), ("where=Stuck!=1", Some((3, 1, 20.0))), ("ignore_column=Stuck", Some((5, 1, 20.0)))]),
    ("Hours,Operator,Leck / 10,Al,nein / 20,Bo,ja / 30,Al,nein / 40,Al,nein / 50,Bo,ja / 60,Al,nein", "",
        &[("where=Leck!=nein", Some((2, 1, 60.0))), ("where=Leck!=ja", Some((4, 1, 60.0))), ("ignore_column=Leck", Some((6, 1, 60.0)))]),
    ("Date,Ding,Cause / 2024-01-03,N51UA,a / 2024-01-09,K-7,b / 2024-01-12,N51UA,b / 2024-01-20,K-7,a", "",
        &[("ignore_column=Ding", Some((4, 1, 18.0))), ("system_column=Ding", Some((4, 2, 36.0)))]),
    ("Day,Laufzeit / Mon,12 / Tue,50 / Fri,70", "",
        &[("time_column=Laufzeit", Some((3, 1, 70.0)))]),
    ("Hours,Status / 5,Bien / 9,Error / 20,Bien", "",
        &[("where=Status!=Bien", Some((1, 1, 20.0))), ("where=Status!=Error", Some((2, 1, 20.0))), ("ignore_column=Status", Some((3, 1, 20.0)))]),
    ("Hours,Status / 5,Bien / 9,Error / 20,Mal", "",
        &[("where=Status=Error", Some((1, 1, 20.0))), ("where=Status!=Mal", Some((2, 1, 20.0))), ("ignore_column=Status", Some((3, 1, 20.0)))]),
    ("Hours,Check / 5,✓ / 9,✗ / 20,✓", "",
        &[("where=Check!=✓", Some((1, 1, 20.0))), ("where=Check!=✗", Some((2, 1, 20.0))), ("ignore_column=Check", Some((3, 1, 20.0)))]),
    ("unit|age|failed / a|10|t / a|50|f / b|20|t / b|70|f", "",
        &[("event_column=failed", Some((2, 2, 120.0))), ("ignore_column=failed", Some((4, 2, 120.0)))]),
    ("Time,Test duration / 10,500 / 30,500 / 90,500", "",
        &[("end_column=Test duration", Some((3, 1, 500.0))), ("ignore_column=Test duration", Some((3, 1, 90.0)))]),
    ("Unit,Age,Hours run / a,10,1000 / a,30,1000 / b,20,1500 / b,70,1500", "",
        &[("end_column=Hours run", Some((4, 2, 2500.0))), ("ignore_column=Hours run", Some((4, 2, 100.0)))]),
    ("Month,Failures,Turbines in service / 1,15,2 / 2,13,5 / 3,14,3", "",
        &[("effort_column=Turbines in service", Some((42, 1, 10.0))), ("ignore_column=Turbines in service", Some((42, 1, 3.0)))]),
    ("Week,Failures,Test time / 1,15,2 / 2,13,3 / 3,14,5 / 4,11,9", "",
        &[("time_column=Test time", Some((53, 1, 9.0))), ("effort_column=Test time", Some((53, 1, 19.0))), ("ignore_column=Test time", Some((53, 1, 4.0)))]),
    (r#"{"totalSize": 90, "records": [{"time": 1}]}"#, "",
        &[("accept=partial-export", Some((1, 1, 1.0)))]),
    ("Aircraft,Time / N1,100 / ,350 / N2,80 / ,400", "end=500",
        &[("system_column=Aircraft", Some((4, 2, 1000.0))), ("ignore_column=Aircraft", Some((4, 1, 500.0)))]),
    ("Pos,Date / P-1,2024-03-01 12:00 / P-2,2024-03-02 12:00 / P-1,2024-03-04 12:00 / P-2,2024-03-09 12:00", "",
        &[("system_column=Pos", Some((4, 2, 17.0))), ("ignore_column=Pos", Some((4, 1, 8.5)))]),
    ("Week,Site,Defects / 1,N,9 / 1,S,4 / 2,N,3 / 2,S,1", "",
        &[("system_column=Site", Some((17, 2, 4.0))), ("ignore_column=Site", Some((17, 1, 2.0)))]),
    ("unit,time / 1,180 / 1,22 / 1,47 / 2,390 / 2,18", "",
        &[("gaps=true", Some((5, 2, 657.0))), ("gaps=false", Some((5, 2, 570.0)))]),
    ("Week,Opened,Closed / 1,12,6 / 2,9,4 / 3,2,5", "",
        &[("count_column=Opened", Some((23, 1, 3.0))), ("count_column=Closed", Some((15, 1, 3.0))), ("ignore_column=Opened", Some((3, 1, 3.0)))]),
    ("Date,Abstürze / 2024-03-11,3 / 2024-03-12,2 / 2024-03-13,1", "",
        &[("count_column=Abstürze", Some((6, 1, 3.0))), ("ignore_column=Abstürze", Some((3, 1, 3.0)))]),
    ("Week,North,South / 1,4,9 / 2,2,3 / 3,0,1", "",
        &[("count_column=North", Some((6, 1, 3.0))), ("count_column=South", Some((13, 1, 3.0))), ("system_columns=North,South", Some((19, 2, 6.0))), ("ignore_column=North", Some((13, 1, 3.0)))]),
    ("Day,Fixes,Phase / 5,1,a / 14,2,a / 31,1,b / 260,0,b", "",
        &[("quantity_column=Fixes", Some((4, 1, 260.0))), ("count_column=Fixes", Some((4, 1, 260.0))), ("ignore_column=Fixes", Some((4, 1, 260.0)))]),
    ("Unit,Days,Event,Stück / A,12,F,2 / A,55,F,1 / A,300,E,0 / B,71,F,3 / B,90,F,1 / B,250,E,0", "",
        &[("quantity_column=Stück", Some((7, 2, 550.0))), ("ignore_column=Stück", Some((4, 2, 550.0)))]),
    ("time,count,event / 10,4,1 / 20,,0", "",
        &[("ignore_column=count", Some((1, 1, 20.0))), ("ignore_column=event", None), ("quantity_column=count", Some((4, 1, 20.0)))]),
    ("system,time,Laufzeit / A,100,800 / A,350,800 / B,80,1000 / B,90,1000", "",
        &[("end_column=Laufzeit", Some((4, 2, 1800.0))), ("ignore_column=Laufzeit", Some((4, 2, 440.0)))]),
    ("system,time,Hours at entry / A,100,50 / B,80,20", "end=200",
        &[("start_column=Hours at entry", Some((2, 2, 330.0))), ("in_service_column=Hours at entry", Some((2, 2, 330.0))), ("ignore_column=Hours at entry", Some((2, 2, 400.0)))]),
    ("System,Bought,Failure date / A,2024-02-20,2024-03-01 12:00 / A,2024-02-20,2024-03-02 12:00 / B,2024-03-03,2024-03-04 12:00 / B,2024-03-03,2024-03-09 12:00", "",
        &[("start_column=Bought", Some((4, 2, 25.0))), ("in_service_column=Bought", Some((4, 2, 25.0))), ("ignore_column=Bought", Some((4, 2, 17.0)))]),
    ("Month,Km driven,Failures / 1,120,6 / 2,90,4 / 3,600,9", "",
        &[("effort_column=Km driven", Some((19, 1, 810.0))), ("ignore_column=Km driven", Some((19, 1, 3.0)))]),
    ("Month,Einsätze,Failures / 1,120,6 / 2,90,4 / 3,600,9", "",
        &[("effort_column=Einsätze", Some((19, 1, 810.0))), ("ignore_column=Einsätze", Some((19, 1, 3.0)))]),
    ("stage,trials,count / 1,14,5 / 2,19,3 / 3,15,4", "",
        &[("effort_column=trials", Some((12, 1, 48.0))), ("trials_column=trials", Some((12, 1, 3.0))), ("ignore_column=trials", Some((12, 1, 3.0)))]),
    ("Date,Odometer / 2024-03-01 12:00,100 / 2024-03-02 12:00,900 / 2024-03-04 12:00,950 / 2024-03-09 12:00,4000", "",
        &[("time_column=Odometer", Some((4, 1, 4000.0))), ("time_column=Date", Some((4, 1, 8.5)))]),
    ("Date,Smoke / 2024-03-01 12:00,ok / 2024-03-02 12:00,failed / 2024-03-04 12:00,ok / 2024-03-09 12:00,ok", "",
        &[("event_column=Smoke", Some((1, 1, 8.5))), ("ignore_column=Smoke", Some((4, 1, 8.5)))]),
    ("Key,Created,Status / 1,2024-03-01 12:00,PASS / 2,2024-03-02 12:00,FAIL / 3,2024-03-04 12:00,FAIL / 4,2024-03-09 12:00,PASS", "",
        &[("event_column=Status", Some((2, 1, 8.5))), ("ignore_column=Status", Some((4, 1, 8.5)))]),
    ("Hours,Result / 5,✓ / 9,✗ / 12,✗ / 20,✓ / 50,✓", "",
        &[("where=Result!=✓", Some((2, 1, 50.0))), ("where=Result!=✗", Some((3, 1, 50.0))), ("ignore_column=Result", Some((5, 1, 50.0)))]),
    ("Unit,Hours,c / A,100,0 / A,500,0 / A,900,1 / B,300,0 / B,700,1", "",
        &[("event_column=c", Some((3, 2, 1600.0))), ("ignore_column=c", Some((5, 2, 1600.0)))]),
    ("time,event / 5,0 / 9,1 / 20,0", "",
        &[("where=event!=0", Some((1, 1, 20.0)))]),
    ("A,B / 4,9 / 61,38 / 77,", "",
        &[("time_column=A", Some((3, 1, 77.0))), ("time_column=B", None), ("system_columns=A,B", Some((5, 2, 115.0)))]),
    ("ID,Title,Last modified / 1,x,2024-03-01 12:00 / 2,x,2024-03-02 12:00 / 3,x,2024-03-04 12:00 / 4,x,2024-03-09 12:00", "",
        &[("time_column=Last modified", Some((4, 1, 8.5)))]),
    ("ID,Date (closed) / 1,2024-03-01 12:00 / 2,2024-03-02 12:00 / 3,2024-03-04 12:00 / 4,2024-03-09 12:00", "",
        &[("time_column=Date (closed)", Some((4, 1, 8.5)))]),
    ("Created / 2024-03-01 12:00 / 2024-03-02 12:00 / 2024-03-04 12:00 / 2024-03-09 12:00 / 2042-03-01 00:00", "",
        &[("accept=far-dates", Some((5, 1, 6574.0))), ("through=2024-03-10", Some((4, 1, 9.0)))]),
    ("Created / 2024-03-01 12:00 / 2024-03-02 12:00 / 2024-03-04 12:00 / 2024-03-09 12:00 / 1970-01-01 00:00 / 1970-01-01 00:00", "",
        &[("accept=far-dates", Some((6, 1, 19791.5))), ("start=2024-03-01", Some((4, 1, 8.5)))]),
    ("Week,Defects / 1,2 / 2,1 / 51,9 / 52,6", "",
        &[("missing_periods=zero", Some((18, 1, 52.0))), ("missing_periods=unobserved", Some((18, 1, 4.0)))]),
    ("Hours,Failures / 0,9 / 50,4 / 100,1", "",
        &[("count_dates=first", Some((14, 1, 150.0)))]),
    ("Date / 240301 / 240315 / 240331", "",
        &[("date_format=%y%m%d", Some((3, 1, 31.0))), ("date_format=%d%m%y", Some((3, 1, 10958.0))), ("date_format=none", Some((3, 1, 240331.0)))]),
    (r#"{"page": 1, "total_pages": 3, "data": [{"time": 1}]}"#, "",
        &[("accept=partial-export", Some((1, 1, 1.0)))]),
    ("0 / 2 / 7", "",
        &[("header_row=1", Some((2, 1, 7.0))), ("header_row=0", Some((3, 1, 7.0)))]),
    (r#"{"value": [{"time": 1}, {"time": 2}], "@odata.nextLink": "u"}"#, "",
        &[("accept=partial-export", Some((2, 1, 2.0)))]),
    (r#"{"data": {"nodes": [{"time": 1}], "pageInfo": {"hasNextPage": true}}}"#, "",
        &[("accept=partial-export", Some((1, 1, 1.0)))]),
];

/// The totals under each option that a refusal offers, or as read and under each reading that is open or offered.
fn on_offer(file: &[u8], options: &Options) -> Vec<Option<(u64, usize, f64)>> {
    let read = |options: &Options| read_bytes(file, options).ok().map(|log| totals(&log));
    let set = |options: Options, remedy: &Remedy| {
        options.with(&remedy.option, &remedy.values[0]).unwrap()
    };
    let log = match read_bytes(file, options) {
        Ok(log) => log,
        Err(error) => {
            let each = |remedy: &Remedy| -> Vec<_> {
                let follow =
                    |value: &String| read(&options.clone().with(&remedy.option, value).unwrap());
                remedy.values.iter().map(follow).collect()
            };
            return error.remedies().iter().flat_map(each).collect();
        }
    };
    let mut found = vec![Some(totals(&log))];
    for assumption in &log.reading().assumptions {
        for other in &assumption.alternatives {
            found.push(read(&other.options.iter().fold(options.clone(), set)));
            if let Some(confirm) = &assumption.confirm {
                assert_eq!(
                    log.under(other).map(totals).as_ref(),
                    found.last().unwrap().as_ref()
                );
                let confirmed = read_bytes(file, &set(options.clone(), confirm)).unwrap();
                assert_eq!(confirmed.failures(), log.failures(), "{confirm}");
                assert!(
                    !confirmed.reading().assumptions.contains(assumption),
                    "{confirm}"
                );
            }
        }
    }
    found
}

#[test]
fn the_likeliest_reading_is_taken_or_offered_and_each_option_gives_its_own() {
    let mut faults = Vec::new();
    for &(file, options, readings) in DOUBTFUL {
        let lines = file.replace(" / ", "\n");
        for &(option, expected) in readings {
            let read = read_bytes(lines.as_bytes(), &given(&format!("{options} & {option}")));
            let found = read.as_ref().ok().map(totals);
            if found != expected {
                faults.push(format!(
                    "{file} [{option}]\n  {found:?} {:?}",
                    read.err().map(|own| own.to_string())
                ));
            }
        }
        let offered = on_offer(lines.as_bytes(), &given(options));
        if !offered.contains(&readings[0].1) {
            faults.push(format!("{file}\n  only {offered:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
