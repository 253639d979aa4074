//! Matrix arithmetic over an abelian field, modulo split primes.

use super::multimodular::{Residues, tabulate};
use super::{Components, Matrix, NumberScalars, Scalars, identities, product_classical, reconstruct, solve_classical};
use crate::field::{AbelianField, AbelianNumber, Modulus};
use crate::flint::{Int, word};
use crate::{Control, Result};

/// Below so many products of entries, those of two 2 × 2 matrices, the transforms cost more than they save.
const FEW_PRODUCTS: usize = 8;

/// Reduction modulo each prime in turn is quadratic in the length. Each use of an entry repays so many primes.
const PRIMES_PER_USE: usize = 150;

type M = Matrix<AbelianField>;

impl Scalars for AbelianField {
    fn matrix_product(a: &M, b: &M) -> M {
        let (left, right) = (Cleared::new(a, a.rows(), |i, _| i), Cleared::new(b, b.columns(), |_, j| j));
        let inner = a.columns() as u64;
        let bits = left.bits + right.bits + a.ring().product_growth() + u64::from((inner + 1).ilog2()) + 2;
        let primes = bits.div_ceil(u64::from(Modulus::BITS) - 1) as usize;
        let reuse = a.rows().min(a.columns()).min(b.columns());
        if reuse == 0 || a.rows() * a.columns() * b.columns() < FEW_PRODUCTS || primes > PRIMES_PER_USE * reuse {
            return product_classical(a, b);
        }
        product_multimodular(a, &left, b, &right, primes)
    }

    fn matrix_solve(a: &M, b: &M) -> Option<M> {
        if a.rows() < 2 || b.columns() == 0 || !a.has_full_rank_modulo_p() {
            return solve_classical(a, b);
        }
        let solution = solve_multimodular(a, b, &Control::new()).ok();
        solution.filter(|x| Self::matrix_product(a, x) == *b).or_else(|| solve_classical(a, b))
    }

    fn matrix_rank(a: &M) -> usize {
        if a.has_full_rank_modulo_p() { a.rows().min(a.columns()) } else { a.echelon_form().1.len() }
    }
}

/// The denominators that clear each row or each column, and the length of the numerators over them.
struct Cleared {
    denominators: Vec<Int>,
    bits: u64,
}

impl Cleared {
    fn new(a: &M, lines: usize, line: impl Fn(usize, usize) -> usize + Sync) -> Self {
        let line = |k: usize| line(k / a.columns(), k % a.columns());
        let mut denominators = vec![Int::ONE; lines];
        for (k, x) in a.entries().iter().enumerate().filter(|(_, x)| !x.is_integral()) {
            let common = &mut denominators[line(k)];
            if common != x.denominator() {
                *common = common.lcm(x.denominator());
            }
        }
        let bits = tabulate(a.entries().len(), a.ring().degree(), |k| {
            let x = &a.entries()[k];
            x.numerator().iter().map(Int::bits).max().unwrap_or(0) + denominators[line(k)].bits() + 1
                - x.denominator().bits()
        });
        Self { denominators, bits: bits.into_iter().max().unwrap_or(0) }
    }
}

fn product_multimodular(a: &M, left: &Cleared, b: &M, right: &Cleared, primes: usize) -> M {
    let (field, columns) = (a.ring(), b.columns());
    let n = field.degree();
    let mut residues = Residues::new(n);
    for prime in (0..).map(|index| field.split_prime(index)) {
        let (modulus, table) = (prime.modulus, prime.evaluation());
        let Some((x, y)) = a.evaluate(modulus, table).zip(b.evaluate(modulus, table)) else { continue };
        let reduced = |side: &Cleared| side.denominators.iter().map(|x| x.rem_u64(modulus.p)).collect::<Vec<_>>();
        let (row_scales, column_scales) = (reduced(left), reduced(right));
        let integral = row_scales.iter().chain(&column_scales).all(|&scale| scale == 1);
        let images = tabulate(n, a.entries().len() * columns / 4, |i| {
            let mut product = x.component(i, a.columns()).mul(&y.component(i, columns)).into_entries();
            for (row, &scale) in product.chunks_mut(columns).zip(&row_scales).filter(|_| !integral) {
                row.iter_mut()
                    .zip(&column_scales)
                    .for_each(|(z, &other)| *z = modulus.mul(modulus.mul(*z, scale), other));
            }
            product
        });
        drop((x, y));
        residues.push(&prime, &images);
        if residues.primes.len() == primes {
            break;
        }
    }
    let denominator = |k: usize| &left.denominators[k / columns] * &right.denominators[k % columns];
    M::from_entries(
        field,
        a.rows(),
        columns,
        residues.lift(0..a.rows() * columns, |k, x| AbelianNumber::new(x, denominator(k))),
    )
}

