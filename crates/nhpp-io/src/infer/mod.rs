//! The second step, and the only one that guesses: each column's role, and the readings that stay open.
//!
//! [`table`] depends on nothing but the sheet and the options. The options give their roles first, `clock`
//! finds the times, and then each of the [`rules`] looks for its role. `watch` has the rules for the
//! time watched, which need the times in order, and so are called on by `assemble`.

mod bounds;
mod clock;
mod counts;
mod effort;
mod ends;
mod events;
mod filter;
mod given;
mod odds;
mod rules;
mod scope;
mod survey;
mod systems;
mod table;
mod tidy;
mod types;
pub(crate) mod watch;
mod wide;

pub(crate) use filter::parts;
pub(crate) use table::{BLANK, Choice, Table};

use crate::error::{Result, refuse};
use crate::profile::{Claim, Role};
use crate::source::Flaw;
use crate::table::Sheet;
use crate::{Accept, Assumption, Options, Reading};
use odds::Odds;
use survey::Survey;

pub(crate) fn table(sheet: &Sheet, options: &Options, reading: &mut Reading) -> Result<Table> {
    let mut table = given::table(sheet, options, reading)?;
    wide::melt(&mut table, sheet, options, reading)?;
    clock::choose(&mut table, options, reading)?;
    // A filter needs the systems and the ends, to tell what its column describes. What is less sure waits
    // until the filters have taken their rows away.
    for (rules, least) in [
        (rules::BY_HEADER, Odds::Sure),
        (rules::OF_SYSTEMS, Odds::Likely),
    ] {
        rules::apply(rules, least, &mut table, options, reading)?;
        table.tidy(options, reading);
    }
    table.mark_placeholders(options, reading);
    scope::apply(&mut table, options, reading)?;
    for rules in [rules::OF_SYSTEMS, rules::OF_ROWS] {
        rules::apply(rules, Odds::Offered, &mut table, options, reading)?;
        table.tidy(options, reading);
    }
    table.mark_placeholders(options, reading);
    let survey = Survey::new(&table, options);
    types::assume(&survey, reading);
    let (series, ends) = (
        systems::series(&survey, reading),
        watch::usual_ends(&survey),
    );
    (table.series, table.ends) = (series, ends);
    let rows = sheet.lines.len();
    let is_capped = sheet.shown.contains(&rows) || (table.is_tracker() && watch::is_at_a_cap(rows));
    if is_capped && !options.accept.contains(&Accept::PartialExport) {
        reading.assume(Assumption::of_whole_export(rows));
    }
    describe(&table, sheet, reading)?;
    Ok(table.finished())
}

/// Records the use of each column, and refuses one that is used though its cells cannot be trusted.
fn describe(table: &Table, sheet: &Sheet, reading: &mut Reading) -> Result<()> {
    let roles = Role::ALL
        .iter()
        .filter_map(|&role| Some((table.get(role)?, role.label())));
    let filters = table.filters.iter().map(|filter| (&filter.0, "filter"));
    let carried = table.carried.iter().map(|carried| (&carried.1, "carried"));
    let group = table.group.iter().map(|column| (column, "group"));
    let mut uses = vec![None; sheet.columns.len()];
    for (column, role) in roles.chain(filters).chain(group).chain(carried) {
        for &at in &column.positions {
            if uses[at].is_none() {
                uses[at] = Some(role);
                reading.uses(&sheet.columns[at].title, role);
            }
        }
    }
    let unused = (0..uses.len()).filter(|&at| uses[at].is_none() && sheet.is_filled[at]);
    reading.unused_columns = unused.map(|at| sheet.columns[at].title.clone()).collect();
    let is_amount = |role| {
        [Role::Count, Role::Total, Role::Quantity]
            .map(Role::label)
            .contains(&role)
    };
    let is_ignored = |at| {
        table
            .spare
            .iter()
            .any(|own| own.positions == [at] && own.claim == Some(Claim::Ignored))
    };
    for &(at, flaw) in sheet
        .flaws
        .iter()
        .filter(|flaw| flaw.0 < uses.len() && !is_ignored(flaw.0))
    {
        let column = &sheet.columns[at];
        let (label, is_named) = (
            &column.label,
            Role::ALL
                .iter()
                .any(|&role| column.name.rank(role).is_some()),
        );
        match (flaw, uses[at]) {
            (Flaw::Uncalculated, None) if !is_named => {
                reading.note(format!("The formulas in {label} were never calculated."))
            }
            (Flaw::Uncalculated, _) => refuse!(
                "the formulas in {label} were never calculated; open the workbook in a spreadsheet, and save it again"
            ),
            (Flaw::Merged, Some(role)) if is_amount(role) => refuse!(
                "a count in {label} is merged over several rows; unmerge it, and give each row its own"
            ),
            (Flaw::Merged, _) => {}
        }
    }
    Ok(())
}
