//! Descent modulo scalars over number fields. docs/projective.md gives the route and what each verdict proves.
//!
//! The traces leave finitely many choices of scalars, and the ordinary descent decides each.

mod balance;
mod conditions;
mod least;
mod route;
mod search;
mod verify;

pub(crate) use route::descend;
pub(crate) use search::{Projective, Proof};
pub(crate) use verify::{check, is_modulo_scalars};
