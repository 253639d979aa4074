//! A totally positive Hermitian form over an abelian field, and the local invariants that classify it.
//!
//! The field is totally real, and the form then symmetric, or it is a quadratic extension of its real subfield.
//! By the theorems of Hasse and Minkowski and of Landherr, an orthonormal basis exists if it does at every place.

use super::M;
use crate::arithmetic::factor::Factorisation;
use crate::arithmetic::local::obstruction_above;
use crate::arithmetic::units::square_root;
use crate::arithmetic::{Ideal, Place, hilbert_symbol, is_norm};
use crate::descent::number::abelian::splitting::local_degree;
use crate::descent::number::forms::invariant::adjoint;
use crate::field::{AbelianField, Automorphisms, DivisionRing, Number};
use crate::flint::word;
use crate::lattice::Embeddings;
use crate::{Control, Error, Result};
use rug::Integer;

/// The form x̄ᵀ·`gram`·y, with `gram` = Ūᵀ·diag(`pivots`)·U for the unitriangular matrix U = `triangle`.
#[derive(Clone)]
pub(super) struct Space {
    pub gram: M,
    pub triangle: M,
    pub pivots: Vec<Number>,
}

/// The invariant that no multiple of a form has right at some place.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Defect {
    Determinant,
    Hasse,
}

/// Whether x is real and positive at every place.
pub(super) fn is_totally_positive(field: &AbelianField, x: &Number) -> bool {
    let real = field.real_subfield();
    let positive = |x: Number| !Embeddings::new(&real).negative_places(&x).contains(&true);
    !x.is_zero() && real.coerce(field, x).is_some_and(positive)
}

impl Space {
    /// `None` unless the matrix is Hermitian and positive definite at every place.
    pub fn new(gram: M, control: &Control) -> Result<Option<Self>> {
        let (field, d, bar) = (gram.ring().clone(), gram.rows(), gram.ring().complex_conjugation());
        if adjoint(&gram, &bar) != gram {
            return Ok(None);
        }
        let (mut rest, mut triangle, mut pivots) = (gram.clone(), M::identity(&field, d), Vec::new());
        for i in 0..d {
            control.check()?;
            let pivot = rest[(i, i)].clone();
            let Some(inverse) = field.inv(&pivot).filter(|_| is_totally_positive(&field, &pivot)) else {
                return Ok(None);
            };
            let columns: Vec<_> = (i + 1..d).filter(|&j| !rest[(i, j)].is_zero()).collect();
            for (position, &j) in columns.iter().enumerate() {
                triangle[(i, j)] = field.mul(&rest[(i, j)], &inverse);
                let factor = field.apply(&bar, &triangle[(i, j)]);
                for &k in &columns[position..] {
                    rest[(j, k)] = field.sub(&rest[(j, k)], &field.mul(&factor, &rest[(i, k)]));
                }
            }
            pivots.push(pivot);
        }
        Ok(Some(Self { gram, triangle, pivots }))
    }

    pub fn field(&self) -> &AbelianField {
        self.gram.ring()
    }

    pub fn dimension(&self) -> usize {
        self.pivots.len()
    }

    /// The same form over a larger field.
    pub fn over(&self, field: &AbelianField) -> Result<Self> {
        let pivots = M::from_entries(self.field(), 1, self.dimension(), self.pivots.clone()).moved(field)?;
        let (gram, triangle) = (self.gram.moved(field)?, self.triangle.moved(field)?);
        Ok(Self { gram, triangle, pivots: pivots.entries().to_vec() })
    }

    /// The form divided by a totally positive number.
    pub fn divided(&self, c: &Number) -> Result<Self> {
        let inverse = self.field().inv(c).ok_or_else(|| Error::internal("a length is zero"))?;
        let pivots = self.pivots.iter().map(|a| self.field().mul(a, &inverse)).collect();
        Ok(Self { gram: self.gram.scale_left(&inverse), triangle: self.triangle.clone(), pivots })
    }

    /// The row of the products of the column x with some columns.
    pub fn products(&self, x: &M, columns: &M) -> Result<M> {
        adjoint(x, &self.field().complex_conjugation()).mul(&self.gram)?.mul(columns)
    }

    /// The product of a column with itself.
    pub fn length(&self, x: &M) -> Result<Number> {
        Ok(self.products(x, x)?[(0, 0)].clone())
    }

    pub fn determinant(&self) -> Number {
        self.pivots.iter().fold(self.field().one(), |product, a| self.field().mul(&product, a))
    }

    /// A number that complex conjugation fixes, as an element of the real subfield.
    pub fn as_real(&self, x: &Number) -> Result<(AbelianField, Number)> {
        let real = self.field().real_subfield();
        let x = real.coerce(self.field(), x).ok_or_else(|| Error::internal("a length is not real"))?;
        Ok((real, x))
    }

    /// The ideal of all products of integral columns.
    pub fn scale(&self) -> Result<Ideal> {
        let d = self.dimension();
        let mut entries = (0..d * d).map(|k| &self.gram[(k % d, (k + k / d) % d)]);
        entries.try_fold(Ideal::principal(self.field(), &self.pivots[0])?, |ideal, x| {
            if ideal.contains(x) { Ok(ideal) } else { ideal.add(&Ideal::principal(self.field(), x)?) }
        })
    }

