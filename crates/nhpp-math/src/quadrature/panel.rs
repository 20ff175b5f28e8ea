//! An eight-point Gauss–Legendre panel.

use std::array::from_fn;
use std::sync::LazyLock;

use crate::roots::between;
use crate::special;

/// The number of nodes in a panel.
pub const NODES: usize = 8;

struct Rule {
    nodes: [f64; NODES],
    weights: [f64; NODES],
    /// The Legendre polynomials at the nodes, by node and then degree.
    legendre: [[f64; NODES + 1]; NODES],
}

static RULE: LazyLock<Rule> = LazyLock::new(|| {
    let (nodes, weights) = special::legendre(NODES);
    Rule {
        nodes: from_fn(|i| nodes[i]),
        weights: from_fn(|i| weights[i]),
        legendre: from_fn(|i| legendre(nodes[i])),
    }
});

fn legendre(x: f64) -> [f64; NODES + 1] {
    let mut p = [1.0; NODES + 1];
    p[1] = x;
    for degree in 1..NODES {
        let d = degree as f64;
        p[degree + 1] = ((2.0 * d + 1.0) * x * p[degree] - d * p[degree - 1]) / (d + 1.0);
    }
    p
}

/// Σ massᵢ Pₖ(xᵢ): the Legendre coefficient of degree k, up to the factor k + ½.
fn moment(masses: &[f64; NODES], degree: usize) -> f64 {
    masses
        .iter()
        .zip(&RULE.legendre)
        .map(|(mass, p)| mass * p[degree])
        .sum()
}

/// Estimates the error of Σ `masses` as an integral, from how fast its Legendre series dies away.
pub fn error(masses: &[f64; NODES]) -> f64 {
    let total: f64 = masses.iter().map(|mass| mass.abs()).sum();
    let tail = 14.0 * (moment(masses, NODES - 2).abs() + moment(masses, NODES - 1).abs()) / total;
    if total > 0.0 {
        total * (tail * tail * tail.sqrt()).min(1.0)
    } else {
        0.0
    }
}

/// A stretch of a density, with something of the caller's at each node.
#[derive(Debug, Clone)]
pub struct Panel<T> {
    /// Its lower end.
    pub from: f64,
    /// Its upper end.
    pub to: f64,
    /// The logarithm of the factor that `masses` leave out.
    pub ln_scale: f64,
    /// The nodes' shares of the integral, divided by exp(`ln_scale`).
    pub masses: [f64; NODES],
    /// What the caller computed at the nodes.
    pub items: [T; NODES],
}

impl<T> Panel<T> {
    /// Evaluates `f`, which gives a log-density and an item. NaN counts as no mass.
    pub fn new(from: f64, to: f64, f: &mut impl FnMut(f64) -> (f64, T)) -> Self {
        let mut logs = [0.0; NODES];
        let items = from_fn(|i| {
            let item;
            (logs[i], item) = f(node(from, to, i));
            item
        });
        let top = logs.into_iter().fold(f64::NEG_INFINITY, f64::max);
        let mass = |i: usize| {
            if logs[i] == top {
                1.0
            } else {
                (logs[i] - top).exp().max(0.0)
            }
        };
        let masses = from_fn(|i| {
            if top > f64::NEG_INFINITY {
                RULE.weights[i] * mass(i)
            } else {
                0.0
            }
        });
        Self {
            from,
            to,
            ln_scale: top + (0.5 * (to - from)).ln(),
            masses,
            items,
        }
    }

    /// The position of a node.
    pub fn node(&self, index: usize) -> f64 {
        node(self.from, self.to, index)
    }

    /// The logarithm of the panel's integral.
    pub fn ln_mass(&self) -> f64 {
        self.ln_scale + self.masses.iter().sum::<f64>().ln()
    }

    /// Restates the masses as multiples of exp(`ln_scale`).
    pub fn rescale(&mut self, ln_scale: f64) {
        let factor = (self.ln_scale - ln_scale).exp();
        self.masses = self.masses.map(|mass| mass * factor);
        self.ln_scale = ln_scale;
    }

    /// The two halves of the panel, evaluated anew.
    pub fn halves(&self, f: &mut impl FnMut(f64) -> (f64, T)) -> [Self; 2] {
        let middle = 0.5 * (self.from + self.to);
        [
            Self::new(self.from, middle, f),
            Self::new(middle, self.to, f),
        ]
    }

    /// The point below which `share` of the panel's mass lies, by its interpolating polynomial.
    pub fn quantile(&self, share: f64) -> f64 {
        let total = moment(&self.masses, 0);
        let moments: [f64; NODES] = from_fn(|degree| moment(&self.masses, degree) / total);
        let excess = |x: f64| {
            let p = legendre(x);
            0.5 * (x
                + 1.0
                + (1..NODES)
                    .map(|k| moments[k] * (p[k + 1] - p[k - 1]))
                    .sum::<f64>())
                - share
        };
        let x = between(
            excess,
            (-1.0, -share.max(1e-300)),
            (1.0, (1.0 - share).max(0.0)),
            1e-10,
        );
        self.from + 0.5 * (x + 1.0) * (self.to - self.from)
    }

    /// The polynomial through `values` at the nodes, at `x`, kept near the values' own range.
    pub fn interpolate(&self, values: &[f64; NODES], x: f64) -> f64 {
        let p = legendre(2.0 * (x - self.from) / (self.to - self.from) - 1.0);
        let weighted: [f64; NODES] = from_fn(|i| values[i] * RULE.weights[i]);
        let value: f64 = (0..NODES)
            .map(|k| (k as f64 + 0.5) * moment(&weighted, k) * p[k])
            .sum();
        let (least, most) = values
            .iter()
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(a, b), &v| {
                (a.min(v), b.max(v))
            });
        value
            .max(least - 0.1 * (most - least))
            .min(most + 0.1 * (most - least))
    }

    /// The density at the outermost node on one side, over that at its neighbour, and the mass
    /// that a panel of the same width would have at that density.
    pub(super) fn edge(&self, upper: bool) -> (f64, f64) {
        let density = |i: usize| self.masses[i] / RULE.weights[i];
        let (outer, inner) = if upper {
            (NODES - 1, NODES - 2)
        } else {
            (0, 1)
        };
        (
            density(outer) / density(inner),
            self.ln_scale + (2.0 * density(outer)).ln(),
        )
    }
}

fn node(from: f64, to: f64, index: usize) -> f64 {
    0.5 * (from + to) + 0.5 * (to - from) * RULE.nodes[index]
}
