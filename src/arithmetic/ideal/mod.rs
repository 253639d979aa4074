//! Arithmetic: ideal.
