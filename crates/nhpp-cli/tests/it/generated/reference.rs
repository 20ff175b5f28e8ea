//! The table below each `<!-- nhpp QUESTION: HEADING, ... -->` lists the options under those headings of
//! the question's `--help`.

use nhpp_answers::Mention;
use nhpp_answers::options::{Declaration, Kind};

use super::{question, sentences};

const MARK: &str = "<!-- nhpp ";

pub fn tables(page: &str) -> String {
    let mut parts = page.split(MARK);
    let start = parts.next().unwrap().to_owned();
    parts.fold(start, |page, part| {
        let (mark, rest) = part.split_once(" -->\n").unwrap();
        let (name, headings) = mark.split_once(": ").unwrap();
        let is_listed = |own: &&Declaration| {
            !own.is_positional
                && own.key != "study"
                && headings.contains(own.heading.unwrap_or("Options"))
        };
        let options = question(name).unwrap().options().filter(is_listed);
        let rows: String = options.map(row).collect();
        let (_, rest) = rest.split_once("\n\n").unwrap();
        format!("{page}{MARK}{mark} -->\n| option | meaning |\n|---|---|\n{rows}\n{rest}")
    })
}

fn row(option: &Declaration) -> String {
    let value = match &option.kind {
        Kind::Switch => String::new(),
        Kind::Choice(_) => format!(" {}", option.kind.words().join("\\|")),
        _ => format!(" {}", option.form()),
    };
    let repeats = match option.kind {
        _ if !option.repeats || option.is_comma_separated() => None,
        Kind::Model => Some("Repeatable, or several with commas".into()),
        _ => Some("Repeatable".into()),
    };
    let meaning = sentences(option, repeats, &spell);
    format!("| `{}{value}` | {meaning} |\n", flag(option.key))
}

fn flag(key: &str) -> String {
    format!("--{}", key.replace('_', "-"))
}

fn spell(mention: &Mention) -> String {
    match mention {
        Mention::Option(key) => format!("`{}`", flag(key)),
        Mention::Question(name) => format!("`nhpp {name}`"),
        other => other.to_string(),
    }
}
