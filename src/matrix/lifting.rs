//! Numbers of any field from one residue at each of many primes, by lattice reduction.
//!
//! In a field that is not Galois, primes that split completely are too rare for interpolation. But the coordinates c and
//! the denominator n of a number y satisfy Σ cⱼ·bⱼ ≡ n·y at every prime, and once the product of the primes is large
//! enough they are the shortest vector that does.

use super::multimodular::evaluate;
use super::reconstruction::BAD_PRIMES;
use crate::field::{Modulus, Number, NumberField, Residue};
use crate::flint::{Crt, Int, IntMatrix};
use crate::{Control, Error, Result, Rng};
use rand::RngExt;

/// A vector passes for the answer only if chance would make one so short once in 2^MARGIN times.
const MARGIN: u64 = 20;

/// The primes that are taken in between two reductions of the lattice. Reduction is fastest in small steps.
const PRIMES_PER_REDUCTION: usize = 8;

/// The images of the field's basis and of the wanted numbers at one prime.
struct Sample {
    modulus: Modulus,
    basis: Vec<u64>,
    numbers: Vec<u64>,
}

/// The vectors (c, n) that satisfy the congruences of the first few samples, for one random combination y of the numbers.
struct Congruences {
    lattice: IntMatrix,
    weights: Vec<u64>,
    /// The part of the common denominator that earlier combinations showed. It multiplies all the numbers.
    scale: Int,
    samples: usize,
}

impl Congruences {
    fn new(degree: usize, count: usize, scale: Int, rng: &mut Rng) -> Self {
        let weights = (0..count).map(|_| rng.random_range(1 << 10..1 << 11)).collect();
        Self { lattice: IntMatrix::identity(degree + 1), weights, scale, samples: 0 }
    }

    /// Passes to the sublattice on which one more congruence holds.
    fn impose(&mut self, &Sample { modulus, ref basis, ref numbers }: &Sample) {
        let dot = |a: &[u64], b: &[u64]| a.iter().zip(b).fold(0, |sum, (&x, &y)| modulus.add(sum, modulus.mul(x, y)));
        let y = modulus.mul(dot(numbers, &self.weights), self.scale.rem_u64(modulus.p));
        let (form, old) = ([&basis[..], &[modulus.neg(y)]].concat(), &self.lattice);
        let value = |i: usize| dot(&form, &Vec::from_iter(old.row(i).iter().map(|x| x.rem_u64(modulus.p))));
        let values: Vec<_> = (0..old.rows()).map(value).collect();
        let Some((pivot, inverse)) = (0..).zip(&values).find_map(|(i, &x)| Some((i, modulus.inv(x)?))) else { return };
        self.lattice = IntMatrix::from_fn(old.rows(), old.rows(), |i, j| {
            if i == pivot {
                &old[(i, j)] * &Int::from(modulus.p)
            } else {
                &old[(i, j)] - &(&old[(pivot, j)] * &Int::from(modulus.signed(modulus.mul(values[i], inverse))))
            }
        });
    }

