//! Arithmetic: norm.
