//! The options that are no question's own: those of reading a log, which `nhpp-io` declares, and the study.

use std::sync::LazyLock;

use nhpp_io::declaration::Kind as Read;

use super::declaration::{Declaration, Kind, LOG, Range};
use crate::Text;

/// The option that names a study.
pub fn study() -> &'static Declaration {
    const HELP: &str =
        "Take the options that are not given here from this study, which `nhpp read` saves";
    static STUDY: LazyLock<Declaration> =
        LazyLock::new(|| Declaration::new("study", HELP, Kind::Saved));
    &STUDY
}

/// The options of reading a log.
pub fn reading() -> &'static [Declaration] {
    static ALL: LazyLock<Vec<Declaration>> = LazyLock::new(|| {
        let declared = nhpp_io::Options::DECLARATIONS.iter().map(converted);
        let all = declared.flat_map(|own| {
            // A switch can only be turned on, so the other value of `gaps` has a key of its own.
            let opposite = (own.key == "gaps").then(|| Declaration {
                key: "no_gaps",
                doc: "The numbers are cumulative times, in whatever order",
                ..own.clone().excludes(&["gaps"])
            });
            [own].into_iter().chain(opposite)
        });
        all.collect()
    });
    &ALL
}

/// The reader checks the values itself.
fn converted(option: &nhpp_io::declaration::Declaration) -> Declaration {
    let choice = |word: &&str| ((*word).to_owned(), Text::default());
    let kind = match (option.kind, option.placeholder) {
        (Read::Switch, _) => Kind::Switch,
        (Read::Number, _) => Kind::Number(Range::Any),
        (Read::Whole, _) => Kind::Whole(Range::Any),
        (Read::Choice(words), _) => Kind::Choice(words.iter().map(choice).collect()),
        (Read::Text, "T" | "DATE") => Kind::Moment,
        (Read::Text, "COLUMN") => Kind::Column,
        (Read::Text, "CODE") => Kind::Label,
        (Read::Text, _) => Kind::Text,
    };
    let own = Declaration {
        repeats: option.repeats,
        example: match option.key {
            "unobserved" => Some("2024-12-24,2025-01-02"),
            "where" => Some("Type=Bug"),
            _ => None,
        },
        ..Declaration::new(option.key, option.help, kind)
    };
    own.shown(option.placeholder)
        .under(option.heading)
        .needs(LOG)
}
