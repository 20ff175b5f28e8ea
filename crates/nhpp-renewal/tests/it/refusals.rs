use nhpp_renewal::models::Failures;
use nhpp_renewal::{Cause, Error, Forecast, Model, Process, Quantity, Stream, fit};

use crate::studies;
use crate::{assert_close, process};

fn cause(model: Model, data: &Failures) -> (Cause, Option<f64>) {
    match fit(model, data) {
        Err(Error::NoFiniteEstimate {
            cause, supremum, ..
        }) => (cause, supremum),
        other => panic!("{model}: {:?}", other.map(|fit| fit.process().clone())),
    }
}

#[test]
fn a_history_must_be_whole() {
    let times = || Failures::from_times([3.0, 9.0, 20.0, 50.0]).unwrap();
    for &model in Model::all() {
        assert_eq!(model.name().parse(), Ok(model));
        let refusal =
            |data: Result<Failures, _>| fit(model, &data.unwrap()).unwrap_err().to_string();
        assert!(refusal(Failures::from_counts([(1.0, 9), (2.0, 4)])).contains("13 of this log's"));
        assert!(refusal(times().missing_first(2)).contains("only counted"));
        assert!(refusal(times().started_at(1.0)).contains("from 0 to 1"));
        assert!(refusal(times().unobserved(10.0, 12.0)).contains("from 10 to 12"));
        assert!(refusal(Failures::from_times([3.0])).contains("the log has 1"));
    }
}

#[test]
fn even_gaps_have_no_estimate() {
    let even = Failures::from_gaps([5.0; 12]).unwrap();
    assert_eq!(cause(Model::Kijima1, &even), (Cause::RegularGaps, None));
    let (why, supremum) = cause(Model::LittlewoodVerrall, &even);
    assert_eq!(why, Cause::ExponentialGaps);
    assert_close(supremum.unwrap(), 12.0 * (0.2_f64.ln() - 1.0), 1e-8);
    assert!(Forecast::new(Model::LittlewoodVerrall, &even).is_ok());
    assert!(Forecast::new(Model::Kijima2, &even).is_err());
}

#[test]
fn first_failures_alone_do_not_show_what_a_repair_does() {
    let firsts = [1.0, 30.0, 400.0, 9000.0].map(|t| ("", Failures::from_times([t]).unwrap()));
    let stopped = Failures::fleet(firsts).unwrap();
    for &model in Model::all() {
        assert_eq!(cause(model, &stopped).0, Cause::Undetermined);
    }
    let ran_on = stopped.ended_at(1e4).unwrap();
    assert_eq!(cause(Model::Geometric, &ran_on).0, Cause::Undetermined);
}

#[test]
fn many_ties_leave_no_peak() {
    let daily = Failures::from_gaps([1.0, 0.0, 0.0, 0.0].repeat(8)).unwrap();
    assert_eq!(cause(Model::LittlewoodVerrall, &daily).0, Cause::Ties);
    assert!(fit(Model::Geometric, &daily).is_ok_and(|fit| !fit.is_local()));
}

#[test]
fn bad_values_are_named() {
    let refusal = |given: &[(&str, f64)]| {
        Process::new(Model::Kijima1, given.iter().copied())
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(&[("alpha", 1.0), ("beta", 1.0), ("q", 1.5)]).contains("q is 1.5"));
    assert!(refusal(&[("alpha", 1.0), ("beta", 1.0)]).contains("q of kijima-1 is given 0 times"));
    assert!(refusal(&[("gamma", 1.0)]).contains("alpha, beta, q"));
    let explodes = process(Model::Geometric, &[1.0, 1.5]).until(1e3, &mut Stream::new(1, 0));
    assert!(matches!(explodes, Err(Error::Explosion { .. })));
}

#[test]
fn wild_logs_give_numbers_or_reasons() {
    for index in 0..studies::cases(45) as u64 {
        let rng = &mut Stream::new(9, index);
        let spread = [0.01, 3.0, 30.0][index as usize % 3];
        let gaps: Vec<f64> = (0..3 + index % 5)
            .map(|i| match rng.uniform() {
                tie if i > 0 && tie < 0.1 => 0.0,
                _ => (spread * rng.uniform()).exp(),
            })
            .collect();
        let data = Failures::from_gaps(gaps).unwrap();
        for &model in Model::all() {
            let Ok(fit) = fit(model, &data) else { continue };
            assert!(fit.log_likelihood().is_finite());
            let parameters = model
                .parameters()
                .iter()
                .map(|name| Quantity::Parameter(name));
            for quantity in parameters.chain([Quantity::Mtbf]) {
                let (estimate, interval) = (
                    fit.estimate(quantity).unwrap(),
                    fit.interval(quantity, 0.9).unwrap(),
                );
                assert!(
                    interval.lower.unwrap_or(f64::NEG_INFINITY) <= estimate,
                    "{model} {data:?}"
                );
                assert!(
                    interval.upper.unwrap_or(f64::INFINITY) >= estimate,
                    "{model} {data:?}"
                );
            }
            let next = Forecast::new(model, &data)
                .unwrap()
                .draws(500)
                .failure_time(1)
                .unwrap();
            assert!(next.median().is_none_or(|time| time >= data.end()));
        }
    }
}
