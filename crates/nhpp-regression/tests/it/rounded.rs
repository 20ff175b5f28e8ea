//! Every test of one log or fleet, on times that were rounded up, to the nearest step, or down.

use nhpp_regression::assess::{
    Check, CheckOptions, Growth, Trend, check_fit, laplace_trend, mil_hdbk_189,
};
use nhpp_regression::mle::{Quantity, engine::as_counts};
use nhpp_regression::models::{Failures, PowerLaw};
use nhpp_regression::{
    CompareOptions, Covariate, Options, Per, change_at, compare, equal_shapes, find_change, fit,
};
use nhpp_sim::Stream;

use crate::{assert_share, covers, fleet, power_law};

/// A power law that is watched until 100, and how its times are written down.
#[derive(Clone, Copy)]
struct Design {
    count: f64,
    beta: f64,
    step: f64,
    rounding: (&'static str, fn(f64) -> f64),
}

const UP: (&str, fn(f64) -> f64) = ("up", f64::ceil);
const NEAREST: (&str, fn(f64) -> f64) = ("to the nearest", f64::round);
const DOWN: (&str, fn(f64) -> f64) = ("down", f64::floor);

impl Design {
    fn all(count: f64, beta: f64, step: f64) -> [Self; 3] {
        [UP, NEAREST, DOWN].map(|rounding| Self {
            count,
            beta,
            step,
            rounding,
        })
    }

    /// Failures at time 0 are the missing first ones, as they are in a file.
    fn draw(self, rng: &mut Stream) -> Failures {
        let exact = power_law(self.count, self.beta).until(100.0, rng).unwrap();
        let round = |time: &f64| self.step * self.rounding.1(time / self.step);
        let times = exact.systems()[0].times().iter().map(round);
        match Failures::from_times(times.filter(|&time| time > 0.0)) {
            Ok(later) => {
                let at_zero = exact.count() - later.count();
                let all = later.missing_first(at_zero).unwrap();
                all.ended_at(100.0).unwrap()
            }
            Err(_) => Failures::none_until(100.0).unwrap(),
        }
    }

    fn fleet(self, systems: usize, rng: &mut Stream) -> Failures {
        fleet((0..systems).map(|_| self.draw(rng)))
    }

    fn title(self, what: &str) -> String {
        let (count, beta, step, how) = (self.count, self.beta, self.step, self.rounding.0);
        format!("{what}: {count} failures, β {beta}, rounded {how} to {step}")
    }

