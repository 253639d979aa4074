//! Arithmetic: factor.
