//! Adaptive quadrature of densities that are known by their logarithms.

mod interpolant;
mod mode;
mod panel;

pub use interpolant::Interpolant;
pub use mode::{Mode, find_mode};
pub use panel::{NODES, Panel};

use crate::smooth::{ln_add, ln_sum};

/// Splitting stops at this many panels, so that a ragged function cannot hang the caller.
const MOST_PANELS: usize = 400;
/// A tolerance below this gets narrower panels, and more of them.
const FINE: f64 = 1e-7;

/// An adaptive Gauss–Legendre rule for one density: panels in order, with masses that add up to 1.
///
/// Each node keeps the item `T` that the density returned there, so that many means can be taken
/// without computing the density again.
#[derive(Debug, Clone)]
pub struct Quadrature<T> {
    /// The panels.
    pub panels: Vec<Panel<T>>,
    /// The logarithm of the density's integral.
    pub ln_total: f64,
}

impl<T> Quadrature<T> {
    /// Integrates exp(`f`) over `range` to the relative error `tolerance`. Panels are laid outwards
    /// from each of `modes`, doubling in width, and the inaccurate ones are then split.
    pub fn new(
        mut f: impl FnMut(f64) -> (f64, T),
        modes: &[Mode],
        range: (f64, f64),
        tolerance: f64,
    ) -> Self {
        // The highest mode goes first, so that the tails of the others are judged against its mass.
        let mut modes = modes.to_vec();
        modes.sort_by(|a, b| b.ln_density.total_cmp(&a.ln_density));
        let mut rule = Self {
            panels: Vec::new(),
            ln_total: f64::NEG_INFINITY,
        };
        for mode in &modes {
            // Each mode takes the range up to half way to its neighbours.
            let borders = modes.iter().map(|other| 0.5 * (other.at + mode.at));
            let bottom = borders
                .clone()
                .filter(|&x| x < mode.at)
                .fold(range.0, f64::max);
            let top = borders.filter(|&x| x > mode.at).fold(range.1, f64::min);
            for (upper, limit) in [(false, bottom), (true, top)] {
                rule.lay_panels(&mut f, mode, upper, limit, tolerance);
            }
        }
        rule.split_inaccurate(&mut f, tolerance);
        rule.normalised()
    }

    /// Lays panels from `mode` towards `limit`, until the mass beyond them is negligible.
    fn lay_panels(
        &mut self,
        f: &mut impl FnMut(f64) -> (f64, T),
        mode: &Mode,
        upper: bool,
        limit: f64,
        tolerance: f64,
    ) {
        let first_width = if tolerance < FINE { 1.75 } else { 3.0 };
        let (mut near, mut width) = (mode.at, first_width * mode.width);
        while if upper { near < limit } else { near > limit } {
            let far = if upper {
                (near + width).min(limit)
            } else {
                (near - width).max(limit)
            };
            let panel = Panel::new(near.min(far), near.max(far), f);
            self.ln_total = ln_add(self.ln_total, panel.ln_mass());
            let (rise, ln_beyond) = panel.edge(upper);
            self.panels.push(panel);
            let negligible = ln_beyond <= self.ln_total + tolerance.ln() || ln_beyond.is_nan();
            if negligible && (rise < 1.0 || rise.is_nan()) {
                break;
            }
            (near, width) = (far, 2.0 * width);
        }
    }

    /// Halves each panel whose estimated error is above `tolerance` of the whole integral.
    fn split_inaccurate(&mut self, f: &mut impl FnMut(f64) -> (f64, T), tolerance: f64) {
        let Self { panels, ln_total } = self;
        let most = if tolerance < FINE {
            MOST_PANELS
        } else {
            MOST_PANELS / 16
        };
        let mut index = 0;
        while index < panels.len() && panels.len() < most && ln_total.is_finite() {
            let panel = &panels[index];
            if panel::error(&panel.masses) * (panel.ln_scale - *ln_total).exp() > tolerance {
                let [lower, upper] = panel.halves(f);
                panels[index] = lower;
                panels.push(upper);
            } else {
                index += 1;
            }
        }
    }

    /// The panels in order and scaled to a total mass of 1, without those whose mass is below rounding.
    fn normalised(self) -> Self {
        let mut panels = self.panels;
        let ln_total = ln_sum(panels.iter().map(Panel::ln_mass));
        panels.retain(|panel| ln_total.is_finite() && panel.ln_mass() > ln_total - 45.0);
        panels.sort_by(|a, b| a.from.total_cmp(&b.from));
        panels.iter_mut().for_each(|panel| panel.rescale(ln_total));
        Self { panels, ln_total }
    }

    /// Each node's position, mass and item, in order.
    pub fn nodes(&self) -> impl Iterator<Item = (f64, f64, &T)> + Clone {
        self.panels.iter().flat_map(|panel| {
            (0..NODES).map(move |i| (panel.node(i), panel.masses[i], &panel.items[i]))
        })
    }

    /// The same rule with other items, each made from a node's position and item.
    pub fn map<U>(&self, f: impl Fn(f64, &T) -> U) -> Quadrature<U> {
        Quadrature {
            panels: self.panels.iter().map(|panel| panel.map(&f)).collect(),
            ln_total: self.ln_total,
        }
    }

