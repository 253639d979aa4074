//! The choice of method for an equation that is known, or hoped, to have a solution.

use super::extension::Extension;
use super::local::Support;
use super::polarised::Polarised;
use super::preimage::Preimages;
use super::search::Search;
use super::sylow::by_prime_powers;
use crate::arithmetic::relations::{Relations, SmoothElements};
use crate::field::{AbelianNumber, Automorphisms, DivisionRing, Inclusion};
use crate::flint::word;
use crate::lattice::Embeddings;
use crate::{Control, Error, Result};
use std::cmp::Reverse;

/// The largest degree in which lattices are reduced.
const DEGREE: usize = 512;
/// Above this degree an equation is split into equations of prime-power degree. For a split prime a search in the
/// whole field gives smaller solutions, but takes seconds in CF(67) and has no end from CF(89) on.
const SPLITTING_DEGREE: usize = 58;
/// A solution in cyclotomic numbers is taken at once unless it has so many bits more than a.
const CYCLOTOMIC_EXCESS: u64 = 48;

/// Up to this degree the search goes on for an integral solution, after a subfield has given one with a denominator.
const NEAT_DEGREE: usize = 64;

/// A root of unity of norm a.
pub(super) fn root_of_unity(extension: &Extension, a: &AbelianNumber) -> Result<Option<AbelianNumber>> {
    let field = &extension.field;
    if !a.is_integral() || field.mul(a, &field.apply(&field.complex_conjugation(), a)) != field.one() {
        return Ok(None);
    }
    let root = field.root_of_unity(field.torsion_order())?;
    let (step, mut norm) = (extension.norm(&root), field.one());
    for exponent in 0..extension.base.torsion_order() {
        if norm == *a {
            return Ok(field.pow(&root, &exponent.into()));
        }
        norm = field.mul(&norm, &step);
    }
    Ok(None)
}

/// An x of norm a, where a lies in the top field and passes all local tests.
pub(super) fn solve(
    extension: &Extension,
    a: &AbelianNumber,
    support: &Support,
    control: &Control,
) -> Result<AbelianNumber> {
    let field = &extension.field;
    if let Some(x) = root_of_unity(extension, a)? {
        return Ok(x);
    }
    let below = match smaller_equation(extension, a, support, control)? {
        Some(smaller) => {
            let inclusion = Inclusion::new(&smaller.field, field)?;
            let a = inclusion.restrict(a).ok_or_else(|| Error::internal("an element left its fixed field"))?;
            Some(inclusion.embed(&solve(&smaller, &a, support, control)?))
        }
        None => None,
    };
    // Cyclotomic numbers give the neatest solutions, so they are tried even if a subfield has one with a denominator.
    let cyclotomic = support.primes.iter().all(|p| p.to_u64().is_some_and(|p| field.conductor().is_multiple_of(p)));
    let below = match below {
        Some(x) if !cyclotomic || x.is_integral() || !a.is_integral() || field.degree() > NEAT_DEGREE => return Ok(x),
        other => other,
    };
    let splits = field.degree() > SPLITTING_DEGREE && word::factor(extension.degree() as u64).len() > 1;
    let in_parts = || by_prime_powers(extension, a, |a, part| solve(part, a, support, control));
    if splits && (!cyclotomic || field.degree() > DEGREE) {
        return in_parts();
    }
    if field.degree() > DEGREE {
        return Err(Error::limit(format!("no solution is sought in a field of degree above {DEGREE}")));
    }
    let embeddings = &Embeddings::new(field);
    let search = Search { extension, embeddings, a, control };
    let mut large = None;
    if cyclotomic {
        large = search.complete(&Relations::cyclotomic(embeddings, control)?, &field.one(), f64::INFINITY)?;
    }
    if let Some(x) = large.take_if(|x| x.bits() <= a.bits() + CYCLOTOMIC_EXCESS).or(below) {
        return Ok(x);
    }
    if splits {
        return in_parts();
    }
    let sizes = &root_sizes(extension, embeddings, a);
    let preimages = Preimages::new(extension, a, &support.primes, control)?;
    if extension.is_cm() {
        let polarised = Polarised { extension, embeddings, a, sizes, control };
        if let Some(x) = polarised.without_denominator(&preimages)? {
            return Ok(x);
        }
        if let Some(x) = polarised.by_class_number(&preimages)? {
            return Ok(x);
        }
    }
    let found = search.run(SmoothElements::new(embeddings, preimages.ideal(0)?, sizes.clone(), control)?)?;
    found.into_iter().chain(large).min_by_key(AbelianNumber::bits).ok_or_else(|| {
        Error::limit(format!(
            "the element is a local norm everywhere, but neither a solution in {field} nor a proof that there is none \
             was found"
        ))
    })
}

/// The logarithm at each place of |a|^(1/m): the size of a balanced solution.
pub(super) fn root_sizes(extension: &Extension, embeddings: &Embeddings, a: &AbelianNumber) -> Vec<f64> {
    let logarithms = embeddings.logarithms(a);
    embeddings.places().iter().map(|&i| logarithms[i].size / extension.degree() as f64).collect()
}

/// An extension E₀/F₀ with E = E₀F and the same group, such that a lies in F₀ and is a norm from E₀.
fn smaller_equation(
    extension: &Extension,
    a: &AbelianNumber,
    support: &Support,
    control: &Control,
) -> Result<Option<Extension>> {
    let field = &extension.field;
    let mut fixers = field.automorphisms_over(&field.subfield_generated_by([a]));
    let (mut subgroup, mut covered, mut smaller) = (vec![1], extension.group.clone(), None);
    let mut refused = Vec::new();
    // If [F : F₀] is prime to m, a is a norm below because its m-th and its [F : F₀]-th powers are.
    for (prime, _) in word::factor((fixers.len() / extension.degree()) as u64).into_iter().rev() {
        let free = !(extension.degree() as u64).is_multiple_of(prime);
        // High powers first: they lie in the largest cyclic subgroups, so they leave the most room to go on.
        let mut heights = vec![0; field.degree()];
        let mut powers = fixers.clone();
        for height in 1..=fixers.len().ilog(prime as usize) {
            powers.iter_mut().for_each(|k| *k = field.automorphism_power(*k, prime));
            powers.iter().for_each(|&k| heights[field.automorphism_index(k)] = height);
        }
        fixers.sort_by_key(|&k| Reverse(heights[field.automorphism_index(k)]));
        let extends = |k: u64, subgroup: &[u64], covered: &[u64]| {
            covered.binary_search(&k).is_err() && subgroup.binary_search(&field.automorphism_power(k, prime)).is_ok()
        };
        while let Some(&k) = fixers.iter().find(|&&k| !refused.contains(&k) && extends(k, &subgroup, &covered)) {
            let (larger, cover) = (field.join(&subgroup, k), field.join(&covered, k));
            let candidate = Extension::new(&field.fixed_field(&larger), &field.fixed_field(&cover))?;
            let is_norm = || match candidate.base.coerce(field, a) {
                Some(a) if candidate.is_cyclic() => support.passes(&candidate, &a, control),
                _ => Ok(false),
            };
            if free || is_norm()? {
                (subgroup, covered, smaller) = (larger, cover, Some(candidate));
            } else {
                refused.extend(larger.into_iter().filter(|k| subgroup.binary_search(k).is_err()));
            }
        }
    }
    Ok(smaller)
}
