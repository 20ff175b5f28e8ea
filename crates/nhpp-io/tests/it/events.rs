//! Columns that tell failures from ends in words.

use nhpp_models::{Error, Failures};

use crate::{asks, plain, read, refused, times};

#[test]
fn a_suspension_is_no_failure() -> Result<(), Error> {
    let data = Failures::from_times([10.0, 30.0])?.ended_at(200.0)?;
    for file in [
        "Hours,Status\n10,F\n30,F\n200,S",
        "Hours,State\n10,1\n30,1\n200,0",
        "Hours,Suspended\n10,N\n30,N\n200,Y",
        "Hours,Failed\n10,y\n30,y\n200,n",
        "Hours,F/S\n10,f\n30,f\n200,s",
        "Hours,Type\n10,Failure\n30,Failure\n200,End",
        "Hours,State,What\n10,F,Failed\n30,F,Failed\n200,S,Suspended",
    ] {
        assert_eq!(read(file, plain()).failures(), &data, "{file}");
    }

    let long: String = (1..=300).map(|hour| format!("{hour},Failure\n")).collect();
    assert_eq!(
        times(format!("Hours,Type\n{long}400,End"), plain()).len(),
        300
    );
    Ok(())
}

#[test]
fn doubtful_words_are_asked_about() {
    let letters = "Hours,Type\n10,F\n30,F\n200,S";
    asks(letters, plain(), "--event-column");
    assert_eq!(times(letters, plain().event_column("type")).len(), 2);
    assert_eq!(times(letters, plain().ignore_column("type")).len(), 3);

    let unknown = "Hours,Status\n10,Failed\n200,Running";
    asks(unknown, plain(), "--failure-event");
    assert_eq!(times(unknown, plain().end_event("running")), [10.0]);

    refused("Hours,Note\n10,\n200,end of test", plain(), &["\"Note\""]);
    let dated = "Date,Status\n2024-03-01,F\n2024-03-09,S";
    asks(dated, plain(), "--event-column");
}

#[test]
fn other_words_are_left_alone() {
    for file in [
        "Hours,Status\n10,Open\n30,Suspended\n200,Closed",
        "Hours,Mode\n10,A\n30,F\n200,S",
        "Hours,Size\n10,S\n30,S\n200,S",
        "Hours,Note\n10,\n30,failure\n200,",
    ] {
        assert_eq!(times(file, plain()).len(), 3, "{file}");
    }
}

#[test]
fn a_column_with_one_end_to_each_value_names_the_systems() {
    let file = "Which,Hours,Type\nA,10,Failure\nA,100,End\nB,20,Failure\nB,200,End";
    let log = read(file, plain());
    assert_eq!(
        (log.failures().systems().len(), log.failures().count()),
        (2, 2)
    );
}
