//! The inner integrals of a posterior with two coordinates.

use std::cell::RefCell;

use nhpp_math::quadrature::{Interpolant, Mode, Quadrature, find_mode};
use nhpp_models::engine::Scale;

use super::integrand::{Integrand, outer_axis};
use crate::density::weighted;

/// An interpolant's estimate of its error is this many times too high, or more.
const ERROR_OVERESTIMATE: f64 = 10.0;

/// The rows of a plane. Their modes lie on a ridge that can bend far from any fixed guess, so each is
/// sought from that of the nearest row so far.
pub struct Rows<'a> {
    integrand: &'a Integrand<'a>,
    inner: usize,
    /// The outer coordinate and the mode of each row so far.
    ridge: RefCell<Vec<(f64, Mode)>>,
}

impl<'a> Rows<'a> {
    pub fn new(integrand: &'a Integrand<'a>, starts: &[[f64; 2]]) -> Self {
        let outer = outer_axis(&integrand.evaluator.space);
        let guess = |start: &[f64; 2]| {
            let mode = Mode {
                at: start[1 - outer],
                width: integrand.width(),
                ln_density: 0.0,
            };
            (start[outer], mode)
        };
        Self {
            integrand,
            inner: 1 - outer,
            ridge: RefCell::new(starts.iter().map(guess).collect()),
        }
    }

    pub fn mode(&self, outer: f64) -> Option<Mode> {
        self.follow_ridge(outer, self.ln_density(outer))
    }

    /// The integral along the row at `outer`. Where each value costs a pass over the data, most are interpolated.
    pub fn integrate(&self, outer: f64) -> Quadrature<()> {
        let (ln_density, integrand) = (self.ln_density(outer), self.integrand);
        let (range, mut values) = (integrand.range(self.inner), Vec::new());
        let mode = self.follow_ridge(outer, |x| {
            let value = ln_density(x);
            values.push((x, value));
            value
        });
        let tolerance = integrand.tolerance;
        match mode {
            Some(mode) if !integrand.evaluator.density.is_cheap_along_scale() => {
                let mut row = Interpolant::new(
                    ln_density,
                    mode,
                    range,
                    ERROR_OVERESTIMATE * tolerance,
                    &values,
                );
                Quadrature::new(|x| (row.at(x), ()), &[mode], range, tolerance)
            }
            _ => Quadrature::new(|x| (ln_density(x), ()), mode.as_slice(), range, tolerance),
        }
    }

    /// The integrand's logarithm along the row at `outer`.
    fn ln_density(&self, outer: f64) -> impl Fn(f64) -> f64 + 'a {
        let Integrand {
            evaluator, weight, ..
        } = *self.integrand;
        let along_scale =
            (evaluator.space.scale == Scale::Free).then(|| evaluator.along_scale(outer));
        move |x: f64| match &along_scale {
            Some(at) => weighted(at(x), weight).0,
            None => weighted(evaluator.at([x, outer]), weight).0,
        }
    }

    fn follow_ridge(&self, outer: f64, ln_density: impl FnMut(f64) -> f64) -> Option<Mode> {
        let mut ridge = self.ridge.borrow_mut();
        let distance = |row: &&(f64, Mode)| (row.0 - outer).abs();
        // Of rows that are equally near, the latest is a mode and not a guess.
        let &(_, near) = (ridge.iter().rev()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let mode = find_mode(
            ln_density,
            near.at,
            near.width,
            self.integrand.range(self.inner),
        )?;
        ridge.push((outer, mode));
        Some(mode)
    }
}
