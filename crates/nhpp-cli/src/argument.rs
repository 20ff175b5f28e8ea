//! From an option's declaration to clap's argument, and from what was typed to the option's value.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::builder::{ArgPredicate, PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use nhpp_answers::options::{Declaration, Kind, LOG};
use nhpp_answers::{Text, catalogue};
use serde_json::{Value, json};

use crate::flags;
use crate::refusal::{Refusal, Result};

/// The flag or positional argument of an option. Its id is the option's key.
pub fn argument(option: &'static Declaration, with_study: bool) -> Arg {
    let mut help = option.help().worded(&flags::spell);
    if option.repeats && !option.is_comma_separated() {
        help += " (repeatable)";
    }
    if let Some(default) = option.default() {
        help += &format!(" [default: {}]", default.worded(&flags::spell));
    }
    let needs = option.needs.filter(|&key| key == LOG || !with_study);
    let argument = match option.is_positional {
        true => Arg::new(option.key),
        false => Arg::new(option.key).long(flags::long(option.key)),
    };
    let argument = argument
        .help(help)
        .help_heading(option.heading)
        .required(option.is_required && (option.is_positional || !with_study))
        .conflicts_with_all(option.excludes)
        .requires_ifs(needs.map(|key| (ArgPredicate::IsPresent, key)));
    let argument = match option.kind {
        Kind::Switch => return argument.action(ArgAction::SetTrue),
        Kind::Saved => argument.value_parser(value_parser!(PathBuf)),
        _ => argument.value_parser(Parser(option)),
    };
    // Such as -1,0 and -05:00, which are not plain negative numbers.
    let may_have_dash =
        option.key == "time_zone" || (option.repeats && option.kind == Kind::Moment);
    let splits = option.is_comma_separated() || (option.repeats && option.kind == Kind::Model);
    argument
        .value_name(option.form())
        .action(match option.repeats {
            true => ArgAction::Append,
            false => ArgAction::Set,
        })
        .value_delimiter(splits.then_some(','))
        .allow_negative_numbers(true)
        .allow_hyphen_values(may_have_dash)
        .hide_possible_values(option.kind == Kind::Model)
}

/// The option's value as a request takes it, if it was given. A file that it names is read.
pub fn value(option: &Declaration, matches: &ArgMatches) -> Result<Option<Value>> {
    Ok(match option.kind {
        Kind::Switch => matches.get_flag(option.key).then_some(true.into()),
        Kind::Saved => (path(matches, option.key).map(read))
            .transpose()?
            .map(|(name, text)| json!({"name": name, "text": text})),
        _ if option.repeats => matches
            .get_many::<Value>(option.key)
            .map(|all| all.cloned().collect()),
        _ => matches.get_one(option.key).cloned(),
    })
}

/// The file that the argument `id` names, if the command has that argument and it was given.
pub fn path<'m>(matches: &'m ArgMatches, id: &str) -> Option<&'m Path> {
    let path = matches.try_get_one::<PathBuf>(id).ok().flatten();
    path.map(PathBuf::as_path)
}

/// A file's name and text.
fn read(path: &Path) -> Result<(String, String)> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| {
            file.take(nhpp_io::limits::FILE_BYTES)
                .read_to_end(&mut bytes)
        })
        .map_err(|cause| Refusal::new(format!("cannot read {path:?}: {cause}")))?;
    let text = String::from_utf8_lossy(&bytes).into_owned();
    Ok((path.to_string_lossy().into_owned(), text))
}

/// Parses one value of an option, and tells shells what it can be.
#[derive(Debug, Clone, Copy)]
struct Parser(&'static Declaration);

impl TypedValueParser for Parser {
    type Value = Value;

    fn parse_ref(
        &self,
        command: &Command,
        argument: Option<&Arg>,
        typed: &OsStr,
    ) -> std::result::Result<Value, clap::Error> {
        let Self(option) = *self;
        let parse =
            move |text: &str| (option.parse(text)).map_err(|why| why.message.worded(&flags::spell));
        let parsed = parse.parse_ref(command, argument, typed);
        if let (Err(_), Kind::Choice(_)) = (&parsed, &option.kind) {
            // clap's own refusal offers the nearest word.
            let words = option.kind.words().into_iter().map(str::to_owned);
            PossibleValuesParser::new(words).parse_ref(command, argument, typed)?;
        }
        parsed
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        // Help for each word makes clap lay out the whole screen at length, so only a positional gets it.
        let described = |(word, help): &(String, Text)| match self.0.is_positional {
            true => PossibleValue::new(word).help(help.worded(&flags::spell)),
            false => PossibleValue::new(word),
        };
        match &self.0.kind {
            Kind::Choice(choices) => Some(Box::new(choices.iter().map(described))),
            Kind::Model => Some(Box::new(catalogue::names().map(PossibleValue::new))),
            _ => None,
        }
    }
}
