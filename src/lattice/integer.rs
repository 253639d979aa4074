//! Reduction of integer rows, however long their entries are and however much their lengths differ.

use super::rounds::{drop_zero_rows, reduce_by_rounds};
use super::{Orthogonal, Strength};
use crate::field::Modulus;
use crate::flint::{Int, IntMatrix};
use crate::matrix::ModMatrix;
use crate::{Control, Result};

/// Windows of up to so many bits are not halved again.
const BASE: u64 = 160;
/// Rows this many bits shorter than the longest hardly take part in a round.
const GAP: u64 = 16;
/// The bits of a quotient that one division in doubles gives.
const QUOTIENT: i64 = 40;

/// A prime at which rows are tested for independence. A false alarm only costs time.
const PRIME: u64 = (1 << 50) - 27;

/// A reduced basis, and the matrix that takes the given rows to it.
pub(crate) struct Reduced {
    pub basis: IntMatrix,
    pub transform: IntMatrix,
}

/// Some rows, and the matrix that takes the given rows to them.
type State = [IntMatrix; 2];

fn row_bits(rows: &IntMatrix, i: usize) -> u64 {
    rows.row(i).iter().map(Int::bits).max().unwrap_or(0)
}

fn total_bits(rows: &IntMatrix) -> u64 {
    (0..rows.rows()).map(|i| row_bits(rows, i)).sum()
}

fn select(state: &State, indices: &[usize]) -> State {
    state.each_ref().map(|rows| IntMatrix::from_rows(rows.columns(), indices.iter().map(|&i| rows.row(i).to_vec())))
}

/// Applies a transformation that the leading bits suggest, if it helps. Tells whether the window was used up.
fn advance(state: &mut State, window: u64, control: &Control) -> Result<bool> {
    let (before, step) = (total_bits(&state[0]), leading(&state[0], window, control)?);
    let basis = step.mul(&state[0]);
    let gain = before.saturating_sub(total_bits(&basis));
    if gain > 0 {
        *state = [basis, step.mul(&state[1])];
    }
    Ok(2 * gain > window)
}

/// A unimodular matrix that reduces the leading bits of the rows: Lehmer's idea, applied recursively.
fn leading(rows: &IntMatrix, window: u64, control: &Control) -> Result<IntMatrix> {
    let (rank, columns) = (rows.rows(), rows.columns());
    if window <= BASE {
        let shift = rows.bits().saturating_sub(window);
        let entry =
            |i: usize, j: usize| if j < columns { &rows[(i, j)] >> shift } else { i32::from(j == columns + i).into() };
        let mut state = [IntMatrix::from_fn(rank, columns + rank, entry)];
        reduce_by_rounds(&mut state, None, Strength::Rough, control)?;
        return Ok(IntMatrix::from_fn(rank, rank, |i, j| state[0][(i, columns + j)].clone()));
    }
    let shift = rows.bits().saturating_sub(window + 64);
    let mut state = [IntMatrix::from_fn(rank, columns, |i, j| &rows[(i, j)] >> shift), IntMatrix::identity(rank)];
    if advance(&mut state, window / 2, control)? {
        advance(&mut state, window / 2, control)?;
    }
    let [_, transform] = state;
    Ok(transform)
}

/// Subtracts from each long row its part in the span of the reduced short ones, a quotient's worth at a time.
fn divide(long: &mut State, short: &State, control: &Control) -> Result<()> {
    let doubles =
        |rows: &IntMatrix, i: usize, shift: i64| rows.row(i).iter().map(|x| x.to_f64_scaled(shift)).collect::<Vec<_>>();
    let scales: Vec<_> = (0..short[0].rows()).map(|j| row_bits(&short[0], j) as i64).collect();
    let units: Vec<_> = scales.iter().enumerate().map(|(j, &scale)| doubles(&short[0], j, scale)).collect();
    let Some(orthogonal) = Orthogonal::new(&units) else { return Ok(()) };
    for i in 0..long[0].rows() {
        loop {
            control.check()?;
            let before = row_bits(&long[0], i);
            let shift = before as i64 - QUOTIENT;
            for (j, quotient) in orthogonal.nearest(&doubles(&long[0], i, shift)).into_iter().enumerate() {
                let power = &Int::ONE << (shift - scales[j]).unsigned_abs();
                let quotient = -Int::from(quotient);
                let quotient = if shift > scales[j] { quotient * power } else { quotient.div_round(&power) };
                for (long, short) in long.iter_mut().zip(short) {
                    long.row_mut(i).iter_mut().zip(short.row(j)).for_each(|(x, y)| x.add_mul(&quotient, y));
                }
            }
            if row_bits(&long[0], i) + 2 >= before {
                break;
            }
        }
    }
    Ok(())
}

