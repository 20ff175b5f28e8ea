//! Plumbing shared by the nhpp crates. It is not part of the public API and may change.
//!
//! Everything here works in time divided by a `unit` of about the log's length, and in logarithms.
//! A curve's formulas take *working* shape parameters, chosen so that each simpler model that the
//! curve tends to lies at the end of one [`Axis`]. Users see *natural* parameters, which pass
//! through here *transformed*: as logarithms if they are positive, and otherwise as they are.

mod age;
mod axis;
mod check;
mod condense;
mod definition;
mod formulas;
mod information;
mod likelihood;
mod point;
mod sample;
mod space;
mod times;
mod version;

pub use crate::data::Record;
pub use age::{Age, Span};
pub use axis::{Axis, Map};
pub use check::{at_least, level, positive, show};
pub use definition::{Definition, Family, Limit};
pub(crate) use formulas::{Formulas, search_advance};
pub use formulas::{Scalar, Shape};
pub use information::information;
pub use likelihood::ln_found;
pub use point::{Point, Quantity};
pub use sample::Sample;
pub use space::{Fixed, Scale, Space};
pub use times::{Line, Times};
pub use version::Version;
