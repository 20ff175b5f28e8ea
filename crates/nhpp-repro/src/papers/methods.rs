//! From each paper's propositions to the library call and the `nhpp` command that compute them.
//!
//! The calls are compiled and run here, and the index shows their own text. A test of `nhpp-cli` runs
//! the commands, and compares their answers with the calls'.

use nhpp_assess::LaplaceFit;
use nhpp_bayes::{Posterior, Prior, PseudoBayes, Target};
use nhpp_mle::{Options, Quantity, fit, fit_with};
use nhpp_models::{BinomialRayleigh, GoelOkumoto, HossainDahiya, MusaOkumoto, PowerLaw, Process};
use nhpp_sim::{Method, Simulator, Stream};

use super::{Paper, finite};
use crate::Result;
use crate::document::{Document, headed};
use crate::fixtures::{engine, nlr, software_one, times, xie};
use crate::number::show;

/// One paper's methods.
#[derive(Debug)]
pub struct Methods {
    /// What the names in the calls stand for, and how to vary them.
    setting: String,
    lines: Vec<Vec<String>>,
}

impl Methods {
    pub fn of(paper: Paper) -> Result<Self> {
        match paper {
            Paper::Tian => tian(),
            Paper::Akuno => akuno(),
            Paper::Cheruiyot => cheruiyot(),
            Paper::Chapter4 => chapter_4(),
            Paper::Singh => singh(),
        }
    }

    pub fn write(&self, document: &mut Document) {
        document.paragraph(&self.setting);
        let heading = ["in the paper", "library", "command", "gives"];
        document.table(headed(&heading, self.lines.clone()));
    }
}

/// A call's text as code, and its value.
struct Call<T>(String, T);

macro_rules! call {
    ($call:expr) => {{
        // How `stringify!` spaces its text is not fixed between compilers.
        let text: String = stringify!($call).split_whitespace().collect();
        Call(
            format!("`{}`", text.replace(',', ", ").replace("&mut", "&mut ")),
            $call?,
        )
    }};
}

impl Call<nhpp_bayes::Value> {
    fn finite(self) -> Result<Call<f64>> {
        Ok(Call(self.0, finite(self.1)?))
    }
}

fn line(method: &str, Call(text, value): Call<f64>, command: String) -> Vec<String> {
    vec![
        method.into(),
        text,
        format!("`nhpp {command}`"),
        show(value),
    ]
}

/// `flag` once for each parameter of `process`, with a space before each.
fn assignments(flag: &str, process: &Process) -> String {
    // Any further parameters restate the model's own.
    let own = process
        .parameters()
        .take(process.model().parameters().len());
    own.map(|(name, value)| format!(" {flag} {name}={value}"))
        .collect()
}

/// The line for thinning, at `place` in a paper: one log up to `end`, and the time of its first failure.
fn thinning(place: &str, truth: &Process, end: f64) -> Result<Vec<String>> {
    let Call(text, log) = call!(
        Simulator::new(truth)
            .method(Method::Thinning)
            .until(end, &mut Stream::new(1, 0))
    );
    let first = *times(&log)
        .first()
        .ok_or("the simulated log has no failure")?;
    let parameters = assignments("--param", truth);
    Ok(line(
        &format!("{place}: thinning, and its first time"),
        Call(text, first),
        format!(
            "simulate --model {}{parameters} --end {end} --method thinning --seed 1",
            truth.model().name()
        ),
    ))
}