/// Very probably a⁻¹·b, for an invertible a.
pub(crate) fn solve_multimodular(a: &M, b: &M, control: &Control) -> Result<M> {
    let field = a.ring();
    let entries = reconstruct(field, 1, control, |prime, n| {
        let (x, y) = a.components(prime, n).zip(b.components(prime, n))?;
        tabulate(n, a.entries().len() * (a.rows() + b.columns()), |i| Some(x[i].solve(&y[i])?.0.into_entries()))
            .into_iter()
            .collect()
    })?;
    Ok(M::from_entries(field, b.rows(), b.columns(), entries))
}

impl NumberScalars for AbelianField {
    /// A prime that splits completely gives all components at once, and interpolation needs no lattice.
    fn reconstruct(
        &self,
        source: &Self,
        control: &Control,
        mut components: impl FnMut(&[Self::Residue]) -> Components,
    ) -> Result<Vec<AbelianNumber>> {
        let order = word::lcm(self.conductor(), source.conductor());
        let lifts: Vec<_> = self.galois_group().iter().map(|&k| self.extended_automorphism(k, order)).collect();
        reconstruct(self, order, control, |prime, count| components(&prime.root.residues(&lifts[..count])))
    }

    fn fixed_residue(&self, index: usize) -> (Modulus, Vec<u64>) {
        let prime = self.split_prime(index);
        (prime.modulus, prime.evaluation()[..self.degree()].to_vec())
    }

    fn residue_class(&self, residue: &Self::Residue) -> u64 {
        self.automorphism_index(residue.automorphism) as u64
    }

    fn proves_intertwining(&self, left: &[M], a: &M, right: &[M], alpha: &u64) -> bool {
        identities::holds_modulo_primes(left, a, right, *alpha, self)
    }
}

impl M {
    /// The same matrix over another field, if its entries lie there.
    ///
    /// # Panics
    ///
    /// If an entry belongs to another ring.
    pub fn over(&self, field: &AbelianField) -> Option<Self> {
        self.checked().coerced(field)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::DivisionRing;
    use crate::field::abelian::tests::subfields_of;
    use rand::RngExt;

    #[test]
    fn modular_algorithms_agree_with_classical_ones() {
        let mut rng = Control::new().rng(4);
        for field in subfields_of(&[9, 20, 24]) {
            let d = rng.random_range(2..5);
            let mut random = |columns| {
                M::from_fn(&field, d, columns, |_, _| {
                    field
                        .random(&mut rng)
                        .scaled(&Int::from(7).pow(rng.random_range(0..40)), &rng.random_range(1..9).into())
                })
            };
            let (a, b) = (random(d), random(3));
            assert_eq!(a.mul(&b).unwrap(), product_classical(&a, &b));
            if a.is_invertible() {
                assert_eq!(solve_multimodular(&a, &b, &Control::new()).ok(), solve_classical(&a, &b));
            }
            assert!(b.mul(&b.kernel()).unwrap().is_zero());
        }
    }

    #[test]
    fn a_split_prime_in_the_entries_does_no_harm() {
        let field = AbelianField::cyclotomic(5).unwrap();
        let p = Int::from(field.split_prime(0).modulus.p) * Int::from(field.split_prime(1).modulus.p);
        let (large, small) = (
            M::scalar(&field, 3, &field.fraction(&p, &Int::ONE)),
            M::scalar(&field, 3, &field.fraction(&Int::ONE, &p)),
        );
        assert_eq!(large.mul(&small).unwrap(), M::identity(&field, 3));
        assert_eq!(large.inverse(), Some(small));
    }
}
