//! Standard bases modulo a word prime, which prove absolute irreducibility and compare modules.

use super::{Module, Script};
use crate::field::Modulus;
use crate::flint::word;
use crate::matrix::ModMatrix;
use crate::{Control, Rng};
use rand::{RngExt, SeedableRng};

/// How many elements are tried for a simple eigenvalue. Each has one with a probability of about 0.63.
const ATTEMPTS: usize = 80;

/// After so many attempts the elements get longer, and the module is searched for a submodule instead.
const ATTEMPTS_PER_DEPTH: usize = 6;

/// An element of the algebra with a simple eigenvalue, and a script for its eigenvector. In isomorphic modules the
/// resulting bases correspond.
#[derive(Clone, Debug)]
pub(crate) struct Standard {
    seed: u64,
    depth: usize,
    eigenvalue: u64,
    script: Script,
}

/// Why a module was not shown to be absolutely irreducible.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reducible {
    /// The representation on columns has an invariant subspace of this dimension.
    Submodule(usize),
    NoSimpleEigenvalue,
}

impl Module {
    pub fn modulus(&self) -> Modulus {
        self.generators[0].modulus
    }

    /// Random elements of the algebra, each of up to twice the degree of the one before. They depend only on the seed
    /// and the prime, so they correspond in all modules.
    pub fn elements(&self, seed: u64) -> impl Iterator<Item = ModMatrix> {
        let (mut pool, mut rng, modulus) = (self.generators.clone(), Rng::seed_from_u64(seed), self.modulus());
        std::iter::repeat_with(move || {
            let mut combination = || {
                let mut sum = pool[pool.len() - 1].shifted(rng.random_range(0..modulus.p));
                pool.iter().for_each(|x| sum.add_multiple(rng.random_range(0..modulus.p), x));
                sum
            };
            let product = combination().mul(&combination());
            pool.push(product.clone());
            product
        })
    }

    /// The image of a word that is not empty. The module acts on rows, so the factors come in the opposite order.
    pub fn word(&self, word: &[usize]) -> ModMatrix {
        word[1..].iter().fold(self.generators[word[0]].clone(), |product, &g| self.generators[g].mul(&product))
    }

    fn matrix_of(&self, rows: Vec<u64>) -> ModMatrix {
        ModMatrix::new(self.modulus(), self.dimension(), rows)
    }

    /// The script for a basis of the submodule that a vector generates, the shortest words first.
    pub fn spin(&self, vector: Vec<u64>) -> Script {
        self.spin_modulo(&mut self.zero_space(), self.matrix_of(vector), &Control::new())
            .map_or_else(|_| Script::new(), |(_, script)| script)
    }

    /// The rows that a script makes of a vector.
    pub fn replay(&self, rows: Vec<u64>, script: &Script) -> ModMatrix {
        self.replay_rows(self.matrix_of(rows), script)
    }

    /// The matrices on columns, one after the other, in the basis of a submodule that these rows are; `None` if they
    /// are dependent.
    pub fn in_basis(&self, basis: &ModMatrix) -> Option<Vec<u64>> {
        Some(self.action(basis)?.1.flat_map(|g| g.transpose().into_entries()).collect())
    }

    /// The standard basis, or `None` if this module does not have the one that `standard` was made for.
    pub fn standard_basis(&self, standard: &Standard) -> Option<ModMatrix> {
        let element = self.elements(standard.seed).nth(standard.depth)?;
        Some(self.replay(element.eigenvector(standard.eigenvalue)?, &standard.script))
    }

    /// A standard basis of a module that is known to be absolutely irreducible for all but a few primes.
    pub fn standardise(&self, rng: &mut Rng) -> Result<(Standard, ModMatrix), Reducible> {
        for attempt in 0..ATTEMPTS {
            if attempt == ATTEMPTS_PER_DEPTH
                && let Some(reason) = self.obstacle(&mut rng.clone())
            {
                return Err(reason);
            }
            let (seed, depth) = (rng.random(), attempt / ATTEMPTS_PER_DEPTH);
            let Some(element) = self.elements(seed).nth(depth) else { continue };
            let roots = word::simple_roots(&element.cyclic_polynomial(), self.modulus().p);
            if let Some((eigenvalue, vector)) = roots.first().and_then(|&root| Some((root, element.eigenvector(root)?)))
            {
                let script = self.spin(vector.clone());
                if script.len() + 1 < self.dimension() {
                    return Err(Reducible::Submodule(script.len() + 1));
                }
                let basis = self.replay(vector, &script);
                return Ok((Standard { seed, depth, eigenvalue, script }, basis));
            }
        }
        Err(Reducible::NoSimpleEigenvalue)
    }

