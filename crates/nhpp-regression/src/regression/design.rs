//! The design matrix: covariates as columns of numbers, checked for what would leave no estimate.

use std::ops::Range;

use nhpp_models::{Failures, System};
use serde::{Deserialize, Serialize};

use super::covariate::{Covariate, Options, Per, Values};
use crate::taylor::{add_scaled, dot};
use crate::{Error, Fault};

/// A column is collinear when this share of its length is all that the others leave unexplained.
const COLLINEAR: f64 = 1e-6;

/// A coefficient of a fit.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Coefficient {
    /// Its name: the covariate's, followed by `=level` if that is categorical.
    pub name: String,
    /// The covariate's name.
    pub covariate: String,
    /// For a categorical covariate, the level and the reference level that it is compared with.
    pub levels: Option<(String, String)>,
    /// The least and the greatest value of its column in the data.
    pub range: (f64, f64),
    /// The value at which the [baseline](super::Regression::baseline) is given. It is 0, or the least
    /// in the data if the curve at 0 is beyond floating point, as it can be for a year.
    pub origin: f64,
}

/// The columns that one covariate gave.
#[derive(Debug, Clone)]
pub struct Term {
    pub name: String,
    pub columns: Range<usize>,
    /// Reference first. Empty for a numeric covariate.
    pub levels: Vec<String>,
}

/// One row for each system or, if any covariate changes between intervals, for each interval.
///
/// A numeric column is held as (x − centre)/spread, so that a load in grams or a year is as well
/// conditioned as any other. Indicators of levels stay 0 or 1, as zeros cost nothing.
#[derive(Debug, Clone)]
pub struct Design {
    pub per: Per,
    pub terms: Vec<Term>,
    pub coefficients: Vec<Coefficient>,
    pub centres: Vec<f64>,
    pub spreads: Vec<f64>,
    /// The failures in each row.
    pub counts: Vec<f64>,
    /// Row after row.
    values: Vec<f64>,
}

impl Design {
    /// `centred` says whether the model has a free parameter that absorbs a shift of a covariate.
    pub fn new(data: &Failures, covariates: &[Covariate], centred: bool) -> Result<Self, Error> {
        let rows = Rows::new(data, covariates)?;
        let mut design = Self {
            per: rows.per,
            terms: Vec::new(),
            coefficients: Vec::new(),
            centres: Vec::new(),
            spreads: Vec::new(),
            counts: rows.counts(),
            values: Vec::new(),
        };
        let mut columns = Vec::new();
        for covariate in covariates {
            design
                .add(covariate, &rows, &mut columns)
                .map_err(|fault| Error::covariate(&covariate.name, fault))?;
        }
        for (column, coefficient) in columns.iter_mut().zip(&design.coefficients) {
            let (centre, spread) = match coefficient.levels {
                Some(_) => (0.0, 1.0),
                None => standardise(column, coefficient.range, centred),
            };
            design.centres.push(centre);
            design.spreads.push(spread);
        }
        design.values = (0..rows.places.len())
            .flat_map(|row| columns.iter().map(move |column| column[row]))
            .collect();
        design.check_rank(columns)?;
        Ok(design)
    }

