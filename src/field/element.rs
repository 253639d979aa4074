//! An element of a number field, and the arithmetic that needs no knowledge of the field.

use crate::flint::{Int, content};
use rug::Rational;
use std::hash::{Hash, Hasher};
use std::num::NonZeroU64;

/// An element of an [`AbelianField`](super::AbelianField), as coordinates in that field's integral basis over a common
/// denominator.
///
/// [`to_cyclotomic`](super::AbelianField::to_cyclotomic) gives a form that prints, and that means the same in every
/// field.
///
/// ```
/// use hilbert90::field::{AbelianField, DivisionRing};
///
/// let field = AbelianField::cyclotomic(3)?;
/// let omega = field.root_of_unity(3)?;
/// assert_eq!(field.to_cyclotomic(&field.mul(&omega, &omega)).to_string(), "E(3)^2");
/// # Ok::<(), hilbert90::Error>(())
/// ```
#[derive(Clone, Debug, Eq)]
pub struct AbelianNumber {
    pub(super) numerator: Vec<Int>,
    pub(super) denominator: Int,
    /// The mark of the field whose method made this, which tells it from an element of another field of equal degree.
    pub(super) mark: Option<NonZeroU64>,
}

impl PartialEq for AbelianNumber {
    fn eq(&self, other: &Self) -> bool {
        self.numerator == other.numerator && self.denominator == other.denominator
    }
}

impl Hash for AbelianNumber {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.numerator, &self.denominator).hash(state);
    }
}

impl AbelianNumber {
    /// The element in lowest terms; the denominator is not zero.
    pub(crate) fn new(mut numerator: Vec<Int>, mut denominator: Int) -> Self {
        let common = content(&denominator, &numerator);
        let common = if denominator.is_negative() { -common } else { common };
        if !common.is_one() {
            numerator.iter_mut().chain([&mut denominator]).for_each(|x| *x = x.div_exact(&common));
        }
        Self { numerator, denominator, mark: None }
    }

    pub(crate) fn integral(numerator: Vec<Int>) -> Self {
        Self { numerator, denominator: Int::ONE, mark: None }
    }

    pub(crate) fn numerator(&self) -> &[Int] {
        &self.numerator
    }

    pub(crate) fn denominator(&self) -> &Int {
        &self.denominator
    }

    /// The coordinates in the [integral basis](super::AbelianField::integral_basis).
    pub fn coordinates(&self) -> Vec<Rational> {
        self.numerator.iter().map(|x| Rational::from((x.to_integer(), self.denominator.to_integer()))).collect()
    }

    /// Whether this is an algebraic integer.
    pub fn is_integral(&self) -> bool {
        self.denominator.is_one()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator.iter().all(Int::is_zero)
    }

    /// The length in bits of the largest among the numerators and the denominator.
    pub(crate) fn bits(&self) -> u64 {
        self.numerator.iter().map(Int::bits).fold(self.denominator.bits(), u64::max)
    }

    /// The product with `numerator`/`denominator`.
    pub(crate) fn scaled(&self, numerator: &Int, denominator: &Int) -> Self {
        Self::new(self.numerator.iter().map(|x| x * numerator).collect(), &self.denominator * denominator)
    }

    /// The numerators over a multiple of the denominator.
    pub(crate) fn numerator_over(&self, denominator: &Int) -> Vec<Int> {
        let factor = denominator.div_exact(&self.denominator);
        self.numerator.iter().map(|x| x * &factor).collect()
    }

    /// The least common denominator.
    pub(crate) fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> Int {
        numbers.into_iter().fold(Int::ONE, |lcm, x| {
            if x.is_integral() || x.denominator == lcm { lcm } else { lcm.lcm(&x.denominator) }
        })
    }

    pub(crate) fn add_signed(&self, other: &Self, sign: i64) -> Self {
        let denominator = Self::common_denominator([self, other]);
        let factor = denominator.div_exact(&other.denominator) * Int::from(sign);
        let mut sum = self.numerator_over(&denominator);
        sum.iter_mut().zip(&other.numerator).for_each(|(x, y)| x.add_mul(y, &factor));
        Self::new(sum, denominator)
    }
}
