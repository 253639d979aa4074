//! The completion of a field at the first prime over a ramified p, to a fixed precision.

use super::tower::Tower;
use crate::arithmetic::ideal::{Residues, Splitting};
use crate::field::{DivisionRing, Inclusion, Modulus};
use crate::flint::Int;
use crate::{Control, Error, Result};

pub(super) struct Completion {
    pub tower: Tower,
    pub digits: i64,
    /// The monomials of the tower as integers of the field that vanish at the other primes.
    basis: Vec<Vec<Int>>,
    reader: Reader,
}

/// Finds the coefficients of a vector in the span of some rows, from its entries in the pivot columns.
struct Reader {
    modulus: Modulus,
    pivots: Vec<usize>,
    inverse: Vec<Vec<u64>>,
}

fn add_multiple(modulus: Modulus, target: &mut [u64], factor: u64, source: &[u64]) {
    if factor != 0 {
        target.iter_mut().zip(source).for_each(|(x, &y)| *x = modulus.add(*x, modulus.mul(factor, y)));
    }
}

impl Reader {
    /// `None` if the rows are dependent modulo p.
    fn new(rows: &[Vec<Int>], p: u64, modulus: Modulus) -> Option<Self> {
        let (n, width) = (rows.len(), rows[0].len());
        let extend = |(i, row): (usize, &Vec<Int>)| -> Vec<u64> {
            row.iter().map(|x| x.rem_u64(modulus.p)).chain((0..n).map(|j| u64::from(i == j))).collect()
        };
        let (mut rows, mut pivots) = (rows.iter().enumerate().map(extend).collect::<Vec<_>>(), Vec::new());
        for i in 0..n {
            let pivot = rows[i][..width].iter().position(|x| x % p != 0)?;
            let scale = modulus.inv(rows[i][pivot])?;
            let row: Vec<_> = rows[i].iter().map(|&x| modulus.mul(x, scale)).collect();
            for other in &mut rows {
                let factor = modulus.neg(other[pivot]);
                add_multiple(modulus, other, factor, &row);
            }
            rows[i] = row;
            pivots.push(pivot);
        }
        Some(Self { modulus, pivots, inverse: rows.into_iter().map(|row| row[width..].to_vec()).collect() })
    }

    fn read(&self, vector: &[Int]) -> Vec<u64> {
        let mut coefficients = vec![0; self.pivots.len()];
        for (&pivot, row) in self.pivots.iter().zip(&self.inverse) {
            add_multiple(self.modulus, &mut coefficients, vector[pivot].rem_u64(self.modulus.p), row);
        }
        coefficients
    }
}

impl Completion {
    pub fn new(splitting: &Splitting, digits: i64, control: &Control) -> Result<Self> {
        let (field, power) = (&splitting.field, splitting.p.pow(digits as u32));
        if power.bits() > u64::from(Modulus::BITS) {
            return Err(Error::limit(format!("the ramification of {} in {field} is too deep", splitting.p)));
        }
        let (p, modulus) = (splitting.p.rem_u64(u64::MAX), Modulus::new(power.rem_u64(u64::MAX)));
        let ring = Residues { field, modulus: &power };
        let (idempotent, uniformiser) = (ring.reduce(&splitting.lift(digits).idempotent), splitting.uniformiser());
        let unramified = field.fixed_field(&splitting.inertia);
        let (inclusion, mut rng) =
            (Inclusion::new(&unramified, field)?, Control::new().stream("unramified generators"));
        let (e, f) = (splitting.e(), splitting.f());
        loop {
            control.check()?;
            let omega = inclusion.embed(&unramified.random(&mut rng)).numerator().to_vec();
            let powers = std::iter::successors(Some(idempotent.clone()), |x| Some(ring.mul(x, &omega)));
            let mut basis: Vec<_> = powers.take(f).collect();
            if Reader::new(&basis, p, modulus).is_none() {
                continue;
            }
            for i in f..e * f {
                basis.push(ring.mul(&basis[i - f], uniformiser));
            }
            let reader =
                Reader::new(&basis, p, modulus).ok_or_else(|| Error::internal("a local basis is dependent"))?;
            let unramified = reader.read(&ring.mul(&basis[f - 1], &omega))[..f].to_vec();
            let eisenstein = reader.read(&ring.mul(&basis[(e - 1) * f], uniformiser));
            return Ok(Self { tower: Tower { p, modulus: modulus.p, unramified, eisenstein }, digits, basis, reader });
        }
    }

    /// An integer that vanishes at the other primes, in the tower.
    pub fn localise(&self, x: &[Int]) -> Vec<u64> {
        self.reader.read(x)
    }

    /// The inverse of [`localise`](Self::localise).
    pub fn globalise(&self, x: &[u64]) -> Vec<Int> {
        let mut sum = vec![Int::ZERO; self.basis[0].len()];
        for (&c, row) in x.iter().zip(&self.basis) {
            sum.iter_mut().zip(row).for_each(|(x, y)| x.add_mul_i64(y, c as i64));
        }
        sum
    }

    /// `(j, u)` with x·πʲ = p·u and u a unit, for x not divisible by p. The last digit of u is lost.
    pub fn unit_part(&self, x: &[u64]) -> (usize, Vec<u64>) {
        let tower = &self.tower;
        let valuation = x.iter().position(|c| c % tower.p != 0).expect("p does not divide x") / tower.f();
        let shift = tower.e() - valuation;
        let power = if valuation == 0 { tower.eisenstein.clone() } else { tower.monomial(shift * tower.f()) };
        (shift, tower.mul(&power, x).iter().map(|c| c / tower.p).collect())
    }
}
