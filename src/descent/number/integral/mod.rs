//! Integral forms: a basis of an invariant lattice that is free over the integers of the field.

mod route;
mod steinitz;
mod sublattices;
mod word;

pub(crate) use route::{check, over_field, require_integers};
pub(crate) use steinitz::Classes;
