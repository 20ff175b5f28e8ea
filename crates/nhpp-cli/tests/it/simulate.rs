use crate::{assert_near, json, list, nhpp, number, piped};

const GROWTH: &str = "simulate --model goel-okumoto --param alpha=2000 --param beta=0.01";

#[test]
fn fit_reads_every_design_back_and_finds_the_parameters() {
    for design in [
        "--end 300",
        "--end 300 --method thinning",
        "--failures 1900",
        "--end 300 --count-every 7",
        "--end 300 --systems 3",
        "--end 300 --systems 3 --count-every 50",
        "--failures 1900 --systems 2",
    ] {
        let csv = nhpp(&format!("{GROWTH} {design}")).answer();
        let answer = piped(&csv, "fit - --model goel-okumoto --level 0.9999 --json").json();
        for (name, truth) in [("alpha", 2000.0), ("beta", 0.01)] {
            let found = &answer["fits"][0]["parameters"][name];
            assert!(
                number(&found["lower"]) < truth && truth < number(&found["upper"]),
                "{design}: {found}"
            );
            assert_near(&found["estimate"], truth, 0.15);
        }
    }
}

#[test]
fn the_seed_decides_the_log_in_either_format() {
    let line = |seed| format!("{GROWTH} --failures 5 --seed {seed}");
    let csv = nhpp(&line(3)).answer();
    assert_ne!(csv, nhpp(&line(4)).answer());

    let first_column = csv
        .lines()
        .skip(1)
        .map(|row| row.split(',').next().unwrap());
    let times: Vec<f64> = first_column.map(|time| time.parse().unwrap()).collect();
    assert_eq!(times.len(), 5);
    assert_eq!(list(&json(&line(3))["systems"][0]["times"]), times);
}

#[test]
fn the_last_interval_ends_with_the_observation() {
    let answer = json(&format!("{GROWTH} --end 0.35 --count-every 0.1"));
    let ends: Vec<_> = list(&answer["systems"][0]["counts"])
        .iter()
        .map(|count| &count["end"])
        .collect();
    assert_eq!(ends, [0.1, 0.2, 0.3, 0.35]);
}

#[test]
fn it_ends_when_the_faults_run_out() {
    let run = nhpp(
        "simulate --model jelinski-moranda --param faults=4 --param rate=1 --failures 1000000000000",
    );
    assert!(run.stderr.contains("ran out"));
    assert_eq!(run.answer().lines().count(), 1 + 4);

    let none = "simulate --model goel-okumoto --param alpha=1e-9 --param beta=1 --failures 3";
    assert_eq!(nhpp(none).answer(), "time\n");
}
