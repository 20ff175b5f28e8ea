//! SVG plots, and an HTML page that says what a failure log means.

pub mod plot;
mod text;
