//! Files as people have them, through the public API.

mod advice;
mod assumptions;
mod carried;
mod columns;
mod dated;
mod events;
mod exports;
mod filters;
mod frames;
mod json;
mod known_logs;
mod layouts;
mod limits;
mod periods;
mod properties;
mod saved;
#[path = "../../../../tests/studies.rs"]
mod studies;
mod workbooks;
mod writing;

use nhpp_io::{Error, Log, Options};

fn plain() -> Options {
    Options::default()
}

#[track_caller]
fn read(file: impl AsRef<[u8]>, options: Options) -> Log {
    let shown = String::from_utf8_lossy(file.as_ref());
    match nhpp_io::read_bytes(file.as_ref(), &options) {
        Ok(log) => log,
        Err(error) => panic!("{error}\n{shown}"),
    }
}

#[track_caller]
fn times(file: impl AsRef<[u8]>, options: Options) -> Vec<f64> {
    read(file, options).failures().systems()[0].times().to_vec()
}

/// The start, end and count of the first system's intervals.
#[track_caller]
fn counts(file: impl AsRef<[u8]>, options: Options) -> Vec<(f64, f64, u64)> {
    let log = read(file, options);
    let counts = log.failures().systems()[0].counts().iter();
    counts.map(|c| (c.start, c.end, c.count)).collect()
}

/// Asserts a refusal whose message holds all these words.
#[track_caller]
fn refused(file: impl AsRef<[u8]>, options: Options, words: &[&str]) -> Error {
    let error = match nhpp_io::read_bytes(file.as_ref(), &options) {
        Ok(log) => panic!("not refused:\n{}", log.reading()),
        Err(error) => error,
    };
    for word in words {
        assert!(error.to_string().contains(word), "no {word:?} in: {error}");
    }
    assert!(!error.problem().contains(" --"), "{}", error.problem());
    // Whatever a refusal offers must get past it.
    for remedy in error.remedies() {
        for value in &remedy.values {
            let options = options.clone().with(&remedy.option, value).unwrap();
            let again = nhpp_io::read_bytes(file.as_ref(), &options).err();
            assert_ne!(
                again.map(|again| again.problem()),
                Some(error.problem()),
                "{remedy}"
            );
        }
    }
    error
}

/// Options from their names and values, as in `end=9 & where=mode=seal`.
fn given(options: &str) -> Options {
    let pairs = options.split(" & ").filter_map(|pair| pair.split_once('='));
    pairs.fold(plain(), |options, (name, value)| {
        options.with(name, value).unwrap()
    })
}

/// The number of failures and of systems, and the time watched in all, to six decimals.
fn totals(log: &Log) -> (u64, usize, f64) {
    let systems = log.failures().systems();
    let windows = systems.iter().flat_map(|system| system.windows());
    let watched: f64 = windows.map(|window| window.end - window.start).sum();
    (
        log.failures().count(),
        systems.len(),
        (watched * 1e6).round() / 1e6,
    )
}

/// A file with ` / ` between its lines, its options as for [`given`], and its [`totals`].
type Case<'c> = (&'c str, &'c str, (u64, usize, f64));

/// Asserts that each file reads as it should, and lists all that do not.
#[track_caller]
fn all_read(cases: &[Case<'_>]) {
    let fault = |&(file, options, expected): &Case<'_>| match nhpp_io::read_bytes(
        file.replace(" / ", "\n").as_bytes(),
        &given(options),
    ) {
        Ok(log) if totals(&log) == expected => None,
        Ok(log) => Some(format!(
            "{file} [{options}]\n  {:?}: {}",
            totals(&log),
            log.reading()
        )),
        Err(error) => Some(format!("{file} [{options}]\n  {error}")),
    };
    let faults: Vec<String> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Asserts a refusal as ambiguous, which this flag settles.
#[track_caller]
fn asks(file: impl AsRef<[u8]>, options: Options, flag: &str) {
    let error = refused(file, options, &[flag]);
    assert!(
        matches!(error, Error::Ambiguous { option, .. } if option == flag),
        "{error:?}"
    );
}

/// Asserts that the file is read, with a reading left open that this option chooses.
#[track_caller]
fn leaves_open(file: impl AsRef<[u8]>, options: Options, option: &str) -> Log {
    let log = read(file, options);
    let open = log.reading().assumptions.iter().filter(|own| own.is_open());
    let mut others = open.flat_map(|own| &own.alternatives);
    let is_chosen = |other: &nhpp_io::Alternative| other.how().to_string().contains(option);
    assert!(
        others.any(is_chosen),
        "no {option:?} in:\n{}",
        log.reading()
    );
    log
}

#[track_caller]
fn says(log: &Log, words: &str) {
    let account = log.reading().to_string();
    assert!(account.contains(words), "no {words:?} in:\n{account}");
}
