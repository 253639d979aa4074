//! Fields: algebra.
