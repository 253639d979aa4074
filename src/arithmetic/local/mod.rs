//! Arithmetic: local.
