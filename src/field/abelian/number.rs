//! The arithmetic of an abelian field.

use super::basis::combine;
use super::{AbelianField, Cyclotomic};
use crate::field::{AbelianNumber, Automorphisms, Basis, DivisionRing, Field};
use crate::flint::{Int, word};
use crate::{Error, Result, Rng};
use rand::RngExt;
use rug::{Integer, Rational};

impl DivisionRing for AbelianField {
    type Element = AbelianNumber;

    fn characteristic(&self) -> Integer {
        Integer::new()
    }

    fn integer(&self, n: &Integer) -> AbelianNumber {
        self.fraction(&n.into(), &Int::ONE)
    }

    fn add(&self, a: &AbelianNumber, b: &AbelianNumber) -> AbelianNumber {
        self.marked(self.own(a).add_signed(self.own(b), 1))
    }

    fn sub(&self, a: &AbelianNumber, b: &AbelianNumber) -> AbelianNumber {
        self.marked(self.own(a).add_signed(self.own(b), -1))
    }

    fn neg(&self, a: &AbelianNumber) -> AbelianNumber {
        let numerator = self.own(a).numerator.iter().map(|x| -x).collect();
        AbelianNumber { numerator, denominator: a.denominator.clone(), mark: Some(self.0.mark) }
    }

    fn mul(&self, a: &AbelianNumber, b: &AbelianNumber) -> AbelianNumber {
        let numerator = self.mul_integral(&self.own(a).numerator, &self.own(b).numerator);
        self.marked(AbelianNumber::new(numerator, &a.denominator * &b.denominator))
    }

    fn inv(&self, a: &AbelianNumber) -> Option<AbelianNumber> {
        if self.own(a).is_zero() {
            return None;
        }
        // Multiplying by conjugates, one cyclic factor of the group at a time, ends in a rational number.
        let (mut norm, mut cofactor) = (AbelianNumber::integral(a.numerator.clone()), self.one());
        for (k, order) in self.cyclic_factors(self.galois_group()) {
            let image = self.apply(&k, &norm);
            if image != norm {
                let others = self.fold_conjugates(&image, k, order - 1, Self::mul);
                (norm, cofactor) = (self.mul(&norm, &others), self.mul(&cofactor, &others));
            }
        }
        let (numerator, denominator) = self.as_fraction(&norm)?;
        Some(self.marked(cofactor.scaled(&(denominator * &a.denominator), &numerator)))
    }

    fn random(&self, rng: &mut Rng) -> AbelianNumber {
        self.marked(AbelianNumber::integral((0..self.degree()).map(|_| rng.random_range(-3..=3).into()).collect()))
    }

    fn contains(&self, a: &AbelianNumber) -> bool {
        a.numerator.len() == self.degree() && a.mark.is_none_or(|mark| mark == self.0.mark)
    }

    fn zero(&self) -> AbelianNumber {
        AbelianNumber::integral(vec![Int::ZERO; self.degree()])
    }

    fn one(&self) -> AbelianNumber {
        self.marked(AbelianNumber::integral(self.basis().one.clone()))
    }

    fn is_zero(&self, a: &AbelianNumber) -> bool {
        a.is_zero()
    }
}

impl Field for AbelianField {}

impl Basis for AbelianField {
    fn basis(&self) -> Vec<Self::Element> {
        self.integral_basis()
    }
}

/// The residue k is ζ ↦ ζ^k. If k shares a prime p with the conductor, it fixes the roots of unity of p-power order.
impl Automorphisms for AbelianField {
    type Automorphism = u64;

    fn identity(&self) -> u64 {
        1
    }

    fn is_automorphism(&self, alpha: &u64) -> bool {
        word::gcd(*alpha, self.conductor()) == 1
    }

    fn compose(&self, alpha: &u64, beta: &u64) -> u64 {
        self.restrict_automorphism(self.restrict_automorphism(*alpha) * self.restrict_automorphism(*beta))
    }

    fn apply(&self, alpha: &u64, a: &AbelianNumber) -> AbelianNumber {
        AbelianNumber {
            numerator: combine(&self.own(a).numerator, self.action(*alpha), self.degree()),
            denominator: a.denominator.clone(),
            mark: Some(self.0.mark),
        }
    }
}

impl AbelianField {
    /// The number as an element of this field and no other.
    pub(crate) fn marked(&self, a: AbelianNumber) -> AbelianNumber {
        AbelianNumber { mark: Some(self.0.mark), ..a }
    }

