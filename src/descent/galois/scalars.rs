//! Matrix algorithms over a Galois field.

use crate::field::GaloisField;
use crate::matrix::Scalars;

impl Scalars for GaloisField {}