    /// 2, and the primes over which the form is no multiple of a unimodular one. The multiplier is never factored.
    pub fn bad_primes(&self, control: &Control) -> Result<Vec<Integer>> {
        let volume = Ideal::principal(self.field(), &self.determinant())?;
        let volume = volume.div(&self.scale()?.pow(self.dimension() as i64)?)?;
        primes_of(&[volume.minimum().into_numer_denom().0, 2.into()], control)
    }

    /// The Hasse invariant, at a place of a real field, of the form times c. It is 1 if there is an orthonormal basis.
    fn hasse_invariant(&self, c: &Number, place: &Place, control: &Control) -> Result<i8> {
        let field = self.field();
        let (mut product, mut sign) = (field.one(), 1);
        for a in self.pivots.iter().map(|a| field.mul(a, c)) {
            sign *= hilbert_symbol(place, &product, &a, control)?;
            product = field.mul(&product, &a);
        }
        Ok(sign)
    }

    /// Why no multiple of the form has an orthonormal basis at some place over p, if that is so.
    pub fn defect_over(&self, p: &Integer, control: &Control) -> Result<Option<Defect>> {
        let (field, d, determinant) = (self.field(), self.dimension(), self.determinant());
        // In odd dimension the multiplier corrects the determinant.
        if !field.is_real() {
            let (real, determinant) = self.as_real(&determinant)?;
            let barred = d % 2 == 0 && obstruction_above(field, &real, &determinant, &p.into(), control)?.is_some();
            return Ok(barred.then_some(Defect::Determinant));
        }
        let places = Place::above(field, p, control)?;
        for (place, prime) in places.iter().filter(|_| d % 2 == 0).filter_map(|place| Some((place, place.prime()?))) {
            if prime.valuation(&determinant)? % 2 != 0
                || hilbert_symbol(place, &determinant, &prime.uniformiser(), control)? < 0
            {
                return Ok(Some(Defect::Determinant));
            }
        }
        // In these dimensions the multiplier c changes the Hasse invariant by (c, −1), which may be anything where −1
        // is no square.
        if d % 4 == 2 && local_degree(&with_i(field)?, field, &Some(p.clone())) > 1 {
            return Ok(None);
        }
        let multiplier = if d % 2 == 1 { determinant } else { field.one() };
        for place in &places {
            if self.hasse_invariant(&multiplier, place, control)? < 0 {
                return Ok(Some(Defect::Hasse));
            }
        }
        Ok(None)
    }

    /// Whether the field is real, the dimension even and the determinant no square, which is a defect somewhere.
    pub fn lacks_square_determinant(&self, control: &Control) -> Result<bool> {
        let applies = self.field().is_real() && self.dimension().is_multiple_of(2);
        Ok(applies && square_root(self.field(), &self.determinant(), control)?.is_none())
    }

    /// A prime with a [defect](Self::defect_over), if there is any, given the [bad primes](Self::bad_primes).
    pub fn defect(&self, bad: &[Integer], control: &Control) -> Result<Option<(Integer, Defect)>> {
        let field = self.field();
        if !field.is_real() && self.dimension() % 2 == 1 {
            return Ok(None);
        }
        // A determinant that is no square fails at half of all places, so the list may then go on without end.
        let no_square = self.lacks_square_determinant(control)?;
        let ramified = field.ramified_primes().into_iter().filter(|_| !field.is_real());
        let further = (3..).take_while(|_| no_square).filter(|&p| word::is_prime(p));
        for p in
            bad.iter().rev().cloned().chain(ramified.chain(further).map(Integer::from).filter(|p| !bad.contains(p)))
        {
            control.check()?;
            match self.defect_over(&p, control)? {
                Some(defect) if !no_square || defect == Defect::Determinant => return Ok(Some((p, defect))),
                _ => {}
            }
        }
        Ok(None)
    }

    /// Whether the form itself has an orthonormal basis, given that a multiple has one. Over a real field the dimension
    /// must be even.
    pub fn is_standard(&self, control: &Control) -> Result<bool> {
        let (field, d) = (self.field(), self.dimension());
        if !field.is_real() {
            let (real, determinant) = self.as_real(&self.determinant())?;
            return Ok(d % 2 == 0 || is_norm(field, &real, &determinant, control)?);
        }
        if d % 4 == 0 {
            return Ok(true);
        }
        let (numerator, denominator) = field.absolute_norm(&self.determinant());
        let poles = Number::common_denominator(self.gram.entries());
        for p in primes_of(&[numerator, denominator, poles, 2.into()].map(|n| n.to_integer()), control)? {
            for place in Place::above(field, &p, control)? {
                if self.hasse_invariant(&field.one(), &place, control)? < 0 {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// The field with √−1 adjoined.
pub(super) fn with_i(field: &AbelianField) -> Result<AbelianField> {
    field.compositum(&AbelianField::cyclotomic(4)?)
}

fn primes_of(numbers: &[Integer], control: &Control) -> Result<Vec<Integer>> {
    let mut factorisation = Factorisation::start(numbers)?;
    factorisation.finish(control)?;
    Ok(factorisation.primes().cloned().collect())
}

/// Whether a matrix is Hermitian and positive definite at every place.
pub(crate) fn is_definite(gram: &M, control: &Control) -> Result<bool> {
    Ok(Space::new(gram.clone(), control)?.is_some())
}
