//! Files as people have them, through the public API.

mod dated;
mod events;
mod json;
mod layouts;
mod limits;
mod properties;
mod saved;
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
    error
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

#[track_caller]
fn says(log: &Log, words: &str) {
    let account = log.reading().to_string();
    assert!(account.contains(words), "no {words:?} in:\n{account}");
}