/// FLINT's reduction, which is slow but never fails.
fn reduce_exactly(state: &mut State) {
    let (basis, transform) = state[0].lll();
    *state = [basis, transform.mul(&state[1])];
    drop_zero_rows(state);
}

/// Long entries are first shortened by their leading bits. Where doubles then fail, the short rows and the long rows
/// are reduced apart.
fn reduce(state: &mut State, strength: Strength, control: &Control) -> Result<()> {
    loop {
        let mut window = BASE;
        while state[0].bits() > 4 * BASE && advance(state, window, control)? {
            window = (2 * window).min(state[0].bits() / 2);
        }
        if reduce_by_rounds(state, None, strength, control)? {
            return Ok(());
        }
        let (longest, before) = (state[0].bits(), total_bits(&state[0]));
        let (short, long): (Vec<_>, Vec<_>) =
            (0..state[0].rows()).partition(|&i| row_bits(&state[0], i) + GAP < longest);
        if short.is_empty() {
            reduce_exactly(state);
            return Ok(());
        }
        let (mut short, mut long) = (select(state, &short), select(state, &long));
        reduce(&mut short, strength, control)?;
        divide(&mut long, &short, control)?;
        let settled = total_bits(&short[0]) + total_bits(&long[0]) + GAP > before;
        if settled {
            reduce(&mut long, strength, control)?;
            divide(&mut long, &short, control)?;
        }
        for (short, long) in short.iter_mut().zip(&long) {
            (0..long.rows()).for_each(|i| short.push_row(long.row(i).to_vec()));
        }
        *state = short;
        if settled {
            let (rows, columns) = (state[0].rows(), state[0].columns());
            let image = ModMatrix::from_fn(Modulus::new(PRIME), rows, columns, |i, j| state[0][(i, j)].rem_u64(PRIME));
            // A relation between short and long rows shows in neither part.
            if image.rank() < rows {
                reduce_exactly(state);
            }
            return Ok(());
        }
    }
}

