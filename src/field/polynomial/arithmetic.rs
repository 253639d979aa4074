//! Arithmetic, norms, traces and signs.

use super::PolynomialField;
use super::linear::LinearMap;
use super::places::precisions;
use crate::field::{Basis, DivisionRing, Field, Number};
use crate::flint::{Int, IntMatrix};
use crate::{Error, Result, Rng};
use rand::RngExt;
use rug::{Integer, Rational};
use std::cmp::Ordering;

impl DivisionRing for PolynomialField {
    type Element = Number;

    fn characteristic(&self) -> Integer {
        Integer::ZERO
    }

    fn integer(&self, n: &Integer) -> Number {
        Number::integral((0..self.degree()).map(|i| if i == 0 { n.into() } else { Int::ZERO }).collect())
    }

    fn add(&self, a: &Number, b: &Number) -> Number {
        a.add_signed(b, 1)
    }

    fn sub(&self, a: &Number, b: &Number) -> Number {
        a.add_signed(b, -1)
    }

    fn neg(&self, a: &Number) -> Number {
        a.scaled(&Int::from(-1), &Int::ONE)
    }

    fn mul(&self, a: &Number, b: &Number) -> Number {
        self.product(a, b)
    }

    fn inv(&self, a: &Number) -> Option<Number> {
        let (order, n) = (&self.model().order, self.degree());
        if a.numerator()[1..].iter().all(Int::is_zero) {
            return (!a.is_zero()).then(|| self.one().scaled(a.denominator(), &a.numerator()[0]));
        }
        let one = IntMatrix::new(n, 1, order.one().to_vec());
        let (inverse, denominator) = order.left_matrix(a.numerator()).transpose().solve(&one)?;
        Some(Number::new(inverse.entries().iter().map(|x| x * a.denominator()).collect(), denominator))
    }

    fn random(&self, rng: &mut Rng) -> Number {
        Number::integral((0..self.degree()).map(|_| rng.random_range(-3..=3).into()).collect())
    }

    fn contains(&self, a: &Number) -> bool {
        a.numerator().len() == self.degree()
    }

    fn is_zero(&self, a: &Number) -> bool {
        a.is_zero()
    }
}

impl Field for PolynomialField {}

impl Basis for PolynomialField {
    fn basis(&self) -> Vec<Number> {
        self.integral_basis()
    }
}

impl PolynomialField {
    pub(super) fn check(&self, elements: &[Number]) -> Result<()> {
        let fits = elements.iter().all(|a| self.contains(a));
        if fits { Ok(()) } else { Err(Error::invalid(format!("an element does not belong to {self}"))) }
    }

    /// The monic minimal polynomial of a over a subfield, with coefficients in that subfield, constant term first.
    ///
    /// # Errors
    ///
    /// The other field is no subfield, or a is no element.
    pub fn minimal_polynomial(&self, subfield: &Self, a: &Number) -> Result<Vec<Number>> {
        self.check(std::slice::from_ref(a))?;
        let (m, n) = (subfield.degree(), self.degree());
        let basis = self.require_inclusion(subfield)?.images();
        let (mut products, mut power) = (Vec::new(), self.one());
        for k in 1..=n / m {
            products.extend(basis.iter().map(|b| self.mul(b, &power)));
            power = self.mul(&power, a);
            // The products are independent until the degree is reached, and that divides the field's.
            if let Some(lower) =
                (n % (k * m) == 0).then(|| LinearMap::from_images(&products).preimage(&power)).flatten()
            {
                let coefficient = |c: &[Int]| Number::new(c.to_vec(), -lower.denominator());
                return Ok(lower.numerator().chunks(m).map(coefficient).chain([subfield.one()]).collect());
            }
        }
        Err(Error::internal("an element has no minimal polynomial"))
    }

    /// The norm of a, as an element of a subfield.
    ///
    /// # Errors
    ///
    /// The other field is no subfield, or a is no element.
    pub fn norm(&self, subfield: &Self, a: &Number) -> Result<Number> {
        if subfield.degree() == 1 && self.contains(a) {
            let numerator = self.model().order.left_matrix(a.numerator()).det();
            return Ok(Number::new(vec![numerator], a.denominator().pow(self.degree() as u32)));
        }
        let minimal = self.minimal_polynomial(subfield, a)?;
        let k = minimal.len() - 1;
        let product = if k % 2 == 0 { minimal[0].clone() } else { subfield.neg(&minimal[0]) };
        Ok((0..self.degree() / subfield.degree() / k).fold(subfield.one(), |norm, _| subfield.mul(&norm, &product)))
    }

    /// The trace of a, as an element of a subfield.
    ///
    /// # Errors
    ///
    /// The other field is no subfield, or a is no element.
    pub fn trace(&self, subfield: &Self, a: &Number) -> Result<Number> {
        let minimal = self.minimal_polynomial(subfield, a)?;
        let k = minimal.len() - 1;
        Ok(minimal[k - 1].scaled(&-Int::from((self.degree() / subfield.degree() / k) as u64), &Int::ONE))
    }

    /// The exact sign of a at each real place, in the order of the real roots of the
    /// [reduced polynomial](Self::reduced_polynomial).
    #[expect(clippy::missing_panics_doc, reason = "the search has no end")]
    pub fn signs(&self, a: &Number) -> Vec<Ordering> {
        let sign = |place| {
            let decided = precisions(0).map(|bits| self.model().conjugate(a, place, bits).real).find_map(|value| {
                (value.is_positive().then_some(Ordering::Greater))
                    .or(value.neg().is_positive().then_some(Ordering::Less))
            });
            decided.expect("the precisions never end")
        };
        (0..self.signature().0).map(|place| if a.is_zero() { Ordering::Equal } else { sign(place) }).collect()
    }

    /// The real and the imaginary part of a under each embedding in C, within 2^−`bits`. The real places come first,
    /// as in [`signs`](Self::signs), and then one embedding for each complex place.
    pub fn conjugates(&self, a: &Number, bits: u32) -> Vec<(Rational, Rational)> {
        let (model, real) = (self.model(), self.signature().0);
        let coefficients = model.polynomials.apply(a);
        let row = IntMatrix::new(1, self.degree(), coefficients.numerator().to_vec());
        let table = model.roots.fixed_point(&row, coefficients.denominator(), bits.into());
        let part = |j: usize| Rational::from(table[(0, j)].to_integer()) >> bits;
        let complex = (real..self.degree()).step_by(2).map(|j| (part(j), part(j + 1)));
        (0..real).map(|j| (part(j), Rational::new())).chain(complex).collect()
    }

    /// The bits that it takes to write down a bound on all conjugates of a.
    pub(super) fn height(&self, a: &Number) -> u64 {
        let parts = self.conjugates(a, 0).into_iter().flat_map(|(x, y)| [x, y]);
        parts.map(|x| u64::from(x.numer().significant_bits())).max().unwrap_or(0) + 2
    }
}
