use nhpp_planning::models::Failures;
use nhpp_planning::{Class, Error, Label, Method, ModeLog, Projection};
use nhpp_sim::{Stream, replicate};
use statrs::distribution::{ContinuousCDF, Gamma, LogNormal};

use crate::studies;
use crate::{holds, near, share};

const TIMES: [f64; 7] = [2.0, 5.0, 10.0, 30.0, 50.0, 60.0, 80.0];

/// Three BD modes, first seen at 2, 5 and 50, and two failures of `other`.
fn labels(other: Class) -> [Label<'static>; 7] {
    let [x, y, z] = ["x", "y", "z"].map(|name| Label::new(name, Class::Bd));
    let other = Label::new("", other);
    [
        x.effectiveness(0.8),
        y.effectiveness(0.5),
        other,
        x,
        z.effectiveness(0.2),
        other,
        x,
    ]
}

fn small(labels: &[Label<'_>]) -> Result<ModeLog, Error> {
    ModeLog::new(
        &Failures::from_times(TIMES)?.ended_at(100.0)?,
        labels.iter().copied(),
    )
}

#[test]
fn crows_projections_match_hand_arithmetic() {
    let shape = 2.0 / 2000_f64.ln();
    let log = small(&labels(Class::A)).unwrap();
    for (method, shape) in [(Method::Crow, shape), (Method::CrowMle, 1.5 * shape)] {
        let projection = Projection::new(&log, method, 0.9).unwrap();
        near(projection.demonstrated_mtbf.estimate, 100.0 / 7.0, 1e-13);
        near(projection.potential_mtbf.estimate, 100.0 / 3.9, 1e-13);
        near(
            projection.projected_mtbf.estimate,
            100.0 / (3.9 + 0.5 * 3.0 * shape),
            1e-13,
        );
        let order: Vec<_> = projection
            .modes
            .iter()
            .map(|mode| mode.name.as_str())
            .collect();
        assert_eq!(order, ["", "z", "x", "y"]);
    }

    let beta = 6.0 / TIMES.iter().map(|time| (100.0 / time).ln()).sum::<f64>();
    let extended = Projection::new(&small(&labels(Class::Bc)).unwrap(), Method::Crow, 0.9).unwrap();
    near(
        extended.demonstrated_mtbf.estimate,
        100.0 / (7.0 * beta),
        1e-13,
    );
    near(
        extended.projected_mtbf.estimate,
        100.0 / (7.0 * beta - 3.1 + 1.5 * shape),
        1e-13,
    );
}

#[test]
fn ampm_matches_a_grid_search() {
    let lambda = |beta: f64| 3.0 * beta / (100.0 * beta).ln_1p();
    let ln_likelihood = |beta: f64| {
        [2.0, 5.0, 50.0]
            .map(|t| (lambda(beta) / (1.0 + beta * t)).ln())
            .iter()
            .sum::<f64>()
    };
    let grid = (1..200_000).map(|i| f64::from(i) * 1e-5);
    let beta = grid
        .max_by(|&a, &b| ln_likelihood(a).total_cmp(&ln_likelihood(b)))
        .unwrap();

    let projection =
        Projection::new(&small(&labels(Class::A)).unwrap(), Method::Ampm, 0.9).unwrap();
    near(
        projection.potential_mtbf.estimate,
        1.0 / (0.02 + 0.5 * lambda(beta)),
        1e-4,
    );
    near(
        projection.new_mode_rate,
        lambda(beta) / (1.0 + 100.0 * beta),
        1e-4,
    );
    assert!(Projection::new(&small(&labels(Class::Bc)).unwrap(), Method::Ampm, 0.9).is_err());
}

#[test]
fn systems_side_by_side_are_one_system_on_their_total_time() {
    let first = Failures::from_times([1.0, 2.5, 5.0])
        .unwrap()
        .ended_at(20.0)
        .unwrap();
    let second = Failures::from_times([15.0, 30.0, 40.0, 60.0])
        .unwrap()
        .ended_at(80.0)
        .unwrap();
    let fleet = Failures::fleet([("a", first), ("b", second)]).unwrap();
    let [merged, single] = [
        ModeLog::new(&fleet, labels(Class::Bc)),
        small(&labels(Class::Bc)),
    ]
    .map(|log| Projection::new(&log.unwrap(), Method::Crow, 0.9).unwrap());
    assert_eq!(merged, single);
}

#[test]
fn labels_that_disagree_are_refused_by_name() {
    let x = Label::new("x", Class::Bd);
    for (index, label, words) in [
        (
            3,
            x.effectiveness(0.7),
            "\"x\" has the effectiveness 0.8 and 0.7",
        ),
        (0, x.effectiveness(80.0), "\"x\" is 80"),
        (0, x, "\"x\" is of class BD and has no effectiveness"),
        (3, Label::new("x", Class::A), "of class BD and of class A"),
        (3, Label::new("", Class::Bd), "has no name"),
    ] {
        let mut labels = labels(Class::A);
        labels[index] = label;
        let refusal = small(&labels).unwrap_err().to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
    assert!(small(&[x]).unwrap_err().to_string().contains("7 failures"));
    assert_eq!(" bd".parse(), Ok(Class::Bd));
    assert!("C".parse::<Class>().is_err());
}

#[test]
fn without_delayed_fixes_nothing_changes() {
    let log = small(&[Label::new("", Class::A); 7]).unwrap();
    for method in [Method::Crow, Method::Ampm] {
        let projection = Projection::new(&log, method, 0.9).unwrap();
        near(projection.projected_mtbf.estimate, 100.0 / 7.0, 1e-13);
    }
}

/// A test of length 1 on a design with 100 fixable modes, whose rates `spread` draws with mean 1. A
/// fifth of the initial rate is from A modes, and the share `early` of the others are BC modes.
/// Gives the log, and the true demonstrated, projected and potential rates.
fn programme(
    rate: f64,
    spread: &dyn Fn(f64) -> f64,
    early: f64,
    rng: &mut Stream,
) -> (ModeLog, [f64; 3]) {
    let (mut failures, mut truth) = (Vec::new(), [0.0; 3]);
    let names: Vec<String> = (0..=100).map(|mode| mode.to_string()).collect();
    for (index, name) in names.iter().enumerate() {
        let effectiveness = 0.5 + 0.4 * rng.uniform();
        let (class, mut own) = match (index, rng.uniform() < early) {
            (0, _) => (Class::A, 0.2 * rate),
            (_, fixed) => (
                if fixed { Class::Bc } else { Class::Bd },
                0.008 * rate * spread(rng.uniform()),
            ),
        };
        let (mut time, before) = (0.0, failures.len());
        loop {
            time -= (1.0 - rng.uniform()).ln() / own;
            if time > 1.0 {
                break;
            }
            if class == Class::Bc && failures.len() == before {
                own *= 1.0 - effectiveness;
            }
            failures.push((time, Label::new(name, class).effectiveness(effectiveness)));
        }
        let fixed = if class == Class::Bd {
            own * (1.0 - effectiveness)
        } else {
            own
        };
        let projected = if failures.len() > before { fixed } else { own };
        truth = [truth[0] + own, truth[1] + projected, truth[2] + fixed];
    }
    failures.sort_by(|a, b| a.0.total_cmp(&b.0));
    let data = Failures::from_times(failures.iter().map(|f| f.0))
        .unwrap()
        .ended_at(1.0)
        .unwrap();
    (
        ModeLog::new(&data, failures.iter().map(|f| f.1)).unwrap(),
        truth,
    )
}

#[test]
fn intervals_hold_about_as_often_as_they_say() {
    let table = |quantile: &dyn Fn(f64) -> f64| {
        (0..1000)
            .map(|i| quantile((f64::from(i) + 0.5) / 1e3))
            .collect::<Vec<_>>()
    };
    let gamma = table(&|p| Gamma::new(0.5, 0.5).unwrap().inverse_cdf(p));
    let log_normal = table(&|p| LogNormal::new(-1.125, 1.5).unwrap().inverse_cdf(p));
    let mut worst = Vec::new();
    for (method, early) in [
        (Method::Crow, 0.0),
        (Method::Ampm, 0.0),
        (Method::Crow, 0.4),
    ] {
        for (law, rates) in [("gamma", &gamma), ("log-normal", &log_normal)] {
            for rate in [20.0, 60.0, 200.0] {
                let held = replicate(1, studies::size(1000), |_, rng| {
                    let (log, truth) = programme(rate, &|p| rates[(p * 1e3) as usize], early, rng);
                    let found = Projection::new(&log, method, 0.9).ok()?;
                    let estimates = [
                        found.demonstrated_mtbf,
                        found.projected_mtbf,
                        found.potential_mtbf,
                    ];
                    Some([0, 1, 2].map(|i| holds(estimates[i], truth[i].recip())))
                });
                let held: Vec<_> = held.unwrap().into_iter().flatten().collect();
                let shares = [0, 1, 2].map(|i| share(held.iter().map(|row| row[i])));
                println!(
                    "{method:?}, {early} BC, {law}, rate {rate}: {shares:.3?} of {}",
                    held.len()
                );
                worst.extend(shares);
            }
        }
    }
    assert!(
        worst
            .iter()
            .all(|held| studies::band(0.85..=0.9599, 1000).contains(held)),
        "{worst:?}"
    );
}

#[test]
fn a_projection_comes_back_from_json() {
    let projection =
        Projection::new(&small(&labels(Class::A)).unwrap(), Method::Crow, 0.9).unwrap();
    let json = serde_json::to_value(&projection).unwrap();
    assert_eq!(json["modes"][1]["class"], "BD");
    assert_eq!(
        serde_json::from_value::<Projection>(json).unwrap(),
        projection
    );
}
