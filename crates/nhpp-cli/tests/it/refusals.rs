//! Bad input gets status 2, nothing on standard output, and a message with the value and the remedy.

use crate::{nhpp, piped};

#[test]
fn bad_logs() {
    let logs: [(&str, &str, &[&str]); 8] = [
        (
            "time\n4\n9\n",
            "--unobserved 1 --unobserved 3",
            &["FROM,TO"],
        ),
        ("", "", &["empty"]),
        ("time\n", "", &["no "]),
        ("time\n4\nNaN\n9\n", "", &["line 3", "NaN"]),
        ("time\n4\ninf\n", "", &["line 3", "inf"]),
        ("time\n-4\n9\n", "", &["line 2", "-4"]),
        ("time\n4\n9\n", "--end 7", &["7", "9", "--through"]),
        ("time,count\n1,2.5\n2,1\n", "", &["line 2", "2.5"]),
    ];
    for (log, options, phrases) in logs {
        for command in ["fit -", "check -", "predict - count --next 1", "backtest -"] {
            piped(log, &format!("{command} {options}")).refuses(phrases);
        }
    }
    for command in ["check -", "predict - count --next 1", "backtest -"] {
        piped("time,event\n50,0\n", command).refuses(&["failure"]);
    }
    piped("time\n4\n9\n", "backtest -").refuses(&["2 "]);
    nhpp("fit missing.csv").refuses(&["missing.csv"]);
}

#[test]
fn levels_outside_0_and_1() {
    for level in ["0", "1", "90", "-0.1", "NaN", "90%"] {
        for command in ["fit -", "check -", "predict - remaining", "backtest -"] {
            nhpp(&format!("{command} --level {level}")).refuses(&[level, "between 0 and 1"]);
        }
    }
}

#[test]
fn a_misspelt_model_gets_a_suggestion() {
    for (typed, meant) in [
        ("weibul", "weibull"),
        ("Goel_Okumoto", "goel-okumoto"),
        ("crow-amsaa", "power-law"),
        ("lognormal", "log-normal"),
    ] {
        nhpp(&format!("fit - --model {typed}"))
            .refuses(&[typed, &format!("did you mean {meant}?")]);
    }
    nhpp("fit - --model xyz").refuses(&["the models are", "musa-okumoto"]);
}

#[test]
fn bad_parameters() {
    for (options, phrases) in [
        ("--fix beta=1", &["--model"][..]),
        ("--model goel-okumoto --fix beta", &["NAME=VALUE"]),
        ("--model goel-okumoto --fix beta=-1", &["beta", "-1"]),
        ("--model goel-okumoto --fix beta=NaN", &["NaN"]),
        (
            "--model goel-okumoto --fix gamma=1",
            &["gamma", "alpha, beta"],
        ),
        ("--model goel-okumoto --fix beta=1 --fix beta=2", &["once"]),
    ] {
        nhpp(&format!("fit fixtures/xie.csv {options}")).refuses(phrases);
        nhpp(&format!("predict fixtures/xie.csv remaining {options}")).refuses(phrases);
    }
}

#[test]
fn bad_questions() {
    for (question, phrases) in [
        ("", &["count, failure-time"][..]),
        ("count", &["--until", "--next"]),
        ("count --until 100", &["100", "738.68", "--next"]),
        ("count --until 2025-01-01", &["--until", "date"]),
        ("count --next 0", &["above 0"]),
        ("count --next 5 --at 900", &["--at", "intensity"]),
        ("count --next 5 --at-most x", &["--at-most", "\"x\""]),
        ("count beta --next 5", &["parameter"]),
        ("failure-time --k 0", &["1 or more"]),
        ("failure-time --until 900", &["--until"]),
        (
            "failure-time --new-system --k 9 --given 5 --until 900",
            &["9", "5"],
        ),
        ("intensity --at -1", &["-1"]),
        ("reliability", &["--mission"]),
        ("time-to-target", &["--target-mtbf"]),
        (
            "time-to-target --target 1 --target-mtbf 1",
            &["cannot be used with"],
        ),
        (
            "time-to-target --target 1 --mission 1",
            &["--target-reliability"],
        ),
        ("parameter beta", &["--model"]),
        ("parameter --model weibull", &["total, shape, scale"]),
        ("draws", &["--model"]),
        ("draws --model homogeneous --size 99999999999", &["at most"]),
        ("remaining --save-posterior unwritten.json", &["--model"]),
        ("remaining --prior log-uniform", &["--model"]),
        (
            "remaining --model goel-okumoto --prior flat",
            &["flat", "NAME=gamma:SHAPE,RATE"],
        ),
        (
            "remaining --model goel-okumoto --prior beta=gamma:0,1",
            &["shape", "0"],
        ),
        (
            "remaining --model goel-okumoto --prior 'about 1,200, surely 600 to 2,500'",
            &["surely 60 to 250"],
        ),
        (
            "remaining --model goel-okumoto --prior 'about 20, surely 60 to 250'",
            &["20", "60"],
        ),
        (
            "remaining --model power-law --prior reference --prior log-uniform",
            &["one of them"],
        ),
    ] {
        nhpp(&format!("predict fixtures/xie.csv {question}")).refuses(phrases);
    }
}

#[test]
fn bad_simulations() {
    for (options, phrases) in [
        ("--end 5", &["--param lambda=VALUE"][..]),
        ("--param lambda=1", &["--end", "--failures"]),
        ("--param lambda=-1 --end 5", &["lambda", "-1"]),
        ("--param lambda=1 --end -5", &["-5", "above 0"]),
        ("--param lambda=1 --end 1e300", &["failures"]),
        ("--param lambda=1 --end 1e6 --systems 1000", &["failures"]),
        (
            "--param lambda=1 --failures 1000000 --systems 1000",
            &["limit"],
        ),
        ("--param lambda=1 --end 1 --count-every 1e-300", &["limit"]),
        (
            "--param lambda=1 --end 1 --systems 99999999999",
            &["or less"],
        ),
    ] {
        nhpp(&format!("simulate --model homogeneous {options}")).refuses(phrases);
    }
}
