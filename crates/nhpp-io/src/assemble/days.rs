//! Counts per day, for a log whose dates have no time of day.

use std::sync::Arc;

use nhpp_models::System;
use nhpp_models::engine::Intervals;

use super::{Context, Member};
use crate::error::{Result, refuse};
use crate::{Clock, limits};

impl Context<'_> {
    /// Every midnight while any of `members` was watched. It is empty unless the log counts by the day.
    pub(super) fn midnights(&self, members: &[Member<'_>]) -> Result<Arc<[f64]>> {
        let Some(clock) = self.clock().filter(|_| self.records.by_day) else {
            return Ok(Arc::new([]));
        };
        let histories = || members.iter().map(|member| &member.history);
        let start = histories()
            .map(|own| own.start)
            .fold(f64::INFINITY, f64::min);
        let end = histories().map(|own| own.end).fold(start, f64::max);
        let days = |length: f64| (length * clock.unit().microseconds() / 86_400e6) as u64;
        self.days
            .set(self.days.get().saturating_add(days(end - start)));
        limits::DAY.check(self.days.get())?;
        limits::SYSTEM_DAY.check(days(histories().map(|own| own.end - own.start).sum()))?;
        let next =
            |&time: &f64| Some(clock.next_midnight(time)).filter(|&next| time < next && next < end);
        Ok(std::iter::successors(next(&start), next).collect())
    }

    /// A count for every day that was watched, from `failures` as (time, count) in order.
    pub(super) fn daily(
        &self,
        system: &System,
        failures: &[(f64, u64)],
        clock: &Clock,
        midnights: &Arc<[f64]>,
    ) -> Result<Intervals> {
        let windows = system.windows();
        for &(time, _) in failures {
            // A failure counts in the next period that was watched, if that begins on its own day.
            let next = windows.get(windows.partition_point(|window| window.end < time));
            if next.is_none_or(|next| time <= next.start && clock.next_midnight(time) <= next.start)
            {
                refuse!(
                    "a failure on the day that begins {} falls in a period that was not observed; \
                     correct one of them",
                    self.show(time)
                );
            }
        }
        // As in `next_midnight`, a start that is a millisecond short of a midnight is that midnight.
        let slack = 1e3 / clock.unit().microseconds();
        Ok(Intervals::on_calendar(
            windows.iter().map(|window| (window.start, window.end)),
            (midnights.clone(), slack),
            failures.iter().copied(),
        ))
    }
}
