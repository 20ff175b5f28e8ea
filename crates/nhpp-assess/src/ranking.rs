//! Every model fitted to one log, best first.

use nhpp_mle::{Fit, Options, fit_with};
use nhpp_models::{Failures, Model};

use crate::Error;

/// Models fitted to one log, in the order of their AIC.
///
/// Models with an estimate come first, then those whose likelihood has no peak, and last those that
/// cannot take the data. So a model never outranks the simpler one that it tends to.
///
/// The binomial models are ranked apart. A finite Poisson model is a binomial one whose number of
/// faults N is itself Poisson, so its likelihood is the *mean* over N of the binomial likelihood,
/// while the binomial fit takes the *greatest*. With as many parameters, Jelinski–Moranda therefore
/// beats Goel–Okumoto on every log, whichever of them made it. One log cannot tell them apart.
#[derive(Debug, Clone)]
pub struct Ranking {
    poisson: Vec<Ranked>,
    binomial: Vec<Ranked>,
}

impl Ranking {
    /// Fits all built-in models, the constant rate among them.
    ///
    /// # Errors
    ///
    /// When the log has no failures.
    pub fn new(data: &Failures) -> Result<Self, Error> {
        if data.count() == 0 {
            return Err(Error::NoFailures);
        }
        Ok(Self::of(Model::all(), data, &Options::default()))
    }

    /// Fits only `models`, each with `options`. One model's failure does not stop the others.
    pub fn of(
        models: impl IntoIterator<Item = impl Into<Model>>,
        data: &Failures,
        options: &Options,
    ) -> Self {
        let entry = |model: Model| Ranked {
            outcome: fit_with(&model, data, options),
            model,
            failures: data.count() as f64,
            best_aic: None,
        };
        let (poisson, binomial) = models
            .into_iter()
            .map(|model| entry(model.into()))
            .partition(|entry| entry.model.is_poisson());
        Self {
            poisson: ordered(poisson),
            binomial: ordered(binomial),
        }
    }

    /// The Poisson models, best first.
    pub fn poisson(&self) -> &[Ranked] {
        &self.poisson
    }

    /// The binomial models, best first. Their criteria are not comparable with the Poisson models'.
    pub fn binomial(&self) -> &[Ranked] {
        &self.binomial
    }

    /// The Poisson models and then the binomial ones.
    pub fn iter(&self) -> impl Iterator<Item = &Ranked> {
        self.poisson.iter().chain(&self.binomial)
    }

    /// The Poisson fit with the least AIC, if any has an estimate.
    pub fn best(&self) -> Option<&Fit> {
        self.poisson.first()?.fit().ok()
    }
}

fn ordered(entries: Vec<Ranked>) -> Vec<Ranked> {
    // Cox–Lewis with a falling rate is Goel–Okumoto, and rounding must not decide between them. An
    // entry passes an earlier one only if it is better by more than that.
    let standing = |entry: &Ranked| match &entry.outcome {
        Ok(_) => 0,
        Err(nhpp_mle::Error::NoFiniteEstimate(_)) => 1,
        Err(_) => 2,
    };
    let key = |entry: &Ranked| {
        let aic = entry.aic().unwrap_or(f64::MAX);
        (standing(entry), aic + 1e-7 + 1e-12 * aic.abs(), aic)
    };
    let mut sorted: Vec<Ranked> = Vec::with_capacity(entries.len());
    for entry in entries {
        let (standing, at_worst, _) = key(&entry);
        let passes = |other: &Ranked| (standing, at_worst) < (key(other).0, key(other).2);
        sorted.insert(
            sorted.iter().position(passes).unwrap_or(sorted.len()),
            entry,
        );
    }
    let best_aic = sorted
        .first()
        .and_then(|best| best.fit().ok())
        .map(Fit::aic);
    sorted
        .iter_mut()
        .for_each(|entry| entry.best_aic = best_aic);
    sorted
}

/// One model's place in a [`Ranking`].
///
/// Where the likelihood has no peak, the criteria are taken at its supremum, and count all of the
/// model's parameters. They are `None` where it has no bound, or the model cannot take the data.
#[derive(Debug, Clone)]
pub struct Ranked {
    model: Model,
    outcome: Result<Fit, nhpp_mle::Error>,
    failures: f64,
    best_aic: Option<f64>,
}

impl Ranked {
    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Its fit.
    ///
    /// # Errors
    ///
    /// Those of [`nhpp_mle::fit_with`], such as [`nhpp_mle::Error::NoFiniteEstimate`] with its reason.
    pub fn fit(&self) -> Result<&Fit, &nhpp_mle::Error> {
        self.outcome.as_ref()
    }

    /// The maximum of the log-likelihood, or its supremum.
    pub fn log_likelihood(&self) -> Option<f64> {
        self.height().map(|(height, _)| height)
    }

    /// Akaike's criterion, 2k − 2 ln L for k free parameters. Lower is better.
    pub fn aic(&self) -> Option<f64> {
        self.criterion(|_| Some(2.0))
    }

    /// AIC corrected for a small number n of failures. It is `None` also if n is k + 1 or less.
    pub fn aicc(&self) -> Option<f64> {
        let n = self.failures;
        self.criterion(|k| (n > k + 1.0).then(|| 2.0 * n / (n - k - 1.0)))
    }

    /// Schwarz's criterion, k ln n − 2 ln L.
    pub fn bic(&self) -> Option<f64> {
        self.criterion(|_| Some(self.failures.ln()))
    }

    /// How far its AIC is above that of the best fit in its own list. Under about 2, the log does
    /// not choose between the two. It is `None` for a model with no estimate.
    pub fn delta_aic(&self) -> Option<f64> {
        Some((self.fit().ok()?.aic() - self.best_aic?).max(0.0))
    }

    /// −2 ln L, plus a price for each free parameter that may depend on their number.
    fn criterion(&self, price: impl FnOnce(f64) -> Option<f64>) -> Option<f64> {
        let (height, parameters) = self.height()?;
        Some(price(parameters as f64)? * parameters as f64 - 2.0 * height)
    }

    fn height(&self) -> Option<(f64, usize)> {
        match &self.outcome {
            Ok(fit) => Some((fit.log_likelihood(), fit.free_parameters())),
            Err(nhpp_mle::Error::NoFiniteEstimate(why)) => {
                Some((why.supremum()?, why.free_parameters()))
            }
            Err(_) => None,
        }
    }
}
