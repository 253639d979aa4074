//! Between matrices over an abelian field and their components modulo split primes.

use super::simd::Kernel;
use super::{Matrix, ModMatrix};
use crate::field::{AbelianField, AbelianNumber, Modulus, SplitPrime};
use crate::flint::{Crt, Int};
use rayon::prelude::*;

/// Below so many word operations, waking another thread costs more than it saves.
const PARALLEL_WORK: usize = 200_000;

/// f(0), …, f(count − 1), in parallel if each takes about `work` word operations and that is worth it.
pub(crate) fn tabulate<T: Send>(count: usize, work: usize, f: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
    if count > 1 && count.saturating_mul(work) > PARALLEL_WORK {
        (0..count).into_par_iter().map(f).collect()
    } else {
        (0..count).map(f).collect()
    }
}

/// Entries go through the transforms in blocks that stay in the cache.
const BLOCK: usize = 96;

/// The images of some numbers in several components, block by block as they were computed.
pub(crate) struct Images {
    modulus: Modulus,
    components: usize,
    blocks: Vec<Vec<u64>>,
}

impl Images {
    /// One component. Gathering each where it is needed saves a copy of them all.
    pub fn component(&self, i: usize, columns: usize) -> ModMatrix {
        let parts = self.blocks.iter().map(|values| {
            let width = values.len() / self.components;
            &values[i * width..][..width]
        });
        ModMatrix::new(self.modulus, columns, parts.collect::<Vec<_>>().concat())
    }
}

/// For each row of an evaluation table, the images of the numbers; `None` if p divides a denominator.
pub(super) fn evaluate(numbers: &[AbelianNumber], modulus: Modulus, table: &[u64], degree: usize) -> Option<Images> {
    let work = degree * numbers.last().map_or(0, |x| 4 + x.bits() as usize / 64);
    let (components, reducer) = (table.len() / degree, Reducer::new(modulus));
    let blocks = tabulate(numbers.len().div_ceil(BLOCK), BLOCK * (work + table.len() / 4), |block| {
        let numbers = &numbers[block * BLOCK..numbers.len().min((block + 1) * BLOCK)];
        // A monomial matrix costs only what its few entries do.
        let (places, live): (Vec<_>, Vec<_>) = numbers.iter().enumerate().filter(|(_, x)| !x.is_zero()).unzip();
        let (width, mut scales) = (live.len(), vec![1; live.len()]);
        if !live.iter().all(|x| x.is_integral()) {
            scales = inverses(modulus, live.iter().map(|x| reducer.residue(x.denominator())).collect())?;
        }
        let mut coordinates = vec![0; degree * width];
        for (t, (x, &scale)) in live.iter().zip(&scales).enumerate() {
            for (slot, c) in coordinates[t..].iter_mut().step_by(width).zip(x.numerator()) {
                *slot = if scale == 1 { reducer.residue(c) } else { modulus.mul(reducer.residue(c), scale) };
            }
        }
        let mut values = vec![0; components * width];
        if width > 0 {
            Kernel::best().add_product(modulus, &mut values, table, &coordinates, width);
        }
        if width == numbers.len() {
            return Some(values);
        }
        let mut spread = vec![0; components * numbers.len()];
        for (all, some) in spread.chunks_mut(numbers.len()).zip(values.chunks(width.max(1))) {
            places.iter().zip(some).for_each(|(&t, &value)| all[t] = value);
        }
        Some(spread)
    });
    Some(Images { modulus, components, blocks: blocks.into_iter().collect::<Option<_>>()? })
}

/// Reduces many integers modulo one prime. GMP would invert the prime again for each.
struct Reducer {
    modulus: Modulus,
    /// The powers of 2⁶⁴.
    powers: [u64; 64],
    /// 2⁶⁰.
    radix: u64,
}

impl Reducer {
    fn new(modulus: Modulus) -> Self {
        let (radix, mut powers) = (modulus.reduce(1 << 60), [1; 64]);
        let word = modulus.mul(radix, 16);
        (1..64).for_each(|i| powers[i] = modulus.mul(powers[i - 1], word));
        Self { modulus, powers, radix }
    }

    #[inline]
    fn residue(&self, x: &Int) -> u64 {
        let modulus = self.modulus;
        match x.limbs() {
            None => modulus.reduce(x.small().unwrap_or(0)),
            Some((limbs, negative)) if limbs.len() <= self.powers.len() => {
                let sum: u128 = limbs.iter().zip(&self.powers).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
                let (high, low) = (modulus.reduce((sum >> 60) as i64), modulus.reduce((sum % (1 << 60)) as i64));
                let residue = modulus.add(low, modulus.mul(high, self.radix));
                if negative { modulus.neg(residue) } else { residue }
            }
            Some(_) => x.rem_u64(modulus.p),
        }
    }
}

