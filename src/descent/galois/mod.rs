//! Descent over number fields that are given by a polynomial.

mod descend;
mod eigenspaces;
mod equation;
mod intertwiner;
mod lattice;
mod modular;
mod outcome;
mod real;
mod reduce;
mod representation;
mod scalars;
mod tower;
mod verify;
mod witness;

pub use descend::{descend_galois, descend_galois_with};
pub use equation::GaloisNormEquation;
pub use outcome::{GaloisDescent, GaloisObstruction};
pub use verify::verify_galois;

type GaloisMatrix = crate::matrix::Matrix<crate::field::GaloisField>;
