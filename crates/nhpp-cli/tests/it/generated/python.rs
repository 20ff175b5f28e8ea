//! In a function that is named after a question, the keywords after `*` and the entries of `Args` are
//! written here. Those in [`BY_HAND`], the positional parameters and the rest of the function are kept.

#[path = "../../../../nhpp-py/src/spelling.rs"]
mod spelling;

use nhpp_answers::options::{self, Declaration, FORECAST, Kind};

use self::spelling::{keyword, literal, spell};
use super::{question, sentences};

/// The parameters that are no option of a question.
const BY_HAND: [&str; 3] = ["data:", "title:", "**reading:"];
const WIDTH: usize = 100;

pub fn functions(source: &str) -> String {
    let parts: Vec<_> = source.split("def ").map(function).collect();
    parts.join("def ")
}

/// The class `Reading` from its first heading on: the rest of its docstring, and then its keys.
pub fn reading(source: &str) -> String {
    let options: Vec<_> = (options::reading().iter())
        .filter(|own| own.key != "no_gaps")
        .collect();
    let mut new = String::new();
    for group in options.chunk_by(|one, next| one.heading == next.heading) {
        let entries: Vec<_> = group.iter().map(|own| entry(own)).collect();
        new += &format!(
            "\n    {}:\n{}\n",
            group[0].heading.unwrap(),
            entries.join("\n")
        );
    }
    let start = source.find(&format!("\n    {}:\n", options[0].heading.unwrap()));
    let keys = options
        .iter()
        .map(|own| format!("    {}: {} | None\n", own.key, hint(own)));
    format!(
        "{}{new}    \"\"\"\n\n{}",
        &source[..start.unwrap()],
        keys.collect::<String>()
    )
}

fn is_of_reading(option: &Declaration) -> bool {
    options::reading()
        .as_ptr_range()
        .contains(&(option as *const _))
}

/// `source` runs from a function's name to the next function.
fn function(source: &str) -> String {
    let name = source.split('(').next().unwrap_or_default();
    let asked = match name {
        "forecast" => question("predict"),
        _ => question(&name.replace('_', " ")),
    };
    let (Some(asked), Some((head, rest))) = (asked, source.split_once("*,\n")) else {
        return source.to_owned();
    };
    // `forecast()` takes the options that choose a forecast, and its result's methods take the others.
    let is_method = head.contains("self,");
    let is_taken = |own: &&Declaration| match own.heading == Some(FORECAST) || own.key == "study" {
        true => !is_method,
        false => name != "forecast",
    };
    let options: Vec<_> = (asked
        .options()
        .filter(|own| !is_of_reading(own))
        .filter(is_taken))
    .collect();

    let indent = " ".repeat(if is_method { 8 } else { 4 });
    let (keywords, rest) = rest.split_at(rest.find(&format!("\n{})", &indent[4..])).unwrap());
    let is_keyword = |own: &&&Declaration| !head.contains(&format!(" {}:", own.key));
    let parameters = options.iter().filter(is_keyword);
    let keywords = merged(
        keywords,
        parameters.map(|own| indent.clone() + &parameter(own)),
    );
    let Some((summary, rest)) = rest.split_once("    Args:\n") else {
        return format!("{head}*,\n{keywords}{rest}");
    };
    let (entries, rest) = rest.split_at(rest.find("\n    \"\"\"").unwrap());
    let entries = merged(entries, options.iter().map(|own| entry(own)));
    format!("{head}*,\n{keywords}{summary}    Args:\n{entries}{rest}")
}

/// The lines of `old` that are written by hand, with the `new` ones before `**reading`.
fn merged(old: &str, new: impl Iterator<Item = String>) -> String {
    let is_kept = |line: &&str| BY_HAND.iter().any(|own| line.trim().starts_with(own));
    let kept = old.lines().filter(is_kept).map(str::to_owned);
    let (last, first): (Vec<_>, Vec<_>) = kept.partition(|line| line.contains("**"));
    [first, new.collect(), last].concat().join("\n")
}

fn parameter(option: &Declaration) -> String {
    let (name, hint) = (keyword(option.key), hint(option));
    match option.kind {
        Kind::Switch => format!("{name}: bool = False,"),
        _ if option.is_required => format!("{name}: {hint},"),
        _ => format!("{name}: {hint} | None = None,"),
    }
}

fn hint(option: &Declaration) -> String {
    let one = match &option.kind {
        Kind::Switch => "bool".into(),
        Kind::Number(_) => "float".into(),
        Kind::Whole(_) => "int".into(),
        Kind::Moment => "Moment".into(),
        Kind::Text if option.key == "where" => "Condition".into(),
        Kind::Text if option.key == "unobserved" => "tuple[Moment, Moment]".into(),
        Kind::Text | Kind::Column
            if is_of_reading(option) && option.placeholder.starts_with("COLUMN") =>
        {
            "Column".into()
        }
        Kind::Text | Kind::Column | Kind::Model => "str".into(),
        Kind::Label => "float | str".into(),
        Kind::Choice(_) => format!("Literal{:?}", option.kind.words()),
        Kind::Saved if option.key == "plan" => "Plan | Path".into(),
        Kind::Saved if option.key == "study" => "Study | Path".into(),
        Kind::Saved => "Forecast | Path".to_owned(),
    };
    match option.repeats {
        true if matches!(option.kind, Kind::Choice(_)) => {
            format!("(\n        {one}\n        | Sequence[{one}]\n    )")
        }
        false => one,
        true if option.is_named => format!("Mapping[str, {one}]"),
        true if option.is_comma_separated() => format!("{one} | Iterable[{one}]"),
        true if option.takes_pairs => {
            format!("{one} | Sequence[{one}] | Mapping[str, float | str]")
        }
        true => format!("{one} | Sequence[{one}]"),
    }
}

/// An option's entry in a docstring.
fn entry(option: &Declaration) -> String {
    let more = match (&option.kind, option.example) {
        (_, Some(example)) if option.is_named => {
            Some(format!("For example, {}", literal(option.key, example)))
        }
        (Kind::Choice(_), _) if is_of_reading(option) => {
            Some(format!("One of {:?}", option.kind.words()).replace(['[', ']'], ""))
        }
        (Kind::Saved, _) => Some("Give the object, or the file that it was saved in".into()),
        _ if option.repeats && !option.is_comma_separated() => Some("Give one, or a list".into()),
        _ => None,
    };
    let meaning = sentences(option, more, &spell);
    let mut lines = vec![wrapped(8, &format!("{}: {meaning}", keyword(option.key)))];
    if let (Kind::Choice(choices), true) = (&option.kind, option.is_positional) {
        let choices = choices
            .iter()
            .map(|(word, help)| (word, help.worded(&spell)));
        lines.extend(choices.map(|(word, help)| wrapped(12, &format!("{word:?}: {help}."))));
    }
    lines.join("\n")
}

/// Lines that fit, of which the first has this indent and the others four spaces more.
fn wrapped(indent: usize, text: &str) -> String {
    let mut lines = vec![" ".repeat(indent - 1)];
    for word in text.split(' ') {
        if lines.last().unwrap().chars().count() + 1 + word.chars().count() > WIDTH {
            lines.push(" ".repeat(indent + 3));
        }
        *lines.last_mut().unwrap() += &format!(" {word}");
    }
    lines.join("\n")
}
