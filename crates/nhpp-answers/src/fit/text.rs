//! The fits, for people.

use super::fits::{Entry, Estimates, Fits, Outcome};
use super::{Method, history};
use crate::catalogue::{self, CLOSE_AIC, Family};
use crate::confidence::Estimate;
use crate::document::Column::{Number, Words};
use crate::number::{cell, counted, fixed, percent, range, short};
use crate::refusal::give;
use crate::text::text;
use crate::{Answer, Document, Mention, quiet, rounded};

impl Answer for Fits {
    fn write(&self, page: &mut Document) {
        if let Some(bound) = self.mtbf_lower_bound {
            let sentence = quiet::sentence(&self.data, bound, self.intervals.level);
            page.say(format!("No failure has been seen. {sentence}"));
            if self.fits.is_empty() {
                page.say("A model cannot be fitted until there are failures.");
                return self.data.write(page);
            }
        }
        if let Some(estimates) = self.fits.first().and_then(Entry::estimates)
            && let Some(one_shot) = &estimates.one_shot
        {
            one_shot.write(page, estimates, self.intervals.level);
            return self.data.write(page);
        }
        let poisson = self.ranked(Family::POISSON);
        let binomial = self.ranked(Family::BINOMIAL);
        let has_history = poisson
            .iter()
            .any(|(entry, _)| entry.family == Family::History);
        let best = poisson.first().or(binomial.first());
        match best {
            Some(&(entry, estimates)) => self.headline(page, entry, estimates),
            None if self.fits.len() > 1 => drop(page.say("No model has a finite estimate.")),
            None => {}
        }
        if poisson.len() + binomial.len() > 1 {
            let title = match has_history {
                true => "Best first by AIC:",
                false => "Poisson models, best first by AIC:",
            };
            ranking(page, title, &poisson);
            ranking(page, "Binomial models:", &binomial);
            if !poisson.is_empty() && !binomial.is_empty() {
                page.say("The binomial models choose the number of faults that suits the log best, where the Poisson \
                     models average over it. That raises their likelihood on any log, so compare them only with \
                     each other.");
            }
        }
        self.without_estimates(page);
        for entry in self.by_rank() {
            let is_best = best.is_some_and(|best| best.0.model == entry.model);
            if let Some(estimates) = entry.estimates().filter(|_| self.named || is_best) {
                self.details(page, entry, estimates, is_best);
            }
        }
        if has_history {
            history::write_comparability(page);
        }
        if let Some(step) = self.rounded_to {
            page.gap().say(rounded::sentence(&self.data.clock, step));
        }
        if best.is_some() {
            let method = match self.intervals.method {
                Method::Profile => "profile-likelihood",
                Method::Wald => "Wald",
            };
            let one_sided = percent(0.5 * (1.0 + self.intervals.level));
            let which = match best.is_some_and(|best| best.1.exact_mtbf.is_some()) {
                true => "Apart from the exact one, these",
                false => "These",
            };
            let mut note = text![
                format!(
                    "{which} are {method} intervals, and each end alone is an approximate one-sided {one_sided} bound. All take the model to be right; "
                ),
                Mention::Question("predict"),
                " allows for its being wrong.",
            ];
            if best.is_some_and(|best| best.1.effects.is_some()) {
                note = text![format!(
                    "These intervals take the model to be right. Those of the parameters are {method} intervals. Each end alone is an approximate one-sided {one_sided} bound."
                )];
            }
            if !self.named {
                note = text![
                    note,
                    " ",
                    give("model").like("NAME"),
                    " gives another model's details."
                ];
            }
            page.gap().say(note);
        }
        self.data.write(page);
    }
}

impl Fits {
    fn by_rank(&self) -> impl Iterator<Item = &Entry> {
        let mut entries: Vec<_> = self.fits.iter().collect();
        entries.sort_by_key(|entry| entry.rank);
        entries.into_iter()
    }

    fn ranked(&self, family: Family) -> Vec<(&Entry, &Estimates)> {
        let members = self
            .by_rank()
            .filter(|entry| entry.family.is_comparable(family));
        members
            .filter_map(|entry| Some((entry, entry.estimates()?)))
            .collect()
    }

    fn headline(&self, page: &mut Document, entry: &Entry, estimates: &Estimates) {
        let (data, level) = (&self.data, self.intervals.level);
        let mtbf = estimates.exact_mtbf.unwrap_or(estimates.instantaneous_mtbf);
        let exact = estimates.exact_mtbf.map_or("", |_| "exact ");
        let lead = match self.fits.len() {
            1 => format!("By {},", entry.model),
            _ => format!("The best fit by AIC is {}. By it,", entry.model),
        };
        let mut whose = format!(
            "{} now, at {},",
            data.of_one_system(),
            data.moment(data.end)
        );
        if let Some(effects) = &estimates.effects {
            effects.lead_with(page, &data.clock, effects.forecast.as_ref());
            page.gap();
            if data.systems > 1 {
                whose = " of an average system now".to_owned();
            }
        }
        page.say(format!(
            "{lead} the instantaneous MTBF{whose} is {} ({exact}{} two-sided interval: {}).",
            mtbf.estimate
                .map_or("infinite".into(), |mtbf| data.with_unit(short(mtbf))),
            percent(level),
            range(mtbf.lower, mtbf.upper),
        ));
        if let Some(bound) = estimates.exact_mtbf.and_then(|exact| exact.lower) {
            page.say(quiet::sentence(data, bound, 0.5 * (1.0 + level)));
        }
        if let Some(caution) = estimates.caution {
            page.say(caution);
        }
        let ranked = self.ranked(entry.family);
        let close = catalogue::rivals(ranked.iter().map(|(other, _)| other.delta_aic)) as u64;
        if close > 0 {
            page.say(format!(
                "The log hardly tells it from {} (ΔAIC under {CLOSE_AIC}).",
                counted(close, "other model")
            ));
        }
        let outdoes = |other: &&Entry| match other.outcome {
            Outcome::NoFiniteEstimate { log_likelihood, .. }
                if other.family.is_comparable(entry.family) =>
            {
                let terms = estimates.effects.as_ref().map_or(0, |own| own.parameters());
                let size = (other.model.parameters().len() + terms) as f64;
                log_likelihood.is_some_and(|most| 2.0 * (size - most) < estimates.aic - CLOSE_AIC)
            }
            _ => false,
        };
        if let Some(other) = self.by_rank().find(outdoes) {
            let model = &other.model;
            page.say(text![
format!("Do not rely on that: {model} fits clearly better, though it has no finite estimate. "),
Mention::Question("predict"),
" needs none.",
]);
        }
    }