    /// The point below which `share` of the mass lies. NaN only if there are no panels.
    pub fn quantile(&self, share: f64) -> f64 {
        self.quantiles(&[share]).next().unwrap_or(f64::NAN)
    }

    /// The [`quantile`](Self::quantile) of each of the rising `shares`, in one pass over the panels.
    pub fn quantiles(&self, shares: &[f64]) -> impl Iterator<Item = f64> {
        let (mut rest, mut passed, mut inverse) = (&self.panels[..], 0.0, None);
        shares.iter().map(move |share| {
            while let [panel, later @ ..] = rest {
                let mass: f64 = panel.masses.iter().sum();
                if share - passed < mass {
                    return inverse.get_or_insert_with(|| panel.inverse())(share - passed);
                }
                (rest, passed, inverse) = (later, passed + mass, None);
            }
            self.panels.last().map_or(f64::NAN, |panel| panel.to)
        })
    }

    /// The mass below `x`, where `f` is the function that was integrated.
    pub fn below(&self, x: f64, mut f: impl FnMut(f64) -> f64) -> f64 {
        let part = |panel: &Panel<T>| match x {
            _ if x >= panel.to => panel.masses.iter().sum(),
            _ if x <= panel.from => 0.0,
            _ => (Panel::new(panel.from, x, &mut |x| (f(x), ())).ln_mass() - self.ln_total).exp(),
        };
        self.panels.iter().map(part).sum()
    }

    /// The mean of the positive `value` over the nodes at hand, or `None` if they do not give it to
    /// the relative error `tolerance`: if it varies too fast, or grows too fast in a tail.
    pub fn expectation(&self, value: impl Fn(&T) -> f64, tolerance: f64) -> Option<f64> {
        let (mut sum, mut error) = (0.0, 0.0);
        for (index, panel) in self.panels.iter().enumerate() {
            let term = |i: usize| {
                if panel.masses[i] > 0.0 {
                    panel.masses[i] * value(&panel.items[i])
                } else {
                    0.0
                }
            };
            let terms: [f64; NODES] = std::array::from_fn(term);
            sum += terms.iter().sum::<f64>();
            error += panel::error(&terms);
            error += if index == 0 { 10.0 * terms[0] } else { 0.0 };
            error += if index + 1 == self.panels.len() {
                10.0 * terms[NODES - 1]
            } else {
                0.0
            };
        }
        (sum.is_finite() && error <= tolerance * sum).then_some(sum)
    }

    /// The mean of `kernel`, a probability, to about `tolerance`. Where the kernel changes too
    /// fast for the nodes at hand, `f`, the function that was integrated, supplies more.
    pub fn mean(
        &self,
        kernel: impl Fn(&T) -> f64,
        mut f: impl FnMut(f64) -> (f64, T),
        tolerance: f64,
    ) -> f64 {
        let mut pieces: Vec<Piece> = self
            .panels
            .iter()
            .map(|panel| Piece::new(panel, &kernel))
            .collect();
        let mut index = 0;
        while index < pieces.len() && pieces.len() < MOST_PANELS {
            let piece = pieces[index];
            // A jump between the outermost nodes of two panels would show in neither's series.
            let before = index.checked_sub(1).map_or(piece.first, |i| pieces[i].last);
            let after = pieces.get(index + 1).map_or(piece.last, |next| next.first);
            let jump = (piece.first - before).abs().max((piece.last - after).abs());
            if piece.error > tolerance || (jump > 0.25 && 0.02 * piece.mass > tolerance) {
                let middle = 0.5 * (piece.from + piece.to);
                let halves = [(piece.from, middle), (middle, piece.to)].map(|(from, to)| {
                    let mut half = Panel::new(from, to, &mut f);
                    half.rescale(self.ln_total);
                    Piece::new(&half, &kernel)
                });
                pieces.splice(index..=index, halves);
            } else {
                index += 1;
            }
        }
        pieces.iter().map(|piece| piece.sum).sum::<f64>()
            / pieces.iter().map(|piece| piece.mass).sum::<f64>()
    }
}

/// What one panel adds to the mean of a kernel.
#[derive(Clone, Copy)]
struct Piece {
    from: f64,
    to: f64,
    mass: f64,
    sum: f64,
    error: f64,
    first: f64,
    last: f64,
}

impl Piece {
    fn new<T>(panel: &Panel<T>, kernel: &impl Fn(&T) -> f64) -> Self {
        let values: [f64; NODES] = std::array::from_fn(|i| {
            if panel.masses[i] > 1e-18 {
                kernel(&panel.items[i])
            } else {
                0.0
            }
        });
        let terms: [f64; NODES] = std::array::from_fn(|i| values[i] * panel.masses[i]);
        let others = std::array::from_fn(|i| panel.masses[i] - terms[i]);
        Self {
            from: panel.from,
            to: panel.to,
            mass: panel.masses.iter().sum(),
            sum: terms.iter().sum(),
            error: panel::error(&terms).max(panel::error(&others)),
            first: values[0],
            last: values[NODES - 1],
        }
    }
}
