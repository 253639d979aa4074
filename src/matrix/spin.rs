//! Spinning vectors modulo a prime: irreducibility, and the standard bases that compare modules.

use super::simd::Kernel;
use super::{Echelon, ModMatrix};
use crate::Rng;
use crate::field::Modulus;
use crate::flint::word;
use rand::{RngExt, SeedableRng};

/// Matrices that act on rows, from the right. For a representation on columns these are the transposes.
#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub generators: Vec<ModMatrix>,
}

/// How a basis grows from one vector: each step names an earlier vector and a generator.
pub(crate) type Script = Vec<(usize, usize)>;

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
    pub fn dimension(&self) -> usize {
        self.generators[0].columns()
    }

    pub fn modulus(&self) -> Modulus {
        self.generators[0].modulus
    }

    pub fn dual(&self) -> Self {
        Self { generators: self.generators.iter().map(ModMatrix::transpose).collect() }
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

    /// The script for a basis of the submodule that a vector generates, the shortest words first.
    pub fn spin(&self, vector: Vec<u64>) -> Script {
        let mut span = Echelon::new(self.modulus(), self.dimension());
        span.insert(vector.clone());
        let (mut basis, mut script) = (vec![vector], Script::new());
        for (i, g) in (0..).flat_map(|i| (0..self.generators.len()).map(move |g| (i, g))) {
            if i == basis.len() || basis.len() == self.dimension() {
                break;
            }
            let image = self.generators[g].act(&basis[i]);
            if span.insert(image.clone()).is_none() {
                basis.push(image);
                script.push((i, g));
            }
        }
        script
    }

    /// The rows that a script makes of a vector.
    pub fn replay(&self, mut rows: Vec<u64>, script: &Script) -> ModMatrix {
        let d = self.dimension();
        for &(i, g) in script {
            rows.extend(self.generators[g].act(&rows[i * d..][..d]));
        }
        ModMatrix::new(self.modulus(), d, rows)
    }

    /// The matrices on columns, one after the other, in the basis of a submodule that these rows are; `None` if they
    /// are dependent.
    pub fn in_basis(&self, basis: &ModMatrix) -> Option<Vec<u64>> {
        let rank = basis.rows();
        let pivots = (rank < basis.columns()).then(|| basis.row_space().pivots());
        if pivots.as_ref().is_some_and(|pivots| pivots.len() < rank) {
            return None;
        }
        let square = |rows: ModMatrix| match &pivots {
            Some(pivots) => ModMatrix::from_fn(rows.modulus, rank, rank, |i, j| rows[(i, pivots[j])]),
            None => rows,
        };
        let inverse = square(basis.clone()).inverse()?;
        Some(
            self.generators
                .iter()
                .flat_map(|g| square(basis.mul(g)).mul(&inverse).transpose().into_entries())
                .collect(),
        )
    }

    /// The standard basis, or `None` if this module does not have the one that `standard` was made for.
    pub fn standard_basis(&self, standard: &Standard) -> Option<ModMatrix> {
        let element = self.elements(standard.seed).nth(standard.depth)?;
        Some(self.replay(element.eigenvector(standard.eigenvalue)?, &standard.script))
    }

    /// A standard basis of a module that is known to be absolutely irreducible for all but a few primes.
    pub fn standardise(&self, rng: &mut Rng) -> Result<(Standard, ModMatrix), Reducible> {
        for attempt in 0..80 {
            let (seed, depth) = (rng.random(), attempt / 6);
            let Some(element) = self.elements(seed).nth(depth) else { continue };
            let roots = word::simple_roots(&element.characteristic_polynomial(), self.modulus().p);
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

    /// Norton's test. A submodule contains the eigenvector, or its annihilator contains the dual's; and an
    /// endomorphism keeps the eigenvector's line, so it is a scalar.
    pub fn prove_absolutely_irreducible(&self, rng: &mut Rng) -> Result<(Standard, ModMatrix), Reducible> {
        let (standard, basis) = self.standardise(rng)?;
        let element = self.elements(standard.seed).nth(standard.depth);
        let covector = element
            .and_then(|x| x.transpose().eigenvector(standard.eigenvalue))
            .ok_or(Reducible::NoSimpleEigenvalue)?;
        match self.dimension() - 1 - self.dual().spin(covector).len() {
            0 => Ok((standard, basis)),
            codimension => Err(Reducible::Submodule(codimension)),
        }
    }
}

impl ModMatrix {
    /// The row x with x·self = λ·x, if there is exactly one up to scalars.
    pub fn eigenvector(&self, lambda: u64) -> Option<Vec<u64>> {
        self.transpose().shifted(lambda).row_space().normal()
    }

    /// The product of the polynomials by which Krylov sequences close, each modulo those before. Constant term first.
    pub fn characteristic_polynomial(&self) -> Vec<u64> {
        let (d, modulus) = (self.columns(), self.modulus);
        let (mut span, mut product) = (Echelon::new(modulus, d), vec![1]);
        for start in 0..d {
            let (before, mut vector) = (span.rank(), (0..d).map(|j| u64::from(j == start)).collect::<Vec<_>>());
            if before == d {
                break;
            }
            let relation = loop {
                let position = span.rank();
                let tagged = vector.iter().copied().chain((0..=position).map(|j| u64::from(j == position))).collect();
                match span.insert(tagged) {
                    Some(reduced) => break reduced,
                    None => vector = self.act(&vector),
                }
            };
            let mut next = vec![0; span.rank() + 1];
            for (shift, &c) in relation[d + before..].iter().enumerate() {
                Kernel::best().add_multiple(modulus, &mut next[shift..][..product.len()], c, &product);
            }
            product = next;
        }
        product
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_matrix_satisfies_its_polynomial_and_a_triangular_module_is_reducible() {
        let (modulus, mut rng) = (Modulus::new((1 << 50) - 27), crate::Control::new().rng(0));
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
