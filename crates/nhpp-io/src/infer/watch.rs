//! When the systems were watched, where the file does not say.

use super::Survey;
use crate::SystemEnds;
use crate::profile::Role;
use crate::vocabulary::Term;

/// Chance explains a wait unless it would be so long less often than this.
const RARELY: f64 = 1e-3;

/// When the systems without an end usually stopped, or `None` if that is not in doubt.
///
/// Systems on one clock were all watched to the end of the log. Ages may truly end at a failure.
pub(super) fn usual_ends(survey: &Survey<'_>) -> Option<SystemEnds> {
    let (table, clock) = (survey.table, &survey.clock().name);
    let has_zeros = || {
        table
            .get(Role::Count)
            .is_none_or(|own| own.texts().any(|text| text == "0"))
    };
    let states_windows = table.has(Role::Start) && table.has(Role::Event);
    if survey.systems() < 2
        || table.groups_are_systems
        || table.has(Role::Effort)
        || states_windows
        || (table.has_counts() && has_zeros())
    {
        return None;
    }
    // A log that is written as things happen has the rows of many systems in turn, in order of time.
    let is_journal = || {
        let names_ages =
            clock.is(Term::Age) || clock.names_use() || clock.has(Term::Fault) || table.holds_gaps;
        let turns = survey
            .rows()
            .skip(1)
            .filter(|&row| survey.system(row) != survey.system(row - 1));
        !names_ages
            && survey.systems() > 4
            && survey.times().is_sorted()
            && turns.count() > survey.systems()
            && !survey.ends().contains(&true)
    };
    let is_shared = !table.has_counts() && (table.on_calendar || is_journal());
    Some(if is_shared {
        SystemEnds::Log
    } else {
        SystemEnds::Own
    })
}

/// Whether chance cannot explain how long systems waited for their first rows. Each has the share of its
/// time watched that it waited, and its number of rows.
pub(crate) fn joined_later(systems: impl Iterator<Item = (f64, usize)>) -> bool {
    // At a steady rate of its own, each system's term is a unit exponential. The row that ends the log shows nothing.
    let terms: Vec<f64> = systems
        .filter(|own| own.0 < 1.0)
        .map(|(share, rows)| -(rows as f64) * (1.0 - share).ln())
        .collect();
    let (count, rare) = (terms.len() as f64, -RARELY.ln());
    terms.iter().any(|&term| term > rare + count.ln())
        || terms.iter().sum::<f64>() > count + 3.0 * count.sqrt() + 3.0
}

/// How many of the first times, in order, lie too far ahead of the others to be part of the same record.
pub(crate) fn stray_first(times: &[f64]) -> Option<usize> {
    let (rows, next) = (times.len(), (times.len() / 4).max(20));
    // The rows that the rate just after them would have put in their place, less eight for each that is there.
    let shortfall = |strays: usize| {
        let later = next.min(rows - 1 - strays);
        let (ahead, span) = (
            times[strays] - times[0],
            times[strays + later] - times[strays],
        );
        let is_material = span > 0.0 && ahead > 0.2 * (times[rows - 1] - times[0]);
        (
            is_material.then(|| later as f64 * ahead / span - 8.0 * strays as f64),
            strays,
        )
    };
    let best = (1..=rows / 6)
        .map(shortfall)
        .filter_map(|own| Some((own.0?, own.1)));
    let (shortfall, strays) = best.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (shortfall > 15.0).then_some(strays)
}

/// Whether some times, in order, go on to their last without thinning out. Real failures seldom stop dead.
pub(crate) fn is_steady(times: &[f64], start: f64) -> bool {
    let last = times.last().copied().unwrap_or(start);
    let earlier = times.partition_point(|&time| time < last - (last - start) / 3.0);
    times.len() >= 10 && 5 * (times.len() - earlier) >= times.len()
}

/// The bounds of a silence before the last few times. A wrong year adds less to a log than a digit too many.
pub(crate) fn stray_last(times: &[f64], start: f64, are_dates: bool) -> Option<(f64, f64)> {
    let (rows, few) = (times.len(), (times.len() / 8).clamp(1, 100));
    let is_silence = |&at: &usize| {
        let (last, next) = (times[at - 1], times[at]);
        let is_long = match (next - last) / (last - start) {
            lengths if are_dates => lengths > 0.25,
            lengths => lengths > 2.0 && is_steady(&times[..at], start),
        };
        is_long && is_cut_off(&times[..at], start, next)
    };
    let at = (rows.saturating_sub(few).max(4)..rows).find(is_silence)?;
    Some((times[at - 1], times[at]))
}

/// Whether the silence until `end` is more than some times before it, in order, can explain.
pub(crate) fn is_cut_off(times: &[f64], start: f64, end: f64) -> bool {
    let (rows, last) = (times.len(), times.last().copied().unwrap_or(end));
    let (recent, length) = (rows.min(10), last - start);
    let span = last
        - rows
            .checked_sub(recent + 1)
            .map_or(start, |before| times[before]);
    // With a rate that k failures in a span have shown, a wait s is outlasted with probability (1 + s/span)^−k.
    let by_chance = span * (RARELY.powf(-1.0 / recent as f64) - 1.0);
    // Failures that were already slowing down may go on to, and weekends and holidays come again.
    let slowing = (span / recent as f64) / (length / rows as f64);
    let longest = times[rows / 2..]
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .fold(0.0, f64::max);
    end - last
        > by_chance
            .max((by_chance * slowing).min(3.0 * length))
            .max(2.0 * longest)
}

/// Whether a list of tickets is exactly as long as a tracker lets an export be.
pub(super) fn is_at_a_cap(rows: usize) -> bool {
    [1_000, 10_000].contains(&rows)
}
