//! Writes matrix representations over subfields, or proves that it cannot be done.

pub mod arithmetic;
mod build_info;
mod control;
pub mod descent;
mod error;
pub mod field;
mod flint;
pub mod format;
pub mod matrix;

pub use build_info::{BuildInfo, build_info};
pub use control::{Canceller, Control, Progress, Rng};
pub use error::{Error, Result, Undecided};
pub use rug::{Integer, Rational};
