//! Matrices of the algebra that separate the constituents, and the factors of their minimal polynomials.
//!
//! Polynomials are factored over Q. Over a larger field F the matrix is first shifted by a generator of F, so that the
//! factors of its norm are the norms of its factors (Trager).

use super::components::{at_random_prime, lift, single};
use crate::descent::number::model::Model;
use crate::field::{FiniteField, Number};
use crate::flint::Int;
use crate::flint::finite::Polynomial;
use crate::flint::rational::RationalPolynomial;
use crate::matrix::{Matrix, ModMatrix, NumberScalars, Rows, null_rows};
use crate::module::{Krylov, Module};
use crate::{Control, Result, Rng};
use rand::RngExt;
use rug::Rational;

/// The most products that a separating element takes. Each doubles the length of its words, or nearly.
const PRODUCTS: usize = 8;

/// The minimal polynomial of a matrix modulo a prime, if a random vector shows it to have this degree. Constant term
/// first.
fn polynomial_of_degree(a: &ModMatrix, degree: usize, rng: &mut Rng) -> Option<Vec<u64>> {
    let mut vectors = a.random(1, a.rows(), rng);
    (0..degree).for_each(|i| vectors.append(&vectors.select_rows([i]).mul(a)));
    let relations = null_rows(&vectors);
    (relations.rows() == 1 && relations[(0, degree)] == 1).then(|| relations.into_entries())
}

/// The part of a vector that a power of g(a) kills, up to a unit of the algebra that a generates.
pub(super) fn primary_seed(krylov: &Krylov<ModMatrix>, field: &FiniteField, g: &[Int]) -> ModMatrix {
    let g = Vec::from_iter(g.iter().map(|c| c.rem_euclid(field.prime())));
    krylov.seed(&krylov.primary_part(&Polynomial::new(field.context(), &g)))
}

fn degree_of(a: &ModMatrix, rng: &mut Rng, control: &Control) -> Result<usize> {
    Ok(Krylov::new(a, a.random(1, a.rows(), rng), &a.scalars(), control)?.length())
}

/// Very probably the largest degree of the minimal polynomial of an element of the algebra.
pub(super) fn generic_degree(module: &Module, rng: &mut Rng, control: &Control) -> Result<usize> {
    let element = module.elements(rng.random()).nth(module.dimension().ilog2() as usize / 2 + 1);
    element.map_or(Ok(0), |a| degree_of(&a, rng, control))
}

/// An element of the algebra with small weights, whose minimal polynomial has this degree if a few products reach it.
pub(super) fn separating_element<N: NumberScalars>(
    model: &Model<N>,
    degree: usize,
    control: &Control,
) -> Result<Matrix<N>> {
    let (field, d) = (model.field(), model.dimension());
    let rng = &mut control.numbered_stream("a separating element", d as u64);
    let combination = |rng: &mut Rng| {
        model.generators.iter().try_fold(Matrix::zero(field, d, d), |sum, g| {
            let weight = Int::from([-2, -1, 1, 2, 3][rng.random_range(0..5)]);
            sum.add(&g.map(field, |x| x.scaled(&weight, &Int::ONE)))
        })
    };
    let mut a = combination(rng)?;
    for step in 0..PRODUCTS {
        let [image] = at_random_prime([&single(&a)], rng)?;
        if degree_of(image.like(), rng, control)? >= degree {
            break;
        }
        let factor = if step < 2 { combination(rng)? } else { a.add(&combination(rng)?)? };
        a = a.mul(&factor)?.add(&combination(rng)?)?;
    }
    let generates = |x: &Number| field.subfield_generated_by([x]).degree() == field.degree();
    let shift = std::iter::repeat_with(|| field.random(rng)).find(generates).filter(|_| field.degree() > 1);
    a.add(&Matrix::scalar(field, d, &shift.unwrap_or_else(|| field.zero())))
}

/// The monic polynomial over Q whose roots are those of all conjugates of a monic polynomial.
fn norm<N: NumberScalars>(field: &N, polynomial: &[Number], control: &Control) -> Result<RationalPolynomial> {
    let (n, f) = (polynomial.len() - 1, field.degree());
    let trace_of = |b: &Number| {
        let matrix = field.multiplication_matrix(b.numerator());
        (0..f).fold(Int::ZERO, |sum, i| sum + &matrix[(i, i)])
    };
    let traces: Vec<_> = field.integral_basis().iter().map(trace_of).collect();
    let trace = |x: &Number| {
        let sum = x.numerator().iter().zip(&traces).fold(Int::ZERO, |sum, (c, t)| sum + c * t);
        Rational::from((sum.to_integer(), x.denominator().to_integer()))
    };
    if f == 1 {
        return Ok(RationalPolynomial::from_coefficients(&Vec::from_iter(polynomial.iter().map(trace))));
    }
    // Newton's identities give the sums of the powers of the roots.
    let mut sums = vec![field.integer(&n.into())];
    for k in 1..=n * f {
        control.check()?;
        let start = if k <= n { polynomial[n - k].scaled(&Int::from(k as u64), &Int::ONE) } else { field.zero() };
        let terms = (1..k.min(n + 1)).map(|i| field.mul(&polynomial[n - i], &sums[k - i]));
        sums.push(field.neg(&terms.fold(start, |sum, term| field.add(&sum, &term))));
    }
    Ok(RationalPolynomial::from_power_sums(&Vec::from_iter(sums.iter().map(trace))))
}

/// Very probably the irreducible polynomials over Q that share a root with a matrix, by degree.
pub(super) fn rational_factors<N: NumberScalars>(a: &Matrix<N>, control: &Control) -> Result<Vec<RationalPolynomial>> {
    let (model, rng) = (single(a), &mut control.stream("a minimal polynomial"));
    let degree = degree_of(at_random_prime([&model], rng)?[0].like(), rng, control)?;
    let mut numbers = lift([&model], control, |[module], rng| polynomial_of_degree(module.like(), degree, rng))?;
    let polynomial = norm(a.ring(), numbers.matrix(1, degree + 1).entries(), control)?;
    Ok(polynomial.factor().into_iter().map(|factor| factor.0).collect())
}

/// Whether an irreducible polynomial proves that a matrix keeps no subspace: it has the degree of the space over Q, and
/// kills a vector.
pub(super) fn proves_irreducible<N: NumberScalars>(
    a: &Matrix<N>,
    g: &RationalPolynomial,
    control: &Control,
) -> Result<bool> {
    let (field, d) = (a.ring(), a.rows());
    if g.len() != d * field.degree() + 1 {
        return Ok(false);
    }
    let mut sum = Matrix::zero(field, d, 1);
    for c in g.numerator().iter().rev() {
        control.check()?;
        sum = crate::matrix::product_classical(a, &sum);
        sum[(0, 0)] = field.add(&sum[(0, 0)], &field.fraction(c, &Int::ONE));
    }
    Ok(sum.is_zero())
}
