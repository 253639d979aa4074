//! Unitary forms over abelian fields: an orthonormal basis for an invariant Hermitian form.

mod conic;
mod frame;
mod indefinite;
mod lattice;
mod route;
mod space;
mod summands;
mod unit;

pub(crate) use route::{check, is_unitary, over_field, over_small_field};
pub(crate) use space::is_definite;

use super::{M, Model};