    pub fn width(&self) -> usize {
        self.coefficients.len()
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.width()..][..self.width()]
    }

    /// The row of the baseline: every covariate at its origin or its reference level.
    pub fn origin(&self) -> Vec<f64> {
        let scaled = |i: usize| (self.coefficients[i].origin - self.centres[i]) / self.spreads[i];
        (0..self.width()).map(scaled).collect()
    }

    pub fn term(&self, name: &str) -> Result<&Term, Error> {
        let known = self.terms.iter().map(|term| term.name.clone()).collect();
        (self.terms.iter().find(|term| term.name == name))
            .ok_or_else(|| Error::covariate(name, Fault::Unknown { known }))
    }

    pub fn column(&self, name: &str) -> Result<usize, Error> {
        let names = || self.coefficients.iter().map(|own| own.name.clone());
        let known = names().collect();
        (names().position(|own| own == name))
            .ok_or_else(|| Error::covariate(name, Fault::Unknown { known }))
    }

    /// The error for a covariate that separates the failures by itself: a level has none, or all
    /// lie at its least or its greatest value. Separation by several together shows in the fit.
    pub fn separation(&self) -> Option<Error> {
        let failed = || {
            let rows = (0..self.counts.len()).filter(|&row| self.counts[row] > 0.0);
            rows.map(|row| self.row(row))
        };
        self.terms.iter().find_map(|term| {
            let level = if term.levels.is_empty() {
                let column = term.columns.start;
                let (least, most) = extent((0..self.counts.len()).map(|row| self.row(row)[column]));
                let (first, last) = extent(failed().map(|row| row[column]));
                (last == least || first == most).then_some(None)?
            } else {
                let mut has_failed = vec![false; term.levels.len()];
                for row in failed() {
                    let indicator = row[term.columns.clone()].iter().position(|&x| x == 1.0);
                    has_failed[indicator.map_or(0, |index| index + 1)] = true;
                }
                Some(term.levels[has_failed.iter().position(|failed| !failed)?].clone())
            };
            Some(Error::covariate(&term.name, Fault::Separating { level }))
        })
    }

    fn add(
        &mut self,
        covariate: &Covariate,
        rows: &Rows<'_>,
        columns: &mut Vec<Vec<f64>>,
    ) -> Result<(), Fault> {
        let (name, first) = (&covariate.name, columns.len());
        if self.terms.iter().any(|term| term.name == *name) {
            return Err(Fault::Repeated);
        }
        let mut levels: Vec<String> = Vec::new();
        match &covariate.values {
            Values::Numbers(numbers) => {
                let numbers = rows.expand(numbers, covariate.per, |x| x.is_finite())?;
                columns.push(numbers.into_iter().copied().collect());
            }
            Values::Labels(labels) => {
                let labels = rows.expand(labels, covariate.per, |label| !label.is_empty())?;
                for &label in &labels {
                    if levels.len() <= Options::MOST_COEFFICIENTS + 1 && !levels.contains(label) {
                        levels.push(label.clone());
                    }
                }
                if let Some(reference) = &covariate.reference {
                    match levels.iter().position(|level| level == reference) {
                        Some(index) => levels[..=index].rotate_right(1),
                        None => return Err(Fault::NeedsValue { levels }),
                    }
                }
                let indicator = |level| labels.iter().map(|&l| f64::from(l == level)).collect();
                columns.extend(levels.iter().skip(1).map(indicator));
            }
        }
        if columns.len() > Options::MOST_COEFFICIENTS {
            return Err(Fault::TooManyLevels);
        }
        for (index, column) in columns[first..].iter().enumerate() {
            let level = levels.get(index + 1);
            self.coefficients.push(Coefficient {
                name: level.map_or(name.clone(), |level| format!("{name}={level}")),
                covariate: name.clone(),
                levels: level.map(|level| (level.clone(), levels[0].clone())),
                range: extent(column.iter().copied()),
                origin: 0.0,
            });
        }
        if (self.coefficients[first..].iter()).all(|own| own.range.0 == own.range.1) {
            return Err(Fault::Constant);
        }
        self.terms.push(Term {
            name: name.clone(),
            columns: first..columns.len(),
            levels,
        });
        Ok(())
    }

    /// Refuses the first column that a constant and the columns before it explain, by Gram–Schmidt.
    fn check_rank(&self, mut columns: Vec<Vec<f64>>) -> Result<(), Error> {
        // Each orthonormal column so far, as a combination of the original ones at unit length.
        let mut combinations: Vec<Vec<f64>> = Vec::new();
        for index in 0..columns.len() {
            let (basis, rest) = columns.split_at_mut(index);
            let column = &mut rest[0];
            let mean = column.iter().sum::<f64>() / column.len() as f64;
            column.iter_mut().for_each(|x| *x -= mean);
            normalise(column);
            let mut combination = vec![0.0; self.width()];
            combination[index] = 1.0;
            for (other, its_combination) in basis.iter().zip(&combinations) {
                let projection = dot(column, other);
                add_scaled(column, -projection, other);
                add_scaled(&mut combination, -projection, its_combination);
            }
            let unexplained = normalise(column);
            if unexplained.is_nan() || unexplained < COLLINEAR {
                let name = &self.coefficients[index].covariate;
                let mut with: Vec<String> = (self.coefficients.iter().zip(&combination))
                    .filter(|(other, weight)| other.covariate != *name && weight.abs() > 1e-4)
                    .map(|(other, _)| other.covariate.clone())
                    .collect();
                with.dedup();
                let fault = match with.is_empty() {
                    true => Fault::Constant,
                    false => Fault::Collinear { with },
                };
                return Err(Error::covariate(name, fault));
            }
            combination.iter_mut().for_each(|x| *x /= unexplained);
            combinations.push(combination);
        }
        Ok(())
    }
}

