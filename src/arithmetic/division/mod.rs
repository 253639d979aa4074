//! Whether an algebra is a division algebra.