#[rustfmt::skip]
fn tian() -> Result<Methods> {
    let log = engine()?;
    let Call(made, posterior) = call!(Posterior::new(PowerLaw, &log, Prior::log_uniform()));
    let options = "--missing-first 3 --model power-law";
    let predict = |question: &str| format!("predict fixtures/engine.csv {question} {options} --prior log-uniform");
    let pseudo = PseudoBayes::new(&log)?.intensity();
    Ok(Methods {
        setting: format!(
            "`posterior` is {made}, where the log has `.missing_first(3)`. For a known β, add `.fix(\"beta\", 0.6761)` \
             to the prior, or `--fix beta=0.6761`."
        ),
        lines: vec![
            line("§3.1: a limit on β or α", call!(posterior.parameter("beta")?.quantile(0.975)).finite()?,
                predict("parameter beta --level 0.975")),
            line("§3.1, §3.3: conditional sampling, and its first β", call!(posterior.draws(1, 1000)?[0].parameter("beta")),
                predict("draws --size 1000 --seed 1")),
            line("§3.2: the pseudo-Bayes intensity", Call("`PseudoBayes::new(&log)?.intensity()`".into(), pseudo),
                format!("fit fixtures/engine.csv {options}")),
            line("§3.3, §4.4: a limit on λ(T)", call!(posterior.intensity_at(9000.0)?.quantile(0.95)).finite()?,
                predict("intensity --at 9000 --level 0.95")),
            line("§4.1: the k-th next failure", call!(posterior.failure_time(2)?.quantile(0.95)).finite()?,
                predict("failure-time --k 2 --level 0.95")),
            line("§4.2: at most k more failures", call!(posterior.count_until(9000.0)?.cdf(3)),
                predict("count --until 9000 --at-most 3")),
            line("§4.3: a target met at T", call!(posterior.probability_of_target(Target::Intensity(0.003), 9000.0)),
                predict("time-to-target --target 0.003 --at-most 9000")),
            line("§4.4: the time to a target", call!(posterior.time_to_target(Target::Intensity(0.003), 0.9)).finite()?,
                predict("time-to-target --target 0.003 --level 0.9")),
            line("§5.1: a second system's k-th failure", call!(posterior.new_system().failure_time(5)?.quantile(0.95)).finite()?,
                predict("failure-time --new-system --k 5 --level 0.95")),
            line("§5.2: the same, given m failures", call!(posterior.new_system().failure_time_given(5, 8, 900.0)?.quantile(0.95)).finite()?,
                predict("failure-time --new-system --k 5 --given 8 --until 900 --level 0.95")),
            line("§5.3: at most m failures in it", call!(posterior.new_system().count_until(900.0)?.cdf(8)),
                predict("count --new-system --until 900 --at-most 8")),
        ],
    })
}

#[rustfmt::skip]
fn akuno() -> Result<Methods> {
    let log = software_one()?;
    let Call(made, posterior) = call!(Posterior::new(GoelOkumoto, &log, Prior::default().fix("beta", 0.001022177)));
    let predict = |question: &str| {
        format!("predict fixtures/software-one.csv {question} --new-system --model goel-okumoto --fix beta=0.001022177")
    };
    Ok(Methods {
        setting: format!("`posterior` is {made}. For an unknown β, leave out `fix`. `truth` is a `Process` with the command's parameters."),
        lines: vec![
            thinning("§4", &Process::new(GoelOkumoto, [("alpha", 100.0), ("beta", 0.0010741)])?, 200.0)?,
            line("Proposition 1: the r-th failure", call!(posterior.new_system().failure_time(15)?.quantile(0.9)).finite()?,
                predict("failure-time --k 15 --level 0.9")),
            line("Proposition 2: at most m failures", call!(posterior.new_system().count_until(200.0)?.cdf(16)),
                predict("count --until 200 --at-most 16")),
            line("Proposition 3: the r-th of m", call!(posterior.new_system().failure_time_given(15, 15, 200.0)?.quantile(0.9)).finite()?,
                predict("failure-time --k 15 --given 15 --until 200 --level 0.9")),
        ],
    })
}

#[rustfmt::skip]
fn cheruiyot() -> Result<Methods> {
    let log = xie()?;
    let Call(made, posterior) = call!(Posterior::new(MusaOkumoto, &log.through(180.0)?, Prior::default().fix("beta", 0.008282448)));
    let predict = |question: &str| {
        format!("predict fixtures/xie.csv {question} --through 180 --model musa-okumoto --fix beta=0.008282448")
    };
    let Call(tested, test) = call!(LaplaceFit::at(fit(MusaOkumoto, &log)?.process(), &log));
    Ok(Methods {
        setting: format!(
            "`posterior` is {made}, and `test` is {tested}. \
             For the propositions of §4.3, add `.gamma(\"alpha\", 2.0, 0.5)` to the prior, or \
             `--prior alpha=gamma:2,0.5`. For an unknown β, leave out `fix`: β then has the reference prior, or a gamma \
             prior given in the same way. Proposition 4.2.3's τ\\* is the time below, less T. `truth` is a `Process` with the \
             command's parameters."
        ),
        lines: vec![
            thinning("§3.4", &Process::new(MusaOkumoto, [("alpha", 15.29), ("beta", 0.00828)])?, 738.68)?,
            line("Propositions 4.2.1, 4.3.1: at most k failures", call!(posterior.count_until(250.0)?.cdf(5)),
                predict("count --until 250 --at-most 5")),
            line("Propositions 4.2.2, 4.3.2: a target met at τ", call!(posterior.probability_of_target(Target::Intensity(0.03), 277.83)),
                predict("time-to-target --target 0.03 --at-most 277.83")),
            line("Propositions 4.2.3, 4.3.3: the time to a target", call!(posterior.time_to_target(Target::Intensity(0.03), 0.9)).finite()?,
                predict("time-to-target --target 0.03 --level 0.9")),
            line("Propositions 4.2.4, 4.3.4: a limit on λ(τ)", call!(posterior.intensity_at(900.0)?.quantile(0.9)).finite()?,
                predict("intensity --at 900 --level 0.9")),
            line("Theorem 4.1: the test of fit, as Sₙ/√δ",
                Call("`test.statistic / test.variance.sqrt()`".into(), test.statistic / test.variance.sqrt()),
                "check fixtures/xie.csv --model musa-okumoto".into()),
        ],
    })
}

