//! GF(2), with 512 residues in a cache line.

use super::Residues;
use super::instructions::Instructions;
use crate::flint::Int;

pub(crate) struct Bits(pub(super) Instructions);

#[derive(Clone, Copy, PartialEq)]
#[repr(align(64))]
pub(crate) struct Line([u64; 8]);

impl Line {
    #[inline(always)]
    fn plus(self, other: &Self) -> Self {
        let mut sum = self.0;
        sum.iter_mut().zip(other.0).for_each(|(x, y)| *x ^= y);
        Self(sum)
    }
}

/// From this many rows on, tables of sums repay their cost.
const TABLED_ROWS: usize = 16;

/// Word t of a row.
#[inline(always)]
fn word(row: &[Line], t: usize) -> u64 {
    row[t / 8].0[t % 8]
}

/// Adds to each sum the lines of `strip` that its row of a selects.
#[inline(always)]
fn add_selected(sums: &mut [Line], a: &[Line], stride: usize, strip: &[Line]) {
    for (sum, row) in sums.iter_mut().zip(a.chunks(stride)) {
        let mut total = *sum;
        for (t, lines) in strip.chunks(64).enumerate() {
            let mut bits = word(row, t);
            while bits != 0 {
                total = total.plus(&lines[bits.trailing_zeros() as usize]);
                bits &= bits - 1;
            }
        }
        *sum = total;
    }
}

/// The same by the method of the four Russians: sixteen tables of sixteen sums stay in the first cache.
#[inline(always)]
fn add_tabled(sums: &mut [Line], a: &[Line], stride: usize, strip: &[Line]) {
    let mut tables = [[Bits::ZERO; 16]; 16];
    for (t, lines) in strip.chunks(64).enumerate() {
        for (table, lines) in tables.iter_mut().zip(lines.chunks(4)) {
            for subset in 1..1usize << lines.len() {
                table[subset] = table[subset & (subset - 1)].plus(&lines[subset.trailing_zeros() as usize]);
            }
        }
        for (sum, row) in sums.iter_mut().zip(a.chunks(stride)) {
            let (mut bits, mut total) = (word(row, t), *sum);
            for table in &tables {
                total = total.plus(&table[bits as usize & 15]);
                bits >>= 4;
            }
            *sum = total;
        }
    }
}

impl Residues for Bits {
    type Cell = Line;
    type Residue = bool;
    /// The columns of cells.
    type Prepared = Vec<Vec<Line>>;

    const ZERO: Line = Line([0; 8]);
    const WIDTH: usize = 512;
    const BLOCK: usize = 512;

    fn for_prime(p: &Int) -> Option<Self> {
        (p.small() == Some(2)).then(|| Self(Instructions::best()))
    }

    #[inline]
    fn residue(value: &Int) -> bool {
        value.is_one()
    }

    #[inline]
    fn value(residue: bool) -> Int {
        i32::from(residue).into()
    }

    #[inline]
    fn get(vector: &[Line], j: usize) -> bool {
        word(vector, j / 64) >> (j % 64) & 1 == 1
    }

    #[inline]
    fn put(vector: &mut [Line], j: usize, residue: bool) {
        vector[j / 512].0[j / 64 % 8] |= u64::from(residue) << (j % 64);
    }

    #[inline]
    fn add_multiple(&self, target: &mut [Line], &c: &bool, source: &[Line]) {
        if c {
            target.iter_mut().zip(source).for_each(|(x, y)| *x = x.plus(y));
        }
    }

    fn prepare(&self, matrix: &[Line], stride: usize) -> Vec<Vec<Line>> {
        (0..stride).map(|s| matrix[s..].iter().step_by(stride).copied().collect()).collect()
    }

    fn multiply(&self, product: &mut [Line], a: &[Line], stride: usize, b: &Vec<Vec<Line>>) {
        let mut sums = vec![Self::ZERO; a.len() / stride];
        self.0.run(
            #[inline(always)]
            || {
                for (s, strip) in b.iter().enumerate() {
                    if sums.len() < TABLED_ROWS || strip.len() < 8 {
                        add_selected(&mut sums, a, stride, strip);
                    } else {
                        add_tabled(&mut sums, a, stride, strip);
                    }
                    for (row, sum) in product.chunks_mut(b.len()).zip(&mut sums) {
                        row[s] = std::mem::replace(sum, Self::ZERO);
                    }
                }
            },
        );
    }
}
