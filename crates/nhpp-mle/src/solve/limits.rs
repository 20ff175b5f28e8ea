//! The simpler models at the edges of a model's parameters, fitted to the same data.

use nhpp_models::Model;
use nhpp_models::engine::{Definition, Fixed, Limit, Sample, Space};

use crate::Error;
use crate::maximum::LocalMaximum;
use crate::search::local_maxima;

/// Log-likelihoods that differ by less than this are the same but for rounding.
pub fn rounding(sample: &Sample) -> f64 {
    1e-9 + 1e-13 * sample.count
}

/// Each limiting model with the maximum of its log-likelihood, simplest first.
#[derive(Default)]
pub struct Limits {
    fits: Vec<(Limit, f64)>,
    rounding: f64,
}

impl Limits {
    /// Fits the limits of `space`. It has none once its scale or a shape parameter is fixed, since a
    /// curve reaches its limits only when all of them move together.
    pub fn fit(space: &Space<'_>) -> Result<Self, Error> {
        if !space.is_working() || space.fixed.scale.is_some() {
            return Ok(Self::default());
        }
        let fit = |&limit: &Limit| Ok((limit, maximum_of(limit, space.sample)?));
        let fits = space.definition.limits.iter().map(fit);
        Ok(Self {
            fits: fits.collect::<Result<_, Error>>()?,
            rounding: rounding(space.sample),
        })
    }

    pub fn ln_likelihoods(&self) -> impl Iterator<Item = f64> + '_ {
        self.fits.iter().map(|&(_, ln_likelihood)| ln_likelihood)
    }

    /// The highest of their log-likelihoods, or −∞ if there are no limits.
    pub fn highest(&self) -> f64 {
        self.ln_likelihoods().fold(f64::NEG_INFINITY, f64::max)
    }

    /// The simplest limit that reaches the highest log-likelihood. Several can, as they are nested.
    pub fn best(&self) -> Option<Limit> {
        let least = self.highest() - self.rounding;
        let best = self.fits.iter().find(|&&(_, value)| value >= least);
        best.map(|&(limit, _)| limit)
    }
}

fn maximum_of(limit: Limit, sample: &Sample) -> Result<f64, Error> {
    let model = Model::named(limit.model)?;
    let definition = Definition::of(&model);
    let fixed = Fixed::new(definition, limit.fixed, sample.unit)?;
    let maxima = local_maxima(&Space::new(definition, sample, fixed), &[]);
    Ok((maxima.first()).map_or(f64::NEG_INFINITY, LocalMaximum::ln_likelihood))
}
