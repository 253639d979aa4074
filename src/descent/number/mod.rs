//! The descent over number fields. docs/algorithms.md gives the route and what each verdict proves.
//!
//! Each of these stages calls only later ones: [`entry`]; [`projective`], modulo scalars; [`refinement`], for integral
//! and unitary forms; [`reducible`], for any module; [`route`], which chooses among the short cuts for an absolutely
//! irreducible one; and [`tower`], which is Section 5 of the paper. [`verdict`] checks the outcome. What differs between
//! kinds of field is in the trait [`kind::Kind`].

pub(crate) mod abelian;
mod bimodule;
pub(crate) mod character;
mod corner;
pub(crate) mod eigenspace;
mod entry;
pub(crate) mod forms;
pub(crate) mod general;
pub(crate) mod integral;
pub(crate) mod intertwiner;
pub(crate) mod job;
pub(crate) mod kind;
pub(crate) mod model;
mod orbit;
pub(crate) mod projective;
pub(crate) mod reduce;
pub(crate) mod reducible;
pub(crate) mod refinement;
pub(crate) mod route;
pub(crate) mod shortcut;
pub(crate) mod tower;
mod verdict;
pub(crate) mod verify;
