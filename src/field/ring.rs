//! The traits that all rings here share.

use crate::{Error, Result, Rng};
use rug::Integer;
use std::fmt::{Debug, Display};
use std::hash::Hash;

/// A ring in which every non-zero element has an inverse. Multiplication need not commute.
///
/// ```
/// use hilbert90::field::{AbelianField, DivisionRing};
///
/// let field = AbelianField::cyclotomic(4)?;
/// let i = field.root_of_unity(4)?;
/// assert_eq!(field.inv(&i), Some(field.neg(&i)));
/// # Ok::<(), hilbert90::Error>(())
/// ```
///
/// # Panics
///
/// Methods of a ring that take an element and return no `Result`, here and on its own type, may panic on an element of
/// another ring. [`contains`](Self::contains) tests for that.
pub trait DivisionRing: Clone + Debug + PartialEq + Send + Sync {
    /// An element. Equal elements compare equal.
    type Element: Clone + Debug + PartialEq + Send + Sync;

    /// The characteristic: 0 or a prime.
    fn characteristic(&self) -> Integer;

    /// The image of an integer.
    fn integer(&self, n: &Integer) -> Self::Element;

    /// a + b.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// −a.
    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// a·b, in this order.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// a⁻¹, or `None` for zero.
    fn inv(&self, a: &Self::Element) -> Option<Self::Element>;

    /// A random element: uniform in a finite ring, and with small coordinates otherwise.
    fn random(&self, rng: &mut Rng) -> Self::Element;

    /// Whether the value has the form of an element of this ring. An element of another ring can have that form too, and
    /// then stands for the element of this one with the same coordinates.
    fn contains(&self, _a: &Self::Element) -> bool {
        true
    }

    /// 0.
    fn zero(&self) -> Self::Element {
        self.integer(&Integer::ZERO)
    }

    /// 1.
    fn one(&self) -> Self::Element {
        self.integer(Integer::ONE)
    }

    /// Whether a = 0.
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    /// a − b.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    /// a·b⁻¹, or `None` if b is zero.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        Some(self.mul(a, &self.inv(b)?))
    }

    /// aⁿ, or `None` for a negative power of zero.
    fn pow(&self, a: &Self::Element, n: &Integer) -> Option<Self::Element> {
        let base = if n.is_negative() { self.inv(a)? } else { a.clone() };
        let size = n.as_abs();
        Some((0..size.significant_bits()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if size.get_bit(bit) { self.mul(&square, &base) } else { square }
        }))
    }
}

/// The check that a function which returns a `Result` makes of each element that it is given.
pub(crate) trait Member: DivisionRing + Display {
    fn check_element(&self, a: &Self::Element) -> Result<()> {
        if self.contains(a) { Ok(()) } else { Err(Error::invalid(format!("the element does not belong to {self}"))) }
    }
}

impl<R: DivisionRing + Display> Member for R {}

/// A commutative division ring.
///
/// ```
/// use hilbert90::field::{Field, FiniteField};
///
/// fn square<K: Field>(field: &K, x: &K::Element) -> K::Element {
///     field.mul(x, x)
/// }
///
/// let field = FiniteField::of_order(&4.into())?;
/// let z = field.generator()?;
/// assert_eq!(square(&field, &z), field.frobenius(&z, 1));
/// # Ok::<(), hilbert90::Error>(())
/// ```
pub trait Field: DivisionRing {}

/// A division ring whose automorphisms can be named, composed and applied.
///
/// ```
/// use hilbert90::field::{AbelianField, Automorphisms, DivisionRing};
///
/// // In an abelian field, k names ζ ↦ ζᵏ.
/// let field = AbelianField::cyclotomic(5)?;
/// let zeta = field.root_of_unity(5)?;
/// assert_eq!(field.apply(&2, &zeta), field.mul(&zeta, &zeta));
/// # Ok::<(), hilbert90::Error>(())
/// ```
pub trait Automorphisms: DivisionRing {
    /// An automorphism. Results of [`compose`](Self::compose) and [`identity`](Self::identity) are equal exactly when they act alike.
    type Automorphism: Clone + Debug + Eq + Hash + Send + Sync;

    /// The identity map.
    fn identity(&self) -> Self::Automorphism;

    /// αβ, which applies β first.
    fn compose(&self, alpha: &Self::Automorphism, beta: &Self::Automorphism) -> Self::Automorphism;

    /// α(a).
    fn apply(&self, alpha: &Self::Automorphism, a: &Self::Element) -> Self::Element;

    /// Whether the value names an automorphism of this ring.
    fn is_automorphism(&self, _alpha: &Self::Automorphism) -> bool {
        true
    }

    /// Whether α is conjugation by an element. In a field only the identity is.
    fn is_inner(&self, alpha: &Self::Automorphism) -> bool {
        let identity = self.identity();
        self.compose(alpha, &identity) == identity
    }
}

/// A division ring of finite dimension over its prime field.
///
/// A map that is additive vanishes once it vanishes on the basis, which makes searches deterministic.
///
/// ```
/// use hilbert90::field::{Basis, FiniteField};
///
/// assert_eq!(Basis::basis(&FiniteField::of_order(&81.into())?).len(), 4);
/// # Ok::<(), hilbert90::Error>(())
/// ```
pub trait Basis: DivisionRing {
    /// A basis over the prime field.
    fn basis(&self) -> Vec<Self::Element>;
}
