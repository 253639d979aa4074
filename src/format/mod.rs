//! Reading and writing text.
