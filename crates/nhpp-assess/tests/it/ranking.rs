//! The order of a ranking, and its criteria.

use nhpp_assess::Ranking;
use nhpp_assess::mle::{self, Options};
use nhpp_assess::models::{Failures, GoelOkumoto, JelinskiMoranda, Model, Process};
use nhpp_sim::{Simulator, replicate};

fn logs(count: usize) -> Vec<Failures> {
    let truth = Process::new(GoelOkumoto, [("alpha", 40.0), ("beta", 0.01)]).unwrap();
    replicate(3, count, |_, rng| {
        Simulator::new(&truth).until(100.0, rng).unwrap()
    })
    .unwrap()
}

#[test]
fn fits_are_in_order_and_no_model_outranks_its_limit() {
    let mut limits = 0;
    for data in logs(25) {
        let ranking = Ranking::new(&data).unwrap();
        assert_eq!(
            (ranking.iter().count(), ranking.binomial().len()),
            (Model::all().len(), 2)
        );
        let list = ranking.poisson();
        let place = |name: &str| {
            list.iter()
                .position(|entry| entry.model().name() == name)
                .unwrap()
        };
        let fits: Vec<_> = list
            .iter()
            .map_while(|entry| Some((entry, entry.fit().ok()?)))
            .collect();
        assert!(place("homogeneous") < fits.len());
        assert!(fits.is_sorted_by(|a, b| a.1.aic() <= b.1.aic() + 1e-6));
        for (entry, fit) in &fits {
            assert!((entry.aic().unwrap() - fit.aic()).abs() < 1e-10);
            assert!((entry.aicc().unwrap() - fit.aicc().unwrap()).abs() < 1e-10);
            assert!((entry.bic().unwrap() - fit.bic()).abs() < 1e-10);
            assert!(
                (entry.delta_aic().unwrap() - (fit.aic() - ranking.best().unwrap().aic())).abs()
                    < 1e-6
            );
        }
        for (own, entry) in list.iter().enumerate().skip(fits.len()) {
            let Err(mle::Error::NoFiniteEstimate(why)) = entry.fit() else {
                panic!("{entry:?}")
            };
            assert_eq!(
                (entry.log_likelihood(), entry.delta_aic()),
                (why.supremum(), None)
            );
            if let Some(simpler) = why.tends_to() {
                limits += 1;
                assert!(place(simpler.name()) < own, "{why}");
            }
        }
        if list[place("goel-okumoto")].fit().is_ok() {
            assert!(
                place("goel-okumoto") < place("cox-lewis"),
                "a tie goes to the earlier model"
            );
        }
    }
    assert!(limits > 20, "{limits}");
}

#[test]
fn the_binomial_likelihood_wins_even_on_poisson_logs() {
    for data in logs(200) {
        let ranking = Ranking::of(
            [Model::from(JelinskiMoranda), GoelOkumoto.into()],
            &data,
            &Options::default(),
        );
        let [poisson, binomial] =
            [ranking.poisson(), ranking.binomial()].map(|list| list[0].log_likelihood().unwrap());
        assert!(binomial >= poisson - 1e-9, "{binomial} {poisson}");
    }
}

#[test]
fn a_model_that_refuses_comes_last_and_stops_no_other() {
    let fleet = Failures::fleet(["A", "B"].into_iter().zip(logs(2))).unwrap();
    let ranking = Ranking::new(&fleet).unwrap();
    assert!(ranking.best().is_some());
    assert!(
        ranking
            .binomial()
            .iter()
            .all(|entry| entry.fit().is_err() && entry.aic().is_none())
    );

    let models = ["weibull", "power-law"].map(|name| Model::named(name).unwrap());
    let ranking = Ranking::of(models, &fleet, &Options::default().fix("beta", 0.8));
    assert_eq!(ranking.best().unwrap().model().name(), "power-law");
    assert!(
        ranking.poisson()[1]
            .fit()
            .unwrap_err()
            .to_string()
            .contains("no parameter")
    );

    let error = Ranking::new(&Failures::none_until(5.0).unwrap()).unwrap_err();
    assert_eq!(error, nhpp_assess::Error::NoFailures);
}
