//! Small entries without leaving the lattice that the basis spans.

use super::places::Places;
use super::{form, radius, seysen, size};
use crate::descent::number::model::Model;
use crate::flint::IntMatrix;
use crate::matrix::{Matrix, NumberScalars};
use crate::{Control, Result};

/// The passes at most. Each works with the doubles of the basis that the one before gave.
const PASSES: u64 = 4;

/// A unimodular change of basis that makes the entries as small as could be found.
pub(crate) fn rebalanced<N: NumberScalars>(model: &Model<N>, control: &Control) -> Result<Matrix<N>> {
    let (field, d, f) = (model.field(), model.dimension(), model.field().degree());
    let (mut best, mut basis) = (model.clone(), Matrix::identity(field, d));
    let Some(places) = Places::new(field) else { return Ok(basis) };
    let (radii, one) = (radius::radii(model, control)?, field.one());
    let units = IntMatrix::from_fn(d, d * f, |i, j| if j / f == i { one.numerator()[j % f].clone() } else { 0.into() });
    let in_basis = |model: &Model<N>, change: &Matrix<N>| model.conjugated(change, field, control);
    for pass in 0..PASSES {
        let rng = control.numbered_stream("unimodular reduction", pass);
        let images = form::invariant_embedding(&radius::tamed(&best, &radii), &places, &rng).map(|e| units.mul(&e));
        let balance = images.and_then(|images| {
            let shift = images.bits() as i64;
            let floats = |i| images.row(i).iter().map(|x| x.to_f64_scaled(shift)).collect();
            seysen::balance(&places, &Vec::from_iter((0..d).map(floats)))
        });
        let before = size(&best, false);
        for mut change in balance.into_iter().chain([Matrix::identity(field, d)]).take(2 - usize::from(pass > 0)) {
            let mut next = in_basis(&best, &change)?;
            if let Some(polish) = seysen::polish(&places, &radius::tamed(&next, &radii), control)? {
                (next, change) = (in_basis(&next, &polish)?, change.mul(&polish)?);
            }
            // Doubles chose the steps, so only the exact matrix shows that they kept the lattice.
            let is_unimodular =
                || change.inverse().is_some_and(|inverse| inverse.entries().iter().all(|x| x.is_integral()));
            if size(&next, false) < size(&best, false) && is_unimodular() {
                (best, basis) = (next, basis.mul(&change)?);
            }
        }
        if size(&best, false) == before {
            break;
        }
    }
    Ok(basis)
}
