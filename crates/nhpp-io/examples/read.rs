//! Reads a failure log, says how it was read, and writes it again as plain CSV.
//!
//! `cargo run -p nhpp-io --example read -- FILE [SHEET]`

use std::process::ExitCode;

use nhpp_io::{Error, Options};

fn convert(path: &str, sheet: Option<String>) -> Result<(), Error> {
    let options = sheet.into_iter().fold(Options::default(), Options::sheet);
    let log = nhpp_io::read_path(path, &options)?;
    eprintln!("{}", log.reading());
    nhpp_io::write_csv(log.failures(), std::io::stdout().lock())
}

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let Some(path) = arguments.next() else {
        eprintln!("usage: read FILE [SHEET]");
        return ExitCode::from(2);
    };
    match convert(&path, arguments.next()) {
        Err(error) if !error.is_broken_pipe() => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
        _ => ExitCode::SUCCESS,
    }
}