#[rustfmt::skip]
fn chapter_4() -> Result<Methods> {
    let log = nlr()?;
    let command = |model: &str| format!("fit fixtures/nlr.csv --model {model}");
    let reliability = |method: &str, estimated: Process| -> Result<_> {
        let fixed = assignments("--fix", &estimated);
        let command = format!("predict fixtures/nlr.csv reliability --mission 10000 --model {}{fixed}", estimated.model().name());
        Ok(line(method, call!(estimated.reliability(log.end(), 10000.0)), command))
    };
    Ok(Methods {
        setting: "Where Theorem 4.3.1's condition fails, `fit` says that there is no finite estimate. The chapter's reliability \
                  takes the estimates as true, so its command fixes them: leave out `--fix` to allow for their error. \
                  `estimated` is a `Process` with those values. Without a given c, `fit` takes the least of 0, 0.05, …, 0.95 \
                  and 0.99 whose MSD no larger c lowers by 1%. It is 0 for all 40 failures, so that line takes the first five."
            .into(),
        lines: vec![
            line("Theorem 4.3.1: â and b̂", call!(fit(GoelOkumoto, &log)?.parameter("alpha")), command("goel-okumoto")),
            line("(4.3.9): the remaining faults", call!(fit(GoelOkumoto, &log)?.estimate(Quantity::RemainingFaults)),
                command("goel-okumoto")),
            reliability("§4.3.2: conditional reliability", Process::new(GoelOkumoto, [("alpha", 50.45), ("beta", 3.976e-6)])?)?,
            line("Theorem 4.4.1: â and b̂ for a given c", call!(fit_with(HossainDahiya, &log, &Options::default().fix("c", 0.9))?.parameter("a")),
                command("hossain-dahiya --fix c=0.9")),
            line("(4.4.20): choosing c", call!(fit(HossainDahiya, &log.through(23680.0)?)?.parameter("c")),
                command("hossain-dahiya --through 23680")),
            reliability("§4.4.4: conditional reliability", Process::new(HossainDahiya, [("a", 50.45), ("b", 3.977e-6), ("c", 0.9)])?)?,
        ],
    })
}

#[rustfmt::skip]
fn singh() -> Result<Methods> {
    let log = xie()?;
    let Call(made, posterior) = call!(Posterior::new(BinomialRayleigh, &log, Prior::default().inverse_gamma("eta1", 10.0, 2000.0)));
    let mean = finite(posterior.parameter("eta1")?.mean())?;
    Ok(Methods {
        setting: format!(
            "The paper prints no log, so we borrow Cheruiyot's. `posterior` is {made}. The estimate of η₀ is never below \
             the number of failures, and the posterior is (3.1) times (4.1)."
        ),
        lines: vec![
            line("§3: maximum likelihood", call!(fit(BinomialRayleigh, &log)?.parameter("eta1")),
                "fit fixtures/xie.csv --model binomial-rayleigh".into()),
            line("§5: the posterior mean of η₁ or η₀", Call("`posterior.parameter(\"eta1\")?.mean()`".into(), mean),
                "predict fixtures/xie.csv parameter eta1 --model binomial-rayleigh --prior eta1=inverse-gamma:10,2000".into()),
        ],
    })
}
