//! Cuts a log at `--through`, and says in the account what was observed.

use nhpp_models::{Failures, System};

use crate::clock::Timeline;
use crate::telling::*;
use crate::{EndSource, Layout, Reading};

pub(super) fn cut(
    failures: &Failures,
    through: f64,
    timeline: &Timeline,
    reading: &mut Reading,
) -> Result<Failures> {
    if through > failures.end() {
        refuse!(
            [state(END, "if observation went on")],
            "{THROUGH} {} is after the end of observation at {}; choose an earlier time",
            timeline.show(through),
            timeline.show(failures.end())
        );
    }
    let Ok(known) = failures.through(through) else {
        refuse!(
            "{THROUGH} {} leaves nothing of the log; choose a later time",
            timeline.show(through)
        );
    };
    reading.end_source = EndSource::Through;
    reading.note(format!(
        "{THROUGH} leaves out {}.",
        counted(failures.count() - known.count(), "later failure")
    ));
    if known.end() < through {
        reading.note(format!(
            "Nothing more was known at {} than at {}, so the log ends there.",
            timeline.show(through),
            timeline.show(known.end())
        ));
    }
    Ok(known)
}

pub(super) fn describe(failures: &Failures, timeline: &Timeline, reading: &mut Reading) {
    let clock = timeline.clock.as_ref();
    let systems = failures.systems();
    reading.start = systems
        .iter()
        .map(System::start)
        .fold(f64::INFINITY, f64::min);
    reading.end = failures.end();
    reading.start_date = clock.and_then(|clock| clock.date_of(reading.start));
    reading.end_date = clock.and_then(|clock| clock.date_of(reading.end));
    let mut gaps = systems
        .iter()
        .flat_map(|system| system.windows().windows(2).map(|gap| (system.name(), gap)));
    if let Some((name, gap)) = gaps.next() {
        let of = name
            .map(|name| format!(" of system {}", quoted(name)))
            .unwrap_or_default();
        let (from, to) = (timeline.show(gap[0].end), timeline.show(gap[1].start));
        reading.note(match gaps.count() {
            0 => format!("Nothing was observed{of} from {from} to {to}."),
            more => format!(
                "Nothing was observed{of} from {from} to {to}, nor in {}.",
                counted(more as u64, "other period")
            ),
        });
    }
    if systems.len() > 1 {
        reading.notes.insert(
            0,
            format!("The log is a fleet of {} systems.", systems.len()),
        );
    }
    if reading.layout == Layout::Days && reading.end_source == EndSource::LastFailure {
        reading.note("The day of the last failure counts in full.");
    }
}
