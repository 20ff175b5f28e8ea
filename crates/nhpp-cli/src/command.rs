//! The tree of commands: one for each question, with the flags that only a terminal has.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use clap_complete::Shell;
use nhpp_answers::Request;
use nhpp_answers::options::{FORECAST, LOG, Listed, Takes};

use crate::argument::argument;
use crate::{flags, help};

const ABOUT: &str = "Reliability growth from a log of failures: is it getting better, what will follow, can we release?";

/// A study may hold an option that is needed, so `with_study` clap requires none, and the question refuses.
pub fn nhpp(with_study: bool) -> Command {
    let json = switch("json", "Write JSON instead of a table for people");
    let mut nhpp = parent("", ABOUT)
        .name("nhpp")
        .version(env!("CARGO_PKG_VERSION"))
        .max_term_width(100)
        .arg(json.global(true).display_order(100));
    let mut plan = parent(
        "plan",
        "Plan a growth curve, or the test that demonstrates an MTBF",
    )
    .disable_help_subcommand(true);
    for question in Request::listed() {
        match question.name.starts_with("plan ") {
            true => plan = plan.subcommand(asking(&question, with_study)),
            false => nhpp = nhpp.subcommand(asking(&question, with_study)),
        }
    }
    let shell = Arg::new("shell").value_name("SHELL").help("The shell");
    let completions = described(
        "completions",
        "Write a script that completes commands, options and model names in a shell",
    );
    nhpp.subcommand(plan.mut_subcommand("idealised", |own| own.alias("idealized")))
        .subcommand(completions.arg(shell.required(true).value_parser(value_parser!(Shell))))
}

/// The question that was asked, if the command is one, and that command's own arguments.
pub fn chosen(mut matches: &ArgMatches) -> (Option<Listed>, &ArgMatches) {
    let mut words = Vec::new();
    while let Some((word, inner)) = matches.subcommand() {
        words.push(word);
        matches = inner;
    }
    let mut questions = Request::listed().into_iter();
    (questions.find(|own| own.name == words.join(" ")), matches)
}

/// Adds the choices to clap's complaint that a positional argument is missing.
pub fn with_choices(complaint: String) -> String {
    let options = Request::listed().into_iter().flat_map(|own| own.options());
    options
        .filter(|option| option.is_positional && option.is_required)
        .fold(complaint, |complaint, option| {
            let (name, words) = (option.placeholder, option.kind.words().join(", "));
            complaint.replace(
                &format!("\n  <{name}>\n"),
                &format!("\n  <{name}>: {words}\n"),
            )
        })
}

fn described(name: &'static str, about: &'static str) -> Command {
    Command::new(name.rsplit(' ').next().unwrap_or(name))
        .about(about)
        .after_help(help::examples(name))
}

fn parent(name: &'static str, about: &'static str) -> Command {
    described(name, about)
        .subcommand_required(true)
        .arg_required_else_help(true)
}

fn asking(question: &Listed, with_study: bool) -> Command {
    let log = Arg::new(LOG)
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf));
    let log = match question.log {
        Takes::NoLog => None,
        Takes::Log => Some(log.required(true).help(
            "The failure log: CSV, TSV, a column of numbers, a workbook or JSON; - is standard input",
        )),
        Takes::OptionalLog(help) => Some(log.help(help)),
    };
    described(question.name, question.about)
        .allow_negative_numbers(true)
        .args(log)
        .args(question.options().map(|own| argument(own, with_study)))
        .args(outputs(question))
}

/// The flags that say where an answer goes.
fn outputs(question: &Listed) -> Vec<Arg> {
    let output = |help| file("output", help).short('o');
    let mut flags = match question.name {
        "report" => vec![
            output("The page to write; - is standard output")
                .required(true)
                .display_order(0),
            flag(
                "title",
                "What the log is of, for the heading [default: the file's name]",
            )
            .value_name("TEXT"),
        ],
        "read" => vec![file(
            "save_study",
            "Save the options as a study, for --study; - is standard output",
        )],
        "simulate" => vec![output("Write to this file instead of standard output")],
        "compare" | "change" => vec![file(
            "plot",
            "Draw the curves in this SVG file; - is standard output",
        )],
        "plan idealised" | "plan pm2" => {
            vec![file("save_plan", "Save the plan, for `nhpp report --plan`")]
        }
        _ => Vec::new(),
    };
    if question.option("target").is_some() {
        let help = "Exit with status 3 unless the target is met now";
        flags.push(switch("require_target", help));
    }
    if question
        .options()
        .any(|option| option.heading == Some(FORECAST))
    {
        let save = file("save_posterior", "Save the posterior, for --prior-from");
        flags.push(save.help_heading(FORECAST));
    }
    flags
}

fn flag(key: &'static str, help: &'static str) -> Arg {
    Arg::new(key).long(flags::long(key)).help(help)
}

fn switch(key: &'static str, help: &'static str) -> Arg {
    flag(key, help).action(ArgAction::SetTrue)
}

fn file(key: &'static str, help: &'static str) -> Arg {
    (flag(key, help).value_name("FILE")).value_parser(value_parser!(PathBuf))
}
