//! Tian, Tang and Yu: the power law on two logs whose first failure times are missing.

mod density;

use nhpp_bayes::{Distribution, Posterior, Prior, PseudoBayes};
use nhpp_models::{Failures, PowerLaw, Process};
use statrs::statistics::Statistics;

use self::density::{density, density_figure};
use super::{About, at_most, finite, limit, plot_of_counts, with_known_beta};
use crate::Result;
use crate::fixtures::{engine, repairable, times};
use crate::formulas::tian::Tian;
use crate::number::show;
use crate::published::{Cell, Published, by_count};
use crate::row::{Number, Row};
use crate::section::Section;

pub const ABOUT: About = About {
    name: "tian",
    short_title: "Tian 2011",
    title: "Tian, Tang and Yu 2011: power law, first failures missing",
    citation: "G.-L. Tian, M.-L. Tang and J.-W. Yu (2011), “Bayesian estimation and prediction for the power law process \
               with left-truncated data”.",
    finding: "Its results hold, to the last digit or within the error of its draws, but for one intermediate value that \
              is off by one in its last digit. Its estimate of α is an average of draws from a posterior that has no \
              mean, so we advise the median.",
};

/// How many draws the paper takes from a posterior.
const DRAWS: usize = 50_000;
const SEED: u64 = 2011;

/// A log, with β taken as known at its estimate and as unknown.
struct Example {
    place: &'static str,
    data: Failures,
    beta: f64,
    known: Posterior,
    unknown: Posterior,
    draws: Vec<Process>,
}

pub fn sections() -> Result<Vec<Section>> {
    let (engine, system) = (
        Example::new("§6.1", engine()?)?,
        Example::new("§6.2", repairable()?)?,
    );
    Ok(vec![
        engine_estimates(&engine)?,
        system_estimates(&system)?,
        predictions(&system)?,
        formulas(&system)?,
    ])
}

impl Example {
    fn new(place: &'static str, data: Failures) -> Result<Self> {
        let beta = nhpp_mle::fit(PowerLaw, &data)?.parameter("beta")?;
        let unknown = Posterior::new(PowerLaw, &data, Prior::log_uniform())?;
        let (known, draws) = (
            with_known_beta(PowerLaw, &data, beta)?,
            unknown.draws(SEED, DRAWS)?,
        );
        Ok(Self {
            place,
            data,
            beta,
            known,
            unknown,
            draws,
        })
    }

    /// `quantity` of each draw.
    fn drawn(
        &self,
        quantity: impl Fn(&Process) -> std::result::Result<f64, nhpp_models::Error>,
    ) -> Result<Vec<f64>> {
        self.draws
            .iter()
            .map(|process| Ok(quantity(process)?))
            .collect()
    }

