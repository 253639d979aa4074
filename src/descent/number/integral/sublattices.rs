//! The invariant sublattices of a lattice L whose index is a power of one prime P.
//!
//! The index Pᵏ multiplies the Steinitz class, and k matters modulo the dimension. Up to powers of P, each sublattice
//! lies outside P·L and is reached by steps to a maximal one, the kernel of a map onto a simple module. If the
//! representation is absolutely irreducible there are finitely many.

use crate::arithmetic::PrimeIdeal;
use crate::descent::number::model::Model;
use crate::field::{Modulus, Number};
use crate::flint::{Int, IntMatrix};
use crate::matrix::{Matrix, ModMatrix, NumberScalars, RowSpace, Rows, null_rows};
use crate::module::Module;
use crate::{Control, Error, Result, Rng};
use std::collections::{BTreeMap, HashSet, VecDeque};

/// The lattices that are visited at one prime, at most.
const LATTICES: usize = 400;

/// The maps onto one simple module that are listed, at most.
const MAPS: u64 = 2000;

/// The matrix over Z by which a matrix over the field acts on rows of coordinates, with its denominator.
pub(super) fn over_integers<N: NumberScalars>(g: &Matrix<N>) -> (IntMatrix, Int) {
    let (field, denominator) = (g.ring(), Number::common_denominator(g.entries()));
    let blocks: Vec<_> =
        g.entries().iter().map(|x| field.multiplication_matrix(&x.numerator_over(&denominator))).collect();
    let f = field.degree();
    let entry = |i: usize, j: usize| blocks[j / f * g.columns() + i / f][(i % f, j % f)].clone();
    (IntMatrix::from_fn(g.columns() * f, g.rows() * f, entry), denominator)
}

/// The matrix in a basis of a lattice that it keeps.
fn action(lattice: &IntMatrix, (matrix, denominator): &(IntMatrix, Int)) -> Result<IntMatrix> {
    let solution = lattice.transpose().solve(&lattice.mul(matrix).transpose()).filter(|solution| solution.1.is_one());
    let solution = solution.filter(|solution| solution.0.entries().iter().all(|x| x.is_divisible(denominator)));
    let (x, _) = solution.ok_or_else(|| Error::internal("a lattice is not invariant"))?;
    Ok(IntMatrix::from_fn(x.rows(), x.rows(), |i, j| x[(j, i)].div_exact(denominator)))
}

/// One sublattice for each exponent of the index that was met.
pub(super) struct Sublattices {
    pub by_exponent: BTreeMap<usize, IntMatrix>,
    /// Whether no other exponent occurs, modulo the dimension.
    pub is_complete: bool,
}

struct Search<'a> {
    modulus: Modulus,
    /// The generators and the integral basis, which together act on a lattice.
    operators: Vec<(IntMatrix, Int)>,
    /// The element that generates P together with p.
    generator: (IntMatrix, Int),
    rng: Rng,
    is_complete: bool,
    control: &'a Control,
}