/// The rows of a design, as a system and perhaps one of its intervals.
struct Rows<'a> {
    per: Per,
    systems: &'a [System],
    places: Vec<(usize, Option<usize>)>,
}

impl<'a> Rows<'a> {
    fn new(data: &'a Failures, covariates: &[Covariate]) -> Result<Self, Error> {
        let systems = data.systems();
        let (per, places) = match covariates.iter().find(|own| own.per == Per::Interval) {
            None => (Per::System, (0..systems.len()).map(|j| (j, None)).collect()),
            Some(_) if systems.iter().all(is_counted_throughout) => {
                let intervals =
                    |j: usize| (0..systems[j].counts().len()).map(move |i| (j, Some(i)));
                (
                    Per::Interval,
                    (0..systems.len()).flat_map(intervals).collect(),
                )
            }
            Some(covariate) => return Err(Error::covariate(&covariate.name, Fault::NotCounted)),
        };
        Ok(Self {
            per,
            systems,
            places,
        })
    }

    fn counts(&self) -> Vec<f64> {
        let count = |&(system, interval): &(usize, Option<usize>)| {
            let system = &self.systems[system];
            interval.map_or_else(|| system.count(), |i| system.counts()[i].count) as f64
        };
        self.places.iter().map(count).collect()
    }

    /// The value for each row.
    fn expand<'v, T>(
        &self,
        values: &'v [T],
        per: Per,
        is_present: impl Fn(&T) -> bool,
    ) -> Result<Vec<&'v T>, Fault> {
        let expected = match per {
            Per::System => self.systems.len(),
            Per::Interval => self.places.len(),
        };
        if values.len() != expected {
            let found = values.len();
            return Err(Fault::Length { expected, found });
        }
        let value = |(row, &(system, interval)): (usize, &(usize, Option<usize>))| {
            let (value, interval) = match per {
                Per::System => (&values[system], None),
                Per::Interval => (&values[row], interval),
            };
            is_present(value).then_some(value).ok_or_else(|| {
                let name = (self.systems[system].name()).map(|name| format!("system {name:?}"));
                let place = match (interval, name) {
                    (Some(i), Some(name)) => format!("interval {} of {name}", i + 1),
                    (Some(i), None) => format!("interval {}", i + 1),
                    (None, name) => name.unwrap_or_else(|| "the system".to_owned()),
                };
                Fault::Missing { place }
            })
        };
        self.places.iter().enumerate().map(value).collect()
    }
}

fn is_counted_throughout(system: &System) -> bool {
    let counted: f64 = system.counts().iter().map(|c| c.end - c.start).sum();
    system.times().is_empty() && counted >= system.time_watched() * (1.0 - 1e-9)
}

/// Rescales a column, and returns its centre and spread.
fn standardise(column: &mut [f64], (least, most): (f64, f64), centred: bool) -> (f64, f64) {
    // Dividing first keeps the sums finite for any finite values.
    let rows = column.len() as f64;
    let (centre, spread) = match centred {
        true => (
            column.iter().map(|x| x / rows).sum(),
            0.5 * most - 0.5 * least,
        ),
        false => (0.0, least.abs().max(most.abs())),
    };
    column
        .iter_mut()
        .for_each(|x| *x = *x / spread - centre / spread);
    (centre, spread)
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), x| {
        (least.min(x), most.max(x))
    })
}

/// Scales to unit length, and returns the length that there was.
fn normalise(column: &mut [f64]) -> f64 {
    let length = dot(column, column).sqrt();
    column.iter_mut().for_each(|x| *x /= length);
    length
}
