//! Rounds of reduction in doubles, each of which sees a few dozen leading bits of the rows.

use super::lll::reduce_once;
use super::{Orthogonal, Strength, combination, dot};
use crate::flint::{Int, IntMatrix};
use crate::{Control, Result};

/// The leading bits that one round sees.
const WINDOW: i32 = 36;
/// Rounds without a gain after which the lattice counts as too skew for doubles.
const PATIENCE: usize = 4;
/// An orthogonal part this many times longer than the added noise belongs to the lattice, not to the noise.
const CLEAR_OF_NOISE: f64 = 64.0;

/// A product of words in a matrix of integers costs as much as so many operations inside a vector.
const PRODUCT_COST: u64 = 6;

/// Rounding errors grow with the rank, so past this one the window loses a bit for every few rows, up to a limit.
const FULL_WINDOW_RANK: usize = 80;
const ROWS_PER_BIT: usize = 14;
const MOST_LOSS: usize = 12;

/// Reduces the rows of the first matrix, measured after the linear map `metric`, and does the same to the others.
/// Returns whether that succeeded, which needs a reduced basis whose lengths differ by less than about 2³⁰.
pub(super) fn reduce_by_rounds(
    state: &mut [IntMatrix],
    metric: Option<&[Vec<f64>]>,
    strength: Strength,
    control: &Control,
) -> Result<bool> {
    let (mut best, mut least, mut idle) = (f64::INFINITY, f64::INFINITY, 0);
    while idle < PATIENCE {
        control.check()?;
        drop_zero_rows(state);
        let (rank, shift) = (state[0].rows(), state[0].bits() as i64);
        let words: u64 = state.iter().map(|matrix| matrix.columns() as u64 * (1 + matrix.bits() / 64)).sum();
        control.spend(PRODUCT_COST * (rank * rank) as u64 * words)?;
        let mut rows: Vec<Vec<f64>> = (0..rank)
            .map(|i| {
                let row = state[0].row(i).iter().map(|x| x.to_f64_scaled(shift));
                match metric {
                    Some(metric) => combination(row, metric),
                    None => row.collect(),
                }
            })
            .collect();
        let lengths: Vec<f64> = rows.iter().map(|row| dot(row, row).sqrt()).collect();
        let loss = (rank.saturating_sub(FULL_WINDOW_RANK) / ROWS_PER_BIT).min(MOST_LOSS);
        let window = WINDOW - if idle == 0 { loss as i32 } else { 0 };
        let noise = lengths.iter().fold(0.0, |a: f64, &b| a.max(b)) * 0.5f64.powi(window);
        let size: f64 = lengths.iter().map(|length| length.max(noise).log2() + shift as f64).sum();
        // An appended multiple of the identity bounds the condition number, and with it the transformation.
        for (i, row) in rows.iter_mut().enumerate() {
            row.extend((0..rank).map(|j| if i == j { noise } else { 0.0 }));
        }
        let Some(orthogonal) = Orthogonal::new(&rows) else { break };
        // In high rank the lengths vary by more than a round gains, but the volume with the noise falls steadily.
        let volume: f64 = orthogonal.profile().map(|length| length.log2() + shift as f64).sum();
        idle = if size < best - 1.0 || volume < least - 4.0 { 0 } else { idle + 1 };
        (best, least) = (best.min(size), least.min(volume));
        let clear = orthogonal.profile().all(|length| length > CLEAR_OF_NOISE * noise);
        let last = clear && (idle > 0 || orthogonal.spread() * noise < 1e-4);
        let step = reduce_once(&orthogonal, if last { strength } else { Strength::Rough }, control)?;
        let step = IntMatrix::from_fn(rank, rank, |i, j| step[i][j].into());
        state.iter_mut().for_each(|matrix| *matrix = step.mul(matrix));
        if last {
            return Ok(true);
        }
    }
    Ok(false)
}

pub(super) fn drop_zero_rows(state: &mut [IntMatrix]) {
    let kept: Vec<usize> = (0..state[0].rows()).filter(|&i| !state[0].row(i).iter().all(Int::is_zero)).collect();
    if kept.len() < state[0].rows() {
        for matrix in state {
            *matrix = IntMatrix::from_rows(matrix.columns(), kept.iter().map(|&i| matrix.row(i).to_vec()));
        }
    }
}
