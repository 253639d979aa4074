//! Products of integers of an abelian field.

use super::AbelianField;
use super::basis::SparseRows;
use super::zumbroich::convolve;
use crate::flint::{Int, IntMatrix};

/// The table of structure constants has up to the cube of the degree in entries, so it is made only up to here.
const TABLE_DEGREE: u64 = 128;

/// What a product of polynomials costs, in entries of that table: for each root of unity, and once.
const COST_PER_ROOT: u64 = 12;
const FIXED_COST: u64 = 100;

impl AbelianField {
    /// The coordinates of a product, by whichever algorithm the degree and the conductor favour.
    pub(crate) fn mul_integral(&self, a: &[Int], b: &[Int]) -> Vec<Int> {
        let n = self.degree() as u64;
        let table_cost = n * n * n.min(self.stabiliser().len() as u64 + 1) / 2;
        if n <= TABLE_DEGREE && table_cost <= COST_PER_ROOT * self.conductor() + FIXED_COST {
            self.mul_table(a, b)
        } else {
            self.mul_polynomial(a, b)
        }
    }

    /// Through Z[x]/(xⁿ − 1): the cost follows the conductor n.
    pub(super) fn mul_polynomial(&self, a: &[Int], b: &[Int]) -> Vec<Int> {
        let basis = self.basis();
        let mut product = vec![Int::ZERO; self.conductor() as usize];
        convolve(self.conductor(), &basis.expand(a), &basis.expand(b))
            .iter()
            .for_each(|(t, c)| product[*t as usize] += c);
        basis.coordinates_of_sum(|t| product[t as usize].clone())
    }

    /// By structure constants: the cost follows the degree.
    pub(super) fn mul_table(&self, a: &[Int], b: &[Int]) -> Vec<Int> {
        let mut product = vec![Int::ZERO; self.degree()];
        let mut table = self.0.products.get_or_init(|| self.structure_constants()).iter();
        for (i, (a_i, b_i)) in a.iter().zip(b).enumerate() {
            for (j, constants) in (0..=i).zip(&mut table) {
                let mut coefficient = a_i * &b[j];
                if i != j {
                    coefficient.add_mul(&a[j], b_i);
                }
                if !coefficient.is_zero() {
                    constants.iter().for_each(|&(k, c)| product[k].add_mul_i64(&coefficient, c));
                }
            }
        }
        product
    }

    /// The products b_i·b_j for j ≤ i.
    fn structure_constants(&self) -> SparseRows {
        let (n, prime) = (self.degree(), self.split_prime(0));
        let modulus = prime.modulus;
        let product = |(i, j): (usize, usize)| {
            if self.product_growth() + 2 >= u64::from(modulus.p.ilog2()) {
                return super::basis::sparse(
                    &self.mul_polynomial(self.basis_element(i).numerator(), self.basis_element(j).numerator()),
                );
            }
            let values: Vec<_> = prime.evaluation().chunks(n).map(|row| modulus.mul(row[i], row[j])).collect();
            prime
                .interpolate(&values)
                .into_iter()
                .map(|c| modulus.signed(c))
                .enumerate()
                .filter(|entry| entry.1 != 0)
                .collect()
        };
        (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))).map(product).collect()
    }

    /// The matrix whose row j holds the coordinates of a·b_j.
    pub(crate) fn multiplication_matrix(&self, a: &[Int]) -> IntMatrix {
        IntMatrix::from_rows(
            self.degree(),
            (0..self.degree()).map(|j| self.mul_integral(a, self.basis_element(j).numerator())),
        )
    }
}
