//! The proof that a group keeps no definite form, for any module.
//!
//! If the matrices are unitary, x = Σ c·w has the adjoint x† = Σ c̄·w⁻¹, and tr(x·y†) is a totally positive form on
//! their algebra. Conversely such a form bounds the group and makes it semisimple. So orthogonalising the words meets
//! an element that breaks the rule, unless there is a definite form.

use super::space::{is_totally_positive, with_i};
use super::{M, Model};
use crate::descent::Verification;
use crate::descent::number::forms::FormObstruction;
use crate::descent::number::verify::require;
use crate::field::{AbelianField, Automorphisms, DivisionRing, Number};
use crate::{Control, Result};
use rand::RngExt;
use std::collections::BTreeMap;

/// The length of a random word whose prefixes are tried first. In an unbounded group their traces soon grow.
const WALK: usize = 48;

/// A combination of words, with its value and that of its adjoint.
#[derive(Clone)]
struct Element {
    terms: BTreeMap<Vec<usize>, Number>,
    value: M,
    adjoint: M,
}

impl Element {
    fn word(word: Vec<usize>, value: M, adjoint: M) -> Self {
        Self { terms: BTreeMap::from([(word, value.ring().one())]), value, adjoint }
    }

    /// A word times generator i.
    fn times(&self, i: usize, g: &M, inverse: &M) -> Result<Self> {
        let word = self.terms.keys().flatten().copied().chain([i]).collect();
        Ok(Self::word(word, self.value.mul(g)?, inverse.mul(&self.adjoint)?))
    }

    /// self + c·other.
    fn plus(mut self, c: &Number, other: &Self) -> Result<Self> {
        let field = other.value.ring();
        for (word, x) in &other.terms {
            let sum = self.terms.entry(word.clone()).or_insert_with(|| field.zero());
            *sum = field.add(sum, &field.mul(c, x));
        }
        let conjugate = field.apply(&field.complex_conjugation(), c);
        self.value = self.value.add(&other.value.scale_left(c))?;
        self.adjoint = self.adjoint.add(&other.adjoint.scale_left(&conjugate))?;
        Ok(self)
    }

    /// tr(self·other†).
    fn product(&self, other: &Self) -> Number {
        let (field, transpose) = (self.value.ring(), other.adjoint.transpose());
        let pairs = self.value.entries().iter().zip(transpose.entries()).filter(|(x, y)| !x.is_zero() && !y.is_zero());
        pairs.fold(field.zero(), |sum, (x, y)| field.add(&sum, &field.mul(x, y)))
    }

    fn is_zero(&self) -> bool {
        self.value.is_zero() && self.adjoint.is_zero()
    }

    fn breaks_the_rule(&self) -> bool {
        !self.is_zero() && !is_totally_positive(self.value.ring(), &self.product(self))
    }

    fn obstruction(self) -> FormObstruction<AbelianField> {
        let (words, coefficients): (Vec<_>, _) = self.terms.into_iter().filter(|term| !term.1.is_zero()).unzip();
        let coefficients = M::from_entries(self.value.ring(), 1, words.len(), coefficients);
        FormObstruction::Indefinite { words, coefficients }
    }
}

/// The part of x that is orthogonal to some orthogonal elements of positive length, or an element that breaks the rule.
fn orthogonalised(mut x: Element, basis: &[Element], control: &Control) -> Result<Element> {
    let field = x.value.ring().clone();
    for b in basis {
        control.check()?;
        let factor = field.div(&x.product(b), &b.product(b)).unwrap_or_else(|| field.zero());
        x = x.plus(&field.neg(&factor), b)?;
        // The products with b in the two orders are not conjugate, so x + c·b has a length that is not real.
        if !b.product(&x).is_zero() {
            for c in field.integral_basis() {
                let sum = x.clone().plus(&c, b)?;
                if sum.breaks_the_rule() {
                    return Ok(sum);
                }
            }
        }
    }
    Ok(x)
}

/// The obstruction, unless the model keeps a totally positive form.
pub(super) fn find(model: &Model, control: &Control) -> Result<Option<FormObstruction<AbelianField>>> {
    control.report("proving that no form is definite", 0, None);
    let field = if model.field().is_real() { with_i(model.field())? } else { model.field().clone() };
    let (model, mut inverses) = (model.over(&field)?, Vec::new());
    for (i, g) in model.generators.iter().enumerate() {
        let Some(inverse) = g.inverse() else {
            return Ok(Some(Element::word(vec![i], g.clone(), g.clone()).obstruction()));
        };
        inverses.push(inverse);
    }
    let identity = M::identity(&field, model.dimension());
    let one = Element::word(Vec::new(), identity.clone(), identity);
    let times = |word: &Element, i: usize| word.times(i, &model.generators[i], &inverses[i]);
    let (mut word, mut rng) = (one.clone(), control.stream("unbounded words"));
    for _ in 0..WALK {
        word = times(&word, rng.random_range(0..inverses.len()))?;
        let x = orthogonalised(word.clone(), std::slice::from_ref(&one), control)?;
        if x.breaks_the_rule() {
            return Ok(Some(x.obstruction()));
        }
    }
    let (mut words, mut basis, mut next) = (vec![one.clone()], vec![one], 0);
    while next < words.len() {
        for i in 0..inverses.len() {
            let word = times(&words[next], i)?;
            let x = orthogonalised(word.clone(), &basis, control)?;
            if x.breaks_the_rule() {
                return Ok(Some(x.obstruction()));
            }
            if !x.is_zero() {
                words.push(word);
                basis.push(x);
            }
        }
        next += 1;
    }
    Ok(None)
}

/// Checks that this combination of words breaks the rule.
pub(super) fn check(input: &Model, words: &[Vec<usize>], coefficients: &M, control: &Control) -> Result<Verification> {
    require!(
        words.iter().flatten().all(|&g| g < input.generators.len()),
        "a word names a matrix that the input does not have"
    );
    require!(words.len() == coefficients.entries().len(), "there are not as many coefficients as words");
    let field = input.field().compositum(coefficients.ring())?;
    let (input, zero) = (input.over(&field)?, M::zero(&field, input.dimension(), input.dimension()));
    let mut sum = Element { terms: BTreeMap::new(), value: zero.clone(), adjoint: zero };
    for (word, c) in words.iter().zip(coefficients.moved(&field)?.entries()) {
        control.check()?;
        let value = input.word(word)?;
        let Some(inverse) = value.inverse() else { return Ok(Verification::Verified) };
        sum = sum.plus(c, &Element::word(word.clone(), value, inverse))?;
    }
    require!(sum.breaks_the_rule(), "the combination of words behaves as it would for unitary matrices");
    Ok(Verification::Verified)
}