/// All inverses for the price of one.
fn inverses(modulus: Modulus, values: Vec<u64>) -> Option<Vec<u64>> {
    let mut product = 1;
    let mut result: Vec<u64> = values
        .iter()
        .map(|&x| {
            let before = product;
            product = modulus.mul(product, x);
            before
        })
        .collect();
    let mut inverse = modulus.inv(product)?;
    for (slot, &x) in result.iter_mut().zip(&values).rev() {
        (*slot, inverse) = (modulus.mul(*slot, inverse), modulus.mul(inverse, x));
    }
    Some(result)
}

/// The coordinates modulo p, number after number, from the images in every component.
pub(crate) fn interpolate(images: &[Vec<u64>], prime: &SplitPrime) -> Vec<u64> {
    let (degree, count) = (images.len(), images[0].len());
    let table = ModMatrix::new(prime.modulus, degree, prime.interpolation().to_vec()).transpose();
    let blocks = tabulate(count.div_ceil(BLOCK), BLOCK * degree * (4 + degree / 4), |block| {
        let width = BLOCK.min(count - block * BLOCK);
        table.act(ModMatrix::from_fn(prime.modulus, width, degree, |t, i| images[i][block * BLOCK + t]).entries())
    });
    blocks.concat()
}

/// Coordinates of a list of numbers modulo several primes.
pub(crate) struct Residues {
    pub degree: usize,
    pub primes: Vec<u64>,
    pub coordinates: Vec<Vec<u64>>,
}

impl Residues {
    pub fn new(degree: usize) -> Self {
        Self { degree, primes: Vec::new(), coordinates: Vec::new() }
    }

    pub fn push(&mut self, prime: &SplitPrime, images: &[Vec<u64>]) {
        self.push_coordinates(prime.modulus.p, interpolate(images, prime));
    }

    /// Takes the coordinates of each number in turn.
    pub fn push_coordinates(&mut self, p: u64, coordinates: Vec<u64>) {
        self.primes.push(p);
        self.coordinates.push(coordinates);
    }

    pub fn count(&self) -> usize {
        self.coordinates.first().map_or(0, |c| c.len() / self.degree)
    }

    /// f of the coordinates of least size, for each number in the range.
    pub fn lift<T: Send>(&self, range: std::ops::Range<usize>, f: impl Fn(usize, Vec<Int>) -> T + Sync) -> Vec<T> {
        let block = (4096 / self.degree / self.primes.len()).max(4);
        let blocks = tabulate(range.len().div_ceil(block), block * self.degree * self.primes.len() * 30, |b| {
            let numbers = range.clone().skip(b * block).take(block);
            if let [p] = self.primes[..] {
                let modulus = Modulus::new(p);
                let lift = |t: usize| {
                    self.coordinates[0][t * self.degree..][..self.degree]
                        .iter()
                        .map(|&r| modulus.signed(r).into())
                        .collect()
                };
                return numbers.map(|t| f(t, lift(t))).collect::<Vec<_>>();
            }
            let (mut crt, mut residues) = (Crt::new(&self.primes), vec![0; self.primes.len()]);
            let mut lift = |position: usize| {
                residues.iter_mut().zip(&self.coordinates).for_each(|(r, c)| *r = c[position]);
                crt.lift(&residues)
            };
            numbers.map(|t| f(t, (t * self.degree..(t + 1) * self.degree).map(&mut lift).collect())).collect()
        });
        blocks.into_iter().flatten().collect()
    }
}

impl Matrix<AbelianField> {
    /// The first `components` components modulo p; `None` if p divides a denominator.
    pub(crate) fn components(&self, prime: &SplitPrime, components: usize) -> Option<Vec<ModMatrix>> {
        self.images(prime.modulus, &prime.evaluation()[..components * self.ring().degree()])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_agree_with_gmp_at_every_length() {
        let p = (1 << 50) - 27;
        let reducer = Reducer::new(Modulus::new(p));
        for bits in (0..70).chain(4090..4100) {
            for x in [&Int::ONE << bits, (&Int::ONE << bits) - Int::ONE, Int::from(3).pow(bits as u32 * 5 / 8)] {
                assert_eq!((reducer.residue(&x), reducer.residue(&-&x)), (x.rem_u64(p), (-&x).rem_u64(p)));
            }
        }
    }
}
