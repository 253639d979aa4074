//! Packed matrices.
