//! Reading and writing text.
mod meataxe;