    /// The numbers, if the samples suffice. `one` holds the coordinates of 1.
    fn solve(
        &mut self,
        samples: &[Sample],
        one: &[Int],
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Option<Vec<Number>>> {
        for batch in samples[self.samples..].chunks(PRIMES_PER_REDUCTION) {
            control.check()?;
            batch.iter().for_each(|sample| self.impose(sample));
            self.lattice = self.lattice.lll_basis();
        }
        self.samples = samples.len();
        let (f, primes) = (one.len(), Vec::from_iter(samples.iter().map(|sample| sample.modulus.p)));
        let product = primes.iter().fold(Int::ONE, |product, &p| product * Int::from(p));
        let (denominator, length) = (self.lattice[(0, f)].clone(), longest(self.lattice.row(0)));
        if denominator.is_zero() || (length + 1) * (f as u64 + 1) + MARGIN > product.bits() {
            return Ok(None);
        }
        // A number times the denominator is congruent to an integer s, so (s·1, 0) lies close to the lattice.
        let (lattice, unit) = (&self.lattice, IntMatrix::new(f + 1, 1, [one, &[Int::ZERO]].concat()));
        let Some((coefficients, determinant)) = lattice.transpose().solve(&unit) else { return Ok(None) };
        let (mut crt, scale) = (Crt::new(&primes), &denominator * &self.scale);
        let number = |k: usize| {
            let residues: Vec<_> = samples.iter().map(|sample| sample.numbers[k]).collect();
            let s = (crt.lift(&residues) * &scale).rem_symmetric(&product);
            let mut rest: Vec<_> = unit.entries().iter().map(|x| x * &s).collect();
            for i in (0..=f).rev() {
                // The shortest vector comes last, and has only to clear the last coordinate.
                let multiple = match i {
                    0 => -rest[f].div_round(&denominator),
                    _ => -(&coefficients[(i, 0)] * &s).div_round(&determinant),
                };
                rest.iter_mut().zip(lattice.row(i)).for_each(|(x, y)| x.add_mul(y, &multiple));
            }
            (rest.pop()?.is_zero() && longest(&rest) <= length).then(|| Number::new(rest, scale.clone()))
        };
        let numbers: Option<Vec<_>> = (0..self.weights.len()).map(number).collect();
        if numbers.is_none() {
            // A small prime of the denominators has cancelled in the combination.
            *self = Self::new(f, self.weights.len(), scale.abs(), rng);
        }
        Ok(numbers)
    }
}

fn longest(vector: &[Int]) -> u64 {
    vector.iter().map(Int::bits).max().unwrap_or(0)
}

/// Very probably the numbers of `field` that have these images under the residue maps of a field `top` above it.
pub(super) fn by_lattice<N: NumberField>(
    field: &N,
    top: &N,
    control: &Control,
    mut components: impl FnMut(&[N::Residue]) -> Option<Vec<Vec<u64>>>,
) -> Result<Vec<Number>> {
    let (f, mut rng) = (field.degree(), control.stream("lifting by a lattice"));
    let (mut samples, mut congruences) = (Vec::<Sample>::new(), None);
    let (mut candidate, mut bad) = (None::<Vec<Number>>, 0);
    while bad <= BAD_PRIMES {
        control.check()?;
        let residue = [top.random_residue(&mut rng)];
        let (modulus, basis) = (residue[0].modulus(), field.evaluation(&residue));
        let fresh = samples.iter().all(|sample| sample.modulus.p != modulus.p);
        let Some(numbers) = fresh.then(|| components(&residue)?.pop()).flatten() else {
            bad += 1;
            continue;
        };
        if let Some(found) = candidate.take()
            && evaluate(&found, modulus, &basis, f).is_some_and(|images| images.component(0, 1).entries() == numbers)
        {
            return Ok(found);
        }
        let known = congruences.get_or_insert_with(|| Congruences::new(f, numbers.len(), Int::ONE, &mut rng));
        samples.push(Sample { modulus, basis, numbers });
        bad = 0;
        if samples.len() <= PRIMES_PER_REDUCTION || samples.len() % PRIMES_PER_REDUCTION == 0 {
            control.report("lifting from primes", samples.len() as u64, None);
            candidate = known.solve(&samples, field.one().numerator(), &mut rng, control)?;
        }
    }
    Err(Error::internal("a modular computation failed at every prime"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{AbelianField, DivisionRing};
    use crate::matrix::Matrix;

    #[test]
    fn numbers_come_back_from_single_residues() {
        let control = Control::new();
        let mut rng = control.rng(0);
        for (conductor, bits) in [(1, 1), (1, 300), (4, 0), (5, 90), (13, 3), (15, 200)] {
            let field = AbelianField::cyclotomic(conductor).unwrap();
            for _ in 0..4 {
                let matrix = Matrix::from_fn(&field, 2, 3, |_, _| {
                    field.random(&mut rng).scaled(&(&Int::ONE << bits), &rng.random_range(1..7).into())
                });
                let components = |residues: &[_]| Some(vec![matrix.residues(residues)?.pop()?.into_entries()]);
                assert_eq!(by_lattice(&field, &field, &control, components).unwrap(), matrix.entries());
            }
        }
    }
}
