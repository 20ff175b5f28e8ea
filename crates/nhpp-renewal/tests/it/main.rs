//! Each method of the crate, against a second route.

mod fits;
mod forecasts;
mod refusals;

#[path = "../../../../tests/studies.rs"]
mod studies;

use nhpp_renewal::models::Failures;
use nhpp_renewal::{Model, Process, Stream};

fn process(model: Model, values: &[f64]) -> Process {
    Process::new(model, model.parameters().iter().zip(values.iter().copied())).unwrap()
}

/// One process of each model, under which about 40 failures come by the time given.
fn truths() -> [(Process, f64); 5] {
    [
        (process(Model::Geometric, &[0.2, 0.94]), 900.0),
        (process(Model::LittlewoodVerrall, &[3.0, 10.0, 2.0]), 1000.0),
        (
            process(Model::LittlewoodVerrallQuadratic, &[3.0, 20.0, 0.06]),
            1000.0,
        ),
        (process(Model::Kijima1, &[100.0, 2.5, 0.2]), 1000.0),
        (process(Model::Kijima2, &[50.0, 2.5, 0.6]), 900.0),
    ]
}

fn fleet(truth: &Process, ends: &[f64], rng: &mut Stream) -> Failures {
    let systems = ends
        .iter()
        .map(|&end| (end.to_string(), truth.until(end, rng).unwrap()));
    Failures::fleet(systems).unwrap()
}

#[track_caller]
fn assert_close(got: f64, want: f64, relative: f64) {
    assert!(
        (got - want).abs() <= relative * want.abs(),
        "{got} against {want}"
    );
}
