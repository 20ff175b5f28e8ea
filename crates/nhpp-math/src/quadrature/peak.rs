//! Locates a peak of a log-density from its values alone.

/// Roughly where a density peaks, and how wide it is there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Peak {
    /// Its position.
    pub at: f64,
    /// About one standard deviation.
    pub width: f64,
    /// The log-density near it.
    pub height: f64,
}

/// Wider peaks are reported as this wide, since they are seldom symmetric.
const WIDEST: f64 = 1.5;

/// Climbs `f` from `guess`, with `step` as a guess of the width. `None` if it finds no mass.
pub fn climb(
    mut f: impl FnMut(f64) -> f64,
    guess: f64,
    step: f64,
    (bottom, top): (f64, f64),
) -> Option<Peak> {
    let mut f = |x: f64| {
        if (bottom..=top).contains(&x) {
            f(x).max(f64::NEG_INFINITY)
        } else {
            f64::NEG_INFINITY
        }
    };
    let (mut at, mut step) = (guess.max(bottom).min(top), step.max(1e-12));
    let (mut height, mut moves, mut shrunk) = (f(at), 0, false);
    for _ in 0..200 {
        let (left, right) = (f(at - step), f(at + step));
        let drop = height - 0.5 * (left + right);
        if left.max(right) > height {
            (at, height) = if left > right {
                (at - step, left)
            } else {
                (at + step, right)
            };
            moves += 1;
            step *= if moves > 1 { 2.0 } else { 1.0 };
            continue;
        }
        moves = 0;
        if height == f64::NEG_INFINITY {
            step *= 1.5;
            if step > top - bottom {
                return None;
            }
        } else if drop > 3.0 && height - left.max(right) > 0.2 && step > 1e-12 {
            step /= drop.sqrt().clamp(2.0, 8.0);
            shrunk = true;
        } else if drop < 0.05 && step < WIDEST && !shrunk {
            step *= 4.0;
        } else {
            let shift = if drop > 0.0 && drop <= 3.0 {
                0.25 * step * (right - left) / drop
            } else {
                0.0
            };
            return Some(Peak {
                at: at + shift,
                width: (step / (2.0 * drop.min(3.0)).sqrt()).min(WIDEST),
                height,
            });
        }
    }
    (height > f64::NEG_INFINITY).then_some(Peak {
        at,
        width: step.min(WIDEST),
        height,
    })
}