impl Search<'_> {
    fn residues(&self, lattice: &IntMatrix, operator: &(IntMatrix, Int)) -> Result<ModMatrix> {
        let matrix = action(lattice, operator)?;
        Ok(ModMatrix::from_fn(self.modulus, matrix.rows(), matrix.rows(), |i, j| {
            matrix[(i, j)].rem_u64(self.modulus.p)
        }))
    }

    /// The vectors of a lattice that lie in the span of some rows modulo p.
    fn preimage(&self, lattice: &IntMatrix, rows: &ModMatrix) -> IntMatrix {
        let rows = IntMatrix::from_fn(rows.rows(), lattice.rows(), |i, j| rows[(i, j)].into());
        rows.hnf_modular(&self.modulus.p.into()).mul(lattice).hnf()
    }

    /// The kernels of the maps from a module onto a simple one.
    fn kernels(&mut self, module: &Module, simple: &Module) -> Result<Vec<ModMatrix>> {
        let hom = module.hom(simple, &mut self.rng, self.control)?;
        let kernel = |map: ModMatrix| RowSpace::new(null_rows(&map)).sorted().basis;
        let (mut kernels, p) =
            (Vec::from_iter((0..hom.dimension()).map(|i| kernel(hom.basis_element(i)))), self.modulus.p);
        if kernels.iter().any(|other| *other != kernels[0]) {
            let count = p.checked_pow(hom.dimension() as u32).filter(|&count| count <= MAPS);
            self.is_complete &= count.is_some();
            let digits = |n: u64| ModMatrix::from_fn(self.modulus, 1, hom.dimension(), |_, j| n / p.pow(j as u32) % p);
            kernels.extend((1..count.unwrap_or(0)).map(|n| kernel(hom.element(&digits(n)))));
        }
        let mut seen = HashSet::new();
        kernels.retain(|kernel| seen.insert(kernel.entries().to_vec()));
        Ok(kernels)
    }

    /// The maximal invariant sublattices that contain P times the lattice.
    fn maximal(&mut self, lattice: &IntMatrix) -> Result<Vec<IntMatrix>> {
        let generators =
            self.operators.iter().map(|operator| self.residues(lattice, operator)).collect::<Result<_>>()?;
        let multiples = RowSpace::new(self.residues(lattice, &self.generator)?);
        let (module, free) = (Module { generators }.quotient(&multiples), multiples.free_columns());
        let (lifts, mut found) = (ModMatrix::identity(self.modulus, lattice.rows()).select_rows(free), Vec::new());
        let mut factors = module.composition_series(&mut self.rng, self.control)?.factors;
        factors.dedup();
        for simple in factors.iter().filter(|simple| simple.dimension() < module.dimension()) {
            for kernel in self.kernels(&module, simple)? {
                // A map that only seemed to be a homomorphism may have a kernel that is not invariant.
                if module.span(kernel.clone(), self.control)?.rank() == kernel.rows() {
                    let mut rows = kernel.mul(&lifts);
                    rows.append(&multiples.basis);
                    found.push(self.preimage(lattice, &rows));
                }
            }
        }
        Ok(found)
    }
}

/// Walks down from an invariant lattice, given by its Hermite form.
pub(super) fn sublattices<N: NumberScalars>(
    model: &Model<N>,
    lattice: &IntMatrix,
    prime: &PrimeIdeal<N>,
    control: &Control,
) -> Result<Sublattices> {
    let (field, d, mut by_exponent) = (model.field(), model.dimension(), BTreeMap::from([(0, lattice.clone())]));
    let Some(p) = prime.characteristic().to_u64().filter(|p| p >> Modulus::BITS == 0) else {
        return Ok(Sublattices { by_exponent, is_complete: false });
    };
    let scalar = |x: &Number| over_integers(&Matrix::scalar(field, d, x));
    let mut search = Search {
        modulus: Modulus::new(p),
        operators: model
            .generators
            .iter()
            .map(over_integers)
            .chain(field.integral_basis().iter().map(scalar))
            .collect(),
        generator: scalar(&prime.generator()),
        rng: control.stream("sublattices"),
        is_complete: true,
        control,
    };
    let bottom = search.preimage(lattice, &search.residues(lattice, &search.generator)?).transpose();
    let is_multiple = |other: &IntMatrix| bottom.solve(&other.transpose()).is_some_and(|solution| solution.1.is_one());
    let (volume, norm) = (lattice.det().to_integer(), prime.norm());
    let (mut seen, mut pending) = (HashSet::new(), VecDeque::from([lattice.clone()]));
    while let Some(current) = pending.pop_front().filter(|_| by_exponent.len() < d) {
        if seen.len() > LATTICES {
            return Ok(Sublattices { by_exponent, is_complete: false });
        }
        for next in search.maximal(&current)? {
            if !is_multiple(&next) && seen.insert(next.clone()) {
                let exponent = (next.det().to_integer() / &volume).remove_factor(&norm).1 as usize;
                by_exponent.entry(exponent % d).or_insert_with(|| next.clone());
                pending.push_back(next);
            }
        }
    }
    Ok(Sublattices { is_complete: search.is_complete || by_exponent.len() == d, by_exponent })
}