    /// A proof that no element has an eigenvector that serves, if the MeatAxe finds one.
    fn obstacle(&self, rng: &mut Rng) -> Option<Reducible> {
        let control = Control::new();
        if let Some(submodule) = self.submodule(rng, &control).ok()? {
            return Some(Reducible::Submodule(submodule.rank()));
        }
        (self.hom(self, rng, &control).ok()?.dimension() > 1).then_some(Reducible::NoSimpleEigenvalue)
    }

    /// Norton's test. A submodule contains the eigenvector, or its annihilator contains the dual's; and an
    /// endomorphism keeps the eigenvector's line, so it is a scalar.
    pub fn prove_absolutely_irreducible(&self, rng: &mut Rng) -> Result<(Standard, ModMatrix), Reducible> {
        let (standard, basis) = self.standardise(rng)?;
        let element = self.elements(standard.seed).nth(standard.depth);
        let covector = element
            .and_then(|x| x.transpose().eigenvector(standard.eigenvalue))
            .ok_or(Reducible::NoSimpleEigenvalue)?;
        match self.annihilated(self.matrix_of(covector), &Control::new()) {
            Ok(None) => Ok((standard, basis)),
            Ok(Some(submodule)) => Err(Reducible::Submodule(submodule.rank())),
            Err(_) => Err(Reducible::NoSimpleEigenvalue),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::Rows;

    #[test]
    fn large_matrices_take_other_routes_to_the_same_results() {
        let (modulus, mut rng) = (Modulus::new((1 << 50) - 27), Control::new().stream("test"));
        let a = ModMatrix::identity(modulus, 0).random(150, 150, &mut rng);
        assert_eq!(a.order_of_cyclic_vector(), Some(a.characteristic_polynomial()));
        // The products of two matrices in either order differ by a power of x in their polynomials.
        let (tall, wide) = (a.random(150, 70, &mut rng), a.random(70, 150, &mut rng));
        assert_eq!(tall.mul(&wide).order_of_cyclic_vector(), None);
        let small = wide.mul(&tall).order_of_cyclic_vector().unwrap();
        assert_eq!(tall.mul(&wide).cyclic_polynomial(), [vec![0; 80], small].concat());
        for rows in [1, 3, 30, 99, 500] {
            let left = a.random(rows, 150, &mut rng);
            assert_eq!(left.mul(&a).into_entries(), a.act(left.entries()));
        }
        let singular = a.random(150, 149, &mut rng).mul(&a.random(149, 150, &mut rng));
        assert_eq!(singular.eigenvector(0).unwrap(), singular.transpose().row_space().normal().unwrap());
    }

    #[test]
    fn a_matrix_satisfies_its_polynomial_and_a_triangular_module_is_reducible() {
        let (modulus, mut rng) = (Modulus::new((1 << 50) - 27), Control::new().stream("test"));
        for d in 2..12 {
            let mut random = |keep: &dyn Fn(usize, usize) -> bool| {
                ModMatrix::from_fn(modulus, d, d, |i, j| if keep(i, j) { rng.random_range(0..3) } else { 0 })
            };
            let (a, b) = (random(&|i, j| i > 0 || j == 0), random(&|i, j| (i + j) % 3 == 0 && i > 0));
            for x in [&a, &b] {
                let polynomial = x.characteristic_polynomial();
                let zero = ModMatrix::new(modulus, d, vec![0; d * d]);
                assert_eq!((polynomial.len(), polynomial[d], polynomial[d - 1]), (d + 1, 1, modulus.neg(x.trace())));
                assert_eq!(
                    polynomial.iter().rev().fold(zero.clone(), |sum, &c| sum.mul(x).shifted(modulus.neg(c))),
                    zero
                );
            }
            assert!(Module { generators: vec![a, b] }.prove_absolutely_irreducible(&mut rng).is_err());
            let generators =
                (0..2).map(|_| ModMatrix::from_fn(modulus, d, d, |_, _| rng.random_range(0..modulus.p))).collect();
            assert!(Module { generators }.prove_absolutely_irreducible(&mut rng).is_ok());
        }
    }
}
