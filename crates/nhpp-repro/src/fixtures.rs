//! The papers' logs, from `fixtures/`, read as the `nhpp` command reads them.

use nhpp_models::Failures;

use crate::Result;

fn read(csv: &[u8]) -> Result<Failures> {
    Ok(nhpp_io::read_bytes(csv, &nhpp_io::Options::default())?.into_failures())
}

/// Tian's engine: 40 failures, the first three at unknown times.
pub fn engine() -> Result<Failures> {
    Ok(read(include_bytes!("../../../fixtures/engine.csv"))?.missing_first(3)?)
}

/// Tian's repairable system: 12 failures in 6,500 hours, with the first four times set aside.
pub fn repairable() -> Result<Failures> {
    let whole = read(include_bytes!("../../../fixtures/repairable.csv"))?;
    let later = Failures::from_times(times(&whole)[4..].iter().copied())?;
    Ok(later.missing_first(4)?.ended_at(whole.end())?)
}

/// Akuno's first simulated log: 10 failures by time 200.
pub fn software_one() -> Result<Failures> {
    read(include_bytes!("../../../fixtures/software-one.csv"))
}

/// Akuno's second simulated log: 19 failures by time 200.
pub fn software_two() -> Result<Failures> {
    read(include_bytes!("../../../fixtures/software-two.csv"))
}

/// The 30 failures of Xie, Goh and Ranjan, as Cheruiyot computes with them.
pub fn xie() -> Result<Failures> {
    read(include_bytes!("../../../fixtures/xie.csv"))
}

/// The 40 failures of chapter IV.
pub fn nlr() -> Result<Failures> {
    read(include_bytes!("../../../fixtures/nlr.csv"))
}

/// The exact failure times of a log of one system.
pub fn times(data: &Failures) -> &[f64] {
    data.systems()[0].times()
}
