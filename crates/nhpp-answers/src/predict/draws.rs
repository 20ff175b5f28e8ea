//! Draws from a posterior.

use serde::Serialize;

use super::Question;
use crate::forecast::{Basis, Forecaster, Topic};
use crate::number::counted;
use crate::refusal::Result;
use crate::text::text;
use crate::{Answer, Data, Document, Mention, Named, values};

const SIZE: u64 = 1000;

/// Draws of a model's parameters from the posterior.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Draws {
    /// The log.
    pub data: Data,
    /// The seed that gave them.
    pub seed: u64,
    /// A column for each parameter.
    pub draws: Named<Vec<f64>>,
    /// The model and its prior.
    pub forecast: Basis,
}

impl Draws {
    pub(crate) fn new(question: &Question, forecaster: &Forecaster) -> Result<Self> {
        let posterior = forecaster.posterior("draws")?;
        let size = usize::try_from(question.size.unwrap_or(SIZE)).unwrap_or(usize::MAX);
        let seed = question.seed.unwrap_or(values::SEED);
        let draws = posterior.draws(seed, size)?;
        let column = |name| {
            let values: std::result::Result<_, _> =
                draws.iter().map(|draw| draw.parameter(name)).collect();
            Ok((name, values?))
        };
        let names = posterior
            .model()
            .parameters()
            .iter()
            .map(|parameter| parameter.name());
        Ok(Self {
            data: Data::new(&forecaster.log),
            seed,
            draws: names.map(column).collect::<Result<_>>()?,
            forecast: forecaster.basis.clone(),
        })
    }
}

impl Answer for Draws {
    fn write(&self, page: &mut Document) {
        let names: Vec<_> = self.draws.iter().map(|(name, _)| name).collect();
        let size = self
            .draws
            .iter()
            .next()
            .map_or(0, |(_, column)| column.len());
        let (size, names) = (counted(size as u64, "draw"), names.join(", "));
        let lead = text![
            format!("{size} of {names} from the posterior, which "),
            Mention::Json,
            " holds."
        ];
        self.forecast.write(page, Topic::Other, |page| {
            page.say(lead);
        });
        self.data.write(page);
    }
}
