//! The schoolbook algorithms, on entries that are listed row by row. Scalars act on rows from the left, so nothing here
//! assumes that they commute.

use crate::field::DivisionRing;
use rayon::prelude::*;

/// From so many entries on, a product is shared between threads.
const SHARED_ENTRIES: usize = 64;

/// The product of a matrix of shape `rows` × `inner` and one of shape `inner` × `columns`.
pub(super) fn product<R: DivisionRing>(
    ring: &R,
    [a, b]: [&[R::Element]; 2],
    [rows, inner, columns]: [usize; 3],
) -> Vec<R::Element> {
    let entry = |k: usize| {
        let pairs = (0..inner).map(|t| (&a[k / columns * inner + t], &b[t * columns + k % columns]));
        let terms = pairs.filter(|(x, y)| !ring.is_zero(x) && !ring.is_zero(y)).map(|(x, y)| ring.mul(x, y));
        terms.reduce(|sum, term| ring.add(&sum, &term)).unwrap_or_else(|| ring.zero())
    };
    let all = 0..rows * columns;
    if all.len() < SHARED_ENTRIES { all.map(entry).collect() } else { all.into_par_iter().map(entry).collect() }
}

/// Brings rows to reduced echelon form. Gives the pivot columns, and the product of the pivots with the sign of the
/// swaps.
pub(super) fn eliminate<R: DivisionRing>(ring: &R, rows: &mut [Vec<R::Element>]) -> (Vec<usize>, R::Element) {
    let (mut pivots, mut product) = (Vec::new(), ring.one());
    for column in 0..rows.first().map_or(0, Vec::len) {
        let rank = pivots.len();
        let Some((found, inverse)) = (rank..rows.len()).find_map(|i| Some((i, ring.inv(&rows[i][column])?))) else {
            continue;
        };
        if found != rank {
            rows.swap(found, rank);
            product = ring.neg(&product);
        }
        product = ring.mul(&product, &rows[rank][column]);
        let pivot_row: Vec<_> = rows[rank].iter().map(|x| ring.mul(&inverse, x)).collect();
        for (i, row) in rows.iter_mut().enumerate() {
            let factor = row[column].clone();
            if i != rank && !ring.is_zero(&factor) {
                for (x, y) in row.iter_mut().zip(&pivot_row).filter(|(_, y)| !ring.is_zero(y)) {
                    *x = ring.sub(x, &ring.mul(&factor, y));
                }
            }
        }
        rows[rank] = pivot_row;
        pivots.push(column);
    }
    (pivots, product)
}
