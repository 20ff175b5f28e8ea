//! The pages' verdicts, and the libraries against the papers' closed forms.

mod oracles;
mod pages;

#[path = "../../../../tests/studies.rs"]
mod studies;
