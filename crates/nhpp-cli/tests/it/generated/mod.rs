//! Python's keywords and the reference's tables of options are written from the declarations in
//! `nhpp-answers`. These tests fail if one is stale, and rewrite it if `NHPP_UPDATE` is set.

mod python;
mod reference;

use std::fs;

use nhpp_answers::options::{Declaration, Listed};
use nhpp_answers::{Request, Wording};

use crate::root;

#[test]
fn pythons_functions_have_the_declared_options() {
    let files = ["_questions.py", "_programme.py", "_forecast.py"].map(|name| {
        refresh(
            &format!("crates/nhpp-py/python/nhpp/{name}"),
            python::functions,
        )
    });
    for Listed { name, .. } in Request::listed() {
        let function = format!("\ndef {}(", name.replace(' ', "_"));
        assert!(files.concat().contains(&function), "Python lacks {name}");
    }
}

#[test]
fn pythons_reading_has_the_declared_options() {
    refresh("crates/nhpp-py/python/nhpp/_reading.py", python::reading);
}

#[test]
fn the_reference_has_the_declared_options() {
    refresh("docs/command-line.md", reference::tables);
}

/// The file's text, once it is known to be what `rewrite` makes of it.
fn refresh(path: &str, rewrite: fn(&str) -> String) -> String {
    let old = fs::read_to_string(root().join(path)).unwrap();
    let new = rewrite(&old);
    if new != old {
        assert!(
            std::env::var_os("NHPP_UPDATE").is_some(),
            "{path} is stale; run `NHPP_UPDATE=1 cargo test -p nhpp-cli generated`"
        );
        fs::write(root().join(path), &new).unwrap();
    }
    new
}

fn question(name: &str) -> Option<Listed> {
    Request::listed().into_iter().find(|own| own.name == name)
}

/// All that is declared of what an option does, in sentences. `more` follows the first.
fn sentences(option: &Declaration, more: Option<String>, wording: Wording) -> String {
    let details = option.details().into_iter().map(|own| own.worded(wording));
    let default = (option.default()).map(|own| format!("Default: {}", own.worded(wording)));
    let all = [option.help().worded(wording)].into_iter().chain(more);
    all.chain(details)
        .chain(default)
        .collect::<Vec<_>>()
        .join(". ")
        + "."
}
