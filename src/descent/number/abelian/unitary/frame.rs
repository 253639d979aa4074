//! An orthonormal basis for a multiple of a positive Hermitian form, one vector at a time.
//!
//! By Witt's theorem the complement of any vector of length 1 has such a basis again, so no choice is ever taken back.

use super::M;
use super::lattice::Lattice;
use super::space::Space;
use super::unit::{BATCH, LENGTHS, ROUNDS, unit_vector};
use crate::arithmetic::{Ideal, PrimeIdeal};
use crate::{Control, Error, Result, Rng};

/// Columns that are orthogonal and of one length, for a form without a [defect](Space::defect).
pub(super) fn orthonormal_basis(space: &Space, control: &Control) -> Result<M> {
    let (field, d, rng) = (space.field(), space.dimension(), &mut control.stream("orthonormal basis"));
    if space.gram.as_scalar().is_some() {
        return Ok(M::identity(field, d));
    }
    let (space, mut first) = standard_multiple(&space.divided(&space.pivots[0])?, rng, control)?;
    let (mut lattice, mut basis) = (Lattice::new(&space, &integral_ideal(&space, control)?, control)?, Vec::new());
    for step in 0..d {
        control.report("finding an orthonormal basis", step as u64, Some(d as u64));
        let e = first.take().map_or_else(|| unit_vector(&lattice, rng, control), Ok)?;
        if step + 1 < d {
            lattice.split_off(&e, control)?;
        }
        basis.push(e);
    }
    Ok(M::from_fn(field, d, d, |i, j| basis[j][(i, 0)].clone()))
}

/// A multiple of the form that has an orthonormal basis, with a short vector of length 1 if that came with it.
fn standard_multiple(space: &Space, rng: &mut Rng, control: &Control) -> Result<(Space, Option<M>)> {
    let field = space.field();
    if field.is_real() && space.dimension() % 2 == 1 {
        return Ok((space.divided(&space.determinant())?, None));
    }
    let lattice = Lattice::new(space, &Ideal::one(field), control)?;
    for round in 0..ROUNDS {
        for v in lattice.ranked(lattice.combinations(round, BATCH, rng)).take(LENGTHS) {
            let multiple = space.divided(&space.length(&v)?)?;
            if multiple.is_standard(control)? {
                return Ok((multiple, Some(v)));
            }
        }
    }
    Err(Error::limit(format!("there is a unitary form over {field}, but the search did not find it")))
}

/// A largest ideal on whose columns the form takes integral values.
fn integral_ideal(space: &Space, control: &Control) -> Result<Ideal> {
    let field = space.field();
    let exponent = |(prime, k): (PrimeIdeal, i64)| {
        let conjugate = prime.conjugate(field.complex_conjugation());
        // The exponents of a prime and its conjugate must add up to −k or more.
        let share = if prime.index() <= conjugate.index() { -k.div_euclid(2) } else { (-k).div_euclid(2) };
        (prime, share)
    };
    Ideal::from_factors(field, &space.scale()?.factor(control)?.into_iter().map(exponent).collect::<Vec<_>>())
}
