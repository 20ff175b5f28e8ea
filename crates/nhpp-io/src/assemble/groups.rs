//! Splits a log by the values of a column, in one pass over its rows.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use super::{Context, Member};
use crate::infer::{BLANK, parts};
use crate::profile::Column;
use crate::source::LIST_SEPARATOR;
use crate::telling::*;
use crate::value::folded;
use crate::value::is_missing;
use crate::vocabulary::Term;
use crate::{Log, Reading, Scope};

/// About as much memory as this many periods goes into each system of each group.
const PERIODS_PER_SYSTEM: usize = 8;

impl Context<'_> {
    pub(super) fn groups(
        &self,
        column: &Column,
        members: &[Member<'_>],
        reading: &Reading,
    ) -> Result<Vec<(String, Log)>> {
        let records = self.records;
        let scope = reading
            .grouping
            .as_ref()
            .map_or(Scope::Failures, |by| by.scope);
        let (names, groups_of) = names(column, scope);
        // For each group, the members that have rows in it, and those rows.
        let mut shares: Vec<Vec<(usize, Vec<u32>)>> = vec![Vec::new(); names.len()];
        for (index, member) in members.iter().enumerate() {
            for &row in &member.rows {
                let mark = records.marks[row as usize];
                let label = column.labels().ids[records.sources[row as usize] as usize];
                let belongs = scope != Scope::Failures || mark.failure || mark.counted;
                for &group in groups_of[label as usize].iter().filter(|_| belongs) {
                    match shares[group].last_mut() {
                        Some((last, rows)) if *last == index => rows.push(row),
                        _ => shares[group].push((index, vec![row])),
                    }
                }
            }
        }
        let mut groups = Vec::new();
        for (name, share) in names.into_iter().zip(shares) {
            let rows = || share.iter().flat_map(|own| &own.1).map(|&row| row as usize);
            let is_empty_blank = name == BLANK
                && scope == Scope::Failures
                && rows().all(|row| records.exact(row) + records.count(row) == 0);
            let mut reading = Reading {
                rows_used: rows().count() as u64,
                ..reading.clone()
            };
            let own = self.share(members, share, scope);
            if reading.rows_used == 0 || own.is_empty() || is_empty_blank {
                continue;
            }
            self.count_periods(
                own.iter()
                    .map(|member| member.history.intervals.len() + PERIODS_PER_SYSTEM)
                    .sum(),
            )?;
            reading.note(format!("This is the group {}.", quoted(&name)));
            let log = self.log(&own, records.restarts_groups, reading);
            groups.push((
                name.clone(),
                log.map_err(|error| error.about(format!("in the group {}", quoted(&name))))?,
            ));
        }
        groups.sort_by(|a, b| natural_order(&a.0, &b.0));
        Ok(groups)
    }

    /// The members of one group, from the rows that it has of each.
    fn share<'m>(
        &self,
        members: &'m [Member<'_>],
        share: Vec<(usize, Vec<u32>)>,
        scope: Scope,
    ) -> Vec<Member<'m>> {
        let member = |index: usize, rows| Member {
            history: Cow::Borrowed(&*members[index].history),
            rows,
        };
        let mut share = share.into_iter().peekable();
        match scope {
            Scope::Failures => {
                let rows_of = |index| {
                    member(
                        index,
                        share
                            .next_if(|own| own.0 == index)
                            .map(|own| own.1)
                            .unwrap_or_default(),
                    )
                };
                (0..members.len()).map(rows_of).collect()
            }
            Scope::Systems => share.map(|(index, rows)| member(index, rows)).collect(),
            Scope::Periods => {
                let within = |(index, rows): (usize, Vec<u32>)| {
                    let history = members[index].history.within(&rows, self.records, self)?;
                    Some(Member {
                        history: Cow::Owned(history),
                        rows,
                    })
                };
                share.filter_map(within).collect()
            }
        }
    }
}

/// The name of each group, and the groups that each of the column's values belongs to.
fn names(column: &Column, scope: Scope) -> (Vec<String>, Vec<Vec<usize>>) {
    // "Smith, Jo" is one value, and "bug, ui" is two if "bug" also stands alone.
    let whole: HashSet<&str> = column.values().collect();
    let has_lists = scope == Scope::Failures
        && (column.name.has(Term::List)
            || column.values().any(|text| {
                text.contains(LIST_SEPARATOR)
                    || parts(text).any(|part| part != text && whole.contains(part))
            }));
    let (mut names, mut known) = (Vec::new(), HashMap::new());
    let mut group = |name: &str| {
        // A whole number may have been saved as 1.0.
        let key = folded(
            name.strip_suffix(".0")
                .filter(|whole| whole.parse::<i64>().is_ok())
                .unwrap_or(name),
        );
        *known.entry(key).or_insert_with(|| {
            names.push(name.to_owned());
            names.len() - 1
        })
    };
    let groups_of = |text: &str| {
        let mut groups: Vec<usize> = match () {
            _ if is_missing(text) && !text.eq_ignore_ascii_case("none") => vec![group(BLANK)],
            _ if has_lists => parts(text).map(&mut group).collect(),
            _ => vec![group(text)],
        };
        groups.sort_unstable();
        groups.dedup();
        groups
    };
    let groups_of = column.values().map(groups_of).collect();
    (names, groups_of)
}

/// Numbers by their value, then names with "Rig 2" before "Rig 10", then the blank group.
fn natural_order(a: &str, b: &str) -> Ordering {
    let key = |name: &str| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (
            name == BLANK,
            folded(stem),
            name[stem.len()..].parse::<u64>().ok(),
        )
    };
    let number = |name: &str| name.parse::<f64>().ok().filter(|number| number.is_finite());
    match (number(a), number(b)) {
        (Some(a), Some(b)) => a.total_cmp(&b),
        (None, None) => key(a).cmp(&key(b)),
        (a, b) => b.is_some().cmp(&a.is_some()),
    }
}