    /// Rows for a mean and its 95% interval. `draws` are ours, where the paper's come from draws.
    fn estimate(
        &self,
        section: &mut Section,
        name: &str,
        [mean, ends @ ..]: [&'static str; 3],
        posterior: &Distribution,
        draws: Option<&[f64]>,
    ) -> Result<()> {
        let root = (DRAWS as f64).sqrt();
        let number = |quantity: &str, ours: f64| {
            Number::new(self.place, &format!("{name}: {quantity}"), mean, ours)
        };
        section.add(match (posterior.mean().finite(), draws) {
            (Some(ours), None) => Row::from(number("mean", ours)),
            (Some(ours), Some(draws)) => number("mean", ours)
                .simulated(draws.std_dev() / root)
                .into(),
            (None, Some(draws)) => {
                // Two averages are compared here, and each has an error.
                let error = 2f64.sqrt() * draws.std_dev() / root;
                let median = show(finite(posterior.median())?);
                Row::from(number("average of draws", draws.mean()).simulated(error)).remark(
                    format!("the mean is infinite, so prefer the median, {median}"),
                )
            }
            (None, None) => return Err(format!("{name} has no mean").into()),
        });
        for (printed, level) in ends.into_iter().zip([0.025, 0.975]) {
            let ours = limit(posterior, level)?;
            let number = Number::new(
                self.place,
                &format!("{name}: {}% point", 100.0 * level),
                printed,
                ours,
            );
            section.add(match draws {
                Some(_) => number
                    .simulated((level * (1.0 - level)).sqrt() / root / density(posterior, ours)?),
                None => number,
            });
        }
        Ok(())
    }
}

fn engine_estimates(example: &Example) -> Result<Section> {
    let mut section = Section::new(
        "The engine",
        "`fixtures/engine.csv`, with n = 40 and r = 4. “β known” is the unrounded estimate: the four printed digits do \
         not give the printed α̃. Where the paper takes 50,000 draws we integrate, and allow for the error of its draws.\n\n\
         §3.1 estimates α by the average of its draws, and so do we, with as many of our own. But given β, α has a mean \
         only if β > 1/n, and β is below that with a positive probability. So the posterior mean is infinite. That \
         probability is so small that no draw lands there, and the average looks settled. The median is the safer summary.\n\n\
         The pseudo-Bayes limits take the cube-root approximation of χ² that §3.2 states. The library uses the exact χ².",
    );
    let Example {
        place,
        data,
        beta,
        known,
        unknown,
        ..
    } = example;
    section.add(Number::new(place, "β̂", "0.6761", *beta));
    section.add(Number::new(
        place,
        "z = (n − r + 1)/β̂",
        "54.73",
        times(data).len() as f64 / beta,
    ));
    let printed = ["36.0680", "22.5067", "56.6112"];
    example.estimate(
        &mut section,
        "α, β known",
        printed,
        &known.parameter("alpha")?,
        None,
    )?;

    let (shape, scale) = (unknown.parameter("beta")?, unknown.parameter("alpha")?);
    let shapes = example.drawn(|process| process.parameter("beta"))?;
    let scales = example.drawn(|process| process.parameter("alpha"))?;
    example.estimate(
        &mut section,
        "β",
        ["0.6578", "0.4607", "0.8894"],
        &shape,
        None,
    )?;
    example.estimate(
        &mut section,
        "α",
        ["39.1501", "2.5117", "135.9328"],
        &scale,
        Some(&scales),
    )?;

    let pseudo = PseudoBayes::new(data)?;
    let (lower, upper) = pseudo.interval(0.95)?;
    section.add(Number::new(
        place,
        "pseudo-Bayes λ(xₙ)",
        "0.00326",
        pseudo.intensity(),
    ));
    for (printed, level, exact) in [("0.00195", 0.025, lower), ("0.00490", 0.975, upper)] {
        let quantity = format!("pseudo-Bayes λ(xₙ): {}% point", 100.0 * level);
        let ours = Tian::new(data).pseudo_bayes_limit_approximately(level);
        let row = Row::from(Number::new(place, &quantity, printed, ours));
        section.add(row.remark(format!("the exact χ² gives {}", show(exact))));
    }

    density_figure(&mut section, "1a", "β", (&shape, &shapes), 1.25)?;
    density_figure(&mut section, "1b", "α", (&scale, &scales), 200.0)?;
    Ok(section)
}

fn system_estimates(example: &Example) -> Result<Section> {
    let mut section = Section::new(
        "The repairable system: estimates",
        "`fixtures/repairable.csv` with its first four times set aside: n = 12, r = 5 and t = 6500. Here too “β known” \
         is the unrounded estimate.",
    );
    let Example {
        place,
        data,
        beta,
        known,
        unknown,
        ..
    } = example;
    section.add(Number::new(place, "β̂", "0.4389", *beta));
    let printed = ["31.7042", "7.3213", "101.7389"];
    example.estimate(
        &mut section,
        "α, β known",
        printed,
        &known.parameter("alpha")?,
        None,
    )?;
    let printed = ["0.00081", "0.00042", "0.00133"];
    example.estimate(
        &mut section,
        "λ(t), β known",
        printed,
        &known.intensity_at(data.end())?,
        None,
    )?;

    let (shape, intensity) = (
        unknown.parameter("beta")?,
        unknown.intensity_at(data.end())?,
    );
    let shapes = example.drawn(|process| process.parameter("beta"))?;
    let intensities = example.drawn(|process| process.intensity(data.end()))?;
    example.estimate(
        &mut section,
        "β",
        ["0.3838", "0.1542", "0.7151"],
        &shape,
        Some(&shapes),
    )?;
    let printed = ["0.000708", "0.000226", "0.00155"];
    example.estimate(
        &mut section,
        "λ(t)",
        printed,
        &intensity,
        Some(&intensities),
    )?;

    density_figure(&mut section, "2a", "β", (&shape, &shapes), 1.25)?;
    density_figure(
        &mut section,
        "2b",
        "λ(t)",
        (&intensity, &intensities),
        0.0025,
    )?;
    Ok(section)
}

fn predictions(example: &Example) -> Result<Section> {
    let mut section = Section::new(
        "The repairable system: predictions",
        "The 95% upper limit on the next failure, and the probability γₖ of at most k failures in (6500, 7500]. \
         Here “β known” is 0.4389, as printed.",
    );
    let Example {
        place,
        data,
        unknown,
        ..
    } = example;
    let known = &with_known_beta(PowerLaw, data, 0.4389)?;
    let next = |posterior: &Posterior| limit(&posterior.failure_time(1)?, 0.95);
    section.add(Number::new(
        place,
        "next failure, β known",
        "11479.9",
        next(known)?,
    ));
    let y = Tian::new(data).y_gamma(next(unknown)?);
    section.add(
        Row::from(Number::new(place, "y_γ of (4.9)", "2.4925", y))
            .remark("the last digit only, and the limit from it is right"),
    );
    section.add(Number::new(
        place,
        "next failure, β unknown",
        "14630.13",
        next(unknown)?,
    ));

    let (known, unknown) = (at_most(known, 7500.0, 6)?, at_most(unknown, 7500.0, 6)?);
    let lists = [("β known", &known[..]), ("β unknown", &unknown[..])];
    let printed = [
        [
            "0.4706", "0.8144", "0.9505", "0.9891", "0.9979", "0.99965", "0.99995",
        ],
        [
            "0.53246", "0.84436", "0.95668", "0.98912", "0.99743", "0.99941", "0.99987",
        ],
    ];
    let mut columns = [Vec::new(), Vec::new()];
    for (((case, ours), printed), cells) in lists.into_iter().zip(printed).zip(&mut columns) {
        for (k, printed) in printed.into_iter().enumerate() {
            let quantity = format!("γₖ, k = {k}, {case}");
            cells.push(section.tabulate(Number::new(place, &quantity, printed, ours[k])));
        }
    }
    section.published.push(Published {
        name: "tian-gamma".into(),
        title: "§6.2: the probability γₖ of at most k failures in (6500, 7500]",
        note: "The known β is 0.4389. Every value is as printed.".into(),
        heading: ["k", "(i) β known", "(ii) β unknown"]
            .map(Cell::plain)
            .into(),
        lines: by_count(&[&columns[0], &columns[1]]),
    });
    let title = "Figure 3: at most k failures in (6500, 7500]";
    section.figure("tian-3", title, plot_of_counts(title, lists, &[]));
    Ok(section)
}

fn formulas(example: &Example) -> Result<Section> {
    let mut section = Section::new(
        "Formulas",
        "With x = 2zβ, the exponent in the second line of (5.6) in our copy should be x/(2(n − r + 1)). The first line is right. \
         (4.10), (4.18) and (5.10) are right too, but are alternating sums that cancel as k or m grows, so the library \
         does not use them.",
    );
    let (paper, quantity) = (
        Tian::new(&example.data),
        "95% limit on a second system's 15th failure",
    );
    let ours = limit(&example.unknown.new_system().failure_time(15)?, 0.95)?;
    section.add(Row::formula(
        "(5.6), first line",
        quantity,
        paper.second_failure(15, 0.95),
        ours,
    ));
    section.add(Row::formula(
        "(5.6), second line",
        quantity,
        paper.second_failure_as_misprinted(15, 0.95),
        ours,
    ));
    Ok(section)
}
