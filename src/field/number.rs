//! What all number fields have, whether they are named by a conductor or by a polynomial.

use super::{AbelianNumber, Automorphisms, Basis, Field, Modulus};
use crate::flint::{Int, IntMatrix};
use crate::{Control, Result, Rng};
use std::fmt::Display;

/// An element of any number field: integer coordinates in the field's integral basis, over one denominator.
pub(crate) type Number = AbelianNumber;

/// A ring homomorphism from the integers of a number field onto a prime field of 50 bits.
///
/// The image of a matrix under it is called a component.
pub(crate) trait Residue: Clone + Send + Sync {
    fn modulus(&self) -> Modulus;
}

/// A subfield of the complex numbers, of finite degree, with a basis over Z of its integers.
///
/// Because the fields lie in C, inclusions, composita and intersections need no choice of an embedding. Fields that
/// compare equal have the same basis; two fields that include each other need not compare equal.
pub(crate) trait NumberField: Field<Element = Number> + Automorphisms + Basis + Display + 'static {
    type Residue: Residue;

    /// The degree over Q.
    fn degree(&self) -> usize;

    /// The coordinates of the product of two integers.
    fn mul_integral(&self, a: &[Int], b: &[Int]) -> Vec<Int>;

    /// The number of real places.
    fn real_places(&self) -> usize;

    /// Row j is basis element j at the infinite places, times 2^`bits` and within 2 of the truth. Each real place has
    /// one column; then each complex place has two, for the real and the imaginary part.
    fn embeddings(&self, bits: u64) -> IntMatrix;

    /// A residue map at a random prime, which no input can have been made to suit.
    fn random_residue(&self, rng: &mut Rng) -> Self::Residue;

    /// The map x ↦ `residue`(α(x)).
    fn residue_after(&self, residue: &Self::Residue, alpha: &Self::Automorphism) -> Self::Residue;

    /// The images of the basis under each map in turn. The maps share one prime, and come from this field or a larger one.
    fn evaluation(&self, residues: &[Self::Residue]) -> Vec<u64>;

    /// Q.
    fn prime_field(&self) -> Self;

    fn is_subfield_of(&self, other: &Self) -> bool;

    /// The least field that contains both: one of the two, if it contains the other. Fails past the limits on the degree.
    fn compositum(&self, other: &Self) -> Result<Self>;

    fn intersection(&self, other: &Self) -> Self;

    /// The least subfield that contains these elements: this very field, if they generate it.
    fn subfield_generated_by<'a>(&self, elements: impl IntoIterator<Item = &'a Number>) -> Self;

    /// All fields between a subfield and this one, by increasing degree.
    fn fields_above(&self, bottom: &Self, control: &Control) -> Result<Vec<Self>>;

    /// The function that writes an element of `source` in this field's basis, if it lies here.
    fn coercion(&self, source: &Self) -> impl Fn(&Number) -> Option<Number> + Send + Sync + use<Self>;

    /// The automorphisms that fix a subfield, the identity first. They are fewer than the degree over that subfield
    /// unless the extension is Galois.
    fn automorphisms_over(&self, subfield: &Self) -> Vec<Self::Automorphism>;

    /// The subfield that these automorphisms fix.
    fn fixed_field(&self, automorphisms: &[Self::Automorphism]) -> Self;

    /// Whether the basis is known to span all integers at a prime. A hard discriminant can leave that open.
    fn is_maximal_at(&self, _p: &Int) -> bool {
        true
    }

    fn basis_element(&self, j: usize) -> Number {
        Number::integral((0..self.degree()).map(|i| i32::from(i == j).into()).collect())
    }

    fn integral_basis(&self) -> Vec<Number> {
        (0..self.degree()).map(|j| self.basis_element(j)).collect()
    }

    /// A rational number as an element.
    fn fraction(&self, numerator: &Int, denominator: &Int) -> Number {
        self.one().scaled(numerator, denominator)
    }

    /// The matrix whose row j holds the coordinates of a·b_j.
    fn multiplication_matrix(&self, a: &[Int]) -> IntMatrix {
        IntMatrix::from_rows(
            self.degree(),
            (0..self.degree()).map(|j| self.mul_integral(a, self.basis_element(j).numerator())),
        )
    }

    /// The least m ≥ 1 for which α^m is the identity.
    fn automorphism_order(&self, alpha: &Self::Automorphism) -> u64 {
        let identity = self.identity();
        let powers = std::iter::successors(Some(self.compose(alpha, &identity)), |x| Some(self.compose(x, alpha)));
        powers.take_while(|x| *x != identity).count() as u64 + 1
    }

    fn automorphism_power(&self, alpha: Self::Automorphism, exponent: u64) -> Self::Automorphism {
        (0..exponent).fold(self.identity(), |power, _| self.compose(&power, &alpha))
    }
}
