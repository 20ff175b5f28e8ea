//! A log drawn from a model with known parameters.

use nhpp_models::{Failures, Process, System};
use nhpp_sim::{MAX_FAILURES, MAX_SYSTEMS, Simulator, Stream};
use serde::{Serialize, Serializer};

use crate::catalogue::AnyModel;
use crate::number::{counted, short};
use crate::options::{Field, choices, options};
use crate::refusal::{Result, give, refuse};
use crate::text::{option, text};
use crate::{Answer, Document, Named, Progress, Text, catalogue, values};

options! {
    /// Asks for a simulated log. It needs a model, each of its parameters, and either `end` or `failures`.
    pub struct Question {
        /// A model from `nhpp models`.
        model: Option<AnyModel> => required(),
        /// The value of each parameter.
        param: Named<f64> => like("beta=0.01"),
        /// Watch until this time; give this or `failures`.
        end: Option<f64> => positive("T"),
        /// Watch until this many failures have come, or the faults run out.
        ///
        /// If they run out first, the log ends at its last failure and a note says so.
        failures: Option<u64> => positive("N").excludes(&["end", "count_every"]),
        /// Draw a fleet of this many independent systems.
        systems: u64 = 1 => positive("K"),
        /// Give counts in intervals of this length, instead of failure times.
        ///
        /// The last interval ends at `end`.
        count_every: Option<f64> => positive("D"),
        /// How failure times are drawn; both ways give the same law.
        method: Method = Method::Inverse => shown("METHOD"),
        /// The same seed gives the same log.
        seed: u64 = values::SEED => shown("S"),
    }
}

choices! {
    /// How failure times are drawn. Both ways give the same law.
    pub enum Method {
        /// By inverting the mean function.
        Inverse,
        /// By thinning a faster process.
        Thinning,
    }
}

/// The most counted intervals that are drawn, in all systems together.
const MAX_INTERVALS: f64 = 5e6;

impl Question {
    /// Draws the log.
    ///
    /// # Errors
    ///
    /// If an option is missing or out of range, or the log would be too large.
    pub fn answer(&self, progress: Progress) -> Result<Simulation> {
        self.validate()?;
        let (model, given) = (
            self.model()?,
            self.param.iter().map(|(name, value)| (name, *value)),
        );
        progress.begin("Simulating")?;
        let mut notes = Vec::new();
        let (parameters, log) = match model {
            AnyModel::Curve(curve) => {
                let process = Process::new(curve, given)?;
                (
                    process.parameters().collect(),
                    self.of_curve(&process, &mut notes)?,
                )
            }
            AnyModel::History(model) => {
                let process = nhpp_renewal::Process::new(*model, given)?;
                (
                    process.parameters().collect(),
                    Some(self.with_history(&process)?),
                )
            }
        };
        Ok(Simulation {
            data: Size {
                failures: log.as_ref().map_or(0, Failures::count),
                end: log.as_ref().map(Failures::end),
            },
            model: model.clone(),
            parameters,
            method: self.method,
            seed: self.seed,
            log,
            notes,
        })
    }

    fn validate(&self) -> Result<()> {
        self.check()?;
        if self.systems > MAX_SYSTEMS as u64 {
            refuse!(
                option("systems"),
                format!(" is {}; it must be {MAX_SYSTEMS} or less", self.systems)
            );
        }
        if self.end.is_none() && self.failures.is_none() {
            refuse!(
                "a simulation needs an end; give ",
                give("end").like("T"),
                " or ",
                give("failures").like("N")
            );
        }
        Ok(())
    }

    /// The model, once each of its parameters is known to be given.
    fn model(&self) -> Result<&AnyModel> {
        let Some(model) = &self.model else {
            refuse!("a simulation needs ", catalogue::give_one());
        };
        let names = model.parameters().into_iter();
        let missing: Vec<_> = names
            .filter(|name| self.param.get(name).is_none())
            .map(|name| give("param").like(format!("{name}=VALUE")))
            .collect();
        if !missing.is_empty() {
            refuse!(
                format!("{model} needs "),
                values::joined(missing, " "),
                ", for ",
                model.description()
            );
        }
        Ok(model)
    }

    fn of_curve(&self, process: &Process, notes: &mut Vec<Text>) -> Result<Option<Failures>> {
        let simulator = Simulator::new(process).method(match self.method {
            Method::Inverse => nhpp_sim::Method::Inverse,
            Method::Thinning => nhpp_sim::Method::Thinning,
        });
        match self.end {
            Some(end) => self.until(&simulator, end).map(Some),
            None => self.first(&simulator, process, notes),
        }
    }

    fn with_history(&self, process: &nhpp_renewal::Process) -> Result<Failures> {
        let strays = [
            ("count_every", self.count_every.is_some()),
            ("method", self.method != Method::Inverse),
        ];
        if let Some((key, _)) = strays.iter().find(|(_, is_given)| *is_given) {
            refuse!(
                format!(
                    "{} is drawn as exact times, by inversion; leave out ",
                    process.model()
                ),
                option(key)
            );
        }
        let (rng, mut systems, mut total) = (&mut Stream::new(self.seed, 0), Vec::new(), 0);
        for index in 0..self.systems {
            let system = match self.end {
                Some(end) => process.until(end, rng)?,
                None => process.first(self.failures.unwrap_or_default(), rng)?,
            };
            total += system.count();
            if total > MAX_FAILURES {
                refuse!(
                    format!("that makes over {MAX_FAILURES} failures, which is the limit; lower "),
                    give("systems")
                );
            }
            systems.push((index, system));
        }
        self.together(systems.into_iter())
    }

