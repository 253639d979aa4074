//! Writes matrix representations over subfields, or proves that it cannot be done.
//!
//! | Module | Holds |
//! |---|---|
//! | [`descent`] | the descent over each kind of field, its checks, cocycles and Hilbert's Theorem 90 |
//! | [`arithmetic`] | ideals, local symbols, units, norm equations and unit equations |
//! | [`field`] | number fields and finite fields, division algebras, and their automorphisms |
//! | [`matrix`] | matrices over any of them |
//! | [`format`](mod@format) | GAP, PARI/GP, Magma, MeatAxe and JSON text |
//!
//! [`descent::descend_abelian`] and [`arithmetic::norm_equation`] are the places to start. A verdict, positive or
//! negative, is a value and is proved; a question left open is an [`Error::Undecided`].
//!
//! Build with `CC="gcc -O2 -mtune=generic" build_alias=x86_64-pc-linux-gnu` in the environment, or the bundled FLINT is
//! slow and tied to the processor that built it. [`build_info`] tells which happened. With the feature `system-flint` in
//! place of the default ones, the installed FLINT is linked instead.

#![warn(missing_docs, clippy::missing_errors_doc, clippy::missing_panics_doc)]

pub mod arithmetic;
mod build_info;
mod cocycle;
mod command;
mod control;
pub mod descent;
mod error;
pub mod field;
mod flint;
pub mod format;
mod instructions;
mod lattice;
pub mod matrix;
mod module;
mod text;

pub use build_info::{BuildInfo, build_info, kernel};
pub use control::{Canceller, Control, Progress, Rng};
pub use error::{Error, Result, Undecided};
pub use rug::{Integer, Rational};