    /// A rate of 5% passes with all but 1 seed in 400.
    #[track_caller]
    fn assert_size(self, what: &str, logs: usize, p: impl Fn(&mut Stream) -> Option<f64> + Sync) {
        let most = 0.05 + 2.8 * (0.05 * 0.95 / logs as f64).sqrt();
        assert_share(&self.title(what), logs, 0.0..=most, |rng| {
            Some(p(rng)? <= 0.05)
        });
    }
}

#[test]
fn the_trend_tests_keep_their_size() {
    let designs = [(400.0, 2.5), (100.0, 10.0), (30.0, 5.0), (60.0, 1.0)];
    for design in designs.map(|(n, step)| Design::all(n, 1.0, step)).concat() {
        design.assert_size("Laplace", 4000, |rng| {
            Some(laplace_trend(&design.draw(rng)).ok()?.p_value)
        });
        design.assert_size("MIL-HDBK-189", 4000, |rng| {
            Some(mil_hdbk_189(&design.draw(rng)).ok()?.p_value)
        });
        design.assert_size("growth", 300, |rng| {
            let trend = Growth::new(&design.draw(rng)).ok()?.trend;
            Some(f64::from(!trend.is_growing()))
        });
    }
    for design in Design::all(100.0, 0.6, 5.0) {
        assert_share(&design.title("power"), 100, 0.7..=1.0, |rng| {
            Some(Growth::new(&design.draw(rng)).ok()?.trend == Trend::Growing)
        });
    }
}

#[test]
fn the_fit_tests_keep_their_size() {
    let designs = [(400.0, 0.6, 5.0), (60.0, 0.6, 5.0), (60.0, 1.0, 1.0)];
    for design in designs.map(|(n, b, step)| Design::all(n, b, step)).concat() {
        // The tests for times, or in their place those for counts.
        for place in 0..2 {
            design.assert_size(["first fit test", "last fit test"][place], 100, |rng| {
                let fit = nhpp_mle::fit(PowerLaw, &design.draw(rng)).ok()?;
                let options = CheckOptions::default().replicates(19).seed(rng.next_u64());
                let checks = check_fit(&fit, &options).unwrap().into_iter();
                let made: Vec<Check> = checks.filter_map(|own| own.1.ok()).collect();
                Some([made.first()?, made.last()?][place].p_value)
            });
        }
    }
}

#[test]
fn the_tests_of_a_change_keep_their_size() {
    let designs = [
        (400.0, 1.0, 2.5),
        (100.0, 0.6, 5.0),
        (60.0, 1.0, 1.0),
        (40.0, 0.4, 0.01),
    ];
    for design in designs.map(|(n, b, step)| Design::all(n, b, step)).concat() {
        design.assert_size("a change at any time", 100, |rng| {
            Some(find_change(&design.draw(rng), 0.9).ok()?.test.p_value)
        });
    }
    for design in Design::all(200.0, 0.6, 5.0) {
        design.assert_size("a change at a known time", 500, |rng| {
            Some(change_at(&design.draw(rng), 40.0, 0.9).ok()?.test.p_value)
        });
        assert_share(&design.title("its ratio"), 500, 0.86..=0.96, |rng| {
            let change = change_at(&design.draw(rng), 40.0, 0.9).ok()?;
            Some(covers(change.rate_ratio, 1.0))
        });
    }
}

#[test]
fn the_tests_of_a_fleet_keep_their_size() {
    for design in Design::all(8.0, 0.7, 5.0) {
        design.assert_size("equal shapes", 500, |rng| {
            Some(equal_shapes(&design.fleet(12, rng)).ok()?.p_value)
        });
        design.assert_size("two groups", 500, |rng| {
            let groups = [design.fleet(10, rng), design.fleet(10, rng)];
            let comparison = compare(&groups, &CompareOptions::default()).ok()?;
            Some(comparison.test?.1.p_value)
        });
        design.assert_size("their shapes", 500, |rng| {
            let groups = [design.fleet(10, rng), design.fleet(10, rng)];
            let comparison = compare(&groups, &CompareOptions::default()).ok()?;
            Some(comparison.equal_shapes?.p_value)
        });
        design.assert_size("a covariate", 300, |rng| {
            let x = Covariate::numeric("x", Per::System, (0..20).map(|_| rng.uniform()));
            let options = Options::default().covariate(x);
            let fit = fit(PowerLaw, &design.fleet(20, rng), &options).ok()?;
            Some(fit.covariate_test("x").ok()?.p_value)
        });
        design.assert_size("frailty", 300, |rng| {
            let fit = fit(PowerLaw, &design.fleet(20, rng), &Options::default()).ok()?;
            Some(fit.frailty_test().ok()?.p_value)
        });
    }
}

#[test]
fn the_intervals_of_a_fit_hold_once_the_times_are_counts() {
    let designs = [
        (400.0, 1.0, 2.5),
        (100.0, 0.6, 5.0),
        (100.0, 2.0, 5.0),
        (60.0, 0.6, 1.0),
        (100.0, 0.3, 0.01),
    ];
    for design in designs.map(|(n, b, step)| Design::all(n, b, step)).concat() {
        let mtbf = 100.0 / (design.count * design.beta);
        for (name, quantity, truth) in [
            ("β", Quantity::Parameter("beta"), design.beta),
            ("the MTBF", Quantity::Mtbf, mtbf),
        ] {
            assert_share(&design.title(name), 400, 0.82..=0.95, |rng| {
                let log = design.draw(rng);
                let log = as_counts(&log, &[PowerLaw.into()]).unwrap_or(log);
                let found = nhpp_mle::fit(PowerLaw, &log)
                    .ok()?
                    .interval(quantity, 0.9)
                    .ok()?;
                Some((found.lower?..=found.upper?).contains(&truth))
            });
        }
    }
}
