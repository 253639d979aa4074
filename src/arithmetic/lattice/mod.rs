//! Arithmetic: lattice.
