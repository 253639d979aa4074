//! What an analysis says of each constituent of a module over a number field.

use crate::field::{AbelianField, PolynomialField, recognise};
use crate::flint::rational::{RationalPolynomial, cyclotomic_order};
use crate::flint::{Int, word};
use crate::{Control, Error, Result, Undecided};
use rug::Integer;

/// Up to this degree a shorter polynomial is sought for a character field. That takes seconds in degree 30.
const REDUCED_DEGREE: usize = 16;

/// An absolutely irreducible constituent, which stands for its conjugates over the entries' field too.
///
/// [`analyse`](super::analyse) has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constituent {
    /// Its dimension.
    pub dimension: usize,
    /// How often it is a composition factor.
    pub multiplicity: usize,
    /// The number of its different conjugates over the entries' field, itself included. Each occurs equally often.
    pub conjugates: usize,
    /// The field that its traces generate, if that is abelian, and cyclotomic or of degree at most 128.
    pub character_field: Option<AbelianField>,
    /// If not, a polynomial that defines the field, constant term first; otherwise empty.
    pub character_polynomial: Vec<Integer>,
    /// Its Schur index over that field.
    pub schur_index: u64,
    /// Its local indices above 1, as in [`Analysis::local_indices`](super::Analysis::local_indices).
    pub local_indices: Vec<(Option<Integer>, u64)>,
}

impl Constituent {
    /// A constituent that occurs once.
    pub(crate) fn new(dimension: usize, characters: AbelianField, local_indices: Vec<(Option<Integer>, u64)>) -> Self {
        Self {
            dimension,
            multiplicity: 1,
            conjugates: 1,
            character_field: Some(characters),
            character_polynomial: Vec::new(),
            schur_index: local_indices.iter().fold(1, |m, entry| word::lcm(m, entry.1)),
            local_indices,
        }
    }

    /// The same for a character field that need not be abelian.
    pub(crate) fn over(
        dimension: usize,
        characters: &PolynomialField,
        local_indices: Vec<(Option<Integer>, u64)>,
        control: &Control,
    ) -> Result<Self> {
        Self::with_polynomial(dimension, characters.reduced_polynomial().0, local_indices, control)
    }

    /// The same for the field of an irreducible polynomial of any degree.
    pub(crate) fn of_polynomial(dimension: usize, polynomial: &RationalPolynomial, control: &Control) -> Result<Self> {
        if polynomial.len() <= REDUCED_DEGREE + 1 {
            match PolynomialField::of(polynomial.clone(), control) {
                Err(Error::Undecided(Undecided::Limit(_))) => {}
                field => return Self::over(dimension, &field?, Vec::new(), control),
            }
        }
        let integers = polynomial.primitive().numerator().iter().map(Int::to_integer).collect();
        Self::with_polynomial(dimension, integers, Vec::new(), control)
    }

    fn with_polynomial(
        dimension: usize,
        polynomial: Vec<Integer>,
        local_indices: Vec<(Option<Integer>, u64)>,
        control: &Control,
    ) -> Result<Self> {
        let rational = Self::new(dimension, AbelianField::rationals(), local_indices);
        let coefficients = Vec::from_iter(polynomial.iter().map(Into::into));
        let abelian = match cyclotomic_order(&coefficients) {
            _ if polynomial.len() == 2 => return Ok(rational),
            Some(n) => Some(AbelianField::cyclotomic(n)?),
            None => recognise(&coefficients, AbelianField::MAX_CONDUCTOR, control)?.map(|(field, _)| field),
        };
        let character_polynomial = if abelian.is_some() { Vec::new() } else { polynomial };
        Ok(Self { character_field: abelian, character_polynomial, ..rational })
    }
}
