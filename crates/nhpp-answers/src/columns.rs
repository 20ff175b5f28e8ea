//! The columns that a log carries, as covariates and as costs.

use nhpp_io::{Carried, CarriedRow, Cell, Log};
use nhpp_regression::{Covariate, Per};

use crate::cells::{carried, shown};
use crate::refusal::{Result, give, refuse};

/// A column's values. It is numeric if they all are, unless it has a `reference` level, which may be empty.
pub(crate) fn covariate(log: &Log, name: &str, reference: Option<&str>) -> Result<Covariate> {
    let (per, cells) = cells(log, carried(log, name)?)?;
    let given = || cells.iter().filter(|cell| !cell.is_blank());
    let words = || given().filter(|cell| cell.number().is_none());
    if reference.is_none() {
        let Some(word) = words().next() else {
            let numbers = cells.iter().map(|cell| cell.number().unwrap_or(f64::NAN));
            return Ok(Covariate::numeric(name, per, numbers));
        };
        // One slip of the keyboard must not turn every number into a level of its own.
        if 2 * words().count() <= given().count() {
            refuse!(
                format!(
                    "the covariate {name:?} holds numbers, but {} is not one; ",
                    shown(word)
                ),
                "correct it or, if the values are labels, give ",
                give("categorical").value(name)
            );
        }
    }
    let labels = cells
        .iter()
        .map(|cell| if cell.is_blank() { "" } else { cell.text() });
    let covariate = Covariate::categorical(name, per, labels);
    Ok(match reference {
        None | Some("") => covariate,
        Some(level) => {
            let spelt = given()
                .map(Cell::text)
                .find(|own| own.to_lowercase() == level.to_lowercase());
            covariate.reference(spelt.unwrap_or(level))
        }
    })
}

/// One cell for each system if the column is constant within each, and else one for each interval.
fn cells<'l>(log: &Log, column: Carried<'l>) -> Result<(Per, Vec<Cell<'l>>)> {
    let systems = log.failures().systems();
    let varies = match (0..systems.len())
        .map(|system| column.of_system(system))
        .collect()
    {
        Ok(cells) => return Ok((Per::System, cells)),
        Err(varies) => varies,
    };
    if systems.iter().any(|system| !system.times().is_empty()) {
        return Err(nhpp_io::Error::into(varies));
    }
    let mut cells = Vec::new();
    for system in 0..systems.len() {
        cells.extend(column.of_intervals(system)?);
    }
    Ok((Per::Interval, cells))
}

/// The costs of a log's failures, in the order that `mean_cumulative_cost` takes.
pub(crate) fn costs(log: &Log, name: &str) -> Result<Vec<f64>> {
    let (column, mut costs) = (carried(log, name)?, Vec::new());
    for (index, system) in log.failures().systems().iter().enumerate() {
        let (times, counts) = (system.times(), system.counts());
        let mut own = vec![0.0; times.len() + counts.len()];
        let mut failures = 0;
        for CarriedRow {
            time,
            failures: count,
            cell,
            ..
        } in column.rows(index)
        {
            let Some(cost) = cell.number().filter(|cost| *cost >= 0.0) else {
                refuse!(format!(
                    "{name:?} is {}; each failure needs a cost, as a number of 0 or more: correct it",
                    shown(&cell)
                ));
            };
            // Failures at one time make one step, so the first of them can bear all their costs.
            let place = match times.partition_point(|&other| other < time) {
                exact if times.get(exact) == Some(&time) => exact,
                _ => times.len() + counts.partition_point(|counted| counted.end < time),
            };
            if let Some(total) = own.get_mut(place) {
                *total += cost;
                failures += count;
            }
        }
        if failures < system.count() {
            refuse!(format!(
                "{} failures have no row, and so no cost in {name:?}; list them with their costs",
                system.count() - failures
            ));
        }
        costs.extend(own);
    }
    Ok(costs)
}
