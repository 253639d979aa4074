//! What integral and unitary forms share. Both are steps after a plain descent; docs/forms.md gives the routes.

pub(crate) mod invariant;
mod obstruction;
mod placed;

pub use obstruction::FormObstruction;
pub(crate) use placed::Placed;

use crate::matrix::NumberScalars;

/// How the search for an integral or a unitary form over one field ended.
pub(crate) enum Outcome<N: NumberScalars> {
    Found(Placed<N>),
    Barred(FormObstruction<N>),
}
