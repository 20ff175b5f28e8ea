//! Takes a file through the steps of reading: profile, infer and apply.

use std::sync::{Arc, LazyLock};

use crate::error::Result;
use crate::infer::Table;
use crate::log::{LazyLog, Others};
use crate::profile::Role;
use crate::table::Sheet;
use crate::{
    Accept, Alternative, Log, Options, Reading, assemble, infer, interpret, limits, source, table,
};

/// Content that is owned is freed as soon as the sheet is made, before memory peaks.
pub(crate) fn read_content(content: impl AsRef<[u8]>, options: &Options) -> Result<Log> {
    limits::FILE.check(content.as_ref().len() as u64)?;
    let mut reading = Reading::new();
    let source = source::open(content.as_ref(), options, table::holds_a_log, &mut reading)?;
    let sheet = table::extract(&source, options, &mut reading)?;
    drop(source);
    drop(content);
    read_sheet(sheet, options, reading)
}

pub(crate) fn read_source(
    source: source::Source<'_>,
    options: &Options,
    mut reading: Reading,
) -> Result<Log> {
    let sheet = table::extract(&source, options, &mut reading)?;
    drop(source);
    read_sheet(sheet, options, reading)
}

fn read_sheet(sheet: Sheet, options: &Options, opened: Reading) -> Result<Log> {
    let mut reading = opened.clone();
    let table = infer::table(&sheet, options, &mut reading)?;
    let settled = settled(&table, options, &reading);
    let sheet = Arc::new(sheet);
    let mut log = apply(table, options, true, reading)?;
    log.settled = settled;
    if let Some(outline) = &options.expected {
        outline.compare(options.accept.contains(&Accept::Changes), &mut log.reading);
    }
    let other = |alternative: &Alternative| {
        let mut settings = alternative.options.iter();
        let options = settings.try_fold(options.clone(), |all, own| {
            all.with(&own.option, own.values.first()?).ok()
        })?;
        alternative.options.first()?;
        let (sheet, mut reading) = (sheet.clone(), opened.clone());
        let read = move || {
            apply(
                infer::table(&sheet, &options, &mut reading).ok()?,
                &options,
                false,
                reading,
            )
            .ok()
        };
        let log: LazyLog = LazyLock::new(Box::new(read));
        Some((alternative.clone(), log))
    };
    let open = log.reading.assumptions.iter().filter(|own| own.is_open());
    log.others = Others(Arc::new(
        open.flat_map(|own| &own.alternatives)
            .filter_map(other)
            .collect(),
    ));
    if let Some(order) = log.timeline.clock.as_ref().and_then(|clock| clock.order) {
        log.settled
            .date_format
            .get_or_insert(format!("{order:?}").to_lowercase());
    }
    Ok(log)
}

fn apply(table: Table, options: &Options, with_groups: bool, mut reading: Reading) -> Result<Log> {
    let rows = interpret::rows(table, options, &mut reading)?;
    assemble::log(rows, options, with_groups, reading)
}

/// The options with the roles that a later export must keep. An option says more than the role that it gives:
/// one for the times or the counts also rules out their rivals, so it is left out where there is one.
fn settled(table: &Table, options: &Options, reading: &Reading) -> Options {
    let is_open = |address: &str, role: Role| {
        let mut confirms = reading
            .assumptions
            .iter()
            .filter_map(|own| own.confirm.as_ref());
        confirms.any(|own| {
            own.values == [address] || (role == Role::Time && own.option == "ignore_column")
        })
    };
    let has_rival = |role| match role {
        Role::Time => table.has(Role::Gap) || table.has_counts(),
        Role::Count => table.has(Role::Total) || table.has(Role::Event),
        _ => role == Role::Event || table.groups_are_systems,
    };
    let pin = |options: Options, role: Role| {
        let column = table
            .get(role)
            .filter(|own| own.positions.len() == 1 && own.address == own.title);
        let column = column.filter(|own| !is_open(&own.address, role) && !has_rival(role));
        let pinned = role
            .key()
            .zip(column)
            .and_then(|(key, own)| options.clone().with(key.name, &own.address).ok());
        pinned.unwrap_or(options)
    };
    let mut options = Role::ALL.into_iter().fold(options.clone(), pin);
    // These were about one export, and must not excuse the next.
    options
        .accept
        .retain(|own| ![Accept::Silence, Accept::Changes].contains(own));
    options.sheet = options.sheet.or(reading.sheet.clone());
    options
}
