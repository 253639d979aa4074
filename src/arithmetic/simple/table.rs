//! The multiplication table of the order that the generators span.

use super::SimpleAlgebra;
use super::algebra::{Fractions, divided, over_rationals, quotient};
use crate::field::Number;
use crate::field::order::{Order, combination};
use crate::flint::{Int, IntMatrix};
use crate::lattice::{Strength, reduce_integer};
use crate::matrix::{Matrix, NumberScalars};
use crate::{Control, Error, Result};

/// The largest dimension over Q in which an order is multiplied out. Its table has the cube of this many entries.
const MAX_RANK: usize = 200;

/// The product of a rational matrix and an integral one, if it is known to be integral. The fractions are rounded as
/// far as that changes no entry by a half, so a long denominator costs nothing.
fn integral_product((left, denominator): &Fractions, right: &IntMatrix) -> IntMatrix {
    let bits = right.bits() + u64::from(right.rows().ilog2()) + 2;
    let rounded =
        IntMatrix::from_fn(left.rows(), left.columns(), |i, j| (&left[(i, j)] << bits).div_round(denominator));
    let (product, unit) = (rounded.mul(right), &Int::ONE << bits);
    IntMatrix::from_fn(product.rows(), product.columns(), |i, j| product[(i, j)].div_round(&unit))
}

impl<N: NumberScalars> SimpleAlgebra<N> {
    /// Whether orders can be multiplied out in an algebra of this degree over this field.
    pub fn is_within_reach(degree: usize, centre: &N) -> bool {
        degree * degree * centre.degree() <= MAX_RANK
    }

    /// The order that the generators and the integers of the centre generate, and the coordinates there of the
    /// w_j·b_k. The first of those are the integers of the centre.
    pub(super) fn order(&self, control: &Control) -> Result<&(Order, IntMatrix)> {
        let (centre, rank) = (self.centre(), self.rank());
        if let Some(order) = self.order.get() {
            return Ok(order);
        }
        if rank > MAX_RANK {
            return Err(Error::limit(format!(
                "the matrices span an algebra of dimension {rank} over Q, and orders are computed up to {MAX_RANK}"
            )));
        }
        // A basis whose traces against the words are small has a small table.
        let ((hermite, denominator), form) = (&self.basis, over_rationals(&self.gram));
        let traces = divided(&hermite.mul(&form.0), &(denominator * &form.1));
        let basis = (reduce_integer(&traces, Strength::Lll, control)?.transform.mul(hermite), denominator.clone());
        let words = quotient(&(IntMatrix::identity(rank), Int::ONE), &basis).expect("a basis is invertible").0;
        let in_basis = |(map, below): &Fractions| integral_product(&(basis.0.mul(map), below * denominator), &words);
        let generators: Vec<_> = self.generators.iter().map(in_basis).collect();
        let scalar = |b: &Number| in_basis(&over_rationals(&Matrix::scalar(centre, self.gram.rows(), b)));
        let (n, mut maps) = (centre.degree(), Vec::from_iter(centre.integral_basis().iter().map(scalar)));
        for (&(g, word), k) in self.words.steps.iter().flat_map(|step| (0..n).map(move |k| (step, k))) {
            control.check()?;
            maps.push(maps[word * n + k].mul(&generators[g]));
        }
        let table = integral_product(
            &basis,
            &IntMatrix::from_rows(rank * rank, maps.into_iter().map(|map| map.entries().to_vec())),
        );
        let product = |i: usize, j: usize| table.row(i)[j * rank..][..rank].to_vec();
        let order = Order::new(combination(centre.one().numerator(), &words), product);
        Ok(self.order.get_or_init(|| (order, words)))
    }
}