    /// The operand of an operation that cannot return an error. Coordinates from another field would give nonsense.
    #[track_caller]
    fn own<'a>(&self, a: &'a AbelianNumber) -> &'a AbelianNumber {
        assert!(self.contains(a), "an element of another field was given to {self}");
        a
    }

    pub(crate) fn fraction(&self, numerator: &Int, denominator: &Int) -> AbelianNumber {
        self.marked(self.one().scaled(numerator, denominator))
    }

    /// A rational number as an element.
    pub fn rational(&self, x: &Rational) -> AbelianNumber {
        self.fraction(&x.numer().into(), &x.denom().into())
    }

    /// The numerator and the positive denominator, if the element is rational.
    pub(crate) fn as_fraction(&self, a: &AbelianNumber) -> Option<(Int, Int)> {
        let pairs = || self.basis().one.iter().zip(&a.numerator);
        let numerator = pairs().find(|(unit, _)| !unit.is_zero()).map(|(unit, x)| x.div_floor(unit))?;
        pairs().all(|(unit, x)| unit * &numerator == *x).then(|| (numerator, a.denominator.clone()))
    }

    /// The value, if the element is rational.
    ///
    /// # Panics
    ///
    /// If the element belongs to another field.
    pub fn to_rational(&self, a: &AbelianNumber) -> Option<Rational> {
        self.as_fraction(self.own(a))
            .map(|(numerator, denominator)| (numerator.to_integer(), denominator.to_integer()).into())
    }

    /// ζ_n = exp(2πi/n).
    ///
    /// # Errors
    ///
    /// Fails if it is not in the field.
    pub fn root_of_unity(&self, n: u64) -> Result<AbelianNumber> {
        self.element(&Cyclotomic::root_of_unity(n, 1)?)
            .ok_or_else(|| Error::invalid(format!("E({n}) does not lie in {self}")))
    }

    /// The number of roots of unity in the field.
    pub fn torsion_order(&self) -> u64 {
        word::lcm(2, self.stabiliser().iter().fold(self.conductor(), |n, k| word::gcd(n, k - 1)))
    }

    /// The number as an element, if it lies in the field.
    pub fn element(&self, x: &Cyclotomic) -> Option<AbelianNumber> {
        let (n, basis, zumbroich) = (self.conductor(), self.basis(), &self.0.zumbroich);
        if !n.is_multiple_of(x.conductor()) {
            return None;
        }
        if let [] | [(0, _)] = x.integer_terms()[..] {
            return Some(
                x.integer_terms().first().map_or_else(|| self.zero(), |term| self.fraction(&term.1, x.denominator())),
            );
        }
        let lifted = (n != x.conductor()).then(|| zumbroich.reduce(x.terms_at(n, &Int::ONE)));
        let terms = lifted.as_ref().unwrap_or(x.integer_terms());
        let numerator = basis.coordinates_of_reduced(terms);
        let inside = self.stabiliser().len() == 1 || zumbroich.reduce(basis.expand(&numerator)) == *terms;
        inside.then(|| AbelianNumber { numerator, denominator: x.denominator().clone(), mark: Some(self.0.mark) })
    }

    /// The element in GAP's normal form.
    ///
    /// # Panics
    ///
    /// If the element belongs to another field.
    pub fn to_cyclotomic(&self, a: &AbelianNumber) -> Cyclotomic {
        let zumbroich = &self.0.zumbroich;
        Cyclotomic::from_reduced(
            zumbroich,
            zumbroich.reduce(self.basis().expand(&self.own(a).numerator)),
            a.denominator.clone(),
        )
    }

    pub(crate) fn basis_element(&self, j: usize) -> AbelianNumber {
        self.marked(AbelianNumber::integral((0..self.degree()).map(|i| i32::from(i == j).into()).collect()))
    }

    /// The bits by which a conjugate of an element can exceed its largest coordinate.
    pub(crate) fn embedding_growth(&self) -> u64 {
        let roots: u64 = self.basis().elements.iter().flatten().map(|term| term.1.unsigned_abs()).sum();
        u64::from(roots.ilog2()) + 1
    }

    /// A basis over Z of the ring of integers. For a cyclotomic field it is the Zumbroich basis.
    pub fn integral_basis(&self) -> Vec<AbelianNumber> {
        (0..self.degree()).map(|j| self.basis_element(j)).collect()
    }
}