/// A reduced basis of the lattice that the rows span. They may be dependent: the basis then has fewer rows.
///
/// Where its lengths differ widely, the long rows are reduced against the short ones only to the precision of a double.
pub(crate) fn reduce_integer(rows: &IntMatrix, strength: Strength, control: &Control) -> Result<Reduced> {
    let mut state = [rows.clone(), IntMatrix::identity(rows.rows())];
    reduce(&mut state, strength, control)?;
    let [basis, transform] = state;
    Ok(Reduced { basis, transform })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rng;
    use rand::RngExt;

    fn random(bits: u64, rng: &mut Rng) -> Int {
        let words = bits.div_ceil(32);
        &(0..words).fold(Int::ZERO, |x, _| (&x << 32) + Int::from(u64::from(rng.random::<u32>())))
            >> (32 * words - bits)
    }

    fn knapsack(rank: usize, bits: u64, rng: &mut Rng) -> IntMatrix {
        IntMatrix::from_fn(rank, rank, |i, j| if j == 0 { random(bits, rng) } else { i32::from(i == j).into() })
    }

    fn assert_reduced(basis: &IntMatrix) {
        let shift = basis.bits() as i64;
        let rows: Vec<Vec<f64>> =
            (0..basis.rows()).map(|i| basis.row(i).iter().map(|x| x.to_f64_scaled(shift)).collect()).collect();
        let triangle = Orthogonal::new(&rows).unwrap().triangle;
        for k in 1..rows.len() {
            assert!((0..k).all(|j| triangle[k][j].abs() < 0.52 * triangle[j][j]));
            assert!(triangle[k][k].powi(2) + triangle[k][k - 1].powi(2) > 0.97 * triangle[k - 1][k - 1].powi(2));
        }
    }

    #[test]
    fn knapsacks_are_reduced_by_unimodular_transformations() {
        let control = Control::new();
        let mut rng = control.rng(0);
        for (rank, bits) in [(1, 100), (2, 4000), (7, 10), (20, 2000), (60, 600)] {
            let rows = knapsack(rank, bits, &mut rng);
            for strength in [Strength::Lll, Strength::Bkz(16)] {
                let Reduced { basis, transform } = reduce_integer(&rows, strength, &control).unwrap();
                assert_eq!((transform.mul(&rows), transform.det().abs()), (basis.clone(), Int::ONE));
                assert_reduced(&basis);
            }
        }
    }

    #[test]
    fn dependent_and_skew_rows_give_a_basis() {
        let control = Control::new();
        let mut rng = control.rng(1);
        let dependent = IntMatrix::from_fn(12, 5, |_, _| random(200, &mut rng));
        let reduced = reduce_integer(&dependent, Strength::Lll, &control).unwrap();
        assert_eq!((reduced.basis.rows(), reduced.basis.hnf()), (5, dependent.hnf()));
        assert_eq!(reduced.transform.mul(&dependent), reduced.basis);
        let skew = IntMatrix::new(2, 2, vec![3.into(), Int::ONE, &Int::from(3) << 900, (&Int::ONE << 900) + Int::ONE]);
        assert!(reduce_integer(&skew, Strength::Lll, &control).unwrap().basis.bits() <= 2);
        assert_eq!(reduce_integer(&IntMatrix::zero(2, 3), Strength::Lll, &control).unwrap().basis.rows(), 0);
    }

    #[test]
    fn a_disguised_cubic_lattice_is_recognised() {
        let control = Control::new();
        let disguise = reduce_integer(&knapsack(50, 2000, &mut control.rng(2)), Strength::Rough, &control).unwrap();
        let basis = reduce_integer(&disguise.transform, Strength::Bkz(12), &control).unwrap().basis;
        assert_eq!(basis.mul(&basis.transpose()), IntMatrix::identity(50));
    }

    #[test]
    fn dependent_rows_of_several_scales_give_a_basis() {
        let control = Control::new();
        let mut rng = control.rng(3);
        for (rank, extra, gap) in [(2, 1, 70), (4, 3, 200), (6, 1, 900), (6, 6, 45), (9, 2, 300)] {
            let scaled = IntMatrix::from_fn(rank, rank + 1, |i, _| &random(20, &mut rng) << (gap * (i as u64 % 3)));
            for bits in [2, 60] {
                // The weights are triangular at first, so that short rows stand beside long ones.
                let weight = |i: usize, j: usize| if j <= i { random(bits, &mut rng) + Int::ONE } else { Int::ZERO };
                let rows = IntMatrix::from_fn(rank + extra, rank, weight).mul(&scaled);
                let Reduced { basis, transform } = reduce_integer(&rows, Strength::Lll, &control).unwrap();
                assert_eq!((basis.rows(), basis.hnf(), transform.mul(&rows)), (rank, rows.hnf(), basis));
            }
        }
    }

    #[test]
    fn a_disguised_lattice_with_three_scales_gets_its_lengths_back() {
        let (control, rank) = (Control::new(), 9);
        let mut rng = control.rng(0);
        for steps in [0, 30, 3000] {
            let mut rows =
                IntMatrix::from_fn(rank, rank, |i, j| &Int::from(i32::from(i == j)) << (300 * (i as u64 % 3)));
            for _ in 0..steps {
                let (i, factor) = (rng.random_range(0..rank), Int::from(rng.random_range(-99..100)));
                let other = rows.row((i + rng.random_range(1..rank)) % rank).to_vec();
                rows.row_mut(i).iter_mut().zip(&other).for_each(|(x, y)| x.add_mul(&factor, y));
            }
            let Reduced { basis, transform } = reduce_integer(&rows, Strength::Lll, &control).unwrap();
            assert_eq!((transform.mul(&rows), transform.det().abs()), (basis.clone(), Int::ONE));
            assert!(total_bits(&basis) <= 3 * (300 + 600) + 2 * rank as u64, "{steps} steps");
        }
    }

    #[test]
    fn one_short_direction_in_high_rank_is_followed_to_the_end() {
        let (control, rank, words) = (Control::new(), 100, 15);
        let mut rng = control.rng(1);
        let mut random = || (0..words).fold(Int::ZERO, |x, _| (&x << 32) + Int::from(u64::from(rng.random::<u32>())));
        let rows = IntMatrix::from_fn(rank, rank, |i, j| match (i, j) {
            (0, 0) => Int::ONE,
            (0, _) => random(),
            _ => &Int::from(i32::from(i == j)) << (32 * words),
        });
        // The reduced rows are about as long as the old ones, so only their angles show the gain.
        let basis = reduce_integer(&rows, Strength::Lll, &control).unwrap().basis;
        let doubles = |i: usize| basis.row(i).iter().map(|x| x.to_f64_scaled(32 * words as i64)).collect();
        let orthogonal = Orthogonal::new(&Vec::from_iter((0..rank).map(doubles))).unwrap();
        let volume: f64 = orthogonal.profile().map(f64::log2).sum();
        assert!((volume + 32.0 * words as f64).abs() < 1.0, "{volume}");
    }
}