    fn until(&self, simulator: &Simulator, end: f64) -> Result<Failures> {
        let design = match self.count_every {
            Some(length) => {
                Failures::from_counts(self.interval_ends(length, end)?.map(|end| (end, 0)))?
            }
            None => Failures::none_until(end)?,
        };
        let design = self.together((0..self.systems).map(|index| (index, design.clone())))?;
        Ok(simulator.like(&design, &mut Stream::new(self.seed, 0))?)
    }

    /// The multiples of `length` below `end`, and `end`.
    fn interval_ends(&self, length: f64, end: f64) -> Result<impl Iterator<Item = f64>> {
        let intervals = (end / length * (1.0 - 1e-12)).ceil();
        if intervals * self.systems as f64 > MAX_INTERVALS {
            refuse!(
                option("count_every"),
                format!(
                    " {} makes {} intervals, ",
                    short(length),
                    short(intervals * self.systems as f64)
                ),
                format!("and the limit is {MAX_INTERVALS}; lengthen it")
            );
        }
        // Three times 0.1 is to be written as 0.3.
        let tidy = |time: f64| format!("{time:.14e}").parse().unwrap_or(time);
        Ok((1..intervals as u64)
            .map(move |index| tidy(index as f64 * length))
            .chain([end]))
    }

    /// Each system up to its last failure, or `None` if no system has one.
    fn first(
        &self,
        simulator: &Simulator,
        process: &Process,
        notes: &mut Vec<Text>,
    ) -> Result<Option<Failures>> {
        let wanted = self.failures.unwrap_or_default();
        let expected =
            process.total().unwrap_or(f64::INFINITY).min(wanted as f64) * self.systems as f64;
        if expected > MAX_FAILURES as f64 {
            refuse!(
                format!(
                    "that makes {} failures, and the limit is {MAX_FAILURES}; lower ",
                    short(expected)
                ),
                give("failures"),
                " or ",
                give("systems")
            );
        }
        let mut rng = Stream::new(self.seed, 0);
        let (mut systems, mut short_of) = (Vec::new(), 0);
        for index in 0..self.systems {
            let times = simulator.first(wanted, &mut rng)?;
            short_of += u64::from((times.len() as u64) < wanted);
            if !times.is_empty() {
                systems.push((index, Failures::from_times(times)?));
            }
        }
        if short_of > 0 {
            notes.push(text![
                format!(
                    "In {} the faults ran out before failure {wanted}. ",
                    counted(short_of, "system")
                ),
                "Each ends at its last failure, and one with none is left out; ",
                option("end"),
                " gives a log that can be fitted without bias.",
            ]);
        }
        (!systems.is_empty())
            .then(|| self.together(systems.into_iter()))
            .transpose()
    }

    /// The systems as a fleet named 1, 2, …, or the only one as itself.
    fn together(&self, mut systems: impl Iterator<Item = (u64, Failures)>) -> Result<Failures> {
        if self.systems == 1
            && let Some((_, only)) = systems.next()
        {
            return Ok(only);
        }
        Ok(Failures::fleet(
            systems.map(|(index, system)| ((index + 1).to_string(), system)),
        )?)
    }
}

/// A simulated log, and what it was drawn from.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Simulation {
    data: Size,
    /// The model.
    pub model: AnyModel,
    /// Its parameters.
    pub parameters: Named<f64>,
    /// How the failure times were drawn.
    pub method: Method,
    /// The seed that gave them.
    pub seed: u64,
    /// The log, unless the faults ran out before any system had a failure. It is `systems` in JSON.
    #[serde(rename = "systems", serialize_with = "histories")]
    pub log: Option<Failures>,
    /// What the user should know of it.
    pub notes: Vec<Text>,
}

impl Answer for Simulation {
    fn write(&self, page: &mut Document) {
        let failures = counted(self.data.failures, "failure");
        page.say(format!(
            "{failures} drawn from {}, with seed {}.",
            self.model, self.seed
        ));
        for note in &self.notes {
            page.say(note.clone());
        }
    }
}

fn histories<S: Serializer>(
    log: &Option<Failures>,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    serializer.collect_seq(log.iter().flat_map(Failures::systems).map(History::new))
}

#[derive(Debug, Clone, Serialize)]
struct Size {
    failures: u64,
    end: Option<f64>,
}

#[derive(Debug, Serialize)]
struct History<'a> {
    name: Option<&'a str>,
    end: f64,
    times: &'a [f64],
    counts: Vec<Count>,
}

#[derive(Debug, Serialize)]
struct Count {
    start: f64,
    end: f64,
    count: u64,
}

impl<'a> History<'a> {
    fn new(system: &'a System) -> Self {
        let counts = system.counts().iter();
        Self {
            name: system.name(),
            end: system.end(),
            times: system.times(),
            counts: counts
                .map(|c| Count {
                    start: c.start,
                    end: c.end,
                    count: c.count,
                })
                .collect(),
        }
    }
}
