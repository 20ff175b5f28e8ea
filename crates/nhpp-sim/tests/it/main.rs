//! Tests of the generators' laws stand apart from tests of seeded values and of refusals.

mod designs;
mod laws;
mod refusals;
mod seeds;
mod statistics;

use nhpp_models::{Curve, Model, Parameter, Process, Real};
use nhpp_sim::{Method, Simulator};

fn process(model: &str, parameters: &[f64]) -> Process {
    let model = Model::named(model).unwrap();
    let names = model.parameters().iter().map(Parameter::name);
    Process::new(&model, names.zip(parameters.iter().copied())).unwrap()
}

/// A user's curve, whose intensity rises and falls: m(t) = α(t + 0.9 sin t).
struct Cycle;

impl Curve for Cycle {
    fn name(&self) -> &str {
        "cycle"
    }

    fn shape_parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    fn ln_cumulative<R: Real>(&self, t: f64, _: &[R]) -> R {
        R::from((t + 0.9 * t.sin()).ln())
    }

    fn ln_rate<R: Real>(&self, t: f64, _: &[R]) -> R {
        R::from((0.9 * t.cos()).ln_1p())
    }
}

/// A process of each built-in model and of [`Cycle`]. The finite ones have 40 faults.
fn examples() -> Vec<Process> {
    let built_in = Model::all().iter().map(|model| {
        let parameters: &[f64] = match model.name() {
            "cox-lewis" => &[0.5, 0.2],
            _ => &[40.0, 0.7, 0.9],
        };
        process(model.name(), parameters)
    });
    built_in
        .chain(Process::new(Cycle, [("alpha", 0.6)]))
        .collect()
}

fn both_methods(process: &Process) -> [Simulator; 2] {
    [Method::Inverse, Method::Thinning].map(|method| Simulator::new(process).method(method))
}
