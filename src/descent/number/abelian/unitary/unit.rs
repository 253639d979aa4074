//! A vector of length 1 in the span of a lattice, whose space is known to have an orthonormal basis.
//!
//! It is a short vector divided by a root of its length. Over a complex field a fair share of all lengths are norms.
//! Over a real field squares are rare, so they are sieved for, and a plane is the fallback.

use super::M;
use super::conic::{self, norm_root};
use super::lattice::{Combination, Lattice};
use super::space::Space;
use crate::arithmetic::units::square_root;
use crate::field::{DivisionRing, Number, NumberField};
use crate::matrix::ModMatrix;
use crate::{Control, Error, Result, Rng};

/// The vectors of one round.
pub(super) const BATCH: usize = 2000;

/// The lengths that one round examines exactly.
pub(super) const LENGTHS: usize = 60;

/// The rounds of a search that has no fallback.
pub(super) const ROUNDS: usize = 24;

/// The rounds of the sieve for squares in rank 3 and above.
const SIEVE_ROUNDS: usize = 10;

/// The conics with a point on which the search may fail before it gives up.
const CONICS: usize = 4;

/// A length that is no square passes so many quadratic characters once in a million times.
const CHARACTERS: usize = 20;

pub(super) fn unit_vector(lattice: &Lattice, rng: &mut Rng, control: &Control) -> Result<M> {
    let field = lattice.space.field();
    let found = if !field.is_real() {
        by_norms(lattice, rng, control)?
    } else if let Some(e) = by_squares(lattice, if lattice.rank() > 2 { SIEVE_ROUNDS } else { 1 }, rng, control)? {
        Some(e)
    } else {
        by_planes(lattice, rng, control)?
    };
    found.ok_or_else(|| Error::limit(format!("there is a unitary form over {field}, but the search did not find it")))
}

fn divided(v: &M, x: &Number) -> Option<M> {
    Some(v.scale_left(&v.ring().inv(x)?))
}

fn by_norms(lattice: &Lattice, rng: &mut Rng, control: &Control) -> Result<Option<M>> {
    let space = lattice.space;
    for round in 0..ROUNDS {
        for v in lattice.ranked(lattice.combinations(round, BATCH, rng)).take(LENGTHS) {
            let (real, length) = space.as_real(&space.length(&v)?)?;
            if let Some(x) = norm_root(space.field(), &real, &length, control)? {
                return Ok(divided(&v, &x));
            }
        }
    }
    Ok(None)
}

/// Whether the length of a vector is a square modulo the prime of a Gram matrix.
fn is_residue(gram: &ModMatrix, combination: &Combination) -> bool {
    let (modulus, mut length) = (gram.modulus, 0);
    for (&(i, a), &(j, b)) in combination.iter().flat_map(|s| combination.iter().map(move |t| (s, t))) {
        length = modulus.add(length, modulus.mul(gram[(i, j)], modulus.reduce(a * b)));
    }
    modulus.pow(length, modulus.p / 2) == 1
}

fn by_squares(lattice: &Lattice, rounds: usize, rng: &mut Rng, control: &Control) -> Result<Option<M>> {
    let space = lattice.space;
    let gram = |_| {
        let residue = [space.field().random_residue(rng)];
        let (basis, gram) = (lattice.basis.residues(&residue)?.pop()?, space.gram.residues(&residue)?.pop()?);
        Some(basis.transpose().mul(&gram).mul(&basis))
    };
    let grams: Vec<_> = (0..CHARACTERS).filter_map(gram).collect();
    for round in 0..rounds {
        control.check()?;
        let mut passed = lattice.combinations(round, BATCH << (round / 2), rng);
        passed.retain(|combination| grams.iter().all(|gram| is_residue(gram, combination)));
        for v in lattice.ranked(passed).take(LENGTHS) {
            if let Some(x) = square_root(space.field(), &space.length(&v)?, control)? {
                return Ok(divided(&v, &x));
            }
        }
    }
    Ok(None)
}

/// The part of w that is orthogonal to v.
fn orthogonal_part(space: &Space, w: &M, v: &M) -> Result<M> {
    let factor = space.field().div(&space.products(v, w)?[(0, 0)], &space.length(v)?);
    w.sub(&v.scale_left(&factor.ok_or_else(|| Error::internal("a length is zero"))?))
}

/// A plane through a short vector holds a vector of length 1 if its conic has a point.
fn by_planes(lattice: &Lattice, rng: &mut Rng, control: &Control) -> Result<Option<M>> {
    let (space, field, mut conics) = (lattice.space, lattice.space.field(), 0);
    let basis: Vec<_> = lattice.ranked((0..lattice.basis.columns()).map(|j| vec![(j, 1)]).collect()).collect();
    for round in 0..ROUNDS {
        for (i, v) in lattice.ranked(lattice.combinations(round, BATCH, rng)).take(LENGTHS).enumerate() {
            control.check()?;
            let others = (0..lattice.basis.columns()).map(|j| lattice.vector(&[(j, 1)]));
            let mut others =
                basis[i % basis.len()..].iter().cloned().chain(others).map(|w| orthogonal_part(space, &w, &v));
            let Some(w) = others.find(|w| !w.as_ref().is_ok_and(M::is_zero)).transpose()? else { continue };
            let lengths = [space.length(&v)?, space.length(&w)?];
            let mut found = conic::easy_point(field, &lengths, control)?;
            if found.is_none() && conic::has_point(field, &lengths, control)? {
                (found, conics) = (conic::point(field, &lengths, control)?, conics + 1);
            }
            match found {
                Some([x, y]) => return v.scale_left(&x).add(&w.scale_left(&y)).map(Some),
                None if conics == CONICS => return Ok(None),
                None => {}
            }
        }
    }
    Ok(None)
}
