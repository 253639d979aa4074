//! What a way of storing vectors over GF(p) has to provide.

use crate::flint::Int;

/// GF(p), with vectors stored as cells of `WIDTH` residues. Unused places in a cell are zero.
pub(crate) trait Residues: Sized + Send + Sync {
    type Cell: Clone + PartialEq + Send + Sync;
    type Residue: Clone + Send + Sync;
    /// A matrix rearranged to be a right factor.
    type Prepared: Send + Sync;

    const ZERO: Self::Cell;
    const WIDTH: usize;
    /// How many rows of a left factor to take at a time.
    const BLOCK: usize;

    /// `None` if this storage does not suit the prime.
    fn for_prime(p: &Int) -> Option<Self>;

    /// The residue with a value from 0 to p − 1.
    fn residue(value: &Int) -> Self::Residue;

    fn value(residue: Self::Residue) -> Int;

    fn get(vector: &[Self::Cell], j: usize) -> Self::Residue;

    /// Sets a place that holds zero.
    fn put(vector: &mut [Self::Cell], j: usize, residue: Self::Residue);

    /// target += c·source.
    fn add_multiple(&self, target: &mut [Self::Cell], c: &Self::Residue, source: &[Self::Cell]);

    /// Prepares a matrix that is not empty and has `stride` cells in a row.
    fn prepare(&self, matrix: &[Self::Cell], stride: usize) -> Self::Prepared;

    /// Sets a zero matrix to a·b, where a has `stride` cells in a row.
    fn multiply(&self, product: &mut [Self::Cell], a: &[Self::Cell], stride: usize, b: &Self::Prepared);
}
