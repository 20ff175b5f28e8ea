//! A rate that is a power of age between knots, so that its integral has a closed form.

use std::sync::Arc;

use nhpp_bayes::RatePath;

use super::clock::Clock;

/// What all paths of one forecast share.
pub(super) struct Ages {
    pub clock: Clock,
    /// The knots, which rise from the clock's origin.
    pub log_ages: Vec<f64>,
    /// Before the origin the rate is constant, and at most this, in the user's unit.
    pub quiet_rate: f64,
}

/// One path of the rate over all ages.
#[derive(Clone)]
pub(super) struct Path {
    ages: Arc<Ages>,
    /// One for each knot. The last has no end.
    pieces: Arc<[Piece]>,
}

#[derive(Clone, Copy)]
struct Piece {
    /// The log-rate at its knot, in failures for each length of the log.
    ln_rate: f64,
    /// The slope of the log-rate against log-age.
    slope: f64,
    /// Its [`integral`](Piece::integral) from its knot to the next.
    whole: f64,
}

impl Piece {
    /// ∫ rate × age, over log-ages from `from` to `to`, for a piece that starts at `knot`.
    fn integral(self, knot: f64, from: f64, to: f64) -> f64 {
        let (power, width) = (self.slope + 1.0, to - from);
        let ln_first = self.ln_rate + self.slope * (from - knot) + from;
        // It is taken from the larger end, so that nothing overflows before the result does.
        match power {
            0.0 => ln_first.exp() * width,
            ..0.0 => ln_first.exp() * (power * width).exp_m1() / power,
            _ => (ln_first + power * width).exp() * -(-power * width).exp_m1() / power,
        }
    }
}

impl Path {
    /// Through `ln_rates` at the knots, and on from the last with `last_slope`.
    pub fn new(ages: Arc<Ages>, ln_rates: Vec<f64>, last_slope: f64) -> Self {
        let piece = |index: usize| {
            let (knot, ln_rate) = (ages.log_ages[index], ln_rates[index]);
            let (next, slope) = match ages.log_ages.get(index + 1) {
                Some(&next) if next > knot => {
                    (next, (ln_rates[index + 1] - ln_rate) / (next - knot))
                }
                Some(_) => (knot, 0.0),
                None => (f64::INFINITY, last_slope),
            };
            let mut piece = Piece {
                ln_rate,
                slope,
                whole: 0.0,
            };
            piece.whole = piece.integral(knot, knot, next);
            piece
        };
        let pieces = (0..ln_rates.len()).map(piece).collect();
        Self { ages, pieces }
    }

    /// Whether it expects finitely many failures in all the time to come.
    pub fn runs_out(&self) -> bool {
        self.pieces.last().is_some_and(|last| last.slope < -1.0)
    }

    fn piece_at(&self, log_age: f64) -> usize {
        self.ages
            .log_ages
            .partition_point(|&knot| knot <= log_age)
            .saturating_sub(1)
    }

    fn rate_before_origin(&self) -> f64 {
        (self.pieces[0].ln_rate.exp() / self.ages.clock.length()).min(self.ages.quiet_rate)
    }

    /// The expected count between two times, neither of them before the origin.
    fn after_origin(&self, from: f64, to: f64) -> f64 {
        let (clock, knots) = (self.ages.clock, &self.ages.log_ages);
        let (from, to) = (clock.log_age(from).min(f64::MAX), clock.log_age(to));
        let (first, last) = (self.piece_at(from), self.piece_at(to));
        let part = |index: usize, from, to| self.pieces[index].integral(knots[index], from, to);
        // The pieces are added up afresh, as a difference of running sums would lose a thin tail.
        let sum = if first == last {
            part(first, from, to)
        } else {
            let between = self.pieces[first + 1..last].iter().map(|piece| piece.whole);
            part(first, from, knots[first + 1]) + between.sum::<f64>() + part(last, knots[last], to)
        };
        sum * (clock.final_age() / clock.length())
    }
}

impl RatePath for Path {
    fn intensity(&self, time: f64) -> f64 {
        let clock = self.ages.clock;
        if time < clock.origin {
            return self.rate_before_origin();
        }
        let log_age = clock.log_age(time).min(f64::MAX);
        let index = self.piece_at(log_age);
        let Piece { ln_rate, slope, .. } = self.pieces[index];
        (ln_rate + slope * (log_age - self.ages.log_ages[index])).exp() / clock.length()
    }

    fn expected_count(&self, from: f64, to: f64) -> f64 {
        let origin = self.ages.clock.origin;
        let mut sum = 0.0;
        if from < origin {
            sum += self.rate_before_origin() * (to.min(origin) - from);
        }
        if to > origin {
            sum += self.after_origin(from.max(origin), to);
        }
        sum
    }
}
