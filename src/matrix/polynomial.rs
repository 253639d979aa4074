//! Matrix arithmetic over the field of a polynomial, by FLINT's matrices of integers and of polynomials.

use super::multimodular::{Residues, evaluate};
use super::reconstruction::BAD_PRIMES;
use super::{Components, Matrix, ModMatrix, NumberScalars, Scalars, lifting, product_classical, solve_classical};
use crate::field::{Number, NumberField, PolynomialField, Residue};
use crate::flint::rational::polynomial_matrix_product;
use crate::flint::{Int, IntMatrix};
use crate::{Control, Result};
use std::collections::HashSet;

type M = Matrix<PolynomialField>;

/// Below so many products of entries, the conversions cost more than they save.
const FEW_PRODUCTS: usize = 9;

/// The coordinates of each entry over the denominator that its position has, one entry a row.
fn cleared<'a>(a: &M, denominator: impl Fn(usize, usize) -> &'a Int) -> IntMatrix {
    let row = |(k, x): (usize, &Number)| x.numerator_over(denominator(k / a.columns(), k % a.columns()));
    IntMatrix::from_rows(a.ring().degree(), a.entries().iter().enumerate().map(row))
}

fn row_denominators(a: &M) -> Vec<Int> {
    (0..a.rows()).map(|i| Number::common_denominator(a.row(i))).collect()
}

/// The integer matrix of x ↦ a·x on coordinates, with each row of a multiplied by its scale.
fn over_rationals(a: &M, scales: &[Int]) -> IntMatrix {
    let (n, entries) = (a.ring().degree(), cleared(a, |i, _| &scales[i]));
    let blocks: Vec<_> = (0..entries.rows()).map(|k| a.ring().multiplication_matrix(entries.row(k))).collect();
    IntMatrix::from_fn(a.rows() * n, a.columns() * n, |i, j| {
        blocks[i / n * a.columns() + j / n][(j % n, i % n)].clone()
    })
}

impl Scalars for PolynomialField {
    fn matrix_product(a: &M, b: &M) -> M {
        let (field, shape) = (a.ring(), (a.rows(), a.columns(), b.columns()));
        if shape.0 * shape.1 * shape.2 < FEW_PRODUCTS {
            return product_classical(a, b);
        }
        let (n, (basis, denominator, powers)) = (field.degree(), field.power_tables());
        let rows = row_denominators(a);
        let columns: Vec<_> =
            (0..b.columns()).map(|j| Number::common_denominator((0..b.rows()).map(|i| &b[(i, j)]))).collect();
        let (left, right) = (cleared(a, |i, _| &rows[i]).mul(basis), cleared(b, |_, j| &columns[j]).mul(basis));
        let products = polynomial_matrix_product(shape, (left.entries(), right.entries()), n, &Int::ONE);
        let coefficient = |k: usize, j: usize| products[k].numerator().get(j).cloned().unwrap_or(Int::ZERO);
        let coordinates = IntMatrix::from_fn(products.len(), powers.rows(), coefficient).mul(powers);
        let square = denominator * denominator;
        M::from_fn(field, shape.0, shape.2, |i, j| {
            let numerator = coordinates.row(i * shape.2 + j).iter().map(|x| x.div_exact(&square)).collect();
            Number::new(numerator, &rows[i] * &columns[j])
        })
    }

    fn matrix_solve(a: &M, b: &M) -> Option<M> {
        if a.rows() < 3 || b.columns() == 0 {
            return solve_classical(a, b);
        }
        let (n, m) = (a.ring().degree(), b.columns());
        let (scales, denominator) = (row_denominators(a), Number::common_denominator(b.entries()));
        let right = cleared(b, |_, _| &denominator);
        let right = IntMatrix::from_fn(a.rows() * n, m, |i, j| &right[(i / n * m + j, i % n)] * &scales[i / n]);
        let (x, common) = over_rationals(a, &scales).solve(&right)?;
        let denominator = denominator * common;
        Some(M::from_fn(a.ring(), a.rows(), m, |i, j| {
            Number::new((0..n).map(|k| x[(i * n + k, j)].clone()).collect(), denominator.clone())
        }))
    }

    fn matrix_rank(a: &M) -> usize {
        if a.entries().is_empty() { 0 } else { over_rationals(a, &row_denominators(a)).rank() / a.ring().degree() }
    }
}

/// If so many random primes with a residue map split completely, such primes are common enough to use them alone.
const SPLIT_WITNESSES: usize = 2;

impl NumberScalars for PolynomialField {
    /// In a Galois field one prime shows all coordinates, so it does the work of as many primes as the degree.
    fn reconstruct(
        &self,
        source: &Self,
        control: &Control,
        mut components: impl FnMut(&[Self::Residue]) -> Components,
    ) -> Result<Vec<Number>> {
        let (top, n, mut rng) = (self.compositum(source, control)?, self.degree(), control.stream("split primes"));
        let (mut known, mut candidate, mut bad, mut next_attempt) = (Residues::new(n), None::<Vec<Number>>, 0, 1);
        for index in 0.. {
            control.check()?;
            let (mut residues, mut classes) = (top.random_residues(&mut rng), HashSet::new());
            residues.retain(|residue| classes.insert(self.residue_class(residue)));
            if residues.len() < n && index < SPLIT_WITNESSES || bad > BAD_PRIMES {
                break;
            }
            let (modulus, table) = (residues[0].modulus(), self.evaluation(&residues));
            if known.primes.contains(&modulus.p) {
                continue;
            }
            if let Some(numbers) = candidate.take()
                && let Some((found, first)) =
                    evaluate(&numbers, modulus, &table[..n], n).zip(components(&residues[..1]))
                && found.component(0, 1).entries() == first[0]
            {
                return Ok(numbers);
            }
            let images = (residues.len() == n).then(|| components(&residues)).flatten();
            let solve = |images: Vec<Vec<u64>>| {
                ModMatrix::new(modulus, n, table).solve(&ModMatrix::new(modulus, images[0].len(), images.concat()))
            };
            let Some((coordinates, _)) = images.and_then(solve) else {
                bad += 1;
                continue;
            };
            bad = 0;
            known.push_coordinates(modulus.p, coordinates.transpose().into_entries());
            if known.primes.len() >= next_attempt {
                control.report("lifting from primes", known.primes.len() as u64, None);
                next_attempt += 1 + next_attempt / 5;
                candidate = known.fractions();
            }
        }
        lifting::by_lattice(self, &top, control, components)
    }
}
