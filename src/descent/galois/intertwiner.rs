//! Absolute irreducibility and intertwiners, by spinning modulo primes.

use super::GaloisMatrix;
use super::modular::{Splitting, reconstruct};
use crate::flint::Int;
use crate::flint::rational::RationalPolynomial;
use crate::matrix::{Echelon, Matrix, ModMatrix};
use crate::{Control, Result, Rng};
use rand::RngExt;

/// The primes that must all fail before a property is given up.
const PRIMES: usize = 2;

/// A random matrix has a simple eigenvalue more than half of the time.
const ELEMENTS: usize = 30;

/// Whether a prime proves that the matrices generate the full matrix algebra.
pub(super) fn is_absolutely_irreducible(rho: &[GaloisMatrix], control: &Control) -> Result<bool> {
    let mut rng = control.rng(94);
    for prime in Splitting::suited_to(rho).take(PRIMES) {
        control.check()?;
        if norton(&rho.iter().filter_map(|g| prime.image(g)).collect::<Vec<_>>(), &mut rng) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Norton's test: an element with a simple eigenvalue, whose row and column eigenvectors both generate everything.
fn norton(rho: &[ModMatrix], rng: &mut Rng) -> bool {
    let (modulus, d) = (rho[0].modulus, rho[0].rows());
    let transposes: Vec<_> = rho.iter().map(ModMatrix::transpose).collect();
    let mut linear = || {
        let mut sum = ModMatrix::identity(modulus, d);
        rho.iter().for_each(|g| sum.add_multiple(rng.random_range(0..modulus.p), g));
        sum
    };
    let mut a = linear();
    for _ in 0..ELEMENTS {
        a = a.mul(&linear()).mul(&a);
        a.add_multiple(1, &linear());
        if let Some(&root) = characteristic_polynomial(&a).simple_roots_mod(modulus.p).unwrap_or_default().first() {
            let singular = a.shifted(root);
            return spin(rho, singular.left_kernel().swap_remove(0)).0.len() == d
                && spin(&transposes, singular.transpose().left_kernel().swap_remove(0)).0.len() == d;
        }
    }
    false
}

/// By Newton's identities, since the prime exceeds the dimension.
fn characteristic_polynomial(a: &ModMatrix) -> RationalPolynomial {
    let modulus = a.modulus;
    let powers = std::iter::successors(Some(a.clone()), |power| Some(power.mul(a)));
    let sums: Vec<_> = powers.take(a.rows()).map(|power| power.trace()).collect();
    let mut coefficients = vec![1];
    for k in 1..=a.rows() {
        let sum = (0..k).fold(0, |sum, i| modulus.sub(sum, modulus.mul(coefficients[i], sums[k - 1 - i])));
        coefficients.push(modulus.mul(sum, modulus.inv(k as u64).expect("the prime is large")));
    }
    RationalPolynomial::new(&coefficients.into_iter().rev().map(Int::from).collect::<Vec<_>>(), &Int::ONE)
}

/// A basis of the submodule that a row generates, and for each later row the earlier one and the matrix it came from.
fn spin(rho: &[ModMatrix], start: Vec<u64>) -> (Vec<Vec<u64>>, Vec<(usize, usize)>) {
    let mut span = Echelon::new(rho[0].modulus, start.len());
    span.insert(start.clone());
    let (mut basis, mut origins, mut next) = (vec![start], Vec::new(), 0);
    while next < basis.len() && basis.len() < rho[0].rows() {
        for (i, g) in rho.iter().enumerate() {
            let image = g.act(&basis[next]);
            if span.insert(image.clone()).is_none() {
                basis.push(image);
                origins.push((next, i));
            }
        }
        next += 1;
    }
    (basis, origins)
}

/// D with ρ·D = D·σ, for an absolutely irreducible ρ. Its first row determines it, so there are only d unknowns.
fn intertwiner_mod(rho: &[ModMatrix], sigma: &[ModMatrix]) -> Option<ModMatrix> {
    let (modulus, d) = (rho[0].modulus, rho[0].rows());
    // Row k of `images[j]` is basis row j times D, if the first row of D is candidate k.
    let mut images = vec![ModMatrix::identity(modulus, d)];
    let (basis, origins) = spin(rho, images[0].row(0).to_vec());
    let inverse = (basis.len() == d).then(|| ModMatrix::new(modulus, d, basis.concat()).inverse())??;
    origins.iter().for_each(|&(j, i)| images.push(images[j].mul(&sigma[i])));
    let relations = (0..d).flat_map(|j| (0..rho.len()).map(move |i| (j, i))).filter(|pair| !origins.contains(pair));
    for (j, i) in relations {
        let mut defect = images[j].mul(&sigma[i]);
        for (image, c) in images.iter().zip(inverse.act(&rho[i].act(&basis[j]))) {
            defect.add_multiple(modulus.neg(c), image);
        }
        let kernel = defect.left_kernel();
        if kernel.is_empty() {
            return None;
        }
        if kernel.len() < defect.rows() {
            let kernel = ModMatrix::new(modulus, defect.rows(), kernel.concat());
            images.iter_mut().for_each(|image| *image = kernel.mul(image));
        }
    }
    (images[0].rows() == 1).then(|| inverse.mul(&ModMatrix::from_fn(modulus, d, d, |j, k| images[j][(0, k)])))
}

/// The D with ρ·D = D·σ whose first non-zero entry is 1, checked exactly. `None` says that primes found none.
pub(super) fn intertwiner(
    rho: &[GaloisMatrix],
    sigma: &[GaloisMatrix],
    control: &Control,
) -> Result<Option<GaloisMatrix>> {
    let (field, d) = (rho[0].ring(), rho[0].rows());
    let at = |prime: &Splitting, components: usize| {
        let images = |matrices: &[GaloisMatrix]| matrices.iter().map(|g| prime.images(g)).collect::<Option<Vec<_>>>();
        let (rho, sigma) = (images(rho)?, images(sigma)?);
        let component = |all: &[Vec<ModMatrix>], k: usize| all.iter().map(|g| g[k].clone()).collect::<Vec<_>>();
        (0..components).map(|k| intertwiner_mod(&component(&rho, k), &component(&sigma, k))).collect::<Option<Vec<_>>>()
    };
    let Some(sample) = Splitting::suited_to(rho).take(PRIMES).find_map(|prime| at(&prime, 1)) else { return Ok(None) };
    let position = sample[0].entries().iter().position(|&x| x != 0).unwrap_or(0);
    let entries = reconstruct(field, 0, control, |prime| {
        let normalised = |m: ModMatrix| {
            let scale = m.modulus.inv(m.entries()[position])?;
            Some(m.entries().iter().map(|&x| m.modulus.mul(x, scale)).collect())
        };
        at(prime, field.ambient_degree())?.into_iter().map(normalised).collect()
    })?;
    let found = Matrix::from_entries(field, d, d, entries);
    for (g, h) in rho.iter().zip(sigma) {
        if g.mul(&found)? != found.mul(h)? {
            return Ok(None);
        }
    }
    Ok(Some(found))
}