    /// The models that gave no numbers, with those that share a reason together.
    fn without_estimates(&self, page: &mut Document) {
        let mut groups: Vec<(Vec<&str>, String)> = Vec::new();
        for entry in self.by_rank() {
            let Outcome::NoFiniteEstimate {
                reason,
                log_likelihood,
                ..
            } = &entry.outcome
            else {
                continue;
            };
            let supremum = log_likelihood.map(|most| format!(" (ln L rises to {})", fixed(most)));
            let reason = format!("{reason}{}.", supremum.unwrap_or_default());
            match groups.iter_mut().find(|group| group.1 == reason) {
                Some(group) => group.0.push(entry.model.name()),
                None => groups.push((vec![entry.model.name()], reason)),
            }
        }
        if !groups.is_empty() {
            page.gap().say("No finite estimate:");
        }
        for (models, reason) in groups {
            page.item(format!("{}: {reason}", models.join(", ")));
        }
        if !self.refused.is_empty() {
            page.gap().say("Not fitted:");
        }
        for refused in &self.refused {
            page.item(format!("{}.", refused.reason));
        }
    }

    fn details(&self, page: &mut Document, entry: &Entry, estimates: &Estimates, is_best: bool) {
        let row = |name: &str, value: &Estimate| {
            vec![
                name.to_owned(),
                point(value),
                cell(value.standard_error, short),
                range(value.lower, value.upper),
            ]
        };
        let remaining = match self.data.systems {
            1 => "expected remaining faults",
            _ => "expected remaining faults, all systems",
        };
        let mut rows = Vec::new();
        for (name, parameter) in estimates.parameters.iter() {
            rows.push(match parameter.fixed {
                true => vec![
                    name.into(),
                    point(&parameter.value),
                    "-".into(),
                    "fixed".into(),
                ],
                false => row(name, &parameter.value),
            });
        }
        rows.push(row(
            &format!("intensity now, {}", self.data.rate_unit()),
            &estimates.intensity,
        ));
        rows.extend(
            estimates
                .exact_mtbf
                .map(|mtbf| row("MTBF, exact (χ²)", &mtbf)),
        );
        rows.push(row("instantaneous MTBF now", &estimates.instantaneous_mtbf));
        rows.extend(
            estimates
                .remaining_faults
                .map(|faults| row(remaining, &faults)),
        );

        let interval = format!("{} two-sided", percent(self.intervals.level));
        page.gap()
            .say(format!("{}: {}", entry.model, entry.model.description()));
        page.table(
            &[
                ("", Words),
                ("estimate", Number),
                ("std. error", Number),
                (&interval, Words),
            ],
            rows,
        );
        page.say(format!(
            "ln L {}, AIC {}, AICc {}, BIC {}.",
            fixed(estimates.log_likelihood),
            fixed(estimates.aic),
            cell(estimates.aicc, fixed),
            fixed(estimates.bic)
        ));
        if matches!(entry.outcome, Outcome::AtBound(_)) {
            let edge = |model| history::on_the_edge(model, estimates);
            let edge = entry
                .model
                .history()
                .map_or("every fault has been found", edge);
            page.say(format!(
                "The maximum is on the edge, where {edge}. Go by the intervals."
            ));
        }
        // The best fit's caution stands beside the headline.
        if let Some(caution) = estimates.caution.filter(|_| !is_best) {
            page.say(caution);
        }
        if let Some(effects) = &estimates.effects {
            effects.tables(page, &self.data.clock);
        }
        if let Some(exact) = &estimates.exact {
            exact.write(page, self.intervals.level);
        }
    }
}

fn point(value: &Estimate) -> String {
    value.estimate.map_or("infinite".into(), short)
}

fn ranking(page: &mut Document, title: &str, ranked: &[(&Entry, &Estimates)]) {
    let rows = ranked.iter().map(|(entry, estimates)| {
        vec![
            entry.model.to_string(),
            fixed(estimates.log_likelihood),
            fixed(estimates.aic),
            cell(entry.delta_aic, fixed),
            cell(estimates.aicc, fixed),
            fixed(estimates.bic),
            point(&estimates.instantaneous_mtbf),
            estimates
                .remaining_faults
                .as_ref()
                .map_or("no end".into(), point),
        ]
    });
    if !ranked.is_empty() {
        let titles = [
            ("model", Words),
            ("ln L", Number),
            ("AIC", Number),
            ("ΔAIC", Number),
            ("AICc", Number),
            ("BIC", Number),
            ("inst. MTBF", Number),
            ("faults left", Number),
        ];
        page.gap().say(title).table(&titles, rows);
    }
}
