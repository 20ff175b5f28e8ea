//! A change, for people.

use nhpp_models::Failures;

use super::{Change, Finding, Side, TimeInterval};
use crate::chart::{Axis, Chart, Role, Shape, evenly};
use crate::document::Column::{Number, Words};
use crate::number::{cell, percent, range, short};
use crate::observed::{self, Stretch, Watched};
use crate::refusal::Result;
use crate::{Answer, Data, Document, Refusal, rounded};

impl Answer for Finding {
    fn write(&self, page: &mut Document) {
        self.findings(page);
        self.data.write(page);
    }
}

impl Finding {
    /// All but the account of the file.
    pub(crate) fn findings(&self, page: &mut Document) {
        let change = &self.change;
        self.lead(page);
        if let Some(model) = change
            .smooth_rival
            .as_ref()
            .filter(|_| change.test.significant)
        {
            page.say(format!(
                "Caution: a smooth curve, {model}, fits the log about as well or better, so the change may have been gradual."
            ));
        }
        page.chart(self.chart());
        let row = |name: &str, side: &Side| {
            [
                name.to_owned(),
                side.failures.to_string(),
                short(side.beta),
                range(side.beta_lower, side.beta_upper),
                cell(side.instantaneous_mtbf, short),
            ]
        };
        let interval = self.interval();
        let titles = [
            ("", Words),
            ("failures", Number),
            ("shape β", Number),
            (&interval, Words),
            ("MTBF at its end", Number),
        ];
        page.gap().table(
            &titles,
            [row("before", &change.before), row("after", &change.after)],
        );
        page.note(self.method());
        if let Some(step) = change.rounded_to {
            page.note(rounded::sentence(&self.data.clock, step));
        }
    }

    fn lead(&self, page: &mut Document) {
        let (change, ratio) = (&self.change, self.change.rate_ratio);
        let (p, when) = (change.test.in_words(), self.moment(change.time));
        let moved = if change.after.beta < change.before.beta {
            "fell"
        } else {
            "rose"
        };
        page.say(match (&change.time_interval, change.test.significant) {
            (None, true) => format!("The failure rate {moved} at {when}, beyond its earlier trend ({p})."),
            (None, false) => format!("The log shows no clear change at {when}, beyond its trend ({p})."),
            (Some(times), true) => format!(
                "The failure rate {moved} at about {when}, beyond its earlier trend ({p}). The {} for that time is {}.",
                self.interval(),
                self.times(times)
            ),
            (Some(_), false) => format!(
                "The log shows no clear change at any time, beyond its trend ({p}). The likeliest time for one is {when}."
            ),
        });
        // The ratio at the best of all times is extreme by selection, and would mislead.
        if change.test.significant || change.time_interval.is_none() {
            page.say(format!(
                "Just after, the rate was {} times what it was just before ({}: {}).",
                ratio.estimate.map_or("infinitely many".into(), short),
                self.interval(),
                range(ratio.lower, ratio.upper)
            ));
        }
    }

    fn times(&self, times: &TimeInterval) -> String {
        match [times.lower, times.upper].map(|end| end.map(|time| self.moment(time))) {
            [Some(lower), Some(upper)] => format!("{lower} to {upper}"),
            [Some(lower), None] => format!("{lower} or later"),
            [None, Some(upper)] => format!("{upper} or earlier"),
            [None, None] => "the whole log".to_owned(),
        }
    }

    fn method(&self) -> String {
        let change = &self.change;
        let mut note = format!(
            "The model is a power law whose shape changes; β below 1 is growth. The likelihood-ratio statistic is {}.",
            short(change.test.statistic)
        );
        if let Some(replicates) = change.test.replicates {
            let search = if change.time_interval.is_some() {
                "the same search in "
            } else {
                ""
            };
            note += &format!(
                " Its p-value is from {search}{replicates} simulated logs without a change."
            );
        }
        if change.time_interval.is_some() {
            note += " The intervals for β and the ratio take the time as known, so they are too narrow.";
        }
        if change.dispersion > 1.0 {
            note += &format!(
                " The counts vary {:.1} times as much as a Poisson process's, which is allowed for.",
                change.dispersion
            );
        }
        if self.data.systems > 1 {
            note += " Times are the systems' ages, and each system keeps a level of its own.";
        }
        note
    }

    /// A bare number needs a noun before it.
    fn moment(&self, time: f64) -> String {
        match self.data.moment(time) {
            bare if bare.parse::<f64>().is_ok() => format!("time {bare}"),
            moment => moment,
        }
    }

    fn interval(&self) -> String {
        format!("{} interval", percent(self.level))
    }
}

pub(super) fn chart(
    data: &Failures,
    summary: &Data,
    fit: &nhpp_regression::Change,
    change: &Change,
    level: f64,
) -> Result<Chart> {
    let (all, watched) = (Stretch::of(data), Watched::new(data));
    let steps = observed::cumulative(data, level).map_err(|why| Refusal::new(why.0))?;
    let total = steps.last().map_or(0.0, |step| step.mean);
    let seen = steps.iter().map(|step| (step.time, step.mean));
    let seen = [(all.start, 0.0)]
        .into_iter()
        .chain(seen)
        .chain([(all.end, total)]);
    let times = evenly(all.start, change.time, 80).chain(evenly(change.time, all.end, 80));
    let count = |(from, to)| fit.expected_count(from, to).unwrap_or(f64::NAN);
    let fitted = times.map(|time| (time, watched.until(time).map(count).sum()));

    let mut y = Axis::linear(if summary.systems > 1 {
        "Failures per system"
    } else {
        "Failures"
    });
    y.min = Some(0.0);
    let description = "Cumulative failures, with a power law that changes its shape";
    let mut chart = Chart::new(description, summary.clock.axis(all.start, all.end), y);
    if let Some(times) = change
        .time_interval
        .as_ref()
        .filter(|_| change.test.significant)
    {
        let ends = [
            times.lower.unwrap_or(all.start),
            times.upper.unwrap_or(all.end),
        ];
        let band = ends.map(|time| (time, f64::NEG_INFINITY, f64::INFINITY));
        let label = format!("{} interval for its time", percent(level));
        chart.add(Role::Reference, label, Shape::Band(band.into()));
    }
    chart.add(
        Role::Observed,
        "observed",
        observed::shape(data)(seen.collect()),
    );
    chart.add(
        Role::Fitted,
        "power law with a change",
        Shape::Line(fitted.collect()),
    );
    chart.add(Role::Reference, "", Shape::Vertical(change.time));
    Ok(chart)
}
