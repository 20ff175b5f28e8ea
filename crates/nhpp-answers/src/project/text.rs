//! A projection, for people.

use super::{Estimator, Method, Mode, Projected};
use crate::confidence::Estimate;
use crate::document::Column::{Detail, Number, Words};
use crate::number::{self, Format, cell, counted, percent, range_in};
use crate::text::text;
use crate::{Answer, Document, Mention};

/// The most modes that the table lists.
const MAX_ROWS: usize = 8;
/// This many first failures are too few to fit a curve to with any confidence.
const FEW_MODES: u64 = 3;

impl Answer for Projected {
    fn write(&self, page: &mut Document) {
        self.write_projection(page, number::short);
        self.data.write(page);
    }
}

impl Projected {
    fn mtbf(&self, format: Format, mtbf: Estimate) -> String {
        mtbf.estimate
            .map_or("infinity".into(), |mtbf| self.data.with_unit(format(mtbf)))
    }

    pub(crate) fn delayed_fixes(&self) -> u64 {
        self.modes
            .iter()
            .filter(|mode| mode.effectiveness.is_some())
            .count() as u64
    }

    /// Whether the model puts the MTBF lower after the fixes than before. Its term for the modes not yet
    /// seen does that when new modes were coming faster at the end than the test's failures as a whole.
    pub(crate) fn is_worse(&self) -> bool {
        let mtbf = |mtbf: Estimate| mtbf.estimate.unwrap_or(f64::INFINITY);
        self.delayed_fixes() > 0 && mtbf(self.projected_mtbf) < mtbf(self.demonstrated_mtbf)
    }

    /// A sentence with a space before it, or nothing.
    pub(crate) fn few_modes_caution(&self) -> &'static str {
        match self.delayed_fixes() <= FEW_MODES {
            true => " So few modes say little about those not yet seen, so go by the interval.",
            false => "",
        }
    }

    /// The answer, with any caution that would change how it is read.
    pub(crate) fn headline(&self, format: Format) -> String {
        let (fixes, projected) = (self.delayed_fixes(), self.projected_mtbf);
        let [before, after] =
            [self.demonstrated_mtbf, projected].map(|mtbf| self.mtbf(format, mtbf));
        if fixes == 0 {
            return format!(
                "No mode has a delayed fix (class BD), so the demonstrated MTBF stays at {before}."
            );
        }
        let modes = counted(fixes, "mode");
        if self.is_worse() {
            return format!(
                "The log cannot show a gain from fixing {modes}. New modes were still appearing so fast when the test \
                 ended that the model projects an MTBF of {after}, below the demonstrated {before}. That is no \
                 effect of the fixes: test for longer before relying on either figure."
            );
        }
        let caution = self.few_modes_caution();
        format!(
            "Fixing {modes} should take the demonstrated MTBF from {before} to {after} ({} two-sided interval: {}).{caution}",
            percent(self.level),
            range_in(format, projected.lower, projected.upper)
        )
    }

    pub(crate) fn write_projection(&self, page: &mut Document, format: Format) {
        let (level, projected) = (percent(self.level), self.projected_mtbf);
        page.say(self.headline(format));
        let rows = [
            (
                "demonstrated, before the delayed fixes",
                self.demonstrated_mtbf,
            ),
            ("projected, after them", projected),
            (
                "growth potential, with unseen modes fixed too",
                self.potential_mtbf,
            ),
        ];
        let rows = rows.map(|(name, mtbf)| {
            [
                name.into(),
                mtbf.estimate.map_or("infinite".into(), format),
                range_in(format, mtbf.lower, mtbf.upper),
            ]
        });
        page.gap().table(
            &[
                ("MTBF", Words),
                ("estimate", Number),
                (&format!("{level} two-sided"), Words),
            ],
            rows,
        );
        self.contributors(page, format);
        self.basis(page);
    }

    fn contributors(&self, page: &mut Document, format: Format) {
        let ranked: Vec<&Mode> = self
            .modes
            .iter()
            .filter(|mode| mode.remaining_rate.is_some())
            .collect();
        if ranked.is_empty() {
            return;
        }
        let rows = ranked.iter().take(MAX_ROWS).map(|mode| {
            [
                if mode.name.is_empty() {
                    "(unnamed)".into()
                } else {
                    mode.name.clone()
                },
                mode.class.clone(),
                mode.failures.to_string(),
                cell(mode.effectiveness, format),
                cell(mode.remaining_rate, format),
                cell(mode.share, |share| format!("{:.1}%", 100.0 * share)),
            ]
        });
        let rate = format!("rate left, {}", self.data.rate_unit());
        let columns = [
            ("mode", Words),
            ("class", Words),
            ("failures", Number),
            ("effectiveness", Detail),
            (&rate, Detail),
            ("of projected rate", Number),
        ];
        page.gap()
            .say("The modes that contribute most after the fixes:")
            .table(&columns, rows);
        if ranked.len() > MAX_ROWS {
            page.note(format!(
                "These are {MAX_ROWS} of {} modes.",
                self.modes.len()
            ));
            page.note(text!["All of them are in ", Mention::Json, "."]);
        }
        let rest = 1.0 - ranked.iter().filter_map(|mode| mode.share).sum::<f64>();
        if rest >= 0.005 && self.projected_mtbf.estimate.is_some() {
            let fixed = if self.extended {
                " or fixed during the test"
            } else {
                ""
            };
            page.say(format!(
                "The other {:.0}% of the projected rate is from modes not yet seen{fixed}.",
                100.0 * rest
            ));
        }
        if self.new_mode_rate > 0.0 {
            let wait = self
                .data
                .clock
                .with_unit(&format(self.new_mode_rate.recip()));
            page.say(format!(
                "At the end of the test a new BD mode was showing about once in {wait}."
            ));
        }
    }

    fn basis(&self, page: &mut Document) {
        page.gap();
        for note in &self.notes {
            page.say(note.as_str());
        }
        let model = match (self.method, self.extended) {
            (Method::Ampm, _) => "AMPM",
            (Method::Crow, true) => {
                "the Crow Extended model, as some modes were fixed during the test"
            }
            (Method::Crow, false) => "Crow's projection model",
        };
        let estimator = match self.estimator {
            Estimator::Unbiased => "corrected for bias",
            Estimator::Mle => "by maximum likelihood",
        };
        let fleet = match self.data.systems {
            1 => String::new(),
            systems => format!(
                " The {systems} systems are taken to have run side by side, for {} in all.",
                self.data.length(self.time_on_test)
            ),
        };
        page.note(format!(
            "This is {model}, with estimates {estimator}. The intervals take each fix's effectiveness as \
             known, and no fix to bring a new mode, so a test of the fixed design is still the proof.{fleet}"
        ));
    }
}
