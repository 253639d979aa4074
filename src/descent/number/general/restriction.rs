//! A zero divisor by linear algebra alone, where the degree of the entries' field is prime to the dimension.
//!
//! Over F, the columns over a field of degree e are e copies of the form, and the algebra is d copies. So the relations
//! among ⌊e/d⌋ + 1 random columns are made of elements whose rank is −e modulo d.

use super::{M, Model};
use crate::arithmetic::simple::Words;
use crate::field::order::combination;
use crate::field::polynomial::integer_kernel;
use crate::field::{Number, PolynomialField};
use crate::flint::{Int, IntMatrix, word};
use crate::lattice::{Strength, reduce_integer};
use crate::{Control, Error, Result};
use rand::RngExt;
use rand::seq::SliceRandom;

/// The choices of columns that are tried. Nearly every one serves.
const ATTEMPTS: u64 = 20;

/// Short integer vectors in the left kernel of a matrix that has more rows than columns.
fn short_relations(rows: &IntMatrix, extra_bits: u64, control: &Control) -> Result<IntMatrix> {
    let (m, n) = (rows.rows(), rows.columns());
    // A kernel of few dimensions has long vectors, which exact algebra finds sooner than a heavy weight does.
    if m < 2 * n {
        return Ok(reduce_integer(&integer_kernel(&rows.transpose()), Strength::Lll, control)?.basis);
    }
    let weight = (rows.bits() + 8) * n as u64 / (m - n) as u64 + m as u64 / 4 + extra_bits;
    let entry = |i: usize, j: usize| if j < n { &rows[(i, j)] << weight } else { i32::from(j == n + i).into() };
    let basis = reduce_integer(&IntMatrix::from_fn(m, n + m, entry), Strength::Lll, control)?.basis;
    let relations = (0..m).map(|i| basis.row(i)).filter(|row| row[..n].iter().all(Int::is_zero));
    Ok(IntMatrix::from_rows(m, relations.map(|row| row[n..].to_vec())))
}

/// An element of the algebra over a subfield that holds the traces. Its rank is very probably prime to `divisor`, which
/// divides the dimension and is prime to the degree over that subfield.
pub(super) fn zero_divisor(model: &Model, subfield: &PolynomialField, divisor: usize, control: &Control) -> Result<M> {
    let (field, d, mut rng) = (model.field(), model.dimension(), control.stream("relations among columns"));
    let e = field.degree() / subfield.degree();
    let words = Words::new(&model.generators, M::identity(field, d), &mut rng, control)?.matrices;
    let scalars: Vec<_> = subfield.integral_basis().iter().filter_map(|b| field.coerce(subfield, b)).collect();
    let mut unknowns = Vec::new();
    for i in 0..=e / d {
        unknowns.extend(words.iter().flat_map(|word| scalars.iter().map(move |b| (i, word, b))));
    }
    for attempt in 0..ATTEMPTS {
        let columns: Vec<_> = (0..=e / d).map(|_| M::random(field, d, 1, &mut rng)).collect();
        // With twice as many unknowns as equations, a relation is about as short as the entries.
        unknowns.shuffle(&mut rng);
        let chosen = &unknowns[..unknowns.len().min((2 + attempt as usize) * d * field.degree())];
        let images = chosen.iter().map(|&(i, word, b)| Ok(word.mul(&columns[i])?.scale_left(b)));
        let images = images.collect::<Result<Vec<_>>>()?;
        let denominator = Number::common_denominator(images.iter().flat_map(M::entries));
        let row = |image: &M| image.entries().iter().flat_map(|x| x.numerator_over(&denominator)).collect();
        let rows = IntMatrix::from_rows(d * field.degree(), images.iter().map(row));
        let relations = short_relations(&rows, 16 * (attempt + 1), control)?;
        // The shortest relation may be special, so later attempts mix them.
        let weight = |i: usize| if attempt == 0 { i32::from(i == 0) } else { rng.random_range(-1..=1) };
        let relation = combination(&Vec::from_iter((0..relations.rows()).map(weight).map(Int::from)), &relations);
        let mut sum = M::zero(field, d, d);
        for ((_, word, b), c) in chosen.iter().zip(&relation).filter(|(unknown, _)| unknown.0 == 0) {
            sum = sum.add(&word.scale_left(&b.scaled(c, &Int::ONE)))?;
        }
        if sum.fixed_image(attempt as usize).is_some_and(|image| word::gcd(image.rank() as u64, divisor as u64) == 1) {
            return Ok(sum);
        }
    }
    Err(Error::limit("no relation among random columns had a useful rank"))
}
