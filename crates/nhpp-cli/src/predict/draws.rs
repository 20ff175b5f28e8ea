//! Draws from a posterior.

use nhpp_io::Log;
use serde::Serialize;

use super::Args;
use crate::data::Data;
use crate::forecaster::{Basis, Forecaster};
use crate::output::{self, Named, Output};
use crate::page::Page;
use crate::refusal::Result;
use crate::{progress, values};

const SIZE: u64 = 1000;

#[derive(Debug, Serialize)]
pub struct Draws<'a> {
    data: Data<'a>,
    seed: u64,
    /// A column for each parameter.
    draws: Named<Vec<f64>>,
    forecast: &'a Basis,
}

impl<'a> Draws<'a> {
    pub fn new(args: &Args, log: &'a Log, forecaster: &'a Forecaster) -> Result<Self> {
        let posterior = forecaster.posterior("draws")?;
        let size = usize::try_from(args.size.unwrap_or(SIZE))?;
        let seed = args.seed.unwrap_or(values::SEED);
        let draws = progress::during("Drawing", || posterior.draws(seed, size))?;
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
            data: Data::new(log),
            seed,
            draws: names.map(column).collect::<Result<_>>()?,
            forecast: &forecaster.basis,
        })
    }

    /// As CSV, they leave the account of the log to standard error.
    pub fn show(&self, output: Output) -> Result<()> {
        if output.json {
            return output::print(output::json(self)?.as_bytes());
        }
        let mut page = Page::default();
        self.data.write(&mut page);
        output::remark(&page.into_text());

        let (names, columns): (Vec<_>, Vec<_>) = self
            .draws
            .0
            .iter()
            .map(|(name, column)| (*name, column))
            .unzip();
        let mut csv = names.join(",") + "\n";
        for row in 0..columns[0].len() {
            let cells: Vec<_> = columns
                .iter()
                .map(|column| format!("{:?}", column[row]))
                .collect();
            csv += &(cells.join(",") + "\n");
        }
        output::print(csv.as_bytes())
    }
}
