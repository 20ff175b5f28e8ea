use nhpp_renewal::models::Failures;
use nhpp_renewal::{Forecast, Model, Stream, fit};
use nhpp_sim::replicate;

use crate::studies;
use crate::{assert_close, fleet, process, truths};

#[test]
fn simulated_logs_have_the_known_means() {
    let mean = |values: Vec<f64>| values.iter().sum::<f64>() / values.len() as f64;
    let end = |model, values: &[f64]| {
        let truth = process(model, values);
        mean(replicate(1, 20_000, |_, rng| truth.first(3, rng).unwrap().end()).unwrap())
    };
    assert_close(end(Model::Geometric, &[2.0, 0.5]), 0.5 + 1.0 + 2.0, 0.02);
    // A Lomax gap has the mean ψ/(α − 1).
    assert_close(
        end(Model::LittlewoodVerrall, &[5.0, 1.0, 2.0]),
        (3.0 + 5.0 + 7.0) / 4.0,
        0.02,
    );
    // Perfect repair gives Weibull gaps, and minimal repair the power law.
    assert_close(end(Model::Kijima1, &[2.0, 0.5, 0.0]), 3.0 * 2.0 * 2.0, 0.03);
    assert_close(end(Model::Kijima2, &[2.0, 0.5, 1.0]), 2.0 * 3.0 * 4.0, 0.03);
}

#[test]
fn the_geometric_forecast_matches_its_integral() {
    let gaps = [3.0, 7.0, 2.0, 11.0, 9.0, 25.0, 14.0, 48.0];
    let data = Failures::from_gaps(gaps).unwrap().ended_at(140.0).unwrap();
    // With D integrated out, ln φ has a density proportional to φ^28/B^8.
    let mass = |tail: f64| -> f64 {
        let at = |ratio: f64| {
            let lengths = gaps.iter().chain([&tail]).zip(0..);
            ratio.powi(28) / lengths.map(|(x, i)| x * ratio.powi(i)).sum::<f64>().powi(8)
        };
        (-3000..3000)
            .map(|step| at((f64::from(step) * 1e-3).exp()))
            .sum()
    };
    let survives = mass(21.0 + 60.0) / mass(21.0);
    let forecast = Forecast::new(Model::Geometric, &data)
        .unwrap()
        .draws(100_000);
    assert!((forecast.count_within(60.0).unwrap().cdf(0.0).unwrap() - survives).abs() < 0.005);
    assert!((forecast.failure_time(1).unwrap().cdf(200.0).unwrap() + survives - 1.0).abs() < 0.005);
}

#[test]
fn a_fleets_counts_and_failure_times_agree() {
    let (truth, _) = &truths()[4];
    let data = fleet(truth, &[300.0, 500.0, 20.0], &mut Stream::new(2, 0));
    let forecast = Forecast::new(truth.model(), &data).unwrap();
    let at_most_four = forecast.count_within(40.0).unwrap().cdf(4.0).unwrap();
    let fifth_by_then = forecast.failure_time(5).unwrap().cdf(540.0).unwrap();
    assert!((0.2..0.8).contains(&at_most_four), "{at_most_four}");
    assert!((at_most_four + fifth_by_then - 1.0).abs() < 0.02);
}

#[test]
fn the_rest_of_a_log_is_counted_only_for_the_systems_that_ran_on() {
    let (truth, _) = &truths()[3];
    let data = fleet(truth, &[100.0, 900.0], &mut Stream::new(3, 0));
    let forecast = Forecast::new(truth.model(), &data.through(800.0).unwrap()).unwrap();
    let later = forecast.count_in(&data.since(800.0).unwrap()).unwrap();
    assert!(later.median() < forecast.count_until(900.0).unwrap().median());
    assert!(forecast.count_in(&data.since(850.0).unwrap()).is_err());
}

#[test]
fn the_seed_decides_the_answer() {
    let (truth, end) = &truths()[1];
    let data = truth.until(*end, &mut Stream::new(4, 0)).unwrap();
    let forecast = Forecast::new(truth.model(), &data).unwrap().draws(1000);
    let next = |seed| forecast.clone().seed(seed).failure_time(1).unwrap();
    assert_eq!(next(1), next(1));
    assert_ne!(next(1), next(2));
}

#[test]
fn shrinking_geometric_gaps_have_no_upper_limit() {
    let data = process(Model::Geometric, &[1.0, 1.2])
        .first(20, &mut Stream::new(5, 0))
        .unwrap();
    assert!(
        fit(Model::Geometric, &data)
            .unwrap()
            .parameter("ratio")
            .unwrap()
            > 1.0
    );
    let count = Forecast::new(Model::Geometric, &data)
        .unwrap()
        .draws(500)
        .count_within(50.0);
    assert_eq!(count.unwrap().median(), None);
}

/// Prints the coverage that the docs quote, with `--nocapture`.
#[test]
fn forecasts_hold_about_as_often_as_they_say() {
    for (truth, end) in truths() {
        let held = replicate(6, studies::size(400), |index, rng| {
            let whole = truth.until(3.0 * end, rng).unwrap();
            let cut = 0.5 * end;
            let known = whole.through(cut).unwrap();
            let forecast = Forecast::new(truth.model(), &known).ok()?;
            let forecast = forecast.seed(index as u64).draws(500);
            let came = (whole.through(end).unwrap().count() - known.count()) as f64;
            let count = forecast.count_until(end).unwrap();
            let middle = 0.5 * (count.cdf(came - 1.0).unwrap() + count.cdf(came).unwrap());
            let next = whole.systems()[0].times().get(known.count() as usize);
            let next = forecast
                .failure_time(1)
                .unwrap()
                .cdf(*next.unwrap_or(&(3.0 * end)));
            Some([middle, next.unwrap()].map(|p| (0.05..0.95).contains(&p)))
        });
        let held: Vec<_> = held.unwrap().into_iter().flatten().collect();
        assert!(held.len() + 10 > studies::size(400));
        for (index, what) in ["count", "next failure"].iter().enumerate() {
            let share = held.iter().filter(|row| row[index]).count() as f64 / held.len() as f64;
            println!("{} {what}: {share:.3} of {}", truth.model(), held.len());
            assert!(
                studies::band(0.85..=0.949, 400).contains(&share),
                "{} {what}: {share}",
                truth.model()
            );
        }
    }
}
