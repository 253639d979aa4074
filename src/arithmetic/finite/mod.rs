//! Arithmetic: finite.
