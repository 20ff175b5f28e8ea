//! The likelihood machinery that the nhpp crates share. It is not part of the public API and may
//! change in any release, so a crate that uses it pins this one's version exactly.
//!
//! Nearly every model has the mean function m(t) = θ·G(t; φ), with a *scale* θ and a *shape* φ. The
//! pieces, in the order in which an estimator meets them:
//!
//! - A [`Definition`] is all that is known of a model: its formulas, parameters and limiting models.
//! - A [`Sample`] is a log as the likelihood sees it, pooled over systems. Its times are divided by a
//!   `unit` of about the log's length, so that no answer depends on the user's unit.
//! - A [`Space`] maps up to two real *coordinates* to a [`Point`], once some parameters are
//!   [`Fixed`]. Estimators search or integrate over the coordinates.
//! - A [`Quantity`] is a function of a point, such as a parameter or an intensity.
//!
//! A shape has three forms. Users see its *natural* parameters, which pass through here
//! [*transformed*](Transform). A curve's formulas take *working* parameters, which are chosen so
//! that each simpler model that the curve tends to lies at the end of one [`Axis`]. And the axis maps
//! an unbounded coordinate to each working parameter.

mod age;
mod axis;
mod blocks;
mod condense;
mod counts;
mod definition;
mod existence;
mod formulas;
mod information;
mod likelihood;
mod periods;
mod point;
mod sample;
mod space;
mod times;
mod transform;

pub use age::{Age, Span};
pub use axis::{Axis, Map};
pub use counts::Counts;
pub use definition::{Definition, Form, Limit};
pub use existence::{Existence, Moment};
pub(crate) use formulas::{Formulas, search_inverse_increment};
pub use formulas::{Scalar, Shape};
pub use information::information;
pub use likelihood::ln_binomial_term;
pub use periods::Periods;
pub use point::{Found, Point, Quantity};
pub use sample::Sample;
pub use space::{Fixed, Scale, Space};
pub use times::{Times, Transformed};
pub use transform::Transform;

// The layers below the engine lend these to the other crates through the same door.
pub use crate::check::{at_least, level, positive};
pub use crate::data::{IntervalIter, Intervals, Record, Rounding};
pub use crate::error::show;
pub use crate::estimate::Extended;
pub use crate::version::Version;
