//! Writing matrices over a smaller ring: cocycles, Hilbert's Theorem 90, obstructions and small entries.

pub(crate) mod abelian;
pub(crate) mod cocycle;
pub(crate) mod finite;
pub(crate) mod galois;
mod outcome;

pub use abelian::*;
pub use cocycle::*;
pub use finite::*;
pub use galois::*;
pub use outcome::{Descent, Impossible, Options, Strategy, Target, Verification, Written};
pub(crate) use outcome::{check_conjugation, check_generators};
