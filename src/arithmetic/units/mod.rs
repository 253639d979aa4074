//! Arithmetic: units.
