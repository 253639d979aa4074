//! Descent: finite.
