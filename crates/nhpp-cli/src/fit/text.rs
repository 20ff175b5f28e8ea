//! The fits, for people.

use super::Method;
use super::wire::{Entry, Estimate, Estimates, Fits, Outcome};
use crate::models::Family;
use crate::number::{cell, counted, fixed, percent, range, short};
use crate::output::Answer;
use crate::page::Page;

/// The usual difference in AIC below which a log does not choose between two models.
const CLOSE: f64 = 2.0;

impl Answer for Fits<'_> {
    fn write(&self, page: &mut Page) {
        let poisson = self.ranked(Family::Poisson);
        let binomial = self.ranked(Family::Binomial);
        let best = poisson.first().or(binomial.first());
        match best {
            Some(&(entry, estimates)) => self.headline(page, entry, estimates),
            None if self.fits.len() > 1 => drop(page.say("No model has a finite estimate.")),
            None => {}
        }
        if poisson.len() + binomial.len() > 1 {
            ranking(page, "Poisson models, best first by AIC:", &poisson);
            ranking(page, "Binomial models:", &binomial);
            if !poisson.is_empty() && !binomial.is_empty() {
                page.say("The binomial models choose the number of faults that suits the log best, where the Poisson \
                     models average over it. That raises their likelihood on any log, so compare them only with \
                     each other.");
            }
        }
        self.without_estimates(page);
        for entry in &self.fits {
            let is_best = best.is_some_and(|best| best.0.model == entry.model);
            if let Some(estimates) = entry.estimates().filter(|_| self.named || is_best) {
                self.details(page, entry, estimates);
            }
        }
        if best.is_some() {
            let method = match self.intervals.method {
                Method::Profile => "profile-likelihood",
                Method::Wald => "Wald",
            };
            page.gap().say(format!(
                "These {method} intervals take the model to be right; `nhpp predict` allows for its \
                 being wrong. Each end alone is a one-sided {} bound.{}",
                percent(0.5 * (1.0 + self.intervals.level)),
                if self.named {
                    ""
                } else {
                    " --model NAME gives another model's details."
                }
            ));
        }
        self.data.write(page);
    }
}

impl Fits<'_> {
    fn ranked(&self, family: Family) -> Vec<(&Entry, &Estimates)> {
        let members = self.fits.iter().filter(|entry| entry.family == family);
        members
            .filter_map(|entry| Some((entry, entry.estimates()?)))
            .collect()
    }

    fn headline(&self, page: &mut Page, entry: &Entry, estimates: &Estimates) {
        let (data, mtbf) = (&self.data, estimates.instantaneous_mtbf);
        let lead = match self.fits.len() {
            1 => format!("By {},", entry.model),
            _ => format!("The best fit by AIC is {}. By it,", entry.model),
        };
        page.say(format!(
            "{lead} the instantaneous MTBF{} now, at {}, is {} ({} two-sided interval: {}).",
            data.of_one_system(),
            data.moment(data.end),
            mtbf.estimate
                .map_or("infinite".into(), |mtbf| data.with_unit(short(mtbf))),
            percent(self.intervals.level),
            range(mtbf.lower, mtbf.upper),
        ));
        let ranked = self.ranked(entry.family);
        let is_close = |other: &&(&Entry, _)| other.0.delta_aic.is_some_and(|delta| delta < CLOSE);
        let close = ranked.iter().skip(1).filter(is_close).count() as u64;
        if close > 0 {
            page.say(format!(
                "The log hardly tells it from {} (ΔAIC under {CLOSE}).",
                counted(close, "other model")
            ));
        }
        let outdoes = |other: &&Entry| match other.outcome {
            Outcome::NoFiniteEstimate { log_likelihood, .. } if other.family == entry.family => {
                let size = other.model.parameters().len() as f64;
                log_likelihood.is_some_and(|most| 2.0 * (size - most) < estimates.aic - CLOSE)
            }
            _ => false,
        };
        if let Some(other) = self.fits.iter().find(outdoes) {
            page.say(format!(
                "Do not rely on that: {} fits clearly better, though it has no finite estimate. \
                 `nhpp predict` needs none.",
                other.model
            ));
        }
    }

    /// The models that gave no numbers, with those that share a reason together.
    fn without_estimates(&self, page: &mut Page) {
        let mut groups: Vec<(Vec<&str>, String)> = Vec::new();
        for entry in &self.fits {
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

    fn details(&self, page: &mut Page, entry: &Entry, estimates: &Estimates) {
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
        for (name, parameter) in &estimates.parameters.0 {
            rows.push(match parameter.fixed {
                true => vec![
                    (*name).into(),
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
        rows.push(row("instantaneous MTBF now", &estimates.instantaneous_mtbf));
        rows.extend(
            estimates
                .remaining_faults
                .map(|faults| row(remaining, &faults)),
        );

        let interval = format!("<{} two-sided", percent(self.intervals.level));
        page.gap()
            .say(format!("{}: {}", entry.model, entry.model.description()));
        page.table(&["<", "estimate", "std. error", &interval], rows);
        page.say(format!(
            "ln L {}, AIC {}, AICc {}, BIC {}.",
            fixed(estimates.log_likelihood),
            fixed(estimates.aic),
            cell(estimates.aicc, fixed),
            fixed(estimates.bic)
        ));
        if matches!(entry.outcome, Outcome::AtBound(_)) {
            page.say("The maximum is on the edge, where every fault has been found. Go by the intervals.");
        }
        if let Some(exact) = &estimates.exact {
            exact.write(page, self.intervals.level);
        }
    }
}

fn point(value: &Estimate) -> String {
    value.estimate.map_or("infinite".into(), short)
}

fn ranking(page: &mut Page, title: &str, ranked: &[(&Entry, &Estimates)]) {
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
            "<model",
            "ln L",
            "AIC",
            "ΔAIC",
            "AICc",
            "BIC",
            "inst. MTBF",
            "faults left",
        ];
        page.gap().say(title).table(&titles, rows);
    }
}
