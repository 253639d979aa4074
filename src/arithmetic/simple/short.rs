//! Zero divisors among the short elements of a maximal order, after Ivanyos, Rónyai and Schicho.
//!
//! A maximal order of a split algebra is L ⊗ L* for a lattice L. Under a length that is a product too, its pure tensors
//! are among the shortest vectors unless the centre has a large discriminant. Each new length gives another chance.

use super::maximal::MaximalOrder;
use super::real::{Found, RankOne};
use crate::flint::{Int, IntMatrix};
use crate::lattice::{Strength, reduce_integer};
use crate::matrix::{Matrix, ModMatrix, NumberScalars};
use crate::{Control, Error, Result, Rng};
use rand::RngExt;

/// The correct bits of a reduced basis that the later changes of length may use up.
const SPARE_BITS: u64 = 64;

/// A change of length stretches each direction of L and of L* by at most so many bits.
const STRETCH_BITS: f64 = 6.0;

/// So many lengths are derived from one embedding before another is drawn.
const LENGTHS: usize = 50;

/// The precision is doubled at most so often, since a degenerate choice of elements would never have enough.
const DOUBLINGS: u32 = 6;

/// A reduced basis of the order, and its images. Column (i·d + j)·n + k belongs to entry (i, j) at place `places[k]`.
struct Embedded {
    basis: IntMatrix,
    images: IntMatrix,
    places: Vec<usize>,
}

impl Embedded {
    /// The images under another length of the same kind.
    fn stretched(&self, d: usize, rng: &mut Rng) -> IntMatrix {
        let n = self.places.len();
        let factors: Vec<_> = (0..2 * d * n).map(|_| rng.random_range(8.0..8.0 + STRETCH_BITS).exp2() as u64).collect();
        IntMatrix::from_fn(self.images.rows(), self.images.columns(), |row, column| {
            let (place, i, j) = (self.places[column % n], column / n / d, column / n % d);
            &self.images[(row, column)] * &Int::from(factors[i * n + place] * factors[(d + j) * n + place])
        })
    }
}

impl<N: NumberScalars> MaximalOrder<N> {
    fn embedded(&self, rank_one: &RankOne, d: usize, rng: &mut Rng, control: &Control) -> Result<Option<Embedded>> {
        let (order, rank) = (&self.order, self.order.rank());
        let form = order.form(&order.traces());
        let right: Vec<_> = (0..d).map(|_| order.right_matrix(&self.random(rng))).collect();
        let left: Vec<_> = (0..d).map(|_| order.left_matrix(&self.random(rng)).mul(&form)).collect();
        let longest = |maps: &[IntMatrix]| maps.iter().map(IntMatrix::bits).max().unwrap_or(0);
        let error = longest(&right) + longest(&left) + 3 * u64::from(rank.ilog2() + 1);
        for bits in (0..DOUBLINGS).map(|k| (2 * error + 2 * SPARE_BITS) << k) {
            let ((elements, places), mut columns) = (rank_one.fixed_point(bits), IntMatrix::zero(0, rank));
            for (products, map) in right.iter().flat_map(|a| left.iter().map(|b| (elements.mul(a), b))) {
                let block = products.mul(map);
                (0..block.rows()).for_each(|k| columns.push_row(block.row(k).iter().map(|x| x >> error).collect()));
            }
            if columns.rank() < rank {
                continue;
            }
            let reduced = reduce_integer(&columns.transpose(), Strength::Lll, control)?;
            if let Some(excess) = reduced.basis.bits().checked_sub(reduced.transform.bits() + SPARE_BITS) {
                let shift = excess + reduced.transform.bits();
                let images = IntMatrix::from_fn(rank, rank, |i, j| &reduced.basis[(i, j)] >> shift);
                return Ok(Some(Embedded { basis: reduced.transform, images, places }));
            }
        }
        Ok(None)
    }

    /// An element whose matrix very probably has a rank that is `wanted`, if so many lengths show one. The algebra must
    /// split at every infinite place.
    pub fn zero_divisor(
        &self,
        wanted: impl Fn(usize) -> bool,
        lengths: usize,
        control: &Control,
    ) -> Result<Option<Matrix<N>>> {
        let (rank, size, mut rng) =
            (self.order.rank(), self.matrices.columns().isqrt(), control.stream("zero divisors"));
        let d = (rank / self.centre.degree()).isqrt();
        let mut residues = std::iter::repeat_with(|| [self.matrices.ring().random_residue(&mut rng)]);
        let table = residues.find_map(|residue| self.matrices.residues(&residue)?.pop());
        let table = table.ok_or_else(|| Error::internal("the primes ran out"))?;
        let modulus = table.modulus;
        let image = |x: &[Int]| {
            ModMatrix::new(modulus, size, table.act(&Vec::from_iter(x.iter().map(|c| c.rem_u64(modulus.p)))))
        };
        let serves = |x: &ModMatrix| Some(x.rank()).is_some_and(|r| 0 < r && r < size && wanted(r));
        // A basis, and the sums and differences of two of its elements.
        let search = |basis: &IntMatrix| {
            let images: Vec<_> = (0..basis.rows()).map(|i| image(basis.row(i))).collect();
            let pairs = (0..basis.rows()).flat_map(|i| (0..i).flat_map(move |j| [(i, j, 1), (i, j, -1)]));
            let (i, j, sign) = (0..basis.rows()).map(|i| (i, i, 0i64)).chain(pairs).find(|&(i, j, sign)| {
                let mut sum = images[i].clone();
                sum.add_multiple(modulus.reduce(sign), &images[j]);
                serves(&sum)
            })?;
            let sum = basis.row(i).iter().zip(basis.row(j)).map(|(x, y)| x + &(y * &Int::from(sign)));
            Some(self.matrix(&sum.collect::<Vec<_>>()))
        };
        let rank_one = match self.rank_one(|x| serves(&image(x)), &mut rng, control)? {
            Found::RankOne(elements) => elements,
            Found::ZeroDivisor(x) => return Ok(Some(self.matrix(&x))),
            Found::Nothing => return Ok(None),
        };
        for start in (0..lengths).step_by(LENGTHS) {
            let Some(embedded) = self.embedded(&rank_one, d, &mut rng, control)? else { continue };
            for attempt in start..lengths.min(start + LENGTHS) {
                control.report("splitting the algebra", attempt as u64, None);
                let (images, strength) = match attempt {
                    0 => (embedded.images.clone(), Strength::Lll),
                    _ => (embedded.stretched(d, &mut rng), Strength::Bkz((8 + 2 * attempt).min(20))),
                };
                if let Some(x) = search(&reduce_integer(&images, strength, control)?.transform.mul(&embedded.basis)) {
                    return Ok(Some(x));
                }
            }
        }
        Ok(None)
    }
}
