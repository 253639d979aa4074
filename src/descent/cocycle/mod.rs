//! Descent: cocycle.
