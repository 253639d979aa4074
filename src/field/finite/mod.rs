//! Fields: finite.
